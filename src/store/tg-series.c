/* All arithmetic wraps, so any numbers come back exactly; those far from a line only take more
 * room. */
#include "store/tg-series.h"

#include "core/tg-array.h"

#include <string.h>

/* A frame is these words, and then its departures, packed. Its length tells their width. */
enum
{
  WORD_BASE,
  WORD_STEP,
  N_HEAD_WORDS
};

#define WORDS_PER_BIT (TG_SERIES_FRAME / 64)

static gsize
count_words (guint64 width)
{
  return N_HEAD_WORDS + WORDS_PER_BIT * width;
}

TgSeries *
tg_series_new (void)
{
  TgSeries *self = g_new0 (TgSeries, 1);

  self->starts = tg_array_new (guint64, 1);
  return self;
}

TgSeries *
tg_series_copy (const TgSeries *self)
{
  tg_array_ref (self->words);
  tg_array_ref (self->starts);
  return g_memdup2 (self, sizeof *self);
}

void
tg_series_free (TgSeries *self)
{
  tg_array_unref (self->starts);
  tg_array_unref (self->words);
  g_free (self);
}

/* Returns the width of the departures. */
static guint
fit_line (const guint64 *numbers, guint64 step, guint64 head[N_HEAD_WORDS])
{
  gint64 lowest = 0, highest = 0;

  for (guint i = 0; i < TG_SERIES_FRAME; i++)
    {
      const gint64 departure = (gint64) (numbers[i] - numbers[0] - step * i);

      lowest = MIN (lowest, departure);
      highest = MAX (highest, departure);
    }
  head[WORD_BASE] = numbers[0] + (guint64) lowest;
  head[WORD_STEP] = step;
  return lowest < highest ? g_bit_storage ((guint64) highest - (guint64) lowest) : 0;
}

/* Rounded, since a step that is one off widens the whole frame. */
static gint64
find_step (const guint64 *numbers)
{
  const gint64 rise = (gint64) (numbers[TG_SERIES_FRAME - 1] - numbers[0]);
  const gint64 run = TG_SERIES_FRAME - 1;

  return rise / run + rise % run * 2 / run;
}

static void
add_frame (TgSeries *self, const guint64 *numbers)
{
  const guint index = self->length / TG_SERIES_FRAME;
  const gsize start = self->starts[index];
  guint64 *frame, *out;
  guint64 word = 0;
  guint width, used = 0;

  self->words = tg_array_grow (self->words, (start + count_words (64)) * sizeof (guint64));
  self->starts = tg_array_grow (self->starts, (index + 2) * sizeof (guint64));
  frame = self->words + start;
  width = fit_line (numbers, (guint64) find_step (numbers), frame);
  self->starts[index + 1] = start + count_words (width);

  out = frame + N_HEAD_WORDS;
  for (guint i = 0; width > 0 && i < TG_SERIES_FRAME; i++)
    {
      const guint64 departure = numbers[i] - frame[WORD_BASE] - frame[WORD_STEP] * i;

      word |= departure << used;
      used += width;
      if (used < 64)
        continue;
      *out++ = word;
      used -= 64;
      word = used > 0 ? departure >> (width - used) : 0;
    }
}

void
tg_series_append (TgSeries *self, const guint64 *numbers, guint length)
{
  for (guint i = 0; i < length; i++)
    self->all_bits |= numbers[i];
  while (length > 0)
    {
      const guint held = self->length % TG_SERIES_FRAME;
      const guint count = MIN (length, TG_SERIES_FRAME - held);

      memcpy (self->tail + held, numbers, count * sizeof *numbers);
      if (held + count == TG_SERIES_FRAME)
        add_frame (self, self->tail);
      self->length += count;
      numbers += count;
      length -= count;
    }
}

guint
tg_series_get_length (const TgSeries *self)
{
  return self->length;
}

guint64
tg_series_get_bits (const TgSeries *self)
{
  return self->all_bits;
}

guint64
tg_series_get (const TgSeries *self, guint index)
{
  const guint i = index % TG_SERIES_FRAME;
  const guint64 *start = &self->starts[index / TG_SERIES_FRAME];
  const guint64 *frame, *word;
  guint64 departure = 0;
  guint width, shift;

  if (index / TG_SERIES_FRAME == self->length / TG_SERIES_FRAME)
    return self->tail[i];
  frame = self->words + start[0];
  width = (guint) (start[1] - start[0] - N_HEAD_WORDS) / WORDS_PER_BIT;
  word = frame + N_HEAD_WORDS + i * width / 64;
  shift = i * width % 64;
  if (width > 0)
    departure = (word[0] >> shift | (shift + width > 64 ? word[1] << (64 - shift) : 0))
                & G_MAXUINT64 >> (64 - width);
  return frame[WORD_BASE] + frame[WORD_STEP] * i + departure;
}

gboolean
tg_series_has_sound_starts (const TgSeries *self)
{
  for (guint frame = 0; frame < self->length / TG_SERIES_FRAME; frame++)
    {
      const guint64 n_words = self->starts[frame + 1] - self->starts[frame];

      if (n_words < count_words (0) || n_words > count_words (64))
        return FALSE;
    }
  return self->starts[0] == 0;
}
