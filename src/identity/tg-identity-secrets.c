/* An identity's secrets are encrypted with XChaCha20-Poly1305 under an Argon2id key. The tag also
 * covers the id, name and public key, so that none of them can be edited. */
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "identity/tg-identity-private.h"
#include "identity/tg-signature.h"

#include <string.h>

gboolean
tg_identity_derive_encryption_key (TgIdentity *self, const char *passphrase, GError **error)
{
  /* Keyboards differ in how they compose accents. */
  g_autofree char *normal = g_utf8_normalize (passphrase, -1, G_NORMALIZE_NFC);
  gboolean derived;

  tg_sodium_ensure ();
  if (self->secrets == NULL)
    self->secrets = sodium_malloc (sizeof *self->secrets);
  derived =
      self->secrets != NULL
      && crypto_pwhash (self->secrets->encryption_key, sizeof self->secrets->encryption_key, normal,
                        strlen (normal), self->encrypted.salt, (guint64) self->encrypted.passes,
                        (gsize) self->encrypted.memory_bytes, crypto_pwhash_ALG_ARGON2ID13)
             == 0;
  sodium_memzero (normal, strlen (normal));

  return derived
         || tg_fail (error, TG_ERROR_LIMIT,
                     _ ("There is too little free memory to use a passphrase. Close other "
                        "programs and try again."));
}

static char *
dup_bound_text (const TgIdentity *self)
{
  return g_strjoin ("\n", self->id, self->name, self->public_key, NULL);
}

void
tg_identity_encrypt (TgIdentity *self)
{
  g_autofree char *bound = dup_bound_text (self);
  EncryptedSeed *encrypted = &self->encrypted;

  randombytes_buf (encrypted->nonce, sizeof encrypted->nonce);
  crypto_aead_xchacha20poly1305_ietf_encrypt (
      encrypted->box, NULL, (const guint8 *) &self->secrets->contents, sizeof (Contents),
      (const guint8 *) bound, strlen (bound), NULL, encrypted->nonce,
      self->secrets->encryption_key);
}

/* The salt never changes, so a passphrase always gives the same encryption key, and one slow hash
 * compares it with all the earlier ones. Returns FALSE if it is among them. */
gboolean
tg_identity_remember_passphrase (Secrets *secrets, TgTime now)
{
  Contents *contents = &secrets->contents;
  const gint64 time = GINT64_TO_BE (now);
  guint8 mark[sizeof contents->passphrase_marks[0]];

  crypto_generichash (mark, sizeof mark, secrets->encryption_key, sizeof secrets->encryption_key,
                      NULL, 0);
  for (guint i = 0; i < TG_REMEMBERED_PASSPHRASES; i++)
    if (sodium_memcmp (mark, contents->passphrase_marks[i], sizeof mark) == 0)
      return FALSE;
  memmove (contents->passphrase_marks + 1, contents->passphrase_marks,
           sizeof contents->passphrase_marks - sizeof mark);
  memcpy (contents->passphrase_marks[0], mark, sizeof mark);
  memcpy (contents->passphrase_time, &time, sizeof time);
  return TRUE;
}

gboolean
tg_identity_generate_key (TgIdentity *self, const char *passphrase, GError **error)
{
  guint8 public_key[crypto_sign_PUBLICKEYBYTES];
  EncryptedSeed *encrypted = &self->encrypted;

  tg_sodium_ensure ();
  randombytes_buf (encrypted->salt, sizeof encrypted->salt);
  if (!tg_identity_derive_encryption_key (self, passphrase, error))
    return FALSE;

  sodium_memzero (&self->secrets->contents, sizeof (Contents));
  randombytes_buf (self->secrets->contents.seed, crypto_sign_SEEDBYTES);
  crypto_sign_seed_keypair (public_key, self->secrets->private_key, self->secrets->contents.seed);
  self->public_key = g_base64_encode (public_key, sizeof public_key);

  tg_identity_remember_passphrase (self->secrets, g_get_real_time ());
  tg_identity_encrypt (self);
  return TRUE;
}

gboolean
tg_identity_open_key (TgIdentity *self)
{
  guint8 public_key[crypto_sign_PUBLICKEYBYTES];
  g_autofree char *bound = dup_bound_text (self);

  return crypto_aead_xchacha20poly1305_ietf_decrypt (
             (guint8 *) &self->secrets->contents, NULL, NULL, self->encrypted.box,
             sizeof self->encrypted.box, (const guint8 *) bound, strlen (bound),
             self->encrypted.nonce, self->secrets->encryption_key)
             == 0
         && crypto_sign_seed_keypair (public_key, self->secrets->private_key,
                                      self->secrets->contents.seed)
                == 0;
}

TgTime
tg_identity_get_passphrase_time (const TgIdentity *self)
{
  gint64 time;

  memcpy (&time, self->secrets->contents.passphrase_time, sizeof time);
  return GINT64_FROM_BE (time);
}

TgTotp *
tg_identity_dup_totp (const TgIdentity *self)
{
  const TgTotp *totp = &self->secrets->contents.totp;
  TgTotp *copy = sodium_is_zero (totp->secret, sizeof totp->secret) ? NULL : tg_totp_new ();

  if (copy != NULL)
    *copy = *totp;
  return copy;
}

char *
tg_identity_sign (const TgIdentity *self, const char *message, gsize length)
{
  guint8 signature[crypto_sign_BYTES];

  crypto_sign_detached (signature, NULL, (const guint8 *) message, length,
                        self->secrets->private_key);
  return g_base64_encode (signature, sizeof signature);
}
