/* A sheet as a table, and narrowing one to the scope. */
#include "analysis/compare/tg-sheet.h"

#include "core/tg-column-meaning.h"
#include "core/tg-i18n.h"

static gboolean
append_value (gconstpointer data, guint row, guint cell, GString *out)
{
  const TgSheet *self = data;
  const TgLine line = tg_sheet_get_line (self, row);

  return tg_line_append_cell (&line, self->study->trail, cell, out);
}

static TgTone
append_label (gconstpointer data, guint row, guint cell, GString *out)
{
  const TgSheet *self = data;
  const TgLine line = tg_sheet_get_line (self, row);

  tg_line_append_label (&line, self->study->trail, cell, out);
  return TG_TONE_PLAIN;
}

static guint
count_lines (gconstpointer data)
{
  return ((const TgSheet *) data)->lines->len;
}

static void
free_sheet (gpointer data)
{
  TgSheet *self = data;

  if (self->free_data != NULL)
    self->free_data (self->data);
  g_clear_pointer (&self->base, tg_sheet_unref);
  g_string_chunk_free (self->strings);
  g_array_unref (self->lines);
  tg_study_unref (self->study);
  g_free (self);
}

static const char *
get_meaning (guint cell)
{
  switch (cell)
    {
    case TG_CELL_VALUE:
      return "The value that the field held.";
    case TG_CELL_DELETED_VALUE:
      return "The last value of a field that had been cleared or deleted.";
    case TG_CELL_STATE:
      return "Whether the value was live or deleted.";
    case TG_CELL_STATUS:
      return "Where the field stood, such as verified, signed or locked.";
    case TG_CELL_OUTDATED:
      return "The marks that were made before the value last changed.";
    case TG_COLUMN_UNIT:
    case TG_COLUMN_OLD_UNIT:
      return "The symbol of the value's unit.";
    default:
      return cell < TG_N_COLUMNS ? tg_column_get_meaning (cell) : NULL;
    }
}

/* A terminal has room for what the window shows, and for any units, and repeats that tell fields
 * apart. */
static gboolean
fits_terminal (const TgStudy *study, const TgTableColumn *column)
{
  const guint cell = column->id;

  if (column->title != NULL || cell == TG_CELL_KEY || cell == TG_CELL_DELETED_VALUE
      || cell == TG_CELL_OUTDATED)
    return TRUE;
  return (cell == TG_COLUMN_UNIT || cell == TG_COLUMN_OLD_UNIT || cell == TG_COLUMN_VISIT_REPEAT
          || cell == TG_COLUMN_FORM_REPEAT || cell == TG_COLUMN_GROUP_REPEAT)
         && study->events->codes[cell].width > 0;
}

static void
add_column (TgSheet *self, TgTableColumn column)
{
  const guint cell = column.id;

  if (cell >= TG_CELL_COUNT || cell == TG_CELL_OLD_LINE || cell == TG_CELL_NEW_LINE)
    column.type = TG_TABLE_COUNT;
  if (cell < TG_CELL_COUNT && cell != TG_CELL_CHANGE && cell != TG_CELL_AMOUNT
      && cell != TG_COLUMN_SUBJECT)
    column.flags |= TG_TABLE_EXPANDS;
  if (!fits_terminal (self->study, &column))
    column.flags |= TG_TABLE_DETAIL;
  column.meaning = get_meaning (cell);
  tg_table_add_column (self->table, &column);
}

TgSheet *
tg_sheet_new (const TgStudy *study, const TgTableColumn *columns, guint line_size)
{
  static const TgTableSource source = { append_value, append_label, count_lines, free_sheet };
  TgSheet *self = g_new0 (TgSheet, 1);

  self->study = tg_study_ref ((TgStudy *) study);
  self->table = tg_table_new_lazy (NULL, 0, &source, self);
  self->lines = g_array_new (FALSE, FALSE, line_size);
  self->strings = g_string_chunk_new (1024);
  tg_table_set_name (self->table, "data");
  for (; columns != NULL && (columns->name != NULL || columns->title != NULL); columns++)
    add_column (self, *columns);
  return self;
}

TgSheet *
tg_sheet_ref (TgSheet *self)
{
  tg_table_ref (self->table);
  return self;
}

void
tg_sheet_unref (TgSheet *self)
{
  tg_table_unref (self->table);
}

TgLine
tg_sheet_get_line (const TgSheet *self, guint position)
{
  return self->make_line != NULL ? self->make_line (self, position)
                                 : g_array_index (self->lines, TgLine, position);
}

static gboolean
is_place (TgColumn column)
{
  const TgColumn key = tg_column_get_key (column);

  return key >= TG_COLUMN_STUDY && key <= TG_COLUMN_ITEM;
}

static TgFilter *
dup_part (const TgFilter *filter, gboolean of_place)
{
  TgFilter *part = tg_filter_copy (filter);

  part->from = part->to = TG_TIME_NONE;
  tg_filter_set_search (part, NULL);
  for (guint i = 0; i < part->terms->len; i++)
    {
      TgFilterTerm *term = part->terms->pdata[i];

      term->enabled &= is_place (term->column) == of_place;
    }
  return part;
}

TgFilter *
tg_filter_dup_place (const TgFilter *filter)
{
  return dup_part (filter, TRUE);
}

TgFilter *
tg_filter_dup_action (const TgFilter *filter)
{
  return dup_part (filter, FALSE);
}

static gboolean
has_cell (const TgSheet *self, guint cell)
{
  for (guint i = 0; i < tg_table_get_n_columns (self->table); i++)
    if (tg_table_get_column (self->table, i)->id == cell)
      return TRUE;
  return FALSE;
}

static gboolean
matches_term (const TgLine *line, const TgTrail *trail, const TgFilterTerm *term, GString *text)
{
  const TgColumn key = tg_column_get_key (term->column);
  const guint cells[] = { key, tg_column_get_label (key),
                          key == TG_COLUMN_ITEM && line->variable != NULL ? TG_CELL_VARIABLE
                                                                          : key };

  for (gsize i = 0; i < G_N_ELEMENTS (cells); i++)
    {
      tg_line_append_cell (line, trail, cells[i], g_string_truncate (text, 0));
      if (g_strv_contains ((const char *const *) term->values, text->str))
        return !term->negated;
    }
  return term->negated;
}

static gboolean
matches_words (const TgSheet *sheet, const TgLine *line, char *const *words, GString *text)
{
  g_autofree char *folded = NULL;

  g_string_truncate (text, 0);
  for (guint i = 0; i < tg_table_get_n_columns (sheet->table); i++)
    {
      const guint cell = tg_table_get_column (sheet->table, i)->id;

      tg_line_append_cell (line, sheet->study->trail, cell, g_string_append_c (text, ' '));
      tg_line_append_label (line, sheet->study->trail, cell, g_string_append_c (text, ' '));
    }
  folded = g_utf8_casefold (text->str, -1);
  while (*words != NULL && strstr (folded, *words) != NULL)
    words++;
  return *words == NULL;
}

static GPtrArray *
choose_terms (TgSheet *self, const TgFilter *filter)
{
  GPtrArray *terms = g_ptr_array_new ();

  for (guint i = 0; i < filter->terms->len; i++)
    {
      TgFilterTerm *term = filter->terms->pdata[i];
      const TgColumn key = tg_column_get_key (term->column);

      if (term->enabled && is_place (key)
          && (has_cell (self, key) || (key == TG_COLUMN_ITEM && has_cell (self, TG_CELL_VARIABLE))))
        g_ptr_array_add (terms, term);
      else if (term->enabled)
        tg_table_add_note (self->table, _ ("The filter on “%s” does not apply to this comparison."),
                           tg_column_get_title (term->column));
    }
  if (filter->from != TG_TIME_NONE || filter->to != TG_TIME_NONE)
    tg_table_add_note (self->table, "%s", _ ("The period does not apply to this comparison."));
  return terms;
}

static TgLine
borrow_line (const TgSheet *self, guint position)
{
  return tg_sheet_get_line (self->base, g_array_index (self->lines, guint32, position));
}

TgSheet *
tg_sheet_narrow (TgSheet *base, const TgFilter *filter)
{
  TgSheet *self = tg_sheet_new (base->study, NULL, sizeof (guint32));
  g_autofree char *search = g_utf8_casefold (filter->search != NULL ? filter->search : "", -1);
  g_auto (GStrv) words = g_strsplit (search, " ", -1);
  g_autoptr (GPtrArray) terms = NULL;
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < tg_table_get_n_columns (base->table); i++)
    tg_table_add_column (self->table, tg_table_get_column (base->table, i));
  terms = choose_terms (self, filter);
  self->base = tg_sheet_ref (base);
  self->make_line = borrow_line;
  tg_table_copy_notes (self->table, base->table);
  for (guint32 position = 0; position < base->lines->len; position++)
    {
      const TgLine line = tg_sheet_get_line (base, position);
      gboolean matches = TRUE;

      for (guint i = 0; matches && i < terms->len; i++)
        matches = matches_term (&line, base->study->trail, terms->pdata[i], text);
      if (matches && (*words == NULL || matches_words (base, &line, words, text)))
        g_array_append_val (self->lines, position);
    }

  if (self->lines->len < base->lines->len)
    {
      g_autofree char *shown = tg_text_format_count (self->lines->len);
      g_autofree char *all = tg_text_format_count (base->lines->len);

      tg_table_take_summary (self->table,
                             g_strdup_printf (_ ("In scope: %s of %s differences. In all: %s"),
                                              shown, all, tg_table_get_summary (base->table)));
    }
  else
    tg_table_take_summary (self->table, g_strdup (tg_table_get_summary (base->table)));
  return self;
}
