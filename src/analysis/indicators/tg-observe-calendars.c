/* The indicators whose denominators are days or planned visits, which no event stands for. */
#include "analysis/indicators/tg-observe.h"
#include "core/tg-i18n.h"
#include "study/tg-schedule.h"

static void
observe (TgMeasures *self, TgIndicatorId id, guint32 subject, TgRow row, TgPeriod days, TgRatio add)
{
  const TgObservation observation = {
    row,          subject,   tg_study_get_subject (self->study, subject)->site_number,
    days.first,   days.last, (float) add.y,
    (float) add.n
  };

  tg_list_add (self->measures[id].observations, TgObservation, observation);
}

static TgPeriod
get_days_on_study (const TgStudy *study, guint32 index)
{
  return tg_study_get_days_on_study (study, tg_study_get_subject (study, index));
}

static void
observe_exposure (TgMeasures *self, TgIndicatorId id)
{
  for (guint32 i = 0; i < self->study->subjects->len; i++)
    if (get_days_on_study (self->study, i).first != TG_DAY_NONE)
      observe (self, id, i, TG_ROW_NONE, get_days_on_study (self->study, i), (TgRatio){ 0, 1 });
  self->measures[id].basis = TG_BASIS_SUBJECTS;
  tg_measures_require (self, id, tg_measures_has (self, id),
                       tg_need_get_request (TG_NEED_VISIT_DATES));
}

/* One thing that befell a subject. Without a @day it takes its event's. */
static void
observe_incident (TgMeasures *self, TgIndicatorId id, guint32 subject, TgRow row, TgDay day)
{
  const TgDay when = day != TG_DAY_NONE ? day : tg_study_get_day (self->study, row);

  if (get_days_on_study (self->study, subject).first == TG_DAY_NONE)
    self->measures[id].n_skipped++;
  else
    observe (self, id, subject, row, (TgPeriod){ when, when }, (TgRatio){ 1, 0 });
}

static void
observe_incidents (TgMeasures *self, TgIndicatorId id, TgEventType type)
{
  TG_FOR_EACH_ROW (row, tg_study_get_rows (self->study, type))
    observe_incident (self, id, tg_study_get_row_subject (self->study, row), row, TG_DAY_NONE);
}

static void
observe_adverse_events (TgMeasures *self)
{
  const TgStudy *study = self->study;

  tg_measures_require (self, TG_INDICATOR_AE_RATE,
                       study->adverse_events->len > 0 || tg_study_has (study, TG_EVENT_AE_CREATED),
                       _ ("No adverse event is recorded. Name the adverse event term in the plan, "
                          "or ask for SDTM AE."));
  observe_exposure (self, TG_INDICATOR_AE_RATE);
  TG_FOR_EACH (const TgOccurrence, event, study->adverse_events)
    observe_incident (self, TG_INDICATOR_AE_RATE, event->subject, event->term_row,
                      event->start.first);
  if (study->adverse_events->len == 0)
    observe_incidents (self, TG_INDICATOR_AE_RATE, TG_EVENT_AE_CREATED);
}

static void
observe_deviations (TgMeasures *self)
{
  const TgStudy *study = self->study;
  const gboolean in_trail = tg_study_has (study, TG_EVENT_PROTOCOL_DEVIATION);
  g_auto (TgRecords) table = tg_records_collect (study->trail, "DV", "USUBJID", study->date_order);

  tg_measures_require (self, TG_INDICATOR_DEVIATION_RATE, in_trail || table.is_present,
                       _ ("No protocol deviation is recorded. Ask for the deviation log, or for "
                          "SDTM DV."));
  observe_exposure (self, TG_INDICATOR_DEVIATION_RATE);
  observe_incidents (self, TG_INDICATOR_DEVIATION_RATE, TG_EVENT_PROTOCOL_DEVIATION);
  for (const TgRecord *record = table.begin; !in_trail && record < table.end; record++)
    observe_incident (self, TG_INDICATOR_DEVIATION_RATE,
                      tg_study_find_subject (study, tg_record_get (*record, "USUBJID")),
                      TG_ROW_NONE, tg_records_get_date (&table, *record, "DVSTDTC").first);
}

/* An entry is for the day that it names, else the day on which it was made. */
static guint
observe_diary (TgMeasures *self, const TgForm *form, TgPeriod on_study, guint8 *is_covered)
{
  const TgStudy *study = self->study;
  const gboolean names_days = (form->traits & TG_TRAIT_DIARY_DATE) != 0;
  guint n_entries = 0;

  TG_FOR_EACH_ROW (row, tg_study_get_span (study, form->first_field, form->end_field))
    {
      TgDay day;

      if (study->classes[row] != TG_ROLE_PATIENT
          || tg_events_get_type (study->events, row) != TG_EVENT_ITEM_VALUE_ENTERED
          || (names_days && (tg_study_get_traits (study, row) & TG_TRAIT_DIARY_DATE) == 0))
        continue;
      n_entries++;
      day = names_days ? tg_period_get_day (tg_study_get_date (study, row))
                       : tg_study_get_day (study, row);
      self->measures[TG_INDICATOR_DIARY_COMPLIANCE].n_skipped += day == TG_DAY_NONE;
      if (day < on_study.first || day > on_study.last || is_covered[day - on_study.first])
        continue;
      is_covered[day - on_study.first] = TRUE;
      observe (self, TG_INDICATOR_DIARY_COMPLIANCE, form->subject, row, (TgPeriod){ day, day },
               (TgRatio){ 1, 0 });
    }
  return n_entries;
}

static void
observe_diaries (TgMeasures *self)
{
  const TgStudy *study = self->study;
  guint n_entries = 0;

  tg_measures_require (
      self, TG_INDICATOR_DIARY_COMPLIANCE, (study->traits & TG_TRAIT_DIARY) != 0,
      _ ("No form of the trail is marked as a diary. List the diaries in the plan."));
  observe_exposure (self, TG_INDICATOR_DIARY_COMPLIANCE);
  for (guint32 i = 0; i < study->subjects->len; i++)
    {
      const TgSubject *subject = tg_study_get_subject (study, i);
      const TgPeriod on_study = get_days_on_study (study, i);
      g_autofree guint8 *is_covered = g_new0 (guint8, on_study.last - on_study.first + 1);

      for (guint32 at = subject->first_form;
           (subject->traits & TG_TRAIT_DIARY) != 0 && at < subject->end_form; at++)
        {
          const TgForm *form = &g_array_index (study->forms, TgForm, at);

          if ((form->traits & TG_TRAIT_DIARY) != 0 && !form->is_deleted
              && on_study.first != TG_DAY_NONE)
            n_entries += observe_diary (self, form, on_study, is_covered);
        }
    }
  tg_measures_finish (self, TG_INDICATOR_DIARY_COMPLIANCE, TG_BASIS_SUBJECTS);
  tg_measures_require (self, TG_INDICATOR_DIARY_COMPLIANCE, n_entries > 0,
                       tg_need_get_request (TG_NEED_PATIENT_DATA));
}

static void
observe_visit (TgMeasures *self, guint32 index, const TgVisit *anchor,
               const TgPlannedVisit *planned)
{
  const TgStudy *study = self->study;
  const TgSubject *subject = tg_study_get_subject (study, index);
  const TgVisit *visit = tg_study_find_visit (study, subject, planned->key);
  const TgDay due = anchor->date.day + planned->day;
  const TgPeriod days = { due, due };

  if (visit == NULL || !visit->has_date)
    {
      if (!planned->is_optional && planned->window != TG_WINDOW_UNKNOWN
          && tg_schedule_is_overdue (study, subject, due + planned->window))
        observe (self, TG_INDICATOR_MISSING_VISIT_RATE, index, anchor->date.row, days,
                 (TgRatio){ 1, 1 });
      return;
    }
  if (!planned->is_optional && planned->window != TG_WINDOW_UNKNOWN)
    observe (self, TG_INDICATOR_MISSING_VISIT_RATE, index, visit->date.row, days,
             (TgRatio){ 0, 1 });
  if (visit->date.day == TG_DAY_NONE || (visit != anchor && planned->window == TG_WINDOW_UNKNOWN))
    self->measures[TG_INDICATOR_WINDOW_RATE].n_skipped++;
  else if (visit != anchor)
    observe (self, TG_INDICATOR_WINDOW_RATE, index, visit->date.row, days,
             (TgRatio){ ABS (visit->date.day - due) > planned->window, 1 });
}

static void
observe_visits (TgMeasures *self)
{
  const TgStudy *study = self->study;
  g_autoptr (GArray) schedule = tg_study_dup_schedule (study);

  for (guint32 i = 0; i < study->subjects->len; i++)
    {
      const TgVisit *anchor =
          tg_schedule_find_anchor (schedule, study, tg_study_get_subject (study, i));

      TG_FOR_EACH (const TgPlannedVisit, planned, schedule)
        if (anchor != NULL)
          observe_visit (self, i, anchor, planned);
    }
  for (TgIndicatorId id = TG_INDICATOR_MISSING_VISIT_RATE; id <= TG_INDICATOR_WINDOW_RATE; id++)
    {
      tg_measures_finish (self, id, TG_BASIS_SUBJECTS);
      tg_measures_require (self, id, schedule->len > 0, tg_need_get_request (TG_NEED_SCHEDULE));
      tg_measures_require (self, id, tg_measures_has (self, id),
                           _ ("No subject has dates for the visits in the plan's schedule. Name "
                              "the visit date item in the plan, or ask for SDTM SV."));
    }
}

void
tg_observe_calendars (TgMeasures *self)
{
  observe_adverse_events (self);
  observe_deviations (self);
  observe_diaries (self);
  observe_visits (self);
  tg_observe_logins (self);
}
