/* Gathers the blocks of a document. */
#include "report/pdf/tg-document.h"

#include "core/tg-i18n.h"

static void
free_block (gpointer data)
{
  TgBlock *block = data;

  g_free (block->text);
  g_free (block->lead);
  g_clear_pointer (&block->table, tg_table_unref);
  g_clear_pointer (&block->chart, tg_chart_unref);
  g_free (block);
}

TgDocument *
tg_document_new (const char *title)
{
  TgDocument *self = g_new0 (TgDocument, 1);

  self->title = g_strdup (title);
  self->stamps_page = 1;
  self->blocks = g_ptr_array_new_with_free_func (free_block);
  tg_document_add (self, TG_BLOCK_TITLE, title);
  return self;
}

void
tg_document_free (TgDocument *self)
{
  for (guint i = 0; i < TG_N_STAMPS; i++)
    g_free (self->stamps[i]);
  g_ptr_array_unref (self->blocks);
  g_free (self->title);
  g_free (self);
}

static void
append (TgDocument *self, TgBlock block)
{
  g_ptr_array_add (self->blocks, g_memdup2 (&block, sizeof block));
}

void
tg_document_add (TgDocument *self, TgBlockType type, const char *text)
{
  append (self, (TgBlock){ .type = type, .text = g_strdup (text) });
}

void
tg_document_addf (TgDocument *self, TgBlockType type, const char *format, ...)
{
  va_list args;

  va_start (args, format);
  append (self, (TgBlock){ .type = type, .text = g_strdup_vprintf (format, args) });
  va_end (args);
}

void
tg_document_add_paragraph (TgDocument *self, const char *lead, const char *text)
{
  append (self, (TgBlock){ .type = TG_BLOCK_TEXT,
                           .lead = g_strdup_printf (_ ("%s."), lead),
                           .text = g_strdup (text) });
}

void
tg_document_add_point (TgDocument *self, const char *lead, const char *text, guint rank)
{
  append (self, (TgBlock){ .type = TG_BLOCK_POINT,
                           .lead = lead != NULL ? g_strdup_printf (_ ("%s."), lead) : NULL,
                           .text = g_strdup (text),
                           .rank = rank });
}

static const TgBlock *
get_last (const TgDocument *self)
{
  return g_ptr_array_index (self->blocks, self->blocks->len - 1);
}

/* Returns the table, whose next cell is the value. */
static TgTable *
begin_pair (TgDocument *self, TgBlockType type, const char *name, TgTableFlags flags)
{
  const TgTableColumn columns[] = { { .title = N_ ("Name") },
                                    { .title = N_ ("Value"), .flags = flags },
                                    { 0 } };

  if (get_last (self)->type != type)
    append (self, (TgBlock){ .type = type, .table = tg_table_new (columns) });
  tg_table_add_toned (get_last (self)->table, name, TG_TONE_DIM);
  return get_last (self)->table;
}

void
tg_document_add_fact (TgDocument *self, const char *name, const char *value)
{
  if (value != NULL && *value != '\0')
    tg_table_add (begin_pair (self, TG_BLOCK_FACTS, name, 0), value);
}

void
tg_document_add_figure (TgDocument *self, const char *name, guint64 count)
{
  tg_table_add_count (begin_pair (self, TG_BLOCK_FIGURES, name, TG_TABLE_NUMBER), count);
}

void
tg_document_add_table (TgDocument *self, TgTable *table, const char *why_empty)
{
  g_assert (tg_table_get_n_columns (table) <= TG_MOST_PAPER_COLUMNS);
  if (tg_table_get_n_rows (table) > 0)
    {
      append (self, (TgBlock){ .type = TG_BLOCK_TABLE, .table = table });
      return;
    }
  tg_table_unref (table);
  if (why_empty != NULL)
    tg_document_add (self, TG_BLOCK_TEXT, why_empty);
}

void
tg_document_add_chart (TgDocument *self, TgChart *chart, double width, double height)
{
  append (self, (TgBlock){ .type = TG_BLOCK_CHART,
                           .chart = tg_chart_ref (chart),
                           .width = width,
                           .height = height });
}

void
tg_document_add_break (TgDocument *self)
{
  append (self, (TgBlock){ .type = TG_BLOCK_BREAK });
}

static TgTone
append_contents (gconstpointer data, guint row, guint id, GString *out)
{
  const TgBlock *chapter = g_ptr_array_index ((const GPtrArray *) data, row);

  if (id == 0)
    g_string_append (out, chapter->text);
  else
    g_string_append_printf (out, "%u", chapter->page);
  return TG_TONE_PLAIN;
}

void
tg_document_insert_contents (TgDocument *self, guint position)
{
  static const TgTableColumn columns[] = {
    { .title = N_ ("Contents") },
    { .title = N_ ("On page"), .flags = TG_TABLE_NUMBER, .id = 1 },
    { 0 }
  };
  static const TgTableSource source = { .append_label = append_contents,
                                        .free_data = (GDestroyNotify) g_ptr_array_unref };
  GPtrArray *chapters = g_ptr_array_new ();
  TgBlock *contents = g_new0 (TgBlock, 1);

  for (guint i = position; i < self->blocks->len; i++)
    if (((const TgBlock *) g_ptr_array_index (self->blocks, i))->type == TG_BLOCK_CHAPTER)
      g_ptr_array_add (chapters, g_ptr_array_index (self->blocks, i));
  contents->type = TG_BLOCK_TABLE;
  contents->table = tg_table_new_lazy (columns, chapters->len, &source, chapters);
  g_ptr_array_insert (self->blocks, (int) position, contents);
}
