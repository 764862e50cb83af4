/* Reads and edits the drill path in a filter. */
#include "analysis/timeline/tg-timeline-path.h"

#include "core/tg-i18n.h"

const TgColumn tg_path_columns[TG_N_PATH_COLUMNS] = {
  TG_COLUMN_USER,         TG_COLUMN_SITE,        TG_COLUMN_SUBJECT,
  TG_COLUMN_VISIT,        TG_COLUMN_FORM,        TG_COLUMN_ITEM,
  TG_COLUMN_VISIT_REPEAT, TG_COLUMN_FORM_REPEAT, TG_COLUMN_GROUP_REPEAT,
};

static gboolean
narrows (const TgFilterTerm *term, TgColumn column)
{
  return term->column == column && !term->negated;
}

const char *
tg_path_get (const TgFilter *filter, TgColumn column)
{
  for (guint i = 0; i < filter->terms->len; i++)
    {
      const TgFilterTerm *term = filter->terms->pdata[i];

      if (narrows (term, column) && term->enabled && g_strv_length (term->values) == 1)
        return term->values[0];
    }
  return NULL;
}

static void
remove_term (TgFilter *filter, TgColumn column)
{
  for (guint i = filter->terms->len; i-- > 0;)
    if (narrows (filter->terms->pdata[i], column))
      g_ptr_array_remove_index (filter->terms, i);
}

TgFilterTerm *
tg_path_set (TgFilter *filter, TgColumn column, const char *value)
{
  remove_term (filter, column);
  return tg_filter_add (filter, column, value, FALSE);
}

void
tg_path_cut (TgFilter *filter, guint depth)
{
  for (guint i = depth; i < TG_N_PATH_COLUMNS; i++)
    if (tg_path_get (filter, tg_path_columns[i]) != NULL)
      remove_term (filter, tg_path_columns[i]);
}

static gboolean
is_repeat (TgColumn column)
{
  return column == TG_COLUMN_VISIT_REPEAT || column == TG_COLUMN_FORM_REPEAT
         || column == TG_COLUMN_GROUP_REPEAT;
}

char *
tg_path_dup_label (const TgTrail *trail, TgColumn column, const char *value)
{
  const TgCode code = tg_dictionary_find (tg_trail_get_dictionary (trail, column), value);
  GString *label = g_string_new (NULL);

  if (is_repeat (column))
    g_string_printf (label, "%s ", tg_column_get_title (column));
  tg_text_append_printable (label, *value == '\0' ? _ ("Not stated")
                                   : code != TG_CODE_ABSENT
                                       ? tg_trail_get_label (trail, column, code)
                                       : value);
  return g_string_free (label, FALSE);
}

/* A key is a level if any event names it; a repeat only if it tells events apart. */
static gboolean
is_level (const TgEvents *events, TgRows rows, TgColumn column)
{
  TgCode usual = TG_CODE_NULL;

  if (events->codes[column].width == 0 || rows.begin == rows.end)
    return FALSE;
  if (is_repeat (column))
    usual = tg_events_get_code (events, *rows.begin, column);
  TG_FOR_EACH_ROW (row, rows)
    if (tg_events_get_code (events, row, column) != usual)
      return TRUE;
  return FALSE;
}

TgColumn
tg_path_find_next (const TgFilter *filter, const TgEvents *events, TgRows rows)
{
  guint depth = TG_N_PATH_COLUMNS;

  while (depth > 1 && tg_path_get (filter, tg_path_columns[depth - 1]) == NULL)
    depth--;
  for (; depth < TG_N_PATH_COLUMNS; depth++)
    {
      /* Rows of a log mean something only within one subject. */
      if (is_repeat (tg_path_columns[depth]) && tg_path_get (filter, TG_COLUMN_SUBJECT) == NULL)
        return is_level (events, rows, TG_COLUMN_SUBJECT) ? TG_COLUMN_SUBJECT : TG_COLUMN_USER;
      if (is_level (events, rows, tg_path_columns[depth]))
        return tg_path_columns[depth];
    }
  return TG_COLUMN_USER;
}
