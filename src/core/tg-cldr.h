/* Names from the Unicode CLDR, as ICU's resource bundles hold them. Nothing is read before it is
 * asked for, and only ICU's common library is needed. */
#pragma once

#include "core/tg-text.h"

typedef enum
{
  TG_CLDR_MAIN,
  TG_CLDR_ZONES,
} TgCldrTree;

/* @keys lead from the path that was walked to @value, and end with NULL. An array's members have
 * the key "". @index is the value's place in its own table or array. */
typedef void (*TgCldrFunc) (const char *const *keys, int index, const char *value,
                            gpointer user_data);

/* Calls @func for each string at or under @path, such as "calendar/gregorian/monthNames", that
 * @bundle has itself and does not inherit. */
void tg_cldr_walk (TgCldrTree tree, const char *bundle, const char *path, TgCldrFunc func,
                   gpointer user_data);

/* The last string at or under @path in a bundle of the main tree, or NULL. */
char *tg_cldr_dup (const char *bundle, const char *path);

/* Bundles of the languages that have a two-letter code, and of their scripts and regions. */
GStrv tg_cldr_list_languages (void);

/* The language that is most used in a country, such as "pl" for "PL". */
char *tg_cldr_dup_language (const char *country);

/* In lower case and without accents. 0 for what is neither a letter nor a digit. */
gunichar tg_cldr_fold_character (gunichar character);

/* The folded characters of @name, which is UTF-8, and the signs of its numbers. */
char *tg_cldr_fold (const char *name);
