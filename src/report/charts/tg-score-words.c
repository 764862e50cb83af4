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

TgTone
tg_flag_get_tone (TgFlag flag)
{
  return flag == TG_FLAG_RED     ? TG_TONE_ALARM
         : flag == TG_FLAG_AMBER ? TG_TONE_CAUTION
                                 : TG_TONE_DIM;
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
  tg_filter_keep_values (scope, tg_split_get_column (by), (const char *const *) self->members);
}

/* The sentences carry the unit of a rate. */
static char *
format_figure (TgIndicatorId id, double value)
{
  const TgIndicator *indicator = tg_indicator_get (id);

  return indicator->kind == TG_KIND_RATE
             ? tg_number_format (value * indicator->scale, TG_NUMBER_DECIMAL)
             : tg_indicator_format (id, value);
}

static char *
state_value (TgIndicatorId id, double value)
{
  g_autofree char *figure = format_figure (id, value);
  const char *const statements[TG_N_INDICATORS] = {
    [TG_INDICATOR_ENTRY_LAG] = _ ("Takes %s to enter a visit"),
    [TG_INDICATOR_CHANGE_LAG] = _ ("Changes a value %s after its entry"),
    [TG_INDICATOR_QUERY_AGE] = _ ("Its queries stay open for %s"),
    [TG_INDICATOR_SIGNATURE_LAG] = _ ("Its forms wait %s for a signature"),
    [TG_INDICATOR_CHANGE_RATE] = _ ("Changes %s of its fields"),
    [TG_INDICATOR_CRITICAL_CHANGE_RATE] = _ ("Changes %s of its critical fields"),
    [TG_INDICATOR_DELETION_RATE] = _ ("Deletes %s of its fields"),
    [TG_INDICATOR_QUERY_RATE] = _ ("Has %s queries per 100 fields"),
    [TG_INDICATOR_SDV_RATE] = _ ("Has %s of its fields verified"),
    [TG_INDICATOR_SAE_LAG] = _ ("Takes %s to report a serious adverse event"),
    [TG_INDICATOR_AE_RATE] = _ ("Reports %s adverse events per 100 subject days"),
    [TG_INDICATOR_LOGIN_RATE] = _ ("Logs in %s times a week"),
    [TG_INDICATOR_ODD_HOURS_RATE] = _ ("Writes %s of its values at night"),
    [TG_INDICATOR_ASSESSMENT_DURATION] = _ ("Its assessments take %s"),
    [TG_INDICATOR_DIARY_COMPLIANCE] = _ ("Has a diary entry on %s of its subject days"),
    [TG_INDICATOR_DEVIATION_RATE] = _ ("Has %s protocol deviations per 100 subject days"),
    [TG_INDICATOR_MISSING_VISIT_RATE] = _ ("Misses %s of its visits"),
    [TG_INDICATOR_WINDOW_RATE] = _ ("Holds %s of its visits outside their window"),
  };
  GString *text = g_string_new (statements[id]);

  g_string_replace (text, "%s", figure, 1);
  return g_string_free (text, FALSE);
}

static char *
explain_limit (const char *statement, TgFlag flag, const TgCuts *cuts, TgIndicatorId id)
{
  const TgIndicator *indicator = tg_indicator_get (id);
  const double high = flag == TG_FLAG_RED ? cuts->high_red : cuts->high_amber;
  const double low = flag == TG_FLAG_RED ? cuts->low_red : cuts->low_amber;
  g_autofree char *limit =
      format_figure (id, (indicator->worry == TG_WORRY_HIGH ? high : low) / indicator->scale);

  return g_strdup_printf (flag == TG_FLAG_GREEN ? _ ("%s, within the limit of %s.")
                                                : _ ("%s, against a limit of %s."),
                          statement, limit);
}

char *
tg_score_explain (const TgScore *score, const TgNorm *norm, TgIndicatorId id)
{
  const TgCellVerdict *verdict = &score->verdict;
  g_autofree char *statement = state_value (id, score->value);
  g_autofree char *peers = format_figure (id, verdict->peers);

  if (isnan (score->value))
    return g_strdup (_ ("Has nothing that this indicator counts."));
  if (verdict->ground == TG_GROUND_LIMIT)
    return explain_limit (statement, verdict->flag, &norm->cuts[TG_GAUGE_ABSOLUTE], id);
  if (verdict->ground == TG_GROUND_TOO_LITTLE)
    return g_strdup_printf (_ ("%s, on too little data to judge."), statement);
  if (verdict->ground == TG_GROUND_NO_PEERS)
    return g_strdup_printf (_ ("%s, and has no peers with enough data to compare."), statement);
  if (isnan (verdict->peers))
    return g_strdup_printf (verdict->flag > TG_FLAG_GREEN ? _ ("%s, unlike its peers.")
                                                          : _ ("%s, which raises no concern."),
                            statement);
  if (verdict->flag == TG_FLAG_GREEN && verdict->matters)
    return g_strdup_printf (_ ("%s, against %s elsewhere, which may be ordinary variation."),
                            statement, peers);
  return g_strdup_printf (_ ("%s, against %s elsewhere."), statement, peers);
}

char *
tg_score_explain_ground (const TgScore *score)
{
  const TgCellVerdict *verdict = &score->verdict;
  GString *text = g_string_new (NULL);

  if (verdict->ground == TG_GROUND_PEERS)
    g_string_append (text,
                     _ ("The verdict compares it with its peers. It allows for their ordinary "
                        "differences, and for how many comparisons the scorecard makes."));
  else if (verdict->ground == TG_GROUND_EXACT)
    g_string_append (text,
                     _ ("There are too few subjects, peers or events to tell what is "
                        "ordinary, so a simpler comparison is made, which gives amber at most."));
  else if (verdict->ground == TG_GROUND_LIMIT)
    g_string_append (text,
                     _ ("A fixed limit holds whatever the peers do. The plan can change it."));
  if (verdict->ground != TG_GROUND_LIMIT && !isnan (verdict->q))
    g_string_append_printf (
        g_string_append_c (text, ' '),
        _ ("Of 100 differences this clear, at most about %.0f would be false alarms."),
        fmax (1, ceil (100 * verdict->q)));
  return g_string_free (text, FALSE);
}

void
tg_score_describe (const TgScorecard *card, const TgScoredGroup *group, TgIndicatorId id,
                   GString *out)
{
  const TgScore *score = &group->scores[id];
  g_autofree char *why = tg_score_explain (score, &card->norms[id], id);
  g_autofree char *parts = tg_indicator_format_ratio (id, score->sum.ratio);

  g_string_append_printf (out, "%s\n%s: %s\n%s\n%s", group->label, _ (tg_indicator_get (id)->title),
                          tg_flag_get_label (score->verdict.flag), why, parts);
}
