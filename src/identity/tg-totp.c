/* The HMAC is libcrypto's, and the QR code libqrencode's. */
#include "identity/tg-totp.h"

#include "identity/tg-signature.h"

#include <openssl/hmac.h>
#include <qrencode.h>
#include <sodium.h>

#define STEP (30 * G_TIME_SPAN_SECOND)
#define DIGITS 6
#define QR_MARGIN 4

TgTotp *
tg_totp_new (void)
{
  TgTotp *self;

  tg_sodium_ensure ();
  self = sodium_malloc (sizeof *self);
  if (self == NULL)
    g_error ("out of guarded memory");
  randombytes_buf (self->secret, sizeof self->secret);
  return self;
}

void
tg_totp_free (TgTotp *self)
{
  sodium_free (self);
}

gint64
tg_totp_get_step (TgTime time)
{
  return time / STEP;
}

char *
tg_totp_dup_code (const TgTotp *self, gint64 step)
{
  const guint64 counter = GUINT64_TO_BE ((guint64) step);
  guint8 mac[EVP_MAX_MD_SIZE];
  guint length = 0;
  guint32 number;

  if (HMAC (EVP_sha1 (), self->secret, sizeof self->secret, (const guint8 *) &counter,
            sizeof counter, mac, &length)
      == NULL)
    g_error ("libcrypto has no HMAC-SHA-1");
  memcpy (&number, mac + (mac[length - 1] & 0x0f), sizeof number);
  return g_strdup_printf ("%0*u", DIGITS, (GUINT32_FROM_BE (number) & 0x7fffffff) % 1000000);
}

gboolean
tg_totp_verify (const TgTotp *self, const char *code, TgTime now, gint64 *step)
{
  g_autoptr (GString) digits = g_string_new (code);

  g_string_replace (digits, " ", "", 0);
  for (*step = tg_totp_get_step (now) + 1;
       digits->len == DIGITS && *step >= tg_totp_get_step (now) - 1; (*step)--)
    {
      g_autofree char *expected = tg_totp_dup_code (self, *step);

      if (sodium_memcmp (expected, digits->str, DIGITS) == 0)
        return TRUE;
    }
  return FALSE;
}

char *
tg_totp_dup_key (const TgTotp *self)
{
  GString *key = g_string_new (NULL);
  guint bits = 0, n_bits = 0;

  for (gsize i = 0; i < sizeof self->secret; i++)
    for (bits = bits << 8 | self->secret[i], n_bits += 8; n_bits >= 5; n_bits -= 5)
      g_string_append_c (key, "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567"[(bits >> (n_bits - 5)) & 31]);
  return g_string_free (key, FALSE);
}

GStrv
tg_totp_dup_qr_code (const TgTotp *self, const char *id)
{
  g_autofree char *key = tg_totp_dup_key (self);
  g_autofree char *account = g_uri_escape_string (id, NULL, FALSE);
  g_autofree char *address =
      g_strdup_printf ("otpauth://totp/Trailglass:%s?secret=%s&issuer=Trailglass", account, key);
  QRcode *code = QRcode_encodeString8bit (address, 0, QR_ECLEVEL_L);
  const int side = code->width + 2 * QR_MARGIN;
  GStrv rows = g_new0 (char *, side + 1);

  for (int y = 0; y < side; y++)
    rows[y] = g_strnfill (side, ' ');
  for (int i = 0; i < code->width * code->width; i++)
    if ((code->data[i] & 1) != 0)
      rows[QR_MARGIN + i / code->width][QR_MARGIN + i % code->width] = '#';
  QRcode_free (code);
  sodium_memzero (key, strlen (key));
  sodium_memzero (address, strlen (address));
  return rows;
}
