/* How a site or a user compares with its peers: each indicator's verdict, and each pattern. */
#include "core/tg-i18n.h"
#include "report/charts/tg-score-words.h"
#include "report/profiles/tg-profile-sections.h"
#include "report/profiles/tg-profile-words.h"

#include <math.h>

static int
compare_flags (gconstpointer a, gconstpointer b)
{
  return (int) (*(const TgProfileLine *const *) b)->flag
         - (int) (*(const TgProfileLine *const *) a)->flag;
}

TgSection *
tg_profile_list_verdicts (const TgProfile *self, const TgRanking *ranking)
{
  const TgScoredGroup *group = tg_scorecard_find_group (ranking->card, self->name.key);
  TgSection *section = tg_section_new (
      _ ("Verdicts"), _ ("No indicator counts anything here. Scorecards says what each needs."));

  for (TgIndicatorId id = 0; group != NULL && id < TG_N_INDICATORS; id++)
    if (ranking->card->lacks[id] == NULL && !isnan (group->scores[id].value))
      {
        const TgScore *score = &group->scores[id];
        g_autofree char *own = tg_indicator_format (id, score->value);
        g_autofree char *peers = tg_indicator_format (id, score->verdict.peers);
        TgProfileLine *line =
            tg_section_add (section, _ (tg_indicator_get (id)->title),
                            isnan (score->verdict.peers)
                                ? g_strdup (own)
                                : g_strdup_printf (_ ("%s, against %s elsewhere"), own, peers));

        line->flag = MAX (score->verdict.flag, TG_FLAG_INSUFFICIENT);
        line->indicator = tg_indicator_get (id);
      }
  g_ptr_array_sort (section->lines, compare_flags);
  return section;
}

TgSection *
tg_profile_list_patterns (const TgProfile *self)
{
  const TgPatterns *patterns = tg_snapshot_get_patterns (self->snapshot, self->name.column);
  const guint32 group = tg_cohort_find_group (tg_patterns_get_cohort (patterns), self->name.key);
  const char *lack = tg_patterns_get_lack (patterns, TG_FAMILY_VALUES);
  TgSection *section = tg_section_new (
      _ ("Patterns"), lack != NULL && tg_patterns_get_lack (patterns, TG_FAMILY_TRAIL) != NULL
                          ? _ (lack)
                          : _ ("There are too few subjects or peers for any test to compare."));
  guint n_quiet = 0;

  for (guint test = 0; group != TG_INDEX_NONE && test < tg_pattern_tests_get_count (); test++)
    {
      const TgSignal *signal = tg_patterns_get_test_signal (patterns, test, group);

      n_quiet += signal->flag == TG_FLAG_GREEN;
      if (signal->flag > TG_FLAG_GREEN)
        {
          g_autoptr (TgMessage) sentence = tg_patterns_describe_signal (patterns, signal);
          TgProfileLine *line = tg_section_add (section, _ (tg_pattern_tests_get (test)->title),
                                                g_strdup (tg_message_get_text (sentence)));

          line->flag = signal->flag;
          line->test = tg_pattern_tests_get (test)->id;
        }
    }
  g_ptr_array_sort (section->lines, compare_flags);
  if (n_quiet > 0)
    {
      TgProfileLine *line = tg_section_add (
          section, _ ("Like its peers"),
          tg_text_with_count (ngettext ("In %s test", "In %s tests", n_quiet), n_quiet));

      line->flag = TG_FLAG_GREEN;
      line->test = "";
    }
  return section;
}
