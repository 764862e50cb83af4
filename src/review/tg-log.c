/* Appends to the copy's own chain. Each append locks the folder and reads the log again, so it
 * never builds on a stale head or a damaged file; only new lines are parsed. */
#include "review/tg-log.h"

#include "core/tg-digest.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-json.h"
#include "review/handover/tg-log-merge.h"
#include "review/tg-durable.h"
#include "review/tg-log-memory.h"
#include "review/tg-signature.h"
#include "review/tg-signer.h"

#include <sodium.h>

struct _TgLog
{
  char *folder;
  char *case_id;
  GMutex mutex;
  char *actor;
  TgLogReport *report; /* The last sound reading. */
};

/* Entries that go to disk in one write. */
typedef struct
{
  TgLog *log;
  char *chain_id;
  const TgLogChain *chain; /* NULL until its file exists. */
  TgLogEntry *head;
  GString *text;
} Batch;

static void
batch_clear (Batch *batch)
{
  g_free (batch->chain_id);
  g_clear_pointer (&batch->head, tg_log_entry_unref);
  if (batch->text != NULL)
    g_string_free (batch->text, TRUE);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Batch, batch_clear)

static char *
dup_random_id (void)
{
  guint8 bytes[TG_LOG_ID_BYTES];
  GString *id = g_string_new (NULL);

  tg_sodium_ensure ();
  randombytes_buf (bytes, sizeof bytes);
  tg_append_hex (id, bytes, sizeof bytes);
  return g_string_free (id, FALSE);
}

/* The caller holds the folder's lock. */
static gboolean
reread (TgLog *self, GError **error)
{
  g_autoptr (TgLogReport) report = tg_log_verify_locked (self->folder, self->report);

  if (!tg_log_report_check (report, error))
    return FALSE;
  if (self->case_id == NULL)
    self->case_id = g_strdup (report->case_id);
  if (!g_str_equal (self->case_id, report->case_id))
    return tg_fail_in_file (error, TG_ERROR_DAMAGED, self->folder, NULL, _ ("Open the case again."),
                            _ ("Another case has taken this one’s place."));

  tg_log_memory_set_heads (self->folder, self->case_id, report->heads);
  g_clear_pointer (&self->report, tg_log_report_free);
  self->report = g_steal_pointer (&report);
  return TRUE;
}

static gboolean
has_recorded_head (const TgLogChain *chain, const TgLogEntry *head)
{
  for (guint64 sequence = chain != NULL ? chain->entries->len : 0; sequence > 0; sequence--)
    {
      JsonObject *seen = tg_log_chain_get_entry (chain, sequence)->seen;

      if (json_object_has_member (seen, head->chain))
        return g_str_equal (tg_json_get_string (seen, head->chain), head->hash);
    }
  return FALSE;
}

static JsonObject *
list_newly_seen (const Batch *batch)
{
  const GPtrArray *heads = batch->log->report->heads;
  const gboolean is_first_of_batch =
      batch->head == (batch->chain != NULL ? tg_log_chain_get_head (batch->chain) : NULL);
  JsonObject *seen = json_object_new ();

  for (guint i = 0; is_first_of_batch && i < heads->len; i++)
    {
      const TgLogEntry *head = g_ptr_array_index (heads, i);

      if (!g_str_equal (head->chain, batch->chain_id) && !has_recorded_head (batch->chain, head))
        json_object_set_string_member (seen, head->chain, head->hash);
    }
  return seen;
}

/* @draft gives the type, body and signing; its place in the chain is filled in here. */
static gboolean
batch_add (Batch *batch, TgLogDraft draft, GError **error)
{
  g_autoptr (JsonObject) seen = list_newly_seen (batch);
  TgLogEntry *entry;

  draft.case_id = batch->log->case_id;
  draft.chain = batch->chain_id;
  draft.previous = batch->head;
  draft.seen = seen;
  draft.actor = batch->log->actor;
  entry = tg_log_entry_new (&draft, error);
  if (entry == NULL)
    return FALSE;

  g_string_append_printf (batch->text, "%s\n", entry->line);
  g_clear_pointer (&batch->head, tg_log_entry_unref);
  batch->head = entry;
  return TRUE;
}

/* The entry keeps the torn bytes and, being longer than they are, overwrites them all. */
static gboolean
batch_recover_torn_line (Batch *batch, GBytes *torn, GError **error)
{
  g_autoptr (JsonObject) body = json_object_new ();
  g_autofree char *bytes = g_base64_encode (g_bytes_get_data (torn, NULL), g_bytes_get_size (torn));

  json_object_set_string_member (body, "bytes", bytes);
  return batch_add (batch, (TgLogDraft){ .type = TG_ENTRY_TORN_LINE, .body = body }, error);
}

/* Only this chain's times are known to come from this clock. */
static gboolean
batch_check_clock (Batch *batch, const TgLogEntry *last, GError **error)
{
  g_autoptr (JsonObject) body = json_object_new ();
  g_autofree char *time = NULL;

  if (last == NULL || last->time <= g_get_real_time ())
    return TRUE;
  time = tg_time_to_string (last->time);
  json_object_set_string_member (body, "previous_time", time);
  return batch_add (batch, (TgLogDraft){ .type = TG_ENTRY_CLOCK, .body = body }, error);
}

static gboolean
batch_begin (Batch *batch, TgLog *log, GError **error)
{
  batch->log = log;
  batch->text = g_string_new (NULL);
  batch->chain_id = tg_log_memory_dup_own_chain (log->folder, log->case_id);
  if (batch->chain_id == NULL)
    {
      batch->chain_id = dup_random_id ();
      return tg_log_memory_set_own_chain (log->folder, log->case_id, batch->chain_id, error);
    }

  batch->chain = tg_log_chain_find (log->report->chains, batch->chain_id);
  if (batch->chain == NULL)
    return TRUE;
  if (batch->chain->entries->len > 0)
    batch->head = tg_log_entry_ref (tg_log_chain_get_head (batch->chain));
  if (batch->chain->lacks_line_feed)
    g_string_append_c (batch->text, '\n');
  return (batch->chain->torn == NULL || batch_recover_torn_line (batch, batch->chain->torn, error))
         && batch_check_clock (batch, tg_log_chain_get_head (batch->chain), error);
}

static gboolean
batch_commit (const Batch *batch, GError **error)
{
  g_autoptr (TgLogChain) file = tg_log_chain_new (batch->log->folder, batch->chain_id);
  const gsize offset = batch->chain != NULL ? batch->chain->sound_length : 0;

  return tg_durable_write_at (file->path, offset, batch->text->str, error)
         && reread (batch->log, error);
}

static gboolean
batch_enrol_if_new (Batch *batch, const TgIdentity *signer, GError **error)
{
  const GPtrArray *signers = batch->log->report->signers;
  const char *id = tg_identity_get_id (signer);
  const TgLogEntry *enrolment = tg_signer_find_enrolment (signers, id);
  g_autoptr (JsonObject) body = json_object_new ();
  const TgLogDraft draft = {
    .type = TG_ENTRY_SIGNER_ENROLLED, .body = body, .signer = signer, .meaning = "enrolled"
  };

  if (enrolment != NULL)
    return g_str_equal (enrolment->public_key, tg_identity_get_public_key (signer))
           || tg_fail (
               error, TG_ERROR_DENIED,
               _ ("This case knows “%s” (%s) by another key. Sign with the identity that was "
                  "enrolled, or create one with another id."),
               id, enrolment->signer_name);

  json_object_set_string_member (
      body, "standing",
      tg_signer_standing_get_name (signers->len == 0 ? TG_SIGNER_OWNER : TG_SIGNER_SELF_ENROLLED));
  return batch_add (batch, draft, error);
}

static TgLog *
log_new (const char *folder)
{
  TgLog *self = g_new0 (TgLog, 1);

  self->folder = tg_path_resolve (folder);
  g_mutex_init (&self->mutex);
  return self;
}

static gboolean
begin_case (TgLog *self, GError **error)
{
  g_autoptr (TgFolderLock) lock = tg_folder_lock_new (self->folder, TG_LOCK_WRITE, error);
  g_autoptr (JsonObject) body = json_object_new ();
  g_auto (Batch) batch = { 0 };

  if (lock == NULL)
    return FALSE;
  self->report = tg_log_verify_locked (self->folder, NULL);
  if (self->report->chains->len > 0)
    return tg_fail_in_file (error, TG_ERROR_INVALID, self->folder, NULL,
                            _ ("Open that case, or choose another folder."),
                            _ ("There is already a log here."));

  self->case_id = dup_random_id ();
  json_object_set_string_member (body, "program", "Trailglass " TG_VERSION);
  return batch_begin (&batch, self, error)
         && batch_add (&batch, (TgLogDraft){ .type = TG_ENTRY_CASE_CREATED, .body = body }, error)
         && batch_commit (&batch, error);
}

TgLog *
tg_log_create (const char *folder, GError **error)
{
  g_autoptr (TgLog) self = NULL;

  if (!tg_durable_make_folder (folder, error))
    return NULL;
  self = log_new (folder);
  return begin_case (self, error) ? g_steal_pointer (&self) : NULL;
}

TgLog *
tg_log_open (const char *folder, GError **error)
{
  g_autoptr (TgLog) self = log_new (folder);

  return tg_log_refresh (self, error) ? g_steal_pointer (&self) : NULL;
}

void
tg_log_free (TgLog *self)
{
  g_clear_pointer (&self->report, tg_log_report_free);
  g_mutex_clear (&self->mutex);
  g_free (self->folder);
  g_free (self->actor);
  g_free (self->case_id);
  g_free (self);
}

const char *
tg_log_get_case_id (const TgLog *self)
{
  return self->case_id;
}

void
tg_log_set_actor (TgLog *self, const char *id)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);

  g_free (self->actor);
  self->actor = g_strdup (id);
}

gboolean
tg_log_refresh (TgLog *self, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);
  G_GNUC_UNUSED g_autoptr (TgFolderLock) lock =
      tg_folder_lock_new (self->folder, TG_LOCK_READ, NULL);

  return reread (self, error);
}

GPtrArray *
tg_log_dup_entries (TgLog *self)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);

  return g_ptr_array_ref (self->report->entries);
}

static gboolean
append (TgLog *self, TgLogDraft draft, TgLogBodyFunc make_body, gconstpointer user_data,
        GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);
  g_autoptr (TgFolderLock) lock = tg_folder_lock_new (self->folder, TG_LOCK_WRITE, error);
  g_autoptr (JsonObject) body = NULL;
  g_auto (Batch) batch = { 0 };

  if (lock == NULL || !reread (self, error))
    return FALSE;
  body = make_body != NULL ? make_body (self->report->entries, user_data, error)
                           : json_object_ref (draft.body);
  if (body == NULL)
    return FALSE;

  draft.body = body;
  return batch_begin (&batch, self, error)
         && (draft.signer == NULL || batch_enrol_if_new (&batch, draft.signer, error))
         && batch_add (&batch, draft, error) && batch_commit (&batch, error);
}

gboolean
tg_log_append (TgLog *self, const char *type, JsonObject *body, GError **error)
{
  g_return_val_if_fail (!tg_log_type_needs_signature (type), FALSE);

  return append (self, (TgLogDraft){ .type = type, .body = body }, NULL, NULL, error);
}

gboolean
tg_log_append_signed (TgLog *self, const TgIdentity *signer, const char *meaning, const char *type,
                      TgLogBodyFunc make_body, gconstpointer user_data, GError **error)
{
  const TgLogDraft draft = { .type = type, .signer = signer, .meaning = meaning };

  return append (self, draft, make_body, user_data, error);
}

gboolean
tg_log_merge (TgLog *self, const TgLogReport *incoming, const char *source, TgLogMergeFunc prepare,
              gpointer user_data, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);
  g_autoptr (TgFolderLock) lock = tg_folder_lock_new (self->folder, TG_LOCK_WRITE, error);
  g_autoptr (TgLogReport) united = NULL;

  if (lock != NULL && reread (self, error))
    united = tg_log_unite (self->folder, self->report, incoming, source, error);
  if (united == NULL)
    return FALSE;
  return united->entries->len == self->report->entries->len
         || (prepare (self->report->entries, united->entries, user_data, error)
             && tg_log_write_united (self->folder, self->report, united, error)
             && reread (self, error));
}
