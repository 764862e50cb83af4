/* Writes rows as an aligned table, CSV, xlsx or a JSON array of objects, in constant memory.
 * Imported text stays text: it cannot drive a terminal or become a spreadsheet's formula. */
#pragma once

#include "core/tg-time.h"

#include <gio/gio.h>

typedef enum
{
  TG_LISTING_TABLE,
  TG_LISTING_CSV,
  TG_LISTING_RAW_CSV, /* Cells exactly as they are, for programs. */
  TG_LISTING_JSON,
  TG_LISTING_XLSX,      /* It reaches the stream only as the listing is finished. */
  TG_LISTING_CLIPBOARD, /* A line for each row and tabs between cells, as spreadsheets paste it. */
} TgListingFormat;

/* @name is table, csv, json or xlsx, in any case. */
gboolean tg_listing_format_parse (const char *name, TgListingFormat *format);

/* What follows the last dot of the file's name; "" if there is none. */
const char *tg_path_get_extension (const char *path);

typedef struct _TgListing TgListing;

/* @columns ends with NULL. */
TgListing *tg_listing_new (GOutputStream *stream, TgListingFormat format,
                           const char *const *columns);
void tg_listing_free (TgListing *self);

/* Each adds the next cell; the last column's ends the row. A NULL @text is null. */
void tg_listing_add_text (TgListing *self, const char *text);
void tg_listing_add_number (TgListing *self, guint64 number);

/* With 15 significant digits, or 4 in a table. NAN is null. */
void tg_listing_add_decimal (TgListing *self, double number);
void tg_listing_add_time (TgListing *self, TgTime time);

/* TRUE once a write has failed, so that a long listing can stop. */
gboolean tg_listing_has_failed (const TgListing *self);

/* Writes what is left, and reports the first failure. The stream stays open. */
gboolean tg_listing_finish (TgListing *self, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgListing, tg_listing_free)
