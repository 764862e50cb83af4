/* The tests of how fast staff work: entering faster than typing or all in one day, and signing or
 * verifying faster than reading. */
#include "analysis/patterns/tg-loads.h"
#include "analysis/patterns/tg-pattern-run.h"

#include <math.h>

/* After a longer pause the user was doing something else. */
#define LONGEST_GAP (30 * G_TIME_SPAN_MINUTE)
#define FEWEST_ACTIONS 30
#define FEWEST_VISITS 3

/* People's paces differ by a fifth at the least, and so does how long they let work pile up. */
#define LEAST_PACE_SPREAD 0.2
#define LEAST_BURST_SPREAD 0.1

enum
{
  ASPECT_ENTERING,
  ASPECT_BURSTS,
  ASPECT_SIGNING,
  ASPECT_VERIFYING,
  ASPECT_SIGNED_IN_BATCHES,
  ASPECT_VERIFIED_IN_BATCHES,
};

/* All that one user does within a second: a system may stamp each field of a save by itself. */
typedef struct
{
  TgTime time, earlier; /* Of its end, and of that of the user's action before. */
  TgRow row;
  guint n_events;
  gboolean is_batch; /* It spans forms, as signing a whole casebook does. */
} Action;

typedef struct
{
  guint32 unit;
  TgRow row;
  float log_seconds; /* For each of its events. */
} Pace;

/* What is remembered of one user, who stays with one subject for a while. */
typedef struct
{
  Action action;
  guint32 subject, unit;
  guint n_loads_passed;
} User;

typedef struct
{
  const TgPatternRun *run;
  const TgLoads *loads; /* NULL unless these are entries. */
  TgRatio *batched;     /* By unit: the events in batches, of all. NULL if these are entries. */
  TgList *paces;
  User *users; /* By code. */
} Timing;

/* Of an event by staff. */
static inline guint32
find_unit (const Timing *self, User *user, TgRow row)
{
  const TgCohort *cohort = self->run->cohort;
  const guint32 subject = tg_study_get_row_subject (cohort->study, row);

  if (user->subject != subject)
    user->unit = tg_cohort_find_unit (cohort, subject, row);
  user->subject = subject;
  return user->unit;
}

static void
end_action (const Timing *self, User *user)
{
  const Action *action = &user->action;
  const GTimeSpan gap = action->time - action->earlier;
  guint32 unit;

  /* Times that stop at the minute say nothing of seconds. */
  if (action->n_events == 0 || action->is_batch || gap <= 0 || gap >= LONGEST_GAP
      || (action->time % G_TIME_SPAN_MINUTE == 0 && gap % G_TIME_SPAN_MINUTE == 0)
      || (self->loads != NULL
          && tg_loads_contain_next (self->loads, (TgCode) (user - self->users), action->row,
                                    &user->n_loads_passed)))
    return;
  unit = find_unit (self, user, action->row);
  if (unit != TG_INDEX_NONE)
    tg_list_add (self->paces, Pace,
                 (Pace){ unit, action->row,
                         logf ((float) gap / G_TIME_SPAN_SECOND / (float) action->n_events) });
}

static gboolean
share_form (const TgStudy *study, TgRow a, TgRow b)
{
  static const TgColumn columns[] = { TG_COLUMN_SUBJECT, TG_COLUMN_VISIT, TG_COLUMN_FORM };

  for (gsize i = 0; i < G_N_ELEMENTS (columns); i++)
    if (tg_study_get_code (study, a, columns[i]) != tg_study_get_code (study, b, columns[i]))
      return FALSE;
  return TRUE;
}

/* Counts @row, before it joins the action. One that begins a batch brings the earlier ones along.
 */
static void
count_batched (const Timing *self, User *user, TgRow row, gboolean is_batch)
{
  const Action *action = &user->action;
  const guint32 unit = find_unit (self, user, row);
  const guint32 first =
      is_batch && !action->is_batch ? find_unit (self, user, action->row) : TG_INDEX_NONE;

  if (action->time % G_TIME_SPAN_MINUTE == 0)
    return;
  if (unit != TG_INDEX_NONE)
    self->batched[unit] = (TgRatio){ self->batched[unit].y + is_batch, self->batched[unit].n + 1 };
  if (first != TG_INDEX_NONE)
    self->batched[first].y += action->n_events;
}

static void
time_actions (const Timing *self, TgEventType type)
{
  const TgStudy *study = self->run->cohort->study;
  const guint n_users = tg_study_count_codes (study, TG_COLUMN_USER);

  for (TgCode user = 0; user < n_users; user++)
    self->users[user] = (User){ .subject = TG_INDEX_NONE, .unit = TG_INDEX_NONE };
  TG_FOR_EACH_ROW (row, tg_study_get_rows (study, type))
    {
      const TgCode user = tg_study_get_code (study, row, TG_COLUMN_USER);
      const TgTime time = tg_study_get_time (study, row);
      Action *action = &self->users[user].action;
      gboolean is_batch;

      if (tg_code_is_blank (user) || time == TG_TIME_NONE || !tg_study_is_staff (study, row))
        continue;
      if (action->n_events == 0 || time - action->time >= G_TIME_SPAN_SECOND)
        {
          end_action (self, &self->users[user]);
          *action = (Action){ time, action->n_events > 0 ? action->time : time - LONGEST_GAP, row,
                              0, FALSE };
        }
      is_batch = action->is_batch || (row != action->row && !share_form (study, row, action->row));
      if (self->batched != NULL)
        count_batched (self, &self->users[user], row, is_batch);
      action->time = time;
      action->n_events++;
      action->is_batch = is_batch;
    }
  for (TgCode user = 0; user < n_users; user++)
    end_action (self, &self->users[user]);
}

/* Of one unit's paces. */
typedef struct
{
  double log_seconds;
  guint count;
  guint next; /* Where its next goes, among those of all units. */
} Sums;

/* Each subject's median, once each form's own pace is taken out. */
static void
take_medians (TgPatternRun *run, const TgList *paces)
{
  const TgStudy *study = run->cohort->study;
  const guint n_units = run->cohort->units->len;
  g_autofree TgRatio *forms = g_new0 (TgRatio, tg_study_count_codes (study, TG_COLUMN_FORM));
  tg_auto_array Sums *sums = tg_array_new (Sums, n_units + 1);
  tg_auto_array float *by_unit = tg_array_new (float, paces->len + 1);

  TG_FOR_EACH (const Pace, pace, paces)
    {
      TgRatio *form = &forms[tg_study_get_code (study, pace->row, TG_COLUMN_FORM)];

      *form = (TgRatio){ form->y + pace->log_seconds, form->n + 1 };
      sums[pace->unit].count++;
      sums[pace->unit].log_seconds += pace->log_seconds;
    }
  for (guint32 unit = 0; unit < n_units; unit++)
    {
      const Sums own = sums[unit];

      sums[unit + 1].next = own.next + own.count;
      if (own.count > 0)
        tg_moments_merge (&tg_pattern_get_cell (run, unit)->shown,
                          (TgMoments){ own.count, own.log_seconds / own.count, 0 });
    }
  TG_FOR_EACH (const Pace, pace, paces)
    {
      const TgRatio *form = &forms[tg_study_get_code (study, pace->row, TG_COLUMN_FORM)];
      const double excess = pace->log_seconds - form->y / form->n;

      by_unit[sums[pace->unit].next++] = (float) excess;
      TG_PATTERN_OBSERVE (run, pace->unit, pace->row, .value = expf (pace->log_seconds),
                          .is_hit = excess < -G_LN2);
      if (excess < -G_LN2)
        tg_pattern_cite (run, pace->unit, pace->row);
    }
  for (guint32 unit = 0; unit < n_units; unit++)
    if (sums[unit].count > 0 && tg_pattern_get_cell (run, unit)->shown.count >= FEWEST_ACTIONS)
      run->numbers[unit] =
          tg_select_median (by_unit + sums[unit].next - sums[unit].count, sums[unit].count);
}

static void
compare_paces (TgPatternRun *run, TgEventType type, guint aspect, const TgLoads *loads,
               TgRatio *batched)
{
  g_autofree User *users = g_new (User, tg_study_count_codes (run->cohort->study, TG_COLUMN_USER));
  g_autoptr (TgList) paces = tg_list_new ();

  time_actions (&(Timing){ run, loads, batched, paces, users }, type);
  tg_arrays_release ();
  tg_pattern_open_column (run, (TgPatternColumn){ .aspect = aspect,
                                                  .worry = TG_WORRY_LOW,
                                                  .least_spread = LEAST_PACE_SPREAD });
  take_medians (run, paces);
  tg_pattern_close_column (run);
}

/* A visit, by the day on which it was first entered. */
typedef struct
{
  TgDay entered, held;
  TgRow row;
} Entered;

static int
compare_entered (gconstpointer a, gconstpointer b)
{
  const Entered *first = a, *second = b;

  if (first->entered != second->entered)
    return first->entered < second->entered ? -1 : 1;
  return (first->held > second->held) - (first->held < second->held);
}

/* A visit counts if another of the subject's, held on another day, was first entered with it. */
static void
count_bursts (const TgPatternRun *run, guint32 index, const TgLoads *loads, TgRatio *ratios)
{
  const TgStudy *study = run->cohort->study;
  const TgList *visits = tg_study_get_subject (study, index)->visits;
  g_autofree Entered *all = g_new (Entered, visits->len + 1);
  guint count = 0;

  TG_FOR_EACH (const TgVisit, visit, visits)
    if (tg_study_get_day (study, visit->first_staff_entry) != TG_DAY_NONE
        && !tg_loads_contain (loads, study, visit->first_staff_entry))
      all[count++] = (Entered){ tg_study_get_day (study, visit->first_staff_entry), visit->date.day,
                                visit->first_staff_entry };
  qsort (all, count, sizeof *all, compare_entered);
  for (guint i = 0, first = 0, end = 0; i < count; i++)
    {
      const guint32 unit = tg_cohort_find_unit (run->cohort, index, all[i].row);
      gboolean has_company;

      if (i == end)
        for (first = i; end < count && all[end].entered == all[first].entered;)
          end++;
      if (unit == TG_INDEX_NONE)
        continue;
      has_company = end - first > 1
                    && (all[first].held != all[end - 1].held || all[first].held == TG_DAY_NONE);
      TG_PATTERN_OBSERVE (run, unit, all[i].row, .is_hit = has_company);
      ratios[unit].n++;
      if (!has_company)
        continue;
      ratios[unit].y++;
      tg_pattern_cite (run, unit, all[i].row);
    }
}

static void
run_entry_speed (TgPatternRun *run)
{
  g_autofree TgRatio *ratios = g_new0 (TgRatio, run->cohort->units->len + 1);
  const TgLoads *loads = tg_study_get_loads (run->cohort->study);

  compare_paces (run, TG_EVENT_ITEM_VALUE_ENTERED, ASPECT_ENTERING, loads, NULL);
  tg_pattern_open_column (run, (TgPatternColumn){ .aspect = ASPECT_BURSTS,
                                                  .worry = TG_WORRY_HIGH,
                                                  .least_spread = LEAST_BURST_SPREAD });
  for (guint32 subject = 0; subject < run->cohort->study->subjects->len; subject++)
    count_bursts (run, subject, loads, ratios);
  tg_pattern_take_ratios (run, ratios, FEWEST_VISITS, 0);
  tg_pattern_close_column (run);
}

/* Marking many forms at once is a feature that a system offers, and takes no time that could be
 * measured. So such batches are counted apart, and turn no one red. */
static void
compare_reviews (TgPatternRun *run, TgEventType type, guint aspect, guint batch_aspect)
{
  g_autofree TgRatio *batched = g_new0 (TgRatio, run->cohort->units->len + 1);
  gboolean has_batches = FALSE;

  compare_paces (run, type, aspect, NULL, batched);
  for (guint32 unit = 0; unit < run->cohort->units->len; unit++)
    has_batches |= batched[unit].y > 0;
  if (!has_batches)
    return;
  tg_pattern_open_column (run, (TgPatternColumn){ .aspect = batch_aspect,
                                                  .is_aside = TRUE,
                                                  .worry = TG_WORRY_HIGH,
                                                  .least_spread = TG_LEAST_SHARE_SPREAD });
  tg_pattern_take_ratios (run, batched, 1, FEWEST_ACTIONS);
  tg_pattern_close_column (run);
}

static void
run_review_speed (TgPatternRun *run)
{
  compare_reviews (run, TG_EVENT_DATA_SIGNED, ASPECT_SIGNING, ASPECT_SIGNED_IN_BATCHES);
  compare_reviews (run, TG_EVENT_DATA_VERIFIED, ASPECT_VERIFYING, ASPECT_VERIFIED_IN_BATCHES);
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
  if (column->aspect == ASPECT_SIGNED_IN_BATCHES)
    return tg_message_new (N_ ("%s of %s signatures were given to several forms in one action, "
                               "against %.0f%% elsewhere. This is not scored."),
                           TG_SHARE_FIGURES (column, group));
  if (column->aspect == ASPECT_VERIFIED_IN_BATCHES)
    return tg_message_new (N_ ("%s of %s verifications were made on several forms in one action, "
                               "against %.0f%% elsewhere. This is not scored."),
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
  { [ASPECT_ENTERING] = TG_SKETCH_TYPING, [ASPECT_BURSTS] = TG_SKETCH_SAVES },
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
  { [ASPECT_SIGNING] = TG_SKETCH_READING, [ASPECT_VERIFYING] = TG_SKETCH_READING },
};
