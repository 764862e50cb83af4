#include "import/package/tg-archive-kind.h"

#include "import/package/tg-archive.h"
#include "import/package/tg-zip-directory.h"

#define START_HEADER_BYTES_OF_7Z 32

static const struct
{
  TgArchiveKind kind;
  gsize offset;
  const char *magic;
} signatures[] = {
  { TG_ARCHIVE_ZIP, 0, "PK\x03\x04" },
  { TG_ARCHIVE_ZIP, 0, "PK\x05\x06" },
  { TG_ARCHIVE_ZIP, 0,
    "PK\x07\x08PK\x03\x04" }, /* These two were to be split, but fit in one part. */
  { TG_ARCHIVE_ZIP, 0, "PK00PK\x03\x04" },
  { TG_ARCHIVE_7Z, 0, "7z\xbc\xaf\x27\x1c" },
  { TG_ARCHIVE_GZIP, 0, "\x1f\x8b\x08" },
  { TG_ARCHIVE_COMPRESSED, 0, "\xfd\x37zXZ" },
  { TG_ARCHIVE_COMPRESSED, 0, "\x28\xb5\x2f\xfd" }, /* zstd */
  { TG_ARCHIVE_COMPRESSED, 0, "\x04\x22\x4d\x18" }, /* lz4 */
  { TG_ARCHIVE_COMPRESSED, 4, "1AY&SY" },           /* bzip2 */
  { TG_ARCHIVE_TAR, 257, "ustar" },
};

GInputStream *
tg_archive_open_zlib (GBytes *bytes)
{
  g_autoptr (GInputStream) packed = g_memory_input_stream_new_from_bytes (bytes);
  g_autoptr (GZlibDecompressor) zlib = g_zlib_decompressor_new (G_ZLIB_COMPRESSOR_FORMAT_ZLIB);

  return g_converter_input_stream_new (packed, G_CONVERTER (zlib));
}

/* Text too may start as a zlib stream does, so what it holds must tell. */
static gboolean
is_zlib_of_json (GBytes *bytes)
{
  const guchar *header = g_bytes_get_region (bytes, 1, 0, 2);
  g_autoptr (GInputStream) stream =
      header != NULL && (header[0] & 0x8F) == 8 && (header[0] << 8 | header[1]) % 31 == 0
          ? tg_archive_open_zlib (bytes)
          : NULL;
  char start[32] = "";

  return stream != NULL && g_input_stream_read (stream, start, sizeof start - 1, NULL, NULL) > 0
         && g_regex_match_simple ("^(\\xEF\\xBB\\xBF)?[\\s[]*\\{\\s*\"", start, G_REGEX_RAW, 0);
}

TgArchiveKind
tg_archive_find_kind (GBytes *bytes)
{
  for (gsize i = 0; i < G_N_ELEMENTS (signatures); i++)
    if (tg_bytes_have_magic (bytes, signatures[i].offset, signatures[i].magic)
        /* Text may say "mustard" at that very place, but has no NUL. */
        && (signatures[i].kind != TG_ARCHIVE_TAR
            || memchr (g_bytes_get_data (bytes, NULL), '\0', signatures[i].offset) != NULL))
      return signatures[i].kind;
  return is_zlib_of_json (bytes) ? TG_ARCHIVE_ZLIB : TG_ARCHIVE_NONE;
}

gboolean
tg_archive_lacks_end (GBytes *bytes)
{
  const TgArchiveKind kind = tg_archive_find_kind (bytes);
  const char *header = g_bytes_get_region (bytes, 1, 0, START_HEADER_BYTES_OF_7Z);
  guint64 list[2] = { 0 }; /* Its offset from the header's end, and its size. */

  if (kind != TG_ARCHIVE_7Z)
    return kind == TG_ARCHIVE_ZIP && tg_zip_count_parts (bytes) == 0;
  if (header == NULL)
    return TRUE;
  memcpy (list, header + START_HEADER_BYTES_OF_7Z - 4 - sizeof list, sizeof list);
  return GUINT64_FROM_LE (list[0]) + GUINT64_FROM_LE (list[1])
         > g_bytes_get_size (bytes) - START_HEADER_BYTES_OF_7Z;
}
