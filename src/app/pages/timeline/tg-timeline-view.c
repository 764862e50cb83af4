/* Gestures change the chart's view and redraw it. None needs new counts from a worker. */
#include "app/pages/timeline/tg-timeline-view.h"

#include "app/models/tg-settings.h"
#include "app/widgets/tg-chart-view.h"
#include "app/widgets/tg-text-scale.h"
#include "core/tg-i18n.h"

#include <math.h>

#define BUTTON_ZOOM 2.0
#define WHEEL_ZOOM 1.35
#define PAN_STEP 0.2
#define WHEEL_LANES 3
#define TOUCHPAD_NOTCH 40.0
#define LEAST_DRAG 5.0

typedef enum
{
  DRAG_NONE,
  DRAG_PANS,
  DRAG_BRUSHES,
} Drag;

struct _TgTimelineView
{
  AdwBin parent_instance;
  TgChartView *chart_view;
  GtkAdjustment *lanes;
  GtkWidget *scrollbar;

  TgSession *session;
  guint syncing;
  double pointer_x; /* In the chart's lengths, as is start. */

  /* As a drag or pinch began. */
  Drag drag;
  graphene_point_t start;
  TgTimeRange range;
  guint first_lane;
};

G_DEFINE_FINAL_TYPE (TgTimelineView, tg_timeline_view, ADW_TYPE_BIN)

TgTimelineChart *
tg_timeline_view_get_chart (TgTimelineView *self)
{
  return (TgTimelineChart *) tg_chart_area_get_chart (tg_chart_view_get_area (self->chart_view));
}

/* NULL unless there is something to move about in. */
static TgTimelineChart *
get_drawn (TgTimelineView *self)
{
  TgTimelineChart *chart = tg_timeline_view_get_chart (self);

  return chart != NULL && chart->n_shown > 0 ? chart : NULL;
}

static void
redraw (TgTimelineView *self)
{
  tg_timeline_view_set_chart (self, tg_timeline_view_get_chart (self));
}

static gboolean
sync_scrollbar (gpointer data)
{
  TgTimelineView *self = data;
  const TgTimelineChart *chart = get_drawn (self);
  const guint n_lanes = chart != NULL ? chart->timeline->lanes->len : 0;
  const guint n_shown = chart != NULL ? chart->n_shown : 0;

  gtk_adjustment_configure (self->lanes, chart != NULL ? chart->first_lane : 0, 0, n_lanes, 1,
                            n_shown, n_shown);
  g_object_set (self->scrollbar, "opacity", n_shown < n_lanes ? 1.0 : 0.0, "sensitive",
                n_shown < n_lanes, NULL);
  self->syncing = 0;
  return G_SOURCE_REMOVE;
}

/* How many lanes fit is known only once they are drawn, when widgets must not change. */
static void
tg_timeline_view_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  TgTimelineView *self = TG_TIMELINE_VIEW (widget);

  GTK_WIDGET_CLASS (tg_timeline_view_parent_class)->snapshot (widget, snapshot);
  if (self->syncing == 0)
    self->syncing = g_idle_add (sync_scrollbar, self);
}

static void
on_lanes_scrolled (TgTimelineView *self)
{
  TgTimelineChart *chart = get_drawn (self);
  const guint first = (guint) lround (gtk_adjustment_get_value (self->lanes));

  if (chart != NULL && chart->first_lane != first)
    {
      chart->first_lane = first;
      redraw (self);
    }
}

static void
scroll_lanes (TgTimelineView *self, double count)
{
  gtk_adjustment_set_value (self->lanes, gtk_adjustment_get_value (self->lanes) + count);
}

static void
on_motion (TgTimelineView *self, double x, double y)
{
  self->pointer_x = x / tg_text_scale_get ();
}

static gboolean
on_scroll (TgTimelineView *self, double dx, double dy, GtkEventControllerScroll *controller)
{
  TgTimelineChart *chart = get_drawn (self);
  const GdkModifierType modifiers =
      gtk_event_controller_get_current_event_state (GTK_EVENT_CONTROLLER (controller));
  const double notch = gtk_event_controller_scroll_get_unit (controller) == GDK_SCROLL_UNIT_WHEEL
                           ? 1
                           : TOUCHPAD_NOTCH;

  if (chart == NULL)
    return FALSE;
  if (fabs (dx) > fabs (dy) || (modifiers & GDK_SHIFT_MASK) != 0)
    tg_timeline_chart_pan (chart, (dx + dy) / notch * PAN_STEP / 2);
  else if (self->pointer_x < chart->plot.x)
    scroll_lanes (self, dy / notch * WHEEL_LANES);
  else
    tg_timeline_chart_zoom (chart, pow (WHEEL_ZOOM, dy / notch),
                            tg_timeline_chart_get_time (chart, self->pointer_x));
  redraw (self);
  return TRUE;
}

static void
on_gesture_begin (TgTimelineView *self)
{
  const TgTimelineChart *chart = get_drawn (self);

  gtk_widget_grab_focus (GTK_WIDGET (tg_chart_view_get_area (self->chart_view)));
  self->drag = DRAG_NONE;
  if (chart != NULL)
    {
      self->range = chart->range;
      self->first_lane = chart->first_lane;
    }
}

static void
on_drag_begin (TgTimelineView *self, double x, double y)
{
  const double scale = tg_text_scale_get ();

  self->start = GRAPHENE_POINT_INIT ((float) (x / scale), (float) (y / scale));
  on_gesture_begin (self);
}

static void
on_pinch (TgTimelineView *self, double scale)
{
  TgTimelineChart *chart = get_drawn (self);

  if (chart == NULL || scale <= 0)
    return;
  chart->range = self->range;
  tg_timeline_chart_zoom (chart, 1 / scale, tg_timeline_chart_get_time (chart, self->pointer_x));
  redraw (self);
}

/* Cut at round moments a few pixels apart, so that the scope reads well. */
static TgTimeRange
round_period (const TgTimelineChart *chart, TgTimeRange range)
{
  const double pixel = (double) (chart->range.to - chart->range.from) / chart->plot.width;
  g_autoptr (GArray) edges =
      tg_time_step_cut (tg_time_step_find (MAX (pixel, G_TIME_SPAN_SECOND)), range);

  return (TgTimeRange){ g_array_index (edges, TgTime, 0),
                        g_array_index (edges, TgTime, edges->len - 1) };
}

static void
on_drag_update (TgTimelineView *self, double right, double down, GtkGestureDrag *gesture)
{
  TgTimelineChart *chart = get_drawn (self);
  const double x = self->start.x;
  const double dx = right / tg_text_scale_get (), dy = down / tg_text_scale_get ();

  if (chart == NULL || (self->drag == DRAG_NONE && hypot (dx, dy) < LEAST_DRAG))
    return;
  if (self->drag == DRAG_NONE)
    {
      const GdkModifierType modifiers =
          gtk_event_controller_get_current_event_state (GTK_EVENT_CONTROLLER (gesture));

      self->drag = self->start.y < chart->lanes_top || (modifiers & GDK_SHIFT_MASK) != 0
                       ? DRAG_BRUSHES
                       : DRAG_PANS;
      gtk_gesture_set_state (GTK_GESTURE (gesture), GTK_EVENT_SEQUENCE_CLAIMED);
    }
  if (self->drag == DRAG_BRUSHES)
    chart->brush = (TgTimeRange){ tg_timeline_chart_get_time (chart, MIN (x, x + dx)),
                                  tg_timeline_chart_get_time (chart, MAX (x, x + dx)) };
  else
    {
      const double lane_height =
          (chart->plot.y + chart->plot.height - chart->lanes_top) / chart->n_shown;

      chart->range = self->range;
      tg_timeline_chart_pan (chart, -dx / chart->plot.width);
      gtk_adjustment_set_value (self->lanes, self->first_lane - trunc (dy / MAX (1, lane_height)));
    }
  redraw (self);
}

static void
set_period (TgTimelineView *self, const TgTimelineChart *chart, TgTimeRange range)
{
  g_autoptr (TgFilter) filter =
      tg_timeline_dup_period_scope (chart->timeline, round_period (chart, range));

  if (chart->timeline->mixes_clocks)
    tg_session_notify (self->session,
                       _ ("These sites' clocks differ, so the period is set in UTC."));
  tg_session_go (self->session, "timeline", filter);
}

static void
on_drag_end (TgTimelineView *self)
{
  TgTimelineChart *chart = get_drawn (self);

  if (chart == NULL || chart->brush.from >= chart->brush.to)
    return;
  set_period (self, chart, chart->brush);
  chart->brush = (TgTimeRange){ 0 };
  redraw (self);
}

/* Zooming goes towards the keyboard's mark, else the selected event, else the middle. */
static TgTime
find_anchor (TgTimelineView *self, const TgTimelineChart *chart)
{
  const guint marked = tg_chart_area_get_mark (tg_chart_view_get_area (self->chart_view));
  const TgSpot *spot = tg_timeline_chart_get_spot (chart, marked);

  if (spot != NULL && spot->type == TG_SPOT_EVENTS)
    return tg_lane_get_extent (spot->lane, chart->timeline->study->events, spot->kinds, spot->range)
        .from;
  if (chart->selected != TG_ROW_NONE)
    {
      const TgTime time = tg_timeline_place_row (chart->timeline, chart->selected);

      if (time >= chart->range.from && time < chart->range.to)
        return time;
    }
  return chart->range.from + (chart->range.to - chart->range.from) / 2;
}

static void
on_action (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  TgTimelineView *self = data;
  TgTimelineChart *chart = get_drawn (self);
  const char *name = g_action_get_name (G_ACTION (action));

  if (chart == NULL)
    return;
  if (g_str_equal (name, "fit"))
    chart->range = tg_timeline_chart_get_whole (chart);
  else if (g_str_equal (name, "set-period"))
    set_period (self, chart, chart->range);
  else if (g_str_equal (name, "pan"))
    tg_timeline_chart_pan (chart, g_variant_get_int32 (parameter) * PAN_STEP);
  else if (g_str_equal (name, "scroll"))
    scroll_lanes (self, g_variant_get_int32 (parameter) * (double) MAX (1, chart->n_shown - 1));
  else
    tg_timeline_chart_zoom (chart, g_str_equal (name, "zoom-in") ? 1 / BUTTON_ZOOM : BUTTON_ZOOM,
                            find_anchor (self, chart));
  redraw (self);
}

/* The legend's marks are the first, so each keeps its id. */
static void
switch_kinds (TgTimelineView *self, guint id, TgKinds kinds)
{
  TgTimelineChart *chart = tg_timeline_view_get_chart (self);
  TgChartArea *area = tg_chart_view_get_area (self->chart_view);

  if (!tg_timeline_chart_switch (chart, kinds))
    tg_session_notify (self->session, _ ("One kind of event has to stay in view."));
  tg_settings_set_hidden_kinds (chart->hidden);
  redraw (self);
  if (gtk_widget_has_visible_focus (GTK_WIDGET (area)))
    tg_chart_area_set_mark (area, id);
}

static gboolean
on_mark_activated (TgTimelineView *self, guint id)
{
  const TgTimelineChart *chart = tg_timeline_view_get_chart (self);
  const TgSpot *spot = tg_timeline_chart_get_spot (chart, id);
  gboolean is_handled = spot->type == TG_SPOT_KEY || spot->type == TG_SPOT_NAME;

  if (spot->type == TG_SPOT_KEY)
    switch_kinds (self, id, spot->kinds);
  else if (spot->type == TG_SPOT_NAME)
    tg_session_show_profile (self->session, chart->timeline->column, spot->lane->key);
  else
    g_signal_emit_by_name (self, "mark-activated", id, &is_handled);
  if (!is_handled)
    tg_chart_view_open_mark (self->chart_view, id);
  return TRUE;
}

void
tg_timeline_view_attach (TgTimelineView *self, TgSession *session, GtkWidget *page)
{
  static const GActionEntry entries[] = {
    { .name = "zoom-in", .activate = on_action },
    { .name = "zoom-out", .activate = on_action },
    { .name = "fit", .activate = on_action },
    { .name = "set-period", .activate = on_action },
    { .name = "pan", .activate = on_action, .parameter_type = "i" },
    { .name = "scroll", .activate = on_action, .parameter_type = "i" },
  };
  g_autoptr (GSimpleActionGroup) actions = g_simple_action_group_new ();

  self->session = g_object_ref (session);
  tg_chart_view_set_session (self->chart_view, session);
  g_action_map_add_action_entries (G_ACTION_MAP (actions), entries, G_N_ELEMENTS (entries), self);
  gtk_widget_insert_action_group (page, "view", G_ACTION_GROUP (actions));
}

void
tg_timeline_view_set_chart (TgTimelineView *self, TgTimelineChart *chart)
{
  if (chart != NULL && chart != tg_timeline_view_get_chart (self))
    chart->hidden = tg_settings_get_hidden_kinds (chart->hidden);
  tg_chart_view_set_chart (self->chart_view, (TgChart *) chart);
}

static void
tg_timeline_view_dispose (GObject *object)
{
  g_clear_handle_id (&TG_TIMELINE_VIEW (object)->syncing, g_source_remove);
  g_clear_object (&TG_TIMELINE_VIEW (object)->session);
  G_OBJECT_CLASS (tg_timeline_view_parent_class)->dispose (object);
}

static void
tg_timeline_view_class_init (TgTimelineViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = tg_timeline_view_dispose;
  widget_class->snapshot = tg_timeline_view_snapshot;
  g_signal_new ("mark-activated", TG_TYPE_TIMELINE_VIEW, G_SIGNAL_RUN_LAST, 0,
                g_signal_accumulator_true_handled, NULL, NULL, G_TYPE_BOOLEAN, 1, G_TYPE_UINT);
  g_type_ensure (TG_TYPE_CHART_VIEW);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/pages/timeline/view.ui");
  gtk_widget_class_bind_template_child (widget_class, TgTimelineView, chart_view);
  gtk_widget_class_bind_template_child (widget_class, TgTimelineView, lanes);
  gtk_widget_class_bind_template_child (widget_class, TgTimelineView, scrollbar);
  gtk_widget_class_bind_template_callback (widget_class, on_mark_activated);
  gtk_widget_class_bind_template_callback (widget_class, on_lanes_scrolled);
}

static void
tg_timeline_view_init (TgTimelineView *self)
{
  GtkEventController *motion = gtk_event_controller_motion_new ();
  GtkEventController *scroll =
      gtk_event_controller_scroll_new (GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES);
  GtkEventController *drag = GTK_EVENT_CONTROLLER (gtk_gesture_drag_new ());
  GtkEventController *pinch = GTK_EVENT_CONTROLLER (gtk_gesture_zoom_new ());
  GtkEventController *const controllers[] = { motion, scroll, drag, pinch };

  gtk_widget_init_template (GTK_WIDGET (self));
  tg_chart_view_set_note (self->chart_view,
                          _ ("Click the legend to switch a kind · Scroll to zoom · "
                             "Drag the axis for a period"));
  g_signal_connect_swapped (motion, "motion", G_CALLBACK (on_motion), self);
  g_signal_connect_swapped (motion, "enter", G_CALLBACK (on_motion), self);
  g_signal_connect_swapped (scroll, "scroll", G_CALLBACK (on_scroll), self);
  g_signal_connect_swapped (drag, "drag-begin", G_CALLBACK (on_drag_begin), self);
  g_signal_connect_swapped (drag, "drag-update", G_CALLBACK (on_drag_update), self);
  g_signal_connect_swapped (drag, "drag-end", G_CALLBACK (on_drag_end), self);
  g_signal_connect_swapped (pinch, "begin", G_CALLBACK (on_gesture_begin), self);
  g_signal_connect_swapped (pinch, "scale-changed", G_CALLBACK (on_pinch), self);
  for (gsize i = 0; i < G_N_ELEMENTS (controllers); i++)
    gtk_widget_add_controller (GTK_WIDGET (tg_chart_view_get_area (self->chart_view)),
                               controllers[i]);
}
