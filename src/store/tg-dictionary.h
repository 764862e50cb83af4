/* The distinct texts of a column, each with a dense code. Equal codes mean equal texts. */
#pragma once

#include "core/tg-text.h"

typedef guint32 TgCode;

/* Every dictionary starts with these two. */
#define TG_CODE_NULL 0
#define TG_CODE_EMPTY 1

/* What a search for an unknown text gives; no row has it. */
#define TG_CODE_ABSENT G_MAXUINT32

static inline gboolean
tg_code_is_blank (TgCode code)
{
  return code <= TG_CODE_EMPTY;
}

typedef struct _TgDictionary TgDictionary;

TgDictionary *tg_dictionary_new (void);
TgDictionary *tg_dictionary_copy (const TgDictionary *self);
void tg_dictionary_free (TgDictionary *self);

/* Bytes that are not UTF-8, NUL among them, are stored as U+FFFD. */
TgCode tg_dictionary_intern (TgDictionary *self, TgText text);

/* Interns every text of @other in turn. Gives the code here for each code there. */
TgCode *tg_dictionary_intern_all (TgDictionary *self, const TgDictionary *other);

/* Forgets every text, and keeps the room. Only for one that was never copied. */
void tg_dictionary_empty (TgDictionary *self);

/* Safe on any thread once nothing more is interned. */
TgCode tg_dictionary_find (const TgDictionary *self, const char *text);

/* Drops the hash table, which is made again if needed. Only for one that is not yet shared. */
void tg_dictionary_shrink (TgDictionary *self);

guint tg_dictionary_get_size (const TgDictionary *self);

/* NULL for TG_CODE_NULL. Valid until the next text is interned. */
const char *tg_dictionary_get (const TgDictionary *self, TgCode code);

/* The stored form: every text from the empty one on, each ended by NUL. */
TgText tg_dictionary_get_bytes (const TgDictionary *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgDictionary, tg_dictionary_free)
