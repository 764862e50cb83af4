/* The cases of the indicators and of the statistics. In the latter, each line is a group's numbers,
 * and the remark says where the answer comes from. */
#include "analysis/indicators/tg-scorecard.h"
#include "case/snapshot/tg-snapshot-scores.h"
#include "selftest/tg-selftest-private.h"

#include <math.h>

#define MOST_GROUPS 8

typedef struct
{
  guint count;
  TgRatio ratios[MOST_GROUPS]; /* The first two numbers of each line. */
  TgMoments moments[MOST_GROUPS];
} Groups;

static void
append_number (GString *out, double number)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  g_string_append (out, g_ascii_formatd (text, sizeof text, "%.7g", number));
}

static void
test_fisher (const Groups *groups, GString *out)
{
  append_number (out, exp (tg_test_fisher (groups->ratios[0], groups->ratios[1])));
}

static void
test_poisson (const Groups *groups, GString *out)
{
  append_number (out, exp (tg_test_poisson (groups->ratios[0], groups->ratios[1])));
}

static void
test_welch (const Groups *groups, GString *out)
{
  append_number (out, exp (tg_test_welch (groups->moments[0], groups->moments[1])));
}

static void
measure_spread (const Groups *groups, GString *out)
{
  append_number (out, tg_moments_get_sd (groups->moments[0]));
}

static void
score (const Groups *groups, gboolean is_share, GString *out)
{
  const TgFunnel funnel = tg_funnel_fit (groups->ratios, groups->count, is_share);

  for (guint i = 0; i < groups->count; i++)
    append_number (g_string_append_c (out, ' '), tg_funnel_get_score (&funnel, groups->ratios[i]));
}

static void
score_shares (const Groups *groups, GString *out)
{
  score (groups, TRUE, out);
}

static void
score_rates (const Groups *groups, GString *out)
{
  score (groups, FALSE, out);
}

static void
flag (const Groups *groups, GString *out)
{
  g_autoptr (TgPlan) plan = tg_plan_parse (NULL, "plan.ini", NULL);
  TgScore scores[MOST_GROUPS] = { 0 };

  for (guint i = 0; i < groups->count; i++)
    scores[i].sum.ratio = groups->ratios[i];
  tg_scores_judge (scores, groups->count, TG_INDICATOR_CHANGE_RATE, plan);
  for (guint i = 0; i < groups->count; i++)
    g_string_append_printf (out, " %s/%s", tg_flag_get_name (scores[i].flags[TG_GAUGE_SD]),
                            tg_flag_get_name (scores[i].flags[TG_GAUGE_RELATIVE]));
}

static const struct
{
  const char *id;
  void (*work_out) (const Groups *groups, GString *out);
} statistics[] = {
  { "fisher", test_fisher }, { "poisson", test_poisson },      { "welch", test_welch },
  { "sd", measure_spread },  { "funnel-share", score_shares }, { "funnel-rate", score_rates },
  { "flags", flag },
};

static Groups
read_groups (const char *text)
{
  g_auto (GStrv) lines = g_strsplit (text, "\n", MOST_GROUPS);
  Groups groups = { .count = g_strv_length (lines) };

  for (guint i = 0; i < groups.count; i++)
    {
      g_auto (GStrv) numbers = g_strsplit (lines[i], " ", -1);

      groups.ratios[i] =
          (TgRatio){ g_ascii_strtod (numbers[0], NULL), g_ascii_strtod (numbers[1], NULL) };
      for (GStrv number = numbers; *number != NULL; number++)
        tg_moments_add (&groups.moments[i], g_ascii_strtod (*number, NULL));
    }
  return groups;
}

static void
try_statistic (TgSelftestRun *run, const TgKnownCase *known)
{
  const Groups groups = read_groups (known->lines);
  g_autofree char *name = g_strdup_printf ("%s (%s)", known->name, known->remark);
  g_autoptr (GString) actual = g_string_new (NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (statistics); i++)
    if (g_str_equal (statistics[i].id, known->subject))
      statistics[i].work_out (&groups, actual);
  tg_selftest_record (run, &(TgObserved){ known->subject, NULL, name, known->lines, known->answer,
                                          .actual = g_strchug (actual->str) });
}

static const char *
get_statistic (guint index)
{
  return index < G_N_ELEMENTS (statistics) ? statistics[index].id : NULL;
}

void
tg_selftest_try_statistics (TgSelftestRun *run)
{
  tg_selftest_try_cases (run, "statistics.cases", get_statistic, try_statistic);
}

/* "A 3/2, B 0/1" */
static char *
list_ratios (TgCase *opened, TgIndicatorId id)
{
  g_autoptr (TgSnapshot) snapshot = tg_case_dup_snapshot (opened);
  g_autoptr (TgFilter) everything = tg_filter_new ();
  g_autoptr (TgScorecard) card = tg_snapshot_score (snapshot, everything, TG_SPLIT_SITE);
  GString *out = g_string_new (card->lacks[id]);

  for (const char *const *site = (const char *const[]){ "A", "B", NULL }; *site != NULL; site++)
    {
      const TgScoredGroup *group = tg_scorecard_find_group (card, *site);

      if (group == NULL)
        continue;
      g_string_append_printf (out, "%s%s ", out->len > 0 ? ", " : "", *site);
      append_number (out, group->scores[id].sum.ratio.y);
      append_number (g_string_append_c (out, '/'), group->scores[id].sum.ratio.n);
    }
  return g_string_free (out, FALSE);
}

static void
try_indicator (TgSelftestRun *run, const TgKnownCase *known)
{
  g_autofree char *folder = tg_selftest_dup_path (run, "indicators" TG_CASE_SUFFIX);
  g_autoptr (GError) error = NULL;
  g_autoptr (TgCase) opened = tg_case_exists (folder)
                                  ? tg_case_open (folder, NULL, &error)
                                  : tg_selftest_import_study (run, "indicators", &error);
  g_autofree char *actual = NULL;
  TgIndicatorId id = 0;

  if (tg_indicator_parse (known->subject, &id) && opened != NULL)
    actual = list_ratios (opened, id);
  tg_selftest_record (run, &(TgObserved){ known->subject, NULL, _ (tg_indicator_get (id)->title),
                                          _ (tg_indicator_get (id)->description), known->answer,
                                          actual, .error = error });
}

static const char *
get_indicator (guint index)
{
  return index < TG_N_INDICATORS ? tg_indicator_get (index)->id : NULL;
}

void
tg_selftest_try_indicators (TgSelftestRun *run)
{
  tg_selftest_try_cases (run, "indicators.cases", get_indicator, try_indicator);
}
