/* Authorises the reader, and writes the workstation's trail. A note makes no new snapshot. */
#include "case/accounts/tg-case-access.h"

#include "case/tg-case-private.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-json.h"
#include "core/tg-language.h"

void
tg_case_note (TgCase *self, const char *type, ...)
{
  g_autoptr (JsonObject) body = json_object_new ();
  g_autoptr (GError) error = NULL;
  const char *name;
  va_list members;

  va_start (members, type);
  while ((name = va_arg (members, const char *)) != NULL)
    {
      const char *text = va_arg (members, const char *);
      g_autofree char *valid = text != NULL ? g_utf8_make_valid (text, -1) : NULL;

      tg_json_set_string (body, name, valid);
    }
  va_end (members);
  if (self->log != NULL)
    tg_log_append (self->log, type, body, &error);

  g_mutex_lock (&self->snapshot_mutex);
  g_clear_error (&self->logging_problem);
  self->logging_problem = g_steal_pointer (&error);
  g_mutex_unlock (&self->snapshot_mutex);
}

void
tg_case_note_export (TgCase *self, const char *what, const char *path)
{
  g_autofree char *absolute = path != NULL ? g_canonicalize_filename (path, NULL) : NULL;

  tg_case_note (self, TG_ENTRY_EXPORTED, "what", what, "file", absolute, NULL);
}

char *
tg_case_dup_logging_problem (TgCase *self)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->snapshot_mutex);

  return self->logging_problem != NULL ? g_strdup_printf (
             _ ("Access to this case is not being logged. %s"), self->logging_problem->message)
                                       : NULL;
}

TgViewer *
tg_case_dup_viewer (TgCase *self, const TgIdentity *signer, GPtrArray *entries)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->snapshot_mutex);
  const TgSnapshot *whole = self->snapshot;
  g_autoptr (TgBlindingRules) rules = tg_blinding_rules_new (
      entries, self->folder, whole != NULL ? tg_snapshot_get_trail (whole) : NULL,
      whole != NULL ? tg_snapshot_get_plan_text (whole) : NULL);

  return tg_viewer_new (signer != NULL ? tg_identity_get_id (signer) : self->reader_id,
                        signer != NULL ? tg_identity_get_public_key (signer) : self->reader_key,
                        entries, rules);
}

static TgViewer *
dup_viewer (TgCase *self, const TgIdentity *signer, GError **error)
{
  g_autoptr (GPtrArray) entries = NULL;

  if (self->log != NULL && !tg_log_refresh (self->log, error))
    return NULL;
  entries = self->log != NULL ? tg_log_dup_entries (self->log) : g_ptr_array_new ();
  return tg_case_dup_viewer (self, signer, entries);
}

static gboolean
check_signer (TgCase *self, const TgAccounts *accounts, const TgIdentity *signer, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->snapshot_mutex);
  const char *id = tg_identity_get_id (signer);
  const char *key = tg_identity_get_public_key (signer);

  if (self->reader_key != NULL ? !g_str_equal (self->reader_key, key)
                               : tg_policy_requires_sign_in (&accounts->policy))
    return tg_fail (error, TG_ERROR_DENIED, _ ("Sign in as “%s” before signing."), id);
  return tg_accounts_admit (accounts, id, key, error);
}

gboolean
tg_case_authorise_signer (TgCase *self, const TgIdentity *signer, TgAction action, GError **error)
{
  TG_IN_ENGLISH (error);
  g_autoptr (TgViewer) viewer = dup_viewer (self, signer, error);
  g_autoptr (GError) refusal = NULL;

  if (viewer == NULL)
    return FALSE;
  if ((signer == NULL || check_signer (self, viewer->accounts, signer, &refusal))
      && tg_viewer_may (viewer, action, &refusal))
    return TRUE;

  tg_case_note (self, TG_ENTRY_REFUSED, "action", tg_action_get_name (action), "account",
                viewer->id, "why", refusal->message, NULL);
  g_propagate_error (error, g_steal_pointer (&refusal));
  return FALSE;
}

gboolean
tg_case_authorise (TgCase *self, TgAction action, GError **error)
{
  return tg_case_authorise_signer (self, NULL, action, error);
}
