/* Applies a filter. Each text is judged once, as a code; rows only look their code up, a block at
 * a time, and leave one bit each. */
#include "core/tg-array.h"
#include "core/tg-memory.h"
#include "core/tg-parallel.h"
#include "store/tg-matcher.h"
#include "store/tg-query.h"

#define BLOCK_WORDS (TG_BLOCK_ROWS / 64)

typedef struct
{
  const GArray *within;
  const GPtrArray *clauses;
  TgRow first, end; /* The period's rows. */
  guint64 *marks;
  guint *starts; /* By share: how many it keeps, and then how many those before it do. */
  TgRow *kept;
} Selection;

/* Narrow codes are judged a byte at a time. */
static inline __attribute__ ((always_inline)) void
sift_bytes (guint width, const TgMatcher *matcher, guint begin, guint64 *hits)
{
  const guint8 *bytes = matcher->facet.codes->data + (gsize) begin / 8 * width;

  for (guint word = 0; word < BLOCK_WORDS; word++, bytes += 8 * width)
    {
      guint64 bits = 0;

#pragma GCC unroll 64
      for (guint i = 0; i < 8 * width; i++)
        bits |= (guint64) matcher->bits_by_byte[bytes[i]] << i * (8 / width);
      hits[word] |= bits;
    }
}

static void
sift (const TgMatcher *matcher, const GArray *within, guint begin, guint length, guint64 *hits)
{
  const guint width = within == NULL && length == TG_BLOCK_ROWS ? matcher->facet.codes->width : 0;
  guint32 codes[TG_BLOCK_ROWS];

  if (width == 8)
    sift_bytes (8, matcher, begin, hits);
  else if (width == 4)
    sift_bytes (4, matcher, begin, hits);
  else
    {
      tg_vector_read_among (matcher->facet.codes, within, begin, length, codes);
      memset (codes + length, 0, (TG_BLOCK_ROWS - length) * sizeof *codes);
      for (guint word = 0; word < BLOCK_WORDS; word++)
        {
          guint64 bits = 0;

#pragma GCC unroll 64
          for (guint i = 0; i < 64; i++)
            bits |= (guint64) matcher->passes[codes[64 * word + i]] << i;
          hits[word] |= bits;
        }
    }
}

static guint64
mark_below (guint limit, guint first)
{
  return limit <= first ? 0 : G_MAXUINT64 >> (64 - MIN (limit - first, 64));
}

static void
mark_period (const Selection *self, guint begin, guint length, guint64 *marks)
{
  const gboolean is_whole = self->within != NULL && self->first == 0 && self->end == TG_ROW_NONE;

  for (guint word = 0; word < BLOCK_WORDS; word++)
    {
      marks[word] = is_whole || self->within == NULL ? mark_below (length, 64 * word) : 0;
      if (self->within == NULL)
        marks[word] &= mark_below (self->end, begin + 64 * word)
                       & ~mark_below (self->first, begin + 64 * word);
    }
  for (guint i = 0; self->within != NULL && !is_whole && i < length; i++)
    {
      const TgRow row = g_array_index (self->within, TgRow, begin + i);

      marks[i / 64] |= (guint64) (row >= self->first && row < self->end) << i % 64;
    }
}

static guint
count_marks (const guint64 *marks)
{
  guint count = 0;

  /* Most processors could do this in one step, but not all that a package must run on. */
  for (guint word = 0; word < BLOCK_WORDS; word++)
    {
      guint64 sums = marks[word] - (marks[word] >> 1 & 0x5555555555555555);

      sums = (sums & 0x3333333333333333) + (sums >> 2 & 0x3333333333333333);
      count += (guint) (((sums + (sums >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56);
    }
  return count;
}

static void
mark_share (guint share_begin, guint end, guint worker, gpointer data)
{
  const Selection *self = data;
  guint n_kept = 0;

  for (guint begin = share_begin; begin < end; begin += TG_BLOCK_ROWS)
    {
      const guint length = MIN (TG_BLOCK_ROWS, end - begin);
      guint64 *marks = self->marks + begin / 64;
      guint n_left;

      mark_period (self, begin, length, marks);
      n_left = count_marks (marks);
      for (guint i = 0; n_left > 0 && i < self->clauses->len; i++)
        {
          const GArray *matchers = self->clauses->pdata[i];
          guint64 hits[BLOCK_WORDS] = { 0 };

          for (guint j = 0; j < matchers->len; j++)
            sift (&g_array_index (matchers, TgMatcher, j), self->within, begin, length, hits);
          for (guint word = 0; word < BLOCK_WORDS; word++)
            marks[word] &= hits[word];
          n_left = count_marks (marks);
        }
      n_kept += n_left;
    }
  self->starts[share_begin / TG_ROWS_PER_SHARE + 1] = n_kept;
}

static void
list_share (guint begin, guint end, guint worker, gpointer data)
{
  const Selection *self = data;
  TgRow *const first = self->kept + self->starts[begin / TG_ROWS_PER_SHARE];
  TgRow *kept = first;

  for (; begin < end; begin += 64)
    {
      guint64 marks = self->marks[begin / 64];

      if (marks == G_MAXUINT64)
        {
          for (guint i = 0; i < 64; i++)
            kept[i] = begin + i;
          kept += 64;
          continue;
        }
      for (; marks != 0; marks &= marks - 1)
        *kept++ = begin + (guint) __builtin_ctzll (marks);
    }
  for (TgRow *place = first; self->within != NULL && place < kept; place++)
    *place = g_array_index (self->within, TgRow, *place);
}

GArray *
tg_trail_select (const TgTrail *self, const TgFilter *filter, const GArray *within)
{
  const TgEvents *events = tg_trail_get_events (self);
  const guint length = within != NULL ? within->len : events->n_rows;
  const guint n_shares = length / TG_ROWS_PER_SHARE + 1;
  g_autoptr (GPtrArray) clauses = tg_filter_make_clauses (filter, self);
  tg_auto_array guint64 *marks = tg_array_new (guint64, length / 64 + BLOCK_WORDS);
  g_autofree guint *starts = g_new0 (guint, n_shares + 1);
  Selection selection = { within, clauses, 0, TG_ROW_NONE, marks, starts, NULL };
  GArray *rows;

  if (filter != NULL && (filter->from != TG_TIME_NONE || filter->to != TG_TIME_NONE))
    {
      selection.first =
          filter->from != TG_TIME_NONE ? tg_events_find_time (events, filter->from) : 0;
      selection.end = tg_events_find_time (events, MIN (filter->to, TG_TIME_NONE - 1) + 1);
    }
  tg_parallel_for (length, TG_ROWS_PER_SHARE, mark_share, &selection);
  for (guint share = 1; share <= n_shares; share++)
    starts[share] += starts[share - 1];

  rows = g_array_sized_new (FALSE, FALSE, sizeof (TgRow), starts[n_shares] + 1);
  tg_memory_prefer_huge_pages (rows->data, starts[n_shares] * sizeof (TgRow));
  selection.kept = (gpointer) g_array_set_size (rows, starts[n_shares])->data;
  tg_parallel_for (length, TG_ROWS_PER_SHARE, list_share, &selection);
  return rows;
}
