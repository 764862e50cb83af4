/* The two texts that are made from a whole row: its identity, and the details that hold whatever
 * maps to no column. Each is valid until it is made again. */
#pragma once

#include "import/mapping/tg-layout.h"

typedef struct _TgRowText TgRowText;

/* Borrows @layout, all of whose columns are details until they are taken, and the table's @text. */
TgRowText *tg_row_text_new (const TgLayout *layout, TgText text);
void tg_row_text_free (TgRowText *self);

/* @column may be -1. */
void tg_row_text_take_column (TgRowText *self, int column);

TgText tg_row_text_make_identity (TgRowText *self, const TgText *cells, TgText part);

/* @extra is one more column to include, or -1. @more is lines to end with. */
TgText tg_row_text_make_details (TgRowText *self, const TgText *cells, int extra, TgText more);

/* Appends a line of details, unless @value is blank. */
void tg_details_append (GString *details, const char *name, TgText value);
