/* The indicators that are means. Lags compare calendar days at the site, as the checks do. */
#include "analysis/indicators/tg-observe.h"
#include "core/tg-i18n.h"

static void
observe (TgMeasures *self, TgIndicatorId id, TgRow row, double amount)
{
  const TgObservation observation = { .row = row,
                                      .subject = tg_study_get_row_subject (self->study, row),
                                      .site = tg_study_get_code (self->study, row, TG_COLUMN_SITE),
                                      .y = (float) amount,
                                      .n = 1 };

  g_array_append_val (self->measures[id].observations, observation);
}

static void
observe_days (TgMeasures *self, TgIndicatorId id, TgRow row, TgDay from, TgDay to)
{
  if (from == TG_DAY_NONE || to == TG_DAY_NONE)
    self->measures[id].n_skipped++;
  else
    observe (self, id, row, to - from);
}

/* From @row to @end, or to the last event if that has not come. */
static void
observe_wait (TgMeasures *self, TgIndicatorId id, TgRow row, TgRow end)
{
  const TgStudy *study = self->study;

  observe_days (self, id, row, study->days[row],
                end != TG_ROW_NONE
                    ? study->days[end]
                    : tg_study_get_today (study, tg_study_get_code (study, row, TG_COLUMN_SITE)));
}

static void
observe_entries (TgMeasures *self)
{
  const TgStudy *study = self->study;

  TG_FOR_EACH (const TgSubject, subject, study->subjects)
    TG_FOR_EACH (const TgVisit, visit, subject->visits)
      if (visit->has_date && visit->first_staff_entry != TG_ROW_NONE)
        observe_days (self, TG_INDICATOR_ENTRY_LAG, visit->first_staff_entry, visit->date.day,
                      study->days[visit->first_staff_entry]);
}

static void
observe_changes (TgMeasures *self)
{
  const TgDay *days = self->study->days;
  TgRow first = TG_ROW_NONE;

  TG_FOR_EACH (const TgRow, row, self->rewritten)
    if (*row == TG_ROW_NONE || first == TG_ROW_NONE)
      first = *row;
    else if ((self->bits[*row] & TG_ROW_CHANGE) != 0)
      observe_days (self, TG_INDICATOR_CHANGE_LAG, *row, days[first], days[*row]);
}

static void
observe_signatures (TgMeasures *self)
{
  TG_FOR_EACH (const TgForm, form, self->study->forms)
    {
      const TgRow entry = form->first_staff_entry;

      if (entry != TG_ROW_NONE && !form->is_deleted)
        observe_wait (self, TG_INDICATOR_SIGNATURE_LAG, entry,
                      form->first_signature > entry  ? form->first_signature
                      : form->last_signature > entry ? form->last_signature
                                                     : TG_ROW_NONE);
    }
}

static void
observe_assessments (TgMeasures *self)
{
  const TgEvents *events = self->study->events;

  TG_FOR_EACH (const TgAssessment, assessment, self->study->assessments)
    {
      const TgTime started = events->times[assessment->started];
      const TgTime completed = events->times[assessment->completed];

      if (started == TG_TIME_NONE || completed == TG_TIME_NONE
          || (tg_events_get_flags (events, assessment->completed) & TG_FLAG_DATE_ONLY) != 0)
        self->measures[TG_INDICATOR_ASSESSMENT_DURATION].n_skipped++;
      else
        observe (self, TG_INDICATOR_ASSESSMENT_DURATION, assessment->completed,
                 (double) (completed - started) / G_TIME_SPAN_MINUTE);
    }
}

/* An indicator with no observation at all is not assessable. */
static void
finish (TgMeasures *self, TgIndicatorId id, const char *request)
{
  self->measures[id].basis = TG_BASIS_EVENTS;
  tg_measures_require (self, id, tg_measures_has (self, id),
                       self->measures[id].n_skipped == 0
                           ? request
                           : _ ("The dates that it needs are missing, partial or unreadable. Ask "
                                "for them, or give the order of day and month in the plan."));
}

void
tg_observe_lags (TgMeasures *self)
{
  const TgStudy *study = self->study;
  const TgTraits sae_items = TG_TRAIT_SAE_FLAG | TG_TRAIT_SAE_AWARE_DATE;

  observe_entries (self);
  observe_changes (self);
  TG_FOR_EACH (const TgQuerySpan, query, study->queries)
    observe_wait (self, TG_INDICATOR_QUERY_AGE, query->opened, query->closed);
  if (tg_study_has (study, TG_EVENT_DATA_SIGNED))
    observe_signatures (self);
  TG_FOR_EACH (const TgOccurrence, event, study->adverse_events)
    if (event->serious_row != TG_ROW_NONE && (study->traits & sae_items) == sae_items)
      observe_days (self, TG_INDICATOR_SAE_LAG, event->serious_row, event->aware.day,
                    study->days[event->serious_row]);
  observe_assessments (self);

  finish (self, TG_INDICATOR_ENTRY_LAG,
          _ ("No visit has both a date and an entry by staff. Name the visit date item in the "
             "plan, or ask for SDTM SV."));
  finish (self, TG_INDICATOR_CHANGE_LAG, _ ("The trail holds no change with the value before it."));
  finish (self, TG_INDICATOR_QUERY_AGE,
          _ ("The trail records no queries. Ask for the query history."));
  finish (self, TG_INDICATOR_SIGNATURE_LAG, tg_need_get_request (TG_NEED_SIGNATURES));
  finish (self, TG_INDICATOR_SAE_LAG,
          (study->traits & sae_items) == sae_items ? _ ("No adverse event is marked as serious.")
                                                   : tg_need_get_request (TG_NEED_SAE_ITEMS));
  finish (self, TG_INDICATOR_ASSESSMENT_DURATION, tg_need_get_request (TG_NEED_DURATIONS));
}
