/* Opens a case of the sample study, and times each tab of Compare as the scope changes. */
#include "app/pages/compare/tg-moment-entry.h"
#include "app/window-driver.h"

#include <time.h>

static const struct
{
  TgColumn column;
  const char *value;
} scopes[] = {
  { TG_COLUMN_SITE, "204" },     { TG_COLUMN_FORM, "VS" },         { TG_COLUMN_SUBJECT, "206-002" },
  { TG_COLUMN_USER, "crc.207" }, { TG_N_COLUMNS, "(everything)" },
};

typedef struct
{
  gint64 wall;
  clock_t processor;
} Start;

static Start
begin (void)
{
  return (Start){ g_get_monotonic_time (), clock () };
}

/* Processor time is of all threads, and says more than the clock on a busy machine. */
static void
finish (TgWindow *window, Start start)
{
  driver_settle ();
  gtk_test_widget_wait_for_draw (GTK_WIDGET (window));
  g_print (" %6.0f/%-5.0f",
           (double) (g_get_monotonic_time () - start.wall) / G_TIME_SPAN_MILLISECOND,
           1000.0 * (double) (clock () - start.processor) / CLOCKS_PER_SEC);
}

static void
time_scopes (TgWindow *window, const char *name, Start start)
{
  g_print ("%-24s", name);
  finish (window, start);
  for (gsize i = 0; i < G_N_ELEMENTS (scopes); i++)
    {
      g_autoptr (TgFilter) filter = tg_filter_new ();

      if (scopes[i].column != TG_N_COLUMNS)
        tg_filter_add (filter, scopes[i].column, scopes[i].value, FALSE);
      start = begin ();
      tg_session_go (tg_window_get_session (window), NULL, filter);
      finish (window, start);
    }
  g_print ("\n");
}

int
main (int argc, char **argv)
{
  static const char *const tabs[] = { "casebook", "history", "datasets", "design" };
  TgWindow *window;
  TgMomentEntry *from;
  Start start;

  if (argc != 2)
    {
      g_printerr ("Usage: time-compare CASE\n");
      return 2;
    }
  driver_init (&argc, &argv);
  window = driver_new_window ();
  driver_open (window, argv[1]);

  g_print ("%-24s %12s", "ms, clock/processor", "first");
  for (gsize i = 0; i < G_N_ELEMENTS (scopes); i++)
    g_print (" %12s", scopes[i].value);
  g_print ("\n");

  start = begin ();
  driver_go (window, "compare");
  time_scopes (window, "moments, since lock", start);

  start = begin ();
  driver_click (window, "Since Entry");
  time_scopes (window, "moments, since entry", start);

  from = driver_find (window, "from");
  start = begin ();
  tg_moment_entry_set_when (from, "start");
  g_signal_emit_by_name (from, "chosen");
  time_scopes (window, "moments, start to end", start);

  for (gsize i = 0; i < G_N_ELEMENTS (tabs); i++)
    {
      GtkStack *stack = driver_find (window, "comparisons");

      start = begin ();
      gtk_stack_set_visible_child_name (stack, tabs[i]);
      time_scopes (window, tabs[i], start);
    }
  return 0;
}
