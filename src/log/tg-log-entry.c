/* Reads one line: JSON, a tab, its SHA-256 and, if signed, a tab and the signature.
 * Hash and signature are of the JSON's exact bytes, so nothing depends on how it is serialised. */
#include "log/tg-log-entry.h"

#include "core/tg-digest.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-json-value.h"
#include "core/tg-json.h"
#include "core/tg-time-parse.h"
#include "identity/tg-signature.h"

#define HASH_LENGTH ((gsize) 2 * TG_DIGEST_BYTES)

struct _TgLogLines
{
  char *text;
  GStringChunk *strings;
};

TgLogLines *
tg_log_lines_new (char *text)
{
  TgLogLines *self = g_atomic_rc_box_new (TgLogLines);

  *self = (TgLogLines){ text, g_string_chunk_new (strnlen (text, 1 << 16) / 2 + 1) };
  return self;
}

static void
clear_lines (gpointer data)
{
  TgLogLines *self = data;

  g_string_chunk_free (self->strings);
  g_free (self->text);
}

void
tg_log_lines_unref (TgLogLines *self)
{
  g_atomic_rc_box_release_full (self, clear_lines);
}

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

/* Whether @text is to the second, and so as tg_time_to_string() spells it if it is a time at all.
 */
static gboolean
is_plain_time (TgText text)
{
  static const char least[] = "1000-00-00T00:00:00Z", most[] = "2999-19-39T29:59:59Z";

  if (text.length != strlen (least))
    return FALSE;
  for (gsize i = 0; i < text.length; i++)
    if (text.data[i] < least[i] || text.data[i] > most[i])
      return FALSE;
  return memcmp (text.data + strlen ("2000-01-01T"), "24", 2) < 0;
}

static gboolean
read_time (const TgJsonValue *value, TgTime *time)
{
  g_autofree char *spelling = NULL;
  TgParsedTime parsed;
  TgText text;

  if (value->kind != TG_JSON_STRING)
    return FALSE;
  text = (TgText){ value->text.data + 1, value->text.length - 2 };
  if (tg_time_parse (text, TG_DATE_ORDER_UNKNOWN, &parsed) != TG_TIME_READ)
    return FALSE;
  *time = parsed.time;
  if (is_plain_time (text))
    return TRUE;
  spelling = tg_time_to_string (parsed.time);
  return tg_text_equal (tg_text (spelling), text);
}

static gboolean
read_seen (TgLogEntry *self, const TgJsonValue *value)
{
  g_autoptr (JsonNode) node = NULL;
  JsonObjectIter iter;
  const char *chain;

  if (tg_text_equal (value->text, tg_text ("{}")))
    return TRUE;
  if (value->kind != TG_JSON_OBJECT
      || (node = tg_json_parse_object (value->text.data, value->text.length)) == NULL)
    return FALSE;
  self->seen = json_node_dup_object (node);
  json_object_iter_init (&iter, self->seen);
  while (json_object_iter_next (&iter, &chain, NULL))
    if (!tg_log_is_id (chain) || !tg_log_is_hash (tg_json_get_string (self->seen, chain)))
      return FALSE;
  return TRUE;
}

static gboolean
read_signing (TgLogEntry *self, const TgJsonValue *value)
{
  TgJsonValue members[3];

  if (!tg_json_pick (value->text, (const char *[]){ "name", "meaning", "key", NULL }, members))
    return FALSE;
  self->signer_name = tg_json_keep_string (self->lines->strings, &members[0]);
  self->meaning = tg_json_keep_string (self->lines->strings, &members[1]);
  self->public_key = tg_json_keep_string (self->lines->strings, &members[2]);
  return self->signer_name != NULL && self->meaning != NULL && self->public_key != NULL;
}

enum
{
  FORMAT,
  CASE,
  CHAIN,
  SEQUENCE,
  TIME,
  ACTOR,
  TYPE,
  BODY,
  PREVIOUS,
  SEEN,
  SIGNED,
  N_MEMBERS
};

static const char *const member_names[N_MEMBERS + 1] = {
  "format", "case", "chain",    "sequence", "time",   "actor",
  "type",   "body", "previous", "seen",     "signed",
};

/* Shares the previous entry's string, @known, where it is the same. @known may be NULL. */
static const char *
keep (const TgLogEntry *self, const TgJsonValue *value, const char *known)
{
  return tg_json_says (value, known) ? known : tg_json_keep_string (self->lines->strings, value);
}

static gboolean
read_members (TgLogEntry *self, const TgJsonValue *members, const TgLogEntry *before)
{
  const gint64 sequence = tg_json_read_int (&members[SEQUENCE], 0);

  self->case_id = keep (self, &members[CASE], before->case_id);
  self->chain = keep (self, &members[CHAIN], before->chain);
  self->sequence = (guint64) sequence;
  self->actor = keep (self, &members[ACTOR], before->actor);
  self->type = keep (self, &members[TYPE], before->type);
  self->body_text = members[BODY].text;
  self->previous = keep (self, &members[PREVIOUS], before->hash);

  return tg_json_read_int (&members[FORMAT], 0) == TG_LOG_FORMAT && self->case_id != NULL
         && (self->case_id == before->case_id || tg_log_is_id (self->case_id))
         && self->chain != NULL && (self->chain == before->chain || tg_log_is_id (self->chain))
         && sequence > 0 && self->actor != NULL && self->type != NULL
         && members[BODY].kind == TG_JSON_OBJECT && read_seen (self, &members[SEEN])
         && read_time (&members[TIME], &self->time)
         && (members[SIGNED].text.data == NULL || read_signing (self, &members[SIGNED]));
}

gboolean
tg_log_entry_check_signature (const TgLogEntry *self, GError **error)
{
  return self->signature == NULL
         || tg_signature_verify (self->signature, self->public_key, self->line,
                                 strcspn (self->line, "\t"))
         || tg_fail (error, TG_ERROR_DAMAGED,
                     _ ("The signature does not match: this entry or an earlier one was changed "
                        "after signing."));
}

static gboolean
has_hash (TgText json, TgText hash)
{
  g_autoptr (TgDigest) digest = tg_digest_new ();
  guint8 bytes[TG_DIGEST_BYTES];
  char spelling[HASH_LENGTH];

  tg_digest_update (digest, json.data, json.length);
  tg_digest_finish (digest, bytes);
  for (gsize i = 0; i < sizeof bytes; i++)
    {
      spelling[2 * i] = "0123456789abcdef"[bytes[i] >> 4];
      spelling[2 * i + 1] = "0123456789abcdef"[bytes[i] & 0xf];
    }
  return tg_text_equal ((TgText){ spelling, HASH_LENGTH }, hash);
}

static gboolean
is_utf8 (TgText text)
{
  gsize n_ascii = 0;

  for (guint64 word; n_ascii + sizeof word <= text.length; n_ascii += sizeof word)
    {
      memcpy (&word, text.data + n_ascii, sizeof word);
      if ((word & 0x8080808080808080) != 0)
        break;
    }
  return g_utf8_validate_len (text.data + n_ascii, text.length - n_ascii, NULL);
}

static gboolean
read_line (TgLogEntry *self, TgText line, const TgLogEntry *before, GError **error)
{
  const char *tab = strchr (line.data, '\t');
  TgJsonValue members[N_MEMBERS];
  gboolean is_object;
  TgText json, hash;

  if (strlen (line.data) != line.length || tab == NULL)
    return tg_fail (error, TG_ERROR_DAMAGED, _ ("The line was changed, and is not an entry."));
  json = (TgText){ line.data, (gsize) (tab - line.data) };
  hash = (TgText){ tab + 1, strcspn (tab + 1, "\t") };
  if (!has_hash (json, hash))
    return tg_fail (error, TG_ERROR_DAMAGED, _ ("The entry was changed: its hash does not match."));

  self->line = line.data;
  self->signature = hash.data[HASH_LENGTH] != '\0' ? hash.data + HASH_LENGTH + 1 : NULL;
  self->hash = self->signature != NULL
                   ? g_string_chunk_insert_len (self->lines->strings, hash.data, HASH_LENGTH)
                   : (char *) hash.data;
  is_object = is_utf8 (json) && tg_json_pick (json, member_names, members);
  if (is_object && tg_json_read_int (&members[FORMAT], 0) > TG_LOG_FORMAT)
    return tg_fail (error, TG_ERROR_NEWER, _ ("A later version wrote this entry."));
  if (!is_object || !read_members (self, members, before))
    return tg_fail (error, TG_ERROR_DAMAGED, _ ("The entry does not follow the log’s format."));
  return self->public_key == NULL || self->signature != NULL
         || tg_fail (error, TG_ERROR_DAMAGED, _ ("The entry’s signature was removed."));
}

TgLogEntry *
tg_log_entry_read (TgLogLines *lines, TgText line, const TgLogEntry *before, GError **error)
{
  static const TgLogEntry none;
  g_autoptr (TgLogEntry) self = g_atomic_rc_box_new0 (TgLogEntry);

  self->lines = g_atomic_rc_box_acquire (lines);
  return read_line (self, line, before != NULL ? before : &none, error) ? g_steal_pointer (&self)
                                                                        : NULL;
}

TgLogEntry *
tg_log_entry_parse (const char *line, gsize length, GError **error)
{
  char *text = g_strndup (line, length);
  g_autoptr (TgLogLines) lines = tg_log_lines_new (text);
  g_autoptr (TgLogEntry) self = tg_log_entry_read (lines, (TgText){ text, length }, NULL, error);

  return self != NULL && tg_log_entry_check_signature (self, error) ? g_steal_pointer (&self)
                                                                    : NULL;
}

TgLogEntry *
tg_log_entry_new_masked (const TgLogEntry *entry, const char *type, JsonObject *body)
{
  TgLogEntry *self = g_atomic_rc_box_new0 (TgLogEntry);

  memcpy (self, entry, G_STRUCT_OFFSET (TgLogEntry, cited));
  self->lines = g_atomic_rc_box_acquire (entry->lines);
  self->seen = entry->seen != NULL ? json_object_ref (entry->seen) : NULL;
  self->type = type;
  self->line = "";
  self->masked_text = body != NULL ? tg_json_to_line (body) : NULL;
  self->body_text = tg_text (body != NULL ? self->masked_text : "{}");
  return self;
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

  g_clear_pointer (&self->seen, json_object_unref);
  g_clear_pointer (&self->cited, g_ptr_array_unref);
  g_clear_pointer (&self->parsed_body, json_node_unref);
  g_free (self->masked_text);
  tg_log_lines_unref (self->lines);
}

void
tg_log_entry_unref (TgLogEntry *self)
{
  g_atomic_rc_box_release_full (self, clear_entry);
}

GPtrArray *
tg_log_entries_copy (const GPtrArray *entries)
{
  const guint length = entries != NULL ? entries->len : 0;
  GPtrArray *copy = g_ptr_array_new_full (length + 1, (GDestroyNotify) tg_log_entry_unref);

  for (guint i = 0; i < length; i++)
    g_ptr_array_add (copy, tg_log_entry_ref (entries->pdata[i]));
  return copy;
}

JsonObject *
tg_log_entry_get_body (const TgLogEntry *self)
{
  JsonNode **parsed = &((TgLogEntry *) self)->parsed_body;

  if (g_once_init_enter (parsed))
    {
      JsonNode *node = tg_json_parse_object (self->body_text.data, self->body_text.length);

      /* Whoever needs what json-glib cannot hold then finds it missing, and refuses the entry. */
      g_once_init_leave (parsed, node != NULL ? node : tg_json_parse_object ("{}", 2));
    }
  return json_node_get_object (*parsed);
}

char *
tg_log_entry_dup_body_text (const TgLogEntry *self)
{
  return g_strndup (self->body_text.data, self->body_text.length);
}

gboolean
tg_log_entry_names_findings (const TgLogEntry *self)
{
  TgJsonValue findings;

  return tg_json_pick (self->body_text, (const char *[]){ "findings", NULL }, &findings)
         && findings.kind == TG_JSON_ARRAY;
}

GPtrArray *
tg_log_entry_dup_cited (const TgLogEntry *self)
{
  g_autoptr (GPtrArray) cited = tg_log_entries_copy (NULL);
  g_autoptr (GString) text = g_string_new (NULL);
  TgJsonValue lines, line;
  TgJsonList list;

  if (self->cited != NULL)
    return g_ptr_array_ref (self->cited);
  if (!tg_json_pick (self->body_text, (const char *[]){ "lines", NULL }, &lines)
      || !tg_json_open_array (&lines, &list))
    return NULL;
  while (tg_json_list_next (&list, &line, NULL))
    {
      g_autoptr (TgLogEntry) entry = NULL;

      tg_json_append_value (g_string_truncate (text, 0), &line);
      entry = tg_log_entry_parse (text->str, text->len, NULL);
      if (entry == NULL || entry->public_key == NULL || !tg_log_entry_names_findings (entry))
        return NULL;
      g_ptr_array_add (cited, g_steal_pointer (&entry));
    }
  return g_steal_pointer (&cited);
}
