/* The rows that take an id and secrets, and the slow work that uses them. Secrets stay in GTK's
 * secure buffers, and are cleared from the rows once used. Signal: "finished" (a const GError, or
 * NULL on success). */
#pragma once

#include "app/models/tg-session.h"
#include "case/accounts/tg-sign-in.h"

#define TG_TYPE_CREDENTIAL_FORM (tg_credential_form_get_type ())
G_DECLARE_FINAL_TYPE (TgCredentialForm, tg_credential_form, TG, CREDENTIAL_FORM, GtkBox)

/* The id is always shown. It is fixed while someone is signed in, unless a name is asked for. */
typedef enum
{
  TG_ASK_NAME = 1 << 0,
  TG_ASK_PASSPHRASE = 1 << 1,
  TG_ASK_CODE = 1 << 2,
  TG_ASK_NEW_PASSPHRASE = 1 << 3,
  TG_ASK_NEW_CODE = 1 << 4,
} TgAsk;

typedef struct
{
  TgCase *opened;
  TgCredentials credentials;
  const char *name;
  const char *new_passphrase;
  const char *new_code;
  gpointer data;
} TgAnswers;

/* Runs on a worker. */
typedef gboolean (*TgAnswersFunc) (const TgAnswers *answers, GError **error);

/* Clears the form and focuses its first empty row. Enter in the last activates "form.submit", which
 * the form's owner provides. @id may be NULL. */
void tg_credential_form_ask (TgCredentialForm *self, TgSession *session, TgAsk ask, const char *id);

const char *tg_credential_form_get_id (TgCredentialForm *self);

/* Takes @data, and reloads the session afterwards. It does nothing while it is busy. */
void tg_credential_form_submit (TgCredentialForm *self, TgAnswersFunc run, gpointer data,
                                GDestroyNotify free_data);
