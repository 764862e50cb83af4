/* Opens a package or a case in the real window, works it, and times each step and the longest stall
 * of the main loop in it. A stall is the time from one poll to the next. It fails unless the End
 * key shows the last event. */
#include "app/models/tg-work.h"
#include "app/shell/tg-application.h"
#include "app/widgets/tg-focus.h"
#include "app/widgets/tg-table-cell.h"
#include "app/window-driver.h"

#include <time.h>

typedef struct
{
  double clock, processor; /* In milliseconds; the latter is the main thread's. */
} Times;

static Times began, awoke, longest;

static double
read_clock (clockid_t id)
{
  struct timespec time;

  clock_gettime (id, &time);
  return (double) time.tv_sec * 1e3 + (double) time.tv_nsec / 1e6;
}

static Times
now (void)
{
  return (Times){ read_clock (CLOCK_MONOTONIC), read_clock (CLOCK_THREAD_CPUTIME_ID) };
}

static void
note_stall (void)
{
  const Times end = now ();

  longest.clock = MAX (longest.clock, end.clock - awoke.clock);
  longest.processor = MAX (longest.processor, end.processor - awoke.processor);
}

static int
timed_poll (GPollFD *fds, guint n_fds, int timeout)
{
  int result;

  note_stall ();
  result = g_poll (fds, n_fds, timeout);
  awoke = now ();
  return result;
}

static void
begin (void)
{
  began = awoke = now ();
  longest = (Times){ 0 };
}

static void
print_step (const char *step)
{
  note_stall ();
  g_print ("%-36s %8.0f %8.0f %10.0f\n", step, now ().clock - began.clock, longest.clock,
           longest.processor);
}

/* Drawing can start more work, as when a chart learns its size. */
static void
finish (TgWindow *window, const char *step)
{
  do
    {
      driver_settle ();
      gtk_test_widget_wait_for_draw (GTK_WIDGET (window));
    }
  while (tg_work_is_pending ());
  print_step (step);
  begin ();
}

/* Unlike the driver, it does not wait for the checks. */
static gpointer
find_shown (GtkWidget *widget, GType type)
{
  gpointer found = G_TYPE_CHECK_INSTANCE_TYPE (widget, type) ? widget : NULL;

  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL && found == NULL;
       child = gtk_widget_get_next_sibling (child))
    if (gtk_widget_get_mapped (child))
      found = find_shown (child, type);
  return found;
}

/* The first three times all count from the start of the program. */
static TgWindow *
time_opening (const char *path)
{
  g_autoptr (GFile) file = g_file_new_for_commandline_arg (path);
  GtkApplication *application = tg_application_new ();
  TgWindow *window;

  g_application_register (G_APPLICATION (application), NULL, NULL);
  window = tg_window_new (application);
  gtk_window_present (GTK_WINDOW (window));
  tg_window_open (window, &file, 1);
  gtk_test_widget_wait_for_draw (GTK_WIDGET (window));
  print_step ("start, to the first frame");

  longest = (Times){ 0 };
  while (tg_window_get_session (window) == NULL && tg_work_is_pending ())
    g_main_context_iteration (NULL, TRUE);
  if (tg_window_get_session (window) == NULL)
    g_error ("%s", driver_read (driver_get_dialog (window)));
  gtk_test_widget_wait_for_draw (GTK_WIDGET (window));
  print_step (tg_case_exists (path) ? "  to the case shown" : "  to the package imported");

  longest = (Times){ 0 };
  tg_session_go (tg_window_get_session (window), "events", NULL);
  while (find_shown (GTK_WIDGET (window), TG_TYPE_TABLE_CELL) == NULL)
    g_main_context_iteration (NULL, TRUE);
  gtk_test_widget_wait_for_draw (GTK_WIDGET (window));
  print_step ("  to the events listed");

  longest = (Times){ 0 };
  finish (window, "  to the checks finished");
  return window;
}

static gboolean
time_last_row (TgWindow *window)
{
  TgSession *session = tg_window_get_session (window);
  const TgRow last = tg_trail_get_n_rows (tg_session_get_trail (session)) - 1;
  g_autofree char *count = tg_text_format_count (last + 1);
  GtkWidget *table = driver_find (window, "TgTableView");
  g_autofree char *time = tg_session_dup_cell (session, last, TG_COLUMN_TIMESTAMP);
  g_autofree char *step = g_strdup_printf ("jump to row %s", count);
  GtkWidget *row;

  tg_focus_enter (table);
  driver_settle ();
  begin ();
  driver_press (window, "End");
  finish (window, step);
  row = driver_find_selected_row (table);
  return tg_session_get_selected_row (session) == last && row != NULL
         && strstr (driver_read (row), time) != NULL;
}

static void
time_table (TgWindow *window)
{
  GtkColumnView *view = driver_find (window, "GtkColumnView");
  GtkAdjustment *down = gtk_scrollable_get_vadjustment (GTK_SCROLLABLE (view));
  GListModel *columns = gtk_column_view_get_columns (view);

  begin ();
  gtk_adjustment_set_value (down, gtk_adjustment_get_upper (down) / 2);
  finish (window, "scroll to the middle");
  for (guint i = g_list_model_get_n_items (columns); i-- > 0;)
    {
      g_autoptr (GtkColumnViewColumn) column = g_list_model_get_item (columns, i);
      g_autofree char *step =
          g_strconcat ("sort by ", gtk_column_view_column_get_title (column), NULL);

      if (!gtk_column_view_column_get_visible (column))
        continue;
      gtk_column_view_sort_by_column (view, column, GTK_SORT_ASCENDING);
      finish (window, step);
    }
}

static void
time_page (TgWindow *window, const char *page, gboolean is_scoped)
{
  TgSession *session = tg_window_get_session (window);
  g_autoptr (TgFilter) everything = tg_filter_new ();
  g_autoptr (TgFilter) search = tg_filter_new ();

  tg_session_go (session, page, NULL);
  finish (window, page);
  if (!is_scoped)
    return;
  tg_session_add_filter (session, TG_COLUMN_SITE, "204", FALSE);
  finish (window, "  filter to a site");
  tg_filter_set_search (search, "error");
  tg_session_go (session, NULL, search);
  finish (window, "  search");
  tg_session_go (session, NULL, everything);
  finish (window, "  clear the scope");
}

int
main (int argc, char **argv)
{
  static const char *const pages[] = { "events",  "overview", "findings",  "scorecards", "timeline",
                                       "compare", "reports",  "decisions", "sources",    "plan" };
  static const char *const unscoped[] = { "decisions", "sources", "plan", NULL };
  TgWindow *window;

  if (argc < 2)
    {
      g_printerr ("Usage: time-window PACKAGE|CASE [PAGE...]\n");
      return 2;
    }
  g_print ("%-36s %8s %8s %10s\n", "ms", "step", "stall", "processor");
  begin ();
  g_main_context_set_poll_func (NULL, timed_poll);
  window = time_opening (argv[1]);
  if (!time_last_row (window))
    {
      g_printerr ("The last event is not on screen.\n");
      return 1;
    }
  time_table (window);
  for (gsize i = 0; i < G_N_ELEMENTS (pages); i++)
    if (argc == 2 || g_strv_contains ((const char *const *) argv + 2, pages[i]))
      time_page (window, pages[i], !g_strv_contains (unscoped, pages[i]));
  gtk_widget_activate_action (GTK_WIDGET (window), "win.close-case", NULL);
  finish (window, "close the case");
  return 0;
}
