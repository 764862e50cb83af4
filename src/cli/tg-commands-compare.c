/* The commands that compare: diff, state, history, diff-dataset and diff-design. */
#include "analysis/compare/tg-casebook.h"
#include "analysis/compare/tg-changes.h"
#include "analysis/compare/tg-deliveries.h"
#include "analysis/compare/tg-transfer.h"
#include "analysis/compare/tg-versions.h"
#include "cli/tg-arguments.h"
#include "cli/tg-command.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "store/tg-query.h"

#define COMPARES                                                                                   \
  (TG_COMMAND_OPENS_CASE | TG_COMMAND_UNCHECKED | TG_COMMAND_LISTS | TG_COMMAND_FILTERS)

static char *from_when, *to_when, *at, *count_by, *key;
static gboolean only_critical, with_reverted, by_field, against_trail;

static gboolean
print_sheet (TgInvocation *invocation, TgSheet *sheet, GError **error)
{
  return tg_invocation_list (invocation, tg_table_ref (sheet->table), error);
}

static gboolean
print_narrowed (TgInvocation *invocation, TgSheet *sheet, GError **error)
{
  g_autoptr (TgSheet) narrowed = tg_sheet_narrow (sheet, invocation->filter);

  return print_sheet (invocation, narrowed, error);
}

static gboolean
read_moment (const TgInvocation *invocation, const char *text, gboolean is_end, TgMoment *moment,
             GError **error)
{
  return tg_moment_parse (tg_snapshot_get_study (invocation->snapshot), text, is_end, moment, error)
         || tg_blame_usage_if_invalid (error);
}

static gboolean
run_diff (TgInvocation *invocation, GError **error)
{
  const TgStudy *study = tg_snapshot_get_study (invocation->snapshot);
  g_autoptr (TgSheet) all = NULL;
  g_autoptr (TgSheet) narrowed = NULL;
  g_autoptr (TgSheet) counts = NULL;
  TgColumn column = TG_COLUMN_SITE;
  TgMoment from, to;

  if (from_when == NULL)
    return tg_fail_usage (error, _ ("Say which moment to compare from with --from WHEN."));
  if (count_by != NULL
      && (!tg_column_parse (count_by, &column)
          || (column != TG_COLUMN_SITE && column != TG_COLUMN_FORM)))
    return tg_fail_usage (error, _ ("--count-by is site or form, not “%s”."), count_by);
  if (!read_moment (invocation, from_when, FALSE, &from, error)
      || !read_moment (invocation, to_when != NULL ? to_when : "end", TRUE, &to, error)
      || (only_critical && !tg_changes_check_critical (study, error)))
    return FALSE;

  all = tg_changes_compare (study, from, to, &invocation->progress, error);
  if (all == NULL)
    return FALSE;
  narrowed = tg_changes_narrow (all, invocation->filter,
                                (only_critical ? TG_CHANGES_ONLY_CRITICAL : 0)
                                    | (with_reverted ? TG_CHANGES_WITH_REVERTED : 0));
  if (count_by != NULL)
    counts = tg_changes_count (narrowed, column);
  return print_sheet (invocation, counts != NULL ? counts : narrowed, error);
}

const TgCommand tg_command_diff = {
  "diff",
  "CASE --from WHEN --to WHEN",
  N_ ("List the values that differ between two moments or deliveries"),
  "  trailglass-cli diff study.trailglass --from 2024-06-01 --to 2024-06-30 --site 204\n"
  "  trailglass-cli diff study.trailglass --from delivery-1 --to delivery-2 --count-by form\n"
  "  trailglass-cli diff study.trailglass --from lock --to end --critical\n"
  "\nWHEN: a time, a delivery's name, start, entry, signature, lock, database-lock or end.\n",
  1,
  1,
  COMPARES | TG_COMMAND_NO_PERIOD,
  (const GOptionEntry[]){
      { "from", 0, 0, G_OPTION_ARG_STRING, &from_when, N_ ("The moment to compare from"), "WHEN" },
      { "to", 0, 0, G_OPTION_ARG_STRING, &to_when,
        N_ ("The moment to compare to; by default the end"), "WHEN" },
      { "critical", 0, 0, G_OPTION_ARG_NONE, &only_critical,
        N_ ("Only items that the plan calls critical"), NULL },
      { "reverted", 0, 0, G_OPTION_ARG_NONE, &with_reverted,
        N_ ("Also list fields that changed and changed back"), NULL },
      { "count-by", 0, 0, G_OPTION_ARG_STRING, &count_by, N_ ("Count the differences"),
        "site|form" },
      G_OPTION_ENTRY_NULL,
  },
  run_diff,
};

static gboolean
run_state (TgInvocation *invocation, GError **error)
{
  g_autoptr (TgFilter) action = tg_filter_dup_action (invocation->filter);
  g_autoptr (TgSheet) sheet = NULL;
  TgMoment moment;

  if (!tg_filter_is_empty (action) || invocation->filter->search != NULL)
    return tg_fail_usage (
        error,
        _ ("A state can be narrowed only by where its fields are, as with --site or --form."));
  if (!read_moment (invocation, at != NULL ? at : "end", TRUE, &moment, error))
    return FALSE;
  sheet =
      tg_casebook_cut (tg_snapshot_get_study (invocation->snapshot), invocation->filter, moment);
  return print_sheet (invocation, sheet, error);
}

const TgCommand tg_command_state = {
  "state",
  "CASE",
  N_ ("List the data as they stood at a moment, with each field's status"),
  "  trailglass-cli state study.trailglass --at 2024-06-30 --format csv --output cut-off.csv\n"
  "  trailglass-cli state study.trailglass --subject 206-002 --form AE\n",
  1,
  1,
  COMPARES | TG_COMMAND_NO_PERIOD,
  (const GOptionEntry[]){
      { "at", 0, 0, G_OPTION_ARG_STRING, &at, N_ ("The moment, as for diff; by default the end"),
        "WHEN" },
      G_OPTION_ENTRY_NULL,
  },
  run_state,
};

static gboolean
run_history (TgInvocation *invocation, GError **error)
{
  const TgStudy *study = tg_snapshot_get_study (invocation->snapshot);
  g_autoptr (GArray) rows = tg_trail_select (study->trail, invocation->filter, NULL);
  g_autoptr (TgSheet) sheet =
      by_field ? tg_history_list_fields (study, rows) : tg_history_list_events (study, rows);

  return print_sheet (invocation, sheet, error);
}

const TgCommand tg_command_history = {
  "history",
  "CASE",
  N_ ("List each field's values in turn, with the characters that changed"),
  "  trailglass-cli history study.trailglass --subject 204-001 --item FEV1\n"
  "  trailglass-cli history study.trailglass --fields --site 204\n",
  1,
  1,
  COMPARES,
  (const GOptionEntry[]){
      { "fields", 0, 0, G_OPTION_ARG_NONE, &by_field,
        N_ ("List one line for each changed field, the most changed first"), NULL },
      G_OPTION_ENTRY_NULL,
  },
  run_history,
};

static TgSheet *
compare_with_trail (TgInvocation *invocation, const TgDataset *dataset, GError **error)
{
  const char *when =
      at != NULL ? at
                 : tg_transfer_get_when (tg_snapshot_get_trail (invocation->snapshot), dataset);
  TgMoment moment;

  if (!read_moment (invocation, when, TRUE, &moment, error))
    return NULL;
  tg_warn_line (_ ("The trail is replayed to %s."), when);
  return tg_transfer_compare (tg_snapshot_get_study (invocation->snapshot), dataset, moment, error);
}

static TgSheet *
compare_deliveries (TgInvocation *invocation, const TgDataset *earlier, GError **error)
{
  const TgDataset *later = tg_invocation_find_dataset (invocation, invocation->arguments[2], error);
  g_auto (GStrv) names = NULL;

  if (later == NULL)
    return NULL;
  names = key != NULL ? g_strsplit (key, ",", -1) : tg_deliveries_propose_key (earlier, later);
  return tg_deliveries_compare (tg_snapshot_get_study (invocation->snapshot), earlier, later,
                                (const char *const *) names, error);
}

static gboolean
run_diff_dataset (TgInvocation *invocation, GError **error)
{
  const TgDataset *first;
  g_autoptr (TgSheet) sheet = NULL;

  if (against_trail == (invocation->arguments[2] != NULL) || (against_trail ? key : at) != NULL)
    return tg_fail_usage (error, _ ("Name two datasets, perhaps with --key; or one with --trail, "
                                    "perhaps with --at."));
  first = tg_invocation_find_dataset (invocation, invocation->arguments[1], error);
  if (first != NULL)
    sheet = against_trail ? compare_with_trail (invocation, first, error)
                          : compare_deliveries (invocation, first, error);
  return sheet != NULL && print_narrowed (invocation, sheet, error);
}

const TgCommand tg_command_diff_dataset = {
  "diff-dataset",
  "CASE NAME [LATER]",
  N_ ("Compare a dataset with a later delivery of it, or with the trail"),
  "  trailglass-cli diff-dataset study.trailglass LB 'LB (2)' --key USUBJID,LBTESTCD,VISIT\n"
  "  trailglass-cli diff-dataset study.trailglass LB --trail --at 2024-06-30\n",
  2,
  3,
  COMPARES,
  (const GOptionEntry[]){
      { "key", 0, 0, G_OPTION_ARG_STRING, &key, N_ ("Pair rows by these, not the proposed key"),
        "COLUMN[,COLUMN]" },
      { "trail", 0, 0, G_OPTION_ARG_NONE, &against_trail, N_ ("Compare with the replayed trail"),
        NULL },
      { "at", 0, 0, G_OPTION_ARG_STRING, &at,
        N_ ("Replay to this moment, not the dataset's own date or delivery"), "WHEN" },
      G_OPTION_ENTRY_NULL,
  },
  run_diff_dataset,
};

static const TgDesignEntry *
find_version (const GPtrArray *versions, const char *wanted, GError **error)
{
  g_autoptr (GString) names = g_string_new (NULL);

  for (guint i = 0; i < versions->len; i++)
    {
      g_autofree char *name = tg_version_dup_name (versions, versions->pdata[i]);

      if (g_str_equal (name, wanted))
        return versions->pdata[i];
      g_string_append_printf (names, "%s%s", i > 0 ? ", " : "", name);
    }
  tg_fail (error, TG_ERROR_NOT_FOUND, _ ("The case has no design version “%s”. It has: %s."),
           wanted, names->str);
  return NULL;
}

static gboolean
run_diff_design (TgInvocation *invocation, GError **error)
{
  const TgStudy *study = tg_snapshot_get_study (invocation->snapshot);
  const char *const *names = invocation->arguments + 1;
  g_autoptr (GPtrArray) versions = tg_versions_list (study->trail);
  g_autoptr (GArray) rows = NULL;
  g_autoptr (TgSheet) sheet = NULL;
  const TgDesignEntry *pair[2];

  if (names[0] != NULL && names[1] == NULL)
    return tg_fail_usage (error, _ ("Name two versions, or none for the last two."));
  if (!tg_versions_check (versions, error))
    return FALSE;
  for (guint i = 0; i < 2; i++)
    {
      pair[i] = names[0] != NULL ? find_version (versions, names[i], error)
                                 : versions->pdata[versions->len - 2 + i];
      if (pair[i] == NULL)
        return FALSE;
    }
  tg_warn_line (_ ("From version %s to version %s."), pair[0]->key, pair[1]->key);
  rows = tg_trail_select (study->trail, invocation->filter, NULL);
  sheet = tg_versions_compare (study, pair[0], pair[1], rows);
  return print_sheet (invocation, sheet, error);
}

const TgCommand tg_command_diff_design = {
  "diff-design",
  "CASE [VERSION VERSION]",
  N_ ("Compare two versions of the study design, with the subjects affected"),
  "  trailglass-cli diff-design study.trailglass\n"
  "  trailglass-cli diff-design study.trailglass 1 2 --site 204 --format csv\n",
  1,
  3,
  COMPARES,
  NULL,
  run_diff_design,
};
