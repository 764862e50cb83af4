#include "analysis/checks/tg-systems.h"

#include "analysis/checks/tg-check-run.h"

static gboolean
has_category (const TgStudy *study, const char *category)
{
  for (TgEventType type = 0; type < TG_N_EVENT_TYPES; type++)
    if (g_str_equal (tg_event_type_get_category (type), category) && tg_study_has (study, type))
      return TRUE;
  return FALSE;
}

static gboolean
sees_devices (const TgStudy *study)
{
  return tg_need_is_met (TG_NEED_CLOCKS, study);
}

static gboolean
sees_patients (const TgStudy *study)
{
  return tg_need_is_met (TG_NEED_PATIENT_DATA, study) || tg_need_is_met (TG_NEED_DURATIONS, study)
         || tg_need_is_met (TG_NEED_CHANGE_REQUESTS, study);
}

static gboolean
sees_randomization (const TgStudy *study)
{
  return tg_need_is_met (TG_NEED_RANDOMIZATION, study) || tg_need_is_met (TG_NEED_DISPENSING, study)
         || tg_study_has (study, TG_EVENT_SUBJECT_RANDOMIZED)
         || tg_study_has (study, TG_EVENT_SUBJECT_GROUP_ASSIGNED);
}

static gboolean
sees_imports (const TgStudy *study)
{
  return tg_need_is_met (TG_NEED_IMPORTS, study);
}

static gboolean
sees_agents (const TgStudy *study)
{
  return tg_need_is_met (TG_NEED_DESIGN_EVENTS, study) || has_category (study, "AI_AGENT")
         || has_category (study, "GOVERNANCE") || has_category (study, "OVERRIDE")
         || memchr (study->classes, TG_ROLE_AI, study->events->n_rows) != NULL;
}

static gboolean
sees_signatures (const TgStudy *study)
{
  return tg_study_has (study, TG_EVENT_DATA_SIGNED);
}

const TgSystem tg_systems[] = {
  { "devices",
    N_ ("Not applicable: the plan says that the study used no devices."),
    N_ ("No event names a device, no patient enters data, and no form reads like a diary or a "
        "questionnaire."),
    sees_devices,
    { "clock-change", "shared-device", "multiple-devices" } },
  { "patient_entry",
    N_ ("Not applicable: the plan says that patients entered no data themselves."),
    N_ ("No patient enters data, and no form reads like a diary or a questionnaire."),
    sees_patients,
    { "change-without-request", "retrospective-entry", "patient-revisions", "duration-outlier" } },
  { "randomization",
    N_ ("Not applicable: the plan says that the study was not randomised."),
    N_ ("No event, form, item or table speaks of randomisation or of a treatment arm."),
    sees_randomization,
    { "treatment-mismatch" } },
  { "integrations",
    N_ ("Not applicable: the plan says that no data was loaded from other systems."),
    N_ ("No load is logged, and no system account writes values."),
    sees_imports,
    { "integration-failure" } },
  { "ai",
    N_ ("Not applicable: the plan says that the study used no AI agents, and no approvals or "
        "overrides in the system."),
    N_ ("No event is an AI agent's, an approval or an override."),
    sees_agents,
    { "unapproved-design", "override-undocumented" } },
  { "signatures",
    N_ ("Not applicable: the plan says that forms were not signed electronically."),
    NULL,
    sees_signatures,
    { "change-after-signature", "missing-signature" } },
  { 0 },
};

const TgSystem *
tg_check_find_unused_system (const TgCheck *check, const TgStudy *study)
{
  for (const TgSystem *system = tg_systems; system->key != NULL; system++)
    if (g_strv_contains (system->checks, check->id)
        && g_strcmp0 (tg_plan_get (study->plan, "systems", system->key), "no") == 0
        && !system->is_seen (study))
      return system;
  return NULL;
}
