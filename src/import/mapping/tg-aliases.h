/* Other spellings of subjects, sites and users, each with the key that it stands for. */
#pragma once

#include "core/tg-column.h"
#include "core/tg-text.h"

typedef struct _TgAliases TgAliases;

TgAliases *tg_aliases_new (void);
void tg_aliases_free (TgAliases *self);

/* The column that a mapping's [@section] holds aliases of; FALSE for any other section. */
gboolean tg_aliases_parse_section (const char *section, TgColumn *column);

/* Replaces any earlier alias of @spelling. One that is its own @key ends the alias. */
void tg_aliases_set (TgAliases *self, TgColumn column, const char *spelling, const char *key);

/* Sets all of @later. TRUE if that changed anything. */
gboolean tg_aliases_merge (TgAliases *self, const TgAliases *later);

gboolean tg_aliases_is_empty (const TgAliases *self);

/* What @spelling stands for, through any chain of aliases; NULL if it is no alias. */
const char *tg_aliases_resolve (const TgAliases *self, TgColumn column, TgText spelling);

/* Appends the sections of a mapping file. */
void tg_aliases_append (const TgAliases *self, GString *out);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgAliases, tg_aliases_free)
