/* Each button's popover is a short list. */
#include "app/pages/scorecards/tg-score-notes.h"

#include "app/widgets/tg-drill.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

#define MOST_CROSSINGS 200

void
tg_lacks_button_show (GtkMenuButton *button, const TgScorecard *card)
{
  GtkBox *list = tg_drill_set_popover (button, 460);
  guint count = 0;

  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    if (card->lacks[id] != NULL)
      {
        GtkBox *entry = tg_box_add_box (list, GTK_ORIENTATION_VERTICAL, 0, "lack");

        tg_box_add_label (entry, _ (tg_indicator_get (id)->title), "heading");
        tg_box_add_label (entry, card->lacks[id], "dim-label");
        count++;
      }

  g_autofree char *label =
      g_strdup_printf (ngettext ("%u Not Assessable", "%u Not Assessable", count), count);
  g_object_set (button, "label", label, "visible", count > 0, NULL);
}

static void
add_crossing (GtkBox *list, const TgCrossing *crossing)
{
  GtkBox *line = tg_drill_add_line (list);
  GtkActionable *button = GTK_ACTIONABLE (gtk_widget_get_parent (GTK_WIDGET (line)));
  g_autofree char *text = tg_crossing_describe (crossing);

  tg_box_add_label (line, crossing->after == TG_FLAG_RED ? "■" : "▲",
                    crossing->after == TG_FLAG_RED ? "error" : "warning");
  tg_box_add_label (line, text, NULL);
  gtk_actionable_set_action_target (button, "(su)", crossing->group->key, crossing->id);
  gtk_actionable_set_action_name (button, "scorecards.show-cell");
}

void
tg_crossings_button_show (GtkMenuButton *button, const GArray *deliveries, TgSplit by)
{
  gtk_widget_set_visible (GTK_WIDGET (button), deliveries != NULL && deliveries->len > 1);
  if (!gtk_widget_get_visible (GTK_WIDGET (button)))
    return;

  const TgScoredDelivery *latest =
      &g_array_index (deliveries, TgScoredDelivery, deliveries->len - 1);
  g_autoptr (GArray) crossings = tg_deliveries_dup_crossings (deliveries, by);
  g_autofree char *label = g_strdup_printf (
      ngettext ("%u Threshold Newly Crossed", "%u Thresholds Newly Crossed", crossings->len),
      crossings->len);
  g_autofree char *heading =
      g_strdup_printf (_ ("In the whole study, from “%s” to “%s”"), latest[-1].name, latest->name);
  GtkBox *list = tg_drill_set_popover (button, 560);

  gtk_menu_button_set_label (button, label);
  tg_box_add_label (list, heading, "heading lack");
  for (guint i = 0; i < MIN (crossings->len, MOST_CROSSINGS); i++)
    add_crossing (list, &g_array_index (crossings, TgCrossing, i));
  tg_drill_add_remainder (list, crossings->len, MOST_CROSSINGS);
}

char *
tg_scorecard_explain (const TgScorecard *card, const TgFilter *scope)
{
  const TgNorm *norm = NULL;
  g_autofree char *method = NULL;

  /* Shares and rates have the most to explain. */
  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    if (card->norms[id].n_groups > 0 && (norm == NULL || norm->method == TG_METHOD_WELCH))
      norm = &card->norms[id];
  method = norm != NULL ? tg_norm_explain (norm) : g_strdup ("");
  return g_strchomp (g_strconcat (
      tg_filter_is_empty (scope) ? "" : _ ("Only what is in scope is counted and compared. "),
      method, NULL));
}
