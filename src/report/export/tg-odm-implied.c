#include "report/export/tg-odm-implied.h"

#include "store/tg-field-cursor.h"

#include <stdbool.h>

static void
add_implied (GHashTable *all, TgOdmImplied implied)
{
  GArray *list = g_hash_table_lookup (all, GUINT_TO_POINTER (implied.cause));

  if (list == NULL)
    {
      list = g_array_new (FALSE, FALSE, sizeof (TgOdmImplied));
      g_hash_table_insert (all, GUINT_TO_POINTER (implied.cause), list);
    }
  g_array_append_val (list, implied);
}

static gboolean
is_of_outer_group (const TgEvents *events, TgRow row, TgRow field)
{
  return tg_events_get_level (events, row) == TG_LEVEL_GROUP
         && tg_events_get_code (events, row, TG_COLUMN_GROUP_REPEAT)
                != tg_events_get_code (events, field, TG_COLUMN_GROUP_REPEAT);
}

static void
follow_field (TgFieldCursor *cursor, const bool *is_kept, GHashTable *all)
{
  gboolean had_value = tg_field_cursor_has_value (cursor);

  while (tg_field_cursor_step (cursor))
    {
      const TgEffect effect = cursor->transition->effect;
      const gboolean has_value = tg_field_cursor_has_value (cursor);

      if (has_value != had_value && is_kept[cursor->row] && is_kept[cursor->value.row]
          && (effect == TG_EFFECT_RESTORE
              || (effect == TG_EFFECT_DELETE
                  && is_of_outer_group (cursor->events, cursor->row, cursor->value.row))))
        add_implied (all, (TgOdmImplied){ cursor->row, cursor->value, !has_value });
      had_value = has_value;
    }
}

GHashTable *
tg_odm_find_implied (const TgTrail *trail, const GArray *rows)
{
  GHashTable *all = g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) g_array_unref);
  g_autofree bool *is_kept = g_new0 (bool, tg_trail_get_n_rows (trail) + 1);
  g_autoptr (TgFieldCursor) cursor = tg_field_cursor_new (trail);

  for (guint i = 0; i < rows->len; i++)
    is_kept[g_array_index (rows, TgRow, i)] = true;
  for (guint field = 0; field < cursor->fields->n_fields; field++)
    {
      tg_field_cursor_seek_values (cursor, field);
      follow_field (cursor, is_kept, all);
    }
  return all;
}
