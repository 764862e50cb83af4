/* The tests of how fast staff work: entering faster than typing or all in one day, and signing or
 * verifying faster than reading. */
#include "analysis/patterns/tg-pattern-run.h"

#include <math.h>

/* After a longer pause the user was doing something else. */
#define LONGEST_GAP (30 * G_TIME_SPAN_MINUTE)
#define FEWEST_ACTIONS 30
#define FEWEST_VISITS 3

enum
{
  ASPECT_ENTERING,
  ASPECT_BURSTS,
  ASPECT_SIGNING,
  ASPECT_VERIFYING,
};

/* All that one user does at one instant. */
typedef struct
{
  TgTime time, earlier; /* Of it, and of the user's action before. */
  TgRow row;
  guint n_events;
  gboolean is_batch; /* It spans subjects, as a load or a mass action does. */
} Action;

typedef struct
{
  guint32 unit;
  TgCode form;
  float log_seconds; /* For each of its events. */
} Pace;

static void
end_action (const TgPatternRun *run, const Action *action, GArray *paces)
{
  const GTimeSpan gap = action->time - action->earlier;
  guint32 unit;

  /* Times that stop at the minute say nothing of seconds. */
  if (action->n_events == 0 || action->is_batch || gap <= 0 || gap >= LONGEST_GAP
      || (action->time % G_TIME_SPAN_MINUTE == 0 && gap % G_TIME_SPAN_MINUTE == 0))
    return;
  unit = tg_pattern_find_unit (run, action->row);
  if (unit != TG_INDEX_NONE)
    g_array_append_val (
        paces, ((Pace){ unit, tg_study_get_code (run->cohort->study, action->row, TG_COLUMN_FORM),
                        logf ((float) gap / G_TIME_SPAN_SECOND / (float) action->n_events) }));
}

static GArray *
list_paces (const TgPatternRun *run, TgEventType type)
{
  const TgStudy *study = run->cohort->study;
  const guint n_users = tg_study_count_codes (study, TG_COLUMN_USER);
  g_autofree Action *actions = g_new0 (Action, n_users);
  GArray *paces = g_array_new (FALSE, FALSE, sizeof (Pace));

  TG_FOR_EACH_ROW (row, tg_study_get_rows (study, type))
    {
      const TgCode user = tg_study_get_code (study, row, TG_COLUMN_USER);
      const TgTime time = tg_study_get_time (study, row);
      Action *action = &actions[user];

      if (tg_code_is_blank (user) || time == TG_TIME_NONE || !tg_study_is_staff (study, row))
        continue;
      if (action->n_events == 0 || time != action->time)
        {
          end_action (run, action, paces);
          *action = (Action){ time, action->n_events > 0 ? action->time : time, row, 0, FALSE };
        }
      action->n_events++;
      action->is_batch |= tg_study_get_code (study, row, TG_COLUMN_SUBJECT)
                          != tg_study_get_code (study, action->row, TG_COLUMN_SUBJECT);
    }
  for (TgCode user = 0; user < n_users; user++)
    end_action (run, &actions[user], paces);
  return paces;
}

/* Each subject's median, once each form's own pace is taken out. */
static void
take_medians (TgPatternRun *run, const GArray *paces)
{
  const guint n_units = run->cohort->units->len;
  g_autofree TgRatio *forms =
      g_new0 (TgRatio, tg_study_count_codes (run->cohort->study, TG_COLUMN_FORM));
  g_autofree guint *ends = g_new0 (guint, n_units + 1);
  g_autofree double *by_unit = g_new (double, paces->len + 1);

  TG_FOR_EACH (const Pace, pace, paces)
    {
      forms[pace->form].y += pace->log_seconds;
      forms[pace->form].n++;
      ends[pace->unit + 1]++;
      tg_moments_add (&tg_pattern_get_cell (run, pace->unit)->shown, pace->log_seconds);
    }
  for (guint32 unit = 0; unit < n_units; unit++)
    ends[unit + 1] += ends[unit];
  TG_FOR_EACH (const Pace, pace, paces)
    by_unit[ends[pace->unit]++] = pace->log_seconds - forms[pace->form].y / forms[pace->form].n;
  for (guint32 unit = 0, start = 0; unit < n_units; start = ends[unit++])
    if (ends[unit] > start && tg_pattern_get_cell (run, unit)->shown.count >= FEWEST_ACTIONS)
      run->numbers[unit] = (float) tg_sort_for_median (by_unit + start, ends[unit] - start);
}

static void
compare_paces (TgPatternRun *run, TgEventType type, guint aspect)
{
  g_autoptr (GArray) paces = list_paces (run, type);

  tg_pattern_open_column (run, (TgPatternColumn){ .aspect = aspect, .worry = TG_WORRY_LOW });
  take_medians (run, paces);
  tg_pattern_close_column (run);
}

/* A visit counts if another of the subject's, held on another day, was first entered with it. */
static void
count_bursts (const TgPatternRun *run, guint32 index, TgRatio *ratios)
{
  const TgStudy *study = run->cohort->study;
  const GArray *visits = tg_study_get_subject (study, index)->visits;

  TG_FOR_EACH (const TgVisit, visit, visits)
    {
      const TgDay day = tg_study_get_day (study, visit->first_staff_entry);
      const guint32 unit = tg_cohort_find_unit (run->cohort, index, visit->first_staff_entry);
      gboolean has_company = FALSE;

      if (day == TG_DAY_NONE || unit == TG_INDEX_NONE)
        continue;
      TG_FOR_EACH (const TgVisit, other, visits)
        has_company |= other != visit && tg_study_get_day (study, other->first_staff_entry) == day
                       && (other->date.day != visit->date.day || visit->date.day == TG_DAY_NONE);
      ratios[unit].y += has_company;
      ratios[unit].n++;
    }
}

static void
run_entry_speed (TgPatternRun *run)
{
  g_autofree TgRatio *ratios = g_new0 (TgRatio, run->cohort->units->len + 1);

  compare_paces (run, TG_EVENT_ITEM_VALUE_ENTERED, ASPECT_ENTERING);
  for (guint32 subject = 0; subject < run->cohort->study->subjects->len; subject++)
    count_bursts (run, subject, ratios);
  tg_pattern_open_column (run,
                          (TgPatternColumn){ .aspect = ASPECT_BURSTS, .worry = TG_WORRY_HIGH });
  tg_pattern_take_ratios (run, ratios, FEWEST_VISITS, 0);
  tg_pattern_close_column (run);
}

static void
run_review_speed (TgPatternRun *run)
{
  compare_paces (run, TG_EVENT_DATA_SIGNED, ASPECT_SIGNING);
  compare_paces (run, TG_EVENT_DATA_VERIFIED, ASPECT_VERIFYING);
}

static TgMessage *
describe_pace (const TgCohort *cohort, const TgPatternColumn *column, guint group)
{
  const double own = exp (column->cells[group].shown.mean);
  const double rest = exp (tg_pattern_column_get_rest (column, group).mean);

  if (column->aspect == ASPECT_BURSTS)
    return tg_message_new (N_ ("%s of %s visits were first entered on the same day as another of "
                               "the subject's, against %.0f%% elsewhere."),
                           TG_SHARE_FIGURES (column, group));
  if (column->aspect == ASPECT_ENTERING)
    return tg_message_new (
        N_ ("Entering a field typically takes %.1f s, against %.1f s elsewhere."), own, rest);
  if (column->aspect == ASPECT_SIGNING)
    return tg_message_new (N_ ("A signature typically takes %.1f s, against %.1f s elsewhere."),
                           own, rest);
  return tg_message_new (N_ ("A verification typically takes %.1f s, against %.1f s elsewhere."),
                         own, rest);
}

const TgPatternTest tg_entry_speed_test = {
  "entry-speed",
  TG_FAMILY_TRAIL,
  N_ ("Speed and bursts"),
  N_ ("Data entered faster than elsewhere, or many visits of a subject on one day."),
  N_ ("A practised typist, values pasted from another system, or a backlog that was caught up."),
  N_ ("It needs entries by staff, timed to the second or over three visits, for five subjects in "
      "each of five groups."),
  run_entry_speed,
  describe_pace,
};

const TgPatternTest tg_review_speed_test = {
  "review-speed",
  TG_FAMILY_TRAIL,
  N_ ("Faster than reading"),
  N_ ("Signatures or verifications that follow each other faster than elsewhere."),
  N_ ("Records that were read first, on paper or on screen, and marked afterwards."),
  N_ ("It needs thirty signatures or verifications, timed to the second, in each of five groups."),
  run_review_speed,
  describe_pace,
};
