/* The command that lists the queue: findings. */
#include "case/queue/tg-queue-view.h"
#include "cli/tg-command.h"
#include "core/tg-i18n.h"
#include "report/tables/tg-episodes-table.h"
#include "report/tables/tg-findings-table.h"

static char *check_id, *show_name, *severity_name, *grouping_name, *episode_id;
static gboolean lists_episodes;

typedef struct
{
  TgShow show;
  TgSeverity severity;
  TgGrouping grouping;
  const TgEpisode *episode;
} Choice;

static gboolean
read_choice (const TgQueue *queue, Choice *choice, GError **error)
{
  while (choice->show < TG_N_SHOWS
         && !g_str_equal (show_name != NULL ? show_name : "all", tg_show_get_name (choice->show)))
    choice->show++;
  while (choice->grouping < TG_N_GROUPINGS
         && g_strcmp0 (grouping_name, tg_grouping_get_name (choice->grouping)) != 0)
    choice->grouping++;

  if (choice->show == TG_N_SHOWS)
    return tg_fail_usage (error, _ ("--status is waiting, new, open, changed, follow-up, issue, "
                                    "decided, lapsed or all."));
  if (grouping_name != NULL && choice->grouping == TG_N_GROUPINGS)
    return tg_fail_usage (error, _ ("--count-by is check, site, subject or user."));
  if (severity_name != NULL && !tg_severity_parse (severity_name, &choice->severity))
    return tg_fail_usage (error, _ ("--severity is high, medium or low."));
  if (check_id != NULL && tg_queue_find_check (queue, check_id) == NULL
      && !g_str_equal (check_id, tg_check_raised_by_hand.id))
    return tg_fail_usage (error, _ ("There is no check “%s”. “checks” lists them."), check_id);
  if (lists_episodes && grouping_name != NULL)
    return tg_fail_usage (error, _ ("Give either --episodes or --count-by."));
  choice->episode = episode_id != NULL ? tg_queue_find_episode (queue, episode_id) : NULL;
  if (episode_id != NULL && choice->episode == NULL)
    return tg_fail_usage (error, _ ("There is no episode “%s”. “findings --episodes” lists them."),
                          episode_id);
  return TRUE;
}

static GPtrArray *
list_chosen (const TgInvocation *invocation, const Choice *choice)
{
  g_autoptr (GPtrArray) in_scope =
      tg_queue_list_in_scope (tg_snapshot_get_queue (invocation->snapshot), invocation->filter);
  GPtrArray *chosen = g_ptr_array_new ();

  for (guint i = 0; i < in_scope->len; i++)
    {
      const TgQueueItem *item = in_scope->pdata[i];

      if (tg_show_includes (choice->show, item)
          && (episode_id == NULL || item->episode == choice->episode)
          && (check_id == NULL || g_str_equal (item->finding->check->id, check_id))
          && (severity_name == NULL || item->finding->severity == choice->severity))
        g_ptr_array_add (chosen, in_scope->pdata[i]);
    }
  return chosen;
}

static gboolean
list_findings (TgInvocation *invocation, GPtrArray *list, GError **error)
{
  TgTable *table = tg_findings_table_new (invocation->snapshot, list,
                                          invocation->format == TG_TABLE_FORMAT_TERMINAL);

  return tg_invocation_list (invocation, table, error);
}

static gboolean
list_episodes (TgInvocation *invocation, const GPtrArray *list, GError **error)
{
  g_autoptr (GPtrArray) episodes = tg_queue_list_episodes (list);

  return tg_invocation_list (invocation, tg_episodes_table_new (invocation->snapshot, episodes),
                             error);
}

/* Beside the listing, so that the listing stays one row for each finding. */
static void
tell_story (const TgEpisode *episode)
{
  g_autofree char *title = tg_episode_dup_title (episode);
  g_autofree char *story = tg_episode_dup_story (episode);

  tg_warn_line ("%s", title);
  tg_warn_line ("%s", story);
}

static gboolean
list_groups (TgInvocation *invocation, const GPtrArray *list, TgGrouping grouping, GError **error)
{
  const TgTableColumn columns[] = {
    { .name = grouping_name },
    { .name = "high", .type = TG_TABLE_COUNT },
    { .name = "medium", .type = TG_TABLE_COUNT },
    { .name = "low", .type = TG_TABLE_COUNT },
    { .name = "count", .type = TG_TABLE_COUNT },
    { 0 },
  };
  g_autoptr (GPtrArray) groups =
      tg_queue_group (tg_snapshot_get_queue (invocation->snapshot), list, grouping);
  TgTable *table = tg_table_new (columns);

  for (guint i = 0; i < groups->len; i++)
    {
      const TgFindingGroup *group = groups->pdata[i];

      tg_table_add (table, *group->key != '\0' ? group->key : NULL);
      for (gsize j = 0; j < G_N_ELEMENTS (group->by_severity); j++)
        tg_table_add_count (table, group->by_severity[j]);
      tg_table_add_count (table, group->items->len);
    }
  return tg_invocation_list (invocation, table, error);
}

/* A short list must not pass for a clean study. */
static void
warn_of_gaps (const TgQueue *queue)
{
  const TgCheckResult *only = check_id != NULL ? tg_queue_find_check (queue, check_id) : NULL;
  g_autofree char *gaps = tg_queue_describe_gaps (queue);

  if (only != NULL && only->why != NULL)
    tg_warn_line ("%s (%s): %s", check_id, tg_check_status_get_name (only->status),
                  tg_message_get_text (only->why));
  if (check_id == NULL && gaps != NULL)
    tg_warn_line (_ ("%s. “checks” says why."), gaps);
}

static gboolean
run_findings (TgInvocation *invocation, GError **error)
{
  g_autoptr (GPtrArray) list = NULL;
  Choice choice = { 0 };

  if (!read_choice (tg_snapshot_get_queue (invocation->snapshot), &choice, error))
    return FALSE;
  list = list_chosen (invocation, &choice);
  warn_of_gaps (tg_snapshot_get_queue (invocation->snapshot));
  if (lists_episodes)
    return list_episodes (invocation, list, error);
  if (choice.episode != NULL)
    tell_story (choice.episode);
  return grouping_name != NULL ? list_groups (invocation, list, choice.grouping, error)
                               : list_findings (invocation, list, error);
}

const TgCommand tg_command_findings = {
  "findings",
  "CASE",
  N_ ("List the exceptions found, in order of risk"),
  "  trailglass-cli findings study.trailglass --episodes --status waiting\n"
  "  trailglass-cli findings study.trailglass --check change-after-lock\n"
  "  trailglass-cli findings study.trailglass --status waiting --site 204\n"
  "  trailglass-cli findings study.trailglass --status new --count-by site\n",
  1,
  1,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_LISTS | TG_COMMAND_FILTERS,
  (const GOptionEntry[]){
      { "episodes", 0, 0, G_OPTION_ARG_NONE, &lists_episodes,
        N_ ("List the episodes that the findings are in, each with its story"), NULL },
      { "episode", 0, 0, G_OPTION_ARG_STRING, &episode_id,
        N_ ("Only the findings of this episode, or of the one that this finding is in"), "ID" },
      { "check", 0, 0, G_OPTION_ARG_STRING, &check_id, N_ ("Only this check's findings"), "ID" },
      { "status", 0, 0, G_OPTION_ARG_STRING, &show_name,
        N_ ("waiting, new, open, changed, follow-up, issue, decided, lapsed or all (the default)"),
        "STATUS" },
      { "severity", 0, 0, G_OPTION_ARG_STRING, &severity_name, N_ ("high, medium or low"),
        "SEVERITY" },
      { "count-by", 0, 0, G_OPTION_ARG_STRING, &grouping_name,
        N_ ("Count the findings for each check, site, subject or user"), "GROUP" },
      G_OPTION_ENTRY_NULL,
  },
  run_findings,
};
