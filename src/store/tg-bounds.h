#pragma once

#include <glib.h>

/* What an array of numbers keeps to, so that a forged index is an error and never a wild read. */
typedef struct
{
  guint width; /* In bits, as a TgVector's. */
  guint64 largest;
  gboolean rises; /* None is less than the one before. Only for 32 and 64 bits. */
} TgBounds;

/* So many bytes before and after a stretch are looked at with it. */
#define TG_BOUNDS_MARGIN 16

/* Of the @size bytes at @bytes, which lie at @offset in an array of @whole_size. Numbers that only
 * begin or end there count too. @offset is a multiple of 8. */
gboolean tg_bounds_hold (const TgBounds *self, const guint8 *bytes, gsize offset, gsize size,
                         gsize whole_size);

/* Whether all that keeps to @self keeps to @other. A width of 0 stands for no bounds. */
gboolean tg_bounds_imply (const TgBounds *self, const TgBounds *other);
