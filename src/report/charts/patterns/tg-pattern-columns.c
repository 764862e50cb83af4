/* The columns of one test, as one group stands in them. */
#include "core/tg-i18n.h"
#include "report/charts/patterns/tg-pattern-chart.h"

#include <math.h>

static int
compare_columns (gconstpointer a, gconstpointer b, gpointer group)
{
  return tg_compare_doubles (
      &(*(const TgPatternColumn *const *) a)->cells[GPOINTER_TO_UINT (group)].comparison.log_p,
      &(*(const TgPatternColumn *const *) b)->cells[GPOINTER_TO_UINT (group)].comparison.log_p);
}

GPtrArray *
tg_patterns_list_columns (const TgPatterns *patterns, guint test, guint group)
{
  GPtrArray *columns = g_ptr_array_new ();

  TG_FOR_EACH (TgPatternColumn, column, tg_patterns_get_columns (patterns, test))
    if (!isnan (column->cells[group].comparison.log_p))
      g_ptr_array_add (columns, column);
  g_ptr_array_sort_with_data (columns, compare_columns, GUINT_TO_POINTER (group));
  return columns;
}

TgTable *
tg_pattern_columns_table_new (const TgPatterns *patterns, const GPtrArray *columns, guint group)
{
  static const TgTableColumn headings[] = {
    { .name = "item", .title = N_ ("Item"), .id = 0, .width = 150 },
    { .name = "score", .title = N_ ("Score"), .id = 1, .width = 60 },
    { .name = "summary",
      .title = N_ ("Figures"),
      .flags = TG_TABLE_EXPANDS,
      .id = 2,
      .width = 240 },
    { 0 },
  };
  TgTable *table = tg_table_new (headings);

  tg_table_set_name (table, "pattern-items");
  for (guint i = 0; i < columns->len; i++)
    {
      const TgPatternColumn *column = columns->pdata[i];
      g_autoptr (TgMessage) sentence = tg_patterns_describe (patterns, column, group);

      tg_table_take (table, tg_pattern_column_dup_name (column));
      tg_table_take (
          table, g_strdup_printf ("%.1f", fabs (column->cells[group].comparison.log_p) / G_LN10));
      tg_table_add (table, tg_message_get_text (sentence));
    }
  return table;
}
