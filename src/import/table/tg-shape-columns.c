/* A database's own log: each row names a record by its key, and the columns that were changed. The
 * first event of a row has the row's id. */
#include "import/table/tg-change-log.h"
#include "import/table/tg-shapes.h"

typedef struct
{
  int key_column, log_column;
  char *name;
} Columns;

static gpointer
begin (TgEventRows *rows)
{
  Columns *self = g_new (Columns, 1);

  *self = (Columns){ tg_event_rows_take_column (rows, "record_key"),
                     tg_event_rows_take_column (rows, "change_log"),
                     tg_shape_dup_table_name (rows->body) };
  return self;
}

static void
free_columns (gpointer data)
{
  g_free (((Columns *) data)->name);
  g_free (data);
}

/* The log states no old values, so replay tells an entry from a change. */
static void
emit_log (TgEventRows *rows, const GArray *changes, TgEvent event)
{
  const gboolean states_old = rows->states_old;

  rows->states_old = FALSE;
  event.type = TG_EVENT_ITEM_VALUE_ENTERED;
  event.flags |= TG_FLAG_DERIVE_TYPE;
  for (guint i = 0; i < changes->len; i++)
    {
      const TgLoggedChange *change = &g_array_index (changes, TgLoggedChange, i);

      event.text[TG_COLUMN_ITEM] = tg_text (change->name);
      event.text[TG_COLUMN_NEW_VALUE] = tg_text (change->value);
      tg_event_rows_emit (rows, &event, tg_text (i > 0 ? change->name : NULL));
    }
  rows->states_old = states_old;
}

static void
read_whole_record (TgEventRows *rows, const Columns *self, const TgAction *action, TgEvent *event)
{
  const TgText log = tg_event_rows_get_cell (rows, self->log_column);
  g_autoptr (GArray) changes = tg_change_log_parse (log);
  g_autoptr (GString) details = g_string_new (NULL);

  event->type = tg_shape_get_record_type (action);
  if (changes != NULL
      && (event->type == TG_EVENT_RECORD_CREATED || event->type == TG_EVENT_RECORD_UPDATED))
    {
      emit_log (rows, changes, *event);
      return;
    }

  /* Values that name their items would pass a blinded reader's mask as details. */
  if (changes == NULL && self->log_column >= 0)
    tg_details_append (details, rows->body->layout->headers[self->log_column], log);
  event->text[TG_COLUMN_DETAILS] = (TgText){ details->str, details->len };
  tg_event_rows_emit (rows, event, tg_text (NULL));
}

static void
read_row (TgEventRows *rows, gpointer state, TgEvent *event)
{
  static const TgAction written = { .type = TG_EVENT_ITEM_VALUE_ENTERED, .is_known = TRUE };
  const Columns *self = state;
  const TgText word = tg_event_rows_get_cell (rows, rows->type_column);
  const TgAction *action = tg_actions_find (rows->actions, word);
  const gboolean has_item = event->text[TG_COLUMN_ITEM].length > 0;

  tg_shape_place_record (rows, self->key_column, self->name, event);
  tg_event_rows_classify (
      rows, word, has_item && action->type == TG_EVENT_RECORD_CREATED ? &written : action, event);
  if (has_item)
    tg_event_rows_emit (rows, event, tg_text (NULL));
  else
    read_whole_record (rows, self, action, event);
}

const TgDialect tg_shape_columns = {
  .id = "columns", .begin = begin, .read = read_row, .free_state = free_columns
};
