/* Each place_ function sets what fits of a block, and returns TRUE if that was all of it. */
#include "report/pdf/tg-flow.h"

#include "core/tg-i18n.h"
#include "report/pdf/tg-column-widths.h"

#include <math.h>

#define ROW_PADDING 2.8
#define RULE 0.4
#define GAP 9.0
#define FACT_NAME_WIDTH 118.0
#define FIGURES_HEIGHT 52.0
#define CAPTION_HEIGHT 17.0
#define POINT_INDENT 11.0

/* Longer lines are hard to follow. */
#define WIDEST_TEXT 600.0

/* A row or paragraph of more lines may be parted between pages. */
#define MOST_KEPT_LINES 8

static const struct
{
  TgFace face;
  TgInk ink;
  double above, below;
  TgInk bar; /* TG_INK_PAPER for none. */
} looks[] = {
  [TG_BLOCK_TITLE] = { TG_FACE_TITLE, TG_INK_TEXT, 0, 3, TG_INK_PAPER },
  [TG_BLOCK_CHAPTER] = { TG_FACE_CHAPTER, TG_INK_TEXT, 12, 6, TG_INK_PAPER },
  [TG_BLOCK_HEADING] = { TG_FACE_HEADING, TG_INK_TEXT, 7, 3, TG_INK_PAPER },
  [TG_BLOCK_TEXT] = { TG_FACE_BODY, TG_INK_TEXT, 0, 7, TG_INK_PAPER },
  [TG_BLOCK_NOTE] = { TG_FACE_NOTE, TG_INK_DIM, 0, 7, TG_INK_PAPER },
  [TG_BLOCK_ANSWER] = { TG_FACE_BODY, TG_INK_TEXT, 2, GAP, TG_INK_BLUE },
  [TG_BLOCK_CAUTION] = { TG_FACE_BODY, TG_INK_TEXT, 2, GAP, TG_INK_AMBER },
  [TG_BLOCK_POINT] = { TG_FACE_POINT, TG_INK_TEXT, 4, 3.5, TG_INK_PAPER },
};

static double
get_room (const TgFlow *self)
{
  return self->area.y + self->area.height - self->y;
}

static gboolean
is_at_top (const TgFlow *self)
{
  return self->y == self->area.y;
}

/* The line at which this page's share of @n_lines ends. @must makes sure of progress. */
static guint
fit_lines (const TgFlow *self, guint n_lines, double leading, double padding, gboolean must)
{
  const guint first = self->place.line;
  const guint n_fitting = (guint) fmax (0, (get_room (self) - 2 * padding) / leading);

  if (first + n_fitting >= n_lines)
    return n_lines;
  if (must)
    return first + MAX (n_fitting, 1);
  return n_lines > MOST_KEPT_LINES && n_fitting > 2 ? first + n_fitting : first;
}

static gboolean
place_text (TgFlow *self, const TgBlock *block)
{
  const TgInk bar = looks[block->type].bar;
  const double padding = bar != TG_INK_PAPER ? 7 : 0;
  const gboolean has_bullet = block->type == TG_BLOCK_POINT && block->lead != NULL;
  const double indent = has_bullet ? POINT_INDENT : 1.6 * padding;
  const double width =
      bar != TG_INK_PAPER ? self->area.width : fmin (self->area.width, WIDEST_TEXT);
  const TgRun run = { block->text,
                      looks[block->type].face,
                      looks[block->type].ink,
                      self->area.x + indent,
                      width - indent - 1.6 * padding,
                      FALSE,
                      block->lead };
  const double leading = tg_face_get_leading (run.face);
  const guint n_lines = tg_type_count_lines (self->type, &run), first = self->place.line;
  const gboolean must = is_at_top (self);
  double height;

  if (!must && !has_bullet)
    self->y += looks[block->type].above;
  self->place.line = fit_lines (self, n_lines, leading, padding, must);
  height = (self->place.line - first) * leading + 2 * padding;
  if (self->cr != NULL && self->place.line > first)
    {
      if (bar != TG_INK_PAPER)
        {
          tg_paper_fill (self->cr, bar, 0.08, self->area.x, self->y, width, height);
          tg_paper_fill (self->cr, bar, 1, self->area.x, self->y, 2.2, height);
        }
      if (has_bullet && first == 0)
        tg_paper_fill (self->cr, TG_INK_BLUE, 1, self->area.x + 2, self->y + 0.42 * leading, 2.6,
                       2.6);
      if (block->type == TG_BLOCK_CHAPTER)
        tg_paper_fill (self->cr, TG_INK_BLUE, 1, run.x, self->y + height, self->area.width, 0.7);
      tg_type_draw (self->type, self->cr, &run, self->y + padding, first, self->place.line);
    }
  self->y += height + looks[block->type].below;
  return self->place.line == n_lines;
}

typedef struct
{
  TgRun runs[TG_MOST_PAPER_COLUMNS];
  guint n_runs, n_lines;
  GStringChunk *texts;
} Row;

#define HEADER G_MAXUINT

static const TgInk inks[] = { [TG_TONE_PLAIN] = TG_INK_TEXT,
                              [TG_TONE_DIM] = TG_INK_DIM,
                              [TG_TONE_GOOD] = TG_INK_GREEN,
                              [TG_TONE_CAUTION] = TG_INK_BROWN,
                              [TG_TONE_ALARM] = TG_INK_RED };

static const double *
get_widths (TgFlow *self, guint index)
{
  const TgBlock *block = g_ptr_array_index (self->document->blocks, index);
  const double facts[] = { FACT_NAME_WIDTH, self->area.width - FACT_NAME_WIDTH };

  if (self->widths[index] == NULL)
    self->widths[index] = block->type == TG_BLOCK_FACTS
                              ? g_memdup2 (facts, sizeof facts)
                              : tg_table_share_width (block->table, self->type, self->area.width);
  return self->widths[index];
}

static void
read_row (TgFlow *self, const TgTable *table, guint number, Row *row)
{
  const double *widths = get_widths (self, self->place.block);
  g_autoptr (GString) text = g_string_new (NULL);
  double x = self->area.x;

  g_string_chunk_clear (row->texts);
  row->n_runs = 0;
  row->n_lines = 1;
  for (guint i = 0; i < tg_table_get_n_columns (table); i++)
    {
      const TgTableColumn *column = tg_table_get_column (table, i);
      TgRun run = { NULL,
                    number == HEADER ? TG_FACE_STRONG_CELL : tg_table_column_get_face (column),
                    TG_INK_TEXT,
                    x + TG_CELL_PADDING,
                    widths[i] - tg_table_get_padding (table, i),
                    (column->flags & TG_TABLE_NUMBER) != 0,
                    NULL };

      x += widths[i];
      if (widths[i] == 0)
        continue;
      if (number == HEADER)
        g_string_assign (text, tg_table_column_get_title (column));
      else
        run.ink = inks[tg_table_read_label (table, number, i, text)];
      if (text->len == 0)
        continue;
      run.text = g_string_chunk_insert (row->texts, text->str);
      row->n_lines = MAX (row->n_lines, tg_type_count_lines (self->type, &run));
      row->runs[row->n_runs++] = run;
    }
}

static double
get_row_height (guint n_lines)
{
  return n_lines * tg_face_get_leading (TG_FACE_CELL) + 2 * ROW_PADDING;
}

static void
draw_row (TgFlow *self, const Row *row, double y, guint first, guint end, gboolean is_header)
{
  const double height = get_row_height (end - first);

  if (self->cr == NULL)
    return;
  if (is_header)
    tg_paper_fill (self->cr, TG_INK_BLUE, 0.1, self->area.x, y, self->area.width, height);
  tg_paper_fill (self->cr, TG_INK_TEXT, is_header ? 0.6 : 0.18, self->area.x, y + height - RULE,
                 self->area.width, RULE);
  for (guint i = 0; i < row->n_runs; i++)
    tg_type_draw (self->type, self->cr, &row->runs[i], y + ROW_PADDING, first, end);
  if (first > 0 && tg_type_count_lines (self->type, &row->runs[0]) <= first)
    {
      TgRun mark = row->runs[0];

      mark.text = "…";
      tg_type_draw (self->type, self->cr, &mark, y + ROW_PADDING, 0, 1);
    }
}

static gboolean
place_table (TgFlow *self, const TgBlock *block)
{
  g_autoptr (GStringChunk) titles = g_string_chunk_new (256), cells = g_string_chunk_new (1024);
  Row header = { .texts = titles }, row = { .texts = cells };
  const double top = self->y;
  gboolean must = is_at_top (self), owes_header = block->type == TG_BLOCK_TABLE;

  if (owes_header)
    {
      read_row (self, block->table, HEADER, &header);
      self->y += get_row_height (header.n_lines);
    }
  for (; self->place.row < tg_table_get_n_rows (block->table);
       self->place.row++, self->place.line = 0)
    {
      const guint first = self->place.line;

      read_row (self, block->table, self->place.row, &row);
      self->place.line =
          fit_lines (self, row.n_lines, tg_face_get_leading (TG_FACE_CELL), ROW_PADDING, must);
      if (self->place.line == first)
        return FALSE;
      if (owes_header)
        draw_row (self, &header, top, 0, header.n_lines, TRUE);
      draw_row (self, &row, self->y, first, self->place.line, FALSE);
      self->y += get_row_height (self->place.line - first);
      if (self->place.line < row.n_lines)
        return FALSE;
      must = owes_header = FALSE;
    }
  self->y += GAP;
  return TRUE;
}

static gboolean
place_figures (TgFlow *self, const TgBlock *block)
{
  const double step = (self->area.width + 6) / tg_table_get_n_rows (block->table);
  g_autoptr (GString) text = g_string_new (NULL);

  if (get_room (self) < FIGURES_HEIGHT && !is_at_top (self))
    return FALSE;
  for (guint i = 0; self->cr != NULL && i < tg_table_get_n_rows (block->table); i++)
    {
      const double x = self->area.x + i * step;
      TgRun run = { NULL, TG_FACE_FIGURE, TG_INK_TEXT, x + 7, step - 16, FALSE, NULL };

      tg_paper_fill (self->cr, TG_INK_TEXT, 0.05, x, self->y, step - 6, FIGURES_HEIGHT);
      tg_table_read_label (block->table, i, 1, text);
      run.text = text->str;
      if (tg_type_count_lines (self->type, &run) > 1)
        run.face = TG_FACE_HEADING;
      tg_type_draw (self->type, self->cr, &run, self->y + 5, 0, G_MAXUINT);

      run.ink = inks[tg_table_read_label (block->table, i, 0, text)];
      run.text = text->str;
      run.face = TG_FACE_NOTE;
      tg_type_draw (self->type, self->cr, &run, self->y + 25, 0, G_MAXUINT);
    }
  self->y += FIGURES_HEIGHT + GAP;
  return TRUE;
}

static gboolean
place_chart (TgFlow *self, const TgBlock *block)
{
  const double top = *block->chart->title != '\0' ? CAPTION_HEIGHT : 0;
  const double scale =
      fmin (self->area.width / block->width, (self->area.height - top) / block->height);
  const double height = top + scale * block->height;

  if (get_room (self) < height && !is_at_top (self))
    return FALSE;
  if (self->cr != NULL)
    {
      const TgRun caption = { block->chart->title, TG_FACE_HEADING, TG_INK_TEXT, self->area.x,
                              self->area.width,    FALSE,           NULL };
      g_autoptr (PangoLayout) layout = tg_type_new_layout (self->type, TG_FACE_CHART);

      tg_type_draw (self->type, self->cr, &caption, self->y, 0, G_MAXUINT);
      cairo_save (self->cr);
      cairo_translate (self->cr, self->area.x, self->y + top);
      cairo_scale (self->cr, scale, scale);
      tg_chart_draw (block->chart, self->cr, layout, tg_palette_get (FALSE, FALSE), block->width,
                     block->height);
      cairo_restore (self->cr);
    }
  self->y += height + 1.5 * GAP;
  return TRUE;
}

static gboolean
place_block (TgFlow *self, const TgBlock *block)
{
  switch (block->type)
    {
    case TG_BLOCK_FACTS:
    case TG_BLOCK_TABLE:
      return place_table (self, block);
    case TG_BLOCK_FIGURES:
      return place_figures (self, block);
    case TG_BLOCK_CHART:
      return place_chart (self, block);
    case TG_BLOCK_BREAK:
      return is_at_top (self);
    case TG_BLOCK_POINT:
      return block->rank > self->last_rank || place_text (self, block);
    default:
      return place_text (self, block);
    }
}

static gboolean
is_heading (const TgBlock *block)
{
  return block->type == TG_BLOCK_CHAPTER || block->type == TG_BLOCK_HEADING;
}

/* Whether the block at @index, which is not the first, is facts that follow a chart. */
static gboolean
explains_chart (const GPtrArray *blocks, guint index)
{
  return index < blocks->len && ((const TgBlock *) blocks->pdata[index])->type == TG_BLOCK_FACTS
         && ((const TgBlock *) blocks->pdata[index - 1])->type == TG_BLOCK_CHART;
}

/* Tries the heading in hand, what introduces its first table or chart, and what explains that. */
static gboolean
would_strand_heading (const TgFlow *self)
{
  const GPtrArray *blocks = self->document->blocks;
  TgFlow trial = *self;

  trial.cr = NULL;
  for (guint i = self->place.block; i < blocks->len; i++)
    {
      const TgBlock *block = g_ptr_array_index (blocks, i);

      if (is_heading (block) && i > self->place.block && !is_heading (blocks->pdata[i - 1]))
        break;
      trial.place = (TgPlace){ i, 0, 0 };
      if (!place_block (&trial, block))
        return explains_chart (blocks, i)
               || (block->type != TG_BLOCK_BREAK && trial.place.row == 0 && trial.place.line == 0);
      if (!is_heading (block) && block->type != TG_BLOCK_NOTE && block->type != TG_BLOCK_TEXT
          && !explains_chart (blocks, i + 1))
        break;
    }
  return FALSE;
}

TgPlace
tg_flow_fill_page (TgFlow *self, TgPlace start, guint page, cairo_t *cr)
{
  const GPtrArray *blocks = self->document->blocks;

  self->cr = cr;
  self->y = self->area.y;
  for (self->place = start; self->place.block < blocks->len;
       self->place = (TgPlace){ self->place.block + 1, 0, 0 })
    {
      TgBlock *block = g_ptr_array_index (blocks, self->place.block);

      if (is_heading (block) && !is_at_top (self) && would_strand_heading (self))
        break;
      if (cr == NULL && self->place.row == 0 && self->place.line == 0)
        {
          block->page = page;
          self->tops[self->place.block] = self->y;
        }
      if (!place_block (self, block))
        break;
    }
  return self->place;
}

void
tg_flow_fit_first_page (TgFlow *self)
{
  const GPtrArray *blocks = self->document->blocks;
  guint end = 0;

  self->last_rank = 0;
  for (; end < blocks->len && ((const TgBlock *) blocks->pdata[end])->type != TG_BLOCK_BREAK; end++)
    self->last_rank = MAX (self->last_rank, ((const TgBlock *) blocks->pdata[end])->rank);
  while (self->last_rank > 0 && tg_flow_fill_page (self, (TgPlace){ 0 }, 1, NULL).block < end)
    self->last_rank--;
}
