/* A plot's figures, and what its marks say and lead to. */
#include "report/charts/tg-plot-draw.h"

#include "core/tg-i18n.h"

#include <math.h>

double
tg_category_sum (const TgCategory *self, guint n_series)
{
  double sum = 0;

  for (guint i = 0; i < n_series; i++)
    sum += isnan (self->values[i]) ? 0 : self->values[i];
  return sum;
}

double
tg_plot_draw_legend (const TgPlot *self, TgCanvas *canvas)
{
  TgLegendEntry entries[TG_PLOT_MOST_SERIES];

  for (guint i = 0; i < self->n_series; i++)
    entries[i] = (TgLegendEntry){ self->series[i].label, self->series[i].ink,
                                  self->kind != TG_PLOT_LINES ? TG_SHAPE_SQUARE
                                  : self->series[i].is_dashed ? TG_SHAPE_DASHES
                                                              : TG_SHAPE_LINE };
  return tg_canvas_draw_legend (canvas, self->unit, entries,
                                self->n_series > 1 ? self->n_series : 0);
}

static void
draw (TgChart *chart, TgCanvas *canvas)
{
  const TgPlot *self = (const TgPlot *) chart;

  if (self->categories->len == 0)
    tg_canvas_draw_notice (canvas, self->why_empty);
  else if (self->kind == TG_PLOT_COLUMNS || self->kind == TG_PLOT_LINES)
    tg_plot_draw_columns (self, canvas);
  else
    chart->names_width = tg_plot_draw_rows (self, canvas);
}

static void
describe (const TgChart *chart, guint id, GString *out)
{
  const TgPlot *self = (const TgPlot *) chart;
  const TgCategory *category = tg_plot_get_category (self, id);

  g_string_append (out, category->label);
  for (guint i = 0; i < self->n_series; i++)
    {
      g_autofree char *value = tg_number_format (category->values[i], self->series[i].style);

      g_string_append_printf (out, "\n%s: %s", self->series[i].label, value);
    }
  if (category->note != NULL)
    g_string_append_printf (out, "\n%s", category->note);
}

static guint
tabulate (const TgChart *chart, GPtrArray *cells)
{
  const TgPlot *self = (const TgPlot *) chart;

  g_ptr_array_add (cells, g_strdup (self->heading));
  for (guint i = 0; i < self->n_series; i++)
    g_ptr_array_add (cells, g_strdup (self->series[i].label));
  for (guint id = 0; id < self->categories->len; id++)
    {
      const TgCategory *category = tg_plot_get_category (self, id);

      g_ptr_array_add (cells, g_strdup (category->label));
      for (guint i = 0; i < self->n_series; i++)
        g_ptr_array_add (cells, tg_number_format (category->values[i], self->series[i].style));
    }
  return self->n_series + 1;
}

static gboolean
narrow (const TgChart *chart, guint id, TgFilter *scope)
{
  const TgPlot *self = (const TgPlot *) chart;
  const TgCategory *category = tg_plot_get_category (self, id);

  if (category->key == NULL && category->from == TG_TIME_NONE && category->to == TG_TIME_NONE)
    return FALSE;
  if (category->key != NULL)
    tg_filter_keep_values (scope, self->column, (const char *const[]){ category->key, NULL });
  tg_filter_keep_period (scope, category->from, category->to);
  return TRUE;
}

static GArray *
dup_rows (const TgChart *chart, guint id)
{
  const TgPlot *self = (const TgPlot *) chart;

  return self->dup_rows != NULL ? self->dup_rows (self, id) : NULL;
}

static void
clear_category (gpointer data)
{
  TgCategory *category = data;

  g_free (category->label);
  g_free (category->note);
  g_free (category->key);
}

static void
clear (TgChart *chart)
{
  TgPlot *self = (TgPlot *) chart;

  g_free (self->heading);
  g_free (self->unit);
  g_free (self->why_empty);
  for (guint i = 0; i < self->n_series; i++)
    g_free (self->series[i].label);
  g_array_unref (self->categories);
  if (self->free_data != NULL)
    self->free_data (self->data);
}

TgPlot *
tg_plot_new (TgPlotKind kind, const char *title, const char *heading, const char *unit,
             const char *why_empty)
{
  static const TgChartClass class = { draw, describe, tabulate, narrow, dup_rows, clear };
  TgPlot *self = tg_chart_new (&class, sizeof *self, title);

  self->kind = kind;
  self->heading = g_strdup (heading);
  self->unit = g_strdup (unit);
  self->why_empty = g_strdup (why_empty);
  self->categories = g_array_new (FALSE, FALSE, sizeof (TgCategory));
  g_array_set_clear_func (self->categories, clear_category);
  return self;
}

TgSeries *
tg_plot_add_series (TgPlot *self, const char *label, TgInk ink, TgNumberStyle style)
{
  g_assert (self->n_series < TG_PLOT_MOST_SERIES);
  self->series[self->n_series] = (TgSeries){ g_strdup (label), ink, style, FALSE, 0 };
  return &self->series[self->n_series++];
}

TgCategory *
tg_plot_add_category (TgPlot *self, const char *label)
{
  const TgCategory category = { .label = g_strdup (label),
                                .from = TG_TIME_NONE,
                                .to = TG_TIME_NONE };

  g_array_append_val (self->categories, category);
  return tg_plot_get_category (self, self->categories->len - 1);
}

TgCategory *
tg_plot_add_key (TgPlot *self, const char *key, const char *label)
{
  TgCategory *category = tg_plot_add_category (self, key != NULL ? label : _ ("Not stated"));

  category->key = g_strdup (key != NULL ? key : "");
  return category;
}

static int
compare_sums (gconstpointer a, gconstpointer b, gpointer n_series)
{
  const double first = tg_category_sum (a, GPOINTER_TO_UINT (n_series));
  const double second = tg_category_sum (b, GPOINTER_TO_UINT (n_series));

  return (first < second) - (first > second);
}

void
tg_plot_rank (TgPlot *self, guint n_series)
{
  g_array_sort_with_data (self->categories, compare_sums, GUINT_TO_POINTER (n_series));
}

void
tg_plot_reverse (TgPlot *self)
{
  for (guint first = 0, end = self->categories->len; first + 1 < end; first++, end--)
    {
      const TgCategory kept = *tg_plot_get_category (self, first);

      *tg_plot_get_category (self, first) = *tg_plot_get_category (self, end - 1);
      *tg_plot_get_category (self, end - 1) = kept;
    }
}
