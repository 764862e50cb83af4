/* Builds the database in a scratch file without a journal, since a failure discards it whole.
 * Names are quoted and values are bound, so imported text is never read as SQL. */
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-scratch-file.h"
#include "table/tg-table-writer.h"

#include <sqlite3.h>

/* What SQLite allows as it is usually built. A wider table continues in another. */
#define MOST_COLUMNS 2000

static const char *const type_names[] = {
  [TG_TABLE_TEXT] = "TEXT", [TG_TABLE_COUNT] = "INTEGER", [TG_TABLE_DECIMAL] = "REAL"
};

typedef struct
{
  sqlite3 *database;
  GHashTable *names; /* Those of the tables so far, in lower case. */
  TgTable *columns;  /* Describes them. */
  const TgProgress *progress;
} Writer;

/* Some of a table's columns. */
typedef struct
{
  TgTableWriter *rows;
  guint first, end;
} Part;

static gboolean
check (const Writer *self, int outcome, GError **error)
{
  return outcome == SQLITE_OK || outcome == SQLITE_DONE
         || tg_fail_in_file (error, TG_ERROR_STORAGE, g_get_tmp_dir (), NULL,
                             _ ("Make room there, or export as CSV."),
                             _ ("The database cannot be put together: %s."),
                             sqlite3_errmsg (self->database));
}

static gboolean
execute (const Writer *self, const char *sql, GError **error)
{
  return check (self, sqlite3_exec (self->database, sql, NULL, NULL, NULL), error);
}

static void
append_name (GString *sql, const char *name)
{
  char *quoted = sqlite3_mprintf ("\"%w\"", name);

  g_string_append (sql, quoted);
  sqlite3_free (quoted);
}

static char *
claim_name (Writer *self, const char *wanted)
{
  char *name = g_strdup (wanted);

  for (guint number = 2; !g_hash_table_add (self->names, g_ascii_strdown (name, -1)); number++)
    {
      g_free (name);
      name = g_strdup_printf ("%s_%u", wanted, number);
    }
  return name;
}

static int
insert_row (const Part *part, sqlite3_stmt *insert, guint row)
{
  int outcome = sqlite3_reset (insert);

  /* A column's declared type turns digits into numbers. */
  for (guint i = part->first; i < part->end && outcome == SQLITE_OK; i++)
    {
      const int slot = (int) (i - part->first) + 1;
      const char *text = tg_table_writer_read (part->rows, row, i);

      outcome = text != NULL ? sqlite3_bind_text (insert, slot, text, -1, SQLITE_TRANSIENT)
                             : sqlite3_bind_null (insert, slot);
    }
  return outcome == SQLITE_OK ? sqlite3_step (insert) : outcome;
}

static gboolean
insert_rows (const Writer *self, const Part *part, const char *name, GError **error)
{
  /* Counted only now, since the table "columns" has just described itself. */
  const guint n_rows = tg_table_get_n_rows (part->rows->table);
  g_autoptr (GString) sql = g_string_new ("INSERT INTO ");
  sqlite3_stmt *insert = NULL;
  gboolean is_well;

  append_name (sql, name);
  for (guint i = part->first; i < part->end; i++)
    g_string_append (sql, i == part->first ? " VALUES (?" : ", ?");
  g_string_append_c (sql, ')');
  is_well = check (self, sqlite3_prepare_v2 (self->database, sql->str, -1, &insert, NULL), error);
  for (guint row = 0; is_well && row < n_rows; row++)
    is_well = tg_export_step (self->progress, row, n_rows, error)
              && check (self, insert_row (part, insert, row), error);
  sqlite3_finalize (insert);
  return is_well;
}

static gboolean
write_part (Writer *self, const Part *part, GError **error)
{
  g_autofree char *name = claim_name (self, tg_table_get_name (part->rows->table));
  g_autoptr (GString) sql = g_string_new ("CREATE TABLE ");

  append_name (sql, name);
  for (guint i = part->first; i < part->end; i++)
    {
      const TgTableColumn *column = tg_table_writer_get_column (part->rows, i);

      g_string_append (sql, i == part->first ? " (" : ", ");
      append_name (sql, column->name);
      g_string_append_printf (sql, " %s", type_names[column->type]);

      tg_table_add (self->columns, name);
      tg_table_add (self->columns, column->name);
      tg_table_add (self->columns, type_names[column->type]);
      tg_table_add (self->columns, column->meaning);
    }
  g_string_append_c (sql, ')');
  return execute (self, sql->str, error) && insert_rows (self, part, name, error);
}

static gboolean
write_table (Writer *self, const TgTable *table, GError **error)
{
  g_auto (TgTableWriter) rows = { 0 };

  /* It has the columns that any program gets. */
  tg_table_writer_init (&rows, table, NULL, TG_TABLE_FORMAT_RAW_CSV, NULL);
  for (guint first = 0; first < rows.n_columns; first += MOST_COLUMNS)
    if (!write_part (self, &(Part){ &rows, first, MIN (first + MOST_COLUMNS, rows.n_columns) },
                     error))
      return FALSE;
  return TRUE;
}

static gboolean
write_tables (Writer *self, const GPtrArray *tables, GError **error)
{
  if (!execute (self, "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN", error))
    return FALSE;
  for (guint i = 0; i < tables->len; i++)
    if (!write_table (self, tables->pdata[i], error))
      return FALSE;
  return write_table (self, self->columns, error) && execute (self, "COMMIT", error);
}

static TgTable *
make_columns_table (void)
{
  static const TgTableColumn columns[] = {
    { .name = "table_name", .meaning = "A table of this file." },
    { .name = "column_name", .meaning = "One of its columns." },
    { .name = "type", .meaning = "TEXT, INTEGER or REAL." },
    { .name = "meaning", .meaning = "What it holds. For a dataset, the source's label." },
    { 0 },
  };
  TgTable *table = tg_table_new (columns);

  tg_table_set_name (table, "columns");
  return table;
}

gboolean
tg_tables_write_sqlite (const GPtrArray *tables, GOutputStream *stream, const TgProgress *progress,
                        GError **error)
{
  g_autoptr (TgAtomicFile) file = tg_scratch_file_new (error);
  g_autoptr (GHashTable) names = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (TgTable) columns = make_columns_table ();
  Writer self = { NULL, names, columns, progress };
  gboolean is_written;

  if (file == NULL)
    return FALSE;
  is_written = check (&self,
                      sqlite3_open_v2 (tg_atomic_file_get_path (file), &self.database,
                                       SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, NULL),
                      error);
  tg_atomic_file_drop_name (file);
  is_written = is_written && write_tables (&self, tables, error);
  sqlite3_close (self.database);
  return is_written && tg_progress_step (progress, _ ("Finishing the file"), -1, error)
         && tg_scratch_file_copy_to (file, stream, error);
}
