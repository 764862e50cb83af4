/* The Compare page in the real window, on the sample study and on a case that allows little. */
#include "app/window-driver.h"

#include "app/pages/compare/tg-sheet-table.h"
#include "app/widgets/tg-table-view.h"
#include "sample/tg-sample.h"
#include "support/tg-test.h"

#define assert_shows(root, text) tg_assert_contains (driver_read (root), (text))
#define assert_hides(root, text) g_assert_null (strstr (driver_read (root), (text)))

#define HEADER "timestamp,site,subject,form,item,type,old_value,new_value,user\n"

static const char first_csv[] =
    HEADER "2024-01-10T09:00:00Z,101,001,DM,BIRTH,ITEM_VALUE_ENTERED,,<b>é 1980,crc\n"
           "2024-02-12T10:30:00Z,101,001,DM,BIRTH,ITEM_VALUE_MODIFIED,<b>é 1980,<b>é 1990,crc\n";

static TgWindow *
open_path (const char *path)
{
  TgWindow *window = driver_new_window ();

  driver_open (window, path);
  driver_go (window, "compare");
  return window;
}

static TgWindow *
open_sample (const char *tab)
{
  g_autofree char *folder = tg_test_scratch_path ("sample");
  TgWindow *window;

  g_assert_true (tg_sample_write (folder, 0, NULL, NULL));
  window = open_path (folder);
  gtk_stack_set_visible_child_name (driver_find (window, "comparisons"), tab);
  return window;
}

static void
show_tab (TgWindow *window, const char *tab)
{
  gtk_stack_set_visible_child_name (driver_find (window, "comparisons"), tab);
}

static TgSheetTable *
find_table (TgWindow *window)
{
  return driver_find (driver_find (window, "TgSplitView"), "TgSheetTable");
}

static guint
count_lines (TgWindow *window)
{
  return tg_table_view_get_n_rows (driver_find (find_table (window), "TgTableView"));
}

static void
narrow (TgWindow *window, TgColumn column, const char *value)
{
  tg_session_add_filter (tg_window_get_session (window), column, value, FALSE);
}

static void
press (TgWindow *window, const char *id)
{
  g_signal_emit_by_name (driver_find (window, id), "clicked");
}

/* The parts of the labels under @widget that carry an attribute of @type. */
static void
append_marked (GString *out, GtkWidget *widget, PangoAttrType type)
{
  PangoAttrList *list =
      GTK_IS_LABEL (widget) ? gtk_label_get_attributes (GTK_LABEL (widget)) : NULL;
  GSList *attributes = list != NULL ? pango_attr_list_get_attributes (list) : NULL;

  for (const GSList *link = attributes; link != NULL; link = link->next)
    {
      const PangoAttribute *attribute = link->data;

      if (attribute->klass->type == type)
        g_string_append_printf (out, "%.*s;", (int) (attribute->end_index - attribute->start_index),
                                gtk_label_get_text (GTK_LABEL (widget)) + attribute->start_index);
    }
  g_slist_free_full (attributes, (GDestroyNotify) pango_attribute_destroy);
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    append_marked (out, child, type);
}

/* Once in the pair of values, and once in the history. */
static void
assert_marks (GtkWidget *root)
{
  g_autoptr (GString) marked = g_string_new (NULL);

  append_marked (marked, root, PANGO_ATTR_STRIKETHROUGH);
  append_marked (g_string_append_c (marked, ' '), root, PANGO_ATTR_UNDERLINE);
  g_assert_true (g_regex_match_simple ("^(1980;){2,} (1990;){2,}$", marked->str, 0, 0));
}

static void
test_moments (void)
{
  TgWindow *window = open_sample ("moments");
  TgSession *session = tg_window_get_session (window);
  g_autoptr (TgFilter) period = tg_filter_new ();
  guint n_all;

  assert_shows (window, "Values: 3 changed.");
  assert_shows (driver_find (window, "by_site"), "204 Kraków\n0\n3\n0\n");
  driver_click (window, "Since Entry");
  n_all = count_lines (window);
  g_assert_cmpuint (n_all, >, 50);

  g_signal_emit_by_name (driver_find (driver_find (window, "by_site"), "view"), "activate", 0);
  g_assert_cmpuint (count_lines (window), <, n_all);
  assert_hides (find_table (window), "206-");
  gtk_check_button_set_active (driver_find (window, "critical"), TRUE);
  assert_shows (find_table (window), "★ FEV1");
  assert_hides (find_table (window), "Pulse");

  g_assert_true (tg_time_parse_bound ("2030-01-01", FALSE, &period->from, NULL));
  tg_session_go (session, NULL, period);
  assert_shows (window, "No value differs between these moments.");
  g_assert_cmpstr (gtk_editable_get_text (driver_find (driver_find (window, "from"), "entry")), ==,
                   "2030-01-01");
  driver_close_window (window);
}

static void
test_casebook (void)
{
  TgWindow *window = open_sample ("casebook");

  narrow (window, TG_COLUMN_SUBJECT, "206-002");
  narrow (window, TG_COLUMN_VISIT, "WK8");
  narrow (window, TG_COLUMN_FORM, "AE");
  assert_shows (window, "Values: 0 entered, 4 deleted.");
  assert_shows (find_table (window), "Serious\nYes\nDeleted\n");

  press (window, "previous_change");
  assert_shows (window, "Record deleted · Week 8");
  press (window, "previous_change");
  assert_shows (window, "Values: 4 entered, 0 deleted.");
  assert_shows (find_table (window), "Serious\nYes\n");
  press (window, "previous");
  assert_shows (find_table (window), "Serious\nNo\n");
  g_signal_emit_by_name (driver_find (window, "slider"), "move-slider", GTK_SCROLL_START);
  assert_shows (window, "Before the first event");
  assert_shows (window, "Values: 0 entered, 0 deleted.");
  driver_close_window (window);
}

static void
test_datasets (void)
{
  TgWindow *window = open_sample ("datasets");
  GtkWidget *choices;

  assert_shows (window, "Rows by USUBJID, RETESTCD, VISIT:");
  assert_shows (driver_find (window, "detail"), "re-2.xpt, line");

  gtk_menu_button_popup (driver_find (window, "key"));
  choices = driver_find (window, "key_choices");
  gtk_check_button_set_active (
      GTK_CHECK_BUTTON (gtk_widget_get_prev_sibling (gtk_widget_get_last_child (choices))), FALSE);
  gtk_menu_button_popdown (driver_find (window, "key"));
  assert_shows (window, "Rows that share a key were not compared.");

  gtk_drop_down_set_selected (driver_find (window, "against"), 0);
  assert_shows (window, "765 the same, 1 different.");
  assert_shows (find_table (window), "207-003\nWeek 24\n");
  narrow (window, TG_COLUMN_SITE, "204");
  assert_shows (window, "In scope: 0 of 1");
  driver_close_window (window);
}

static void
test_design (void)
{
  TgWindow *window = open_sample ("design");

  assert_shows (find_table (window), "Breaths per minute\nVital signs\nRetired\n");
  assert_shows (window, "64 subjects affected");
  narrow (window, TG_COLUMN_SITE, "204");
  assert_shows (window, "8 subjects affected");
  driver_click (window, "Open in Events");
  g_assert_cmpstr (tg_session_get_page (tg_window_get_session (window)), ==, "events");
  driver_close_window (window);
}

static void
test_history_to_event (void)
{
  g_autofree char *path = tg_test_write ("first.csv", first_csv, -1);
  TgWindow *window = open_path (path);

  show_tab (window, "history");
  assert_shows (window, "1 field was changed after entry.");
  assert_marks (driver_find (window, "detail"));
  driver_click (window, "Changed · BIRTH: <b>é 1980 → <b>é 1990");
  g_assert_cmpstr (tg_session_get_page (tg_window_get_session (window)), ==, "events");
  assert_marks (driver_find (window, "TgEventDetail"));
  driver_close_window (window);
}

static void
test_says_why_not (void)
{
  g_autofree char *path = tg_test_write ("first.csv", first_csv, -1);
  g_autofree char *later = tg_test_write (
      "later.csv", HEADER "2024-01-01T09:00:00Z,102,002,DM,SEX,ITEM_VALUE_ENTERED,,F,crc\n", -1);
  TgWindow *window = open_path (path);
  GtkEditable *from = driver_find (driver_find (window, "from"), "entry");

  driver_click (window, "Since Lock");
  assert_shows (window, "The trail records no locks.");
  driver_click (window, "Last Delivery");
  assert_shows (window, "The case holds only one delivery.");
  gtk_editable_set_text (from, "yesterday");
  g_signal_emit_by_name (from, "activate");
  assert_shows (window, "“yesterday” is neither a time nor a delivery.");
  show_tab (window, "datasets");
  assert_shows (window, "The case holds no datasets.");
  show_tab (window, "design");
  assert_shows (window, "The case holds no study design.");

  driver_add (window, later);
  driver_go (window, "compare");
  show_tab (window, "moments");
  assert_shows (find_table (window), "SEX\nAdded\n");
  gtk_check_button_set_active (driver_find (window, "critical"), TRUE);
  assert_shows (window, "The plan names no item of this trail as critical.");
  driver_close_window (window);
}

static void
test_back_restores_tab (void)
{
  g_autofree char *path = tg_test_write ("first.csv", first_csv, -1);
  TgWindow *window = open_path (path);

  show_tab (window, "history");
  driver_go (window, "events");
  driver_go (window, "compare");
  show_tab (window, "casebook");
  driver_activate (window, "win.back");
  driver_activate (window, "win.back");
  g_assert_cmpstr (gtk_stack_get_visible_child_name (driver_find (window, "comparisons")), ==,
                   "history");
  driver_activate (window, "win.forward");
  driver_activate (window, "win.forward");
  g_assert_cmpstr (gtk_stack_get_visible_child_name (driver_find (window, "comparisons")), ==,
                   "casebook");
  driver_close_window (window);
}

TG_TEST_SUITE (argc, argv)
{
  driver_init (&argc, &argv);
  g_test_add_func ("/compare-page/moments", test_moments);
  g_test_add_func ("/compare-page/casebook", test_casebook);
  g_test_add_func ("/compare-page/datasets", test_datasets);
  g_test_add_func ("/compare-page/design", test_design);
  g_test_add_func ("/compare-page/history-to-event", test_history_to_event);
  g_test_add_func ("/compare-page/says-why-not", test_says_why_not);
  g_test_add_func ("/compare-page/back-restores-tab", test_back_restores_tab);
  return g_test_run ();
}
