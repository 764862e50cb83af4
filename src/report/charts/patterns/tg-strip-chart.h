/* Histograms, one under another, over the same bins and on one scale of shares. The first strip is
 * the one in question. Of those after the second, it draws as many as fit. */
#pragma once

#include "report/charts/patterns/tg-listed-chart.h"

typedef struct _TgStripChart TgStripChart;

/* @quantity is what the bins divide, and @counted what is counted into them. */
TgStripChart *tg_strip_chart_new (const char *title, const char *heading, const char *quantity,
                                  const char *counted);

/* Takes @name. With a @tick, the axis may name the bin. Add all bins before the first strip. */
void tg_strip_chart_add_bin (TgStripChart *self, char *name, const char *tick);
guint tg_strip_chart_count_bins (const TgStripChart *self);

/* @counts has one for each bin. @marks, which may be NULL, gets the id of each bin with a count. */
void tg_strip_chart_add_strip (TgStripChart *self, const char *label, TgInk ink, guint group,
                               const guint *counts, guint *marks);
