/* The Timeline page in the real window: drilling, zooming, brushing and opening marks. */
#include "app/window-driver.h"

#include "app/pages/timeline/tg-timeline-view.h"
#include "app/widgets/tg-chart-area.h"
#include "support/tg-test.h"

static const char trail_csv[] =
    "timestamp,site,subject,visit,form,item,type,old_value,new_value,reason,user\n"
    "2024-01-10T09:00:00Z,101,001,V1,VS,HR,ITEM_VALUE_ENTERED,,60,,crc.101\n"
    "2024-01-10T09:00:01Z,101,001,V1,VS,TEMP,ITEM_VALUE_ENTERED,,37,,crc.101\n"
    "2024-01-10T09:00:02Z,101,001,V1,VS,RESP,ITEM_VALUE_ENTERED,,14,,crc.101\n"
    "2024-02-12T10:30:00Z,101,001,V1,VS,HR,ITEM_VALUE_MODIFIED,60,66,<b>Slip &,crc.101\n"
    "2024-03-11T09:00:00Z,102,002,V1,VS,HR,ITEM_VALUE_ENTERED,,80,,crc.102\n"
    "2024-06-01T08:00:00Z,102,002,V1,VS,HR,ITEM_VALUE_DELETED,80,,,crc.102\n";

static TgWindow *
open_timeline (void)
{
  g_autofree char *path = tg_test_write ("trail.csv", trail_csv, -1);
  TgWindow *window = driver_new_window ();

  driver_open (window, path);
  driver_go (window, "timeline");
  return window;
}

static TgTimelineChart *
get_chart (TgWindow *window)
{
  return tg_timeline_view_get_chart (driver_find (window, "TgTimelineView"));
}

static gpointer
get_controller (TgWindow *window, GType type)
{
  g_autoptr (GListModel) controllers =
      gtk_widget_observe_controllers (driver_find (window, "TgChartArea"));

  for (guint i = 0; i < g_list_model_get_n_items (controllers); i++)
    {
      g_autoptr (GObject) controller = g_list_model_get_item (controllers, i);

      if (G_OBJECT_TYPE (controller) == type)
        return controller;
    }
  g_error ("the chart has no %s", g_type_name (type));
}

/* Clicks the first mark of the lane with this title that is of @type and holds just @kinds. */
static void
click_mark (TgWindow *window, const char *title, TgSpotType type, TgKinds kinds)
{
  gpointer click = get_controller (window, GTK_TYPE_GESTURE_CLICK);
  const TgTimelineChart *chart = get_chart (window);

  TG_FOR_EACH (const TgMark, mark, chart->chart.marks)
    {
      const TgSpot *spot = tg_timeline_chart_get_spot (chart, mark->id);

      if (spot->type == type && spot->kinds == kinds && g_str_equal (spot->lane->title, title))
        {
          g_signal_emit_by_name (click, "released", 1, mark->box.x + 3, mark->box.y + 3);
          driver_settle ();
          return;
        }
    }
  g_error ("the lane %s has no such mark", title);
}

static void
drill (TgWindow *window, const char *title)
{
  click_mark (window, title, TG_SPOT_LANE, TG_KINDS_EVENTS);
}

static void
drag (TgWindow *window, double x, double y, double dx)
{
  gpointer gesture = get_controller (window, GTK_TYPE_GESTURE_DRAG);

  g_signal_emit_by_name (gesture, "drag-begin", x, y);
  g_signal_emit_by_name (gesture, "drag-update", dx, 0.0);
  g_signal_emit_by_name (gesture, "drag-end", dx, 0.0);
  driver_settle ();
}

static void
assert_lanes (TgWindow *window, TgColumn column, guint n_events)
{
  const TgTimeline *timeline = get_chart (window)->timeline;

  g_assert_cmpint (timeline->column, ==, column);
  g_assert_cmpuint (timeline->all->n_events, ==, n_events);
}

static TgTime
get_length (TgWindow *window)
{
  const TgTimelineChart *chart = get_chart (window);

  return chart->range.to - chart->range.from;
}

static void
test_drill (void)
{
  TgWindow *window = open_timeline ();
  TgTime zoomed;

  assert_lanes (window, TG_COLUMN_SITE, 6);
  driver_activate (driver_find (window, "TgTimelineView"), "view.zoom-out");
  zoomed = get_length (window);
  drill (window, "101");
  assert_lanes (window, TG_COLUMN_SUBJECT, 4);
  drill (window, "001");
  tg_assert_contains (driver_read (window), "\nSubject profile\n");
  g_assert_cmpuint (get_chart (window)->timeline->measured->len, ==, 0);
  gtk_check_button_set_active (
      GTK_CHECK_BUTTON (gtk_widget_get_last_child (GTK_WIDGET (
          gtk_widget_get_template_child (driver_find (window, "TgTimelinePage"),
                                         g_type_from_name ("TgTimelinePage"), "measurements")))),
      TRUE);
  g_assert_cmpuint (get_chart (window)->timeline->measured->len, ==, 1);

  gtk_widget_activate_action (driver_find (window, "TgTimelineView"), "view.scroll", "i", 9);
  drill (window, "V1");
  drill (window, "VS");
  assert_lanes (window, TG_COLUMN_ITEM, 4);
  drill (window, "HR");
  assert_lanes (window, TG_COLUMN_USER, 2);
  tg_assert_contains (driver_read (driver_find (window, "breadcrumb")),
                      "\n›\n101\n›\n001\n›\nV1\n›\nVS\n›\nHR\n");

  driver_activate (driver_find (window, "TgTimelineView"), "timeline.up");
  assert_lanes (window, TG_COLUMN_ITEM, 4);
  driver_click (driver_find (window, "breadcrumb"), "101");
  assert_lanes (window, TG_COLUMN_SUBJECT, 4);
  driver_activate (window, "win.back");
  assert_lanes (window, TG_COLUMN_ITEM, 4);
  driver_activate (window, "win.forward");
  driver_activate (driver_find (window, "TgTimelineView"), "view.fit");
  driver_activate (driver_find (window, "TgTimelineView"), "timeline.up");
  assert_lanes (window, TG_COLUMN_SITE, 6);
  g_assert_cmpint (get_length (window), ==, zoomed);
  driver_close_window (window);
}

static void
test_marks_open (void)
{
  TgWindow *window = open_timeline ();
  TgSession *session = tg_window_get_session (window);

  gtk_widget_activate_action (driver_find (window, "TgTimelineView"), "timeline.lanes", "s",
                              "user");
  click_mark (window, "crc.101", TG_SPOT_EVENTS, TG_KINDS_OF (TG_KIND_CHANGE));
  tg_assert_contains (driver_read (driver_find (window, "TgEventDetail")), "\n<b>Slip &\n");
  driver_activate (driver_find (window, "TgTimelineView"), "timeline.close-detail");
  g_assert_null (strstr (driver_read (window), "Slip"));

  click_mark (window, "crc.101", TG_SPOT_EVENTS, TG_KINDS_OF (TG_KIND_ENTRY));
  g_assert_cmpstr (tg_session_get_page (session), ==, "events");
  g_assert_cmpuint (tg_session_get_rows (session)->len, ==, 3);
  driver_activate (window, "win.back");
  assert_lanes (window, TG_COLUMN_USER, 6);

  click_mark (window, "crc.102", TG_SPOT_EVENTS, TG_KINDS_OF (TG_KIND_FINDING));
  g_assert_cmpstr (tg_session_get_page (session), ==, "findings");
  g_assert_cmpuint (tg_session_get_rows (session)->len, ==, 1);
  driver_close_window (window);
}

static void
test_gestures (void)
{
  const TgTime march = (TgTime) 1710147600 * G_TIME_SPAN_SECOND;
  TgWindow *window = open_timeline ();
  TgTimelineChart *chart = get_chart (window);
  const TgTime whole = get_length (window);
  const double x = tg_timeline_chart_get_x (chart, march);
  gboolean is_handled;

  g_signal_emit_by_name (get_controller (window, GTK_TYPE_EVENT_CONTROLLER_MOTION), "motion", x,
                         99.0);
  g_signal_emit_by_name (get_controller (window, GTK_TYPE_EVENT_CONTROLLER_SCROLL), "scroll", 0.0,
                         -2.0, &is_handled);
  g_assert_cmpint (get_length (window), <, whole * 2 / 3);
  g_assert_cmpfloat_with_epsilon (tg_timeline_chart_get_x (chart, march), x, 0.01);

  drag (window, x, chart->lanes_top + 10, 80);
  g_assert_cmpfloat_with_epsilon (tg_timeline_chart_get_x (get_chart (window), march), x + 80,
                                  0.01);
  assert_lanes (window, TG_COLUMN_SITE, 6);

  drag (window, x + 100, chart->plot.y + 4, -40);
  assert_lanes (window, TG_COLUMN_SITE, 1);
  g_assert_cmpint (tg_session_get_filter (tg_window_get_session (window))->from, ==,
                   get_chart (window)->timeline->extent.from);
  driver_activate (window, "win.back");
  assert_lanes (window, TG_COLUMN_SITE, 6);
  g_assert_cmpfloat_with_epsilon (tg_timeline_chart_get_x (get_chart (window), march), x + 80,
                                  0.01);
  driver_close_window (window);
}

/* A delivery that arrives while an event is open brings another trail, and here a zone. */
static void
test_site_time_and_deliveries (void)
{
  g_autofree char *sites = tg_test_write ("sites.csv", "site,timezone\n101,Asia/Tokyo\n", -1);
  TgWindow *window = open_timeline ();
  const TgTime first = get_chart (window)->timeline->extent.from;

  click_mark (window, "101", TG_SPOT_EVENTS, TG_KINDS_OF (TG_KIND_CHANGE));
  driver_add (window, sites);
  driver_go (window, "timeline");
  g_assert_cmpint (get_chart (window)->timeline->extent.from, ==, first);
  tg_session_set_site_time (tg_window_get_session (window), TRUE);
  g_assert_cmpint (get_chart (window)->timeline->extent.from, ==, first + 9 * G_TIME_SPAN_HOUR);
  driver_close_window (window);
}

static void
test_legend_and_names (void)
{
  const TgKinds entries = TG_KINDS_OF (TG_KIND_ENTRY);
  TgWindow *window = open_timeline ();
  TgColumn column;

  gtk_widget_grab_focus (driver_find (window, "TgChartArea"));
  driver_press (window, "Right");
  driver_press (window, "Return");
  g_assert_cmphex (get_chart (window)->hidden, ==, TG_KINDS_ROUTINE | entries);
  driver_close_window (window);

  window = open_timeline ();
  g_assert_cmphex (get_chart (window)->hidden, ==, TG_KINDS_ROUTINE | entries);
  click_mark (window, "All events", TG_SPOT_KEY, entries);
  g_assert_cmphex (get_chart (window)->hidden, ==, TG_KINDS_ROUTINE);
  click_mark (window, "102", TG_SPOT_NAME, TG_KINDS_EVENTS);
  g_assert_cmpstr (tg_session_get_profile (tg_window_get_session (window), &column), ==, "102");
  g_assert_cmpint (column, ==, TG_COLUMN_SITE);
  driver_close_window (window);
}

TG_TEST_SUITE (argc, argv)
{
  driver_init (&argc, &argv);
  g_test_add_func ("/timeline-page/drill", test_drill);
  g_test_add_func ("/timeline-page/marks-open", test_marks_open);
  g_test_add_func ("/timeline-page/legend-and-names", test_legend_and_names);
  g_test_add_func ("/timeline-page/gestures", test_gestures);
  g_test_add_func ("/timeline-page/site-time-and-deliveries", test_site_time_and_deliveries);
  return g_test_run ();
}
