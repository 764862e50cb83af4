/* Follows the entries that change accounts. Writing one goes through the same checks as reading. */
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-json.h"
#include "core/tg-text.h"
#include "identity/tg-signature.h"
#include "log/tg-accounts.h"

#include <sodium.h>

#define ADMINISTRATOR TG_ROLE_SET (TG_ACCOUNT_ADMINISTRATOR)

gboolean
tg_entry_type_changes_accounts (const char *type)
{
  static const char *const types[] = {
    TG_ENTRY_ACCOUNT_ENROLLED, TG_ENTRY_ACCOUNT_CHANGED,
    TG_ENTRY_ACCOUNT_DISABLED, TG_ENTRY_ACCOUNT_ENABLED,
    TG_ENTRY_KEY_REVOKED,      TG_ENTRY_UNBLINDED,
    TG_ENTRY_POLICY,           NULL,
  };

  return g_strv_contains (types, type);
}

/* NULL unless @name is a list of one text or more. */
static GStrv
dup_list (JsonObject *body, const char *name)
{
  g_autofree const char **list = tg_json_dup_strings (body, name);

  if (list == NULL || list[0] == NULL)
    return NULL;
  for (guint i = 0; list[i] != NULL; i++)
    if (tg_string_is_blank (list[i]))
      return NULL;
  return g_strdupv ((GStrv) list);
}

static gboolean
read_grant (JsonObject *body, TgRoleSet *roles, GStrv *sites, GError **error)
{
  g_auto (GStrv) names = dup_list (body, "roles");
  TgAccountRole role = TG_N_ACCOUNT_ROLES;

  for (guint i = 0; names != NULL && names[i] != NULL && tg_account_role_parse (names[i], &role);
       i++)
    *roles |= TG_ROLE_SET (role);
  if (role == TG_N_ACCOUNT_ROLES)
    return tg_fail (error, TG_ERROR_INVALID, _ ("Give the account at least one role."));
  *sites = dup_list (body, "sites");
  return *sites != NULL || !json_object_has_member (body, "sites")
         || tg_fail (error, TG_ERROR_INVALID, _ ("Name each site, or none for all of them."));
}

static gboolean
check_key_is_free (const TgAccounts *self, const char *id, const char *key, GError **error)
{
  guint8 bytes[crypto_sign_PUBLICKEYBYTES];

  if (!tg_base64_decode_exact (key, bytes, sizeof bytes))
    return tg_fail (error, TG_ERROR_INVALID, _ ("That is not a public key."));
  for (guint i = 0; i < self->all->len; i++)
    {
      const TgAccount *other = self->all->pdata[i];
      const gboolean has_id = g_ascii_strcasecmp (other->id, id) == 0;
      const gboolean has_key =
          g_str_equal (other->public_key, key) || (has_id && tg_account_has_other_key (other, key));

      if (has_id != has_key || (has_id && other->roles != 0))
        return tg_fail (error, TG_ERROR_INVALID,
                        _ ("This id or key already belongs to “%s” (%s), and neither is ever used "
                           "again. Change that account, or have the person create an identity with "
                           "another id."),
                        other->id, other->name);
    }
  return TRUE;
}

static gboolean
enrol (TgAccounts *self, const char *actor, const char *id, JsonObject *body, GError **error)
{
  const char *name = tg_json_get_string (body, "name");
  const char *key = tg_json_get_string (body, "key");
  const char *verification = tg_json_get_string (body, "verification");
  g_auto (GStrv) sites = NULL;
  TgRoleSet roles = 0;
  TgAccount *account;

  if (!check_key_is_free (self, id, key, error) || !read_grant (body, &roles, &sites, error))
    return FALSE;
  if (tg_string_is_blank (name) || tg_string_is_blank (verification))
    return tg_fail (error, TG_ERROR_INVALID, _ ("Say how the person’s identity was verified."));
  if (!self->is_administered && (roles & ADMINISTRATOR) == 0)
    return tg_fail (error, TG_ERROR_INVALID,
                    _ ("A case’s first account must be an administrator’s. Enrol yourself as one "
                       "first."));

  tg_accounts_add_signer (self, id, name, key);
  account = (TgAccount *) tg_accounts_find (self, id);
  g_free (account->public_key);
  account->public_key = g_strdup (key);
  account->roles = roles;
  account->sites = g_steal_pointer (&sites);
  account->verification = g_strdup (verification);
  account->enrolled_by = g_strdup (actor);
  self->is_administered = TRUE;
  return TRUE;
}

static gboolean
change_grant (TgAccount *account, JsonObject *body, GError **error)
{
  GStrv sites = NULL;
  TgRoleSet roles = 0;

  if (!read_grant (body, &roles, &sites, error))
    return FALSE;
  account->roles = roles;
  g_strfreev (account->sites);
  account->sites = sites;
  return TRUE;
}

static gboolean
change (TgAccount *account, const char *type, JsonObject *body, GError **error)
{
  if (account->state == TG_ACCOUNT_REVOKED)
    return tg_fail (error, TG_ERROR_INVALID, _ ("The key of “%s” was revoked, which is final."),
                    account->id);
  if (tg_string_is_blank (tg_json_get_string (body, "reason")))
    return tg_fail (error, TG_ERROR_INVALID, _ ("Give the reason for the change."));

  if (g_str_equal (type, TG_ENTRY_ACCOUNT_CHANGED))
    return change_grant (account, body, error);
  if (g_str_equal (type, TG_ENTRY_UNBLINDED))
    account->is_unblinded = TRUE;
  else if (g_str_equal (type, TG_ENTRY_KEY_REVOKED))
    account->state = TG_ACCOUNT_REVOKED;
  else
    account->state =
        g_str_equal (type, TG_ENTRY_ACCOUNT_DISABLED) ? TG_ACCOUNT_DISABLED : TG_ACCOUNT_ACTIVE;
  return TRUE;
}

gboolean
tg_accounts_apply (TgAccounts *self, const char *actor, const char *type, JsonObject *body,
                   GError **error)
{
  const char *id = tg_json_get_string (body, "account");
  TgAccount *account = (TgAccount *) tg_accounts_find (self, id);
  const gboolean unblinds_self = g_str_equal (type, TG_ENTRY_UNBLINDED) && account != NULL
                                 && account == tg_accounts_find (self, actor);

  if (g_str_equal (type, TG_ENTRY_ACCOUNT_ENROLLED))
    return tg_identity_check_id (id != NULL ? id : "", error)
           && enrol (self, actor, id, body, error);
  if (!self->is_administered && !unblinds_self)
    return tg_fail (error, TG_ERROR_INVALID,
                    _ ("This case has no administrator yet. Enrol yourself as one first."));
  if (g_str_equal (type, TG_ENTRY_POLICY))
    return tg_policy_read (&self->policy, body, error);
  if (account == NULL || (self->is_administered && account->roles == 0))
    return tg_fail (error, TG_ERROR_NOT_FOUND,
                    _ ("This case has no account “%s”. Enrol the person first."),
                    id != NULL ? id : "");
  return change (account, type, body, error);
}
