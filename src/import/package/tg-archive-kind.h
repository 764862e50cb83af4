/* Tells the kinds of archive apart by their first bytes. */
#pragma once

#include <gio/gio.h>

typedef enum
{
  TG_ARCHIVE_NONE,
  TG_ARCHIVE_ZIP,
  TG_ARCHIVE_7Z,
  TG_ARCHIVE_TAR,
  TG_ARCHIVE_GZIP,
  TG_ARCHIVE_COMPRESSED, /* By xz, zstd, lz4 or bzip2. */
  TG_ARCHIVE_ZLIB,       /* Compressed Dataset-JSON. */
} TgArchiveKind;

TgArchiveKind tg_archive_find_kind (GBytes *bytes);

/* What a file of TG_ARCHIVE_ZLIB holds. */
GInputStream *tg_archive_open_zlib (GBytes *bytes);
