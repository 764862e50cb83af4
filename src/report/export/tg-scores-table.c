/* A scorecard as rows: one for each group and indicator that could be assessed. */
#include "report/export/tg-case-tables.h"

#include <math.h>

#define N_BRIEF_COLUMNS 10

static void
store_decimal (TgExportTable *table, double number)
{
  char digits[G_ASCII_DTOSTR_BUF_SIZE];

  tg_export_table_store (table, isfinite (number)
                                    ? g_ascii_formatd (digits, sizeof digits, "%.15g", number + 0.0)
                                    : NULL);
}

static void
store_score (TgExportTable *table, const TgScorecard *card, const TgScoredGroup *group,
             TgIndicatorId id)
{
  const TgScore *score = &group->scores[id];
  const gboolean is_mean = tg_indicator_get (id)->kind == TG_KIND_MEAN;

  tg_export_table_store (table, group->key);
  tg_export_table_store (table, tg_indicator_get (id)->id);
  store_decimal (table, score->sum.ratio.y);
  store_decimal (table, score->sum.ratio.n);
  store_decimal (table, score->value);
  store_decimal (table, is_mean ? score->test_score : score->funnel_score);
  for (TgGauge gauge = 0; gauge < TG_N_GAUGES; gauge++)
    tg_export_table_store (table, tg_flag_get_name (score->flags[gauge]));
  store_decimal (table, group->risk);
  if (table->columns->len == N_BRIEF_COLUMNS)
    return;
  tg_export_table_store (table, tg_method_get_name (card->norms[id].method));
  store_decimal (table, pow (10, -score->test_score));
  store_decimal (table, score->readings[TG_GAUGE_SD]);
  tg_export_table_store (table, group->label);
}

TgExportTable *
tg_scores_table_new (const TgScorecard *card, const gboolean *is_wanted, gboolean is_brief)
{
  const struct
  {
    const char *name;
    TgExportType type;
  } columns[] = {
    { tg_split_get_name (card->by), TG_EXPORT_TEXT },
    { "kri", TG_EXPORT_TEXT },
    { "numerator", TG_EXPORT_DECIMAL },
    { "denominator", TG_EXPORT_DECIMAL },
    { "value", TG_EXPORT_DECIMAL },
    { "score", TG_EXPORT_DECIMAL },
    { "sd_flag", TG_EXPORT_TEXT },
    { "relative_flag", TG_EXPORT_TEXT },
    { "absolute_flag", TG_EXPORT_TEXT },
    { "risk", TG_EXPORT_DECIMAL },
    { "method", TG_EXPORT_TEXT },
    { "p_value", TG_EXPORT_DECIMAL },
    { "sd_score", TG_EXPORT_DECIMAL },
    { "label", TG_EXPORT_TEXT },
  };
  TgExportTable *table = tg_export_table_new_stored ("scorecard");

  for (guint i = 0; i < (is_brief ? N_BRIEF_COLUMNS : G_N_ELEMENTS (columns)); i++)
    tg_export_table_add_column (table, i, columns[i].name, columns[i].type, NULL);
  TG_FOR_EACH (const TgScoredGroup, group, card->groups)
    for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
      if ((is_wanted == NULL || is_wanted[id]) && card->lacks[id] == NULL)
        store_score (table, card, group, id);
  return table;
}
