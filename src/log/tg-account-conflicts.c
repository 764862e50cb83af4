/* Words for the changes of accounts that a merge could not combine. */
#include "core/tg-i18n.h"
#include "core/tg-json.h"
#include "identity/tg-signature.h"
#include "log/tg-account-history.h"
#include "log/tg-conflict.h"

#define ACCOUNT_REMEDY                                                                             \
  N_ ("An administrator settles it by changing the account again, if only to what it is now: "     \
      "with "                                                                                      \
      "“account”, or in Accounts and Policy.")

/* Whether a change to the same account, or to the policy, has since been made in view of both. */
static gboolean
is_resolved (const TgAccountHistory *self, const char *marks, guint first, guint second)
{
  const char *id = tg_account_history_get (self, second)->account;

  for (guint i = second + 1; marks[i] != '\0'; i++)
    {
      const TgAccountChange *later = tg_account_history_get (self, i);

      if (marks[i] == TG_CHANGE_COUNTS && later->left != NULL
          && (id != NULL ? tg_account_change_is_about (later, id) : later->account == NULL)
          && tg_account_change_saw (later, first) && tg_account_change_saw (later, second)
          && (marks[second] != TG_CHANGE_SUSPENDED || later->marks[second] == TG_CHANGE_SUSPENDED))
        return TRUE;
    }
  return FALSE;
}

static void
add_suspension (const TgAccountChange *removal, GPtrArray *conflicts)
{
  g_autofree char *wanted =
      tg_account_describe (tg_accounts_find (removal->left, removal->account));

  tg_conflicts_add (
      conflicts, TG_CONFLICT_ACCOUNT, removal->account, _ (ACCOUNT_REMEDY),
      _ ("%s made the account “%s” “%s”. Together with a change in another copy, that "
         "would leave no administrator, so it has no effect."),
      removal->entry->actor, removal->account, wanted);
}

static void
add_namesake (const TgAccountChange *claim, const TgAccounts *accounts, GPtrArray *conflicts)
{
  const TgAccount *account = tg_accounts_find (accounts, claim->account);
  g_autofree char *other = tg_public_key_dup_fingerprint (claim->key);
  g_autofree char *own = NULL;

  if (account == NULL || g_str_equal (account->public_key, claim->key))
    return;
  own = tg_public_key_dup_fingerprint (account->public_key);
  tg_conflicts_add (
      conflicts, TG_CONFLICT_KEY, account->id,
      account->roles == 0 ? _ ("Confirm both fingerprints with the person. Then enrol the key that "
                               "they will go on using: with “enrol”, or in Accounts and Policy.")
                          : NULL,
      _ ("The id “%s” was made twice. It belongs to the key %s. What the key %s signed "
         "is kept and marked, but that key has none of the id’s rights, and no change "
         "of accounts by it or for it counts."),
      account->id, own, other);
}

static gboolean
clash (const TgAccountChange *a, const TgAccountChange *b)
{
  const TgAccount *first = tg_accounts_find (a->left, a->account);
  const TgAccount *second = tg_accounts_find (b->left, b->account);

  return (a->changes_roles && b->changes_roles && first->roles != second->roles)
         || (a->changes_sites && b->changes_sites && !tg_account_has_sites_of (first, second))
         || (a->changes_state && b->changes_state && first->state != second->state);
}

static void
add_account_clash (const TgAccountChange *a, const TgAccountChange *b, const TgAccounts *accounts,
                   GPtrArray *conflicts)
{
  const TgAccount *account = tg_accounts_find (accounts, a->account);
  g_autofree char *first = tg_account_describe (tg_accounts_find (a->left, a->account));
  g_autofree char *second = tg_account_describe (tg_accounts_find (b->left, b->account));
  g_autofree char *present = account != NULL ? tg_account_describe (account) : NULL;

  if (account != NULL && account->state != TG_ACCOUNT_REVOKED)
    tg_conflicts_add (conflicts, TG_CONFLICT_ACCOUNT, account->id, _ (ACCOUNT_REMEDY),
                      _ ("In one copy %s made the account “%s” “%s”, and in another %s made it "
                         "“%s”. For now it is “%s”."),
                      a->entry->actor, account->id, first, b->entry->actor, second, present);
}

static void
add_policy_clashes (const TgAccountChange *a, const TgAccountChange *b, const TgPolicy *policy,
                    GPtrArray *conflicts)
{
  for (TgPolicyRule rule = 0; rule < TG_N_POLICY_RULES; rule++)
    {
      const char *name = tg_policy_rule_get_info (rule)->name;
      const gint64 first = tg_json_get_int (tg_log_entry_get_body (a->entry), name, -1);
      const gint64 second = tg_json_get_int (tg_log_entry_get_body (b->entry), name, -1);

      if (first >= 0 && second >= 0 && first != second)
        tg_conflicts_add (conflicts, TG_CONFLICT_POLICY, name,
                          _ ("An administrator settles it by setting the rule again, if only to "
                             "what it is now: with “policy”, or in Accounts and Policy."),
                          _ ("In one copy %s set “%s” to %u, and in another %s set it to %u. For "
                             "now it is %u."),
                          a->entry->actor, name, (guint) first, b->entry->actor, (guint) second,
                          policy->values[rule]);
    }
}

static void
add_clashes (const TgAccountHistory *self, const char *marks, guint index,
             const TgAccounts *accounts, GPtrArray *conflicts)
{
  const TgAccountChange *change = tg_account_history_get (self, index);

  for (guint i = 0; i < index; i++)
    {
      const TgAccountChange *other = tg_account_history_get (self, i);
      const gboolean are_policies = change->account == NULL && other->account == NULL;

      if (marks[i] != TG_CHANGE_COUNTS || other->left == NULL || tg_account_change_saw (change, i)
          || (!are_policies && !tg_account_change_is_about (other, change->account))
          || is_resolved (self, marks, i, index))
        continue;
      if (are_policies)
        add_policy_clashes (other, change, &accounts->policy, conflicts);
      else if (clash (other, change))
        add_account_clash (other, change, accounts, conflicts);
    }
}

void
tg_account_history_list_conflicts (const TgAccountHistory *self, const char *marks,
                                   const TgAccounts *accounts, GPtrArray *conflicts)
{
  for (guint i = 0; marks[i] != '\0'; i++)
    {
      const TgAccountChange *change = tg_account_history_get (self, i);
      const TgAccount *account = tg_accounts_find (accounts, change->account);

      if (marks[i] == TG_CHANGE_SUSPENDED && !is_resolved (self, marks, i, i))
        add_suspension (change, conflicts);
      else if (marks[i] == TG_CHANGE_VOID && change->account != NULL)
        add_namesake (change, accounts, conflicts);
      else if (marks[i] == TG_CHANGE_COUNTS && change->account != NULL && account == NULL
               && tg_account_change_is (change, TG_ENTRY_ACCOUNT_ENROLLED))
        tg_conflicts_add (conflicts, TG_CONFLICT_ACCOUNT, change->account, NULL,
                          _ ("%s enrolled “%s” with a key that another copy gave to another id, so "
                             "that enrolment has no effect."),
                          change->entry->actor, change->account);
      else if (marks[i] == TG_CHANGE_COUNTS && change->left != NULL)
        add_clashes (self, marks, i, accounts, conflicts);
    }
}
