/* Checks on changed values: each reports one finding for a field. */
#include "analysis/checks/tg-check-run.h"
#include "analysis/checks/tg-late-start.h"
#include "analysis/checks/tg-spread.h"

static gboolean
is_change (const TgCheckRun *run, TgRow row)
{
  return tg_event_type_is_change (tg_check_get_type (run, row));
}

static gboolean
has_trait (const TgCheckRun *run, guint field, TgTraits traits)
{
  return (tg_study_get_item (run->study, field)->traits & traits) != 0;
}

static guint
gather_changes (TgCheckRun *run, guint field)
{
  TG_FOR_EACH_ROW (row, tg_study_get_history (run->study, field))
    if (is_change (run, row))
      tg_check_gather (run, row);
  return run->gathered->len;
}

static void
find_changes_to (TgCheckRun *run, TgTraits trait, const char *remark)
{
  TG_FOR_EACH (const guint32, field, run->study->changed_fields)
    if (has_trait (run, *field, trait) && gather_changes (run, *field) > 0)
      tg_check_report_changes (run, remark);
  tg_check_skip_late_entries (run, trait);
}

static void
find_critical_changes (TgCheckRun *run)
{
  find_changes_to (run, TG_TRAIT_CRITICAL, N_ ("and the item is critical"));
}

static void
find_eligibility_changes (TgCheckRun *run)
{
  find_changes_to (run, TG_TRAIT_ELIGIBILITY, N_ ("and the item decides eligibility"));
}

static void
find_missing_reasons (TgCheckRun *run)
{
  const char *remark = N_ ("with no reason given");

  TG_FOR_EACH_FIELD (field, run->study, run->study->changed_fields)
    {
      if (has_trait (run, *field, TG_TRAIT_DERIVED))
        continue;
      TG_FOR_EACH_ROW (row, tg_study_get_history (run->study, *field))
        if (tg_check_get_type (run, row) == TG_EVENT_ITEM_VALUE_MODIFIED
            && tg_study_is_staff (run->study, row) && tg_check_lacks_reason (run, row))
          tg_check_gather (run, row);
      tg_check_report_changes (run, remark);
    }
  tg_check_skip_late_entries (run, 0);
}

static void
judge_lateness (TgCheckRun *run, TgRows history, int limit)
{
  const TgStudy *study = run->study;
  TgRow first = TG_ROW_NONE;
  int latest = 0;

  TG_FOR_EACH_ROW (row, history)
    {
      if (first == TG_ROW_NONE && tg_event_type_is_value (tg_check_get_type (run, row)))
        first = row;
      if (!is_change (run, row) || !tg_check_is_dated (run, row) || !tg_check_is_dated (run, first))
        continue;

      /* Where the entry is not in the trail, the first change still bounds it. */
      if (tg_study_get_day (study, row) - tg_study_get_day (study, first) > limit)
        {
          latest = tg_study_get_day (study, row) - tg_study_get_day (study, first);
          tg_check_gather (run, row);
        }
      else if (is_change (run, first))
        tg_check_skip (
            run, N_ ("A changed field's first entry is missing. Ask for the complete trail."));
    }
  if (run->gathered->len > 0)
    tg_check_report_changes (run, tg_say (run, N_ ("%s after the field's first recorded value"),
                                          tg_say_days (run, latest)));
}

static void
find_late_changes (TgCheckRun *run)
{
  const int limit = tg_check_get_integer (run, "days");

  TG_FOR_EACH_FIELD (field, run->study, run->study->changed_fields)
    if (!has_trait (run, *field, TG_TRAIT_DERIVED))
      judge_lateness (run, tg_study_get_history (run->study, *field), limit);
  tg_check_skip_late_entries (run, 0);
}

static void
find_excessive_changes (TgCheckRun *run)
{
  const TgStudy *study = run->study;
  const guint fewest = tg_check_get_integer (run, "count");
  const double limit = tg_check_get_number (run, "sd");
  g_autofree TgSpread *spreads = g_new0 (TgSpread, study->items->len);

  TG_FOR_EACH_FIELD (field, study, study->changed_fields)
    {
      tg_spread_add (&spreads[tg_study_get_item_index (study, *field)],
                     gather_changes (run, *field));
      tg_check_drop (run);
    }

  TG_FOR_EACH_FIELD (field, study, study->changed_fields)
    {
      const guint count = gather_changes (run, *field);
      TgSpread spread = spreads[tg_study_get_item_index (study, *field)];

      /* The unchanged fields add nothing to the sums. */
      spread.count = tg_study_get_item (study, *field)->n_fields;
      if (count >= fewest && !has_trait (run, *field, TG_TRAIT_DERIVED)
          && tg_spread_is_above (spread, count, limit))
        tg_check_report (run, tg_check_get_last (run), TG_LEVEL_ITEM,
                         N_ ("changed %u times %s, against a mean of %.2f (SD %.2f) in the %u "
                             "fields of this item."),
                         count, tg_say_period (run), tg_spread_get_mean (spread),
                         tg_spread_get_sd (spread), spread.count);
      tg_check_drop (run);
    }
}

/* The latest firing that is not after @change, whatever order their source gives to a tie. */
static TgRow
find_firing (const TgStudy *study, TgRows history, TgRow change)
{
  TgRow fired = TG_ROW_NONE;

  TG_FOR_EACH_ROW (row, history)
    if (tg_study_is_edit_check (study, row)
        && study->events->times[row] <= study->events->times[change])
      fired = row;
  return fired;
}

/* A firing with only a day may have been on any of that day's values, the changed one included. */
static gboolean
may_follow_firing (const TgStudy *study, TgRows history, TgRow change, TgRow fired, GTimeSpan limit)
{
  const TgTime *times = study->events->times;

  TG_FOR_EACH_ROW (row, history)
    if (row < change && tg_event_type_is_value (tg_events_get_type (study->events, row))
        && times[change] - times[row] <= limit && times[row] >= times[fired]
        && times[row] - times[fired] < G_TIME_SPAN_DAY)
      return TRUE;
  return FALSE;
}

static void
judge_steering (TgCheckRun *run, TgRows history, GTimeSpan limit)
{
  const TgTime *times = run->study->events->times;
  TgRow change = TG_ROW_NONE, cause = TG_ROW_NONE;

  TG_FOR_EACH_ROW (row, history)
    {
      const TgRow fired =
          is_change (run, row) ? find_firing (run->study, history, row) : TG_ROW_NONE;

      if (fired != TG_ROW_NONE && tg_check_has_flag (run, fired, TG_FLAG_DATE_ONLY))
        {
          if (tg_check_is_dated (run, row)
              && may_follow_firing (run->study, history, row, fired, limit))
            tg_check_skip (run, N_ ("An edit check is dated by its day only, so it may have fired "
                                    "before a change or on it. Ask the site which."));
          continue;
        }

      /* A change at the very time of the firing may be what set it off. */
      if (fired == TG_ROW_NONE || !tg_check_is_dated (run, row) || times[row] - times[fired] > limit
          || (times[row] == times[fired] && row < fired))
        continue;
      tg_check_gather (run, cause = fired);
      tg_check_gather (run, change = row);
    }
  if (change != TG_ROW_NONE)
    tg_check_report (run, change, TG_LEVEL_ITEM, N_ ("%s, %s after an edit check fired on it."),
                     tg_say_write (run, change),
                     tg_say_duration (run, times[change] - times[cause]));
}

static void
find_steered_changes (TgCheckRun *run)
{
  const GTimeSpan limit = tg_check_get_integer (run, "minutes") * G_TIME_SPAN_MINUTE;

  TG_FOR_EACH (const guint32, field, run->study->changed_fields)
    if (has_trait (run, *field, TG_TRAIT_CRITICAL | TG_TRAIT_ELIGIBILITY))
      judge_steering (run, tg_study_get_history (run->study, *field), limit);
}

const TgCheck tg_change_checks[] = {
  { "critical-change",
    N_ ("Critical item changed"),
    "2.2",
    TG_PRINCIPLE_ACCURATE,
    TG_SEVERITY_HIGH,
    1,
    N_ ("A change to an item that the plan lists as critical."),
    N_ ("field"),
    { TG_NEED_VALUES, TG_NEED_CRITICAL },
    find_critical_changes,
    NULL },
  { "eligibility-change",
    N_ ("Eligibility item changed"),
    "2.2",
    TG_PRINCIPLE_ACCURATE,
    TG_SEVERITY_HIGH,
    1,
    N_ ("A change to an item that the plan lists as deciding eligibility."),
    N_ ("field"),
    { TG_NEED_VALUES, TG_NEED_ELIGIBILITY },
    find_eligibility_changes,
    NULL },
  { "excessive-changes",
    N_ ("Excessive changes"),
    "2.4",
    TG_PRINCIPLE_ACCURATE,
    TG_SEVERITY_MEDIUM,
    1,
    N_ ("A field changed far more often than the fields of the same form and item, unchanged ones "
        "included."),
    N_ ("field"),
    { TG_NEED_VALUES },
    find_excessive_changes,
    TG_SETTINGS (TG_COUNT_SETTING (N_ ("Fewest changes"), 3),
                 TG_SD_SETTING (N_ ("Allowed above the mean"))) },
  { "late-change",
    N_ ("Late change"),
    "2.5",
    TG_PRINCIPLE_CONTEMPORANEOUS,
    TG_SEVERITY_LOW,
    1,
    N_ ("A change long after the field's first value."),
    N_ ("field"),
    { TG_NEED_VALUES },
    find_late_changes,
    TG_SETTINGS (TG_DAYS_SETTING ("days", N_ ("Allowed after the first value"), 90)) },
  { "change-after-edit-check",
    N_ ("Change after an edit check"),
    "3.7",
    TG_PRINCIPLE_ORIGINAL,
    TG_SEVERITY_HIGH,
    1,
    N_ ("A critical or eligibility item changed soon after an edit check fired on it."),
    N_ ("field"),
    { TG_NEED_VALUES, TG_NEED_KEY_ITEMS, TG_NEED_EDIT_CHECKS },
    find_steered_changes,
    TG_SETTINGS (TG_MINUTES_SETTING (N_ ("Within"), 10)) },
  { "missing-reason",
    N_ ("Change without a reason"),
    "ALCOA",
    TG_PRINCIPLE_ATTRIBUTABLE,
    TG_SEVERITY_MEDIUM,
    1,
    N_ ("A value modified by staff with no reason."),
    N_ ("field"),
    { TG_NEED_VALUES },
    find_missing_reasons,
    NULL },
  { 0 },
};
