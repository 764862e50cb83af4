#include "log/tg-entry-authority.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"

static const struct
{
  const char *type;
  TgAction action;
} needs[] = {
  { TG_ENTRY_DECISION, TG_ACTION_DECIDE },
  { TG_ENTRY_ACTIONS_UPDATED, TG_ACTION_DECIDE },
  { TG_ENTRY_ACTIONS_CLOSED, TG_ACTION_DECIDE },
  { TG_ENTRY_ACTIONS_REOPENED, TG_ACTION_DECIDE },
  { TG_ENTRY_CHECKS_REVIEWED, TG_ACTION_DECIDE },
  { TG_ENTRY_DECISIONS_CITED, TG_ACTION_DECIDE },
  { TG_ENTRY_DECISION_APPROVED, TG_ACTION_APPROVE },
  { TG_ENTRY_SIGN_OFF_APPROVED, TG_ACTION_APPROVE },
  { TG_ENTRY_DECISION_ACKNOWLEDGED, TG_ACTION_ACKNOWLEDGE },
  { TG_ENTRY_SIGN_OFF, TG_ACTION_SIGN_OFF },
  { TG_ENTRY_SEALED, TG_ACTION_SEAL },

  /* src/case writes these. */
  { "finding-raised", TG_ACTION_RAISE },
  { "check-saved", TG_ACTION_PLAN },
  { "check-retired", TG_ACTION_PLAN },
  { "plan", TG_ACTION_PLAN },
  { "import", TG_ACTION_IMPORT },
  { "reread", TG_ACTION_IMPORT },
  { "withdrawal", TG_ACTION_REMAP },
};

/* An unsigned entry does not say whether its actor had signed in, so either will do. */
static gboolean
check_action (TgAuthority *authority, const TgLogEntry *entry, TgAction action, GError **error)
{
  return (entry->public_key == NULL
          && tg_accounts_allow (tg_authority_get_accounts (authority, entry), NULL, NULL, action,
                                NULL))
         || tg_authority_check (authority, entry, action, error);
}

static gboolean
check_entry (TgAuthority *authority, const TgLogEntry *entry, GError **error)
{
  if (tg_entry_type_changes_accounts (entry->type))
    return tg_authority_check_account_entry (authority, entry, error);
  for (gsize i = 0; i < G_N_ELEMENTS (needs); i++)
    if (g_str_equal (entry->type, needs[i].type))
      return check_action (authority, entry, needs[i].action, error);
  return TRUE;
}

GPtrArray *
tg_entries_list_unauthorised (GPtrArray *entries)
{
  g_autoptr (TgAuthority) authority = tg_authority_new (entries);
  GPtrArray *problems = g_ptr_array_new_with_free_func ((GDestroyNotify) g_error_free);

  for (guint i = 0; i < entries->len; i++)
    {
      const TgLogEntry *entry = entries->pdata[i];
      GError *problem = NULL;

      if (check_entry (authority, entry, &problem))
        continue;
      g_prefix_error (&problem, _ ("Entry %lu of chain %s (%s) was made without authority. "),
                      (gulong) entry->sequence, entry->chain, entry->type);
      g_ptr_array_add (problems, problem);
    }
  return problems;
}

const char *
tg_entry_get_caution (TgAuthority *authority, const TgLogEntry *entry)
{
  if (tg_authority_is_by_namesake (authority, entry))
    return _ (
        "Signed with another key than this case knows for this id, in a copy that did not know "
        "the id yet. Confirm the key’s fingerprint with the signer.");
  if (tg_authority_find_concurrent_revocation (authority, entry) != NULL)
    return _ ("Signed in a copy that had not yet heard that this account was disabled or revoked.");
  if (!tg_entry_type_changes_accounts (entry->type) && !check_entry (authority, entry, NULL))
    return _ ("The signer had no authority to sign this.");
  return NULL;
}
