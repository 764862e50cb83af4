#include "app/pages/findings/tg-episode-detail.h"

#include "app/pages/findings/tg-finding-detail.h"
#include "app/pages/findings/tg-finding-pattern.h"
#include "app/widgets/tg-profile-link.h"
#include "app/widgets/tg-tags.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"
#include "core/tg-text-list.h"
#include "report/charts/tg-episode-chart.h"

/* Of each check. */
#define MOST_EXAMPLES 2
#define MOST_EXAMPLES_ALONE 5

#define CHART_HEIGHT 170

static const char *
get_kind_label (const TgEpisode *episode)
{
  const TgEpisodeKind kind = tg_episode_is_of_signals (episode) ? TG_EPISODE_HABIT : episode->kind;

  if (kind == TG_EPISODE_ACT)
    return _ ("One act");
  return kind == TG_EPISODE_HABIT ? _ ("Habit") : _ ("Chance");
}

static void
add_heading (GtkBox *box, const TgEpisode *episode)
{
  static const TgColumn columns[] = { TG_COLUMN_SITE, TG_COLUMN_SUBJECT, TG_COLUMN_USER };
  g_autofree char *title = tg_episode_dup_title (episode);
  g_autofree char *story = tg_episode_dup_story (episode);
  GtkBox *tags = tg_box_add_box (box, GTK_ORIENTATION_HORIZONTAL, 6, NULL);
  GtkBox *facts;

  tg_box_add_tag (tags, tg_severity_get_label (episode->severity),
                  tg_severity_get_name (episode->severity));
  tg_box_add_tag (tags, get_kind_label (episode), "quiet");
  tg_box_add_tag (tags, episode->n_new > 0 ? _ ("New in last delivery") : NULL, "fresh");
  tg_tag_set_episode_standing (tg_box_add_tag (tags, NULL, NULL), episode);
  tg_box_add_label (box, title, "title-3");
  g_object_set (tg_box_add_label (box, story, NULL), "selectable", TRUE, NULL);
  facts = tg_box_add_box (box, GTK_ORIENTATION_VERTICAL, 3, "finding-facts");
  for (gsize i = 0; i < G_N_ELEMENTS (columns); i++)
    tg_box_add_profile_fact (facts, tg_column_get_title (columns[i]), columns[i],
                             tg_episode_get_key (episode, columns[i]),
                             tg_episode_get_label (episode, columns[i]));
}

static char *
describe_signature (const TgEpisode *episode)
{
  const guint count = episode->n_waiting > 0 ? episode->n_waiting : episode->items->len;
  g_autofree char *number = tg_text_format_count (count);
  g_autofree char *all = tg_text_format_count (episode->items->len);

  if (episode->n_waiting == 0)
    return g_strdup_printf (ngettext ("Signing again replaces the decision on %s finding.",
                                      "Signing again replaces the decisions on its %s findings.",
                                      count),
                            number);
  if (count == episode->items->len)
    return g_strdup_printf (ngettext ("One signature covers %s finding.",
                                      "One signature covers its %s findings.", count),
                            number);
  return g_strdup_printf (
      ngettext ("Signing covers the %s finding of %s that waits. The others keep their decisions.",
                "Signing covers the %s findings of %s that wait. The others keep their decisions.",
                count),
      number, all);
}

static void
attach_opening (GtkWidget *button, const char *finding_id)
{
  gtk_actionable_set_action_target (GTK_ACTIONABLE (button), "s", finding_id);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (button), "queue.open");
}

static void
add_coverage (GtkBox *box, const TgEpisode *episode, guint n_outside)
{
  g_autofree char *covers = describe_signature (episode);
  g_autofree char *warning = tg_text_with_count (
      ngettext ("%s of them lies outside the scope. Decide in parts to leave it out.",
                "%s of them lie outside the scope. Decide in parts to leave them out.", n_outside),
      n_outside);
  GtkBox *card = tg_box_add_box (box, GTK_ORIENTATION_VERTICAL, 6, "value-card after section");
  GtkBox *line = tg_box_add_box (card, GTK_ORIENTATION_HORIZONTAL, 6, "compact");
  GtkWidget *button =
      g_object_new (GTK_TYPE_BUTTON, "label", _ ("Decide in Parts"), "valign", GTK_ALIGN_CENTER,
                    "tooltip-text", _ ("List its findings one by one (Enter)"), "css-classes",
                    (const char *[]){ "flat", "accent", NULL }, NULL);

  gtk_widget_set_hexpand (tg_box_add_label (line, covers, "finding-facts"), TRUE);
  attach_opening (button, "");
  gtk_box_append (line, button);
  if (n_outside > 0)
    tg_box_add_label (card, warning, "finding-note finding-facts");
}

static void
add_chart (GtkBox *box, TgSession *session, const TgEpisode *episode)
{
  g_autoptr (TgChart) chart = tg_episode_chart_new (episode);

  if (chart != NULL)
    tg_chart_view_set_chart (tg_box_add_finding_chart (box, session, CHART_HEIGHT), chart);
}

static void
add_example (GtkBox *card, const TgQueueItem *item)
{
  GtkWidget *line = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6);
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "child", line, "css-classes",
                                    (const char *[]){ "flat", "line", NULL }, NULL);

  gtk_widget_set_hexpand (
      tg_box_add_label (GTK_BOX (line), tg_finding_get_summary (item->finding), "finding-summary"),
      TRUE);
  tg_tag_set_standing (tg_box_add_tag (GTK_BOX (line), NULL, NULL), item);
  attach_opening (button, item->finding->id);
  gtk_box_append (card, button);
}

/* While any finding waits, the examples are of those. */
static void
add_check (GtkBox *box, const TgEpisode *episode, const TgEpisodeCheck *one, guint most)
{
  GtkBox *card = tg_box_add_box (box, GTK_ORIENTATION_VERTICAL, 0, "episode-check");
  GtkBox *head = tg_box_add_box (card, GTK_ORIENTATION_HORIZONTAL, 6, "episode-check-head");
  g_autofree char *findings =
      tg_text_with_count (ngettext ("%s finding", "%s findings", one->n_findings), one->n_findings);
  guint n_shown = 0;

  tg_box_add_tag (head, tg_severity_get_label (one->severity),
                  tg_severity_get_name (one->severity));
  gtk_widget_set_hexpand (tg_box_add_label (head, tg_queue_get_title (one->check), "finding-title"),
                          TRUE);
  if (one->check->description != NULL)
    gtk_widget_set_tooltip_text (GTK_WIDGET (head), _ (one->check->description));
  if (one->n_findings > 1)
    g_object_set (tg_box_add_label (head, findings, "caption dim-label numeric"), "wrap", FALSE,
                  NULL);
  for (guint i = 0; i < episode->items->len && n_shown < most; i++)
    {
      const TgQueueItem *item = episode->items->pdata[i];

      if (item->finding->check != one->check
          || (episode->n_waiting > 0 && one->n_findings > most && !tg_queue_item_is_waiting (item)))
        continue;
      add_example (card, item);
      n_shown++;
    }
}

/* The whole history is each finding's own, and is shown once the episode is opened. */
static void
add_decision (GtkBox *box, const TgEpisode *episode)
{
  const TgDecision *decision = tg_episode_get_decision (episode);
  g_autofree char *signature = NULL;
  GtkBox *card;

  if (decision == NULL)
    return;
  signature = tg_entry_describe_signature (decision->entry);
  card = tg_box_add_box (box, GTK_ORIENTATION_VERTICAL, 3, "value-card finding-facts");
  tg_box_add_fact (card, _ ("Decided as"), tg_verdict_get_label (decision->verdict), NULL);
  tg_box_add_fact (card, _ ("Comment"), decision->comment, NULL);
  tg_box_add_label (card, signature, "caption dim-label");
}

void
tg_box_add_episode (GtkBox *box, TgSession *session, const TgSnapshot *snapshot,
                    const TgEpisode *episode, guint n_outside)
{
  g_autoptr (GArray) checks = tg_episode_list_checks (episode);

  if (episode->items->len == 1)
    {
      tg_box_add_finding (box, session, snapshot, episode->items->pdata[0]);
      return;
    }
  add_heading (box, episode);
  add_coverage (box, episode, n_outside);
  add_decision (box, episode);
  if (tg_episode_is_of_signals (episode))
    tg_box_add_finding_pattern (box, session, snapshot, episode->outline->lead);
  else if (episode->kind != TG_EPISODE_ACT)
    add_chart (box, session, episode);
  else
    tg_box_add_finding_events (box, session, episode->outline->lead);
  tg_box_add_label (box, _ ("What the checks found"), "heading section");
  TG_FOR_EACH (const TgEpisodeCheck, one, checks)
    add_check (box, episode, one, checks->len == 1 ? MOST_EXAMPLES_ALONE : MOST_EXAMPLES);
  if (episode->kind == TG_EPISODE_ACT && !tg_episode_is_of_signals (episode))
    tg_box_add_field_history (box, session, episode->outline->lead);
  tg_box_add_fact (tg_box_add_box (box, GTK_ORIENTATION_VERTICAL, 3, "finding-facts section"),
                   _ ("Episode"), episode->id, NULL);
}
