/* Reads the conversions of a printf format, such as "%2$.*3$f". */
#pragma once

#include <glib.h>

#define TG_MOST_ARGUMENTS 24
#define TG_WIDEST_FIELD 400

typedef struct
{
  const char *end;
  char type;   /* 's', 'd', '%'; zero if it is faulty. */
  char length; /* 'l', 'z' and so on, with 'q' for "ll"; or zero. */
  char flags[6];
  int width, precision; /* Negative for none. */

  /* Indexes among the arguments; negative for none. */
  int argument, width_argument, precision_argument;
} TgConversion;

/* @percent begins it. @next counts the arguments taken so far. */
TgConversion tg_conversion_read (const char *percent, int *next);
