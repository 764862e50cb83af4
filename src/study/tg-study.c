/* Builds a study, and answers what needs only an event and its keys. */
#include "core/tg-array.h"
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
  TgList *visits = ((TgSubject *) subject)->visits;

  if (visits->room > 0)
    tg_list_clear (visits);
  g_free (visits);
}

TgStudy *
tg_study_new (const TgTrail *trail, const TgPlan *plan)
{
  TgPlanReads *recording = tg_plan_reads_begin ();
  TgStudy *self = g_atomic_rc_box_new0 (TgStudy);

  *self = (TgStudy){
    .trail = tg_trail_ref ((TgTrail *) trail),
    .plan = tg_plan_ref ((TgPlan *) plan),
    .events = tg_trail_get_events (trail),
    .fields = tg_trail_get_fields (trail),
    .changed_fields = tg_list_new (),
    .rewritten_fields = tg_list_new (),
    .forms = tg_list_new (),
    .items = g_array_new (FALSE, FALSE, sizeof (TgItem)),
    .subjects = g_array_new (FALSE, FALSE, sizeof (TgSubject)),
    .adverse_events = g_array_new (FALSE, FALSE, sizeof (TgOccurrence)),
    .medications = g_array_new (FALSE, FALSE, sizeof (TgOccurrence)),
    .queries = tg_list_new (),
    .assessments = tg_list_new (),
    .authorizations = g_array_new (FALSE, FALSE, sizeof (TgAuthorization)),
    .index = g_new0 (TgStudyIndex, 1),
  };
  g_array_set_clear_func (self->subjects, clear_subject);
  self->index->subjects = g_hash_table_new (g_str_hash, g_str_equal);
  for (gsize i = 0; i < G_N_ELEMENTS (named_columns); i++)
    self->index->keys[named_columns[i].column] =
        index_names (self, named_columns[i].column, named_columns[i].kind);

  tg_study_index_rows (self);
  tg_arrays_release ();
  tg_study_read_items (self);
  tg_study_read_people (self);
  tg_arrays_release ();
  tg_study_walk_fields (self);
  tg_study_mark_computed (self);
  tg_arrays_release ();
  tg_study_read_subjects (self);
  tg_arrays_release ();
  tg_study_read_domains (self);
  tg_study_read_milestone_items (self);
  tg_study_read_occurrences (self);
  tg_study_read_sites (self);
  tg_list_spill (&self->index->visits, TgVisit);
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
  GArray *const arrays[] = { self->items, self->subjects, self->adverse_events, self->medications,
                             self->authorizations };
  TgList *const lists[] = { self->changed_fields, self->rewritten_fields, self->forms,
                            self->queries, self->assessments };

  for (TgCached slot = 0; slot < TG_N_CACHED; slot++)
    if (self->index->cached[slot] != NULL)
      {
        self->index->free_cached[slot](self->index->cached[slot]);
        g_strfreev (self->index->cached_plan_reads[slot]);
      }
  g_strfreev (self->index->plan_reads);
  for (gsize i = 0; i < G_N_ELEMENTS (arrays); i++)
    g_array_unref (arrays[i]);
  for (gsize i = 0; i < G_N_ELEMENTS (lists); i++)
    tg_list_free (lists[i]);
  for (gsize i = 0; i < G_N_ELEMENTS (named_columns); i++)
    g_hash_table_unref (self->index->keys[named_columns[i].column]);
  g_hash_table_unref (self->index->subjects);
  tg_list_clear (&self->index->visits);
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
  tg_days_clear (&self->utc_days);
  tg_vector_clear (&self->day_shifts);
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

void
tg_study_release_passed (const TgStudy *self)
{
  const gconstpointer arrays[] = { self->forms->data, self->latest_values, self->latest_codes,
                                   self->fields->rows, self->fields->starts };

  for (gsize i = 0; i < G_N_ELEMENTS (arrays); i++)
    tg_array_release (arrays[i]);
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
  if (row >= self->n_dated
      || tg_trail_get_site_zone (self->trail, tg_study_get_code (self, row, TG_COLUMN_SITE)) == NULL
      || (tg_events_get_flags (self->events, row) & (TG_FLAG_ZONE_ASSUMED | TG_FLAG_DATE_ONLY))
             != 0)
    return -1;
  return (int) ((tg_trail_get_local_time (self->trail, row)
                 - tg_study_get_day (self, row) * G_TIME_SPAN_DAY)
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
  const char *outcome = tg_events_get_type (self->events, row) == TG_EVENT_USER_LOGIN
                            ? tg_trail_get_text (self->trail, row, TG_COLUMN_OUTCOME)
                            : NULL;

  return outcome != NULL && g_ascii_strncasecmp (outcome, "FAIL", strlen ("FAIL")) == 0;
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
  if (tg_string_is_blank (value))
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

gboolean
tg_study_read_date (const TgStudy *self, TgDateMemo *memo, TgCode value, TgPeriod *period)
{
  const guint slot = (guint32) (value * 0x9e3779b1U) / (G_MAXUINT32 / TG_REMEMBERED_DATES + 1);

  if (value == TG_CODE_NULL)
    return FALSE;
  if (memo->codes[slot] != value)
    {
      const char *text =
          tg_dictionary_get (tg_trail_get_dictionary (self->trail, TG_COLUMN_NEW_VALUE), value);

      if (tg_string_is_blank (text))
        return FALSE;
      memo->codes[slot] = value;
      memo->periods[slot] = tg_value_read_date (text, self->date_order);
    }
  *period = memo->periods[slot];
  return TRUE;
}
