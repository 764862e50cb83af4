#include "report/charts/patterns/tg-xy-draw.h"

static void
free_facet (gpointer data)
{
  TgFacet *facet = data;

  g_free (facet->title);
  g_ptr_array_unref (facet->x_names);
  g_ptr_array_unref (facet->y_names);
  g_array_unref (facet->glyphs);
  g_array_unref (facet->marks);
  g_free (facet);
}

static void
clear (TgChart *chart)
{
  TgXyChart *self = (TgXyChart *) chart;

  g_free (self->x_title);
  g_free (self->y_title);
  g_ptr_array_unref (self->facets);
  g_array_unref (self->legend);
  g_string_chunk_free (self->texts);
}

TgXyChart *
tg_xy_chart_new (const char *title, const char *const *headings)
{
  TgXyChart *self = tg_listed_chart_new (sizeof *self, title, headings);

  self->listed.draw = tg_xy_chart_draw;
  self->listed.clear = clear;
  self->facets = g_ptr_array_new_with_free_func (free_facet);
  self->legend = g_array_new (FALSE, FALSE, sizeof (TgLegendEntry));
  self->texts = g_string_chunk_new (256);
  return self;
}

void
tg_xy_chart_set_scales (TgXyChart *self, TgScale x, const char *x_title, TgScale y,
                        const char *y_title)
{
  self->x_scale = x;
  self->y_scale = y;
  self->x_title = g_strdup (x_title);
  self->y_title = g_strdup (y_title);
}

void
tg_xy_chart_add_key (TgXyChart *self, const char *label, TgInk ink, TgShape shape)
{
  const TgLegendEntry key = { g_string_chunk_insert (self->texts, label), ink, shape };

  g_array_append_val (self->legend, key);
}

TgFacet *
tg_xy_chart_add_facet (TgXyChart *self, char *title)
{
  TgFacet *facet = g_new (TgFacet, 1);

  *facet = (TgFacet){ title, g_ptr_array_new_with_free_func (g_free),
                      g_ptr_array_new_with_free_func (g_free),
                      g_array_new (FALSE, FALSE, sizeof (TgGlyph)),
                      g_array_new (FALSE, FALSE, sizeof (guint)) };
  g_ptr_array_add (self->facets, facet);
  return facet;
}

void
tg_xy_chart_add (TgXyChart *self, TgGlyph glyph, guint mark)
{
  TgFacet *facet = self->facets->pdata[self->facets->len - 1];

  if (glyph.text != NULL)
    glyph.text = g_string_chunk_insert_const (self->texts, glyph.text);
  g_array_append_val (facet->glyphs, glyph);
  g_array_append_val (facet->marks, mark);
}
