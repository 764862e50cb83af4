/* One thread counts events and statuses while the caller's counts fields. They fill different
 * members. Statuses are counted once by course; every day then follows from the courses' steps. */
#include "analysis/indicators/tg-totals.h"

#include "core/tg-language.h"
#include "core/tg-parallel.h"
#include "study/tg-census.h"

#define BLOCK 1024

typedef struct
{
  const TgSelection *selection;
  TgTotals *totals;
  guint32 *by_course;
  TgRow rows[BLOCK];
  guint n_rows;
} Census;

static void
count_codes (const TgVector *codes, const GArray *rows, guint32 *counts)
{
  guint32 block[BLOCK];

  for (guint begin = 0; begin < rows->len; begin += BLOCK)
    {
      const guint length = MIN (BLOCK, rows->len - begin);

      tg_vector_read (codes, &g_array_index (rows, TgRow, begin), length, block);
      for (guint i = 0; i < length; i++)
        counts[block[i]]++;
    }
}

static void
count_keys (TgKeyTotals *self, const TgSelection *selection, TgColumn column)
{
  const TgTrail *trail = selection->measures->study->trail;

  g_array_set_size (self->events, tg_dictionary_get_size (tg_trail_get_dictionary (trail, column)));
  count_codes (&tg_trail_get_events (trail)->codes[column], selection->rows,
               (gpointer) self->events->data);
  for (TgCode code = TG_CODE_NULL + 1; code < self->events->len; code++)
    self->count += g_array_index (self->events, guint32, code) > 0;
}

static void
add_unlogged (TgKeyTotals *self, const GPtrArray *keys)
{
  self->unlogged = g_new0 (char *, keys->len + 1);
  for (guint i = 0; i < keys->len; i++)
    self->unlogged[i] = g_strdup (keys->pdata[i]);
  self->count += keys->len;
}

static void
count_events (TgTotals *self, const TgSelection *selection)
{
  const TgStudy *study = selection->measures->study;
  g_auto (TgUnlogged) unlogged = tg_study_find_unlogged (study, selection->filter, selection->rows);

  count_codes (tg_trail_get_week_hours (study->trail), selection->rows, self->hours);
  count_keys (&self->users, selection, TG_COLUMN_USER);
  count_keys (&self->sites, selection, TG_COLUMN_SITE);
  count_keys (&self->subjects, selection, TG_COLUMN_SUBJECT);

  /* Studies may share a subject's key, which only the slower count tells apart. */
  if (tg_dictionary_get_size (tg_trail_get_dictionary (study->trail, TG_COLUMN_STUDY))
      > TG_CODE_EMPTY + 2)
    {
      TgSummary summary;

      tg_trail_summarize (study->trail, selection->rows, &summary);
      self->users.count = summary.users;
      self->sites.count = summary.sites;
      self->subjects.count = summary.subjects;
    }
  add_unlogged (&self->subjects, unlogged.subjects);
  add_unlogged (&self->sites, unlogged.sites);
}

static void
flush (Census *self)
{
  const TgSelection *selection = self->selection;
  TgGroupTotals *by_site = (gpointer) self->totals->by_site->data;
  guint32 courses[BLOCK], sites[BLOCK];

  tg_vector_read (&selection->statuses->courses, self->rows, self->n_rows, courses);
  tg_split_read_rows (TG_SPLIT_SITE, selection->measures, self->rows, self->n_rows, sites);
  for (guint i = 0; i < self->n_rows; i++)
    {
      self->by_course[courses[i]]++;
      by_site[sites[i]].statuses.of[tg_status_set_get_last (selection->status_sets[courses[i]])]++;
    }
  self->n_rows = 0;
}

static inline void
add_row (Census *self, TgRow row, gboolean is_wanted)
{
  self->rows[self->n_rows] = row;
  self->n_rows += is_wanted;
  if (self->n_rows == BLOCK)
    flush (self);
}

static void
count_statuses (Census *self)
{
  const TgSelection *selection = self->selection;
  gboolean is_counted = FALSE;

  for (guint i = 0; i < selection->n_counted; i++)
    add_row (self, selection->counted[i], (selection->counted_bits[i] & TG_ROW_SOLE) != 0);
  TG_FOR_EACH (const TgRow, row, selection->measures->rewritten)
    if (*row == TG_ROW_NONE)
      is_counted = FALSE;
    else if (!is_counted && tg_selection_has_row (selection, *row))
      {
        add_row (self, *row, TRUE);
        is_counted = TRUE;
      }
  flush (self);
}

static void
count_moves (const Census *census, TgDay first, TgDay last)
{
  static const TgStatusCounts none;
  const TgStatuses *statuses = census->selection->statuses;
  g_autofree TgStatusCounts *days = g_new0 (TgStatusCounts, MAX (last - first, 0) + 1);

  for (guint course = 0; course < statuses->n_courses; course++)
    {
      const guint32 count = census->by_course[course];
      TgStatus status = TG_STATUS_NONE;

      for (guint i = statuses->starts[course];
           count > 0 && i < statuses->starts[course + 1] && statuses->steps[i].day <= last; i++)
        {
          TgStatusCounts *day = &days[MAX (statuses->steps[i].day, first) - first];

          day->of[status] -= count;
          status = tg_status_set_get_last (statuses->steps[i].set);
          day->of[status] += count;
        }
    }
  for (TgDay day = first; day <= last; day++)
    if (memcmp (&days[day - first], &none, sizeof none) != 0)
      g_array_append_vals (census->totals->moves, &(TgStatusMoves){ day, days[day - first] }, 1);
}

static gpointer
take_census (gpointer data)
{
  Census *census = data;
  const TgSelection *selection = census->selection;
  TgTotals *self = census->totals;

  count_events (self, selection);
  count_statuses (census);
  TG_FOR_EACH (const TgGroupTotals, site, self->by_site)
    if (tg_status_counts_sum (&site->statuses) > 0)
      self->first_value = selection->measures->study->events->times[selection->counted[0]];
  if (self->first_value != TG_TIME_NONE)
    count_moves (census, tg_time_get_day (self->first_value), tg_time_get_day (self->end));
  return NULL;
}

static void
count_groups (GArray *groups, const TgSelection *selection, TgSplit split)
{
  g_autofree TgFieldCounts *counts = tg_selection_count_fields (selection, split, TG_ALL_TIME);

  for (guint i = 0; i < groups->len; i++)
    {
      TgGroupTotals *group = &g_array_index (groups, TgGroupTotals, i);

      group->key = g_strdup (tg_split_get_key (split, selection->measures, i));
      group->label = g_strdup (tg_split_get_label (split, selection->measures, i));
      group->fields = counts[i];
    }
}

static const char *
get_lack (const TgSelection *selection, TgIndicatorId id)
{
  TG_IN_ENGLISH (NULL);

  return tg_selection_get_lack (selection, id, TG_SPLIT_NONE);
}

static TgHeadline
make_share (const TgSelection *selection, TgIndicatorId id, const TgFieldCounts *counts)
{
  return (TgHeadline){ tg_field_counts_get_ratio (counts, id), get_lack (selection, id) };
}

static void
count_fields (TgTotals *self, const TgSelection *selection)
{
  const TgStudy *study = selection->measures->study;
  g_autofree TgSum *lag =
      tg_selection_sum (selection, TG_INDICATOR_ENTRY_LAG, TG_SPLIT_NONE, TG_ALL_TIME, NULL);
  TgFieldCounts total = { 0 };

  count_groups (self->by_site, selection, TG_SPLIT_SITE);
  count_groups (self->by_visit, selection, TG_SPLIT_VISIT);
  count_groups (self->by_form, selection, TG_SPLIT_FORM);

  /* No field is on two forms. */
  TG_FOR_EACH (const TgGroupTotals, form, self->by_form)
    for (TgFieldCount count = 0; count < TG_N_COUNTS; count++)
      total.of[count] += form->fields.of[count];
  self->change_rate = make_share (selection, TG_INDICATOR_CHANGE_RATE, &total);
  self->share_verified = make_share (selection, TG_INDICATOR_SDV_RATE, &total);
  self->entry_lag = (TgHeadline){ lag->ratio, get_lack (selection, TG_INDICATOR_ENTRY_LAG) };
  TG_FOR_EACH (const TgQuerySpan, query, study->queries)
    self->n_open_queries += tg_selection_has_row (selection, query->opened)
                            && (query->closed == TG_ROW_NONE
                                || study->events->times[query->closed] > selection->filter->to);
}

TgTotals *
tg_totals_new (const TgSelection *selection)
{
  const TgMeasures *measures = selection->measures;
  TgTotals *self = tg_totals_new_empty ();
  g_autofree guint32 *by_course = g_new0 (guint32, selection->statuses->n_courses);
  Census census = { .selection = selection, .totals = self, .by_course = by_course };
  TgJob *other;

  self->end = MIN (selection->filter->to, measures->study->now);
  g_array_set_size (self->by_site, tg_split_count_groups (TG_SPLIT_SITE, measures));
  g_array_set_size (self->by_visit, tg_split_count_groups (TG_SPLIT_VISIT, measures));
  g_array_set_size (self->by_form, tg_split_count_groups (TG_SPLIT_FORM, measures));
  other = tg_job_start (take_census, &census);
  count_fields (self, selection);
  tg_job_finish (other);
  return self;
}

static void
clear_group (gpointer group)
{
  g_free (((TgGroupTotals *) group)->key);
  g_free (((TgGroupTotals *) group)->label);
}

static GArray *
new_groups (void)
{
  GArray *groups = g_array_new (FALSE, TRUE, sizeof (TgGroupTotals));

  g_array_set_clear_func (groups, clear_group);
  return groups;
}

TgTotals *
tg_totals_new_empty (void)
{
  TgTotals *self = g_new (TgTotals, 1);

  *self = (TgTotals){ .users.events = g_array_new (FALSE, TRUE, sizeof (guint32)),
                      .sites.events = g_array_new (FALSE, TRUE, sizeof (guint32)),
                      .subjects.events = g_array_new (FALSE, TRUE, sizeof (guint32)),
                      .by_site = new_groups (),
                      .by_visit = new_groups (),
                      .by_form = new_groups (),
                      .first_value = TG_TIME_NONE,
                      .moves = g_array_new (FALSE, FALSE, sizeof (TgStatusMoves)) };
  return self;
}

static void
clear_keys (TgKeyTotals *self)
{
  g_array_unref (self->events);
  g_strfreev (self->unlogged);
}

void
tg_totals_free (TgTotals *self)
{
  clear_keys (&self->users);
  clear_keys (&self->sites);
  clear_keys (&self->subjects);
  g_array_unref (self->by_site);
  g_array_unref (self->by_visit);
  g_array_unref (self->by_form);
  g_array_unref (self->moves);
  g_free (self);
}

guint
tg_status_counts_sum (const TgStatusCounts *self)
{
  guint sum = 0;

  for (TgStatus status = TG_STATUS_ENTERED; status < TG_N_STATUSES; status++)
    sum += self->of[status];
  return sum;
}
