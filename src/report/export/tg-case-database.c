/* The checks go with the findings, so that no findings is never mistaken for nothing checked. */
#include "report/export/tg-case-database.h"

#include "case/queue/tg-queue-view.h"
#include "core/tg-i18n.h"
#include "report/export/tg-case-tables.h"

/* Raised when a table or column changes its meaning. */
#define DATABASE_VERSION "1"

typedef struct
{
  const char *name;
  TgExportType type;
  const char *meaning;
} Heading;

/* @headings ends with one that has no name. */
static TgExportTable *
start_table (const char *name, const Heading *headings)
{
  TgExportTable *table = tg_export_table_new_stored (name);

  for (guint i = 0; headings[i].name != NULL; i++)
    tg_export_table_add_column (table, i, headings[i].name, headings[i].type, headings[i].meaning);
  return table;
}

static TgExportTable *
list_finding_events (const TgTrail *trail, const GPtrArray *items)
{
  static const Heading headings[] = {
    { "finding", TG_EXPORT_TEXT, "An id of the table findings." },
    { "event", TG_EXPORT_TEXT, "The id of one of its events, which a filter may have left out." },
    { 0 },
  };
  TgExportTable *table = start_table ("finding_events", headings);

  for (guint i = 0; i < items->len; i++)
    {
      const TgFinding *finding = ((const TgQueueItem *) items->pdata[i])->finding;

      TG_FOR_EACH (TgRow, row, finding->rows)
        {
          g_autofree char *id = tg_trail_dup_cell (trail, *row, TG_COLUMN_ID);

          tg_export_table_store (table, finding->id);
          tg_export_table_store (table, id);
        }
    }
  return table;
}

static TgExportTable *
list_checks (const TgQueue *queue)
{
  static const Heading headings[] = {
    { "id", TG_EXPORT_TEXT, "The check." },
    { "status", TG_EXPORT_TEXT, "findings, clear, not-assessable or off, for the whole case." },
    { "findings", TG_EXPORT_COUNT, "How many it raised in the whole case." },
    { "why", TG_EXPORT_TEXT, "What it lacks or could not judge, or why it is off." },
    { 0 },
  };
  TgExportTable *table = start_table ("checks", headings);

  for (guint i = 0; i < tg_queue_get_n_checks (queue); i++)
    {
      const TgCheckResult *result = tg_queue_get_check (queue, i);

      tg_export_table_store (table, result->check->id);
      tg_export_table_store (table, tg_check_status_get_name (result->status));
      tg_export_table_store_count (table, result->n_findings);
      tg_export_table_store (table, result->why);
    }
  return table;
}

static TgExportTable *
list_sources (const TgTrail *trail)
{
  static const Heading headings[] = {
    { "path", TG_EXPORT_TEXT, "A file that was imported." },
    { "sha256", TG_EXPORT_TEXT, "Its hash, as received." },
    { "format", TG_EXPORT_TEXT, "What it was read as." },
    { "delivery", TG_EXPORT_TEXT, "The delivery that brought it." },
    { "events", TG_EXPORT_COUNT, "How many events it gave." },
    { "rejected", TG_EXPORT_COUNT, "How many of its records could not be read." },
    { 0 },
  };
  TgExportTable *table = start_table ("sources", headings);

  for (guint i = 0; i < tg_trail_get_n_sources (trail); i++)
    {
      const TgSource *source = tg_trail_get_source (trail, i);

      tg_export_table_store (table, source->path);
      tg_export_table_store (table, source->sha256);
      tg_export_table_store (table, source->format);
      tg_export_table_store (table, source->snapshot);
      tg_export_table_store_count (table, source->events);
      tg_export_table_store_count (table, source->rejected);
    }
  return table;
}

/* A name that needs no quoting: "RE (2)" is dataset_re2. */
static char *
name_dataset (const TgDataset *dataset, const GPtrArray *tables)
{
  g_autofree char *folded = tg_text_fold_name (tg_dataset_get_name (dataset));
  g_autofree char *name = g_strconcat ("dataset_", folded, NULL);

  for (guint i = 0; i < tables->len; i++)
    if (g_str_equal (((const TgExportTable *) tables->pdata[i])->name, name))
      return g_strdup_printf ("dataset%u_%s", tables->len, folded);
  return g_steal_pointer (&name);
}

static void
add_datasets (const TgTrail *trail, GPtrArray *tables)
{
  static const Heading headings[] = {
    { "name", TG_EXPORT_TEXT, "A dataset's name in the case." },
    { "table_name", TG_EXPORT_TEXT, "The table that holds all its rows, whatever the filter." },
    { "label", TG_EXPORT_TEXT, "The source's label for it." },
    { "source", TG_EXPORT_TEXT, "The file that it came from." },
    { 0 },
  };
  TgExportTable *index = start_table ("datasets", headings);

  g_ptr_array_add (tables, index);
  for (guint i = 0; i < tg_trail_get_n_datasets (trail); i++)
    {
      const TgDataset *dataset = tg_trail_get_dataset (trail, i);
      TgExportTable *table = tg_dataset_table_new (dataset);

      g_free (table->name);
      table->name = name_dataset (dataset, tables);
      g_ptr_array_add (tables, table);
      tg_export_table_store (index, tg_dataset_get_name (dataset));
      tg_export_table_store (index, table->name);
      tg_export_table_store (index, tg_dataset_get_label (dataset));
      tg_export_table_store (index,
                             tg_trail_get_source (trail, tg_dataset_get_source (dataset))->path);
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

TgExportTable *
tg_about_table_new (const TgSnapshot *snapshot, const char *scope, const GPtrArray *notes)
{
  static const Heading headings[] = {
    { "name", TG_EXPORT_TEXT, "A fact about this export." },
    { "value", TG_EXPORT_TEXT, "What it is." },
    { 0 },
  };
  TgExportTable *table = start_table ("about", headings);
  g_autofree char *now = tg_time_to_string (g_get_real_time ());
  const char *program = "Trailglass " TG_VERSION;
  const char *const facts[] = { "layout_version", DATABASE_VERSION,
                                "program",        program,
                                "study",          tg_snapshot_get_name (snapshot),
                                "scope",          scope,
                                "exported_at",    now };

  for (gsize i = 0; i < G_N_ELEMENTS (facts); i++)
    tg_export_table_store (table, facts[i]);
  for (guint i = 0; i < notes->len; i++)
    {
      tg_export_table_store (table, "note");
      tg_export_table_store (table, notes->pdata[i]);
    }
  return table;
}
