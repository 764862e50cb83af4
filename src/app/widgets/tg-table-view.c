#include "app/widgets/tg-table-view-private.h"

#include "app/widgets/tg-blank-list.h"
#include "app/widgets/tg-focus.h"
#include "app/widgets/tg-table-keys.h"
#include "app/widgets/tg-text-scale.h"
#include "core/tg-i18n.h"
#include "core/tg-text.h"

/* More than a cell can show; laying out megabytes of text would stall the window. */
#define MOST_CELL_CHARACTERS 400

/* GTK counts a list's height in an int, so a longer table is shown in parts. This many rows fit at
 * 107 pixels each. */
#define PART_LENGTH 20000000U

G_DEFINE_FINAL_TYPE (TgTableView, tg_table_view, ADW_TYPE_BIN)

enum
{
  PROP_TOOLS = 1,
  PROP_HAS_FOOTER,
};

static const char *const tone_styles[] = { [TG_TONE_DIM] = "dim-label",
                                           [TG_TONE_GOOD] = "success",
                                           [TG_TONE_CAUTION] = "warning",
                                           [TG_TONE_ALARM] = "error" };

static guint
get_position (GtkWidget *cell)
{
  const TgColumnBinding *column = g_object_get_data (G_OBJECT (cell), "column");
  const guint position =
      gtk_list_item_get_position (g_object_get_data (G_OBJECT (cell), "list-item"));

  return position != GTK_INVALID_LIST_POSITION ? column->view->first + position : position;
}

static void
shorten (GString *text)
{
  if (g_utf8_strlen (text->str, -1) <= MOST_CELL_CHARACTERS)
    return;
  g_string_truncate (
      text, (gsize) (g_utf8_offset_to_pointer (text->str, MOST_CELL_CHARACTERS) - text->str));
  g_string_append (text, "…");
}

/* GTK may ask for a row while it is being told that the row is gone. */
static gboolean
has_row (const TgTableView *self, guint position)
{
  return self->table != NULL && position < tg_table_get_n_rows (self->table);
}

static gboolean
on_query_tooltip (GtkWidget *cell, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip,
                  const TgColumnBinding *column)
{
  const TgTableView *self = column->view;
  g_autoptr (GString) text = g_string_new (NULL);

  if (!has_row (self, get_position (cell)))
    return FALSE;
  tg_table_read_label (self->table, get_position (cell), column->index, text);
  shorten (text);
  if (self->delegate->append_tooltip != NULL)
    self->delegate->append_tooltip (self->owner, get_position (cell), column->id, text);
  gtk_tooltip_set_text (tooltip, text->str);
  return text->len > 0;
}

static void
open_cell_menu (GtkWidget *cell)
{
  const TgColumnBinding *column = g_object_get_data (G_OBJECT (cell), "column");

  column->view->delegate->open_menu (column->view->owner, get_position (cell), column->id, cell);
}

static void
on_setup (GtkListItemFactory *factory, GtkListItem *item, TgColumnBinding *column)
{
  GtkWidget *cell =
      g_object_new (GTK_TYPE_INSCRIPTION, "text-overflow", GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_END,
                    "has-tooltip", TRUE, NULL);

  g_object_set_data (G_OBJECT (cell), "list-item", item);
  g_object_set_data (G_OBJECT (cell), "column", column);
  g_signal_connect (cell, "query-tooltip", G_CALLBACK (on_query_tooltip), column);
  if (column->view->delegate->open_menu != NULL)
    {
      GtkEventController *click =
          g_object_new (GTK_TYPE_GESTURE_CLICK, "button", GDK_BUTTON_SECONDARY, NULL);

      g_signal_connect_swapped (click, "pressed", G_CALLBACK (open_cell_menu), cell);
      gtk_widget_add_controller (cell, click);
    }
  gtk_list_item_set_child (item, cell);
}

static void
on_bind (GtkListItemFactory *factory, GtkListItem *item, const TgColumnBinding *column)
{
  const TgTableView *self = column->view;
  const guint position = get_position (gtk_list_item_get_child (item));
  const char *classes[] = { NULL, NULL };
  g_autoptr (GString) text = g_string_new (NULL);
  g_autoptr (GString) shown = g_string_new (NULL);

  if (has_row (self, position))
    {
      const TgTone tone = tg_table_read_label (self->table, position, column->index, text);

      if (self->delegate->get_style != NULL)
        classes[0] = self->delegate->get_style (self->owner, position, column->id);
      if (classes[0] == NULL)
        classes[0] = tone_styles[tone];
    }
  shorten (text);
  tg_text_append_printable (shown, text->str);
  gtk_inscription_set_text (GTK_INSCRIPTION (gtk_list_item_get_child (item)), shown->str);
  gtk_widget_set_css_classes (gtk_list_item_get_child (item), classes);
}

/* GTK keeps no cell for a hidden column, and puts that of a column shown later at the end. */
GtkInscription *
tg_table_view_find_cell (GtkWidget *row, GtkColumnViewColumn *column)
{
  const TgColumnBinding *wanted =
      g_object_get_data (G_OBJECT (gtk_column_view_column_get_factory (column)), "column");

  for (GtkWidget *frame = gtk_widget_get_first_child (row); frame != NULL;
       frame = gtk_widget_get_next_sibling (frame))
    {
      GtkWidget *cell = gtk_widget_get_first_child (frame);

      if (cell != NULL && g_object_get_data (G_OBJECT (cell), "column") == wanted)
        return GTK_INSCRIPTION (cell);
    }
  return NULL;
}

static int
note_probe (gconstpointer a, gconstpointer b, gpointer user_data)
{
  const TgColumnBinding *column = user_data;

  column->view->probed_column = column->id;
  return GTK_ORDERING_SMALLER;
}

/* GTK 4.8 cannot say which header was clicked, but a trial comparison asks that column first. */
static void
on_sorter_changed (TgTableView *self)
{
  const GtkOrdering order =
      gtk_sorter_compare (gtk_column_view_get_sorter (self->view), self, self->view);

  if (order != GTK_ORDERING_EQUAL)
    self->delegate->sort (self->owner, self->probed_column, order == GTK_ORDERING_LARGER);
}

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

static void
add_column (TgTableView *self, const TgTableColumn *column, guint index)
{
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new ();
  g_autoptr (GtkColumnViewColumn) added =
      gtk_column_view_column_new (tg_table_column_get_title (column), factory);
  TgColumnBinding *binding = g_new (TgColumnBinding, 1);

  *binding = (TgColumnBinding){ self, added, index, column->id, column->width };
  g_ptr_array_add (self->bindings, binding);
  g_object_set_data_full (G_OBJECT (factory), "column", binding, g_free);
  g_signal_connect (factory, "setup", G_CALLBACK (on_setup), binding);
  g_signal_connect (factory, "bind", G_CALLBACK (on_bind), binding);
  g_object_set (added, "fixed-width", (int) (column->width * tg_text_scale_get ()), "expand",
                (column->flags & TG_TABLE_EXPANDS) != 0, "resizable", TRUE, NULL);
  if (self->delegate->sort != NULL)
    {
      g_autoptr (GtkSorter) sorter = GTK_SORTER (gtk_custom_sorter_new (note_probe, binding, NULL));

      gtk_column_view_column_set_sorter (added, sorter);
    }
  gtk_column_view_append_column (self->view, added);
}

static gboolean
has_columns_of (const TgTableView *self, const TgTable *table)
{
  guint n_titled = 0;

  for (guint i = 0; i < tg_table_get_n_columns (table); i++)
    {
      const TgTableColumn *column = tg_table_get_column (table, i);
      const TgColumnBinding *binding;

      if (column->title == NULL)
        continue;
      if (n_titled == self->bindings->len)
        return FALSE;
      binding = self->bindings->pdata[n_titled++];
      if (binding->index != i || binding->id != column->id || binding->width != column->width)
        return FALSE;
    }
  return n_titled == self->bindings->len;
}

static void
replace_columns (TgTableView *self, const TgTable *table)
{
  self->n_rows = self->first = 0;
  g_object_set (self->selection, "model", NULL, NULL);
  for (guint i = 0; i < self->bindings->len; i++)
    gtk_column_view_remove_column (self->view, tg_table_view_get_column (self, i));
  g_ptr_array_set_size (self->bindings, 0);
  if (!self->has_keys)
    tg_table_keys_attach (self->view, self->delegate->open_menu != NULL ? open_cell_menu : NULL);
  self->has_keys = TRUE;
  for (guint i = 0; i < tg_table_get_n_columns (table); i++)
    if (tg_table_get_column (table, i)->title != NULL)
      add_column (self, tg_table_get_column (table, i), i);
}

/* Returns its number of rows. */
static guint
take_table (TgTableView *self, const TgTable *table)
{
  G_GNUC_UNUSED g_autoptr (TgTable) earlier = self->table;

  if (table != NULL && !has_columns_of (self, table))
    replace_columns (self, table);
  self->table = table != NULL ? tg_table_ref (table) : NULL;
  for (guint i = 0; table != NULL && i < self->bindings->len; i++)
    {
      const TgColumnBinding *binding = self->bindings->pdata[i];

      gtk_column_view_column_set_title (
          binding->shown, tg_table_column_get_title (tg_table_get_column (table, binding->index)));
    }
  return table != NULL ? tg_table_get_n_rows (table) : 0;
}

GtkColumnViewColumn *
tg_table_view_get_column (TgTableView *self, guint index)
{
  return ((const TgColumnBinding *) self->bindings->pdata[index])->shown;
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
  rows = tg_blank_list_new (get_part_length (self));
  g_object_set (self->selection, "model", rows, NULL);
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
    if (!GTK_IS_INSCRIPTION (child))
      refill_cells (child);
    else if (get_position (child) != GTK_INVALID_LIST_POSITION)
      on_bind (NULL, g_object_get_data (G_OBJECT (child), "list-item"),
               g_object_get_data (G_OBJECT (child), "column"));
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
  g_autoptr (GListModel) rows = NULL;

  if (GTK_IS_SINGLE_SELECTION (self->selection))
    gtk_single_selection_set_selected (GTK_SINGLE_SELECTION (self->selection),
                                       GTK_INVALID_LIST_POSITION);
  else
    gtk_selection_model_unselect_all (self->selection);
  self->first = first;
  g_object_get (self->selection, "model", &rows, NULL);
  tg_blank_list_set_length (rows, get_part_length (self));
  tg_table_view_refresh (self);
  show_count (self);
}

void
tg_table_view_refill (TgTableView *self, const TgTable *table, const char *why_empty)
{
  if (table == NULL || tg_table_get_n_rows (table) == 0 || self->n_rows == 0
      || !has_columns_of (self, table))
    {
      tg_table_view_set_table (self, table, why_empty);
      return;
    }
  self->n_rows = take_table (self, table);
  self->first = 0;
  show_part (self, 0);
}

static void
on_activated (TgTableView *self, guint position)
{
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
  for (GtkWidget *child = gtk_widget_get_first_child (GTK_WIDGET (self->view)); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    if (GTK_IS_LIST_VIEW (child))
      {
        gtk_widget_activate_action (child, "list.select-item", "(ubb)", position - self->first,
                                    FALSE, FALSE);
        gtk_widget_activate_action (child, "list.scroll-to-item", "u", position - self->first);
      }
}

static void
turn_part (GtkWidget *widget, const char *action, GVariant *parameter)
{
  TgTableView *self = TG_TABLE_VIEW (widget);

  tg_table_view_select (self, g_str_equal (action, "table.next-part") ? self->first + PART_LENGTH
                                                                      : self->first - 1);
}

/* The list then goes to its own start or end. Shift extends the selection, within the part. */
static gboolean
on_key_pressed (TgTableView *self, guint key, guint code, GdkModifierType state)
{
  if ((state & GDK_SHIFT_MASK) != 0)
    return GDK_EVENT_PROPAGATE;
  if (key == GDK_KEY_Home || key == GDK_KEY_KP_Home)
    show_part_with (self, 0);
  else if (key == GDK_KEY_End || key == GDK_KEY_KP_End)
    show_part_with (self, self->n_rows - 1);
  return GDK_EVENT_PROPAGATE;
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
tg_table_view_finalize (GObject *object)
{
  g_clear_pointer (&TG_TABLE_VIEW (object)->table, tg_table_unref);
  g_ptr_array_unref (TG_TABLE_VIEW (object)->bindings);
  G_OBJECT_CLASS (tg_table_view_parent_class)->finalize (object);
}

static void
tg_table_view_class_init (TgTableViewClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);
  const GParamFlags flags = G_PARAM_WRITABLE | G_PARAM_STATIC_STRINGS;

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
  gtk_widget_init_template (GTK_WIDGET (self));
  tg_export_button_set_source (self->export_button, tg_table_view_dup_export, self);
  watch_selection (self);
  g_signal_connect_object (self->view, "activate", G_CALLBACK (on_activated), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (gtk_column_view_get_sorter (self->view), "changed",
                           G_CALLBACK (on_sorter_changed), self, G_CONNECT_SWAPPED);
}
