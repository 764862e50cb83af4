/* The chart is drawn into a render node once; marking draws only a frame over it. For large text
 * it is magnified whole, so its own lengths are pixels divided by the text's scale. */
#include "app/widgets/tg-chart-area.h"

#include "app/widgets/tg-text-scale.h"
#include "app/widgets/tg-widgets.h"

struct _TgChartArea
{
  GtkWidget parent_instance;
  TgChart *chart;
  GskRenderNode *drawn;
  guint marked;
  gboolean is_keyed; /* The keyboard chose the mark, so no tooltip shows it. */
  graphene_point_t pressed;
};

G_DEFINE_FINAL_TYPE (TgChartArea, tg_chart_area, GTK_TYPE_WIDGET)

static void
redraw (TgChartArea *self)
{
  g_clear_pointer (&self->drawn, gsk_render_node_unref);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static guint
find_mark (TgChartArea *self, double x, double y)
{
  const double scale = tg_text_scale_get ();
  const TgMark *mark =
      self->chart != NULL ? tg_chart_find_mark_at (self->chart, x / scale, y / scale) : NULL;

  return mark != NULL ? mark->id : TG_MARK_NONE;
}

static TgBox
get_place (const TgMark *mark)
{
  const double scale = tg_text_scale_get ();

  return (TgBox){ mark->box.x * scale, mark->box.y * scale, mark->box.width * scale,
                  mark->box.height * scale };
}

/* Scrolls whatever holds the chart until the mark is in view. */
static void
reveal (TgChartArea *self, const TgMark *marked)
{
  const TgBox box = get_place (marked);
  double x, y;

  for (GtkWidget *outer = GTK_WIDGET (self); outer != NULL; outer = gtk_widget_get_parent (outer))
    if (GTK_IS_VIEWPORT (outer)
        && gtk_widget_translate_coordinates (
            GTK_WIDGET (self), gtk_viewport_get_child (GTK_VIEWPORT (outer)), box.x, box.y, &x, &y))
      {
        gtk_adjustment_clamp_page (gtk_scrollable_get_hadjustment (GTK_SCROLLABLE (outer)), x,
                                   x + box.width);
        gtk_adjustment_clamp_page (gtk_scrollable_get_vadjustment (GTK_SCROLLABLE (outer)), y,
                                   y + box.height);
      }
}

static void
mark (TgChartArea *self, guint id, gboolean is_keyed)
{
  g_autofree char *words = id != TG_MARK_NONE ? tg_chart_describe (self->chart, id) : NULL;

  self->marked = id;
  self->is_keyed = is_keyed;
  if (is_keyed && words != NULL && tg_chart_find_mark (self->chart, id) != NULL)
    reveal (self, tg_chart_find_mark (self->chart, id));
  gtk_widget_set_tooltip_text (GTK_WIDGET (self), is_keyed ? NULL : words);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  words != NULL ? words : "", -1);
  gtk_widget_set_cursor_from_name (GTK_WIDGET (self), words != NULL ? "pointer" : NULL);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
activate (TgChartArea *self, guint id, GdkModifierType modifiers)
{
  if (id != TG_MARK_NONE)
    g_signal_emit_by_name (
        self, (modifiers & GDK_CONTROL_MASK) != 0 ? "mark-opened" : "mark-activated", id);
}

static void
on_motion (TgChartArea *self, double x, double y)
{
  const guint id = find_mark (self, x, y);

  if (id != self->marked && (id != TG_MARK_NONE || !self->is_keyed))
    mark (self, id, FALSE);
}

static void
on_leave (TgChartArea *self)
{
  mark (self, TG_MARK_NONE, FALSE);
}

static void
on_released (TgChartArea *self, int n_presses, double x, double y, GtkGestureSingle *click)
{
  self->pressed = GRAPHENE_POINT_INIT ((float) x, (float) y);
  self->is_keyed = FALSE;
  if (gtk_gesture_single_get_current_button (click) == GDK_BUTTON_SECONDARY)
    g_signal_emit_by_name (self, "menu-wanted", find_mark (self, x, y));
  else if (gtk_gesture_single_get_current_button (click) <= GDK_BUTTON_PRIMARY)
    activate (self, find_mark (self, x, y),
              gtk_event_controller_get_current_event_state (GTK_EVENT_CONTROLLER (click)));
}

static gboolean
on_key (TgChartArea *self, guint key, guint code, GdkModifierType modifiers)
{
  const int dx = (key == GDK_KEY_Right) - (key == GDK_KEY_Left);
  const int dy = (key == GDK_KEY_Down) - (key == GDK_KEY_Up);

  if (self->chart == NULL || (modifiers & GDK_ALT_MASK) != 0)
    return FALSE;
  if (dx != 0 || dy != 0)
    mark (self, tg_chart_step (self->chart, self->marked, dx, dy), TRUE);
  else if (key == GDK_KEY_Return || key == GDK_KEY_KP_Enter || key == GDK_KEY_space)
    activate (self, self->marked, modifiers);
  else if (key == GDK_KEY_Menu || (key == GDK_KEY_F10 && (modifiers & GDK_SHIFT_MASK) != 0))
    g_signal_emit_by_name (self, "menu-wanted", self->marked);
  else
    return FALSE;
  return TRUE;
}

void
tg_chart_area_set_chart (TgChartArea *self, TgChart *chart)
{
  g_autoptr (TgChart) previous = self->chart;

  self->chart = chart != NULL ? tg_chart_ref (chart) : NULL;
  tg_widget_set_accessible_name (self, chart != NULL ? chart->title : "");
  mark (self, TG_MARK_NONE, FALSE);
  redraw (self);
}

TgChart *
tg_chart_area_get_chart (TgChartArea *self)
{
  return self->chart;
}

guint
tg_chart_area_get_mark (TgChartArea *self)
{
  return self->marked;
}

void
tg_chart_area_set_mark (TgChartArea *self, guint id)
{
  mark (self, id, TRUE);
}

gboolean
tg_chart_area_points_at_name (TgChartArea *self)
{
  return !self->is_keyed && self->pressed.x > 0
         && self->pressed.x < self->chart->names_width * tg_text_scale_get ();
}

GdkRectangle
tg_chart_area_get_spot (TgChartArea *self)
{
  const TgMark *keyed = self->is_keyed ? tg_chart_find_mark (self->chart, self->marked) : NULL;

  if (keyed == NULL)
    return (GdkRectangle){ (int) self->pressed.x, (int) self->pressed.y, 1, 1 };

  const TgBox box = get_place (keyed);
  return (GdkRectangle){ (int) (box.x + box.width / 2), (int) (box.y + box.height / 2), 1, 1 };
}

static GskRenderNode *
draw (TgChartArea *self, const graphene_rect_t *bounds)
{
  AdwStyleManager *style = adw_style_manager_get_default ();
  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (GTK_WIDGET (self), NULL);
  GskRenderNode *node = gsk_cairo_node_new (bounds);
  cairo_t *cr = gsk_cairo_node_get_draw_context (node);
  const double scale = tg_text_scale_get ();
  g_autoptr (PangoFontDescription) font = pango_font_description_copy (
      pango_context_get_font_description (pango_layout_get_context (layout)));
  const double size = pango_font_description_get_size (font) / scale;

  if (pango_font_description_get_size_is_absolute (font))
    pango_font_description_set_absolute_size (font, size);
  else
    pango_font_description_set_size (font, (int) size);
  pango_layout_set_font_description (layout, font);
  cairo_scale (cr, scale, scale);
  tg_chart_draw (self->chart, cr, layout,
                 tg_palette_get (adw_style_manager_get_dark (style),
                                 adw_style_manager_get_high_contrast (style)),
                 bounds->size.width / scale, bounds->size.height / scale);
  cairo_destroy (cr);
  return node;
}

/* The mark's words, in the upper corner that is further from it. */
static void
snapshot_readout (TgChartArea *self, GtkSnapshot *snapshot, const TgBox *box)
{
  GtkAdjustment *shown =
      gtk_scrollable_get_hadjustment (GTK_SCROLLABLE (gtk_widget_get_parent (GTK_WIDGET (self))));
  const int left = (int) gtk_adjustment_get_value (shown);
  const int room = (int) gtk_adjustment_get_page_size (shown);
  g_autofree char *words = tg_chart_describe (self->chart, self->marked);
  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (GTK_WIDGET (self), words);
  int width, height;

  pango_layout_set_width (layout, MAX (1, room - 16) * PANGO_SCALE);
  pango_layout_get_pixel_size (layout, &width, &height);
  gtk_snapshot_save (snapshot);
  gtk_snapshot_translate (
      snapshot,
      &GRAPHENE_POINT_INIT (left + (box->x - left > room / 2.0 ? 8 : room - width - 8), 6));
  gtk_snapshot_append_color (snapshot, &(GdkRGBA){ 0.1f, 0.1f, 0.1f, 0.9f },
                             &GRAPHENE_RECT_INIT (-8, -6, width + 16, height + 12));
  gtk_snapshot_append_layout (snapshot, layout, &(GdkRGBA){ 1, 1, 1, 1 });
  gtk_snapshot_restore (snapshot);
}

static void
snapshot_mark (TgChartArea *self, GtkSnapshot *snapshot, const TgMark *marked)
{
  const TgBox box = get_place (marked);
  GskRoundedRect frame;
  GdkRGBA ink;

  gtk_style_context_get_color (gtk_widget_get_style_context (GTK_WIDGET (self)), &ink);
  gsk_rounded_rect_init_from_rect (
      &frame, &GRAPHENE_RECT_INIT (box.x - 1, box.y, box.width + 2, box.height), 3);
  gtk_snapshot_append_color (snapshot, &(GdkRGBA){ ink.red, ink.green, ink.blue, 0.1f },
                             &frame.bounds);
  if (!self->is_keyed)
    return;
  gtk_snapshot_append_border (snapshot, &frame, (const float[]){ 1, 1, 1, 1 },
                              (const GdkRGBA[]){ ink, ink, ink, ink });
  snapshot_readout (self, snapshot, &box);
}

static void
tg_chart_area_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  TgChartArea *self = TG_CHART_AREA (widget);
  const graphene_rect_t bounds =
      GRAPHENE_RECT_INIT (0, 0, gtk_widget_get_width (widget), gtk_widget_get_height (widget));
  const TgMark *marked;

  if (self->chart == NULL || bounds.size.width <= 0 || bounds.size.height <= 0)
    return;
  if (self->drawn == NULL)
    self->drawn = draw (self, &bounds);
  gtk_snapshot_append_node (snapshot, self->drawn);
  marked = tg_chart_find_mark (self->chart, self->marked);
  if (marked != NULL)
    snapshot_mark (self, snapshot, marked);
}

static void
tg_chart_area_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  redraw (TG_CHART_AREA (widget));
}

static void
tg_chart_area_finalize (GObject *object)
{
  g_clear_pointer (&TG_CHART_AREA (object)->chart, tg_chart_unref);
  g_clear_pointer (&TG_CHART_AREA (object)->drawn, gsk_render_node_unref);
  G_OBJECT_CLASS (tg_chart_area_parent_class)->finalize (object);
}

static void
tg_chart_area_class_init (TgChartAreaClass *klass)
{
  static const char *const signals[] = { "mark-activated", "mark-opened", "menu-wanted" };
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tg_chart_area_finalize;
  widget_class->snapshot = tg_chart_area_snapshot;
  widget_class->size_allocate = tg_chart_area_size_allocate;
  gtk_widget_class_set_css_name (widget_class, "chartarea");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_IMG);
  for (gsize i = 0; i < G_N_ELEMENTS (signals); i++)
    g_signal_new (signals[i], TG_TYPE_CHART_AREA, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                  G_TYPE_NONE, 1, G_TYPE_UINT);
}

static void
tg_chart_area_init (TgChartArea *self)
{
  GtkEventController *controllers[] = { gtk_event_controller_motion_new (),
                                        g_object_new (GTK_TYPE_GESTURE_CLICK, "button", 0, NULL),
                                        gtk_event_controller_key_new (),
                                        gtk_event_controller_focus_new () };

  self->marked = TG_MARK_NONE;
  g_signal_connect_swapped (controllers[0], "motion", G_CALLBACK (on_motion), self);
  g_signal_connect_swapped (controllers[0], "leave", G_CALLBACK (on_leave), self);
  g_signal_connect_swapped (controllers[1], "released", G_CALLBACK (on_released), self);
  g_signal_connect_swapped (controllers[2], "key-pressed", G_CALLBACK (on_key), self);
  g_signal_connect_swapped (controllers[3], "leave", G_CALLBACK (on_leave), self);
  for (gsize i = 0; i < G_N_ELEMENTS (controllers); i++)
    gtk_widget_add_controller (GTK_WIDGET (self), controllers[i]);
  g_signal_connect_object (adw_style_manager_get_default (), "notify", G_CALLBACK (redraw), self,
                           G_CONNECT_SWAPPED);
  tg_text_scale_watch (G_CALLBACK (redraw), self);
  gtk_widget_set_focusable (GTK_WIDGET (self), TRUE);
}
