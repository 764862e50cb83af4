/* Scores one indicator's groups, and gives each its three published flags. It knows nothing of
 * trails. */
#pragma once

#include "analysis/indicators/tg-sums.h"

/* Under this many groups, the exact tests are the default. */
#define TG_FEWEST_FOR_FUNNEL 10

/* On -log10 (p). */
#define TG_TEST_AMBER 1.3
#define TG_TEST_RED 2.0

/* In rising order of concern. */
typedef enum
{
  TG_FLAG_UNSET, /* No threshold is set, or the group has no value. */
  TG_FLAG_INSUFFICIENT,
  TG_FLAG_GREEN,
  TG_FLAG_AMBER,
  TG_FLAG_RED,
} TgFlag;

/* "amber", NULL for unset; and its translation for people. */
const char *tg_flag_get_name (TgFlag flag);
const char *tg_flag_get_label (TgFlag flag);

typedef enum
{
  TG_GAUGE_SD,
  TG_GAUGE_RELATIVE,
  TG_GAUGE_ABSOLUTE,
  TG_N_GAUGES
} TgGauge;

/* "sd", and its translation for people. */
const char *tg_gauge_get_name (TgGauge gauge);
const char *tg_gauge_get_label (TgGauge gauge);

/* Red below @low_red, amber below @low_amber, amber from @high_amber and red from @high_red. An
 * infinity switches one off. */
typedef struct
{
  double low_red, low_amber, high_amber, high_red;
} TgCuts;

TgFlag tg_cuts_judge (const TgCuts *self, double value);

typedef enum
{
  TG_METHOD_FUNNEL,
  TG_METHOD_WELCH,
  TG_METHOD_FISHER,
  TG_METHOD_POISSON,
} TgMethod;

/* "funnel", and "Funnel score" translated. */
const char *tg_method_get_name (TgMethod method);
const char *tg_method_get_label (TgMethod method);

/* What a verdict rests on. */
typedef enum
{
  TG_GROUND_TOO_LITTLE,
  TG_GROUND_NO_PEERS,
  TG_GROUND_EXACT, /* An exact test, standing in where subjects or groups are few. */
  TG_GROUND_PEERS,
  TG_GROUND_LIMIT,
} TgGround;

/* The one flag that a cell shows. A figure is NAN where there is none, or it is withheld. */
typedef struct
{
  TgFlag flag;
  TgGround ground;
  gboolean matters; /* The difference is towards the worry, and large enough to act on. */
  double peers;     /* Their value together. */
  double log_p, q;
} TgCellVerdict;

typedef struct
{
  TgSum sum;
  double value;        /* NAN with no denominator; so are the rest where they cannot be had. */
  double funnel_score; /* Of a share or a rate. */
  double test_score;   /* -log10 (p) against all other groups. */

  /* What each flag judges: SDs from the mean, the method's score, and the value in its unit. A
   * test's score is negative for a group below the others. */
  double readings[TG_N_GAUGES];
  TgFlag flags[TG_N_GAUGES];
  TgCellVerdict verdict;
} TgScore;

/* What an indicator's groups have in common. */
typedef struct
{
  TgRatio total;
  guint n_groups;   /* With a denominator. */
  TgMoments values; /* Of the groups with enough data. */
  TgFunnel funnel;
  TgMethod method;
  double least; /* The denominator, or for a mean the subjects, that is enough. */
  TgCuts cuts[TG_N_GAUGES];
  TgCuts funnel_cuts;
} TgNorm;

/* Fills in @scores, which have their sums, and leaves their verdicts. */
TgNorm tg_scores_judge (TgScore *scores, guint n_scores, TgIndicatorId id, const TgPlan *plan);

gboolean tg_norm_has_enough (const TgNorm *norm, const TgScore *score);

/* Sentences on how the flags were reached and what they cannot show, translated. */
char *tg_norm_explain (const TgNorm *self);
