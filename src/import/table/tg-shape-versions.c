/* A row for each version of a record. The row itself is the record's event, and each item that
 * differs from the version before is another. Holds the whole table, as rows come in any order. */
#include "core/tg-i18n.h"
#include "import/table/tg-record-version.h"
#include "import/table/tg-shapes.h"

#define NO_ROW G_MAXUINT

typedef struct
{
  guint record, row;
  TgTime time;
  guint sequence;
} Stamp;

typedef struct
{
  TgDataset *table;
  guint *earlier; /* For each row, that of the version before, or NO_ROW. */
  GArray *items;  /* The columns that are compared. */
  int key_column;
  int value_column; /* Where each row is a version of one item; else -1. */
  char *name;
} Versions;

static int
compare_stamps (gconstpointer first, gconstpointer second)
{
  const Stamp *a = first, *b = second;

  if (a->record != b->record)
    return a->record < b->record ? -1 : 1;
  if (a->time != b->time)
    return a->time < b->time ? -1 : 1;
  return (a->sequence > b->sequence) - (a->sequence < b->sequence);
}

/* An undated version stays beside the row above it. */
static GArray *
load_rows (Versions *self, TgEventRows *rows)
{
  g_autoptr (GHashTable) records = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GString) key = g_string_new (NULL);
  GArray *stamps = g_array_new (FALSE, FALSE, sizeof (Stamp));
  Stamp stamp = { .time = rows->times.is_newest_first ? TG_TIME_NONE : G_MININT64 };
  TgTableRow row;

  for (; tg_table_body_peek_row (rows->body, &row); stamp.row++)
    {
      TgEvent event = { 0 };

      tg_shape_append_key (rows->body->layout, row.cells, g_string_truncate (key, 0));
      stamp.record = GPOINTER_TO_UINT (g_hash_table_lookup (records, key->str));
      if (stamp.record == 0)
        {
          stamp.record = g_hash_table_size (records) + 1;
          g_hash_table_insert (records, g_strdup (key->str), GUINT_TO_POINTER (stamp.record));
        }
      if (tg_table_times_set (&rows->times, &row, &event, NULL) && event.time != TG_TIME_NONE)
        stamp.time = event.time;
      stamp.sequence = rows->times.is_newest_first ? G_MAXUINT - stamp.row : stamp.row;
      tg_dataset_add_row (self->table, row.cells, row.location.line);
      g_array_append_val (stamps, stamp);
    }
  return stamps;
}

static void
link_versions (Versions *self, TgEventRows *rows)
{
  g_autoptr (GArray) stamps = load_rows (self, rows);
  const Stamp *all = NULL;

  g_array_sort (stamps, compare_stamps);
  all = (gconstpointer) stamps->data;
  self->earlier = g_new (guint, stamps->len + 1);
  for (guint i = 0; i < stamps->len; i++)
    self->earlier[all[i].row] =
        i > 0 && all[i - 1].record == all[i].record ? all[i - 1].row : NO_ROW;
}

/* A record that moves to another subject, site or visit has changed as well. */
static gboolean
is_compared (const TgLayout *layout, guint column)
{
  static const char *const keys[] = { "subject", "site", "visit", NULL };

  return layout->names[column] != NULL ? g_strv_contains (keys, layout->names[column])
                                       : !tg_layout_ignores (layout, column);
}

static gpointer
begin (TgEventRows *rows)
{
  const TgLayout *layout = rows->body->layout;
  Versions *self = g_new (Versions, 1);

  *self = (Versions){
    .table = tg_dataset_new ("", NULL, NULL),
    .items = g_array_new (FALSE, FALSE, sizeof (guint)),
    .key_column = tg_event_rows_take_column (rows, "record_key"),
    .value_column = rows->columns[TG_COLUMN_ITEM] >= 0 ? rows->columns[TG_COLUMN_NEW_VALUE] : -1,
    .name = tg_shape_dup_table_name (rows->body),
  };
  for (guint i = 0; i < layout->n_columns; i++)
    {
      tg_dataset_add_column (self->table, &(TgDatasetColumn){ .name = layout->headers[i] });
      if (self->value_column >= 0 ? (int) i != self->value_column : !is_compared (layout, i))
        continue;
      g_array_append_val (self->items, i);

      /* As a detail, a blinded item's value would show on the events of other items. */
      tg_row_text_take_column (rows->text, (int) i);
    }
  link_versions (self, rows);
  return self;
}

static void
free_versions (gpointer data)
{
  Versions *self = data;

  tg_dataset_unref (self->table);
  g_array_unref (self->items);
  g_free (self->earlier);
  g_free (self->name);
  g_free (self);
}

static TgEventType
get_type (const TgEventRows *rows, TgRecordVersion version)
{
  const TgText word = tg_text (tg_dataset_get_cell (version.table, version.row, rows->type_column));

  return tg_shape_get_record_type (tg_actions_find (rows->actions, tg_text_trim (word)));
}

/* Without the version before, only another delivery can tell what was changed. Returns how many
 * events there were. */
static guint
emit_changes (TgEventRows *rows, const Versions *self, TgRecordVersion earlier, TgEvent event)
{
  const TgLayout *layout = rows->body->layout;
  const TgRecordVersion version = { self->table, (guint) rows->number };
  guint count = 0;

  rows->states_old = earlier.table != NULL || event.type == TG_EVENT_RECORD_CREATED;
  if (!rows->states_old)
    event.flags |= TG_FLAG_DERIVE_TYPE;
  for (guint i = 0; i < self->items->len; i++)
    {
      const guint column = g_array_index (self->items, guint, i);
      const gboolean is_key = self->value_column < 0 && layout->names[column] != NULL;

      if ((is_key && earlier.table == NULL)
          || !tg_record_version_compare (version, earlier, column, &event))
        continue;
      if (self->value_column < 0)
        event.text[TG_COLUMN_ITEM] = tg_text (layout->headers[column]);
      tg_event_rows_emit (rows, &event,
                          self->value_column < 0 ? event.text[TG_COLUMN_ITEM] : tg_text (NULL));
      count++;
    }
  return count;
}

/* The row is the version of one item, and so one event. */
static void
read_item (TgEventRows *rows, const Versions *self, TgRecordVersion earlier, TgEvent *event)
{
  if (event->type == TG_EVENT_RECORD_DELETED)
    {
      rows->states_old = FALSE;
      event->type = TG_EVENT_ITEM_VALUE_DELETED;
      event->text[TG_COLUMN_NEW_VALUE] = tg_text (NULL);
    }
  else if (emit_changes (rows, self, earlier, *event) > 0)
    return;
  else if (event->type == TG_EVENT_RECORD_CREATED || event->type == TG_EVENT_RECORD_UPDATED)
    event->type = TG_EVENT_ITEM_STATUS_CHANGED;
  tg_event_rows_emit (rows, event, tg_text (NULL));
}

static void
read_version (TgEventRows *rows, gpointer state, TgEvent *event)
{
  const Versions *self = state;
  const guint before = self->earlier[rows->number];
  TgRecordVersion earlier = { before != NO_ROW ? self->table : NULL, before };
  const gboolean was_deleted =
      before != NO_ROW && get_type (rows, earlier) == TG_EVENT_RECORD_DELETED;

  tg_shape_place_record (rows, self->key_column, self->name, event);
  tg_event_rows_classify_as_written (rows, event);
  event->flags &= ~TG_FLAG_DERIVE_TYPE;
  event->type = get_type (rows, (TgRecordVersion){ self->table, (guint) rows->number });
  if (before == NO_ROW && rows->type_column < 0)
    event->type = TG_EVENT_RECORD_CREATED;
  if (before == NO_ROW && event->type != TG_EVENT_RECORD_CREATED)
    tg_sink_note (rows->body->sink,
                  N_ ("The history of some records starts after they were created, so their first "
                      "values may have been entered earlier and by someone else."));
  if (self->value_column >= 0)
    {
      read_item (rows, self, was_deleted ? (TgRecordVersion){ 0 } : earlier, event);
      return;
    }

  if (was_deleted && event->type != TG_EVENT_RECORD_DELETED)
    event->type = TG_EVENT_RECORD_RESTORED;
  if (event->type == TG_EVENT_RECORD_DELETED)
    emit_changes (rows, self, earlier, *event);
  tg_event_rows_emit (rows, event, tg_text (NULL));
  if (event->type != TG_EVENT_RECORD_DELETED)
    emit_changes (rows, self, earlier, *event);
}

const TgDialect tg_shape_versions = {
  .id = "versions", .begin = begin, .read = read_version, .free_state = free_versions
};
