#include "report/charts/patterns/tg-listed-chart.h"

static TgListing *
get_listing (const TgChart *chart, guint id)
{
  return &g_array_index (((const TgListedChart *) chart)->listings, TgListing, id);
}

static void
draw (TgChart *chart, TgCanvas *canvas)
{
  ((TgListedChart *) chart)->draw (chart, canvas);
}

static void
describe (const TgChart *chart, guint id, GString *out)
{
  GStrv headings = ((const TgListedChart *) chart)->headings;
  GStrv cells = get_listing (chart, id)->cells;

  tg_text_append_printable (out, cells[0]);
  for (guint i = 1; headings[i] != NULL; i++)
    if (*cells[i] != '\0')
      {
        tg_text_append_printable (g_string_append_c (out, '\n'), headings[i]);
        tg_text_append_printable (g_string_append (out, ": "), cells[i]);
      }
}

static guint
tabulate (const TgChart *chart, GPtrArray *cells)
{
  const TgListedChart *self = (const TgListedChart *) chart;

  for (GStrv heading = self->headings; *heading != NULL; heading++)
    g_ptr_array_add (cells, g_strdup (*heading));
  TG_FOR_EACH (const TgListing, listing, self->listings)
    for (GStrv cell = listing->cells; *cell != NULL; cell++)
      g_ptr_array_add (cells, g_strdup (*cell));
  return g_strv_length (self->headings);
}

static GArray *
dup_rows (const TgChart *chart, guint id)
{
  return g_array_copy (get_listing (chart, id)->rows);
}

static void
clear_listing (gpointer data)
{
  g_strfreev (((TgListing *) data)->cells);
  g_array_unref (((TgListing *) data)->sightings);
  g_array_unref (((TgListing *) data)->rows);
}

static void
clear (TgChart *chart)
{
  TgListedChart *self = (TgListedChart *) chart;

  self->clear (chart);
  g_strfreev (self->headings);
  g_array_unref (self->listings);
}

static const TgChartClass listed_class = { draw, describe, tabulate, NULL, dup_rows, clear };

gpointer
tg_listed_chart_new (gsize size, const char *title, const char *const *headings)
{
  TgListedChart *self = tg_chart_new (&listed_class, size, title);

  self->headings = g_strdupv ((GStrv) headings);
  self->listings = g_array_new (FALSE, FALSE, sizeof (TgListing));
  g_array_set_clear_func (self->listings, clear_listing);
  return self;
}

guint
tg_listed_chart_add (TgListedChart *self, guint group, const char *const *cells)
{
  const guint n_cells = g_strv_length (self->headings);
  const TgListing listing = { g_new0 (char *, n_cells + 1), group, tg_sightings_new (),
                              g_array_new (FALSE, FALSE, sizeof (TgRow)) };

  for (guint i = 0; i < n_cells; i++)
    listing.cells[i] = g_strdup (cells[i] != NULL ? cells[i] : "");
  g_array_append_val (self->listings, listing);
  return self->listings->len - 1;
}

void
tg_listed_chart_attach (TgListedChart *self, guint id, const TgSighting *sighting)
{
  g_array_append_vals (get_listing (&self->chart, id)->sightings, sighting, 1);
  tg_listed_chart_attach_row (self, id, sighting->row);
}

void
tg_listed_chart_attach_row (TgListedChart *self, guint id, TgRow row)
{
  if (row != TG_ROW_NONE)
    g_array_append_val (get_listing (&self->chart, id)->rows, row);
}

const TgListing *
tg_chart_get_listing (const TgChart *chart, guint id)
{
  return chart->class == &listed_class ? get_listing (chart, id) : NULL;
}
