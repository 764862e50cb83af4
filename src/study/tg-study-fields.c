/* The one pass over every field's history. It lays out subjects, visits and forms, and notes what
 * the field cursor says of each. */
#include "core/tg-array.h"
#include "core/tg-memory.h"
#include "import/odm/tg-redcap-design.h"
#include "store/tg-field-cursor.h"
#include "study/tg-study-private.h"

typedef struct
{
  TgStudy *study;
  TgFieldCursor *cursor;
  guint32 subject, visit;
  TgItem *item; /* The present field's. */
  gboolean in_form;
  TgForm form;
  TgRow started; /* The assessment in progress. */
} Walk;

static TgRow
get_later (TgRow a, TgRow b)
{
  return a == TG_ROW_NONE || (b != TG_ROW_NONE && b > a) ? b : a;
}

gboolean
tg_study_is_deleted (const TgStudy *self, guint first_field, guint end_field, TgLevel level)
{
  for (guint field = first_field; field < end_field; field++)
    if ((self->deleted_levels[field] & ((2u << level) - 1)) == 0)
      return FALSE;
  return TRUE;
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

  form->end_field = end_field;
  form->is_deleted = tg_study_is_deleted (study, form->first_field, end_field, TG_LEVEL_FORM);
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
cross_break (Walk *walk, guint field, TgLevel level)
{
  const TgRow row = *tg_study_get_history (walk->study, field).begin;

  if (walk->in_form)
    end_form (walk, field);
  if (level <= TG_LEVEL_SUBJECT)
    begin_subject (walk, field, row);
  if (level <= TG_LEVEL_VISIT)
    begin_visit (walk, row);

  walk->started = TG_ROW_NONE;
  walk->form = (TgForm){ .first_field = field,
                         .subject = walk->subject,
                         .visit = walk->visit,
                         .first_value = TG_ROW_NONE,
                         .last_value = TG_ROW_NONE,
                         .first_staff_entry = TG_ROW_NONE,
                         .first_patient_value = TG_ROW_NONE,
                         .first_signature = TG_ROW_NONE,
                         .last_signature = TG_ROW_NONE,
                         .first_lock = TG_ROW_NONE };
}

static void
note_mark (TgForm *form, TgRow row, const TgTransition *transition)
{
  if (transition->effect == TG_EFFECT_MARK && transition->mark == TG_STATUS_LOCKED)
    form->first_lock = MIN (form->first_lock, row);
  if (transition->effect == TG_EFFECT_MARK && transition->mark == TG_STATUS_SIGNED)
    {
      form->first_signature = MIN (form->first_signature, row);
      form->last_signature = get_later (form->last_signature, row);
    }
}

static void
note_value (Walk *walk, guint field, TgRow row, TgEventType type)
{
  TgStudy *study = walk->study;
  TgForm *form = &walk->form;
  GArray *changed = study->changed_fields;

  walk->in_form = TRUE;
  form->first_value = MIN (form->first_value, row);
  form->last_value = get_later (form->last_value, row);
  walk->item->is_typed |= study->classes[row] != TG_ROLE_SYSTEM;
  if (study->classes[row] == TG_ROLE_PATIENT)
    form->first_patient_value = MIN (form->first_patient_value, row);
  if (type == TG_EVENT_ITEM_VALUE_ENTERED && tg_study_is_staff (study, row))
    form->first_staff_entry = MIN (form->first_staff_entry, row);
  if (type != TG_EVENT_ITEM_VALUE_ENTERED
      && (changed->len == 0 || g_array_index (changed, guint32, changed->len - 1) != field))
    g_array_append_val (changed, field);
}

static void
note_assessment (Walk *walk, TgRow row, TgEventType type)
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
  TgFieldCursor *cursor = walk->cursor;

  tg_field_cursor_seek_values (cursor, field);
  if (cursor->around->is_new || field == walk->form.first_field)
    TG_FOR_EACH_ROW (row, cursor->around->rows)
      note_mark (&walk->form, row, tg_events_get_transition (study->events, row));
  while (tg_field_cursor_step (cursor))
    {
      const TgEventType type = cursor->type;

      if (cursor->row == cursor->written)
        note_value (walk, field, cursor->row, type);
      else if (type == TG_EVENT_ASSESSMENT_STARTED || type == TG_EVENT_ASSESSMENT_COMPLETED)
        note_assessment (walk, cursor->row, type);
      else
        note_mark (&walk->form, cursor->row, cursor->transition);
    }

  study->latest_values[field] = cursor->written;
  study->latest_codes[field] = tg_field_cursor_has_value (cursor) ? cursor->code : TG_CODE_NULL;
  study->deleted_levels[field] = (guint8) cursor->deleted_levels;
  if (cursor->queries->len > 0)
    g_array_append_vals (study->queries, cursor->queries->data, cursor->queries->len);
}

static void
prefetch_field (const TgStudy *self, guint field)
{
  const TgRow ahead = tg_study_get_row_ahead (self, field);

  tg_vector_prefetch (&self->events->types, ahead);
  tg_vector_prefetch (&self->events->codes[TG_COLUMN_NEW_VALUE], ahead);
  tg_vector_prefetch (&self->events->codes[TG_COLUMN_ITEM], ahead);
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

/* A pattern such as "IE.*" also fits the item that holds that form's status. */
static void
unmark_statuses (TgStudy *self)
{
  const TgDictionary *keys = tg_trail_get_dictionary (self->trail, TG_COLUMN_ITEM);

  TG_FOR_EACH (TgItem, item, self->items)
    {
      const TgDesignEntry *entry = tg_design_find (
          tg_trail_get_design (self->trail), TG_DESIGN_ITEM, tg_dictionary_get (keys, item->item));

      if (entry != NULL && g_strcmp0 (entry->data_type, TG_REDCAP_FORM_STATUS) == 0)
        item->traits &= ~(TG_TRAIT_CRITICAL | TG_TRAIT_ELIGIBILITY | TG_TRAIT_MANDATORY);
    }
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
  g_autoptr (TgFieldCursor) cursor = tg_field_cursor_new (self->trail);
  Walk walk = { .study = self, .cursor = cursor };

  unmark_statuses (self);
  self->forms = new_forms (self->fields);
  self->latest_codes = tg_array_new (TgCode, self->fields->n_fields + 1);
  self->latest_values = tg_array_new (TgRow, self->fields->n_fields + 1);
  self->deleted_levels = tg_array_new (guint8, self->fields->n_fields + 1);
  for (guint field = 0; field < self->fields->n_fields; field++)
    {
      TgItem *item = &g_array_index (self->items, TgItem, tg_study_get_item_index (self, field));

      prefetch_field (self, field);
      if (self->fields->breaks[field] <= TG_LEVEL_FORM)
        cross_break (&walk, field, self->fields->breaks[field]);
      walk.item = item;
      follow_field (&walk, field);
      walk.in_form |= item->form != TG_CODE_NULL;
      walk.form.traits |= item->traits;
      item->n_fields += self->latest_values[field] != TG_ROW_NONE;
      if (walk.subject != TG_INDEX_NONE)
        g_array_index (self->subjects, TgSubject, walk.subject).end_field = field + 1;
    }
  if (walk.in_form)
    end_form (&walk, self->fields->n_fields);
  mark_computed (self);
}
