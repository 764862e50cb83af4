/* Masks a table's blinded cells. A table may have a column for each item or a row for each, so
 * both are looked for. */
#include "analysis/compare/tg-dataset-shape.h"
#include "case/blinding/tg-restriction.h"
#include "case/blinding/tg-treatment.h"
#include "store/tg-redaction.h"

/* What places a row, and so stays in view when the rest of it is masked. */
static const char *const key_columns[] = {
  "STUDY*",       "DOMAIN",   "RDOMAIN", "SITE",   "SITEID",  "*SUBJID", "SUBJECT*",
  "RECORD_ID",    "VISIT*",   "FORM*",   "GROUP*", "ITEM",    "ITEMOID", "*REPEATKEY",
  "ITEMGROUPOID", "??TESTCD", "??TEST",  "QNAM",   "PARAMCD", "??DTC",   NULL,
};

typedef struct
{
  const TgDataset *dataset;
  char *stem;
  GStrv patterns; /* In upper case, as the stem is. */
  GHashTable *names;
  guint n_columns;
  gboolean *is_blinded; /* By column. */
  gboolean *is_key;
  gboolean *names_blinded; /* By row. */
} Table;

static gboolean
is_listed (const char *name, const char *const *patterns)
{
  g_autofree char *upper = g_ascii_strup (name, -1);

  return tg_item_matches (NULL, upper, (char *const *) patterns);
}

static gboolean
is_blinded_name (const Table *self, const char *name)
{
  g_autofree char *upper = g_ascii_strup (name, -1);

  return g_hash_table_contains (self->names, upper)
         || tg_item_matches (self->stem, upper, self->patterns);
}

/* Equal cells of a dataset are one string, so each is judged once. */
static gboolean
row_names_blinded_item (const Table *self, guint row, GHashTable *verdicts)
{
  for (guint column = 0; column < self->n_columns; column++)
    {
      const char *cell = tg_dataset_get_cell (self->dataset, row, (int) column);
      gpointer verdict;

      if (cell == NULL || *cell == '\0' || self->is_blinded[column])
        continue;
      if (!g_hash_table_lookup_extended (verdicts, cell, NULL, &verdict))
        {
          verdict = GINT_TO_POINTER (is_blinded_name (self, cell));
          g_hash_table_insert (verdicts, (gpointer) cell, verdict);
        }
      if (verdict != NULL)
        return TRUE;
    }
  return FALSE;
}

/* Returns whether a blinded item has any cell. */
static gboolean
find_blinded_items (Table *self)
{
  g_autoptr (GHashTable) verdicts = g_hash_table_new (NULL, NULL);
  gboolean has_masks = FALSE;

  for (guint column = 0; column < self->n_columns; column++)
    {
      const char *name = tg_dataset_get_column (self->dataset, column)->name;

      self->is_key[column] = is_listed (name, key_columns);
      if (is_blinded_name (self, name)
          && (int) column != tg_dataset_find_subject_column (self->dataset))
        self->is_blinded[column] = has_masks = TRUE;
    }
  for (guint row = 0; row < tg_dataset_get_n_rows (self->dataset); row++)
    if (row_names_blinded_item (self, row, verdicts))
      self->names_blinded[row] = has_masks = TRUE;
  return has_masks;
}

static gboolean
find_treatment (Table *self, TgRestriction *restriction)
{
  if (restriction->treatment_items == NULL
      || !tg_treatment_find_cells (self->dataset, restriction->treatment_items, self->is_blinded,
                                   self->names_blinded))
    return FALSE;
  for (guint column = 0; column < self->n_columns; column++)
    for (guint row = 0; self->is_blinded[column] && row < tg_dataset_get_n_rows (self->dataset);
         row++)
      if (tg_dataset_get_cell (self->dataset, row, (int) column) != NULL)
        g_hash_table_add (restriction->treatments,
                          (gpointer) tg_dataset_get_cell (self->dataset, row, (int) column));
  return TRUE;
}

/* An empty cell is masked too, since having no value may be the secret. */
static const char *
get_cell (const Table *self, guint row, guint column)
{
  if (self->is_blinded[column] || (self->names_blinded[row] && !self->is_key[column]))
    return TG_MASK;
  return tg_dataset_get_cell (self->dataset, row, (int) column);
}

static int
compare_rows (gconstpointer a, gconstpointer b, gpointer data)
{
  const Table *self = data;
  int order = 0;

  for (guint column = 0; order == 0 && column < self->n_columns; column++)
    {
      const char *first = get_cell (self, *(const guint *) a, column);
      const char *second = get_cell (self, *(const guint *) b, column);

      if (first != second)
        order = first == NULL || second == NULL ? g_strcmp0 (first, second)
                                                : tg_text_compare_natural (first, second);
    }
  return order;
}

/* The file may have been sorted by a blinded column, so its order and line numbers go. */
static TgDataset *
copy_masked (Table *self)
{
  g_autoptr (GArray) rows = g_array_new (FALSE, FALSE, sizeof (guint));
  g_autofree TgText *cells = g_new (TgText, self->n_columns + 1);
  TgDataset *copy = tg_dataset_new_like (self->dataset);

  for (guint row = 0; row < tg_dataset_get_n_rows (self->dataset); row++)
    g_array_append_val (rows, row);
  g_array_sort_with_data (rows, compare_rows, self);
  TG_FOR_EACH (guint, row, rows)
    {
      for (guint column = 0; column < self->n_columns; column++)
        cells[column] = tg_text (get_cell (self, *row, column));
      tg_dataset_add_row (copy, cells, 0);
    }
  return copy;
}

static GStrv
dup_upper_case (GStrv texts)
{
  GStrv upper = g_new0 (char *, g_strv_length (texts) + 1);

  for (guint i = 0; texts[i] != NULL; i++)
    upper[i] = g_ascii_strup (texts[i], -1);
  return upper;
}

TgDataset *
tg_restriction_blind_dataset (TgRestriction *self, const TgDataset *dataset, GHashTable *names)
{
  const guint n_columns = tg_dataset_get_n_columns (dataset);
  g_autofree char *name = tg_dataset_dup_stem (dataset);
  g_autofree char *stem = g_ascii_strup (name, -1);
  g_auto (GStrv) patterns = dup_upper_case (self->blinded);
  g_autofree gboolean *is_blinded = g_new0 (gboolean, n_columns + 1);
  g_autofree gboolean *is_key = g_new0 (gboolean, n_columns + 1);
  g_autofree gboolean *names_blinded = g_new0 (gboolean, tg_dataset_get_n_rows (dataset) + 1);
  Table table = { dataset, stem, patterns, names, n_columns, is_blinded, is_key, names_blinded };
  const gboolean has_treatment = find_treatment (&table, self);
  const gboolean has_items = find_blinded_items (&table);

  if (!has_treatment && !has_items)
    return tg_dataset_ref ((TgDataset *) dataset);
  g_hash_table_add (self->masked_tables, (gpointer) dataset);
  if (has_items || tg_treatment_is_table (dataset))
    g_hash_table_add (self->secret_tables, (gpointer) dataset);
  return copy_masked (&table);
}
