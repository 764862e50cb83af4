/* A chart draws once, with Cairo and Pango, for screen, PDF, PNG and SVG. Drawing lists its marks;
 * each has words and leads to its events. Its figures are also a table.
 *
 * A kind of chart is a struct that begins with a TgChart, and a TgChartClass. A chart may be built
 * on any thread, and is then used by one thread at a time. */
#pragma once

#include "report/charts/tg-canvas.h"
#include "store/tg-filter.h"
#include "table/tg-table.h"

#include <gio/gio.h>

#define TG_MARK_NONE G_MAXUINT

typedef struct _TgChart TgChart;

typedef struct
{
  /* Draws everything, and calls tg_canvas_add_mark() for what can be pointed at. */
  void (*draw) (TgChart *self, TgCanvas *canvas);

  /* A mark in words, for its tooltip and for screen readers. */
  void (*describe) (const TgChart *self, guint id, GString *out);

  /* Appends owned strings to @cells, row by row, headings first. Returns the number of columns. */
  guint (*tabulate) (const TgChart *self, GPtrArray *cells);

  /* Narrows @scope to the mark's events; FALSE if no filter can. May be NULL. */
  gboolean (*narrow) (const TgChart *self, guint id, TgFilter *scope);

  /* The mark's TgRows, for a mark that no filter describes; else NULL. May be NULL. */
  GArray *(*dup_rows) (const TgChart *self, guint id);

  /* Frees what the struct holds. May be NULL. */
  void (*clear) (TgChart *self);
} TgChartClass;

struct _TgChart
{
  const TgChartClass *class;
  char *title;
  TgFilter *counted;  /* Terms that all the events it counts match; empty at first. */
  GArray *marks;      /* TgMark, as tg_chart_draw() last laid them out. */
  double names_width; /* Left of this, a mark shows only the name of its category. */

  /* For a chart that shows only a part on screen: a new one to save in its place, and the size that
   * it needs. May be NULL. */
  TgChart *(*dup_for_file) (TgChart *self, double *width, double *height);
};

/* A zeroed struct of @size bytes that begins with a TgChart. */
gpointer tg_chart_new (const TgChartClass *class, gsize size, const char *title);
TgChart *tg_chart_ref (TgChart *self);
void tg_chart_unref (TgChart *self);

/* From the origin of @cr, in @layout's font, with no background and no title. */
void tg_chart_draw (TgChart *self, cairo_t *cr, PangoLayout *layout, const TgPalette *palette,
                    double width, double height);

/* NULL where there is none. A mark lasts until the next draw. */
const TgMark *tg_chart_find_mark (const TgChart *self, guint id);
const TgMark *tg_chart_find_mark_at (const TgChart *self, double x, double y);

/* The nearest mark in a direction (each of -1, 0 or 1), else @id itself; the first mark if @id is
 * not one. */
guint tg_chart_step (const TgChart *self, guint id, int dx, int dy);

char *tg_chart_describe (const TgChart *self, guint id);

/* A copy of @scope narrowed to the mark, or its rows; each is NULL where the mark has none. */
TgFilter *tg_chart_dup_filter (const TgChart *self, guint id, const TgFilter *scope);
GArray *tg_chart_dup_rows (const TgChart *self, guint id);

/* As tg_chart_dup_filter(), and narrowed further to the events that the chart counts. */
TgFilter *tg_chart_dup_events_filter (const TgChart *self, guint id, const TgFilter *scope);

TgTable *tg_chart_dup_figures (const TgChart *self);

/* For narrow functions: leaves only @values of @column, which end with NULL; or only the part of
 * the scope's period that lies from @from to @to. */
void tg_filter_keep_values (TgFilter *scope, TgColumn column, const char *const *values);
void tg_filter_keep_period (TgFilter *scope, TgTime from, TgTime to);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgChart, tg_chart_unref)
