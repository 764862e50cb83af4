/* A file is sectors, and a table that gives each sector the next of its stream. Short streams lie
 * in one of those streams, in small sectors with a table of their own. */
#include "import/binary/tg-compound-file.h"

#include "core/tg-text.h"

#include <string.h>

#define MAGIC "\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1"
#define END_OF_CHAIN 0xFFFFFFFEu
#define SMALL_SECTOR_BYTES 64
#define SHORTEST_LARGE_STREAM 4096
#define WHOLE_CHAIN G_MAXSIZE

enum
{
  HEADER_SECTOR_SHIFT = 30,
  HEADER_TABLE_SECTORS = 44,
  HEADER_DIRECTORY = 48,
  HEADER_SMALL_TABLE = 60,
  HEADER_MORE_TABLE_SECTORS = 68,
  HEADER_FIRST_TABLE_SECTORS = 76,
  HEADER_BYTES = 512,
};

enum
{
  ENTRY_LEFT = 68,
  ENTRY_RIGHT = 72,
  ENTRY_CHILD = 76,
  ENTRY_START = 116,
  ENTRY_SIZE = 120,
  ENTRY_BYTES = 128,
};

typedef struct
{
  const guint8 *data;
  gsize size;
  gsize sector_bytes;
  const GByteArray *table;
} Sectors;

static guint32
get_number (const guint8 *data, gsize offset)
{
  guint32 number;

  memcpy (&number, data + offset, sizeof number);
  return GUINT32_FROM_LE (number);
}

/* NULL unless its first @length bytes are in the file. */
static const guint8 *
get_sector (const Sectors *self, guint32 sector, gsize length)
{
  const guint64 start = (guint64) sector * self->sector_bytes;

  return start + length <= self->size ? self->data + start : NULL;
}

/* No stream is longer than its file, which also ends a chain that runs in a circle. */
static GByteArray *
read_chain (const Sectors *self, guint32 sector, gsize size)
{
  g_autoptr (GByteArray) stream = g_byte_array_new ();

  while (size == WHOLE_CHAIN ? sector != END_OF_CHAIN : stream->len < size)
    {
      const gsize length = MIN (self->sector_bytes, size - stream->len);
      const guint8 *data = get_sector (self, sector, length);

      if (data == NULL || sector >= self->table->len / 4 || stream->len + length > self->size)
        return NULL;
      g_byte_array_append (stream, data, (guint) length);
      sector = get_number (self->table->data, (gsize) sector * 4);
    }
  return g_steal_pointer (&stream);
}

/* The header lists the table's first sectors. Each further list ends with the place of the next. */
static GByteArray *
read_table (const Sectors *self, const guint8 *header)
{
  g_autoptr (GByteArray) table = g_byte_array_new ();
  const guint8 *list = header + HEADER_FIRST_TABLE_SECTORS;
  gsize n_listed = (HEADER_BYTES - HEADER_FIRST_TABLE_SECTORS) / 4;
  guint32 next_list = get_number (header, HEADER_MORE_TABLE_SECTORS);

  for (guint32 n_left = get_number (header, HEADER_TABLE_SECTORS); n_left > 0; n_left--)
    {
      const guint8 *sector = NULL;

      if (n_listed == 0)
        {
          list = get_sector (self, next_list, self->sector_bytes);
          if (list == NULL)
            return NULL;
          n_listed = self->sector_bytes / 4 - 1;
          next_list = get_number (list, n_listed * 4);
        }
      sector = get_sector (self, get_number (list, 0), self->sector_bytes);
      if (sector == NULL || table->len > self->size)
        return NULL;
      g_byte_array_append (table, sector, (guint) self->sector_bytes);
      list += 4;
      n_listed--;
    }
  return g_steal_pointer (&table);
}

static gboolean
is_called (const guint8 *entry, const char *name)
{
  for (gsize i = 0; i <= strlen (name); i++)
    if (g_ascii_tolower ((char) entry[2 * i]) != g_ascii_tolower (name[i]) || entry[2 * i + 1] != 0)
      return FALSE;
  return TRUE;
}

/* Among the root's own children, since a text document may have a workbook further in. */
static const guint8 *
find_entry (const GByteArray *directory, const char *name)
{
  const guint n_entries = directory->len / ENTRY_BYTES;
  g_autoptr (GArray) waiting = g_array_new (FALSE, FALSE, sizeof (guint32));
  const guint32 first = get_number (directory->data, ENTRY_CHILD);

  g_array_append_val (waiting, first);
  for (guint i = 0; i < waiting->len && i <= 2 * n_entries; i++)
    {
      const guint32 index = g_array_index (waiting, guint32, i);
      const guint8 *entry = NULL;

      if (index >= n_entries)
        continue;
      entry = directory->data + (gsize) index * ENTRY_BYTES;
      if (is_called (entry, name))
        return entry;
      g_array_append_vals (
          waiting, (guint32[]){ get_number (entry, ENTRY_LEFT), get_number (entry, ENTRY_RIGHT) },
          2);
    }
  return NULL;
}

static GByteArray *
read_entry (const Sectors *self, const guint8 *entry)
{
  return read_chain (self, get_number (entry, ENTRY_START), get_number (entry, ENTRY_SIZE));
}

static GByteArray *
read_short_stream (const Sectors *self, const guint8 *header, const guint8 *root,
                   const guint8 *entry)
{
  g_autoptr (GByteArray) all = read_entry (self, root);
  g_autoptr (GByteArray) table =
      read_chain (self, get_number (header, HEADER_SMALL_TABLE), WHOLE_CHAIN);

  return all != NULL && table != NULL
             ? read_entry (&(Sectors){ all->data, all->len, SMALL_SECTOR_BYTES, table }, entry)
             : NULL;
}

gboolean
tg_compound_file_recognize (GBytes *bytes)
{
  return tg_bytes_have_magic (bytes, 0, MAGIC);
}

GBytes *
tg_compound_file_dup_stream (GBytes *bytes, const char *name)
{
  gsize size = 0;
  const guint8 *header = g_bytes_get_data (bytes, &size);
  g_autoptr (GByteArray) table = NULL;
  g_autoptr (GByteArray) directory = NULL;
  GByteArray *stream = NULL;
  const guint8 *entry = NULL;
  Sectors sectors = { 0 };

  if (size < HEADER_BYTES || size > G_MAXINT32 || !tg_compound_file_recognize (bytes)
      || (header[HEADER_SECTOR_SHIFT] != 9 && header[HEADER_SECTOR_SHIFT] != 12))
    return NULL;
  sectors.sector_bytes = (gsize) 1 << header[HEADER_SECTOR_SHIFT];
  if (size < sectors.sector_bytes)
    return NULL;
  sectors.data = header + sectors.sector_bytes;
  sectors.size = size - sectors.sector_bytes;
  sectors.table = table = read_table (&sectors, header);
  if (table != NULL)
    directory = read_chain (&sectors, get_number (header, HEADER_DIRECTORY), WHOLE_CHAIN);
  if (directory != NULL && directory->len > 0)
    entry = find_entry (directory, name);
  if (entry == NULL)
    return NULL;
  stream = get_number (entry, ENTRY_SIZE) >= SHORTEST_LARGE_STREAM
               ? read_entry (&sectors, entry)
               : read_short_stream (&sectors, header, directory->data, entry);
  return stream != NULL ? g_byte_array_free_to_bytes (stream) : NULL;
}
