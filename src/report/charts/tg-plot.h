/* A chart of categories by series: columns and lines over an axis, or a ranking of rows. A mark is
 * a category, and its id is the category's index. */
#pragma once

#include "report/charts/tg-axis.h"
#include "report/charts/tg-chart.h"

#define TG_PLOT_MOST_SERIES 8

typedef enum
{
  TG_PLOT_COLUMNS, /* Stacked. */
  TG_PLOT_LINES,
  TG_PLOT_ROWS,   /* Stacked; as many of the first categories as fit. */
  TG_PLOT_PANELS, /* Rows, with the series side by side, each on its own scale. */
} TgPlotKind;

typedef struct
{
  char *label;
  TgInk ink;
  TgNumberStyle style;
  gboolean is_dashed;
  double full; /* What fills a row; 0 leaves that to the largest value. */
} TgSeries;

typedef struct
{
  char *label;
  char *note;      /* A last line for its tooltip; may be NULL. */
  char *key;       /* Its value of the plot's column, or NULL. */
  TgTime from, to; /* Its period; TG_TIME_NONE leaves an end open. */
  TgInk ink;       /* Of its rows, in place of the series'; TG_INK_PAPER for none. */
  double values[TG_PLOT_MOST_SERIES]; /* NAN for none. */
} TgCategory;

typedef struct _TgPlot TgPlot;

struct _TgPlot
{
  TgChart chart;
  TgPlotKind kind;
  char *heading; /* What the categories are: "Site". */
  char *unit;    /* What the values are: "Events per week". */
  char *why_empty;
  TgColumn column;
  TgSeries series[TG_PLOT_MOST_SERIES];
  guint n_series;
  GArray *categories; /* TgCategory */
  guint n_left_out;   /* Of a ranking: those that would follow its categories. */

  /* Where set, marks lead to these TgRows and not to a filter. */
  GArray *(*dup_rows) (const TgPlot *self, guint category);
  gpointer data;
  GDestroyNotify free_data;
};

TgPlot *tg_plot_new (TgPlotKind kind, const char *title, const char *heading, const char *unit,
                     const char *why_empty);

TgSeries *tg_plot_add_series (TgPlot *self, const char *label, TgInk ink, TgNumberStyle style);

/* With values of 0. It lasts until the next is added. */
TgCategory *tg_plot_add_category (TgPlot *self, const char *label);

/* One for a value of the plot's column. A NULL @key is that of events with none. */
TgCategory *tg_plot_add_key (TgPlot *self, const char *key, const char *label);

static inline TgCategory *
tg_plot_get_category (const TgPlot *self, guint index)
{
  return &g_array_index (self->categories, TgCategory, index);
}

/* Largest first by the sum of the first @n_series series. Ties keep their order. */
void tg_plot_rank (TgPlot *self, guint n_series);
void tg_plot_reverse (TgPlot *self);
