/* Turns a table's rows into events. Where a vendor's row needs more than its columns renamed, a
 * dialect takes over, and calls back here. */
#pragma once

#include "import/mapping/tg-actions.h"
#include "import/table/tg-row-text.h"
#include "import/table/tg-table-times.h"

typedef struct _TgDialect TgDialect;

typedef struct
{
  TgTableBody *body;
  const TgDialect *dialect;
  gpointer dialect_state;
  TgTableTimes times;
  TgActions *actions;
  TgRowText *text;
  int columns[TG_N_TEXT_COLUMNS]; /* -1 where the table has none. */
  TgText values[TG_N_TEXT_COLUMNS];
  int label_columns[TG_N_TEXT_COLUMNS];
  int type_column;

  /* What the table can say at all. A dialect that finds more in a cell sets them. */
  gboolean states_old;
  gboolean states_new;
  gboolean states_reason;

  const TgTableRow *row;
  guint64 number; /* Of that row among the sound ones, from 0. */
  GHashTable *unknown_actions;
  GHashTable *labelled;
} TgEventRows;

/* A row of the registry in import/vendors/tg-dialects.c. */
struct _TgDialect
{
  const char *id;

  /* Makes its state, and may look through the rows. May be NULL. */
  gpointer (*begin) (TgEventRows *rows);

  /* @event has the row's time and columns. This must emit at least one event. */
  void (*read) (TgEventRows *rows, gpointer state, TgEvent *event);

  GDestroyNotify free_state;

  /* Instead of the three above, for a table that is not always events. */
  gboolean (*import) (TgTableBody *body, GError **error);

  /* Before any row is read, may give @body an arranger. May be NULL. */
  void (*arrange) (TgTableBody *body);
};

/* @dialect may be NULL. */
gboolean tg_event_rows_import (TgTableBody *body, const TgDialect *dialect, GError **error);

/* Its steps. The times are to be set up between the first two. */
void tg_event_rows_init (TgEventRows *self, TgTableBody *body);
void tg_event_rows_begin (TgEventRows *self, const TgDialect *dialect);
void tg_event_rows_clear (TgEventRows *self);

/* The next row. FALSE at the end, or with @error set. */
gboolean tg_event_rows_read (TgEventRows *self, GError **error);

/* Where the column called @name is, or -1. It is left out of the events' details. */
int tg_event_rows_take_column (TgEventRows *self, const char *name);

/* Of the present row, trimmed. Empty for column -1. */
TgText tg_event_rows_get_cell (const TgEventRows *self, int column);

/* Sets the type, outcome and source type from @action, which is what @word means, and from the
 * event's item and values. */
void tg_event_rows_classify (TgEventRows *self, TgText word, const TgAction *action,
                             TgEvent *event);

/* Classifies by the row's action column. */
void tg_event_rows_classify_as_written (TgEventRows *self, TgEvent *event);

/* Stores @event. Where a row gives several, each has its own @part. Unless the event has an
 * identity, it gets the row's. */
void tg_event_rows_emit (TgEventRows *self, const TgEvent *event, TgText part);

/* Puts the labels that a @draft of its sink was given into the design, each once. */
void tg_event_rows_take_labels (TgEventRows *self, const TgSink *draft);
