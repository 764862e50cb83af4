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

typedef struct
{
  char magic[sizeof MAGIC - 1];
  guint64 stamp_hash;
} Head;

/* As index.db has it. */
typedef struct
{
  guint64 offset, size;
  guint64 checksums[]; /* By huge page. */
} Place;

typedef struct
{
  gpointer array;
  TgBounds bounds;
} Column;

struct _TgColumns
{
  GHashTable *by_name;
  TgColumnChecks checks;
};

struct _TgColumnFile
{
  TgBlocks *blocks;
  const TgColumns *base;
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
  const TgArrayFile *file;
  TgBounds bounds;
  Place *place;
  int fault; /* Atomic. */
} Pass;

static Head
make_head (const char *stamp)
{
  Head head = { .stamp_hash = XXH3_64bits (stamp, strlen (stamp)) };

  memcpy (head.magic, MAGIC, sizeof head.magic);
  return head;
}

static void
free_column (gpointer column)
{
  tg_array_unref (((Column *) column)->array);
  g_free (column);
}

/* Takes @file. */
static TgColumnFile *
column_file_new (TgArrayFile *file, TgBlocks *blocks, const TgColumns *base)
{
  TgColumnFile *self = g_new0 (TgColumnFile, 1);

  self->blocks = blocks;
  self->base = base;
  self->file = file;
  self->got = g_new (TgColumns, 1);
  self->got->by_name = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, free_column);
  self->waiting = g_byte_array_new ();
  if (file == NULL)
    tg_blocks_fail (blocks, g_strerror (errno));
  return self;
}

TgColumnFile *
tg_column_file_create (const char *path, TgBlocks *blocks, const char *stamp, const TgColumns *base)
{
  TgColumnFile *self = column_file_new (tg_array_file_create (path), blocks, base);
  const Head head = make_head (stamp);

  g_byte_array_append (self->waiting, (const guint8 *) &head, sizeof head);
  self->size = sizeof head;
  return self;
}

TgColumnFile *
tg_column_file_open (const char *path, TgBlocks *blocks, const char *stamp, const TgColumns *base,
                     TgColumnChecks checks)
{
  TgArrayFile *file = tg_array_file_open (path);
  g_autoptr (TgColumnFile) self =
      file != NULL || errno != ENOENT ? column_file_new (file, blocks, base) : NULL;
  Head head;

  if (file == NULL)
    return g_steal_pointer (&self);
  self->checks = checks;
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
  g_clear_pointer (&self->got, tg_columns_free);
  g_byte_array_unref (self->waiting);
  g_clear_pointer (&self->file, tg_array_file_unref);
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
          && !tg_array_file_read (pass->file, pass->place->offset + offset - before, buffer,
                                  before + MIN (size + TG_BOUNDS_MARGIN, whole - offset)))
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

static const Column *
find_in_base (const TgColumnFile *self, const char *name, gsize size)
{
  const Column *column =
      self->base != NULL ? g_hash_table_lookup (self->base->by_name, name) : NULL;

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

static void
write_array (TgColumnFile *self, gconstpointer array, Place *place)
{
  const gsize size = place->size;
  const gsize edge = size >= 4 * TG_HUGE_PAGE_BYTES ? TG_HUGE_PAGE_BYTES : TG_ARRAY_ALIGNMENT;

  tg_parallel_for (count_pages (size), 1, sum_page, &(Pass){ .data = array, .place = place });
  if (size >= TG_LARGE_ARRAY_BYTES || self->waiting->len >= TG_HUGE_PAGE_BYTES)
    tg_column_file_flush (self);
  place->offset = size < TG_LARGE_ARRAY_BYTES ? self->size : (self->size + edge - 1) / edge * edge;
  self->size = place->offset + size;
  if (size < TG_LARGE_ARRAY_BYTES)
    {
      g_byte_array_append (self->waiting, array, (guint) size);
      return;
    }
  write_at (self, place->offset, array, size);
  if (self->base == NULL && !tg_blocks_have_failed (self->blocks))
    tg_array_move (array, self->file, place->offset, size);
}

void
tg_column_file_put (TgColumnFile *self, const char *name, gconstpointer array, gsize size)
{
  g_autofree Place *place = g_malloc0 (measure_place (size));

  if (tg_blocks_have_failed (self->blocks))
    return;
  place->offset = IN_BASE;
  place->size = size;
  if (!is_in_base (self, name, array, size))
    write_array (self, array, place);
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

static gpointer
read_array (const TgColumnFile *self, Place *place, const TgBounds *bounds)
{
  const gsize size = place->size;
  Pass pass = { .file = self->file, .bounds = *bounds, .place = place };
  tg_auto_array gpointer array = NULL;

  if (size > self->size || place->offset > self->size - size)
    return fail (self, FAULT_UNREADABLE);
  if (size >= TG_LARGE_ARRAY_BYTES && place->offset % TG_ARRAY_ALIGNMENT == 0)
    array = tg_array_new_mapped (self->file, place->offset, size);
  if (array == NULL)
    {
      pass.data = array = tg_array_new_bytes (size);
      if (!tg_array_file_read (self->file, place->offset, array, size))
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
  Column column = { NULL, bounds != NULL ? *bounds : (TgBounds){ 0 } };

  if (g_bytes_get_size (stored) < sizeof (Place) || place->size != size || size > G_MAXSSIZE
      || g_bytes_get_size (stored) != measure_place (size))
    return fail (self, FAULT_UNREADABLE);
  column.array = place->offset == IN_BASE ? get_from_base (self, name, size, &column.bounds)
                                          : read_array (self, place, &column.bounds);
  if (column.array != NULL && size >= TG_LARGE_ARRAY_BYTES)
    {
      tg_array_ref (column.array);
      g_hash_table_insert (self->got->by_name, g_strdup (name), g_memdup2 (&column, sizeof column));
    }
  return column.array;
}

TgColumns *
tg_column_file_steal_columns (TgColumnFile *self)
{
  self->got->checks = self->checks;
  return g_steal_pointer (&self->got);
}

TgColumnChecks
tg_columns_get_checks (const TgColumns *self)
{
  return self->checks;
}

void
tg_columns_free (TgColumns *self)
{
  g_hash_table_unref (self->by_name);
  g_free (self);
}
