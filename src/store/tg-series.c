/* All arithmetic wraps, so any numbers come back exactly; those far from a line only take more
 * room. */
#include "store/tg-series.h"

#include "core/tg-memory.h"

#include <string.h>

/* A frame is these words, and then its departures, packed. */
enum
{
  WORD_WIDTH,
  WORD_BASE,
  WORD_STEP,
  N_HEAD_WORDS
};

struct _TgSeries
{
  guint length;
  guint64 all_bits;
  guint64 *words;
  gsize n_words, capacity;
  GArray *starts;                /* gsize: the first word of each frame. */
  guint64 tail[TG_SERIES_FRAME]; /* Those that fill no frame yet. */
};

static gsize
count_words (guint64 width)
{
  return N_HEAD_WORDS + TG_SERIES_FRAME / 64 * width;
}

TgSeries *
tg_series_new (void)
{
  TgSeries *self = g_new0 (TgSeries, 1);

  self->starts = g_array_new (FALSE, FALSE, sizeof (gsize));
  return self;
}

TgSeries *
tg_series_copy (const TgSeries *self)
{
  g_autoptr (GBytes) bytes = tg_series_to_bytes (self);

  return tg_series_new_from_bytes (bytes, self->length);
}

void
tg_series_free (TgSeries *self)
{
  g_array_unref (self->starts);
  g_free (self->words);
  g_free (self);
}

static void
fit_line (const guint64 *numbers, guint64 step, guint64 head[N_HEAD_WORDS])
{
  gint64 lowest = 0, highest = 0;

  for (guint i = 0; i < TG_SERIES_FRAME; i++)
    {
      const gint64 departure = (gint64) (numbers[i] - numbers[0] - step * i);

      lowest = MIN (lowest, departure);
      highest = MAX (highest, departure);
    }
  head[WORD_WIDTH] = lowest < highest ? g_bit_storage ((guint64) highest - (guint64) lowest) : 0;
  head[WORD_BASE] = numbers[0] + (guint64) lowest;
  head[WORD_STEP] = step;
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
  const gint64 step = find_step (numbers);
  guint64 *frame, *out;
  guint64 word = 0;
  guint width, used = 0;

  if (self->n_words + count_words (64) > self->capacity)
    {
      self->capacity = self->capacity * 2 + count_words (64);
      self->words = tg_renew_column (guint64, self->words, self->capacity);
    }
  frame = self->words + self->n_words;
  fit_line (numbers, (guint64) step, frame);
  width = (guint) frame[WORD_WIDTH];
  g_array_append_val (self->starts, self->n_words);
  self->n_words += count_words (width);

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
  const guint64 *frame, *word;
  guint64 departure = 0;
  guint width, shift;

  if (index / TG_SERIES_FRAME == self->starts->len)
    return self->tail[i];
  frame = self->words + g_array_index (self->starts, gsize, index / TG_SERIES_FRAME);
  width = (guint) frame[WORD_WIDTH];
  word = frame + N_HEAD_WORDS + i * width / 64;
  shift = i * width % 64;
  if (width > 0)
    departure = (word[0] >> shift | (shift + width > 64 ? word[1] << (64 - shift) : 0))
                & G_MAXUINT64 >> (64 - width);
  return frame[WORD_BASE] + frame[WORD_STEP] * i + departure;
}

GBytes *
tg_series_to_bytes (const TgSeries *self)
{
  const gsize n_tail = self->length % TG_SERIES_FRAME;
  guint64 *words = tg_new_column (guint64, self->n_words + n_tail + 1);

  if (self->n_words > 0)
    memcpy (words, self->words, self->n_words * sizeof *words);
  memcpy (words + self->n_words, self->tail, n_tail * sizeof *words);
  words[self->n_words + n_tail] = self->all_bits;
  return g_bytes_new_take (words, (self->n_words + n_tail + 1) * sizeof *words);
}

TgSeries *
tg_series_new_from_bytes (GBytes *bytes, guint length)
{
  g_autoptr (TgSeries) self = tg_series_new ();
  const gsize n_tail = length % TG_SERIES_FRAME;
  const gsize n_given = g_bytes_get_size (bytes) / sizeof (guint64);
  const guint64 *given = g_bytes_get_data (bytes, NULL);

  while (self->starts->len < length / TG_SERIES_FRAME)
    {
      if (self->n_words >= n_given || given[self->n_words + WORD_WIDTH] > 64)
        return NULL;
      g_array_append_val (self->starts, self->n_words);
      self->n_words += count_words (given[self->n_words + WORD_WIDTH]);
    }
  if (self->n_words + n_tail + 1 != n_given)
    return NULL;

  self->length = length;
  self->all_bits = given[n_given - 1];
  self->capacity = self->n_words;
  self->words = tg_new_column (guint64, self->n_words);
  if (self->n_words > 0)
    memcpy (self->words, given, self->n_words * sizeof *given);
  if (n_tail > 0)
    memcpy (self->tail, given + self->n_words, n_tail * sizeof *given);
  return g_steal_pointer (&self);
}
