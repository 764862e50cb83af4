#include "table/tg-table-widths.h"

#include <math.h>

#define MOST_SKIPPED 40

GPtrArray *
tg_table_sample_labels (const TgTable *table, guint column, guint first, guint end, guint most)
{
  const guint step = (end - first) / (most + 1) + 1;
  GPtrArray *labels = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint64 row = first; row < end && labels->len < most; row += step)
    {
      g_string_truncate (text, 0);
      for (guint near = (guint) row;
           text->len == 0 && near < MIN (end, row + MIN (step, MOST_SKIPPED)); near++)
        tg_table_read_label (table, near, column, text);
      g_ptr_array_add (labels, g_strdup (text->str));
    }
  return labels;
}

/* Sharing by the root of each column's amount of text keeps the rows lowest. */
static double
fill_to (const TgWidthNeed *needs, guint count, double level, double *widths)
{
  double total = 0;

  for (guint i = 0; i < count; i++)
    {
      widths[i] = fmax (needs[i].least, fmin (needs[i].wanted, level * sqrt (needs[i].total)));
      total += widths[i];
    }
  return total;
}

double
tg_widths_share (const TgWidthNeed *needs, guint count, double room, double *widths)
{
  double low = 0, high = room;

  while (high - low > 0.01)
    {
      const double level = (low + high) / 2;

      *(fill_to (needs, count, level, widths) > room ? &high : &low) = level;
    }
  return fill_to (needs, count, low, widths);
}
