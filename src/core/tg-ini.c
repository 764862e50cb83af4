#include "core/tg-ini.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"

#include <string.h>

gboolean
tg_ini_fail (const TgIniLine *line, const char *file, GError **error, const char *remedy,
             const char *problem_format, ...)
{
  g_autofree char *place = g_strdup_printf (_ ("line %u"), line->line);
  g_autofree char *problem = NULL;
  va_list args;

  va_start (args, problem_format);
  problem = g_strdup_vprintf (problem_format, args);
  va_end (args);
  return tg_fail_in_file (error, TG_ERROR_INVALID, file, place, remedy, "%s", problem);
}

static const char *
skip_blanks (const char *at)
{
  return at + strspn (at, " \t");
}

/* Takes text up to @end or the line's end. NULL if a quote is left open or text follows it. */
static char *
take_word (const char **at, char end)
{
  const char *start = skip_blanks (*at);
  g_autoptr (GString) word = NULL;

  if (*start != '"')
    {
      *at = start + strcspn (start, (const char[]){ end, '\0' });
      return g_strchomp (g_strndup (start, (gsize) (*at - start)));
    }
  word = g_string_new (NULL);
  for (start++; *start != '\0' && (*start != '"' || *++start == '"'); start++)
    g_string_append_c (word, *start);
  *at = skip_blanks (start);
  if (start[-1] != '"' || (**at != end && **at != '\0'))
    return NULL;
  return g_string_free (g_steal_pointer (&word), FALSE);
}

static gboolean
read_assignment (const char *at, TgIniLine *line)
{
  g_autoptr (GStrvBuilder) values = g_strv_builder_new ();

  line->key = take_word (&at, '=');
  if (line->key == NULL || *line->key == '\0' || *at != '=')
    return FALSE;
  while (*at != '\0')
    {
      g_autofree char *value = NULL;

      at++;
      value = take_word (&at, ';');
      if (value == NULL)
        return FALSE;
      if (*value != '\0')
        g_strv_builder_add (values, value);
    }
  line->values = g_strv_builder_end (values);
  return TRUE;
}

static void
clear_line (gpointer data)
{
  TgIniLine *line = data;

  g_free (line->section);
  g_free (line->key);
  g_strfreev (line->values);
}

GArray *
tg_ini_parse (const char *text, const char *file, GError **error)
{
  g_auto (GStrv) texts = g_regex_split_simple ("\r\n|\r|\n", text, G_REGEX_RAW, 0);
  g_autoptr (GArray) lines = g_array_new (FALSE, TRUE, sizeof (TgIniLine));
  const char *section = NULL;

  g_array_set_clear_func (lines, clear_line);
  for (guint i = 0; texts[i] != NULL; i++)
    {
      const char *content = g_strstrip (texts[i]);
      const gboolean opens_section = *content == '[' && g_str_has_suffix (content, "]");
      TgIniLine *line;

      if (*content == '\0' || *content == '#')
        continue;
      line = &g_array_index (g_array_set_size (lines, lines->len + 1), TgIniLine, lines->len - 1);
      line->line = i + 1;
      line->section = opens_section ? g_strstrip (g_strndup (content + 1, strlen (content) - 2))
                                    : g_strdup (section);
      section = line->section;
      if (!opens_section && (section == NULL || !read_assignment (content, line)))
        {
          tg_ini_fail (line, file, error, _ ("Write “key = value” under a [section]."),
                       _ ("The line cannot be read."));
          return NULL;
        }
    }
  return g_steal_pointer (&lines);
}

static void
append_word (GString *out, const char *word)
{
  const gboolean is_plain =
      strpbrk (word, "=;\"#[") == NULL && !g_ascii_isspace (*word) && !g_str_has_suffix (word, " ");

  g_string_append (out, is_plain ? "" : "\"");
  for (const char *c = word; *c != '\0'; c++)
    {
      g_string_append_c (out, *c == '\n' || *c == '\r' ? ' ' : *c);
      if (*c == '"')
        g_string_append_c (out, '"');
    }
  g_string_append (out, is_plain ? "" : "\"");
}

void
tg_ini_append (GString *out, const char *key, const char *const *values)
{
  append_word (out, key);
  g_string_append (out, " =");
  for (guint i = 0; values[i] != NULL; i++)
    append_word (g_string_append (out, i > 0 ? "; " : " "), values[i]);
  g_string_append_c (out, '\n');
}
