/* Borrowed slices of UTF-8, and the ways that imported text is compared and made safe. */
#pragma once

#include <glib.h>
#include <string.h>

/* Not NUL-terminated. A NULL @data is null, which differs from empty. */
typedef struct
{
  const char *data;
  gsize length;
} TgText;

static inline TgText
tg_text (const char *string)
{
  return (TgText){ string, string != NULL ? strlen (string) : 0 };
}

static inline gboolean
tg_text_equal (TgText a, TgText b)
{
  return a.length == b.length && (a.length == 0 || memcmp (a.data, b.data, a.length) == 0);
}

/* The case of ASCII letters makes no difference to the caseless functions. */
static inline gboolean
tg_text_equal_caseless (TgText a, TgText b)
{
  return a.length == b.length
         && (a.length == 0 || g_ascii_strncasecmp (a.data, b.data, a.length) == 0);
}

static inline gboolean
tg_text_has_prefix (TgText text, const char *prefix)
{
  const TgText wanted = tg_text (prefix);

  return tg_text_equal ((TgText){ text.data, MIN (text.length, wanted.length) }, wanted);
}

static inline gboolean
tg_text_has_prefix_caseless (TgText text, const char *prefix)
{
  const TgText wanted = tg_text (prefix);

  return tg_text_equal_caseless ((TgText){ text.data, MIN (text.length, wanted.length) }, wanted);
}

/* A null or empty text gives "" from the first, and NULL from the second. */
char *tg_text_dup (TgText text);
char *tg_text_dup_unless_empty (TgText text);

TgText tg_text_trim_slowly (TgText text);

/* Without leading and trailing ASCII white space and no-break spaces. */
static inline TgText
tg_text_trim (TgText text)
{
  return text.length == 0
                 || ((signed char) text.data[0] > ' '
                     && (signed char) text.data[text.length - 1] > ' ')
             ? text
             : tg_text_trim_slowly (text);
}

/* NULL, or nothing but what tg_text_trim() removes. */
gboolean tg_string_is_blank (const char *string);

/* The position of the first of @strings that is @string, or -1. Any of them may be NULL. */
int tg_strings_find (const char *const *strings, gsize n_strings, const char *string);

/* Whether a file has the signature @magic, which holds no NUL, at @offset. */
gboolean tg_bytes_have_magic (GBytes *bytes, gsize offset, const char *magic);

/* Lower-case letters and digits only, so "Old Value", "old_value" and "OLD-VALUE" are one word. */
char *tg_text_fold_name (const char *name);

/* @word is not empty. */
gboolean tg_text_contains (TgText text, const char *word);

/* Orders as people expect: "site 2" before "site 10", "9.5" before "10", case last. */
int tg_text_compare_natural (const char *a, const char *b);

/* Appends bytes that order as @text does, NULL first. Where two texts have the same, strcmp()
 * decides. No key is the beginning of another. */
void tg_text_append_natural_key (GString *key, const char *text);

/* Appends @text with control and direction-changing characters shown as visible symbols, so that
 * it stays on one line and cannot drive a terminal. */
void tg_text_append_printable (GString *out, const char *text);

/* A count with thousands separators: "1,113". */
char *tg_text_format_count (guint64 count);
