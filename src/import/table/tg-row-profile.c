/* Weighs how likely a short row is as it stands against each way that it could have lost cells in
 * its middle. A cell is likely in a column that has had its text, or else its shape. */
#include "import/table/tg-row-profile.h"

#include <math.h>

/* A short row must be this much likelier as it stands. Each other short row lowers the bar, if the
 * writer seems to drop empty cells, since that is far more common than damage. */
#define ODDS_ALONE 1.5
#define LEAST_ODDS (1.0 / 200)

#define MOST_LOST 8

/* So many rows show that a last column is always filled. */
#define MANY_ROWS 20

/* Stands in for a count of nought, which would make a row impossible. */
#define UNSEEN 0.1

typedef enum
{
  HAS_DIGIT = 1 << 0,
  HAS_LOWER = 1 << 1,
  HAS_UPPER = 1 << 2,
  HAS_SPACE = 1 << 3,
  HAS_COLON = 1 << 4,
  N_SHAPES = 1 << 5
} Shape;

typedef struct
{
  GHashTable *texts; /* Counts by hash. */
  guint shapes[N_SHAPES];
  guint n_filled;
} Column;

struct _TgRowProfile
{
  guint width;
  Column *columns;
  guint n_rows;
  guint n_short;
  gboolean keeps_empty_ends; /* Some row ends in an empty cell, so the writer does not drop them. */
};

TgRowProfile *
tg_row_profile_new (guint width)
{
  TgRowProfile *self = g_new0 (TgRowProfile, 1);

  self->width = width;
  self->columns = g_new0 (Column, width);
  for (guint i = 0; i < width; i++)
    self->columns[i].texts = g_hash_table_new (NULL, NULL);
  return self;
}

void
tg_row_profile_free (TgRowProfile *self)
{
  for (guint i = 0; i < self->width; i++)
    g_hash_table_unref (self->columns[i].texts);
  g_free (self->columns);
  g_free (self);
}

static Shape
get_shape (TgText text, gpointer *hash)
{
  guint sum = 5381;
  Shape shape = 0;

  for (gsize i = 0; i < text.length; i++)
    {
      const char c = text.data[i];

      sum = sum * 33 + (guchar) c;
      shape |= g_ascii_isdigit (c)   ? HAS_DIGIT
               : g_ascii_isupper (c) ? HAS_UPPER
               : c == ' '            ? HAS_SPACE
               : c == ':'            ? HAS_COLON
               : g_ascii_ispunct (c) ? 0
                                     : HAS_LOWER;
    }
  *hash = GUINT_TO_POINTER (sum);
  return shape;
}

void
tg_row_profile_learn (TgRowProfile *self, const TgTableRow *row)
{
  self->n_rows++;
  self->n_short += row->n_cells < self->width;
  self->keeps_empty_ends |= row->cells[row->n_cells - 1].length == 0;
  for (guint i = 0; i < row->n_cells; i++)
    if (row->cells[i].length > 0)
      {
        Column *column = &self->columns[i];
        gpointer hash = NULL;

        column->n_filled++;
        column->shapes[get_shape (row->cells[i], &hash)]++;
        g_hash_table_insert (
            column->texts, hash,
            GUINT_TO_POINTER (GPOINTER_TO_UINT (g_hash_table_lookup (column->texts, hash)) + 1));
      }
}

/* Leaves out what the row itself may have taught. */
static double
count_others (guint count, gboolean is_own)
{
  return count > (guint) is_own ? count - (guint) is_own : 0;
}

/* The logarithm of the chance of @text in a column. @is_own if that is where it stands. */
static double
weigh (const TgRowProfile *self, guint index, TgText text, gboolean is_own)
{
  const Column *column = &self->columns[index];
  const double n_rows = MAX (1, self->n_rows);
  const double n_filled = count_others (column->n_filled, is_own);
  gpointer hash = NULL;
  const Shape shape = get_shape (text, &hash);
  const double same =
      count_others (GPOINTER_TO_UINT (g_hash_table_lookup (column->texts, hash)), is_own);
  const double alike = (count_others (column->shapes[shape], is_own) + UNSEEN) / (n_filled + 1);
  const double novelty = MIN (n_filled, g_hash_table_size (column->texts)) + UNSEEN;

  if (text.length == 0)
    return log ((count_others (self->n_rows - column->n_filled, is_own) + UNSEEN) / n_rows);
  return log ((same + UNSEEN * novelty * alike) / n_rows);
}

/* Whether other rows too leave empty the columns that this one lacks. */
static gboolean
may_lack (const TgRowProfile *self, const TgTableRow *row)
{
  for (guint i = row->n_cells; i < self->width; i++)
    if (count_others (self->n_rows - self->columns[i].n_filled, TRUE) == 0
        && (i + 1 < self->width || self->n_rows >= MANY_ROWS))
      return FALSE;
  return TRUE;
}

/* Against having lost @n_lost cells at any one place. What those held is unknown. */
static gboolean
beats_loss (const TgRowProfile *self, const TgTableRow *row, guint n_lost, double lead)
{
  for (guint i = row->n_cells; i < row->n_cells + n_lost; i++)
    if (i + 1 < self->width || self->keeps_empty_ends)
      lead += weigh (self, i, tg_text (NULL), TRUE);
  for (guint i = row->n_cells; i-- > 0;)
    {
      lead += weigh (self, i, row->cells[i], TRUE) - weigh (self, i + n_lost, row->cells[i], FALSE);
      if (lead < 0)
        return FALSE;
    }
  return TRUE;
}

gboolean
tg_row_profile_fits (const TgRowProfile *self, const TgTableRow *row)
{
  const double n_short = self->keeps_empty_ends ? 1 : MAX (1, self->n_short);
  const double lead = -log (MAX (LEAST_ODDS, ODDS_ALONE / (n_short * n_short)));

  for (guint n_lost = 1; n_lost <= MIN (self->width - row->n_cells, MOST_LOST); n_lost++)
    if (!beats_loss (self, row, n_lost, lead))
      return FALSE;
  return may_lack (self, row);
}
