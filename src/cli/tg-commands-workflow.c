/* The commands that sign: decide, action, approve, acknowledge, review-checks and sign-off. */
#include "case/review/tg-case-workflow.h"
#include "case/review/tg-review-state.h"
#include "cli/tg-arguments.h"
#include "cli/tg-command.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"

static TgRuling ruling;
static char *verdict_name, *from, *to, *sign_off_hash;
static gboolean closes, reopens;

/* clang-format off */
#define COMMENT_OPTION \
  { "comment", 0, 0, G_OPTION_ARG_STRING, &ruling.comment, N_ ("Why you sign so"), "TEXT" }
#define CAPA_OPTION(name, field, help, value) \
  { name, 0, 0, G_OPTION_ARG_STRING, &ruling.capa.fields[field], help, value }
#define CAPA_OPTIONS \
  CAPA_OPTION ("root-cause", TG_CAPA_ROOT_CAUSE, N_ ("Why it happened"), "TEXT"), \
  CAPA_OPTION ("corrective", TG_CAPA_CORRECTIVE, N_ ("What puts it right"), "TEXT"), \
  CAPA_OPTION ("preventive", TG_CAPA_PREVENTIVE, N_ ("What keeps it from recurring"), "TEXT"), \
  CAPA_OPTION ("owner", TG_CAPA_OWNER, N_ ("Who sees to the actions"), "NAME"), \
  CAPA_OPTION ("due", TG_CAPA_DUE, N_ ("When they are due"), "YYYY-MM-DD"), \
  CAPA_OPTION ("escalation", TG_CAPA_ESCALATION, N_ ("To whom it was escalated"), "TEXT"), \
  CAPA_OPTION ("effectiveness", TG_CAPA_EFFECTIVENESS, N_ ("How the actions were checked"), "TEXT")
/* clang-format on */

static gboolean
require_comment (GError **error)
{
  return ruling.comment != NULL || tg_fail_usage (error, _ ("Say why with --comment TEXT."));
}

static void
question_due_date (void)
{
  if (!closes && tg_capa_is_overdue (&ruling.capa, g_get_real_time ()))
    tg_warn_line (_ ("The due date, %s, has already passed, so the actions are overdue."),
                  ruling.capa.fields[TG_CAPA_DUE]);
}

static void
print_signature (const char *what, const char *outcome, const TgLogEntry *entry)
{
  g_autofree char *time = tg_time_to_string (entry->time);

  tg_print_line (_ ("%s: %s. Signed by %s at %s, meaning “%s”."), what, outcome, entry->signer_name,
                 time, entry->meaning);
}

/* Confirms the signer's latest entry for each of @subjects. */
static gboolean
confirm (const TgInvocation *invocation, const char *const *subjects, const char *outcome)
{
  g_autoptr (TgSnapshot) after = tg_case_dup_snapshot (invocation->opened);
  const char *key = tg_identity_get_public_key (invocation->signer);
  guint last = tg_snapshot_get_entries (after)->len - 1;

  while (g_strcmp0 (((const TgLogEntry *) tg_snapshot_get_entries (after)->pdata[last])->public_key,
                    key)
         != 0)
    last--;
  for (; *subjects != NULL; subjects++)
    print_signature (*subjects, outcome, tg_snapshot_get_entries (after)->pdata[last]);
  question_due_date ();
  return TRUE;
}

typedef gboolean (*Choice) (const TgQueueItem *item);

static gboolean
is_decided (const TgQueueItem *item)
{
  return item->decision != NULL;
}

static gboolean
has_actions (const TgQueueItem *item)
{
  return item->decision != NULL && tg_verdict_has_actions (item->decision->verdict);
}

/* The findings that the arguments name, each once. An episode stands for those of its findings that
 * are chosen, and without any the command fails with @why_none. */
static const char **
dup_finding_ids (const TgInvocation *invocation, Choice is_chosen, const char *why_none,
                 GError **error)
{
  const TgQueue *queue = tg_snapshot_get_queue (invocation->snapshot);
  g_autoptr (GHashTable) named = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GPtrArray) ids = g_ptr_array_new ();

  for (const char *const *id = invocation->arguments + 1; *id != NULL; id++)
    {
      const gboolean names_episode = g_str_has_prefix (*id, TG_EPISODE_ID_PREFIX);
      const TgEpisode *episode = names_episode ? tg_queue_find_episode (queue, *id) : NULL;
      guint n_chosen = 0;

      if (!names_episode && g_hash_table_add (named, (gpointer) *id))
        g_ptr_array_add (ids, (gpointer) *id);
      for (guint i = 0; episode != NULL && i < episode->items->len; i++)
        {
          const TgQueueItem *item = episode->items->pdata[i];

          n_chosen += is_chosen (item);
          if (is_chosen (item) && g_hash_table_add (named, item->finding->id))
            g_ptr_array_add (ids, item->finding->id);
        }
      if (!names_episode || n_chosen > 0)
        continue;
      if (episode == NULL)
        tg_fail (error, TG_ERROR_NOT_FOUND,
                 _ ("There is no episode “%s”. “findings --episodes” lists them."), *id);
      else
        tg_fail (error, TG_ERROR_INVALID, _ ("Episode %s: %s"), *id, why_none);
      return NULL;
    }
  g_ptr_array_add (ids, NULL);
  return (const char **) g_ptr_array_free (g_steal_pointer (&ids), FALSE);
}

/* A reason says that earlier decisions are meant to go. */
static gboolean
is_to_decide (const TgQueueItem *item)
{
  return tg_queue_item_is_waiting (item)
         || (item->episode->n_waiting == 0 && ruling.reason != NULL);
}

static gboolean
run_decide (TgInvocation *invocation, GError **error)
{
  g_autofree const char **ids = NULL;

  if (verdict_name == NULL || !tg_verdict_parse (verdict_name, &ruling.verdict))
    return tg_fail_usage (error, _ ("--decision is no-issue, explained, follow-up or issue."));
  if (require_comment (error))
    ids = dup_finding_ids (invocation, is_to_decide,
                           _ ("None of its findings waits for a decision. To replace their "
                              "decisions, say why with --reason TEXT."),
                           error);
  return ids != NULL
         && tg_case_sign_ruling (invocation->opened, invocation->snapshot, ids, invocation->signer,
                                 &ruling, error)
         && confirm (invocation, invocation->arguments + 1, verdict_name);
}

const TgCommand tg_command_decide = {
  "decide",
  "CASE FINDING... --as ID --decision DECISION --comment TEXT",
  N_ ("Sign a decision on findings, or on those of an episode that wait"),
  "  trailglass-cli decide study.trailglass f10a1b2c3d4e5f6071 --as monitor1 \\\n      "
  "--decision explained --comment 'Matches the source notes'\n",
  2,
  G_MAXUINT,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_SIGNS,
  (const GOptionEntry[]){
      { "decision", 0, 0, G_OPTION_ARG_STRING, &verdict_name,
        N_ ("no-issue, explained, follow-up or issue"), "DECISION" },
      COMMENT_OPTION,
      { "reason", 0, 0, G_OPTION_ARG_STRING, &ruling.reason,
        N_ ("Why it supersedes an earlier decision, if the comment does not say"), "TEXT" },
      CAPA_OPTIONS,
      G_OPTION_ENTRY_NULL,
  },
  run_decide,
};

static gboolean
sign_step (TgInvocation *invocation, TgStepKind kind, GError **error)
{
  g_autofree const char **ids =
      kind == TG_STEP_APPROVED || kind == TG_STEP_ACKNOWLEDGED
          ? dup_finding_ids (invocation, is_decided, _ ("None of its findings is decided."), error)
          : dup_finding_ids (invocation, has_actions,
                             _ ("None of its findings is an issue or a follow-up."), error);

  return ids != NULL
         && tg_case_sign_step (invocation->opened, invocation->snapshot, ids, invocation->signer,
                               &(TgStepRequest){ kind, ruling.comment, ruling.capa }, error)
         && confirm (invocation, invocation->arguments + 1, tg_step_kind_get_name (kind));
}

static gboolean
run_action (TgInvocation *invocation, GError **error)
{
  const TgStepKind otherwise = reopens ? TG_STEP_REOPENED : TG_STEP_UPDATED;

  if (closes && reopens)
    return tg_fail_usage (error, _ ("Choose either --close or --reopen."));
  return require_comment (error)
         && sign_step (invocation, closes ? TG_STEP_CLOSED : otherwise, error);
}

const TgCommand tg_command_action = {
  "action",
  "CASE FINDING... --as ID --comment TEXT",
  N_ ("Update, close or reopen the actions of an issue or follow-up"),
  "  trailglass-cli action study.trailglass f10a1b2c3d4e5f6071 --as monitor1 \\\n      "
  "--owner 'Site 204' --due 2025-03-31 --comment 'Agreed at the visit'\n",
  2,
  G_MAXUINT,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_SIGNS,
  (const GOptionEntry[]){
      COMMENT_OPTION,
      CAPA_OPTIONS,
      { "close", 0, 0, G_OPTION_ARG_NONE, &closes, N_ ("The actions are done"), NULL },
      { "reopen", 0, 0, G_OPTION_ARG_NONE, &reopens, N_ ("They were closed too soon"), NULL },
      G_OPTION_ENTRY_NULL,
  },
  run_action,
};

static gboolean
approve_sign_off (TgInvocation *invocation, const char *hash, GError **error)
{
  const TgSnapshot *shown = invocation->snapshot;
  const TgSignOff *sign_off = tg_snapshot_find_sign_off (shown, hash);
  g_autofree char *changes =
      sign_off != NULL ? tg_snapshot_describe_changes (shown, sign_off) : NULL;

  if (!tg_case_approve_sign_off (invocation->opened, shown, hash, invocation->signer,
                                 ruling.comment, error))
    return FALSE;
  if (changes != NULL)
    tg_warn_line ("%s", changes);
  return confirm (invocation, (const char *[]){ _ ("Sign-off"), NULL }, _ ("approved"));
}

static gboolean
run_approve (TgInvocation *invocation, GError **error)
{
  if ((sign_off_hash != NULL) == (invocation->arguments[1] != NULL))
    return tg_fail_usage (error, _ ("Name either findings, or a sign-off with --sign-off."));
  if (sign_off_hash == NULL)
    return sign_step (invocation, TG_STEP_APPROVED, error);
  return approve_sign_off (invocation, g_str_equal (sign_off_hash, "latest") ? NULL : sign_off_hash,
                           error);
}

const TgCommand tg_command_approve = {
  "approve",
  "CASE [FINDING...] --as ID",
  N_ ("Approve another person's decisions, or their sign-off"),
  "  trailglass-cli approve study.trailglass f10a1b2c3d4e5f6071 --as manager1\n"
  "  trailglass-cli approve study.trailglass --sign-off latest --as manager1\n",
  1,
  G_MAXUINT,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_SIGNS,
  (const GOptionEntry[]){
      COMMENT_OPTION,
      { "sign-off", 0, 0, G_OPTION_ARG_STRING, &sign_off_hash, N_ ("A sign-off's entry, or latest"),
        "HASH" },
      G_OPTION_ENTRY_NULL,
  },
  run_approve,
};

static gboolean
run_acknowledge (TgInvocation *invocation, GError **error)
{
  return sign_step (invocation, TG_STEP_ACKNOWLEDGED, error);
}

const TgCommand tg_command_acknowledge = {
  "acknowledge",
  "CASE FINDING... --as ID",
  N_ ("Sign that you have read decisions"),
  "  trailglass-cli acknowledge study.trailglass f10a1b2c3d4e5f6071 --as investigator1\n",
  2,
  G_MAXUINT,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_SIGNS,
  (const GOptionEntry[]){ COMMENT_OPTION, G_OPTION_ENTRY_NULL },
  run_acknowledge,
};

static gboolean
run_review_checks (TgInvocation *invocation, GError **error)
{
  const char *const *ids = invocation->arguments + 1;
  const char *const all[] = { _ ("Every clear check"), NULL };

  return require_comment (error)
         && tg_case_review_checks (invocation->opened, invocation->snapshot, ids,
                                   invocation->signer, ruling.comment, error)
         && confirm (invocation, ids[0] != NULL ? ids : all, _ ("nothing found"));
}

const TgCommand tg_command_review_checks = {
  "review-checks",
  "CASE [CHECK...] --as ID --comment TEXT",
  N_ ("Sign checks that found nothing as reviewed"),
  "  trailglass-cli review-checks study.trailglass --as monitor1 --comment 'Settings fit'\n",
  1,
  G_MAXUINT,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_SIGNS,
  (const GOptionEntry[]){ COMMENT_OPTION, G_OPTION_ENTRY_NULL },
  run_review_checks,
};

static gboolean
run_sign_off (TgInvocation *invocation, GError **error)
{
  TgTime start = TG_TIME_NONE, end = TG_TIME_NONE;
  g_autoptr (TgSnapshot) after = NULL;
  g_autofree char *period = NULL;
  g_autofree char *counts = NULL;
  const GArray *sign_offs;
  const TgSignOff *latest;

  if (!tg_read_period (from, to, &start, &end, error))
    return FALSE;
  if (!require_comment (error)
      || !tg_case_sign_off (invocation->opened, invocation->snapshot, start, end,
                            invocation->signer, ruling.comment, error))
    return FALSE;

  after = tg_case_dup_snapshot (invocation->opened);
  sign_offs = tg_decisions_get_sign_offs (tg_snapshot_get_decisions (after));
  latest = &g_array_index (sign_offs, TgSignOff, sign_offs->len - 1);
  period = tg_sign_off_describe_period (latest);
  counts = tg_sign_off_describe_counts (latest);
  print_signature (period, _ ("signed off"), latest->entry);
  tg_print_line ("%s", counts);
  return TRUE;
}

const TgCommand tg_command_sign_off = {
  "sign-off",
  "CASE --as ID --comment TEXT",
  N_ ("Sign off a review period, with its evidence, plan, coverage and open items"),
  "  trailglass-cli sign-off study.trailglass --from 2024-01-01 --to 2024-03-31 \\\n      "
  "--as manager1 --comment 'First quarter'\n",
  1,
  1,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_SIGNS,
  (const GOptionEntry[]){
      COMMENT_OPTION,
      TG_PERIOD_OPTIONS (&from, &to),
      G_OPTION_ENTRY_NULL,
  },
  run_sign_off,
};
