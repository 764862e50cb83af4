#include "report/tables/tg-scores-table.h"

#include "report/charts/tg-score-words.h"

#include <math.h>

static void
store_score (TgTable *table, const TgScorecard *card, const TgScoredGroup *group, TgIndicatorId id)
{
  const TgScore *score = &group->scores[id];
  const gboolean is_mean = tg_indicator_get (id)->kind == TG_KIND_MEAN;

  tg_table_add (table, group->key);
  tg_table_add (table, tg_indicator_get (id)->id);
  tg_table_add_decimal (table, score->sum.ratio.y);
  tg_table_add_decimal (table, score->sum.ratio.n);
  tg_table_add_decimal (table, score->value);
  tg_table_add_decimal (table, is_mean ? score->test_score : score->funnel_score);
  for (TgGauge gauge = 0; gauge < TG_N_GAUGES; gauge++)
    tg_table_add (table, tg_flag_get_name (score->flags[gauge]));
  tg_table_add_decimal (table, group->risk);
  tg_table_add (table, tg_method_get_name (card->norms[id].method));
  tg_table_add_decimal (table, pow (10, -score->test_score));
  tg_table_add_decimal (table, score->readings[TG_GAUGE_SD]);
  tg_table_add (table, group->label);
  tg_table_add (table, tg_flag_get_name (score->verdict.flag));
  tg_table_add_decimal (table, score->verdict.peers);
  tg_table_add_decimal (table, score->verdict.q);
  tg_table_take (table, tg_score_explain (score, &card->norms[id], id));
}

TgTable *
tg_scores_table_new (const TgScorecard *card, const gboolean *is_wanted)
{
  const TgTableColumn columns[] = {
    { .name = tg_split_get_name (card->by) },
    { .name = "kri" },
    { .name = "numerator", .type = TG_TABLE_DECIMAL },
    { .name = "denominator", .type = TG_TABLE_DECIMAL },
    { .name = "value", .type = TG_TABLE_DECIMAL },
    { .name = "score", .type = TG_TABLE_DECIMAL },
    { .name = "sd_flag" },
    { .name = "relative_flag" },
    { .name = "absolute_flag" },
    { .name = "risk", .type = TG_TABLE_DECIMAL },
    { .name = "method", .flags = TG_TABLE_DETAIL },
    { .name = "p_value", .type = TG_TABLE_DECIMAL, .flags = TG_TABLE_DETAIL },
    { .name = "sd_score", .type = TG_TABLE_DECIMAL, .flags = TG_TABLE_DETAIL },
    { .name = "label", .flags = TG_TABLE_DETAIL },
    { .name = "flag" },
    { .name = "peer_value", .type = TG_TABLE_DECIMAL, .flags = TG_TABLE_DETAIL },
    { .name = "q", .type = TG_TABLE_DECIMAL, .flags = TG_TABLE_DETAIL },
    { .name = "why", .flags = TG_TABLE_DETAIL },
    { 0 },
  };
  TgTable *table = tg_table_new (columns);

  tg_table_set_name (table, "scorecard");
  TG_FOR_EACH (const TgScoredGroup, group, card->groups)
    for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
      if ((is_wanted == NULL || is_wanted[id]) && card->lacks[id] == NULL)
        store_score (table, card, group, id);
  return table;
}
