/* The bytes of a text file as UTF-8, which is what readers parse and locations count in. */
#pragma once

#include "import/tg-reader.h"

/* A source's property where each record can be quoted from its own bytes alone: the length of the
 * text, which is the file's less any mark. A reader for which that is not so removes it. */
#define TG_PROPERTY_PLAIN_BYTES "plain-bytes"

/* The file's own bytes where they are UTF-8 already, else a converted copy; never with a byte-order
 * mark. @declared is the code page that the file names, or NULL. @encoding, which may be NULL,
 * receives the name of the encoding that was read. Whatever was assumed is noted in the input's
 * sink. */
GBytes *tg_decode_text (const TgInput *input, const char *declared, char **encoding,
                        GError **error);

/* The same for a table, which cannot declare its code page: that is taken from its package, else
 * recognised where the text leaves little doubt. */
GBytes *tg_decode_table_text (const TgInput *input, GError **error);

/* The text of a plan or mapping. With nowhere to put a note, it assumes nothing. @encoding may be
 * NULL. */
char *tg_decode_settings (const char *path, GBytes *bytes, const char *encoding, GError **error);

/* The start of the file with all but ASCII left out: enough to recognise it in any encoding. */
char *tg_decode_dup_head (GBytes *bytes);
