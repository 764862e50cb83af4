/* Writes an entry's line. The order of its members is part of the manual's recipe for openssl. */
#include "core/tg-digest.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-json-writer.h"
#include "core/tg-json.h"
#include "core/tg-system.h"
#include "log/tg-log-entry.h"

static void
append_json (GString *out, const TgUnwrittenEntry *unwritten)
{
  const TgLogEntry *previous = unwritten->previous;
  const TgTime now = g_get_real_time ();
  g_autofree char *time = tg_time_to_string (now - now % G_USEC_PER_SEC);
  g_autofree char *seen = tg_json_to_line (unwritten->seen);
  const char *user = unwritten->actor != NULL ? unwritten->actor : tg_system_get_user_name ();
  g_autofree char *actor = g_utf8_make_valid (
      unwritten->signer != NULL ? tg_identity_get_id (unwritten->signer) : user, -1);

  g_string_append_c (out, '{');
  tg_json_add_int (out, "format", TG_LOG_FORMAT);
  tg_json_add_string (out, "case", unwritten->case_id);
  tg_json_add_string (out, "chain", unwritten->chain);
  tg_json_add_int (out, "sequence", previous != NULL ? (gint64) previous->sequence + 1 : 1);
  tg_json_add_string (out, "time", time);
  tg_json_add_string (out, "actor", actor);
  tg_json_add_string (out, "type", unwritten->type);
  tg_json_add_raw (out, "body", unwritten->body);
  tg_json_add_string (out, "previous", previous != NULL ? previous->hash : NULL);
  tg_json_add_raw (out, "seen", seen);
  if (unwritten->signer != NULL)
    {
      tg_json_add_raw (out, "signed", "{");
      tg_json_add_string (out, "name", tg_identity_get_name (unwritten->signer));
      tg_json_add_string (out, "meaning", unwritten->meaning);
      tg_json_add_string (out, "key", tg_identity_get_public_key (unwritten->signer));
      g_string_append_c (out, '}');
    }
  g_string_append_c (out, '}');
}

TgLogEntry *
tg_log_entry_new (const TgUnwrittenEntry *unwritten, GError **error)
{
  g_autoptr (GString) line = g_string_new (NULL);
  g_autofree char *hash = NULL;
  g_autofree char *signature = NULL;
  TgLogEntry *self;

  append_json (line, unwritten);
  hash = tg_digest_hex_of (line->str, line->len);
  signature =
      unwritten->signer != NULL ? tg_identity_sign (unwritten->signer, line->str, line->len) : NULL;
  g_string_append (g_string_append_c (line, '\t'), hash);
  if (signature != NULL)
    g_string_append (g_string_append_c (line, '\t'), signature);
  self = tg_log_entry_parse (line->str, line->len, NULL);

  if (self == NULL)
    tg_fail (error, TG_ERROR_INVALID,
             _ ("The “%s” entry was not logged, because it holds something other than UTF-8 text."),
             unwritten->type);
  return self;
}
