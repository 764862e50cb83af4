/* The episodes' cases, whose lines are those of tg-scenario.h. An answer gives each episode's
 * severity, kind and number of findings in the queue's order, and a remark is words that a title or
 * story must say. */
#include "selftest/tg-scenario.h"
#include "selftest/tg-selftest-private.h"

static void
describe_episodes (const TgQueue *queue, GString *actual, GString *said)
{
  const GPtrArray *episodes = tg_queue_get_episodes (queue);

  for (guint i = 0; i < episodes->len; i++)
    {
      const TgEpisode *episode = episodes->pdata[i];
      g_autofree char *title = tg_episode_dup_title (episode);
      g_autofree char *story = tg_episode_dup_story (episode);

      g_string_append_printf (actual, "%s%s %s %u", i > 0 ? ", " : "",
                              tg_severity_get_name (episode->severity),
                              tg_episode_kind_get_name (episode->kind), episode->items->len);
      g_string_append_printf (said, "%s%s: %s", i > 0 ? "\n" : "", title, story);
    }
}

static void
try_episodes (TgSelftestRun *run, const TgKnownCase *known)
{
  g_autofree char *lines = g_strconcat (known->shared, "\n", known->lines, NULL);
  g_autoptr (GError) error = NULL;
  g_autoptr (TgResults) results = tg_scenario_run (lines, &error);
  g_autoptr (TgQueue) queue = results != NULL ? tg_scenario_make_queue (results) : NULL;
  g_autoptr (GString) actual = g_string_new (NULL);
  g_autoptr (GString) said = g_string_new (NULL);

  if (queue != NULL)
    describe_episodes (queue, actual, said);
  tg_selftest_record (run,
                      &(TgObserved){ known->subject, known->shared, known->name, known->lines,
                                     known->answer, actual->str, said->str, known->remark, error });
}

static const char *
get_rule (guint index)
{
  static const char *const rules[] = { "same-act", "habit", "chance", "severity", NULL };

  return rules[index];
}

void
tg_selftest_try_episodes (TgSelftestRun *run)
{
  tg_selftest_try_cases (run, "episodes.cases", get_rule, try_episodes);
}
