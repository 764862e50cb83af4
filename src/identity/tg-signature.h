/* Ed25519 public keys and signatures, written in base64. */
#pragma once

#include <glib.h>

/* Call before any use of libsodium. */
void tg_sodium_ensure (void);

/* Accepts only the one spelling of exactly @length bytes. @text may be NULL. */
gboolean tg_base64_decode_exact (const char *text, guint8 *bytes, gsize length);

gboolean tg_signature_verify (const char *signature, const char *public_key, const char *message,
                              gsize length);

/* The key's SHA-256 in hex, for people to compare. */
char *tg_public_key_dup_fingerprint (const char *public_key);
