/* The one pass over every field's history. It lays out subjects, visits and forms, and follows
 * values, signatures, locks, queries and assessments. */
#include "core/tg-memory.h"
#include "study/tg-study-private.h"

/* What was done to a record, and so to all that is in it. */
typedef struct
{
  TgRow first_signature, last_signature, first_lock;
  TgRow deletion; /* None once it is restored. */
} Marks;

static const Marks no_marks = { TG_ROW_NONE, TG_ROW_NONE, TG_ROW_NONE, TG_ROW_NONE };

typedef struct
{
  TgStudy *study;
  Marks *site_marks; /* Of the study, by the site that they bind; TG_CODE_NULL binds all. */
  Marks marks[TG_LEVEL_FORM + 1];
  guint32 subject, visit;
  gboolean in_form, has_site_marks;
  TgForm form;
  TgRow started; /* The assessment in progress. */
} Walk;

static TgRow
get_later (TgRow a, TgRow b)
{
  return a == TG_ROW_NONE || (b != TG_ROW_NONE && b > a) ? b : a;
}

static void
merge_marks (Marks *self, const Marks *other)
{
  self->first_signature = MIN (self->first_signature, other->first_signature);
  self->last_signature = get_later (self->last_signature, other->last_signature);
  self->first_lock = MIN (self->first_lock, other->first_lock);
  self->deletion = get_later (self->deletion, other->deletion);
}

static TgSubject *
get_subject (const Walk *walk)
{
  return (TgSubject *) tg_study_get_subject (walk->study, walk->subject);
}

static void
end_form (Walk *walk, guint end_field)
{
  TgStudy *study = walk->study;
  TgSubject *subject = get_subject (walk);
  TgForm *form = &walk->form;
  Marks marks = walk->site_marks[TG_CODE_NULL];
  TgRow row = MIN (form->last_value, *tg_study_get_history (study, form->first_field).begin);

  if (walk->has_site_marks)
    merge_marks (&marks, &walk->site_marks[tg_study_get_code (study, row, TG_COLUMN_SITE)]);
  for (TgLevel level = TG_LEVEL_SUBJECT; level <= TG_LEVEL_FORM; level++)
    merge_marks (&marks, &walk->marks[level]);
  form->end_field = end_field;
  form->first_signature = marks.first_signature;
  form->last_signature = marks.last_signature;
  form->first_lock = marks.first_lock;
  form->is_deleted =
      marks.deletion != TG_ROW_NONE
      && (form->last_value == TG_ROW_NONE
          || tg_study_get_time (study, form->last_value) - tg_study_get_time (study, marks.deletion)
                 <= TG_SAME_ACTION);
  g_array_append_val (study->forms, *form);
  walk->in_form = FALSE;

  if (subject == NULL)
    return;
  subject->end_form = study->forms->len;
  subject->first_value = MIN (subject->first_value, form->first_value);
  if (walk->visit != TG_INDEX_NONE)
    {
      TgVisit *visit = &g_array_index (subject->visits, TgVisit, walk->visit);

      visit->end_form = study->forms->len;
      visit->first_staff_entry = MIN (visit->first_staff_entry, form->first_staff_entry);
    }
}

static void
begin_subject (Walk *walk, guint field, TgRow row)
{
  const char *key = tg_trail_get_text (walk->study->trail, row, TG_COLUMN_SUBJECT);
  TgSubject *subject;

  walk->subject = key != NULL ? tg_study_add_subject (walk->study, key) : TG_INDEX_NONE;
  subject = get_subject (walk);
  if (subject == NULL)
    return;
  subject->key_row = row;
  subject->first_field = field;
  subject->first_form = subject->end_form = walk->study->forms->len;
}

static void
begin_visit (Walk *walk, TgRow row)
{
  const char *key = tg_trail_get_text (walk->study->trail, row, TG_COLUMN_VISIT);
  TgSubject *subject = get_subject (walk);
  TgVisit *visit;

  walk->visit = TG_INDEX_NONE;
  if (subject == NULL || key == NULL)
    return;
  walk->visit = subject->visits->len;
  visit = tg_subject_add_visit (subject, key);
  visit->key_row = row;
  visit->first_form = visit->end_form = walk->study->forms->len;
}

static void
cross_break (Walk *walk, guint field, TgRow row)
{
  const TgLevel level = walk->study->fields->breaks[field];

  if (level <= TG_LEVEL_FORM && walk->in_form)
    end_form (walk, field);
  for (TgLevel inner = level; inner <= TG_LEVEL_FORM; inner++)
    walk->marks[inner] = no_marks;
  for (guint site = 0;
       level == TG_LEVEL_STUDY && site < tg_study_count_codes (walk->study, TG_COLUMN_SITE); site++)
    walk->site_marks[site] = no_marks;
  if (level <= TG_LEVEL_SUBJECT)
    begin_subject (walk, field, row);
  if (level <= TG_LEVEL_VISIT)
    begin_visit (walk, row);
  if (level > TG_LEVEL_FORM)
    return;

  walk->started = TG_ROW_NONE;
  walk->form = (TgForm){ .first_field = field,
                         .subject = walk->subject,
                         .visit = walk->visit,
                         .first_value = TG_ROW_NONE,
                         .last_value = TG_ROW_NONE,
                         .first_staff_entry = TG_ROW_NONE,
                         .first_patient_value = TG_ROW_NONE };
}

static void
follow_mark (Walk *walk, guint field, TgRow row, TgEventType type)
{
  const TgItem *item = tg_study_get_item (walk->study, field);
  const TgLevel level = item->form != TG_CODE_NULL && type != TG_EVENT_RECORD_DELETED
                                && type != TG_EVENT_RECORD_RESTORED
                            ? TG_LEVEL_FORM
                            : tg_events_get_level (walk->study->events, row);
  Marks *marks = level == TG_LEVEL_STUDY
                     ? &walk->site_marks[tg_study_get_code (walk->study, row, TG_COLUMN_SITE)]
                     : &walk->marks[MIN (level, TG_LEVEL_FORM)];

  walk->has_site_marks |= level == TG_LEVEL_STUDY;
  if (type == TG_EVENT_DATA_SIGNED)
    merge_marks (marks, &(Marks){ row, row, TG_ROW_NONE, TG_ROW_NONE });
  else if (type == TG_EVENT_DATA_LOCKED || type == TG_EVENT_DATA_LOCK_APPROVED)
    marks->first_lock = MIN (marks->first_lock, row);
  else if (level > TG_LEVEL_STUDY && level <= TG_LEVEL_FORM)
    marks->deletion = type == TG_EVENT_RECORD_DELETED ? row : TG_ROW_NONE;
}

/* Queries are told apart by their reference. Those with none close in the order opened. */
static void
follow_query (TgStudy *study, guint field, guint first_span, TgRow row, TgEventType type)
{
  const TgCode reference = tg_study_get_code (study, row, TG_COLUMN_REFERENCE);
  TgQuerySpan *open = NULL;

  for (guint i = first_span; open == NULL && i < study->queries->len; i++)
    {
      TgQuerySpan *span = &g_array_index (study->queries, TgQuerySpan, i);

      if (span->closed == TG_ROW_NONE
          && tg_study_get_code (study, span->opened, TG_COLUMN_REFERENCE) == reference)
        open = span;
    }

  if (type == TG_EVENT_QUERY_CREATED || type == TG_EVENT_QUERY_REOPENED)
    {
      const TgQuerySpan span = { field, row, TG_ROW_NONE, TG_ROW_NONE };

      if (open == NULL || (reference == TG_CODE_NULL && type == TG_EVENT_QUERY_CREATED))
        g_array_append_val (study->queries, span);
    }
  else if (open != NULL && type == TG_EVENT_QUERY_CLOSED)
    open->closed = row;
  else if (open != NULL)
    open->answered = MIN (open->answered, row);
}

static void
follow_value (Walk *walk, guint field, TgRow row, TgEventType type)
{
  TgStudy *study = walk->study;
  TgForm *form = &walk->form;
  GArray *changed = study->changed_fields;

  walk->in_form = TRUE;
  study->latest_values[field] = row;
  study->latest_codes[field] = type != TG_EVENT_ITEM_VALUE_DELETED
                                   ? tg_study_get_code (study, row, TG_COLUMN_NEW_VALUE)
                                   : TG_CODE_NULL;
  form->first_value = MIN (form->first_value, row);
  form->last_value = get_later (form->last_value, row);
  g_array_index (study->items, TgItem, tg_study_get_item_index (study, field)).is_typed |=
      study->classes[row] != TG_ROLE_SYSTEM;
  if (study->classes[row] == TG_ROLE_PATIENT)
    form->first_patient_value = MIN (form->first_patient_value, row);
  if (type == TG_EVENT_ITEM_VALUE_ENTERED && tg_study_is_staff (study, row))
    form->first_staff_entry = MIN (form->first_staff_entry, row);
  if (type != TG_EVENT_ITEM_VALUE_ENTERED
      && (changed->len == 0 || g_array_index (changed, guint32, changed->len - 1) != field))
    g_array_append_val (changed, field);
}

static void
follow_assessment (Walk *walk, TgRow row, TgEventType type)
{
  const TgAssessment assessment = { walk->study->forms->len, walk->started, row };

  walk->in_form = TRUE;
  if (type == TG_EVENT_ASSESSMENT_COMPLETED && walk->started != TG_ROW_NONE)
    g_array_append_val (walk->study->assessments, assessment);
  walk->started = type == TG_EVENT_ASSESSMENT_STARTED ? row : TG_ROW_NONE;
}

static void
follow_field (Walk *walk, guint field)
{
  TgStudy *study = walk->study;
  const guint first_span = study->queries->len;

  study->latest_values[field] = TG_ROW_NONE;
  TG_FOR_EACH_ROW (row, tg_study_get_history (study, field))
    {
      const TgEventType type = tg_events_get_type (study->events, row);

      switch (type)
        {
        case TG_EVENT_ITEM_VALUE_ENTERED:
        case TG_EVENT_ITEM_VALUE_MODIFIED:
        case TG_EVENT_ITEM_VALUE_DELETED:
          follow_value (walk, field, row, type);
          break;
        case TG_EVENT_DATA_SIGNED:
        case TG_EVENT_DATA_LOCKED:
        case TG_EVENT_DATA_LOCK_APPROVED:
        case TG_EVENT_RECORD_DELETED:
        case TG_EVENT_RECORD_RESTORED:
          follow_mark (walk, field, row, type);
          break;
        case TG_EVENT_QUERY_CREATED:
        case TG_EVENT_QUERY_REOPENED:
        case TG_EVENT_QUERY_RESPONDED:
        case TG_EVENT_QUERY_CLOSED:
          follow_query (study, field, first_span, row, type);
          break;
        case TG_EVENT_ASSESSMENT_STARTED:
        case TG_EVENT_ASSESSMENT_COMPLETED:
          follow_assessment (walk, row, type);
          break;
        default:
          break;
        }
    }
}

static void
prefetch_field (const TgStudy *self, guint field)
{
  const TgRow ahead = tg_study_get_row_ahead (self, field);

  tg_vector_prefetch (&self->events->types, ahead);
  tg_vector_prefetch (&self->events->codes[TG_COLUMN_NEW_VALUE], ahead);
  __builtin_prefetch (&self->classes[ahead]);
}

static void
mark_computed (TgStudy *self)
{
  g_autofree gboolean *is_typed = g_new0 (gboolean, tg_study_count_codes (self, TG_COLUMN_FORM));

  TG_FOR_EACH (const TgItem, item, self->items)
    is_typed[item->form] |= item->is_typed && item->form != TG_CODE_NULL;
  TG_FOR_EACH (TgItem, item, self->items)
    if (item->n_fields > 0 && !item->is_typed && is_typed[item->form])
      item->traits |= TG_TRAIT_DERIVED;
}

/* With room for all, since growing would copy them again and again. */
static GArray *
new_forms (const TgFields *fields)
{
  guint most = 0;
  GArray *forms;

  for (guint field = 0; field < fields->n_fields; field++)
    most += fields->breaks[field] <= TG_LEVEL_FORM;
  forms = g_array_sized_new (FALSE, FALSE, sizeof (TgForm), most);
  tg_memory_prefer_huge_pages (forms->data, most * sizeof (TgForm));
  return forms;
}

void
tg_study_walk_fields (TgStudy *self)
{
  g_autofree Marks *site_marks = g_new0 (Marks, tg_study_count_codes (self, TG_COLUMN_SITE));
  Walk walk = { .study = self, .site_marks = site_marks };

  self->forms = new_forms (self->fields);
  self->latest_codes = tg_new_column (TgCode, self->fields->n_fields + 1);
  self->latest_values = tg_new_column (TgRow, self->fields->n_fields + 1);
  for (guint field = 0; field < self->fields->n_fields; field++)
    {
      TgItem *item = &g_array_index (self->items, TgItem, tg_study_get_item_index (self, field));

      prefetch_field (self, field);
      cross_break (&walk, field, *tg_study_get_history (self, field).begin);
      follow_field (&walk, field);
      walk.in_form |= item->form != TG_CODE_NULL;
      walk.form.traits |= item->traits;
      item->n_fields += self->latest_values[field] != TG_ROW_NONE;
      if (walk.subject != TG_INDEX_NONE)
        get_subject (&walk)->end_field = field + 1;
    }
  if (walk.in_form)
    end_form (&walk, self->fields->n_fields);
  mark_computed (self);
}
