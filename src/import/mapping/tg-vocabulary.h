/* A vendor's words, from a file of data/vocabularies. Case, spaces and punctuation are ignored. */
#pragma once

#include "core/tg-event-type.h"

typedef struct _TgVocabulary TgVocabulary;

TgVocabulary *tg_vocabulary_new (const char *vendor);
void tg_vocabulary_free (TgVocabulary *self);

/* The type of @action, or of the narrower "action/new value". FALSE for an unknown action. */
gboolean tg_vocabulary_find_type (const TgVocabulary *self, const char *action,
                                  const char *new_value, TgEventType *type);

/* What "list/word" stands for under [meanings], or NULL. @word may be NULL. */
const char *tg_vocabulary_get_meaning (const TgVocabulary *self, const char *list,
                                       const char *word);

/* Whether the list called @list holds @word, which may be NULL. */
gboolean tg_vocabulary_lists (const TgVocabulary *self, const char *list, const char *word);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgVocabulary, tg_vocabulary_free)
