/* What holds for the episodes of whole studies. The rules' own cases are the self-test's. */
#include "analysis/episodes/busy-trial.h"
#include "import/import-support.h"
#include "selftest/tg-scenario.h"

static TgQueue *
review_text (const char *text)
{
  g_autoptr (TgTrail) trail = import_read_text ("trail.csv", text);
  g_autoptr (TgResults) results = tg_scenario_check_trail (trail, BUSY_PLAN, NULL);

  return tg_scenario_make_queue (results);
}

static guint
count_of_check (const TgEpisode *episode, const TgCheck *check)
{
  guint count = 0;

  for (guint i = 0; i < episode->items->len; i++)
    count += ((const TgQueueItem *) episode->items->pdata[i])->finding->check == check;
  return count;
}

static void
assert_nothing_hidden (const TgQueue *queue)
{
  const GPtrArray *episodes = tg_queue_get_episodes (queue);
  guint n_findings = 0;

  for (guint i = 0; i < episodes->len; i++)
    {
      const TgEpisode *episode = episodes->pdata[i];
      g_autofree char *title = tg_episode_dup_title (episode);
      g_autofree char *story = tg_episode_dup_story (episode);
      g_autofree char *told = g_strconcat (title, story, NULL);

      g_assert_true (tg_queue_find_episode (queue, episode->id) == episode);
      n_findings += episode->items->len;
      for (guint j = 0; j < episode->items->len; j++)
        {
          const TgQueueItem *item = episode->items->pdata[j];

          g_assert_true (item->episode == episode);
          g_assert_cmpint (item->finding->severity, >=, episode->severity);
          tg_assert_contains (told, tg_queue_get_title (item->finding->check));
        }
    }
  g_assert_cmpuint (n_findings, ==, tg_queue_get_count (queue));
}

static void
test_a_million_events (void)
{
  const BusyTrial trial = { .seed = 17,
                            .n_sites = 40,
                            .n_subjects = 170,
                            .has_slow_site = TRUE,
                            .n_incidents = 42,
                            .n_troubled_sites = 39 };
  g_autofree char *text = busy_trial_write (&trial);
  g_autoptr (TgQueue) queue = review_text (text);
  const GPtrArray *episodes = tg_queue_get_episodes (queue);
  g_autoptr (GHashTable) incidents = g_hash_table_new (g_str_hash, g_str_equal);
  guint n_slow = 0, n_chance = 0;

  g_test_message ("%u events, %u findings, %u episodes",
                  tg_trail_get_n_rows (tg_queue_get_trail (queue)), tg_queue_get_count (queue),
                  episodes->len);
  g_assert_cmpuint (tg_trail_get_n_rows (tg_queue_get_trail (queue)), >=, 1000000);
  g_assert_cmpuint (episodes->len, <=, 80);
  assert_nothing_hidden (queue);
  for (guint i = 0; i < episodes->len; i++)
    {
      const TgEpisode *episode = episodes->pdata[i];
      const char *subject = tg_episode_get_key (episode, TG_COLUMN_SUBJECT);
      g_autofree char *story = tg_episode_dup_story (episode);

      n_chance += episode->kind == TG_EPISODE_CHANCE;
      if (subject != NULL && g_str_has_suffix (subject, "x"))
        {
          g_assert_cmpint (episode->severity, ==, TG_SEVERITY_HIGH);
          g_assert_true (g_hash_table_add (incidents, (gpointer) subject));
        }
      if (count_of_check (episode, tg_checks_find ("late-entry")) == 0)
        continue;
      n_slow++;
      g_assert_cmpuint (episode->items->len, >, 900);
      tg_assert_contains (story, " of 1,020 visits (9");
      tg_assert_contains (story, ", and not improving. Elsewhere it is 0%.");
    }
  g_assert_cmpuint (g_hash_table_size (incidents), ==, trial.n_incidents);
  g_assert_cmpuint (n_slow, ==, 1);
  g_assert_cmpuint (n_chance, ==, 2);
}

static char *
shuffle_rows (const char *text)
{
  g_auto (GStrv) lines = g_strsplit (text, "\n", -1);
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (int i = (int) g_strv_length (lines) - 2; i > 1; i--)
    {
      const int other = g_rand_int_range (random, 1, i + 1);
      char *line = lines[i];

      lines[i] = lines[other];
      lines[other] = line;
    }
  return g_strjoinv ("\n", lines);
}

static void
test_order_of_rows (void)
{
  const BusyTrial trial = { 3, 5, 30, TRUE, TRUE, 12, 2 };
  g_autofree char *text = busy_trial_write (&trial);
  g_autofree char *shuffled = shuffle_rows (text);
  g_autoptr (TgQueue) queue = review_text (text);
  g_autoptr (TgQueue) other = review_text (shuffled);

  assert_nothing_hidden (queue);
  g_assert_cmpuint (tg_queue_get_count (queue), >, 200);
  g_assert_cmpuint (tg_queue_get_count (queue), ==, tg_queue_get_count (other));
  for (guint i = 0; i < tg_queue_get_count (queue); i++)
    {
      const TgQueueItem *item = tg_queue_get (queue, i);

      g_assert_cmpstr (item->episode->id, ==, tg_queue_find_episode (other, item->finding->id)->id);
    }
}

static char *
dup_first_id (const char *scenario)
{
  g_autoptr (TgResults) results = tg_scenario_run (scenario, NULL);
  g_autoptr (TgQueue) queue = tg_scenario_make_queue (results);

  return g_strdup (((const TgEpisode *) tg_queue_get_episodes (queue)->pdata[0])->id);
}

#define HABIT                                                                                      \
  "01-01 ENTERED VS.HR new_value=60 subject=S# times=30\n"                                         \
  "01-02 MODIFIED VS.HR old_value=60 new_value=61 subject=S# times=12 every=86400\n"
#define ACT                                                                                        \
  "plan [items] / critical = VS.HR\n01-01 ENTERED VS.HR new_value=60\n01-02 DATA_LOCKED VS\n"      \
  "01-03 MODIFIED VS.HR old_value=60 new_value=61 reason=Typo\n"

static void
test_ids_last (void)
{
  static const char *const pairs[][2] = {
    { HABIT, HABIT "export b.csv\n01-20 MODIFIED VS.HR old_value=60 new_value=61 subject=S29\n" },
    { ACT, ACT "export b.csv\n01-04 ENTERED VS.HR new_value=60 subject=S2\n"
               "01-05 MODIFIED VS.HR old_value=60 new_value=61 subject=S2 reason=Typo\n" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (pairs); i++)
    {
      g_autofree char *before = dup_first_id (pairs[i][0]);
      g_autofree char *after = dup_first_id (pairs[i][1]);

      g_assert_cmpstr (before, ==, after);
    }
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/episodes/ids-last", test_ids_last);
  g_test_add_func ("/episodes/order-of-rows", test_order_of_rows);
  g_test_add_func ("/episodes/a-million-events", test_a_million_events);
  return g_test_run ();
}
