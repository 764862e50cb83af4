/* The SD flag looks both ways. The others look only where the indicator's worry lies. */
#include "analysis/indicators/tg-flags.h"

#include "core/tg-i18n.h"

#include <math.h>

/* A value that would equal a cut but for rounding is on it. */
#define ROUNDING 1e-12

/* Moves a cut so that a value on it falls on the other side. */
#define NUDGE 1e-9

static const char *const flag_names[][2] = {
  { NULL, N_ ("Not set") },  { "insufficient", N_ ("Too little data") },
  { "green", N_ ("Green") }, { "amber", N_ ("Amber") },
  { "red", N_ ("Red") },
};

static const char *const gauge_names[][2] = {
  { "sd", N_ ("Distance from the average") },
  { "relative", N_ ("Allowing for its size") },
  { "absolute", N_ ("Fixed limits") },
};

static const char *const method_names[][2] = {
  { "funnel", N_ ("Funnel score") },
  { "welch", N_ ("Welch's t-test") },
  { "fisher", N_ ("Fisher's exact test") },
  { "poisson", N_ ("Exact Poisson test") },
};

const char *
tg_flag_get_name (TgFlag flag)
{
  return flag_names[flag][0];
}

const char *
tg_flag_get_label (TgFlag flag)
{
  return _ (flag_names[flag][1]);
}

const char *
tg_gauge_get_name (TgGauge gauge)
{
  return gauge_names[gauge][0];
}

const char *
tg_gauge_get_label (TgGauge gauge)
{
  return _ (gauge_names[gauge][1]);
}

const char *
tg_method_get_name (TgMethod method)
{
  return method_names[method][0];
}

const char *
tg_method_get_label (TgMethod method)
{
  return _ (method_names[method][1]);
}

TgFlag
tg_cuts_judge (const TgCuts *self, double value)
{
  const double rounded = value + ROUNDING;

  if (isinf (self->low_amber) && isinf (self->high_amber))
    return TG_FLAG_UNSET;
  if (isnan (value))
    return TG_FLAG_INSUFFICIENT;
  if (rounded < self->low_red || rounded >= self->high_red)
    return TG_FLAG_RED;
  return rounded < self->low_amber || rounded >= self->high_amber ? TG_FLAG_AMBER : TG_FLAG_GREEN;
}

static TgCuts
face_worry (TgWorry worry, double amber, double red)
{
  return (TgCuts){ worry != TG_WORRY_HIGH ? -red + NUDGE : -INFINITY,
                   worry != TG_WORRY_HIGH ? -amber + NUDGE : -INFINITY,
                   worry != TG_WORRY_LOW ? amber : INFINITY,
                   worry != TG_WORRY_LOW ? red : INFINITY };
}

static TgCuts
read_limits (const TgIndicator *indicator, const TgPlan *plan)
{
  double lower, upper;

  if (!tg_plan_split_pair (tg_plan_get_or_default (plan, "limits", indicator->id), &lower, &upper))
    return (TgCuts){ -INFINITY, -INFINITY, INFINITY, INFINITY };
  if (indicator->worry == TG_WORRY_HIGH)
    return (TgCuts){ -INFINITY, -INFINITY, lower, upper };
  return (TgCuts){ lower + NUDGE, upper + NUDGE, INFINITY, INFINITY };
}

static TgMethod
choose_method (const TgIndicator *indicator, const TgPlan *plan, guint n_groups)
{
  const char *choice = tg_plan_get_or_default (plan, "scorecard", "method");

  if (indicator->kind == TG_KIND_MEAN)
    return TG_METHOD_WELCH;
  if (g_str_equal (choice, "funnel")
      || (g_str_equal (choice, "auto") && n_groups >= TG_FEWEST_FOR_FUNNEL))
    return TG_METHOD_FUNNEL;
  return indicator->kind == TG_KIND_SHARE ? TG_METHOD_FISHER : TG_METHOD_POISSON;
}

gboolean
tg_norm_has_enough (const TgNorm *norm, const TgScore *score)
{
  return (norm->method == TG_METHOD_WELCH ? score->sum.subjects.count : score->sum.ratio.n)
         >= norm->least;
}

static TgNorm
find_norm (const TgScore *scores, guint n_scores, TgIndicatorId id, const TgPlan *plan)
{
  const TgIndicator *indicator = tg_indicator_get (id);
  g_autofree TgRatio *ratios = g_new0 (TgRatio, n_scores + 1);
  TgNorm self = { 0 };

  for (guint i = 0; i < n_scores; i++)
    if (scores[i].sum.ratio.n > 0)
      {
        ratios[self.n_groups++] = scores[i].sum.ratio;
        self.total.y += scores[i].sum.ratio.y;
        self.total.n += scores[i].sum.ratio.n;
      }
  self.method = choose_method (indicator, plan, self.n_groups);
  self.least = tg_plan_get_number (
      plan, "scorecard", self.method == TG_METHOD_WELCH ? "least_subjects" : "least_denominator");
  if (self.method != TG_METHOD_WELCH)
    self.funnel = tg_funnel_fit (ratios, self.n_groups, indicator->kind == TG_KIND_SHARE);
  for (guint i = 0; i < n_scores; i++)
    if (tg_norm_has_enough (&self, &scores[i]))
      tg_moments_add (&self.values, tg_ratio_get_value (scores[i].sum.ratio));

  self.funnel_cuts =
      id == TG_INDICATOR_AE_RATE ? (TgCuts){ -2, -1, 2, 3 } : face_worry (indicator->worry, 2, 3);
  self.cuts[TG_GAUGE_SD] = (TgCuts){ -2, -1, 1 + NUDGE, 2 + NUDGE };
  self.cuts[TG_GAUGE_RELATIVE] = self.method == TG_METHOD_FUNNEL
                                     ? self.funnel_cuts
                                     : face_worry (indicator->worry, TG_TEST_AMBER, TG_TEST_RED);
  self.cuts[TG_GAUGE_ABSOLUTE] = read_limits (indicator, plan);
  return self;
}

/* @rest is the subjects of all other groups. Returns the score with its sign. */
static double
test (TgScore *score, const TgNorm *norm, TgIndicatorKind kind, TgMoments rest)
{
  const TgRatio own = score->sum.ratio;
  const TgRatio others = { norm->total.y - own.y, norm->total.n - own.n };
  const gboolean is_below = kind == TG_KIND_MEAN ? score->sum.subjects.mean < rest.mean
                                                 : score->value < tg_ratio_get_value (others);
  const double log_p = kind == TG_KIND_MEAN    ? tg_test_welch (score->sum.subjects, rest)
                       : kind == TG_KIND_SHARE ? tg_test_fisher (own, others)
                                               : tg_test_poisson (own, others);

  score->test_score = fabs (log_p) / G_LN10;
  return is_below ? -score->test_score : score->test_score;
}

static void
compare (TgScore *score, const TgNorm *norm, TgIndicatorKind kind, TgMoments rest)
{
  const double sd = tg_moments_get_sd (norm->values);

  if (kind != TG_KIND_MEAN)
    score->funnel_score = tg_funnel_get_score (&norm->funnel, score->sum.ratio);
  if (norm->n_groups < 2)
    return;
  score->readings[TG_GAUGE_SD] =
      sd <= ROUNDING * fabs (norm->values.mean) ? 0 : (score->value - norm->values.mean) / sd;
  score->readings[TG_GAUGE_RELATIVE] = test (score, norm, kind, rest);
  if (norm->method == TG_METHOD_FUNNEL)
    score->readings[TG_GAUGE_RELATIVE] = score->funnel_score;
}

TgNorm
tg_scores_judge (TgScore *scores, guint n_scores, TgIndicatorId id, const TgPlan *plan)
{
  const TgIndicator *indicator = tg_indicator_get (id);
  const TgNorm norm = find_norm (scores, n_scores, id, plan);
  g_autofree TgMoments *after = g_new0 (TgMoments, n_scores + 1);
  TgMoments before = { 0 };

  for (guint i = n_scores; i-- > 0;)
    {
      after[i] = after[i + 1];
      tg_moments_merge (&after[i], scores[i].sum.subjects);
    }
  for (guint i = 0; i < n_scores; i++)
    {
      TgScore *score = &scores[i];
      const double value = tg_ratio_get_value (score->sum.ratio);
      TgMoments rest = before;

      *score =
          (TgScore){ score->sum, value,         NAN, NAN, { NAN, NAN, value * indicator->scale },
                     { 0 },      score->verdict };
      tg_moments_merge (&rest, after[i + 1]);
      tg_moments_merge (&before, score->sum.subjects);
      if (tg_norm_has_enough (&norm, score))
        compare (score, &norm, indicator->kind, rest);
      for (TgGauge gauge = 0; gauge < TG_N_GAUGES; gauge++)
        score->flags[gauge] = tg_cuts_judge (&norm.cuts[gauge], score->readings[gauge]);
    }
  return norm;
}

char *
tg_norm_explain (const TgNorm *self)
{
  GString *text = g_string_new (NULL);
  const double k = self->values.count;

  if (self->n_groups < 2)
    return g_string_free (g_string_assign (text, _ ("There is no other group to compare with.")),
                          FALSE);
  if (self->n_groups < TG_FEWEST_FOR_FUNNEL && self->method != TG_METHOD_WELCH)
    g_string_append_printf (
        text,
        self->method == TG_METHOD_FUNNEL
            ? _ ("With only %u to compare, allowing for size may miss a real difference. ")
            : _ ("With only %u to compare, an exact test allows for size. "),
        self->n_groups);
  if (k >= 2 && (k - 1) / sqrt (k) <= 2)
    g_string_append_printf (text,
                            _ ("Among %.0f, none can be far enough from the average for that "
                               "alone to show red."),
                            k);
  return g_strchomp (g_string_free (text, FALSE));
}
