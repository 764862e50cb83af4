#include "log/tg-account-history.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-json.h"
#include "log/tg-account-precedence.h"

static void
free_change (gpointer data)
{
  TgAccountChange *self = data;

  g_clear_pointer (&self->left, tg_accounts_unref);
  g_free (self->marks);
  g_free (self->key);
  g_free (self);
}

void
tg_account_history_init (TgAccountHistory *self)
{
  *self = (TgAccountHistory){ g_ptr_array_new_with_free_func (free_change), FALSE };
}

void
tg_account_history_clear (TgAccountHistory *self)
{
  g_ptr_array_unref (self->changes);
}

/* Whether an earlier change of @type to the same account counts, and this one had not seen it. */
static gboolean
overlooked (const TgAccountHistory *self, const char *marks, guint index, const char *type)
{
  const TgAccountChange *change = tg_account_history_get (self, index);

  for (guint i = 0; i < index; i++)
    if (marks[i] == TG_CHANGE_COUNTS && change->marks[i] == TG_CHANGE_UNSEEN
        && tg_account_change_is (tg_account_history_get (self, i), type)
        && tg_account_change_is_about (tg_account_history_get (self, i), change->account))
      return TRUE;
  return FALSE;
}

static void
apply (TgAccounts *accounts, const TgLogEntry *entry)
{
  if (g_str_equal (entry->type, TG_ENTRY_SIGNER_ENROLLED))
    tg_accounts_add_signer (accounts, entry->actor, entry->signer_name, entry->public_key);
  else
    tg_accounts_apply (accounts, entry->actor, entry->type, tg_log_entry_get_body (entry), NULL);
}

/* The entry states both roles and sites, also the half that its signer left alone. */
static void
apply_what_changed (TgAccounts *accounts, const TgAccountChange *change)
{
  TgAccount *account = (TgAccount *) tg_accounts_find (accounts, change->account);
  const TgAccount *wanted = tg_accounts_find (change->left, change->account);

  if (account == NULL || account->roles == 0 || account->state == TG_ACCOUNT_REVOKED)
    return;
  if (change->changes_roles)
    account->roles = wanted->roles;
  if (change->changes_sites)
    {
      g_strfreev (account->sites);
      account->sites = g_strdupv (wanted->sites);
    }
}

static void
add_namesakes (const TgAccountHistory *self, const char *marks, TgAccounts *accounts)
{
  for (guint i = 0; marks[i] != '\0'; i++)
    {
      const TgAccountChange *change = tg_account_history_get (self, i);

      if (marks[i] == TG_CHANGE_VOID && tg_account_change_is (change, TG_ENTRY_SIGNER_ENROLLED))
        tg_accounts_add_namesake (accounts, change->account, change->key);
    }
}

static TgAccounts *
replay (const TgAccountHistory *self, const char *marks)
{
  TgAccounts *accounts = tg_accounts_new ();

  for (guint i = 0; marks[i] != '\0'; i++)
    {
      const TgAccountChange *change = tg_account_history_get (self, i);

      if (marks[i] != TG_CHANGE_COUNTS)
        continue;
      if (tg_account_change_is (change, TG_ENTRY_ACCOUNT_CHANGED)
          && overlooked (self, marks, i, TG_ENTRY_ACCOUNT_CHANGED))
        apply_what_changed (accounts, change);
      else if (!tg_account_change_is (change, TG_ENTRY_ACCOUNT_ENABLED)
               || !overlooked (self, marks, i, TG_ENTRY_ACCOUNT_DISABLED))
        apply (accounts, change->entry);
    }
  add_namesakes (self, marks, accounts);
  return accounts;
}

TgAccounts *
tg_account_history_replay_plainly (const TgAccountHistory *self, const char *marks)
{
  g_autofree char *own = g_strdup (marks);
  TgAccounts *accounts = tg_accounts_new ();

  tg_account_history_void_namesakes (self, own);
  for (guint i = 0; own[i] != '\0'; i++)
    if (own[i] == TG_CHANGE_COUNTS)
      apply (accounts, tg_account_history_get (self, i)->entry);
  return accounts;
}

/* An administrator who went on from a suspension relied on it, so it lasts. */
static void
keep_suspensions (const TgAccountHistory *self, char *marks)
{
  for (guint i = 0; marks[i] != '\0'; i++)
    {
      const char *found = tg_account_history_get (self, i)->marks;

      for (const char *mark = found;
           marks[i] != TG_CHANGE_UNSEEN && (mark = strchr (mark, TG_CHANGE_SUSPENDED)) != NULL;
           mark++)
        if (marks[mark - found] == TG_CHANGE_COUNTS)
          marks[mark - found] = TG_CHANGE_SUSPENDED;
    }
}

static gboolean
leaves_administrator (const TgAccountHistory *self, const char *marks)
{
  g_autoptr (TgAccounts) accounts = replay (self, marks);

  return tg_accounts_have_administrator (accounts);
}

TgAccounts *
tg_account_history_settle (const TgAccountHistory *self, char *marks)
{
  g_autoptr (TgAccounts) accounts = NULL;

  tg_account_history_void_namesakes (self, marks);
  keep_suspensions (self, marks);
  accounts = replay (self, marks);
  if (!accounts->is_administered || tg_accounts_have_administrator (accounts))
    return g_steal_pointer (&accounts);
  tg_account_history_suspend_removals (self, marks, leaves_administrator);
  return replay (self, marks);
}

static gboolean
try_entry (TgAccounts *accounts, const TgLogEntry *entry, GError **error)
{
  const TgAction action =
      g_str_equal (entry->type, TG_ENTRY_UNBLINDED) ? TG_ACTION_UNBLIND : TG_ACTION_ADMINISTER;

  return tg_accounts_allow (accounts, entry->actor, entry->public_key, action, error)
         && tg_accounts_apply (accounts, entry->actor, entry->type, tg_log_entry_get_body (entry),
                               error);
}

/* The accounts as @entry leaves them; NULL if it does not count. */
static TgAccounts *
follow_entry (const TgAccountHistory *self, const TgLogEntry *entry, const char *marks,
              GError **error)
{
  g_autofree char *own = g_strdup (marks);
  g_autoptr (TgAccounts) settled = tg_account_history_settle (self, own);
  g_autoptr (TgAccounts) plain = NULL;
  g_autoptr (GError) refusal = NULL;

  if (try_entry (settled, entry, &refusal))
    return g_steal_pointer (&settled);
  plain = tg_account_history_replay_plainly (self, marks);
  if (try_entry (plain, entry, NULL))
    return g_steal_pointer (&plain);
  g_propagate_error (error, g_steal_pointer (&refusal));
  return NULL;
}

gboolean
tg_account_history_check (const TgAccountHistory *self, const TgLogEntry *entry, const char *marks,
                          GError **error)
{
  g_autoptr (TgAccounts) left = NULL;

  if (entry->public_key == NULL)
    return tg_fail (error, TG_ERROR_DENIED, _ ("A change to accounts must be signed."));
  left = follow_entry (self, entry, marks, error);
  return left != NULL;
}

static void
describe_change (const TgAccountHistory *self, TgAccountChange *change)
{
  g_autoptr (TgAccounts) found = tg_account_history_settle (self, change->marks);
  const char *id = tg_json_get_string (tg_log_entry_get_body (change->entry), "account");
  const TgAccount *before = tg_accounts_find (found, id);
  const TgAccount *after = tg_accounts_find (change->left, id);

  if (after == NULL)
    return;
  change->account = id;
  change->key = g_strdup (after->public_key);
  change->changes_roles = before == NULL || before->roles != after->roles;
  change->changes_sites = before == NULL || !tg_account_has_sites_of (before, after);
  change->changes_state = before != NULL && before->state != after->state;
}

void
tg_account_history_add (TgAccountHistory *self, const TgLogEntry *entry, const char *marks,
                        gboolean is_in_first_chain)
{
  const gboolean is_enrolment = g_str_equal (entry->type, TG_ENTRY_SIGNER_ENROLLED);
  TgAccounts *left = is_enrolment ? NULL : follow_entry (self, entry, marks, NULL);
  TgAccountChange *change;

  if (!is_enrolment && left == NULL)
    return;
  change = g_new (TgAccountChange, 1);
  *change = (TgAccountChange){ entry, g_strdup (marks), .is_in_first_chain = is_in_first_chain,
                               .left = left };
  if (is_enrolment)
    {
      change->account = entry->actor;
      change->key = g_strdup (entry->public_key);
    }
  else
    describe_change (self, change);

  for (guint i = 0; i < self->changes->len; i++)
    self->has_namesakes |=
        tg_account_change_is_about (tg_account_history_get (self, i), change->account)
        && !g_str_equal (tg_account_history_get (self, i)->key, change->key);
  g_ptr_array_add (self->changes, change);
}
