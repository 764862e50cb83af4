/* The sample study's design history: versions, AI drafts, an override and one site's lock. */
#include "sample/tg-sample-private.h"

#define MANAGER "datamanager.1,Data Manager"
#define INVESTIGATOR "pi.201,Investigator"
#define ADMIN "admin.1,Administrator"
#define AGENT "design.assistant,AI Agent"
#define MODEL "study-designer 1.4"

#define NEW_DIARY_DAY ((TgDate){ 2024, 9, 2 })

/* One site goes on with the old diary for a while. */
#define LAGGING_SITE "206"
#define LAGGING_DAYS 28

typedef struct
{
  const char *time;
  TgEventType type;
  const char *actor; /* User and role. */
  const char *value, *reason;
  const char *form, *item, *site, *subject, *reference, *model, *approver, *procedure;
} Step;

#define STEP(when, kind, by, ...)                                                                  \
  {                                                                                                \
    .time = (when), .type = TG_EVENT_##kind, .actor = by, __VA_ARGS__                              \
  }

/* clang-format off */
static const Step steps[] = {
  STEP ("2024-01-03T14:05", METADATA_VERSION_CREATED, MANAGER, .value = "1", .reason = "Original protocol"),
  STEP ("2024-01-03T15:10", BATTERY_VERSION_CREATED, MANAGER, .value = "QS-1", .form = "QS"),
  STEP ("2024-01-03T15:40", CONSENT_VERSION_CREATED, MANAGER, .value = "2.0"),
  STEP ("2024-01-04T16:20", METADATA_VERSION_APPROVED, INVESTIGATOR, .value = "1"),
  STEP ("2024-01-04T16:25", CONSENT_VERSION_APPROVED, INVESTIGATOR, .value = "2.0"),
  STEP ("2024-01-05T14:00", METADATA_VERSION_PUBLISHED, MANAGER, .value = "1"),
  STEP ("2024-01-05T14:02", BATTERY_VERSION_ACTIVATED, MANAGER, .value = "QS-1", .form = "QS"),
  STEP ("2024-01-05T14:04", CONSENT_VERSION_ACTIVATED, MANAGER, .value = "2.0"),
  STEP ("2024-05-14T15:30", CONSENT_VERSION_CREATED, MANAGER, .value = "3.0", .reason = "New safety information"),
  STEP ("2024-05-16T17:10", CONSENT_VERSION_APPROVED, INVESTIGATOR, .value = "3.0"),
  STEP ("2024-05-20T14:00", CONSENT_VERSION_ACTIVATED, MANAGER, .value = "3.0"),
  STEP ("2024-08-26T14:45", BATTERY_VERSION_CREATED, MANAGER, .value = "QS-2", .form = "QS", .reason = "Clearer wording"),
  STEP ("2024-09-01T12:00", BATTERY_VERSION_ACTIVATED, MANAGER, .value = "QS-2", .form = "QS"),
  STEP ("2024-09-18T15:20", ASSESSMENT_OVERRIDE, INVESTIGATOR, .form = "QS", .site = "201", .subject = "201-005",
        .reason = "Tablet out of charge; window extended by a day", .approver = "Investigator", .procedure = "SOP-014"),
  STEP ("2024-10-21T14:00", AI_JOB_STARTED, MANAGER, .reference = "JOB-7", .reason = "Draft amendment 1", .model = MODEL),
  STEP ("2024-10-21T14:03", AI_DRAFT_CREATED, AGENT, .reference = "DRAFT-1", .reason = "Add oxygen saturation", .model = MODEL),
  STEP ("2024-10-21T14:04", AI_DRAFT_CREATED, AGENT, .reference = "DRAFT-2", .reason = "Drop the week 16 visit", .model = MODEL),
  STEP ("2024-10-21T14:05", AI_JOB_COMPLETED, AGENT, .reference = "JOB-7", .model = MODEL),
  STEP ("2024-10-22T15:30", AI_DRAFT_ACCEPTED, MANAGER, .reference = "DRAFT-1"),
  STEP ("2024-10-22T15:35", AI_DRAFT_REJECTED, MANAGER, .reference = "DRAFT-2", .reason = "Not in the amendment"),
  STEP ("2024-10-23T14:10", METADATA_VERSION_CREATED, MANAGER, .value = "2", .reason = "Amendment 1"),
  STEP ("2024-10-23T14:15", AI_DRAFT_APPLIED, MANAGER, .reference = "DRAFT-1"),
  STEP ("2024-10-23T14:30", FORM_UPDATED, MANAGER, .value = "2", .form = "VS", .reason = "Breathing rate retired"),
  /* Two days after it was published. */
  STEP ("2024-11-06T16:40", METADATA_VERSION_APPROVED, INVESTIGATOR, .value = "2"),
  STEP ("2024-12-02T15:00", ROLE_REVOKED, ADMIN, .item = "temp.205", .site = "205", .reason = "Left the site"),
  STEP ("2024-12-02T15:01", USER_DEACTIVATED, ADMIN, .item = "temp.205", .site = "205", .reason = "Left the site"),
  STEP ("2025-03-31T13:00", DATA_LOCK_REQUESTED, MANAGER, .site = "201", .reason = "All queries closed"),
  STEP ("2025-03-31T16:30", DATA_LOCK_APPROVED, INVESTIGATOR, .site = "201", .reason = "Site closed out"),
};
/* clang-format on */

void
tg_sample_append_governance (GString *out)
{
  g_string_append (out, "timestamp,system,study,type,user,role,new_value,reason,form,item,site,"
                        "subject,reference,model,approving role,sop reference\n");
  for (const Step *step = steps; step < steps + G_N_ELEMENTS (steps); step++)
    {
      const char *const cells[] = { step->actor, step->value,    step->reason,   step->form,
                                    step->item,  step->site,     step->subject,  step->reference,
                                    step->model, step->approver, step->procedure };

      g_string_append_printf (out, "%s:00Z,EDC," TG_SAMPLE_STUDY ",%s", step->time,
                              tg_event_type_get_name (step->type));
      for (gsize i = 0; i < G_N_ELEMENTS (cells); i++)
        g_string_append_printf (out, ",%s", cells[i] != NULL ? cells[i] : "");
      g_string_append_c (out, '\n');
    }
}

const char *
tg_sample_get_assessment_version (const TgSampleEvent *event)
{
  if (event->type != TG_EVENT_ASSESSMENT_STARTED && event->type != TG_EVENT_ASSESSMENT_COMPLETED)
    return NULL;
  return tg_time_get_day (event->time)
                     - (g_str_equal (event->site, LAGGING_SITE) ? LAGGING_DAYS : 0)
                 < tg_day_from_date (NEW_DIARY_DAY)
             ? "QS-1"
             : "QS-2";
}
