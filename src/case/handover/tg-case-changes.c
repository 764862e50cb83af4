#include "case/handover/tg-case-changes.h"

#include "analysis/proposals/tg-plan-diff.h"
#include "case/handover/tg-case-conflicts.h"
#include "core/tg-i18n.h"

#define MOST_SETTINGS_NAMED 10

static guint
count_steps (const TgSnapshot *snapshot)
{
  const TgDecisions *decisions = tg_snapshot_get_decisions (snapshot);
  guint count = 0;

  for (guint i = 0; i < tg_decisions_get_count (decisions); i++)
    if (tg_decisions_get (decisions, i)->steps != NULL)
      count += tg_decisions_get (decisions, i)->steps->len;
  return count;
}

static guint
count_sign_offs (const TgSnapshot *snapshot)
{
  return tg_decisions_get_sign_offs (tg_snapshot_get_decisions (snapshot))->len;
}

static void
add_signatures (GPtrArray *lines, const TgSnapshot *self, const TgSnapshot *before)
{
  if (count_steps (self) > count_steps (before))
    g_ptr_array_add (lines, g_strdup_printf (_ ("New steps on decisions: %u."),
                                             count_steps (self) - count_steps (before)));
  if (count_sign_offs (self) > count_sign_offs (before))
    g_ptr_array_add (lines, g_strdup_printf (_ ("New sign-offs: %u."),
                                             count_sign_offs (self) - count_sign_offs (before)));
}

static void
add_plan (GPtrArray *lines, const TgSnapshot *self, const TgSnapshot *before)
{
  const GPtrArray *versions = tg_snapshot_get_plan_versions (self);
  const TgPlanVersion *current = tg_plan_versions_get_current (versions);
  g_autoptr (GPtrArray) changes =
      tg_plan_diff (tg_snapshot_get_plan_text (before), tg_snapshot_get_plan_text (self));

  if (current == NULL
      || (changes->len == 0 && versions->len == tg_snapshot_get_plan_versions (before)->len))
    return;
  g_ptr_array_add (
      lines, g_strdup_printf (current->revision.origin == TG_PLAN_MERGED
                                  ? _ ("The plan was edited in several copies, and version %u "
                                       "combines their edits. Settings that change here: %u.")
                                  : _ ("The plan is now version %u. Settings that change "
                                       "here: %u."),
                              current->number, changes->len));
  for (guint i = 0; i < MIN (changes->len, MOST_SETTINGS_NAMED); i++)
    {
      const TgPlanChange *change = changes->pdata[i];

      g_ptr_array_add (
          lines, change->new_value != NULL
                     ? g_strdup_printf (_ ("[%s] %s is now “%s”."), change->section, change->key,
                                        change->new_value)
                     : g_strdup_printf (_ ("[%s] %s is removed."), change->section, change->key));
    }
}

static void
add_accounts (GPtrArray *lines, const TgAccounts *accounts, const TgAccounts *before)
{
  for (guint i = 0; i < accounts->all->len; i++)
    {
      const TgAccount *account = accounts->all->pdata[i];
      const TgAccount *earlier = tg_accounts_find (before, account->id);
      g_autofree char *is = tg_account_describe (account);
      g_autofree char *was = earlier != NULL ? tg_account_describe (earlier) : NULL;

      if (g_strcmp0 (is, was) != 0 && (account->roles != 0 || account->is_unblinded))
        g_ptr_array_add (lines,
                         g_strdup_printf (_ ("The account “%s” is now: %s."), account->id, is));
    }
  for (TgPolicyRule rule = 0; rule < TG_N_POLICY_RULES; rule++)
    if (accounts->policy.values[rule] != before->policy.values[rule])
      g_ptr_array_add (lines, g_strdup_printf (_ ("The policy’s “%s” is now %u."),
                                               tg_policy_rule_get_info (rule)->name,
                                               accounts->policy.values[rule]));
}

static gboolean
is_listed (const GPtrArray *conflicts, const TgConflict *conflict)
{
  for (guint i = 0; i < conflicts->len; i++)
    if (g_str_equal (((const TgConflict *) conflicts->pdata[i])->description,
                     conflict->description))
      return TRUE;
  return FALSE;
}

/* Leaves out conflicts of decisions: they may be very many, and the merge counts them itself. */
static void
add_conflicts (GPtrArray *lines, const TgSnapshot *self, const TgSnapshot *before)
{
  g_autoptr (GPtrArray) conflicts = tg_snapshot_list_conflicts (self);
  g_autoptr (GPtrArray) earlier = tg_snapshot_list_conflicts (before);
  guint n_open = 0;

  for (guint i = 0; i < conflicts->len; i++)
    {
      const TgConflict *conflict = conflicts->pdata[i];

      n_open += conflict->remedy != NULL;
      if (conflict->kind != TG_CONFLICT_DECISION && !is_listed (earlier, conflict))
        g_ptr_array_add (lines, g_strjoin (" ", conflict->description, conflict->remedy, NULL));
    }
  if (n_open > 0)
    g_ptr_array_add (lines, g_strdup_printf (_ ("Conflicts to resolve: %u. See “trailglass-cli "
                                                "conflicts CASE”, or Conflicts on the Decisions "
                                                "page."),
                                             n_open));
}

GStrv
tg_snapshot_describe_merge (const TgSnapshot *self, const TgSnapshot *before)
{
  GPtrArray *lines = g_ptr_array_new_null_terminated (1, NULL, TRUE);

  add_signatures (lines, self, before);
  add_plan (lines, self, before);
  add_accounts (lines, tg_snapshot_get_viewer (self)->accounts,
                tg_snapshot_get_viewer (before)->accounts);
  add_conflicts (lines, self, before);
  return (GStrv) g_ptr_array_free (lines, FALSE);
}
