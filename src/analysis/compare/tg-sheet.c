/* A sheet's life, and narrowing one to the scope. */
#include "analysis/compare/tg-sheet.h"

#include "core/tg-i18n.h"

TgSheet *
tg_sheet_new (const TgStudy *study, const TgSheetColumn *columns, guint line_size)
{
  TgSheet *self = g_atomic_rc_box_new0 (TgSheet);

  self->study = tg_study_ref ((TgStudy *) study);
  self->columns = columns;
  self->lines = g_array_new (FALSE, FALSE, line_size);
  self->notes = g_ptr_array_new_with_free_func (g_free);
  self->strings = g_string_chunk_new (1024);
  return self;
}

TgSheet *
tg_sheet_ref (TgSheet *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
clear_sheet (gpointer data)
{
  TgSheet *self = data;

  if (self->free_data != NULL)
    self->free_data (self->data);
  g_clear_pointer (&self->base, tg_sheet_unref);
  g_string_chunk_free (self->strings);
  g_ptr_array_unref (self->notes);
  g_array_unref (self->lines);
  g_free (self->summary);
  tg_study_unref (self->study);
}

void
tg_sheet_unref (TgSheet *self)
{
  g_atomic_rc_box_release_full (self, clear_sheet);
}

void
tg_sheet_add_note (TgSheet *self, const char *format, ...)
{
  va_list args;

  va_start (args, format);
  g_ptr_array_add (self->notes, g_strdup_vprintf (format, args));
  va_end (args);
}

void
tg_sheet_copy_notes (TgSheet *self, const TgSheet *other)
{
  for (guint i = 0; i < other->notes->len; i++)
    g_ptr_array_add (self->notes, g_strdup (other->notes->pdata[i]));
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
  for (const TgSheetColumn *column = self->columns; column->name != NULL; column++)
    if (column->cell == cell)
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
  for (const TgSheetColumn *column = sheet->columns; column->name != NULL; column++)
    {
      tg_line_append_cell (line, sheet->study->trail, column->cell, g_string_append_c (text, ' '));
      tg_line_append_label (line, sheet->study->trail, column->cell, g_string_append_c (text, ' '));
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
        tg_sheet_add_note (self, _ ("The filter on “%s” does not apply to this comparison."),
                           tg_column_get_title (term->column));
    }
  if (filter->from != TG_TIME_NONE || filter->to != TG_TIME_NONE)
    tg_sheet_add_note (self, "%s", _ ("The period does not apply to this comparison."));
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
  TgSheet *self = tg_sheet_new (base->study, base->columns, sizeof (guint32));
  g_autofree char *search = g_utf8_casefold (filter->search != NULL ? filter->search : "", -1);
  g_auto (GStrv) words = g_strsplit (search, " ", -1);
  g_autoptr (GPtrArray) terms = choose_terms (self, filter);
  g_autoptr (GString) text = g_string_new (NULL);

  self->base = tg_sheet_ref (base);
  self->make_line = borrow_line;
  tg_sheet_copy_notes (self, base);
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

      self->summary = g_strdup_printf (_ ("In scope: %s of %s differences. In all: %s"), shown, all,
                                       base->summary);
    }
  else
    self->summary = g_strdup (base->summary);
  return self;
}
