/* What SDTM and ADaM say of subjects: DM or ADSL, SV and DS, and for what those leave open, any
 * other dataset with a USUBJID. */
#include "study/tg-study-private.h"

typedef void (*ReadFunc) (TgStudy *self, TgSubject *subject, const TgRecords *table,
                          TgRecord record);

static TgSubject *
get_subject (TgStudy *self, guint32 index)
{
  return (TgSubject *) tg_study_get_subject (self, index);
}

/* R writes NA for what is missing. */
static const char *
get_cell (TgRecord record, int column)
{
  const char *cell = tg_dataset_get_cell (record.dataset, record.row, column);

  return tg_string_is_blank (cell) || g_str_equal (cell, "NA") ? NULL : cell;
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

static guint32
join_subject (TgStudy *self, TgRecord record, gboolean may_add)
{
  const char *unique = tg_record_get (record, "USUBJID");
  guint32 index = tg_study_find_subject (self, unique);

  if (unique == NULL)
    return TG_INDEX_NONE;
  if (index == TG_INDEX_NONE)
    index = match_subject (self, record);
  if (index == TG_INDEX_NONE)
    return may_add ? tg_study_add_subject (self, unique) : TG_INDEX_NONE;
  tg_study_name_subject (self, unique, index);
  self->index->is_joined |= get_subject (self, index)->key_row != TG_ROW_NONE;
  return index;
}

guint32
tg_study_take_subject (TgStudy *self, TgRecord record)
{
  return join_subject (self, record, TRUE);
}

static void
offer_date (TgMilestone *milestone, const TgRecords *table, TgRecord record, const char *column)
{
  const TgDay day = tg_period_get_day (tg_records_get_date (table, record, column));

  if (milestone->row == TG_ROW_NONE && day < milestone->day)
    *milestone = (TgMilestone){ day, TG_ROW_NONE, record };
}

/* From the first of @columns that has an exact date. */
static TgDay
find_day (const TgRecords *table, TgRecord record, const char *const *columns)
{
  TgDay day = TG_DAY_NONE;

  for (; day == TG_DAY_NONE && *columns != NULL; columns++)
    day = tg_period_get_day (tg_records_get_date (table, record, *columns));
  return day;
}

static void
offer_site (TgStudy *self, TgSubject *subject, TgRecord record)
{
  if (subject->country == NULL)
    subject->country = tg_record_get (record, "COUNTRY");
  if (subject->site_key != NULL)
    return;
  subject->site_key = get_cell (record, tg_dataset_find_column (record.dataset, "SITEID"));
  subject->site = tg_study_find_key (self, TG_COLUMN_SITE, subject->site_key);
  if (subject->site == TG_CODE_ABSENT)
    subject->site = TG_CODE_NULL;
}

/* Of DM or ADSL. In a study that goes on, the end is often only the latest contact, so a trail
 * outranks it even by its silence. */
static void
read_demographics (TgStudy *self, TgSubject *subject, const TgRecords *table, TgRecord record)
{
  static const char *const starts[] = { "RFSTDTC", "RANDDT", "TRTSDT", NULL };
  static const char *const ends[] = { "EOSDT",  "RFENDTC", "RFENDT", "RFPENDTC",
                                      "DTHDTC", "DTHDT",   NULL };
  const TgDisposition status = tg_disposition_read (tg_record_get (record, "EOSSTT"));

  if (subject->demographics.dataset == NULL || record.dataset == subject->demographics.dataset)
    subject->demographics = record;
  offer_site (self, subject, record);
  offer_date (&subject->consent, table, record, "RFICDTC");
  offer_date (&subject->consent, table, record, "RFICDT");
  if (status >= TG_DISPOSITION_COMPLETED && subject->completion.row == TG_ROW_NONE
      && subject->withdrawal.row == TG_ROW_NONE)
    offer_date (tg_subject_get_milestone (subject, status), table, record, "EOSDT");
  if (subject->start_day == TG_DAY_NONE)
    subject->start_day = find_day (table, record, starts);
  if (subject->end_day == TG_DAY_NONE && subject->key_row == TG_ROW_NONE)
    subject->end_day = find_day (table, record, ends);
}

static void
offer_visit (TgStudy *self, TgSubject *subject, const char *name, TgMilestone date)
{
  TgVisit *visit = (TgVisit *) tg_study_find_visit (self, subject, name);

  if (visit == NULL)
    {
      const TgCode code = tg_study_find_key (self, TG_COLUMN_VISIT, name);

      visit = tg_subject_add_visit (
          subject, code != TG_CODE_ABSENT ? tg_dictionary_get (
                       tg_trail_get_dictionary (self->trail, TG_COLUMN_VISIT), code)
                                          : name);
    }
  visit->has_date = TRUE;
  if (visit->date.row == TG_ROW_NONE && date.day < visit->date.day)
    visit->date = date;
}

static void
read_visit (TgStudy *self, TgSubject *subject, const TgRecords *table, TgRecord record)
{
  const char *name = tg_record_get (record, "VISIT");
  const TgDay day = tg_period_get_day (tg_records_get_date (table, record, "SVSTDTC"));

  if (name != NULL && tg_record_get (record, "SVSTDTC") != NULL)
    offer_visit (self, subject, name, (TgMilestone){ day, TG_ROW_NONE, record });
}

/* DS also records the end of each epoch. Of the rows that end one, the last ends the study. */
static void
read_disposition (TgStudy *self, TgSubject *subject, const TgRecords *table, TgRecord record)
{
  g_autofree char *category = tg_value_fold_words (tg_record_get (record, "DSCAT"));
  g_autofree char *epoch = tg_value_fold_words (tg_record_get (record, "EPOCH"));
  const char *decoded = tg_record_get (record, "DSDECOD");
  TgDisposition status =
      tg_disposition_read (decoded != NULL ? decoded : tg_record_get (record, "DSTERM"));
  const TgDay day = tg_period_get_day (tg_records_get_date (table, record, "DSSTDTC"));

  if (status == TG_DISPOSITION_OTHER && g_str_equal (category, " disposition event "))
    status = TG_DISPOSITION_WITHDRAWN;
  if (status == TG_DISPOSITION_CONSENTED)
    offer_date (&subject->consent, table, record, "DSSTDTC");
  if (status < TG_DISPOSITION_COMPLETED || day == TG_DAY_NONE
      || subject->completion.row != TG_ROW_NONE || subject->withdrawal.row != TG_ROW_NONE
      || (status == TG_DISPOSITION_COMPLETED
          && (strstr (epoch, " screen") != NULL || strstr (epoch, " run in ") != NULL))
      || (tg_subject_get_last_day (subject) != TG_DAY_NONE
          && day < tg_subject_get_last_day (subject)))
    return;
  subject->completion = subject->withdrawal = TG_MILESTONE_NONE;
  *tg_subject_get_milestone (subject, status) = (TgMilestone){ day, TG_ROW_NONE, record };
}

/* Whether there is such a table. */
static gboolean
read_domain (TgStudy *self, const char *domain, ReadFunc read)
{
  g_auto (TgRecords) table = tg_records_collect (self->trail, domain, "USUBJID", self->date_order);

  for (const TgRecord *record = table.begin; record < table.end; record++)
    {
      TgSubject *subject = get_subject (self, tg_study_take_subject (self, *record));

      if (subject != NULL)
        read (self, subject, &table, *record);
    }
  return table.is_present;
}

/* What the other datasets are asked for. */
typedef struct
{
  gboolean subjects, sites, visits;
} Wants;

/* Looked up once, as findings have many rows. Each is -1 if absent or not wanted. */
typedef struct
{
  const TgDataset *dataset;
  int subject, site, visit, date, derivation;
} Columns;

static int
find_either (const TgDataset *dataset, const char *first, const char *second)
{
  const int column = tg_dataset_find_column (dataset, first);

  return column >= 0 ? column : tg_dataset_find_column (dataset, second);
}

/* Only a test is done on the day of its visit: an event or a medication is merely noted there. */
static Columns
find_columns (const TgDataset *dataset, const char *domain, Wants wants)
{
  g_autofree char *test = g_strconcat (domain, "TESTCD", NULL);
  g_autofree char *date = g_strconcat (domain, "DTC", NULL);
  const gboolean has_tests = find_either (dataset, test, "PARAMCD") >= 0;

  return (Columns){
    .dataset = dataset,
    .subject = tg_dataset_find_column (dataset, "USUBJID"),
    .site = wants.sites ? tg_dataset_find_column (dataset, "SITEID") : -1,
    .visit = wants.visits && has_tests ? find_either (dataset, "VISIT", "AVISIT") : -1,
    .date = find_either (dataset, date, "ADT"),
    .derivation = tg_dataset_find_column (dataset, "DTYPE"),
  };
}

/* A derived row, such as a value carried forward, names a visit that did not give it. */
static void
read_test (TgStudy *self, TgSubject *subject, const TgRecords *table, TgRecord record,
           const Columns *columns)
{
  const char *visit = get_cell (record, columns->visit);
  const char *date = visit != NULL ? get_cell (record, columns->date) : NULL;

  if (date == NULL || get_cell (record, columns->derivation) != NULL)
    return;
  offer_visit (self, subject, visit,
               (TgMilestone){ tg_period_get_day (tg_value_read_date (date, table->order)),
                              TG_ROW_NONE, record });
  self->has_visits_from_tests = TRUE;
}

static void
read_other_domain (TgStudy *self, const char *domain, Wants wants)
{
  g_auto (TgRecords) table = tg_records_collect (self->trail, domain, "USUBJID", self->date_order);
  Columns columns = { 0 };
  const char *unique = NULL;
  TgSubject *subject = NULL;

  for (const TgRecord *record = table.begin; record < table.end; record++)
    {
      if (record->dataset != columns.dataset)
        columns = find_columns (record->dataset, domain, wants);
      if (get_cell (*record, columns.subject) != unique)
        {
          unique = get_cell (*record, columns.subject);
          subject = unique != NULL
                        ? get_subject (self, join_subject (self, *record, wants.subjects))
                        : NULL;
        }
      if (subject == NULL)
        continue;
      if (subject->site_key == NULL && get_cell (*record, columns.site) != NULL)
        offer_site (self, subject, *record);
      read_test (self, subject, &table, *record, &columns);
    }
}

/* They add subjects only where nothing else lists them, and date visits only where nothing else
 * does: a stray identifier is no subject, and a visit that SV lacks is missing. */
static void
read_other_domains (TgStudy *self, gboolean has_roster)
{
  g_autoptr (GHashTable) domains = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  Wants wants = { !has_roster, !has_roster, TRUE };

  TG_FOR_EACH (const TgSubject, subject, self->subjects)
    {
      wants.sites |= subject->site_key == NULL;
      TG_FOR_EACH (const TgVisit, visit, subject->visits)
        wants.visits &= !visit->has_date;
    }
  for (guint i = 0; i < tg_trail_get_n_datasets (self->trail); i++)
    {
      const TgDataset *dataset = tg_trail_get_dataset (self->trail, i);
      g_autofree char *domain = tg_dataset_dup_domain (dataset);
      Columns columns;

      if (domain == NULL || g_hash_table_contains (domains, domain))
        continue;
      columns = find_columns (dataset, domain, wants);
      if (!wants.subjects && columns.site < 0 && columns.visit < 0)
        continue;
      read_other_domain (self, domain, wants);
      g_hash_table_add (domains, g_steal_pointer (&domain));
    }
}

static TgDay
get_later (TgDay a, TgDay b)
{
  return a == TG_DAY_NONE || (b != TG_DAY_NONE && b > a) ? b : a;
}

/* Where no dataset says of anyone that they left, a subject is on study only while it is seen. */
static void
settle_days (TgStudy *self, gboolean knows_ends)
{
  TG_FOR_EACH (const TgSubject, subject, self->subjects)
    knows_ends |= tg_subject_get_last_day (subject) != TG_DAY_NONE;
  self->last_dataset_day = TG_DAY_NONE;
  TG_FOR_EACH (TgSubject, subject, self->subjects)
    {
      TgDay last = subject->start_day;

      TG_FOR_EACH (const TgVisit, visit, subject->visits)
        {
          subject->first_day = MIN (subject->first_day, visit->date.day);
          last = get_later (last, visit->date.day);
        }
      if (MIN (subject->completion.day, subject->withdrawal.day) != TG_DAY_NONE)
        subject->end_day = TG_DAY_NONE;
      else if (!knows_ends && subject->key_row == TG_ROW_NONE && subject->first_day != TG_DAY_NONE)
        subject->end_day = last;
      self->last_dataset_day =
          get_later (self->last_dataset_day, get_later (last, tg_subject_get_last_day (subject)));
    }
}

void
tg_study_read_domains (TgStudy *self)
{
  gboolean has_roster = self->subjects->len > 0;
  gboolean has_dispositions;

  has_roster |= read_domain (self, "DM", read_demographics);
  has_roster |= read_domain (self, "ADSL", read_demographics);
  read_domain (self, "SV", read_visit);
  has_dispositions = read_domain (self, "DS", read_disposition);
  read_other_domains (self, has_roster);
  tg_study_read_visit_table (self);
  if (self->subjects->len == 0)
    tg_study_read_snapshots (self);
  settle_days (self, has_dispositions);
}
