/* It scrolls by itself, so that a long document is no tall widget. */
#include "app/pages/reports/tg-page-view.h"

#include "app/models/tg-work.h"

#include <math.h>

#define GAP 16.0
#define LARGEST_FIT 1.5 /* Pixels to a point. */
#define KEPT_EACH_SIDE 2

struct _TgPageView
{
  GtkWidget parent_instance;
  GtkAdjustment *adjustments[2]; /* By GtkOrientation. */
  TgReportJob *job;
  gboolean is_drawing; /* One page at a time. */
  guint first_shown, end_shown;
  double zoom;
  double scale, width, height; /* Of a page, in pixels. */
  GHashTable *pictures;        /* Picture by page. */
};

typedef struct
{
  TgReportJob *job;
  guint index;
  int width, height; /* In the screen's own pixels. */
  GdkTexture *texture;
} Picture;

enum
{
  PROP_HADJUSTMENT = 1,
  PROP_VADJUSTMENT,
  PROP_HSCROLL_POLICY,
  PROP_VSCROLL_POLICY,
};

G_DEFINE_FINAL_TYPE_WITH_CODE (TgPageView, tg_page_view, GTK_TYPE_WIDGET,
                               G_IMPLEMENT_INTERFACE (GTK_TYPE_SCROLLABLE, NULL))

void
tg_page_view_show (TgPageView *self, TgReportJob *job)
{
  g_clear_pointer (&self->job, tg_report_job_unref);
  self->job = job != NULL ? tg_report_job_ref (job) : NULL;
  if (job == NULL)
    g_hash_table_remove_all (self->pictures);
  if (self->adjustments[GTK_ORIENTATION_VERTICAL] != NULL)
    gtk_adjustment_set_value (self->adjustments[GTK_ORIENTATION_VERTICAL], 0);
  gtk_widget_queue_resize (GTK_WIDGET (self));
}

void
tg_page_view_zoom (TgPageView *self, double factor)
{
  self->zoom = CLAMP (self->zoom * factor, 0.5, 2.5);
  gtk_widget_queue_resize (GTK_WIDGET (self));
}

static void
set_extent (GtkAdjustment *adjustment, double whole, double shown, double growth)
{
  if (adjustment != NULL)
    gtk_adjustment_configure (adjustment, gtk_adjustment_get_value (adjustment) * growth, 0,
                              fmax (whole, shown), 48, 0.9 * shown, shown);
}

static void
tg_page_view_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  TgPageView *self = TG_PAGE_VIEW (widget);
  const double before = self->scale;
  double page_width, page_height;

  if (self->job == NULL)
    return;
  tg_pages_get_size (self->job->pages, &page_width, &page_height);
  self->scale = self->zoom * CLAMP ((width - 2 * GAP) / page_width, 0.1, LARGEST_FIT);
  self->width = round (self->scale * page_width);
  self->height = round (self->scale * page_height);
  set_extent (self->adjustments[GTK_ORIENTATION_HORIZONTAL], self->width + 2 * GAP, width,
              self->scale / before);
  set_extent (self->adjustments[GTK_ORIENTATION_VERTICAL],
              tg_pages_get_count (self->job->pages) * (self->height + GAP) + GAP, height,
              self->scale / before);
}

static void
free_picture (gpointer data)
{
  Picture *picture = data;

  g_clear_pointer (&picture->job, tg_report_job_unref);
  g_clear_object (&picture->texture);
  g_free (picture);
}

static cairo_surface_t *
draw_page (const Picture *picture, int density)
{
  cairo_surface_t *surface = cairo_image_surface_create (
      CAIRO_FORMAT_ARGB32, picture->width * density, picture->height * density);
  cairo_t *cr = cairo_create (surface);
  double width, height;

  tg_pages_get_size (picture->job->pages, &width, &height);
  cairo_set_source_rgb (cr, 1, 1, 1);
  cairo_paint (cr);
  cairo_scale (cr, picture->width * density / width, picture->width * density / width);
  tg_pages_draw (picture->job->pages, picture->index, cr);
  cairo_destroy (cr);
  return surface;
}

/* Takes @large. */
static cairo_surface_t *
halve (cairo_surface_t *large)
{
  cairo_surface_t *surface =
      cairo_image_surface_create (CAIRO_FORMAT_ARGB32, cairo_image_surface_get_width (large) / 2,
                                  cairo_image_surface_get_height (large) / 2);
  cairo_t *cr = cairo_create (surface);

  cairo_scale (cr, 0.5, 0.5);
  cairo_set_source_surface (cr, large, 0, 0);
  cairo_set_operator (cr, CAIRO_OPERATOR_SOURCE);
  cairo_paint (cr);
  cairo_destroy (cr);
  cairo_surface_destroy (large);
  return surface;
}

/* Cairo puts each letter on a whole pixel, which spaces small type unevenly. */
static gboolean
draw_picture (gpointer data, const TgProgress *progress, GError **error)
{
  Picture *picture = data;
  g_autoptr (GBytes) pixels = NULL;
  cairo_surface_t *surface;
  double width, height;
  gsize stride;

  tg_pages_get_size (picture->job->pages, &width, &height);
  surface = picture->width < 2 * width ? halve (draw_page (picture, 2)) : draw_page (picture, 1);
  cairo_surface_flush (surface);
  stride = (gsize) cairo_image_surface_get_stride (surface);
  pixels = g_bytes_new_with_free_func (cairo_image_surface_get_data (surface),
                                       stride * (gsize) picture->height,
                                       (GDestroyNotify) cairo_surface_destroy, surface);
  picture->texture =
      gdk_memory_texture_new (picture->width, picture->height, GDK_MEMORY_DEFAULT, pixels, stride);
  return TRUE;
}

static gboolean
is_far_from_view (gpointer index, gpointer picture, gpointer view)
{
  const TgPageView *self = view;

  return GPOINTER_TO_UINT (index) + KEPT_EACH_SIDE < self->first_shown
         || GPOINTER_TO_UINT (index) >= self->end_shown + KEPT_EACH_SIDE;
}

static void
take_picture (gpointer owner, gpointer data, const GError *error)
{
  TgPageView *self = owner;
  Picture *picture = data;

  self->is_drawing = FALSE;
  gtk_widget_queue_draw (owner);
  if (picture->job != self->job)
    return;
  g_hash_table_foreach_remove (self->pictures, is_far_from_view, self);
  g_hash_table_insert (self->pictures, GUINT_TO_POINTER (picture->index),
                       g_memdup2 (picture, sizeof *picture));
  *picture = (Picture){ 0 };
}

/* NULL until there is one. One of another size serves while the right one is drawn. */
static GdkTexture *
get_texture (TgPageView *self, guint index)
{
  static const TgWork work = { draw_picture, take_picture, NULL, free_picture };
  const int density = gtk_widget_get_scale_factor (GTK_WIDGET (self));
  const Picture *kept = g_hash_table_lookup (self->pictures, GUINT_TO_POINTER (index));
  const Picture wanted = { self->job, index, (int) self->width * density,
                           (int) self->height * density, NULL };

  if (!self->is_drawing && (kept == NULL || kept->job != self->job || kept->width != wanted.width))
    {
      self->is_drawing = TRUE;
      tg_report_job_ref (self->job);
      tg_work_start (&work, self, g_memdup2 (&wanted, sizeof wanted), NULL);
    }
  return kept != NULL ? kept->texture : NULL;
}

static void
tg_page_view_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  TgPageView *self = TG_PAGE_VIEW (widget);
  const double top = gtk_adjustment_get_value (self->adjustments[GTK_ORIENTATION_VERTICAL]);
  const double x =
      round (fmax (GAP, (gtk_widget_get_width (widget) - self->width) / 2)
             - gtk_adjustment_get_value (self->adjustments[GTK_ORIENTATION_HORIZONTAL]));
  const double step = self->height + GAP;

  self->first_shown = (guint) (top / step);
  self->end_shown = self->job != NULL
                        ? MIN (tg_pages_get_count (self->job->pages),
                               (guint) ceil ((top + gtk_widget_get_height (widget)) / step))
                        : 0;
  for (guint i = self->first_shown; i < self->end_shown; i++)
    {
      GdkTexture *texture = get_texture (self, i);
      graphene_rect_t box = GRAPHENE_RECT_INIT (x - 1, round (GAP + i * step - top) - 1,
                                                self->width + 2, self->height + 2);

      gtk_snapshot_append_color (snapshot, &(GdkRGBA){ 0, 0, 0, 0.2F }, &box);
      graphene_rect_inset (&box, 1, 1);
      if (texture != NULL)
        gtk_snapshot_append_texture (snapshot, texture, &box);
      else
        gtk_snapshot_append_color (snapshot, &(GdkRGBA){ 1, 1, 1, 1 }, &box);
    }
}

static void
tg_page_view_set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  TgPageView *self = TG_PAGE_VIEW (object);

  if (id <= PROP_VADJUSTMENT
      && g_set_object (&self->adjustments[id - PROP_HADJUSTMENT], g_value_get_object (value))
      && g_value_get_object (value) != NULL)
    g_signal_connect_object (g_value_get_object (value), "value-changed",
                             G_CALLBACK (gtk_widget_queue_draw), self, G_CONNECT_SWAPPED);
}

static void
tg_page_view_get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  if (id <= PROP_VADJUSTMENT)
    g_value_set_object (value, TG_PAGE_VIEW (object)->adjustments[id - PROP_HADJUSTMENT]);
  else
    g_value_set_enum (value, GTK_SCROLL_MINIMUM);
}

static void
tg_page_view_finalize (GObject *object)
{
  TgPageView *self = TG_PAGE_VIEW (object);

  g_clear_object (&self->adjustments[GTK_ORIENTATION_HORIZONTAL]);
  g_clear_object (&self->adjustments[GTK_ORIENTATION_VERTICAL]);
  g_clear_pointer (&self->job, tg_report_job_unref);
  g_hash_table_unref (self->pictures);
  G_OBJECT_CLASS (tg_page_view_parent_class)->finalize (object);
}

static void
tg_page_view_class_init (TgPageViewClass *class)
{
  GObjectClass *object_class = G_OBJECT_CLASS (class);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  object_class->set_property = tg_page_view_set_property;
  object_class->get_property = tg_page_view_get_property;
  object_class->finalize = tg_page_view_finalize;
  g_object_class_override_property (object_class, PROP_HADJUSTMENT, "hadjustment");
  g_object_class_override_property (object_class, PROP_VADJUSTMENT, "vadjustment");
  g_object_class_override_property (object_class, PROP_HSCROLL_POLICY, "hscroll-policy");
  g_object_class_override_property (object_class, PROP_VSCROLL_POLICY, "vscroll-policy");
  widget_class->size_allocate = tg_page_view_size_allocate;
  widget_class->snapshot = tg_page_view_snapshot;
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_IMG);
}

static void
tg_page_view_init (TgPageView *self)
{
  self->zoom = self->scale = 1;
  self->pictures = g_hash_table_new_full (NULL, NULL, NULL, free_picture);
  gtk_widget_set_overflow (GTK_WIDGET (self), GTK_OVERFLOW_HIDDEN);
}
