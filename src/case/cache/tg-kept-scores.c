#include "case/cache/tg-kept-scores.h"

#include "analysis/checks/tg-pattern-summary.h"
#include "analysis/indicators/tg-deliveries.h"
#include "analysis/indicators/tg-totals.h"

#define N_FLAGS (TG_FLAG_RED + 1)

/* From 1970, either way: beyond any year of four digits. */
#define FURTHEST_TIME (3000000 * G_TIME_SPAN_DAY)

static void
pack_score (TgPacker *packer, TgScore *self)
{
  TG_PACK_DOUBLES (packer, self->sum);
  TG_PACK_DOUBLES (packer, self->value);
  TG_PACK_DOUBLES (packer, self->funnel_score);
  TG_PACK_DOUBLES (packer, self->test_score);
  TG_PACK_DOUBLES (packer, self->readings);
  for (TgGauge gauge = 0; gauge < TG_N_GAUGES; gauge++)
    TG_PACK_BELOW (packer, self->flags[gauge], N_FLAGS);
  TG_PACK_BELOW (packer, self->verdict.flag, N_FLAGS);
  TG_PACK_BELOW (packer, self->verdict.ground, TG_GROUND_LIMIT + 1);
  TG_PACK_BOOLEAN (packer, self->verdict.matters);
  TG_PACK_DOUBLES (packer, self->verdict.peers);
  TG_PACK_DOUBLES (packer, self->verdict.log_p);
  TG_PACK_DOUBLES (packer, self->verdict.q);
}

static void
pack_norm (TgPacker *packer, TgNorm *self)
{
  TG_PACK_DOUBLES (packer, self->total);
  TG_PACK_INTEGERS (packer, self->n_groups);
  TG_PACK_DOUBLES (packer, self->values);
  TG_PACK_DOUBLES (packer, self->funnel);
  TG_PACK_BELOW (packer, self->method, TG_METHOD_POISSON + 1);
  TG_PACK_DOUBLES (packer, self->least);
  TG_PACK_DOUBLES (packer, self->cuts);
  TG_PACK_DOUBLES (packer, self->funnel_cuts);
}

static void
pack_group (TgPacker *packer, TgScoredGroup *self)
{
  tg_pack_string (packer, &self->key);
  tg_pack_string (packer, &self->label);
  tg_pack_strings (packer, &self->members);
  TG_PACK_BELOW (packer, self->class, TG_N_ROLE_CLASSES);
  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    pack_score (packer, &self->scores[id]);
  TG_PACK_DOUBLES (packer, self->risk);
  TG_PACK_INTEGERS (packer, self->n_red);
  TG_PACK_INTEGERS (packer, self->n_amber);
  tg_packer_require (packer, self->key != NULL && self->label != NULL);
}

static gpointer
pack_scorecard (TgPacker *packer, gpointer value, gconstpointer unused)
{
  TgScorecard *self = value != NULL ? value : tg_scorecard_new_empty ();
  const guint count = tg_pack_count (packer, self->groups->len);
  TgScoredGroup *group;

  for (guint i = 0; (group = tg_pack_element (packer, self->groups, i, count)) != NULL; i++)
    pack_group (packer, group);
  TG_PACK_BELOW (packer, self->by, TG_N_SCORED_SPLITS);
  TG_PACK_BOOLEAN (packer, self->has_hidden_peers);
  tg_pack_static_string (packer, &self->why_empty);
  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    {
      pack_norm (packer, &self->norms[id]);
      tg_pack_static_string (packer, &self->lacks[id]);
    }
  TG_PACK_INTEGERS (packer, self->n_skipped);
  tg_packer_require (packer, self->why_empty != NULL);
  return self;
}

static gpointer
pack_deliveries (TgPacker *packer, gpointer value, gconstpointer unused)
{
  GArray *self = value != NULL ? value : tg_scored_deliveries_new ();
  const guint count = tg_pack_count (packer, self->len);
  TgScoredDelivery *delivery;

  for (guint i = 0; (delivery = tg_pack_element (packer, self, i, count)) != NULL; i++)
    {
      tg_pack_string (packer, &delivery->name);
      for (TgSplit by = 0; by < TG_N_SCORED_SPLITS; by++)
        delivery->scorecards[by] = pack_scorecard (packer, delivery->scorecards[by], NULL);
    }
  return self;
}

static void
pack_keys (TgPacker *packer, TgKeyTotals *self)
{
  TG_PACK_INTEGERS (packer, self->count);
  tg_pack_array (packer, self->events);
  tg_pack_strings (packer, &self->unlogged);
}

static void
pack_headline (TgPacker *packer, TgHeadline *self)
{
  TG_PACK_DOUBLES (packer, self->ratio);
  tg_pack_static_string (packer, &self->lack);
}

static void
pack_group_totals (TgPacker *packer, GArray *groups)
{
  const guint count = tg_pack_count (packer, groups->len);
  TgGroupTotals *group;

  for (guint i = 0; (group = tg_pack_element (packer, groups, i, count)) != NULL; i++)
    {
      tg_pack_string (packer, &group->key);
      tg_pack_string (packer, &group->label);
      TG_PACK_INTEGERS (packer, group->fields);
      TG_PACK_INTEGERS (packer, group->statuses);
      tg_packer_require (packer, group->key == NULL || group->label != NULL);
    }
}

static void
pack_time (TgPacker *packer, TgTime *time)
{
  TG_PACK_INTEGERS (packer, *time);
  tg_packer_require (packer,
                     *time == TG_TIME_NONE || (*time > -FURTHEST_TIME && *time < FURTHEST_TIME));
}

static gpointer
pack_totals (TgPacker *packer, gpointer value, gconstpointer unused)
{
  TgTotals *self = value != NULL ? value : tg_totals_new_empty ();

  pack_keys (packer, &self->users);
  pack_keys (packer, &self->sites);
  pack_keys (packer, &self->subjects);
  TG_PACK_INTEGERS (packer, self->hours);
  TG_PACK_INTEGERS (packer, self->n_open_queries);
  pack_headline (packer, &self->change_rate);
  pack_headline (packer, &self->share_verified);
  pack_headline (packer, &self->entry_lag);
  pack_group_totals (packer, self->by_site);
  pack_group_totals (packer, self->by_visit);
  pack_group_totals (packer, self->by_form);
  pack_time (packer, &self->first_value);
  pack_time (packer, &self->end);
  tg_pack_array (packer, self->moves);
  tg_packer_require (packer, self->first_value == TG_TIME_NONE || self->end != TG_TIME_NONE);
  return self;
}

static void
pack_signal (TgPacker *packer, TgFlaggedSignal *self)
{
  const guint test =
      tg_pack_number (packer, self->test != NULL ? tg_pattern_test_get_index (self->test) : 0,
                      tg_pattern_tests_get_count ());

  if (tg_packer_is_reading (packer))
    self->test = tg_pattern_tests_get (test);
  TG_PACK_BOOLEAN (packer, self->is_of_family);
  TG_PACK_BELOW (packer, self->flag, N_FLAGS);
  TG_PACK_DOUBLES (packer, self->score);
  tg_pack_message (packer, &self->sentence);
  tg_pack_string (packer, &self->finding_id);
}

static void
pack_summary (TgPacker *packer, TgPatternSummary *self)
{
  TgFlaggedSignal *signal;
  guint count;

  if (tg_packer_is_reading (packer))
    self->signals = tg_flagged_signals_new ();
  count = tg_pack_count (packer, self->signals->len);
  for (guint i = 0; (signal = tg_pack_element (packer, self->signals, i, count)) != NULL; i++)
    pack_signal (packer, signal);
  tg_pack_string (packer, &self->key);
  tg_pack_string (packer, &self->label);
  TG_PACK_INTEGERS (packer, self->n_units);
  TG_PACK_BOOLEAN (packer, self->is_judged);
  tg_packer_require (packer, self->key != NULL && self->label != NULL);
}

static gpointer
pack_summaries (TgPacker *packer, gpointer value, gconstpointer unused)
{
  GArray *self = value != NULL ? value : tg_pattern_summaries_new ();
  const guint count = tg_pack_count (packer, self->len);
  TgPatternSummary *summary;

  for (guint i = 0; (summary = tg_pack_element (packer, self, i, count)) != NULL; i++)
    pack_summary (packer, summary);
  return self;
}

static gpointer
pack_strings (TgPacker *packer, gpointer value, gconstpointer unused)
{
  GStrv self = value;

  tg_pack_strings (packer, &self);
  return self;
}

static gpointer
pack_messages (TgPacker *packer, gpointer value, gconstpointer unused)
{
  TgMessages *self = value != NULL ? value : tg_messages_new ();

  tg_pack_messages (packer, self);
  return self;
}

const TgCacheKind tg_scorecard_kind = { .pack = pack_scorecard,
                                        .free = (GDestroyNotify) tg_scorecard_unref };
const TgCacheKind tg_scored_deliveries_kind = { .pack = pack_deliveries,
                                                .free = (GDestroyNotify) g_array_unref };
const TgCacheKind tg_totals_kind = { .pack = pack_totals, .free = (GDestroyNotify) tg_totals_free };
const TgCacheKind tg_pattern_summaries_kind = { .pack = pack_summaries,
                                                .free = (GDestroyNotify) g_array_unref };
const TgCacheKind tg_strings_kind = { .pack = pack_strings, .free = (GDestroyNotify) g_strfreev };
const TgCacheKind tg_messages_kind = { .pack = pack_messages,
                                       .free = (GDestroyNotify) tg_messages_free };
