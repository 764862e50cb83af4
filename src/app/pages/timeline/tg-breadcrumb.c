/* Each button knows how many of the path's columns it keeps. */
#include "app/pages/timeline/tg-breadcrumb.h"

#include "analysis/timeline/tg-timeline-path.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

static void
go_to_depth (TgSession *session, guint depth)
{
  g_autoptr (TgFilter) filter = tg_filter_copy (tg_session_get_filter (session));

  tg_path_cut (filter, depth);
  tg_session_go (session, NULL, filter);
}

static void
on_clicked (TgSession *session, GtkButton *button)
{
  go_to_depth (session, tg_button_get_number (button));
}

static GtkWidget *
add_step (GtkBox *box, TgSession *session, guint depth, const char *level, const char *name)
{
  GtkBox *inside = tg_box_add_link (box, G_CALLBACK (on_clicked), session, depth);
  GtkWidget *label = tg_box_add_label (inside, name, NULL);
  g_autofree char *tooltip = g_strdup_printf (_ ("%s: %s"), level, name);

  g_object_set (label, "wrap", FALSE, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 48,
                NULL);
  gtk_widget_set_tooltip_text (gtk_widget_get_parent (GTK_WIDGET (inside)), tooltip);
  return label;
}

void
tg_breadcrumb_fill (GtkBox *box, TgSession *session)
{
  GtkWidget *last;

  tg_box_clear (box);
  last = add_step (box, session, 0, tg_column_get_title (TG_COLUMN_STUDY),
                   tg_snapshot_get_name (tg_session_get_snapshot (session)));
  for (guint i = 0; i < TG_N_PATH_COLUMNS; i++)
    {
      const TgColumn column = tg_path_columns[i];
      const char *value = tg_path_get (tg_session_get_filter (session), column);
      g_autofree char *name =
          value != NULL ? tg_path_dup_label (tg_session_get_trail (session), column, value) : NULL;

      if (name == NULL)
        continue;
      tg_box_add_label (box, "›", "dim-label");
      last = add_step (box, session, i + 1, tg_column_get_title (column), name);
    }
  gtk_widget_add_css_class (last, "heading");
}

void
tg_breadcrumb_go_up (TgSession *session)
{
  guint depth = TG_N_PATH_COLUMNS - 1;

  while (depth > 0 && tg_path_get (tg_session_get_filter (session), tg_path_columns[depth]) == NULL)
    depth--;
  go_to_depth (session, depth);
}
