/* A column of unsigned numbers, each as narrow as the largest allows: 0, 1, 2, 4 or 8 bytes.
 * Most columns of a trail have few distinct values, so this keeps an event near 50 bytes. */
#pragma once

#include <glib.h>

/* All zeroes is an empty vector. */
typedef struct
{
  gpointer data;
  guint64 largest; /* The most that fits the present width. */
  guint length;
  guint capacity;
  guint width;
} TgVector;

void tg_vector_clear (TgVector *self);

/* Makes room for @capacity numbers as large as @value. */
void tg_vector_reserve (TgVector *self, guint capacity, guint64 value);

/* @copy becomes the @length numbers at @rows, or the first @length if @rows is NULL. */
void tg_vector_gather (const TgVector *self, const guint32 *rows, guint length, TgVector *copy);

static inline guint64
tg_vector_get (const TgVector *self, guint index)
{
  switch (self->width)
    {
    case 1:
      return ((const guint8 *) self->data)[index];
    case 2:
      return ((const guint16 *) self->data)[index];
    case 4:
      return ((const guint32 *) self->data)[index];
    case 8:
      return ((const guint64 *) self->data)[index];
    default:
      return 0;
    }
}

static inline void
tg_vector_set (TgVector *self, guint index, guint64 value)
{
  if (G_UNLIKELY (value > self->largest))
    tg_vector_reserve (self, self->capacity, value);

  if (self->width == 1)
    ((guint8 *) self->data)[index] = (guint8) value;
  else if (self->width == 2)
    ((guint16 *) self->data)[index] = (guint16) value;
  else if (self->width == 4)
    ((guint32 *) self->data)[index] = (guint32) value;
  else if (self->width == 8)
    ((guint64 *) self->data)[index] = value;
}

static inline void
tg_vector_append (TgVector *self, guint64 value)
{
  if (G_UNLIKELY (self->length == self->capacity))
    tg_vector_reserve (self, MAX (16, self->capacity + self->capacity / 2), value);
  tg_vector_set (self, self->length, value);
  self->length++;
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TgVector, tg_vector_clear)
