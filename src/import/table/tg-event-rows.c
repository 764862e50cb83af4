/* Keys are trimmed, values are kept exactly, and other columns go to the details. This is the hot
 * path of a large import: a plain row allocates nothing. */
#include "import/table/tg-event-rows.h"

#include "core/tg-i18n.h"
#include "import/table/tg-event-pieces.h"
#include "import/table/tg-table-header.h"

#define MAX_NOTED_ACTIONS 20

static const struct
{
  TgColumn column;
  TgDesignKind kind;
} labelled_columns[] = {
  { TG_COLUMN_SITE, TG_DESIGN_SITE },   { TG_COLUMN_SUBJECT, TG_DESIGN_SUBJECT },
  { TG_COLUMN_VISIT, TG_DESIGN_VISIT }, { TG_COLUMN_FORM, TG_DESIGN_FORM },
  { TG_COLUMN_ITEM, TG_DESIGN_ITEM },   { TG_COLUMN_USER, TG_DESIGN_USER },
};

int
tg_event_rows_take_column (TgEventRows *self, const char *name)
{
  const int column = tg_layout_find (self->body->layout, name);

  tg_row_text_take_column (self->text, column);
  return column;
}

static void
map_columns (TgEventRows *self)
{
  for (TgColumn target = 0; target < TG_N_TEXT_COLUMNS; target++)
    {
      const TgColumn label = tg_column_get_label (target);

      self->columns[target] = tg_event_rows_take_column (self, tg_column_get_name (target));
      self->label_columns[target] =
          label != target ? tg_event_rows_take_column (self, tg_column_get_name (label)) : -1;
      self->values[target] =
          tg_text (tg_layout_get_value (self->body->layout, tg_column_get_name (target)));
    }
  self->type_column = tg_event_rows_take_column (self, "type");
  tg_row_text_take_column (self->text, self->times.column);
  tg_row_text_take_column (self->text, self->times.clock_column);
  for (guint i = tg_table_header_count_row_names (self->body); i-- > 0;)
    tg_row_text_take_column (self->text, (int) i);
  self->states_old = self->columns[TG_COLUMN_OLD_VALUE] >= 0;
  self->states_new = self->columns[TG_COLUMN_NEW_VALUE] >= 0;
  self->states_reason = self->columns[TG_COLUMN_REASON] >= 0;
}

TgText
tg_event_rows_get_cell (const TgEventRows *self, int column)
{
  return column >= 0 && self->row->cells[column].data != NULL
             ? tg_text_trim (self->row->cells[column])
             : tg_text ("");
}

/* Names a key of a text column in the design, once. */
static void
add_label (TgEventRows *self, TgColumn column, TgText key, TgText label)
{
  g_autofree char *name = NULL;
  char *entry;

  if (key.length == 0 || label.length == 0 || tg_text_equal (key, label))
    return;
  entry = g_strdup_printf ("%c%.*s", 'A' + column, (int) key.length, key.data);
  if (!g_hash_table_add (self->labelled, entry))
    return;
  name = g_strndup (label.data, label.length);
  for (gsize i = 0; i < G_N_ELEMENTS (labelled_columns); i++)
    if (labelled_columns[i].column == column)
      tg_sink_add_design (
          self->body->sink,
          &(TgDesignEntry){ .kind = labelled_columns[i].kind, .key = entry + 1, .label = name });
}

void
tg_event_rows_take_labels (TgEventRows *self, const TgSink *draft)
{
  const GArray *labels = tg_sink_get_draft_labels (draft);

  for (guint i = 0; i < labels->len; i++)
    for (gsize j = 0; j < G_N_ELEMENTS (labelled_columns); j++)
      {
        const TgDesignEntry *entry = &g_array_index (labels, TgDesignEntry, i);

        if (labelled_columns[j].kind == entry->kind)
          add_label (self, labelled_columns[j].column, tg_text (entry->key),
                     tg_text (entry->label));
      }
}

/* For a row that says only that a value was written. */
static void
set_written (const TgEventRows *self, gboolean is_cleared, TgEvent *event)
{
  event->type = TG_EVENT_ITEM_VALUE_ENTERED;
  if (!self->states_old)
    event->flags |= TG_FLAG_DERIVE_TYPE;
  else if (event->text[TG_COLUMN_OLD_VALUE].length > 0)
    event->type = is_cleared ? TG_EVENT_ITEM_VALUE_DELETED : TG_EVENT_ITEM_VALUE_MODIFIED;
}

/* A word such as "Delete" means one thing on an item, another on a record, and a third on neither.
 * An unknown one that changes an item counts as doing so, so that no change is missed. */
static void
set_type (const TgEventRows *self, const TgAction *action, TgEvent *event)
{
  const TgText *text = event->text;
  const gboolean differs = !tg_text_equal (text[TG_COLUMN_OLD_VALUE], text[TG_COLUMN_NEW_VALUE]);
  /* With no column for the new value, nothing shows that it was cleared. */
  const gboolean is_cleared = self->states_new && text[TG_COLUMN_NEW_VALUE].length == 0;
  /* With no old value to compare, only replay can tell that a blank deletes one. */
  const gboolean may_delete = action->is_blank && !self->states_old && self->states_new;

  event->type = action->type;
  if (action->is_exact || (action->is_known && !tg_event_type_is_value (action->type)))
    return;
  if (text[TG_COLUMN_ITEM].length == 0)
    event->type = event->type == TG_EVENT_ITEM_VALUE_DELETED && text[TG_COLUMN_SUBJECT].length > 0
                      ? TG_EVENT_RECORD_DELETED
                      : TG_EVENT_OTHER;
  else if (action->is_known ? action->type == TG_EVENT_ITEM_VALUE_ENTERED : differs || may_delete)
    set_written (self, is_cleared, event);
  else if (action->type == TG_EVENT_ITEM_VALUE_MODIFIED && is_cleared && differs)
    event->type = TG_EVENT_ITEM_VALUE_DELETED;
  else if (action->is_blank && text[TG_COLUMN_NEW_VALUE].length > 0)
    event->type = TG_EVENT_ITEM_VALUE_ENTERED;
}

static void
note_unknown_action (TgEventRows *self, TgText word)
{
  char *copy;

  if (g_hash_table_size (self->unknown_actions) >= MAX_NOTED_ACTIONS)
    return;
  copy = g_strndup (word.data, word.length);
  if (g_hash_table_add (self->unknown_actions, copy))
    tg_sink_note (
        self->body->sink,
        N_ ("No meaning is set for the action “%s”. A row whose values show an entry, a change "
            "or a deletion is read as that. Any other is kept under the word itself."),
        copy);
}

void
tg_event_rows_classify (TgEventRows *self, TgText word, const TgAction *action, TgEvent *event)
{
  set_type (self, action, event);
  if (event->text[TG_COLUMN_SOURCE_TYPE].length == 0)
    event->text[TG_COLUMN_SOURCE_TYPE] = word;
  if (event->text[TG_COLUMN_OUTCOME].length == 0)
    event->text[TG_COLUMN_OUTCOME] = tg_text (action->outcome);
  if (!action->is_known && !action->is_blank)
    {
      event->flags |= TG_FLAG_ACTION_UNKNOWN;
      note_unknown_action (self, word);
    }
}

void
tg_event_rows_classify_as_written (TgEventRows *self, TgEvent *event)
{
  const TgText word = tg_event_rows_get_cell (self, self->type_column);

  tg_event_rows_classify (self, word, tg_actions_find (self->actions, word), event);
}

static void
complete_and_store (TgEventRows *self, TgEvent *event, TgText part)
{
  if (!self->states_old && tg_event_type_is_value (event->type))
    event->flags |= TG_FLAG_DERIVE_OLD_VALUE;
  if (!self->states_reason)
    event->flags |= TG_FLAG_NO_REASON_FIELD;
  if (event->text[TG_COLUMN_ACTOR_TYPE].length == 0
      && tg_actions_is_system_user (self->actions, event->text[TG_COLUMN_USER]))
    event->text[TG_COLUMN_ACTOR_TYPE] = tg_text ("SYSTEM");
  event->text[TG_COLUMN_DETAILS] = tg_row_text_make_details (
      self->text, self->row->cells, event->time == TG_TIME_NONE ? self->times.column : -1,
      event->text[TG_COLUMN_DETAILS]);
  if (event->identity.data == NULL)
    event->identity = tg_row_text_make_identity (self->text, self->body->written, part);
  tg_sink_add_event (self->body->sink, event);
}

void
tg_event_rows_emit (TgEventRows *self, const TgEvent *event, TgText part)
{
  TgEvent copy = *event;

  complete_and_store (self, &copy, part);
}

static void
read_cells (TgEventRows *self, TgEvent *event)
{
  const TgText *cells = self->row->cells;

#pragma GCC unroll 32
  for (TgColumn target = 0; target < TG_N_TEXT_COLUMNS; target++)
    {
      const TgText *cell = self->columns[target] >= 0 ? &cells[self->columns[target]] : NULL;

      if (cell != NULL && (target == TG_COLUMN_OLD_VALUE || target == TG_COLUMN_NEW_VALUE))
        event->text[target] =
            cell->length > 0 || self->body->table->has_nulls ? *cell : tg_text (NULL);
      else if (cell != NULL && cell->length > 0)
        event->text[target] = tg_text_trim (*cell);
      else
        event->text[target] = self->values[target];
      if (self->label_columns[target] >= 0)
        add_label (self, target, event->text[target],
                   tg_event_rows_get_cell (self, self->label_columns[target]));
    }
}

/* Whether a cell beside the action's holds the name of an event type, where its own does not. */
static gboolean
is_action_aside (TgEventRows *self)
{
  const int column = self->type_column;

  if (column < 0
      || tg_actions_find (self->actions, tg_event_rows_get_cell (self, column))->is_known)
    return FALSE;
  for (int other = MAX (0, column - 1);
       other <= column + 1 && other < (int) self->body->layout->n_columns; other++)
    {
      const TgText cell = tg_event_rows_get_cell (self, other);

      if (other != self->columns[TG_COLUMN_SOURCE_TYPE] && self->body->layout->names[other] != NULL
          && memchr (cell.data, '_', cell.length) != NULL
          && tg_actions_find (self->actions, cell)->is_exact)
        return TRUE;
    }
  return FALSE;
}

static gboolean
names_action (TgEventRows *self, const TgEvent *event)
{
  const TgAction *action =
      tg_actions_find (self->actions, tg_event_rows_get_cell (self, self->type_column));

  return action->is_known || (!action->is_blank && event->text[TG_COLUMN_SUBJECT].length > 0);
}

/* Why the row is no event, or NULL. A spreadsheet can shift cells and keep their number. */
static const char *
find_fault (TgEventRows *self, const TgEvent *event)
{
  const gboolean lacks_time = event->time == TG_TIME_NONE && !self->times.has_unknown_zone;

  if (lacks_time && tg_table_times_is_aside (&self->times, self->row))
    return _ ("The row's cells have shifted: its time is in another column.");
  if (self->body->layout->vendor == NULL && is_action_aside (self))
    return _ ("The row's cells have shifted: its action is in another column.");
  /* Such as a row of totals or of units. */
  if (lacks_time && event->text[TG_COLUMN_USER].length == 0
      && event->text[TG_COLUMN_ITEM].length == 0 && !names_action (self, event))
    return _ ("The row has no time, user or action, so it is not an event.");
  return NULL;
}

static gboolean
import_row (TgEventRows *self, GError **error)
{
  const char *fault = NULL;
  TgEvent event; /* Its texts are all set below, and clearing them first would double the cost. */

  event.type = TG_EVENT_OTHER;
  event.flags = 0;
  event.sequence = self->times.is_newest_first ? G_MAXUINT32 - self->number : self->number;
  event.identity = tg_text (NULL);
  if (!tg_table_times_set (&self->times, self->row, &event, error))
    return FALSE;
  read_cells (self, &event);
  fault = find_fault (self, &event);
  if (fault != NULL)
    tg_sink_reject (self->body->sink, "%s", fault);
  else if (self->dialect != NULL)
    self->dialect->read (self, self->dialect_state, &event);
  else
    {
      tg_event_rows_classify_as_written (self, &event);
      complete_and_store (self, &event, tg_text (NULL));
    }
  return TRUE;
}

gboolean
tg_event_rows_read (TgEventRows *self, GError **error)
{
  TgTableRow row;
  gboolean is_read;

  self->row = &row;
  is_read = tg_table_body_take_row (self->body, &row, error) && import_row (self, error);
  self->row = NULL;
  self->number += is_read;
  return is_read;
}

void
tg_event_rows_init (TgEventRows *self, TgTableBody *body)
{
  *self = (TgEventRows){
    .body = body,
    .actions = tg_actions_new (body->layout),
    .text = tg_row_text_new (body->layout, body->table->text),
    .unknown_actions = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL),
    .labelled = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL),
  };
}

void
tg_event_rows_begin (TgEventRows *self, const TgDialect *dialect)
{
  map_columns (self);
  self->dialect = dialect;
  tg_table_body_rewind (self->body);
  if (dialect != NULL && dialect->begin != NULL)
    self->dialect_state = dialect->begin (self);
  tg_table_body_rewind (self->body);
}

void
tg_event_rows_clear (TgEventRows *self)
{
  if (self->dialect_state != NULL)
    self->dialect->free_state (self->dialect_state);
  tg_table_times_clear (&self->times);
  tg_row_text_free (self->text);
  tg_actions_free (self->actions);
  g_hash_table_unref (self->unknown_actions);
  g_hash_table_unref (self->labelled);
}

/* A dialect may carry what it learns from row to row, so it is given them in turn. */
gboolean
tg_event_rows_import (TgTableBody *body, const TgDialect *dialect, GError **error)
{
  GError *cause = NULL;
  TgEventRows self;

  tg_event_rows_init (&self, body);
  if (tg_table_times_init (&self.times, body, &cause))
    {
      tg_event_rows_begin (&self, dialect);
      if (dialect != NULL || tg_event_pieces_read (&self, &cause))
        while (tg_event_rows_read (&self, &cause))
          continue;
    }
  tg_event_rows_clear (&self);
  if (cause != NULL)
    g_propagate_error (error, cause);
  return cause == NULL;
}
