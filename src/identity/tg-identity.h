/* A person's signing key, kept outside every case and encrypted under their passphrase. */
#pragma once

#include "identity/tg-person.h"
#include "identity/tg-totp.h"

#define TG_MIN_PASSPHRASE_CHARACTERS 8
#define TG_REMEMBERED_PASSPHRASES 12

/* Unlocked, with its private key in guarded memory. Free it as soon as it has signed. */
typedef struct _TgIdentity TgIdentity;

/* An id is 1 to 64 ASCII letters, digits and . _ - @, and starts with a letter or digit. Ids that
 * differ only in case are one id. */
gboolean tg_identity_check_id (const char *id, GError **error);

gboolean tg_identity_is_printed_name (const char *name);

/* What tg_identity_create() would say of @id and @name, before a passphrase is asked for. */
gboolean tg_identity_check_new (const char *id, const char *name, GError **error);

/* Both are slow by design, so keep them off the main thread. Creating never replaces an identity.
 * Unlocking fails with TG_ERROR_NOT_FOUND or, for a wrong passphrase, TG_ERROR_DENIED. */
TgIdentity *tg_identity_create (const char *id, const char *name, const char *passphrase,
                                GError **error);
TgIdentity *tg_identity_unlock (const char *id, const char *passphrase, GError **error);
void tg_identity_free (TgIdentity *self);

/* The sorted ids of this user's identities; empty if there are none. */
GStrv tg_identity_list (void);

/* What a stored identity shows without its passphrase. */
char *tg_identity_read_name (const char *id, GError **error);
TgPerson *tg_identity_read_person (const char *id, GError **error);
gboolean tg_identity_has_totp (const char *id);

/* Slow. It refuses a passphrase that it remembers. After a failure of either, free @self. */
gboolean tg_identity_change_passphrase (TgIdentity *self, const char *passphrase, TgTime now,
                                        GError **error);
gboolean tg_identity_set_totp (TgIdentity *self, const TgTotp *totp, GError **error);

TgTime tg_identity_get_passphrase_time (const TgIdentity *self);

/* NULL if no authenticator is set up. */
TgTotp *tg_identity_dup_totp (const TgIdentity *self);

const char *tg_identity_get_id (const TgIdentity *self);
const char *tg_identity_get_name (const TgIdentity *self);

/* Keys and signatures are Ed25519, in base64. */
const char *tg_identity_get_public_key (const TgIdentity *self);
char *tg_identity_sign (const TgIdentity *self, const char *message, gsize length);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgIdentity, tg_identity_free)
