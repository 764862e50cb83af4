/* Workers pack and unpack parts side by side, and take turns at the database. */
#include "store/tg-blocks.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-parallel.h"

#include <glib/gstdio.h>
#include <sqlite3.h>
#include <string.h>
#include <xxhash.h>
#include <zstd.h>

/* Fits a core's cache. */
#define PART_BYTES ((gsize) 384 * 1024)
#define PACKED_ROOM ZSTD_COMPRESSBOUND (PART_BYTES)
#define COMPRESSION_LEVEL 1
#define MOST_WAIT_MSEC 2000

typedef struct
{
  ZSTD_CCtx *packer;
  ZSTD_DCtx *unpacker;
  guint8 packed[PACKED_ROOM];
} Bench;

struct _TgBlocks
{
  char *path;
  TgBlocksMode mode;
  Bench *benches[TG_MOST_WORKERS];

  GRecMutex mutex; /* Guards the rest. */
  sqlite3 *db;
  sqlite3_stmt *transfer; /* Writes or reads one part. */
  sqlite3_stmt *measure, *erase;
  guint64 fingerprint;
  char *failure;
};

typedef struct
{
  TgBlocks *blocks;
  const char *name;
  guint8 *data;
  gsize size;
} Array;

void
tg_blocks_fail (TgBlocks *self, const char *why)
{
  G_GNUC_UNUSED g_autoptr (GRecMutexLocker) locker = g_rec_mutex_locker_new (&self->mutex);

  if (self->failure == NULL)
    self->failure = g_strdup (why);
}

gboolean
tg_blocks_have_failed (const TgBlocks *self)
{
  return self->failure != NULL;
}

static int
check (TgBlocks *self, int status)
{
  if (status != SQLITE_OK && status != SQLITE_ROW && status != SQLITE_DONE)
    tg_blocks_fail (self, sqlite3_errstr (status));
  return status;
}

static void
execute (TgBlocks *self, const char *sql)
{
  if (self->failure == NULL)
    check (self, sqlite3_exec (self->db, sql, NULL, NULL, NULL));
}

static void
prepare (TgBlocks *self, const char *sql, sqlite3_stmt **statement)
{
  if (self->failure == NULL)
    check (self, sqlite3_prepare_v2 (self->db, sql, -1, statement, NULL));
}

TgBlocks *
tg_blocks_open (const char *path, TgBlocksMode mode)
{
  static const int flags[] = { [TG_BLOCKS_READ] = SQLITE_OPEN_READONLY,
                               [TG_BLOCKS_CREATE] = SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE,
                               [TG_BLOCKS_ADD] = SQLITE_OPEN_READWRITE };
  g_autofree char *absolute = g_canonicalize_filename (path, NULL); /* Never taken for a URI. */
  TgBlocks *self = g_new0 (TgBlocks, 1);

  self->path = g_strdup (path);
  self->mode = mode;
  g_rec_mutex_init (&self->mutex);
  if (mode == TG_BLOCKS_CREATE)
    g_remove (path);
  check (self, sqlite3_open_v2 (absolute, &self->db, flags[mode], NULL));
  sqlite3_busy_timeout (self->db, MOST_WAIT_MSEC);

  /* A file that a power cut tears fails its checksums and is rebuilt, so nothing waits for disk. */
  execute (self, "PRAGMA trusted_schema = OFF; PRAGMA synchronous = OFF");
  if (mode != TG_BLOCKS_READ)
    {
      execute (self, "PRAGMA page_size = 32768; PRAGMA journal_mode = OFF; BEGIN IMMEDIATE;"
                     "CREATE TABLE IF NOT EXISTS blocks (name TEXT, part INTEGER, size INTEGER,"
                     " seal INTEGER, data BLOB, PRIMARY KEY (name, part))");
      prepare (self, "INSERT INTO blocks VALUES (?, ?, ?, ?, ?)", &self->transfer);
      prepare (self, "DELETE FROM blocks WHERE name = ?", &self->erase);
      return self;
    }
  execute (self, "BEGIN");
  prepare (self, "SELECT seal, data FROM blocks WHERE name = ? AND part = ?", &self->transfer);
  prepare (self,
           "SELECT size, (SELECT count(*) FROM blocks WHERE name = ?1) FROM blocks"
           " WHERE name = ?1 AND part = 0",
           &self->measure);
  return self;
}

void
tg_blocks_free (TgBlocks *self)
{
  for (guint worker = 0; worker < TG_MOST_WORKERS; worker++)
    if (self->benches[worker] != NULL)
      {
        ZSTD_freeCCtx (self->benches[worker]->packer);
        ZSTD_freeDCtx (self->benches[worker]->unpacker);
        g_free (self->benches[worker]);
      }
  sqlite3_finalize (self->transfer);
  sqlite3_finalize (self->measure);
  sqlite3_finalize (self->erase);
  sqlite3_close (self->db);
  g_rec_mutex_clear (&self->mutex);
  g_free (self->path);
  g_free (self->failure);
  g_free (self);
}

static Bench *
get_bench (TgBlocks *self, guint worker)
{
  if (self->benches[worker] == NULL)
    {
      self->benches[worker] = g_new (Bench, 1);
      self->benches[worker]->packer = self->mode != TG_BLOCKS_READ ? ZSTD_createCCtx () : NULL;
      self->benches[worker]->unpacker = self->mode == TG_BLOCKS_READ ? ZSTD_createDCtx () : NULL;
    }
  return self->benches[worker];
}

/* An empty array has one too, or it could not be told from one that is missing. */
static gsize
count_parts (gsize size)
{
  return size / PART_BYTES + 1;
}

/* Covers where the part belongs too, so that none can stand in for another. */
static sqlite3_int64
make_checksum (const Array *array, guint part, const guint8 *packed, gsize length)
{
  const guint64 place[] = { XXH3_64bits (array->name, strlen (array->name)), array->size, part };

  return (sqlite3_int64) XXH3_64bits_withSeed (packed, length, XXH3_64bits (place, sizeof place));
}

/* With the mutex held. FALSE after a failure. */
static gboolean
choose_part (const Array *array, guint part)
{
  sqlite3_stmt *transfer = array->blocks->transfer;

  if (array->blocks->failure != NULL)
    return FALSE;
  sqlite3_reset (transfer);
  sqlite3_bind_text (transfer, 1, array->name, -1, SQLITE_TRANSIENT);
  sqlite3_bind_int64 (transfer, 2, part);
  return TRUE;
}

static void
put_part (guint part, guint end, guint worker, gpointer data)
{
  const Array *array = data;
  TgBlocks *self = array->blocks;
  Bench *bench = get_bench (self, worker);
  const gsize size = MIN (PART_BYTES, array->size - part * PART_BYTES);
  const guint8 *items = size > 0 ? array->data + part * PART_BYTES : NULL;
  sqlite3_int64 checksum;
  gsize length;

  length =
      ZSTD_compressCCtx (bench->packer, bench->packed, PACKED_ROOM, items, size, COMPRESSION_LEVEL);
  if (ZSTD_isError (length))
    {
      tg_blocks_fail (self, ZSTD_getErrorName (length));
      return;
    }
  checksum = make_checksum (array, part, bench->packed, length);

  g_rec_mutex_lock (&self->mutex);
  if (choose_part (array, part))
    {
      sqlite3_bind_int64 (self->transfer, 3, (sqlite3_int64) array->size);
      sqlite3_bind_int64 (self->transfer, 4, checksum);
      sqlite3_bind_blob64 (self->transfer, 5, bench->packed, length, SQLITE_STATIC);
      check (self, sqlite3_step (self->transfer));
    }
  g_rec_mutex_unlock (&self->mutex);
}

void
tg_blocks_put (TgBlocks *self, const char *name, gconstpointer data, gsize size)
{
  if (self->failure == NULL && self->mode == TG_BLOCKS_ADD)
    {
      sqlite3_bind_text (self->erase, 1, name, -1, SQLITE_TRANSIENT);
      check (self, sqlite3_step (self->erase));
      sqlite3_reset (self->erase);
    }
  if (self->failure == NULL)
    tg_parallel_for ((guint) count_parts (size), 1, put_part,
                     &(Array){ self, name, (guint8 *) data, size });
}

/* Returns the length of what it copied to @packed: 0 for a part that is missing. */
static gsize
fetch_part (const Array *array, guint part, guint8 *packed, sqlite3_int64 *checksum)
{
  TgBlocks *self = array->blocks;
  G_GNUC_UNUSED g_autoptr (GRecMutexLocker) locker = g_rec_mutex_locker_new (&self->mutex);
  gconstpointer blob;
  gsize length;

  if (!choose_part (array, part) || check (self, sqlite3_step (self->transfer)) != SQLITE_ROW)
    return 0;
  *checksum = sqlite3_column_int64 (self->transfer, 0);
  self->fingerprint += (guint64) *checksum;
  blob = sqlite3_column_blob (self->transfer, 1);
  length = (gsize) sqlite3_column_bytes (self->transfer, 1);
  if (blob == NULL || length > PACKED_ROOM)
    return 0;
  memcpy (packed, blob, length);
  return length;
}

static void
get_part (guint part, guint end, guint worker, gpointer data)
{
  const Array *array = data;
  Bench *bench = get_bench (array->blocks, worker);
  const gsize size = MIN (PART_BYTES, array->size - part * PART_BYTES);
  guint8 *items = array->data + part * PART_BYTES;
  sqlite3_int64 checksum = 0;
  const gsize length = fetch_part (array, part, bench->packed, &checksum);

  if (length == 0)
    tg_blocks_fail (array->blocks, _ ("a block is missing or misplaced"));
  else if (checksum != make_checksum (array, part, bench->packed, length)
           || ZSTD_decompressDCtx (bench->unpacker, items, size, bench->packed, length) != size)
    tg_blocks_fail (array->blocks, _ ("a block fails its checksum"));
}

static gsize
measure (TgBlocks *self, const char *name)
{
  gboolean is_whole = FALSE;
  gsize size = 0;

  if (self->failure != NULL)
    return 0;
  sqlite3_bind_text (self->measure, 1, name, -1, SQLITE_STATIC);
  if (check (self, sqlite3_step (self->measure)) == SQLITE_ROW)
    {
      size = (gsize) sqlite3_column_int64 (self->measure, 0);
      is_whole = count_parts (size) == (gsize) sqlite3_column_int64 (self->measure, 1);
    }
  sqlite3_reset (self->measure);
  if (!is_whole)
    tg_blocks_fail (self, _ ("a block is missing or misplaced"));
  return is_whole ? size : 0;
}

GBytes *
tg_blocks_get (TgBlocks *self, const char *name)
{
  const gsize size = measure (self, name);
  guint8 *data = g_malloc (size + 1);

  if (self->failure == NULL)
    tg_parallel_for ((guint) count_parts (size), 1, get_part, &(Array){ self, name, data, size });
  return g_bytes_new_take (data, self->failure == NULL ? size : 0);
}

gboolean
tg_blocks_get_exactly (TgBlocks *self, const char *name, gpointer value, gsize size)
{
  g_autoptr (GBytes) bytes = tg_blocks_get (self, name);

  if (g_bytes_get_size (bytes) != size)
    tg_blocks_fail (self, _ ("a block is missing or misplaced"));
  else if (size > 0)
    memcpy (value, g_bytes_get_data (bytes, NULL), size);
  return self->failure == NULL;
}

GStrv
tg_blocks_list (TgBlocks *self, const char *prefix)
{
  g_autoptr (GStrvBuilder) names = g_strv_builder_new ();
  sqlite3_stmt *list = NULL;

  prepare (self, "SELECT name FROM blocks WHERE part = 0 AND instr (name, ?) = 1", &list);
  if (self->failure == NULL)
    sqlite3_bind_text (list, 1, prefix, -1, SQLITE_STATIC);
  while (self->failure == NULL && check (self, sqlite3_step (list)) == SQLITE_ROW)
    g_strv_builder_add (names, (const char *) sqlite3_column_text (list, 0));
  sqlite3_finalize (list);
  return g_strv_builder_end (names);
}

guint64
tg_blocks_get_fingerprint (const TgBlocks *self)
{
  return self->fingerprint;
}

gboolean
tg_blocks_finish (TgBlocks *self, GError **error)
{
  sqlite3_reset (self->transfer);
  execute (self, "COMMIT");
  if (self->failure == NULL)
    return TRUE;
  if (self->mode == TG_BLOCKS_READ)
    return tg_fail_in_file (error, TG_ERROR_DAMAGED, self->path, NULL,
                            _ ("Delete it, and it will be rebuilt."),
                            _ ("The index cannot be read: %s."), self->failure);
  return tg_fail_in_file (error, TG_ERROR_STORAGE, self->path, NULL,
                          _ ("Check that the disk has room and can be written to."),
                          _ ("The index cannot be written: %s."), self->failure);
}
