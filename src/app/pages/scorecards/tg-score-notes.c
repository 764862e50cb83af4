/* Each button's popover, like the concerns, is a short list. */
#include "app/pages/scorecards/tg-score-notes.h"

#include "app/widgets/tg-cards.h"
#include "app/widgets/tg-drill.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"
#include "core/tg-text-list.h"
#include "report/charts/tg-score-words.h"

#define MOST_CROSSINGS 200
#define MOST_CONCERNS 3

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
add_cell_line (GtkBox *list, const TgScoredGroup *group, TgIndicatorId id, TgFlag flag,
               const char *text)
{
  GtkBox *line = tg_drill_add_line (list);
  GtkActionable *button = GTK_ACTIONABLE (gtk_widget_get_parent (GTK_WIDGET (line)));

  tg_box_add_flag (line, flag);
  gtk_widget_set_hexpand (tg_box_add_label (line, text, NULL), TRUE);
  gtk_actionable_set_action_target (button, "(su)", group->key, id);
  gtk_actionable_set_action_name (button, "scorecards.show-cell");
}

static void
add_crossing (GtkBox *list, const TgCrossing *crossing)
{
  g_autofree char *text = tg_crossing_describe (crossing);

  add_cell_line (list, crossing->group, crossing->id, crossing->after, text);
}

void
tg_concerns_show (GtkBox *list, const TgScorecard *card)
{
  guint count = 0;

  tg_box_clear (list);
  for (TgFlag flag = TG_FLAG_RED; flag > TG_FLAG_GREEN; flag--)
    TG_FOR_EACH (const TgScoredGroup, group, card->groups)
      for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
        if (group->scores[id].verdict.flag == flag && count++ < MOST_CONCERNS)
          {
            g_autofree char *why = tg_score_explain (&group->scores[id], &card->norms[id], id);
            g_autofree char *text = g_strdup_printf ("%s: %s", group->label, why);

            add_cell_line (list, group, id, flag, text);
          }
  tg_drill_add_remainder (list, count, MOST_CONCERNS);
  gtk_widget_set_visible (GTK_WIDGET (list), count > 0);
}

void
tg_crossings_button_show (GtkMenuButton *button, const GArray *deliveries, TgSplit by)
{
  gtk_widget_set_visible (GTK_WIDGET (button), deliveries != NULL && deliveries->len > 1);
  if (!gtk_widget_get_visible (GTK_WIDGET (button)))
    return;

  const TgScoredDelivery *latest =
      &g_array_index (deliveries, TgScoredDelivery, deliveries->len - 1);
  g_autoptr (GArray) crossings = tg_deliveries_dup_crossings (deliveries, by, FALSE);
  g_autofree char *label = g_strdup_printf (
      ngettext ("%u Newly Amber or Red", "%u Newly Amber or Red", crossings->len), crossings->len);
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
tg_scorecard_explain (const TgScorecard *card, const TgFilter *wide)
{
  GString *text = g_string_new (NULL);
  guint n_grounds[TG_GROUND_LIMIT + 1] = { 0 };

  TG_FOR_EACH (const TgScoredGroup, group, card->groups)
    for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
      n_grounds[group->scores[id].verdict.ground]++;
  if (!tg_filter_is_empty (wide))
    tg_text_add_sentence (text, "%s", _ ("Only what is in scope is counted."));
  if (card->has_hidden_peers)
    tg_text_add_sentence (text, "%s",
                          _ ("Verdicts rest on all sites, whose figures are kept from you."));
  else if (card->whole != NULL)
    tg_text_add_sentence (text, "%s", _ ("Each row is still compared with all its peers."));
  if (card->by == TG_SPLIT_USER)
    tg_text_add_sentence (text, "%s", _ ("Users are compared within their role."));
  if (n_grounds[TG_GROUND_PEERS] == 0 && n_grounds[TG_GROUND_EXACT] > 0)
    tg_text_add_sentence (text, "%s",
                          _ ("With so few peers or subjects, only a fixed limit can turn a "
                             "cell red."));
  return g_string_free (text, FALSE);
}
