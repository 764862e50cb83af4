/* The scorecard command: a row for each group and indicator, highest risk first. */
#include "case/snapshot/tg-snapshot-scores.h"
#include "cli/tg-command.h"
#include "core/tg-i18n.h"
#include "report/tables/tg-scores-table.h"

#define MOST_CROSSINGS_SAID 20

static char *by_name, *indicator_name;
static gboolean lists_crossings;

/* What the rows cannot say. */
static void
warn_of_limits (const TgScorecard *card, const gboolean *is_wanted)
{
  g_autoptr (GHashTable) said = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  if (card->groups->len == 0)
    tg_warn_line ("%s", card->why_empty);
  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    if (is_wanted[id] && card->lacks[id] != NULL)
      tg_warn_line (_ ("%s is not assessable. %s"), tg_indicator_get (id)->id, card->lacks[id]);
    else if (is_wanted[id] && card->n_skipped[id] > 0)
      tg_warn_line (_ ("%s leaves out records that lack a date or a zone: %u."),
                    tg_indicator_get (id)->id, card->n_skipped[id]);
  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    if (is_wanted[id] && card->norms[id].n_groups > 0)
      {
        g_autofree char *text = tg_norm_explain (&card->norms[id]);

        if (*text != '\0' && g_hash_table_add (said, g_strdup (text)))
          tg_warn_line ("%s", text);
      }
}

static gboolean
list_crossings (TgInvocation *invocation, TgSplit by, const GArray *crossings, GError **error)
{
  const TgTableColumn columns[] = {
    { .name = tg_split_get_name (by) },
    { .name = "kri" },
    { .name = "flag" },
    { .name = "before" },
    { .name = "after" },
    { .name = "value", .type = TG_TABLE_DECIMAL },
    { 0 },
  };
  TgTable *table = tg_table_new (columns);

  TG_FOR_EACH (const TgCrossing, crossing, crossings)
    {
      tg_table_add (table, crossing->group->key);
      tg_table_add (table, tg_indicator_get (crossing->id)->id);
      tg_table_add (table, crossing->gauge < TG_N_GAUGES ? tg_gauge_get_name (crossing->gauge)
                                                         : "verdict");
      tg_table_add (table, tg_flag_get_name (crossing->before));
      tg_table_add (table, tg_flag_get_name (crossing->after));
      tg_table_add_decimal (table, crossing->group->scores[crossing->id].value);
    }
  return tg_invocation_list (invocation, table, error);
}

static void
warn_of_crossings (const GArray *deliveries, const GArray *crossings)
{
  if (deliveries->len == 0)
    return;
  tg_warn_line (_ ("Thresholds newly crossed in the whole study with “%s”: %u."),
                g_array_index (deliveries, TgScoredDelivery, deliveries->len - 1).name,
                crossings->len);
  for (guint i = 0; i < MIN (crossings->len, MOST_CROSSINGS_SAID); i++)
    {
      g_autofree char *text = tg_crossing_describe (&g_array_index (crossings, TgCrossing, i));

      tg_warn_line ("  %s", text);
    }
  if (crossings->len > MOST_CROSSINGS_SAID)
    tg_warn_line ("  %s", _ ("“--crossed” lists them all."));
}

static gboolean
read_options (const TgInvocation *invocation, TgSplit *by, gboolean *is_wanted, GError **error)
{
  TgIndicatorId only = 0;

  for (*by = 0; by_name != NULL && !g_str_equal (by_name, tg_split_get_name (*by));)
    if (++*by == TG_N_SCORED_SPLITS)
      return tg_fail_usage (error, _ ("“--by” takes site, country or user, not “%s”."), by_name);
  if (indicator_name != NULL && !tg_indicator_parse (indicator_name, &only))
    return tg_fail_usage (error, _ ("There is no indicator “%s”. Take its id from the kri column."),
                          indicator_name);
  if (lists_crossings && !tg_filter_is_empty (invocation->filter))
    return tg_fail_usage (error, _ ("“--crossed” is about the whole study, and takes no filter."));
  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    is_wanted[id] = indicator_name == NULL || id == only;
  return TRUE;
}

static gboolean
run_scorecard (TgInvocation *invocation, GError **error)
{
  gboolean is_wanted[TG_N_INDICATORS] = { FALSE };
  TgSplit by;

  if (!read_options (invocation, &by, is_wanted, error))
    return FALSE;

  g_autoptr (GArray) deliveries =
      tg_snapshot_score_deliveries (invocation->snapshot, 2, &invocation->progress, error);
  if (deliveries == NULL)
    return FALSE;

  g_autoptr (GArray) crossings = tg_deliveries_dup_crossings (deliveries, by, lists_crossings);
  for (guint i = crossings->len; i-- > 0;)
    if (!is_wanted[g_array_index (crossings, TgCrossing, i).id])
      g_array_remove_index (crossings, i);
  if (lists_crossings && deliveries->len == 0)
    tg_warn_line ("%s", _ ("The case has no earlier delivery to compare with."));
  if (lists_crossings)
    return list_crossings (invocation, by, crossings, error);

  g_autoptr (TgScorecard) card = tg_snapshot_score (invocation->snapshot, invocation->filter, by);
  warn_of_limits (card, is_wanted);
  warn_of_crossings (deliveries, crossings);
  return tg_invocation_list (invocation, tg_scores_table_new (card, is_wanted), error);
}

static const GOptionEntry scorecard_options[] = {
  { "by", 0, 0, G_OPTION_ARG_STRING, &by_name, N_ ("site (the default), country or user"),
    "GROUP" },
  { "kri", 0, 0, G_OPTION_ARG_STRING, &indicator_name, N_ ("Only this indicator"), "ID" },
  { "crossed", 0, 0, G_OPTION_ARG_NONE, &lists_crossings,
    N_ ("List the thresholds that the latest delivery crossed"), NULL },
  G_OPTION_ENTRY_NULL,
};

const TgCommand tg_command_scorecard = {
  "scorecard",
  "CASE [FILTER...]",
  N_ ("Score sites, countries or users on the risk indicators"),
  "  trailglass-cli scorecard study.trailglass\n"
  "  trailglass-cli scorecard study.trailglass --by user --kri change-rate --format csv\n"
  "  trailglass-cli scorecard study.trailglass --crossed\n",
  1,
  1,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_UNCHECKED | TG_COMMAND_LISTS | TG_COMMAND_FILTERS,
  scorecard_options,
  run_scorecard,
};
