/* Checks on locks, signatures and completion, and on what was written after them. */
#include "analysis/checks/tg-check-run.h"
#include "analysis/checks/tg-loose-marks.h"
#include "store/tg-field-cursor.h"

typedef enum
{
  NEVER_LOCKED,
  LOCKED,
  UNLOCKED,
} LockState;

/* The dated locks and unlocks on the field and around it, in their order. */
static void
collect_locks (TgCheckRun *run, TgFieldCursor *cursor, guint field, GArray *locks)
{
  locks->len = 0;
  for (tg_field_cursor_seek (cursor, field); tg_field_cursor_step (cursor);)
    if (cursor->transition->mark == TG_STATUS_LOCKED && tg_check_is_dated (run, cursor->row))
      g_array_append_val (locks, cursor->row);
}

/* Of events at one instant, the order that is kindest to the writer is taken. */
static LockState
get_state (const TgStudy *study, const GArray *locks, TgRow row)
{
  const TgTime *times = study->events->times;
  const TgTime plan_lock = tg_plan_get_lock_time (study->plan);
  TgTime last_unlock = G_MININT64;
  LockState state = NEVER_LOCKED;

  TG_FOR_EACH (const TgRow, lock, locks)
    if (tg_events_get_transition (study->events, *lock)->effect == TG_EFFECT_MARK)
      state = times[*lock] < times[row] ? LOCKED : state;
    else if (times[*lock] <= times[row])
      {
        last_unlock = times[*lock];
        state = state == LOCKED ? UNLOCKED : state;
      }
  if (plan_lock < times[row] && state != LOCKED)
    return last_unlock >= plan_lock ? UNLOCKED : LOCKED;
  return state;
}

static gboolean
is_written_by_hand (const TgCheckRun *run, guint field, TgRow row)
{
  return tg_event_type_is_value (tg_check_get_type (run, row))
         && (tg_study_get_item (run->study, field)->traits & TG_TRAIT_DERIVED) == 0;
}

/* "2 values were written after @what (the last, Pulse: changed from ...)" */
static const char *
say_written_after (TgCheckRun *run, const char *what)
{
  const guint count = run->gathered->len;
  const TgRow last = tg_check_get_last (run);

  return tg_say (run,
                 NN_ ("%u value was written after %s (%s: %s)",
                      "%u values were written after %s (the last, %s: %s)", count),
                 count, what, tg_say_label (run, last, TG_COLUMN_ITEM), tg_say_write (run, last));
}

static void
judge_locked_form (TgCheckRun *run, const TgForm *form, TgFieldCursor *cursor, GArray *locks)
{
  guint n_while_locked = 0;

  for (guint field = form->first_field; field < form->end_field; field++)
    {
      collect_locks (run, cursor, field, locks);
      TG_FOR_EACH_ROW (row, tg_study_get_history (run->study, field))
        {
          const LockState state = is_written_by_hand (run, field, row)
                                      ? get_state (run->study, locks, row)
                                      : NEVER_LOCKED;

          if (state == NEVER_LOCKED || !tg_check_is_dated (run, row))
            continue;
          tg_check_gather (run, row);
          n_while_locked += state == LOCKED;
        }
    }
  if (run->gathered->len > 0)
    tg_check_report (run, tg_check_get_last (run), TG_LEVEL_FORM, N_ ("%s; %s."),
                     say_written_after (run, tg_say (run, N_ ("the lock"))),
                     n_while_locked == 0 ? tg_say (run, N_ ("it had been unlocked first"))
                     : n_while_locked == run->gathered->len
                         ? tg_say (run, N_ ("it had not been unlocked"))
                         : tg_say (run, N_ ("it had been unlocked for only some")));
}

static void
find_changes_after_lock (TgCheckRun *run)
{
  const TgStudy *study = run->study;
  g_autoptr (TgFieldCursor) cursor = tg_field_cursor_new (study->trail);
  g_autoptr (GArray) locks = g_array_new (FALSE, FALSE, sizeof (TgRow));
  g_autoptr (TgLooseMarks) loose = tg_loose_marks_new (run, TG_EVENT_DATA_LOCKED);
  const TgTime plan_lock = tg_plan_get_lock_time (study->plan);

  TG_FOR_EACH_FORM (form, study)
    {
      const gboolean follows_lock =
          form->first_lock != TG_ROW_NONE
          && (form->last_value > form->first_lock || form->first_lock >= study->n_dated);

      tg_loose_marks_spare (loose, form);
      if (form->last_value != TG_ROW_NONE
          && (follows_lock
              || (plan_lock != TG_TIME_NONE && study->events->times[form->last_value] > plan_lock)))
        judge_locked_form (run, form, cursor, locks);
    }
}

static void
find_changes_after_signature (TgCheckRun *run)
{
  const TgStudy *study = run->study;
  g_autoptr (TgLooseMarks) loose = tg_loose_marks_new (run, TG_EVENT_DATA_SIGNED);

  TG_FOR_EACH_FORM (form, study)
    {

      const char *what;
      TgRow last;

      if (!tg_loose_marks_spare (loose, form) || form->last_signature == TG_ROW_NONE
          || form->last_value == TG_ROW_NONE || !tg_check_is_dated (run, form->last_signature)
          || form->last_value < form->last_signature)
        continue;
      for (guint field = form->first_field; field < form->end_field; field++)
        TG_FOR_EACH_ROW (row, tg_study_get_history (study, field))
          if (is_written_by_hand (run, field, row)
              && study->events->times[row] > study->events->times[form->last_signature]
              && tg_check_is_dated (run, row))
            tg_check_gather (run, row);
      if (run->gathered->len == 0)
        continue;

      last = tg_check_get_last (run);
      what = say_written_after (
          run, tg_say (run, N_ ("the signature of %s"), tg_say_date (run, form->last_signature)));
      tg_check_gather (run, form->last_signature);
      tg_check_report (run, last, TG_LEVEL_FORM, N_ ("%s, and it was not signed again."), what);
    }
}

static void
find_changes_after_completion (TgCheckRun *run)
{
  const TgStudy *study = run->study;

  TG_FOR_EACH (const guint32, field, study->changed_fields)
    {
      const TgRows history = tg_study_get_history (study, *field);
      const TgSubject *subject =
          (tg_study_get_item (study, *field)->traits & TG_TRAIT_CRITICAL) != 0
              ? tg_study_get_subject (study, tg_study_get_row_subject (study, *history.begin))
              : NULL;

      if (subject == NULL)
        continue;
      TG_FOR_EACH_ROW (row, history)
        if (tg_event_type_is_change (tg_check_get_type (run, row))
            && tg_check_compare_with (run, row, subject->completion) > 0)
          tg_check_gather (run, row);
      if (run->gathered->len > 0)
        tg_check_report_changes (run, tg_say (run, N_ ("after the subject completed on %s"),
                                              tg_say_day (run, subject->completion.day)));
    }
}

/* That no one signs is one matter, not one for each form: the study may sign on paper. */
static void
report_no_signatures (TgCheckRun *run, int limit)
{
  const guint count = run->gathered->len;

  tg_check_report_key (
      run, (TgKey){ .others = { "no-signatures" } },
      NN_ ("No form was ever signed in the system, though %u was begun over %s before the trail "
           "ends. Ask how the investigators signed.",
           "No form was ever signed in the system, though %u were begun over %s before the trail "
           "ends. Ask how the investigators signed.",
           count),
      count, tg_say_days (run, limit));
}

static void
find_missing_signatures (TgCheckRun *run)
{
  const TgStudy *study = run->study;
  const int limit = tg_check_get_integer (run, "days");
  g_autoptr (TgLooseMarks) loose = tg_loose_marks_new (run, TG_EVENT_DATA_SIGNED);

  TG_FOR_EACH_FORM (form, study)
    {
      const TgRow first = form->first_staff_entry;
      int age;

      if (form->first_signature != TG_ROW_NONE || first == TG_ROW_NONE || form->is_deleted
          || !tg_loose_marks_spare (loose, form) || !tg_check_is_dated (run, first))
        continue;
      age = tg_study_get_today (study, tg_study_get_code (study, first, TG_COLUMN_SITE))
            - tg_study_get_day (study, first);
      if (age <= limit)
        continue;
      if (!tg_study_has (study, TG_EVENT_DATA_SIGNED))
        {
          tg_check_gather (run, first);
          continue;
        }
      TG_FOR_EACH_ROW (row, tg_study_get_span (study, form->first_field, form->end_field))
        if (tg_check_get_type (run, row) == TG_EVENT_ITEM_VALUE_ENTERED)
          tg_check_gather (run, row);
      tg_check_report (run, first, TG_LEVEL_FORM,
                       N_ ("first entered on %s and still unsigned %s later, when the trail ends."),
                       tg_say_date (run, first), tg_say_days (run, age));
    }
  if (run->gathered->len > 0)
    report_no_signatures (run, limit);
}

const TgCheck tg_lock_checks[] = {
  { "change-after-lock",
    N_ ("Change after lock"),
    "2.3",
    TG_PRINCIPLE_CONSISTENT,
    TG_SEVERITY_HIGH,
    1,
    N_ ("A value written after the first lock on it or on what encloses it, or after the plan's "
        "database lock, whether or not it was unlocked."),
    N_ ("form"),
    { TG_NEED_VALUES, TG_NEED_LOCKS },
    find_changes_after_lock,
    NULL },
  { "change-after-signature",
    N_ ("Change after signature"),
    "2.3",
    TG_PRINCIPLE_ATTRIBUTABLE,
    TG_SEVERITY_HIGH,
    1,
    N_ ("A value written after the form's last signature. Signing again clears it."),
    N_ ("form"),
    { TG_NEED_VALUES, TG_NEED_SIGNATURES },
    find_changes_after_signature,
    NULL },
  { "change-after-completion",
    N_ ("Change after completion"),
    "2.3",
    TG_PRINCIPLE_CONSISTENT,
    TG_SEVERITY_HIGH,
    1,
    N_ ("A change to a critical item after its subject completed the study."),
    N_ ("field"),
    { TG_NEED_VALUES, TG_NEED_CRITICAL, TG_NEED_COMPLETIONS },
    find_changes_after_completion,
    NULL },
  { "missing-signature",
    N_ ("Missing signature"),
    "3.6",
    TG_PRINCIPLE_COMPLETE,
    TG_SEVERITY_MEDIUM,
    1,
    N_ ("A form that staff began long before the trail ends, and that was never signed or "
        "deleted."),
    N_ ("form"),
    { TG_NEED_VALUES, TG_NEED_SIGNATURES },
    find_missing_signatures,
    TG_SETTINGS (TG_DAYS_SETTING ("days", N_ ("Allowed after the first entry"), 60)) },
  { 0 },
};
