/* Public keys and signatures in minisign's format, so that the stock tool can check a seal. Keys
 * are given as the log has them: Ed25519, in base64. */
#pragma once

#include "identity/tg-identity.h"

/* The text of a .pub file. */
char *tg_minisign_describe_key (const char *public_key, const char *comment);

/* NULL if @text is no such file. */
char *tg_minisign_read_key (const char *text);

/* The text of a .minisig file. @trusted_comment is one line, and is signed too. */
char *tg_minisign_sign (const TgIdentity *signer, const char *message, gsize length,
                        const char *trusted_comment);

/* The trusted comment, or NULL unless both signatures in @text hold. */
char *tg_minisign_verify (const char *text, const char *public_key, const char *message,
                          gsize length);
