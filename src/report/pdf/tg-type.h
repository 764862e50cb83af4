/* Sets text in the faces of a report. Lengths are points. Lines are a fixed distance apart, so that
 * a page can end after any of them. It has a font map of its own, and so may change threads. */
#pragma once

#include "report/charts/tg-palette.h"

#include <pango/pangocairo.h>

typedef enum
{
  TG_FACE_TITLE,
  TG_FACE_CHAPTER,
  TG_FACE_HEADING,
  TG_FACE_BODY,
  TG_FACE_POINT,
  TG_FACE_NOTE,
  TG_FACE_FIGURE,
  TG_FACE_CELL,
  TG_FACE_STRONG_CELL,
  TG_FACE_CODE_CELL,
  TG_FACE_MARGIN,
  TG_FACE_CHART,
  TG_N_FACES
} TgFace;

double tg_face_get_leading (TgFace face);

typedef struct _TgType TgType;

TgType *tg_type_new (void);
void tg_type_free (TgType *self);

/* A piece of text and its place across the page. */
typedef struct
{
  const char *text;
  TgFace face;
  TgInk ink;
  double x, width;
  gboolean is_flush_right;
  const char *lead; /* Words in bold before the text; may be NULL. */
} TgRun;

guint tg_type_count_lines (TgType *self, const TgRun *run);

/* The lines from @first up to @end, with the top of the first at @y. */
void tg_type_draw (TgType *self, cairo_t *cr, const TgRun *run, double y, guint first, guint end);

/* The width that @text takes if it is not wrapped. */
double tg_type_measure (TgType *self, TgFace face, const char *text);

PangoLayout *tg_type_new_layout (TgType *self, TgFace face);

void tg_paper_fill (cairo_t *cr, TgInk ink, double alpha, double x, double y, double width,
                    double height);
