/* Many systems export each field with its last edit, in the columns of an audit trail. */
#include "core/tg-i18n.h"
#include "import/table/tg-shapes.h"

/* A history shows itself within its first rows, so only a table that is none is read through. */
static gboolean
names_each_field_once (TgTableBody *body)
{
  g_autoptr (GHashTable) fields = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GString) key = g_string_new (NULL);
  const int items = tg_layout_find (body->layout, "item");
  TgTableRow row;

  for (tg_table_body_rewind (body); tg_table_body_peek_row (body, &row);)
    {
      tg_shape_append_key (body->layout, row.cells, g_string_truncate (key, 0));
      if (row.cells[items].length > 0 && !g_hash_table_add (fields, g_strdup (key->str)))
        return FALSE;
    }
  return g_hash_table_size (fields) > 0;
}

/* With an action or an old value, a table could show a change if there had been one. */
static gboolean
could_hide_changes (const TgLayout *layout)
{
  return tg_layout_find (layout, "item") >= 0 && tg_layout_find (layout, "new_value") >= 0
         && tg_layout_find (layout, "old_value") < 0 && tg_layout_find (layout, "type") < 0;
}

gboolean
tg_table_body_has_last_values (TgTableBody *body)
{
  const char *stated = tg_layout_get_setting (body->layout, TG_RULE_HISTORY);
  TgSource *source = tg_sink_get_source (body->sink);
  const gboolean has_last_values =
      stated != NULL ? g_str_equal (stated, TG_HISTORY_LAST_VALUES)
                     : could_hide_changes (body->layout) && names_each_field_once (body);

  if (has_last_values)
    {
      tg_source_set_property (source, TG_PROPERTY_HISTORY, TG_HISTORY_LAST_VALUES);
      tg_sink_note (body->sink,
                    N_ ("Each field has one row, so the export seems to hold last values and to "
                        "lack their history. Ask for the full audit trail, or set “history = "
                        "complete” in a mapping if nothing was ever changed."));
    }
  else if (stated != NULL && tg_source_get_property (source, TG_PROPERTY_HISTORY) == NULL)
    tg_source_set_property (source, TG_PROPERTY_HISTORY, stated);
  return has_last_values;
}

/* The reasons that systems give a first entry by themselves. */
static gpointer
begin (TgEventRows *rows)
{
  return g_regex_new ("^(\\W*|n/?a|none|new|(data )?ent(ry|ered)|created?|insert(ed)?|"
                      "(initial|first|original|new) (data|entry|value|save).*|initial|"
                      "(data )?import.*|automatic.*)$",
                      G_REGEX_CASELESS, 0, NULL);
}

/* Only a change has a reason, though the value that it replaced is gone. */
static void
read_row (TgEventRows *rows, gpointer first_entries, TgEvent *event)
{
  const TgText reason = event->text[TG_COLUMN_REASON];

  tg_event_rows_classify_as_written (rows, event);
  if (event->type == TG_EVENT_ITEM_VALUE_ENTERED && rows->type_column < 0 && !rows->states_old
      && reason.length > 0
      && !g_regex_match_full (first_entries, reason.data, (gssize) reason.length, 0, 0, NULL, NULL))
    {
      event->type = event->text[TG_COLUMN_NEW_VALUE].length > 0 ? TG_EVENT_ITEM_VALUE_MODIFIED
                                                                : TG_EVENT_ITEM_VALUE_DELETED;
      event->flags &= ~TG_FLAG_DERIVE_TYPE;
    }
  tg_event_rows_emit (rows, event, tg_text (NULL));
}

const TgDialect tg_shape_last_values = { .id = "last-values",
                                         .begin = begin,
                                         .read = read_row,
                                         .free_state = (GDestroyNotify) g_regex_unref };
