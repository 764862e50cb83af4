/* Diaries of several subjects filled in one after another, as by one person. A reminder that
 * reaches everyone at once also brings entries together, but it does so on every day, so what
 * entries do beside those of other days is taken off. */
#include "analysis/patterns/tg-pattern-run.h"

#include <math.h>

#define BACK_TO_BACK (3 * G_TIME_SPAN_MINUTE)
#define LONGEST_ENTRY (30 * G_TIME_SPAN_MINUTE)
#define MOST_DAYS_SHIFTED 7
#define FEWEST_ENTRIES 10

/* What a patient enters at one sitting. */
typedef struct
{
  guint32 unit;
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
          g_array_append_val (entries, ((Entry){ unit, tg_study_get_time (study, row),
                                                 tg_study_get_time (study, row) }));
          n_before[unit] = entries->len;
        }
    }
  return sites;
}

/* Adds @weight for each entry that, moved by @shift, begins just after another subject's. */
static void
count_followers (const GArray *entries, GTimeSpan shift, double weight, TgRatio *ratios)
{
  const Entry *all = (gconstpointer) entries->data;
  guint n_earlier = 0;

  TG_FOR_EACH (const Entry, entry, entries)
    {
      const TgTime start = entry->start + shift;
      gboolean follows = FALSE;

      while (n_earlier < entries->len && all[n_earlier].start < start)
        n_earlier++;
      for (guint i = n_earlier;
           !follows && i-- > 0 && all[i].start >= start - BACK_TO_BACK - LONGEST_ENTRY;)
        follows = all[i].unit != entry->unit && all[i].end >= start - BACK_TO_BACK;
      ratios[entry->unit].y += follows * weight;
    }
}

static void
run_diaries (TgPatternRun *run)
{
  const guint n_units = run->cohort->units->len;
  g_autoptr (GPtrArray) sites = list_entries (run);
  g_autofree TgRatio *seen = g_new0 (TgRatio, n_units + 1);
  g_autofree TgRatio *by_chance = g_new0 (TgRatio, n_units + 1);

  for (guint site = 0; site < sites->len; site++)
    {
      const GArray *entries = sites->pdata[site];

      TG_FOR_EACH (const Entry, entry, entries)
        seen[entry->unit].n++;
      count_followers (entries, 0, 1, seen);
      for (int days = -MOST_DAYS_SHIFTED; days <= MOST_DAYS_SHIFTED; days++)
        if (days != 0)
          count_followers (entries, days * G_TIME_SPAN_DAY, 0.5 / MOST_DAYS_SHIFTED, by_chance);
    }
  tg_pattern_open_column (run, (TgPatternColumn){ .worry = TG_WORRY_HIGH });
  tg_pattern_take_ratios (run, seen, FEWEST_ENTRIES, 0);
  for (guint32 unit = 0; unit < n_units; unit++)
    if (!isnan (run->numbers[unit]))
      run->numbers[unit] -= (float) (by_chance[unit].y / seen[unit].n);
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
};
