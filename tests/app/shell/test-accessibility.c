/* Every page and dialog as the keyboard and a screen reader meet it, and with 200% text.
 * All of it is in high contrast. */
#include "app/shell/tg-names.h"
#include "app/shell/tg-shortcuts.h"
#include "app/widgets/tg-chart-view.h"
#include "app/widgets/tg-table-view.h"
#include "app/window-tour.h"
#include "support/tg-test.h"

#include <math.h>

#define SCREEN_WIDTH 1280
#define SCREEN_HEIGHT 720
#define MOST_TAB_STOPS 150

/* Gathered over a whole tour, so that one run shows them all. */
static GString *faults;

/* "action keys" for what our widgets bind. */
static GHashTable *bound;

static void
add_fault (const char *stop, GtkWidget *widget, const char *fault)
{
  g_string_append_printf (faults, "%s: %s:", stop, fault);
  for (guint depth = 0; widget != NULL && depth < 6; depth++)
    {
      const char *id = gtk_buildable_get_buildable_id (GTK_BUILDABLE (widget));

      g_string_append_printf (faults, " %s",
                              id != NULL && *id != '_' ? id : G_OBJECT_TYPE_NAME (widget));
      widget = gtk_widget_get_parent (widget);
    }
  g_string_append_c (faults, '\n');
}

static void
assert_no_faults (void)
{
  if (faults->len > 0)
    g_test_message ("%s", faults->str);
  g_assert_cmpuint (faults->len, ==, 0);
}

static gboolean
needs_name (GtkWidget *widget)
{
  if (gtk_widget_get_ancestor (gtk_widget_get_parent (widget), GTK_TYPE_LIST_VIEW) != NULL)
    return FALSE; /* Named as they get the focus, which tab_round() checks. */
  if (!gtk_widget_get_can_focus (widget))
    return FALSE;
  return GTK_IS_BUTTON (widget) || GTK_IS_CHECK_BUTTON (widget) || GTK_IS_MENU_BUTTON (widget)
         || GTK_IS_DROP_DOWN (widget) || GTK_IS_SWITCH (widget) || GTK_IS_SCALE (widget)
         || (GTK_IS_EDITABLE (widget) && !GTK_IS_TEXT (widget)) || GTK_IS_TEXT_VIEW (widget)
         || GTK_IS_LIST_VIEW (widget) || GTK_IS_COLUMN_VIEW (widget) || GTK_IS_LIST_BOX_ROW (widget)
         || TG_IS_CHART_AREA (widget);
}

/* GTK labels a button by its icon, which says nothing. */
static gboolean
is_named (GtkWidget *widget)
{
  g_autofree char *label = tg_names_dup_label (widget);
  const gboolean has_other = gtk_test_accessible_has_relation (GTK_ACCESSIBLE (widget),
                                                               GTK_ACCESSIBLE_RELATION_LABELLED_BY);

  if (GTK_IS_BUTTON (widget))
    return label != NULL && *label != '_' && !has_other;
  if (GTK_IS_TEXT (widget) && label == NULL)
    return is_named (gtk_widget_get_parent (widget));
  return label != NULL || has_other;
}

static void
check_names (GtkWidget *place, const char *stop)
{
  g_autoptr (GPtrArray) widgets = driver_list (place);

  if (GTK_IS_WINDOW (place) && !is_named (place))
    add_fault (stop, place, "no title");
  for (guint i = 1; i < widgets->len; i++)
    if (needs_name (widgets->pdata[i]) && !is_named (widgets->pdata[i]))
      add_fault (stop, widgets->pdata[i], "no name");
}

static gboolean
is_tab_stop (GtkWidget *widget)
{
  for (GtkWidget *outer = widget; outer != NULL; outer = gtk_widget_get_parent (outer))
    if (!gtk_widget_get_can_focus (outer) || GTK_IS_LIST_VIEW (outer)
        || GTK_IS_WINDOW_CONTROLS (outer))
      return FALSE;
  return gtk_widget_get_mapped (widget) && gtk_widget_is_sensitive (widget)
         && (GTK_IS_BUTTON (widget) || GTK_IS_TEXT (widget) || GTK_IS_SWITCH (widget)
             || GTK_IS_SCALE (widget) || TG_IS_CHART_AREA (widget))
         && gtk_accessible_get_accessible_role (GTK_ACCESSIBLE (widget)) != GTK_ACCESSIBLE_ROLE_TAB
         && gtk_widget_get_focusable (widget);
}

/* Tab comes round to where it began, by way of every control. */
static void
tab_round (GtkWidget *place, const char *stop, GtkDirectionType direction)
{
  g_autoptr (GPtrArray) widgets = driver_list (place);
  g_autoptr (GHashTable) reached = g_hash_table_new_full (NULL, NULL, g_object_unref, NULL);
  GtkRoot *root = gtk_widget_get_root (place);
  GtkWidget *focus;

  do
    {
      g_signal_emit_by_name (place, "move-focus", direction);
      focus = gtk_root_get_focus (root);
      if (focus == NULL)
        {
          add_fault (stop, place, "Tab loses the focus");
          return;
        }
      if (!is_named (focus))
        add_fault (stop, focus, "no name with the focus");
    }
  while (g_hash_table_add (reached, g_object_ref (focus))
         && g_hash_table_size (reached) < MOST_TAB_STOPS);
  if (g_hash_table_size (reached) == MOST_TAB_STOPS)
    add_fault (stop, focus, "Tab does not come round");
  for (guint i = 0; i < widgets->len; i++)
    if (is_tab_stop (widgets->pdata[i]) && !g_hash_table_contains (reached, widgets->pdata[i]))
      add_fault (stop, widgets->pdata[i],
                 direction == GTK_DIR_TAB_FORWARD ? "Tab does not reach"
                                                  : "Shift+Tab does not reach");
}

static void
check_chart_tables (GtkWidget *place, const char *stop)
{
  g_autoptr (GPtrArray) widgets = driver_list (place);

  for (guint i = 0; i < widgets->len; i++)
    if (TG_IS_CHART_AREA (widgets->pdata[i]))
      {
        GtkWidget *view = gtk_widget_get_ancestor (widgets->pdata[i], TG_TYPE_CHART_VIEW);
        const TgChart *chart = tg_chart_area_get_chart (widgets->pdata[i]);
        const gboolean has_marks = chart->marks->len > 0;

        g_assert_nonnull (view);
        gtk_widget_grab_focus (widgets->pdata[i]);
        driver_activate (view, "figures.shown");

        GtkWidget *table = driver_find (view, "TgTableView");
        GtkWidget *focus = gtk_root_get_focus (gtk_widget_get_root (place));
        if (has_marks && !gtk_widget_is_ancestor (focus, driver_find (table, "GtkColumnView")))
          add_fault (stop, view, "the focus is not on the chart's table");
        driver_activate (view, "figures.shown");
        driver_read (view);
        if (!gtk_widget_is_focus (widgets->pdata[i]))
          add_fault (stop, view, "the focus is not back on the chart");
      }
}

/* GtkShortcut: those of @widget itself. */
static GPtrArray *
list_shortcuts (GtkWidget *widget)
{
  g_autoptr (GListModel) controllers = gtk_widget_observe_controllers (widget);
  GPtrArray *found = g_ptr_array_new_with_free_func (g_object_unref);

  for (guint i = 0; i < g_list_model_get_n_items (controllers); i++)
    {
      g_autoptr (GtkEventController) controller = g_list_model_get_item (controllers, i);

      for (guint j = 0; GTK_IS_SHORTCUT_CONTROLLER (controller)
                        && j < g_list_model_get_n_items (G_LIST_MODEL (controller));
           j++)
        g_ptr_array_add (found, g_list_model_get_item (G_LIST_MODEL (controller), j));
    }
  return found;
}

/* The first of a shortcut's alternatives is the one to list. */
static char *
dup_keys (GtkShortcut *shortcut)
{
  char *keys = gtk_shortcut_trigger_to_string (gtk_shortcut_get_trigger (shortcut));

  keys[strcspn (keys, "|")] = '\0';
  return keys;
}

static void
note_shortcut (gpointer shortcut, gpointer unused)
{
  GtkShortcutAction *action = gtk_shortcut_get_action (shortcut);
  g_autofree char *keys = dup_keys (shortcut);

  if (GTK_IS_NAMED_ACTION (action))
    g_hash_table_add (bound,
                      g_strconcat (gtk_named_action_get_action_name (GTK_NAMED_ACTION (action)),
                                   " ", keys, NULL));
}

static void
note_shortcuts (GtkWidget *place)
{
  g_autoptr (GPtrArray) widgets = driver_list (place);

  for (guint i = 0; i < widgets->len; i++)
    if ((g_str_has_prefix (G_OBJECT_TYPE_NAME (widgets->pdata[i]), "Tg")
         && !TG_IS_WINDOW (widgets->pdata[i]))
        || GTK_IS_COLUMN_VIEW (widgets->pdata[i]))
      {
        g_autoptr (GPtrArray) shortcuts = list_shortcuts (widgets->pdata[i]);

        g_ptr_array_foreach (shortcuts, note_shortcut, NULL);
      }
}

static gboolean
takes_escape (GtkWidget *dialog)
{
  g_autoptr (GPtrArray) shortcuts = list_shortcuts (dialog);
  gboolean is_found = FALSE;

  for (guint i = 0; i < shortcuts->len; i++)
    {
      g_autofree char *keys = dup_keys (shortcuts->pdata[i]);

      is_found = is_found || g_str_equal (keys, "Escape");
    }
  return is_found;
}

static gboolean
fits_half_a_screen (GtkWidget *dialog)
{
  int width;

  gtk_widget_measure (dialog, GTK_ORIENTATION_HORIZONTAL, -1, &width, NULL, NULL, NULL);
  return width <= 683 && gtk_widget_get_height (dialog) <= SCREEN_HEIGHT;
}

static void
visit_by_keyboard (GtkWidget *place, const char *stop)
{
  if (gtk_root_get_focus (gtk_widget_get_root (place)) == NULL)
    add_fault (stop, place, "nothing has the focus");
  if (GTK_IS_WINDOW (place) && !TG_IS_WINDOW (place) && !takes_escape (place))
    add_fault (stop, place, "Escape does not close it");
  if (GTK_IS_WINDOW (place) && !GTK_IS_SHORTCUTS_WINDOW (place) && !TG_IS_WINDOW (place)
      && !fits_half_a_screen (place))
    add_fault (stop, place, "does not fit half a screen");
  check_names (place, stop);
  note_shortcuts (place);
  tab_round (place, stop, GTK_DIR_TAB_FORWARD);
  tab_round (place, stop, GTK_DIR_TAB_BACKWARD);
  check_chart_tables (place, stop);
}

/* Each listed key is bound, and each bound key is listed. */
static void
check_shortcuts (GtkApplication *application)
{
  g_auto (GStrv) accelerated = gtk_application_list_action_descriptions (application);
  GHashTableIter iter;
  gpointer unlisted;
  gsize count;
  const TgShortcut *listed = tg_shortcuts_list (&count);

  for (GStrv action = accelerated; *action != NULL; action++)
    g_hash_table_add (bound, g_strdup (*action));
  for (gsize i = 0; i < count; i++)
    {
      g_auto (GStrv) keys = g_strsplit (listed[i].keys != NULL ? listed[i].keys : " ", " ", -1);
      guint n_found = 0;

      for (GStrv key = keys; listed[i].action != NULL && *key != NULL; key++)
        {
          g_autofree char *pair =
              g_strjoin (" ", listed[i].action, **key != '\0' ? *key : NULL, NULL);

          n_found += g_hash_table_remove (bound, pair);
        }
      if (listed[i].action != NULL && n_found == 0)
        g_string_append_printf (faults, "listed, but not bound: %s\n", listed[i].title);
    }
  g_hash_table_iter_init (&iter, bound);
  while (g_hash_table_iter_next (&iter, &unlisted, NULL))
    g_string_append_printf (faults, "bound, but not in tg-shortcuts.c: %s\n", (char *) unlisted);
}

static void
test_keyboard_and_names (void)
{
  g_autoptr (GString) found = faults = g_string_new (NULL);
  g_autoptr (GHashTable) keys = bound =
      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  tour_run (visit_by_keyboard, "plain");
  check_shortcuts (GTK_APPLICATION (g_application_get_default ()));
  assert_no_faults ();
}

static void
assert_row_reads (TgWindow *window, const char *expected)
{
  driver_read (window);

  GtkWidget *row = gtk_window_get_focus (GTK_WINDOW (window));
  g_autofree char *name = tg_names_dup_label (row);
  g_auto (GStrv) cells = g_strsplit (expected, "; ", -1);

  tg_assert_contains (name, expected);
  driver_activate (row, "keys.menu");

  GtkPopover *menu = driver_find (window, "GtkPopover");

  for (GStrv cell = cells; *cell != NULL; cell++)
    {
      g_autoptr (GString) pair = g_string_new (*cell);

      g_string_replace (pair, ": ", "\n", 1);
      tg_assert_contains (driver_read (menu), pair->str);
    }
  gtk_popover_popdown (menu);
}

/* A value must be read out under its own heading, whichever columns are shown. */
static void
test_cells_keep_their_headings (void)
{
  g_autofree char *path = tg_test_write ("one.csv",
                                         "timestamp,user,type,site,subject,item,new_value\n"
                                         "2024-03-01 10:00,crc,ITEM_VALUE_ENTERED,204,S7,HR,70\n",
                                         -1);
  TgWindow *window = driver_new_window ();

  driver_open (window, path);
  driver_go (window, "events");
  assert_row_reads (window, "Subject: S7; Item: HR; New value: 70; User: crc");

  GListModel *columns = gtk_column_view_get_columns (driver_find (window, "GtkColumnView"));

  for (guint i = 0; i < g_list_model_get_n_items (columns); i++)
    {
      g_autoptr (GtkColumnViewColumn) column = g_list_model_get_item (columns, i);

      if (g_str_equal (gtk_column_view_column_get_title (column), "Site"))
        gtk_column_view_column_set_visible (column, TRUE);
    }
  assert_row_reads (window, "Site: 204; Subject: S7; Item: HR; New value: 70; User: crc");
  driver_close_window (window);
}

/* There is more below, and no scroll bar to reach it. */
static gboolean
is_cut_off (GtkWidget *viewport)
{
  GtkAdjustment *down = gtk_scrollable_get_vadjustment (GTK_SCROLLABLE (viewport));
  GtkPolicyType policy;

  gtk_scrolled_window_get_policy (GTK_SCROLLED_WINDOW (gtk_widget_get_parent (viewport)), NULL,
                                  &policy);
  return policy == GTK_POLICY_NEVER
         && gtk_adjustment_get_upper (down) > gtk_adjustment_get_page_size (down);
}

static void
visit_with_large_text (GtkWidget *place, const char *stop)
{
  g_autoptr (GPtrArray) widgets = driver_list (place);

  if (gtk_widget_get_width (place) > SCREEN_WIDTH || gtk_widget_get_height (place) > SCREEN_HEIGHT)
    add_fault (stop, place, "larger than the screen");

  /* Only tables and charts may need scrolling sideways. */
  for (guint i = 0; i < widgets->len; i++)
    if (GTK_IS_VIEWPORT (widgets->pdata[i])
        && !TG_IS_CHART_AREA (gtk_viewport_get_child (widgets->pdata[i])))
      {
        GtkAdjustment *across = gtk_scrollable_get_hadjustment (widgets->pdata[i]);

        if (gtk_adjustment_get_upper (across) > gtk_adjustment_get_page_size (across))
          add_fault (stop, gtk_viewport_get_child (widgets->pdata[i]), "too wide");
        if (is_cut_off (widgets->pdata[i]))
          add_fault (stop, gtk_viewport_get_child (widgets->pdata[i]), "cut off");
      }
}

static void
test_large_text (void)
{
  g_autoptr (GString) found = faults = g_string_new (NULL);

  g_object_set (gtk_settings_get_default (), "gtk-xft-dpi", 2 * 96 * 1024, NULL);
  tour_run (visit_with_large_text, "large");
  gtk_settings_reset_property (gtk_settings_get_default (), "gtk-xft-dpi");
  assert_no_faults ();
}

/* As WCAG 2 defines it. */
static double
get_luminance (GtkWidget *widget, const char *name)
{
  static const double weights[] = { 0.2126, 0.7152, 0.0722 };
  double luminance = 0;
  GdkRGBA colour;

  g_assert_true (
      gtk_style_context_lookup_color (gtk_widget_get_style_context (widget), name, &colour));

  const double channels[] = { colour.red, colour.green, colour.blue };

  for (gsize i = 0; i < G_N_ELEMENTS (channels); i++)
    luminance +=
        weights[i]
        * (channels[i] <= 0.04045 ? channels[i] / 12.92 : pow ((channels[i] + 0.055) / 1.055, 2.4));
  return luminance;
}

static void
test_high_contrast (void)
{
  static const char *const inks[] = { "accent_color", "warning_color", "error_color",
                                      "success_color" };
  static const AdwColorScheme schemes[] = { ADW_COLOR_SCHEME_FORCE_DARK, ADW_COLOR_SCHEME_DEFAULT };
  TgWindow *window = driver_new_window ();

  for (gsize i = 0; i < G_N_ELEMENTS (schemes); i++)
    {
      adw_style_manager_set_color_scheme (adw_style_manager_get_default (), schemes[i]);
      for (gsize j = 0; j < G_N_ELEMENTS (inks); j++)
        {
          const double ink = get_luminance (GTK_WIDGET (window), inks[j]) + 0.05;
          const double paper = get_luminance (GTK_WIDGET (window), "window_bg_color") + 0.05;

          g_assert_cmpfloat (MAX (ink / paper, paper / ink), >=, 7);
        }
    }
  driver_close_window (window);
}

TG_TEST_SUITE (argc, argv)
{
  g_setenv ("ADW_DEBUG_HIGH_CONTRAST", "1", TRUE);
  driver_init (&argc, &argv);
  g_test_add_func ("/accessibility/keyboard-and-names", test_keyboard_and_names);
  g_test_add_func ("/accessibility/cells-keep-their-headings", test_cells_keep_their_headings);
  g_test_add_func ("/accessibility/large-text", test_large_text);
  g_test_add_func ("/accessibility/high-contrast", test_high_contrast);
  return g_test_run ();
}
