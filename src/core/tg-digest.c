#include "core/tg-digest.h"

/* An import hashes every short record, where EVP's set-up would cost more than the hash. */
#define OPENSSL_API_COMPAT 10101
#include <openssl/sha.h>
#include <string.h>

struct _TgDigest
{
  SHA256_CTX context;
};

TgDigest *
tg_digest_new (void)
{
  TgDigest *self = g_new (TgDigest, 1);

  SHA256_Init (&self->context);
  return self;
}

void
tg_digest_free (TgDigest *self)
{
  g_free (self);
}

void
tg_digest_update (TgDigest *self, gconstpointer data, gsize length)
{
  SHA256_Update (&self->context, data, length);
}

void
tg_digest_add_string (TgDigest *self, const char *string)
{
  const gsize length = string != NULL ? strlen (string) : 0;
  const guint64 prefix = GUINT64_TO_BE (length);

  tg_digest_update (self, &prefix, sizeof prefix);
  tg_digest_update (self, string, length);
}

void
tg_digest_finish (TgDigest *self, guint8 digest[TG_DIGEST_BYTES])
{
  SHA256_Final (digest, &self->context);
  SHA256_Init (&self->context);
}

char *
tg_digest_finish_hex (TgDigest *self)
{
  GString *hex = g_string_new (NULL);
  guint8 digest[TG_DIGEST_BYTES];

  tg_digest_finish (self, digest);
  tg_append_hex (hex, digest, sizeof digest);
  return g_string_free (hex, FALSE);
}

char *
tg_digest_hex_of (gconstpointer data, gsize length)
{
  g_autoptr (TgDigest) digest = tg_digest_new ();

  tg_digest_update (digest, data, length);
  return tg_digest_finish_hex (digest);
}

void
tg_append_hex (GString *out, const guint8 *bytes, gsize length)
{
  static const char digits[] = "0123456789abcdef";

  for (gsize i = 0; i < length; i++)
    {
      g_string_append_c (out, digits[bytes[i] >> 4]);
      g_string_append_c (out, digits[bytes[i] & 0xf]);
    }
}
