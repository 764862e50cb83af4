#include "app/widgets/tg-table-view-private.h"

#include "app/widgets/tg-blank-list.h"
#include "app/widgets/tg-focus.h"
#include "app/widgets/tg-split-view.h"
#include "core/tg-i18n.h"
#include "core/tg-text.h"

/* GTK counts a list's height in an int, so a longer table is shown in parts. This many rows fit at
 * 107 pixels each. */
#define PART_LENGTH 20000000U

/* GTK makes the widgets of some 200 rows at once, which would stall the window. So a list begins
 * with a screenful, and grows between frames. */
#define ROWS_WITH_WIDGETS 220
#define ROWS_AT_A_TIME 36

G_DEFINE_FINAL_TYPE (TgTableView, tg_table_view, ADW_TYPE_BIN)

enum
{
  PROP_TOOLS = 1,
  PROP_HAS_FOOTER,
};

static void
on_selected (TgTableView *self)
{
  g_autoptr (GtkBitset) selected = tg_table_view_dup_selection (self);

  if (gtk_bitset_get_size (selected) == 1 && self->delegate->selected != NULL)
    self->delegate->selected (self->owner, gtk_bitset_get_minimum (selected));
}

static guint
get_part_length (const TgTableView *self)
{
  return MIN (self->n_rows - self->first, PART_LENGTH);
}

static char *
describe_rows (const TgTableView *self, const char *all)
{
  g_autofree char *from = tg_text_format_count (self->first + 1);
  g_autofree char *to = tg_text_format_count (self->first + get_part_length (self));

  if (self->n_rows > PART_LENGTH)
    return g_strdup_printf (_ ("Rows %s to %s of %s"), from, to, all);
  return g_strdup_printf (ngettext ("%s row", "%s rows", self->n_rows), all);
}

static void
show_count (TgTableView *self)
{
  g_autoptr (GtkBitset) selected = tg_table_view_dup_selection (self);
  const guint64 n_selected = gtk_bitset_get_size (selected);
  g_autofree char *all = tg_text_format_count (self->n_rows);
  g_autofree char *some = tg_text_format_count (n_selected);
  g_autofree char *text = n_selected > 1 ? g_strdup_printf (_ ("%s of %s selected"), some, all)
                                         : describe_rows (self, all);

  gtk_label_set_text (self->count, text);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "table.copy", n_selected > 0);
  gtk_widget_set_visible (self->parts, self->n_rows > PART_LENGTH);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "table.previous-part", self->first > 0);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "table.next-part",
                                 self->n_rows - self->first > PART_LENGTH);
}

static void
watch_selection (TgTableView *self)
{
  g_signal_connect_object (self->selection, "selection-changed", G_CALLBACK (show_count), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->selection, "items-changed", G_CALLBACK (show_count), self,
                           G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  show_count (self);
  g_signal_connect_object (self->selection, "selection-changed", G_CALLBACK (on_selected), self,
                           G_CONNECT_SWAPPED);
}

void
tg_table_view_allow_many (TgTableView *self)
{
  g_autoptr (GtkMultiSelection) selection = gtk_multi_selection_new (NULL);

  self->selection = GTK_SELECTION_MODEL (selection);
  gtk_column_view_set_model (self->view, self->selection);
  watch_selection (self);
}

void
tg_table_view_open_on_click (TgTableView *self, GCallback opened)
{
  gtk_column_view_set_single_click_activate (self->view, TRUE);
  self->opened = (void (*) (gpointer, guint)) opened;
}

GtkBitset *
tg_table_view_dup_selection (TgTableView *self)
{
  g_autoptr (GtkBitset) live = gtk_selection_model_get_selection (self->selection);
  GtkBitset *selected = gtk_bitset_copy (live);

  gtk_bitset_shift_right (selected, self->first);
  return selected;
}

void
tg_table_view_set_delegate (TgTableView *self, const TgTableDelegate *delegate, gpointer owner)
{
  self->delegate = delegate;
  self->owner = owner;
}

/* Returns its number of rows. */
static guint
take_table (TgTableView *self, const TgTable *table)
{
  G_GNUC_UNUSED g_autoptr (TgTable) earlier = self->table;

  g_clear_handle_id (&self->growing, g_source_remove);
  if (table != NULL && !tg_table_view_has_columns_of (self, table))
    tg_table_view_replace_columns (self, table);

  /* The heading that was clicked to sort must stay under the pointer. */
  if (!self->is_sorting)
    tg_table_view_forget_widths (self);
  self->is_sorting = FALSE;
  self->table = table != NULL ? tg_table_ref (table) : NULL;
  for (guint i = 0; table != NULL && i < self->bindings->len; i++)
    {
      TgColumnBinding *binding = self->bindings->pdata[i];

      binding->profiles =
          tg_table_column_find_profiles (tg_table_get_column (table, binding->index));
      gtk_column_view_column_set_title (
          binding->shown, tg_table_column_get_title (tg_table_get_column (table, binding->index)));
    }
  return table != NULL ? tg_table_get_n_rows (table) : 0;
}

static gboolean add_rows (gpointer data);

static GListModel *
get_rows (TgTableView *self)
{
  g_autoptr (GListModel) rows = NULL;

  g_object_get (self->selection, "model", &rows, NULL);
  return rows;
}

/* Brings the list to the part's length, or at least to @least rows and the rest later. */
static void
grow_list (TgTableView *self, guint least)
{
  const guint length = g_list_model_get_n_items (get_rows (self));
  const guint wanted = MAX (length, least);

  g_clear_handle_id (&self->growing, g_source_remove);
  if (wanted >= MIN (get_part_length (self), ROWS_WITH_WIDGETS))
    tg_blank_list_set_length (get_rows (self), get_part_length (self));
  else
    {
      self->growing = g_idle_add (add_rows, self);
      tg_blank_list_set_length (get_rows (self), wanted);
    }
}

static gboolean
add_rows (gpointer data)
{
  TgTableView *self = data;

  self->growing = 0;
  grow_list (self, g_list_model_get_n_items (get_rows (self)) + ROWS_AT_A_TIME);
  return G_SOURCE_REMOVE;
}

void
tg_table_view_set_table (TgTableView *self, const TgTable *table, const char *why_empty)
{
  g_autoptr (GListModel) rows = NULL;
  const gboolean had_focus = tg_focus_is_within (GTK_WIDGET (self->stack));

  /* Emptied first, or GTK would search every new row for the ones that it was showing. */
  g_object_set (self->selection, "model", NULL, NULL);
  self->n_rows = take_table (self, table);
  self->first = 0;
  rows = tg_blank_list_new (0);
  g_object_set (self->selection, "model", rows, NULL);
  grow_list (self, ROWS_AT_A_TIME);
  gtk_label_set_text (self->why_empty, why_empty != NULL ? why_empty : "");
  gtk_stack_set_visible_child_name (self->stack, self->n_rows > 0 ? "rows" : "empty");
  if (had_focus)
    tg_focus_await (GTK_WIDGET (self));
}

static void
refill_cells (GtkWidget *widget)
{
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    if (TG_IS_TABLE_CELL (child))
      tg_table_cell_fill (TG_TABLE_CELL (child));
    else
      refill_cells (child);
}

void
tg_table_view_refresh (TgTableView *self)
{
  refill_cells (GTK_WIDGET (self->view));
}

/* Keeps the widgets, and the scrolled position. */
static void
show_part (TgTableView *self, guint first)
{
  if (GTK_IS_SINGLE_SELECTION (self->selection))
    gtk_single_selection_set_selected (GTK_SINGLE_SELECTION (self->selection),
                                       GTK_INVALID_LIST_POSITION);
  else
    gtk_selection_model_unselect_all (self->selection);
  self->first = first;
  grow_list (self, ROWS_AT_A_TIME);
  tg_table_view_refresh (self);
  show_count (self);
}

void
tg_table_view_refill (TgTableView *self, const TgTable *table, const char *why_empty)
{
  if (table == NULL || tg_table_get_n_rows (table) == 0 || self->n_rows == 0
      || !tg_table_view_has_columns_of (self, table))
    {
      tg_table_view_set_table (self, table, why_empty);
      return;
    }
  self->n_rows = take_table (self, table);
  self->first = 0;
  show_part (self, 0);
}

/* The folded view in which the selected row's detail is out of sight, or NULL. */
static TgSplitView *
find_folded_view (TgTableView *self)
{
  GtkWidget *split = gtk_widget_get_ancestor (GTK_WIDGET (self), TG_TYPE_SPLIT_VIEW);

  return split != NULL && self->opened == NULL
                 && tg_split_view_hides_detail_of (TG_SPLIT_VIEW (split), GTK_WIDGET (self))
             ? TG_SPLIT_VIEW (split)
             : NULL;
}

static TgTableCell *
pick_cell (TgTableView *self, double x, double y)
{
  GtkWidget *picked = gtk_widget_pick (GTK_WIDGET (self->view), x, y, GTK_PICK_DEFAULT);

  /* The padding around a cell is its parent's. */
  if (picked != NULL && !TG_IS_TABLE_CELL (picked))
    picked = gtk_widget_get_first_child (picked);
  return TG_IS_TABLE_CELL (picked) ? TG_TABLE_CELL (picked) : NULL;
}

static void
on_secondary_click (TgTableView *self, int n_presses, double x, double y)
{
  TgTableCell *cell = pick_cell (self, x, y);

  if (cell != NULL && self->delegate->open_menu != NULL)
    tg_table_view_open_cell_menu (GTK_WIDGET (cell));
}

static void
show_detail (gpointer data)
{
  g_autoptr (TgTableView) self = data;

  if (find_folded_view (self) != NULL)
    tg_split_view_show_detail (find_folded_view (self));
}

/* Not at once: the row has yet to hear of the click. */
static void
on_click (TgTableView *self, int n_presses, double x, double y, GtkEventController *click)
{
  if ((gtk_event_controller_get_current_event_state (click) & (GDK_SHIFT_MASK | GDK_CONTROL_MASK))
          == 0
      && find_folded_view (self) != NULL && pick_cell (self, x, y) != NULL)
    g_idle_add_once (show_detail, g_object_ref (self));
}

static void
on_activated (TgTableView *self, guint position)
{
  if (find_folded_view (self) != NULL)
    {
      tg_table_view_select (self, self->first + position);
      show_detail (g_object_ref (self));
      return;
    }
  if (self->delegate->activated != NULL)
    self->delegate->activated (self->owner, self->first + position);
  if (self->opened != NULL)
    self->opened (self->owner, self->first + position);
}

guint
tg_table_view_get_n_rows (TgTableView *self)
{
  return self->n_rows;
}

static void
show_part_with (TgTableView *self, guint position)
{
  if (position < self->n_rows && position - position % PART_LENGTH != self->first)
    show_part (self, position - position % PART_LENGTH);
}

void
tg_table_view_select (TgTableView *self, guint position)
{
  show_part_with (self, position);
  if (self->growing != 0)
    grow_list (self, position - self->first + ROWS_AT_A_TIME);
  gtk_widget_activate_action (self->list, "list.select-item", "(ubb)", position - self->first,
                              FALSE, FALSE);
  gtk_widget_activate_action (self->list, "list.scroll-to-item", "u", position - self->first);
}

static void
turn_part (GtkWidget *widget, const char *action, GVariant *parameter)
{
  TgTableView *self = TG_TABLE_VIEW (widget);

  tg_table_view_select (self, g_str_equal (action, "table.next-part") ? self->first + PART_LENGTH
                                                                      : self->first - 1);
}

/* Within one part the list goes to its start or end by itself, and Shift extends the selection. */
static gboolean
on_key_pressed (TgTableView *self, guint key, guint code, GdkModifierType state)
{
  const gboolean is_home = key == GDK_KEY_Home || key == GDK_KEY_KP_Home;
  const gboolean is_end = key == GDK_KEY_End || key == GDK_KEY_KP_End;

  if (self->growing != 0)
    grow_list (self, G_MAXUINT);
  if ((state & GDK_SHIFT_MASK) != 0 || self->n_rows <= PART_LENGTH || !(is_home || is_end))
    return GDK_EVENT_PROPAGATE;

  /* The row that has the focus may go with its part, and GTK 4.18 would still send it the keys. */
  gtk_root_set_focus (gtk_widget_get_root (GTK_WIDGET (self)), NULL);
  tg_table_view_select (self, is_home ? 0 : self->n_rows - 1);
  tg_focus_enter (GTK_WIDGET (self));
  return GDK_EVENT_STOP;
}

static void
tg_table_view_set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  TgTableView *self = TG_TABLE_VIEW (object);

  if (id == PROP_TOOLS)
    adw_bin_set_child (self->tools, g_value_get_object (value));
  else
    gtk_widget_set_visible (self->footer, g_value_get_boolean (value));
}

static void
tg_table_view_dispose (GObject *object)
{
  g_clear_handle_id (&TG_TABLE_VIEW (object)->growing, g_source_remove);
  g_clear_weak_pointer (&TG_TABLE_VIEW (object)->pointed_link);
  G_OBJECT_CLASS (tg_table_view_parent_class)->dispose (object);
}

static void
tg_table_view_finalize (GObject *object)
{
  g_clear_object (&TG_TABLE_VIEW (object)->layout);
  g_hash_table_unref (TG_TABLE_VIEW (object)->advances);
  g_clear_pointer (&TG_TABLE_VIEW (object)->table, tg_table_unref);
  g_ptr_array_unref (TG_TABLE_VIEW (object)->bindings);
  G_OBJECT_CLASS (tg_table_view_parent_class)->finalize (object);
}

static void
tg_table_view_class_init (TgTableViewClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);
  const GParamFlags flags = G_PARAM_WRITABLE | G_PARAM_STATIC_STRINGS;

  G_OBJECT_CLASS (class)->dispose = tg_table_view_dispose;
  G_OBJECT_CLASS (class)->finalize = tg_table_view_finalize;
  G_OBJECT_CLASS (class)->set_property = tg_table_view_set_property;
  g_object_class_install_property (
      G_OBJECT_CLASS (class), PROP_TOOLS,
      g_param_spec_object ("tools", NULL, NULL, GTK_TYPE_WIDGET, flags));
  g_object_class_install_property (G_OBJECT_CLASS (class), PROP_HAS_FOOTER,
                                   g_param_spec_boolean ("has-footer", NULL, NULL, TRUE, flags));
  g_type_ensure (TG_TYPE_EXPORT_BUTTON);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/widgets/table-view.ui");
  gtk_widget_class_bind_template_child (widget_class, TgTableView, stack);
  gtk_widget_class_bind_template_child (widget_class, TgTableView, view);
  gtk_widget_class_bind_template_child (widget_class, TgTableView, why_empty);
  gtk_widget_class_bind_template_child (widget_class, TgTableView, selection);
  gtk_widget_class_bind_template_child (widget_class, TgTableView, footer);
  gtk_widget_class_bind_template_child (widget_class, TgTableView, parts);
  gtk_widget_class_bind_template_child (widget_class, TgTableView, count);
  gtk_widget_class_bind_template_child (widget_class, TgTableView, tools);
  gtk_widget_class_bind_template_child (widget_class, TgTableView, export_button);
  gtk_widget_class_bind_template_callback (widget_class, on_key_pressed);
  gtk_widget_class_bind_template_callback (widget_class, on_click);
  gtk_widget_class_bind_template_callback (widget_class, on_secondary_click);
  gtk_widget_class_install_action (widget_class, "table.previous-part", NULL, turn_part);
  gtk_widget_class_install_action (widget_class, "table.next-part", NULL, turn_part);
  gtk_widget_class_install_action (widget_class, "table.copy", NULL, tg_table_view_copy_selection);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_c, GDK_CONTROL_MASK, "table.copy",
                                       NULL);
}

static void
tg_table_view_init (TgTableView *self)
{
  static const TgTableDelegate none = { 0 };

  self->delegate = &none;
  self->bindings = g_ptr_array_new ();
  self->advances = g_hash_table_new (NULL, NULL);
  gtk_widget_init_template (GTK_WIDGET (self));
  tg_table_view_keep_fitted (self);
  self->list = gtk_widget_get_first_child (GTK_WIDGET (self->view));
  while (!GTK_IS_LIST_VIEW (self->list))
    self->list = gtk_widget_get_next_sibling (self->list);
  tg_table_view_watch_links (self);
  tg_export_button_set_source (self->export_button, tg_table_view_dup_export, self);
  watch_selection (self);
  g_signal_connect_object (self->view, "activate", G_CALLBACK (on_activated), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (gtk_column_view_get_sorter (self->view), "changed",
                           G_CALLBACK (tg_table_view_sort), self, G_CONNECT_SWAPPED);
}
