#include "store/tg-column-file.h"

#include "core/tg-array.h"
#include "core/tg-i18n.h"
#include "core/tg-parallel.h"

#include <errno.h>
#include <string.h>
#include <xxhash.h>
#if defined(__x86_64__) && __has_include(<xxh_x86dispatch.h>)
#include <xxh_x86dispatch.h> /* Chooses the processor's widest instructions. */
#endif

/* Fits a core's cache, and holds whole numbers of any width. */
#define CHUNK_BYTES ((gsize) 192 << 10)
#define CHUNKS_PER_SHARE 8
#define CHUNK_ROOM (CHUNK_BYTES + sizeof (guint64))

#define MAGIC "Trailglass index"

typedef struct
{
  char magic[sizeof MAGIC - 1];
  guint64 stamp_hash;
} Head;

typedef struct
{
  guint64 offset, size, checksum;
} Place;

struct _TgColumnFile
{
  TgBlocks *blocks;
  TgArrayFile *file;   /* NULL if it could not be opened. */
  guint64 size;        /* With what is waiting. */
  GByteArray *waiting; /* Small arrays, to be written together. */
  guint8 *buffers[TG_MOST_WORKERS];
};

/* One pass over an array, in memory or else in the file. */
typedef struct
{
  TgColumnFile *owner;
  Place place;
  const guint8 *data;
  const TgBounds *bounds;
  guint64 checksums[TG_MOST_WORKERS];
  int is_out_of_bounds; /* Atomic. */
} Pass;

static Head
make_head (const char *stamp)
{
  Head head = { .stamp_hash = XXH3_64bits (stamp, strlen (stamp)) };

  memcpy (head.magic, MAGIC, sizeof head.magic);
  return head;
}

/* Takes @file. */
static TgColumnFile *
column_file_new (TgArrayFile *file, TgBlocks *blocks)
{
  TgColumnFile *self = g_new0 (TgColumnFile, 1);

  self->blocks = blocks;
  self->file = file;
  self->waiting = g_byte_array_new ();
  if (file == NULL)
    tg_blocks_fail (blocks, g_strerror (errno));
  return self;
}

TgColumnFile *
tg_column_file_create (const char *path, TgBlocks *blocks, const char *stamp)
{
  TgColumnFile *self = column_file_new (tg_array_file_create (path), blocks);
  const Head head = make_head (stamp);

  g_byte_array_append (self->waiting, (const guint8 *) &head, sizeof head);
  self->size = sizeof head;
  return self;
}

TgColumnFile *
tg_column_file_open (const char *path, TgBlocks *blocks, const char *stamp)
{
  TgArrayFile *file = tg_array_file_open (path);
  g_autoptr (TgColumnFile) self =
      file != NULL || errno != ENOENT ? column_file_new (file, blocks) : NULL;
  Head head;

  if (file == NULL)
    return g_steal_pointer (&self);
  self->size = tg_array_file_get_size (file);
  if (!tg_array_file_read (file, 0, &head, sizeof head)
      || memcmp (head.magic, MAGIC, sizeof head.magic) != 0)
    tg_blocks_fail (blocks, _ ("a block is missing or misplaced"));
  else if (head.stamp_hash != make_head (stamp).stamp_hash)
    return NULL;
  return g_steal_pointer (&self);
}

void
tg_column_file_free (TgColumnFile *self)
{
  for (guint worker = 0; worker < TG_MOST_WORKERS; worker++)
    g_free (self->buffers[worker]);
  g_byte_array_unref (self->waiting);
  g_clear_pointer (&self->file, tg_array_file_unref);
  g_free (self);
}

TgBlocks *
tg_column_file_get_blocks (const TgColumnFile *self)
{
  return self->blocks;
}

static inline guint64
load_word (const guint8 *bytes)
{
  guint64 word;

  memcpy (&word, bytes, sizeof word);
  return GUINT64_FROM_LE (word);
}

/* Takes a word of numbers at a time, and adds to each what the largest allowed lacks of all ones.
 * The first that is too large then carries out of its top bit. Not on a big-endian machine, whose
 * vectors and other arrays differ in their order of bytes. */
static gboolean
has_larger (const guint8 *bytes, gsize size, guint width, guint64 largest)
{
  const guint64 all_ones = G_MAXUINT64 >> (64 - width);
  const guint step = 64 / width * width / 8;
  guint64 lacks = 0, tops = 0, carries = 0, word;
  guint8 rest[sizeof word] = { 0 };
  gsize at = 0;

  if (largest >= all_ones || G_BYTE_ORDER != G_LITTLE_ENDIAN)
    return FALSE;
  for (guint shift = 0; shift + width <= 64; shift += width)
    {
      lacks |= (all_ones - largest) << shift;
      tops |= G_GUINT64_CONSTANT (1) << (shift + width - 1);
    }
  for (; at + step <= size; at += step)
    {
      word = load_word (bytes + at);
      carries |= (word & lacks) | ((word | lacks) & ~(word + lacks));
    }
  word = load_word (memcpy (rest, bytes + at, size - at));
  carries |= (word & lacks) | ((word | lacks) & ~(word + lacks));
  return (carries & tops) != 0;
}

static gboolean
falls (gconstpointer numbers, gsize size, guint width)
{
  const guint32 *narrow = numbers;
  const guint64 *wide = numbers;
  gboolean has_fallen = FALSE;

  for (gsize i = 1; width == 32 && i < size / sizeof *narrow; i++)
    has_fallen |= narrow[i] < narrow[i - 1];
  for (gsize i = 1; width == 64 && i < size / sizeof *wide; i++)
    has_fallen |= wide[i] < wide[i - 1];
  return has_fallen;
}

/* NULL if it cannot be read. */
static const guint8 *
get_chunk (const Pass *pass, gsize offset, gsize size, guint worker)
{
  guint8 **buffer = &pass->owner->buffers[worker];

  if (pass->data != NULL)
    return pass->data + offset;
  if (*buffer == NULL)
    *buffer = g_malloc0 (CHUNK_ROOM);
  return tg_array_file_read (pass->owner->file, pass->place.offset + offset, *buffer, size)
             ? *buffer
             : NULL;
}

static void
pass_over_chunks (guint begin, guint end, guint worker, gpointer data)
{
  Pass *pass = data;
  const TgBounds *bounds = pass->bounds;

  for (gsize offset = begin * CHUNK_BYTES; offset < end * CHUNK_BYTES; offset += CHUNK_BYTES)
    {
      const gsize size = MIN (CHUNK_BYTES, pass->place.size - offset);
      const gsize with_next = MIN (CHUNK_ROOM, pass->place.size - offset);
      const guint8 *chunk = get_chunk (pass, offset, with_next, worker);

      if (chunk == NULL)
        {
          tg_blocks_fail (pass->owner->blocks, _ ("a block is missing or misplaced"));
          return;
        }
      pass->checksums[worker] += XXH3_64bits_withSeed (chunk, size, offset);
      if (bounds != NULL
          && (has_larger (chunk, size, bounds->width, bounds->largest)
              || (bounds->rises && falls (chunk, with_next, bounds->width))))
        g_atomic_int_set (&pass->is_out_of_bounds, TRUE);
    }
}

/* Returns the checksum: the sum of its chunks', each seeded with its place. */
static guint64
pass_over (Pass *pass)
{
  guint64 checksum = 0;

  tg_parallel_for ((guint) ((pass->place.size + CHUNK_BYTES - 1) / CHUNK_BYTES), CHUNKS_PER_SHARE,
                   pass_over_chunks, pass);
  for (guint worker = 0; worker < TG_MOST_WORKERS; worker++)
    checksum += pass->checksums[worker];
  return checksum;
}

static void
write_at (const TgColumnFile *self, guint64 offset, gconstpointer data, gsize size)
{
  if (!tg_blocks_have_failed (self->blocks)
      && !tg_array_file_write (self->file, offset, data, size))
    tg_blocks_fail (self->blocks, g_strerror (errno));
}

void
tg_column_file_flush (TgColumnFile *self)
{
  write_at (self, self->size - self->waiting->len, self->waiting->data, self->waiting->len);
  g_byte_array_set_size (self->waiting, 0);
}

void
tg_column_file_put (TgColumnFile *self, const char *name, gconstpointer array, gsize size)
{
  const gsize edge = size >= 4 * TG_HUGE_PAGE_BYTES ? TG_HUGE_PAGE_BYTES : TG_ARRAY_ALIGNMENT;
  Pass pass = { self, { self->size, size, 0 }, .data = array };

  if (tg_blocks_have_failed (self->blocks))
    return;
  pass.place.checksum = pass_over (&pass);
  if (size >= TG_LARGE_ARRAY_BYTES || self->waiting->len >= TG_HUGE_PAGE_BYTES)
    tg_column_file_flush (self);
  if (size >= TG_LARGE_ARRAY_BYTES)
    {
      pass.place.offset = (self->size + edge - 1) / edge * edge;
      write_at (self, pass.place.offset, array, size);
      tg_array_release (array);
    }
  else
    g_byte_array_append (self->waiting, array, (guint) size);
  self->size = pass.place.offset + size;
  tg_blocks_put (self->blocks, name, &pass.place, sizeof pass.place);
}

gpointer
tg_column_file_get (TgColumnFile *self, const char *name, gsize size, const TgBounds *bounds)
{
  Pass pass = { self, .bounds = bounds };
  const Place *place = &pass.place;
  tg_auto_array gpointer array = NULL;

  if (!tg_blocks_get_exactly (self->blocks, name, &pass.place, sizeof pass.place))
    return NULL;
  if (place->size != size || size > self->size || place->offset > self->size - size)
    {
      tg_blocks_fail (self->blocks, _ ("a block is missing or misplaced"));
      return NULL;
    }

  if (size >= TG_LARGE_ARRAY_BYTES && place->offset % TG_ARRAY_ALIGNMENT == 0)
    array = tg_array_new_mapped (self->file, place->offset, size);
  if (array == NULL)
    {
      pass.data = array = tg_array_new_bytes (size);
      if (!tg_array_file_read (self->file, place->offset, array, size))
        tg_blocks_fail (self->blocks, _ ("a block is missing or misplaced"));
    }
  if (pass_over (&pass) != place->checksum)
    tg_blocks_fail (self->blocks, _ ("a block fails its checksum"));
  else if (pass.is_out_of_bounds)
    tg_blocks_fail (self->blocks, _ ("a column is out of bounds"));
  return tg_blocks_have_failed (self->blocks) ? NULL : g_steal_pointer (&array);
}
