#include "report/tables/tg-ranking-table.h"

#include "core/tg-i18n.h"
#include "report/charts/tg-score-words.h"

#include <math.h>

#define MOST_CHECKS_NAMED 2
#define MOST_IDS 50

/* Those of a group's episodes that are named for one check. */
typedef struct
{
  const TgCheck *check;
  guint n_episodes, n_acts;
} Kind;

static Kind *
find_kind (GArray *kinds, const TgCheck *check)
{
  TG_FOR_EACH (Kind, known, kinds)
    if (known->check == check)
      return known;
  g_array_append_val (kinds, ((Kind){ .check = check }));
  return &g_array_index (kinds, Kind, kinds->len - 1);
}

/* "Change after lock (3 times), Mass change and 4 more episodes", of the first @count. */
static char *
list_episodes (const TgHighEpisodes *high, guint count)
{
  g_autoptr (GArray) kinds = g_array_new (FALSE, FALSE, sizeof (Kind));
  GString *text = g_string_new (NULL);
  guint n_more = count;

  for (guint i = 0; i < count; i++)
    {
      const TgHighEpisode *one = &g_array_index (high->standing, TgHighEpisode, i);
      Kind *kind = find_kind (kinds, one->episode->outline->lead->check);

      kind->n_episodes++;
      kind->n_acts += one->n_acts;
    }
  for (guint i = 0; i < kinds->len; i++)
    {
      const Kind *kind = &g_array_index (kinds, Kind, i);
      g_autofree char *times = tg_text_format_count (kind->n_acts);

      /* What makes up most of them is named, however routine it is. */
      if (i >= MOST_CHECKS_NAMED && 2 * kind->n_acts <= high->n_standing_acts)
        continue;
      g_string_append_printf (text, "%s%s", i > 0 ? ", " : "", tg_queue_get_title (kind->check));
      if (kind->n_acts > 1)
        g_string_append_printf (text, ngettext (" (%s time)", " (%s times)", kind->n_acts), times);
      n_more -= kind->n_episodes;
    }
  if (n_more > 0)
    g_string_append_printf (
        text, ngettext (" and %u more episode", " and %u more episodes", n_more), n_more);
  return g_string_free (text, FALSE);
}

static char *
explain_excess (const TgRankedGroup *group, const char *list)
{
  const double times = group->high->n_standing_acts / group->expected_acts;
  g_autofree char *factor = NULL;

  if (!(group->expected_acts >= 1))
    return g_strdup_printf (_ ("Has more high-risk incidents than its peers: %s."), list);
  factor = tg_number_format (floor (times), TG_NUMBER_COUNT);
  return times < 3 ? g_strdup_printf (
             _ ("Has twice as many high-risk incidents as usual for its size: %s."), list)
                   : g_strdup_printf (
                       _ ("Has %s times as many high-risk incidents as usual for its size: %s."),
                       factor, list);
}

static char *
explain_findings (const TgRankedGroup *group)
{
  const TgHighEpisodes *high = group->high;
  g_autofree char *list = list_episodes (high, high->standing->len);
  g_autofree char *issues = list_episodes (high, high->n_issues);
  g_autofree char *grave = list_episodes (high, high->n_grave);

  if (group->has_too_many && high->n_issues > 0)
    {
      g_autofree char *excess = explain_excess (group, list);
      g_autofree char *confirmed = g_strdup_printf (
          ngettext ("%u is confirmed as an issue.", "%u are confirmed as issues.", high->n_issues),
          high->n_issues);

      return g_strjoin (" ", excess, confirmed, NULL);
    }
  if (group->has_too_many)
    return explain_excess (group, list);
  if (high->n_issues > 0)
    return g_strdup_printf (
        ngettext ("Confirmed as an issue: %s.", "Confirmed as issues: %s.", high->n_issues),
        issues);
  if (high->n_grave > 0)
    return g_strdup_printf (ngettext ("Has a grave incident to review: %s.",
                                      "Has grave incidents to review: %s.", high->n_grave),
                            grave);
  return g_strdup_printf (_ ("High episodes to review: %s."), list);
}

static char *
explain_pattern (const TgReason *self)
{
  const TgMessage *sentence = self->signal != NULL ? self->signal->sentence : NULL;

  if (self->flag == TG_FLAG_GREEN)
    return g_strdup_printf (_ ("Unlike its peers, and explained on review: %s."),
                            _ (self->test->title));
  return sentence != NULL
             ? g_strdup (tg_message_get_text (sentence))
             : g_strdup_printf (_ ("Its data are unlike its peers': %s."), _ (self->test->title));
}

static const char *
explain_too_little (const TgReason *self, const TgRankedGroup *group)
{
  if (self->flag != TG_FLAG_GREEN)
    return _ ("Too little data: no pattern, and fewer than three indicators, could be judged.");
  TG_FOR_EACH (const TgReason, other, group->reasons)
    if (other->kind == TG_REASON_PATTERN)
      return _ ("Fewer than three indicators could be judged.");
  return _ ("Its patterns are like its peers'. Fewer than three indicators could be judged.");
}

char *
tg_reason_explain (const TgReason *self, const TgRankedGroup *group, const TgRanking *ranking)
{
  switch (self->kind)
    {
    case TG_REASON_FINDINGS:
      return explain_findings (group);
    case TG_REASON_VERDICT:
      return tg_score_explain (&group->scored->scores[self->id], &ranking->card->norms[self->id],
                               self->id);
    case TG_REASON_PATTERN:
      return explain_pattern (self);
    case TG_REASON_TOO_LITTLE:
    default:
      return g_strdup (explain_too_little (self, group));
    }
}

char *
tg_ranking_summarize (const TgRanking *self)
{
  if (self->groups->len == 0)
    return g_strdup (self->card->why_empty);
  return g_strdup_printf (
      _ ("Red: %u. Amber: %u. Too little data: %u. Not flagged: %u."),
      tg_ranking_count (self, TG_FLAG_RED), tg_ranking_count (self, TG_FLAG_AMBER),
      tg_ranking_count (self, TG_FLAG_INSUFFICIENT), tg_ranking_count (self, TG_FLAG_GREEN));
}

/* The listing that shows it, and the ids to look for there. */
static void
append_evidence (GString *out, const TgReason *reason, const TgRankedGroup *group)
{
  static const char *const listings[] = { "findings", "scorecard", "patterns", "scorecard" };

  g_string_append_printf (out, "%s%s", out->len > 0 ? "; " : "", listings[reason->kind]);
  if (reason->kind == TG_REASON_VERDICT)
    g_string_append_printf (out, " %s", tg_indicator_get (reason->id)->id);
  else if (reason->kind == TG_REASON_PATTERN)
    g_string_append_printf (out, " %s", reason->test->id);
  else if (reason->kind == TG_REASON_FINDINGS)
    for (guint i = 0; i < MIN (group->high->standing->len, MOST_IDS); i++)
      g_string_append_printf (out, " %s",
                              g_array_index (group->high->standing, TgHighEpisode, i).episode->id);
}

static void
store_group (TgTable *table, const TgRanking *ranking, const TgRankedGroup *group)
{
  g_autoptr (GString) why = g_string_new (NULL);
  g_autoptr (GString) lines = g_string_new (NULL);
  g_autoptr (GString) evidence = g_string_new (NULL);

  for (guint i = 0; i < MIN (group->reasons->len, TG_MOST_REASONS); i++)
    {
      const TgReason *reason = &g_array_index (group->reasons, TgReason, i);
      g_autofree char *sentence = tg_reason_explain (reason, group, ranking);

      g_string_append_printf (why, "%s%s", i > 0 ? " " : "", sentence);
      g_string_append_printf (lines, "%s%s", i > 0 ? "\n" : "", sentence);
      append_evidence (evidence, reason, group);
    }
  tg_table_add (table, group->key);
  tg_table_add_count (table, group->rank);
  tg_table_add (table, group->label);
  tg_table_add_labelled (table, tg_flag_get_name (group->flag), tg_flag_get_label (group->flag),
                         tg_flag_get_tone (group->flag));
  tg_table_add (table, why->str);
  tg_table_add (table, lines->str);
  tg_table_add_count (table, group->high != NULL ? group->high->standing->len : 0);
  tg_table_add_count (table, group->high != NULL ? group->high->n_standing_acts : 0);
  tg_table_add_decimal (table, group->expected_acts);
  tg_table_add (table, evidence->str);
}

TgTable *
tg_ranking_table_new (const TgRanking *ranking)
{
  const TgTableColumn columns[] = {
    { .name = tg_split_get_name (ranking->by) },
    { .name = "rank", .title = N_ ("Rank"), .type = TG_TABLE_COUNT, .flags = TG_TABLE_NUMBER },
    { .name = "label",
      .title = ranking->by == TG_SPLIT_SITE ? N_ ("Site") : N_ ("User"),
      .flags = TG_TABLE_STRONG | TG_TABLE_DETAIL },
    { .name = "flag", .title = N_ ("Flag") },
    { .name = "why" },
    { .title = N_ ("Why") },
    { .name = "episodes", .type = TG_TABLE_COUNT, .flags = TG_TABLE_DETAIL },
    { .name = "acts", .type = TG_TABLE_COUNT, .flags = TG_TABLE_DETAIL },
    { .name = "expected_acts", .type = TG_TABLE_DECIMAL, .flags = TG_TABLE_DETAIL },
    { .name = "evidence", .flags = TG_TABLE_DETAIL },
    { 0 },
  };
  TgTable *table = tg_table_new (columns);

  tg_table_set_name (table, "ranking");
  TG_FOR_EACH (const TgRankedGroup, group, ranking->groups)
    store_group (table, ranking, group);
  return table;
}
