/* One drawing serves all three of Cairo's file surfaces. */
#include "report/charts/tg-chart-file.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "table/tg-table-write.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>

#define MARGIN 20.0
#define PNG_SCALE 2
#define TEXT_SIZE 12
#define TITLE_SIZE 15

gboolean
tg_chart_format_parse (const char *extension, TgChartFormat *format)
{
  static const char *const extensions[] = { "png", "svg", "pdf", "csv" };

  for (*format = 0; *format < G_N_ELEMENTS (extensions); (*format)++)
    if (g_str_equal (extension, extensions[*format]))
      return TRUE;
  return FALSE;
}

static GBytes *
export_figures (const TgChart *self)
{
  g_autoptr (TgTable) figures = tg_chart_dup_figures (self);
  char *text = tg_table_to_string (figures, TG_TABLE_FORMAT_CSV);

  return g_bytes_new_take (text, strlen (text));
}

static cairo_status_t
append_bytes (void *bytes, const unsigned char *data, unsigned int length)
{
  g_byte_array_append (bytes, data, length);
  return CAIRO_STATUS_SUCCESS;
}

static cairo_surface_t *
create_surface (TgChartFormat format, GByteArray *bytes, double width, double height)
{
  cairo_surface_t *image;

  if (format == TG_CHART_SVG)
    return cairo_svg_surface_create_for_stream (append_bytes, bytes, width, height);
  if (format == TG_CHART_PDF)
    return cairo_pdf_surface_create_for_stream (append_bytes, bytes, width, height);
  image = cairo_image_surface_create (CAIRO_FORMAT_RGB24, (int) width * PNG_SCALE,
                                      (int) height * PNG_SCALE);
  cairo_surface_set_device_scale (image, PNG_SCALE, PNG_SCALE);
  return image;
}

static PangoLayout *
new_layout (const char *font_name, int size)
{
  PangoContext *context = pango_font_map_create_context (pango_cairo_font_map_get_default ());
  g_autoptr (PangoFontDescription) font = pango_font_description_from_string (font_name);
  PangoLayout *layout = pango_layout_new (context);

  pango_font_description_set_absolute_size (font, size * PANGO_SCALE);
  pango_layout_set_font_description (layout, font);
  g_object_unref (context);
  return layout;
}

/* Returns the height of the paragraph, with the gap below it. */
static double
set_paragraph (PangoLayout *layout, const char *text, double width)
{
  int height;

  pango_layout_set_text (layout, text != NULL ? text : "", -1);
  pango_layout_set_width (layout, (int) (width * PANGO_SCALE));
  pango_layout_set_wrap (layout, PANGO_WRAP_WORD_CHAR);
  pango_layout_get_pixel_size (layout, NULL, &height);
  return text != NULL ? height + 6 : 0;
}

static GBytes *
export_picture (TgChart *self, TgChartFormat format, const char *caption, double width,
                double height, GError **error)
{
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  g_autoptr (PangoLayout) title = new_layout ("Cantarell, Sans Bold", TITLE_SIZE);
  g_autoptr (PangoLayout) subtitle = new_layout ("Cantarell, Sans", TEXT_SIZE);
  g_autoptr (PangoLayout) text = pango_layout_copy (subtitle);
  const double title_height = set_paragraph (title, self->title, width);
  const double top = title_height + set_paragraph (subtitle, caption, width);
  cairo_surface_t *surface =
      create_surface (format, bytes, width + 2 * MARGIN, top + height + 2 * MARGIN);
  cairo_t *cr = cairo_create (surface);
  GArray *marks = g_array_copy (self->marks);
  cairo_status_t status;

  cairo_set_source_rgb (cr, 1, 1, 1);
  cairo_paint (cr);
  cairo_set_source_rgb (cr, 0, 0, 0);
  cairo_move_to (cr, MARGIN, MARGIN);
  pango_cairo_show_layout (cr, title);
  cairo_move_to (cr, MARGIN, MARGIN + title_height);
  pango_cairo_show_layout (cr, subtitle);
  cairo_new_path (cr);
  cairo_translate (cr, MARGIN, MARGIN + top);
  tg_chart_draw (self, cr, text, tg_palette_get (FALSE, FALSE), width, height);
  g_array_unref (self->marks);
  self->marks = marks;

  status = cairo_status (cr);
  cairo_destroy (cr);
  if (status == CAIRO_STATUS_SUCCESS && format == TG_CHART_PNG)
    status = cairo_surface_write_to_png_stream (surface, append_bytes, bytes);
  cairo_surface_finish (surface);
  cairo_surface_destroy (surface);
  if (status == CAIRO_STATUS_SUCCESS)
    return g_byte_array_free_to_bytes (g_steal_pointer (&bytes));
  tg_fail (error, TG_ERROR_STORAGE, _ ("The chart could not be drawn: %s"),
           cairo_status_to_string (status));
  return NULL;
}

GBytes *
tg_chart_export (TgChart *self, TgChartFormat format, const char *caption, double width,
                 double height, GError **error)
{
  if (format == TG_CHART_CSV)
    return export_figures (self);

  g_autoptr (TgChart) whole =
      self->dup_for_file != NULL ? self->dup_for_file (self, &width, &height) : tg_chart_ref (self);
  return export_picture (whole, format, caption, width, height, error);
}
