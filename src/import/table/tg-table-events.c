/* Keys are trimmed, values are kept exactly, and other columns go to the details. This is the hot
 * path of a large import: a row allocates nothing. */
#include "import/table/tg-table-events.h"

#include "core/tg-i18n.h"
#include "import/table/tg-table-times.h"
#include "import/tg-vocabulary.h"

/* An identity is this, then each filled cell after its folded header, in the headers' alphabetical
 * order. So a change of delimiter, quoting or column order leaves ids as they were. */
#define IDENTITY_VERSION "table/1"

#define MAX_NOTED_ACTIONS 20

typedef struct
{
  guint column;
  GString *prefix;
} IdentityPart;

typedef struct
{
  TgEventType type;
  gboolean is_blank;
  gboolean is_exact; /* The word is the name of the type. */
  gboolean is_known;
} Action;

typedef struct
{
  TgTableBody *body;
  TgTableTimes times;
  int columns[TG_N_TEXT_COLUMNS];
  int type_column;
  GArray *detail_columns;
  GArray *identity_parts;
  TgVocabulary *vocabulary;
  GHashTable *actions; /* By the word as written. */
  guint n_unknown_actions;
  GString *word;
  GString *identity;
  GString *details;
} Import;

static int
compare_parts (gconstpointer a, gconstpointer b)
{
  return strcmp (((const IdentityPart *) a)->prefix->str, ((const IdentityPart *) b)->prefix->str);
}

static void
clear_part (gpointer part)
{
  g_string_free (((IdentityPart *) part)->prefix, TRUE);
}

static gboolean
is_mapped (const Import *self, int column)
{
  for (TgColumn target = 0; target < TG_N_TEXT_COLUMNS; target++)
    if (self->columns[target] == column)
      return TRUE;
  return column == self->type_column || column == self->times.column
         || column == self->times.clock_column;
}

static void
map_columns (Import *self)
{
  for (TgColumn target = 0; target < TG_N_TEXT_COLUMNS; target++)
    self->columns[target] = tg_layout_find (self->body->layout, tg_column_get_name (target));
  /* A table's own details are one detail among the others. */
  self->columns[TG_COLUMN_DETAILS] = -1;
  self->type_column = tg_layout_find (self->body->layout, "type");

  g_array_set_clear_func (self->identity_parts, clear_part);
  for (guint i = 0; i < self->body->names->len; i++)
    {
      g_autofree char *folded = tg_text_fold_name (self->body->names->pdata[i]);
      IdentityPart part = { i, g_string_new (NULL) };

      g_string_printf (part.prefix, "\x1E%s\x1F", folded);
      g_array_append_val (self->identity_parts, part);
      if (!is_mapped (self, (int) i))
        g_array_append_val (self->detail_columns, i);
    }
  g_array_sort (self->identity_parts, compare_parts);
}

static TgText
make_identity (Import *self, const TgTableRow *row)
{
  const IdentityPart *parts = &g_array_index (self->identity_parts, IdentityPart, 0);
  gsize length = strlen (IDENTITY_VERSION);
  char *out = NULL;

  for (guint i = 0; i < self->identity_parts->len; i++)
    length += parts[i].prefix->len + row->cells[parts[i].column].length;
  out = g_stpcpy (g_string_set_size (self->identity, length)->str, IDENTITY_VERSION);
  for (guint i = 0; i < self->identity_parts->len; i++)
    {
      const TgText cell = row->cells[parts[i].column];

      if (cell.length == 0)
        continue;
      memcpy (out, parts[i].prefix->str, parts[i].prefix->len);
      memcpy (out + parts[i].prefix->len, cell.data, cell.length);
      out += parts[i].prefix->len + cell.length;
    }
  return (TgText){ self->identity->str, (gsize) (out - self->identity->str) };
}

static void
add_detail (Import *self, const TgTableRow *row, guint column)
{
  const TgText cell = tg_text_trim (row->cells[column]);

  if (cell.length == 0)
    return;
  if (self->details->len > 0)
    g_string_append_c (self->details, '\n');
  g_string_append (self->details, self->body->names->pdata[column]);
  g_string_append (self->details, ": ");
  for (gsize i = 0; i < cell.length; i++)
    g_string_append_c (self->details, g_ascii_isspace (cell.data[i]) ? ' ' : cell.data[i]);
}

static TgText
make_details (Import *self, const TgTableRow *row, const TgEvent *event)
{
  g_string_truncate (self->details, 0);
  for (guint i = 0; i < self->detail_columns->len; i++)
    add_detail (self, row, g_array_index (self->detail_columns, guint, i));
  if (event->time == TG_TIME_NONE)
    add_detail (self, row, (guint) self->times.column);
  return (TgText){ self->details->str, self->details->len };
}

static const Action *
find_action (Import *self, TgText text)
{
  const char *word =
      g_string_append_len (g_string_truncate (self->word, 0), text.data, (gssize) text.length)->str;
  Action *action = g_hash_table_lookup (self->actions, word);

  if (action != NULL)
    return action;
  action = g_new0 (Action, 1);
  action->is_blank = *word == '\0';
  action->is_exact = tg_event_type_parse (word, &action->type);
  action->is_known =
      action->is_exact || tg_vocabulary_find_type (self->vocabulary, word, NULL, &action->type);
  if (!action->is_known && *word != '\0' && self->n_unknown_actions++ < MAX_NOTED_ACTIONS)
    tg_sink_note (self->body->sink,
                  _ ("The action “%s” is not known. Its events are kept under that source type."),
                  word);
  g_hash_table_insert (self->actions, g_strdup (word), action);
  return action;
}

/* For a row that says only that a value was written. */
static void
set_written (const Import *self, TgEvent *event)
{
  /* With no column for the new value, nothing shows that it was cleared. */
  const gboolean is_cleared =
      self->columns[TG_COLUMN_NEW_VALUE] >= 0 && event->text[TG_COLUMN_NEW_VALUE].length == 0;

  event->type = TG_EVENT_ITEM_VALUE_ENTERED;
  if (self->columns[TG_COLUMN_OLD_VALUE] < 0)
    event->flags |= TG_FLAG_DERIVE_TYPE;
  else if (event->text[TG_COLUMN_OLD_VALUE].length > 0)
    event->type = is_cleared ? TG_EVENT_ITEM_VALUE_DELETED : TG_EVENT_ITEM_VALUE_MODIFIED;
}

/* A word such as "Delete" means one thing on an item, another on a record, and a third on neither.
 * An unknown one that changes an item counts as doing so, so that no change is missed. */
static void
set_type (const Import *self, const Action *action, TgEvent *event)
{
  const TgText *text = event->text;
  const gboolean differs = !tg_text_equal (text[TG_COLUMN_OLD_VALUE], text[TG_COLUMN_NEW_VALUE]);
  /* With no old value to compare, only replay can tell that a blank deletes one. */
  const gboolean may_delete = action->is_blank && self->columns[TG_COLUMN_OLD_VALUE] < 0
                              && self->columns[TG_COLUMN_NEW_VALUE] >= 0;

  event->type = action->is_known ? action->type : TG_EVENT_OTHER;
  if (action->is_exact || (action->is_known && !tg_event_type_is_value (action->type)))
    return;
  if (text[TG_COLUMN_ITEM].length == 0)
    event->type = event->type == TG_EVENT_ITEM_VALUE_DELETED && text[TG_COLUMN_SUBJECT].length > 0
                      ? TG_EVENT_RECORD_DELETED
                      : TG_EVENT_OTHER;
  else if (action->is_known ? action->type == TG_EVENT_ITEM_VALUE_ENTERED : differs || may_delete)
    set_written (self, event);
}

static void
read_cells (const Import *self, const TgTableRow *row, TgEvent *event)
{
  for (TgColumn target = 0; target < TG_N_TEXT_COLUMNS; target++)
    {
      const TgText *cell = self->columns[target] >= 0 ? &row->cells[self->columns[target]] : NULL;

      if (cell == NULL || (cell->length == 0 && !self->body->table->has_nulls))
        continue;
      event->text[target] = target == TG_COLUMN_OLD_VALUE || target == TG_COLUMN_NEW_VALUE
                                ? *cell
                                : tg_text_trim (*cell);
    }
}

/* Such as a row of totals or of units. */
static gboolean
is_no_event (const TgEvent *event)
{
  return event->time == TG_TIME_NONE && event->type == TG_EVENT_OTHER
         && event->text[TG_COLUMN_USER].length == 0 && event->text[TG_COLUMN_SUBJECT].length == 0;
}

static gboolean
import_row (Import *self, const TgTableRow *row, guint64 number, GError **error)
{
  const TgText word =
      self->type_column >= 0 ? tg_text_trim (row->cells[self->type_column]) : tg_text ("");
  TgEvent event = { .sequence = self->times.is_newest_first ? G_MAXUINT32 - number : number };

  if (!tg_table_times_set (&self->times, row, &event, error))
    return FALSE;
  read_cells (self, row, &event);
  set_type (self, find_action (self, word), &event);
  if (is_no_event (&event))
    {
      tg_sink_reject (self->body->sink, "%s",
                      _ ("The row has no time, user or action, so it is not an event."));
      return TRUE;
    }
  if (event.text[TG_COLUMN_SOURCE_TYPE].length == 0)
    event.text[TG_COLUMN_SOURCE_TYPE] = word;
  if (self->columns[TG_COLUMN_OLD_VALUE] < 0 && tg_event_type_is_value (event.type))
    event.flags |= TG_FLAG_DERIVE_OLD_VALUE;
  if (self->columns[TG_COLUMN_REASON] < 0)
    event.flags |= TG_FLAG_NO_REASON_FIELD;
  event.text[TG_COLUMN_DETAILS] = make_details (self, row, &event);
  event.identity = make_identity (self, row);
  tg_sink_add_event (self->body->sink, &event);
  return TRUE;
}

static void
import_rows (Import *self, GError **error)
{
  guint64 number = 0;
  TgTableRow row;

  map_columns (self);
  tg_table_body_rewind (self->body);
  while (tg_table_body_take_row (self->body, &row, error) && import_row (self, &row, number, error))
    number++;
}

gboolean
tg_table_import_events (TgTableBody *body, GError **error)
{
  g_autoptr (GArray) detail_columns = g_array_new (FALSE, FALSE, sizeof (guint));
  g_autoptr (GArray) identity_parts = g_array_new (FALSE, FALSE, sizeof (IdentityPart));
  g_autoptr (TgVocabulary) vocabulary = tg_vocabulary_new ("tables");
  g_autoptr (GHashTable) actions = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  g_autoptr (GString) word = g_string_new (NULL);
  g_autoptr (GString) identity = g_string_new (NULL);
  g_autoptr (GString) details = g_string_new (NULL);
  Import self = { .body = body,
                  .detail_columns = detail_columns,
                  .identity_parts = identity_parts,
                  .vocabulary = vocabulary,
                  .actions = actions,
                  .word = word,
                  .identity = identity,
                  .details = details };
  GError *cause = NULL;

  if (tg_table_times_init (&self.times, body, &cause))
    import_rows (&self, &cause);
  tg_table_times_clear (&self.times);
  if (cause == NULL)
    return TRUE;
  g_propagate_error (error, cause);
  return FALSE;
}
