/* A picked table's column has as its id the place of that column in the base. */
#include "table/tg-table-pick.h"

typedef struct
{
  TgTable *base;
  GArray *rows; /* Or else those from @first on, or back. */
  guint first;
  gboolean is_reversed;
} Pick;

static guint
get_row (const Pick *pick, guint row)
{
  if (pick->rows != NULL)
    return g_array_index (pick->rows, guint, row);
  return pick->is_reversed ? pick->first - row : pick->first + row;
}

static gboolean
append_value (gconstpointer data, guint row, guint id, GString *out)
{
  return tg_table_read_value (((const Pick *) data)->base, get_row (data, row), id, out);
}

static TgTone
append_label (gconstpointer data, guint row, guint id, GString *out)
{
  return tg_table_read_label (((const Pick *) data)->base, get_row (data, row), id, out);
}

static void
free_pick (gpointer data)
{
  Pick *pick = data;

  tg_table_unref (pick->base);
  g_clear_pointer (&pick->rows, g_array_unref);
  g_free (pick);
}

static void
pick_column (GArray *columns, const TgTable *base, guint index, TgTableFlags flags)
{
  TgTableColumn column = *tg_table_get_column (base, index);

  column.id = index;
  column.flags |= flags;
  g_array_append_val (columns, column);
}

static GArray *
pick_all_columns (const TgTable *base, TgTableFlags flags)
{
  GArray *columns = g_array_new (TRUE, TRUE, sizeof (TgTableColumn));

  for (guint i = 0; i < tg_table_get_n_columns (base); i++)
    pick_column (columns, base, i, flags);
  return columns;
}

/* Takes @columns. */
static TgTable *
new_pick (const TgTable *base, GArray *columns, guint n_rows, Pick pick)
{
  static const TgTableSource source = { .append_value = append_value,
                                        .append_label = append_label,
                                        .free_data = free_pick };
  TgTable *self;

  pick.base = tg_table_ref (base);
  self = tg_table_new_lazy (&g_array_index (columns, TgTableColumn, 0), n_rows, &source,
                            g_memdup2 (&pick, sizeof pick));
  tg_table_set_name (self, tg_table_get_name (base));
  tg_table_take_summary (self, g_strdup (tg_table_get_summary (base)));
  tg_table_copy_notes (self, base);
  g_array_unref (columns);
  return self;
}

TgTable *
tg_table_pick_columns (const TgTable *base, const char *names)
{
  g_auto (GStrv) wanted = g_strsplit (names, " ", -1);
  GArray *columns = g_array_new (TRUE, TRUE, sizeof (TgTableColumn));

  for (GStrv name = wanted; *name != NULL; name++)
    {
      const guint index = tg_table_find_column (base, *name);

      if (index != G_MAXUINT)
        pick_column (columns, base, index, 0);
      else
        g_critical ("The table %s has no column %s", tg_table_get_name (base), *name);
    }
  return new_pick (base, columns, tg_table_get_n_rows (base), (Pick){ 0 });
}

TgTable *
tg_table_pick_rows (const TgTable *base, GArray *rows)
{
  return new_pick (base, pick_all_columns (base, 0), rows->len,
                   (Pick){ .rows = g_array_ref (rows) });
}

TgTable *
tg_table_pick_range (const TgTable *base, guint64 first, guint64 n_rows)
{
  const guint length = tg_table_get_n_rows (base);
  const guint start = (guint) MIN (first, length);

  return new_pick (base, pick_all_columns (base, 0), (guint) MIN (n_rows, length - start),
                   (Pick){ .first = start });
}

TgTable *
tg_table_reverse (const TgTable *base)
{
  const guint length = tg_table_get_n_rows (base);

  return new_pick (base, pick_all_columns (base, 0), length,
                   (Pick){ .first = length - 1, .is_reversed = TRUE });
}

TgTable *
tg_table_with_flags (const TgTable *base, TgTableFlags flags)
{
  return new_pick (base, pick_all_columns (base, flags), tg_table_get_n_rows (base), (Pick){ 0 });
}
