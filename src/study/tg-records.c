#include "study/tg-records.h"

const char *
tg_record_get (TgRecord self, const char *column)
{
  const char *cell;
  int index = -1;

  if (self.dataset == NULL)
    return NULL;

  /* Known columns already have their usual names, and folding each name is slow. */
  for (guint i = 0; index < 0 && i < tg_dataset_get_n_columns (self.dataset); i++)
    if (g_ascii_strcasecmp (tg_dataset_get_column (self.dataset, i)->name, column) == 0)
      index = (int) i;
  cell = tg_dataset_get_cell (self.dataset, self.row, index);
  return tg_string_is_blank (cell) ? NULL : cell;
}

char *
tg_dataset_dup_stem (const TgDataset *dataset)
{
  const char *name = tg_dataset_get_name (dataset);
  const char *number = g_strrstr (name, " (");

  return number != NULL && g_regex_match_simple ("^ \\(\\d+\\)$", number, 0, 0)
             ? g_strndup (name, number - name)
             : g_strdup (name);
}

char *
tg_dataset_dup_domain (const TgDataset *dataset)
{
  g_autofree char *stem = NULL;
  const char *domain;

  if (tg_dataset_get_role (dataset) != NULL || tg_dataset_find_column (dataset, "USUBJID") < 0)
    return NULL;
  stem = tg_dataset_dup_stem (dataset);
  domain = tg_dataset_get_n_rows (dataset) > 0 ? tg_record_get ((TgRecord){ dataset, 0 }, "DOMAIN")
                                               : NULL;
  return g_ascii_strup (domain != NULL ? domain : stem, -1);
}

static gboolean
is_table (const TgDataset *dataset, const char *name)
{
  g_autofree char *domain = tg_dataset_dup_domain (dataset);

  return domain != NULL ? g_ascii_strcasecmp (domain, name) == 0
                        : g_strcmp0 (tg_dataset_get_role (dataset), name) == 0;
}

/* A key belongs to the latest import that has it; @owners remembers which. */
static gboolean
is_current (GHashTable *owners, const char *key, const TgSource *source, gboolean per_file)
{
  const TgSource *owner = key != NULL ? g_hash_table_lookup (owners, key) : source;

  if (owner == NULL)
    return g_hash_table_insert (owners, (gpointer) key, (gpointer) source);
  return owner == source || (!per_file && g_strcmp0 (owner->import, source->import) == 0);
}

/* A domain's dates should be ISO 8601, which proves nothing; a spreadsheet may have rewritten them.
 */
static TgDateOrder
prove_by_dates (const TgDataset *dataset)
{
  for (guint i = 0; i < tg_dataset_get_n_columns (dataset); i++)
    {
      g_autofree char *name = g_ascii_strup (tg_dataset_get_column (dataset, i)->name, -1);
      const gboolean is_date = g_str_has_suffix (name, "DT") || g_str_has_suffix (name, "DTC");

      for (guint row = 0; is_date && row < tg_dataset_get_n_rows (dataset); row++)
        {
          const char *cell = tg_dataset_get_cell (dataset, row, (int) i);
          const TgDateOrder proved = tg_value_prove_order (cell);

          if (proved != TG_DATE_ORDER_UNKNOWN)
            return proved;
          if (cell != NULL && strspn (cell, "0123456789") == 4)
            break;
        }
    }
  return TG_DATE_ORDER_UNKNOWN;
}

static TgDateOrder
prove_by_cells (TgRecord record)
{
  TgDateOrder proved = TG_DATE_ORDER_UNKNOWN;

  for (guint i = 0;
       proved == TG_DATE_ORDER_UNKNOWN && i < tg_dataset_get_n_columns (record.dataset); i++)
    proved = tg_value_prove_order (tg_dataset_get_cell (record.dataset, record.row, (int) i));
  return proved;
}

static TgDateOrder
prove_order (const TgRecords *self, TgDateOrder order)
{
  TgDateOrder proved = TG_DATE_ORDER_UNKNOWN;

  for (const TgRecord *record = self->begin; proved == TG_DATE_ORDER_UNKNOWN && record < self->end;
       record++)
    if (tg_dataset_get_role (record->dataset) != NULL)
      proved = prove_by_cells (*record);
    else if (record == self->begin || record->dataset != record[-1].dataset)
      proved = prove_by_dates (record->dataset);
  return proved != TG_DATE_ORDER_UNKNOWN ? proved : order;
}

TgRecords
tg_records_collect (const TgTrail *trail, const char *name, const char *key_column,
                    TgDateOrder order)
{
  g_autoptr (GHashTable) owners = g_hash_table_new (g_str_hash, g_str_equal);
  GArray *records = g_array_sized_new (FALSE, FALSE, sizeof (TgRecord), 1);
  TgRecords self = { 0 };

  for (guint i = tg_trail_get_n_datasets (trail); i-- > 0;)
    {
      const TgDataset *dataset = tg_trail_get_dataset (trail, i);
      const TgSource *source = tg_trail_get_source (trail, tg_dataset_get_source (dataset));

      if (!is_table (dataset, name))
        continue;
      self.is_present = TRUE;

      /* A package may list users once for each system, but a second copy of a domain is a copy. */
      for (TgRecord record = { dataset, 0 }; record.row < tg_dataset_get_n_rows (dataset);
           record.row++)
        if (key_column == NULL
            || is_current (owners, tg_record_get (record, key_column), source,
                           tg_dataset_get_role (dataset) == NULL))
          g_array_append_val (records, record);
    }
  self.begin = (gpointer) records->data;
  self.end = self.begin + records->len;
  g_array_free (records, FALSE);
  self.order = prove_order (&self, order);
  return self;
}

void
tg_records_clear (TgRecords *self)
{
  g_clear_pointer (&self->begin, g_free);
}

TgPeriod
tg_records_get_date (const TgRecords *self, TgRecord record, const char *column)
{
  return tg_value_read_date (tg_record_get (record, column), self->order);
}
