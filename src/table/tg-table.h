/* Rows under declared columns: whatever a command lists, a report prints, a page shows or an export
 * writes. Each cell has a value for programs and a label for people, both plain text.
 *
 * A table stores its cells, or has a source make each as it is asked for, so that millions of rows
 * cost no memory. It can be changed only until it is shared, so any thread may read it. */
#pragma once

#include "core/tg-time.h"

typedef enum
{
  TG_TABLE_TEXT,
  TG_TABLE_COUNT,   /* Digits. A cell that has words instead is written as text. */
  TG_TABLE_DECIMAL, /* As tg_table_append_decimal() writes it. */
} TgTableType;

typedef enum
{
  TG_TABLE_NUMBER = 1 << 0,   /* Digits are grouped for people, and aligned right on paper. */
  TG_TABLE_CODE = 1 << 1,     /* Hashes and ids: in a fixed-width face on paper. */
  TG_TABLE_STRONG = 1 << 2,   /* What names the row: bold on paper. */
  TG_TABLE_OPTIONAL = 1 << 3, /* Left off the paper if every cell is blank. */
  TG_TABLE_DETAIL = 1 << 4,   /* Left off a terminal, which has room for few columns. */
  TG_TABLE_EXPANDS = 1 << 5,  /* Takes a share of the window's spare width. */
  TG_TABLE_VERBATIM = 1 << 6, /* Its title is imported text, or translated already. */
} TgTableFlags;

/* An array of them ends with one that has neither name nor title. */
typedef struct
{
  const char *name;  /* For programs and terminals; NULL if only people get the column. */
  const char *title; /* For paper and the window, untranslated; NULL if they do not get it. */
  TgTableType type;
  TgTableFlags flags;
  guint id;            /* By which a source knows the column. */
  int width;           /* The pixels that long texts keep in a crowded window. */
  const char *meaning; /* A sentence in English; may be NULL. */
} TgTableColumn;

/* Translated. */
const char *tg_table_column_get_title (const TgTableColumn *column);

/* How a label stands out. Its words say the same. */
typedef enum
{
  TG_TONE_PLAIN,
  TG_TONE_DIM,
  TG_TONE_GOOD,
  TG_TONE_CAUTION,
  TG_TONE_ALARM,
} TgTone;

/* Makes cells from data that never change. Any member may be NULL, but not both of the first two.
 */
typedef struct
{
  /* FALSE where null. Without it, the value is the label. */
  gboolean (*append_value) (gconstpointer data, guint row, guint id, GString *out);

  /* Without it, the label is the value. */
  TgTone (*append_label) (gconstpointer data, guint row, guint id, GString *out);

  /* For a table that is made before its rows are known. */
  guint (*count_rows) (gconstpointer data);

  GDestroyNotify free_data;
} TgTableSource;

typedef struct _TgTable TgTable;

/* Both copy @columns, which may be NULL. The first stores its cells; the second takes @data. */
TgTable *tg_table_new (const TgTableColumn *columns);
TgTable *tg_table_new_lazy (const TgTableColumn *columns, guint n_rows, const TgTableSource *source,
                            gpointer data);
TgTable *tg_table_ref (const TgTable *self);
void tg_table_unref (TgTable *self);

/* For a column that data name, before any cell is stored. A name that is taken gets a number:
 * "value (2)". */
void tg_table_add_column (TgTable *self, const TgTableColumn *column);
void tg_table_rename_column (TgTable *self, const char *name, const char *new_name);

/* What a file or a database calls it; "table" at first. */
void tg_table_set_name (TgTable *self, const char *name);

/* Sentences on what the rows come to, and on what they leave out. */
void tg_table_take_summary (TgTable *self, char *summary);
void tg_table_take_note (TgTable *self, char *note);
void tg_table_add_note (TgTable *self, const char *format, ...) G_GNUC_PRINTF (2, 3);
void tg_table_copy_notes (TgTable *self, const TgTable *other);

/* Each stores the next cell; the last column's ends the row. NULL, NAN and TG_TIME_NONE are null.
 */
void tg_table_add (TgTable *self, const char *text);
void tg_table_take (TgTable *self, char *text);
void tg_table_add_toned (TgTable *self, const char *text, TgTone tone);
void tg_table_add_labelled (TgTable *self, const char *value, const char *label, TgTone tone);
void tg_table_add_count (TgTable *self, guint64 count);
void tg_table_add_decimal (TgTable *self, double number);
void tg_table_add_time (TgTable *self, TgTime time);

const char *tg_table_get_name (const TgTable *self);
guint tg_table_get_n_rows (const TgTable *self);
guint tg_table_get_n_columns (const TgTable *self);
const TgTableColumn *tg_table_get_column (const TgTable *self, guint column);

/* G_MAXUINT if none has the name. */
guint tg_table_find_column (const TgTable *self, const char *name);

/* May be NULL. */
const char *tg_table_get_summary (const TgTable *self);
const GPtrArray *tg_table_get_notes (const TgTable *self);

/* Each replaces @out. A null value gives FALSE. */
gboolean tg_table_read_value (const TgTable *self, guint row, guint column, GString *out);
TgTone tg_table_read_label (const TgTable *self, guint row, guint column, GString *out);

/* For sources. Each gives FALSE for a null; a decimal has 15 significant digits. */
gboolean tg_table_append_text (GString *out, const char *text);
gboolean tg_table_append_count (GString *out, guint64 count);
gboolean tg_table_append_decimal (GString *out, double number);
gboolean tg_table_append_time (GString *out, TgTime time);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgTable, tg_table_unref)
