/* The ranking of whole simulated studies: what it makes of honest sites, and of one that is not. */
#include "analysis/episodes/busy-trial.h"
#include "case/ranking/tg-ranking.h"
#include "case/tg-case-fixture.h"

#include <glib/gstdio.h>

/* Each study replaces the scratch case, which is kept under another name. */
static TgRanking *
rank (const BusyTrial *trial)
{
  static guint n_made;
  g_autofree char *trail = busy_trial_write (trial);
  g_autofree char *name = g_strdup_printf ("ranked-%u", n_made++);
  g_autofree char *trail_name = g_build_filename (name, "trail.csv", NULL);
  g_autofree char *plan_name = g_build_filename (name, "plan.ini", NULL);
  g_autofree char *kept_name = g_strconcat (name, ".trailglass", NULL);
  g_autofree char *made = tg_test_scratch_path (CASE_NAME);
  g_autofree char *kept = tg_test_scratch_path (kept_name);
  g_autoptr (TgFilter) everything = tg_filter_new ();
  g_autoptr (TgSnapshot) snapshot = NULL;
  TgRanking *ranking;

  g_free (tg_test_write (trail_name, trail, -1));
  g_free (tg_test_write (plan_name, BUSY_PLAN, -1));
  fixture_import (name);
  snapshot = fixture_snapshot ();
  ranking = tg_ranking_new (snapshot, everything, TG_SPLIT_SITE);
  g_assert_cmpint (g_rename (made, kept), ==, 0);
  return ranking;
}

static void
test_honest_sites (gconstpointer size)
{
  const guint n_sites = GPOINTER_TO_UINT (size), n_studies = (200 + n_sites - 1) / n_sites;
  const guint n_judged = n_sites * n_studies;
  guint n_red = 0, n_amber = 0, n_with_episodes = 0;

  for (guint32 seed = 0; seed < n_studies; seed++)
    {
      g_autoptr (TgRanking) ranking = rank (&(BusyTrial){ .seed = 1000 * n_sites + seed,
                                                          .n_sites = n_sites,
                                                          .n_subjects = 9,
                                                          .has_mishaps = TRUE });

      g_assert_cmpuint (ranking->groups->len, ==, n_sites);
      n_red += tg_ranking_count (ranking, TG_FLAG_RED);
      n_amber += tg_ranking_count (ranking, TG_FLAG_AMBER);
      TG_FOR_EACH (const TgRankedGroup, group, ranking->groups)
        n_with_episodes += group->high != NULL;
    }
  g_test_message ("Of %u honest sites, %u have high episodes, %u are red and %u amber", n_judged,
                  n_with_episodes, n_red, n_amber);
  g_assert_cmpuint (n_with_episodes, >=, n_judged / 2);
  g_assert_cmpuint (n_red, <=, n_judged / 50);
  g_assert_cmpuint (n_amber, <=, n_judged / 8);
}

static void
test_incidents_and_slowness (void)
{
  g_autoptr (TgRanking) ranking = rank (&(BusyTrial){ .seed = 5,
                                                      .n_sites = 12,
                                                      .n_subjects = 14,
                                                      .has_mishaps = TRUE,
                                                      .has_slow_site = TRUE,
                                                      .n_incidents = 12,
                                                      .n_troubled_sites = 1 });
  const TgRankedGroup *troubled = tg_ranking_find (ranking, "S1");

  g_assert_cmpuint (tg_ranking_count (ranking, TG_FLAG_RED), ==, 2);
  g_assert_cmpint (tg_ranking_find (ranking, "S0")->flag, ==, TG_FLAG_RED);
  g_assert_cmpint (troubled->flag, ==, TG_FLAG_RED);
  g_assert_true (troubled->has_too_many);
  g_assert_true (g_array_index (troubled->high->standing, TgHighEpisode, 0).is_grave);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_data_func ("/ranking/honest/8", GUINT_TO_POINTER (8), test_honest_sites);
  g_test_add_data_func ("/ranking/honest/30", GUINT_TO_POINTER (30), test_honest_sites);
  g_test_add_data_func ("/ranking/honest/200", GUINT_TO_POINTER (200), test_honest_sites);
  g_test_add_func ("/ranking/incidents-and-slowness", test_incidents_and_slowness);
  return g_test_run ();
}
