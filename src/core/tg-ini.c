#include "core/tg-ini.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-message.h"

#include <string.h>

gboolean
tg_ini_fail (const TgIniLine *line, const char *file, GError **error, const char *remedy,
             const char *problem_format, ...)
{
  g_autofree char *place = tg_phrase_new (N_ ("line %u"), line->line);
  g_autofree char *problem = NULL;
  va_list args;

  va_start (args, problem_format);
  problem = tg_phrase_new_valist (problem_format, args);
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

static GStrv
split_values (const char *at)
{
  g_autoptr (GStrvBuilder) values = g_strv_builder_new ();

  for (;; at++)
    {
      g_autofree char *value = take_word (&at, ';');

      if (value == NULL)
        return NULL;
      if (*value != '\0')
        g_strv_builder_add (values, value);
      if (*at == '\0')
        return g_strv_builder_end (values);
    }
}

static void
read_strict (TgIniLine *line, const char *content)
{
  const char *at = content;
  g_autofree char *key = take_word (&at, '=');

  if (*content == '#')
    line->kind = TG_INI_COMMENT;
  else if (*content == '[' && g_str_has_suffix (content, "]"))
    {
      line->kind = TG_INI_HEADING;
      line->section = g_strstrip (g_strndup (content + 1, strlen (content) - 2));
    }
  else if (key != NULL && *key != '\0' && *at == '=')
    {
      line->kind = TG_INI_SETTING;
      line->key = g_steal_pointer (&key);
      line->value = g_strdup (skip_blanks (at + 1));
      line->values = split_values (at + 1);
    }
}

static gboolean
is_invisible (const char *at, const char *end)
{
  const gunichar character = g_utf8_get_char_validated (at, end - at);

  return g_unichar_validate (character)
         && (character == '\v' || g_unichar_isspace (character)
             || g_unichar_type (character) == G_UNICODE_FORMAT);
}

char *
tg_ini_dup_trimmed (const char *text, gsize length)
{
  const char *end = text + length;

  while (text < end && is_invisible (text, end))
    text = g_utf8_next_char (text);
  for (const char *last;
       (last = g_utf8_find_prev_char (text, end)) != NULL && is_invisible (last, end);)
    end = last;
  return g_strndup (text, (gsize) (end - text));
}

static gboolean
is_typed_comment (const char *text)
{
  return *text == '#' || *text == ';' || g_str_has_prefix (text, "//");
}

/* The "]" of a heading, or NULL. */
static const char *
find_heading_end (const char *content)
{
  const char *close = *content == '[' ? strchr (content, ']') : NULL;
  g_autofree char *rest = close != NULL ? tg_ini_dup_trimmed (close + 1, strlen (close + 1)) : NULL;

  if (rest != NULL && is_typed_comment (rest))
    return close;
  return close != NULL && g_str_has_suffix (content, "]") ? strrchr (content, ']') : NULL;
}

static void
read_typed (TgIniLine *line, const char *content)
{
  /* A key may hold a colon, so that divides only a line with no equals sign. */
  static const char *const signs[] = { "=", "＝", ":", "：" };
  const char *close = find_heading_end (content);

  if (is_typed_comment (content))
    line->kind = TG_INI_COMMENT;
  else if (close != NULL)
    {
      line->kind = TG_INI_HEADING;
      line->section = tg_ini_dup_trimmed (content + 1, (gsize) (close - content) - 1);
    }
  for (gsize i = 0; i < G_N_ELEMENTS (signs) && line->kind == TG_INI_OTHER; i++)
    {
      const char *sign = strstr (content, signs[i]);

      if (sign == NULL)
        continue;
      line->kind = TG_INI_SETTING;
      line->key = tg_ini_dup_trimmed (content, (gsize) (sign - content));
      sign += strlen (signs[i]);
      line->value = tg_ini_dup_trimmed (sign, strlen (sign));
    }
}

/* Takes @raw. */
static TgIniLine
read_line (char *raw, const char *section, TgIniSyntax syntax)
{
  g_autofree char *content =
      syntax == TG_INI_TYPED ? tg_ini_dup_trimmed (raw, strlen (raw)) : g_strstrip (g_strdup (raw));
  TgIniLine line = { *content == '\0' ? TG_INI_BLANK : TG_INI_OTHER, .raw = raw };

  if (line.kind != TG_INI_BLANK)
    (syntax == TG_INI_TYPED ? read_typed : read_strict) (&line, content);
  if (line.kind == TG_INI_OTHER)
    line.value = g_steal_pointer (&content);
  if (line.section == NULL)
    line.section = g_strdup (section);
  return line;
}

static void
clear_line (gpointer data)
{
  TgIniLine *line = data;

  g_free (line->raw);
  g_free (line->section);
  g_free (line->key);
  g_free (line->value);
  g_strfreev (line->values);
}

/* The bytes of the line end at @at, or 0. A word processor's break counts before a heading or a
 * key, which it would otherwise hide in a comment or a value. */
static gsize
measure_line_end (const char *at, TgIniSyntax syntax)
{
  gsize length = *at == '\v' || *at == '\f' ? 1 : 0;
  char next;

  if (*at == '\r' || *at == '\n')
    return at[0] == '\r' && at[1] == '\n' ? 2 : 1;
  if (*at == '\xe2' && at[1] == '\x80' && (at[2] == '\xa8' || at[2] == '\xa9'))
    length = 3;
  if (syntax != TG_INI_TYPED || length == 0)
    return 0;
  next = at[length + strcspn (at + length, "[=:\r\n\v\f\xa8\xa9")];
  return next == '[' || next == '=' || next == ':' ? length : 0;
}

TgIni *
tg_ini_new (const char *text, TgIniSyntax syntax)
{
  TgIni *self = g_array_new (FALSE, TRUE, sizeof (TgIniLine));
  const char *section = "";

  g_array_set_clear_func (self, clear_line);
  while (text != NULL && *text != '\0')
    {
      gsize length = 0, end_length = 0;
      TgIniLine line;

      while (text[length] != '\0' && (end_length = measure_line_end (text + length, syntax)) == 0)
        length++;
      line = read_line (g_strndup (text, length), section, syntax);
      line.line = self->len + 1;
      memcpy (line.end, text + length, end_length);
      g_array_append_val (self, line);
      section = line.section;
      text += length + end_length;
    }
  return self;
}

static TgIni *
parse (const char *text, const char *file, gboolean needs_lists, GError **error)
{
  g_autoptr (TgIni) all = tg_ini_new (text, TG_INI_STRICT);
  g_autoptr (TgIni) kept = tg_ini_new (NULL, TG_INI_STRICT);

  for (guint i = 0; i < all->len; i++)
    {
      TgIniLine *line = tg_ini_get_line (all, i);

      if (line->kind == TG_INI_OTHER
          || (line->kind == TG_INI_SETTING
              && (kept->len == 0 || (needs_lists && line->values == NULL))))
        {
          tg_ini_fail (line, file, error, _ ("Write “key = value” under a [section]."),
                       _ ("The line cannot be read."));
          return NULL;
        }
      if (line->kind == TG_INI_HEADING || line->kind == TG_INI_SETTING)
        {
          g_array_append_vals (kept, line, 1);
          *line = (TgIniLine){ 0 };
        }
    }
  return g_steal_pointer (&kept);
}

TgIni *
tg_ini_parse (const char *text, const char *file, GError **error)
{
  return parse (text, file, TRUE, error);
}

TgIni *
tg_ini_load_resource (const char *path)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GBytes) bytes = g_resources_lookup_data (path, G_RESOURCE_LOOKUP_FLAGS_NONE, &error);
  /* A resource ends in NUL. */
  TgIni *self = bytes != NULL ? parse (g_bytes_get_data (bytes, NULL), path, FALSE, &error) : NULL;

  if (self == NULL)
    g_error ("Cannot load %s: %s", path, error->message);
  return self;
}

const TgIniLine *
tg_ini_find (const TgIni *self, const char *section, const char *key)
{
  for (guint i = 0; i < self->len; i++)
    if (g_strcmp0 (tg_ini_get_line (self, i)->key, key) == 0
        && g_str_equal (tg_ini_get_line (self, i)->section, section))
      return tg_ini_get_line (self, i);
  return NULL;
}

const char *
tg_ini_get (const TgIni *self, const char *section, const char *key)
{
  const TgIniLine *line = tg_ini_find (self, section, key);

  return line != NULL ? line->value : NULL;
}

GStrv
tg_ini_dup_values (const TgIni *self, const char *section, const char *key)
{
  const TgIniLine *line = tg_ini_find (self, section, key);

  return line != NULL ? g_strdupv (line->values) : NULL;
}

GStrv
tg_ini_dup_sections (const TgIni *self)
{
  g_autoptr (GStrvBuilder) sections = g_strv_builder_new ();

  for (guint i = 0; i < self->len; i++)
    if (tg_ini_get_line (self, i)->kind == TG_INI_HEADING)
      g_strv_builder_add (sections, tg_ini_get_line (self, i)->section);
  return g_strv_builder_end (sections);
}

GStrv
tg_ini_dup_keys (const TgIni *self, const char *section)
{
  g_autoptr (GStrvBuilder) keys = g_strv_builder_new ();

  for (guint i = 0; i < self->len; i++)
    if (tg_ini_get_line (self, i)->key != NULL
        && g_str_equal (tg_ini_get_line (self, i)->section, section))
      g_strv_builder_add (keys, tg_ini_get_line (self, i)->key);
  return g_strv_builder_end (keys);
}

static gboolean
is_kind (const TgIni *self, guint index, TgIniKind kind)
{
  return index < self->len && tg_ini_get_line (self, index)->kind == kind;
}

/* It ends as the first line does. */
static void
insert (TgIni *self, guint index, const char *section, const char *raw)
{
  TgIniLine line = read_line (g_strdup (raw), section, TG_INI_TYPED);
  const char *end = self->len > 0 ? tg_ini_get_line (self, 0)->end : "";

  g_strlcpy (line.end, *end == '\r' ? end : "\n", sizeof line.end);
  if (index > 0 && strpbrk (tg_ini_get_line (self, index - 1)->end, "\r\n") == NULL)
    memcpy (tg_ini_get_line (self, index - 1)->end, line.end, sizeof line.end);
  g_array_insert_val (self, index, line);
}

/* After the section's last setting, else after its heading and the comments right under that. */
static guint
find_place (const TgIni *self, const char *section)
{
  gboolean is_under_heading = FALSE;
  guint place = 0;

  for (guint i = 0; i < self->len; i++)
    {
      const TgIniLine *line = tg_ini_get_line (self, i);

      is_under_heading =
          line->kind == TG_INI_HEADING || (is_under_heading && line->kind == TG_INI_COMMENT);
      if (g_str_equal (line->section, section) && (is_under_heading || line->value != NULL))
        place = i + 1;
    }
  return place;
}

guint
tg_ini_add (TgIni *self, const char *section, const char *raw)
{
  g_autofree char *heading = g_strdup_printf ("[%s]", section);
  guint place = find_place (self, section);

  if (place == 0)
    {
      if (self->len > 0 && !is_kind (self, self->len - 1, TG_INI_BLANK))
        insert (self, self->len, tg_ini_get_line (self, self->len - 1)->section, "");
      insert (self, self->len, section, heading);
      place = self->len;
    }
  insert (self, place, section, raw);
  return place;
}

void
tg_ini_replace (TgIni *self, guint index, const char *raw)
{
  TgIniLine *old = tg_ini_get_line (self, index);
  TgIniLine line = read_line (g_strdup (raw), old->section, TG_INI_TYPED);

  line.line = old->line;
  g_strlcpy (line.end, *old->end == '\r' || *old->end == '\0' ? old->end : "\n", sizeof line.end);
  clear_line (old);
  *old = line;
}

void
tg_ini_remove (TgIni *self, guint index)
{
  guint end = index + 1;

  while (is_kind (self, end, TG_INI_BLANK))
    end++;
  if (index == 0 || !is_kind (self, index - 1, TG_INI_HEADING)
      || strpbrk (tg_ini_get_line (self, index - 1)->raw, "#;/") != NULL
      || (end < self->len && !is_kind (self, end, TG_INI_HEADING)))
    {
      g_array_remove_index (self, index);
      return;
    }

  /* With the blank line that set it apart. */
  index--;
  if (end == self->len && index > 0 && is_kind (self, index - 1, TG_INI_BLANK))
    index--;
  g_array_remove_range (self, index, end - index);
}

char *
tg_ini_to_string (const TgIni *self)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < self->len; i++)
    {
      g_string_append (text, tg_ini_get_line (self, i)->raw);
      g_string_append (text, tg_ini_get_line (self, i)->end);
    }
  return g_string_free (text, FALSE);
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
