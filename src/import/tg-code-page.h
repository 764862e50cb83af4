/* Finds the code page of text that is not Unicode and does not name one. */
#pragma once

#include "import/tg-reader.h"

/* What a description of the export, beside @input, says it is; NULL if there is none. */
char *tg_code_page_dup_declared (const TgInput *input);

/* NULL unless the text reads naturally in some code page. */
char *tg_code_page_guess (TgText raw);

/* Whether its letters and signs fall as in a Western language, when read in @encoding. */
gboolean tg_code_page_reads_as_western (const GString *evidence, const char *encoding);

/* The first word of decoded @text that is not ASCII, by which a person can judge the guess. */
char *tg_code_page_dup_example (TgText text);
