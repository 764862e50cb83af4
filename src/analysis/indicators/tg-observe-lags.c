/* The indicators that are means. Lags compare calendar days at the site, as the checks do. */
#include "analysis/indicators/tg-observe.h"
#include "core/tg-i18n.h"

/* Its subject and site are filled in when the indicator is finished. */
static void
observe (TgMeasures *self, TgIndicatorId id, TgRow row, double amount)
{
  tg_list_add (self->measures[id].observations, TgObservation,
               (TgObservation){ .row = row, .y = (float) amount, .n = 1 });
}

static void
place_observations (const TgStudy *study, TgList *observations)
{
  for (guint begin = 0; begin < observations->len; begin += TG_BLOCK_ROWS)
    {
      const guint length = MIN (TG_BLOCK_ROWS, observations->len - begin);
      TgObservation *block = &g_array_index (observations, TgObservation, begin);
      guint32 rows[TG_BLOCK_ROWS], subjects[TG_BLOCK_ROWS], sites[TG_BLOCK_ROWS];

      for (guint i = 0; i < length; i++)
        rows[i] = block[i].row;
      tg_study_read_row_subjects (study, rows, length, subjects);
      tg_vector_read (&study->events->codes[TG_COLUMN_SITE], rows, length, sites);
      for (guint i = 0; i < length; i++)
        {
          block[i].subject = subjects[i];
          block[i].site = sites[i];
        }
    }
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

  observe_days (self, id, row, tg_study_get_day (study, row),
                end != TG_ROW_NONE
                    ? tg_study_get_day (study, end)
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
                      tg_study_get_day (study, visit->first_staff_entry));
}

static void
observe_changes (TgMeasures *self)
{
  const TgStudy *study = self->study;
  TgRow first = TG_ROW_NONE;

  TG_FOR_EACH (const TgRow, row, self->rewritten)
    if (*row == TG_ROW_NONE || first == TG_ROW_NONE)
      first = *row;
    else if ((self->bits[*row] & TG_ROW_CHANGE) != 0)
      observe_days (self, TG_INDICATOR_CHANGE_LAG, *row, tg_study_get_day (study, first),
                    tg_study_get_day (study, *row));
}

static void
observe_signatures (TgMeasures *self)
{
  TG_FOR_EACH_FORM (form, self->study)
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
  tg_arrays_release ();
  place_observations (self->study, self->measures[id].observations);
  tg_measures_finish (self, id, TG_BASIS_EVENTS);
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
  finish (self, TG_INDICATOR_ENTRY_LAG,
          _ ("No visit has both a date and an entry by staff. Name the visit date item in the "
             "plan, or ask for SDTM SV."));

  observe_changes (self);
  finish (self, TG_INDICATOR_CHANGE_LAG, _ ("The trail holds no change with the value before it."));

  TG_FOR_EACH (const TgQuerySpan, query, study->queries)
    observe_wait (self, TG_INDICATOR_QUERY_AGE, query->opened, query->closed);
  finish (self, TG_INDICATOR_QUERY_AGE,
          _ ("The trail records no queries. Ask for the query history."));

  if (tg_study_has (study, TG_EVENT_DATA_SIGNED))
    observe_signatures (self);
  finish (self, TG_INDICATOR_SIGNATURE_LAG, tg_need_get_request (TG_NEED_SIGNATURES));

  TG_FOR_EACH (const TgOccurrence, event, study->adverse_events)
    if (event->serious_row != TG_ROW_NONE && (study->traits & sae_items) == sae_items)
      observe_days (self, TG_INDICATOR_SAE_LAG, event->serious_row, event->aware.day,
                    tg_study_get_day (study, event->serious_row));
  finish (self, TG_INDICATOR_SAE_LAG,
          (study->traits & sae_items) == sae_items ? _ ("No adverse event is marked as serious.")
                                                   : tg_need_get_request (TG_NEED_SAE_ITEMS));

  observe_assessments (self);
  finish (self, TG_INDICATOR_ASSESSMENT_DURATION, tg_need_get_request (TG_NEED_DURATIONS));
}
