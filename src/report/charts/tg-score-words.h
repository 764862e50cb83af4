/* How scores look and read, the same in every chart. */
#pragma once

#include "analysis/indicators/tg-scorecard.h"
#include "report/charts/tg-axis.h"
#include "table/tg-table.h"

TgInk tg_flag_get_ink (TgFlag flag);
TgTone tg_flag_get_tone (TgFlag flag);

/* Each flag has its own, so that colour is never the only signal. */
TgShape tg_flag_get_shape (TgFlag flag);
TgLegendEntry tg_flag_get_legend (TgFlag flag);

/* A value in the indicator's unit: "11.3 days", "4.2%". */
char *tg_indicator_format (TgIndicatorId id, double value);

/* "68 days over 6 visits", "12 changed of 300 fields" */
char *tg_indicator_format_ratio (TgIndicatorId id, TgRatio ratio);

/* What a flag judged: "+2.3 SD", "p = 0.02", "Score 3.1", "11.3 days". */
char *tg_score_format_reading (const TgScore *score, const TgNorm *norm, TgIndicatorId id,
                               TgGauge gauge);

/* Leaves only the group's part of @scope, from which its scorecard was made. */
void tg_scored_group_narrow (const TgScoredGroup *self, TgSplit by, TgFilter *scope);

/* Why a cell has its verdict: "Changes 11.0% of its fields, against 3.0% elsewhere." */
char *tg_score_explain (const TgScore *score, const TgNorm *norm, TgIndicatorId id);

/* What the verdict rests on, in a statistician's terms. */
char *tg_score_explain_ground (const TgScore *score);

/* The value, its parts and its verdict, a line each. */
void tg_score_describe (const TgScorecard *card, const TgScoredGroup *group, TgIndicatorId id,
                        GString *out);
