/* A document cut into pages, any of which can be drawn on screen or into a PDF. It keeps only where
 * each page starts. One thread at a time may use it, and its document must outlive it. */
#pragma once

#include "core/tg-progress.h"
#include "report/pdf/tg-document.h"

typedef enum
{
  TG_PAPER_A4,
  TG_PAPER_LETTER,
} TgPaper;

typedef struct _TgPages TgPages;

/* Stops after @most pages. Fails only if cancelled. */
TgPages *tg_pages_new (TgDocument *document, TgPaper paper, guint most, const TgProgress *progress,
                       GError **error);
void tg_pages_free (TgPages *self);

guint tg_pages_get_count (const TgPages *self);

/* FALSE if the document goes on past the last page. */
gboolean tg_pages_are_complete (const TgPages *self);

/* In points. */
void tg_pages_get_size (const TgPages *self, double *width, double *height);

/* @index is from 0. It paints no background. */
void tg_pages_draw (TgPages *self, guint index, cairo_t *cr);

/* Streams the pages out one by one. The stream stays open. */
gboolean tg_pages_write_pdf (TgPages *self, GOutputStream *stream, const TgProgress *progress,
                             GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgPages, tg_pages_free)
