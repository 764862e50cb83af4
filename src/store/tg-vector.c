#include "store/tg-vector.h"

void
tg_vector_clear (TgVector *self)
{
  g_free (self->data);
  *self = (TgVector){ 0 };
}

void
tg_vector_reserve (TgVector *self, guint capacity, guint64 value)
{
  TgVector wider = { .length = self->length, .capacity = MAX (capacity, self->capacity) };

  if (value <= self->largest)
    {
      self->capacity = wider.capacity;
      self->data = g_realloc_n (self->data, self->capacity, self->width);
      return;
    }

  wider.width = value <= G_MAXUINT8 ? 1 : value <= G_MAXUINT16 ? 2 : value <= G_MAXUINT32 ? 4 : 8;
  wider.largest = G_MAXUINT64 >> (64 - 8 * wider.width);
  wider.data = g_malloc0_n (wider.capacity, wider.width);
  for (guint i = 0; self->width > 0 && i < self->length; i++)
    tg_vector_set (&wider, i, tg_vector_get (self, i));
  g_free (self->data);
  *self = wider;
}

void
tg_vector_gather (const TgVector *self, const guint32 *rows, guint length, TgVector *copy)
{
  TgVector result = { 0 };

  tg_vector_reserve (&result, length, self->largest);
  result.length = length;
  for (guint i = 0; self->width > 0 && i < length; i++)
    tg_vector_set (&result, i, tg_vector_get (self, rows != NULL ? rows[i] : i));
  *copy = result;
}
