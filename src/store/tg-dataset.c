#include "store/tg-store-private.h"

#define ROWS_PER_SPILL 65536

static void
clear_column (gpointer data)
{
  TgDatasetColumn *column = data;

  g_free ((char *) column->name);
  g_free ((char *) column->label);
  g_free ((char *) column->format);
}

static char *
dup_valid (const char *text)
{
  return text != NULL ? g_utf8_make_valid (text, -1) : NULL;
}

TgDataset *
tg_dataset_new (const char *name, const char *label, const char *role)
{
  TgDataset *self = g_atomic_rc_box_new0 (TgDataset);

  self->name = dup_valid (name);
  self->label = dup_valid (label);
  self->role = dup_valid (role);
  self->columns = g_array_new (FALSE, FALSE, sizeof (TgDatasetColumn));
  g_array_set_clear_func (self->columns, clear_column);
  self->positions = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  self->texts = tg_dictionary_new ();
  self->codes = g_array_new (FALSE, FALSE, sizeof (TgVector));
  g_array_set_clear_func (self->codes, (GDestroyNotify) tg_vector_clear);
  return self;
}

static void
clear_dataset (gpointer data)
{
  TgDataset *self = data;

  g_free (self->name);
  g_free (self->label);
  g_free (self->role);
  g_array_unref (self->columns);
  g_hash_table_unref (self->positions);
  tg_dictionary_free (self->texts);
  g_array_unref (self->codes);
  tg_vector_clear (&self->lines);
}

TgDataset *
tg_dataset_ref (TgDataset *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
tg_dataset_unref (TgDataset *self)
{
  g_atomic_rc_box_release_full (self, clear_dataset);
}

/* Folded names are set apart, so that none hides a name as written. */
static char *
dup_folded_key (const char *name)
{
  g_autofree char *folded = tg_text_fold_name (name);

  return g_strconcat ("\n", folded, NULL);
}

static void
add_position (TgDataset *self, char *key)
{
  if (g_hash_table_contains (self->positions, key))
    g_free (key);
  else
    g_hash_table_insert (self->positions, key, GUINT_TO_POINTER (self->columns->len));
}

guint
tg_dataset_add_column (TgDataset *self, const TgDatasetColumn *column)
{
  const TgDatasetColumn copy = { dup_valid (column->name), dup_valid (column->label),
                                 dup_valid (column->format) };
  const TgVector nulls = { .length = self->lines.length, .capacity = self->lines.length };

  g_array_append_val (self->columns, copy);
  g_array_append_val (self->codes, nulls);
  add_position (self, g_strdup (copy.name));
  add_position (self, dup_folded_key (copy.name));
  return self->columns->len - 1;
}

void
tg_dataset_add_row (TgDataset *self, const TgText *cells, guint64 line)
{
  for (guint i = 0; i < self->codes->len; i++)
    tg_vector_append (&g_array_index (self->codes, TgVector, i),
                      tg_dictionary_intern (self->texts, cells[i]));
  tg_vector_append (&self->lines, line);
  if (self->lines.length % ROWS_PER_SPILL == 0)
    for (guint i = 0; i < self->codes->len; i++)
      tg_vector_spill (&g_array_index (self->codes, TgVector, i));
}

const char *
tg_dataset_get_name (const TgDataset *self)
{
  return self->name;
}

const char *
tg_dataset_get_label (const TgDataset *self)
{
  return self->label;
}

const char *
tg_dataset_get_role (const TgDataset *self)
{
  return self->role;
}

guint
tg_dataset_get_n_rows (const TgDataset *self)
{
  return self->lines.length;
}

guint
tg_dataset_get_n_columns (const TgDataset *self)
{
  return self->columns->len;
}

const TgDatasetColumn *
tg_dataset_get_column (const TgDataset *self, guint column)
{
  return &g_array_index (self->columns, TgDatasetColumn, column);
}

int
tg_dataset_find_column (const TgDataset *self, const char *name)
{
  gpointer position = g_hash_table_lookup (self->positions, name);
  g_autofree char *folded = position == NULL ? dup_folded_key (name) : NULL;

  if (position == NULL)
    position = g_hash_table_lookup (self->positions, folded);
  return (int) GPOINTER_TO_UINT (position) - 1;
}

const char *
tg_dataset_get_cell (const TgDataset *self, guint row, int column)
{
  if (column < 0)
    return NULL;
  return tg_dictionary_get (
      self->texts, (TgCode) tg_vector_get (&g_array_index (self->codes, TgVector, column), row));
}

guint64
tg_dataset_get_line (const TgDataset *self, guint row)
{
  return tg_vector_get (&self->lines, row);
}

guint
tg_dataset_get_source (const TgDataset *self)
{
  return self->source;
}
