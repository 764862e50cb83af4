#include "app/pages/findings/tg-finding-list.h"

#include "app/widgets/tg-blank-list.h"
#include "app/widgets/tg-episode-row.h"
#include "app/widgets/tg-focus.h"
#include "app/widgets/tg-list-rows.h"

struct _TgFindingList
{
  AdwBin parent_instance;
  GtkScrolledWindow *scroller;
  GtkWidget *view;
  GtkMultiSelection *selection;
  GPtrArray *items;
  gboolean are_episodes;
  gboolean is_replacing;

  /* What to restore once new rows have been laid out. */
  guint settling;
  double kept_offset;
  gboolean wants_focus;
};

G_DEFINE_FINAL_TYPE (TgFindingList, tg_finding_list, ADW_TYPE_BIN)

static guint chosen_signal;

static void
on_setup (TgFindingList *self, GtkListItem *item)
{
  tg_list_item_adopt (item, g_object_new (TG_TYPE_EPISODE_ROW, NULL));
}

static void
on_bind (TgFindingList *self, GtkListItem *item)
{
  TgEpisodeRow *row = TG_EPISODE_ROW (gtk_list_item_get_child (item));
  gconstpointer shown = self->items->pdata[gtk_list_item_get_position (item)];

  if (self->are_episodes)
    tg_episode_row_show (row, shown);
  else
    tg_episode_row_show_finding (row, shown);
}

static void
on_selection_changed (TgFindingList *self)
{
  if (!self->is_replacing)
    g_signal_emit (self, chosen_signal, 0);
}

static void
on_activate (GtkWidget *self)
{
  gtk_widget_activate_action (self, "queue.enter", NULL);
}

GtkBitset *
tg_finding_list_dup_selection (TgFindingList *self)
{
  g_autoptr (GtkBitset) live =
      gtk_selection_model_get_selection (GTK_SELECTION_MODEL (self->selection));

  return gtk_bitset_copy (live);
}

/* GTK 4.8 has no call to focus a position, but it always keeps a row for the selected one. */
static gboolean
tg_finding_list_grab_focus (GtkWidget *widget)
{
  g_autoptr (GPtrArray) rows = tg_list_view_dup_items (TG_FINDING_LIST (widget)->view);

  for (guint i = 0; i < rows->len; i++)
    if (gtk_list_item_get_selected (rows->pdata[i]))
      return gtk_widget_grab_focus (
          gtk_widget_get_parent (gtk_list_item_get_child (rows->pdata[i])));
  return FALSE;
}

/* Scrolls from @offset no further than it takes to show the selection. */
static void
reveal (TgFindingList *self, double offset)
{
  GtkAdjustment *adjustment = gtk_scrolled_window_get_vadjustment (self->scroller);
  g_autoptr (GtkBitset) selected = tg_finding_list_dup_selection (self);
  const double row_height = gtk_adjustment_get_upper (adjustment) / MAX (self->items->len, 1);
  const double top = row_height * gtk_bitset_get_minimum (selected);
  const double lowest = top + row_height - gtk_adjustment_get_page_size (adjustment);

  if (!gtk_bitset_is_empty (selected))
    gtk_adjustment_set_value (adjustment, MIN (MAX (offset, lowest), top));
}

static gboolean
settle (GtkWidget *widget, GdkFrameClock *clock, gpointer user_data)
{
  TgFindingList *self = TG_FINDING_LIST (widget);

  /* A tick comes before its frame's layout, so the first is too early. */
  if (self->settling-- > 1)
    return G_SOURCE_CONTINUE;
  reveal (self, self->kept_offset);
  if (self->wants_focus)
    gtk_widget_grab_focus (widget);
  self->wants_focus = FALSE;
  return G_SOURCE_REMOVE;
}

static double
get_offset (TgFindingList *self)
{
  return gtk_adjustment_get_value (gtk_scrolled_window_get_vadjustment (self->scroller));
}

void
tg_finding_list_select (TgFindingList *self, guint position)
{
  gtk_widget_activate_action (self->view, "list.select-item", "(ubb)", position, FALSE, FALSE);
  if (self->settling == 0)
    reveal (self, get_offset (self));
}

void
tg_finding_list_select_all (TgFindingList *self)
{
  gtk_selection_model_select_all (GTK_SELECTION_MODEL (self->selection));
}

void
tg_finding_list_set_items (TgFindingList *self, GPtrArray *items, gboolean are_episodes,
                           guint position)
{
  g_autoptr (GPtrArray) rows = NULL;
  GtkRoot *root = gtk_widget_get_root (GTK_WIDGET (self));
  GtkWidget *focus = root != NULL ? gtk_root_get_focus (root) : NULL;

  if (focus != NULL && gtk_widget_is_ancestor (focus, GTK_WIDGET (self)))
    {
      self->wants_focus = TRUE;
      gtk_root_set_focus (root, NULL);
    }
  if (self->settling == 0)
    {
      self->kept_offset = get_offset (self);
      gtk_widget_add_tick_callback (GTK_WIDGET (self), settle, NULL, NULL);
    }
  self->settling = 2;

  self->is_replacing = TRUE;
  gtk_selection_model_unselect_all (GTK_SELECTION_MODEL (self->selection));
  g_ptr_array_ref (items);
  g_ptr_array_unref (self->items);
  self->items = items;
  self->are_episodes = are_episodes;
  tg_blank_list_set_length (gtk_multi_selection_get_model (self->selection), items->len);
  rows = tg_list_view_dup_items (self->view);
  for (guint i = 0; i < rows->len; i++)
    on_bind (self, rows->pdata[i]);
  if (position < items->len)
    tg_finding_list_select (self, position);
  self->is_replacing = FALSE;
  on_selection_changed (self);
}

static void
tg_finding_list_finalize (GObject *object)
{
  g_ptr_array_unref (TG_FINDING_LIST (object)->items);
  G_OBJECT_CLASS (tg_finding_list_parent_class)->finalize (object);
}

static void
tg_finding_list_class_init (TgFindingListClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = tg_finding_list_finalize;
  widget_class->focus = tg_focus_move_in_bin;
  widget_class->grab_focus = tg_finding_list_grab_focus;
  chosen_signal = g_signal_new ("chosen", TG_TYPE_FINDING_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/pages/findings/finding-list.ui");
  gtk_widget_class_bind_template_child (widget_class, TgFindingList, scroller);
  gtk_widget_class_bind_template_child (widget_class, TgFindingList, view);
  gtk_widget_class_bind_template_child (widget_class, TgFindingList, selection);
  gtk_widget_class_bind_template_callback (widget_class, on_selection_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_activate);
}

static void
tg_finding_list_init (TgFindingList *self)
{
  g_autoptr (GtkListItemFactory) factory = gtk_signal_list_item_factory_new ();
  g_autoptr (GListModel) rows = tg_blank_list_new (0);

  self->items = g_ptr_array_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_multi_selection_set_model (self->selection, rows);
  g_signal_connect_swapped (factory, "setup", G_CALLBACK (on_setup), self);
  g_signal_connect_swapped (factory, "bind", G_CALLBACK (on_bind), self);
  gtk_list_view_set_factory (GTK_LIST_VIEW (self->view), factory);
}
