#include "report/tables/tg-ranking-table.h"

#include "core/tg-i18n.h"
#include "report/charts/tg-score-words.h"

#include <math.h>

#define MOST_CHECKS_NAMED 2
#define MOST_IDS 50

typedef struct
{
  const TgCheck *check;
  gboolean is_uncommon;
  int count;
} CheckCount;

static int
compare_checks (gconstpointer a, gconstpointer b)
{
  const CheckCount *first = a, *second = b;

  return first->is_uncommon != second->is_uncommon ? second->is_uncommon - first->is_uncommon
                                                   : second->count - first->count;
}

static CheckCount *
find_check (GArray *checks, const TgCheck *check, const TgActs *acts)
{
  TG_FOR_EACH (CheckCount, known, checks)
    if (known->check == check)
      return known;
  g_array_append_val (checks, ((CheckCount){ check, checks->len < acts->n_uncommon_checks, 0 }));
  return &g_array_index (checks, CheckCount, checks->len - 1);
}

static void
append_checks (GString *text, const TgActs *acts)
{
  g_autoptr (GArray) checks = g_array_new (FALSE, FALSE, sizeof (CheckCount));
  guint n_more;

  for (guint i = 0; i < acts->items->len; i++)
    find_check (checks, ((const TgQueueItem *) acts->items->pdata[i])->finding->check, acts)
        ->count++;
  g_array_sort (checks, compare_checks);
  n_more = checks->len - MIN (checks->len, MOST_CHECKS_NAMED);
  for (guint i = 0; i < checks->len - n_more; i++)
    g_string_append_printf (text, "%s%s", i > 0 ? "; " : ": ",
                            tg_queue_get_title (g_array_index (checks, CheckCount, i).check));
  if (n_more > 0)
    g_string_append_printf (text, ngettext ("; %u more check", "; %u more checks", n_more), n_more);
}

static char *
explain_findings (const TgRankedGroup *group)
{
  const TgActs *acts = group->acts;
  g_autofree char *count = tg_text_format_count (acts->n_standing);
  g_autofree char *expected =
      tg_number_format (fmax (1, round (group->expected_acts)), TG_NUMBER_COUNT);
  GString *text = g_string_new (NULL);

  g_string_append_printf (
      text, ngettext ("High findings on %s act", "High findings on %s acts", acts->n_standing),
      count);
  if (acts->n_standing >= 2 * fmax (group->expected_acts, 1) && !isnan (group->expected_acts))
    g_string_append_printf (text,
                            group->expected_acts < 0.5
                                ? _ (", where under %s is usual for its size")
                                : _ (", where %s is usual for its size"),
                            expected);
  if (acts->n_issues > 0)
    g_string_append_printf (
        text, ngettext (", %u confirmed as an issue", ", %u confirmed as issues", acts->n_issues),
        acts->n_issues);
  append_checks (text, acts);
  return g_string_free (g_string_append_c (text, '.'), FALSE);
}

static char *
explain_pattern (const TgReason *self, const TgRanking *ranking)
{
  g_autoptr (TgMessage) sentence =
      self->signal != NULL ? tg_patterns_describe_signal (ranking->patterns, self->signal) : NULL;

  return sentence != NULL
             ? g_strdup (tg_message_get_text (sentence))
             : g_strdup_printf (_ ("Its data are unlike its peers': %s."), _ (self->test->title));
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
      return explain_pattern (self, ranking);
    case TG_REASON_TOO_LITTLE:
    default:
      return g_strdup (_ ("Too little data: fewer than three indicators could be judged."));
    }
}

char *
tg_ranking_summarize (const TgRanking *self)
{
  if (self->groups->len == 0)
    return g_strdup (self->card->why_empty);
  return g_strdup_printf (
      _ ("Red: %u. Amber: %u. Too little data: %u. No concern: %u."),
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
    for (guint i = 0; i < MIN (group->acts->items->len, MOST_IDS); i++)
      g_string_append_printf (out, " %s",
                              ((const TgQueueItem *) group->acts->items->pdata[i])->finding->id);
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
  tg_table_add_count (table, group->acts != NULL ? group->acts->n_standing : 0);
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
