/* The commands that show what was checked: checks and coverage. */
#include "analysis/checks/tg-use-case.h"
#include "case/queue/tg-requests.h"
#include "cli/tg-command.h"
#include "core/tg-i18n.h"

#define N_TABLE_CHECK_COLUMNS 5

static gboolean
run_checks (TgInvocation *invocation, GError **error)
{
  const char *columns[] = { "check",    "use_case",  "status",  "findings", "why", "title",
                            "severity", "principle", "version", "settings", NULL };
  const TgQueue *queue = tg_snapshot_get_queue (invocation->snapshot);
  const gboolean is_brief = invocation->format == TG_LISTING_TABLE;
  g_autoptr (TgListing) listing = NULL;

  if (is_brief)
    columns[N_TABLE_CHECK_COLUMNS] = NULL;
  listing = tg_listing_new (invocation->output, invocation->format, columns);
  for (guint i = 0; i < tg_queue_get_n_checks (queue); i++)
    {
      const TgCheckResult *result = tg_queue_get_check (queue, i);
      const TgCheck *check = result->check;

      tg_listing_add_text (listing, check->id);
      tg_listing_add_text (listing, check->use_case);
      tg_listing_add_text (listing, tg_check_status_get_name (result->status));
      tg_listing_add_number (listing, result->n_findings);
      tg_listing_add_text (listing, result->why);
      if (is_brief)
        continue;
      tg_listing_add_text (listing, check->title);
      tg_listing_add_text (listing, tg_severity_get_name (check->severity));
      tg_listing_add_text (
          listing, check->use_case != NULL ? tg_principle_get_name (check->principle) : NULL);
      tg_listing_add_number (listing, check->version);
      tg_listing_add_text (listing, result->settings);
    }
  return tg_listing_finish (listing, error);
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
  static const char *const columns[] = { "use_cases", "request", "checks", NULL };
  g_autoptr (GPtrArray) requests = tg_requests_new (tg_snapshot_get_results (invocation->snapshot));
  g_autoptr (TgListing) listing = tg_listing_new (invocation->output, invocation->format, columns);

  for (guint i = 0; i < requests->len; i++)
    {
      const TgRequest *request = requests->pdata[i];

      tg_listing_add_text (listing, request->use_cases->str);
      tg_listing_add_text (listing, request->text);
      tg_listing_add_text (listing, request->checks->str);
    }
  return tg_listing_finish (listing, error);
}

static char *
dup_check_ids (const TgUseCase *use_case)
{
  GString *ids = g_string_new (NULL);

  for (guint i = 0; i < tg_checks_get_count (); i++)
    if (g_str_equal (tg_checks_get (i)->use_case, use_case->id))
      g_string_append_printf (ids, "%s%s", ids->len > 0 ? ", " : "", tg_checks_get (i)->id);
  return g_string_free (ids, FALSE);
}

static gboolean
run_coverage (TgInvocation *invocation, GError **error)
{
  static const char *const columns[] = { "use_case",   "title",  "status", "findings", "assessed",
                                         "unassessed", "checks", "supply", NULL };
  const guint n_use_cases = lists_all ? tg_use_cases_get_count () : TG_N_PAPER_USE_CASES;
  g_autoptr (TgListing) listing = NULL;

  if (lists_requests)
    return list_requests (invocation, error);
  listing = tg_listing_new (invocation->output, invocation->format, columns);
  for (guint i = 0; i < n_use_cases; i++)
    {
      const TgUseCase *use_case = tg_use_cases_get (i);
      g_autoptr (TgCoverage) coverage =
          tg_coverage_new (tg_snapshot_get_results (invocation->snapshot), use_case);
      g_autofree char *checks = dup_check_ids (use_case);

      tg_listing_add_text (listing, use_case->id);
      tg_listing_add_text (listing, use_case->title);
      tg_listing_add_text (listing, tg_check_status_get_name (coverage->status));
      tg_listing_add_number (listing, coverage->n_findings);
      tg_listing_add_number (listing, coverage->n_assessed);
      tg_listing_add_number (listing, coverage->n_checks - coverage->n_assessed);
      tg_listing_add_text (listing, checks);
      tg_listing_add_text (listing, coverage->supply);
    }
  return tg_listing_finish (listing, error);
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
