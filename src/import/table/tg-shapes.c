#include "import/table/tg-shapes.h"

/* Without the date that a delivery's name may end in, so that a record stays one. */
char *
tg_shape_dup_table_name (const TgTableBody *body)
{
  char *name =
      body->table->name != NULL ? g_strdup (body->table->name) : tg_input_dup_stem (body->input);
  g_auto (GStrv) parts = g_regex_split_simple ("(?<=.)[-_ ]\\d{4}[-_ T\\d]*$", name, 0, 0);

  if (parts[0] != NULL)
    name[strlen (parts[0])] = '\0';
  return name;
}

void
tg_shape_place_record (const TgEventRows *rows, int key_column, const char *name, TgEvent *event)
{
  TgText *text = event->text;

  if (key_column >= 0)
    text[text[TG_COLUMN_FORM_REPEAT].length == 0 ? TG_COLUMN_FORM_REPEAT : TG_COLUMN_REFERENCE] =
        tg_event_rows_get_cell (rows, key_column);
  if (text[TG_COLUMN_FORM].length == 0)
    text[TG_COLUMN_FORM] = tg_text (name);
}

TgEventType
tg_shape_get_record_type (const TgAction *action)
{
  if (action->type == TG_EVENT_ITEM_VALUE_DELETED)
    return TG_EVENT_RECORD_DELETED;
  return action->is_blank || tg_event_type_is_value (action->type) ? TG_EVENT_RECORD_UPDATED
                                                                   : action->type;
}

void
tg_shape_append_key (const TgLayout *layout, const TgText *cells, GString *key)
{
  static const char *const within[] = { "form", "record_key", "item", NULL };
  static const char *const place[] = { "study",        "site", "subject",     "visit",
                                       "visit_repeat", "form", "form_repeat", "group",
                                       "group_repeat", "item", NULL };
  const char *const *names = tg_layout_find (layout, "record_key") >= 0 ? within : place;

  for (guint i = 0; i < layout->n_columns; i++)
    if (layout->names[i] != NULL && g_strv_contains (names, layout->names[i]))
      {
        const TgText cell = tg_text_trim (cells[i]);

        if (cell.length > 0)
          g_string_append_len (key, cell.data, (gssize) cell.length);
        g_string_append_c (key, '\x1F');
      }
}
