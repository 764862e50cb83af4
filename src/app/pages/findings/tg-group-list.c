#include "app/pages/findings/tg-group-list.h"

#include "app/widgets/tg-blank-list.h"
#include "app/widgets/tg-list-rows.h"
#include "app/widgets/tg-tags.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

struct _TgGroupList
{
  AdwBin parent_instance;
  GtkListView *view;
  GtkSingleSelection *selection;
  GPtrArray *groups;
  gboolean is_replacing;
};

G_DEFINE_FINAL_TYPE (TgGroupList, tg_group_list, ADW_TYPE_BIN)

static guint chosen_signal;

static void
on_setup (TgGroupList *self, GtkListItem *item)
{
  GtkBox *row = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6));

  gtk_widget_set_hexpand (tg_box_add_label (row, NULL, NULL), TRUE);
  tg_box_add_tag (row, NULL, NULL);
  tg_list_item_adopt (item, GTK_WIDGET (row));
}

static void
on_bind (TgGroupList *self, GtkListItem *item)
{
  const TgFindingGroup *group = self->groups->pdata[gtk_list_item_get_position (item)];
  GtkWidget *row = gtk_list_item_get_child (item);
  g_autofree char *count = tg_text_format_count (group->items->len);
  g_autoptr (GString) text = g_string_new (NULL);
  TgSeverity worst = TG_SEVERITY_HIGH;

  while (worst < TG_SEVERITY_LOW && group->by_severity[worst] == 0)
    worst++;
  tg_text_append_printable (text, group->label);
  gtk_label_set_text (GTK_LABEL (gtk_widget_get_first_child (row)), text->str);
  tg_tag_set (GTK_LABEL (gtk_widget_get_last_child (row)), count,
              group->key != NULL ? tg_severity_get_name (worst) : "counted");

  g_string_append_c (text, '\n');
  g_string_append_printf (
      text, _ ("High: %u. Medium: %u. Low: %u."), group->by_severity[TG_SEVERITY_HIGH],
      group->by_severity[TG_SEVERITY_MEDIUM], group->by_severity[TG_SEVERITY_LOW]);
  gtk_widget_set_tooltip_text (row, text->str);
}

static void
on_selected (TgGroupList *self)
{
  if (!self->is_replacing && tg_group_list_get_position (self) != GTK_INVALID_LIST_POSITION)
    g_signal_emit (self, chosen_signal, 0);
}

void
tg_group_list_set_groups (TgGroupList *self, GPtrArray *groups, guint position)
{
  g_autoptr (GPtrArray) rows = NULL;

  self->is_replacing = TRUE;
  g_clear_pointer (&self->groups, g_ptr_array_unref);
  self->groups = g_ptr_array_ref (groups);
  tg_blank_list_set_length (gtk_single_selection_get_model (self->selection), groups->len);
  rows = tg_list_view_dup_items (GTK_WIDGET (self->view));
  for (guint i = 0; i < rows->len; i++)
    on_bind (self, rows->pdata[i]);
  gtk_single_selection_set_selected (self->selection, position);
  if (position < groups->len)
    gtk_widget_activate_action (GTK_WIDGET (self->view), "list.scroll-to-item", "u", position);
  self->is_replacing = FALSE;
}

guint
tg_group_list_get_position (TgGroupList *self)
{
  return gtk_single_selection_get_selected (self->selection);
}

static void
tg_group_list_finalize (GObject *object)
{
  g_clear_pointer (&TG_GROUP_LIST (object)->groups, g_ptr_array_unref);
  G_OBJECT_CLASS (tg_group_list_parent_class)->finalize (object);
}

static void
tg_group_list_class_init (TgGroupListClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = tg_group_list_finalize;
  chosen_signal = g_signal_new ("chosen", TG_TYPE_GROUP_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/pages/findings/group-list.ui");
  gtk_widget_class_bind_template_child (widget_class, TgGroupList, view);
  gtk_widget_class_bind_template_child (widget_class, TgGroupList, selection);
  gtk_widget_class_bind_template_callback (widget_class, on_selected);
}

static void
tg_group_list_init (TgGroupList *self)
{
  g_autoptr (GtkListItemFactory) factory = gtk_signal_list_item_factory_new ();
  g_autoptr (GListModel) rows = tg_blank_list_new (0);

  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_single_selection_set_model (self->selection, rows);
  g_signal_connect_swapped (factory, "setup", G_CALLBACK (on_setup), self);
  g_signal_connect_swapped (factory, "bind", G_CALLBACK (on_bind), self);
  gtk_list_view_set_factory (self->view, factory);
}
