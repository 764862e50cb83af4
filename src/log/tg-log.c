/* Appends to the copy's own chain. Each append locks the folder and, if any file has changed, reads
 * the log again, so it never builds on a stale head or a damaged file. Only new lines are parsed.
 */
#include "log/tg-log.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-json.h"
#include "log/tg-log-batch.h"
#include "log/tg-log-memory.h"
#include "log/tg-log-merge.h"
#include "log/tg-log-spare.h"

struct _TgLog
{
  char *folder;
  char *case_id;
  GMutex mutex;
  char *actor;
  TgLogReport *report; /* The last sound reading. */
  gboolean lacks_lost_work;
};

static void
remember (const TgLog *self, const TgLogReport *report)
{
  if (tg_log_memory_set_heads (self->folder, report))
    tg_log_spare_follow (report);
}

/* The caller holds the folder's lock. */
static gboolean
reread (TgLog *self, GError **error)
{
  g_autoptr (TgLogReport) report = NULL;

  if (self->report != NULL && tg_log_report_is_current (self->report, self->folder))
    return tg_log_report_check (self->report, error);
  report = tg_log_read_locked (self->folder, self->report);
  if (!tg_log_report_check (report, error))
    return FALSE;
  if (self->case_id == NULL)
    {
      self->case_id = g_strdup (report->case_id);
      self->lacks_lost_work = report->lacks_lost_work && !report->heads_remembered;
    }
  if (!g_str_equal (self->case_id, report->case_id))
    return tg_fail_in_file (error, TG_ERROR_DAMAGED, self->folder, NULL, _ ("Open the case again."),
                            _ ("Another case has taken this one’s place."));

  remember (self, report);
  g_clear_pointer (&self->report, tg_log_report_free);
  self->report = g_steal_pointer (&report);
  return TRUE;
}

static TgFolderLock *
lock_for_writing (TgLog *self, GError **error)
{
  g_autoptr (TgFolderLock) lock = tg_folder_lock_new (self->folder, TG_LOCK_WRITE, error);

  if (lock == NULL || !reread (self, error)
      || (self->report->is_merging
          && (!tg_log_settle_merge (self->folder, error) || !reread (self, error))))
    return NULL;
  return g_steal_pointer (&lock);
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
write_beginning (TgLog *self, const char *partial, const char *type, JsonObject *body,
                 GError **error)
{
  g_autoptr (GPtrArray) no_chains = tg_log_chains_new ();
  g_autoptr (TgLogReport) nothing = tg_log_report_new (no_chains, partial);
  g_auto (TgLogBatch) batch = { .log = nothing, .case_id = self->case_id, .actor = self->actor };
  g_autofree char *text = type != NULL ? tg_json_to_line (body) : NULL;
  const TgUnwrittenEntry first = { .type = TG_ENTRY_CASE_CREATED,
                                   .body = "{\"program\":\"Trailglass " TG_VERSION "\"}" };

  return tg_durable_make_folder (partial, error) && tg_log_batch_begin (&batch, self->folder, error)
         && tg_log_batch_add (&batch, first, error)
         && (type == NULL
             || tg_log_batch_add (&batch, (TgUnwrittenEntry){ .type = type, .body = text }, error))
         && tg_log_batch_write (&batch, partial, error);
}

TgLog *
tg_log_create_with (const char *folder, const char *actor, const char *type, JsonObject *body,
                    GError **error)
{
  g_autofree char *parent = g_path_get_dirname (folder);
  g_autofree char *real_parent = tg_path_resolve (parent);
  g_autofree char *name = g_path_get_basename (folder);
  g_autofree char *path = g_build_filename (real_parent, name, NULL);
  g_autofree char *partial = g_strconcat (path, TG_LOG_PARTIAL_SUFFIX, NULL);
  g_autoptr (GDir) dir = g_dir_open (path, 0, NULL);
  g_autoptr (TgLog) self = log_new (path);
  gboolean is_created;

  if (dir != NULL && g_dir_read_name (dir) != NULL)
    {
      tg_fail_in_file (error, TG_ERROR_INVALID, folder, NULL,
                       _ ("Open that case, or choose another folder."),
                       _ ("There is already a log here."));
      return NULL;
    }
  self->case_id = tg_log_dup_random_id ();
  self->actor = g_strdup (actor);
  tg_remove_flat_folder (partial);
  is_created = write_beginning (self, partial, type, body, error)
               && tg_durable_rename (partial, self->folder, error);
  tg_remove_flat_folder (partial);
  return is_created && tg_log_refresh (self, error) ? g_steal_pointer (&self) : NULL;
}

TgLog *
tg_log_create (const char *folder, GError **error)
{
  return tg_log_create_with (folder, NULL, NULL, NULL, error);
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

gboolean
tg_log_lacks_lost_work (const TgLog *self)
{
  return self->lacks_lost_work;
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
show_witness (const TgLogBatch *batch, const TgLogWitness *witness, GError **error)
{
  g_autoptr (GPtrArray) entries = tg_log_entries_copy (batch->log->entries);

  for (guint i = 0; i < batch->entries->len; i++)
    g_ptr_array_add (entries, tg_log_entry_ref (batch->entries->pdata[i]));
  return witness->prepare (entries, witness->user_data, error);
}

/* Once they are on disk the entries count, so nothing here can fail. */
static void
follow_write (TgLog *self, const TgLogBatch *batch)
{
  if (batch->chain == NULL)
    {
      reread (self, NULL);
      return;
    }
  tg_log_report_follow_write (self->report, (TgLogChain *) batch->chain, batch->entries);
  remember (self, self->report);
}

/* The caller holds both locks. @witness may be NULL. */
static gboolean
append_locked (TgLog *self, TgUnwrittenEntry unwritten, const TgLogWitness *witness, GError **error)
{
  g_auto (TgLogBatch) batch = { .log = self->report,
                                .case_id = self->case_id,
                                .actor = self->actor };

  if (!tg_log_batch_begin (&batch, self->folder, error)
      || !tg_log_batch_add (&batch, unwritten, error)
      || (witness != NULL && !show_witness (&batch, witness, error))
      || !tg_log_batch_write (&batch, self->folder, error))
    return FALSE;
  if (witness != NULL && !witness->complete (witness->user_data, error))
    {
      tg_log_batch_unwrite (&batch, self->folder);
      return FALSE;
    }
  follow_write (self, &batch);
  if (unwritten.signer != NULL)
    tg_log_spare_begin (self->report);
  return TRUE;
}

static gboolean
append (TgLog *self, TgUnwrittenEntry unwritten, JsonObject *body, const TgLogWitness *witness,
        GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);
  g_autoptr (TgFolderLock) lock = lock_for_writing (self, error);
  g_autofree char *text = tg_json_to_line (body);

  unwritten.body = text;
  return lock != NULL && append_locked (self, unwritten, witness, error);
}

gboolean
tg_log_append (TgLog *self, const char *type, JsonObject *body, GError **error)
{
  g_return_val_if_fail (!tg_log_type_needs_signature (type), FALSE);

  return append (self, (TgUnwrittenEntry){ .type = type }, body, NULL, error);
}

gboolean
tg_log_sign_witnessed (TgLog *self, const TgIdentity *signer, const char *meaning, const char *type,
                       JsonObject *body, const TgLogWitness *witness, GError **error)
{
  return append (self, (TgUnwrittenEntry){ .type = type, .signer = signer, .meaning = meaning },
                 body, witness, error);
}

gboolean
tg_log_append_signed (TgLog *self, const TgIdentity *signer, const char *meaning, const char *type,
                      TgLogBodyFunc make_body, gconstpointer user_data, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);
  g_autoptr (TgFolderLock) lock = lock_for_writing (self, error);
  g_autofree char *body = lock != NULL ? make_body (self->report->entries, user_data, error) : NULL;
  const TgUnwrittenEntry unwritten = {
    .type = type, .body = body, .signer = signer, .meaning = meaning
  };

  return body != NULL && append_locked (self, unwritten, NULL, error);
}

gboolean
tg_log_merge (TgLog *self, const TgLogReport *incoming, const char *source, TgLogMergeFunc prepare,
              gpointer user_data, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);
  g_autoptr (TgFolderLock) lock = lock_for_writing (self, error);
  g_autoptr (TgLogReport) united =
      lock != NULL ? tg_log_unite (self->folder, self->report, incoming, source, error) : NULL;

  if (united == NULL)
    return FALSE;
  if (united->entries->len == self->report->entries->len)
    return TRUE;
  if (!prepare (self->report->entries, united->entries, user_data, error)
      || !tg_log_write_united (self->folder, self->report, united, error) || !reread (self, error))
    return FALSE;
  tg_log_spare_begin (self->report);
  return TRUE;
}
