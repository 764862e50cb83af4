/* Checks on the reporting of serious adverse events. */
#include "analysis/checks/tg-check-run.h"
#include "study/tg-subject-records.h"

static void
find_late_saes (TgCheckRun *run)
{
  const TgStudy *study = run->study;
  const int limit = tg_check_get_integer (run, "days");
  const TgOccurrence *events = (gpointer) study->adverse_events->data, *worst = NULL;
  int longest = 0;

  for (guint i = 0; i < study->adverse_events->len; i++)
    {
      const TgOccurrence *event = &events[i];
      const TgRow flag = event->serious_row;

      if (flag != TG_ROW_NONE && event->aware.day == TG_DAY_NONE)
        tg_check_skip (run, N_ ("A serious event has no exact date of awareness. Ask for it."));
      else if (flag != TG_ROW_NONE && tg_check_is_dated (run, flag)
               && tg_check_exceeds_days (run, flag,
                                         tg_study_get_day (study, flag) - event->aware.day, limit))
        {
          tg_check_gather (run, flag);
          tg_check_gather_milestone (run, event->aware);
          worst = tg_study_get_day (study, flag) - event->aware.day > longest ? event : worst;
          longest = MAX (longest, tg_study_get_day (study, flag) - event->aware.day);
        }
      if (worst == NULL
          || (i + 1 < study->adverse_events->len && events[i + 1].form == event->form))
        continue;
      tg_check_report (run, worst->serious_row, TG_LEVEL_FORM,
                       N_ ("marked as serious on %s, %s after the site became aware on %s."),
                       tg_say_date (run, worst->serious_row), tg_say_days (run, longest),
                       tg_say_day (run, worst->aware.day));
      worst = NULL;
      longest = 0;
    }
}

typedef struct
{
  TgCheckRun *run;
  TgSubjectRecords listing;
  const TgOccurrence **partners; /* By row of the listing. */
  GHashTable *matched;           /* The events that are some row's partner. */
} Reconciliation;

typedef enum
{
  BY_TERM_AND_ONSET,
  BY_TERM,
  BY_ONSET,
  N_WAYS
} Way;

static gboolean
is_same_event (const TgRecords *table, TgRecord record, const TgOccurrence *event, Way way)
{
  const TgPeriod onset = tg_records_get_date (table, record, "onset");
  const gboolean has_onsets = onset.first != TG_DAY_NONE && event->start.first != TG_DAY_NONE;
  const gboolean same_onset =
      has_onsets && onset.first <= event->start.last && event->start.first <= onset.last;
  g_autofree char *listed = tg_value_fold_words (tg_record_get (record, "term"));
  g_autofree char *entered = tg_value_fold_words (event->term);
  const gboolean same_term = event->term == NULL || g_str_equal (listed, entered);

  if (way == BY_ONSET)
    return same_onset;
  return same_term && (way == BY_TERM ? !has_onsets : same_onset);
}

/* The surest matches are made first, and each row and event is used once. */
static void
match_events (Reconciliation *self, Way way, gboolean is_serious)
{
  TG_FOR_EACH (const TgOccurrence, event, self->run->study->adverse_events)
    for (const TgRecord *record = tg_subject_records_first (&self->listing, event->subject);
         record != NULL && event->is_serious == is_serious
         && !g_hash_table_contains (self->matched, event);
         record = tg_subject_records_next (&self->listing, record))
      if (self->partners[record - self->listing.table.begin] == NULL
          && is_same_event (&self->listing.table, *record, event, way))
        {
          self->partners[record - self->listing.table.begin] = event;
          g_hash_table_add (self->matched, (gpointer) event);
        }
}

static void
gather_event (TgCheckRun *run, const TgOccurrence *event)
{
  tg_check_gather (run, event->term_row);
  tg_check_gather (run, event->serious_row);
  tg_check_cite (run, event->record);
}

static void
report_event (TgCheckRun *run, const TgSubject *subject, const char *term, TgPeriod onset,
              const char *fault)
{
  g_autofree char *words = tg_value_fold_words (term);
  g_autofree char *day = onset.first != TG_DAY_NONE ? g_strdup_printf ("%d", onset.first) : NULL;
  const TgKey key = { .subject = subject, .others = { words, day } };

  if (term == NULL)
    tg_check_report_key (run, key, N_ ("an unnamed event %s."), TG_WORDS (fault));
  else
    tg_check_report_key (run, key, N_ ("%s %s."), tg_say_quoted (run, term), TG_WORDS (fault));
}

/* What is wrong with a row of the listing, or NULL. */
static const char *
judge_listed (TgCheckRun *run, const TgRecords *table, TgRecord record, const TgOccurrence *event)
{
  const TgDay reported = tg_period_get_day (tg_records_get_date (table, record, "reported"));
  TgDay aware = tg_period_get_day (tg_records_get_date (table, record, "aware"));

  if (event == NULL)
    return N_ ("is in the safety listing but not in the EDC");
  if (!event->is_serious)
    return N_ ("is in the safety listing, but the EDC does not mark it as serious");
  aware = MIN (aware, event->aware.day);
  if (aware == TG_DAY_NONE || reported == TG_DAY_NONE)
    tg_check_skip (run, N_ ("A listed event lacks the day the site became aware or the day it was "
                            "reported. Ask for both."));
  else if (reported - aware > tg_check_get_integer (run, "days"))
    return tg_say (run, N_ ("was reported to safety on %s, %s after the site became aware"),
                   tg_say_day (run, reported), tg_say_days (run, reported - aware));
  return NULL;
}

static void
judge_listing (const Reconciliation *self)
{
  TgCheckRun *run = self->run;
  const TgRecords *table = &self->listing.table;

  for (const TgRecord *record = table->begin; record < table->end; record++)
    {
      const TgOccurrence *event = self->partners[record - table->begin];
      const char *name = tg_record_get (*record, "subject");
      const TgSubject unknown = { .key = name, .key_row = TG_ROW_NONE };
      const TgSubject *subject =
          tg_study_get_subject (run->study, tg_study_find_subject (run->study, name));
      const char *fault = judge_listed (run, table, *record, event);

      if (fault == NULL)
        continue;
      if (event != NULL)
        gather_event (run, event);
      tg_check_cite (run, *record);
      report_event (run, subject != NULL ? subject : &unknown, tg_record_get (*record, "term"),
                    tg_records_get_date (table, *record, "onset"), fault);
    }
}

static void
find_unreconciled (TgCheckRun *run)
{
  g_auto (TgSubjectRecords) listing = tg_study_collect_by_subject (run->study, "safety-listing");
  g_autofree const TgOccurrence **partners =
      g_new0 (const TgOccurrence *, listing.table.end - listing.table.begin);
  g_autoptr (GHashTable) matched = g_hash_table_new (NULL, NULL);
  Reconciliation self = { run, listing, partners, matched };

  for (Way way = BY_TERM_AND_ONSET; way < N_WAYS; way++)
    match_events (&self, way, TRUE);
  for (Way way = BY_TERM_AND_ONSET; way < BY_ONSET; way++)
    match_events (&self, way, FALSE);
  judge_listing (&self);

  TG_FOR_EACH (const TgOccurrence, event, run->study->adverse_events)
    if (event->is_serious && !g_hash_table_contains (matched, event))
      {
        gather_event (run, event);
        report_event (run, tg_study_get_subject (run->study, event->subject), event->term,
                      event->start, N_ ("is serious in the EDC but not in the safety listing"));
      }
}

const TgCheck tg_safety_checks[] = {
  { "late-sae",
    N_ ("Late serious adverse event"),
    "3.5",
    TG_PRINCIPLE_CONTEMPORANEOUS,
    TG_SEVERITY_HIGH,
    1,
    N_ ("An adverse event first marked as serious too long after the site became aware of it."),
    N_ ("form"),
    { TG_NEED_VALUES, TG_NEED_SAE_ITEMS },
    find_late_saes,
    TG_SETTINGS (TG_DAYS_SETTING ("days", N_ ("Allowed after awareness"), 1)) },
  { "sae-unreconciled",
    N_ ("Unreconciled serious adverse event"),
    "3.5",
    TG_PRINCIPLE_CONSISTENT,
    TG_SEVERITY_HIGH,
    1,
    N_ ("A serious event that is in only one of the EDC and the safety listing, or that was "
        "reported to safety late."),
    N_ ("event"),
    { TG_NEED_ADVERSE_EVENTS, TG_NEED_SAFETY_LISTING },
    find_unreconciled,
    TG_SETTINGS (TG_DAYS_SETTING ("days", N_ ("Allowed after awareness"), 1)) },
  { 0 },
};
