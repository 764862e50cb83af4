#include "report/tables/tg-event-tables.h"

#include "core/tg-column-meaning.h"
#include "core/tg-i18n.h"
#include "store/tg-event-day.h"
#include "store/tg-labels.h"

#define COUNT_ID TG_N_ALL_COLUMNS
#define LINE_ID G_MAXUINT

static void
append_time (const TgTrail *trail, TgRow row, gboolean site_time, GString *out)
{
  const TgEvents *events = tg_trail_get_events (trail);
  const TgCode site = tg_events_get_code (events, row, TG_COLUMN_SITE);
  const TgZone *zone = site_time ? tg_trail_get_site_zone (trail, site) : NULL;

  if (events->times[row] == TG_TIME_NONE)
    {
      g_string_append (out, _ ("Undated"));
      return;
    }
  if ((tg_events_get_flags (events, row) & TG_FLAG_DATE_ONLY) != 0)
    {
      tg_day_append (out, tg_trail_get_event_day (trail, row));
      return;
    }
  tg_time_append_display (out, events->times[row], zone);

  /* Among site times, one whose zone is unknown must not pass for local. */
  if (site_time && zone == NULL)
    g_string_append (out, " UTC");
}

void
tg_event_append_label (const TgTrail *trail, TgRow row, TgColumn column, gboolean site_time,
                       GString *out)
{
  if (column == TG_COLUMN_TIMESTAMP)
    append_time (trail, row, site_time, out);
  else if (column == TG_COLUMN_TYPE)
    g_string_append (out, tg_trail_get_action (trail, row));
  else if (column == TG_COLUMN_CATEGORY)
    g_string_append (out, tg_event_category_get_label (tg_event_type_get_category (
                              tg_events_get_type (tg_trail_get_events (trail), row))));
  else
    tg_trail_append_shown (trail, row, column, out);
}

static TgTone
get_tone (TgEventType type)
{
  if (type == TG_EVENT_ITEM_VALUE_DELETED || type == TG_EVENT_RECORD_DELETED)
    return TG_TONE_ALARM;
  return type == TG_EVENT_ITEM_VALUE_MODIFIED ? TG_TONE_CAUTION : TG_TONE_PLAIN;
}

TgTableColumn
tg_event_table_column (TgColumn column, int width, TgTableFlags flags)
{
  return (TgTableColumn){ .name = tg_column_get_name (column),
                          .title = tg_column_get_title (column),
                          .flags = flags | TG_TABLE_VERBATIM,
                          .id = column,
                          .width = width,
                          .meaning =
                              column < TG_N_COLUMNS ? tg_column_get_meaning (column) : NULL };
}

typedef struct
{
  TgTrail *trail;
  GArray *rows; /* TgRow, or TgCount. */
  gboolean site_time;
} Events;

static void
free_events (gpointer data)
{
  tg_trail_unref (((Events *) data)->trail);
  g_array_unref (((Events *) data)->rows);
  g_free (data);
}

static TgTable *
new_table (const TgTableSource *source, const TgTableColumn *columns, Events events)
{
  TgTable *table =
      tg_table_new_lazy (columns, events.rows->len, source, g_memdup2 (&events, sizeof events));

  tg_trail_ref (events.trail);
  g_array_ref (events.rows);
  tg_table_set_name (table, "events");
  return table;
}

static gboolean
append_event_value (gconstpointer data, guint row, guint id, GString *out)
{
  const Events *events = data;

  return tg_trail_append_cell (events->trail, g_array_index (events->rows, TgRow, row), id, out);
}

static TgTone
append_event_label (gconstpointer data, guint row, guint id, GString *out)
{
  const Events *events = data;
  const TgRow event = g_array_index (events->rows, TgRow, row);

  tg_event_append_label (events->trail, event, id, events->site_time, out);
  if (id == TG_COLUMN_VISIT)
    tg_trail_append_repeat (events->trail, event, id, out);
  return id == TG_COLUMN_TYPE
             ? get_tone (tg_events_get_type (tg_trail_get_events (events->trail), event))
             : TG_TONE_PLAIN;
}

TgTable *
tg_events_table_new_with (TgTrail *trail, GArray *rows, const TgTableColumn *columns,
                          gboolean site_time)
{
  static const TgTableSource source = { .append_value = append_event_value,
                                        .append_label = append_event_label,
                                        .free_data = free_events };

  return new_table (&source, columns, (Events){ trail, rows, site_time });
}

TgTable *
tg_events_table_new (TgTrail *trail, GArray *rows)
{
  TgTableColumn columns[TG_N_COLUMNS + 1] = { 0 };

  for (guint i = 0; i < TG_N_COLUMNS; i++)
    columns[i] = tg_event_table_column (tg_column_in_listing_order (i), 0, 0);
  return tg_events_table_new_with (trail, rows, columns, FALSE);
}

static gboolean
append_count_value (gconstpointer data, guint row, guint id, GString *out)
{
  const Events *events = data;
  const TgCount *count = &g_array_index (events->rows, TgCount, row);

  return id == COUNT_ID ? tg_table_append_count (out, count->count)
                        : tg_trail_append_cell (events->trail, count->row, id, out);
}

static TgTone
append_count_label (gconstpointer data, guint row, guint id, GString *out)
{
  const Events *events = data;
  const TgCount *count = &g_array_index (events->rows, TgCount, row);

  if (id == COUNT_ID)
    tg_table_append_count (out, count->count);
  else
    tg_event_append_label (events->trail, count->row, id, FALSE, out);
  if (out->len == 0)
    g_string_append (out, _ ("(none)"));
  return TG_TONE_PLAIN;
}

TgTable *
tg_event_counts_table_new (TgTrail *trail, GArray *counts, const TgTableColumn *columns)
{
  static const TgTableSource source = { .append_value = append_count_value,
                                        .append_label = append_count_label,
                                        .free_data = free_events };
  TgTable *table = new_table (&source, columns, (Events){ trail, counts, FALSE });

  tg_table_add_column (table, &(TgTableColumn){ .name = "count",
                                                .title = N_ ("Events"),
                                                .type = TG_TABLE_COUNT,
                                                .flags = TG_TABLE_NUMBER,
                                                .id = COUNT_ID,
                                                .width = 90 });
  return table;
}

static gboolean
append_dataset_value (gconstpointer dataset, guint row, guint id, GString *out)
{
  return id == LINE_ID ? tg_table_append_count (out, tg_dataset_get_line (dataset, row))
                       : tg_table_append_text (out, tg_dataset_get_cell (dataset, row, (int) id));
}

static TgTone
append_dataset_label (gconstpointer dataset, guint row, guint id, GString *out)
{
  append_dataset_value (dataset, row, id, out);
  return id == LINE_ID ? TG_TONE_DIM : TG_TONE_PLAIN;
}

TgTable *
tg_dataset_table_new_part (const TgDataset *dataset, guint first, guint n_columns)
{
  static const TgTableSource source = { .append_value = append_dataset_value,
                                        .append_label = append_dataset_label,
                                        .free_data = (GDestroyNotify) tg_dataset_unref };
  static const TgTableColumn line[] = { { .title = N_ ("Line"), .id = LINE_ID, .width = 80 },
                                        { 0 } };
  const guint end = MIN (first + n_columns, tg_dataset_get_n_columns (dataset));
  TgTable *table = tg_table_new_lazy (line, tg_dataset_get_n_rows (dataset), &source,
                                      tg_dataset_ref ((TgDataset *) dataset));

  tg_table_set_name (table, tg_dataset_get_name (dataset));
  for (guint i = first; i < end; i++)
    {
      const TgDatasetColumn *column = tg_dataset_get_column (dataset, i);

      tg_table_add_column (
          table,
          &(TgTableColumn){ .name = column->name,
                            .title = column->name,
                            .flags = TG_TABLE_VERBATIM | (i + 1 == end ? TG_TABLE_EXPANDS : 0),
                            .id = i,
                            .meaning = column->label });
    }
  return table;
}

TgTable *
tg_dataset_table_new (const TgDataset *dataset)
{
  return tg_dataset_table_new_part (dataset, 0, tg_dataset_get_n_columns (dataset));
}
