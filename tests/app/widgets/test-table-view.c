/* Column widths, what is left of a text that does not fit, and panes that fold. */
#include "app/widgets/tg-split-view.h"
#include "app/widgets/tg-table-view.h"
#include "app/window-driver.h"
#include "support/tg-test.h"

#define REASON "Corrected against the source document after the monitor's visit in March"

enum
{
  SUBJECT,
  SEX,
  WHY,
};

static TgTable *
new_subjects (void)
{
  static const TgTableColumn columns[] = { { .title = "Subject", .id = SUBJECT },
                                           { .title = "Sex", .id = SEX },
                                           { .title = "Why", .flags = TG_TABLE_EXPANDS, .id = WHY },
                                           { 0 } };
  TgTable *table = tg_table_new (columns);

  for (guint i = 1; i <= 500; i++)
    {
      tg_table_take (table, g_strdup_printf ("RPACK-BERLIN-%03u", i));
      tg_table_add (table, "F");
      tg_table_add (table, i > 300 ? REASON : "Slip");
    }
  return table;
}

static TgTableView *
show_table (TgWindow *window, int width)
{
  TgTableView *view =
      g_object_new (TG_TYPE_TABLE_VIEW, "halign", GTK_ALIGN_START, "width-request", width, NULL);
  g_autoptr (TgTable) table = new_subjects ();

  adw_bin_set_child (driver_find (window, "TgWelcome"), GTK_WIDGET (view));
  tg_table_view_set_table (view, table, NULL);
  return view;
}

static void
assert_shown (TgTableView *view, guint row, guint column, const char *pattern)
{
  g_autofree char *shown = NULL;

  driver_read (view);
  tg_table_view_select (view, row);
  shown = tg_table_cell_dup_shown (tg_table_view_find_cell (
      driver_find_selected_row (view), tg_table_view_get_column (view, column)));
  if (!g_pattern_match_simple (pattern, shown))
    g_error ("“%s” is not like “%s”", shown, pattern);
}

static int
get_width (TgTableView *view, guint column)
{
  driver_read (view);
  return gtk_column_view_column_get_fixed_width (tg_table_view_get_column (view, column));
}

static void
test_widths_follow_content (void)
{
  TgWindow *window = driver_new_window ();
  TgTableView *view = show_table (window, 900);

  assert_shown (view, 0, SUBJECT, "RPACK-BERLIN-001");
  assert_shown (view, 400, WHY, REASON);
  g_assert_cmpint (get_width (view, SEX), <, 60);
  g_assert_cmpint (get_width (view, SUBJECT) + get_width (view, SEX) + get_width (view, WHY), >,
                   895);

  gtk_widget_set_size_request (GTK_WIDGET (view), 400, -1);
  assert_shown (view, 0, SUBJECT, "RPACK-BERLIN-001");
  assert_shown (view, 400, WHY, "Corrected against*…");
  g_assert_cmpint (get_width (view, SUBJECT) + get_width (view, SEX) + get_width (view, WHY), <=,
                   400);
  driver_close_window (window);
}

static void
test_dragged_width (void)
{
  TgWindow *window = driver_new_window ();
  TgTableView *view = show_table (window, 900);
  g_autoptr (TgTable) again = new_subjects ();

  driver_read (view);
  gtk_column_view_column_set_fixed_width (tg_table_view_get_column (view, SUBJECT), 90);
  assert_shown (view, 6, SUBJECT, "RP*…007");
  tg_table_view_refill (view, again, NULL);
  gtk_widget_set_size_request (GTK_WIDGET (view), 1000, -1);
  g_assert_cmpint (get_width (view, SUBJECT), ==, 90);

  gtk_column_view_column_set_fixed_width (tg_table_view_get_column (view, SUBJECT), -1);
  assert_shown (view, 6, SUBJECT, "RPACK-BERLIN-007");
  driver_close_window (window);
}

static void
test_folding (void)
{
  TgWindow *window = driver_new_window ();
  TgTableView *view = g_object_new (TG_TYPE_TABLE_VIEW, NULL);
  GtkWidget *detail = gtk_label_new ("The detail");
  TgSplitView *split = g_object_new (TG_TYPE_SPLIT_VIEW, "list", view, "detail", detail, "halign",
                                     GTK_ALIGN_START, "width-request", 900, NULL);
  g_autoptr (TgTable) table = new_subjects ();

  adw_bin_set_child (driver_find (window, "TgWelcome"), GTK_WIDGET (split));
  tg_table_view_set_table (view, table, NULL);
  tg_assert_contains (driver_read (split), "\nThe detail\n");
  tg_assert_contains (driver_read (split), "\nRPACK-BERLIN-001\n");

  gtk_widget_set_size_request (GTK_WIDGET (split), 683, -1);
  g_assert_null (strstr (driver_read (split), "The detail"));
  g_assert_true (tg_split_view_get_folded (split));

  tg_table_view_select (view, 2);
  gtk_widget_grab_focus (driver_find_selected_row (view));
  driver_press (window, "Down");
  g_assert_false (gtk_widget_get_mapped (detail));
  driver_press (window, "Return");
  g_assert_cmpstr (driver_read (split), ==, "\nBack to the List\nThe detail\n");
  driver_press (window, "Escape");
  tg_assert_contains (driver_read (gtk_window_get_focus (GTK_WINDOW (window))), "RPACK-BERLIN-004");

  /* A detail that goes away leaves the list, and does not come back by itself. */
  driver_click (split, "Show Details");
  gtk_widget_set_visible (detail, FALSE);
  gtk_widget_set_visible (detail, TRUE);
  tg_assert_contains (driver_read (split), "\nRPACK-BERLIN-001\n");
  driver_close_window (window);
}

TG_TEST_SUITE (argc, argv)
{
  driver_init (&argc, &argv);
  g_test_add_func ("/table-view/widths-follow-content", test_widths_follow_content);
  g_test_add_func ("/table-view/dragged-width", test_dragged_width);
  g_test_add_func ("/table-view/folding", test_folding);
  return g_test_run ();
}
