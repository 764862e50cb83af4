/* Reads many numbers of a vector at once, which is far quicker than getting each. */
#pragma once

#include "store/tg-vector.h"

/* The numbers at @rows, which must fit 32 bits. */
static inline void
tg_vector_read (const TgVector *self, const guint32 *rows, guint length, guint32 *numbers)
{
  const TgVector vector = *self;

  if (vector.width == 1)
    for (guint i = 0; i < length; i++)
      numbers[i] = ((const guint8 *) vector.data)[rows[i]];
  else if (vector.width == 2)
    for (guint i = 0; i < length; i++)
      numbers[i] = ((const guint16 *) vector.data)[rows[i]];
  else
    for (guint i = 0; i < length; i++)
      numbers[i] = (guint32) tg_vector_get (&vector, rows[i]);
}
