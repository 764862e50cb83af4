/* Writes the values of a table's named columns, in constant memory. Imported text stays text: it
 * cannot drive a terminal, become a spreadsheet's formula or be read as SQL. */
#pragma once

#include "core/tg-progress.h"
#include "table/tg-table.h"

typedef enum
{
  TG_TABLE_FORMAT_TERMINAL, /* Aligned, without the detail columns, and with decimals to 4 digits.
                             */
  TG_TABLE_FORMAT_CSV,
  TG_TABLE_FORMAT_RAW_CSV,   /* Cells exactly as they are, for programs. */
  TG_TABLE_FORMAT_JSON,      /* An array of objects. */
  TG_TABLE_FORMAT_XLSX,      /* It reaches the stream only once it is whole. */
  TG_TABLE_FORMAT_CLIPBOARD, /* A line for each row and tabs between cells, as spreadsheets paste
                                it. */
} TgTableFormat;

/* @name is table, csv, json or xlsx, in any case. */
gboolean tg_table_format_parse (const char *name, TgTableFormat *format);

/* What follows the last dot of the file's name; "" if there is none. */
const char *tg_path_get_extension (const char *path);

/* The stream stays open. */
gboolean tg_table_write (const TgTable *table, GOutputStream *stream, TgTableFormat format,
                         const TgProgress *progress, GError **error);

/* The same for few rows, in any format but xlsx. */
char *tg_table_to_string (const TgTable *table, TgTableFormat format);

/* @tables, each a TgTable, as one plain SQLite file for R, Python or DuckDB. The file also gets a
 * table "columns" that describes them all. */
gboolean tg_tables_write_sqlite (const GPtrArray *tables, GOutputStream *stream,
                                 const TgProgress *progress, GError **error);

/* For a writer's loop: reports on every so many rows. FALSE if cancelled. */
gboolean tg_export_step (const TgProgress *progress, guint row, guint n_rows, GError **error);
