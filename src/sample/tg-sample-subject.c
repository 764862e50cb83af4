/* One subject's course through the sample study: the routine of each visit, and the stories. Each
 * subject has its own random sequence, so a larger study leaves the earlier subjects as they are.
 */
#include "sample/tg-sample-subject.h"

#define DAYS_UNTIL_LOCK 60
#define MOST_DIARY_DAYS_MISSED 1

typedef enum
{
  STORY_RAISED_AFTER_LOCK,
  STORY_SERIOUS_THEN_DELETED,
  STORY_CLEARED,
  STORY_CHANGED_WITHOUT_REASON,
  STORY_CHANGED_LATE,
} StoryKind;

typedef struct
{
  const char *subject;
  StoryKind kind;
  const char *visit, *form, *item;
} Story;

static const Story stories[] = {
  { "204-001", STORY_RAISED_AFTER_LOCK, "WK24", "RE", "FEV1" },
  { "204-002", STORY_RAISED_AFTER_LOCK, "WK24", "RE", "FEV1" },
  { "204-003", STORY_RAISED_AFTER_LOCK, "WK24", "RE", "FEV1" },
  { "206-002", STORY_SERIOUS_THEN_DELETED, "WK8", "AE", "AESER" },
  { "205-001", STORY_CLEARED, "WK4", "VS", "SYSBP" },
  { "207-001", STORY_CHANGED_WITHOUT_REASON, "BASE", "VS", "PULSE" },
  { "207-002", STORY_CHANGED_WITHOUT_REASON, "WK8", "VS", "DIABP" },
  { "201-002", STORY_CHANGED_LATE, "SCR", "IE", "IESMOKE" },
};

/* A visit that departs from the routine. */
typedef enum
{
  TWIST_LATE_CONSENT,
  TWIST_SKIPPED,
  TWIST_HELD_LATE,
  TWIST_ENTERED_LATE,
  TWIST_ENTERED_AHEAD,
  TWIST_COPIED,
  TWIST_DIARY_LATE,
  TWIST_DIARY_RUSHED,
} Twist;

static const struct
{
  const char *subject;
  guint visit;
  Twist twist;
} twists[] = {
  { "201-006", 0, TWIST_LATE_CONSENT },  { "208-004", 4, TWIST_SKIPPED },
  { "201-004", 3, TWIST_HELD_LATE },     { "206-005", 1, TWIST_ENTERED_LATE },
  { "206-006", 2, TWIST_ENTERED_LATE },  { "206-007", 2, TWIST_ENTERED_LATE },
  { "204-006", 3, TWIST_ENTERED_AHEAD }, { "203-007", 3, TWIST_COPIED },
  { "207-006", 2, TWIST_DIARY_LATE },    { "201-005", 1, TWIST_DIARY_RUSHED },
};

static const TgSampleActor monitor = { "monitor.1", "Monitor" };
static const TgSampleActor data_manager = { "datamanager.1", "Data Manager" };
static const TgSampleActor laboratory = { "lab.interface", "Interface" };

static int
pick (TgSampleSubject *self, int low, int high)
{
  return g_rand_int_range (self->random, low, high + 1);
}

static gboolean
has_twist (const TgSampleSubject *self, Twist twist)
{
  for (gsize i = 0; self->number < TG_SAMPLE_N_SUBJECTS && i < G_N_ELEMENTS (twists); i++)
    if (twists[i].twist == twist && twists[i].visit == self->visit
        && g_str_equal (twists[i].subject, self->place.subject))
      return TRUE;
  return FALSE;
}

static TgTime
during_office_hours (TgSampleSubject *self, TgDay day)
{
  const TgTime midnight = tg_sample_next_working_day (day) * G_TIME_SPAN_DAY;

  return tg_zone_to_utc (self->zone,
                         midnight + pick (self, 9 * 3600, 16 * 3600) * G_TIME_SPAN_SECOND, NULL);
}

/* @event gives the type, time, values and reason; the subject gives the place. */
static void
record (TgSampleSubject *self, TgSampleActor actor, TgSampleEvent event)
{
  const gboolean is_login = event.type == TG_EVENT_USER_LOGIN;

  event.system = event.system != NULL ? event.system : self->place.system;
  event.site = self->site->key;
  event.subject = is_login ? NULL : self->place.subject;
  event.visit = is_login ? NULL : self->place.visit;
  event.form = is_login ? NULL : self->place.form;
  event.form_repeat = self->place.form_repeat;
  event.item = self->place.item;
  event.user = actor.user;
  event.role = actor.role;
  event.device = actor.user == self->participant.user ? self->device : NULL;
  event.outcome = is_login ? "SUCCESS" : NULL;
  self->emit (&event, self->user_data);
}

static void
act (TgSampleSubject *self, TgSampleActor actor, TgEventType type, TgTime time, const char *reason)
{
  record (self, actor, (TgSampleEvent){ .type = type, .time = time, .reason = reason });
}

static void
change (TgSampleSubject *self, TgTime time, const char *from, const char *to, const char *reason)
{
  record (self, self->coordinator,
          (TgSampleEvent){ .type = to != NULL ? TG_EVENT_ITEM_VALUE_MODIFIED
                                              : TG_EVENT_ITEM_VALUE_DELETED,
                           .time = time,
                           .old_value = from,
                           .new_value = to,
                           .reason = reason });
}

static void
shift_value (const char *value, int difference, char shifted[TG_SAMPLE_VALUE_BYTES])
{
  g_snprintf (shifted, TG_SAMPLE_VALUE_BYTES, "%d",
              (int) g_ascii_strtoll (value, NULL, 10) + difference);
}

static void
query_and_correct (TgSampleSubject *self, TgDay entry_day, const TgSampleItem *item, char *value)
{
  static const char *const reasons[] = { "Transcription error", "Corrected against source",
                                         "Wrong reading copied" };
  const TgTime asked = during_office_hours (self, entry_day + 3);
  const TgTime answered = during_office_hours (self, entry_day + pick (self, 7, 12));
  char question[100] = "Does this match the source notes?";
  char corrected[TG_SAMPLE_VALUE_BYTES];

  /* A large study has as much text of its own as a real one. */
  if (self->number >= TG_SAMPLE_N_SUBJECTS)
    g_snprintf (question, sizeof question, "Does %s match the source notes of %s?", value,
                self->place.subject);
  shift_value (value, pick (self, 1, MAX (item->sd / 2, 1)) * (pick (self, 0, 1) * 2 - 1),
               corrected);
  act (self, data_manager, TG_EVENT_QUERY_CREATED, asked, question);
  change (self, answered, value, corrected, reasons[pick (self, 0, G_N_ELEMENTS (reasons) - 1)]);
  act (self, self->coordinator, TG_EVENT_QUERY_RESPONDED, answered + G_TIME_SPAN_MINUTE,
       "Corrected");
  act (self, data_manager, TG_EVENT_QUERY_CLOSED, during_office_hours (self, entry_day + 16), NULL);
  g_strlcpy (value, corrected, TG_SAMPLE_VALUE_BYTES);
}

static void
tell_story (TgSampleSubject *self, StoryKind kind, const char *value)
{
  const TgTime soon = during_office_hours (self, self->visit_day + 12);
  char changed[TG_SAMPLE_VALUE_BYTES];

  switch (kind)
    {
    case STORY_RAISED_AFTER_LOCK:
      shift_value (value, pick (self, 280, 420), changed);
      change (self, during_office_hours (self, self->lock_day + 9), value, changed,
              "Best effort reselected");
      break;
    case STORY_SERIOUS_THEN_DELETED:
      change (self, soon, value, "Y", "Admitted to hospital");
      self->place.item = NULL;
      act (self, self->coordinator, TG_EVENT_RECORD_DELETED,
           during_office_hours (self, self->visit_day + 17), "Not needed");
      break;
    case STORY_CLEARED:
      change (self, soon, value, NULL, NULL);
      break;
    case STORY_CHANGED_WITHOUT_REASON:
      shift_value (value, -14, changed);
      change (self, soon, value, changed, NULL);
      break;
    case STORY_CHANGED_LATE:
      change (self, during_office_hours (self, self->visit_day + 150), value, "Y",
              "Found in the clinic notes");
      break;
    }
}

/* With a NULL @item, any story on the present form. */
static const Story *
find_story (const TgSampleSubject *self, const char *item)
{
  for (const Story *story = stories;
       self->number < TG_SAMPLE_N_SUBJECTS && story < stories + G_N_ELEMENTS (stories); story++)
    if (g_str_equal (story->subject, self->place.subject)
        && g_str_equal (story->visit, self->place.visit)
        && g_str_equal (story->form, self->place.form)
        && (item == NULL || g_str_equal (story->item, item)))
      return story;
  return NULL;
}

/* Returns the time of its last entry. */
static TgTime
fill_form (TgSampleSubject *self, const TgSampleForm *form, TgSampleActor actor, TgDay day,
           TgTime time)
{
  const gboolean is_site_form = actor.user == self->coordinator.user;
  const gboolean is_copied = has_twist (self, TWIST_COPIED) && g_str_equal (form->key, "VS");
  const int pace = is_site_form ? self->site->pace : 24;

  if (!is_copied)
    tg_sample_draw_values (self, form);
  for (const TgSampleItem *item = form->items; item->key != NULL; item++)
    {
      const Story *story = find_story (self, item->key);
      char *value = self->values[form - tg_sample_forms][item - form->items];

      self->place.item = item->key;
      time += (has_twist (self, TWIST_DIARY_RUSHED) ? 1 : pick (self, pace / 2, pace * 3 / 2))
              * G_TIME_SPAN_SECOND;
      record (
          self, actor,
          (TgSampleEvent){ .type = TG_EVENT_ITEM_VALUE_ENTERED, .time = time, .new_value = value });

      if (story != NULL)
        tell_story (self, story->kind, value);
      else if (is_site_form && !is_copied && item->kind == TG_SAMPLE_NUMBER
               && g_rand_double (self->random) < self->site->change_rate
               && !tg_sample_has_incident (self, item->key))
        query_and_correct (self, day, item, value);
      else if (is_site_form && pick (self, 0, 3) == 0)
        act (self, monitor, TG_EVENT_DATA_VERIFIED, during_office_hours (self, day + 20), NULL);
    }
  self->place.item = NULL;
  return time;
}

static void
fill_questionnaire (TgSampleSubject *self, const TgSampleForm *form)
{
  const TgDay day = self->visit_day + (has_twist (self, TWIST_DIARY_LATE) ? 9 : 0);
  const TgTime start = during_office_hours (self, day);

  act (self, self->participant, TG_EVENT_ASSESSMENT_STARTED, start, NULL);
  act (self, self->participant, TG_EVENT_ASSESSMENT_COMPLETED,
       fill_form (self, form, self->participant, day, start) + G_TIME_SPAN_SECOND, NULL);
}

/* The seconds after midnight at which the site's staff reach this subject's diary: they go through
 * all of them in one sitting, in any order, at whatever hour suits that day. */
static int
find_turn_in_sitting (TgSampleSubject *self, TgDay day)
{
  g_autoptr (GRand) sitting = g_rand_new_with_seed ((guint32) day);

  return g_rand_int_range (sitting, 15 * 3600, 20 * 3600)
         + ((int) self->ordinal + day) % TG_SAMPLE_INTAKE * 70 + pick (self, 0, 20);
}

/* A patient keeps to an hour of the evening, more or less, and misses a day now and then. */
static void
fill_daily_diary (TgSampleSubject *self, const TgSampleForm *form)
{
  const gboolean is_by_staff = self->site->habit == TG_SAMPLE_FILLS_IN_DIARIES;
  const int usual = pick (self, 18 * 3600, 22 * 3600);
  int n_missed = 0;

  for (int number = 1; number < tg_sample_visits[1].day - 1; number++)
    {
      const TgDay day = self->visit_day + number;
      const int second =
          is_by_staff ? find_turn_in_sitting (self, day) : usual + pick (self, -4000, 4000);
      char repeat[TG_SAMPLE_VALUE_BYTES];

      if (!is_by_staff && pick (self, 0, 9) == 0 && n_missed++ < MOST_DIARY_DAYS_MISSED)
        continue;
      g_snprintf (repeat, sizeof repeat, "%d", number);
      self->place.form_repeat = repeat;
      fill_form (
          self, form, self->participant, day,
          tg_zone_to_utc (self->zone, day * G_TIME_SPAN_DAY + second * G_TIME_SPAN_SECOND, NULL));
      self->place.form_repeat = NULL;
    }
}

static gboolean
is_collected (TgSampleSubject *self, const TgSampleForm *form, guint visit)
{
  if (g_str_equal (form->key, "IE") || form->is_daily)
    return visit == 0;
  if (g_str_equal (form->key, "AE"))
    return find_story (self, NULL) != NULL
           || (visit > 1 && g_rand_double (self->random) < self->site->event_rate);
  return TRUE;
}

static void
run_visit (TgSampleSubject *self, guint visit)
{
  const TgDay entry_day =
      self->visit_day
      + (has_twist (self, TWIST_ENTERED_LATE)    ? 22
         : has_twist (self, TWIST_ENTERED_AHEAD) ? -5
                                                 : pick (self, 1, self->site->longest_lag));
  TgTime entry = during_office_hours (self, entry_day);
  TgTime signing = during_office_hours (self, entry_day + pick (self, 24, 35));
  const TgTime locking = during_office_hours (self, self->lock_day);

  self->place.visit = tg_sample_visits[visit].key;
  record (self, self->coordinator,
          (TgSampleEvent){ .type = TG_EVENT_USER_LOGIN, .time = entry, .system = "EDC" });
  record (self, self->investigator,
          (TgSampleEvent){ .type = TG_EVENT_USER_LOGIN, .time = signing, .system = "EDC" });

  for (guint i = 0; i < TG_SAMPLE_N_FORMS; i++)
    {
      const TgSampleForm *form = &tg_sample_forms[i];

      self->place.form = form->key;
      self->place.system = form->system;
      if (!is_collected (self, form, visit))
        continue;
      if (form->is_daily)
        fill_daily_diary (self, form);
      else if (g_str_equal (form->system, "eCOA"))
        fill_questionnaire (self, form);
      else if (g_str_equal (form->system, "Lab"))
        fill_form (self, form, laboratory, entry_day, during_office_hours (self, entry_day));
      else
        {
          entry = fill_form (self, form, self->coordinator, entry_day,
                             entry + pick (self, 15, 70) * G_TIME_SPAN_SECOND);
          signing += pick (self, self->site->pace, 7 * self->site->pace) * G_TIME_SPAN_SECOND;
          act (self, self->investigator, TG_EVENT_DATA_SIGNED, signing, NULL);
          act (self, data_manager, TG_EVENT_DATA_LOCKED, locking, NULL);
        }
    }
}

void
tg_sample_run_subject (guint subject, TgSampleEmit emit, gpointer user_data)
{
  guint ordinal;
  const TgSampleSite *site = tg_sample_get_site (subject, &ordinal);
  g_autoptr (GRand) random = g_rand_new_with_seed (subject + 1);
  g_autofree char *key = tg_sample_subject_key (subject);
  g_autofree char *coordinator = g_strconcat ("crc.", site->key, NULL);
  g_autofree char *investigator = g_strconcat ("pi.", site->key, NULL);
  g_autofree char *device = g_strconcat ("TAB-", key, NULL);
  TgSampleSubject self = { .number = subject,
                           .ordinal = ordinal,
                           .site = site,
                           .zone = tg_zone_lookup (site->zone, NULL),
                           .random = random,
                           .coordinator = { coordinator, "Coordinator" },
                           .investigator = { investigator, "Investigator" },
                           .participant = { key, "Participant" },
                           .device = device,
                           .place = { .system = "eConsent", .subject = key },
                           .emit = emit,
                           .user_data = user_data };
  const TgDay first_day = tg_sample_get_first_day (subject);
  const TgDay last_day = first_day + tg_sample_visits[TG_SAMPLE_N_VISITS - 1].day;

  tg_sample_draw_levels (&self);
  self.lock_day = last_day + DAYS_UNTIL_LOCK;
  record (
      &self, self.participant,
      (TgSampleEvent){ .type = TG_EVENT_CONSENT_SIGNED,
                       .time = during_office_hours (
                           &self, first_day + (has_twist (&self, TWIST_LATE_CONSENT) ? 10 : -7)),
                       .new_value = "2.0" });
  self.place.system = "EDC";
  act (&self, self.coordinator, TG_EVENT_SUBJECT_COMPLETED,
       during_office_hours (&self, last_day + 25), NULL);

  for (; self.visit < TG_SAMPLE_N_VISITS; self.visit++)
    {
      const int shift = has_twist (&self, TWIST_HELD_LATE) ? 11
                        : self.visit > 0                   ? pick (&self, -2, 2)
                                                           : 0;

      self.visit_day =
          tg_sample_next_working_day (first_day + tg_sample_visits[self.visit].day + shift);
      if (!has_twist (&self, TWIST_SKIPPED))
        run_visit (&self, self.visit);
      tg_sample_add_incidents (&self);
    }
}
