/* Diaries of several subjects filled in one after another, as by one person. A reminder that
 * reaches everyone at once also brings entries together, but it does so on every day, so what
 * entries do beside those of other days is taken off. */
#include "analysis/patterns/tg-pattern-run.h"

#include <math.h>

#define BACK_TO_BACK (3 * G_TIME_SPAN_MINUTE)
#define LONGEST_ENTRY (30 * G_TIME_SPAN_MINUTE)
#define MOST_DAYS_SHIFTED 7
#define FEWEST_ENTRIES 10

/* A site may have a couple who fill in their diaries together. */
#define LEAST_SPREAD 0.03

/* What a patient enters at one sitting. */
typedef struct
{
  guint32 unit;
  TgRow row;
  TgTime start, end;
} Entry;

/* On a visit day, subjects do queue for the site's tablet. */
static gboolean
is_visit_day (const TgStudy *study, guint32 subject, TgRow row)
{
  TG_FOR_EACH (const TgVisit, visit, tg_study_get_subject (study, subject)->visits)
    if (visit->date.day == tg_study_get_day (study, row))
      return TRUE;
  return FALSE;
}

/* For each site, its entries as they began. */
static GPtrArray *
list_entries (const TgPatternRun *run)
{
  const TgStudy *study = run->cohort->study;
  GPtrArray *sites = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  g_autofree guint *n_before =
      g_new0 (guint, run->cohort->units->len + 1); /* Its last, and those before. */

  while (sites->len < run->cohort->groups->len)
    g_ptr_array_add (sites, g_array_new (FALSE, FALSE, sizeof (Entry)));

  /* Only staff are compared as users. */
  if (run->cohort->by != TG_COLUMN_SITE)
    return sites;
  TG_FOR_EACH_ROW (row, study->values)
    {
      const guint32 unit =
          study->classes[row] == TG_ROLE_PATIENT && row < study->n_dated
                  && !(tg_events_get_flags (study->events, row) & TG_FLAG_DATE_ONLY)
              ? tg_pattern_find_unit (run, row)
              : TG_INDEX_NONE;
      GArray *entries;
      Entry *last;

      if (unit == TG_INDEX_NONE)
        continue;
      entries = sites->pdata[tg_cohort_get_unit (run->cohort, unit)->group];
      last = n_before[unit] > 0 ? &g_array_index (entries, Entry, n_before[unit] - 1) : NULL;
      if (last != NULL && tg_study_get_time (study, row) - last->start < LONGEST_ENTRY)
        last->end = tg_study_get_time (study, row);
      else if (!is_visit_day (study, tg_cohort_get_unit (run->cohort, unit)->subject, row))
        {
          g_array_append_val (entries, ((Entry){ unit, row, tg_study_get_time (study, row),
                                                 tg_study_get_time (study, row) }));
          n_before[unit] = entries->len;
        }
    }
  return sites;
}

/* Where a moment falls among a site's entries. Moments must come in order. */
typedef struct
{
  guint n_earlier;
  guint first_near, end_near; /* Those within half a day of it. */
} Place;

/* Whether @entry, moved by @shift, begins just after another subject's. */
static gboolean
follows (const GArray *entries, const Entry *entry, GTimeSpan shift, Place *place)
{
  const Entry *all = (gconstpointer) entries->data;
  const TgTime start = entry->start + shift;

  while (place->n_earlier < entries->len && all[place->n_earlier].start < start)
    place->n_earlier++;
  while (place->first_near < entries->len
         && all[place->first_near].start < start - G_TIME_SPAN_DAY / 2)
    place->first_near++;
  while (place->end_near < entries->len && all[place->end_near].start < start + G_TIME_SPAN_DAY / 2)
    place->end_near++;
  for (guint i = place->n_earlier; i-- > 0 && all[i].start >= start - BACK_TO_BACK - LONGEST_ENTRY;)
    if (all[i].unit != entry->unit && all[i].end >= start - BACK_TO_BACK)
      return TRUE;
  return FALSE;
}

/* Only a day that is at least half as busy shows what chance does: a weekly diary has none but the
 * seventh, and a study's first day none before it. */
static void
count_followers (const TgPatternRun *run, const GArray *entries, TgRatio *seen, double *by_chance)
{
  Place places[2 * MOST_DAYS_SHIFTED + 1] = { { 0 } };
  Place *same_day = &places[MOST_DAYS_SHIFTED];

  TG_FOR_EACH (const Entry, entry, entries)
    {
      const gboolean is_follower = follows (entries, entry, 0, same_day);
      TgRatio shifted = { 0, 0 };

      for (int days = -MOST_DAYS_SHIFTED; days <= MOST_DAYS_SHIFTED; days++)
        {
          Place *place = same_day + days;
          const gboolean would = follows (entries, entry, days * G_TIME_SPAN_DAY, place);

          if (days != 0
              && 2 * (place->end_near - place->first_near)
                     >= same_day->end_near - same_day->first_near)
            shifted = (TgRatio){ shifted.y + would, shifted.n + 1 };
        }
      TG_PATTERN_OBSERVE (run, entry->unit, entry->row, .is_hit = is_follower);
      seen[entry->unit].y += is_follower;
      seen[entry->unit].n++;
      by_chance[entry->unit] += shifted.n > 0 ? shifted.y / shifted.n : 0;
      if (is_follower)
        tg_pattern_cite (run, entry->unit, entry->row);
    }
}

static void
run_diaries (TgPatternRun *run)
{
  const guint n_units = run->cohort->units->len;
  g_autoptr (GPtrArray) sites = list_entries (run);
  g_autofree TgRatio *seen = g_new0 (TgRatio, n_units + 1);
  g_autofree double *by_chance = g_new0 (double, n_units + 1);

  tg_pattern_open_column (
      run, (TgPatternColumn){ .worry = TG_WORRY_HIGH, .least_spread = LEAST_SPREAD });
  for (guint site = 0; site < sites->len; site++)
    count_followers (run, sites->pdata[site], seen, by_chance);
  tg_pattern_take_ratios (run, seen, FEWEST_ENTRIES, 0);
  for (guint32 unit = 0; unit < n_units; unit++)
    if (!isnan (run->numbers[unit]))
      run->numbers[unit] -= (float) (by_chance[unit] / seen[unit].n);
  tg_pattern_close_column (run);
}

static TgMessage *
describe_diaries (const TgCohort *cohort, const TgPatternColumn *column, guint group)
{
  return tg_message_new (N_ ("%s of %s diary entries begin within three minutes of another "
                             "subject's, against %.0f%% elsewhere."),
                         TG_SHARE_FIGURES (column, group));
}

const TgPatternTest tg_diaries_test = {
  "diaries-back-to-back",
  TG_FAMILY_TRAIL,
  N_ ("Diaries back to back"),
  N_ ("Diaries of several subjects that are filled in one after another."),
  N_ ("Subjects who live together, as in a family or a care home, or devices that stamp entries "
      "when they upload them."),
  N_ ("It needs ten entries by each of five patients at each of five sites, and it does not judge "
      "users."),
  run_diaries,
  describe_diaries,
  { TG_SKETCH_DIARIES },
};
