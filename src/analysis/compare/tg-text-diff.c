/* A longest common subsequence of units, after the common start and end are set aside. */
#include "analysis/compare/tg-text-diff.h"

#include <pango/pango.h>

/* Beyond this many comparisons, all between the common start and end counts as replaced. */
#define MOST_CELLS (2000 * 2000)

/* Letters that two words share by chance hide the change more than they show it. */
#define LEAST_KEPT 3

/* Scripts that are written without spaces are wide, and are compared by characters. */
static gboolean
is_letter (gunichar character)
{
  return (g_unichar_isalnum (character) || g_unichar_ismark (character))
         && !g_unichar_iswide (character);
}

static gboolean
is_inner_sign (const char *text, const char *place)
{
  return place > text && *place != '\0' && strchr (".,:/-", *place) != NULL
         && g_ascii_isdigit (place[-1]) && g_ascii_isdigit (place[1]);
}

static gboolean
is_within_word (const char *text, const char *place)
{
  const char *previous = g_utf8_prev_char (place);

  return is_inner_sign (text, previous) || is_inner_sign (text, place)
         || (is_letter (g_utf8_get_char (previous)) && is_letter (g_utf8_get_char (place)));
}

static GArray *
split (const char *text, TgDiffUnit unit)
{
  const int length = (int) g_utf8_strlen (text, -1);
  g_autofree PangoLogAttr *attributes = g_new0 (PangoLogAttr, length + 1);
  GArray *units = g_array_sized_new (FALSE, FALSE, sizeof (TgText), (guint) length + 1);
  const char *const whole = text, *start = text;

  pango_default_break (text, -1, NULL, attributes, length + 1);
  for (int i = 1; i <= length; i++)
    {
      text = g_utf8_next_char (text);
      if (i < length
          && (!attributes[i].is_cursor_position || unit == TG_DIFF_WHOLE
              || (unit == TG_DIFF_WORDS && is_within_word (whole, text))))
        continue;
      g_array_append_vals (units, &(TgText){ start, (gsize) (text - start) }, 1);
      start = text;
    }
  return units;
}

typedef struct
{
  GArray *pieces;
  const TgText *a, *b;
  guint a_done, b_done;
  TgDiffUnit unit;
} Writer;

static void
write_piece (Writer *self, TgPieceKind kind, const TgText *from, const TgText *to)
{
  if (from < to)
    {
      const TgPiece piece = { kind,
                              { from->data, (gsize) (to[-1].data - from->data) + to[-1].length } };

      g_array_append_val (self->pieces, piece);
    }
}

/* Writes all before @a and @b as replaced, then @length units as kept. */
static void
write_kept (Writer *self, guint a, guint b, guint length)
{
  write_piece (self, TG_PIECE_REMOVED, self->a + self->a_done, self->a + a);
  write_piece (self, TG_PIECE_ADDED, self->b + self->b_done, self->b + b);
  write_piece (self, TG_PIECE_KEPT, self->a + a, self->a + a + length);
  self->a_done = a + length;
  self->b_done = b + length;
}

static void
write_middle (Writer *self, guint start, guint n_a, guint n_b)
{
  const TgText *a = self->a + start, *b = self->b + start;
  const gsize width = n_b + 1;
  g_autofree guint16 *common = g_new0 (guint16, (n_a + 1) * width);

  for (gsize i = n_a; i-- > 0;)
    for (gsize j = n_b; j-- > 0;)
      common[i * width + j] = tg_text_equal (a[i], b[j])
                                  ? common[(i + 1) * width + j + 1] + 1
                                  : MAX (common[(i + 1) * width + j], common[i * width + j + 1]);

  for (guint i = 0, j = 0; i < n_a && j < n_b;)
    {
      guint run = 0;

      while (i + run < n_a && j + run < n_b && tg_text_equal (a[i + run], b[j + run]))
        run++;
      if (run > 0
          && g_utf8_pointer_to_offset (a[i].data, a[i + run - 1].data + a[i + run - 1].length)
                 >= LEAST_KEPT
          && (run >= LEAST_KEPT || self->unit == TG_DIFF_WORDS))
        write_kept (self, start + i, start + j, run);
      if (run > 0)
        {
          i += run;
          j += run;
        }
      else if (common[(i + 1) * width + j] >= common[i * width + j + 1])
        i++;
      else
        j++;
    }
}

GArray *
tg_text_diff (const char *before, const char *after, TgDiffUnit unit)
{
  g_autoptr (GArray) a = split (before != NULL ? before : "", unit);
  g_autoptr (GArray) b = split (after != NULL ? after : "", unit);
  Writer writer = { .pieces = g_array_new (FALSE, FALSE, sizeof (TgPiece)),
                    .a = &g_array_index (a, TgText, 0),
                    .b = &g_array_index (b, TgText, 0),
                    .unit = unit };
  const guint shorter = MIN (a->len, b->len);
  guint head = 0, tail = 0;

  while (head < shorter && tg_text_equal (writer.a[head], writer.b[head]))
    head++;
  while (head + tail < shorter
         && tg_text_equal (writer.a[a->len - tail - 1], writer.b[b->len - tail - 1]))
    tail++;

  write_kept (&writer, 0, 0, head);
  if ((guint64) (a->len - head - tail) * (b->len - head - tail) <= MOST_CELLS)
    write_middle (&writer, head, a->len - head - tail, b->len - head - tail);
  write_kept (&writer, a->len - tail, b->len - tail, tail);
  return writer.pieces;
}

void
tg_text_diff_append (GString *out, const char *before, const char *after)
{
  static const char *const brackets[][2] = { { "", "" }, { "[-", "-]" }, { "{+", "+}" } };
  g_autoptr (GArray) pieces = tg_text_diff (before, after, TG_DIFF_CHARACTERS);

  for (guint i = 0; i < pieces->len; i++)
    {
      const TgPiece *piece = &g_array_index (pieces, TgPiece, i);

      g_string_append (out, brackets[piece->kind][0]);
      g_string_append_len (out, piece->text.data, (gssize) piece->text.length);
      g_string_append (out, brackets[piece->kind][1]);
    }
}
