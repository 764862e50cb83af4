/* Finds the words with which R, pandas or a database wrote missing values into a table, such as NA
 * or NULL. A word counts only where a column of times or numbers shows that it is no value. */
#pragma once

#include "import/table/tg-table-body.h"

/* NULL if there are none. Notes what it finds, and leaves @body to be rewound. */
TgMissingWords *tg_missing_words_find (TgTableBody *body);
TgMissingWords *tg_missing_words_copy (const TgMissingWords *self); /* NULL for NULL. */
void tg_missing_words_free (TgMissingWords *self);

/* A copy of @cells with those words emptied, valid until the next. */
const TgText *tg_missing_words_remove (TgMissingWords *self, const TgText *cells);
