/* The colours of charts. Shape, position or text always repeats what a colour says. */
#pragma once

#include <glib.h>

typedef enum
{
  TG_INK_PAPER, /* The background of a saved chart, and of text that lies on a mark. */
  TG_INK_TEXT,
  TG_INK_DIM,
  TG_INK_GRID,
  TG_INK_BLUE,
  TG_INK_AMBER,
  TG_INK_RED,
  TG_INK_GREEN,
  TG_INK_PURPLE,
  TG_INK_TEAL,
  TG_INK_BROWN,
  TG_INK_GREY,
  TG_N_INKS
} TgInk;

typedef struct
{
  guint32 rgb[TG_N_INKS]; /* 0xRRGGBB */
  gboolean is_high_contrast;
} TgPalette;

/* Paper takes the light one. */
const TgPalette *tg_palette_get (gboolean is_dark, gboolean is_high_contrast);
