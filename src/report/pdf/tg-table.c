/* Stores a table's cells, and reads those of any table. */
#include "report/pdf/tg-table.h"

#include "core/tg-text.h"

typedef struct
{
  char *text;
  TgInk ink;
} Cell;

TgTable *
tg_table_new_lazy (const TgTableColumn *columns, guint n_rows, TgTableCellFunc append_cell,
                   gpointer data, GDestroyNotify free_data)
{
  TgTable *self = g_new (TgTable, 1);
  guint count = 0;

  while (columns[count].name != NULL || columns[count].title != NULL)
    count++;
  g_assert (count <= TG_TABLE_MOST_COLUMNS);
  *self = (TgTable){
    g_memdup2 (columns, count * sizeof *columns), count, n_rows, append_cell, data, free_data
  };
  return self;
}

static TgInk
append_stored (const TgTable *self, guint row, guint column, GString *out)
{
  const Cell *cell = &g_array_index ((GArray *) self->data, Cell, row * self->n_columns + column);

  if (cell->text != NULL)
    g_string_append (out, cell->text);
  return cell->ink;
}

static void
clear_cell (gpointer cell)
{
  g_free (((Cell *) cell)->text);
}

TgTable *
tg_table_new (const TgTableColumn *columns)
{
  GArray *cells = g_array_new (FALSE, FALSE, sizeof (Cell));

  g_array_set_clear_func (cells, clear_cell);
  return tg_table_new_lazy (columns, 0, append_stored, cells, (GDestroyNotify) g_array_unref);
}

void
tg_table_free (TgTable *self)
{
  if (self->free_data != NULL)
    self->free_data (self->data);
  g_free (self->columns);
  g_free (self);
}

static void
store (TgTable *self, Cell cell)
{
  GArray *cells = self->data;

  g_array_append_val (cells, cell);
  self->n_rows = cells->len / self->n_columns;
}

void
tg_table_add (TgTable *self, const char *text)
{
  tg_table_add_inked (self, text, TG_INK_TEXT);
}

void
tg_table_add_inked (TgTable *self, const char *text, TgInk ink)
{
  store (self, (Cell){ g_strdup (text), ink });
}

void
tg_table_take (TgTable *self, char *text)
{
  store (self, (Cell){ text, TG_INK_TEXT });
}

void
tg_table_add_count (TgTable *self, guint64 count)
{
  tg_table_take (self, g_strdup_printf ("%" G_GUINT64_FORMAT, count));
}

TgInk
tg_table_read (const TgTable *self, guint row, guint column, GString *out)
{
  const TgInk ink = self->append_cell (self, row, column, g_string_truncate (out, 0));
  guint64 count;

  if ((self->columns[column].style & TG_TABLE_NUMBER) != 0
      && g_ascii_string_to_unsigned (out->str, 10, 0, G_MAXUINT64, &count, NULL))
    {
      g_autofree char *grouped = tg_text_format_count (count);

      g_string_assign (out, grouped);
    }
  return ink;
}

TgExportTable *
tg_table_export (const TgTable *self, const char *name)
{
  TgExportTable *copy = tg_export_table_new_stored (name);
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint column = 0; column < self->n_columns; column++)
    if (self->columns[column].name != NULL)
      tg_export_table_add_column (copy, copy->columns->len, self->columns[column].name,
                                  TG_EXPORT_TEXT, NULL);
  for (guint row = 0; row < self->n_rows; row++)
    for (guint column = 0; column < self->n_columns; column++)
      if (self->columns[column].name != NULL)
        {
          self->append_cell (self, row, column, g_string_truncate (text, 0));
          tg_export_table_store (copy, text->len > 0 ? text->str : NULL);
        }
  return copy;
}
