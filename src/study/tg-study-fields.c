/* The one pass over every field's history. It lays out subjects, visits and forms, and notes what
 * the field cursor says of each. */
#include "store/tg-field-pass.h"
#include "study/tg-study-private.h"

/* What is read of one share. It counts subjects and forms from its own first. */
typedef struct
{
  const TgStudy *study;
  TgFieldCursor *cursor;
  guint first_field;
  TgList latest_values, latest_codes, changed_fields, rewritten_fields;
  TgList subjects, visits, forms, queries, assessments;
  TgDateMemo dates;

  /* By item, over all the shares that it has served. */
  guint *n_fields;
  guint8 *is_typed;
  TgItem *items;

  TgSubject *subject; /* The present one; may be NULL. */
  TgVisit *visit;     /* Likewise. */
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

/* The first visit date that the form holds now, if no later one is known. */
static void
read_visit_date (Walk *walk, TgVisit *visit)
{
  for (guint field = walk->form.first_field; field < walk->form.end_field; field++)
    {
      const TgRow row = g_array_index (&walk->latest_values, TgRow, field - walk->first_field);
      const TgCode code = g_array_index (&walk->latest_codes, TgCode, field - walk->first_field);
      TgPeriod date;

      if ((tg_study_get_item (walk->study, field)->traits & TG_TRAIT_VISIT_DATE) == 0
          || code == TG_CODE_NULL)
        continue;
      if ((!visit->has_date || row >= visit->date.row)
          && tg_study_read_date (walk->study, &walk->dates, code, &date))
        {
          visit->has_date = TRUE;
          visit->date.row = row;
          visit->date.day = tg_period_get_day (date);
        }
      return;
    }
}

static void
end_form (Walk *walk, guint end_field)
{
  TgSubject *subject = walk->subject;
  TgVisit *visit = walk->visit;
  TgForm *form = &walk->form;

  form->end_field = end_field;
  form->is_deleted = tg_study_is_deleted (walk->study, form->first_field, end_field, TG_LEVEL_FORM);
  tg_list_add (&walk->forms, TgForm, *form);
  walk->in_form = FALSE;

  if (subject == NULL)
    return;
  subject->end_form = walk->forms.len;
  subject->first_value = MIN (subject->first_value, form->first_value);
  subject->traits |= form->traits;
  if (visit == NULL)
    return;
  visit->end_form = walk->forms.len;
  visit->first_staff_entry = MIN (visit->first_staff_entry, form->first_staff_entry);
  if ((form->traits & TG_TRAIT_VISIT_DATE) != 0)
    read_visit_date (walk, visit);
}

/* That of the latest of @rows that names one, which is nearly always the latest of all. */
static TgCode
find_site (const TgStudy *study, TgRows rows)
{
  TgRow latest = 0;
  TgCode site;

  TG_FOR_EACH_ROW (row, rows)
    latest = MAX (latest, row);
  site = tg_study_get_code (study, latest, TG_COLUMN_SITE);
  if (site != TG_CODE_NULL)
    return site;
  TG_FOR_EACH_ROW (row, rows)
    if ((site == TG_CODE_NULL || row > latest)
        && tg_study_get_code (study, row, TG_COLUMN_SITE) != TG_CODE_NULL)
      site = tg_study_get_code (study, latest = row, TG_COLUMN_SITE);
  return site;
}

static void
end_subject (Walk *walk, guint end_field)
{
  TgSubject *subject = g_steal_pointer (&walk->subject);

  if (subject == NULL)
    return;
  subject->end_field = end_field;
  subject->site =
      find_site (walk->study, tg_study_get_span (walk->study, subject->first_field, end_field));
}

static void
begin_subject (Walk *walk, guint field, TgRow row)
{
  const char *key = tg_trail_get_text (walk->study->trail, row, TG_COLUMN_SUBJECT);
  TgSubject *subject;

  end_subject (walk, field);
  if (key == NULL)
    return;
  walk->subject = subject = tg_list_extend (&walk->subjects, TgSubject, 1);
  *subject = tg_subject_make (key);
  subject->key_row = row;
  subject->first_field = field;
  subject->first_form = subject->end_form = walk->forms.len;
}

static void
begin_visit (Walk *walk, TgRow row)
{
  const char *key = tg_trail_get_text (walk->study->trail, row, TG_COLUMN_VISIT);

  walk->visit = NULL;
  if (walk->subject == NULL || key == NULL)
    return;
  walk->subject->visits->len++;
  walk->visit = tg_list_extend (&walk->visits, TgVisit, 1);
  *walk->visit = tg_visit_make (key);
  walk->visit->key_row = row;
  walk->visit->first_form = walk->visit->end_form = walk->forms.len;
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
  walk->form =
      (TgForm){ .first_field = field,
                .subject = walk->subject != NULL ? walk->subjects.len - 1 : TG_INDEX_NONE,
                .visit = walk->visit != NULL ? walk->subject->visits->len - 1 : TG_INDEX_NONE,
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
note_value (Walk *walk, guint32 item, TgRow row, TgEventType type)
{
  const TgRoleClass class = walk->study->classes[row];
  TgForm *form = &walk->form;

  walk->in_form = TRUE;
  form->first_value = MIN (form->first_value, row);
  form->last_value = get_later (form->last_value, row);
  walk->is_typed[item] |= class != TG_ROLE_SYSTEM;
  if (class == TG_ROLE_PATIENT)
    form->first_patient_value = MIN (form->first_patient_value, row);
  if (type == TG_EVENT_ITEM_VALUE_ENTERED && tg_study_is_staff (walk->study, row))
    form->first_staff_entry = MIN (form->first_staff_entry, row);
}

static void
note_assessment (Walk *walk, TgRow row, TgEventType type)
{
  walk->in_form = TRUE;
  if (type == TG_EVENT_ASSESSMENT_COMPLETED && walk->started != TG_ROW_NONE)
    tg_list_add (&walk->assessments, TgAssessment,
                 (TgAssessment){ walk->forms.len, walk->started, row });
  walk->started = type == TG_EVENT_ASSESSMENT_STARTED ? row : TG_ROW_NONE;
}

static void
follow_field (Walk *walk, guint field)
{
  const TgStudy *study = walk->study;
  const guint32 item = tg_study_get_item_index (study, field);
  TgFieldCursor *cursor = walk->cursor;
  guint n_values = 0;
  gboolean is_changed = FALSE;

  tg_field_cursor_seek_values (cursor, field);
  if (cursor->around->is_new || field == walk->form.first_field)
    TG_FOR_EACH_ROW (row, cursor->around->rows)
      note_mark (&walk->form, row, tg_events_get_transition (study->events, row));
  while (tg_field_cursor_step (cursor))
    {
      const TgEventType type = cursor->type;

      if (cursor->row == cursor->written)
        {
          note_value (walk, item, cursor->row, type);
          is_changed |= type != TG_EVENT_ITEM_VALUE_ENTERED;
          n_values++;
        }
      else if (type == TG_EVENT_ASSESSMENT_STARTED || type == TG_EVENT_ASSESSMENT_COMPLETED)
        note_assessment (walk, cursor->row, type);
      else
        note_mark (&walk->form, cursor->row, cursor->transition);
    }

  g_array_index (&walk->latest_values, TgRow, field - walk->first_field) = cursor->written;
  g_array_index (&walk->latest_codes, TgCode, field - walk->first_field) =
      tg_field_cursor_has_value (cursor) ? cursor->code : TG_CODE_NULL;

  /* Most of its pages are never written, and so take no memory. */
  if (cursor->deleted_levels != 0)
    study->deleted_levels[field] = (guint8) cursor->deleted_levels;
  if (is_changed)
    tg_list_add (&walk->changed_fields, guint32, field);
  if (n_values > 1)
    tg_list_add (&walk->rewritten_fields, guint32, field);
  TG_FOR_EACH (const TgQuerySpan, query, cursor->queries)
    tg_list_add (&walk->queries, TgQuerySpan, *query);
  walk->n_fields[item] += n_values > 0;
  walk->in_form |= walk->items[item].form != TG_CODE_NULL;
  walk->form.traits |= walk->items[item].traits;
}

static void
read_share (TgFieldShare share, gpointer state, gpointer data)
{
  const TgStudy *study = data;
  Walk *walk = state;

  if (walk->study == NULL)
    {
      walk->study = study;
      walk->cursor = share.cursor;
      walk->items = (gpointer) study->items->data;
      walk->n_fields = g_new0 (guint, study->items->len);
      walk->is_typed = g_new0 (guint8, study->items->len);
    }
  walk->first_field = share.first;
  tg_list_extend (&walk->latest_values, TgRow, share.end - share.first);
  tg_list_extend (&walk->latest_codes, TgCode, share.end - share.first);
  for (guint field = share.first; field < share.end; field++)
    {
      if ((field - share.first) % TG_PREFETCH_FIELDS == 0)
        tg_field_cursor_prefetch (share.cursor, field, study->classes);
      if (study->fields->breaks[field] <= TG_LEVEL_FORM)
        cross_break (walk, field, study->fields->breaks[field]);
      follow_field (walk, field);
    }
  if (walk->in_form)
    end_form (walk, share.end);
  end_subject (walk, share.end);
}

/* Empties @items into @to. */
static void
move_items (gpointer to, TgList *items, gsize item_size)
{
  if (items->len > 0)
    memcpy (to, items->data, items->len * item_size);
  items->len = 0;
}

static void
move_to_list (TgList *list, TgList *items, gsize item_size)
{
  move_items (tg_list_extend_sized (list, item_size, items->len), items, item_size);
  tg_array_spill_head (list->data, list->len * item_size);
}

static void
take_subject (TgStudy *self, TgSubject *subject)
{
  subject->first_form += self->forms->len;
  subject->end_form += self->forms->len;
  tg_study_name_subject (self, subject->key, self->subjects->len);
  g_array_append_val (self->subjects, *subject);
}

static void
take_share (TgFieldShare share, gpointer state, gpointer data)
{
  TgStudy *self = data;
  Walk *walk = state;

  TG_FOR_EACH (TgForm, form, &walk->forms)
    if (form->subject != TG_INDEX_NONE)
      form->subject += self->subjects->len;
  TG_FOR_EACH (TgVisit, visit, &walk->visits)
    {
      visit->first_form += self->forms->len;
      visit->end_form += self->forms->len;
    }
  TG_FOR_EACH (TgAssessment, assessment, &walk->assessments)
    assessment->form += self->forms->len;
  TG_FOR_EACH (TgSubject, subject, &walk->subjects)
    take_subject (self, subject);
  walk->subjects.len = 0;

  move_items (tg_list_extend (&self->index->visits, TgVisit, walk->visits.len), &walk->visits,
              sizeof (TgVisit));
  move_to_list (self->forms, &walk->forms, sizeof (TgForm));
  move_to_list (self->assessments, &walk->assessments, sizeof (TgAssessment));
  move_to_list (self->queries, &walk->queries, sizeof (TgQuerySpan));
  move_to_list (self->changed_fields, &walk->changed_fields, sizeof (guint32));
  move_to_list (self->rewritten_fields, &walk->rewritten_fields, sizeof (guint32));
  move_items (self->latest_values + share.first, &walk->latest_values, sizeof (TgRow));
  move_items (self->latest_codes + share.first, &walk->latest_codes, sizeof (TgCode));
  tg_array_spill_head (self->latest_values, share.end * sizeof (TgRow));
  tg_array_spill_head (self->latest_codes, share.end * sizeof (TgCode));
}

/* No share is being read any more, so it can give its counts to the items. */
static void
finish_walk (gpointer state)
{
  Walk *walk = state;
  TgList *const lists[] = { &walk->latest_values,    &walk->latest_codes, &walk->changed_fields,
                            &walk->rewritten_fields, &walk->subjects,     &walk->forms,
                            &walk->visits,           &walk->queries,      &walk->assessments };

  for (guint i = 0; i < walk->study->items->len; i++)
    {
      walk->items[i].n_fields += walk->n_fields[i];
      walk->items[i].is_typed |= walk->is_typed[i];
    }
  g_free (walk->n_fields);
  g_free (walk->is_typed);
  for (gsize i = 0; i < G_N_ELEMENTS (lists); i++)
    tg_list_clear (lists[i]);
}

/* Only now, since the list may move while it grows. */
static void
share_out_visits (TgStudy *self)
{
  TgVisit *next = self->index->visits.data;

  TG_FOR_EACH (TgSubject, subject, self->subjects)
    {
      subject->visits->data = next;
      next += subject->visits->len;
    }
}

void
tg_study_walk_fields (TgStudy *self)
{
  static const TgFieldPass pass = { read_share, take_share, sizeof (Walk), finish_walk };

  self->latest_codes = tg_array_new (TgCode, self->fields->n_fields + 1);
  self->latest_values = tg_array_new (TgRow, self->fields->n_fields + 1);
  self->deleted_levels = tg_array_new (guint8, self->fields->n_fields + 1);
  tg_array_spill (self->values.begin);
  tg_array_spill (self->changes.begin);
  tg_array_spill (self->index->by_type);
  tg_field_pass_run (&pass, self->trail, self);
  share_out_visits (self);
  tg_array_spill (self->deleted_levels);
  tg_array_spill (self->field_items.data);
}
