#include "import/package/tg-zip-directory.h"

#define END_BYTES 22
#define LOCATOR_BYTES 20
#define END64_BYTES 56
#define ENTRY_BYTES 46
#define LOCAL_HEADER_BYTES 30

#define UNIX_TYPE_BITS 0170000
#define UNIX_FILE 0100000
#define UNIX_PIPE 0010000

#define EXTRA_ZIP64 0x0001
#define EXTRA_UNICODE_NAME 0x7075
#define EXTRA_AES 0x9901
#define HOST_UNIX 3

typedef struct
{
  GBytes *bytes;
  const GArray *part_starts;
} Zip;

typedef struct
{
  guint64 part;
  guint64 offset;
} Place;

static guint64
get_number (const char *at, guint n_bytes)
{
  guint64 number = 0;

  while (n_bytes-- > 0)
    number = number << 8 | (guchar) at[n_bytes];
  return number;
}

/* NULL unless that many bytes are there, and start with @signature. */
static const char *
get_record (const Zip *zip, Place place, guint64 length, const char *signature)
{
  const guint n_parts = zip->part_starts != NULL ? zip->part_starts->len : 1;
  const gsize size = g_bytes_get_size (zip->bytes);
  const char *record = NULL;

  if (place.part >= n_parts || place.offset > size || length > size)
    return NULL;
  if (zip->part_starts != NULL)
    place.offset += g_array_index (zip->part_starts, gsize, place.part);
  record = g_bytes_get_region (zip->bytes, 1, place.offset, length);
  return record != NULL && memcmp (record, signature, strlen (signature)) == 0 ? record : NULL;
}

/* Only a comment may follow it. */
static const char *
find_end (GBytes *bytes)
{
  gsize size = 0;
  const char *data = g_bytes_get_data (bytes, &size);

  for (gsize length = END_BYTES; length <= MIN (size, END_BYTES + G_MAXUINT16); length++)
    if (memcmp (data + size - length, "PK\5\6", 4) == 0
        && get_number (data + size - length + 20, 2) == length - END_BYTES)
      return data + size - length;
  return NULL;
}

static const char *
find_locator (GBytes *bytes, const char *end)
{
  return end - (const char *) g_bytes_get_data (bytes, NULL) >= LOCATOR_BYTES
                 && memcmp (end - LOCATOR_BYTES, "PK\6\7", 4) == 0
             ? end - LOCATOR_BYTES
             : NULL;
}

guint
tg_zip_count_parts (GBytes *bytes)
{
  const char *end = find_end (bytes);
  const char *locator = end != NULL ? find_locator (bytes, end) : NULL;

  if (locator != NULL)
    return MAX (1, (guint) get_number (locator + 16, 4));
  return end != NULL ? (guint) get_number (end + 4, 2) + 1 : 0;
}

/* A field of all ones is given in full by the next bytes of the Zip64 extra. */
static void
widen (guint64 *field, guint64 all_ones, guint n_bytes, TgText *extra)
{
  if (*field != all_ones || extra->length < n_bytes)
    return;
  *field = get_number (extra->data, n_bytes);
  *extra = (TgText){ extra->data + n_bytes, extra->length - n_bytes };
}

static void
read_extras (TgText extras, TgZipEntry *entry, guint64 *packed_size, Place *place)
{
  while (extras.length >= 4 && get_number (extras.data + 2, 2) <= extras.length - 4)
    {
      const guint64 id = get_number (extras.data, 2);
      TgText extra = { extras.data + 4, get_number (extras.data + 2, 2) };

      extras = (TgText){ extra.data + extra.length, extras.length - 4 - extra.length };
      if (id == EXTRA_ZIP64)
        {
          widen (&entry->size, G_MAXUINT32, 8, &extra);
          widen (packed_size, G_MAXUINT32, 8, &extra);
          widen (&place->offset, G_MAXUINT32, 8, &extra);
          widen (&place->part, G_MAXUINT16, 4, &extra);
        }
      else if (id == EXTRA_UNICODE_NAME && extra.length > 5)
        entry->name = (TgText){ extra.data + 5, extra.length - 5 };
      else if (id == EXTRA_AES && extra.length >= 7)
        {
          entry->aes_version = (guint) get_number (extra.data, 2);
          entry->aes_strength = (guchar) extra.data[4];
          entry->method = (guint) get_number (extra.data + 5, 2);
        }
    }
}

static TgText
find_packed (const Zip *zip, Place place, guint64 size)
{
  const char *header = get_record (zip, place, LOCAL_HEADER_BYTES, "PK\3\4");

  if (header == NULL)
    return tg_text (NULL);
  place.offset += LOCAL_HEADER_BYTES + get_number (header + 26, 2) + get_number (header + 28, 2);
  return (TgText){ get_record (zip, place, size, ""), size };
}

/* Moves @next past the entry. */
static gboolean
read_entry (const Zip *zip, Place *next, TgZipEntry *entry)
{
  const char *record = get_record (zip, *next, ENTRY_BYTES, "PK\1\2");
  guint64 length = ENTRY_BYTES, packed_size, type;
  Place place;

  for (guint i = 0; record != NULL && i < 3; i++)
    length += get_number (record + 28 + (gsize) 2 * i, 2);
  if (record == NULL || get_record (zip, *next, length, "") == NULL)
    return FALSE;
  next->offset += length;

  type = record[5] == HOST_UNIX ? get_number (record + 40, 2) & UNIX_TYPE_BITS : 0;
  *entry = (TgZipEntry){ .name = { record + ENTRY_BYTES, get_number (record + 28, 2) },
                         .is_file = type == 0 || type == UNIX_FILE || type == UNIX_PIPE,
                         .flags = (guint) get_number (record + 8, 2),
                         .method = (guint) get_number (record + 10, 2),
                         .time = (guint) get_number (record + 12, 2),
                         .crc = (guint32) get_number (record + 16, 4),
                         .size = get_number (record + 24, 4) };
  packed_size = get_number (record + 20, 4);
  place = (Place){ get_number (record + 34, 2), get_number (record + 42, 4) };
  read_extras ((TgText){ entry->name.data + entry->name.length, get_number (record + 30, 2) },
               entry, &packed_size, &place);
  entry->packed = find_packed (zip, place, packed_size);
  return TRUE;
}

GArray *
tg_zip_directory_read (GBytes *bytes, const GArray *part_starts)
{
  const Zip zip = { bytes, part_starts };
  const char *end = find_end (bytes);
  const char *locator = end != NULL ? find_locator (bytes, end) : NULL;
  const char *end64 =
      locator != NULL
          ? get_record (&zip, (Place){ get_number (locator + 4, 4), get_number (locator + 8, 8) },
                        END64_BYTES, "PK\6\6")
          : NULL;
  g_autoptr (GArray) entries = g_array_new (FALSE, FALSE, sizeof (TgZipEntry));
  guint64 directory_end;
  Place next;

  if (end == NULL || (locator != NULL && end64 == NULL))
    return NULL;
  next = end64 != NULL ? (Place){ get_number (end64 + 20, 4), get_number (end64 + 48, 8) }
                       : (Place){ get_number (end + 6, 2), get_number (end + 16, 4) };

  /* By its size, since some writers let the count of entries wrap round. */
  directory_end =
      next.offset + (end64 != NULL ? get_number (end64 + 40, 8) : get_number (end + 12, 4));
  for (TgZipEntry entry; next.offset < directory_end; g_array_append_val (entries, entry))
    if (!read_entry (&zip, &next, &entry))
      return NULL;
  return entries->len >= (end64 != NULL ? get_number (end64 + 32, 8) : get_number (end + 10, 2))
             ? g_steal_pointer (&entries)
             : NULL;
}
