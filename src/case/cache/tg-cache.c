/* An entry is a block named "SCOPE/NAME": what was read of the plan, a digest of its whole key, and
 * the value. A scope's entries are read together, once, and stay in memory, so that an auditor
 * judges what was shown and not what the file holds by then.
 *
 * The file is changed in place, under SQLite's lock and without a journal. A write that is cut
 * short fails the blocks' checksums, and the next writer begins a new file. */
#include "case/cache/tg-cache.h"

#include "case/cache/tg-program.h"
#include "case/evidence/tg-case-layout.h"
#include "core/tg-digest.h"
#include "core/tg-stop.h"
#include "plan/tg-plan-reads.h"
#include "store/tg-blocks.h"
#include "store/tg-index.h"

#include <glib/gstdio.h>

#define STAMP_BLOCK "stamp"
#define SCOPE_DIGITS 32

struct _TgCache
{
  char *path;
  char *stamp;      /* The program and the index. */
  TgCache *audited; /* NULL unless it is an auditor. */

  GMutex mutex;        /* Guards the rest. */
  GHashTable *entries; /* Full name to GBytes. */
  GHashTable *scopes;  /* Those read from the file, each to whether it has an entry. */
  GHashTable *unsaved; /* Full names. */
  GPtrArray *differences;
  gboolean may_save;
  gboolean has_had_file; /* The file has borne this stamp. */
  gboolean is_damaged;
};

static TgCache *
cache_new (void)
{
  TgCache *self = g_atomic_rc_box_new0 (TgCache);

  g_mutex_init (&self->mutex);
  self->entries =
      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) g_bytes_unref);
  self->scopes = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  self->unsaved = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  self->differences = g_ptr_array_new_null_terminated (1, g_free, TRUE);
  return self;
}

TgCache *
tg_cache_new (const char *case_folder, const TgTrail *trail)
{
  const guint64 fingerprint = tg_index_get_fingerprint (trail);
  TgCache *self;

  if (fingerprint == 0)
    return NULL;
  self = cache_new ();
  self->path = g_build_filename (case_folder, TG_CACHE_FILE, NULL);
  self->stamp = g_strdup_printf ("%s %" G_GINT64_MODIFIER "x", tg_program_get_id (), fingerprint);
  return self;
}

TgCache *
tg_cache_new_auditor (TgCache *audited)
{
  TgCache *self = cache_new ();

  self->audited = tg_cache_ref (audited);
  return self;
}

TgCache *
tg_cache_ref (TgCache *self)
{
  return self != NULL ? g_atomic_rc_box_acquire (self) : NULL;
}

static void
clear_cache (gpointer data)
{
  TgCache *self = data;

  g_ptr_array_unref (self->differences);
  g_hash_table_unref (self->unsaved);
  g_hash_table_unref (self->scopes);
  g_hash_table_unref (self->entries);
  g_mutex_clear (&self->mutex);
  tg_cache_unref (self->audited);
  g_free (self->stamp);
  g_free (self->path);
}

void
tg_cache_unref (TgCache *self)
{
  if (self != NULL)
    g_atomic_rc_box_release_full (self, clear_cache);
}

static void
add_list (TgDigest *digest, char *const *list)
{
  const gint32 count = list != NULL ? (gint32) g_strv_length ((GStrv) list) : -1;

  tg_digest_update (digest, &count, sizeof count);
  for (gint32 i = 0; i < count; i++)
    tg_digest_add_string (digest, list[i]);
}

char *
tg_cache_dup_scope (char *const *blinded, char *const *sites)
{
  g_autoptr (TgDigest) digest = tg_digest_new ();
  char *scope;

  if (blinded == NULL && sites == NULL)
    return g_strdup ("whole");
  add_list (digest, blinded);
  add_list (digest, sites);
  scope = tg_digest_finish_hex (digest);
  scope[SCOPE_DIGITS] = '\0';
  return scope;
}

/* NULL unless the file bears this stamp. @is_foreign says whether it bears another. */
static TgBlocks *
open_file (TgCache *self, gboolean *is_foreign)
{
  g_autoptr (TgBlocks) blocks = g_file_test (self->path, G_FILE_TEST_IS_REGULAR)
                                    ? tg_blocks_open (self->path, TG_BLOCKS_READ)
                                    : NULL;
  g_autoptr (GBytes) stamp = blocks != NULL ? tg_blocks_get (blocks, STAMP_BLOCK) : NULL;

  *is_foreign = FALSE;
  if (blocks == NULL || tg_blocks_have_failed (blocks))
    return NULL;
  *is_foreign = !tg_text_equal (
      (TgText){ g_bytes_get_data (stamp, NULL), g_bytes_get_size (stamp) }, tg_text (self->stamp));
  self->has_had_file |= !*is_foreign;
  return *is_foreign ? NULL : g_steal_pointer (&blocks);
}

static gboolean
read_scope (TgCache *self, const char *scope)
{
  gboolean is_foreign;
  g_autoptr (TgBlocks) blocks = open_file (self, &is_foreign);
  g_autofree char *prefix = g_strconcat (scope, "/", NULL);
  g_auto (GStrv) names = blocks != NULL ? tg_blocks_list (blocks, prefix) : NULL;

  if (blocks == NULL)
    return FALSE;
  for (GStrv name = names; *name != NULL; name++)
    g_hash_table_insert (self->entries, g_strdup (*name), tg_blocks_get (blocks, *name));
  if (!tg_blocks_have_failed (blocks))
    return names[0] != NULL;
  self->is_damaged = TRUE;
  for (GStrv name = names; *name != NULL; name++)
    g_hash_table_remove (self->entries, *name);
  return FALSE;
}

/* With the mutex held. Returns whether the scope has an entry. */
static gboolean
ensure_scope (TgCache *self, const char *scope)
{
  if (!g_hash_table_contains (self->scopes, scope))
    g_hash_table_insert (self->scopes, g_strdup (scope),
                         GINT_TO_POINTER (read_scope (self, scope)));
  return GPOINTER_TO_INT (g_hash_table_lookup (self->scopes, scope));
}

static GBytes *
dup_entry (TgCache *self, const char *scope, const char *name)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);
  g_autofree char *full_name = g_strjoin ("/", scope, name, NULL);
  GBytes *entry =
      ensure_scope (self, scope) ? g_hash_table_lookup (self->entries, full_name) : NULL;

  return entry != NULL ? g_bytes_ref (entry) : NULL;
}

gboolean
tg_cache_holds (TgCache *self, const char *scope, const char *name)
{
  g_autoptr (GBytes) entry = NULL;
  gboolean has_any;

  if (self == NULL || self->audited != NULL)
    return self != NULL && tg_cache_holds (self->audited, scope, name);
  g_mutex_lock (&self->mutex);
  has_any = ensure_scope (self, scope);
  g_mutex_unlock (&self->mutex);
  entry = name != NULL ? dup_entry (self, scope, name) : NULL;
  return name != NULL ? entry != NULL : has_any;
}

/* Another program may replace the file at any moment, so each entry has the stamp in it too. */
static char *
digest_key (const TgCache *self, const TgCacheKey *key, char *const *reads)
{
  g_autoptr (TgDigest) digest = tg_digest_new ();
  g_autofree char *of_plan = tg_plan_dup_digest (key->plan, reads);
  const char *const parts[] = { self->stamp, key->scope, key->name, key->inputs, of_plan };

  for (gsize i = 0; i < G_N_ELEMENTS (parts); i++)
    tg_digest_add_string (digest, parts[i]);
  return tg_digest_finish_hex (digest);
}

gpointer
tg_cache_recall (TgCache *self, const TgCacheKey *key)
{
  g_autoptr (GBytes) entry =
      self != NULL && self->audited == NULL ? dup_entry (self, key->scope, key->name) : NULL;
  g_auto (GStrv) reads = NULL;
  g_autofree char *kept_digest = NULL, *digest = NULL;
  TgPacker packer = { 0 };
  gpointer value;

  if (entry == NULL || g_bytes_get_size (entry) == 0)
    return NULL;
  packer.at = g_bytes_get_data (entry, NULL);
  packer.end = packer.at + g_bytes_get_size (entry);
  tg_pack_strings (&packer, &reads);
  tg_pack_string (&packer, &kept_digest);
  digest = digest_key (self, key, reads);
  if (g_strcmp0 (digest, kept_digest) != 0)
    return NULL;
  value = key->kind->pack (&packer, NULL, key->context);
  if (!packer.is_broken && packer.at == packer.end)
    return value;
  key->kind->free (value);
  return NULL;
}

static gboolean
pack_alike (const TgCacheKey *key, gconstpointer a, gconstpointer b, gboolean rounds)
{
  g_autoptr (GString) first = g_string_new (NULL), second = g_string_new (NULL);

  key->kind->pack (&(TgPacker){ .out = first, .rounds = rounds }, (gpointer) a, key->context);
  key->kind->pack (&(TgPacker){ .out = second, .rounds = rounds }, (gpointer) b, key->context);
  return g_string_equal (first, second);
}

gboolean
tg_cache_differs (TgCache *self, const TgCacheKey *key, gconstpointer value)
{
  gpointer kept = tg_cache_recall (self, key);
  const gboolean differs =
      kept != NULL
      && !(key->kind->equal != NULL
               ? key->kind->equal (kept, value)
               : pack_alike (key, kept, value, FALSE) || pack_alike (key, kept, value, TRUE));

  g_clear_pointer (&kept, key->kind->free);
  return differs;
}

static void
audit (TgCache *self, const TgCacheKey *key, gconstpointer value)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);

  if (tg_cache_differs (self->audited, key, value)
      && !g_ptr_array_find_with_equal_func (self->differences, key->name, g_str_equal, NULL))
    g_ptr_array_add (self->differences, g_strdup (key->name));
}

static void
add_entry (TgCache *self, const TgCacheKey *key, gconstpointer value, char *const *reads)
{
  TgPacker packer = { .out = g_string_new (NULL) };
  g_autofree char *digest = digest_key (self, key, reads);
  char *full_name = g_strjoin ("/", key->scope, key->name, NULL);

  tg_pack_strings (&packer, &(GStrv){ (GStrv) reads });
  tg_pack_string (&packer, &digest);
  key->kind->pack (&packer, (gpointer) value, key->context);

  g_mutex_lock (&self->mutex);
  ensure_scope (self, key->scope);
  g_hash_table_insert (self->scopes, g_strdup (key->scope), GINT_TO_POINTER (TRUE));
  g_hash_table_add (self->unsaved, g_strdup (full_name));
  g_hash_table_insert (self->entries, full_name, g_string_free_to_bytes (packer.out));
  g_mutex_unlock (&self->mutex);
}

void
tg_cache_keep (TgCache *self, const TgCacheKey *key, gconstpointer value, char *const *reads)
{
  if (self != NULL && self->audited != NULL)
    audit (self, key, value);
  else if (self != NULL)
    add_entry (self, key, value, reads);
}

gpointer
tg_cache_obtain (TgCache *self, const TgCacheKey *key, gpointer (*make) (gpointer data),
                 gpointer data)
{
  gpointer value = tg_cache_recall (self, key);
  g_auto (GStrv) reads = NULL;
  TgPlanReads *recording;

  if (value != NULL)
    return value;
  recording = tg_plan_reads_begin ();
  value = make (data);
  reads = tg_plan_reads_end (recording);
  tg_plan_note_reads (reads);
  if (value != NULL)
    tg_cache_keep (self, key, value, reads);
  tg_cache_save (self);
  return value;
}

GStrv
tg_cache_dup_differences (TgCache *self)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);

  return g_strdupv ((GStrv) self->differences->pdata);
}

void
tg_cache_allow_saving (TgCache *self)
{
  if (self == NULL)
    return;
  g_mutex_lock (&self->mutex);
  self->may_save = TRUE;
  g_mutex_unlock (&self->mutex);
}

gboolean
tg_cache_may_save (TgCache *self)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker =
      self != NULL ? g_mutex_locker_new (&self->mutex) : NULL;

  return self != NULL && self->may_save;
}

gboolean
tg_cache_is_auditor (const TgCache *self)
{
  return self != NULL && self->audited != NULL;
}

static gboolean
write_unsaved (TgCache *self, TgBlocksMode mode)
{
  g_autoptr (TgBlocks) blocks = tg_blocks_open (self->path, mode);
  GHashTableIter iter;
  gpointer name;

  if (mode == TG_BLOCKS_CREATE && !tg_blocks_have_failed (blocks))
    {
      g_chmod (self->path, 0600);
      tg_blocks_put (blocks, STAMP_BLOCK, self->stamp, strlen (self->stamp));
    }
  for (g_hash_table_iter_init (&iter, self->unsaved); g_hash_table_iter_next (&iter, &name, NULL);)
    {
      GBytes *entry = g_hash_table_lookup (self->entries, name);

      tg_blocks_put (blocks, name, g_bytes_get_data (entry, NULL), g_bytes_get_size (entry));
    }
  return tg_blocks_finish (blocks, NULL);
}

/* With the mutex held. */
static void
save (TgCache *self)
{
  gboolean is_foreign;
  TgBlocks *ours = open_file (self, &is_foreign);
  const TgBlocksMode mode = ours != NULL && !self->is_damaged ? TG_BLOCKS_ADD : TG_BLOCKS_CREATE;

  g_clear_pointer (&ours, tg_blocks_free);

  /* Another program has gone on to a later delivery, and its results are the ones to keep. */
  if (is_foreign && self->has_had_file)
    return;
  tg_stop_if_files_changed ();
  if (!write_unsaved (self, mode))
    {
      g_remove (self->path); /* On a full disk, the log may need the room. */
      self->may_save = FALSE;
      return;
    }
  g_hash_table_remove_all (self->unsaved);
  self->has_had_file = TRUE;
  self->is_damaged = FALSE;
}

void
tg_cache_save (TgCache *self)
{
  if (self == NULL)
    return;
  g_mutex_lock (&self->mutex);
  if (self->may_save && g_hash_table_size (self->unsaved) > 0)
    save (self);
  g_mutex_unlock (&self->mutex);
}

char *
tg_cache_dup_path (const TgCache *self, const char *name)
{
  return g_strjoin ("-", (self->audited != NULL ? self->audited : self)->path, name, NULL);
}

void
tg_cache_remove (const char *case_folder)
{
  g_autoptr (GDir) dir = g_dir_open (case_folder, 0, NULL);
  const char *name;

  while (dir != NULL && (name = g_dir_read_name (dir)) != NULL)
    if (g_str_equal (name, TG_CACHE_FILE) || g_str_has_prefix (name, TG_CACHE_FILE "-"))
      {
        g_autofree char *path = g_build_filename (case_folder, name, NULL);

        g_remove (path);
      }
}
