/* Tells people what a file is that no reader takes, and what to ask for instead. */
#pragma once

#include <glib.h>

/* Whole sentences, translated; NULL if the kind is not known. */
const char *tg_file_kind_explain (GBytes *bytes);

/* Whether it is of a known kind that is not text, however much text it holds. */
gboolean tg_file_kind_is_binary (GBytes *bytes);
