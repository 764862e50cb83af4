/* Visit dates that a source states as they stand, with no event that entered them. Its reader puts
 * them in a table of the kind "visits". */
#include "study/tg-study-private.h"

static TgVisit *
find_visit (const TgStudy *self, const TgSubject *subject, const char *key, const char *repeat)
{
  TG_FOR_EACH (TgVisit, visit, subject->visits)
    if (g_strcmp0 (visit->key, key) == 0
        && (visit->key_row == TG_ROW_NONE
                ? visit->date.record.dataset == NULL
                      || g_strcmp0 (tg_record_get (visit->date.record, "visit_repeat"), repeat) == 0
                : g_strcmp0 (
                      tg_trail_get_text (self->trail, visit->key_row, TG_COLUMN_VISIT_REPEAT),
                      repeat)
                      == 0))
      return visit;
  return NULL;
}

static gboolean
has_values (const TgStudy *self, const TgVisit *visit)
{
  for (guint32 form = visit->first_form; form < visit->end_form; form++)
    if (g_array_index (self->forms, TgForm, form).first_value != TG_ROW_NONE)
      return TRUE;
  return FALSE;
}

/* Visits are matched by the address of their key, where the trail has it. */
static const char *
get_shared_key (const TgStudy *self, const char *name)
{
  const TgCode code = tg_study_find_key (self, TG_COLUMN_VISIT, name);

  return code != TG_CODE_ABSENT
             ? tg_dictionary_get (tg_trail_get_dictionary (self->trail, TG_COLUMN_VISIT), code)
             : name;
}

/* The date of a visit that is only scheduled says when it is due. */
static void
read_visit (TgStudy *self, TgSubject *subject, const TgRecords *table, TgRecord record)
{
  const char *key = get_shared_key (self, tg_record_get (record, "visit"));
  TgVisit *visit = find_visit (self, subject, key, tg_record_get (record, "visit_repeat"));

  if (key == NULL || tg_record_get (record, "date") == NULL
      || (tg_record_get (record, "held") == NULL && (visit == NULL || !has_values (self, visit))))
    return;
  if (visit == NULL)
    visit = tg_subject_add_visit (subject, key);
  if (visit->date.row != TG_ROW_NONE)
    return;
  visit->has_date = TRUE;
  visit->date = (TgMilestone){ tg_period_get_day (tg_records_get_date (table, record, "date")),
                               TG_ROW_NONE, record };
}

void
tg_study_read_visit_table (TgStudy *self)
{
  g_auto (TgRecords) table =
      tg_records_collect (self->trail, "visits", "subject", self->date_order);

  for (const TgRecord *record = table.begin; record < table.end; record++)
    {
      TgSubject *subject = (TgSubject *) tg_study_get_subject (
          self, tg_study_find_subject (self, tg_record_get (*record, "subject")));

      if (subject != NULL)
        read_visit (self, subject, &table, *record);
    }
}
