/* An array of the library's records as a GListModel, whose items are made on demand. Its property
 * "n-items" can be bound to a widget's "visible". */
#pragma once

#include <gio/gio.h>

#define TG_TYPE_ARRAY_ITEM (tg_array_item_get_type ())
G_DECLARE_FINAL_TYPE (TgArrayItem, tg_array_item, TG, ARRAY_ITEM, GObject)

gpointer tg_array_item_get_record (TgArrayItem *self);
guint tg_array_item_get_position (TgArrayItem *self);

#define TG_TYPE_ARRAY_MODEL (tg_array_model_get_type ())
G_DECLARE_FINAL_TYPE (TgArrayModel, tg_array_model, TG, ARRAY_MODEL, GObject)

TgArrayModel *tg_array_model_new (void);

/* Replaces every item. The model and its items keep a reference to @records, which may be NULL and
 * must not change afterwards. */
void tg_array_model_set_records (TgArrayModel *self, GPtrArray *records);
