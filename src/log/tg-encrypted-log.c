/* The key comes from the case's first entry, which every copy has and the file does not show. So it
 * needs no exchange of keys, and keeps nothing from someone who holds the case's folder. */
#include "log/tg-encrypted-log.h"

#include "core/tg-digest.h"
#include "core/tg-durable.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "identity/tg-signature.h"
#include "log/tg-log-text.h"

#include <sodium.h>

/* The first release reads a later format from this, and asks for an update. */
#define SIGNATURE "{\"trailglass_log\":2,\"encrypted\":\"xsalsa20poly1305\","
#define KEY_CONTEXT "trailglass exported log "
#define HEAD_BYTES 256
#define LINE_LENGTH 76
#define OVERHEAD_BYTES (crypto_secretbox_NONCEBYTES + crypto_secretbox_MACBYTES)

G_STATIC_ASSERT (crypto_secretbox_KEYBYTES == TG_DIGEST_BYTES);

static void
derive_key (const TgLogEntry *first, guint8 key[crypto_secretbox_KEYBYTES])
{
  g_autoptr (TgDigest) digest = tg_digest_new ();

  tg_sodium_ensure ();
  tg_digest_update (digest, KEY_CONTEXT, strlen (KEY_CONTEXT));
  tg_digest_update (digest, first->hash, strlen (first->hash));
  tg_digest_finish (digest, key);
}

static char *
dup_header (const TgLogEntry *first)
{
  return g_strconcat (SIGNATURE "\"case\":\"", first->case_id, "\"}", NULL);
}

gboolean
tg_encrypted_log_write (const char *path, const GPtrArray *entries, GError **error)
{
  g_autoptr (GString) plain = g_string_new (NULL);
  g_autofree guint8 *box = NULL;
  g_autofree char *header = dup_header (entries->pdata[0]);
  g_autoptr (GString) text = g_string_new (header);
  g_autofree char *encoded = NULL;
  guint8 key[crypto_secretbox_KEYBYTES];

  tg_log_append_lines (plain, entries);
  box = g_malloc (OVERHEAD_BYTES + plain->len);
  derive_key (entries->pdata[0], key);
  randombytes_buf (box, crypto_secretbox_NONCEBYTES);
  crypto_secretbox_easy (box + crypto_secretbox_NONCEBYTES, (const guint8 *) plain->str, plain->len,
                         box, key);
  encoded = g_base64_encode (box, OVERHEAD_BYTES + plain->len);
  for (gsize at = 0, end = strlen (encoded); at < end; at += LINE_LENGTH)
    g_string_append_len (g_string_append_c (text, '\n'), encoded + at,
                         (gssize) MIN (LINE_LENGTH, end - at));
  return tg_durable_replace (path, g_string_append_c (text, '\n')->str, error);
}

/* The first @most bytes, with what mail or an editor did to them undone. */
static GString *
read_text (const char *path, gsize most, GError **error)
{
  g_autoptr (GBytes) bytes = tg_durable_map (path, error);
  TgText text;
  GString *restored;

  if (bytes == NULL)
    return NULL;
  text = (TgText){ g_bytes_get_data (bytes, NULL), MIN (g_bytes_get_size (bytes), most) };
  restored = tg_log_text_restore (text);
  return restored != NULL ? restored : g_string_new_len (text.data, (gssize) text.length);
}

gboolean
tg_encrypted_log_recognize (const char *path)
{
  g_autoptr (GString) head = read_text (path, HEAD_BYTES, NULL);

  return head != NULL && g_str_has_prefix (head->str, SIGNATURE);
}

static char *
decrypt (TgText encoded, const TgLogEntry *first)
{
  g_autofree guint8 *box = g_malloc (encoded.length + 1);
  g_autofree guint8 *plain = g_malloc0 (encoded.length + 1);
  guint8 key[crypto_secretbox_KEYBYTES];
  size_t length = 0;

  derive_key (first, key);
  if (sodium_base642bin (box, encoded.length, encoded.data, encoded.length, " \t\r\n", &length,
                         NULL, sodium_base64_VARIANT_ORIGINAL)
          != 0
      || length < OVERHEAD_BYTES
      || crypto_secretbox_open_easy (plain, box + crypto_secretbox_NONCEBYTES,
                                     length - crypto_secretbox_NONCEBYTES, box, key)
             != 0)
    return NULL;
  return (char *) g_steal_pointer (&plain);
}

static TgLogReport *
verify_lines (const char *path, const char *text, GError **error)
{
  g_autoptr (GPtrArray) entries = tg_log_entries_copy (NULL);
  g_autoptr (TgLogReport) report = NULL;

  for (const char *end; (end = strchr (text, '\n')) != NULL; text = end + 1)
    {
      TgLogEntry *entry = tg_log_entry_parse (text, (gsize) (end - text), error);

      if (entry == NULL)
        {
          g_prefix_error (error, "%s: ", path);
          return NULL;
        }
      g_ptr_array_add (entries, entry);
    }
  report = tg_log_verify_entries (path, entries);
  return tg_log_report_check (report, error) ? g_steal_pointer (&report) : NULL;
}

TgLogReport *
tg_encrypted_log_read (const char *path, const TgLogEntry *first, GError **error)
{
  g_autoptr (GString) text = read_text (path, G_MAXSIZE, error);
  g_autofree char *header = dup_header (first);
  g_autofree char *plain = NULL;

  if (text == NULL)
    return NULL;
  if (g_str_has_prefix (text->str, header))
    plain = decrypt ((TgText){ text->str + strlen (header), text->len - strlen (header) }, first);
  if (plain != NULL)
    return verify_lines (path, plain, error);
  if (!g_str_has_prefix (text->str, header))
    tg_fail_in_file (
        error, TG_ERROR_INVALID, path, NULL,
        _ ("Merge it into a copy of that case. Someone who sees all of it can export a "
           "log from there to cite."),
        _ ("This is the log of another case. It is encrypted, since its sender is "
           "blinded or limited to some sites."));
  else
    tg_fail_in_file (error, TG_ERROR_DAMAGED, path, NULL, _ ("Ask for a new export."),
                     _ ("This encrypted log was changed or cut short."));
  return NULL;
}
