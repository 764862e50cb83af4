/* The commands that show what was checked: checks and coverage. */
#include "analysis/checks/tg-use-case.h"
#include "case/queue/tg-requests.h"
#include "cli/tg-command.h"
#include "core/tg-i18n.h"
#include "report/tables/tg-check-tables.h"

static gboolean
run_checks (TgInvocation *invocation, GError **error)
{
  return tg_invocation_list (
      invocation, tg_checks_table_new (tg_snapshot_get_queue (invocation->snapshot)), error);
}

const TgCommand tg_command_checks = {
  "checks",
  "CASE",
  N_ ("Show each check's outcome, and what it lacks"),
  "  trailglass-cli checks study.trailglass\n",
  1,
  1,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_LISTS,
  NULL,
  run_checks,
};

static gboolean lists_all, lists_requests;

static gboolean
list_requests (TgInvocation *invocation, GError **error)
{
  static const TgTableColumn columns[] = {
    { .name = "use_cases" },
    { .name = "request" },
    { .name = "checks" },
    { 0 },
  };
  g_autoptr (GPtrArray) requests = tg_requests_new (tg_snapshot_get_results (invocation->snapshot));
  TgTable *table = tg_table_new (columns);

  for (guint i = 0; i < requests->len; i++)
    {
      const TgRequest *request = requests->pdata[i];

      tg_table_add (table, request->use_cases->str);
      tg_table_add (table, request->text);
      tg_table_add (table, request->checks->str);
    }
  return tg_invocation_list (invocation, table, error);
}

static gboolean
run_coverage (TgInvocation *invocation, GError **error)
{
  const TgResults *results = tg_snapshot_get_results (invocation->snapshot);
  const guint n_use_cases = lists_all ? tg_use_cases_get_count () : TG_N_PAPER_USE_CASES;

  if (lists_requests)
    return list_requests (invocation, error);
  return tg_invocation_list (invocation, tg_coverage_table_new (results, n_use_cases), error);
}

const TgCommand tg_command_coverage = {
  "coverage",
  "CASE",
  N_ ("Show which of the 22 use cases were assessed, and what to ask for"),
  "  trailglass-cli coverage study.trailglass\n"
  "  trailglass-cli coverage study.trailglass --requests --format csv --output requests.csv\n",
  1,
  1,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_LISTS,
  (const GOptionEntry[]){
      { "all", 0, 0, G_OPTION_ARG_NONE, &lists_all,
        N_ ("Also the ALCOA, consent, governance and protocol rules"), NULL },
      { "requests", 0, 0, G_OPTION_ARG_NONE, &lists_requests,
        N_ ("List only what is missing, each thing once"), NULL },
      G_OPTION_ENTRY_NULL,
  },
  run_coverage,
};
