/* Each button holds the very filter that its number was counted with. */
#include "app/overview/tg-drill.h"

#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

#define BAR_WIDTH 64

typedef struct
{
  TgSession *session;
  const char *page;
  TgFilter *filter;
} Destination;

static void
destination_free (gpointer data, GClosure *closure)
{
  Destination *destination = data;

  g_clear_pointer (&destination->filter, tg_filter_free);
  g_free (destination);
}

static void
on_clicked (GtkWidget *button, const Destination *destination)
{
  GtkWidget *popover = gtk_widget_get_ancestor (button, GTK_TYPE_POPOVER);

  if (popover != NULL)
    gtk_popover_popdown (GTK_POPOVER (popover));
  tg_session_go (destination->session, destination->page, destination->filter);
}

TgFilter *
tg_drill_narrow (TgSession *session, TgColumn column, const char *value)
{
  TgFilter *filter = tg_filter_copy (tg_session_get_filter (session));

  /* Adding to a term would widen it. */
  for (guint i = filter->terms->len; i-- > 0;)
    {
      const TgFilterTerm *term = filter->terms->pdata[i];

      if (term->column == column && !term->negated)
        g_ptr_array_remove_index (filter->terms, i);
    }
  tg_filter_add (filter, column, value, FALSE);
  return filter;
}

void
tg_drill_attach (GtkWidget *button, TgSession *session, const char *page, TgFilter *filter)
{
  const Destination destination = { session, page, filter };

  g_signal_connect_data (button, "clicked", G_CALLBACK (on_clicked),
                         g_memdup2 (&destination, sizeof destination), destination_free,
                         G_CONNECT_DEFAULT);
}

GtkBox *
tg_drill_add_line (GtkBox *box)
{
  GtkWidget *line = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 8);
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "child", line, "has-frame", FALSE, NULL);

  gtk_widget_add_css_class (button, "drill");
  gtk_box_append (box, button);
  return GTK_BOX (line);
}

static void
add_rank (GtkBox *box, TgSession *session, TgColumn column, const TgCount *count, guint largest)
{
  g_autofree char *key = tg_trail_dup_cell (tg_session_get_trail (session), count->row, column);
  g_autofree char *name = tg_session_dup_cell (session, count->row, column);
  g_autofree char *number = tg_text_format_count (count->count);
  GtkBox *line = tg_drill_add_line (box);
  GtkWidget *label = *name != '\0' ? tg_box_add_label (line, name, NULL)
                                   : tg_box_add_label (line, _ ("Not stated"), "dim-label");

  tg_drill_attach (gtk_widget_get_parent (GTK_WIDGET (line)), session, "events",
                   tg_drill_narrow (session, column, key != NULL ? key : ""));
  g_object_set (label, "wrap", FALSE, "single-line-mode", TRUE, "ellipsize", PANGO_ELLIPSIZE_END,
                "max-width-chars", 1, "hexpand", TRUE, "tooltip-text", name, NULL);
  g_object_set (tg_box_add_label (line, number, "numeric"), "wrap", FALSE, NULL);
  gtk_box_append (line,
                  g_object_new (GTK_TYPE_PROGRESS_BAR, "fraction", (double) count->count / largest,
                                "valign", GTK_ALIGN_CENTER, "width-request", BAR_WIDTH, NULL));
}

void
tg_drill_add_ranking (GtkBox *box, TgSession *session, const TgTally *tally, TgTallyGroup group,
                      guint most)
{
  const GArray *counts = tally->counts[group];

  for (guint i = 0; i < MIN (counts->len, most); i++)
    add_rank (box, session, tg_tally_group_get_column (group), &g_array_index (counts, TgCount, i),
              g_array_index (counts, TgCount, 0).count);
  if (counts->len > most)
    {
      const guint n_left = counts->len - most;
      g_autofree char *number = tg_text_format_count (n_left);
      g_autofree char *more =
          g_strdup_printf (ngettext ("and %s more", "and %s more", n_left), number);

      tg_box_add_label (box, more, "dim-label caption more");
    }
}
