/* Bounds on input, set well above real use. Past one, an import stops with TG_ERROR_LIMIT. */
#pragma once

#include <glib.h>

#define TG_MEBIBYTE ((gsize) 1024 * 1024)

/* Archives inside archives. */
#define TG_MAX_ARCHIVE_DEPTH 8
#define TG_MAX_PACKAGE_FILES 1000000

/* Unpacked bytes per packed byte, applied once the unpacked size passes the allowance. */
#define TG_MAX_EXPANSION_RATIO 1000
#define TG_EXPANSION_ALLOWANCE_BYTES (256 * TG_MEBIBYTE)

static inline guint64
tg_expansion_allowance (gsize packed_size)
{
  return MAX (TG_EXPANSION_ALLOWANCE_BYTES, (guint64) packed_size * TG_MAX_EXPANSION_RATIO);
}

/* XML elements or JSON containers inside one another. */
#define TG_MAX_NESTING_DEPTH 200

#define TG_MAX_CELL_BYTES (8 * TG_MEBIBYTE)
#define TG_MAX_LINE_BYTES (64 * TG_MEBIBYTE)
#define TG_MAX_TABLE_COLUMNS 32767
#define TG_MAX_WORKBOOK_SHEETS 2000
#define TG_MAX_WORKBOOK_STYLES 500000

/* Rows are numbered in 32 bits. */
#define TG_MAX_EVENTS 2000000000U
