/* Dots, lines, arrows and cells over two scales, in facets that can be compared. */
#pragma once

#include "report/charts/patterns/tg-listed-chart.h"
#include "report/charts/tg-axis.h"

typedef enum
{
  TG_SCALE_NUMBERS, /* Shared by all facets, unless the chart says otherwise. */
  TG_SCALE_COUNTS,  /* Likewise, from zero. */
  TG_SCALE_HOURS,   /* Of a day. */
  TG_SCALE_DAYS,    /* Since 1970, with fractions. Each facet has its own. For x only. */
  TG_SCALE_NAMES,   /* Indices into the facet's names, which on y run downwards. */
} TgScale;

typedef enum
{
  TG_GLYPH_DOT,
  TG_GLYPH_TICK,
  TG_GLYPH_CELL,
  TG_GLYPH_ARROW, /* From @from_y. */
  TG_GLYPH_LINE,  /* Begins one. */
  TG_GLYPH_JOIN,  /* Continues the line before it. */
} TgGlyphKind;

typedef struct
{
  TgGlyphKind kind;
  double x, y, from_y;
  TgInk ink;
  double size; /* Of a dot, or a line's width. */
  TgShape shape;
  gboolean is_faint;
  gboolean is_backdrop; /* The scales need not hold it. */
  gboolean is_chosen;   /* A dot with a ring round it. */
  const char *text;     /* In a cell, or beside a dot where it fits. */
} TgGlyph;

typedef struct
{
  char *title; /* May be NULL. */
  GPtrArray *x_names, *y_names;
  GArray *glyphs, *marks;
} TgFacet;

typedef struct
{
  TgListedChart listed;
  TgScale x_scale, y_scale;
  char *x_title, *y_title;

  gboolean has_own_scales; /* They show different quantities. */
  GPtrArray *facets;
  GArray *legend; /* TgLegendEntry */
  GStringChunk *texts;
} TgXyChart;

TgXyChart *tg_xy_chart_new (const char *title, const char *const *headings);

/* Either title may be NULL. */
void tg_xy_chart_set_scales (TgXyChart *self, TgScale x, const char *x_title, TgScale y,
                             const char *y_title);

void tg_xy_chart_add_key (TgXyChart *self, const char *label, TgInk ink, TgShape shape);

/* Takes @title. */
TgFacet *tg_xy_chart_add_facet (TgXyChart *self, char *title);

/* To the last facet. @mark may be TG_MARK_NONE. */
void tg_xy_chart_add (TgXyChart *self, TgGlyph glyph, guint mark);
