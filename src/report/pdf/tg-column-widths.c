/* A cell that is wider than those of the sample only wraps. */
#include "report/pdf/tg-column-widths.h"

#include "core/tg-i18n.h"
#include "table/tg-table-widths.h"

#include <math.h>

#define MOST_SAMPLED 120
#define MOST_MEASURED_BYTES 300

/* A longer word is broken if need be. */
#define WIDEST_WORD 90.0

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
widen (TgWidthNeed *need, TgType *type, TgFace face, const char *text, gboolean may_wrap)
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

static TgWidthNeed
measure_column (const TgTable *table, guint index, TgType *type)
{
  const TgTableColumn *column = tg_table_get_column (table, index);
  const double padding = tg_table_get_padding (table, index) + 1;
  g_autoptr (GPtrArray) sample = NULL;
  g_autoptr (GString) text = g_string_new (NULL);
  TgWidthNeed need = { 0 };
  guint first = 0;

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
  sample = tg_table_sample_labels (table, index, first, tg_table_get_n_rows (table), MOST_SAMPLED);
  for (guint i = 0; i < sample->len; i++)
    widen (&need, type, tg_table_column_get_face (column), sample->pdata[i], FALSE);
  need.total = fmax (need.total, need.wanted * sample->len / 2);
  return (TgWidthNeed){ need.least + padding, need.wanted + padding, need.total + padding };
}

double *
tg_table_share_width (const TgTable *table, TgType *type, double room)
{
  g_autofree TgWidthNeed *needs = g_new (TgWidthNeed, tg_table_get_n_columns (table));
  double *widths = g_new (double, tg_table_get_n_columns (table));
  double total;

  for (guint i = 0; i < tg_table_get_n_columns (table); i++)
    needs[i] = measure_column (table, i, type);
  total = tg_widths_share (needs, tg_table_get_n_columns (table), room, widths);
  for (guint i = 0; i < tg_table_get_n_columns (table); i++)
    widths[i] *= room / total;
  return widths;
}
