/* Pours a document's blocks into one page. Measuring and drawing are the same walk, so they cannot
 * disagree, and a page needs nothing but the place where it starts. */
#pragma once

#include "report/pdf/tg-document.h"
#include "report/pdf/tg-type.h"

typedef struct
{
  guint block;
  guint row;  /* Of a table. */
  guint line; /* Of the row or paragraph. */
} TgPlace;

typedef struct
{
  TgDocument *document;
  TgType *type;
  TgBox area;
  double **widths; /* By block, each worked out on first use. */
  double *tops;    /* By block: where on its page it starts. */

  guint last_rank; /* Points of a higher rank are left out. */

  /* Of the page in hand. */
  cairo_t *cr;
  TgPlace place;
  double y;
} TgFlow;

/* Sets last_rank to the highest at which the first page holds all that comes before a break. */
void tg_flow_fit_first_page (TgFlow *self);

/* Returns where the next page starts, which is always later. A NULL @cr only measures. */
TgPlace tg_flow_fill_page (TgFlow *self, TgPlace start, guint page, cairo_t *cr);
