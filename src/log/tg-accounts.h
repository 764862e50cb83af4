/* A case's accounts and policy at one point in its log. docs/log-format.md gives the entries'
 * format, which is permanent.
 *
 * A case is "open" until it has an administrator: anyone may then do anything. */
#pragma once

#include "log/tg-action.h"
#include "log/tg-log-entry.h"
#include "log/tg-policy.h"

#define TG_ENTRY_ACCOUNT_ENROLLED "account-enrolled"
#define TG_ENTRY_ACCOUNT_CHANGED "account-changed"
#define TG_ENTRY_ACCOUNT_DISABLED "account-disabled"
#define TG_ENTRY_ACCOUNT_ENABLED "account-enabled" /* Also ends a lock-out. */
#define TG_ENTRY_KEY_REVOKED "key-revoked"
#define TG_ENTRY_UNBLINDED "unblinded"
#define TG_ENTRY_POLICY "policy"

gboolean tg_entry_type_changes_accounts (const char *type);

typedef enum
{
  TG_ACCOUNT_ACTIVE,
  TG_ACCOUNT_DISABLED,
  TG_ACCOUNT_REVOKED, /* For good. */
} TgAccountState;

/* "disabled", and its translation for people. */
const char *tg_account_state_get_name (TgAccountState state);
const char *tg_account_state_get_label (TgAccountState state);

typedef struct
{
  char *id;
  char *name;
  char *public_key;
  TgRoleSet roles; /* None for a signer whom no administrator has enrolled. */
  GStrv sites;     /* NULL for all. */
  TgAccountState state;
  gboolean is_unblinded;
  char *verification; /* How the person's identity was verified, and by whom; both may be NULL. */
  char *enrolled_by;
  GStrv other_keys; /* That signed under this id in copies that did not know it; may be NULL. */
} TgAccount;

/* "Monitor · Sites 101, 102 · Unblinded", with its state unless that is active. */
char *tg_account_describe (const TgAccount *self);

/* @site may be NULL, which only an account without a limit covers. */
gboolean tg_account_covers_site (const TgAccount *self, const char *site);

gboolean tg_account_has_sites_of (const TgAccount *self, const TgAccount *other);
gboolean tg_account_has_other_key (const TgAccount *self, const char *public_key);

typedef struct
{
  GPtrArray *all; /* TgAccount, the case's first signer first. */
  TgPolicy policy;
  gboolean is_administered;
} TgAccounts;

TgAccounts *tg_accounts_new (void);
TgAccounts *tg_accounts_ref (TgAccounts *self);
void tg_accounts_unref (TgAccounts *self);

/* Whatever its letter case; NULL if there is none, or if @id is NULL. */
const TgAccount *tg_accounts_find (const TgAccounts *self, const char *id);

/* One who is active. */
gboolean tg_accounts_have_administrator (const TgAccounts *self);

/* Fails with TG_ERROR_DENIED, saying why, unless @id may sign in. A NULL @public_key is not
 * compared. */
gboolean tg_accounts_admit (const TgAccounts *self, const char *id, const char *public_key,
                            GError **error);

/* The same for an action. A NULL @id is someone who has not signed in. Blinding depends on the
 * plan, so tg_case_authorise() adds it. */
gboolean tg_accounts_allow (const TgAccounts *self, const char *id, const char *public_key,
                            TgAction action, GError **error);

/* Follows a signer's enrolment, or an entry that changes accounts. It does not ask who signed.
 * Only for accounts that are not yet shared. A failure changes nothing. */
void tg_accounts_add_signer (TgAccounts *self, const char *id, const char *name,
                             const char *public_key);
void tg_accounts_add_namesake (TgAccounts *self, const char *id, const char *public_key);
gboolean tg_accounts_apply (TgAccounts *self, const char *actor, const char *type, JsonObject *body,
                            GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgAccounts, tg_accounts_unref)
