/* An event's id is a hash of its text, and the first release decoded some text wrongly: "~" in
 * Shift JIS as "‾", for one. This puts that spelling back into identities, so that ids stay. */
#pragma once

#include "core/tg-text.h"

typedef struct _TgFirstSpelling TgFirstSpelling;

TgFirstSpelling *tg_first_spelling_new (void);
void tg_first_spelling_free (TgFirstSpelling *self);

/* Converts as the first release did, by iconv's own meaning of @label. NULL where it failed. */
char *tg_first_spelling_convert (TgText raw, const char *label);

/* @text is the file @raw, decoded from iconv's @encoding. It was once decoded by @first_label. */
void tg_first_spelling_add_file (TgFirstSpelling *self, TgText raw, TgText text,
                                 const char *encoding, const char *first_label);

/* For a format whose cells are decoded one by one. */
void tg_first_spelling_add_cell (TgFirstSpelling *self, TgText cell, const char *first);

/* Valid until the next call. */
TgText tg_first_spelling_apply (TgFirstSpelling *self, TgText identity);
