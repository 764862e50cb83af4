/* A change is tried on the log's latest accounts while no one else can append. */
#include "case/accounts/tg-case-accounts.h"

#include "case/accounts/tg-case-access.h"
#include "case/tg-case-private.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-json.h"
#include "log/tg-authority.h"
#include "log/tg-conflict.h"

typedef struct
{
  const TgIdentity *signer;
  TgAction action;
  const char *type;
  JsonObject *body;
} Change;

static gboolean
check_administrator_remains (const TgAccounts *accounts, GError **error)
{
  return !accounts->is_administered || tg_accounts_have_administrator (accounts)
         || tg_fail (error, TG_ERROR_INVALID,
                     _ ("That would leave the case with no administrator. Enrol another first."));
}

static char *
try_change (GPtrArray *entries, gconstpointer user_data, GError **error)
{
  const Change *change = user_data;
  const char *id = tg_identity_get_id (change->signer);
  const char *key = tg_identity_get_public_key (change->signer);
  g_autoptr (TgAccounts) accounts = tg_accounts_new_from_entries (entries);

  tg_accounts_add_signer (accounts, id, tg_identity_get_name (change->signer), key);
  return tg_accounts_allow (accounts, id, key, change->action, error)
                 && tg_accounts_apply (accounts, id, change->type, change->body, error)
                 && check_administrator_remains (accounts, error)
             ? tg_json_to_line (change->body)
             : NULL;
}

static gboolean
sign_change (TgCase *self, const Change *change, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->change_mutex);

  return tg_log_append_signed (self->log, change->signer, TG_MEANING_AUTHORED, change->type,
                               try_change, change, error)
         && tg_case_publish (self, self->snapshot, error);
}

/* A site may be named before its first data arrive, so an unknown one is taken as a key. */
static const char *
find_site_key (const TgTrail *trail, const char *site)
{
  const TgDictionary *keys = tg_trail_get_dictionary (trail, TG_COLUMN_SITE);

  if (tg_dictionary_find (keys, site) == TG_CODE_ABSENT)
    for (TgCode code = TG_CODE_EMPTY + 1; code < tg_dictionary_get_size (keys); code++)
      if (g_str_equal (tg_trail_get_label (trail, TG_COLUMN_SITE, code), site))
        return tg_dictionary_get (keys, code);
  return site;
}

static void
describe_grant (TgCase *self, const TgGrant *grant, JsonObject *body)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->snapshot_mutex);
  JsonArray *roles = json_array_new ();
  g_autoptr (JsonArray) sites = json_array_new ();

  for (TgAccountRole role = 0; role < TG_N_ACCOUNT_ROLES; role++)
    if ((grant->roles & TG_ROLE_SET (role)) != 0)
      json_array_add_string_element (roles, tg_account_role_get_name (role));
  json_object_set_array_member (body, "roles", roles);
  for (const char *const *site = grant->sites; site != NULL && *site != NULL; site++)
    json_array_add_string_element (sites,
                                   find_site_key (tg_snapshot_get_trail (self->snapshot), *site));
  if (json_array_get_length (sites) > 0)
    json_object_set_array_member (body, "sites", g_steal_pointer (&sites));
}

gboolean
tg_case_enrol (TgCase *self, const TgIdentity *signer, const TgPerson *person, const TgGrant *grant,
               const char *verification, GError **error)
{
  g_autoptr (JsonObject) body = json_object_new ();
  const Change change = { signer, TG_ACTION_ADMINISTER, TG_ENTRY_ACCOUNT_ENROLLED, body };

  json_object_set_string_member (body, "account", person->id);
  json_object_set_string_member (body, "name", person->name);
  json_object_set_string_member (body, "key", person->public_key);
  describe_grant (self, grant, body);
  json_object_set_string_member (body, "verification", verification);
  return tg_case_authorise_signer (self, signer, change.action, error)
         && sign_change (self, &change, error);
}

gboolean
tg_case_change_account (TgCase *self, const TgIdentity *signer, const char *type, const char *id,
                        const TgGrant *grant, const char *reason, GError **error)
{
  g_autoptr (JsonObject) body = json_object_new ();
  const Change change = { signer,
                          g_str_equal (type, TG_ENTRY_UNBLINDED) ? TG_ACTION_UNBLIND
                                                                 : TG_ACTION_ADMINISTER,
                          type, body };

  g_return_val_if_fail ((grant != NULL) == g_str_equal (type, TG_ENTRY_ACCOUNT_CHANGED), FALSE);
  json_object_set_string_member (body, "account", id);
  if (grant != NULL)
    describe_grant (self, grant, body);
  json_object_set_string_member (body, "reason", reason);
  return tg_case_authorise_signer (self, signer, change.action, error)
         && sign_change (self, &change, error);
}

static GPtrArray *
list_conflicts (TgCase *self)
{
  g_autoptr (GPtrArray) entries = tg_log_dup_entries (self->log);
  g_autoptr (TgAuthority) authority = tg_authority_new (entries);
  GPtrArray *conflicts = tg_conflicts_new ();

  tg_authority_list_conflicts (authority, conflicts);
  return conflicts;
}

gboolean
tg_case_set_policy (TgCase *self, const TgIdentity *signer, const TgPolicy *shown,
                    const TgPolicy *policy, GError **error)
{
  g_autoptr (JsonObject) body = json_object_new ();
  const Change change = { signer, TG_ACTION_ADMINISTER, TG_ENTRY_POLICY, body };
  g_autoptr (GPtrArray) conflicts = list_conflicts (self);

  if (!tg_case_authorise_signer (self, signer, change.action, error))
    return FALSE;
  for (TgPolicyRule rule = 0; rule < TG_N_POLICY_RULES; rule++)
    if (policy->values[rule] != shown->values[rule]
        || tg_conflicts_are_open (conflicts, TG_CONFLICT_POLICY,
                                  tg_policy_rule_get_info (rule)->name))
      json_object_set_int_member (body, tg_policy_rule_get_info (rule)->name, policy->values[rule]);
  if (json_object_get_size (body) == 0)
    return tg_fail (error, TG_ERROR_INVALID, _ ("The policy says that already."));
  return sign_change (self, &change, error);
}
