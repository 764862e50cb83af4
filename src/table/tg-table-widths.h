/* Shares a width among a table's columns, on paper and in the window. Narrow columns get all that
 * they want, and the wide ones share the rest. What they want is judged from a sample of the rows.
 */
#pragma once

#include "table/tg-table.h"

typedef struct
{
  double least, wanted;
  double total; /* Of the sampled cells. */
} TgWidthNeed;

/* The labels of at most @most rows, evenly spread from @first to before @end. In a column that is
 * mostly blank only the other cells tell, so a blank one gives way to a neighbour. */
GPtrArray *tg_table_sample_labels (const TgTable *table, guint column, guint first, guint end,
                                   guint most);

/* Fills @widths and returns their sum: more than @room if the least do not fit, and less if all
 * have what they want. */
double tg_widths_share (const TgWidthNeed *needs, guint count, double room, double *widths);
