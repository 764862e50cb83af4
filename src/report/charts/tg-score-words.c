/* Values arrive as numerator over denominator, and are scaled only here. */
#include "report/charts/tg-score-words.h"

#include "core/tg-i18n.h"
#include "report/charts/tg-chart.h"

#include <math.h>

/* As -log10 (p). */
#define SMALLEST_P_SHOWN 4

TgInk
tg_flag_get_ink (TgFlag flag)
{
  static const TgInk inks[] = { TG_INK_GREY, TG_INK_GREY, TG_INK_GREEN, TG_INK_AMBER, TG_INK_RED };

  return inks[flag];
}

TgShape
tg_flag_get_shape (TgFlag flag)
{
  static const TgShape shapes[] = { TG_SHAPE_LINE, TG_SHAPE_RING, TG_SHAPE_CIRCLE,
                                    TG_SHAPE_TRIANGLE, TG_SHAPE_SQUARE };

  return shapes[flag];
}

TgLegendEntry
tg_flag_get_legend (TgFlag flag)
{
  return (TgLegendEntry){ tg_flag_get_label (flag), tg_flag_get_ink (flag),
                          tg_flag_get_shape (flag) };
}

char *
tg_indicator_format (TgIndicatorId id, double value)
{
  const TgIndicator *indicator = tg_indicator_get (id);

  if (indicator->kind == TG_KIND_SHARE || isnan (value))
    return tg_number_format (value, TG_NUMBER_PERCENT);

  g_autofree char *number = tg_number_format (value * indicator->scale, TG_NUMBER_DECIMAL);
  return g_strdup_printf ("%s %s", number, _ (indicator->unit));
}

char *
tg_indicator_format_ratio (TgIndicatorId id, TgRatio ratio)
{
  const TgIndicator *indicator = tg_indicator_get (id);
  g_autofree char *y = tg_number_format (ratio.y, TG_NUMBER_COUNT);
  g_autofree char *n = tg_number_format (ratio.n, TG_NUMBER_COUNT);

  return g_strdup_printf (indicator->kind == TG_KIND_SHARE ? _ ("%s %s of %s %s")
                                                           : _ ("%s %s over %s %s"),
                          y, _ (indicator->numerator), n, _ (indicator->denominator));
}

char *
tg_score_format_reading (const TgScore *score, const TgNorm *norm, TgIndicatorId id, TgGauge gauge)
{
  const double reading = score->readings[gauge];

  if (gauge == TG_GAUGE_ABSOLUTE || isnan (reading))
    return tg_indicator_format (id, isnan (reading) ? NAN : score->value);
  if (gauge == TG_GAUGE_SD)
    return g_strdup_printf (_ ("%+.2f SD"), reading);
  if (norm->method == TG_METHOD_FUNNEL)
    return g_strdup_printf (_ ("score %+.2f"), reading);
  if (score->test_score > SMALLEST_P_SHOWN)
    return g_strdup_printf ("p < %.*f", SMALLEST_P_SHOWN, pow (10, -SMALLEST_P_SHOWN));
  return g_strdup_printf ("p = %.2g", pow (10, -score->test_score));
}

void
tg_scored_group_narrow (const TgScoredGroup *self, TgSplit by, TgFilter *scope)
{
  tg_scope_keep_values (scope, tg_split_get_column (by), (const char *const *) self->members);
}

void
tg_score_describe (const TgScorecard *card, const TgScoredGroup *group, TgIndicatorId id,
                   GString *out)
{
  const TgScore *score = &group->scores[id];
  g_autofree char *value = tg_indicator_format (id, score->value);
  g_autofree char *parts = tg_indicator_format_ratio (id, score->sum.ratio);

  g_string_append_printf (out, "%s\n%s: %s\n%s", group->label, _ (tg_indicator_get (id)->title),
                          value, parts);
  for (TgGauge gauge = 0; gauge < TG_N_GAUGES; gauge++)
    {
      g_autofree char *reading = tg_score_format_reading (score, &card->norms[id], id, gauge);

      g_string_append_printf (out, "\n%s: %s", tg_gauge_get_label (gauge),
                              tg_flag_get_label (score->flags[gauge]));
      if (gauge != TG_GAUGE_ABSOLUTE && score->flags[gauge] >= TG_FLAG_GREEN)
        g_string_append_printf (out, " (%s)", reading);
    }
}
