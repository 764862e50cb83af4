/* Builds a study, and answers what needs only an event and its keys. */
#include "core/tg-array.h"
#include "core/tg-parallel.h"
#include "plan/tg-plan-reads.h"
#include "store/tg-labels.h"
#include "study/tg-study-milestones.h"
#include "study/tg-study-private.h"

static const struct
{
  TgColumn column;
  TgDesignKind kind;
} named_columns[] = {
  { TG_COLUMN_SITE, TG_DESIGN_SITE }, { TG_COLUMN_VISIT, TG_DESIGN_VISIT },
  { TG_COLUMN_FORM, TG_DESIGN_FORM }, { TG_COLUMN_ITEM, TG_DESIGN_ITEM },
  { TG_COLUMN_USER, TG_DESIGN_USER },
};

guint32 *
tg_study_new_code_table (const TgStudy *self, TgColumn column)
{
  const gsize size = tg_study_count_codes (self, column) * sizeof (guint32);

  return memset (g_malloc (size), 0xff, size);
}

static void
sort_by_type (TgStudy *self)
{
  guint *starts = self->index->type_starts;
  guint next[TG_N_EVENT_TYPES] = { 0 };
  TgRow *values, *changes;

  for (TgRow row = 0; row < self->events->n_rows; row++)
    next[tg_events_get_type (self->events, row)]++;
  values =
      tg_array_new (TgRow, next[TG_EVENT_ITEM_VALUE_ENTERED] + next[TG_EVENT_ITEM_VALUE_MODIFIED]
                               + next[TG_EVENT_ITEM_VALUE_DELETED] + 1);
  changes = tg_array_new (TgRow, next[TG_EVENT_ITEM_VALUE_MODIFIED]
                                     + next[TG_EVENT_ITEM_VALUE_DELETED] + 1);
  self->values.begin = values;
  self->changes.begin = changes;
  for (guint type = 0; type < TG_N_EVENT_TYPES; type++)
    {
      starts[type + 1] = starts[type] + (type != TG_EVENT_ITEM_VALUE_ENTERED ? next[type] : 0);
      next[type] = starts[type];
    }

  self->index->by_type = tg_array_new (TgRow, starts[TG_N_EVENT_TYPES] + 1);
  for (TgRow row = 0; row < self->events->n_rows; row++)
    {
      const TgEventType type = tg_events_get_type (self->events, row);

      if (type != TG_EVENT_ITEM_VALUE_ENTERED)
        self->index->by_type[next[type]++] = row;
      if (tg_event_type_is_value (type))
        *values++ = row;
      if (tg_event_type_is_change (type))
        *changes++ = row;
    }
  self->values.end = values;
  self->changes.end = changes;
}

/* A bare date is already the site's day, and an assumed zone gives no ground to move it. */
static void
find_days (TgStudy *self)
{
  self->now = TG_TIME_NONE;
  self->days = tg_array_new (TgDay, self->events->n_rows + 1);
  for (TgRow row = 0; row < self->events->n_rows; row++)
    {
      const TgTime time = self->events->times[row];
      const gboolean is_assumed =
          (tg_events_get_flags (self->events, row) & TG_FLAG_ZONE_ASSUMED) != 0;

      if (time == TG_TIME_NONE)
        {
          self->days[row] = TG_DAY_NONE;
          continue;
        }
      self->now = time;
      self->n_dated = row + 1;
      self->days[row] =
          tg_time_get_day (is_assumed ? time : tg_trail_get_local_time (self->trail, row));
    }
}

/* A name that two keys share stands for neither. */
static void
add_name (GHashTable *names, const char *name, TgCode code)
{
  char *folded = tg_value_fold_words (name);
  const TgCode earlier = GPOINTER_TO_UINT (g_hash_table_lookup (names, folded));

  g_hash_table_insert (names, folded,
                       GUINT_TO_POINTER (earlier == 0 || earlier == code ? code : TG_CODE_ABSENT));
}

static GHashTable *
index_names (const TgStudy *self, TgColumn column, TgDesignKind kind)
{
  const TgDictionary *keys = tg_trail_get_dictionary (self->trail, column);
  GHashTable *names = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (TgCode code = TG_CODE_EMPTY + 1; code < tg_dictionary_get_size (keys); code++)
    {
      const char *key = tg_dictionary_get (keys, code);
      const TgDesignEntry *entry = tg_design_find (tg_trail_get_design (self->trail), kind, key);

      add_name (names, key, code);
      if (entry != NULL && entry->name != NULL)
        add_name (names, entry->name, code);
      if (entry != NULL && entry->label != NULL)
        add_name (names, entry->label, code);
    }
  return names;
}

static void
clear_subject (gpointer subject)
{
  g_array_unref (((TgSubject *) subject)->visits);
}

/* Shares no member with the reading of items, so runs beside it. */
static gpointer
index_rows (gpointer self)
{
  sort_by_type (self);
  find_days (self);
  return NULL;
}

static void
spill_tables (const TgStudy *self)
{
  const gconstpointer tables[] = { self->days,           self->values.begin,  self->changes.begin,
                                   self->index->by_type, self->latest_values, self->latest_codes };

  for (gsize i = 0; i < G_N_ELEMENTS (tables); i++)
    tg_array_spill (tables[i]);
  tg_arrays_release ();
}

TgStudy *
tg_study_new (const TgTrail *trail, const TgPlan *plan)
{
  TgPlanReads *recording = tg_plan_reads_begin ();
  TgJob *other;
  TgStudy *self = g_atomic_rc_box_new0 (TgStudy);

  *self = (TgStudy){
    .trail = tg_trail_ref ((TgTrail *) trail),
    .plan = tg_plan_ref ((TgPlan *) plan),
    .events = tg_trail_get_events (trail),
    .fields = tg_trail_get_fields (trail),
    .changed_fields = g_array_new (FALSE, FALSE, sizeof (guint32)),
    .items = g_array_new (FALSE, FALSE, sizeof (TgItem)),
    .subjects = g_array_new (FALSE, FALSE, sizeof (TgSubject)),
    .adverse_events = g_array_new (FALSE, FALSE, sizeof (TgOccurrence)),
    .medications = g_array_new (FALSE, FALSE, sizeof (TgOccurrence)),
    .queries = g_array_new (FALSE, FALSE, sizeof (TgQuerySpan)),
    .assessments = g_array_new (FALSE, FALSE, sizeof (TgAssessment)),
    .authorizations = g_array_new (FALSE, FALSE, sizeof (TgAuthorization)),
    .index = g_new0 (TgStudyIndex, 1),
  };
  g_array_set_clear_func (self->subjects, clear_subject);
  self->index->subjects = g_hash_table_new (g_str_hash, g_str_equal);
  for (gsize i = 0; i < G_N_ELEMENTS (named_columns); i++)
    self->index->keys[named_columns[i].column] =
        index_names (self, named_columns[i].column, named_columns[i].kind);

  other = tg_job_start (index_rows, self);
  tg_study_read_items (self);
  tg_job_finish (other);
  spill_tables (self);
  tg_study_read_people (self);
  tg_study_walk_fields (self);
  spill_tables (self);
  tg_study_read_subjects (self);
  tg_study_read_domains (self);
  tg_study_read_milestone_items (self);
  tg_study_read_occurrences (self);
  tg_study_read_sites (self);
  tg_arrays_release ();

  /* The trail came in the plan's zones. */
  tg_plan_note_read ("zones", NULL);
  self->index->plan_reads = tg_plan_reads_end (recording);
  tg_study_note_plan_reads (self);
  return self;
}

static void
clear_study (gpointer data)
{
  TgStudy *self = data;
  GArray *const arrays[] = { self->changed_fields, self->items,          self->forms,
                             self->subjects,       self->adverse_events, self->medications,
                             self->queries,        self->assessments,    self->authorizations };

  for (TgCached slot = 0; slot < TG_N_CACHED; slot++)
    if (self->index->cached[slot] != NULL)
      {
        self->index->free_cached[slot](self->index->cached[slot]);
        g_strfreev (self->index->cached_plan_reads[slot]);
      }
  g_strfreev (self->index->plan_reads);
  for (gsize i = 0; i < G_N_ELEMENTS (arrays); i++)
    g_array_unref (arrays[i]);
  for (gsize i = 0; i < G_N_ELEMENTS (named_columns); i++)
    g_hash_table_unref (self->index->keys[named_columns[i].column]);
  g_hash_table_unref (self->index->subjects);
  tg_array_unref (self->index->by_type);
  tg_array_unref (self->index->entries);
  g_free (self->index->first_items);
  g_free (self->index->first_subjects);
  g_free (self->index->first_authorizations);
  g_free (self->index);
  g_ptr_array_unref (self->site_keys);
  tg_dictionary_free (self->countries);
  g_free (self->site_countries);
  tg_array_unref (self->classes);
  tg_array_unref (self->days);
  tg_vector_clear (&self->field_items);
  tg_array_unref (self->latest_values);
  tg_array_unref (self->latest_codes);
  tg_array_unref (self->deleted_levels);
  tg_array_unref (self->values.begin);
  tg_array_unref (self->changes.begin);
  tg_plan_unref (self->plan);
  tg_trail_unref (self->trail);
}

gpointer
tg_study_get_cached (const TgStudy *self, TgCached slot,
                     gpointer (*make) (TgStudy *study, TgCached slot), GDestroyNotify destroy)
{
  if (g_once_init_enter (&self->index->cached[slot]))
    {
      TgPlanReads *recording = tg_plan_reads_begin ();
      gpointer made = make ((TgStudy *) self, slot);

      self->index->cached_plan_reads[slot] = tg_plan_reads_end (recording);
      self->index->free_cached[slot] = destroy;
      g_once_init_leave (&self->index->cached[slot], made);
    }
  tg_plan_note_reads (self->index->cached_plan_reads[slot]);
  return self->index->cached[slot];
}

gboolean
tg_study_has_cached (const TgStudy *self, TgCached slot)
{
  return g_atomic_pointer_get (&self->index->cached[slot]) != NULL;
}

void
tg_study_note_plan_reads (const TgStudy *self)
{
  tg_plan_note_reads (self->index->plan_reads);
}

TgStudy *
tg_study_ref (TgStudy *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
tg_study_unref (TgStudy *self)
{
  g_atomic_rc_box_release_full (self, clear_study);
}

static guint
count_entries (const TgStudy *self)
{
  return tg_rows_count (self->values) - tg_rows_count (self->changes);
}

static TgRows
get_entries (const TgStudy *self)
{
  if (g_once_init_enter (&self->index->entries))
    {
      TgRow *entries = tg_array_new (TgRow, count_entries (self) + 1);
      TgRow *end = entries;

      TG_FOR_EACH_ROW (row, self->values)
        if (tg_events_get_type (self->events, row) == TG_EVENT_ITEM_VALUE_ENTERED)
          *end++ = row;
      g_once_init_leave (&self->index->entries, entries);
    }
  return (TgRows){ self->index->entries, self->index->entries + count_entries (self) };
}

gboolean
tg_study_has (const TgStudy *self, TgEventType type)
{
  return (type == TG_EVENT_ITEM_VALUE_ENTERED ? count_entries (self)
                                              : tg_rows_count (tg_study_get_rows (self, type)))
         > 0;
}

TgRows
tg_study_get_rows (const TgStudy *self, TgEventType type)
{
  if (type == TG_EVENT_ITEM_VALUE_ENTERED)
    return get_entries (self);
  return (TgRows){ self->index->by_type + self->index->type_starts[type],
                   self->index->by_type + self->index->type_starts[type + 1] };
}

gboolean
tg_study_knows_zone (const TgStudy *self, TgRow row)
{
  const TgCode site = tg_study_get_code (self, row, TG_COLUMN_SITE);

  return (tg_events_get_flags (self->events, row) & TG_FLAG_ZONE_ASSUMED) == 0
         && (site == TG_CODE_NULL || tg_trail_get_site_zone (self->trail, site) != NULL);
}

int
tg_study_get_hour (const TgStudy *self, TgRow row)
{
  if (self->days[row] == TG_DAY_NONE || !tg_study_knows_zone (self, row)
      || tg_trail_get_site_zone (self->trail, tg_study_get_code (self, row, TG_COLUMN_SITE)) == NULL
      || (tg_events_get_flags (self->events, row) & TG_FLAG_DATE_ONLY) != 0)
    return -1;
  return (int) ((tg_trail_get_local_time (self->trail, row) - self->days[row] * G_TIME_SPAN_DAY)
                / G_TIME_SPAN_HOUR);
}

TgDay
tg_study_get_today (const TgStudy *self, TgCode site)
{
  const TgZone *zone = tg_trail_get_site_zone (self->trail, site != TG_CODE_ABSENT ? site : 0);

  return self->now != TG_TIME_NONE ? tg_time_get_day (tg_zone_to_local (zone, self->now))
                                   : self->last_dataset_day;
}

gboolean
tg_study_is_failed_login (const TgStudy *self, TgRow row)
{
  const char *outcome = tg_trail_get_text (self->trail, row, TG_COLUMN_OUTCOME);

  return tg_events_get_type (self->events, row) == TG_EVENT_USER_LOGIN && outcome != NULL
         && g_ascii_strncasecmp (outcome, "FAIL", strlen ("FAIL")) == 0;
}

gboolean
tg_study_is_viewing (const TgStudy *self, TgRow row)
{
  const TgEventType type = tg_events_get_type (self->events, row);

  return type == TG_EVENT_FORM_OPENED || type == TG_EVENT_REPORT_GENERATED
         || type == TG_EVENT_EXPORT_COMPLETED || type == TG_EVENT_SAFETY_REPORT_EXPORTED;
}

gboolean
tg_study_is_edit_check (const TgStudy *self, TgRow row)
{
  const TgEventType type = tg_events_get_type (self->events, row);

  return type == TG_EVENT_EDIT_CHECK_FIRED
         || (type == TG_EVENT_QUERY_CREATED && self->classes[row] == TG_ROLE_SYSTEM
             && !tg_study_has (self, TG_EVENT_EDIT_CHECK_FIRED));
}

TgCode
tg_study_find_key (const TgStudy *self, TgColumn column, const char *name)
{
  g_autofree char *folded = NULL;
  TgCode code;

  if (name == NULL)
    return TG_CODE_NULL;
  code = tg_dictionary_find (tg_trail_get_dictionary (self->trail, column), name);
  if (code != TG_CODE_ABSENT || self->index->keys[column] == NULL)
    return code;
  folded = tg_value_fold_words (name);
  code = GPOINTER_TO_UINT (g_hash_table_lookup (self->index->keys[column], folded));
  return code != 0 ? code : TG_CODE_ABSENT;
}

const char *
tg_study_get_value (const TgStudy *self, TgRow row)
{
  const char *value, *decoded;

  if (row == TG_ROW_NONE || tg_events_get_type (self->events, row) == TG_EVENT_ITEM_VALUE_DELETED)
    return NULL;
  value = tg_trail_get_text (self->trail, row, TG_COLUMN_NEW_VALUE);
  if (tg_value_is_blank (value))
    return NULL;
  decoded = tg_trail_decode (self->trail, row, TG_COLUMN_NEW_VALUE);
  return decoded != NULL ? decoded : value;
}

TgPeriod
tg_study_get_date (const TgStudy *self, TgRow row)
{
  if (row == TG_ROW_NONE || tg_events_get_type (self->events, row) == TG_EVENT_ITEM_VALUE_DELETED)
    return TG_PERIOD_NONE;
  return tg_value_read_date (tg_trail_get_text (self->trail, row, TG_COLUMN_NEW_VALUE),
                             self->date_order);
}
