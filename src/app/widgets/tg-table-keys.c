#include "app/widgets/tg-table-keys.h"

#include "app/widgets/tg-table-view.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

#define KEYS_KEY "tg-table-keys"
#define SIDEWAYS_SHARE 0.25
#define MOST_MENU_HEIGHT 300

typedef struct
{
  TgCellMenuFunc open_menu;
  GWeakRef row; /* That the open menu is about. */
} Keys;

static void
keys_free (gpointer keys)
{
  g_weak_ref_clear (&((Keys *) keys)->row);
  g_free (keys);
}

static void
scroll (GSimpleAction *action, GVariant *direction, gpointer view)
{
  GtkAdjustment *adjustment = gtk_scrollable_get_hadjustment (view);

  gtk_adjustment_set_value (adjustment, gtk_adjustment_get_value (adjustment)
                                            + g_variant_get_int32 (direction) * SIDEWAYS_SHARE
                                                  * gtk_adjustment_get_page_size (adjustment));
}

static void
close_menu (GtkButton *button)
{
  gtk_popover_popdown (
      GTK_POPOVER (gtk_widget_get_ancestor (GTK_WIDGET (button), GTK_TYPE_POPOVER)));
}

/* The button's number is twice the column's index, and one more for descending. */
static void
sort (GtkColumnView *view, GtkButton *button)
{
  const guint number = tg_button_get_number (button);
  g_autoptr (GtkColumnViewColumn) column =
      g_list_model_get_item (gtk_column_view_get_columns (view), number / 2);

  close_menu (button);
  gtk_column_view_sort_by_column (view, column,
                                  number % 2 == 0 ? GTK_SORT_ASCENDING : GTK_SORT_DESCENDING);
}

/* Closes the menu. NULL if the row that it was about has gone. */
static TgTableCell *
choose_cell (GtkColumnView *view, GtkButton *button)
{
  Keys *keys = g_object_get_data (G_OBJECT (view), KEYS_KEY);
  g_autoptr (GtkWidget) row = g_weak_ref_get (&keys->row);
  g_autoptr (GtkColumnViewColumn) column =
      g_list_model_get_item (gtk_column_view_get_columns (view), tg_button_get_number (button));
  TgTableCell *cell = row != NULL ? tg_table_view_find_cell (row, column) : NULL;

  close_menu (button);
  return cell != NULL && gtk_widget_get_mapped (GTK_WIDGET (cell)) ? cell : NULL;
}

static void
open_cell_menu (GtkColumnView *view, GtkButton *button)
{
  const Keys *keys = g_object_get_data (G_OBJECT (view), KEYS_KEY);
  TgTableCell *cell = choose_cell (view, button);

  if (cell != NULL)
    keys->open_menu (GTK_WIDGET (cell));
}

static void
open_profile (GtkColumnView *view, GtkButton *button)
{
  TgTableCell *cell = choose_cell (view, button);

  if (cell != NULL)
    tg_table_cell_open_profile (cell);
}

static void
add_sort_button (GtkBox *line, GtkColumnView *view, guint number, const char *icon, char *words)
{
  g_object_set (tg_box_add_button (line, NULL, "flat", G_CALLBACK (sort), view, number),
                "icon-name", icon, "tooltip-text", words, NULL);
  g_free (words);
}

/* The cell's text is given whole, as its tooltip would for the pointer. */
static void
add_column (GtkBox *menu, GtkColumnView *view, GtkColumnViewColumn *column, guint index,
            TgTableCell *cell)
{
  const Keys *keys = g_object_get_data (G_OBJECT (view), KEYS_KEY);
  const char *title = gtk_column_view_column_get_title (column);
  GtkBox *line = tg_box_add_box (menu, GTK_ORIENTATION_HORIZONTAL, 0, NULL);
  GtkBox *words = keys->open_menu != NULL
                      ? tg_box_add_link (line, G_CALLBACK (open_cell_menu), view, index)
                      : tg_box_add_box (line, GTK_ORIENTATION_VERTICAL, 2, "cell-words");

  gtk_widget_set_hexpand (GTK_WIDGET (words), TRUE);
  tg_box_add_label (words, title, "caption dim-label");
  tg_box_add_label (words, tg_table_cell_get_text (cell), NULL);
  if (tg_table_cell_is_link (cell))
    {
      g_autofree char *hint =
          g_strdup_printf (_ ("Open the Profile of %s"), tg_table_cell_get_text (cell));

      g_object_set (tg_box_add_button (line, NULL, "flat", G_CALLBACK (open_profile), view, index),
                    "icon-name", "avatar-default-symbolic", "tooltip-text", hint, NULL);
    }
  if (gtk_column_view_column_get_sorter (column) == NULL)
    return;
  add_sort_button (line, view, 2 * index, "view-sort-ascending-symbolic",
                   g_strdup_printf (_ ("Sort by %s, Ascending"), title));
  add_sort_button (line, view, 2 * index + 1, "view-sort-descending-symbolic",
                   g_strdup_printf (_ ("Sort by %s, Descending"), title));
}

static void
show_menu (GSimpleAction *action, GVariant *parameter, gpointer view)
{
  Keys *keys = g_object_get_data (view, KEYS_KEY);
  GListModel *columns = gtk_column_view_get_columns (view);
  GtkWidget *row = gtk_root_get_focus (gtk_widget_get_root (view));
  GtkWidget *menu;

  if (row == NULL || !GTK_IS_LIST_VIEW (gtk_widget_get_parent (row)))
    return;
  g_weak_ref_set (&keys->row, row);
  menu = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
  for (guint i = 0; i < g_list_model_get_n_items (columns); i++)
    {
      g_autoptr (GtkColumnViewColumn) column = g_list_model_get_item (columns, i);
      TgTableCell *cell = tg_table_view_find_cell (row, column);

      if (cell != NULL)
        add_column (GTK_BOX (menu), view, column, i, cell);
    }
  tg_show_popover (row, g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", menu, "hscrollbar-policy",
                                      GTK_POLICY_NEVER, "propagate-natural-height", TRUE,
                                      "max-content-height", MOST_MENU_HEIGHT, "width-request", 340,
                                      NULL));
}

static void
add_shortcut (GtkEventController *controller, const char *keys, const char *action,
              GVariant *arguments)
{
  GtkShortcut *shortcut =
      gtk_shortcut_new (gtk_shortcut_trigger_parse_string (keys), gtk_named_action_new (action));

  gtk_shortcut_set_arguments (shortcut, arguments);
  gtk_shortcut_controller_add_shortcut (GTK_SHORTCUT_CONTROLLER (controller), shortcut);
}

void
tg_table_keys_attach (GtkColumnView *view, TgCellMenuFunc open_menu)
{
  static const GActionEntry entries[] = {
    { .name = "menu", .activate = show_menu },
    { .name = "scroll", .activate = scroll, .parameter_type = "i" },
  };
  Keys *keys = g_object_get_data (G_OBJECT (view), KEYS_KEY);

  if (keys == NULL)
    {
      g_autoptr (GSimpleActionGroup) actions = g_simple_action_group_new ();
      GtkEventController *controller = gtk_shortcut_controller_new ();

      keys = g_new0 (Keys, 1);
      g_object_set_data_full (G_OBJECT (view), KEYS_KEY, keys, keys_free);
      g_action_map_add_action_entries (G_ACTION_MAP (actions), entries, G_N_ELEMENTS (entries),
                                       view);
      gtk_widget_insert_action_group (GTK_WIDGET (view), "keys", G_ACTION_GROUP (actions));
      add_shortcut (controller, "Menu|<Shift>F10", "keys.menu", NULL);
      add_shortcut (controller, "Left", "keys.scroll", g_variant_new_int32 (-1));
      add_shortcut (controller, "Right", "keys.scroll", g_variant_new_int32 (1));
      gtk_event_controller_set_propagation_phase (controller, GTK_PHASE_CAPTURE);
      gtk_widget_add_controller (GTK_WIDGET (view), controller);
    }
  keys->open_menu = open_menu;
}
