/* Narrow columns get all that they want, and the wide ones share the rest. Widths are judged from a
 * sample of the rows: a wider cell elsewhere only wraps. */
#include "report/pdf/tg-column-widths.h"

#include "core/tg-i18n.h"

#include <math.h>

#define MOST_SAMPLED 120
#define MOST_SKIPPED 40
#define MOST_MEASURED_BYTES 300

/* A longer word is broken if need be. */
#define WIDEST_WORD 90.0

typedef struct
{
  double least, wanted;
  double total; /* Of the sampled cells. */
} Need;

TgFace
tg_table_column_get_face (const TgTableColumn *column)
{
  if ((column->flags & TG_TABLE_CODE) != 0)
    return TG_FACE_CODE_CELL;
  return (column->flags & TG_TABLE_STRONG) != 0 ? TG_FACE_STRONG_CELL : TG_FACE_CELL;
}

static gboolean
is_last_printed (const TgTable *table, guint column)
{
  while (++column < tg_table_get_n_columns (table))
    if (tg_table_get_column (table, column)->title != NULL)
      return FALSE;
  return TRUE;
}

double
tg_table_get_padding (const TgTable *table, guint column)
{
  /* Flush right, a number would crowd the text of the next column. */
  return 2 * TG_CELL_PADDING
         + ((tg_table_get_column (table, column)->flags & TG_TABLE_NUMBER) != 0
                    && !is_last_printed (table, column)
                ? 8
                : 0);
}

static void
widen (Need *need, TgType *type, TgFace face, const char *text, gboolean may_wrap)
{
  g_autofree char *start = g_strndup (text, MOST_MEASURED_BYTES);
  const double whole = tg_type_measure (type, face, start);

  if (*start == '\0')
    return;
  if (whole > need->least)
    {
      g_auto (GStrv) words = g_strsplit_set (start, " \n", -1);

      for (char **word = words; *word != NULL; word++)
        need->least = fmax (need->least, fmin (tg_type_measure (type, face, *word), WIDEST_WORD));
    }
  for (const char *line = start; line != NULL; line = strchr (line + 1, '\n'))
    need->total += whole;
  need->wanted = fmax (need->wanted, may_wrap ? need->least : whole);
}

static Need
measure_column (const TgTable *table, guint index, TgType *type)
{
  const TgTableColumn *column = tg_table_get_column (table, index);
  const double padding = tg_table_get_padding (table, index) + 1;
  const guint step = tg_table_get_n_rows (table) / MOST_SAMPLED + 1;
  g_autoptr (GString) text = g_string_new (NULL);
  Need need = { 0 };
  guint first = 0, n_sampled = 0;

  if (column->title == NULL)
    return need;
  for (; (column->flags & TG_TABLE_OPTIONAL) != 0 && first < tg_table_get_n_rows (table); first++)
    {
      tg_table_read_label (table, first, index, text);
      if (text->len > 0)
        break;
    }
  if (first == tg_table_get_n_rows (table))
    return need;

  widen (&need, type, TG_FACE_STRONG_CELL, tg_table_column_get_title (column),
         (column->flags & TG_TABLE_NUMBER) == 0);
  for (guint row = first; row < tg_table_get_n_rows (table); row += step, n_sampled++)
    {
      /* In a column that is mostly blank, only the other cells tell. */
      g_string_truncate (text, 0);
      for (guint near = row;
           text->len == 0
           && near < MIN (tg_table_get_n_rows (table), row + MIN (step, MOST_SKIPPED));
           near++)
        tg_table_read_label (table, near, index, text);
      widen (&need, type, tg_table_column_get_face (column), text->str, FALSE);
    }
  need.total = fmax (need.total, need.wanted * n_sampled / 4);
  return (Need){ need.least + padding, need.wanted + padding, need.total + padding };
}

/* Sharing by the root of each column's amount of text keeps the rows lowest. */
static double
fill_to (const Need *needs, guint count, double level, double *widths)
{
  double total = 0;

  for (guint i = 0; i < count; i++)
    {
      widths[i] = fmax (needs[i].least, fmin (needs[i].wanted, level * sqrt (needs[i].total)));
      total += widths[i];
    }
  return total;
}

double *
tg_table_share_width (const TgTable *table, TgType *type, double room)
{
  g_autofree Need *needs = g_new (Need, tg_table_get_n_columns (table));
  double *widths = g_new (double, tg_table_get_n_columns (table));
  double low = 0, high = room, total;

  for (guint i = 0; i < tg_table_get_n_columns (table); i++)
    needs[i] = measure_column (table, i, type);
  while (high - low > 0.01)
    {
      const double level = (low + high) / 2;

      *(fill_to (needs, tg_table_get_n_columns (table), level, widths) > room ? &high : &low) =
          level;
    }

  total = fill_to (needs, tg_table_get_n_columns (table), low, widths);
  for (guint i = 0; i < tg_table_get_n_columns (table); i++)
    widths[i] *= room / total;
  return widths;
}
