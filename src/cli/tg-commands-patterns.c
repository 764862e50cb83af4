/* The patterns command: which sites or users are unlike their peers. */
#include "case/snapshot/tg-snapshot-scores.h"
#include "cli/tg-arguments.h"
#include "cli/tg-command.h"
#include "core/tg-i18n.h"
#include "report/tables/tg-patterns-table.h"

static char *by_name;
static gboolean lists_tests;

static gboolean
run_patterns (TgInvocation *invocation, GError **error)
{
  TgSplit by;
  g_autoptr (GArray) flags = NULL;
  TgPatterns *patterns;

  if (!tg_read_site_or_user (by_name, &by, error))
    return FALSE;
  patterns = tg_snapshot_get_patterns (invocation->snapshot, tg_split_get_column (by));
  if (lists_tests)
    return tg_invocation_list (invocation, tg_pattern_tests_table_new (patterns), error);
  flags = tg_snapshot_list_pattern_flags (invocation->snapshot, tg_split_get_column (by));
  return tg_invocation_list (invocation,
                             flags != NULL
                                 ? tg_pattern_flags_table_new (flags, tg_split_get_column (by))
                                 : tg_patterns_table_new (patterns),
                             error);
}

static const GOptionEntry patterns_options[] = {
  TG_SITE_OR_USER_OPTION (&by_name),
  { "tests", 0, 0, G_OPTION_ARG_NONE, &lists_tests, N_ ("List every test on every item"), NULL },
  G_OPTION_ENTRY_NULL,
};

const TgCommand tg_command_patterns = {
  "patterns",
  "CASE",
  N_ ("Find the sites or users that are unlike their peers"),
  "  trailglass-cli patterns study.trailglass\n"
  "  trailglass-cli patterns study.trailglass --by user --tests --format csv\n",
  1,
  1,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_UNCHECKED | TG_COMMAND_LISTS,
  patterns_options,
  run_patterns,
};
