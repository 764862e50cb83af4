/* Puts a timeline together, and turns a part of it back into a scope. */
#include "analysis/timeline/tg-timeline-path.h"
#include "analysis/timeline/tg-timeline-private.h"
#include "core/tg-i18n.h"
#include "store/tg-filter-text.h"

static const TgTimeRange always = { -TG_TIME_EVER, TG_TIME_EVER };

int
tg_rows_compare (gconstpointer a, gconstpointer b)
{
  return (*(const TgRow *) a > *(const TgRow *) b) - (*(const TgRow *) a < *(const TgRow *) b);
}

gboolean
tg_rows_contain (TgRows rows, TgRow row)
{
  return rows.begin < rows.end
         && bsearch (&row, rows.begin, tg_rows_count (rows), sizeof row, tg_rows_compare) != NULL;
}

TgTime
tg_timeline_place_row (const TgTimeline *self, TgRow row)
{
  return self->site_time ? tg_trail_get_local_time (self->study->trail, row)
                         : self->study->events->times[row];
}

TgTimeRange
tg_timeline_place_days (const TgTimeline *self, TgCode site, TgPeriod days)
{
  const TgZone *zone = self->site_time || site == TG_CODE_ABSENT
                           ? NULL
                           : tg_trail_get_site_zone (self->study->trail, site);
  TgTimeRange range = always;

  if (days.first != G_MININT32)
    range.from = tg_zone_to_utc (zone, days.first * G_TIME_SPAN_DAY, NULL);
  if (days.last != G_MAXINT32)
    range.to = tg_zone_to_utc (zone, (days.last + 1) * G_TIME_SPAN_DAY, NULL);
  return range;
}

static TgRows
get_dated_rows (const TgEvents *events, const GArray *rows)
{
  const TgRow *begin = (const TgRow *) (gconstpointer) rows->data;
  guint length = rows->len;

  while (length > 0 && events->times[begin[length - 1]] == TG_TIME_NONE)
    length--;
  return (TgRows){ begin, length > 0 ? begin + length : begin };
}

static int
compare_findings (gconstpointer a, gconstpointer b)
{
  return tg_rows_compare (&(*(const TgFinding *const *) a)->key_row,
                          &(*(const TgFinding *const *) b)->key_row);
}

static guint
weigh (const TgLane *lane, TgLaneOrder order)
{
  if (order == TG_LANES_MOST_CHANGES)
    return lane->counts[TG_KIND_CHANGE] + lane->counts[TG_KIND_DELETION];
  return order == TG_LANES_MOST_EVENTS ? lane->n_events : 0;
}

typedef struct
{
  const TgTimeline *timeline;
  TgLaneOrder order;
} Sorting;

static int
compare_lanes (gconstpointer a, gconstpointer b, gpointer data)
{
  const Sorting *sorting = data;
  const TgStudy *study = sorting->timeline->study;
  const TgLane *first = *(const TgLane *const *) a;
  const TgLane *second = *(const TgLane *const *) b;
  const TgColumn column = sorting->timeline->column;

  if (weigh (first, sorting->order) != weigh (second, sorting->order))
    return weigh (first, sorting->order) > weigh (second, sorting->order) ? -1 : 1;
  if (*first->key == '\0' || *second->key == '\0')
    return (*first->key == '\0') - (*second->key == '\0');
  if (column == TG_COLUMN_VISIT || column == TG_COLUMN_FORM || column == TG_COLUMN_ITEM)
    return tg_rows_compare (&first->first_row, &second->first_row);

  /* Patients who keep diaries far outnumber the staff. */
  if (column == TG_COLUMN_USER
      && tg_study_is_staff (study, first->first_row)
             != tg_study_is_staff (study, second->first_row))
    return tg_study_is_staff (study, first->first_row) ? -1 : 1;
  return tg_text_compare_natural (first->title, second->title);
}

static void
add_user (TgTimeline *self, const char *name, TgRows rows)
{
  const TgStudy *study = self->study;
  const TgCode code = tg_study_find_key (study, TG_COLUMN_USER, name);
  TgLane *lane;

  if (code == TG_CODE_ABSENT || tg_code_is_blank (code))
    return;
  lane = tg_lane_new (
      tg_trail_get_label (study->trail, TG_COLUMN_USER, code),
      tg_dictionary_get (tg_trail_get_dictionary (study->trail, TG_COLUMN_USER), code));
  g_ptr_array_add (self->lanes, lane);
  tg_timeline_fill_lane (self, lane, rows);
  tg_timeline_add_access (self, self->lanes);
  lane->key = NULL;
}

static void
add_profile (TgTimeline *self, TgRows rows, GStrv measurements)
{
  const char *user = tg_path_get (self->filter, TG_COLUMN_USER);
  const char *name = tg_path_get (self->filter, TG_COLUMN_SUBJECT);
  const TgSubject *subject =
      name != NULL ? tg_study_get_subject (self->study, tg_study_find_subject (self->study, name))
                   : NULL;

  if (user != NULL && self->column != TG_COLUMN_USER)
    add_user (self, user, rows);
  if (subject != NULL && tg_path_get (self->filter, TG_COLUMN_VISIT) == NULL
      && tg_path_get (self->filter, TG_COLUMN_FORM) == NULL
      && tg_path_get (self->filter, TG_COLUMN_ITEM) == NULL)
    tg_timeline_add_subject (self, subject, rows, measurements);
  self->n_profile_lanes = self->lanes->len;
}

static void
find_extent (TgTimeline *self)
{
  self->extent = tg_lane_get_extent (self->all, self->study->events, TG_KINDS_EVENTS, always);
  if (self->filter->from != TG_TIME_NONE && self->filter->to != TG_TIME_NONE)
    {
      self->extent.from =
          MIN (self->extent.from, tg_zone_to_local (self->zone, self->filter->from));
      self->extent.to = MAX (self->extent.to, tg_zone_to_local (self->zone, self->filter->to) + 1);
    }
  if (self->filter->from != TG_TIME_NONE || self->filter->to != TG_TIME_NONE)
    return;

  /* A medication begun years before the study must not squeeze the study into a corner. */
  for (guint i = 0; i < self->n_profile_lanes; i++)
    if (((const TgLane *) self->lanes->pdata[i])->facts != NULL)
      TG_FOR_EACH (const TgFact, fact, ((const TgLane *) self->lanes->pdata[i])->facts)
        if (fact->kind <= TG_FACT_SERIOUS_EVENT)
          {
            self->extent.from = MIN (self->extent.from, fact->range.from);
            self->extent.to = MAX (self->extent.to, fact->range.from + G_TIME_SPAN_DAY);
          }
}

TgTimeline *
tg_timeline_new (TgStudy *study, const TgFilter *filter, const GArray *rows,
                 const GPtrArray *findings, const TgTimelineOptions *options)
{
  const TgRows dated = get_dated_rows (study->events, rows);
  TgTimelineOptions chosen = *options;
  TgTimeline *self = g_new (TgTimeline, 1);
  GPtrArray *keyed;

  if (chosen.column == TG_LANES_AUTOMATIC)
    chosen.column = tg_path_find_next (filter, study->events, dated);
  *self =
      (TgTimeline){ tg_study_ref (study),
                    tg_filter_copy (filter),
                    chosen.column,
                    chosen.site_time,
                    .all = tg_lane_new (_ ("All events"), NULL),
                    .lanes = g_ptr_array_new_with_free_func ((GDestroyNotify) tg_lane_free),
                    .measurable = g_ptr_array_new (),
                    .measured = g_ptr_array_new (),
                    .n_undated = rows->len - tg_rows_count (dated),
                    .findings = g_ptr_array_new (),
                    .memory = g_ptr_array_new_with_free_func ((GDestroyNotify) tg_array_unref) };
  for (guint i = 0; findings != NULL && i < findings->len; i++)
    if (((const TgFinding *) findings->pdata[i])->key_row != TG_ROW_NONE)
      g_ptr_array_add (self->findings, findings->pdata[i]);
  g_ptr_array_sort (self->findings, compare_findings);

  keyed = tg_timeline_split (self, dated, self->all);
  g_ptr_array_sort_with_data (keyed, compare_lanes, &(Sorting){ self, chosen.order });
  if (self->column == TG_COLUMN_USER)
    tg_timeline_add_access (self, keyed);
  add_profile (self, dated, chosen.measurements);
  g_ptr_array_extend_and_steal (self->lanes, keyed);
  for (guint i = 0; i < self->lanes->len; i++)
    tg_lane_arrange_facts (self->lanes->pdata[i]);

  self->zone = self->mixes_clocks ? NULL : self->zone;
  tg_timeline_find_landmarks (self);
  find_extent (self);
  return self;
}

void
tg_timeline_free (TgTimeline *self)
{
  tg_lane_free (self->all);
  g_ptr_array_unref (self->lanes);
  g_ptr_array_unref (self->measurable);
  g_ptr_array_unref (self->measured);
  g_array_unref (self->landmarks);
  g_ptr_array_unref (self->findings);
  g_ptr_array_unref (self->memory);
  tg_filter_free (self->filter);
  tg_study_unref (self->study);
  g_free (self);
}

static TgFilter *
name_events (const TgTimeline *self, const GArray *list)
{
  g_autoptr (GArray) rows = g_array_new (FALSE, FALSE, sizeof (TgRow));

  TG_FOR_EACH (const TgLaneEvent, event, list)
    g_array_append_val (rows, event->row);
  return tg_filter_new_for_rows (self->study->trail, rows);
}

static void
name_types (const TgTimeline *self, TgFilter *filter, const GArray *list)
{
  gboolean is_named[TG_N_EVENT_TYPES] = { FALSE };
  gboolean is_first = TRUE;

  TG_FOR_EACH (const TgLaneEvent, event, list)
    is_named[tg_events_get_type (self->study->events, event->row)] = TRUE;
  for (TgEventType type = 0; type < TG_N_EVENT_TYPES; type++)
    if (is_named[type])
      {
        if (is_first)
          tg_path_set (filter, TG_COLUMN_TYPE, tg_event_type_get_name (type));
        tg_filter_add (filter, TG_COLUMN_TYPE, tg_event_type_get_name (type), FALSE);
        is_first = FALSE;
      }
}

/* How many of the lane's events lie between two instants, whatever their clocks. */
static guint
count_between (const TgTimeline *self, const TgLane *lane, TgKinds kinds, TgTime first, TgTime last)
{
  g_autoptr (GArray) one = g_array_new (FALSE, FALSE, sizeof (TgStrand));
  const TgLane part = { .strands = one };
  guint count = 0;

  TG_FOR_EACH (const TgStrand, strand, lane->strands)
    {
      g_array_append_vals (g_array_set_size (one, 0), strand, 1);
      count += tg_lane_count (&part, self->study->events, kinds,
                              (TgTimeRange){ first + strand->offset, last + strand->offset + 1 });
    }
  return count;
}

TgFilter *
tg_timeline_dup_scope (const TgTimeline *self, const TgLane *lane, TgKinds kinds, TgTimeRange range)
{
  g_autoptr (GArray) list = tg_lane_list (lane, self->study->events, kinds, range);
  TgFilter *filter;
  TgTime first = TG_TIME_EVER, last = -TG_TIME_EVER;

  TG_FOR_EACH (const TgLaneEvent, event, list)
    {
      first = MIN (first, self->study->events->times[event->row]);
      last = MAX (last, self->study->events->times[event->row]);
    }

  /* A lane, a period and types are easier to read and to widen, but cannot say everything. */
  if (list->len == 0 || (lane->key == NULL && lane != self->all) || (kinds & ~TG_KINDS_EVENTS) != 0
      || count_between (self, lane, kinds, first, last) != list->len)
    return name_events (self, list);
  filter = tg_filter_copy (self->filter);
  if (lane->key != NULL)
    tg_path_set (filter, self->column, lane->key);
  if (kinds != TG_KINDS_EVENTS)
    name_types (self, filter, list);
  filter->from = first;
  filter->to = last;
  return filter;
}

TgFilter *
tg_timeline_dup_period_scope (const TgTimeline *self, TgTimeRange range)
{
  TgFilter *filter = tg_filter_copy (self->filter);

  filter->from = tg_zone_to_utc (self->zone, range.from, NULL);
  filter->to = tg_zone_to_utc (self->zone, range.to, NULL) - 1;
  return filter;
}

guint
tg_timeline_find_findings (const TgTimeline *self, TgRow row, guint *count)
{
  const TgFinding *const *findings = (const TgFinding *const *) self->findings->pdata;
  guint first = 0;

  for (guint end = self->findings->len; first < end;)
    if (findings[first + (end - first) / 2]->key_row < row)
      first += (end - first) / 2 + 1;
    else
      end = first + (end - first) / 2;
  for (*count = 0;
       first + *count < self->findings->len && findings[first + *count]->key_row == row;)
    ++*count;
  return first;
}
