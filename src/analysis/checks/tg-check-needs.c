/* Whether a study has what a check needs. */
#include "analysis/checks/tg-check-run.h"

static gboolean
has_texts (const TgStudy *study, TgColumn column)
{
  return tg_dictionary_get_size (tg_trail_get_dictionary (study->trail, column))
         > TG_CODE_EMPTY + 1;
}

static gboolean
has_table (const TgStudy *study, const char *role)
{
  for (guint i = 0; i < tg_trail_get_n_datasets (study->trail); i++)
    if (g_strcmp0 (tg_dataset_get_role (tg_trail_get_dataset (study->trail, i)), role) == 0)
      return TRUE;
  return FALSE;
}

const char *
tg_check_get_assignments_role (const TgStudy *study)
{
  g_auto (TgRecords) given = { 0 };

  if (has_table (study, "randomization"))
    return "randomization";
  given = tg_records_collect (study->trail, "dispensing", NULL, TG_DATE_ORDER_UNKNOWN);
  return given.begin < given.end
                 && (tg_dataset_find_column (given.begin->dataset, "assigned_treatment") >= 0
                     || tg_dataset_find_column (given.begin->dataset, "assigned_kit") >= 0)
             ? "dispensing"
             : NULL;
}

static gboolean
has_list (const TgStudy *study, const char *section, const char *key)
{
  g_auto (GStrv) entries = tg_plan_dup_list (study->plan, section, key);

  return entries[0] != NULL;
}

static gboolean
has_values_by (const TgStudy *study, TgRoleClass first, TgRoleClass last)
{
  TG_FOR_EACH_ROW (row, study->values)
    if (study->classes[row] >= first && study->classes[row] <= last)
      return TRUE;
  return FALSE;
}

static gboolean
has_old_values (const TgStudy *study)
{
  TG_FOR_EACH_ROW (row, study->values)
    if ((tg_events_get_flags (study->events, row) & TG_FLAG_DERIVE_OLD_VALUE) == 0)
      return TRUE;
  return FALSE;
}

/* The type decides whether an event is a viewing, so one of each type says it for all. */
static gboolean
has_views (const TgStudy *study)
{
  for (TgEventType type = 0; type < TG_N_EVENT_TYPES; type++)
    if (type != TG_EVENT_ITEM_VALUE_ENTERED && tg_study_has (study, type)
        && tg_study_is_viewing (study, *tg_study_get_rows (study, type).begin))
      return TRUE;
  return FALSE;
}

static gboolean
has_edit_checks (const TgStudy *study)
{
  TG_FOR_EACH_ROW (row, tg_study_get_rows (study, TG_EVENT_QUERY_CREATED))
    if (tg_study_is_edit_check (study, row))
      return TRUE;
  return tg_study_has (study, TG_EVENT_EDIT_CHECK_FIRED);
}

static gboolean
has_assignments (const TgStudy *study)
{
  TG_FOR_EACH (const TgAuthorization, row, study->authorizations)
    if (row->role != NULL)
      return TRUE;
  return tg_study_has (study, TG_EVENT_ROLE_ASSIGNED);
}

static gboolean
has_mandatory_items (const TgStudy *study)
{
  const TgDesign *design = tg_trail_get_design (study->trail);

  for (guint i = 0; i < tg_design_get_n_entries (design); i++)
    if (tg_design_get_entry (design, i)->kind == TG_DESIGN_ITEM
        && tg_design_get_entry (design, i)->mandatory)
      return TRUE;
  return (study->traits & TG_TRAIT_MANDATORY) != 0;
}

static gboolean
has_scheduled_visit (const TgStudy *study, const TgSubject *subject)
{
  g_auto (GStrv) names = tg_plan_dup_keys (study->plan, "schedule");

  for (GStrv name = names; *name != NULL; name++)
    if (tg_study_find_visit (study, subject, *name) != NULL)
      return TRUE;
  return FALSE;
}

static gboolean
has_dated_entries (const TgSubject *subject)
{
  TG_FOR_EACH (const TgVisit, visit, subject->visits)
    if (visit->has_date && visit->key_row != TG_ROW_NONE)
      return TRUE;
  return FALSE;
}

/* A fact that only SDTM gives counts if its subject is one that the trail has. */
static gboolean
subject_meets (TgNeed need, const TgStudy *study, const TgSubject *subject)
{
  const TgMilestone *milestone =
      need == TG_NEED_CONSENTS ? &subject->consent : &subject->completion;

  if (need == TG_NEED_SCHEDULE)
    return has_scheduled_visit (study, subject);
  if (need == TG_NEED_DATED_ENTRIES)
    return has_dated_entries (subject);
  if (need == TG_NEED_VISIT_DATES)
    return subject->first_day != TG_DAY_NONE;
  return subject->key_row != TG_ROW_NONE
         && (milestone->row != TG_ROW_NONE || milestone->day != TG_DAY_NONE);
}

static gboolean
any_subject_meets (TgNeed need, const TgStudy *study)
{
  TG_FOR_EACH (const TgSubject, subject, study->subjects)
    if (subject_meets (need, study, subject))
      return TRUE;
  return FALSE;
}

static gboolean
has_graded_events (const TgStudy *study)
{
  TG_FOR_EACH (const TgOccurrence, event, study->adverse_events)
    if (event->is_graded)
      return TRUE;
  return FALSE;
}

static guint
count_datasets (const TgStudy *study)
{
  guint count = 0;

  for (guint i = 0; i < tg_trail_get_n_datasets (study->trail); i++)
    count += tg_dataset_get_role (tg_trail_get_dataset (study->trail, i)) == NULL;
  return count;
}

static gboolean
has_source (const TgStudy *study, TgNeed need)
{
  guint n_named = 0;

  for (guint i = 0; i < tg_trail_get_n_sources (study->trail); i++)
    {
      const TgSource *source = tg_trail_get_source (study->trail, i);

      n_named += tg_source_get_property (source, "file-oid") != NULL;
      if (need == TG_NEED_DELIVERIES ? source->duplicate_ids->len > 0 : n_named > 1)
        return TRUE;
    }
  return FALSE;
}

gboolean
tg_need_is_met (TgNeed need, const TgStudy *study)
{
  const TgTraits traits = study->traits;

  switch (need)
    {
    case TG_NEED_EVENTS:
      return study->events->n_rows > 0;
    case TG_NEED_VALUES:
      return tg_rows_count (study->values) > 0;
    case TG_NEED_OLD_VALUES:
      return has_old_values (study);
    case TG_NEED_ORIGINATORS:
      return has_texts (study, TG_COLUMN_USER);
    case TG_NEED_SUBJECTS:
      return has_texts (study, TG_COLUMN_SUBJECT);
    case TG_NEED_SITES:
      return has_texts (study, TG_COLUMN_SITE);
    case TG_NEED_ROLES:
      return has_texts (study, TG_COLUMN_ROLE)
             || has_values_by (study, TG_ROLE_INVESTIGATOR, TG_ROLE_ADMIN);
    case TG_NEED_ASSIGNMENTS:
      return has_assignments (study);
    case TG_NEED_USERS:
      return study->has_users_table;
    case TG_NEED_TRAINING:
      return has_table (study, "training");
    case TG_NEED_LOGINS:
      return tg_study_has (study, TG_EVENT_USER_LOGIN);
    case TG_NEED_VIEWS:
      return has_views (study);
    case TG_NEED_IMPORTS:
      return tg_study_has (study, TG_EVENT_IMPORT_COMPLETED)
             || tg_study_has (study, TG_EVENT_IMPORT_FAILED);
    case TG_NEED_LOCKS:
      return tg_study_has (study, TG_EVENT_DATA_LOCKED)
             || tg_study_has (study, TG_EVENT_DATA_LOCK_APPROVED)
             || tg_plan_get_lock_time (study->plan) != TG_TIME_NONE;
    case TG_NEED_SIGNATURES:
      return tg_study_has (study, TG_EVENT_DATA_SIGNED);
    case TG_NEED_CONSENTS:
    case TG_NEED_COMPLETIONS:
    case TG_NEED_VISIT_DATES:
    case TG_NEED_DATED_ENTRIES:
    case TG_NEED_SCHEDULE:
      return any_subject_meets (need, study);
    case TG_NEED_EDIT_CHECKS:
      return has_edit_checks (study);
    case TG_NEED_DEVICES:
      return has_texts (study, TG_COLUMN_DEVICE);
    case TG_NEED_CLOCKS:
      return has_texts (study, TG_COLUMN_DEVICE)
             || tg_study_has (study, TG_EVENT_DEVICE_CLOCK_CHANGED);
    case TG_NEED_PATIENT_DATA:
      return has_values_by (study, TG_ROLE_PATIENT, TG_ROLE_PATIENT);
    case TG_NEED_DURATIONS:
      return study->assessments->len > 0;
    case TG_NEED_DESIGN_EVENTS:
      return tg_study_has (study, TG_EVENT_METADATA_VERSION_PUBLISHED)
             || tg_study_has (study, TG_EVENT_AI_DRAFT_APPLIED);
    case TG_NEED_VERSIONS:
      return has_texts (study, TG_COLUMN_METADATA_VERSION)
             && (tg_study_has (study, TG_EVENT_METADATA_VERSION_PUBLISHED)
                 || tg_study_has (study, TG_EVENT_BATTERY_VERSION_ACTIVATED));
    case TG_NEED_CRITICAL:
      return (traits & TG_TRAIT_CRITICAL) != 0;
    case TG_NEED_ELIGIBILITY:
      return (traits & TG_TRAIT_ELIGIBILITY) != 0;
    case TG_NEED_KEY_ITEMS:
      return (traits & (TG_TRAIT_CRITICAL | TG_TRAIT_ELIGIBILITY)) != 0;
    case TG_NEED_BLINDING:
      return (traits & TG_TRAIT_BLINDED) != 0
             && (has_list (study, "blinding", "roles") || has_list (study, "blinding", "users"));
    case TG_NEED_MANDATORY:
      return has_mandatory_items (study);
    case TG_NEED_ENTERED_DATES:
      return (traits & TG_TRAIT_VISIT_DATE) != 0
             || any_subject_meets (TG_NEED_DATED_ENTRIES, study);
    case TG_NEED_ORDER:
      return (traits & TG_TRAIT_QUESTIONNAIRE) != 0
             && (traits & (TG_TRAIT_PROCEDURE | TG_TRAIT_PROCEDURE_TIME)) != 0;
    case TG_NEED_SAE_ITEMS:
      return (traits & TG_TRAIT_SAE_FLAG) != 0 && (traits & TG_TRAIT_SAE_AWARE_DATE) != 0;
    case TG_NEED_ADVERSE_EVENTS:
      return has_graded_events (study);
    case TG_NEED_MEDICATIONS:
      return study->medications->len > 0;
    case TG_NEED_PROHIBITED:
      return has_list (study, "medications", "prohibited")
             || has_table (study, "prohibited-medications");
    case TG_NEED_SAFETY_LISTING:
      return has_table (study, "safety-listing");
    case TG_NEED_CHANGE_REQUESTS:
      return has_table (study, "change-requests");
    case TG_NEED_RANDOMIZATION:
      return tg_check_get_assignments_role (study) != NULL;
    case TG_NEED_DISPENSING:
      return has_table (study, "dispensing");
    case TG_NEED_MATRIX:
      return has_table (study, "edit-checks");
    case TG_NEED_DATASETS:
      return count_datasets (study) > 1 || has_source (study, need);
    case TG_NEED_TRANSFER:
      return count_datasets (study) > 0 || has_table (study, "manifest");
    case TG_NEED_DELIVERIES:
      return has_source (study, need);
    case TG_NEED_NOTHING:
    case TG_N_NEEDS:
      break;
    }
  return TRUE;
}
