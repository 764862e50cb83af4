/* Adds pointer and keyboard to a chart that draws itself. */
#include "app/overview/tg-activity-view.h"

struct _TgActivityView
{
  GtkWidget parent_instance;
  TgSession *session;
  TgActivityChart *chart;
  int marked; /* -1 for none. */
};

G_DEFINE_FINAL_TYPE (TgActivityView, tg_activity_view, GTK_TYPE_WIDGET)

static int
find_bar (TgActivityView *self, double x)
{
  if (self->chart == NULL)
    return -1;
  return tg_activity_chart_find_bar (self->chart, gtk_widget_get_width (GTK_WIDGET (self)), x);
}

static void
mark (TgActivityView *self, int bar)
{
  g_autofree char *description =
      bar >= 0 ? tg_activity_chart_describe_bar (self->chart, bar) : NULL;

  self->marked = bar;
  gtk_widget_set_tooltip_text (GTK_WIDGET (self), description);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  bar >= 0 ? description : "", -1);
  gtk_widget_set_cursor_from_name (GTK_WIDGET (self), bar >= 0 ? "pointer" : NULL);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
open_bar (TgActivityView *self, int bar)
{
  TgTime from, to;

  if (bar < 0)
    return;

  /* The scope's own period may begin or end inside the bar, which counts only that part. */
  g_autoptr (TgFilter) filter = tg_filter_copy (tg_session_get_filter (self->session));
  tg_activity_chart_get_period (self->chart, bar, &from, &to);
  filter->from = filter->from == TG_TIME_NONE ? from : MAX (filter->from, from);
  filter->to = MIN (filter->to, to);
  tg_session_go (self->session, "events", filter);
}

static void
on_motion (TgActivityView *self, double x)
{
  if (find_bar (self, x) != self->marked)
    mark (self, find_bar (self, x));
}

static void
on_leave (TgActivityView *self)
{
  mark (self, -1);
}

static void
on_released (TgActivityView *self, int n_presses, double x)
{
  open_bar (self, find_bar (self, x));
}

static gboolean
on_key (TgActivityView *self, guint key)
{
  const int n_bars = self->chart != NULL ? tg_activity_chart_get_n_bars (self->chart) : 0;

  if (n_bars > 0 && (key == GDK_KEY_Left || key == GDK_KEY_Right))
    mark (self, CLAMP (self->marked + (key == GDK_KEY_Left ? -1 : 1), 0, n_bars - 1));
  else if (key == GDK_KEY_Return || key == GDK_KEY_KP_Enter || key == GDK_KEY_space)
    open_bar (self, self->marked);
  else
    return FALSE;
  return TRUE;
}

void
tg_activity_view_set_chart (TgActivityView *self, TgSession *session, TgActivityChart *chart)
{
  g_clear_pointer (&self->chart, tg_activity_chart_free);
  self->session = session;
  self->chart = chart;
  mark (self, -1);
}

static void
tg_activity_view_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  TgActivityView *self = TG_ACTIVITY_VIEW (widget);
  const float width = (float) gtk_widget_get_width (widget);
  const float height = (float) gtk_widget_get_height (widget);
  GdkRGBA ink;

  if (self->chart == NULL)
    return;

  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (widget, NULL);
  cairo_t *cr = gtk_snapshot_append_cairo (snapshot, &GRAPHENE_RECT_INIT (0, 0, width, height));
  gtk_style_context_get_color (gtk_widget_get_style_context (widget), &ink);
  gdk_cairo_set_source_rgba (cr, &ink);
  tg_activity_chart_draw (self->chart, cr, layout, width, height, self->marked);
  cairo_destroy (cr);
}

static void
tg_activity_view_finalize (GObject *object)
{
  g_clear_pointer (&TG_ACTIVITY_VIEW (object)->chart, tg_activity_chart_free);
  G_OBJECT_CLASS (tg_activity_view_parent_class)->finalize (object);
}

static void
tg_activity_view_class_init (TgActivityViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tg_activity_view_finalize;
  widget_class->snapshot = tg_activity_view_snapshot;
  gtk_widget_class_set_css_name (widget_class, "activitychart");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_IMG);
}

static void
tg_activity_view_init (TgActivityView *self)
{
  GtkEventController *motion = gtk_event_controller_motion_new ();
  GtkEventController *click = GTK_EVENT_CONTROLLER (gtk_gesture_click_new ());
  GtkEventController *keys = gtk_event_controller_key_new ();

  self->marked = -1;
  g_signal_connect_swapped (motion, "motion", G_CALLBACK (on_motion), self);
  g_signal_connect_swapped (motion, "leave", G_CALLBACK (on_leave), self);
  g_signal_connect_swapped (click, "released", G_CALLBACK (on_released), self);
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (on_key), self);
  gtk_widget_add_controller (GTK_WIDGET (self), motion);
  gtk_widget_add_controller (GTK_WIDGET (self), click);
  gtk_widget_add_controller (GTK_WIDGET (self), keys);
  gtk_widget_set_focusable (GTK_WIDGET (self), TRUE);
}
