/* Builds the database in a scratch file without a journal, since a failure discards it whole.
 * Names are quoted and values are bound, so imported text is never read as SQL. */
#include "table/tg-database.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "report/export/tg-output-file.h"

#include <sqlite3.h>

/* What SQLite allows as it is usually built. A wider table continues in another. */
#define MOST_COLUMNS 2000

static const char *const type_names[] = {
  [TG_EXPORT_TEXT] = "TEXT", [TG_EXPORT_COUNT] = "INTEGER", [TG_EXPORT_DECIMAL] = "REAL"
};

typedef struct
{
  sqlite3 *database;
  GHashTable *names;      /* Those of the tables so far, in lower case. */
  TgExportTable *columns; /* Describes them. */
  const TgProgress *progress;
} Writer;

/* Some of a table's columns. */
typedef struct
{
  const TgExportTable *table;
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
insert_row (const Part *part, sqlite3_stmt *insert, guint position, GString *cell)
{
  const TgExportTable *table = part->table;
  int outcome = sqlite3_reset (insert);

  /* A column's declared type turns digits into numbers. */
  for (guint i = part->first; i < part->end && outcome == SQLITE_OK; i++)
    {
      const int slot = (int) (i - part->first) + 1;

      outcome =
          table->append_cell (table->data, position, tg_export_table_get_column (table, i)->id,
                              g_string_truncate (cell, 0))
              ? sqlite3_bind_text (insert, slot, cell->str, -1, SQLITE_TRANSIENT)
              : sqlite3_bind_null (insert, slot);
    }
  return outcome == SQLITE_OK ? sqlite3_step (insert) : outcome;
}

static gboolean
insert_rows (const Writer *self, const Part *part, const char *name, GError **error)
{
  g_autoptr (GString) sql = g_string_new ("INSERT INTO ");
  g_autoptr (GString) cell = g_string_new (NULL);
  sqlite3_stmt *insert = NULL;
  gboolean is_well;

  append_name (sql, name);
  for (guint i = part->first; i < part->end; i++)
    g_string_append (sql, i == part->first ? " VALUES (?" : ", ?");
  g_string_append_c (sql, ')');
  is_well = check (self, sqlite3_prepare_v2 (self->database, sql->str, -1, &insert, NULL), error);
  for (guint position = 0; is_well && position < part->table->n_rows; position++)
    is_well = tg_export_step (self->progress, position, part->table->n_rows, error)
              && check (self, insert_row (part, insert, position, cell), error);
  sqlite3_finalize (insert);
  return is_well;
}

static gboolean
write_part (Writer *self, const Part *part, GError **error)
{
  g_autofree char *name = claim_name (self, part->table->name);
  g_autoptr (GString) sql = g_string_new ("CREATE TABLE ");

  append_name (sql, name);
  for (guint i = part->first; i < part->end; i++)
    {
      const TgExportColumn *column = tg_export_table_get_column (part->table, i);

      g_string_append (sql, i == part->first ? " (" : ", ");
      append_name (sql, column->name);
      g_string_append_printf (sql, " %s", type_names[column->type]);

      tg_export_table_store (self->columns, name);
      tg_export_table_store (self->columns, column->name);
      tg_export_table_store (self->columns, type_names[column->type]);
      tg_export_table_store (self->columns, column->meaning);
    }
  g_string_append_c (sql, ')');
  return execute (self, sql->str, error) && insert_rows (self, part, name, error);
}

static gboolean
write_table (Writer *self, const TgExportTable *table, GError **error)
{
  const guint n_columns = table->columns->len;

  for (guint first = 0; first < n_columns; first += MOST_COLUMNS)
    if (!write_part (self, &(Part){ table, first, MIN (first + MOST_COLUMNS, n_columns) }, error))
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

static TgExportTable *
make_columns_table (void)
{
  TgExportTable *table = tg_export_table_new_stored ("columns");

  tg_export_table_add_column (table, 0, "table_name", TG_EXPORT_TEXT, "A table of this file.");
  tg_export_table_add_column (table, 1, "column_name", TG_EXPORT_TEXT, "One of its columns.");
  tg_export_table_add_column (table, 2, "type", TG_EXPORT_TEXT, "TEXT, INTEGER or REAL.");
  tg_export_table_add_column (table, 3, "meaning", TG_EXPORT_TEXT,
                              "What it holds. For a dataset, the source's label.");
  return table;
}

gboolean
tg_database_write (const GPtrArray *tables, GOutputStream *stream, const TgProgress *progress,
                   GError **error)
{
  g_autoptr (TgAtomicFile) file = tg_scratch_file_new (tg_atomic_file_new_named, error);
  g_autoptr (GHashTable) names = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (TgExportTable) columns = make_columns_table ();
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
