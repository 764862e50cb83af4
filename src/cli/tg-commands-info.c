/* The info command: a case's totals, and the account of each file. */
#include "case/entries/tg-manifest.h"
#include "cli/tg-command.h"
#include "core/tg-i18n.h"
#include "report/tables/tg-source-tables.h"
#include "study/tg-census.h"

static TgTable *
tabulate_totals (const TgSnapshot *snapshot)
{
  static const TgTableColumn columns[] = {
    { .name = "name" },
    { .name = "events", .type = TG_TABLE_COUNT },
    { .name = "subjects", .type = TG_TABLE_COUNT },
    { .name = "sites", .type = TG_TABLE_COUNT },
    { .name = "users", .type = TG_TABLE_COUNT },
    { .name = "first" },
    { .name = "last" },
    { .name = "undated", .type = TG_TABLE_COUNT },
    { .name = "findings", .type = TG_TABLE_COUNT },
    { .name = "episodes", .type = TG_TABLE_COUNT },
    { .name = "episodes_waiting", .type = TG_TABLE_COUNT },
    { 0 },
  };
  TgTable *table = tg_table_new (columns);
  TgSummary summary;

  tg_study_summarize (tg_snapshot_get_study (snapshot), NULL, NULL, &summary);
  tg_table_add (table, tg_snapshot_get_name (snapshot));
  tg_table_add_count (table, summary.events);
  tg_table_add_count (table, summary.subjects);
  tg_table_add_count (table, summary.sites);
  tg_table_add_count (table, summary.users);
  tg_table_add_time (table, summary.first);
  tg_table_add_time (table, summary.last);
  tg_table_add_count (table, summary.undated);
  tg_table_add_count (table, tg_snapshot_get_results (snapshot)->findings->len);
  tg_table_add_count (table, tg_queue_get_n_episodes (tg_snapshot_get_queue (snapshot)));
  tg_table_add_count (table, tg_queue_get_n_waiting_episodes (tg_snapshot_get_queue (snapshot)));
  return table;
}

static TgTable *
tabulate_deliveries (const TgSnapshot *snapshot)
{
  static const TgTableColumn columns[] = {
    { .name = "name" },
    { .name = "imported" },
    { .name = "files", .type = TG_TABLE_COUNT },
    { .name = "events", .type = TG_TABLE_COUNT },
    { .name = "duplicates", .type = TG_TABLE_COUNT },
    { .name = "withdrawn" },
    { 0 },
  };
  TgTable *table = tg_table_new (columns);
  g_autoptr (TgManifest) manifest = tg_manifest_new (tg_snapshot_get_entries (snapshot), NULL);

  for (guint i = 0; i < manifest->deliveries->len; i++)
    {
      const TgDelivery *delivery = manifest->deliveries->pdata[i];
      const TgDeliveryTotals sums = tg_delivery_add_up (delivery, tg_snapshot_get_trail (snapshot));

      tg_table_add (table, delivery->name);
      tg_table_add_time (table, delivery->time);
      tg_table_add_count (table, delivery->files->len);
      tg_table_add_count (table, sums.events);
      tg_table_add_count (table, sums.duplicates);
      tg_table_add (table, delivery->withdrawn_because);
    }
  tg_table_set_name (table, "deliveries");
  return table;
}

static TgTable *
tabulate_datasets (const TgSnapshot *snapshot)
{
  static const TgTableColumn columns[] = {
    { .name = "name" },
    { .name = "rows", .type = TG_TABLE_COUNT },
    { .name = "columns", .type = TG_TABLE_COUNT },
    { .name = "role" },
    { .name = "source" },
    { 0 },
  };
  TgTable *table = tg_table_new (columns);

  for (guint i = 0; i < tg_trail_get_n_datasets (tg_snapshot_get_trail (snapshot)); i++)
    {
      const TgDataset *dataset = tg_trail_get_dataset (tg_snapshot_get_trail (snapshot), i);

      tg_table_add (table, tg_dataset_get_name (dataset));
      tg_table_add_count (table, tg_dataset_get_n_rows (dataset));
      tg_table_add_count (table, tg_dataset_get_n_columns (dataset));
      tg_table_add (table, tg_dataset_get_role (dataset));
      tg_table_add (table, tg_trail_get_source (tg_snapshot_get_trail (snapshot),
                                                tg_dataset_get_source (dataset))
                               ->path);
    }
  tg_table_set_name (table, "datasets");
  return table;
}

/* Takes @table. In JSON it becomes a member of the totals' one object. */
static void
append_part (GString *out, TgTable *table, TgTableFormat format)
{
  g_autoptr (TgTable) part = table;
  g_autofree char *text = g_strchomp (tg_table_to_string (part, format));

  if (format == TG_TABLE_FORMAT_JSON)
    g_string_append_printf (out, ",\n\"%s\": %s", tg_table_get_name (part), text);
  else if (tg_table_get_n_rows (part) > 0)
    g_string_append_printf (out, "\n%s:\n%s\n", tg_table_get_name (part), text);
}

static gboolean
write_all_parts (TgInvocation *invocation, GError **error)
{
  const TgSnapshot *snapshot = invocation->snapshot;
  const TgTrail *trail = tg_snapshot_get_trail (snapshot);
  const gboolean is_json = invocation->format == TG_TABLE_FORMAT_JSON;
  g_autoptr (TgTable) totals = tabulate_totals (snapshot);
  g_autofree char *head = tg_table_to_string (totals, invocation->format);
  g_autoptr (GString) out = g_string_new (is_json ? strchr (head, '{') : head);
  TgTable *const parts[] = {
    tg_sources_table_new (trail),
    tabulate_deliveries (snapshot),
    tabulate_datasets (snapshot),
    tg_source_notes_table_new (trail, (const char *const *) tg_snapshot_get_warnings (snapshot)),
    tg_rejections_table_new (trail, NULL),
  };

  if (is_json)
    g_string_truncate (out, (gsize) (strrchr (out->str, '}') - out->str));
  for (gsize i = 0; i < G_N_ELEMENTS (parts); i++)
    append_part (out, parts[i], invocation->format);
  g_string_append (out, is_json ? "}\n" : "");
  return tg_invocation_write_text (invocation, out->str, error);
}

static gboolean
run_info (TgInvocation *invocation, GError **error)
{
  return invocation->format == TG_TABLE_FORMAT_JSON
                 || invocation->format == TG_TABLE_FORMAT_TERMINAL
             ? write_all_parts (invocation, error)
             : tg_invocation_list (invocation, tabulate_totals (invocation->snapshot), error);
}

const TgCommand tg_command_info = {
  "info",
  "CASE",
  N_ ("Show a case's totals, files and datasets"),
  "  trailglass-cli info study.trailglass --format json\n",
  1,
  1,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_LISTS,
  NULL,
  run_info,
};
