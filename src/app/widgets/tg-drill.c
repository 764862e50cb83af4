/* Each button holds the very filter that its number was counted with. */
#include "app/widgets/tg-drill.h"

#include "app/widgets/tg-profile-link.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"
#include "core/tg-text-list.h"
#include "store/tg-filter-text.h"

#define BAR_WIDTH 48

typedef struct
{
  TgSession *session;
  const char *page;
  TgFilter *filter;
  GArray *rows;       /* In place of the filter; may be NULL. */
  const char *action; /* Of the page; may be NULL. */
  GVariant *parameter;
} Destination;

static void
destination_free (gpointer data, GClosure *closure)
{
  Destination *destination = data;

  g_clear_pointer (&destination->filter, tg_filter_free);
  g_clear_pointer (&destination->rows, g_array_unref);
  g_clear_pointer (&destination->parameter, g_variant_unref);
  g_free (destination);
}

static void
on_clicked (GtkWidget *button, const Destination *destination)
{
  GtkWidget *popover = gtk_widget_get_ancestor (button, GTK_TYPE_POPOVER);
  g_autoptr (TgFilter) named =
      destination->rows != NULL
          ? tg_filter_new_for_rows (tg_session_get_trail (destination->session), destination->rows)
          : NULL;

  if (popover != NULL)
    gtk_popover_popdown (GTK_POPOVER (popover));
  tg_session_go (destination->session, destination->page,
                 named != NULL ? named : destination->filter);
  if (destination->action != NULL)
    gtk_widget_activate_action (button, "case.open", "(ssv)", destination->page,
                                destination->action, destination->parameter);
}

static void
attach (GtkWidget *button, Destination destination)
{
  g_signal_connect_data (button, "clicked", G_CALLBACK (on_clicked),
                         g_memdup2 (&destination, sizeof destination), destination_free,
                         G_CONNECT_DEFAULT);
}

void
tg_drill_attach (GtkWidget *button, TgSession *session, const char *page, TgFilter *filter)
{
  attach (button, (Destination){ session, page, .filter = filter });
}

void
tg_drill_attach_rows (GtkWidget *button, TgSession *session, GArray *rows)
{
  attach (button, (Destination){ session, "events", .rows = g_array_ref (rows) });
}

void
tg_drill_attach_scoped_action (GtkWidget *button, TgSession *session, const char *page,
                               TgFilter *filter, const char *action, GVariant *parameter)
{
  attach (button,
          (Destination){ session, page, filter, NULL, action, g_variant_ref_sink (parameter) });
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

void
tg_drill_attach_action (GtkWidget *button, const char *page, const char *action,
                        GVariant *parameter)
{
  gtk_actionable_set_action_target (GTK_ACTIONABLE (button), "(ssv)", page, action, parameter);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (button), "case.open");
}

void
tg_drill_add_remainder (GtkBox *box, guint count, guint n_shown)
{
  if (count <= n_shown)
    return;

  g_autofree char *more = tg_text_with_count (
      ngettext ("and %s more", "and %s more", count - n_shown), count - n_shown);
  tg_box_add_label (box, more, "dim-label caption more");
}

GtkBox *
tg_drill_set_popover (GtkMenuButton *button, int width)
{
  GtkWidget *list = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
  GtkWidget *scroller = g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", list, "hscrollbar-policy",
                                      GTK_POLICY_NEVER, "propagate-natural-height", TRUE,
                                      "max-content-height", 380, "width-request", width, NULL);

  gtk_menu_button_set_popover (button, g_object_new (GTK_TYPE_POPOVER, "child", scroller, NULL));
  return GTK_BOX (list);
}

static void
add_bar (GtkBox *line, double share)
{
  gtk_box_append (line, g_object_new (GTK_TYPE_PROGRESS_BAR, "fraction", share, "valign",
                                      GTK_ALIGN_CENTER, "width-request", BAR_WIDTH, NULL));
}

void
tg_drill_add_ranking (GtkBox *box, TgSession *session, const TgPlot *ranking, guint most)
{
  for (guint i = 0; i < MIN (ranking->categories->len, most); i++)
    {
      const TgCategory *category = tg_plot_get_category (ranking, i);
      g_autofree char *number = tg_number_format (category->values[0], TG_NUMBER_COUNT);
      GtkBox *row = tg_box_add_box (box, GTK_ORIENTATION_HORIZONTAL, 8, NULL);
      GtkWidget *name = tg_profile_link_new (ranking->column, category->key, category->label);
      GtkBox *line;

      g_object_set (name, "hexpand", TRUE, "margin-start", 8, "margin-top", 3, "margin-bottom", 3,
                    NULL);
      gtk_box_append (row, name);
      if (category->values[0] == 0)
        continue;
      line = tg_drill_add_line (row);
      tg_drill_attach (gtk_widget_get_parent (GTK_WIDGET (line)), session, "events",
                       tg_chart_dup_filter (&ranking->chart, i, tg_session_get_filter (session)));
      gtk_widget_set_tooltip_text (gtk_widget_get_parent (GTK_WIDGET (line)), _ ("Show Events"));
      g_object_set (tg_box_add_label (line, number, "numeric"), "wrap", FALSE, NULL);
      add_bar (line, category->values[0] / tg_plot_get_category (ranking, 0)->values[0]);
    }
  tg_drill_add_remainder (box, ranking->categories->len + ranking->n_left_out, most);
}
