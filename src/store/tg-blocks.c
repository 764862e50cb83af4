#include "store/tg-blocks.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-limits.h"

#include <glib/gstdio.h>
#include <sqlite3.h>
#include <xxhash.h>
#include <zstd.h>

#define BLOCK_BYTES (4 * TG_MEBIBYTE)
#define COMPRESSION_LEVEL 1
#define SEAL_PREFIX "seal/"

G_DEFINE_AUTOPTR_CLEANUP_FUNC (sqlite3_stmt, sqlite3_finalize)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (ZSTD_CCtx, ZSTD_freeCCtx)

struct _TgBlocks
{
  sqlite3 *db;
  char *path;
  TgBlocksMode mode;
  char *failure;
};

void
tg_blocks_fail (TgBlocks *self, const char *why)
{
  if (self->failure == NULL)
    self->failure = g_strdup (why);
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

/* NULL after a failure. */
static sqlite3_stmt *
prepare (TgBlocks *self, const char *sql, const char *name)
{
  sqlite3_stmt *statement = NULL;

  if (self->failure == NULL
      && check (self, sqlite3_prepare_v2 (self->db, sql, -1, &statement, NULL)) == SQLITE_OK)
    check (self, sqlite3_bind_text (statement, 1, name, -1, SQLITE_STATIC));
  return statement;
}

TgBlocks *
tg_blocks_open (const char *path, TgBlocksMode mode)
{
  static const int flags[] = { [TG_BLOCKS_READ] = SQLITE_OPEN_READONLY,
                               [TG_BLOCKS_CREATE] = SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE };
  g_autofree char *absolute = g_canonicalize_filename (path, NULL); /* Never taken for a URI. */
  TgBlocks *self = g_new0 (TgBlocks, 1);

  self->path = g_strdup (path);
  self->mode = mode;
  if (mode == TG_BLOCKS_CREATE)
    g_remove (path);
  check (self, sqlite3_open_v2 (absolute, &self->db, flags[mode], NULL));

  /* A file that a power cut tears fails its checksums and is rebuilt, so nothing waits for disk. */
  execute (self, "PRAGMA trusted_schema = OFF; PRAGMA synchronous = OFF");
  if (mode == TG_BLOCKS_CREATE)
    execute (self,
             "PRAGMA page_size = 16384; PRAGMA journal_mode = OFF;"
             "CREATE TABLE blocks (name TEXT, part INTEGER, data BLOB, PRIMARY KEY (name, part))");
  execute (self, "BEGIN");
  return self;
}

void
tg_blocks_free (TgBlocks *self)
{
  sqlite3_close (self->db);
  g_free (self->path);
  g_free (self->failure);
  g_free (self);
}

static void
put_parts (TgBlocks *self, const char *name, gconstpointer data, gsize size)
{
  g_autoptr (sqlite3_stmt) insertion = prepare (self, "INSERT INTO blocks VALUES (?, ?, ?)", name);
  g_autoptr (ZSTD_CCtx) context = ZSTD_createCCtx ();
  const gsize room = ZSTD_compressBound (MIN (size, BLOCK_BYTES));
  g_autofree guint8 *block = g_malloc (room);

  ZSTD_CCtx_setParameter (context, ZSTD_c_compressionLevel, COMPRESSION_LEVEL);
  ZSTD_CCtx_setParameter (context, ZSTD_c_checksumFlag, 1);

  for (gsize at = 0; at < size && self->failure == NULL; at += BLOCK_BYTES)
    {
      const gsize length = ZSTD_compress2 (context, block, room, (const guint8 *) data + at,
                                           MIN (size - at, BLOCK_BYTES));

      if (ZSTD_isError (length))
        {
          tg_blocks_fail (self, ZSTD_getErrorName (length));
          return;
        }
      sqlite3_bind_int64 (insertion, 2, (sqlite3_int64) (at / BLOCK_BYTES));
      sqlite3_bind_blob64 (insertion, 3, block, length, SQLITE_STATIC);
      check (self, sqlite3_step (insertion));
      sqlite3_reset (insertion);
    }
}

static GBytes *
get_parts (TgBlocks *self, const char *name)
{
  g_autoptr (sqlite3_stmt) query =
      prepare (self, "SELECT data FROM blocks WHERE name = ? ORDER BY part", name);
  g_autofree guint8 *data = NULL;
  gsize size = 0;

  while (self->failure == NULL && check (self, sqlite3_step (query)) == SQLITE_ROW)
    {
      gconstpointer block = sqlite3_column_blob (query, 0);
      const gsize length = (gsize) sqlite3_column_bytes (query, 0);
      const gsize room = MIN (ZSTD_getFrameContentSize (block, length), BLOCK_BYTES);

      data = g_realloc (data, size + room);
      if (ZSTD_decompress (data + size, room, block, length) != room)
        tg_blocks_fail (self, _ ("a block fails its checksum"));
      size += room;
    }
  return self->failure == NULL ? g_bytes_new_take (g_steal_pointer (&data), size)
                               : g_bytes_new (NULL, 0);
}

/* A block's own checksum cannot show that it is missing, or filed under another name. */
static XXH64_hash_t
make_seal (const char *name, gconstpointer data, gsize size)
{
  return XXH3_64bits_withSeed (data, size, XXH3_64bits (name, strlen (name)));
}

void
tg_blocks_put (TgBlocks *self, const char *name, gconstpointer data, gsize size)
{
  g_autofree char *seal_name = g_strconcat (SEAL_PREFIX, name, NULL);
  const XXH64_hash_t seal = make_seal (name, data, size);

  put_parts (self, name, data, size);
  put_parts (self, seal_name, &seal, sizeof seal);
}

GBytes *
tg_blocks_get (TgBlocks *self, const char *name)
{
  g_autofree char *seal_name = g_strconcat (SEAL_PREFIX, name, NULL);
  g_autoptr (GBytes) bytes = get_parts (self, name);
  g_autoptr (GBytes) stored = get_parts (self, seal_name);
  const XXH64_hash_t seal =
      make_seal (name, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));

  if (g_bytes_get_size (stored) == sizeof seal
      && memcmp (g_bytes_get_data (stored, NULL), &seal, sizeof seal) == 0)
    return g_steal_pointer (&bytes);
  tg_blocks_fail (self, _ ("a block is missing or misplaced"));
  return g_bytes_new (NULL, 0);
}

gboolean
tg_blocks_finish (TgBlocks *self, GError **error)
{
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
