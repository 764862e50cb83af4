/* The statistics behind flags and patterns. Every test is two-sided, and gives the natural
 * logarithm of p, so that a p too small for a double still ranks. */
#pragma once

#include <glib.h>

/* Which values are a concern. */
typedef enum
{
  TG_WORRY_HIGH,
  TG_WORRY_LOW,
  TG_WORRY_EITHER,
} TgWorry;

/* A numerator and its denominator. */
typedef struct
{
  double y, n;
} TgRatio;

typedef struct
{
  double mu;       /* The pooled share or rate. */
  double variance; /* Of one unit. */
  double phi;      /* How much more the groups vary than chance alone would make them. */
} TgFunnel;

/* Groups with no denominator are left out. */
TgFunnel tg_funnel_fit (const TgRatio *groups, guint n_groups, gboolean is_share);
double tg_funnel_get_score (const TgFunnel *self, TgRatio group);

/* The value at which a group with denominator @n would have @score. */
double tg_funnel_get_limit (const TgFunnel *self, double n, double score);

/* A sample's count, mean and sum of squared deviations. All zeroes is an empty one. */
typedef struct
{
  double count, mean, squares;
} TgMoments;

void tg_moments_add (TgMoments *self, double value);
void tg_moments_merge (TgMoments *self, TgMoments other);

/* What is left of @all without @part. */
TgMoments tg_moments_get_rest (TgMoments all, TgMoments part);

/* The sample SD; NAN for fewer than two. */
double tg_moments_get_sd (TgMoments self);

double tg_test_fisher (TgRatio group, TgRatio others);

/* Two Poisson rates, by the binomial test conditional on their total. */
double tg_test_poisson (TgRatio group, TgRatio others);

/* NAN where a sample has fewer than two, or neither varies and they differ. */
double tg_test_welch (TgMoments group, TgMoments others);

double tg_test_student (double t, double freedom);

/* Turns a two-sided log p into one that looks only towards @worry. */
double tg_worry_face (TgWorry worry, double log_p, gboolean is_below);

/* The standard normal value that @share of all lie below. */
double tg_normal_get_quantile (double share);

int tg_compare_doubles (gconstpointer a, gconstpointer b);

/* There must be a value. */
double tg_sort_for_median (double *values, guint count);

/* The same for many, in linear time on average: it leaves them only partly in order. None is NAN.
 */
float tg_select_median (float *values, guint count);
