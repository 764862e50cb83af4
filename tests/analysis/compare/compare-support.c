#include "analysis/compare/compare-support.h"

TgStudy *
compare_read (const char *plan_text, const char *const *files)
{
  g_autoptr (TgPlan) plan = tg_plan_parse (plan_text, "plan.ini", NULL);
  g_autoptr (TgTrail) trail = NULL;

  for (guint i = 0; *files != NULL; i++, files += 2)
    {
      g_autoptr (TgTrail) base = g_steal_pointer (&trail);
      TgSource *source;

      trail = import_add_text (base, files[0], files[1]);
      source = (TgSource *) tg_trail_get_source (trail, i);
      g_free (source->snapshot);
      source->snapshot = g_strdup_printf ("d%u", i + 1);
    }
  return tg_study_new (trail, plan);
}

TgMoment
compare_moment (const TgStudy *study, const char *text, gboolean is_end)
{
  g_autoptr (GError) error = NULL;
  TgMoment moment;

  tg_moment_parse (study, text, is_end, &moment, &error);
  g_assert_no_error (error);
  return moment;
}

static guint
find_cell (const TgSheet *sheet, const char *name)
{
  const guint column = tg_table_find_column (sheet->table, name);

  g_assert_cmpuint (column, !=, G_MAXUINT);
  return tg_table_get_column (sheet->table, column)->id;
}

char *
compare_list (const TgSheet *sheet, const char *columns)
{
  g_auto (GStrv) names = g_strsplit (columns, ",", -1);
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < sheet->lines->len; i++)
    {
      const TgLine line = tg_sheet_get_line (sheet, i);

      for (GStrv name = names; *name != NULL; name++)
        {
          tg_line_append_cell (&line, sheet->study->trail, find_cell (sheet, *name), text);
          g_string_append_c (text, name[1] != NULL ? '|' : '\n');
        }
    }
  return g_string_free (text, FALSE);
}

TgFilter *
compare_filter (const char *terms)
{
  g_auto (GStrv) words = g_strsplit_set (terms, " =", -1);
  TgFilter *filter = tg_filter_new ();
  TgColumn column;

  for (GStrv word = words; *word != NULL; word += 2)
    if (tg_column_parse (word[0], &column))
      tg_filter_add (filter, column, word[1], FALSE);
    else
      tg_filter_set_search (filter, word[1]);
  return filter;
}
