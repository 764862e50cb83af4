/* The insides of an identity, for its file and its secrets. */
#pragma once

#include "identity/tg-identity.h"

#include <sodium.h>

/* What the file encrypts. It is bytes alone, so it has no padding. */
typedef struct
{
  guint8 seed[crypto_sign_SEEDBYTES];
  guint8 passphrase_time[sizeof (gint64)];
  TgTotp totp; /* Zeroes for none. */
  guint8 passphrase_marks[TG_REMEMBERED_PASSPHRASES][crypto_generichash_BYTES_MIN];
} Contents;

typedef struct
{
  Contents contents;
  guint8 private_key[crypto_sign_SECRETKEYBYTES];
  guint8 encryption_key[crypto_aead_xchacha20poly1305_ietf_KEYBYTES];
} Secrets;

typedef struct
{
  gint64 passes;
  gint64 memory_bytes;
  guint8 salt[crypto_pwhash_SALTBYTES];
  guint8 nonce[crypto_aead_xchacha20poly1305_ietf_NPUBBYTES];
  guint8 box[sizeof (Contents) + crypto_aead_xchacha20poly1305_ietf_ABYTES];
} EncryptedSeed;

struct _TgIdentity
{
  char *id;
  char *name;
  char *public_key;
  gboolean has_totp; /* Only a hint to ask for a code: the encrypted secret decides. */
  EncryptedSeed encrypted;
  Secrets *secrets; /* Locked in memory between guard pages, and wiped when freed. */
};

/* Both are slow. Generating also encrypts. */
gboolean tg_identity_derive_encryption_key (TgIdentity *self, const char *passphrase,
                                            GError **error);
gboolean tg_identity_generate_key (TgIdentity *self, const char *passphrase, GError **error);

/* These three need the encryption key. */
void tg_identity_encrypt (TgIdentity *self);
gboolean tg_identity_open_key (TgIdentity *self);
gboolean tg_identity_remember_passphrase (Secrets *secrets, TgTime now);
