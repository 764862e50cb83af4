/* A chart whose marks are the rows of a small table, which gives their words and its figures. A
 * mark's id is its row. */
#pragma once

#include "analysis/patterns/tg-sighting.h"
#include "report/charts/tg-chart.h"

typedef struct
{
  GStrv cells;
  guint group;       /* Of the cohort. */
  GArray *sightings; /* TgSighting; empty for a mark that stands for a whole group. */
  GArray *rows;      /* TgRow, of its events. */
} TgListing;

typedef struct
{
  TgChart chart;
  GStrv headings;
  GArray *listings; /* TgListing */
  void (*draw) (TgChart *self, TgCanvas *canvas);
  void (*clear) (TgChart *self);
} TgListedChart;

/* A zeroed struct of @size bytes that begins with a TgListedChart. @headings end with NULL. */
gpointer tg_listed_chart_new (gsize size, const char *title, const char *const *headings);

/* @cells has a text for each heading. Returns the mark's id. */
guint tg_listed_chart_add (TgListedChart *self, guint group, const char *const *cells);

void tg_listed_chart_attach (TgListedChart *self, guint id, const TgSighting *sighting);

/* For a mark whose records are never listed. */
void tg_listed_chart_attach_row (TgListedChart *self, guint id, TgRow row);

/* NULL if @chart is of another kind. */
const TgListing *tg_chart_get_listing (const TgChart *chart, guint id);
