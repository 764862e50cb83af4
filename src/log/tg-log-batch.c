#include "log/tg-log-batch.h"

#include "core/tg-digest.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-json-writer.h"
#include "core/tg-json.h"
#include "identity/tg-signature.h"
#include "log/tg-log-memory.h"
#include "log/tg-signer.h"

#include <sodium.h>

char *
tg_log_dup_random_id (void)
{
  guint8 bytes[TG_LOG_ID_BYTES];
  GString *id = g_string_new (NULL);

  tg_sodium_ensure ();
  randombytes_buf (bytes, sizeof bytes);
  tg_append_hex (id, bytes, sizeof bytes);
  return g_string_free (id, FALSE);
}

static gboolean
has_recorded_head (const TgLogChain *chain, const TgLogEntry *head)
{
  for (guint64 sequence = chain != NULL ? chain->entries->len : 0; sequence > 0; sequence--)
    {
      JsonObject *seen = tg_log_chain_get_entry (chain, sequence)->seen;

      if (seen != NULL && json_object_has_member (seen, head->chain))
        return g_str_equal (tg_json_get_string (seen, head->chain), head->hash);
    }
  return FALSE;
}

static JsonObject *
list_newly_seen (const TgLogBatch *self)
{
  JsonObject *seen = json_object_new ();

  for (guint i = 0; self->entries->len == 0 && i < self->log->heads->len; i++)
    {
      const TgLogEntry *head = self->log->heads->pdata[i];

      if (!g_str_equal (head->chain, self->chain_id) && !has_recorded_head (self->chain, head))
        json_object_set_string_member (seen, head->chain, head->hash);
    }
  return seen;
}

static gboolean
add (TgLogBatch *self, TgUnwrittenEntry unwritten, GError **error)
{
  g_autoptr (JsonObject) seen = list_newly_seen (self);
  TgLogEntry *entry;

  unwritten.case_id = self->case_id;
  unwritten.chain = self->chain_id;
  if (self->entries->len > 0)
    unwritten.previous = self->entries->pdata[self->entries->len - 1];
  else if (self->chain != NULL)
    unwritten.previous = tg_log_chain_get_head (self->chain);
  unwritten.seen = seen;
  unwritten.actor = self->actor;
  entry = tg_log_entry_new (&unwritten, error);
  if (entry != NULL)
    g_ptr_array_add (self->entries, entry);
  return entry != NULL;
}

/* With a body of one member. */
static gboolean
add_saying (TgLogBatch *self, TgUnwrittenEntry unwritten, const char *name, const char *text,
            GError **error)
{
  g_autoptr (GString) body = g_string_new ("{");

  tg_json_add_string (body, name, text);
  unwritten.body = g_string_append_c (body, '}')->str;
  return add (self, unwritten, error);
}

/* The entry keeps the torn bytes and, being longer than they are, overwrites them all. */
static gboolean
recover_torn_line (TgLogBatch *self, GBytes *torn, GError **error)
{
  g_autofree char *bytes = g_base64_encode (g_bytes_get_data (torn, NULL), g_bytes_get_size (torn));

  return add_saying (self, (TgUnwrittenEntry){ .type = TG_ENTRY_TORN_LINE }, "bytes", bytes, error);
}

/* Only this chain's times are known to come from this clock. */
static gboolean
check_clock (TgLogBatch *self, const TgLogEntry *last, GError **error)
{
  g_autofree char *time = NULL;

  if (last == NULL || last->time <= g_get_real_time ())
    return TRUE;
  time = tg_time_to_string (last->time);
  return add_saying (self, (TgUnwrittenEntry){ .type = TG_ENTRY_CLOCK }, "previous_time", time,
                     error);
}

gboolean
tg_log_batch_begin (TgLogBatch *self, const char *folder, GError **error)
{
  self->entries = tg_log_entries_copy (NULL);
  self->chain_id = tg_log_memory_dup_own_chain (folder, self->case_id);
  if (self->chain_id == NULL)
    {
      self->chain_id = tg_log_dup_random_id ();
      return tg_log_memory_set_own_chain (folder, self->case_id, self->chain_id, error);
    }

  self->chain = tg_log_chain_find (self->log->chains, self->chain_id);
  return self->chain == NULL
         || ((self->chain->torn == NULL || recover_torn_line (self, self->chain->torn, error))
             && check_clock (self, tg_log_chain_get_head (self->chain), error));
}

static gboolean
enrol_if_new (TgLogBatch *self, const TgIdentity *signer, GError **error)
{
  const GPtrArray *signers = self->log->signers;
  const char *id = tg_identity_get_id (signer);
  const TgLogEntry *enrolment = tg_signer_find_enrolment (signers, id);
  const TgUnwrittenEntry unwritten = { .type = TG_ENTRY_SIGNER_ENROLLED,
                                       .signer = signer,
                                       .meaning = "enrolled" };

  if (enrolment == NULL)
    return add_saying (
        self, unwritten, "standing",
        tg_signer_standing_get_name (signers->len == 0 ? TG_SIGNER_OWNER : TG_SIGNER_SELF_ENROLLED),
        error);
  return g_str_equal (enrolment->public_key, tg_identity_get_public_key (signer))
         || tg_fail (error, TG_ERROR_DENIED,
                     _ ("This case knows “%s” (%s) by another key. Sign with the identity that was "
                        "enrolled, or create one with another id."),
                     id, enrolment->signer_name);
}

gboolean
tg_log_batch_add (TgLogBatch *self, TgUnwrittenEntry unwritten, GError **error)
{
  return (unwritten.signer == NULL || enrol_if_new (self, unwritten.signer, error))
         && add (self, unwritten, error);
}

static gsize
get_offset (const TgLogBatch *self)
{
  return self->chain != NULL ? self->chain->sound_length : 0;
}

gboolean
tg_log_batch_write (const TgLogBatch *self, const char *folder, GError **error)
{
  g_autoptr (TgLogChain) file = tg_log_chain_new (folder, self->chain_id);
  g_autoptr (GString) text =
      g_string_new (self->chain != NULL && self->chain->lacks_line_feed ? "\n" : "");

  tg_log_append_lines (text, self->entries);
  return tg_durable_write_at (file->path, get_offset (self), text->str, error);
}

void
tg_log_batch_unwrite (const TgLogBatch *self, const char *folder)
{
  g_autoptr (TgLogChain) file = tg_log_chain_new (folder, self->chain_id);

  tg_durable_cut (file->path, get_offset (self));
}

void
tg_log_batch_clear (TgLogBatch *self)
{
  g_free (self->chain_id);
  g_clear_pointer (&self->entries, g_ptr_array_unref);
}
