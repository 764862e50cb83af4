/* It scrolls by itself, so that a long document is no tall widget. */
#include "app/pages/reports/tg-page-view.h"

#include <math.h>

#define GAP 16.0
#define LARGEST_FIT 1.5 /* Pixels to a point. */
#define MOST_KEPT 6

struct _TgPageView
{
  GtkWidget parent_instance;
  GtkAdjustment *adjustments[2]; /* By GtkOrientation. */
  TgPages *pages;
  double zoom;
  double scale, width, height; /* Of a page, in pixels. */
  GHashTable *pictures;        /* GdkTexture by page, at that scale. */
};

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
tg_page_view_set_pages (TgPageView *self, TgPages *pages)
{
  self->pages = pages;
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

  if (self->pages == NULL)
    return;
  tg_pages_get_size (self->pages, &page_width, &page_height);
  self->scale = self->zoom * CLAMP ((width - 2 * GAP) / page_width, 0.1, LARGEST_FIT);
  self->width = round (self->scale * page_width);
  self->height = round (self->scale * page_height);
  if (self->scale != before)
    g_hash_table_remove_all (self->pictures);
  set_extent (self->adjustments[GTK_ORIENTATION_HORIZONTAL], self->width + 2 * GAP, width,
              self->scale / before);
  set_extent (self->adjustments[GTK_ORIENTATION_VERTICAL],
              tg_pages_get_count (self->pages) * (self->height + GAP) + GAP, height,
              self->scale / before);
}

static GdkTexture *
get_picture (TgPageView *self, guint index)
{
  /* Cairo puts each letter on a whole pixel, which spaces small type unevenly. */
  const int density =
      MAX (gtk_widget_get_scale_factor (GTK_WIDGET (self)), self->scale < 2 ? 2 : 1);
  const int width = (int) self->width * density, height = (int) self->height * density;
  GdkTexture *picture = g_hash_table_lookup (self->pictures, GUINT_TO_POINTER (index));
  g_autoptr (GBytes) pixels = NULL;
  cairo_surface_t *surface;
  cairo_t *cr;
  gsize stride;

  if (picture != NULL)
    return picture;
  surface = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, width, height);
  cr = cairo_create (surface);
  cairo_set_source_rgb (cr, 1, 1, 1);
  cairo_paint (cr);
  cairo_scale (cr, self->scale * density, self->scale * density);
  tg_pages_draw (self->pages, index, cr);
  cairo_destroy (cr);
  cairo_surface_flush (surface);

  stride = (gsize) cairo_image_surface_get_stride (surface);
  pixels =
      g_bytes_new_with_free_func (cairo_image_surface_get_data (surface), stride * (gsize) height,
                                  (GDestroyNotify) cairo_surface_destroy, surface);
  picture = gdk_memory_texture_new (width, height, GDK_MEMORY_DEFAULT, pixels, stride);
  if (g_hash_table_size (self->pictures) == MOST_KEPT)
    g_hash_table_remove_all (self->pictures);
  g_hash_table_insert (self->pictures, GUINT_TO_POINTER (index), picture);
  return picture;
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

  for (guint i = (guint) (top / step); self->pages != NULL && i < tg_pages_get_count (self->pages)
                                       && i * step < top + gtk_widget_get_height (widget);
       i++)
    {
      graphene_rect_t box = GRAPHENE_RECT_INIT (x - 1, round (GAP + i * step - top) - 1,
                                                self->width + 2, self->height + 2);

      gtk_snapshot_append_color (snapshot, &(GdkRGBA){ 0, 0, 0, 0.2F }, &box);
      gtk_snapshot_append_texture (snapshot, get_picture (self, i),
                                   graphene_rect_inset (&box, 1, 1));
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
  self->pictures = g_hash_table_new_full (NULL, NULL, NULL, g_object_unref);
  gtk_widget_set_overflow (GTK_WIDGET (self), GTK_OVERFLOW_HIDDEN);
}
