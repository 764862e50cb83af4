/* Proposes each visit's day and window: from a schedule of activities if the case has one, else
 * from the visits' names and the days on which they took place. All days count from one anchor
 * visit, which is the plan's own where it has a schedule already. */
#include "analysis/proposals/tg-activity-table.h"
#include "analysis/proposals/tg-drafter.h"
#include "analysis/proposals/tg-visit-days.h"
#include "study/tg-schedule.h"

#include <math.h>

/* The data bear a name's day out if their median is this near. */
#define NEAR_DAYS 3

typedef struct
{
  TgDrafter *drafter;
  const TgStudy *study;
  const GPtrArray *visits;
  GRegex *baseline;
  GRegex *unplanned;
  gboolean has_schedule; /* The plan had one before the draft. */
  const TgCatalogEntry *anchor;
  int anchor_day; /* In the plan. */
} Schedule;

static gboolean
get_planned_day (const Schedule *self, const TgCatalogEntry *visit, int *day)
{
  const TgPlanText *text = self->drafter->text;
  const char *value = tg_plan_text_get (
      text, "schedule", tg_catalog_get_schedule_key (self->drafter->catalog, visit, text));

  return value != NULL && tg_plan_split_window (value, day, &(int){ 0 });
}

static void
propose (const Schedule *self, const TgCatalogEntry *visit, int day, int window,
         TgProposalSource source, const TgMessages *grounds)
{
  g_autofree char *value = window == TG_WINDOW_UNKNOWN
                               ? g_strdup_printf ("%d;?", self->anchor_day + day)
                               : g_strdup_printf ("%d;%d", self->anchor_day + day, window);
  g_autoptr (TgMessage) reason = tg_messages_join (grounds, " ");

  if (!get_planned_day (self, visit, &day))
    tg_drafter_propose (self->drafter, &(TgPlanSetting){ "schedule", visit->key, value }, source,
                        "%s", tg_message_as_phrase (reason));
}

/* Adds to @reason where the window came from. */
static int
choose_window (const Schedule *self, const TgCatalogEntry *visit, int day, TgMessages *reason)
{
  g_autoptr (GArray) days = tg_visit_days_collect (self->study, self->anchor->key, visit->key);
  guint n_inside = 0;
  const int window = days->len >= TG_LEAST_SUBJECTS_FOR_PATTERN
                         ? tg_visit_days_fit_window (days, day, &n_inside)
                         : -1;

  if (visit == self->anchor)
    return 0;
  if (window < 0)
    tg_messages_add (
        reason,
        N_ ("The window is not known, so it raises no finding. Take it from the protocol."));
  else
    tg_messages_add (
        reason, N_ ("%u of %u subjects fall within this window. The protocol's window may differ."),
        n_inside, days->len);
  return window < 0 ? TG_WINDOW_UNKNOWN : window;
}

/* One spelling for "Week 4" and "W04", for "Visit 2" and "V02", for "Screening" and "SCR". */
static char *
dup_canonical (const char *name)
{
  g_autofree char *head = g_strndup (name, strcspn (name, "(\n"));
  g_autofree char *folded = tg_text_fold_name (head);
  g_autoptr (GRegex) words =
      g_regex_new ("^(?|(w)(?:eek|k)?|(d)(?:ay)?|(v)(?:isit)?|(m)(?:onth)?|(scr)"
                   "(?:een|eening|n)?|(b)(?:aseline|ase|l))0*(?=\\d|$)",
                   0, 0, NULL);

  return g_regex_replace (words, folded, -1, 0, strchr (head, '-') != NULL ? "\\1-" : "\\1", 0,
                          NULL);
}

static const TgCatalogEntry *
find_visit (const Schedule *self, const char *name)
{
  const TgCatalogEntry *found = tg_catalog_find_visit (self->drafter->catalog, name);
  g_autofree char *wanted = dup_canonical (name);

  for (guint i = 0; found == NULL && i < self->visits->len; i++)
    {
      const TgCatalogEntry *visit = g_ptr_array_index (self->visits, i);
      g_autofree char *key = dup_canonical (visit->key);
      g_autofree char *label = dup_canonical (visit->label);

      if (g_str_equal (wanted, key) || g_str_equal (wanted, label))
        found = visit;
    }
  return found;
}

/* Returns the anchor's day in the table. */
static int
anchor_on_table (Schedule *self, const GArray *rows)
{
  int best = 0;
  int table_day = 0;

  TG_FOR_EACH (const TgTableVisit, row, rows)
    {
      const TgCatalogEntry *visit = row->is_timed ? find_visit (self, row->name) : NULL;
      int day = 0;
      const int merit =
          visit == NULL ? 0 : 1 + (row->timing.day == 0) + 2 * get_planned_day (self, visit, &day);

      if (merit <= best)
        continue;
      best = merit;
      self->anchor = visit;
      self->anchor_day = day;
      table_day = row->timing.day;
    }

  /* Days that count from another visit than the plan's would all be wrong. */
  if (best < 3 && self->has_schedule)
    self->anchor = NULL;
  return table_day;
}

static void
propose_row (const Schedule *self, const TgDataset *table, const TgTableVisit *row,
             const TgCatalogEntry *visit, int day)
{
  const TgVisitTiming *timing = &row->timing;
  g_autoptr (TgMessages) reason = tg_messages_new ();
  int window = (timing->before + timing->after + 1) / 2;

  tg_messages_add (reason,
                   visit == self->anchor
                       ? N_ ("The table %s has “%s”, and other visits count from it.")
                       : N_ ("The table %s gives the day of “%s”."),
                   tg_dataset_get_name (table), row->name);
  if (!timing->has_window)
    window = choose_window (self, visit, day, reason);
  else if (timing->before != timing->after && visit != self->anchor)
    {
      tg_messages_add (
          reason, N_ ("Its window, days %d to %d, is uneven, so this is centred on it."),
          self->anchor_day + day - timing->before, self->anchor_day + day + timing->after);
      day += (int) floor ((timing->after - timing->before) / 2.0);
    }
  propose (self, visit, day, window, TG_PROPOSAL_FROM_SCHEDULE, reason);
}

static void
draft_from_table (Schedule *self, const TgDataset *table, const GArray *rows)
{
  const int origin = anchor_on_table (self, rows);
  g_autoptr (GPtrArray) strangers = g_ptr_array_new ();
  g_autofree char *names = NULL;

  TG_FOR_EACH (const TgTableVisit, row, rows)
    {
      const TgCatalogEntry *visit = find_visit (self, row->name);

      if (row->is_timed && visit != NULL && self->anchor != NULL)
        propose_row (self, table, row, visit, row->timing.day - origin);
      else if (row->is_timed && visit == NULL)
        g_ptr_array_add (strangers, (gpointer) row->name);
    }
  names = tg_drafter_join_names (strangers);
  if (strangers->len > 0)
    tg_drafter_note (self->drafter,
                     N_ ("The table %s has visits that match none of the study's: %s."),
                     tg_dataset_get_name (table), names);
}

static gboolean
is_called (const GRegex *pattern, const TgCatalogEntry *visit)
{
  return tg_drafter_matches (pattern, visit->key) || tg_drafter_matches (pattern, visit->label);
}

static gboolean
has_one_day (const Schedule *self, const TgCatalogEntry *visit)
{
  return !is_called (self->unplanned, visit) && !tg_visit_repeats (self->study, visit->key);
}

/* The planned visit nearest day 0; else baseline; else the one that usually comes first. */
static void
anchor_on_data (Schedule *self)
{
  gint64 best = 0;

  for (guint i = 0; i < self->visits->len; i++)
    {
      const TgCatalogEntry *visit = g_ptr_array_index (self->visits, i);
      int day = 0;
      gint64 merit = 0;

      if (get_planned_day (self, visit, &day))
        merit = G_MAXINT - ABS (day);
      else if (!self->has_schedule && has_one_day (self, visit))
        merit = is_called (self->baseline, visit) ? G_MAXINT / 2
                                                  : tg_visit_count_first (self->study, visit->key);
      if (merit <= best)
        continue;
      best = merit;
      self->anchor = visit;
      self->anchor_day = day;
    }
}

static gboolean
read_name (const TgCatalogEntry *visit, int *day)
{
  TgVisitTiming timing;

  if (!tg_visit_timing_parse (visit->label, 0, &timing)
      && !tg_visit_timing_parse (visit->key, 0, &timing))
    return FALSE;
  *day = timing.day;
  return TRUE;
}

static gboolean
propose_from_data (const Schedule *self, const TgCatalogEntry *visit)
{
  g_autoptr (GArray) days = tg_visit_days_collect (self->study, self->anchor->key, visit->key);
  g_autoptr (TgMessages) reason = tg_messages_new ();
  const gboolean has_data = days->len >= TG_LEAST_SUBJECTS_FOR_PATTERN;
  const int median = has_data ? tg_visit_days_get_median (days) : 0;
  int day = 0;
  int window;
  int named_anchor = 0;
  gboolean is_named = read_name (visit, &day);
  guint n_inside;

  /* "Day 15" is 14 days after "Day 1". */
  if (read_name (self->anchor, &named_anchor) && (named_anchor != 1 || day % 7 != 0))
    day -= named_anchor;
  if (has_data && is_named && ABS (median - day) <= NEAR_DAYS)
    tg_messages_add (reason, N_ ("Its name gives the day, and the median after %s is %d days."),
                     self->anchor->label, median);
  else if (has_data && is_named && is_called (self->baseline, self->anchor))
    {
      /* A schedule that was fitted to such dates would hide that they are off. */
      tg_messages_add (reason,
                       N_ ("Its name gives the day, but the median after %s is %d days. Take the "
                           "window from the protocol: until then it raises no finding."),
                       self->anchor->label, median);
      propose (self, visit, day, TG_WINDOW_UNKNOWN, TG_PROPOSAL_FROM_DESIGN, reason);
      return TRUE;
    }
  else if (has_data && tg_visit_days_fit_window (days, median, &n_inside) >= 0)
    {
      tg_messages_add (reason, N_ ("The median is %d days from %s."), median, self->anchor->label);
      day = median;
      is_named = FALSE;
    }
  else if (!has_data && is_named && is_called (self->baseline, self->anchor))
    tg_messages_add (
        reason, N_ ("Its name, “%s”, gives the day. There are too few visit dates to confirm it."),
        visit->label);
  else
    return FALSE;
  window = choose_window (self, visit, day, reason);
  propose (self, visit, day, window,
           is_named && !has_data ? TG_PROPOSAL_FROM_DESIGN : TG_PROPOSAL_FROM_DATA, reason);
  return TRUE;
}

static void
propose_anchor (const Schedule *self, guint position)
{
  GPtrArray *proposals = self->drafter->draft->proposals;
  const guint n_before = proposals->len;
  g_autoptr (TgMessages) reason = tg_messages_new ();

  tg_messages_add (
      reason, is_called (self->baseline, self->anchor)
                  ? N_ ("It reads like the baseline visit, so other visits count from it.")
                  : N_ ("It is usually a subject's first visit, so other visits count from it."));
  propose (self, self->anchor, 0, 0, TG_PROPOSAL_FROM_DATA, reason);
  if (proposals->len > n_before)
    g_ptr_array_insert (proposals, (int) position, g_ptr_array_steal_index (proposals, n_before));
}

static void
draft_from_data (Schedule *self, gboolean has_table)
{
  const guint n_earlier = self->drafter->draft->proposals->len;
  g_autoptr (GPtrArray) untimed = g_ptr_array_new ();
  g_autofree char *names = NULL;
  int day;

  self->anchor = NULL;
  anchor_on_data (self);
  for (guint i = 0; i < self->visits->len; i++)
    {
      const TgCatalogEntry *visit = g_ptr_array_index (self->visits, i);

      if (!get_planned_day (self, visit, &day) && has_one_day (self, visit) && visit != self->anchor
          && (self->anchor == NULL || !propose_from_data (self, visit)))
        g_ptr_array_add (untimed, (gpointer) visit->label);
    }
  if (self->drafter->draft->proposals->len > n_earlier)
    propose_anchor (self, n_earlier);

  names = tg_drafter_join_names (untimed);
  if (untimed->len > 0)
    tg_drafter_note (self->drafter,
                     has_table
                         ? N_ ("No day could be found for these visits: %s.")
                         : N_ ("No day could be found for these visits: %s. Add the protocol's "
                               "schedule of activities as a table, or give them by hand."),
                     names);
}

/* Of the visits just scheduled, those that most of the subjects due for them lack. */
static void
draft_optional (TgDrafter *drafter)
{
  g_autoptr (TgStudy) study = tg_drafter_new_study (drafter, drafter->text);
  g_autoptr (GArray) schedule = tg_study_dup_schedule (study);

  TG_FOR_EACH (const TgPlannedVisit, planned, schedule)
    {
      guint n_held = 0, n_missed = 0;

      if (tg_plan_text_get (drafter->text, "schedule", planned->key) == NULL
          || tg_plan_get (drafter->plan, "schedule", planned->key) != NULL
          || !tg_plan_text_can_be_entry (planned->key))
        continue;
      TG_FOR_EACH (const TgSubject, subject, study->subjects)
        {
          const TgVisit *anchor = tg_schedule_find_anchor (schedule, study, subject);
          const TgVisit *visit = tg_study_find_visit (study, subject, planned->key);

          if (visit != NULL && visit->has_date)
            n_held++;
          else if (anchor != NULL)
            n_missed += tg_schedule_is_overdue (
                study, subject, anchor->date.day + planned->day + MAX (planned->window, 0));
        }
      if (n_missed > MAX (n_held, 1))
        tg_drafter_propose (drafter, &(TgPlanSetting){ "study", "optional_visits", planned->key },
                            TG_PROPOSAL_FROM_DATA,
                            N_ ("Only %u of the %u subjects who were due have it, so it is not "
                                "missing for the others."),
                            n_held, n_held + n_missed);
    }
}

void
tg_draft_schedule (TgDrafter *drafter)
{
  g_autoptr (TgStudy) study = tg_drafter_new_study (drafter, drafter->text);
  g_autoptr (GRegex) baseline = tg_drafter_compile (drafter->rules, "schedule", "baseline", "", "");
  g_autoptr (GRegex) unplanned =
      tg_drafter_compile (drafter->rules, "schedule", "unplanned", "", "");
  g_auto (GStrv) planned = tg_plan_dup_keys (drafter->plan, "schedule");
  Schedule self = { drafter,  study,     tg_catalog_list (drafter->catalog, TG_CATALOG_VISITS),
                    baseline, unplanned, .has_schedule = planned[0] != NULL };
  g_autoptr (GArray) rows = NULL;

  /* The latest table counts. */
  for (guint i = tg_trail_get_n_datasets (drafter->trail); rows == NULL && i-- > 0;)
    {
      rows = tg_activity_table_read (tg_trail_get_dataset (drafter->trail, i), drafter->rules);
      if (rows != NULL)
        draft_from_table (&self, tg_trail_get_dataset (drafter->trail, i), rows);
    }
  draft_from_data (&self, rows != NULL);
  draft_optional (drafter);
}
