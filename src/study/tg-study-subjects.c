/* Each subject's site, visit dates, consent and end of study, from the trail and then from SDTM
 * DM, SV and DS. */
#include "study/tg-study-private.h"

static TgSubject *
get_subject (TgStudy *self, guint32 index)
{
  return (TgSubject *) tg_study_get_subject (self, index);
}

static void
name_subject (TgStudy *self, const char *name, guint32 index)
{
  if (name != NULL && !g_hash_table_contains (self->index->subjects, name))
    g_hash_table_insert (self->index->subjects, (gpointer) name, GUINT_TO_POINTER (index + 1));
}

guint32
tg_study_add_subject (TgStudy *self, const char *key)
{
  const TgSubject subject = { .key = key,
                              .key_row = TG_ROW_NONE,
                              .visits = g_array_new (FALSE, FALSE, sizeof (TgVisit)),
                              .first_value = TG_ROW_NONE,
                              .first_day = TG_DAY_NONE,
                              .consent = TG_MILESTONE_NONE,
                              .completion = TG_MILESTONE_NONE,
                              .withdrawal = TG_MILESTONE_NONE };

  name_subject (self, key, self->subjects->len);
  g_array_append_val (self->subjects, subject);
  return self->subjects->len - 1;
}

TgVisit *
tg_subject_add_visit (TgSubject *self, const char *key)
{
  const TgVisit visit = {
    .key = key, .key_row = TG_ROW_NONE, .date = TG_MILESTONE_NONE, .first_staff_entry = TG_ROW_NONE
  };

  g_array_append_val (self->visits, visit);
  return &g_array_index (self->visits, TgVisit, self->visits->len - 1);
}

guint32
tg_study_find_subject (const TgStudy *self, const char *name)
{
  return name != NULL ? GPOINTER_TO_UINT (g_hash_table_lookup (self->index->subjects, name)) - 1
                      : TG_INDEX_NONE;
}

static gboolean
has_several_studies (const TgStudy *self)
{
  return tg_study_count_codes (self, TG_COLUMN_STUDY) > TG_CODE_EMPTY + 2;
}

guint32
tg_study_get_row_subject (const TgStudy *self, TgRow row)
{
  guint32 index = self->index->first_subjects[tg_study_get_code (self, row, TG_COLUMN_SUBJECT)];

  /* Studies may share a subject key; their subjects follow one another in the order of fields. */
  if (index != TG_INDEX_NONE && has_several_studies (self)
      && tg_study_get_code (self, tg_study_get_subject (self, index)->key_row, TG_COLUMN_STUDY)
             != tg_study_get_code (self, row, TG_COLUMN_STUDY))
    {
      const guint field = tg_trail_find_field (self->trail, row);

      while (tg_study_get_subject (self, index)->end_field <= field)
        index++;
    }
  return index;
}

const TgVisit *
tg_study_find_visit (const TgStudy *self, const TgSubject *subject, const char *name)
{
  const TgCode code = tg_study_find_key (self, TG_COLUMN_VISIT, name);
  const char *key =
      code != TG_CODE_ABSENT
          ? tg_dictionary_get (tg_trail_get_dictionary (self->trail, TG_COLUMN_VISIT), code)
          : name;

  TG_FOR_EACH (const TgVisit, visit, subject->visits)
    if (key != NULL
        && (visit->key == key
            || (visit->key_row == TG_ROW_NONE && g_ascii_strcasecmp (visit->key, key) == 0)))
      return visit;
  return NULL;
}

const TgVisit *
tg_study_get_form_visit (const TgStudy *self, const TgForm *form)
{
  return form->visit != TG_INDEX_NONE ? &g_array_index (
             tg_study_get_subject (self, form->subject)->visits, TgVisit, form->visit)
                                      : NULL;
}

static void
index_subjects (TgStudy *self)
{
  self->index->first_subjects = tg_study_new_code_table (self, TG_COLUMN_SUBJECT);
  for (guint32 index = self->subjects->len; index-- > 0;)
    {
      const TgCode code =
          tg_study_get_code (self, get_subject (self, index)->key_row, TG_COLUMN_SUBJECT);

      self->index->first_subjects[code] = index;
      name_subject (self, tg_trail_get_label (self->trail, TG_COLUMN_SUBJECT, code), index);
    }

  for (TgRow row = 0; row < self->events->n_rows; row++)
    {
      const TgCode site = tg_study_get_code (self, row, TG_COLUMN_SITE);
      TgSubject *subject = get_subject (self, tg_study_get_row_subject (self, row));

      if (subject != NULL && site != TG_CODE_NULL)
        subject->site = site;
    }
  TG_FOR_EACH (TgSubject, subject, self->subjects)
    subject->site_key =
        tg_dictionary_get (tg_trail_get_dictionary (self->trail, TG_COLUMN_SITE), subject->site);
}

/* The first visit date that the form holds now. */
static TgRow
find_visit_date (const TgStudy *self, const TgForm *form)
{
  for (guint field = form->first_field; field < form->end_field; field++)
    if ((tg_study_get_item (self, field)->traits & TG_TRAIT_VISIT_DATE) != 0
        && self->latest_codes[field] != TG_CODE_NULL)
      return self->latest_values[field];
  return TG_ROW_NONE;
}

static void
read_visit_dates (TgStudy *self)
{
  TG_FOR_EACH (const TgForm, form, self->forms)
    {
      TgVisit *visit = (TgVisit *) tg_study_get_form_visit (self, form);
      TgRow row;

      if (visit == NULL || (form->traits & TG_TRAIT_VISIT_DATE) == 0)
        continue;
      row = find_visit_date (self, form);
      if (tg_study_get_value (self, row) == NULL || (visit->has_date && row < visit->date.row))
        continue;
      visit->has_date = TRUE;
      visit->date.row = row;
      visit->date.day = tg_period_get_day (tg_study_get_date (self, row));
    }
}

typedef enum
{
  STATUS_OTHER,
  STATUS_CONSENTED,
  STATUS_COMPLETED,
  STATUS_WITHDRAWN,
} Status;

static Status
read_status (const char *text)
{
  static const char *const endings[] = { " withdr",  " discontinu",  " terminat",
                                         " lost to", " screen fail", " death ",
                                         " died ",   " dropped",     " deceased " };
  g_autofree char *words = tg_value_fold_words (text);

  for (gsize i = 0; i < G_N_ELEMENTS (endings); i++)
    if (strstr (words, endings[i]) != NULL)
      return STATUS_WITHDRAWN;
  if (g_str_equal (words, " completed ") || g_str_equal (words, " complete ")
      || g_str_equal (words, " completed study ") || g_str_equal (words, " study completed "))
    return STATUS_COMPLETED;
  return g_str_equal (words, " informed consent obtained ") ? STATUS_CONSENTED : STATUS_OTHER;
}

static TgMilestone *
get_milestone (TgSubject *subject, Status status)
{
  return status == STATUS_CONSENTED   ? &subject->consent
         : status == STATUS_COMPLETED ? &subject->completion
                                      : &subject->withdrawal;
}

static void
read_milestones (TgStudy *self)
{
  for (TgRow row = 0; row < self->events->n_rows; row++)
    {
      const TgEventType type = tg_events_get_type (self->events, row);
      const Status status = type == TG_EVENT_CONSENT_SIGNED      ? STATUS_CONSENTED
                            : type == TG_EVENT_SUBJECT_COMPLETED ? STATUS_COMPLETED
                            : type == TG_EVENT_CONSENT_WITHDRAWN ? STATUS_WITHDRAWN
                            : type == TG_EVENT_SUBJECT_STATUS_CHANGED
                                ? read_status (tg_study_get_value (self, row))
                                : STATUS_OTHER;
      TgSubject *subject =
          status != STATUS_OTHER ? get_subject (self, tg_study_get_row_subject (self, row)) : NULL;

      if (subject == NULL)
        continue;
      if (status == STATUS_CONSENTED && self->days[row] != TG_DAY_NONE)
        subject->withdrawal = TG_MILESTONE_NONE;
      if (get_milestone (subject, status)->row == TG_ROW_NONE)
        *get_milestone (subject, status) = (TgMilestone){ self->days[row], row, { NULL, 0 } };
    }
}

/* USUBJID is commonly the study, the site and the subject's number, joined by hyphens. */
static guint32
match_subject (const TgStudy *self, TgRecord record)
{
  const char *unique = tg_record_get (record, "USUBJID");
  const char *study = tg_record_get (record, "STUDYID");
  const char *number = tg_record_get (record, "SUBJID");
  const char *site = tg_record_get (record, "SITEID");
  g_autofree char *at_site = site != NULL ? g_strconcat (site, "-", number, NULL) : NULL;
  const gboolean has_prefix = unique != NULL && study != NULL && g_str_has_prefix (unique, study)
                              && unique[strlen (study)] != '\0';
  const char *const names[] = { unique, has_prefix ? unique + strlen (study) + 1 : NULL, at_site,
                                number };

  for (gsize i = 0; i < G_N_ELEMENTS (names); i++)
    {
      const guint32 index = tg_study_find_subject (self, names[i]);

      /* A subject that DM has already matched answers only to its USUBJID. */
      if (index != TG_INDEX_NONE
          && (i == 0 || tg_study_get_subject (self, index)->demographics.dataset == NULL))
        return index;
    }
  return TG_INDEX_NONE;
}

guint32
tg_study_take_subject (TgStudy *self, TgRecord record)
{
  const char *unique = tg_record_get (record, "USUBJID");
  guint32 index = tg_study_find_subject (self, unique);

  if (index != TG_INDEX_NONE || unique == NULL)
    return index;
  index = match_subject (self, record);
  if (index == TG_INDEX_NONE)
    return tg_study_add_subject (self, unique);
  name_subject (self, unique, index);
  return index;
}

static void
offer_date (TgMilestone *milestone, const TgRecords *table, TgRecord record, const char *column)
{
  const TgDay day = tg_period_get_day (tg_records_get_date (table, record, column));

  if (milestone->row == TG_ROW_NONE && day < milestone->day)
    *milestone = (TgMilestone){ day, TG_ROW_NONE, record };
}

static void
read_demographics (TgStudy *self, TgSubject *subject, const TgRecords *table, TgRecord record)
{
  subject->demographics = record;
  offer_date (&subject->consent, table, record, "RFICDTC");
  if (subject->site_key != NULL)
    return;
  subject->site_key = tg_record_get (record, "SITEID");
  subject->site = tg_study_find_key (self, TG_COLUMN_SITE, subject->site_key);
  if (subject->site == TG_CODE_ABSENT)
    subject->site = TG_CODE_NULL;
}

static void
read_visit (TgStudy *self, TgSubject *subject, const TgRecords *table, TgRecord record)
{
  const char *name = tg_record_get (record, "VISIT");
  TgVisit *visit = (TgVisit *) tg_study_find_visit (self, subject, name);

  if (name == NULL || tg_record_get (record, "SVSTDTC") == NULL)
    return;
  if (visit == NULL)
    {
      const TgCode code = tg_study_find_key (self, TG_COLUMN_VISIT, name);

      visit = tg_subject_add_visit (
          subject, code != TG_CODE_ABSENT ? tg_dictionary_get (
                       tg_trail_get_dictionary (self->trail, TG_COLUMN_VISIT), code)
                                          : name);
    }
  visit->has_date = TRUE;
  offer_date (&visit->date, table, record, "SVSTDTC");
}

/* DS also records the end of each epoch. Of the rows that end one, the last ends the study. */
static void
read_disposition (TgStudy *self, TgSubject *subject, const TgRecords *table, TgRecord record)
{
  g_autofree char *category = tg_value_fold_words (tg_record_get (record, "DSCAT"));
  g_autofree char *epoch = tg_value_fold_words (tg_record_get (record, "EPOCH"));
  const char *decoded = tg_record_get (record, "DSDECOD");
  Status status = read_status (decoded != NULL ? decoded : tg_record_get (record, "DSTERM"));
  const TgDay day = tg_period_get_day (tg_records_get_date (table, record, "DSSTDTC"));

  if (status == STATUS_OTHER && g_str_equal (category, " disposition event "))
    status = STATUS_WITHDRAWN;
  if (status == STATUS_CONSENTED)
    offer_date (&subject->consent, table, record, "DSSTDTC");
  if (status < STATUS_COMPLETED || day == TG_DAY_NONE || subject->completion.row != TG_ROW_NONE
      || subject->withdrawal.row != TG_ROW_NONE
      || (status == STATUS_COMPLETED
          && (strstr (epoch, " screen") != NULL || strstr (epoch, " run in ") != NULL))
      || (tg_subject_get_last_day (subject) != TG_DAY_NONE
          && day < tg_subject_get_last_day (subject)))
    return;
  subject->completion = subject->withdrawal = TG_MILESTONE_NONE;
  *get_milestone (subject, status) = (TgMilestone){ day, TG_ROW_NONE, record };
}

static void
read_domain (TgStudy *self, const char *domain,
             void (*read) (TgStudy *self, TgSubject *subject, const TgRecords *table,
                           TgRecord record))
{
  g_auto (TgRecords) table = tg_records_collect (self->trail, domain, "USUBJID", self->date_order);

  for (const TgRecord *record = table.begin; record < table.end; record++)
    {
      TgSubject *subject = get_subject (self, tg_study_take_subject (self, *record));

      if (subject != NULL)
        read (self, subject, &table, *record);
    }
}

void
tg_study_read_subjects (TgStudy *self)
{
  index_subjects (self);
  read_visit_dates (self);
  read_milestones (self);
  read_domain (self, "DM", read_demographics);
  read_domain (self, "SV", read_visit);
  read_domain (self, "DS", read_disposition);

  TG_FOR_EACH (TgSubject, subject, self->subjects)
    TG_FOR_EACH (const TgVisit, visit, subject->visits)
      subject->first_day = MIN (subject->first_day, visit->date.day);
}
