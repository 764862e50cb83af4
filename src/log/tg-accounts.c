/* Answers who may sign in and act. */
#include "log/tg-accounts.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"

static const struct
{
  const char *name;
  const char *label;
} states[] = { { "active", N_ ("Active") },
               { "disabled", N_ ("Disabled") },
               { "revoked", N_ ("Key revoked") } };

const char *
tg_account_state_get_name (TgAccountState state)
{
  return states[state].name;
}

const char *
tg_account_state_get_label (TgAccountState state)
{
  return _ (states[state].label);
}

char *
tg_account_describe (const TgAccount *self)
{
  g_autofree char *roles = tg_role_set_to_string (self->roles, tg_account_role_get_label);
  g_autofree char *sites = self->sites != NULL ? g_strjoinv (", ", self->sites) : NULL;
  GString *text = g_string_new (self->roles != 0 ? roles : _ ("No role"));

  if (sites != NULL)
    g_string_append_printf (g_string_append (text, " · "),
                            ngettext ("Site %s", "Sites %s", g_strv_length (self->sites)), sites);
  if (self->is_unblinded)
    g_string_append_printf (text, " · %s", _ ("Unblinded"));
  if (self->state != TG_ACCOUNT_ACTIVE)
    g_string_append_printf (text, " · %s", tg_account_state_get_label (self->state));
  return g_string_free (text, FALSE);
}

gboolean
tg_account_covers_site (const TgAccount *self, const char *site)
{
  return self->sites == NULL
         || (site != NULL && g_strv_contains ((const char *const *) self->sites, site));
}

static gboolean
covers_sites_of (const TgAccount *self, const TgAccount *other)
{
  for (GStrv site = other->sites; site != NULL && *site != NULL; site++)
    if (!tg_account_covers_site (self, *site))
      return FALSE;
  return other->sites != NULL || self->sites == NULL;
}

gboolean
tg_account_has_sites_of (const TgAccount *self, const TgAccount *other)
{
  return covers_sites_of (self, other) && covers_sites_of (other, self);
}

gboolean
tg_account_has_other_key (const TgAccount *self, const char *public_key)
{
  return self->other_keys != NULL
         && g_strv_contains ((const char *const *) self->other_keys, public_key);
}

static void
free_account (gpointer data)
{
  TgAccount *self = data;

  g_free (self->id);
  g_free (self->name);
  g_free (self->public_key);
  g_strfreev (self->sites);
  g_free (self->verification);
  g_free (self->enrolled_by);
  g_strfreev (self->other_keys);
  g_free (self);
}

TgAccounts *
tg_accounts_new (void)
{
  TgAccounts *self = g_atomic_rc_box_new0 (TgAccounts);

  self->all = g_ptr_array_new_with_free_func (free_account);
  tg_policy_init (&self->policy);
  return self;
}

TgAccounts *
tg_accounts_ref (TgAccounts *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
clear_accounts (gpointer data)
{
  g_ptr_array_unref (((TgAccounts *) data)->all);
}

void
tg_accounts_unref (TgAccounts *self)
{
  g_atomic_rc_box_release_full (self, clear_accounts);
}

const TgAccount *
tg_accounts_find (const TgAccounts *self, const char *id)
{
  for (guint i = 0; id != NULL && i < self->all->len; i++)
    if (g_ascii_strcasecmp (((const TgAccount *) self->all->pdata[i])->id, id) == 0)
      return self->all->pdata[i];
  return NULL;
}

void
tg_accounts_add_signer (TgAccounts *self, const char *id, const char *name, const char *public_key)
{
  TgAccount *account;

  if (tg_accounts_find (self, id) != NULL)
    return;
  account = g_new0 (TgAccount, 1);
  account->id = g_strdup (id);
  account->name = g_strdup (name);
  account->public_key = g_strdup (public_key);
  g_ptr_array_add (self->all, account);
}

void
tg_accounts_add_namesake (TgAccounts *self, const char *id, const char *public_key)
{
  TgAccount *account = (TgAccount *) tg_accounts_find (self, id);
  const guint n_keys =
      account != NULL && account->other_keys != NULL ? g_strv_length (account->other_keys) : 0;

  if (account == NULL || g_str_equal (account->public_key, public_key))
    return;
  account->other_keys = g_renew (char *, account->other_keys, n_keys + 2);
  account->other_keys[n_keys] = g_strdup (public_key);
  account->other_keys[n_keys + 1] = NULL;
}

gboolean
tg_accounts_have_administrator (const TgAccounts *self)
{
  for (guint i = 0; i < self->all->len; i++)
    {
      const TgAccount *account = self->all->pdata[i];

      if (account->state == TG_ACCOUNT_ACTIVE
          && tg_role_set_allows (account->roles, TG_ACTION_ADMINISTER))
        return TRUE;
    }
  return FALSE;
}

static gboolean
refuse_key (const TgAccount *account, const char *id, GError **error)
{
  return tg_fail (error, TG_ERROR_DENIED,
                  _ ("This case knows “%s” (%s) by another key. Sign with the identity that was "
                     "enrolled, or create one with another id."),
                  id, account->name);
}

static gboolean
is_other_key (const TgAccount *account, const char *public_key)
{
  return account != NULL && public_key != NULL && !g_str_equal (account->public_key, public_key);
}

gboolean
tg_accounts_admit (const TgAccounts *self, const char *id, const char *public_key, GError **error)
{
  const TgAccount *account = tg_accounts_find (self, id);

  /* A namesake may go on only while the id gives no more than any stranger has. */
  if (is_other_key (account, public_key)
      && (self->is_administered || account->is_unblinded
          || !tg_account_has_other_key (account, public_key)))
    return refuse_key (account, id, error);
  if (account != NULL && account->state == TG_ACCOUNT_REVOKED)
    return tg_fail (error, TG_ERROR_DENIED,
                    _ ("The key of “%s” was revoked. Create an identity with another id, and have "
                       "an administrator enrol it."),
                    id);
  if (account != NULL && account->state == TG_ACCOUNT_DISABLED)
    return tg_fail (error, TG_ERROR_DENIED,
                    _ ("The account “%s” is disabled. Ask an administrator of this case."), id);
  if (self->is_administered && (account == NULL || account->roles == 0))
    return tg_fail (error, TG_ERROR_DENIED,
                    _ ("“%s” has no account in this case. Export your public key, and ask an "
                       "administrator to enrol it."),
                    id);
  return TRUE;
}

static gboolean
allow_visitor (const TgAccounts *self, TgAction action, GError **error)
{
  const gboolean only_looks = action == TG_ACTION_READ || action == TG_ACTION_EXPORT;

  return !self->is_administered || (only_looks && !tg_policy_requires_sign_in (&self->policy))
         || tg_fail (error, TG_ERROR_DENIED, _ ("Sign in to %s."), tg_action_get_label (action));
}

/* So that a later signer cannot take a case from the person who began its review. */
static gboolean
allow_in_open_case (const TgAccounts *self, const char *id, TgAction action, GError **error)
{
  const TgAccount *owner = self->all->len > 0 ? self->all->pdata[0] : NULL;

  return action != TG_ACTION_ADMINISTER || owner == NULL || owner == tg_accounts_find (self, id)
         || tg_fail (error, TG_ERROR_DENIED,
                     _ ("Only the case’s owner, “%s”, can name its first administrator."),
                     owner->id);
}

gboolean
tg_accounts_allow (const TgAccounts *self, const char *id, const char *public_key, TgAction action,
                   GError **error)
{
  const TgAccount *account = tg_accounts_find (self, id);
  const TgRoleSet administrator = TG_ROLE_SET (TG_ACCOUNT_ADMINISTRATOR);
  g_autofree char *roles = NULL;

  if (id == NULL)
    return allow_visitor (self, action, error);
  if (!tg_accounts_admit (self, id, public_key, error))
    return FALSE;
  if (is_other_key (account, public_key)
      && (action == TG_ACTION_ADMINISTER || action == TG_ACTION_UNBLIND))
    return refuse_key (account, id, error);
  if (!self->is_administered)
    return allow_in_open_case (self, id, action, error);

  if (self->policy.values[TG_POLICY_SEPARATE_ADMINISTRATION]
      && (account->roles & administrator) != 0
      && (action == TG_ACTION_READ || !tg_role_set_allows (administrator, action)))
    return tg_fail (error, TG_ERROR_DENIED,
                    _ ("This case keeps administration apart from data, so “%s” may not %s."), id,
                    tg_action_get_label (action));
  if (account->sites != NULL && tg_action_spans_sites (action))
    return tg_fail (error, TG_ERROR_DENIED, _ ("“%s” is limited to some sites, and so may not %s."),
                    id, tg_action_get_label (action));
  if (tg_role_set_allows (account->roles, action))
    return TRUE;
  roles = tg_role_set_to_string (account->roles, tg_account_role_get_label);
  return tg_fail (error, TG_ERROR_DENIED,
                  _ ("“%s” (%s) may not %s. Ask someone whose role allows it."), id, roles,
                  tg_action_get_label (action));
}
