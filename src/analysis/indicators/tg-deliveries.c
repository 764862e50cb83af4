/* A delivery is an import that brought events or rows; imports in a row under one name are one. */
#include "analysis/indicators/tg-deliveries.h"

#include "core/tg-i18n.h"
#include "store/tg-earlier.h"

/* The index of each delivery's last source with data. */
static GArray *
find_ends (const TgTrail *trail)
{
  GArray *ends = g_array_new (FALSE, FALSE, sizeof (guint));
  const TgSource *previous = NULL;

  for (guint i = 0; i < tg_trail_get_n_sources (trail); i++)
    {
      const TgSource *source = tg_trail_get_source (trail, i);

      if (source->events + source->rows == 0)
        continue;
      if (previous != NULL && g_strcmp0 (previous->snapshot, source->snapshot) == 0)
        g_array_set_size (ends, ends->len - 1);
      g_array_append_val (ends, i);
      previous = source;
    }
  return ends;
}

static TgMeasures *
measure_earlier (const TgStudy *present, guint n_sources)
{
  g_autoptr (TgTrail) earlier = tg_trail_new_earlier (present->trail, n_sources);
  g_autoptr (TgTrail) zoned = tg_plan_apply_zones (present->plan, earlier);
  g_autoptr (TgStudy) study = tg_study_new (zoned, present->plan);

  return tg_measures_new (study);
}

static void
clear_delivery (gpointer data)
{
  TgScoredDelivery *delivery = data;

  g_free (delivery->name);
  for (TgSplit by = 0; by < TG_N_SCORED_SPLITS; by++)
    tg_scorecard_unref (delivery->scorecards[by]);
}

GArray *
tg_scored_deliveries_new (void)
{
  GArray *deliveries = g_array_new (FALSE, FALSE, sizeof (TgScoredDelivery));

  g_array_set_clear_func (deliveries, clear_delivery);
  return deliveries;
}

GArray *
tg_deliveries_score (TgMeasures *measures, guint most, const TgProgress *progress, GError **error)
{
  const TgTrail *trail = measures->study->trail;
  g_autoptr (GArray) ends = find_ends (trail);
  g_autoptr (GArray) deliveries = tg_scored_deliveries_new ();
  g_autoptr (TgFilter) everything = tg_filter_new ();

  for (guint i = ends->len - MIN (most, ends->len); ends->len > 1 && i < ends->len; i++)
    {
      const guint end = g_array_index (ends, guint, i);
      const char *name = tg_trail_get_source (trail, end)->snapshot;

      if (g_cancellable_set_error_if_cancelled (progress->cancellable, error))
        return NULL;

      g_autoptr (TgMeasures) then = i + 1 < ends->len ? measure_earlier (measures->study, end + 1)
                                                      : tg_measures_ref (measures);
      g_autoptr (TgSelection) selection = tg_selection_new_to_score (then, everything);
      TgScoredDelivery delivery = { .name = g_strdup (name) };

      for (TgSplit by = 0; by < TG_N_SCORED_SPLITS; by++)
        delivery.scorecards[by] = tg_scorecard_new (selection, by);
      g_array_append_val (deliveries, delivery);
    }
  return g_steal_pointer (&deliveries);
}

static int
compare_crossings (gconstpointer a, gconstpointer b)
{
  return (int) ((const TgCrossing *) b)->after - (int) ((const TgCrossing *) a)->after;
}

static TgFlag
get_flag (const TgScoredGroup *group, TgIndicatorId id, TgGauge gauge)
{
  if (group == NULL)
    return TG_FLAG_UNSET;
  return gauge < TG_N_GAUGES ? group->scores[id].flags[gauge] : group->scores[id].verdict.flag;
}

GArray *
tg_deliveries_dup_crossings (const GArray *deliveries, TgSplit by, gboolean wants_published)
{
  GArray *crossings = g_array_new (FALSE, FALSE, sizeof (TgCrossing));

  if (deliveries->len < 2)
    return crossings;

  const TgScoredDelivery *latest =
      &g_array_index (deliveries, TgScoredDelivery, deliveries->len - 1);
  TG_FOR_EACH (const TgScoredGroup, group, latest->scorecards[by]->groups)
    {
      const TgScoredGroup *earlier =
          tg_scorecard_find_group (latest[-1].scorecards[by], group->key);

      for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
        for (TgGauge gauge = wants_published ? 0 : TG_N_GAUGES; gauge <= TG_N_GAUGES; gauge++)
          {
            const TgCrossing crossing = { group, id, gauge, get_flag (earlier, id, gauge),
                                          get_flag (group, id, gauge) };

            if (crossing.after > MAX (crossing.before, TG_FLAG_GREEN))
              g_array_append_val (crossings, crossing);
          }
    }
  g_array_sort (crossings, compare_crossings);
  return crossings;
}

char *
tg_crossing_describe (const TgCrossing *self)
{
  return g_strdup_printf (_ ("%s, %s: %s (was: %s)"), self->group->label,
                          _ (tg_indicator_get (self->id)->title), tg_flag_get_label (self->after),
                          self->before >= TG_FLAG_GREEN ? tg_flag_get_label (self->before)
                                                        : _ ("not flagged"));
}
