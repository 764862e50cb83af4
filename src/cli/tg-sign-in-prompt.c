/* Secrets come from the terminal or standard input: the passphrase, then any one-time code. */
#include "cli/tg-sign-in-prompt.h"

#include "case/accounts/tg-case-access.h"
#include "case/accounts/tg-sign-in.h"
#include "case/review/tg-case-workflow.h"
#include "case/tg-case-health.h"
#include "cli/tg-passphrase.h"
#include "core/tg-i18n.h"

static void
add_remedy (GError *error, const char *id)
{
  g_autofree char *message = error->message;

  error->message =
      g_strdup_printf (_ ("%s Run: trailglass-cli identity %s %s --case CASE"), message,
                       error->code == TG_SIGN_IN_NEEDS_TOTP ? "totp" : "passphrase", id);
}

static gboolean
sign_in (TgInvocation *self, const char *id, GError **error)
{
  g_autofree char *name = tg_identity_read_name (id, error);
  g_autoptr (TgPassphrase) passphrase = name != NULL ? tg_passphrase_read (id, error) : NULL;
  g_autoptr (TgPassphrase) code = NULL;

  if (passphrase == NULL)
    return FALSE;
  if (self->opened != NULL && tg_case_wants_code (self->opened, id) && tg_identity_has_totp (id))
    code = tg_passphrase_read_with_prompt (_ ("One-time code: "), NULL);
  self->signer =
      self->opened != NULL
          ? tg_case_sign_in (self->opened, &(TgCredentials){ id, passphrase, code }, error)
          : tg_identity_unlock (id, passphrase, error);
  if (self->signer == NULL && (*error)->domain == TG_SIGN_IN_ERROR)
    add_remedy (*error, id);
  return self->signer != NULL;
}

static void
note_opening (const TgInvocation *self, const TgCommand *command)
{
  tg_case_note (self->opened, TG_ENTRY_OPENED, "program", "trailglass-cli", "command",
                command->name, NULL);
  for (guint i = 0; i < self->filter->terms->len; i++)
    {
      const TgFilterTerm *term = self->filter->terms->pdata[i];
      g_autofree char *subjects = g_strjoinv (", ", term->values);

      if (term->column == TG_COLUMN_SUBJECT && !term->negated)
        tg_case_note (self->opened, TG_ENTRY_VIEWED, "page", command->name, "subject", subjects,
                      NULL);
    }
}

static void
warn_once (const char *sentence)
{
  static GHashTable *said;

  if (said == NULL)
    said = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  if (sentence != NULL && g_hash_table_add (said, g_strdup (sentence)))
    tg_warn_line ("%s", sentence);
}

void
tg_invocation_warn_of_case (const TgInvocation *self)
{
  g_autofree char *problem =
      self->opened != NULL ? tg_case_dup_logging_problem (self->opened) : NULL;
  g_auto (GStrv) notices = self->opened != NULL ? tg_case_dup_notices (self->opened) : NULL;
  g_autofree char *caution = self->opened != NULL && self->signer != NULL
                                 ? tg_case_dup_signing_caution (self->opened, self->signer)
                                 : NULL;

  warn_once (problem);
  warn_once (caution);
  for (GStrv notice = notices; notice != NULL && *notice != NULL; notice++)
    warn_once (*notice);
}

gboolean
tg_invocation_load (TgInvocation *self, const TgCommand *command, GError **error)
{
  const gboolean shows_data = (command->flags & TG_COMMAND_SHOWS_NO_DATA) == 0;
  g_autofree char *limits = NULL;

  note_opening (self, command);
  if (((shows_data || self->signer == NULL)
       && !tg_case_authorise (self->opened, TG_ACTION_READ, error))
      || !tg_case_load (self->opened, &self->progress, error)
      || ((command->flags & TG_COMMAND_UNCHECKED) == 0
          && !tg_case_run_checks (self->opened, &self->progress, error)))
    return FALSE;
  tg_invocation_warn_of_case (self);
  self->snapshot = tg_case_dup_snapshot (self->opened);
  limits = shows_data ? tg_viewer_describe_limits (tg_snapshot_get_viewer (self->snapshot)) : NULL;
  if (limits != NULL)
    tg_warn_line ("%s", limits);
  return TRUE;
}

gboolean
tg_invocation_run_checks (TgInvocation *self, GError **error)
{
  return tg_snapshot_run_checks (self->snapshot, &self->progress, error);
}

gboolean
tg_invocation_sign_in (TgInvocation *self, const TgCommand *command, const char *id, GError **error)
{
  if ((command->flags & TG_COMMAND_OPENS_CASE) != 0
      || ((command->flags & TG_COMMAND_MAY_OPEN_LOG) != 0 && tg_case_exists (self->arguments[0])))
    {
      self->opened = tg_case_open_log (self->arguments[0], error);
      if (self->opened == NULL)
        return FALSE;
    }
  return id == NULL || sign_in (self, id, error);
}
