/* Checks Ed25519 signatures with libsodium. */
#include "identity/tg-signature.h"

#include "core/tg-digest.h"

#include <sodium.h>
#include <string.h>

void
tg_sodium_ensure (void)
{
  if (sodium_init () < 0)
    g_error ("libsodium could not start");
}

gboolean
tg_base64_decode_exact (const char *text, guint8 *bytes, gsize length)
{
  g_autofree char *spelling = NULL;
  size_t decoded = 0;

  if (text == NULL
      || sodium_base642bin (bytes, length, text, strlen (text), NULL, &decoded, NULL,
                            sodium_base64_VARIANT_ORIGINAL)
             != 0
      || decoded != length)
    return FALSE;

  /* libsodium 1.0.18 reads some bytes above 127 as if they were in the alphabet. */
  spelling = g_base64_encode (bytes, length);
  return g_str_equal (spelling, text);
}

gboolean
tg_signature_verify (const char *signature, const char *public_key, const char *message,
                     gsize length)
{
  guint8 signature_bytes[crypto_sign_BYTES];
  guint8 key_bytes[crypto_sign_PUBLICKEYBYTES];

  tg_sodium_ensure ();
  return tg_base64_decode_exact (signature, signature_bytes, sizeof signature_bytes)
         && tg_base64_decode_exact (public_key, key_bytes, sizeof key_bytes)
         && crypto_sign_verify_detached (signature_bytes, (const guint8 *) message, length,
                                         key_bytes)
                == 0;
}

char *
tg_public_key_dup_fingerprint (const char *public_key)
{
  gsize length = 0;
  g_autofree guint8 *bytes = g_base64_decode (public_key, &length);

  return tg_digest_hex_of (bytes, length);
}
