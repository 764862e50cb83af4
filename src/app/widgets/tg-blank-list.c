#include "app/widgets/tg-blank-list.h"

G_DECLARE_FINAL_TYPE (TgBlankList, tg_blank_list, TG, BLANK_LIST, GObject)

struct _TgBlankList
{
  GObject parent_instance;
  guint length;
};

static GType
get_item_type (GListModel *model)
{
  return G_TYPE_OBJECT;
}

static guint
get_n_items (GListModel *model)
{
  return TG_BLANK_LIST (model)->length;
}

static gpointer
get_item (GListModel *model, guint position)
{
  return position < get_n_items (model) ? g_object_new (G_TYPE_OBJECT, NULL) : NULL;
}

static void
init_list_model (GListModelInterface *interface)
{
  interface->get_item_type = get_item_type;
  interface->get_n_items = get_n_items;
  interface->get_item = get_item;
}

G_DEFINE_FINAL_TYPE_WITH_CODE (TgBlankList, tg_blank_list, G_TYPE_OBJECT,
                               G_IMPLEMENT_INTERFACE (G_TYPE_LIST_MODEL, init_list_model))

static void
tg_blank_list_class_init (TgBlankListClass *class)
{
}

static void
tg_blank_list_init (TgBlankList *self)
{
}

GListModel *
tg_blank_list_new (guint length)
{
  TgBlankList *self = g_object_new (tg_blank_list_get_type (), NULL);

  self->length = length;
  return G_LIST_MODEL (self);
}

void
tg_blank_list_set_length (GListModel *list, guint length)
{
  const guint old_length = TG_BLANK_LIST (list)->length;
  const guint n_kept = MIN (old_length, length);

  TG_BLANK_LIST (list)->length = length;
  if (length != old_length)
    g_list_model_items_changed (list, n_kept, old_length - n_kept, length - n_kept);
}
