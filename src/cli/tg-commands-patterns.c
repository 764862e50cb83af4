/* The patterns command: which sites or users are unlike their peers. */
#include "case/snapshot/tg-snapshot-scores.h"
#include "cli/tg-command.h"
#include "core/tg-i18n.h"
#include "report/tables/tg-patterns-table.h"

static char *by_name;
static gboolean lists_tests;

static gboolean
run_patterns (TgInvocation *invocation, GError **error)
{
  const gboolean by_user = g_strcmp0 (by_name, "user") == 0;
  const TgColumn by = by_user ? TG_COLUMN_USER : TG_COLUMN_SITE;
  g_autoptr (GArray) flags = NULL;
  TgPatterns *patterns;

  if (by_name != NULL && !by_user && !g_str_equal (by_name, "site"))
    return tg_fail_usage (error, _ ("“--by” takes site or user, not “%s”."), by_name);
  patterns = tg_snapshot_get_patterns (invocation->snapshot, by);
  if (lists_tests)
    return tg_invocation_list (invocation, tg_pattern_tests_table_new (patterns), error);
  flags = tg_snapshot_list_pattern_flags (invocation->snapshot, by);
  return tg_invocation_list (invocation,
                             flags != NULL ? tg_pattern_flags_table_new (flags, by)
                                           : tg_patterns_table_new (patterns),
                             error);
}

static const GOptionEntry patterns_options[] = {
  { "by", 0, 0, G_OPTION_ARG_STRING, &by_name, N_ ("site (the default) or user"), "GROUP" },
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
