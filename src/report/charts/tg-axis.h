/* Linear scales with round ticks, and numbers as charts print them. */
#pragma once

#include "report/charts/tg-canvas.h"

typedef enum
{
  TG_NUMBER_COUNT,   /* "1,113" */
  TG_NUMBER_DECIMAL, /* "11.3", "0.042" */
  TG_NUMBER_PERCENT, /* A share of 0.125 is "12.5%". */
} TgNumberStyle;

/* A dash for NAN. */
char *tg_number_format (double value, TgNumberStyle style);

typedef struct
{
  double least, most, step;
  TgNumberStyle style;
} TgAxis;

/* The shortest axis of about @n_steps round steps that holds both values. */
TgAxis tg_axis_fit (double least, double most, double n_steps, TgNumberStyle style);

double tg_axis_get_x (const TgAxis *self, TgBox plot, double value);
double tg_axis_get_y (const TgAxis *self, TgBox plot, double value);

/* Draws ticks and grid lines inside @area, and returns what the ticks leave of it. */
TgBox tg_axis_draw_left (const TgAxis *self, TgCanvas *canvas, TgBox area);

/* Ticks take the line below @plot. */
void tg_axis_draw_below (const TgAxis *self, TgCanvas *canvas, TgBox plot);
