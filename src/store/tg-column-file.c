#include "store/tg-column-file.h"

#include "core/tg-array.h"
#include "core/tg-i18n.h"
#include "core/tg-parallel.h"
#include "core/tg-stop.h"

#include <errno.h>
#include <string.h>
#include <xxhash.h>
#if defined(__x86_64__) && __has_include(<xxh_x86dispatch.h>)
#include <xxh_x86dispatch.h> /* Chooses the processor's widest instructions. */
#endif

/* Fits a core's cache, and a signal handler's stack. */
#define CHUNK_BYTES ((gsize) 128 << 10)

/* In place of an offset. */
#define IN_BASE G_MAXUINT64

#define MAGIC "Trailglass index"
#define SETTLED_BLOCK "settled"

/* It begins the file of columns, and ends the settled one. */
typedef struct
{
  char magic[sizeof MAGIC - 1];
  guint64 stamp_hash;
} Tag;

/* As index.db has it. */
typedef struct
{
  guint64 offset, size;
  guint64 settled_offset, n_settled; /* Of its first bytes. The rest are at @offset. */
  guint64 checksums[];               /* By huge page. */
} Place;

typedef struct
{
  gpointer array;
  TgBounds bounds;
  guint64 settled_offset, n_settled;
} Column;

typedef struct
{
  TgArrayFile *file; /* NULL while there is none. */
  guint64 size;      /* Without its tag. */
  guint64 stamp_hash;
} Settled;

struct _TgColumns
{
  GHashTable *by_name;
  Settled settled;
  TgColumnChecks checks;
};

struct _TgColumnFile
{
  TgBlocks *blocks;
  TgSharedColumns shared;
  char *settled_path;
  Settled settled;
  gboolean is_settling;
  TgArrayFile *file;   /* NULL if it could not be opened. */
  guint64 size;        /* With what is waiting. */
  GByteArray *waiting; /* Small arrays, to be written together. */
  TgColumnChecks checks;
  TgColumns *got;
};

typedef enum
{
  FAULT_NONE,
  FAULT_UNREADABLE,
  FAULT_CHECKSUM,
  FAULT_BOUNDS,
} Fault;

/* An array that is to be summed or checked: in memory, or else in the file. */
typedef struct
{
  const guint8 *data;
  const TgArrayFile *file, *settled;
  TgBounds bounds;
  Place *place;
  int fault; /* Atomic. */
} Pass;

static guint64
hash_stamp (const char *stamp)
{
  return XXH3_64bits (stamp, strlen (stamp));
}

static Tag
make_tag (guint64 stamp_hash)
{
  Tag tag = { .stamp_hash = stamp_hash };

  memcpy (tag.magic, MAGIC, sizeof tag.magic);
  return tag;
}

static void
free_column (gpointer column)
{
  tg_array_unref (((Column *) column)->array);
  g_free (column);
}

/* Takes @file. */
static TgColumnFile *
column_file_new (TgArrayFile *file, const char *path, TgBlocks *blocks, TgSharedColumns shared)
{
  TgColumnFile *self;

  if (file == NULL)
    tg_blocks_fail (blocks, g_strerror (errno));
  self = g_new (TgColumnFile, 1);
  *self = (TgColumnFile){ .blocks = blocks,
                          .shared = shared,
                          .settled_path = g_strconcat (path, TG_SETTLED_SUFFIX, NULL),
                          .file = file,
                          .waiting = g_byte_array_new (),
                          .got = g_atomic_rc_box_new0 (TgColumns) };
  self->got->by_name = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, free_column);
  if (shared.earlier != NULL)
    {
      self->settled = shared.earlier->settled;
      tg_array_file_ref (self->settled.file);
    }
  return self;
}

TgColumnFile *
tg_column_file_create (const char *path, TgBlocks *blocks, const char *stamp,
                       TgSharedColumns shared)
{
  TgColumnFile *self = column_file_new (tg_array_file_create (path), path, blocks, shared);
  const Tag tag = make_tag (hash_stamp (stamp));

  g_byte_array_append (self->waiting, (const guint8 *) &tag, sizeof tag);
  self->size = sizeof tag;
  self->is_settling = shared.base == NULL;
  if (shared.earlier == NULL)
    self->settled.stamp_hash = tag.stamp_hash;
  return self;
}

/* FALSE if the file is a sound one of another index. */
static gboolean
check_tag (const TgColumnFile *self, const TgArrayFile *file, guint64 offset, guint64 stamp_hash)
{
  Tag tag;

  if (tg_array_file_read (file, offset, &tag, sizeof tag)
      && memcmp (tag.magic, MAGIC, sizeof tag.magic) == 0)
    return tag.stamp_hash == stamp_hash;
  tg_blocks_fail (self->blocks, _ ("a block is missing or misplaced"));
  return TRUE;
}

/* FALSE if it is needed, and is missing or another's. */
static gboolean
open_settled (TgColumnFile *self)
{
  guint64 stored[2] = { 0 };

  tg_blocks_get_exactly (self->blocks, SETTLED_BLOCK, stored, sizeof stored);
  if (stored[0] == 0 || self->shared.earlier != NULL)
    return TRUE;
  self->settled = (Settled){ tg_array_file_open (self->settled_path), stored[0], stored[1] };
  return self->settled.file != NULL
         && tg_array_file_get_size (self->settled.file) == stored[0] + sizeof (Tag)
         && check_tag (self, self->settled.file, stored[0], stored[1]);
}

TgColumnFile *
tg_column_file_open (const char *path, TgBlocks *blocks, const char *stamp, TgSharedColumns shared,
                     TgColumnChecks checks)
{
  TgArrayFile *file = tg_array_file_open (path);
  g_autoptr (TgColumnFile) self =
      file != NULL || errno != ENOENT ? column_file_new (file, path, blocks, shared) : NULL;

  if (file == NULL)
    return g_steal_pointer (&self);
  self->checks = checks;
  self->size = tg_array_file_get_size (file);
  return check_tag (self, file, 0, hash_stamp (stamp)) && open_settled (self)
             ? g_steal_pointer (&self)
             : NULL;
}

void
tg_column_file_free (TgColumnFile *self)
{
  g_clear_pointer (&self->got, tg_columns_unref);
  g_byte_array_unref (self->waiting);
  g_clear_pointer (&self->file, tg_array_file_unref);
  g_clear_pointer (&self->settled.file, tg_array_file_unref);
  g_free (self->settled_path);
  g_free (self);
}

TgBlocks *
tg_column_file_get_blocks (const TgColumnFile *self)
{
  return self->blocks;
}

static guint
count_pages (gsize size)
{
  return (guint) ((size + TG_HUGE_PAGE_BYTES - 1) / TG_HUGE_PAGE_BYTES);
}

static gsize
measure_place (gsize size)
{
  return sizeof (Place) + count_pages (size) * sizeof (guint64);
}

/* The bytes of the array from @begin up to @end. */
static gboolean
read_stretch (const Pass *pass, gsize begin, gsize end, guint8 *buffer)
{
  const Place *place = pass->place;
  const gsize edge = CLAMP (place->n_settled, begin, end);

  return tg_array_file_read (pass->settled, place->settled_offset + begin, buffer, edge - begin)
         && tg_array_file_read (pass->file, place->offset + edge - place->n_settled,
                                buffer + (edge - begin), end - edge);
}

/* A page's checksum is the sum of its chunks', each seeded with its place. Reading the file rather
 * than the mapping takes no memory, and allocates none. */
static Fault
pass_over_page (const Pass *pass, guint page, guint64 *checksum)
{
  const gsize whole = pass->place->size, end = MIN ((page + 1) * TG_HUGE_PAGE_BYTES, whole);
  _Alignas(guint64) guint8 buffer[CHUNK_BYTES + 3 * (gsize) TG_BOUNDS_MARGIN];
  Fault fault = FAULT_NONE;

  *checksum = 0;
  for (gsize offset = page * TG_HUGE_PAGE_BYTES; offset < end; offset += CHUNK_BYTES)
    {
      const gsize size = MIN (CHUNK_BYTES, end - offset), before = MIN (offset, TG_BOUNDS_MARGIN);
      const guint8 *chunk = pass->data != NULL ? pass->data + offset : buffer + before;

      if (pass->data == NULL
          && !read_stretch (pass, offset - before, MIN (offset + size + TG_BOUNDS_MARGIN, whole),
                            buffer))
        return FAULT_UNREADABLE;
      *checksum += XXH3_64bits_withSeed (chunk, size, offset);
      if (!tg_bounds_hold (&pass->bounds, chunk, offset, size, whole))
        fault = FAULT_BOUNDS;
    }
  return fault;
}

static void
sum_page (guint page, guint next, guint worker, gpointer data)
{
  const Pass *pass = data;

  pass_over_page (pass, page, &pass->place->checksums[page]);
}

static Fault
find_fault (const Pass *pass, guint page)
{
  guint64 checksum;
  const Fault fault = pass_over_page (pass, page, &checksum);

  return fault != FAULT_UNREADABLE && checksum != pass->place->checksums[page] ? FAULT_CHECKSUM
                                                                               : fault;
}

static void
check_page (guint page, guint next, guint worker, gpointer data)
{
  Pass *pass = data;

  g_atomic_int_compare_and_exchange (&pass->fault, FAULT_NONE, (int) find_fault (pass, page));
}

static void
check_touched_page (guint page, gconstpointer pass)
{
  const Fault fault = find_fault (pass, page);

  if (fault == FAULT_UNREADABLE)
    tg_stop (TG_STOP_FILE_LOST);
  if (fault == FAULT_NONE)
    return;
  tg_array_file_remove (((const Pass *) pass)->file);
  tg_stop (TG_STOP_INDEX_DAMAGED);
}

static void
write_at (const TgColumnFile *self, TgExtent extent, gconstpointer data)
{
  if (!tg_blocks_have_failed (self->blocks)
      && !tg_array_file_write (extent.file, extent.offset, data, extent.size))
    tg_blocks_fail (self->blocks, g_strerror (errno));
}

static void
write_waiting (TgColumnFile *self)
{
  write_at (self, (TgExtent){ self->file, self->size - self->waiting->len, self->waiting->len },
            self->waiting->data);
  g_byte_array_set_size (self->waiting, 0);
}

void
tg_column_file_end_settling (TgColumnFile *self)
{
  self->is_settling = FALSE;
}

void
tg_column_file_flush (TgColumnFile *self)
{
  const Tag tag = make_tag (self->settled.stamp_hash);
  const guint64 stored[] = { self->settled.size, self->settled.stamp_hash };

  write_waiting (self);
  if (self->settled.file != NULL && self->shared.earlier == NULL)
    write_at (self, (TgExtent){ self->settled.file, self->settled.size, sizeof tag }, &tag);
  tg_blocks_put (self->blocks, SETTLED_BLOCK, stored, sizeof stored);
}

static const Column *
find_column (const TgColumns *columns, const char *name)
{
  return columns != NULL ? g_hash_table_lookup (columns->by_name, name) : NULL;
}

static const Column *
find_in_base (const TgColumnFile *self, const char *name, gsize size)
{
  const Column *column = find_column (self->shared.base, name);

  return column != NULL && tg_array_get_size (column->array) == size ? column : NULL;
}

static gboolean
is_in_base (const TgColumnFile *self, const char *name, gconstpointer array, gsize size)
{
  const Column *column = find_in_base (self, name, size);
  const gboolean is_same =
      column != NULL && (column->array == array || memcmp (column->array, array, size) == 0);

  if (column != NULL)
    tg_array_release (column->array);
  return is_same;
}

static TgExtent
get_head (const TgColumnFile *self, const Place *place)
{
  return (TgExtent){ self->settled.file, place->settled_offset, place->n_settled };
}

static TgExtent
get_rest (const TgColumnFile *self, const Place *place)
{
  return (TgExtent){ self->file, place->offset, place->size - place->n_settled };
}

/* As many pages at its start as the earlier index has settled just so. */
static void
keep_settled (const Column *earlier, const char *array, Place *place)
{
  place->settled_offset = earlier->settled_offset;
  while (place->n_settled + TG_HUGE_PAGE_BYTES <= MIN (earlier->n_settled, place->size)
         && memcmp (array + place->n_settled, (const char *) earlier->array + place->n_settled,
                    TG_HUGE_PAGE_BYTES)
                == 0)
    place->n_settled += TG_HUGE_PAGE_BYTES;
  tg_array_release (earlier->array);
}

static void
settle (TgColumnFile *self, const char *name, gconstpointer array, Place *place)
{
  const Column *earlier = find_column (self->shared.earlier, name);

  if (earlier != NULL)
    keep_settled (earlier, array, place);
  if (self->shared.earlier != NULL || place->size < TG_HUGE_PAGE_BYTES)
    return;
  if (self->settled.file == NULL)
    self->settled.file = tg_array_file_create (self->settled_path);
  if (self->settled.file == NULL)
    tg_blocks_fail (self->blocks, g_strerror (errno));
  place->settled_offset = self->settled.size;
  place->n_settled = place->size - place->size % TG_HUGE_PAGE_BYTES;
  self->settled.size += place->n_settled;
  write_at (self, get_head (self, place), array);
}

static void
write_array (TgColumnFile *self, const char *name, const char *array, Place *place)
{
  const gboolean is_large = place->size >= TG_LARGE_ARRAY_BYTES;
  gsize size, edge;

  tg_parallel_for (count_pages (place->size), 1, sum_page,
                   &(Pass){ .data = (const guint8 *) array, .place = place });
  if (self->is_settling)
    settle (self, name, array, place);
  size = place->size - place->n_settled;
  edge = !is_large ? 1 : size >= 4 * TG_HUGE_PAGE_BYTES ? TG_HUGE_PAGE_BYTES : TG_ARRAY_ALIGNMENT;
  if (is_large || self->waiting->len >= TG_HUGE_PAGE_BYTES)
    write_waiting (self);
  if (size > 0)
    {
      place->offset = (self->size + edge - 1) / edge * edge;
      self->size = place->offset + size;
    }
  if (!is_large)
    {
      g_byte_array_append (self->waiting, (const guint8 *) array, (guint) size);
      return;
    }
  write_at (self, get_rest (self, place), array + place->n_settled);
  if (self->shared.base == NULL && !tg_blocks_have_failed (self->blocks))
    tg_array_move (array, get_head (self, place), get_rest (self, place));
}

void
tg_column_file_put (TgColumnFile *self, const char *name, gconstpointer array, gsize size)
{
  g_autofree Place *place = g_malloc0 (measure_place (size));

  if (tg_blocks_have_failed (self->blocks))
    return;
  place->size = size;
  if (is_in_base (self, name, array, size))
    place->offset = IN_BASE;
  else
    write_array (self, name, array, place);
  if (size >= TG_LARGE_ARRAY_BYTES)
    tg_array_release (array);
  tg_blocks_put (self->blocks, name, place, measure_place (size));
}

static gpointer
fail (const TgColumnFile *self, Fault fault)
{
  tg_blocks_fail (self->blocks, fault == FAULT_CHECKSUM ? _ ("a block fails its checksum")
                                : fault == FAULT_BOUNDS ? _ ("a column is out of bounds")
                                                        : _ ("a block is missing or misplaced"));
  return NULL;
}

static gpointer
get_from_base (const TgColumnFile *self, const char *name, gsize size, const TgBounds *bounds)
{
  const Column *column = find_in_base (self, name, size);

  if (column == NULL)
    return fail (self, FAULT_UNREADABLE);
  if (!tg_bounds_imply (&column->bounds, bounds)
      && !tg_bounds_hold (bounds, column->array, 0, size, size))
    return fail (self, FAULT_BOUNDS);
  return tg_array_ref (column->array);
}

/* The copy of @pass has its place behind it, so that they are freed as one. */
static void
guard (gpointer array, const Pass *pass)
{
  Pass *copy = g_malloc (sizeof (Pass) + measure_place (pass->place->size));

  *copy = *pass;
  copy->place = memcpy (copy + 1, pass->place, measure_place (pass->place->size));
  tg_array_guard (array, check_touched_page, copy);
}

static gboolean
fits (TgExtent extent, guint64 file_size)
{
  return extent.size <= file_size && extent.offset <= file_size - extent.size;
}

static gpointer
read_array (const TgColumnFile *self, Place *place, const TgBounds *bounds)
{
  const gsize size = place->size;
  Pass pass = {
    .file = self->file, .settled = self->settled.file, .bounds = *bounds, .place = place
  };
  tg_auto_array gpointer array = NULL;

  if (place->n_settled > size
      || (place->settled_offset | place->n_settled) % TG_HUGE_PAGE_BYTES != 0
      || !fits (get_head (self, place), self->settled.size)
      || !fits (get_rest (self, place), self->size))
    return fail (self, FAULT_UNREADABLE);
  if (size >= TG_LARGE_ARRAY_BYTES && place->offset % TG_ARRAY_ALIGNMENT == 0)
    array = tg_array_new_mapped (get_head (self, place), get_rest (self, place));
  if (array == NULL)
    {
      pass.data = array = tg_array_new_bytes (size);
      if (!read_stretch (&pass, 0, size, array))
        return fail (self, FAULT_UNREADABLE);
    }

  if (pass.data != NULL || self->checks == TG_COLUMNS_CHECKED_AT_ONCE)
    tg_parallel_for (count_pages (size), 1, check_page, &pass);
  else if (self->checks == TG_COLUMNS_CHECKED_AS_TOUCHED)
    guard (array, &pass);
  return pass.fault == FAULT_NONE ? g_steal_pointer (&array) : fail (self, (Fault) pass.fault);
}

gpointer
tg_column_file_get (TgColumnFile *self, const char *name, gsize size, const TgBounds *bounds)
{
  g_autoptr (GBytes) stored = tg_blocks_get (self->blocks, name);
  Place *place = (Place *) g_bytes_get_data (stored, NULL);
  Column column = { .bounds = bounds != NULL ? *bounds : (TgBounds){ 0 } };

  if (g_bytes_get_size (stored) < sizeof (Place) || place->size != size || size > G_MAXSSIZE
      || g_bytes_get_size (stored) != measure_place (size))
    return fail (self, FAULT_UNREADABLE);
  column.array = place->offset == IN_BASE ? get_from_base (self, name, size, &column.bounds)
                                          : read_array (self, place, &column.bounds);
  if (column.array != NULL && size >= TG_LARGE_ARRAY_BYTES)
    {
      tg_array_ref (column.array);
      column.settled_offset = place->settled_offset;
      column.n_settled = place->n_settled;
      g_hash_table_insert (self->got->by_name, g_strdup (name), g_memdup2 (&column, sizeof column));
    }
  return column.array;
}

TgColumns *
tg_column_file_steal_columns (TgColumnFile *self)
{
  self->got->checks = self->checks;
  self->got->settled = self->settled;
  self->settled.file = NULL;
  return g_steal_pointer (&self->got);
}

TgColumnChecks
tg_columns_get_checks (const TgColumns *self)
{
  return self->checks;
}

gboolean
tg_columns_have_settled (const TgColumns *self)
{
  return self->settled.file != NULL;
}

TgColumns *
tg_columns_ref (TgColumns *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
clear_columns (gpointer data)
{
  TgColumns *self = data;

  g_hash_table_unref (self->by_name);
  g_clear_pointer (&self->settled.file, tg_array_file_unref);
}

void
tg_columns_unref (TgColumns *self)
{
  g_atomic_rc_box_release_full (self, clear_columns);
}
