/* Sums observations, and lists the events behind any indicator. */
#include "analysis/indicators/tg-parts.h"
#include "core/tg-i18n.h"

#include <math.h>

#define DAYS_PER_PART 28

/* A selection and a span, in the forms that observations are judged by. */
typedef struct
{
  const TgSelection *selection;
  TgBasis basis;
  TgRow first_row, end_row;
  TgDay first_day, last_day;
  gboolean is_bounded;
} Window;

static Window
open_window (const TgSelection *self, TgIndicatorId id, TgSpan span)
{
  const TgEvents *events = self->measures->study->events;
  const TgTime from =
      self->filter->from != TG_TIME_NONE ? MAX (span.from, self->filter->from) : span.from;
  const TgTime to = MIN (span.to, self->filter->to);

  return (Window){
    self,
    self->measures->measures[id].basis,
    from > G_MININT64 ? tg_rows_count_until (events, NULL, events->n_rows, from - 1) : 0,
    tg_rows_count_until (events, NULL, events->n_rows, to),
    from > G_MININT64 ? tg_time_get_day (from) : G_MININT32,
    to != TG_TIME_NONE ? tg_time_get_day (to) : TG_DAY_NONE - 1,
    from > G_MININT64 || to != TG_TIME_NONE,
  };
}

static inline gboolean
has_row (const Window *window, TgRow row)
{
  return row >= window->first_row && row < window->end_row
         && tg_selection_has_row (window->selection, row);
}

/* How many times the observation's denominator counts: once, or once a day. 0 if it is outside. */
static inline int
get_weight (const Window *window, const TgObservation *observation)
{
  const TgSelection *selection = window->selection;

  if (window->basis == TG_BASIS_EVENTS)
    return has_row (window, observation->row);
  if (!selection->has_sites[observation->site]
      || !(window->basis == TG_BASIS_SUBJECTS
               ? selection->has_subjects[observation->subject]
               : selection->has_users[tg_study_get_code (selection->measures->study,
                                                         observation->row, TG_COLUMN_USER)]))
    return 0;
  if (observation->first == TG_DAY_NONE)
    return !window->is_bounded;
  return MAX (0, MIN (observation->last, window->last_day)
                     - MAX (observation->first, window->first_day) + 1);
}

/* Closes one subject's part in each group that it has one in. */
static void
end_subject (TgSum *sums, TgRatio *parts, const guint32 *groups, guint n_groups)
{
  for (guint i = 0; i < n_groups; i++)
    {
      tg_moments_add (&sums[groups[i]].subjects, tg_ratio_get_value (parts[groups[i]]));
      parts[groups[i]] = (TgRatio){ 0, 0 };
    }
}

static void
sum_observations (const TgSelection *self, TgIndicatorId id, TgSplit split, TgSpan span,
                  TgSum *sums)
{
  const Window window = open_window (self, id, span);
  const gboolean is_mean = tg_indicator_get (id)->kind == TG_KIND_MEAN;
  const guint n_groups = tg_split_count_groups (split, self->measures);
  g_autofree TgRatio *parts = g_new0 (TgRatio, n_groups);
  g_autofree guint32 *touched = g_new0 (guint32, n_groups);
  guint32 subject = TG_INDEX_NONE;
  guint n_touched = 0;

  TG_FOR_EACH (const TgObservation, observation, self->measures->measures[id].observations)
    {
      const int weight = get_weight (&window, observation);
      guint group;

      if (weight == 0)
        continue;
      group = split == TG_SPLIT_SITE
                  ? observation->site
                  : tg_split_read_observation (split, self->measures, observation);
      sums[group].ratio.y += observation->y;
      sums[group].ratio.n += (double) observation->n * weight;
      if (!is_mean || observation->subject == TG_INDEX_NONE)
        continue;
      if (observation->subject != subject)
        {
          end_subject (sums, parts, touched, n_touched);
          subject = observation->subject;
          n_touched = 0;
        }
      if (parts[group].n++ == 0)
        touched[n_touched++] = group;
      parts[group].y += observation->y;
    }
  end_subject (sums, parts, touched, n_touched);
}

const char *
tg_selection_get_lack (const TgSelection *self, TgIndicatorId id, TgSplit split)
{
  const TgMeasure *measure = &self->measures->measures[id];
  const gboolean of_users = measure->basis == TG_BASIS_USERS;

  if (measure->lack != NULL)
    return _ (measure->lack);
  if (!tg_split_suits (split, measure->basis))
    return of_users ? _ ("It counts users' days, which belong to no subject, visit or form.")
                    : _ ("It counts subjects' days and planned visits, which belong to no user, "
                         "form or recorded visit.");
  if (!tg_selection_suits (self, measure->basis))
    return of_users ? _ ("It counts users' days, so it follows only a scope of sites, users and "
                         "a period. Switch the other filters off.")
                    : _ ("It counts subjects' days and planned visits, so it follows only a scope "
                         "of sites, subjects and a period. Switch the other filters off.");
  return NULL;
}

TgSum *
tg_selection_sum (const TgSelection *self, TgIndicatorId id, TgSplit split, TgSpan span,
                  const TgFieldCounts *counts)
{
  const guint n_groups = tg_split_count_groups (split, self->measures);
  TgSum *sums = g_new0 (TgSum, n_groups);
  g_autofree TgFieldCounts *own = NULL;

  if (tg_selection_get_lack (self, id, split) != NULL)
    return sums;
  if (self->measures->measures[id].basis != TG_BASIS_FIELDS)
    {
      sum_observations (self, id, split, span, sums);
      return sums;
    }
  if (counts == NULL)
    counts = own = tg_selection_count_fields (self, split, span);
  for (guint group = 0; group < n_groups; group++)
    sums[group].ratio = tg_field_counts_get_ratio (&counts[group], id);
  return sums;
}

/* Logins come in time order, so most belong to their group's last part. @n_until_last counts the
 * parts up to and including that. */
static void
part_by_weeks (const Window *window, const TgObservation *observation, guint group, GArray *parts,
               guint *n_until_last)
{
  const TgDay last = MIN (observation->last, window->last_day);

  for (TgDay day = MAX (observation->first, window->first_day), end; day <= last; day = end + 1)
    {
      const guint32 unit = (guint32) (((gint64) day - G_MININT32) / DAYS_PER_PART);
      TgPart *part = *n_until_last > 0 ? &g_array_index (parts, TgPart, *n_until_last - 1) : NULL;

      if (part == NULL || part->unit != unit)
        {
          g_array_append_val (parts, ((TgPart){ group, unit, { 0, 0 } }));
          *n_until_last = parts->len;
          part = &g_array_index (parts, TgPart, parts->len - 1);
        }
      end = (TgDay) MIN (last, ((gint64) unit + 1) * DAYS_PER_PART + G_MININT32 - 1);
      part->ratio.y += observation->y;
      part->ratio.n += (double) observation->n * (end - day + 1);
    }
}

void
tg_selection_part_observations (const TgSelection *self, TgIndicatorId id, TgSplit by,
                                GArray *parts)
{
  const Window window = open_window (self, id, TG_ALL_TIME);
  g_autofree guint *n_until_last = g_new0 (guint, tg_split_count_groups (by, self->measures));

  TG_FOR_EACH (const TgObservation, observation, self->measures->measures[id].observations)
    {
      const int weight = get_weight (&window, observation);
      const guint group =
          weight > 0 ? tg_split_read_observation (by, self->measures, observation) : 0;

      if (group != 0 && window.basis == TG_BASIS_USERS)
        part_by_weeks (&window, observation, group, parts, &n_until_last[group]);
      else if (group != 0 && observation->subject != TG_INDEX_NONE)
        tg_parts_add (parts, (TgPart){ group,
                                       observation->subject,
                                       { observation->y, (double) observation->n * weight } });
    }
}

double
tg_ratio_get_value (TgRatio self)
{
  return self.n > 0 ? self.y / self.n : NAN;
}

static gboolean
is_evidence (const TgSelection *self, TgIndicatorId id, TgRow row)
{
  static const guint wanted[TG_N_INDICATORS] = {
    [TG_INDICATOR_CHANGE_RATE] = TG_ROW_CHANGE,
    [TG_INDICATOR_CRITICAL_CHANGE_RATE] = TG_ROW_CHANGE | TG_ROW_CRITICAL,
    [TG_INDICATOR_DELETION_RATE] = TG_ROW_DELETION,
    [TG_INDICATOR_QUERY_RATE] = TG_ROW_QUERY,
    [TG_INDICATOR_ODD_HOURS_RATE] = TG_ROW_NIGHT,
  };

  if (id != TG_INDICATOR_SDV_RATE)
    return (self->measures->bits[row] & wanted[id]) == wanted[id];
  return tg_event_type_is_value (tg_events_get_type (self->measures->study->events, row))
         && (tg_selection_get_bits (self, row) & TG_ROW_VERIFIED) == 0;
}

static int
compare_evidence (gconstpointer a, gconstpointer b, gpointer indicator)
{
  const TgContribution *first = a;
  const TgContribution *second = b;
  const int larger_first = (first->amount < second->amount) - (first->amount > second->amount);

  if (larger_first != 0)
    return ((const TgIndicator *) indicator)->worry == TG_WORRY_HIGH ? larger_first : -larger_first;
  return (first->row > second->row) - (first->row < second->row);
}

GArray *
tg_selection_dup_evidence (const TgSelection *self, TgIndicatorId id, TgSpan span)
{
  const TgIndicator *indicator = tg_indicator_get (id);
  const Window window = open_window (self, id, span);
  GArray *evidence = g_array_new (FALSE, FALSE, sizeof (TgContribution));

  if (tg_selection_get_lack (self, id, TG_SPLIT_NONE) != NULL)
    return evidence;
  TG_FOR_EACH (const TgRow, row, self->rows)
    if (window.basis == TG_BASIS_FIELDS && has_row (&window, *row) && is_evidence (self, id, *row))
      g_array_append_val (evidence, ((TgContribution){ *row, 1 }));
  TG_FOR_EACH (const TgObservation, observation, self->measures->measures[id].observations)
    if (observation->row != TG_ROW_NONE && (observation->y != 0 || indicator->kind == TG_KIND_MEAN)
        && get_weight (&window, observation) > 0)
      g_array_append_val (evidence, ((TgContribution){ observation->row, observation->y }));
  if (window.basis != TG_BASIS_FIELDS)
    g_array_sort_with_data (evidence, compare_evidence, (gpointer) indicator);
  return evidence;
}
