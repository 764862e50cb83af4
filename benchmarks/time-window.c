/* Opens a package or a case in the real window, works it, and times each step and the longest stall
 * of the main loop in it. A stall is the time from one poll to the next. A step lasts until all its
 * work is done and drawn. It fails unless the End key shows the last event. */
#include "app/models/tg-work.h"
#include "app/shell/tg-application.h"
#include "app/widgets/tg-focus.h"
#include "app/window-driver.h"

#include <sys/resource.h>
#include <time.h>

typedef struct
{
  double clock, main_thread, all_threads; /* In milliseconds. */
} Times;

/* Those that can be named on the command line, in their order. */
static const char *const steps[] = { "background", "table",    "events",   "overview", "findings",
                                     "scorecards", "patterns", "timeline", "compare",  "reports",
                                     "decisions",  "sources",  "plan",     "site",     "subject",
                                     "user",       NULL };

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
  return (Times){ read_clock (CLOCK_MONOTONIC), read_clock (CLOCK_THREAD_CPUTIME_ID),
                  read_clock (CLOCK_PROCESS_CPUTIME_ID) };
}

static void
note_stall (void)
{
  const Times end = now ();

  longest.clock = MAX (longest.clock, end.clock - awoke.clock);
  longest.main_thread = MAX (longest.main_thread, end.main_thread - awoke.main_thread);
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

static long
get_peak_megabytes (void)
{
  struct rusage usage;

  getrusage (RUSAGE_SELF, &usage);
  return usage.ru_maxrss / 1024;
}

static void
print_step (const char *step)
{
  const Times end = now ();
  const double main_thread = end.main_thread - began.main_thread;

  note_stall ();
  g_print ("%-32s %7.0f %7.0f %7.0f %7.0f %7.0f %7ld\n", step, end.clock - began.clock,
           longest.clock, longest.main_thread, main_thread,
           MAX (0, end.all_threads - began.all_threads - main_thread), get_peak_megabytes ());
}

/* Drawing can start more work, as when a chart learns its size. */
static void
finish (TgWindow *window, const char *step)
{
  do
    {
      while (tg_work_is_awaited ())
        g_main_context_iteration (NULL, TRUE);
      while (g_main_context_pending (NULL) && !tg_work_is_awaited ())
        g_main_context_iteration (NULL, FALSE);
      gtk_test_widget_wait_for_draw (GTK_WIDGET (window));
    }
  while (tg_work_is_awaited ());
  print_step (step);
  begin ();
}

/* The first three times all count from the start of the program. */
static TgWindow *
time_opening (const char *path)
{
  g_autoptr (GFile) file = g_file_new_for_commandline_arg (path);
  GtkApplication *application = tg_application_new ();
  g_autofree char *page = NULL;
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
  page = g_strconcat ("  to all of the page ", tg_session_get_page (tg_window_get_session (window)),
                      NULL);
  finish (window, page);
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

/* That of the first event from the middle of the trail on that has one; else NULL. */
static const char *
choose_key (TgWindow *window, TgColumn column)
{
  const TgTrail *trail = tg_session_get_trail (tg_window_get_session (window));

  for (TgRow row = tg_trail_get_n_rows (trail) / 2; row < tg_trail_get_n_rows (trail); row++)
    if (tg_trail_get_text (trail, row, column) != NULL)
      return tg_trail_get_text (trail, row, column);
  return NULL;
}

/* The Reports page shows a preview's first page at once, and makes the others meanwhile. */
static void
finish_on_page (TgWindow *window, const char *step)
{
  finish (window, step);
  if (!g_str_equal (tg_session_get_page (tg_window_get_session (window)), "reports"))
    return;
  driver_settle ();
  finish (window, "    the other pages");
}

static void
time_page (TgWindow *window, const char *page)
{
  static const char *const unscoped[] = { "decisions", "sources", "plan", NULL };
  TgSession *session = tg_window_get_session (window);
  const char *site = choose_key (window, TG_COLUMN_SITE);
  g_autoptr (TgFilter) everything = tg_filter_new ();
  g_autoptr (TgFilter) search = tg_filter_new ();

  tg_session_go (session, page, NULL);
  finish_on_page (window, page);
  if (g_strv_contains (unscoped, page))
    return;
  tg_session_add_filter (session, TG_COLUMN_SITE, site != NULL ? site : "", FALSE);
  finish_on_page (window, "  filter to a site");
  tg_filter_set_search (search, "error");
  tg_session_go (session, NULL, search);
  finish_on_page (window, "  search");
  tg_session_go (session, NULL, everything);
  finish_on_page (window, "  clear the scope");
}

static void
time_profile (TgWindow *window, TgColumn column)
{
  const char *key = choose_key (window, column);
  g_autofree char *step = g_strconcat ("profile of a ", tg_column_get_name (column), NULL);

  if (key == NULL)
    return;
  tg_session_show_profile (tg_window_get_session (window), column, key);
  finish (window, step);
}

static gboolean
time_step (TgWindow *window, const char *step)
{
  static const TgColumn profiled[] = { TG_COLUMN_SITE, TG_COLUMN_SUBJECT, TG_COLUMN_USER };

  if (g_str_equal (step, "background"))
    {
      driver_settle ();
      finish (window, "work in the background");
      return TRUE;
    }
  if (g_str_equal (step, "table"))
    {
      tg_session_go (tg_window_get_session (window), "events", NULL);
      finish (window, "table of events");
      if (!time_last_row (window))
        return FALSE;
      time_table (window);
      return TRUE;
    }
  for (gsize i = 0; i < G_N_ELEMENTS (profiled); i++)
    if (g_str_equal (step, tg_column_get_name (profiled[i])))
      {
        time_profile (window, profiled[i]);
        return TRUE;
      }
  time_page (window, step);
  return TRUE;
}

static int
print_usage (void)
{
  g_autofree char *names = g_strjoinv (" ", (char **) steps);

  g_printerr ("Usage: time-window PACKAGE|CASE [STEP...]\nSteps: %s\n", names);
  return 2;
}

int
main (int argc, char **argv)
{
  const char *const *chosen = argc > 2 ? (const char *const *) argv + 2 : steps;
  TgWindow *window;

  if (argc < 2)
    return print_usage ();
  for (gsize i = 0; chosen[i] != NULL; i++)
    if (!g_strv_contains (steps, chosen[i]))
      return print_usage ();
  g_print ("%-32s %15s %23s %7s\n", "", "clock, ms", "processor, ms", "MB");
  g_print ("%-32s %7s %7s %7s %7s %7s %7s\n", "", "step", "stall", "stall", "main", "workers",
           "peak");
  begin ();
  g_main_context_set_poll_func (NULL, timed_poll);
  window = time_opening (argv[1]);
  for (gsize i = 0; chosen[i] != NULL; i++)
    if (!time_step (window, chosen[i]))
      {
        g_printerr ("The last event is not on screen.\n");
        return 1;
      }
  gtk_widget_activate_action (GTK_WIDGET (window), "win.close-case", NULL);
  finish (window, "close the case");
  driver_settle ();
  g_print ("Peak resident size: %ld MB\n", get_peak_megabytes ());
  return 0;
}
