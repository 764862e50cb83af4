/* Writes and reads one line: JSON, a tab, its SHA-256 and, if signed, a tab and the signature.
 * Hash and signature are of the JSON's exact bytes, so nothing depends on how it is serialised. */
#include "review/tg-log-entry.h"

#include "core/tg-digest.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-json.h"
#include "core/tg-time-parse.h"
#include "review/tg-signature.h"

enum
{
  FIELD_JSON,
  FIELD_HASH,
  FIELD_SIGNATURE,
  N_FIELDS
};

static gboolean
is_hex_of (const char *text, gsize n_bytes)
{
  return text != NULL && strspn (text, "0123456789abcdef") == 2 * n_bytes
         && text[2 * n_bytes] == '\0';
}

gboolean
tg_log_is_id (const char *text)
{
  return is_hex_of (text, TG_LOG_ID_BYTES);
}

gboolean
tg_log_is_hash (const char *text)
{
  return is_hex_of (text, TG_DIGEST_BYTES);
}

gboolean
tg_log_type_needs_signature (const char *type)
{
  static const char *const types[] = { TG_ENTRY_SIGNER_ENROLLED,
                                       TG_ENTRY_DECISION,
                                       TG_ENTRY_ACTIONS_UPDATED,
                                       TG_ENTRY_ACTIONS_CLOSED,
                                       TG_ENTRY_ACTIONS_REOPENED,
                                       TG_ENTRY_DECISION_APPROVED,
                                       TG_ENTRY_DECISION_ACKNOWLEDGED,
                                       TG_ENTRY_DECISIONS_CITED,
                                       TG_ENTRY_CHECKS_REVIEWED,
                                       TG_ENTRY_SIGN_OFF,
                                       TG_ENTRY_SIGN_OFF_APPROVED,
                                       TG_ENTRY_SEALED,
                                       NULL };

  return g_strv_contains (types, type);
}

static JsonObject *
describe_signature (const TgLogDraft *draft)
{
  JsonObject *object = json_object_new ();

  json_object_set_string_member (object, "name", tg_identity_get_name (draft->signer));
  json_object_set_string_member (object, "meaning", draft->meaning);
  json_object_set_string_member (object, "key", tg_identity_get_public_key (draft->signer));
  return object;
}

static char *
dup_json (const TgLogDraft *draft)
{
  const TgLogEntry *previous = draft->previous;
  const TgTime now = g_get_real_time ();
  g_autoptr (JsonObject) object = json_object_new ();
  g_autofree char *time = tg_time_to_string (now - now % G_USEC_PER_SEC);
  const char *user = draft->actor != NULL ? draft->actor : g_get_user_name ();
  g_autofree char *actor =
      g_utf8_make_valid (draft->signer != NULL ? tg_identity_get_id (draft->signer) : user, -1);

  json_object_set_int_member (object, "format", TG_LOG_FORMAT);
  json_object_set_string_member (object, "case", draft->case_id);
  json_object_set_string_member (object, "chain", draft->chain);
  json_object_set_int_member (object, "sequence",
                              previous != NULL ? (gint64) previous->sequence + 1 : 1);
  json_object_set_string_member (object, "time", time);
  json_object_set_string_member (object, "actor", actor);
  json_object_set_string_member (object, "type", draft->type);
  json_object_set_object_member (object, "body", json_object_ref (draft->body));
  if (previous != NULL)
    json_object_set_string_member (object, "previous", previous->hash);
  json_object_set_object_member (object, "seen", json_object_ref (draft->seen));
  if (draft->signer != NULL)
    json_object_set_object_member (object, "signed", describe_signature (draft));
  return tg_json_to_line (object);
}

TgLogEntry *
tg_log_entry_new (const TgLogDraft *draft, GError **error)
{
  g_autofree char *json = dup_json (draft);
  g_autofree char *hash = tg_digest_hex_of (json, strlen (json));
  g_autofree char *signature =
      draft->signer != NULL ? tg_identity_sign (draft->signer, json, strlen (json)) : NULL;
  g_autofree char *line = g_strjoin ("\t", json, hash, signature, NULL);
  TgLogEntry *self = tg_log_entry_parse (line, strlen (line), NULL);

  if (self == NULL)
    tg_fail (error, TG_ERROR_INVALID,
             _ ("The “%s” entry was not logged, because it holds something other than UTF-8 text."),
             draft->type);
  return self;
}

static gboolean
read_time (const char *text, TgTime *time)
{
  g_autofree char *spelling = NULL;
  TgParsedTime parsed;

  if (text == NULL
      || tg_time_parse (tg_text (text), TG_DATE_ORDER_UNKNOWN, &parsed) != TG_TIME_READ)
    return FALSE;
  *time = parsed.time;
  spelling = tg_time_to_string (parsed.time);
  return g_str_equal (spelling, text);
}

static gboolean
is_set_of_heads (JsonObject *seen)
{
  JsonObjectIter iter;
  const char *chain;

  if (seen == NULL)
    return FALSE;
  json_object_iter_init (&iter, seen);
  while (json_object_iter_next (&iter, &chain, NULL))
    if (!tg_log_is_id (chain) || !tg_log_is_hash (tg_json_get_string (seen, chain)))
      return FALSE;
  return TRUE;
}

static gboolean
read_members (TgLogEntry *self, JsonObject *object)
{
  JsonObject *signing = tg_json_get_object (object, "signed");
  const gint64 sequence = tg_json_get_int (object, "sequence", 0);

  self->case_id = tg_json_get_string (object, "case");
  self->chain = tg_json_get_string (object, "chain");
  self->sequence = (guint64) sequence;
  self->actor = tg_json_get_string (object, "actor");
  self->type = tg_json_get_string (object, "type");
  self->body = tg_json_get_object (object, "body");
  self->previous = tg_json_get_string (object, "previous");
  self->seen = tg_json_get_object (object, "seen");
  self->signer_name = tg_json_get_string (signing, "name");
  self->meaning = tg_json_get_string (signing, "meaning");
  self->public_key = tg_json_get_string (signing, "key");

  if (json_object_has_member (object, "signed")
      && (self->signer_name == NULL || self->meaning == NULL || self->public_key == NULL))
    return FALSE;
  return tg_json_get_int (object, "format", 0) == TG_LOG_FORMAT && tg_log_is_id (self->case_id)
         && tg_log_is_id (self->chain) && sequence > 0 && self->actor != NULL && self->type != NULL
         && self->body != NULL && is_set_of_heads (self->seen)
         && read_time (tg_json_get_string (object, "time"), &self->time);
}

static gboolean
check_signature (const TgLogEntry *self, const char *json, const char *signature, GError **error)
{
  if (self->public_key == NULL && signature == NULL)
    return TRUE;
  if (signature == NULL)
    return tg_fail (error, TG_ERROR_DAMAGED, _ ("The entry’s signature was removed."));
  if (!tg_signature_verify (signature, self->public_key, json, strlen (json)))
    return tg_fail (error, TG_ERROR_DAMAGED,
                    _ ("The signature does not match: this entry or an earlier one was changed "
                       "after signing."));
  return TRUE;
}

static gboolean
read_line (TgLogEntry *self, gsize length, GError **error)
{
  g_auto (GStrv) fields = g_strsplit (self->line, "\t", N_FIELDS);
  const char *json = fields[FIELD_JSON];
  JsonObject *object;

  if (strlen (self->line) != length || g_strv_length (fields) <= FIELD_HASH)
    return tg_fail (error, TG_ERROR_DAMAGED, _ ("The line was changed, and is not an entry."));

  self->hash = tg_digest_hex_of (json, strlen (json));
  if (!g_str_equal (self->hash, fields[FIELD_HASH]))
    return tg_fail (error, TG_ERROR_DAMAGED, _ ("The entry was changed: its hash does not match."));

  self->root = tg_json_parse_object (json, strlen (json));
  object = self->root != NULL ? json_node_get_object (self->root) : NULL;
  if (tg_json_get_int (object, "format", 0) > TG_LOG_FORMAT)
    return tg_fail (error, TG_ERROR_NEWER, _ ("A later version wrote this entry."));
  if (object == NULL || !read_members (self, object))
    return tg_fail (error, TG_ERROR_DAMAGED, _ ("The entry does not follow the log’s format."));

  return check_signature (self, json, fields[FIELD_SIGNATURE], error);
}

TgLogEntry *
tg_log_entry_parse (const char *line, gsize length, GError **error)
{
  g_autoptr (TgLogEntry) self = g_atomic_rc_box_new0 (TgLogEntry);

  self->line = g_strndup (line, length);
  return read_line (self, length, error) ? g_steal_pointer (&self) : NULL;
}

TgLogEntry *
tg_log_entry_ref (TgLogEntry *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
clear_entry (gpointer data)
{
  TgLogEntry *self = data;

  g_free (self->hash);
  g_free (self->line);
  g_clear_pointer (&self->cited, g_ptr_array_unref);
  g_clear_pointer (&self->root, json_node_unref);
}

void
tg_log_entry_unref (TgLogEntry *self)
{
  g_atomic_rc_box_release_full (self, clear_entry);
}

char *
tg_log_entry_dup_body_text (const TgLogEntry *self)
{
  return tg_json_to_line (self->body);
}

const char *
tg_log_entry_find_awaited_chain (const TgLogEntry *self, GHashTable *placed)
{
  JsonObjectIter iter;
  const char *chain;
  JsonNode *hash;

  json_object_iter_init (&iter, self->seen);
  while (json_object_iter_next (&iter, &chain, &hash))
    if (g_strcmp0 (g_hash_table_lookup (placed, json_node_get_string (hash)), chain) != 0)
      return chain;
  return NULL;
}

GPtrArray *
tg_log_entry_dup_cited (const TgLogEntry *self)
{
  g_autofree const char **lines = tg_json_dup_strings (self->body, "lines");
  g_autoptr (GPtrArray) cited =
      g_ptr_array_new_with_free_func ((GDestroyNotify) tg_log_entry_unref);

  if (self->cited != NULL)
    return g_ptr_array_ref (self->cited);
  for (gsize i = 0; lines != NULL && lines[i] != NULL; i++)
    {
      g_autoptr (TgLogEntry) entry = tg_log_entry_parse (lines[i], strlen (lines[i]), NULL);

      if (entry == NULL || entry->public_key == NULL
          || tg_json_get_array (entry->body, "findings") == NULL)
        return NULL;
      g_ptr_array_add (cited, g_steal_pointer (&entry));
    }
  return lines != NULL ? g_steal_pointer (&cited) : NULL;
}
