/* Finds the page breaks, draws what every page carries, and writes the PDF. */
#include "report/pdf/tg-pages.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-text.h"
#include "report/pdf/tg-flow.h"

#include <cairo-pdf.h>

#define MARGIN 48.0
#define EDGE 28.0 /* From the top and the bottom to the running lines. */
#define NUMBER_WIDTH 90.0

/* A longer stamp is shortened in the margin. One of the first pages has it whole. */
#define MOST_STAMP_CHARACTERS 220

struct _TgPages
{
  TgFlow flow;
  double width, height;
  char *header, *footer;
  GArray *starts; /* TgPlace */
  gboolean is_complete;
};

static char *
shorten (const char *stamp, guint page)
{
  g_autofree char *valid = g_utf8_make_valid (stamp != NULL ? stamp : "", -1);
  g_autofree char *start = NULL;

  g_strdelimit (valid, "\n", ' ');
  if (g_utf8_strlen (valid, -1) <= MOST_STAMP_CHARACTERS)
    return g_steal_pointer (&valid);
  start = g_utf8_substring (valid, 0, MOST_STAMP_CHARACTERS);
  return g_strdup_printf (_ ("%s… (in full on page %u)"), start, page);
}

static TgRun
get_margin_run (const TgPages *self, const char *text)
{
  return (TgRun){
    text, TG_FACE_MARGIN, TG_INK_DIM, MARGIN, self->width - 2 * MARGIN - NUMBER_WIDTH, FALSE, NULL
  };
}

static double
measure_margin (const TgPages *self, const char *text)
{
  const TgRun run = get_margin_run (self, text);

  return EDGE + tg_type_count_lines (self->flow.type, &run) * tg_face_get_leading (run.face);
}

static void
set_margins (TgPages *self)
{
  const TgDocument *document = self->flow.document;
  g_auto (GStrv) stamps = g_new0 (char *, TG_N_STAMPS + 1);
  g_autofree char *origin = NULL, *head = NULL;
  double top;

  for (guint i = 0; i < TG_N_STAMPS; i++)
    stamps[i] = shorten (document->stamps[i], document->stamps_page);
  self->header = g_strdup_printf ("%s  ·  %s", stamps[TG_STAMP_STUDY], document->title);
  origin =
      g_strdup_printf (_ ("Scope: %s  ·  Times: %s\nWritten by %s on %s"), stamps[TG_STAMP_SCOPE],
                       stamps[TG_STAMP_ZONE], stamps[TG_STAMP_AUTHOR], stamps[TG_STAMP_TIME]);
  if (document->stamps[TG_STAMP_LOG_HEAD] != NULL)
    head = g_strdup_printf (_ ("Log head: %s"), stamps[TG_STAMP_LOG_HEAD]);
  self->footer = g_strjoin ("\n", origin, head, NULL);
  top = measure_margin (self, self->header) + 18;
  self->flow.area = (TgBox){ MARGIN, top, self->width - 2 * MARGIN,
                             self->height - top - measure_margin (self, self->footer) - 14 };
}

static double
count_rows (const TgDocument *document, guint first, guint end)
{
  double count = 0;

  for (guint i = first; i < end; i++)
    {
      const TgBlock *block = g_ptr_array_index (document->blocks, i);

      count += block->table != NULL ? tg_table_get_n_rows (block->table) : 1;
    }
  return count;
}

TgPages *
tg_pages_new (TgDocument *document, TgPaper paper, guint most, const TgProgress *progress,
              GError **error)
{
  static const double sizes[][2] = {
    [TG_PAPER_A4] = { 595.276, 841.89 }, [TG_PAPER_LETTER] = { 612, 792 }
  };
  const guint n_blocks = document->blocks->len;
  const double n_rows = count_rows (document, 0, n_blocks);
  double n_done = 0;
  g_autoptr (TgPages) self = g_new0 (TgPages, 1);
  TgPlace place = { 0 };

  self->flow = (TgFlow){ .document = document,
                         .type = tg_type_new (),
                         .widths = g_new0 (double *, n_blocks),
                         .tops = g_new0 (double, n_blocks) };
  self->width = sizes[paper][document->is_landscape ? 1 : 0];
  self->height = sizes[paper][document->is_landscape ? 0 : 1];
  self->starts = g_array_new (FALSE, FALSE, sizeof (TgPlace));
  set_margins (self);
  tg_flow_fit_first_page (&self->flow);

  while (place.block < n_blocks && self->starts->len < most)
    {
      const guint first = place.block;

      if (!tg_progress_step (progress, _ ("Laying out pages"), (n_done + place.row) / n_rows,
                             error))
        return NULL;
      g_array_append_val (self->starts, place);
      place = tg_flow_fill_page (&self->flow, place, self->starts->len, NULL);
      n_done += count_rows (document, first, place.block);
    }
  self->is_complete = place.block == n_blocks && !document->is_opening;
  return g_steal_pointer (&self);
}

void
tg_pages_free (TgPages *self)
{
  for (guint i = 0; i < self->flow.document->blocks->len; i++)
    g_free (self->flow.widths[i]);
  g_free (self->flow.widths);
  g_free (self->flow.tops);
  tg_type_free (self->flow.type);
  g_array_unref (self->starts);
  g_free (self->header);
  g_free (self->footer);
  g_free (self);
}

guint
tg_pages_get_count (const TgPages *self)
{
  return self->starts->len;
}

gboolean
tg_pages_are_complete (const TgPages *self)
{
  return self->is_complete;
}

void
tg_pages_get_size (const TgPages *self, double *width, double *height)
{
  *width = self->width;
  *height = self->height;
}

static void
draw_margin (TgPages *self, cairo_t *cr, const char *left, const char *right, double y,
             double rule_y)
{
  const TgRun run = get_margin_run (self, left);
  const TgRun end = { right, run.face, run.ink, run.x + run.width, NUMBER_WIDTH, TRUE, NULL };

  tg_type_draw (self->flow.type, cr, &run, y, 0, G_MAXUINT);
  if (right != NULL)
    tg_type_draw (self->flow.type, cr, &end, y, 0, G_MAXUINT);
  tg_paper_fill (cr, TG_INK_TEXT, 0.35, MARGIN, rule_y, self->flow.area.width, 0.4);
}

void
tg_pages_draw (TgPages *self, guint index, cairo_t *cr)
{
  const double foot = self->height - measure_margin (self, self->footer);
  g_autofree char *number =
      self->is_complete ? g_strdup_printf (_ ("Page %u of %u"), index + 1, self->starts->len)
                        : g_strdup_printf (_ ("Page %u"), index + 1);

  draw_margin (self, cr, self->header, self->flow.document->stamps[TG_STAMP_PROGRAM], EDGE,
               measure_margin (self, self->header) + 3);
  tg_flow_fill_page (&self->flow, g_array_index (self->starts, TgPlace, index), index + 1, cr);
  draw_margin (self, cr, self->footer, number, foot, foot - 4);
}

typedef struct
{
  GOutputStream *stream;
  GError *error;
} Sink;

static cairo_status_t
write_bytes (void *closure, const unsigned char *bytes, unsigned int length)
{
  Sink *sink = closure;

  return sink->error == NULL
                 && g_output_stream_write_all (sink->stream, bytes, length, NULL, NULL,
                                               &sink->error)
             ? CAIRO_STATUS_SUCCESS
             : CAIRO_STATUS_WRITE_ERROR;
}

/* Cairo gives up on a string that is not UTF-8. */
static char *
make_plain (const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text != NULL ? text : "", -1);
  GString *plain = g_string_new (NULL);

  tg_text_append_printable (plain, valid);
  return g_string_free (plain, FALSE);
}

static void
set_metadata (cairo_surface_t *surface, cairo_pdf_metadata_t name, const char *text)
{
  g_autofree char *plain = make_plain (text);

  cairo_pdf_surface_set_metadata (surface, name, plain);
}

static void
add_bookmarks (const TgPages *self, cairo_surface_t *surface)
{
  const GPtrArray *blocks = self->flow.document->blocks;
  int chapter = CAIRO_PDF_OUTLINE_ROOT;

  for (guint i = 0; i < blocks->len; i++)
    {
      const TgBlock *block = g_ptr_array_index (blocks, i);
      g_autofree char *name = NULL, *link = NULL;
      int id;

      if (block->type > TG_BLOCK_HEADING || block->page == 0)
        continue;
      name = make_plain (block->text);
      link = g_strdup_printf ("page=%u pos=[0 %d]", block->page, (int) self->flow.tops[i]);
      id = cairo_pdf_surface_add_outline (
          surface, block->type == TG_BLOCK_HEADING ? chapter : CAIRO_PDF_OUTLINE_ROOT, name, link,
          0);
      if (block->type == TG_BLOCK_CHAPTER)
        chapter = id;
    }
}

gboolean
tg_pages_write_pdf (TgPages *self, GOutputStream *stream, const TgProgress *progress,
                    GError **error)
{
  const TgDocument *document = self->flow.document;
  g_autoptr (GOutputStream) buffered = g_buffered_output_stream_new_sized (stream, 1 << 16);
  Sink sink = { buffered, NULL };
  cairo_surface_t *surface =
      cairo_pdf_surface_create_for_stream (write_bytes, &sink, self->width, self->height);
  cairo_t *cr = cairo_create (surface);
  cairo_status_t status;

  g_filter_output_stream_set_close_base_stream (G_FILTER_OUTPUT_STREAM (buffered), FALSE);
  set_metadata (surface, CAIRO_PDF_METADATA_TITLE, self->header);
  set_metadata (surface, CAIRO_PDF_METADATA_AUTHOR, document->stamps[TG_STAMP_AUTHOR]);
  set_metadata (surface, CAIRO_PDF_METADATA_CREATOR, document->stamps[TG_STAMP_PROGRAM]);
  for (guint i = 0; i < self->starts->len && sink.error == NULL
                    && tg_progress_step (progress, _ ("Writing pages"),
                                         (double) i / self->starts->len, &sink.error);
       i++)
    {
      tg_pages_draw (self, i, cr);
      cairo_show_page (cr);
    }
  if (sink.error == NULL)
    add_bookmarks (self, surface);

  status = cairo_status (cr);
  cairo_destroy (cr);
  cairo_surface_finish (surface);
  status = status != CAIRO_STATUS_SUCCESS ? status : cairo_surface_status (surface);
  cairo_surface_destroy (surface);
  if (sink.error != NULL)
    {
      g_propagate_error (error, sink.error);
      return FALSE;
    }
  if (status != CAIRO_STATUS_SUCCESS)
    return tg_fail (error, TG_ERROR_STORAGE, _ ("The PDF cannot be made: %s."),
                    cairo_status_to_string (status));
  return g_output_stream_flush (buffered, NULL, error);
}
