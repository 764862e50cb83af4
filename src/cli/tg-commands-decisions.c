/* The listings of what was signed: decisions, and sign-offs with reviewed checks. */
#include "case/review/tg-review-state.h"
#include "cli/tg-command.h"
#include "core/tg-i18n.h"

static char *list_name;

static void
add_texts (TgListing *listing, const char *const *texts, gsize n_texts)
{
  for (gsize i = 0; i < n_texts; i++)
    tg_listing_add_text (listing, texts[i]);
}

static void
add_signature (TgListing *listing, const TgLogEntry *entry)
{
  tg_listing_add_time (listing, entry->time);
  add_texts (listing, (const char *[]){ entry->actor, entry->signer_name, entry->meaning }, 3);
}

/* A step's row has only the fields that it stated. */
static void
add_row (TgListing *listing, const TgDecision *decision, const TgStep *step)
{
  const TgLogEntry *entry = step != NULL ? step->entry : decision->entry;
  const char *const first[] = { decision->target.finding_id,
                                tg_verdict_get_name (decision->verdict),
                                step != NULL ? tg_step_kind_get_name (step->kind) : "decided",
                                tg_decision_get_state_name (decision) };
  const char *const last[] = { decision->approval != NULL ? decision->approval->actor : NULL,
                               decision->cited_by != NULL ? decision->entry->case_id : NULL,
                               decision->caution, entry->hash };

  add_texts (listing, first, G_N_ELEMENTS (first));
  add_signature (listing, entry);
  tg_listing_add_text (listing, step != NULL ? step->comment : decision->comment);
  tg_listing_add_text (listing, step != NULL ? NULL : decision->reason);
  add_texts (listing, (step != NULL ? &step->stated : &decision->capa)->fields, TG_N_CAPA_FIELDS);
  add_texts (listing, last, G_N_ELEMENTS (last));
}

static gboolean
run_decisions (TgInvocation *invocation, GError **error)
{
  static const char *const columns[] = { "finding",       "decision",    "step",       "state",
                                         "time",          "signer",      "name",       "meaning",
                                         "comment",       "reason",      "root_cause", "corrective",
                                         "preventive",    "owner",       "due",        "escalation",
                                         "effectiveness", "approved_by", "cited_from", "caution",
                                         "entry",         NULL };
  g_autoptr (GPtrArray) decisions = NULL;
  g_autoptr (TgListing) listing = NULL;
  TgDecisionList list = TG_DECISIONS_ALL;

  while (list_name != NULL && !g_str_equal (list_name, tg_decision_list_get_name (list)))
    if (++list == TG_N_DECISION_LISTS)
      return tg_fail_usage (
          error, _ ("--list is all, standing, open-actions, overdue, unapproved or conflicts."));

  decisions = tg_snapshot_list_decisions (invocation->snapshot, list);
  listing = tg_listing_new (invocation->output, invocation->format, columns);
  for (guint i = 0; i < decisions->len; i++)
    {
      const TgDecision *decision = decisions->pdata[i];
      const GArray *steps = list == TG_DECISIONS_ALL ? decision->steps : NULL;

      add_row (listing, decision, NULL);
      for (guint j = 0; steps != NULL && j < steps->len; j++)
        add_row (listing, decision, &g_array_index (steps, TgStep, j));
    }
  return tg_listing_finish (listing, error);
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
run_sign_offs (TgInvocation *invocation, GError **error)
{
  static const char *const columns[] = { "kind",       "subject",     "current", "time",
                                         "signer",     "name",        "meaning", "comment",
                                         "open_items", "approved_by", "entry",   NULL };
  const TgSnapshot *snapshot = invocation->snapshot;
  const GArray *sign_offs = tg_decisions_get_sign_offs (tg_snapshot_get_decisions (snapshot));
  const GArray *reviews = tg_decisions_get_check_reviews (tg_snapshot_get_decisions (snapshot));
  g_autoptr (TgListing) listing = tg_listing_new (invocation->output, invocation->format, columns);

  for (guint i = 0; i < sign_offs->len; i++)
    {
      const TgSignOff *one = &g_array_index (sign_offs, TgSignOff, i);
      g_autofree char *period = tg_sign_off_describe_period (one);

      add_texts (listing,
                 (const char *[]){ "period", period,
                                   tg_snapshot_matches_sign_off (snapshot, one) ? "yes" : "no" },
                 3);
      add_signature (listing, one->entry);
      tg_listing_add_text (listing, one->comment);
      tg_listing_add_number (listing, one->n_waiting + one->n_open_actions);
      add_texts (
          listing,
          (const char *[]){ one->approval != NULL ? one->approval->actor : NULL, one->entry->hash },
          2);
    }
  for (guint i = 0; i < reviews->len; i++)
    {
      const TgCheckReview *one = &g_array_index (reviews, TgCheckReview, i);
      const TgCheckResult *result =
          tg_queue_find_check (tg_snapshot_get_queue (snapshot), one->check);
      const gboolean is_current =
          result != NULL && tg_snapshot_find_check_review (snapshot, result) == one;

      add_texts (listing, (const char *[]){ "check", one->check, is_current ? "yes" : "no" }, 3);
      add_signature (listing, one->entry);
      add_texts (listing, (const char *[]){ one->comment, NULL, NULL, one->entry->hash }, 4);
    }
  return tg_listing_finish (listing, error);
}

const TgCommand tg_command_sign_offs = {
  "sign-offs",
  "CASE",
  N_ ("List the periods signed off, and the checks signed as reviewed"),
  "  trailglass-cli sign-offs study.trailglass\n",
  1,
  1,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_LISTS,
  NULL,
  run_sign_offs,
};
