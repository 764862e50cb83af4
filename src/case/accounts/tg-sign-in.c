/* Used codes are counted from the log, so every program that opens the case agrees. */
#include "case/accounts/tg-sign-in.h"

#include "case/accounts/tg-case-access.h"
#include "case/tg-case-private.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "identity/tg-passphrase-rules.h"
#include "log/tg-authority.h"

/* clang-format off */
G_DEFINE_QUARK (tg-sign-in-error-quark, tg_sign_in_error)
/* clang-format on */

typedef struct
{
  TgCase *opened; /* May be NULL. */
  const TgCredentials *given;
  TgAccounts *accounts;
  GPtrArray *entries;
  TgIdentity *identity;
  char *step; /* Of the code that was accepted. */
} Attempt;

static void
attempt_clear (Attempt *self)
{
  g_clear_pointer (&self->accounts, tg_accounts_unref);
  g_clear_pointer (&self->entries, g_ptr_array_unref);
  g_clear_pointer (&self->identity, tg_identity_free);
  g_free (self->step);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Attempt, attempt_clear)

/* What was typed as an id is logged only if it is one, since it may be a passphrase. */
static gboolean
note_failure (const Attempt *self, const char *why)
{
  g_autofree char *name = tg_identity_read_name (self->given->id, NULL);
  const gboolean is_id = name != NULL || tg_accounts_find (self->accounts, self->given->id) != NULL;

  if (self->opened != NULL)
    tg_case_note (self->opened, TG_ENTRY_SIGN_IN_FAILED, "account", is_id ? self->given->id : NULL,
                  "why", why, NULL);
  return FALSE;
}

static gboolean
read_accounts (Attempt *self, GError **error)
{
  if (self->opened != NULL && !tg_log_refresh (self->opened->log, error))
    return FALSE;
  self->entries =
      self->opened != NULL ? tg_log_dup_entries (self->opened->log) : g_ptr_array_new ();
  self->accounts = tg_accounts_new_from_entries (self->entries);
  return TRUE;
}

static gboolean
check_not_locked_out (const Attempt *self, GError **error)
{
  const TgTime end = tg_lockout_get_end (self->entries, &self->accounts->policy, self->given->id,
                                         g_get_real_time ());
  g_autofree char *until = end != TG_TIME_NONE ? tg_time_to_string (end) : NULL;

  if (until == NULL)
    return TRUE;
  tg_fail (error, TG_ERROR_DENIED,
           _ ("“%s” is locked out after too many failures. Wait until %s, or ask an administrator "
              "to enable the account."),
           self->given->id, until);
  return note_failure (self, "locked-out");
}

static gboolean
check_passphrase (Attempt *self, GError **error)
{
  g_autoptr (GError) fault = NULL;

  if (!read_accounts (self, error) || !check_not_locked_out (self, error))
    return FALSE;
  self->identity = tg_identity_unlock (self->given->id, self->given->passphrase, &fault);
  if (self->identity != NULL)
    return TRUE;
  note_failure (self, g_error_matches (fault, TG_ERROR, TG_ERROR_DENIED) ? TG_WRONG_PASSPHRASE
                                                                         : "no-identity");
  g_propagate_error (error, g_steal_pointer (&fault));
  return FALSE;
}

static gint64
find_last_step (const Attempt *self)
{
  gint64 last = 0;

  for (guint i = 0; i < self->entries->len; i++)
    {
      TgJsonValue step;
      gint64 used = 0;

      if (tg_entry_is_about (self->entries->pdata[i], TG_ENTRY_SIGNED_IN, self->given->id, "step",
                             &step)
          && step.kind == TG_JSON_STRING)
        used = g_ascii_strtoll (step.text.data + 1, NULL, 10);

      /* A step from a clock that was far ahead must not shut its owner out. */
      if (used > last && used <= tg_totp_get_step (g_get_real_time ()) + 1)
        last = used;
    }
  return last;
}

static gboolean
check_code (Attempt *self, GError **error)
{
  g_autoptr (TgTotp) totp = tg_identity_dup_totp (self->identity);
  gint64 step;

  if (totp == NULL)
    {
      g_set_error (
          error, TG_SIGN_IN_ERROR, TG_SIGN_IN_NEEDS_TOTP,
          _ ("This case requires a one-time code. Set up an authenticator for “%s” first."),
          self->given->id);
      return note_failure (self, "no-authenticator");
    }
  if (!tg_totp_verify (totp, self->given->code, g_get_real_time (), &step)
      || step <= find_last_step (self))
    {
      tg_fail (error, TG_ERROR_DENIED,
               _ ("The one-time code is wrong, or was used already. Wait for the next, and check "
                  "this computer’s clock."));
      return note_failure (self, TG_WRONG_CODE);
    }
  self->step = g_strdup_printf ("%" G_GINT64_FORMAT, step);
  return TRUE;
}

/* A lone reviewer's passphrase never expires. */
static gboolean
check_passphrase_is_current (const Attempt *self, GError **error)
{
  const guint *rules = self->accounts->policy.values;
  const TgTime age = g_get_real_time () - tg_identity_get_passphrase_time (self->identity);

  if (g_utf8_strlen (self->given->passphrase, -1) < rules[TG_POLICY_PASSPHRASE_LENGTH])
    g_set_error (error, TG_SIGN_IN_ERROR, TG_SIGN_IN_NEEDS_NEW_PASSPHRASE,
                 _ ("This case requires a passphrase of at least %u characters. Change yours."),
                 rules[TG_POLICY_PASSPHRASE_LENGTH]);
  else if (self->accounts->is_administered && rules[TG_POLICY_PASSPHRASE_DAYS] > 0
           && age >= rules[TG_POLICY_PASSPHRASE_DAYS] * G_TIME_SPAN_DAY)
    g_set_error (error, TG_SIGN_IN_ERROR, TG_SIGN_IN_NEEDS_NEW_PASSPHRASE,
                 _ ("The passphrase of “%s” has expired. Change it."), self->given->id);
  else
    return TRUE;
  return note_failure (self, "passphrase-outdated");
}

char *
tg_case_dup_reader (TgCase *self)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->snapshot_mutex);

  return g_strdup (self->reader_id);
}

static gboolean
is_reader (TgCase *self, const char *id)
{
  g_autofree char *reader = tg_case_dup_reader (self);

  return reader != NULL && g_ascii_strcasecmp (reader, id) == 0;
}

gboolean
tg_case_wants_code (TgCase *self, const char *id)
{
  g_autoptr (GPtrArray) entries = tg_log_dup_entries (self->log);
  g_autoptr (TgAccounts) accounts = tg_accounts_new_from_entries (entries);

  return accounts->policy.values[TG_POLICY_REQUIRE_TOTP] && !is_reader (self, id);
}

/* @identity may be NULL. */
static gboolean
set_reader (TgCase *self, const TgIdentity *identity, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->change_mutex);

  g_mutex_lock (&self->snapshot_mutex);
  g_free (self->reader_id);
  g_free (self->reader_key);
  self->reader_id = identity != NULL ? g_strdup (tg_identity_get_id (identity)) : NULL;
  self->reader_key = identity != NULL ? g_strdup (tg_identity_get_public_key (identity)) : NULL;
  g_mutex_unlock (&self->snapshot_mutex);
  tg_log_set_actor (self->log, self->reader_id);
  return self->snapshot == NULL || tg_case_publish (self, self->snapshot, error);
}

TgIdentity *
tg_case_sign_in (TgCase *self, const TgCredentials *credentials, GError **error)
{
  const gboolean is_again = is_reader (self, credentials->id);
  g_auto (Attempt) attempt = { .opened = self, .given = credentials };

  if (!check_passphrase (&attempt, error))
    return NULL;
  if (!tg_accounts_admit (attempt.accounts, credentials->id,
                          tg_identity_get_public_key (attempt.identity), error))
    {
      note_failure (&attempt, "not-admitted");
      return NULL;
    }
  if (!check_passphrase_is_current (&attempt, error)
      || (tg_case_wants_code (self, credentials->id) && !check_code (&attempt, error))
      || (!is_again && !set_reader (self, attempt.identity, error)))
    return NULL;

  tg_case_note (self, TG_ENTRY_SIGNED_IN, "account", tg_identity_get_id (attempt.identity), "with",
                is_again               ? "passphrase"
                : attempt.step != NULL ? "id, passphrase, code"
                                       : "id, passphrase",
                "step", attempt.step, NULL);
  return g_steal_pointer (&attempt.identity);
}

gboolean
tg_case_sign_out (TgCase *self, const char *why, GError **error)
{
  g_autofree char *reader = tg_case_dup_reader (self);

  if (reader == NULL)
    return TRUE;
  tg_case_note (self, TG_ENTRY_SIGNED_OUT, "why", why, NULL);
  return set_reader (self, NULL, error);
}

static guint
count_account_changes (const GPtrArray *entries)
{
  guint count = 0;

  for (guint i = 0; i < entries->len; i++)
    {
      const TgLogEntry *entry = entries->pdata[i];

      count += entry->public_key != NULL && tg_entry_type_changes_accounts (entry->type);
    }
  return count;
}

gboolean
tg_case_follow_accounts (TgCase *self)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->change_mutex);
  g_autoptr (GPtrArray) entries =
      tg_log_refresh (self->log, NULL) ? tg_log_dup_entries (self->log) : NULL;

  return entries != NULL
         && count_account_changes (entries)
                != count_account_changes (tg_snapshot_get_entries (self->snapshot))
         && tg_case_publish (self, self->snapshot, NULL);
}

static gboolean
note_change (const Attempt *self, const char *what)
{
  if (self->opened != NULL)
    tg_case_note (self->opened, TG_ENTRY_CREDENTIALS_CHANGED, "account", self->given->id, "what",
                  what, NULL);
  return TRUE;
}

gboolean
tg_case_change_passphrase (TgCase *self, const TgCredentials *credentials,
                           const char *new_passphrase, GError **error)
{
  g_auto (Attempt) attempt = { .opened = self, .given = credentials };

  return check_passphrase (&attempt, error)
         && tg_passphrase_check (new_passphrase, credentials->id,
                                 attempt.accounts->policy.values[TG_POLICY_PASSPHRASE_LENGTH],
                                 error)
         && tg_identity_change_passphrase (attempt.identity, new_passphrase, g_get_real_time (),
                                           error)
         && note_change (&attempt, "passphrase");
}

gboolean
tg_case_set_up_totp (TgCase *self, const TgCredentials *credentials, const TgTotp *totp,
                     const char *new_code, GError **error)
{
  g_auto (Attempt) attempt = { .opened = self, .given = credentials };
  g_autoptr (TgTotp) old = NULL;
  gint64 step;

  if (!tg_totp_verify (totp, new_code, g_get_real_time (), &step))
    return tg_fail (error, TG_ERROR_INVALID,
                    _ ("That is not the new authenticator’s code, so nothing was changed. Check "
                       "this computer’s clock."));
  if (!check_passphrase (&attempt, error))
    return FALSE;
  old = tg_identity_dup_totp (attempt.identity);
  return (old == NULL || check_code (&attempt, error))
         && tg_identity_set_totp (attempt.identity, totp, error)
         && note_change (&attempt, "authenticator");
}
