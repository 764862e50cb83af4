/* The check for data written after a lock. */
#include "analysis/tg-check-run.h"
#include "core/tg-i18n.h"

/* A lock or an unlock on the present field, or on what encloses it. */
typedef struct
{
  TgTime time;
  TgLevel level;
  TgCode site; /* A lock above the subject that names a site binds that site alone. */
  gboolean locks;
} Mark;

typedef enum
{
  NEVER_LOCKED,
  LOCKED,
  UNLOCKED,
} LockState;

static void
collect_marks (const TgCheckRun *run, TgHistory history, GArray *marks)
{
  for (const TgRow *row = history.begin; row < history.end; row++)
    {
      const TgEventType type = tg_events_get_type (run->events, *row);

      if (type == TG_EVENT_DATA_LOCKED || type == TG_EVENT_DATA_LOCK_APPROVED
          || type == TG_EVENT_DATA_UNLOCKED)
        {
          const TgLevel level = tg_events_get_level (run->events, *row);
          const Mark mark = { run->events->times[*row], level,
                              level == TG_LEVEL_STUDY
                                  ? tg_events_get_code (run->events, *row, TG_COLUMN_SITE)
                                  : TG_CODE_NULL,
                              type != TG_EVENT_DATA_UNLOCKED };

          g_array_append_val (marks, mark);
        }
    }
}

static LockState
get_state (const TgCheckRun *run, const GArray *marks, TgRow row)
{
  const TgTime time = run->events->times[row];
  const TgTime plan_lock = tg_plan_get_lock_time (run->plan);
  TgTime last_lock = plan_lock < time ? plan_lock : G_MININT64;
  TgTime last_unlock = G_MININT64;

  for (guint i = 0; i < marks->len; i++)
    {
      const Mark *mark = &g_array_index (marks, Mark, i);

      if (mark->site != TG_CODE_NULL
          && mark->site != tg_events_get_code (run->events, row, TG_COLUMN_SITE))
        continue;
      if (mark->locks && mark->time < time)
        last_lock = MAX (last_lock, mark->time);
      else if (!mark->locks && mark->time <= time)
        last_unlock = MAX (last_unlock, mark->time);
    }
  if (last_lock == G_MININT64)
    return NEVER_LOCKED;
  return last_unlock >= last_lock ? UNLOCKED : LOCKED;
}

static void
report_form (TgCheckRun *run, guint n_while_locked)
{
  const guint count = run->gathered->len;
  const char *state = n_while_locked == 0       ? _ ("It had been unlocked first.")
                      : n_while_locked == count ? _ ("It had not been unlocked.")
                                                : _ ("It had been unlocked for only some of them.");
  g_autofree char *write = NULL;
  g_autofree char *item = NULL;
  TgRow last = 0;

  for (guint i = 0; i < count; i++)
    last = MAX (last, g_array_index (run->gathered, TgRow, i));
  write = tg_check_describe_write (run, last);
  item = tg_trail_dup_cell (run->trail, last, TG_COLUMN_ITEM_LABEL);
  tg_check_report (run, last, TG_LEVEL_FORM,
                   ngettext ("%u value was written after the lock (%s: %s). %s",
                             "%u values were written after the lock (the last, %s: %s). %s", count),
                   count, item != NULL ? item : _ ("an unnamed item"), write, state);
}

static guint
gather_writes (TgCheckRun *run, TgHistory history, const GArray *marks)
{
  guint n_while_locked = 0;

  for (const TgRow *row = history.begin; row < history.end; row++)
    {
      const LockState state = tg_event_type_is_value (tg_events_get_type (run->events, *row))
                                  ? get_state (run, marks, *row)
                                  : NEVER_LOCKED;

      if (state != NEVER_LOCKED && run->events->times[*row] == TG_TIME_NONE)
        run->n_unjudged++;
      else if (state != NEVER_LOCKED)
        {
          tg_check_gather (run, *row);
          n_while_locked += state == LOCKED;
        }
    }
  return n_while_locked;
}

void
tg_check_change_after_lock (TgCheckRun *run)
{
  g_autoptr (GArray) marks = g_array_new (FALSE, FALSE, sizeof (Mark));
  g_autofree char *plan_lock = tg_time_to_string (tg_plan_get_lock_time (run->plan));
  guint n_while_locked = 0;

  run->result->settings = g_strconcat ("database_lock=", plan_lock, NULL);
  if (*plan_lock == '\0'
      && run->by_type[TG_EVENT_DATA_LOCKED] + run->by_type[TG_EVENT_DATA_LOCK_APPROVED] == 0)
    {
      tg_check_give_up (run, _ ("The trail records no locks. Ask for lock events, or give "
                                "database_lock in plan.ini."));
      return;
    }
  if (!tg_check_require_values (run))
    return;

  for (guint field = 0; field < run->fields->n_fields; field++)
    {
      const TgHistory history = tg_check_get_history (run, field);
      guint n_enclosing = marks->len;

      while (n_enclosing > 0
             && g_array_index (marks, Mark, n_enclosing - 1).level >= run->fields->breaks[field])
        n_enclosing--;
      g_array_set_size (marks, n_enclosing);
      collect_marks (run, history, marks);
      for (guint i = n_enclosing; i < marks->len; i++)
        run->n_unjudged += g_array_index (marks, Mark, i).time == TG_TIME_NONE;

      n_while_locked += gather_writes (run, history, marks);
      if (run->gathered->len > 0
          && (field + 1 == run->fields->n_fields
              || run->fields->breaks[field + 1] <= TG_LEVEL_FORM))
        {
          report_form (run, n_while_locked);
          n_while_locked = 0;
        }
    }
  tg_check_admit_unjudged (
      run, _ ("A lock or a value has no readable time. Ask for a corrected export."));
}
