/* The commands that list imported data: events and dataset. */
#include "cli/tg-arguments.h"
#include "cli/tg-command.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "report/tables/tg-event-tables.h"
#include "store/tg-query.h"
#include "table/tg-table-pick.h"

static char *sort, *count_by, *column_names;
static gint64 offset;
static gint64 limit = G_MAXINT64;

static gboolean
parse_column (const char *name, TgColumn *column, GError **error)
{
  g_autoptr (GString) names = g_string_new (NULL);

  if (tg_column_parse (name, column))
    return TRUE;
  for (guint i = 0; i < TG_N_COLUMNS; i++)
    g_string_append_printf (names, " %s", tg_column_get_name (tg_column_in_listing_order (i)));
  return tg_fail_usage (error, _ ("There is no column “%s”. The columns are:%s"), name, names->str);
}

static gboolean
choose_columns (TgTableFormat format, GArray *columns, GError **error)
{
  /* A terminal has room for few; programs get all. */
  const char *for_table =
      "timestamp,site,subject_label,visit,form,item,type,old_value,new_value,user,reason";
  const char *list = count_by != NULL                     ? count_by
                     : column_names != NULL               ? column_names
                     : format == TG_TABLE_FORMAT_TERMINAL ? for_table
                                                          : "";
  g_auto (GStrv) names = g_strsplit (list, ",", -1);

  g_array_set_size (columns, names[0] != NULL ? g_strv_length (names) : TG_N_COLUMNS);
  for (guint i = 0; i < columns->len; i++)
    if (names[0] == NULL)
      g_array_index (columns, TgColumn, i) = tg_column_in_listing_order (i);
    else if (!parse_column (g_strstrip (names[i]), &g_array_index (columns, TgColumn, i), error))
      return FALSE;
  return TRUE;
}

/* "OTHER" says nothing without the source's own word, so a terminal's usual columns then gain it.
 */
static void
add_source_type_if_needed (const TgTrail *trail, const GArray *rows, GArray *columns)
{
  const TgColumn word = TG_COLUMN_SOURCE_TYPE;

  for (guint i = 0; i < rows->len; i++)
    if (tg_events_get_type (tg_trail_get_events (trail), g_array_index (rows, TgRow, i))
        == TG_EVENT_OTHER)
      {
        g_array_append_val (columns, word);
        return;
      }
}

static TgTable *
tabulate_events (TgTrail *trail, GArray *rows, const GArray *chosen)
{
  const TgColumn *keys = &g_array_index (chosen, TgColumn, 0);
  g_autofree TgTableColumn *columns = g_new0 (TgTableColumn, chosen->len + 1);
  g_autoptr (GArray) counts = NULL;

  for (guint i = 0; i < chosen->len; i++)
    columns[i] = tg_event_table_column (keys[i], 0, 0);
  if (count_by == NULL)
    return tg_events_table_new_with (trail, rows, columns, FALSE);
  counts = tg_trail_count_by (trail, rows, keys, chosen->len);
  return tg_event_counts_table_new (trail, counts, columns);
}

static gboolean
run_events (TgInvocation *invocation, GError **error)
{
  TgTrail *trail = tg_snapshot_get_trail (invocation->snapshot);
  const gboolean descending = sort != NULL && *sort == '-';
  g_autoptr (GArray) columns = g_array_new (FALSE, TRUE, sizeof (TgColumn));
  g_autoptr (GArray) rows = NULL;
  g_autoptr (TgTable) table = NULL;
  TgColumn sort_column = TG_COLUMN_TIMESTAMP;

  if (offset < 0 || limit < 0)
    return tg_fail_usage (error, _ ("--offset and --limit cannot be negative."));
  if (sort != NULL && count_by != NULL)
    return tg_fail_usage (error,
                          _ ("--count-by lists the largest count first, and takes no --sort."));
  if (!choose_columns (invocation->format, columns, error)
      || (sort != NULL && !parse_column (sort + descending, &sort_column, error)))
    return FALSE;

  rows = tg_trail_select (trail, invocation->filter, NULL);
  if (sort != NULL)
    tg_trail_sort (trail, rows, sort_column, descending);
  if (invocation->format == TG_TABLE_FORMAT_TERMINAL && count_by == NULL && column_names == NULL)
    add_source_type_if_needed (trail, rows, columns);
  table = tabulate_events (trail, rows, columns);
  return tg_invocation_list (invocation, tg_table_pick_range (table, offset, limit), error);
}

const TgCommand tg_command_events = {
  "events",
  "CASE",
  N_ ("List, filter and count audit events"),
  "  trailglass-cli events study.trailglass --type ITEM_VALUE_MODIFIED --site 204\n"
  "  trailglass-cli events study.trailglass --count-by site,type\n"
  "  trailglass-cli events study.trailglass --from 2024-06-01 --format csv --output june.csv\n",
  1,
  1,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_UNCHECKED | TG_COMMAND_LISTS | TG_COMMAND_FILTERS,
  (const GOptionEntry[]){
      { "sort", 0, 0, G_OPTION_ARG_STRING, &sort, N_ ("Sort by COLUMN, or by -COLUMN to descend"),
        "COLUMN" },
      { "offset", 0, 0, G_OPTION_ARG_INT64, &offset, N_ ("Skip N lines"), "N" },
      { "limit", 0, 0, G_OPTION_ARG_INT64, &limit, N_ ("List at most N lines"), "N" },
      { "count-by", 0, 0, G_OPTION_ARG_STRING, &count_by, N_ ("Count the events for each value"),
        "COLUMN[,COLUMN]" },
      { "columns", 0, 0, G_OPTION_ARG_STRING, &column_names, N_ ("List only these columns"),
        "COLUMN[,COLUMN]" },
      G_OPTION_ENTRY_NULL,
  },
  run_events,
};

static gboolean
run_dataset (TgInvocation *invocation, GError **error)
{
  const TgDataset *dataset =
      tg_invocation_find_dataset (invocation, invocation->arguments[1], error);

  return dataset != NULL && tg_invocation_list (invocation, tg_dataset_table_new (dataset), error);
}

const TgCommand tg_command_dataset = {
  "dataset",
  "CASE NAME",
  N_ ("List the rows of a dataset"),
  "  trailglass-cli dataset study.trailglass DM --format csv\n",
  2,
  2,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_UNCHECKED | TG_COMMAND_LISTS,
  NULL,
  run_dataset,
};
