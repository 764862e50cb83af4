/* Sends a table to its layout: events, a reference table, or a plain dataset. */
#include "import/table/tg-table.h"

#include "core/tg-i18n.h"
#include "import/table/tg-table-events.h"

/* The columns of a reference table get the names that the checks look for. */
static TgDataset *
add_dataset (const TgTableBody *body, const char *role)
{
  const TgTable *table = body->table;
  g_autofree char *stem = tg_input_dup_stem (body->input);
  TgDataset *dataset = tg_sink_add_dataset (body->sink, table->name != NULL ? table->name : stem,
                                            table->label, role);

  for (guint i = 0; i < body->names->len; i++)
    {
      TgDatasetColumn column = table->columns != NULL ? table->columns[i] : (TgDatasetColumn){ 0 };
      const char *known = role != NULL ? tg_layout_get_name (body->layout, i) : NULL;

      column.name = known != NULL ? known : body->names->pdata[i];
      tg_dataset_add_column (dataset, &column);
    }
  return dataset;
}

static gboolean
import_dataset (TgTableBody *body, const char *role, GError **error)
{
  TgDataset *dataset = add_dataset (body, role);
  g_autofree TgText *trimmed = g_new (TgText, body->names->len);
  GError *cause = NULL;
  TgTableRow row;

  if (role == NULL
      && (body->table->columns == NULL || tg_layout_find (body->layout, "old_value") >= 0))
    tg_sink_note (body->sink,
                  _ ("%s has no header that marks an audit trail, so it is kept as a dataset and "
                     "is not checked."),
                  tg_dataset_get_name (dataset));
  tg_table_body_rewind (body);
  while (tg_table_body_take_row (body, &row, &cause))
    {
      for (guint i = 0; role != NULL && i < body->names->len; i++)
        trimmed[i] = tg_text_trim (row.cells[i]);
      tg_sink_add_row (body->sink, dataset, role != NULL ? trimmed : row.cells);
    }
  if (cause == NULL)
    return TRUE;
  g_propagate_error (error, cause);
  return FALSE;
}

gboolean
tg_table_import (TgTable *table, const TgInput *input, TgSink *sink, GError **error)
{
  g_auto (TgTableBody) body = { 0 };
  const char *kind = NULL;

  if (!tg_table_body_init (&body, table, input, sink, error))
    return FALSE;
  kind = tg_layout_get_kind (body.layout);
  if (kind != NULL)
    tg_source_set_property (tg_sink_get_source (sink), "layout", kind);
  if (g_strcmp0 (kind, "events") == 0)
    return tg_table_import_events (&body, error);
  return import_dataset (&body, kind, error);
}
