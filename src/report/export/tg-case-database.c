/* The checks go with the findings, so that no findings is never mistaken for nothing checked. */
#include "report/export/tg-case-database.h"

#include "case/queue/tg-queue-view.h"
#include "core/tg-i18n.h"
#include "report/tables/tg-check-tables.h"
#include "report/tables/tg-event-tables.h"
#include "report/tables/tg-findings-table.h"
#include "report/tables/tg-source-tables.h"
#include "table/tg-table-pick.h"

/* Raised when a table or column changes its meaning. */
#define DATABASE_VERSION "1"

static TgTable *
start_table (const char *name, const TgTableColumn *columns)
{
  TgTable *table = tg_table_new (columns);

  tg_table_set_name (table, name);
  return table;
}

static TgTable *
list_finding_events (const TgTrail *trail, const GPtrArray *items)
{
  static const TgTableColumn columns[] = {
    { .name = "finding", .meaning = "An id of the table findings." },
    { .name = "event",
      .meaning = "The id of one of its events, which a filter may have left out." },
    { 0 },
  };
  TgTable *table = start_table ("finding_events", columns);

  for (guint i = 0; i < items->len; i++)
    {
      const TgFinding *finding = ((const TgQueueItem *) items->pdata[i])->finding;

      TG_FOR_EACH (TgRow, row, finding->rows)
        {
          g_autofree char *id = tg_trail_dup_cell (trail, *row, TG_COLUMN_ID);

          tg_table_add (table, finding->id);
          tg_table_add (table, id);
        }
    }
  return table;
}

static TgTable *
list_checks (const TgQueue *queue)
{
  g_autoptr (TgTable) checks = tg_checks_table_new (queue);
  TgTable *table = tg_table_pick_columns (checks, "check status findings why");

  tg_table_rename_column (table, "check", "id");
  return table;
}

static TgTable *
list_sources (const TgTrail *trail)
{
  g_autoptr (TgTable) sources = tg_sources_table_new (trail);
  TgTable *table = tg_table_pick_columns (sources, "path sha256 format snapshot events rejected");

  tg_table_rename_column (table, "snapshot", "delivery");
  return table;
}

/* A name that needs no quoting: "RE (2)" is dataset_re2. */
static char *
name_dataset (const TgDataset *dataset, const GPtrArray *tables)
{
  g_autofree char *folded = tg_text_fold_name (tg_dataset_get_name (dataset));
  g_autofree char *name = g_strconcat ("dataset_", folded, NULL);

  for (guint i = 0; i < tables->len; i++)
    if (g_str_equal (tg_table_get_name (tables->pdata[i]), name))
      return g_strdup_printf ("dataset%u_%s", tables->len, folded);
  return g_steal_pointer (&name);
}

static void
add_datasets (const TgTrail *trail, GPtrArray *tables)
{
  static const TgTableColumn columns[] = {
    { .name = "name", .meaning = "A dataset's name in the case." },
    { .name = "table_name", .meaning = "The table that holds all its rows, whatever the filter." },
    { .name = "label", .meaning = "The source's label for it." },
    { .name = "source", .meaning = "The file that it came from." },
    { 0 },
  };
  TgTable *index = start_table ("datasets", columns);

  g_ptr_array_add (tables, index);
  for (guint i = 0; i < tg_trail_get_n_datasets (trail); i++)
    {
      const TgDataset *dataset = tg_trail_get_dataset (trail, i);
      TgTable *table = tg_dataset_table_new (dataset);
      g_autofree char *name = name_dataset (dataset, tables);

      tg_table_set_name (table, name);
      g_ptr_array_add (tables, table);
      tg_table_add (index, tg_dataset_get_name (dataset));
      tg_table_add (index, name);
      tg_table_add (index, tg_dataset_get_label (dataset));
      tg_table_add (index, tg_trail_get_source (trail, tg_dataset_get_source (dataset))->path);
    }
}

void
tg_case_database_add_tables (TgSnapshot *snapshot, const TgFilter *filter, GPtrArray *tables)
{
  g_autoptr (GPtrArray) items = tg_queue_list_in_scope (tg_snapshot_get_queue (snapshot), filter);

  g_ptr_array_add (tables, tg_findings_table_new (snapshot, items, FALSE));
  g_ptr_array_add (tables, list_finding_events (tg_snapshot_get_trail (snapshot), items));
  g_ptr_array_add (tables, list_checks (tg_snapshot_get_queue (snapshot)));
  g_ptr_array_add (tables, list_sources (tg_snapshot_get_trail (snapshot)));
  add_datasets (tg_snapshot_get_trail (snapshot), tables);
}

TgTable *
tg_about_table_new (const TgSnapshot *snapshot, const char *scope, const TgMessages *notes)
{
  static const TgTableColumn columns[] = {
    { .name = "name", .meaning = "A fact about this export." },
    { .name = "value", .meaning = "What it is." },
    { 0 },
  };
  TgTable *table = start_table ("about", columns);
  g_autofree char *now = tg_time_to_string (g_get_real_time ());
  const char *program = "Trailglass " TG_VERSION;
  const char *const facts[] = { "layout_version", DATABASE_VERSION,
                                "program",        program,
                                "study",          tg_snapshot_get_name (snapshot),
                                "scope",          scope,
                                "exported_at",    now };

  for (gsize i = 0; i < G_N_ELEMENTS (facts); i++)
    tg_table_add (table, facts[i]);
  for (guint i = 0; i < notes->len; i++)
    {
      tg_table_add (table, "note");
      tg_table_add (table, tg_messages_get_text (notes, i));
    }
  return table;
}
