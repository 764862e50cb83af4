/* Any column as a code for each row and a text for each code, so that filters, sorts and counts
 * judge each text once. */
#pragma once

#include "store/tg-trail.h"

typedef struct
{
  const TgVector *codes;
  const char **texts; /* NULL for null. Two codes may have the same text. */
  guint n_codes;
  TgVector *own_codes;
} TgFacet;

/* FALSE for the times, the id and the line, in which nearly every row differs. */
gboolean tg_column_has_facet (TgColumn column);

/* Instant where a stored vector decides the column; otherwise one pass over the rows. */
void tg_facet_init (TgFacet *self, const TgTrail *trail, TgColumn column);
void tg_facet_init_status (TgFacet *self, const TgTrail *trail, TgTime as_of);
void tg_facet_clear (TgFacet *self);

/* Each code's place in natural order, from 0 and equal for equal texts. */
guint32 *tg_facet_dup_ranks (const TgFacet *self, guint32 *largest);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TgFacet, tg_facet_clear)
