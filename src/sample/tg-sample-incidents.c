/* The sample study's one-off events, each there for some check to find. */
#include "sample/tg-sample-subject.h"

#define SCR 0
#define BASE 1
#define WK4 2
#define WK8 3
#define WK16 4

#define AT(hour, minute) ((hour) *60 + (minute))
#define SITE_STAFF                                                                                 \
  {                                                                                                \
    NULL, "Coordinator"                                                                            \
  }
#define PATIENT                                                                                    \
  {                                                                                                \
    NULL, "Participant"                                                                            \
  }
#define MONITOR                                                                                    \
  {                                                                                                \
    "monitor.1", "Monitor"                                                                         \
  }
#define MANAGER                                                                                    \
  {                                                                                                \
    "datamanager.1", "Data Manager"                                                                \
  }
#define ADMIN                                                                                      \
  {                                                                                                \
    "admin.1", "Administrator"                                                                     \
  }
#define SYSTEM                                                                                     \
  {                                                                                                \
    "system", "Interface"                                                                          \
  }

/* As a value, the date of the visit. */
#define VISIT_DATE "@"

/* The day on which an administrator rescales recent laboratory results. */
#define RESCALING ((TgDate){ 2024, 8, 20 })

typedef struct
{
  const char *subject;
  guint visit;
  int day, minute; /* After the visit, on the site's clocks. */
  TgSampleActor actor;
  TgEventType type;
  const char *form, *item, *value, *reason;
  const char *old_value; /* Else the field's own. */
  const char *device;    /* Else the patient's own. */
  guint repeats;
  TgDate date; /* Replaces @day. */
} Incident;

#define EVENT(who, at_visit, after, time, by, kind, ...)                                           \
  {                                                                                                \
    .subject = (who), .visit = (at_visit), .day = (after), .minute = (time), .actor = by,          \
    .type = TG_EVENT_##kind, __VA_ARGS__                                                           \
  }
#define WRITE(who, at_visit, after, time, by, kind, on, what, to, why, ...)                        \
  {                                                                                                \
    .subject = (who), .visit = (at_visit), .day = (after), .minute = (time), .actor = by,          \
    .type = TG_EVENT_ITEM_VALUE_##kind, .form = (on), .item = (what), .value = (to),               \
    .reason = (why), __VA_ARGS__                                                                   \
  }

/* clang-format off */
#define TEMP { "temp.205", "Coordinator" }
#define ROVER { "crc.202", "Coordinator" }

static const Incident incidents[] = {
  /* Access */
  EVENT ("201-001", SCR, 2, AT (9, 5), MONITOR, USER_LOGIN, .value = "SUCCESS"),
  EVENT ("201-001", SCR, 2, AT (9, 20), MANAGER, USER_LOGIN, .value = "SUCCESS"),
  EVENT ("201-001", SCR, 2, AT (9, 40), ADMIN, USER_LOGIN, .value = "SUCCESS"),
  EVENT ("208-002", WK4, 6, AT (19, 2), SITE_STAFF, USER_LOGIN, .value = "FAILURE", .repeats = 6),
  EVENT ("203-001", SCR, -9, AT (11, 0), ADMIN, ROLE_ASSIGNED, .item = "crc.203", .value = "Coordinator"),
  EVENT ("203-001", WK8, 3, AT (11, 0), ADMIN, ROLE_ASSIGNED, .item = "crc.203", .value = "Investigator"),
  EVENT ("202-004", WK4, 9, AT (14, 30), MONITOR, FORM_OPENED, .form = "LB"),
  WRITE ("205-002", WK4, 19, AT (10, 12), TEMP, MODIFIED, "VS", "RESP", "11", "Transcription error"),
  WRITE ("203-004", BASE, 21, AT (15, 40), MONITOR, MODIFIED, "VS", "RESP", "23", "Corrected on site"),
  WRITE ("202-001", SCR, 0, AT (10, 1), ROVER, MODIFIED, "VS", "RESP", "23", "Reread", .date = { 2024, 8, 21 }),
  WRITE ("207-003", SCR, 0, AT (10, 4), ROVER, MODIFIED, "VS", "RESP", "23", "Reread", .date = { 2024, 8, 21 }),

  /* Changes */
  WRITE ("204-004", WK8, 20, AT (2, 10), SITE_STAFF, MODIFIED, "VS", "SYSBP", "162", "Remeasured"),
  WRITE ("204-004", WK8, 20, AT (2, 14), SITE_STAFF, MODIFIED, "VS", "SYSBP", "158", "Remeasured"),
  WRITE ("204-004", WK8, 20, AT (2, 15), SITE_STAFF, MODIFIED, "VS", "SYSBP", "151", "Remeasured"),
  WRITE ("206-003", WK4, 20, AT (11, 0), SITE_STAFF, DELETED, "VS", "SYSBP", NULL, "Source not found"),
  WRITE ("206-003", WK4, 20, AT (11, 1), SITE_STAFF, DELETED, "VS", "DIABP", NULL, "Source not found"),
  WRITE ("206-003", WK4, 20, AT (11, 2), SITE_STAFF, DELETED, "VS", "PULSE", NULL, "Source not found"),
  WRITE ("206-003", WK4, 20, AT (11, 3), SITE_STAFF, DELETED, "VS", "RESP", NULL, "Source not found"),
  WRITE ("206-003", BASE, 20, AT (11, 4), SITE_STAFF, DELETED, "VS", "RESP", NULL, "Source not found"),
  WRITE ("204-005", SCR, 8, AT (13, 20), SITE_STAFF, MODIFIED, "IE", "IESMOKE", "Y", "Smokes at weekends"),
  EVENT ("204-005", SCR, 8, AT (13, 21), SYSTEM, EDIT_CHECK_FIRED, .form = "IE", .item = "IESMOKE", .reason = "Smokers are not eligible"),
  WRITE ("204-005", SCR, 8, AT (13, 24), SITE_STAFF, MODIFIED, "IE", "IESMOKE", "N", "Entered in error"),
  WRITE ("202-002", WK16, 12, AT (9, 30), SYSTEM, MODIFIED, "LB", "EOS", "705", "Reissued", .old_value = "750"),

  /* Diaries and devices */
  WRITE ("206-001", WK4, 9, AT (12, 0), MANAGER, MODIFIED, "QS", "NIGHT", "7", "DCR-001"),
  WRITE ("206-004", WK8, 9, AT (12, 0), MANAGER, MODIFIED, "QS", "WHEEZE", "7", "Site phoned"),
  WRITE ("201-003", BASE, 0, AT (17, 0), PATIENT, MODIFIED, "QS", "LIMIT", "7", NULL),
  WRITE ("201-003", BASE, 0, AT (17, 1), PATIENT, MODIFIED, "QS", "LIMIT", "2", NULL),
  WRITE ("201-003", BASE, 0, AT (17, 2), PATIENT, MODIFIED, "QS", "LIMIT", "5", NULL),
  EVENT ("207-005", WK8, 1, AT (8, 15), PATIENT, DEVICE_CLOCK_CHANGED, .old_value = "08:15", .value = "07:15"),
  EVENT ("208-003", WK8, 0, AT (8, 50), PATIENT, FORM_OPENED, .form = "QS", .device = "TAB-208-002"),
  EVENT ("203-005", WK4, 5, AT (10, 0), SYSTEM, SUBJECT_MERGED, .old_value = "203-005B", .value = "203-005"),

  /* Safety: the first is entered late and never reaches the safety database. */
  WRITE ("203-002", SCR, 7, AT (10, 0), SITE_STAFF, ENTERED, "AE", "AETERM", "Pneumonia", NULL),
  WRITE ("203-002", SCR, 7, AT (10, 1), SITE_STAFF, ENTERED, "AE", "AESTDAT", VISIT_DATE, NULL),
  WRITE ("203-002", SCR, 7, AT (10, 2), SITE_STAFF, ENTERED, "AE", "AEAWDAT", VISIT_DATE, NULL),
  WRITE ("203-002", SCR, 7, AT (10, 3), SITE_STAFF, ENTERED, "AE", "AESER", "Y", NULL),
  WRITE ("202-003", SCR, 1, AT (10, 0), SITE_STAFF, ENTERED, "AE", "AETERM", "Fractured wrist", NULL),
  WRITE ("202-003", SCR, 1, AT (10, 1), SITE_STAFF, ENTERED, "AE", "AESTDAT", VISIT_DATE, NULL),
  WRITE ("202-003", SCR, 1, AT (10, 2), SITE_STAFF, ENTERED, "AE", "AEAWDAT", VISIT_DATE, NULL),
  WRITE ("202-003", SCR, 1, AT (10, 3), SITE_STAFF, ENTERED, "AE", "AESER", "Y", NULL),

  /* Consent, governance and integrations */
  EVENT ("202-006", WK16, -5, AT (9, 0), SYSTEM, RECONSENT_TRIGGERED, .value = "3.0"),
  EVENT ("202-006", WK16, 14, AT (9, 0), PATIENT, CONSENT_SIGNED, .value = "3.0"),
  EVENT ("207-004", WK8, 1, AT (16, 0), SITE_STAFF, VISIT_OVERRIDE, .reason = "Clinic closed"),
  EVENT ("203-001", SCR, 0, AT (18, 0), MANAGER, METADATA_VERSION_PUBLISHED, .value = "2", .date = { 2024, 11, 4 }),
  EVENT ("208-001", WK4, 3, AT (6, 0), SYSTEM, IMPORT_FAILED, .item = "central-lab", .reason = "Checksum mismatch"),
};
/* clang-format on */

/* Whether the event is about no subject. */
static gboolean
is_general (TgEventType type)
{
  return type == TG_EVENT_USER_LOGIN || type == TG_EVENT_ROLE_ASSIGNED
         || type == TG_EVENT_METADATA_VERSION_PUBLISHED || type == TG_EVENT_IMPORT_FAILED;
}

/* Names the event's system, and returns where its field's value is kept, if it has a field. */
static char *
place_event (TgSampleSubject *self, TgSampleEvent *event)
{
  event->system = event->device != NULL ? "eCOA" : "EDC";
  for (guint form = 0; event->form != NULL && event->item != NULL && form < TG_SAMPLE_N_FORMS;
       form++)
    for (guint item = 0; tg_sample_forms[form].items[item].key != NULL; item++)
      if (g_str_equal (tg_sample_forms[form].items[item].key, event->item))
        {
          event->system = tg_sample_forms[form].system;
          return self->values[form][item];
        }
  return NULL;
}

static void
add_incident (TgSampleSubject *self, const Incident *incident)
{
  const gboolean is_login = incident->type == TG_EVENT_USER_LOGIN;
  const gboolean is_by_patient = g_str_equal (incident->actor.role, self->participant.role);
  const TgDay day = incident->date.year != 0 ? tg_day_from_date (incident->date)
                                             : self->visit_day + incident->day;
  g_autoptr (GString) visit_date = g_string_new (NULL);
  TgSampleEvent event = {
    .time = tg_zone_to_utc (self->zone,
                            day * G_TIME_SPAN_DAY + incident->minute * G_TIME_SPAN_MINUTE, NULL),
    .type = incident->type,
    .site = self->site->key,
    .subject = is_general (incident->type) ? NULL : self->place.subject,
    .visit = incident->form != NULL ? self->place.visit : NULL,
    .form = incident->form,
    .item = incident->item,
    .old_value = incident->old_value,
    .new_value = is_login ? NULL : incident->value,
    .reason = incident->reason,
    .user = incident->actor.user != NULL ? incident->actor.user
            : is_by_patient              ? self->participant.user
                                         : self->coordinator.user,
    .role = incident->actor.role,
    .device = incident->device != NULL || !is_by_patient ? incident->device : self->device,
    .outcome = is_login ? incident->value : NULL,
  };
  char *value = place_event (self, &event);

  tg_day_append (visit_date, self->visit_day);
  if (g_strcmp0 (event.new_value, VISIT_DATE) == 0)
    event.new_value = visit_date->str;
  if (tg_event_type_is_change (event.type) && event.old_value == NULL)
    event.old_value = value;
  for (guint i = 0; i < MAX (incident->repeats, 1); i++, event.time += G_TIME_SPAN_MINUTE)
    self->emit (&event, self->user_data);
  if (value != NULL && tg_event_type_is_change (event.type))
    g_strlcpy (value, event.new_value != NULL ? event.new_value : "", TG_SAMPLE_VALUE_BYTES);
}

static void
rescale_result (TgSampleSubject *self)
{
  const TgDay day = tg_day_from_date (RESCALING);
  TgSampleEvent event = { .time = day * G_TIME_SPAN_DAY + 12 * G_TIME_SPAN_HOUR
                                  + (self->number * TG_SAMPLE_N_VISITS + self->visit)
                                        * G_TIME_SPAN_SECOND,
                          .type = TG_EVENT_ITEM_VALUE_MODIFIED,
                          .site = self->site->key,
                          .subject = self->place.subject,
                          .visit = self->place.visit,
                          .form = "LB",
                          .item = "EOS",
                          .reason = "Unit conversion",
                          .user = "admin.1",
                          .role = "Administrator" };
  g_autofree char *rescaled = NULL;

  if (self->visit_day < day - 80 || self->visit_day > day - 10
      || tg_sample_has_incident (self, event.item))
    return;
  event.old_value = place_event (self, &event);
  event.new_value = rescaled = g_strconcat (event.old_value, "0", NULL);
  self->emit (&event, self->user_data);
}

static gboolean
happens_now (const TgSampleSubject *self, const Incident *incident)
{
  return incident->visit == self->visit && g_str_equal (incident->subject, self->place.subject);
}

gboolean
tg_sample_has_incident (const TgSampleSubject *self, const char *item)
{
  for (gsize i = 0; self->number < TG_SAMPLE_N_SUBJECTS && i < G_N_ELEMENTS (incidents); i++)
    if (happens_now (self, &incidents[i]) && g_strcmp0 (incidents[i].item, item) == 0)
      return TRUE;
  return FALSE;
}

void
tg_sample_add_incidents (TgSampleSubject *self)
{
  if (self->number >= TG_SAMPLE_N_SUBJECTS)
    return;
  for (gsize i = 0; i < G_N_ELEMENTS (incidents); i++)
    if (happens_now (self, &incidents[i]))
      add_incident (self, &incidents[i]);
  rescale_result (self);
}
