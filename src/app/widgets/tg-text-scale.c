#include "app/widgets/tg-text-scale.h"

#include <adwaita.h>
#include <math.h>

#define ORDINARY_POINTS 11.0
#define ORDINARY_DPI 96.0
#define ICON_SIZE 16

double
tg_text_scale_get (void)
{
  g_autofree char *font_name = NULL;
  int dpi;

  g_object_get (gtk_settings_get_default (), "gtk-xft-dpi", &dpi, "gtk-font-name", &font_name,
                NULL);

  g_autoptr (PangoFontDescription) font = pango_font_description_from_string (font_name);
  const double points = pango_units_to_double (pango_font_description_get_size (font));
  const double density = dpi > 0 ? dpi / 1024.0 / ORDINARY_DPI : 1;

  return MAX (1, density * MAX (1, points / ORDINARY_POINTS));
}

void
tg_text_scale_watch (GCallback changed, gpointer owner)
{
  g_signal_connect_object (gtk_settings_get_default (), "notify::gtk-xft-dpi", changed, owner,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (gtk_settings_get_default (), "notify::gtk-font-name", changed, owner,
                           G_CONNECT_SWAPPED);
}

/* Remembers the length that was asked for, as the scale may change again. */
static void
scale_length (GtkWidget *widget, const char *property, double growth)
{
  int length = GPOINTER_TO_INT (g_object_get_data (G_OBJECT (widget), property));

  if (length == 0 && growth != 1)
    g_object_get (widget, property, &length, NULL);
  if (length <= 0)
    return;
  g_object_set_data (G_OBJECT (widget), property, GINT_TO_POINTER (length));
  g_object_set (widget, property, (int) (length * growth), NULL);
}

/* A chart is magnified whole. Other panes wrap and scroll, and must still fit side by side. */
static void
scale_request (GtkWidget *widget)
{
  int width, height;

  gtk_widget_get_size_request (widget, &width, &height);
  if (ADW_IS_CLAMP (widget))
    {
      scale_length (widget, "maximum-size", tg_text_scale_get ());
      scale_length (widget, "tightening-threshold", tg_text_scale_get ());
    }
  else if ((width > 0 || height > 0) && !GTK_IS_WINDOW (widget))
    {
      const gboolean is_chart = g_str_has_prefix (gtk_widget_get_css_name (widget), "chart");
      const double growth = is_chart ? tg_text_scale_get () : sqrt (tg_text_scale_get ());

      scale_length (widget, "width-request", growth);
      scale_length (widget, "height-request", growth);
    }
}

static gboolean
on_any_realized (GSignalInvocationHint *hint, guint n_values, const GValue *values, gpointer data)
{
  scale_request (g_value_get_object (&values[0]));
  return TRUE;
}

static void
scale_tree (GtkWidget *widget)
{
  scale_request (widget);
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    scale_tree (child);
}

static void
scale_icons (GtkCssProvider *style)
{
  const int size = (int) (ICON_SIZE * tg_text_scale_get ());
  g_autofree char *css = g_strdup_printf ("image, arrow, check, radio { -gtk-icon-size: %dpx; }"
                                          "arrow { min-width: %dpx; min-height: %dpx; }",
                                          size, size, size);

  gtk_css_provider_load_from_data (style, size > ICON_SIZE ? css : "", -1);
}

static void
scale_windows (GListModel *windows)
{
  for (guint i = 0; i < g_list_model_get_n_items (windows); i++)
    {
      g_autoptr (GtkWidget) window = g_list_model_get_item (windows, i);

      scale_tree (window);
    }
}

void
tg_text_scale_start (void)
{
  gpointer widget_class = g_type_class_ref (GTK_TYPE_WIDGET);
  g_autoptr (GtkCssProvider) style = gtk_css_provider_new ();

  scale_icons (style);
  tg_text_scale_watch (G_CALLBACK (scale_icons), style);
  gtk_style_context_add_provider_for_display (gdk_display_get_default (),
                                              GTK_STYLE_PROVIDER (style),
                                              GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
  g_signal_add_emission_hook (g_signal_lookup ("realize", GTK_TYPE_WIDGET), 0, on_any_realized,
                              NULL, NULL);
  g_type_class_unref (widget_class);
  tg_text_scale_watch (G_CALLBACK (scale_windows), gtk_window_get_toplevels ());
}

/* The contents of a part that scrolls only to keep the dialog short, or NULL. */
static GtkWidget *
get_furled (GtkWidget *part)
{
  GtkWidget *viewport =
      GTK_IS_SCROLLED_WINDOW (part)
              && gtk_scrolled_window_get_propagate_natural_height (GTK_SCROLLED_WINDOW (part))
          ? gtk_scrolled_window_get_child (GTK_SCROLLED_WINDOW (part))
          : NULL;

  return GTK_IS_VIEWPORT (viewport) ? gtk_viewport_get_child (GTK_VIEWPORT (viewport)) : NULL;
}

/* Such a part would be squeezed, and cut its wrapped text off, so its contents take its place. */
static void
unfurl (GtkBox *box)
{
  for (GtkWidget *part = gtk_widget_get_first_child (GTK_WIDGET (box)); part != NULL;
       part = gtk_widget_get_next_sibling (part))
    if (get_furled (part) != NULL)
      {
        g_autoptr (GtkWidget) contents = g_object_ref (get_furled (part));

        gtk_viewport_set_child (GTK_VIEWPORT (gtk_widget_get_parent (contents)), NULL);
        gtk_box_insert_child_after (box, contents, part);
        gtk_box_remove (box, part);
        part = contents;
      }
    else if (GTK_IS_BOX (part))
      unfurl (GTK_BOX (part));
}

/* The header bar stays in view, with the buttons that end the dialog. */
static void
scroll_below_header (GtkWindow *window, GtkWidget *header, int most_height)
{
  GtkBox *content = GTK_BOX (gtk_widget_get_parent (header));
  GtkWidget *body = gtk_box_new (GTK_ORIENTATION_VERTICAL, gtk_box_get_spacing (content));
  GtkWidget *focus = gtk_window_get_focus (window);

  while (gtk_widget_get_next_sibling (header) != NULL)
    {
      g_autoptr (GtkWidget) part = g_object_ref (gtk_widget_get_next_sibling (header));

      gtk_box_remove (content, part);
      gtk_box_append (GTK_BOX (body), part);
    }
  unfurl (GTK_BOX (body));
  gtk_box_append (content, g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", body, "vexpand", TRUE,
                                         "propagate-natural-height", TRUE, "max-content-height",
                                         most_height, "overlay-scrolling", FALSE, NULL));
  gtk_window_set_focus (window, NULL);
  gtk_window_set_focus (window, focus);
}

void
tg_text_scale_fit_window (GtkWindow *window)
{
  GtkWindow *parent = gtk_window_get_transient_for (window);
  GtkWidget *content = ADW_IS_WINDOW (window) ? adw_window_get_content (ADW_WINDOW (window)) : NULL;
  GtkWidget *header = GTK_IS_BOX (content) ? gtk_widget_get_first_child (content) : NULL;
  const double scale = tg_text_scale_get ();
  int width, height, header_height;

  if (scale == 1 || parent == NULL || !gtk_widget_get_realized (GTK_WIDGET (parent))
      || !ADW_IS_HEADER_BAR (header))
    return;

  GdkSurface *surface = gtk_native_get_surface (GTK_NATIVE (parent));
  GdkMonitor *monitor =
      gdk_display_get_monitor_at_surface (gdk_surface_get_display (surface), surface);
  GdkRectangle screen = { 0, 0, gdk_surface_get_width (surface), gdk_surface_get_height (surface) };

  if (monitor != NULL)
    gdk_monitor_get_geometry (monitor, &screen);

  /* Leaves room for the desktop's panels. */
  const int most_width = screen.width * 19 / 20, most_height = screen.height * 9 / 10;

  gtk_window_get_default_size (window, &width, &height);
  gtk_window_set_default_size (window, width > 0 ? MIN ((int) (width * scale), most_width) : width,
                               height > 0 ? MIN ((int) (height * scale), most_height) : height);
  gtk_widget_measure (header, GTK_ORIENTATION_VERTICAL, -1, &header_height, NULL, NULL, NULL);
  scroll_below_header (window, header, most_height - header_height);
}
