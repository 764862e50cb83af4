/* The listings of what was signed: decisions, and sign-offs with reviewed checks and the close-out.
 */
#include "case/review/tg-review-state.h"
#include "cli/tg-arguments.h"
#include "cli/tg-command.h"
#include "core/tg-i18n.h"
#include "report/tables/tg-close-out-tables.h"
#include "report/tables/tg-log-tables.h"

static char *list_name, *from, *to;

static void
add_texts (TgTable *table, const char *const *texts, gsize n_texts)
{
  for (gsize i = 0; i < n_texts; i++)
    tg_table_add (table, texts[i]);
}

static void
add_signature (TgTable *table, const TgLogEntry *entry)
{
  tg_table_add_time (table, entry->time);
  add_texts (table, (const char *[]){ entry->actor, entry->signer_name, entry->meaning }, 3);
}

static gboolean
run_decisions (TgInvocation *invocation, GError **error)
{
  g_autoptr (GPtrArray) decisions = NULL;
  TgDecisionList list = TG_DECISIONS_ALL;

  while (list_name != NULL && !g_str_equal (list_name, tg_decision_list_get_name (list)))
    if (++list == TG_N_DECISION_LISTS)
      return tg_fail_usage (
          error, _ ("--list is all, standing, open-actions, overdue, unapproved or conflicts."));

  decisions = tg_snapshot_list_decisions (invocation->snapshot, list);
  return tg_invocation_list (
      invocation,
      tg_decisions_table_new (invocation->snapshot, decisions, list == TG_DECISIONS_ALL), error);
}

const TgCommand tg_command_decisions = {
  "decisions",
  "CASE",
  N_ ("List decisions with their history, actions, approvals and conflicts"),
  "  trailglass-cli decisions study.trailglass --list open-actions --format csv\n",
  1,
  1,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_LISTS,
  (const GOptionEntry[]){
      { "list", 0, 0, G_OPTION_ARG_STRING, &list_name,
        N_ ("all (the default), standing, open-actions, overdue, unapproved or conflicts"),
        "LIST" },
      G_OPTION_ENTRY_NULL,
  },
  run_decisions,
};

static gboolean
list_signed (TgInvocation *invocation, GError **error)
{
  static const TgTableColumn columns[] = {
    { .name = "kind" },
    { .name = "subject" },
    { .name = "current" },
    { .name = "time" },
    { .name = "signer" },
    { .name = "name" },
    { .name = "meaning" },
    { .name = "comment" },
    { .name = "open_items", .type = TG_TABLE_COUNT },
    { .name = "approved_by" },
    { .name = "entry" },
    { .name = "changes" },
    { .name = "caution" },
    { .name = "approval_caution" },
    { 0 },
  };
  const TgSnapshot *snapshot = invocation->snapshot;
  const GArray *sign_offs = tg_decisions_get_sign_offs (tg_snapshot_get_decisions (snapshot));
  const GArray *reviews = tg_decisions_get_check_reviews (tg_snapshot_get_decisions (snapshot));
  g_autoptr (TgSignatureCautions) cautions = tg_snapshot_new_cautions (snapshot);
  TgTable *table = tg_table_new (columns);

  for (guint i = 0; i < sign_offs->len; i++)
    {
      const TgSignOff *one = &g_array_index (sign_offs, TgSignOff, i);
      g_autofree char *period = tg_sign_off_describe_period (one);
      g_auto (GStrv) changes = tg_snapshot_list_changes (snapshot, one);

      add_texts (table, (const char *[]){ "period", period, changes[0] == NULL ? "yes" : "no" }, 3);
      add_signature (table, one->entry);
      tg_table_add (table, one->comment);
      tg_table_add_count (table, one->n_waiting + one->n_open_actions);
      add_texts (
          table,
          (const char *[]){ one->approval != NULL ? one->approval->actor : NULL, one->entry->hash },
          2);
      tg_table_take (table, changes[0] != NULL ? g_strjoinv (" ", changes) : NULL);
      tg_table_take (table, tg_signature_cautions_describe (cautions, one->entry));
      tg_table_take (table, tg_signature_cautions_describe (cautions, one->approval));
    }
  for (guint i = 0; i < reviews->len; i++)
    {
      const TgCheckReview *one = &g_array_index (reviews, TgCheckReview, i);
      const TgCheckResult *result =
          tg_queue_find_check (tg_snapshot_get_queue (snapshot), one->check);
      const gboolean is_current =
          result != NULL && tg_snapshot_find_check_review (snapshot, result) == one;

      add_texts (table, (const char *[]){ "check", one->check, is_current ? "yes" : "no" }, 3);
      add_signature (table, one->entry);
      add_texts (table, (const char *[]){ one->comment, NULL, NULL, one->entry->hash, NULL }, 5);
      tg_table_take (table, tg_signature_cautions_describe (cautions, one->entry));
      tg_table_add (table, NULL);
    }
  return tg_invocation_list (invocation, table, error);
}

static gboolean
list_preview (TgInvocation *invocation, GError **error)
{
  TgTime start = TG_TIME_NONE, end = TG_TIME_NONE;

  if (!tg_read_period (from, to, &start, &end, error))
    return FALSE;
  if (start != TG_TIME_NONE && start > end)
    return tg_fail_usage (error, _ ("The period ends before it begins."));
  return tg_invocation_list (
      invocation, tg_sign_off_preview_table_new (invocation->snapshot, start, end), error);
}

static gboolean
run_sign_offs (TgInvocation *invocation, GError **error)
{
  if (g_strcmp0 (list_name, "preview") == 0)
    return list_preview (invocation, error);
  if (from != NULL || to != NULL)
    return tg_fail_usage (error, _ ("--from and --to are only for --list preview."));
  if (g_strcmp0 (list_name, "close-out") == 0)
    return tg_invocation_list (invocation, tg_close_out_table_new (invocation->snapshot), error);
  if (list_name == NULL || g_str_equal (list_name, "signed"))
    return list_signed (invocation, error);
  return tg_fail_usage (error, _ ("--list is signed, close-out or preview."));
}

const TgCommand tg_command_sign_offs = {
  "sign-offs",
  "CASE",
  N_ ("List the periods and checks signed off, or the steps of the close-out"),
  "  trailglass-cli sign-offs study.trailglass\n"
  "  trailglass-cli sign-offs study.trailglass --list close-out\n",
  1,
  1,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_LISTS,
  (const GOptionEntry[]){
      { "list", 0, 0, G_OPTION_ARG_STRING, &list_name,
        N_ ("signed (the default), close-out, or preview: what a sign-off would record"), "LIST" },
      TG_PERIOD_OPTIONS (&from, &to),
      G_OPTION_ENTRY_NULL,
  },
  run_sign_offs,
};
