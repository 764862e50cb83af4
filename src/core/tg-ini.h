/* The INI parser. It keeps every line as written beside what it says, so a text that is read,
 * edited and written again differs only in the lines that were edited. */
#pragma once

#include <glib.h>

typedef enum
{
  /* "key = value" and "#" comments. Any key or list entry may be put in double quotes, with a quote
   * inside doubled. For mappings and the bundled files, whose values may hold any sign. */
  TG_INI_STRICT,
  /* As people type it: also ";" and "//" comments, a comment after a heading, "key: value", and the
   * blanks and line breaks of word processors. A value is left whole for the caller to read. */
  TG_INI_TYPED,
} TgIniSyntax;

typedef enum
{
  TG_INI_BLANK,
  TG_INI_COMMENT,
  TG_INI_HEADING,
  TG_INI_SETTING,
  TG_INI_OTHER,
} TgIniKind;

typedef struct
{
  TgIniKind kind;
  guint line;    /* From 1, as first read; 0 for one that was added. */
  char *raw;     /* Without its line end. */
  char end[4];   /* Empty on a last line that has none. */
  char *section; /* The one that it is in, or that it opens. Empty before the first. */
  char *key;     /* Of a setting, else NULL. */
  char *value;   /* Trimmed: what follows the key, or all of a line of TG_INI_OTHER. */
  GStrv values;  /* Strict only: the value split at semicolons. NULL if its quotes do not pair. */
} TgIniLine;

/* Of TgIniLine. */
typedef GArray TgIni;

/* Every line, whatever it holds. @text may be NULL. */
TgIni *tg_ini_new (const char *text, TgIniSyntax syntax);

/* Only the headings and settings of a strict text. Any other line is an error, which names @file.
 */
TgIni *tg_ini_parse (const char *text, const char *file, GError **error);

/* A file that is built into the program, so a fault in it aborts. */
TgIni *tg_ini_load_resource (const char *path);

static inline TgIniLine *
tg_ini_get_line (const TgIni *self, guint index)
{
  return &g_array_index (self, TgIniLine, index);
}

/* The first line with that key, its value and its list; NULL if there is none. */
const TgIniLine *tg_ini_find (const TgIni *self, const char *section, const char *key);
const char *tg_ini_get (const TgIni *self, const char *section, const char *key);
GStrv tg_ini_dup_values (const TgIni *self, const char *section, const char *key);

/* In the order written. */
GStrv tg_ini_dup_sections (const TgIni *self);
GStrv tg_ini_dup_keys (const TgIni *self, const char *section);

/* Puts @raw, a typed line, after the last setting of @section, which is added if need be. Returns
 * its index. */
guint tg_ini_add (TgIni *self, const char *section, const char *raw);
void tg_ini_replace (TgIni *self, guint index, const char *raw);

/* The heading goes too, if nothing else is under it. */
void tg_ini_remove (TgIni *self, guint index);

char *tg_ini_to_string (const TgIni *self);

/* Without white space of any script, and invisible marks, at either end. */
char *tg_ini_dup_trimmed (const char *text, gsize length);

/* Sets "FILE, line N: PROBLEM REMEDY" and returns FALSE. */
gboolean tg_ini_fail (const TgIniLine *line, const char *file, GError **error, const char *remedy,
                      const char *problem_format, ...) G_GNUC_PRINTF (5, 6);

/* Appends one strict line. @values ends with NULL. */
void tg_ini_append (GString *out, const char *key, const char *const *values);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgIni, g_array_unref)
