/* A header, then pages of one size. ReadStat 1.1.8 would return deleted rows as if they were live.
 */
#include "import/binary/tg-sas7bdat-pages.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"

/* Offsets in the header. The sizes lie four bytes later in a padded one. */
enum
{
  HEADER_WORD_MARK = 32,
  HEADER_PADDING_MARK = 35,
  HEADER_BYTE_ORDER = 37,
  HEADER_SIZES = 196,
  HEADER_MIN_BYTES = 1024,
};

#define MARK_WIDE 0x33
#define PAGE_MIN_BYTES 1024
#define PAGE_HAS_DELETED_ROWS 0x80

static const guint8 magic[32] = {
  [12] = 0xC2, 0xEA, 0x81, 0x60, 0xB3, 0x14, 0x11, 0xCF, 0xBD, 0x92,
  0x08,        0x00, 0x09, 0xC7, 0x31, 0x8C, 0x18, 0x1F, 0x10, 0x11,
};

gboolean
tg_sas7bdat_has_magic (GBytes *bytes)
{
  const void *start = g_bytes_get_region (bytes, 1, 0, sizeof magic);

  return start != NULL && memcmp (start, magic, sizeof magic) == 0;
}

static guint64
read_number (const guint8 *header, gsize at, gsize length)
{
  const gboolean is_little_endian = header[HEADER_BYTE_ORDER] == 1;
  guint64 number = 0;

  for (gsize i = 0; i < length; i++)
    number = number << 8 | header[at + (is_little_endian ? length - 1 - i : i)];
  return number;
}

static gboolean
fail_cut_short (const TgInput *input, GError **error)
{
  return tg_fail_in_file (error, TG_ERROR_MALFORMED, input->path, NULL,
                          _ ("Ask for a complete copy, transferred as binary."),
                          _ ("The file is cut short: it has fewer pages than its header says."));
}

gboolean
tg_sas7bdat_check_pages (const TgInput *input, GError **error)
{
  gsize size = 0, word = 0, sizes = 0;
  const guint8 *data = g_bytes_get_data (input->bytes, &size);
  guint64 header_size = 0, page_size = 0, n_pages = 0;

  if (size < HEADER_MIN_BYTES)
    return fail_cut_short (input, error);
  word = data[HEADER_WORD_MARK] == MARK_WIDE ? 8 : 4;
  sizes = HEADER_SIZES + (data[HEADER_PADDING_MARK] == MARK_WIDE ? 4 : 0);
  header_size = read_number (data, sizes, 4);
  page_size = read_number (data, sizes + 4, 4);
  n_pages = read_number (data, sizes + 8, word);
  if (header_size > size || page_size < PAGE_MIN_BYTES
      || n_pages > (size - header_size) / page_size)
    return fail_cut_short (input, error);

  for (guint64 i = 0; i < n_pages; i++)
    if ((read_number (data, header_size + i * page_size + 4 * word, 2) & PAGE_HAS_DELETED_ROWS)
        != 0)
      return tg_fail_in_file (error, TG_ERROR_UNSUPPORTED, input->path, NULL,
                              _ ("Ask for it as XPT, or for a fresh copy made by a DATA step."),
                              _ ("The dataset holds rows that are marked as deleted, and they "
                                 "cannot be told from the others."));
  return TRUE;
}
