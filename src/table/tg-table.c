/* A table's life, its stored cells, and reading the cells of any table. */
#include "table/tg-table.h"

#include "core/tg-i18n.h"
#include "core/tg-text.h"

#include <math.h>

typedef struct
{
  char *value;
  char *label; /* NULL if it is the value. */
  TgTone tone;
} Cell;

struct _TgTable
{
  gatomicrefcount references;
  GStringChunk *texts;
  const char *name;
  GArray *columns; /* TgTableColumn */
  guint n_rows;
  char *summary;
  GPtrArray *notes;

  GArray *cells; /* Cell, row by row; NULL with a source. */
  const TgTableSource *source;
  gpointer data;
};

#define RETURN_IF_SHARED(self)                                                                     \
  g_return_if_fail (g_atomic_ref_count_compare (&(self)->references, 1))

const char *
tg_table_column_get_title (const TgTableColumn *column)
{
  return column->title == NULL || (column->flags & TG_TABLE_VERBATIM) != 0 ? column->title
                                                                           : _ (column->title);
}

static const char *
keep (TgTable *self, const char *text)
{
  return text != NULL ? g_string_chunk_insert (self->texts, text) : NULL;
}

static void
append_column (TgTable *self, TgTableColumn column)
{
  column.name = keep (self, column.name);
  column.title = keep (self, column.title);
  column.meaning = keep (self, column.meaning);
  g_array_append_val (self->columns, column);
}

TgTable *
tg_table_new_lazy (const TgTableColumn *columns, guint n_rows, const TgTableSource *source,
                   gpointer data)
{
  TgTable *self = g_new (TgTable, 1);

  *self = (TgTable){ .texts = g_string_chunk_new (128),
                     .name = "table",
                     .columns = g_array_new (FALSE, FALSE, sizeof (TgTableColumn)),
                     .n_rows = n_rows,
                     .notes = g_ptr_array_new_with_free_func (g_free),
                     .source = source,
                     .data = data };
  g_atomic_ref_count_init (&self->references);
  for (; columns != NULL && (columns->name != NULL || columns->title != NULL); columns++)
    append_column (self, *columns);
  return self;
}

static void
clear_cell (gpointer cell)
{
  g_free (((Cell *) cell)->value);
  g_free (((Cell *) cell)->label);
}

TgTable *
tg_table_new (const TgTableColumn *columns)
{
  TgTable *self = tg_table_new_lazy (columns, 0, NULL, NULL);

  self->cells = g_array_new (FALSE, FALSE, sizeof (Cell));
  g_array_set_clear_func (self->cells, clear_cell);
  return self;
}

TgTable *
tg_table_ref (const TgTable *self)
{
  TgTable *shared = (TgTable *) self;

  g_atomic_ref_count_inc (&shared->references);
  return shared;
}

void
tg_table_unref (TgTable *self)
{
  if (!g_atomic_ref_count_dec (&self->references))
    return;
  if (self->source != NULL && self->source->free_data != NULL)
    self->source->free_data (self->data);
  g_clear_pointer (&self->cells, g_array_unref);
  g_ptr_array_unref (self->notes);
  g_free (self->summary);
  g_array_unref (self->columns);
  g_string_chunk_free (self->texts);
  g_free (self);
}

/* SQLite and spreadsheets do not tell names apart by their case. */
guint
tg_table_find_column (const TgTable *self, const char *name)
{
  for (guint i = 0; i < self->columns->len; i++)
    {
      const char *own = tg_table_get_column (self, i)->name;

      if (own != NULL && g_ascii_strcasecmp (own, name) == 0)
        return i;
    }
  return G_MAXUINT;
}

void
tg_table_add_column (TgTable *self, const TgTableColumn *column)
{
  g_autofree char *numbered = NULL;
  TgTableColumn added = *column;

  RETURN_IF_SHARED (self);
  for (guint number = 2; added.name != NULL && tg_table_find_column (self, added.name) != G_MAXUINT;
       number++)
    {
      g_free (numbered);
      added.name = numbered = g_strdup_printf ("%s (%u)", column->name, number);
    }
  append_column (self, added);
}

void
tg_table_rename_column (TgTable *self, const char *name, const char *new_name)
{
  const guint column = tg_table_find_column (self, name);

  RETURN_IF_SHARED (self);
  g_return_if_fail (column != G_MAXUINT);
  g_array_index (self->columns, TgTableColumn, column).name = keep (self, new_name);
}

void
tg_table_set_name (TgTable *self, const char *name)
{
  RETURN_IF_SHARED (self);
  self->name = keep (self, name);
}

void
tg_table_take_summary (TgTable *self, char *summary)
{
  RETURN_IF_SHARED (self);
  g_free (self->summary);
  self->summary = summary;
}

void
tg_table_take_note (TgTable *self, char *note)
{
  RETURN_IF_SHARED (self);
  g_ptr_array_add (self->notes, note);
}

void
tg_table_add_note (TgTable *self, const char *format, ...)
{
  va_list args;

  va_start (args, format);
  tg_table_take_note (self, g_strdup_vprintf (format, args));
  va_end (args);
}

void
tg_table_copy_notes (TgTable *self, const TgTable *other)
{
  for (guint i = 0; i < other->notes->len; i++)
    tg_table_take_note (self, g_strdup (other->notes->pdata[i]));
}

static void
store (TgTable *self, Cell cell)
{
  RETURN_IF_SHARED (self);
  g_array_append_val (self->cells, cell);
  self->n_rows = self->cells->len / self->columns->len;
}

void
tg_table_add (TgTable *self, const char *text)
{
  tg_table_take (self, g_strdup (text));
}

void
tg_table_take (TgTable *self, char *text)
{
  store (self, (Cell){ text, NULL, TG_TONE_PLAIN });
}

void
tg_table_add_toned (TgTable *self, const char *text, TgTone tone)
{
  store (self, (Cell){ g_strdup (text), NULL, tone });
}

void
tg_table_add_labelled (TgTable *self, const char *value, const char *label, TgTone tone)
{
  store (self, (Cell){ g_strdup (value), g_strdup (label != NULL ? label : ""), tone });
}

void
tg_table_add_count (TgTable *self, guint64 count)
{
  tg_table_take (self, g_strdup_printf ("%" G_GUINT64_FORMAT, count));
}

void
tg_table_add_decimal (TgTable *self, double number)
{
  g_autoptr (GString) digits = g_string_new (NULL);

  tg_table_add (self, tg_table_append_decimal (digits, number) ? digits->str : NULL);
}

void
tg_table_add_time (TgTable *self, TgTime time)
{
  g_autoptr (GString) label = g_string_new (NULL);
  g_autofree char *value = time != TG_TIME_NONE ? tg_time_to_string (time) : NULL;

  if (value != NULL)
    tg_time_append_display (label, time, NULL);
  tg_table_add_labelled (self, value, label->str, TG_TONE_PLAIN);
}

const char *
tg_table_get_name (const TgTable *self)
{
  return self->name;
}

guint
tg_table_get_n_rows (const TgTable *self)
{
  return self->source != NULL && self->source->count_rows != NULL
             ? self->source->count_rows (self->data)
             : self->n_rows;
}

guint
tg_table_get_n_columns (const TgTable *self)
{
  return self->columns->len;
}

const TgTableColumn *
tg_table_get_column (const TgTable *self, guint column)
{
  return &g_array_index (self->columns, TgTableColumn, column);
}

const char *
tg_table_get_summary (const TgTable *self)
{
  return self->summary;
}

const GPtrArray *
tg_table_get_notes (const TgTable *self)
{
  return self->notes;
}

static const Cell *
get_cell (const TgTable *self, guint row, guint column)
{
  return &g_array_index (self->cells, Cell, (gsize) row * self->columns->len + column);
}

gboolean
tg_table_read_value (const TgTable *self, guint row, guint column, GString *out)
{
  const guint id = g_array_index (self->columns, TgTableColumn, column).id;

  g_string_truncate (out, 0);
  if (self->source == NULL)
    return tg_table_append_text (out, get_cell (self, row, column)->value);
  if (self->source->append_value != NULL)
    return self->source->append_value (self->data, row, id, out);
  self->source->append_label (self->data, row, id, out);
  return out->len > 0;
}

static void
group_digits (GString *text)
{
  guint64 count;

  if (g_ascii_string_to_unsigned (text->str, 10, 0, G_MAXUINT64, &count, NULL))
    {
      g_autofree char *grouped = tg_text_format_count (count);

      g_string_assign (text, grouped);
    }
}

TgTone
tg_table_read_label (const TgTable *self, guint row, guint column, GString *out)
{
  const TgTableColumn *declared = tg_table_get_column (self, column);
  TgTone tone = TG_TONE_PLAIN;

  g_string_truncate (out, 0);
  if (self->source == NULL)
    {
      const Cell *cell = get_cell (self, row, column);

      tg_table_append_text (out, cell->label != NULL ? cell->label : cell->value);
      tone = cell->tone;
    }
  else if (self->source->append_label != NULL)
    tone = self->source->append_label (self->data, row, declared->id, out);
  else
    self->source->append_value (self->data, row, declared->id, out);

  if ((declared->flags & TG_TABLE_NUMBER) != 0)
    group_digits (out);
  return tone;
}

gboolean
tg_table_append_text (GString *out, const char *text)
{
  if (text != NULL)
    g_string_append (out, text);
  return text != NULL;
}

gboolean
tg_table_append_count (GString *out, guint64 count)
{
  g_string_append_printf (out, "%" G_GUINT64_FORMAT, count);
  return TRUE;
}

gboolean
tg_table_append_decimal (GString *out, double number)
{
  char digits[G_ASCII_DTOSTR_BUF_SIZE];

  /* Adding zero turns -0 into 0. */
  return isfinite (number)
         && tg_table_append_text (out,
                                  g_ascii_formatd (digits, sizeof digits, "%.15g", number + 0.0));
}

gboolean
tg_table_append_time (GString *out, TgTime time)
{
  if (time != TG_TIME_NONE)
    tg_time_append (out, time);
  return time != TG_TIME_NONE;
}
