/* A key is "Ed", an id and the key. A signature is "ED", the key's id and a signature of the
 * message's BLAKE2b-512; a second one covers that signature and the trusted comment. */
#include "identity/tg-minisign.h"

#include "identity/tg-signature.h"

#include <sodium.h>
#include <string.h>

#define UNTRUSTED "untrusted comment: "
#define TRUSTED "trusted comment: "

enum
{
  ALGORITHM_BYTES = 2,
  KEY_ID_BYTES = 8,
  HEADER_BYTES = ALGORITHM_BYTES + KEY_ID_BYTES,
  HASH_BYTES = crypto_generichash_BYTES_MAX,
};

/* The id is the start of the key's fingerprint. */
static void
write_header (guint8 *header, const char *algorithm, const char *public_key)
{
  guint8 key[crypto_sign_PUBLICKEYBYTES] = { 0 };
  guint8 fingerprint[crypto_hash_sha256_BYTES];

  tg_base64_decode_exact (public_key, key, sizeof key);
  crypto_hash_sha256 (fingerprint, key, sizeof key);
  memcpy (header, algorithm, ALGORITHM_BYTES);
  memcpy (header + ALGORITHM_BYTES, fingerprint, KEY_ID_BYTES);
}

static char *
dup_with_header (const char *algorithm, const char *public_key, const char *base64, gsize length)
{
  g_autofree guint8 *bytes = g_malloc0 (HEADER_BYTES + length);

  write_header (bytes, algorithm, public_key);
  tg_base64_decode_exact (base64, bytes + HEADER_BYTES, length);
  return g_base64_encode (bytes, HEADER_BYTES + length);
}

/* What follows the header, in base64; NULL if @line has another length. */
static char *
dup_without_header (const char *line, gsize length)
{
  g_autofree guint8 *bytes = g_malloc0 (HEADER_BYTES + length);

  if (!tg_base64_decode_exact (line, bytes, HEADER_BYTES + length))
    return NULL;
  return g_base64_encode (bytes + HEADER_BYTES, length);
}

static gboolean
is_written_as (const char *line, const char *algorithm, const char *public_key, const char *base64,
               gsize length)
{
  g_autofree char *expected =
      base64 != NULL ? dup_with_header (algorithm, public_key, base64, length) : NULL;

  return g_strcmp0 (expected, line) == 0;
}

char *
tg_minisign_describe_key (const char *public_key, const char *comment)
{
  g_autofree char *line = NULL;

  tg_sodium_ensure ();
  line = dup_with_header ("Ed", public_key, public_key, crypto_sign_PUBLICKEYBYTES);
  return g_strdup_printf (UNTRUSTED "%s\n%s\n", comment, line);
}

char *
tg_minisign_read_key (const char *text)
{
  g_auto (GStrv) lines = g_strsplit (text, "\n", 3);
  g_autofree char *key = NULL;

  tg_sodium_ensure ();
  if (g_strv_length (lines) < 2)
    return NULL;
  key = dup_without_header (lines[1], crypto_sign_PUBLICKEYBYTES);
  return is_written_as (lines[1], "Ed", key, key, crypto_sign_PUBLICKEYBYTES)
             ? g_steal_pointer (&key)
             : NULL;
}

static void
hash_message (char hash[HASH_BYTES], const char *message, gsize length)
{
  tg_sodium_ensure ();
  crypto_generichash ((guint8 *) hash, HASH_BYTES, (const guint8 *) message, length, NULL, 0);
}

static GString *
join_with_comment (const char *signature, const char *comment)
{
  guint8 bytes[crypto_sign_BYTES] = { 0 };

  tg_base64_decode_exact (signature, bytes, sizeof bytes);
  return g_string_append (g_string_new_len ((const char *) bytes, sizeof bytes), comment);
}

char *
tg_minisign_sign (const TgIdentity *signer, const char *message, gsize length,
                  const char *trusted_comment)
{
  g_autofree char *signature = NULL;
  g_autofree char *line = NULL;
  g_autofree char *second = NULL;
  g_autoptr (GString) joined = NULL;
  char hash[HASH_BYTES];

  hash_message (hash, message, length);
  signature = tg_identity_sign (signer, hash, sizeof hash);
  line = dup_with_header ("ED", tg_identity_get_public_key (signer), signature, crypto_sign_BYTES);
  joined = join_with_comment (signature, trusted_comment);
  second = tg_identity_sign (signer, joined->str, joined->len);
  return g_strdup_printf (UNTRUSTED "signature from Trailglass\n%s\n" TRUSTED "%s\n%s\n", line,
                          trusted_comment, second);
}

char *
tg_minisign_verify (const char *text, const char *public_key, const char *message, gsize length)
{
  g_auto (GStrv) lines = g_strsplit (text, "\n", 5);
  g_autofree char *signature = NULL;
  g_autoptr (GString) joined = NULL;
  const char *comment;
  char hash[HASH_BYTES];

  if (g_strv_length (lines) < 4 || !g_str_has_prefix (lines[2], TRUSTED))
    return NULL;
  hash_message (hash, message, length);
  signature = dup_without_header (lines[1], crypto_sign_BYTES);
  if (!is_written_as (lines[1], "ED", public_key, signature, crypto_sign_BYTES)
      || !tg_signature_verify (signature, public_key, hash, sizeof hash))
    return NULL;
  comment = lines[2] + strlen (TRUSTED);
  joined = join_with_comment (signature, comment);
  return tg_signature_verify (lines[3], public_key, joined->str, joined->len) ? g_strdup (comment)
                                                                              : NULL;
}
