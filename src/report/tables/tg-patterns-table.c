#include "report/tables/tg-patterns-table.h"

#include "core/tg-i18n.h"

#include <math.h>

typedef struct
{
  const TgPatternColumn *column;
  const TgSignal *signal; /* Of the column's whole test. */
} Row;

typedef struct
{
  TgPatterns *patterns;
  GArray *rows;
} Rows;

enum
{
  GROUP,
  FAMILY,
  SCORE,
  Q,
  FLAG,
  TEST,
  FORM,
  ITEM,
  SUBJECTS,
  T,
  TEST_SCORE,
  SUMMARY,
  LABEL,
  FINDING,
};

static const char *
get_group_name (const TgPatterns *patterns)
{
  return tg_column_get_name (tg_patterns_get_cohort (patterns)->by);
}

static void
note_lacks (TgTable *table, const TgPatterns *patterns)
{
  for (TgPatternFamily family = 0; family < TG_N_FAMILIES; family++)
    {
      const char *lack = tg_patterns_get_lack (patterns, family);

      if (lack != NULL)
        tg_table_add_note (table, _ ("%s is not assessable. %s"),
                           tg_pattern_family_get_name (family), _ (lack));
    }
  for (guint i = 0; i < tg_patterns_get_panel (patterns)->items->len; i++)
    {
      const TgItemValues *item = tg_panel_get_item (tg_patterns_get_panel (patterns), i);

      if (item->has_other_units)
        tg_table_add_note (
            table, _ ("%s seems to come in several units, and is compared only in its usual one."),
            item->label);
    }
  for (guint i = 0; tg_patterns_has_peers (patterns) && i < tg_pattern_tests_get_count (); i++)
    if (tg_patterns_get_test_lack (patterns, i) != NULL)
      tg_table_add_note (table, _ ("%s is not assessable. %s"), tg_pattern_tests_get (i)->id,
                         _ (tg_patterns_get_test_lack (patterns, i)));
}

static void
store_signal (TgTable *table, const TgPatterns *patterns, TgPatternFamily family, guint index)
{
  const TgCohortGroup *group = tg_cohort_get_group (tg_patterns_get_cohort (patterns), index);
  const TgSignal *signal = tg_patterns_get_signal (patterns, family, index);
  g_autoptr (TgMessage) summary = tg_patterns_describe_signal (patterns, signal);
  g_autofree char *finding = tg_signal_dup_finding_id (patterns, signal);

  tg_table_add (table, group->key);
  tg_table_add (table, tg_pattern_family_get_name (family));
  tg_table_add_decimal (table, signal->score);
  tg_table_add_decimal (table, signal->q);
  tg_table_add (table, tg_flag_get_name (signal->flag));
  tg_table_add (table, signal->column != NULL ? signal->column->test->id : NULL);
  tg_table_add (table, tg_message_get_text (summary));
  tg_table_add_count (table, group->units->len);
  tg_table_add (table, group->label);
  tg_table_add (table, finding);
}

static TgTable *
new_table (TgColumn by)
{
  const TgTableColumn columns[] = {
    { .name = tg_column_get_name (by) },
    { .name = "family" },
    { .name = "score", .type = TG_TABLE_DECIMAL },
    { .name = "q", .type = TG_TABLE_DECIMAL },
    { .name = "flag" },
    { .name = "test" },
    { .name = "summary" },
    { .name = "subjects", .type = TG_TABLE_COUNT, .flags = TG_TABLE_DETAIL },
    { .name = "label", .flags = TG_TABLE_DETAIL },
    { .name = "finding" },
    { 0 },
  };
  TgTable *table = tg_table_new (columns);

  tg_table_set_name (table, "patterns");
  return table;
}

static char *
describe_flag (const TgPatternFlag *flag)
{
  if (flag->test != NULL)
    return g_strdup_printf (_ ("Its data are unlike its peers': %s."), _ (flag->test->title));
  return g_strdup (flag->flag == TG_FLAG_GREEN
                       ? _ ("Like its peers")
                       : _ ("There are too few subjects or peers for any test to compare."));
}

TgTable *
tg_pattern_flags_table_new (const GArray *flags, TgColumn by)
{
  TgTable *table = new_table (by);

  tg_table_add_note (table, "%s",
                     _ ("These flags were given among all sites. Their figures rest on sites that "
                        "you may not see, and are left out."));
  if (by == TG_COLUMN_USER)
    tg_table_add_note (table, "%s", _ ("So are users who also worked at those sites."));
  TG_FOR_EACH (const TgPatternFlag, flag, flags)
    {
      g_autofree char *summary = describe_flag (flag);

      tg_table_add (table, flag->group->key);
      tg_table_add (table, tg_pattern_family_get_name (flag->family));
      tg_table_add_decimal (table, NAN);
      tg_table_add_decimal (table, NAN);
      tg_table_add (table, tg_flag_get_name (flag->flag));
      tg_table_add (table, flag->test != NULL ? flag->test->id : NULL);
      tg_table_add (table, summary);
      tg_table_add_count (table, flag->group->units->len);
      tg_table_add (table, flag->group->label);
      tg_table_add (table, flag->finding_id);
    }
  return table;
}

static gboolean
has_group (const GArray *groups, guint wanted)
{
  TG_FOR_EACH (const guint, group, groups)
    if (*group == wanted)
      return TRUE;
  return FALSE;
}

TgTable *
tg_patterns_table_new (const TgPatterns *patterns)
{
  return tg_patterns_table_new_for_groups (patterns, NULL);
}

TgTable *
tg_patterns_table_new_for_groups (const TgPatterns *patterns, const GArray *groups)
{
  TgTable *table = new_table (tg_patterns_get_cohort (patterns)->by);

  note_lacks (table, patterns);
  for (TgPatternFamily family = 0; family < TG_N_FAMILIES; family++)
    {
      g_autoptr (GArray) ranking = tg_patterns_dup_ranking (patterns, family);

      if (tg_patterns_get_lack (patterns, family) == NULL)
        TG_FOR_EACH (const guint, group, ranking)
          if (groups == NULL || has_group (groups, *group))
            store_signal (table, patterns, family, *group);
    }
  return table;
}

static gboolean
append_item (const TgPatternColumn *column, GString *out)
{
  if (column->second_item != NULL)
    g_string_append_printf (out, "%s, ", column->item->key);
  return tg_table_append_text (out, column->second_item != NULL ? column->second_item->key
                                    : column->item != NULL      ? column->item->key
                                                                : column->key);
}

static gboolean
append_value (gconstpointer data, guint position, guint id, GString *out)
{
  const Rows *rows = data;
  const Row *row = &g_array_index (rows->rows, Row, position);
  const guint index = row->signal->group;
  const TgCohortGroup *group = tg_cohort_get_group (tg_patterns_get_cohort (rows->patterns), index);
  const TgPatternCell *cell = &row->column->cells[index];
  g_autoptr (TgMessage) summary = NULL;
  g_autofree char *finding = NULL;

  switch (id)
    {
    case GROUP:
      return tg_table_append_text (out, group->key);
    case FAMILY:
      return tg_table_append_text (out, tg_pattern_family_get_name (row->column->test->family));
    case SCORE:
      return tg_table_append_decimal (out, fabs (cell->comparison.log_p) / G_LN10);
    case Q:
      return tg_table_append_decimal (out, row->signal->q);
    case FLAG:
      return row->signal->column == row->column
             && tg_table_append_text (out, tg_flag_get_name (row->signal->flag));
    case TEST:
      return tg_table_append_text (out, row->column->test->id);
    case FORM:
      return tg_table_append_text (out, row->column->form);
    case ITEM:
      return append_item (row->column, out);
    case SUBJECTS:
      return tg_table_append_count (out, (guint64) cell->subjects.count);
    case T:
      return tg_table_append_decimal (out, cell->comparison.t);
    case TEST_SCORE:
      return tg_table_append_decimal (out, row->signal->score);
    case SUMMARY:
      summary = tg_patterns_describe (rows->patterns, row->column, index);
      return tg_table_append_text (out, tg_message_get_text (summary));
    case FINDING:
      if (row->signal->column == row->column)
        finding = tg_signal_dup_finding_id (rows->patterns, row->signal);
      return tg_table_append_text (out, finding);
    default:
      return tg_table_append_text (out, group->label);
    }
}

static void
free_rows (gpointer data)
{
  Rows *rows = data;

  tg_patterns_unref (rows->patterns);
  g_array_unref (rows->rows);
  g_free (rows);
}

static int
compare_rows (gconstpointer a, gconstpointer b)
{
  const Row *first = a;
  const Row *second = b;

  return tg_compare_doubles (&first->column->cells[first->signal->group].comparison.log_p,
                             &second->column->cells[second->signal->group].comparison.log_p);
}

TgTable *
tg_pattern_tests_table_new (TgPatterns *patterns)
{
  static const TgTableSource source = { .append_value = append_value, .free_data = free_rows };
  const TgTableColumn columns[] = {
    { .name = get_group_name (patterns), .id = GROUP },
    { .name = "family", .id = FAMILY },
    { .name = "score", .id = SCORE, .type = TG_TABLE_DECIMAL },
    { .name = "q", .id = Q, .type = TG_TABLE_DECIMAL },
    { .name = "flag", .id = FLAG },
    { .name = "test", .id = TEST },
    { .name = "form", .id = FORM, .flags = TG_TABLE_DETAIL },
    { .name = "item", .id = ITEM, .flags = TG_TABLE_DETAIL },
    { .name = "summary", .id = SUMMARY },
    { .name = "subjects", .id = SUBJECTS, .type = TG_TABLE_COUNT, .flags = TG_TABLE_DETAIL },
    { .name = "t", .id = T, .type = TG_TABLE_DECIMAL, .flags = TG_TABLE_DETAIL },
    { .name = "test_score", .id = TEST_SCORE, .type = TG_TABLE_DECIMAL, .flags = TG_TABLE_DETAIL },
    { .name = "label", .id = LABEL, .flags = TG_TABLE_DETAIL },
    { .name = "finding", .id = FINDING, .flags = TG_TABLE_DETAIL },
    { 0 },
  };
  Rows *rows = g_new (Rows, 1);
  TgTable *table;

  *rows = (Rows){ tg_patterns_ref (patterns), g_array_new (FALSE, FALSE, sizeof (Row)) };
  for (guint test = 0; test < tg_pattern_tests_get_count (); test++)
    TG_FOR_EACH (const TgPatternColumn, column, tg_patterns_get_columns (patterns, test))
      for (guint group = 0; group < tg_patterns_get_cohort (patterns)->groups->len; group++)
        if (!isnan (column->cells[group].comparison.log_p))
          g_array_append_val (
              rows->rows, ((Row){ column, tg_patterns_get_test_signal (patterns, test, group) }));
  g_array_sort (rows->rows, compare_rows);
  table = tg_table_new_lazy (columns, rows->rows->len, &source, rows);
  tg_table_set_name (table, "pattern-tests");
  note_lacks (table, patterns);
  return table;
}
