/* The commands that show what the checks found: checks and findings. */
#include "cli/tg-command.h"
#include "core/tg-i18n.h"

static gboolean
run_checks (TgInvocation *invocation, GError **error)
{
  static const char *const columns[] = { "check", "use_case", "status", "findings", "why", NULL };
  g_autoptr (TgListing) listing = tg_listing_new (invocation->output, invocation->format, columns);

  for (guint i = 0; i < tg_checks_get_count (); i++)
    {
      const TgCheckResult *result = &invocation->snapshot->results->checks[i];

      tg_listing_add_text (listing, result->check->id);
      tg_listing_add_text (listing, result->check->use_case);
      tg_listing_add_text (listing, tg_check_status_get_name (result->status));
      tg_listing_add_number (listing, result->n_findings);
      tg_listing_add_text (listing, result->why);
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

static char *check_id;

static const char *const finding_columns[] = { "id",       "check",  "severity", "status",
                                               "decision", "events", "summary",  NULL };

/* A table leaves these to the summary. */
static const TgColumn key_columns[] = {
  TG_COLUMN_STUDY,        TG_COLUMN_SITE, TG_COLUMN_SUBJECT,     TG_COLUMN_VISIT,
  TG_COLUMN_VISIT_REPEAT, TG_COLUMN_FORM, TG_COLUMN_FORM_REPEAT, TG_COLUMN_GROUP,
  TG_COLUMN_GROUP_REPEAT, TG_COLUMN_ITEM, TG_COLUMN_USER,        TG_COLUMN_DEVICE
};

static void
list_finding (TgListing *listing, const TgSnapshot *snapshot, const TgFinding *finding,
              gsize n_keys)
{
  const TgDecision *decision = tg_decisions_get_current (snapshot->decisions, finding->id);

  tg_listing_add_text (listing, finding->id);
  tg_listing_add_text (listing, finding->check->id);
  tg_listing_add_text (listing, tg_severity_get_name (finding->severity));
  tg_listing_add_text (listing,
                       tg_finding_status_get_name (tg_snapshot_get_status (snapshot, finding)));
  tg_listing_add_text (listing, decision != NULL ? tg_verdict_get_name (decision->verdict) : NULL);
  tg_listing_add_number (listing, finding->rows->len);
  tg_listing_add_text (listing, finding->summary);
  for (gsize i = 0; i < n_keys; i++)
    tg_listing_add_text (listing, tg_finding_get_text (finding, snapshot->trail, key_columns[i]));
}

static gboolean
run_findings (TgInvocation *invocation, GError **error)
{
  const TgResults *results = invocation->snapshot->results;
  const TgCheck *check = check_id != NULL ? tg_checks_find (check_id) : NULL;
  const gsize n_keys = invocation->format == TG_LISTING_TABLE ? 0 : G_N_ELEMENTS (key_columns);
  const char *names[G_N_ELEMENTS (finding_columns) + G_N_ELEMENTS (key_columns)] = { NULL };
  g_autoptr (TgListing) listing = NULL;

  if (check_id != NULL && check == NULL)
    return tg_fail_usage (error, _ ("There is no check “%s”. “checks” lists them."), check_id);

  memcpy (names, finding_columns, sizeof finding_columns);
  for (gsize i = 0; i < n_keys; i++)
    names[G_N_ELEMENTS (finding_columns) - 1 + i] = tg_column_get_name (key_columns[i]);
  listing = tg_listing_new (invocation->output, invocation->format, names);
  for (guint i = 0; i < results->findings->len; i++)
    if (check == NULL || ((const TgFinding *) results->findings->pdata[i])->check == check)
      list_finding (listing, invocation->snapshot, results->findings->pdata[i], n_keys);

  for (const TgCheckResult *result = results->checks;
       result < results->checks + tg_checks_get_count (); result++)
    if (result->why != NULL && (check == NULL || result->check == check))
      tg_warn_line ("%s (%s): %s", result->check->id, tg_check_status_get_name (result->status),
                    result->why);
  return tg_listing_finish (listing, error);
}

const TgCommand tg_command_findings = {
  "findings",
  "CASE",
  N_ ("List the exceptions found, most severe first"),
  "  trailglass-cli findings study.trailglass --check change-after-lock\n",
  1,
  1,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_LISTS,
  (const GOptionEntry[]){
      { "check", 0, 0, G_OPTION_ARG_STRING, &check_id, N_ ("Only this check's findings"), "ID" },
      G_OPTION_ENTRY_NULL,
  },
  run_findings,
};
