#include "app/models/tg-array-model.h"

struct _TgArrayItem
{
  GObject parent_instance;
  GPtrArray *records;
  guint position;
};

G_DEFINE_FINAL_TYPE (TgArrayItem, tg_array_item, G_TYPE_OBJECT)

gpointer
tg_array_item_get_record (TgArrayItem *self)
{
  return self->records->pdata[self->position];
}

guint
tg_array_item_get_position (TgArrayItem *self)
{
  return self->position;
}

static void
tg_array_item_finalize (GObject *object)
{
  g_ptr_array_unref (TG_ARRAY_ITEM (object)->records);
  G_OBJECT_CLASS (tg_array_item_parent_class)->finalize (object);
}

static void
tg_array_item_class_init (TgArrayItemClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tg_array_item_finalize;
}

static void
tg_array_item_init (TgArrayItem *self)
{
}

struct _TgArrayModel
{
  GObject parent_instance;
  GPtrArray *records;
};

static GParamSpec *n_items_property;

static GType
get_item_type (GListModel *model)
{
  return TG_TYPE_ARRAY_ITEM;
}

static guint
get_n_items (GListModel *model)
{
  const GPtrArray *records = TG_ARRAY_MODEL (model)->records;

  return records != NULL ? records->len : 0;
}

static gpointer
get_item (GListModel *model, guint position)
{
  TgArrayItem *item;

  if (position >= get_n_items (model))
    return NULL;
  item = g_object_new (TG_TYPE_ARRAY_ITEM, NULL);
  item->records = g_ptr_array_ref (TG_ARRAY_MODEL (model)->records);
  item->position = position;
  return item;
}

static void
init_list_model (GListModelInterface *interface)
{
  interface->get_item_type = get_item_type;
  interface->get_n_items = get_n_items;
  interface->get_item = get_item;
}

G_DEFINE_FINAL_TYPE_WITH_CODE (TgArrayModel, tg_array_model, G_TYPE_OBJECT,
                               G_IMPLEMENT_INTERFACE (G_TYPE_LIST_MODEL, init_list_model))

TgArrayModel *
tg_array_model_new (void)
{
  return g_object_new (TG_TYPE_ARRAY_MODEL, NULL);
}

void
tg_array_model_set_records (TgArrayModel *self, GPtrArray *records)
{
  const guint n_before = get_n_items (G_LIST_MODEL (self));
  const guint n_after = records != NULL ? records->len : 0;
  G_GNUC_UNUSED g_autoptr (GPtrArray) before = self->records;

  self->records = records != NULL ? g_ptr_array_ref (records) : NULL;
  if (n_before > 0 || n_after > 0)
    g_list_model_items_changed (G_LIST_MODEL (self), 0, n_before, n_after);
  if (n_before != n_after)
    g_object_notify_by_pspec (G_OBJECT (self), n_items_property);
}

static void
tg_array_model_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  g_value_set_uint (value, get_n_items (G_LIST_MODEL (object)));
}

static void
tg_array_model_finalize (GObject *object)
{
  g_clear_pointer (&TG_ARRAY_MODEL (object)->records, g_ptr_array_unref);
  G_OBJECT_CLASS (tg_array_model_parent_class)->finalize (object);
}

static void
tg_array_model_class_init (TgArrayModelClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tg_array_model_finalize;
  G_OBJECT_CLASS (klass)->get_property = tg_array_model_get_property;
  n_items_property = g_param_spec_uint ("n-items", NULL, NULL, 0, G_MAXUINT, 0,
                                        G_PARAM_READABLE | G_PARAM_STATIC_STRINGS);
  g_object_class_install_property (G_OBJECT_CLASS (klass), 1, n_items_property);
}

static void
tg_array_model_init (TgArrayModel *self)
{
}
