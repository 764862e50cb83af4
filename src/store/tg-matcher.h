/* A filter's terms and words, worked out for one trail. */
#pragma once

#include "store/tg-facet.h"
#include "store/tg-filter.h"

/* Which codes of one column let a row pass. */
typedef struct
{
  TgFacet facet;
  guint8 *passes;           /* By code: 0 or 1. */
  guint8 bits_by_byte[256]; /* The same for all the codes in a byte, where they are that narrow. */
} TgMatcher;

/* Each clause is a GArray of TgMatcher. A row matches if it passes some matcher of every clause;
 * the period is not among them. @filter may be NULL. */
GPtrArray *tg_filter_make_clauses (const TgFilter *filter, const TgTrail *trail);
