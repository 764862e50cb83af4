/* The table itself, the kind that stores its cells, and writing either as a listing. */
#include "table/tg-export-table.h"

#include "core/tg-i18n.h"

#define ROWS_PER_STEP 1024

typedef struct
{
  const GArray *columns;
  GPtrArray *cells;
} Stored;

static void
clear_column (gpointer column)
{
  g_free (((TgExportColumn *) column)->name);
}

TgExportTable *
tg_export_table_new (const char *name, guint n_rows)
{
  TgExportTable *self = g_atomic_rc_box_new0 (TgExportTable);

  self->name = g_strdup (name);
  self->n_rows = n_rows;
  self->columns = g_array_new (FALSE, FALSE, sizeof (TgExportColumn));
  g_array_set_clear_func (self->columns, clear_column);
  return self;
}

static void
clear_table (gpointer table)
{
  TgExportTable *self = table;

  self->free_data (self->data);
  g_array_unref (self->columns);
  g_free (self->name);
}

TgExportTable *
tg_export_table_ref (TgExportTable *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
tg_export_table_unref (TgExportTable *self)
{
  g_atomic_rc_box_release_full (self, clear_table);
}

static gboolean
has_column (const TgExportTable *self, const char *name)
{
  for (guint i = 0; i < self->columns->len; i++)
    if (g_ascii_strcasecmp (tg_export_table_get_column (self, i)->name, name) == 0)
      return TRUE;
  return FALSE;
}

void
tg_export_table_add_column (TgExportTable *self, guint id, const char *name, TgExportType type,
                            const char *meaning)
{
  TgExportColumn column = { id, g_strdup (name), type, meaning };

  for (guint number = 2; has_column (self, column.name); number++)
    {
      g_free (column.name);
      column.name = g_strdup_printf ("%s (%u)", name, number);
    }
  g_array_append_val (self->columns, column);
}

static gboolean
append_stored (gconstpointer data, guint position, guint id, GString *out)
{
  const Stored *stored = data;
  const char *text = stored->cells->pdata[position * stored->columns->len + id];

  g_string_append (out, text != NULL ? text : "");
  return text != NULL;
}

static void
free_stored (gpointer data)
{
  g_ptr_array_unref (((Stored *) data)->cells);
  g_free (data);
}

TgExportTable *
tg_export_table_new_stored (const char *name)
{
  TgExportTable *self = tg_export_table_new (name, 0);
  const Stored stored = { self->columns, g_ptr_array_new_with_free_func (g_free) };

  self->append_cell = append_stored;
  self->data = g_memdup2 (&stored, sizeof stored);
  self->free_data = free_stored;
  return self;
}

void
tg_export_table_store (TgExportTable *self, const char *text)
{
  GPtrArray *cells = ((Stored *) self->data)->cells;

  g_ptr_array_add (cells, g_strdup (text));
  self->n_rows = cells->len / self->columns->len;
}

void
tg_export_table_store_count (TgExportTable *self, guint64 count)
{
  g_autofree char *digits = g_strdup_printf ("%" G_GUINT64_FORMAT, count);

  tg_export_table_store (self, digits);
}

gboolean
tg_export_step (const TgProgress *progress, guint position, guint n_rows, GError **error)
{
  return position % ROWS_PER_STEP != 0
         || tg_progress_step (progress, _ ("Exporting"), (double) position / n_rows, error);
}

static void
list_row (const TgExportTable *self, guint position, GString *cell, TgListing *listing)
{
  for (guint i = 0; i < self->columns->len; i++)
    {
      const TgExportColumn *column = tg_export_table_get_column (self, i);

      if (!self->append_cell (self->data, position, column->id, g_string_truncate (cell, 0)))
        tg_listing_add_text (listing, NULL);
      else if (column->type == TG_EXPORT_COUNT)
        tg_listing_add_number (listing, g_ascii_strtoull (cell->str, NULL, 10));
      else if (column->type == TG_EXPORT_DECIMAL)
        tg_listing_add_decimal (listing, g_ascii_strtod (cell->str, NULL));
      else
        tg_listing_add_text (listing, cell->str);
    }
}

gboolean
tg_export_table_write (const TgExportTable *self, GOutputStream *stream, TgListingFormat format,
                       const TgProgress *progress, GError **error)
{
  g_autofree const char **names = g_new0 (const char *, self->columns->len + 1);
  g_autoptr (GString) cell = g_string_new (NULL);
  g_autoptr (TgListing) listing = NULL;

  for (guint i = 0; i < self->columns->len; i++)
    names[i] = tg_export_table_get_column (self, i)->name;
  listing = tg_listing_new (stream, format, names);
  for (guint position = 0; position < self->n_rows && !tg_listing_has_failed (listing); position++)
    {
      if (!tg_export_step (progress, position, self->n_rows, error))
        return FALSE;
      list_row (self, position, cell, listing);
    }
  return tg_progress_step (progress, _ ("Finishing the file"), -1, error)
         && tg_listing_finish (listing, error);
}
