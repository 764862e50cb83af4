/* Checks on the time of day, the order and the length of data collection. */
#include "analysis/checks/tg-check-run.h"
#include "analysis/checks/tg-durations.h"

static void
find_odd_hours (TgCheckRun *run)
{
  const TgStudy *study = run->study;
  const int from = tg_check_get_integer (run, "from");
  const int until = tg_check_get_integer (run, "until");

  TG_FOR_EACH_ROW (row, study->values)
    {
      int hour;

      if (study->classes[row] > TG_ROLE_COORDINATOR || !tg_check_is_dated (run, row))
        continue;
      hour = tg_study_get_hour (study, row);
      if (hour < 0)
        tg_check_skip_zone (run);
      else if (from <= until ? hour < from || hour >= until : hour < from && hour >= until)
        continue;
      else if (tg_check_knows_role (run, row) && study->classes[row] != TG_ROLE_UNKNOWN)
        tg_check_gather (run, row);
    }

  for (tg_check_group_by (run, TG_COLUMN_USER, TG_NO_COLUMN); tg_check_next_group (run);)
    {
      const TgRow last = tg_check_get_last (run);

      tg_check_report_key (
          run, (TgKey){ .user = tg_check_get_text (run, last, TG_COLUMN_USER) },
          N_ ("%s wrote %s from %02d:00 to %02d:00 site time, most recently at %s."),
          tg_say_label (run, last, TG_COLUMN_USER), tg_say_values (run), from, until,
          tg_say_clock (run, tg_trail_get_local_time (study->trail, last)));
    }
}

/* Its last completion or submission, else its last entry. */
static TgRow
find_finish (const TgCheckRun *run, const TgForm *form)
{
  TgRow finish = TG_ROW_NONE, entry = TG_ROW_NONE;

  TG_FOR_EACH_ROW (row, tg_study_get_span (run->study, form->first_field, form->end_field))
    {
      const TgEventType type = tg_check_get_type (run, row);

      if (type == TG_EVENT_ASSESSMENT_COMPLETED || type == TG_EVENT_FORM_SUBMITTED)
        finish = row;
      else if (type == TG_EVENT_ITEM_VALUE_ENTERED && (entry == TG_ROW_NONE || row > entry))
        entry = row;
    }
  return finish != TG_ROW_NONE ? finish : entry;
}

/* A value such as "09:30" is on the day of the visit. */
static TgTime
read_local_time (const TgStudy *study, const TgVisit *visit, TgRow row)
{
  const char *value = tg_study_get_value (study, row);
  g_autoptr (GString) text = g_string_new (NULL);
  TgParsedTime parsed;

  if (visit->date.day != TG_DAY_NONE && strcspn (value, ":") <= 2)
    {
      tg_day_append (text, visit->date.day);
      g_string_append_c (text, ' ');
    }
  g_string_append (text, value);
  if (tg_time_parse (tg_text (text->str), study->date_order, &parsed) != TG_TIME_READ
      || !parsed.has_clock)
    return TG_TIME_NONE;
  return tg_zone_to_local (parsed.has_zone ? tg_trail_get_site_zone (
                               study->trail, tg_study_get_code (study, row, TG_COLUMN_SITE))
                                           : NULL,
                           parsed.time);
}

/* When the form's procedure began on the site's clocks, and the event that says so. */
static TgTime
find_procedure (TgCheckRun *run, const TgVisit *visit, const TgForm *form, TgRow *row)
{
  const TgStudy *study = run->study;
  TgTime time;

  if ((form->traits & TG_TRAIT_PROCEDURE_TIME) == 0)
    {
      *row = form->first_value;
      return (form->traits & TG_TRAIT_PROCEDURE) != 0 && *row != TG_ROW_NONE
                     && tg_check_is_dated (run, *row)
                 ? tg_trail_get_local_time (study->trail, *row)
                 : TG_TIME_NONE;
    }
  *row = tg_study_find_value (study, form->first_field, form->end_field, TG_TRAIT_PROCEDURE_TIME);
  if (tg_study_get_value (study, *row) == NULL)
    return TG_TIME_NONE;
  time = read_local_time (study, visit, *row);
  if (time == TG_TIME_NONE)
    tg_check_skip (run,
                   N_ ("A procedure's time, or its visit's date, cannot be read. Ask for both."));
  return time;
}

static void
prefetch_form (const TgStudy *study, const TgForm *form)
{
  const TgRow row = (form->traits & TG_TRAIT_QUESTIONNAIRE) != 0 ? form->last_value
                    : (form->traits & TG_TRAIT_PROCEDURE) != 0   ? form->first_value
                                                                 : TG_ROW_NONE;

  if (row == TG_ROW_NONE)
    return;
  tg_vector_prefetch (&study->events->codes[TG_COLUMN_SITE], row);
  if ((form->traits & TG_TRAIT_QUESTIONNAIRE) != 0)
    tg_vector_prefetch (&study->events->types, row);
  else
    __builtin_prefetch (&study->events->times[row]);
}

static void
judge_order (TgCheckRun *run, const TgSubject *subject, const TgVisit *visit)
{
  const TgStudy *study = run->study;
  TgRow finish = TG_ROW_NONE, procedure = TG_ROW_NONE;
  TgTime began = TG_TIME_NONE, finished;

  for (guint i = visit->first_form; i < visit->end_form; i++)
    {
      const TgForm *form = &g_array_index (study->forms, TgForm, i);
      TgRow row = TG_ROW_NONE;
      const TgTime time = form->is_deleted ? TG_TIME_NONE : find_procedure (run, visit, form, &row);

      prefetch_form (study, tg_study_get_form_ahead (study, form));
      procedure = time < began ? row : procedure;
      began = MIN (began, time);
      row = (form->traits & TG_TRAIT_QUESTIONNAIRE) != 0 && !form->is_deleted
                ? find_finish (run, form)
                : TG_ROW_NONE;
      if (row != TG_ROW_NONE && (finish == TG_ROW_NONE || row > finish))
        finish = row;
    }
  if (finish == TG_ROW_NONE || procedure == TG_ROW_NONE || !tg_check_is_dated (run, finish))
    return;

  if (tg_study_get_hour (study, finish) < 0)
    {
      tg_check_skip_zone (run);
      return;
    }
  finished = tg_trail_get_local_time (study->trail, finish);
  if (finished > began)
    {
      tg_check_gather (run, procedure);
      tg_check_gather (run, finish);
      tg_check_report_key (run, (TgKey){ .subject = subject, .visit = visit },
                           N_ ("%s was finished at %s, %s after %s, which should follow it."),
                           tg_say_label (run, finish, TG_COLUMN_FORM), tg_say_clock (run, finished),
                           tg_say_duration (run, finished - began),
                           tg_say_label (run, procedure, TG_COLUMN_FORM));
    }
}

static void
find_wrong_order (TgCheckRun *run)
{
  TG_FOR_EACH_SUBJECT (subject, run->study)
    TG_FOR_EACH (const TgVisit, visit, subject->visits)
      judge_order (run, subject, visit);
}

/* How the assessment is unusual, or NULL. */
static const char *
judge_duration (TgCheckRun *run, const TgAssessment *assessment, const TgDurationNorm *norm,
                double limit)
{
  const double mean = tg_spread_get_mean (norm->logs), sd = tg_spread_get_sd (norm->logs);
  const double distance = tg_duration_norm_get_distance (norm, assessment, run->study);

  if (tg_duration_norm_excludes (norm, assessment, run->study))
    return tg_say (run, N_ ("outside the plan's %g to %g min"), norm->least, norm->most);
  if (distance > limit * sd + TG_SPREAD_TOLERANCE && sd > 0)
    return tg_say (run, N_ ("%.1f SD from the usual %s"), distance / sd,
                   tg_say_duration (run, (GTimeSpan) (exp (mean) * G_TIME_SPAN_SECOND)));

  /* No one of n numbers can lie more than (n - 1) / sqrt (n) SD from their mean. */
  if (!norm->has_range && (norm->logs.count - 1) / sqrt (norm->logs.count) <= limit)
    tg_check_skip (run, N_ ("A form was completed too few times to show an outlier. Give its range "
                            "of minutes in the plan."));
  return NULL;
}

static void
find_duration_outliers (TgCheckRun *run)
{
  const TgStudy *study = run->study;
  const double limit = tg_check_get_number (run, "sd");
  g_autofree TgDurationNorm *norms = tg_duration_norms_new (study);
  guint32 reported = TG_INDEX_NONE;

  TG_FOR_EACH_ASSESSMENT (assessment, study)
    {
      const TgDurationNorm *norm =
          &norms[tg_study_get_code (study, assessment->started, TG_COLUMN_FORM)];
      const char *fault = NULL;

      if (!tg_assessment_is_timed (assessment, study))
        tg_check_skip (run, N_ ("An assessment has no time of day. Ask for its start and end."));
      else if (assessment->form != reported)
        fault = judge_duration (run, assessment, norm, limit);
      if (fault == NULL)
        continue;
      reported = assessment->form;
      tg_check_gather (run, assessment->started);
      tg_check_gather (run, assessment->completed);
      tg_check_report (run, assessment->completed, TG_LEVEL_FORM, N_ ("completed in %s, %s."),
                       tg_say_duration (run, tg_assessment_get_duration (assessment, study)),
                       fault);
    }
}

const TgCheck tg_timing_checks[] = {
  { "assessment-order",
    N_ ("Questionnaire after a procedure"),
    "3.1",
    TG_PRINCIPLE_ACCURATE,
    TG_SEVERITY_MEDIUM,
    1,
    N_ ("A questionnaire finished after a procedure of the same visit that the plan puts later."),
    N_ ("subject and visit"),
    { TG_NEED_ORDER },
    find_wrong_order,
    NULL },
  { "odd-hours",
    N_ ("Entry at night"),
    "3.3",
    TG_PRINCIPLE_CONTEMPORANEOUS,
    TG_SEVERITY_LOW,
    1,
    N_ ("A value written by an investigator or a coordinator during the site's night."),
    N_ ("user"),
    { TG_NEED_VALUES, TG_NEED_ROLES },
    find_odd_hours,
    TG_SETTINGS (TG_SETTING ("from", N_ ("Night begins at"), INTEGER, 23, N_ ("o'clock"), 0, 23),
                 TG_SETTING ("until", N_ ("Night ends at"), INTEGER, 5, N_ ("o'clock"), 0, 24)) },
  { "duration-outlier",
    N_ ("Unusual completion time"),
    "3.4",
    TG_PRINCIPLE_ACCURATE,
    TG_SEVERITY_LOW,
    1,
    N_ ("An assessment that took a time outside the plan's range, or far from the mean of its "
        "form's log durations."),
    N_ ("form"),
    { TG_NEED_DURATIONS },
    find_duration_outliers,
    TG_SETTINGS (TG_SD_SETTING (N_ ("Allowed from the mean"))) },
  { 0 },
};
