/* SHA-256, from libcrypto because it uses the processor's SHA instructions. */
#pragma once

#include <glib.h>

#define TG_DIGEST_BYTES 32

typedef struct _TgDigest TgDigest;

TgDigest *tg_digest_new (void);
void tg_digest_free (TgDigest *self);
void tg_digest_update (TgDigest *self, gconstpointer data, gsize length);

/* Adds a string with its length, so that ("ab", "c") differs from ("a", "bc"). NULL is "". */
void tg_digest_add_string (TgDigest *self, const char *string);

/* Both end the digest and leave @self ready for another. */
void tg_digest_finish (TgDigest *self, guint8 digest[TG_DIGEST_BYTES]);
char *tg_digest_finish_hex (TgDigest *self);

char *tg_digest_hex_of (gconstpointer data, gsize length);

void tg_append_hex (GString *out, const guint8 *bytes, gsize length);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgDigest, tg_digest_free)
