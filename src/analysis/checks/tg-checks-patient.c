/* Checks on what patients report themselves. */
#include "analysis/checks/tg-check-run.h"
#include "study/tg-subject-records.h"

static gboolean
is_by_patient (const TgCheckRun *run, TgRow row)
{
  return run->study->classes[row] == TG_ROLE_PATIENT;
}

static TgRows
get_form_rows (const TgCheckRun *run, const TgForm *form)
{
  return tg_study_get_span (run->study, form->first_field, form->end_field);
}

static void
find_revisions (TgCheckRun *run)
{
  const guint fewest = tg_check_get_integer (run, "count");
  const TgList *changed = run->study->changed_fields;
  guint next = 0;

  TG_FOR_EACH_FORM (form, run->study)
    {
      while (next < changed->len && g_array_index (changed, guint32, next) < form->first_field)
        next++;
      if (form->first_patient_value == TG_ROW_NONE || next == changed->len
          || g_array_index (changed, guint32, next) >= form->end_field)
        continue;
      TG_FOR_EACH_ROW (row, get_form_rows (run, form))
        if (tg_event_type_is_change (tg_check_get_type (run, row)) && is_by_patient (run, row))
          tg_check_gather (run, row);
      if (run->gathered->len >= fewest)
        tg_check_report (run, tg_check_get_last (run), TG_LEVEL_FORM,
                         NN_ ("the patient made %u change %s, to %s.",
                              "the patient made %u changes %s, to %s.", run->gathered->len),
                         run->gathered->len, tg_say_period (run),
                         tg_say_labels (run, TG_COLUMN_ITEM));
      tg_check_drop (run);
    }
}

/* A diary describes the day that it names, else the day it was begun; any other form, its visit. */
static TgDay
find_described_day (TgCheckRun *run, const TgForm *form, gboolean *is_of_visit)
{
  const TgStudy *study = run->study;
  const TgVisit *visit = tg_study_get_form_visit (study, form);
  const TgRow named =
      (form->traits & TG_TRAIT_DIARY_DATE) != 0
          ? tg_study_find_value (study, form->first_field, form->end_field, TG_TRAIT_DIARY_DATE)
          : TG_ROW_NONE;
  const TgDay day = tg_period_get_day (tg_study_get_date (study, named));

  *is_of_visit = (form->traits & (TG_TRAIT_DIARY | TG_TRAIT_DIARY_DATE)) == 0 && visit != NULL
                 && visit->date.day != TG_DAY_NONE;
  if (*is_of_visit)
    return visit->date.day;
  if (day != TG_DAY_NONE)
    return day;
  if ((form->traits & TG_TRAIT_DIARY) == 0 || named != TG_ROW_NONE)
    tg_check_skip (run, N_ ("The day that a patient's form describes is not known. Name the visit "
                            "date and diary date items in the plan."));
  return tg_study_get_day (study, form->first_patient_value);
}

/* The rows of a diary that is one repeating group each describe a day of their own. */
static void
judge_recall (TgCheckRun *run, const TgForm *part, int recall, TgDay *described)
{
  gboolean is_of_visit;
  const TgDay day = find_described_day (run, part, &is_of_visit);

  TG_FOR_EACH_ROW (row, get_form_rows (run, part))
    {
      const TgEventType type = tg_check_get_type (run, row);
      const gboolean is_due_that_day = is_of_visit && type == TG_EVENT_ITEM_VALUE_ENTERED;
      int delay;

      if (!tg_event_type_is_value (type) || !is_by_patient (run, row)
          || !tg_check_is_dated (run, row))
        continue;
      delay = tg_study_get_day (run->study, row) - day;
      if (!tg_check_exceeds_days (run, row, is_due_that_day ? ABS (delay) : delay,
                                  is_due_that_day ? 0 : recall))
        continue;
      if (run->gathered->len == 0)
        *described = day;
      tg_check_gather (run, row);
    }
}

static guint
find_part_end (const TgStudy *study, const TgForm *form, guint first)
{
  gboolean has_date = FALSE;

  for (guint field = first; (form->traits & TG_TRAIT_DIARY_DATE) != 0 && field < form->end_field;
       field++)
    {
      if (has_date && study->fields->breaks[field] <= TG_LEVEL_GROUP
          && tg_study_find_value (study, field, form->end_field, TG_TRAIT_DIARY_DATE)
                 != TG_ROW_NONE)
        return field;
      has_date |= (tg_study_get_item (study, field)->traits & TG_TRAIT_DIARY_DATE) != 0;
    }
  return form->end_field;
}

static void
prefetch_patient_form (const TgStudy *study, const TgForm *form)
{
  const TgRow row = form->first_patient_value;

  if (row == TG_ROW_NONE)
    return;
  tg_vector_prefetch (&study->events->types, row);
  tg_vector_prefetch (&study->events->codes[TG_COLUMN_SITE], row);
  __builtin_prefetch (&study->classes[row]);
}

static void
find_retrospective (TgCheckRun *run)
{
  const int recall = tg_check_get_integer (run, "days");

  TG_FOR_EACH_FORM (form, run->study)
    {
      TgDay described = TG_DAY_NONE;
      TgRow row;

      prefetch_patient_form (run->study, tg_study_get_form_ahead (run->study, form));
      if (form->first_patient_value == TG_ROW_NONE)
        continue;
      for (TgForm part = *form; part.first_field < form->end_field;
           part.first_field = part.end_field)
        {
          part.end_field = find_part_end (run->study, form, part.first_field);
          judge_recall (run, &part, recall, &described);
        }
      if (run->gathered->len == 0)
        continue;
      row = *tg_check_get_gathered (run).begin;
      tg_check_report (run, row, TG_LEVEL_FORM,
                       tg_study_get_day (run->study, row) > described
                           ? N_ ("the patient wrote %s, %s after the day described, %s.")
                           : N_ ("the patient wrote %s, %s before the day described, %s."),
                       tg_say_values (run),
                       tg_say_days (run, ABS (tg_study_get_day (run->study, row) - described)),
                       tg_say_day (run, described));
    }
}

static gboolean
is_refused (TgRecord request)
{
  static const char *const refusals[] = { " reject", " denied ", " declin",       " cancel",
                                          " withdr", " refus",   " not approved " };
  g_autofree char *status = tg_value_fold_words (tg_record_get (request, "status"));

  for (gsize i = 0; i < G_N_ELEMENTS (refusals); i++)
    if (strstr (status, refusals[i]) != NULL)
      return TRUE;
  return FALSE;
}

/* What a request leaves blank matches anything. */
static gboolean
covers_change (const TgCheckRun *run, const TgRecords *table, TgRecord request, TgRow row)
{
  static const TgColumn keys[] = { TG_COLUMN_VISIT, TG_COLUMN_FORM, TG_COLUMN_ITEM };
  const TgStudy *study = run->study;
  const char *wanted = tg_record_get (request, "new_value");
  const TgDay requested = tg_records_get_date (table, request, "requested").first;

  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++)
    {
      const char *name = tg_record_get (request, tg_column_get_name (keys[i]));

      if (name != NULL
          && tg_study_find_key (study, keys[i], name) != tg_study_get_code (study, row, keys[i]))
        return FALSE;
    }
  return (requested == TG_DAY_NONE || requested <= tg_study_get_day (study, row))
         && !is_refused (request)
         && (wanted == NULL
             || tg_values_agree (wanted, tg_study_get_value (study, row), study->date_order)
             || tg_values_agree (wanted, tg_check_get_text (run, row, TG_COLUMN_NEW_VALUE),
                                 study->date_order));
}

static gboolean
was_requested (const TgCheckRun *run, const TgSubjectRecords *requests, TgRow row)
{
  for (const TgRecord *request =
           tg_subject_records_first (requests, tg_study_get_row_subject (run->study, row));
       request != NULL; request = tg_subject_records_next (requests, request))
    if (covers_change (run, &requests->table, *request, row))
      return TRUE;
  return FALSE;
}

static void
find_unrequested (TgCheckRun *run)
{
  const TgStudy *study = run->study;
  g_auto (TgSubjectRecords) requests = tg_study_collect_by_subject (study, "change-requests");

  TG_FOR_EACH_FIELD (field, study, study->changed_fields)
    {
      gboolean is_reported = FALSE;

      TG_FOR_EACH_ROW (row, tg_study_get_history (study, *field))
        {
          const TgEventType type = tg_check_get_type (run, row);

          if (tg_event_type_is_value (type) && is_by_patient (run, row))
            is_reported = TRUE;
          else if (is_reported && tg_event_type_is_change (type)
                   && !was_requested (run, &requests, row))
            tg_check_gather (run, row);
        }
      if (run->gathered->len > 0)
        tg_check_report_changes (
            run, N_ ("though the patient reported it and no change request matches"));
    }
}

const TgCheck tg_patient_checks[] = {
  { "change-without-request",
    N_ ("Patient data changed without a request"),
    "2.4",
    TG_PRINCIPLE_ORIGINAL,
    TG_SEVERITY_HIGH,
    1,
    N_ ("A change by someone else to a value that a patient reported, with no matching change "
        "request."),
    N_ ("field"),
    { TG_NEED_PATIENT_DATA, TG_NEED_CHANGE_REQUESTS },
    find_unrequested,
    NULL },
  { "retrospective-entry",
    N_ ("Patient entry on another day"),
    "3.2",
    TG_PRINCIPLE_CONTEMPORANEOUS,
    TG_SEVERITY_MEDIUM,
    1,
    N_ ("A patient's entry or change after the recall window, or an entry on a visit's form on a "
        "day other than the visit's."),
    N_ ("form"),
    { TG_NEED_PATIENT_DATA },
    find_retrospective,
    TG_SETTINGS (TG_DAYS_SETTING ("days", N_ ("Recall window"), 1)) },
  { "patient-revisions",
    N_ ("Repeated changes by a patient"),
    "3.8",
    TG_PRINCIPLE_ACCURATE,
    TG_SEVERITY_LOW,
    1,
    N_ ("Several changes by the patient on one form."),
    N_ ("form"),
    { TG_NEED_PATIENT_DATA },
    find_revisions,
    TG_SETTINGS (TG_COUNT_SETTING (N_ ("Fewest changes"), 3)) },
  { 0 },
};
