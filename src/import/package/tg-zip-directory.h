/* The central directory of a ZIP, as PKWARE's APPNOTE lays it out. libarchive keeps it to itself,
 * and neither follows it across the parts of a split archive nor says what it cannot read. */
#pragma once

#include "core/tg-text.h"

#define TG_ZIP_ENCRYPTED (1 << 0)
#define TG_ZIP_SIZES_FOLLOW (1 << 3)
#define TG_ZIP_STRONGLY_ENCRYPTED (1 << 6)

#define TG_ZIP_STORED 0
#define TG_ZIP_DEFLATE 8

/* It borrows from the archive's bytes. */
typedef struct
{
  TgText name; /* Its Unicode name if it has one; else in any encoding. */
  gboolean is_file;
  guint flags;
  guint method; /* Of compression, also under AES. */
  guint time;
  guint32 crc;
  guint aes_version; /* 0 unless it is encrypted by AES. */
  guint aes_strength;
  guint64 size;
  TgText packed; /* Null if it is not where the directory says. */
} TgZipEntry;

/* What the end record says: above 1 in the last part of a split archive, and 0 if there is none. */
guint tg_zip_count_parts (GBytes *bytes);

/* TgZipEntry, or NULL if the directory is unsound. @part_starts has the offset (gsize) in @bytes of
 * each part, and is NULL for an archive of one. */
GArray *tg_zip_directory_read (GBytes *bytes, const GArray *part_starts);
