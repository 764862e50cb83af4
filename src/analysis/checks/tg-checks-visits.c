/* Checks on visit dates: against the schedule, and against when data was entered. */
#include "analysis/checks/tg-check-run.h"
#include "analysis/checks/tg-late-start.h"
#include "study/tg-schedule.h"

static const char unreadable_date[] = N_ ("A visit date is missing, partial or unreadable. Ask for "
                                          "it, or give the order of day and month in the plan.");

static const char unknown_window[] =
    N_ ("A visit's window is not known. Give it in the plan, from the protocol.");

typedef void (*Judge) (TgCheckRun *run, const TgSubject *subject, const TgVisit *anchor,
                       const TgPlannedVisit *planned);

/* A subject who never reached day 0, such as a screen failure, has no schedule yet. */
static gboolean
is_past_anchor (const TgStudy *study, const GArray *schedule, const TgSubject *subject)
{
  TG_FOR_EACH (const TgPlannedVisit, planned, schedule)
    {
      const TgVisit *visit = tg_study_find_visit (study, subject, planned->key);

      if (planned->day >= 0 && visit != NULL && visit->has_date)
        return TRUE;
    }
  return FALSE;
}

static void
judge_schedules (TgCheckRun *run, Judge judge)
{
  g_autoptr (GArray) schedule = tg_study_dup_schedule (run->study);

  TG_FOR_EACH (const TgSubject, subject, run->study->subjects)
    {
      const TgVisit *anchor = tg_schedule_find_anchor (schedule, run->study, subject);

      if (anchor == NULL && is_past_anchor (run->study, schedule, subject))
        tg_check_skip (run, unreadable_date);
      TG_FOR_EACH (const TgPlannedVisit, planned, schedule)
        if (anchor != NULL)
          judge (run, subject, anchor, planned);
    }
}

static const char *
say_window (TgCheckRun *run, const TgVisit *anchor, const TgPlannedVisit *planned)
{
  const TgDay due = anchor->date.day + planned->day;

  return tg_say (run, N_ ("%s to %s"), tg_say_day (run, due - planned->window),
                 tg_say_day (run, due + planned->window));
}

static void
judge_window (TgCheckRun *run, const TgSubject *subject, const TgVisit *anchor,
              const TgPlannedVisit *planned)
{
  const TgVisit *visit = tg_study_find_visit (run->study, subject, planned->key);
  int offset;

  if (visit == NULL || !visit->has_date)
    return;
  if (visit->date.day == TG_DAY_NONE)
    {
      tg_check_skip (run, unreadable_date);
      return;
    }
  offset = visit->date.day - anchor->date.day - planned->day;
  if (tg_planned_visit_is_in_doubt (planned, offset))
    tg_check_skip (run, unknown_window);
  if (planned->window == TG_WINDOW_UNKNOWN || ABS (offset) <= planned->window)
    return;

  tg_check_gather_milestone (run, anchor->date);
  tg_check_gather_milestone (run, visit->date);
  tg_check_report_key (run, (TgKey){ .subject = subject, .visit = visit },
                       offset > 0 ? N_ ("held on %s, %s after its window of %s.")
                                  : N_ ("held on %s, %s before its window of %s."),
                       tg_say_day (run, visit->date.day),
                       tg_say_days (run, ABS (offset) - planned->window),
                       say_window (run, anchor, planned));
}

static void
find_out_of_window (TgCheckRun *run)
{
  judge_schedules (run, judge_window);
}

static void
judge_presence (TgCheckRun *run, const TgSubject *subject, const TgVisit *anchor,
                const TgPlannedVisit *planned)
{
  const TgVisit absent = { .key = planned->key, .key_row = TG_ROW_NONE };
  const TgVisit *visit = tg_study_find_visit (run->study, subject, planned->key);
  const TgDay closes = anchor->date.day + planned->day + MAX (planned->window, 0);

  if (planned->is_optional || (visit != NULL && visit->has_date)
      || !tg_schedule_is_overdue (run->study, subject, closes)
      || tg_check_starts_late (run, subject->first_value))
    return;
  if (planned->window == TG_WINDOW_UNKNOWN)
    {
      tg_check_skip (run, unknown_window);
      return;
    }
  tg_check_gather_milestone (run, anchor->date);
  tg_check_report_key (
      run, (TgKey){ .subject = subject, .visit = visit != NULL ? visit : &absent },
      N_ ("no visit date, though its window of %s closed while the subject was on study."),
      say_window (run, anchor, planned));
}

static void
find_missing_visits (TgCheckRun *run)
{
  g_autoptr (GArray) schedule = tg_study_dup_schedule (run->study);
  gboolean has_optional = FALSE, has_due = FALSE;

  TG_FOR_EACH (const TgPlannedVisit, planned, schedule)
    {
      has_optional |= planned->is_optional;
      has_due |= !planned->is_optional && planned->day != 0;
    }
  if (has_optional && !has_due)
    tg_check_give_up (run, N_ ("Every visit of the schedule is optional, so none can be missing."));
  judge_schedules (run, judge_presence);
}

static void
find_late_entries (TgCheckRun *run)
{
  const TgStudy *study = run->study;
  const int limit = tg_check_get_integer (run, "days");

  TG_FOR_EACH (const TgSubject, subject, study->subjects)
    TG_FOR_EACH (const TgVisit, visit, subject->visits)
      {
        const TgRow entry = visit->first_staff_entry;

        if (entry == TG_ROW_NONE || !visit->has_date || !tg_check_is_dated (run, entry))
          continue;
        if (visit->date.day == TG_DAY_NONE)
          tg_check_skip (run, unreadable_date);
        else if (tg_study_get_day (study, entry) - visit->date.day > limit
                 && !tg_check_starts_late (run, entry))
          {
            tg_check_gather (run, entry);
            tg_check_gather_milestone (run, visit->date);
            tg_check_report_key (
                run, (TgKey){ .subject = subject, .visit = visit },
                N_ ("first entered on %s, %s after the visit of %s."), tg_say_date (run, entry),
                tg_say_days (run, tg_study_get_day (study, entry) - visit->date.day),
                tg_say_day (run, visit->date.day));
          }
      }
}

static void
gather_early_dates (TgCheckRun *run, guint field, TgDateMemo *dates)
{
  const TgStudy *study = run->study;

  TG_FOR_EACH_ROW (row, tg_study_get_history (study, field))
    {
      const TgEventType type = tg_check_get_type (run, row);
      TgPeriod date;

      if ((type != TG_EVENT_ITEM_VALUE_ENTERED && type != TG_EVENT_ITEM_VALUE_MODIFIED)
          || !tg_study_read_date (study, dates, tg_study_get_code (study, row, TG_COLUMN_NEW_VALUE),
                                  &date)
          || !tg_check_is_dated (run, row))
        continue;
      if (date.first == TG_DAY_NONE)
        tg_check_skip (run, unreadable_date);
      else if (tg_check_exceeds_days (run, row, date.first - tg_study_get_day (study, row), 0))
        tg_check_gather (run, row);
    }
}

/* Whether @field is the last of @fields in its visit. */
static gboolean
ends_visit (const TgStudy *study, const TgList *fields, const guint32 *field)
{
  if (field == &g_array_index (fields, guint32, fields->len - 1))
    return TRUE;
  for (guint between = *field + 1; between <= field[1]; between++)
    if (study->fields->breaks[between] <= TG_LEVEL_VISIT)
      return TRUE;
  return FALSE;
}

/* The first change of the visit's date after @entry, whose old value is the date that it had then.
 */
static TgRow
find_date_change (const TgCheckRun *run, const TgVisit *visit, TgRow entry)
{
  const TgStudy *study = run->study;

  TG_FOR_EACH_ROW (row,
                   tg_study_get_history (study, tg_trail_find_field (study->trail, visit->key_row)))
    if (row > entry && tg_check_get_type (run, row) == TG_EVENT_VISIT_DATE_CHANGED)
      return row;
  return TG_ROW_NONE;
}

/* Where no item holds the date, it may rightly be set ahead. It is the visit's data that may not.
 */
static void
judge_stated_date (TgCheckRun *run, const TgSubject *subject, const TgVisit *visit)
{
  const TgStudy *study = run->study;
  const TgRow entry = visit->first_staff_entry;
  const TgRow change = find_date_change (run, visit, entry);
  const TgDay former =
      change != TG_ROW_NONE
          ? tg_value_read_date (tg_check_get_text (run, change, TG_COLUMN_OLD_VALUE),
                                study->date_order)
                .first
          : TG_DAY_NONE;
  const gboolean is_former = former != TG_DAY_NONE && former > visit->date.day;
  const TgDay day = is_former ? former : visit->date.day;

  if (day == TG_DAY_NONE)
    tg_check_skip (run, unreadable_date);
  if (day == TG_DAY_NONE
      || !tg_check_exceeds_days (run, entry, day - tg_study_get_day (study, entry), 0))
    return;
  tg_check_gather (run, entry);
  tg_check_gather (run, is_former ? change : TG_ROW_NONE);
  tg_check_gather_milestone (run, visit->date);
  tg_check_report_key (
      run, (TgKey){ .subject = subject, .visit = visit },
      is_former ? N_ ("data was entered by %s on %s, %s ahead of the visit date %s, which was "
                      "changed later.")
                : N_ ("data was entered by %s on %s, %s ahead of the visit date %s."),
      tg_say_label (run, entry, TG_COLUMN_USER), tg_say_date (run, entry),
      tg_say_days (run, day - tg_study_get_day (study, entry)), tg_say_day (run, day));
}

static void
find_entries_before_events (TgCheckRun *run)
{
  const TgStudy *study = run->study;
  g_autoptr (TgList) fields = tg_study_dup_fields (study, TG_TRAIT_VISIT_DATE);
  g_autofree TgDateMemo *dates = g_new0 (TgDateMemo, 1);

  TG_FOR_EACH_FIELD (field, study, fields)
    {
      gather_early_dates (run, *field, dates);
      if (run->gathered->len > 0 && ends_visit (study, fields, field))
        {
          const TgRow row = tg_check_get_last (run);
          const TgDay day = tg_study_get_date (study, row).first;

          tg_check_report (run, row, TG_LEVEL_VISIT,
                           N_ ("the visit date %s was entered by %s on %s, %s ahead of it."),
                           tg_say_day (run, day), tg_say_label (run, row, TG_COLUMN_USER),
                           tg_say_date (run, row),
                           tg_say_days (run, day - tg_study_get_day (study, row)));
        }
    }
  TG_FOR_EACH (const TgSubject, subject, study->subjects)
    TG_FOR_EACH (const TgVisit, visit, subject->visits)
      if (visit->has_date && visit->date.row == TG_ROW_NONE
          && visit->first_staff_entry != TG_ROW_NONE
          && tg_check_is_dated (run, visit->first_staff_entry))
        judge_stated_date (run, subject, visit);
}

const TgCheck tg_visit_checks[] = {
  { "visit-out-of-window",
    N_ ("Visit out of window"),
    "3.1",
    TG_PRINCIPLE_ACCURATE,
    TG_SEVERITY_MEDIUM,
    1,
    N_ ("A visit date outside its window in the plan's schedule."),
    N_ ("subject and visit"),
    { TG_NEED_VISIT_DATES, TG_NEED_SCHEDULE },
    find_out_of_window,
    NULL },
  { "entry-before-event",
    N_ ("Entered before it happened"),
    "3.3",
    TG_PRINCIPLE_CONTEMPORANEOUS,
    TG_SEVERITY_HIGH,
    1,
    N_ ("A visit date, corrected since or not, that is later than the day on which it was "
        "entered."),
    N_ ("subject and visit"),
    { TG_NEED_VALUES, TG_NEED_ENTERED_DATES },
    find_entries_before_events,
    NULL },
  { "late-entry",
    N_ ("Late entry"),
    "3.5",
    TG_PRINCIPLE_CONTEMPORANEOUS,
    TG_SEVERITY_LOW,
    1,
    N_ ("A visit whose first entry by staff, on any form, came long after the visit date."),
    N_ ("subject and visit"),
    { TG_NEED_VALUES, TG_NEED_DATED_ENTRIES },
    find_late_entries,
    TG_SETTINGS (TG_DAYS_SETTING ("days", N_ ("Allowed after the visit"), 15)) },
  { "missing-visit",
    N_ ("Missing visit"),
    "3.6",
    TG_PRINCIPLE_COMPLETE,
    TG_SEVERITY_MEDIUM,
    1,
    N_ ("A scheduled visit with no date, whose window closed while the subject was on study."),
    N_ ("subject and visit"),
    { TG_NEED_VISIT_DATES, TG_NEED_SCHEDULE },
    find_missing_visits,
    NULL },
  { 0 },
};
