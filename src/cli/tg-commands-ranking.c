/* The ranking command: a row for each site or user, the one to look at first on top. */
#include "cli/tg-arguments.h"
#include "cli/tg-command.h"
#include "core/tg-i18n.h"
#include "report/tables/tg-ranking-table.h"

static char *by_name;

static gboolean
run_ranking (TgInvocation *invocation, GError **error)
{
  TgSplit by;

  if (!tg_read_site_or_user (by_name, &by, error))
    return FALSE;

  g_autoptr (TgRanking) ranking = tg_ranking_new (invocation->snapshot, invocation->filter, by);
  g_autofree char *summary = tg_ranking_summarize (ranking);
  tg_warn_line ("%s", summary);
  return tg_invocation_list (invocation, tg_ranking_table_new (ranking), error);
}

static const GOptionEntry ranking_options[] = {
  TG_SITE_OR_USER_OPTION (&by_name),
  G_OPTION_ENTRY_NULL,
};

const TgCommand tg_command_ranking = {
  "ranking",
  "CASE [FILTER...]",
  N_ ("Say which sites or users to look at first, and why"),
  "  trailglass-cli ranking study.trailglass\n"
  "  trailglass-cli ranking study.trailglass --by user --site 204 --format csv\n",
  1,
  1,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_LISTS | TG_COMMAND_FILTERS,
  ranking_options,
  run_ranking,
};
