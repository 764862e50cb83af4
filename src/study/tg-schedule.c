#include "study/tg-schedule.h"

static void
clear_planned (gpointer planned)
{
  g_free ((char *) ((TgPlannedVisit *) planned)->key);
}

static gboolean
is_attended (const TgStudy *study, const char *key)
{
  TG_FOR_EACH (const TgSubject, subject, study->subjects)
    {
      const TgVisit *visit = tg_study_find_visit (study, subject, key);

      if (visit != NULL && visit->has_date)
        return TRUE;
    }
  return FALSE;
}

static gboolean
is_optional (const TgStudy *study, const char *name, TgCode code)
{
  g_auto (GStrv) names = tg_plan_dup_list (study->plan, "study", "optional_visits");

  for (GStrv other = names; *other != NULL; other++)
    if (g_ascii_strcasecmp (*other, name) == 0
        || (code != TG_CODE_ABSENT && tg_study_find_key (study, TG_COLUMN_VISIT, *other) == code))
      return TRUE;
  return FALSE;
}

GArray *
tg_study_dup_schedule (const TgStudy *self)
{
  const TgDictionary *visits = tg_trail_get_dictionary (self->trail, TG_COLUMN_VISIT);
  g_auto (GStrv) names = tg_plan_dup_keys (self->plan, "schedule");
  GArray *schedule = g_array_new (FALSE, FALSE, sizeof (TgPlannedVisit));

  g_array_set_clear_func (schedule, clear_planned);
  for (GStrv name = names; *name != NULL; name++)
    {
      const TgCode code = tg_study_find_key (self, TG_COLUMN_VISIT, *name);
      const char *key = code != TG_CODE_ABSENT ? tg_dictionary_get (visits, code) : *name;
      int day = 0, window = 0;

      tg_plan_split_window (tg_plan_get (self->plan, "schedule", *name), &day, &window);
      if (day != 0 && self->has_visits_from_tests && !is_attended (self, key))
        continue;
      g_array_append_val (schedule, ((TgPlannedVisit){ g_strdup (key), day, window,
                                                       is_optional (self, *name, code) }));
    }
  return schedule;
}

const TgVisit *
tg_schedule_find_anchor (const GArray *schedule, const TgStudy *study, const TgSubject *subject)
{
  TG_FOR_EACH (const TgPlannedVisit, planned, schedule)
    if (planned->day == 0)
      {
        const TgVisit *visit = tg_study_find_visit (study, subject, planned->key);

        return visit != NULL && visit->date.day != TG_DAY_NONE ? visit : NULL;
      }
  TG_FOR_EACH (const TgVisit, visit, subject->visits)
    if (visit->date.day == subject->first_day && subject->first_day != TG_DAY_NONE)
      return visit;
  return NULL;
}
