#include "app/shell/tg-names.h"

#include "app/widgets/tg-table-view.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

#include <adwaita.h>

#define DERIVED_KEY "tg-derived-name"
#define NAMED_ROW_KEY "tg-named-row"

/* More than anyone would listen to. */
#define MOST_BYTES 2000

static gboolean
has_label (gpointer widget)
{
  return gtk_test_accessible_has_property (widget, GTK_ACCESSIBLE_PROPERTY_LABEL);
}

static gboolean
is_labelled_by_another (gpointer widget)
{
  return gtk_test_accessible_has_relation (widget, GTK_ACCESSIBLE_RELATION_LABELLED_BY);
}

/* GTK has no getter, but its check returns the label when that differs from the one expected. */
char *
tg_names_dup_label (GtkWidget *widget)
{
  if (!has_label (widget))
    return NULL;
  return gtk_test_accessible_check_property (GTK_ACCESSIBLE (widget), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                             "");
}

/* Neither derived here, nor GTK's copy of a button's label, which keeps the mnemonic's mark. */
static char *
dup_given_label (GtkWidget *widget)
{
  g_autofree char *label = tg_names_dup_label (widget);
  const char *written = GTK_IS_BUTTON (widget) ? gtk_button_get_label (GTK_BUTTON (widget))
                        : GTK_IS_CHECK_BUTTON (widget)
                            ? gtk_check_button_get_label (GTK_CHECK_BUTTON (widget))
                            : NULL;

  if (g_strcmp0 (label, g_object_get_data (G_OBJECT (widget), DERIVED_KEY)) == 0
      || g_strcmp0 (label, written) == 0)
    return NULL;
  return g_steal_pointer (&label);
}

static void
set_derived_name (GtkWidget *widget, const char *name)
{
  g_autofree char *label = tg_names_dup_label (widget);

  if (has_label (widget) && g_str_equal (label != NULL ? label : "", name))
    return;
  g_object_set_data_full (G_OBJECT (widget), DERIVED_KEY, g_strdup (name), g_free);
  tg_widget_set_accessible_name (widget, name);
}

static void
append_part (GString *out, const char *separator, const char *part)
{
  if (part != NULL && *part != '\0' && out->len < MOST_BYTES)
    g_string_append_printf (out, "%s%s", out->len > 0 ? separator : "", part);
}

static gboolean
is_shown_part (GtkWidget *child)
{
  return gtk_widget_get_visible (child) && gtk_widget_get_child_visible (child)
         && !GTK_IS_POPOVER (child);
}

static void
append_contents (GString *out, GtkWidget *widget)
{
  if (GTK_IS_LABEL (widget))
    append_part (out, ", ", gtk_label_get_text (GTK_LABEL (widget)));
  else if (GTK_IS_INSCRIPTION (widget))
    append_part (out, ", ", gtk_inscription_get_text (GTK_INSCRIPTION (widget)));
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    if (is_shown_part (child))
      append_contents (out, child);
}

/* Each cell of @row after its heading, leaving out the empty ones; without @row, the headings. */
static void
append_columns (GString *out, GtkColumnView *table, GtkWidget *row)
{
  GListModel *columns = gtk_column_view_get_columns (table);

  for (guint i = 0; i < g_list_model_get_n_items (columns); i++)
    {
      g_autoptr (GtkColumnViewColumn) column = g_list_model_get_item (columns, i);
      TgTableCell *cell = row != NULL ? tg_table_view_find_cell (row, column) : NULL;
      const char *text = cell != NULL ? tg_table_cell_get_text (cell) : NULL;

      if (!gtk_column_view_column_get_visible (column)
          || (row != NULL && (text == NULL || *text == '\0')))
        continue;
      append_part (out, row != NULL ? "; " : ", ", gtk_column_view_column_get_title (column));
      append_part (out, ": ", text);
    }
}

static void
name_table (GtkWidget *widget, GtkColumnView *table)
{
  g_autoptr (GString) headings = g_string_new (NULL);
  GtkWidget *holder = gtk_widget_get_ancestor (widget, ADW_TYPE_BIN); /* None in a file chooser. */
  g_autofree char *name = holder != NULL ? dup_given_label (holder) : NULL;

  append_columns (headings, table, NULL);
  if (name == NULL)
    /* Translators: for screen readers; %s is a list of column headings. */
    name = g_strdup_printf (_ ("Table of %s"), headings->str);
  set_derived_name (widget, name);
}

static const char *
get_hint (GtkWidget *widget)
{
  GtkWidget *row = gtk_widget_get_ancestor (widget, ADW_TYPE_ACTION_ROW);

  if (gtk_widget_get_tooltip_text (widget) != NULL)
    return gtk_widget_get_tooltip_text (widget);
  if (GTK_IS_BUTTON (widget)
      && g_strcmp0 (gtk_button_get_icon_name (GTK_BUTTON (widget)), "window-close-symbolic") == 0)
    return _ ("Close"); /* A toast's button has no tooltip. */
  if (GTK_IS_ENTRY (widget) && gtk_entry_get_placeholder_text (GTK_ENTRY (widget)) != NULL)
    return gtk_entry_get_placeholder_text (GTK_ENTRY (widget));
  return row != NULL ? adw_preferences_row_get_title (ADW_PREFERENCES_ROW (row)) : NULL;
}

static gboolean
is_named_by_contents (GtkWidget *widget)
{
  return GTK_IS_BUTTON (widget) || GTK_IS_CHECK_BUTTON (widget) || GTK_IS_MENU_BUTTON (widget)
         || GTK_IS_LIST_BOX_ROW (widget) || GTK_IS_FLOW_BOX_CHILD (widget)
         || gtk_accessible_get_accessible_role (GTK_ACCESSIBLE (widget))
                == GTK_ACCESSIBLE_ROLE_COLUMN_HEADER;
}

static void
name_control (GtkWidget *widget)
{
  GtkWidget *parent = gtk_widget_get_parent (widget);
  g_autofree char *given = dup_given_label (widget);
  g_autoptr (GString) name = g_string_new (NULL);

  /* These pass the focus to a button of their own. */
  if (GTK_IS_MENU_BUTTON (parent) || GTK_IS_DROP_DOWN (parent))
    {
      g_autofree char *outer = tg_names_dup_label (parent);

      append_part (name, "", outer != NULL ? outer : get_hint (parent));
      if (GTK_IS_DROP_DOWN (parent))
        append_contents (name, widget);
    }
  else if (given == NULL && !GTK_IS_BUTTON (widget) && is_labelled_by_another (widget))
    return;
  else if (given == NULL && is_named_by_contents (widget))
    append_contents (name, widget);
  if (given == NULL && name->len == 0)
    append_part (name, "", get_hint (widget));
  if (given == NULL)
    set_derived_name (widget, name->str);

  /* GTK would add the button's icon or label to the name. */
  if ((given != NULL || name->len > 0) && is_labelled_by_another (widget))
    gtk_accessible_reset_relation (GTK_ACCESSIBLE (widget), GTK_ACCESSIBLE_RELATION_LABELLED_BY);
}

/* libadwaita 1.2 reports an entry row's focus on a nameless box, so its text speaks for it. */
static void
name_row_text (GtkWidget *text, GtkWidget *row)
{
  const gboolean is_new = !has_label (text);

  if (gtk_accessible_get_accessible_role (GTK_ACCESSIBLE (text)) == GTK_ACCESSIBLE_ROLE_NONE)
    g_object_set (text, "accessible-role", GTK_ACCESSIBLE_ROLE_TEXT_BOX, NULL);
  set_derived_name (text, adw_preferences_row_get_title (ADW_PREFERENCES_ROW (row)));
  if (!ADW_IS_PASSWORD_ENTRY_ROW (row) && (is_new || !gtk_widget_is_focus (text)))
    gtk_accessible_update_property (GTK_ACCESSIBLE (text), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                    gtk_editable_get_text (GTK_EDITABLE (text)), -1);
}

static void
name_widget (GtkWidget *widget)
{
  GtkWidget *parent = gtk_widget_get_parent (widget);

  if (GTK_IS_COLUMN_VIEW (widget))
    name_table (widget, GTK_COLUMN_VIEW (widget));
  else if (GTK_IS_LIST_VIEW (widget) && GTK_IS_COLUMN_VIEW (parent))
    name_table (widget, GTK_COLUMN_VIEW (parent));
  else if (GTK_IS_TEXT (widget) && gtk_widget_get_ancestor (widget, ADW_TYPE_ENTRY_ROW) != NULL)
    name_row_text (widget, gtk_widget_get_ancestor (widget, ADW_TYPE_ENTRY_ROW));
  else if (GTK_IS_EXPANDER (widget))
    set_derived_name (widget, gtk_expander_get_label (GTK_EXPANDER (widget)));
  else if (is_named_by_contents (widget) || GTK_IS_DROP_DOWN (widget) || GTK_IS_SWITCH (widget)
           || (GTK_IS_EDITABLE (widget) && !GTK_IS_TEXT (widget)))
    name_control (widget);
  else if (!has_label (widget) && !is_labelled_by_another (widget))
    set_derived_name (widget, ""); /* Or its type's name would be read out. */
}

static void
name_tree (GtkWidget *widget)
{
  name_widget (widget);
  for (GtkWidget *child = gtk_widget_get_first_child (widget);
       child != NULL && !GTK_IS_LIST_VIEW (widget); child = gtk_widget_get_next_sibling (child))
    if (gtk_widget_get_mapped (child))
      name_tree (child);
}

/* A row is reused for other items, so it must not keep its name once nothing renews it. */
static void
forget_row (gpointer row)
{
  set_derived_name (row, "");
  g_object_unref (row);
}

/* A row of a list view, or a pane that has only text. */
static void
name_row (GtkWindow *window, GtkWidget *row)
{
  GtkWidget *table = gtk_widget_get_ancestor (row, GTK_TYPE_COLUMN_VIEW);
  GtkWidget *parent = gtk_widget_get_parent (row);
  g_autoptr (GString) name = g_string_new (NULL);

  if (table != NULL)
    append_columns (name, GTK_COLUMN_VIEW (table), row);
  else
    append_contents (name, row);

  /* GTK 4.18 also stops at a tab that has no text yet. */
  if (name->len == 0 && GTK_IS_STACK (parent))
    append_part (name, "", gtk_stack_page_get_title (gtk_stack_get_page (GTK_STACK (parent), row)));
  if (g_object_get_data (G_OBJECT (window), NAMED_ROW_KEY) != row)
    g_object_set_data_full (G_OBJECT (window), NAMED_ROW_KEY, g_object_ref (row), forget_row);
  set_derived_name (row, name->str);
}

void
tg_names_update_focus (GtkWindow *window)
{
  GtkWidget *focus = gtk_window_get_focus (window);
  g_autofree char *given = focus != NULL ? dup_given_label (focus) : NULL;

  if (focus != NULL && given == NULL
      && (GTK_IS_LIST_VIEW (gtk_widget_get_parent (focus)) || GTK_IS_SCROLLED_WINDOW (focus)))
    {
      name_row (window, focus);
      return;
    }
  g_object_set_data (G_OBJECT (window), NAMED_ROW_KEY, NULL);
  if (focus != NULL && gtk_widget_get_parent (focus) != NULL)
    {
      name_widget (gtk_widget_get_parent (focus));
      name_widget (focus);
    }
}

void
tg_names_update (GtkWindow *window)
{
  name_tree (GTK_WIDGET (window));
  tg_names_update_focus (window);
}
