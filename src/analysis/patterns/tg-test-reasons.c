/* One reason given for change after change, which is no entry of a list that all sites pick from.
 */
#include "analysis/patterns/tg-pattern-run.h"

#include <math.h>

#define FEWEST_CHANGES 20

/* Some people word most of their reasons alike, and others few. */
#define LEAST_SPREAD 0.05

typedef struct
{
  guint32 wording; /* The reason without its case, digits and punctuation. */
  guint32 group, unit;
  TgRow row;
} Change;

static guint32
find_wording (TgDictionary *wordings, const char *reason)
{
  g_autofree char *words = tg_value_fold_words (reason);
  char *end = words;

  for (const char *at = words; *at != '\0'; at++)
    if (*at != ' ' && !g_ascii_isdigit (*at))
      *end++ = *at;
  return tg_dictionary_intern (wordings, (TgText){ words, (gsize) (end - words) });
}

static int
compare_changes (gconstpointer a, gconstpointer b)
{
  const Change *first = a;
  const Change *second = b;

  if (first->wording != second->wording)
    return first->wording < second->wording ? -1 : 1;
  return (first->group > second->group) - (first->group < second->group);
}

/* By wording, then by group. */
static GArray *
list_changes (const TgPatternRun *run)
{
  const TgStudy *study = run->cohort->study;
  g_autoptr (TgDictionary) wordings = tg_dictionary_new ();
  g_autofree guint32 *known = tg_study_new_code_table (study, TG_COLUMN_REASON);
  GArray *changes = g_array_new (FALSE, FALSE, sizeof (Change));

  TG_FOR_EACH_ROW (row, study->changes)
    {
      const TgCode reason = tg_study_get_code (study, row, TG_COLUMN_REASON);
      const guint32 unit = tg_pattern_find_unit (run, row);

      if (tg_code_is_blank (reason) || unit == TG_INDEX_NONE || !tg_study_is_staff (study, row)
          || tg_study_get_traits (study, row) & (TG_TRAIT_BLINDED | TG_TRAIT_DERIVED))
        continue;
      if (known[reason] == TG_INDEX_NONE)
        known[reason] =
            find_wording (wordings, tg_trail_get_text (study->trail, row, TG_COLUMN_REASON));
      g_array_append_val (
          changes,
          ((Change){ known[reason], tg_cohort_get_unit (run->cohort, unit)->group, unit, row }));
    }
  g_array_sort (changes, compare_changes);
  return changes;
}

/* The changes from @first up to @end. */
typedef struct
{
  guint first, end;
} Range;

static guint
find_run_end (const GArray *changes, guint first, gboolean by_group)
{
  const Change *all = (gconstpointer) changes->data;
  guint end = first;

  while (end < changes->len && all[end].wording == all[first].wording
         && (!by_group || all[end].group == all[first].group))
    end++;
  return end;
}

typedef struct
{
  Range commonest; /* Of its own wordings, which are those that under half of all groups use. */
  guint n_changes, n_listed, n_own_wordings;
} Habits;

static void
add_wording (const GArray *changes, Range all, guint n_with_reasons, Habits *groups)
{
  guint n_users = 0;

  for (guint at = all.first; at < all.end; at = find_run_end (changes, at, TRUE))
    n_users++;
  for (Range own = { all.first, all.first }; own.end < all.end;)
    {
      Habits *group = &groups[g_array_index (changes, Change, own.end).group];

      own = (Range){ own.end, find_run_end (changes, own.end, TRUE) };
      if (2 * n_users >= n_with_reasons)
        {
          group->n_listed += own.end - own.first;
          continue;
        }
      group->n_own_wordings++;
      if (own.end - own.first > group->commonest.end - group->commonest.first)
        group->commonest = own;
    }
}

static Habits *
find_habits (const GArray *changes, guint n_groups)
{
  Habits *groups = g_new0 (Habits, n_groups);
  guint n_with_reasons = 0, n_listed = 0;

  TG_FOR_EACH (const Change, change, changes)
    n_with_reasons += groups[change->group].n_changes++ == 0;
  for (guint first = 0, end; first < changes->len; first = end)
    {
      end = find_run_end (changes, first, FALSE);
      add_wording (changes, (Range){ first, end }, n_with_reasons, groups);
    }
  for (guint group = 0; group < n_groups; group++)
    n_listed += groups[group].n_listed;

  /* Where most reasons come from a list, a group that never picks from it and yet has several
   * reasons is shown the list in its own language. */
  for (guint group = 0; 2 * n_listed > changes->len && group < n_groups; group++)
    if (groups[group].n_listed == 0 && groups[group].n_own_wordings > 1)
      groups[group].commonest = (Range){ 0, 0 };
  return groups;
}

static void
run_reasons (TgPatternRun *run)
{
  g_autoptr (GArray) changes = list_changes (run);
  g_autofree Habits *groups = find_habits (changes, run->cohort->groups->len);
  g_autofree TgRatio *ratios = g_new0 (TgRatio, run->cohort->units->len + 1);

  tg_pattern_open_column (
      run, (TgPatternColumn){ .worry = TG_WORRY_HIGH, .least_spread = LEAST_SPREAD });
  for (guint i = 0; i < changes->len; i++)
    {
      const Change *change = &g_array_index (changes, Change, i);
      const Range commonest = groups[change->group].commonest;

      ratios[change->unit].n++;
      TG_PATTERN_OBSERVE (run, change->unit, change->row, .value = change->wording,
                          .is_hit = i >= commonest.first && i < commonest.end);
      if (i < commonest.first || i >= commonest.end)
        continue;
      ratios[change->unit].y++;
      run->column.cells[change->group].example = change->row;
      tg_pattern_cite (run, change->unit, change->row);
    }
  tg_pattern_take_ratios (run, ratios, 1, FEWEST_CHANGES);
  tg_pattern_close_column (run);
}

static TgMessage *
describe_reasons (const TgCohort *cohort, const TgPatternColumn *column, guint group)
{
  const TgRow row = column->cells[group].example;

  if (row == TG_ROW_NONE)
    return tg_message_new (N_ ("It gives only reasons that most others give too."));
  return tg_message_new (N_ ("The reason “%s” is given for %s of %s changes. Elsewhere, a "
                             "favourite reason is given for %.0f%%."),
                         tg_trail_get_text (cohort->study->trail, row, TG_COLUMN_REASON),
                         TG_SHARE_FIGURES (column, group));
}

const TgPatternTest tg_reasons_test = {
  "templated-reasons",
  TG_FAMILY_TRAIL,
  N_ ("Templated reasons"),
  N_ ("One reason that is given for most changes."),
  N_ ("A local instruction on how to word reasons, or one mistake that was corrected throughout."),
  N_ ("It needs twenty changes with reasons in each of five groups, and reasons that are not all "
      "picked from one list."),
  run_reasons,
  describe_reasons,
  { TG_SKETCH_REASONS },
};
