/* Signing in to a case, under its policy. All of it is slow by design, and all of it is logged. */
#pragma once

#include "case/accounts/tg-lockout.h"
#include "case/tg-case.h"

/* All borrowed. */
typedef struct
{
  const char *id;
  const char *passphrase;
  const char *code; /* The one-time code; may be NULL. */
} TgCredentials;

/* Whether tg_case_sign_in() will want a code of @id. It wants none of someone who is signed in. */
gboolean tg_case_wants_code (TgCase *self, const char *id);

/* Makes @credentials' owner the reader, and returns their unlocked key. Call it again for every
 * signing, and free the key at once. Fails with TG_ERROR_DENIED, or with a TG_SIGN_IN_ERROR. */
TgIdentity *tg_case_sign_in (TgCase *self, const TgCredentials *credentials, GError **error);

/* @why is "asked", "locked" or "idle". */
gboolean tg_case_sign_out (TgCase *self, const char *why, GError **error);

/* Takes in changes of account that other programs made. TRUE if there is a new snapshot. */
gboolean tg_case_follow_accounts (TgCase *self);

/* The reader's id, or NULL. */
char *tg_case_dup_reader (TgCase *self);

/* The passphrase was right, but something must be done before signing in. */
#define TG_SIGN_IN_ERROR (tg_sign_in_error_quark ())

typedef enum
{
  TG_SIGN_IN_NEEDS_NEW_PASSPHRASE,
  TG_SIGN_IN_NEEDS_TOTP,
} TgSignInError;

GQuark tg_sign_in_error_quark (void);

/* Both work where signing in fails as above, and wrong tries count towards a lock-out. @self may be
 * NULL, and then no policy applies and nothing is logged. Replacing an authenticator takes a code
 * from the old one in @credentials, and @new_code from the new. */
gboolean tg_case_change_passphrase (TgCase *self, const TgCredentials *credentials,
                                    const char *new_passphrase, GError **error);
gboolean tg_case_set_up_totp (TgCase *self, const TgCredentials *credentials, const TgTotp *totp,
                              const char *new_code, GError **error);
