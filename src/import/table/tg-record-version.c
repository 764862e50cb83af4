#include "import/table/tg-record-version.h"

static TgText
get_cell (TgRecordVersion self, int column)
{
  return tg_text (tg_dataset_get_cell (self.table, self.row, column));
}

TgText
tg_record_version_get (TgRecordVersion self, const char *column)
{
  return self.table != NULL ? get_cell (self, tg_dataset_find_column (self.table, column))
                            : tg_text (NULL);
}

gboolean
tg_record_version_compare (TgRecordVersion self, TgRecordVersion earlier, guint column,
                           TgEvent *event)
{
  const TgText value = get_cell (self, (int) column);
  const TgText old_value =
      earlier.table == self.table
          ? get_cell (earlier, (int) column)
          : tg_record_version_get (earlier, tg_dataset_get_column (self.table, column)->name);

  if (tg_text_equal (old_value, value))
    return FALSE;
  event->type = old_value.length == 0 ? TG_EVENT_ITEM_VALUE_ENTERED
                : value.length == 0   ? TG_EVENT_ITEM_VALUE_DELETED
                                      : TG_EVENT_ITEM_VALUE_MODIFIED;
  event->text[TG_COLUMN_OLD_VALUE] = old_value;
  event->text[TG_COLUMN_NEW_VALUE] = value;
  return TRUE;
}
