/* The plot that shows a column of a test, and so what the numbers of its sightings are. */
#pragma once

typedef enum
{
  TG_SKETCH_SHARES, /* It has no sightings. */

  /* A value of the panel, whose position is its visit's place. */
  TG_SKETCH_MEANS,
  TG_SKETCH_STRIPS,
  TG_SKETCH_LINES,
  TG_SKETCH_DIGITS,
  TG_SKETCH_GRID,
  TG_SKETCH_SCATTER,
  TG_SKETCH_TWINS,

  TG_SKETCH_ADVERSE_EVENTS, /* A subject's count, the count expected, and its days on study. */
  TG_SKETCH_TYPING,         /* The seconds that each event of an action took. */
  TG_SKETCH_READING,
  TG_SKETCH_SAVES,   /* A visit's first entry. */
  TG_SKETCH_REASONS, /* A number for the wording. */
  TG_SKETCH_ARROWS,  /* The latest value, the first, and the study's index of the item. */
  TG_SKETCH_CROSSINGS,
  TG_SKETCH_DIARIES, /* The beginning of an entry. */
  TG_SKETCH_DAYS,    /* A visit's day, and the planned one. */
  TG_SKETCH_WEEKDAYS,
  TG_N_SKETCH_KINDS
} TgSketchKind;

/* No test measures more things. */
#define TG_MOST_ASPECTS 8
