/* Time-based one-time codes as in RFC 6238: HMAC-SHA-1, six digits, every 30 seconds. */
#pragma once

#include "core/tg-time.h"

#define TG_TOTP_SECRET_BYTES 20

/* In guarded memory, and wiped when freed. */
typedef struct
{
  guint8 secret[TG_TOTP_SECRET_BYTES];
} TgTotp;

/* With a random secret. */
TgTotp *tg_totp_new (void);
void tg_totp_free (TgTotp *self);

gint64 tg_totp_get_step (TgTime time);
char *tg_totp_dup_code (const TgTotp *self, gint64 step);

/* Accepts the codes one step either side of @now too, and ignores spaces. @code may be NULL. */
gboolean tg_totp_verify (const TgTotp *self, const char *code, TgTime now, gint64 *step);

/* The secret in base 32, for typing into an authenticator. */
char *tg_totp_dup_key (const TgTotp *self);

/* The QR code of @id's otpauth: address, with its margin: rows of '#' and ' '. */
GStrv tg_totp_dup_qr_code (const TgTotp *self, const char *id);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgTotp, tg_totp_free)
