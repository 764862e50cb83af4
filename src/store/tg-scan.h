/* Finds the places of a vector that hold certain numbers. It sifts a block at a time without
 * branching, which is several times quicker than testing each place where matches come unevenly. */
#pragma once

#include "store/tg-vector.h"

typedef struct
{
  const TgVector *vector;
  const guint8 *is_wanted; /* 0 or 1, by number. NULL wants every number but zero. */
  guint n_sifted;
  guint n_found, n_given;
  guint32 found[TG_BLOCK_ROWS];
} TgScan;

/* Goes on to the next block with a match. FALSE if there is none. */
gboolean tg_scan_sift (TgScan *self);

static inline gboolean
tg_scan_next (TgScan *self, guint32 *place)
{
  if (self->n_given == self->n_found && !tg_scan_sift (self))
    return FALSE;
  *place = self->found[self->n_given++];
  return TRUE;
}

/* NOLINTBEGIN(bugprone-macro-parentheses): the argument is declared, not evaluated. */
#define TG_FOR_EACH_MATCH(place, numbers, wanted)                                                  \
  for (TgScan place##_scan = { .vector = (numbers), .is_wanted = (wanted) };                       \
       place##_scan.vector != NULL; place##_scan.vector = NULL)                                    \
    for (guint32 place; tg_scan_next (&place##_scan, &place);)
/* NOLINTEND(bugprone-macro-parentheses) */
