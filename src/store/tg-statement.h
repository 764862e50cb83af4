/* What an event says, apart from how its file spelt it and from all that the store derives. */
#pragma once

#include "store/tg-store-private.h"

/* The columns that any of a source's events fills, those that were duplicates too. */
void tg_source_set_filled_columns (TgSource *self, TgColumnSet columns);
TgColumnSet tg_source_get_filled_columns (const TgSource *self);

typedef struct
{
  TgRow row;
  TgColumnSet columns; /* Those that it speaks of, if only to leave them blank. */
  gboolean is_masked;  /* It was exported by a blinded reader. */
} TgStatement;

/* @filled is that of the row's source. */
TgStatement tg_statement_read (const TgContents *contents, TgRow row, TgColumnSet filled);

/* Whether two events of one time, subject and item agree in all that both say. */
gboolean tg_statement_repeats (const TgContents *contents, const TgStatement *later,
                               const TgStatement *earlier);

/* Equal for two that agree, if both speak of all @columns. */
guint tg_statement_hash (const TgContents *contents, const TgStatement *self, TgColumnSet columns);

/* The columns in which @later tells something that @earlier does not. */
TgColumnSet tg_statement_find_additions (const TgContents *contents, const TgStatement *later,
                                         const TgStatement *earlier);
