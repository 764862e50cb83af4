/* Scorecards on paper. Every flag is a word as well as a colour. */
#include "report/charts/tg-score-words.h"
#include "report/kinds/tg-report-episodes.h"
#include "report/tables/tg-ranking-table.h"

#include <math.h>

TgSelection *
tg_report_select (const TgSnapshot *snapshot, const TgFilter *filter)
{
  return tg_selection_new (tg_snapshot_get_measures (snapshot), filter, NULL);
}

const char *
tg_report_say_reasons (TgReport *self, const TgRanking *ranking, const TgRankedGroup *group)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < MIN (group->reasons->len, TG_MOST_REASONS); i++)
    {
      g_autofree char *why =
          tg_reason_explain (&g_array_index (group->reasons, TgReason, i), group, ranking);

      tg_text_add_sentence (text, "%s", why);
    }
  return tg_report_say (self, "%s", text->str);
}

char *
tg_scored_group_list_flags (const TgScoredGroup *group, TgFlag flag)
{
  GString *text = g_string_new (NULL);

  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    if (group->scores[id].verdict.flag == flag)
      {
        g_autofree char *value = tg_indicator_format (id, group->scores[id].value);

        tg_text_separate (text, "\n");
        g_string_append_printf (text, "%s: %s", _ (tg_indicator_get (id)->title), value);
      }
  return g_string_free (text, FALSE);
}

char *
tg_scored_group_format_risk (const TgScoredGroup *group)
{
  return isnan (group->risk) ? NULL : g_strdup_printf ("%.0f", group->risk);
}

void
tg_table_add_study_value (TgTable *table, const TgScorecard *card, TgIndicatorId id)
{
  const TgRatio total = card->norms[id].total;

  if (card->lacks[id] != NULL)
    tg_table_add_toned (table, _ ("Not assessable"), TG_TONE_CAUTION);
  else if (total.n > 0)
    tg_table_take (table, tg_indicator_format (id, total.y / total.n));
  else
    tg_table_add_toned (table, _ ("No data"), TG_TONE_DIM);
}

static void
add_indicators (TgReport *self, const TgScorecard *card)
{
  const TgTableColumn columns[] = { { .title = N_ ("Indicator"), .flags = TG_TABLE_STRONG },
                                    { .title = card->has_hidden_peers ? N_ ("Your sites")
                                                                      : N_ ("All sites") },
                                    { .title = N_ ("What it is, or what it lacks") },
                                    { 0 } };
  TgTable *table = tg_table_new (columns);

  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    {
      tg_table_add (table, _ (tg_indicator_get (id)->title));
      tg_table_add_study_value (table, card, id);
      tg_table_add (table, card->lacks[id] != NULL ? card->lacks[id]
                                                   : _ (tg_indicator_get (id)->description));
    }
  tg_document_add_table (self->document, table, NULL);
}

static char *
explain_flags (const TgScorecard *card, const TgScoredGroup *group, TgFlag flag)
{
  GString *text = g_string_new (NULL);

  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    if (group->scores[id].verdict.flag == flag)
      {
        g_autofree char *why = tg_score_explain (&group->scores[id], &card->norms[id], id);

        tg_text_add_once (text, "\n", why);
      }
  return g_string_free (text, FALSE);
}

void
tg_report_add_scorecard (TgReport *self, TgScorecard *card)
{
  static const TgTableColumn columns[] = { { .title = N_ ("Site"), .flags = TG_TABLE_STRONG },
                                           { .title = N_ ("Risk"), .flags = TG_TABLE_NUMBER },
                                           { .title = N_ ("Red flags") },
                                           { .title = N_ ("Amber flags") },
                                           { .title = N_ ("Too few data"),
                                             .flags = TG_TABLE_NUMBER },
                                           { 0 } };
  TgTable *table = tg_table_new (columns);

  TG_FOR_EACH (const TgScoredGroup, group, card->groups)
    {
      g_autofree char *red = explain_flags (card, group, TG_FLAG_RED);
      g_autofree char *amber = explain_flags (card, group, TG_FLAG_AMBER);
      guint n_insufficient = 0;

      for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
        n_insufficient += group->scores[id].verdict.flag == TG_FLAG_INSUFFICIENT;
      tg_table_add (table, group->label);
      tg_table_take (table, tg_scored_group_format_risk (group));
      tg_table_add_toned (table, *red != '\0' ? red : _ ("None"),
                          *red != '\0' ? TG_TONE_ALARM : TG_TONE_DIM);
      tg_table_add_toned (table, *amber != '\0' ? amber : _ ("None"),
                          *amber != '\0' ? TG_TONE_PLAIN : TG_TONE_DIM);
      tg_table_add_count (table, n_insufficient);
    }
  tg_document_add (
      self->document, TG_BLOCK_NOTE,
      _ ("Risk runs from 0 to 100, and weighs the indicators’ verdicts; a blank means "
         "that fewer than three have one. The last column counts the indicators with too "
         "few data for a verdict. A flag is a reason to look, and no proof of a fault."));
  tg_document_add_table (self->document, table, card->why_empty);
  add_indicators (self, card);
}

static void
add_flag (TgTable *table, const TgScore *score, const TgNorm *norm, TgIndicatorId id)
{
  const TgFlag flag = score->verdict.flag;
  g_autofree char *why = tg_score_explain (score, norm, id);
  g_autofree char *text = g_strdup_printf ("%s. %s", tg_flag_get_label (flag), why);

  tg_table_add_toned (table, flag > TG_FLAG_GREEN ? text : tg_flag_get_label (flag),
                      tg_flag_get_tone (flag));
}

void
tg_report_add_scores (TgReport *self, const TgScorecard *card, const TgScoredGroup *group)
{
  static const TgTableColumn columns[] = { { .title = N_ ("Indicator"), .flags = TG_TABLE_STRONG },
                                           { .title = N_ ("This site") },
                                           { .title = N_ ("Elsewhere") },
                                           { .title = N_ ("Basis") },
                                           { .title = N_ ("Verdict") },
                                           { 0 } };
  TgTable *table = tg_table_new (columns);
  g_autoptr (GString) lacking = g_string_new (NULL);

  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    {
      const TgScore *score = &group->scores[id];

      if (card->lacks[id] != NULL || isnan (score->value))
        {
          tg_text_add_once (lacking, ", ", _ (tg_indicator_get (id)->title));
          continue;
        }
      tg_table_add (table, _ (tg_indicator_get (id)->title));
      tg_table_take (table, tg_indicator_format (id, score->value));
      tg_table_take (table, tg_indicator_format (id, score->verdict.peers));
      tg_table_take (table, tg_indicator_format_ratio (id, score->sum.ratio));
      add_flag (table, score, &card->norms[id], id);
    }
  tg_document_add_table (self->document, table, NULL);
  if (lacking->len > 0)
    tg_document_addf (self->document, TG_BLOCK_NOTE, _ ("No data for: %s."), lacking->str);
}
