/* Adverse events and medications: from the trail, or from SDTM AE and CM for a subject of whom the
 * trail has none. */
#include "study/tg-study-private.h"

#define AE_TRAITS (TG_TRAIT_AE_TERM | TG_TRAIT_SAE_FLAG)

/* The fields of one row of a form. */
typedef struct
{
  const TgForm *form;
  guint first, end;
} Entry;

static TgOccurrence
make_occurrence (guint32 subject)
{
  return (TgOccurrence){ .subject = subject,
                         .form = TG_INDEX_NONE,
                         .term_row = TG_ROW_NONE,
                         .start = TG_PERIOD_NONE,
                         .end = TG_PERIOD_NONE,
                         .serious_row = TG_ROW_NONE,
                         .aware = TG_MILESTONE_NONE };
}

static gboolean
is_repeating (const TgStudy *self, guint field)
{
  return tg_study_get_code (self, *tg_study_get_history (self, field).begin, TG_COLUMN_GROUP_REPEAT)
         != TG_CODE_NULL;
}

static guint
count_fields (const TgStudy *self, const TgForm *form, TgTraits trait)
{
  guint count = 0;

  for (guint field = form->first_field; field < form->end_field; field++)
    count += (tg_study_get_item (self, field)->traits & trait) != 0;
  return count;
}

/* In the entry's own row, else in a part of its form that does not repeat. */
static TgRow
find_value (const TgStudy *self, Entry entry, TgTraits trait)
{
  TgRow row = tg_study_find_value (self, entry.first, entry.end, trait);

  for (guint field = entry.form->first_field; row == TG_ROW_NONE && field < entry.form->end_field;
       field++)
    if ((tg_study_get_item (self, field)->traits & trait) != 0 && !is_repeating (self, field))
      row = self->latest_values[field];
  return row;
}

static TgOccurrence
read_entry (const TgStudy *self, Entry entry, TgTraits term, TgTraits start)
{
  TgOccurrence occurrence = make_occurrence (entry.form->subject);

  occurrence.form = (guint32) (entry.form - &g_array_index (self->forms, TgForm, 0));
  occurrence.term_row = tg_study_find_value (self, entry.first, entry.end, term);
  occurrence.term = tg_study_get_value (self, occurrence.term_row);
  occurrence.start = tg_study_get_date (self, find_value (self, entry, start));
  return occurrence;
}

static void
read_adverse_event (TgStudy *self, Entry entry)
{
  const TgRow flag = tg_study_find_value (self, entry.first, entry.end, TG_TRAIT_SAE_FLAG);
  TgOccurrence event = read_entry (self, entry, TG_TRAIT_AE_TERM, TG_TRAIT_AE_START_DATE);

  event.term_row = event.term_row != TG_ROW_NONE ? event.term_row : flag;
  event.is_graded = tg_study_get_value (self, flag) != NULL;
  event.is_serious = tg_value_is_yes (tg_study_get_value (self, flag));
  event.aware.row = find_value (self, entry, TG_TRAIT_SAE_AWARE_DATE);
  event.aware.day = tg_period_get_day (tg_study_get_date (self, event.aware.row));
  for (guint field = entry.first; field < entry.end; field++)
    if ((tg_study_get_item (self, field)->traits & TG_TRAIT_SAE_FLAG) != 0)
      TG_FOR_EACH_ROW (row, tg_study_get_history (self, field))
        if (row < event.serious_row
            && tg_event_type_is_value (tg_events_get_type (self->events, row))
            && tg_value_is_yes (tg_study_get_value (self, row)))
          event.serious_row = row;
  if (event.term != NULL || event.is_graded || event.serious_row != TG_ROW_NONE)
    g_array_append_val (self->adverse_events, event);
}

static void
read_medication (TgStudy *self, Entry entry)
{
  TgOccurrence medication =
      read_entry (self, entry, TG_TRAIT_MEDICATION, TG_TRAIT_MEDICATION_START_DATE);

  medication.end = tg_study_get_date (self, find_value (self, entry, TG_TRAIT_MEDICATION_END_DATE));
  if (medication.term != NULL)
    g_array_append_val (self->medications, medication);
}

/* A form that asks each thing once is one entry, however its groups divide it. */
static void
read_form (TgStudy *self, const TgForm *form)
{
  const gboolean has_rows = count_fields (self, form, TG_TRAIT_AE_TERM) > 1
                            || count_fields (self, form, TG_TRAIT_SAE_FLAG) > 1
                            || count_fields (self, form, TG_TRAIT_MEDICATION) > 1;

  for (Entry row = { form, form->first_field, 0 }; row.first < form->end_field; row.first = row.end)
    {
      const Entry whole = { form, form->first_field, form->end_field };

      row.end = row.first + 1;
      while (row.end < form->end_field && self->fields->breaks[row.end] > TG_LEVEL_GROUP)
        row.end++;
      if (tg_study_is_deleted (self, row.first, row.end, TG_LEVEL_GROUP)
          || tg_study_find_value (self, row.first, row.end, AE_TRAITS | TG_TRAIT_MEDICATION)
                 == TG_ROW_NONE)
        continue;
      if ((form->traits & AE_TRAITS) != 0)
        read_adverse_event (self, has_rows ? row : whole);
      if ((form->traits & TG_TRAIT_MEDICATION) != 0)
        read_medication (self, has_rows ? row : whole);
      if (!has_rows)
        return;
    }
}

static const char *
get_variable (TgRecord record, const char *domain, const char *suffix)
{
  g_autofree char *name = g_strconcat (domain, suffix, NULL);

  return tg_record_get (record, name);
}

static void
read_domain (TgStudy *self, const char *domain, const char *term, GArray *occurrences)
{
  g_auto (TgRecords) table = tg_records_collect (self->trail, domain, "USUBJID", self->date_order);
  g_autoptr (GHashTable) in_trail = g_hash_table_new (NULL, NULL);

  TG_FOR_EACH (const TgOccurrence, occurrence, occurrences)
    g_hash_table_add (in_trail, GUINT_TO_POINTER (occurrence->subject));
  for (const TgRecord *record = table.begin; record < table.end; record++)
    {
      TgOccurrence occurrence = make_occurrence (tg_study_take_subject (self, *record));

      if (occurrence.subject == TG_INDEX_NONE
          || g_hash_table_contains (in_trail, GUINT_TO_POINTER (occurrence.subject))
          || g_strcmp0 (get_variable (*record, domain, "OCCUR"), "N") == 0)
        continue;
      occurrence.record = *record;
      occurrence.term = get_variable (*record, domain, term);
      occurrence.start = tg_value_read_date (get_variable (*record, domain, "STDTC"), table.order);
      occurrence.end = tg_value_read_date (get_variable (*record, domain, "ENDTC"), table.order);
      occurrence.is_graded = get_variable (*record, domain, "SER") != NULL;
      occurrence.is_serious = tg_value_is_yes (get_variable (*record, domain, "SER"));
      g_array_append_val (occurrences, occurrence);
    }
}

void
tg_study_read_occurrences (TgStudy *self)
{
  const TgTraits traits = AE_TRAITS | TG_TRAIT_MEDICATION;

  TG_FOR_EACH_SUBJECT (subject, self)
    for (guint i = subject->first_form; (subject->traits & traits) != 0 && i < subject->end_form;
         i++)
      if ((g_array_index (self->forms, TgForm, i).traits & traits) != 0)
        read_form (self, &g_array_index (self->forms, TgForm, i));
  read_domain (self, "AE", "TERM", self->adverse_events);
  read_domain (self, "CM", "TRT", self->medications);
}
