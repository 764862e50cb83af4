#include "plan/tg-plan-value.h"

#include "core/tg-ini.h"

#include <string.h>

/* The most layers of quotes, brackets and the like that are taken off a name. Past them it stays as
 * it is. */
#define MOST_STEPS 12

static const char *const quotes[] = { "\"", "'", "“", "”", "„", "‘", "’", "«", "»", NULL };
static const char *const commas[] = { ",", "，", "、", "；", "|", "\t", "\v", "\u2028", NULL };
static const char *const bullets[] = { "- ", "* ", "– ", "•", "· ", NULL };

/* The bytes of the one of @signs that @text begins with, or 0. */
static gsize
measure_sign (const char *text, const char *const *signs)
{
  for (; *signs != NULL; signs++)
    if (strncmp (text, *signs, strlen (*signs)) == 0)
      return strlen (*signs);
  return 0;
}

/* What follows the quotation that @text begins with; NULL if it begins none, or leaves it open. */
static const char *
skip_quoted (const char *text)
{
  const gsize length = measure_sign (text, quotes);

  for (const char *at = text + length; length > 0 && *at != '\0'; at++)
    {
      const char *after = at + measure_sign (at, quotes);

      /* Before a letter it is an apostrophe. */
      if (after > at && !g_ascii_isalnum (*after))
        return after;
    }
  return NULL;
}

static const char *
step_over (const char *text, const char *at)
{
  const char *after = at == text || !g_ascii_isalnum (at[-1]) ? skip_quoted (at) : NULL;

  return after != NULL ? after : at + 1;
}

/* NULL unless all of @text is one quotation. */
static char *
dup_unquoted (const char *text)
{
  const char *after = skip_quoted (text);
  const char *start = text + measure_sign (text, quotes);

  if (after == NULL || *after != '\0')
    return NULL;
  return g_strndup (start, (gsize) (g_utf8_find_prev_char (text, after) - start));
}

const char *
tg_plan_find_comment (const char *text)
{
  for (const char *at = text; *at != '\0'; at = step_over (text, at))
    if ((*at == '#' && !g_ascii_isdigit (at[1]) && (at == text || at[-1] != '*'))
        || g_str_has_prefix (at, "//") || g_str_has_prefix (at, "/* "))
      return at;
  return NULL;
}

/* With plain spaces, hyphens and apostrophes, and no invisible marks. */
static char *
dup_plain (const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  GString *plain = g_string_new (NULL);

  for (const char *at = valid; *at != '\0'; at = g_utf8_next_char (at))
    {
      const gunichar character = g_utf8_get_char (at);
      const GUnicodeType type = g_unichar_type (character);

      if (type == G_UNICODE_SPACE_SEPARATOR)
        g_string_append_c (plain, ' ');
      else if (type == G_UNICODE_DASH_PUNCTUATION || character == 0x2212)
        g_string_append_c (plain, '-');
      else if (character == 0x2019)
        g_string_append_c (plain, '\'');
      else if (type != G_UNICODE_FORMAT)
        g_string_append_unichar (plain, character);
    }
  return g_string_free (plain, FALSE);
}

/* Where a comment surely begins. Numbers and times hold no such signs, but free text may hold "#3"
 * and "; ", and a list "Dose # of 3" and a further entry. */
static const char *
get_comment_pattern (const TgPlanKey *key)
{
  if (key == NULL || key->type == TG_PLAN_TEXT)
    return "(?<=\\S)(\\h+#\\h+\\D|(\\h{2,}|\\t)(#\\D|;|//))";
  if (tg_plan_key_is_list (key))
    return "(?<=\\S)(\\h{2,}|\\t)(#|//)\\h[^;]*$";
  return "\\h*(#|//)|\\h+;\\h*\\pL|;\\h+\\pL";
}

static gsize
measure_value (const TgPlanKey *key, const char *typed)
{
  const char *after = skip_quoted (typed);
  g_autoptr (GRegex) regex = NULL;
  g_autoptr (GMatchInfo) match = NULL;
  int start = 0;

  if (strpbrk (typed, "#;/") == NULL || !g_utf8_validate (typed, -1, NULL))
    return strlen (typed);
  regex = g_regex_new (get_comment_pattern (key), 0, 0, NULL);
  return g_regex_match_full (regex, typed, -1, after != NULL ? (int) (after - typed) : 0, 0, &match,
                             NULL)
                 && g_match_info_fetch_pos (match, 0, &start, NULL)
             ? (gsize) start
             : strlen (typed);
}

static gboolean
has_plain_quotes (const char *text)
{
  const gsize length = strlen (text);

  return length >= 2 && strchr ("\"'", text[0]) != NULL && text[length - 1] == text[0];
}

static char *
read_scalar (const TgPlanKey *key, const char *text)
{
  char *value = dup_plain (text);
  char *comma = strchr (value, ',');
  g_auto (GStrv) choices = tg_plan_split_list (key->choices);

  /* In a range, "2,5" might be one number. */
  if (comma != NULL && strchr (value, ';') == NULL
      && (key->type == TG_PLAN_WINDOW || (key->type == TG_PLAN_RANGE && comma[1] == ' ')))
    *comma = ';';
  for (GStrv choice = choices; *choice != NULL; choice++)
    if (g_ascii_strcasecmp (*choice, value) == 0)
      g_strlcpy (value, *choice, strlen (value) + 1);
  return value;
}

char *
tg_plan_value_read (const TgPlanKey *key, const char *typed, char **comment)
{
  const gboolean is_text = key == NULL || key->type == TG_PLAN_TEXT;
  const gsize length =
      is_text && has_plain_quotes (typed) ? strlen (typed) : measure_value (key, typed);
  g_autofree char *bare = tg_ini_dup_trimmed (typed, length);
  g_autofree char *value = is_text && has_plain_quotes (bare)
                               ? g_strndup (bare + 1, strlen (bare) - 2)
                               : dup_unquoted (bare);

  if (comment != NULL)
    *comment = g_strdup (typed + length);
  if (value == NULL)
    value = g_steal_pointer (&bare);
  return is_text || tg_plan_key_is_list (key) ? g_steal_pointer (&value) : read_scalar (key, value);
}

char *
tg_plan_value_write (const TgPlanKey *key, const char *value)
{
  g_autofree char *flat = g_strstrip (g_strdelimit (g_strdup (value), "\r\n\v\f", ' '));
  g_autoptr (GString) line = g_string_new (flat);
  g_autofree char *read = NULL;

  g_string_replace (line, "\u2028", " ", 0);
  g_string_replace (line, "\u2029", " ", 0);
  read = tg_plan_value_read (key, line->str, NULL);
  return g_str_equal (read, line->str) || (key != NULL && key->type != TG_PLAN_TEXT)
             ? g_strdup (line->str)
             : g_strconcat ("\"", line->str, "\"", NULL);
}

typedef struct
{
  TgPlanType type;
  TgPlanNameFunc exists;
  gpointer data;
  GPtrArray *names;
} Reading;

static gboolean read_name (const Reading *self, const char *text, gsize length, guint step);

static void
add_name (const Reading *self, const char *name)
{
  if (!g_ptr_array_find_with_equal_func (self->names, name, g_str_equal, NULL))
    g_ptr_array_add (self->names, g_strdup (name));
}

/* Less one layer of what surrounds a name or stands for its signs; NULL if there is none. */
static char *
dup_peeled (const char *name)
{
  const gsize length = strlen (name);
  const char *last = g_utf8_find_prev_char (name, name + length);
  char *peeled = dup_unquoted (name);

  if (peeled != NULL || last == NULL)
    return peeled;
  if (measure_sign (name, bullets) > 0)
    return g_strdup (name + measure_sign (name, bullets));
  if ((*name == '[' && *last == ']') || (*name == '(' && *last == ')')
      || (*name == '{' && *last == '}'))
    return g_strndup (name + 1, length - 2);
  if (*last == '\\' || *last == '.')
    return g_strndup (name, length - 1);
  return NULL;
}

/* The same, for what is tried last: half a pair of quotes or brackets, as a list over several lines
 * leaves them, and a word processor's signs. */
static char *
dup_mended (const char *name)
{
  const char *last = g_utf8_find_prev_char (name, name + strlen (name));
  g_autofree char *plain = dup_plain (name);

  if (!g_str_equal (plain, name))
    return g_steal_pointer (&plain);
  if (measure_sign (name, quotes) > 0 && skip_quoted (name) == NULL)
    return g_strdup (name + measure_sign (name, quotes));
  if (*name == '[' && strchr (name, ']') == NULL)
    return g_strdup (name + 1);
  if (last != NULL
      && ((measure_sign (last, quotes) > 0 && strchr (name, *last) == last)
          || (*last == ']' && strchr (name, '[') == NULL)))
    return g_strndup (name, (gsize) (last - name));
  return NULL;
}

/* One between digits is part of a name, as in "1,25-dihydroxyvitamin D". */
static const char *
find_comma (const Reading *self, const char *name)
{
  for (const char *at = name; *at != '\0'; at = step_over (name, at))
    if (measure_sign (at, commas) > 0
        && (self->type != TG_PLAN_NAMES || at == name || !g_ascii_isdigit (at[-1])
            || !g_ascii_isdigit (at[1])))
      return at;
  return NULL;
}

/* Returns whether it came upon a comment, which ends the list. */
static gboolean
read_between_commas (const Reading *self, const char *name, guint step)
{
  for (const char *comma; (comma = find_comma (self, name)) != NULL;
       name = comma + measure_sign (comma, commas))
    if (read_name (self, name, (gsize) (comma - name), step) && self->exists != NULL)
      return TRUE;
  return read_name (self, name, strlen (name), step);
}

/* Like "LB.IGE" or "IGE", and unlike "level", "A" or "*". */
static gboolean
looks_like_key (const char *word)
{
  return g_regex_match_simple ("^(\\S*\\w[._][\\w*?]\\S*|[A-Z][A-Z0-9]+)$", word, 0, 0);
}

/* Like "ige", and unlike "A" or "*". Only the study can tell it from a word of one longer name. */
static gboolean
may_be_key (const Reading *self, const char *word)
{
  return looks_like_key (word)
         || (g_regex_match_simple ("\\w\\w", word, 0, 0)
             && (self->exists == NULL || self->exists (self->type, word, self->data)));
}

/* "LB.IGE LB.EOS", "Monitor and CRA". Returns whether there were such words. */
static gboolean
read_words (const Reading *self, const char *name, guint step)
{
  const gboolean has_keys = self->type == TG_PLAN_ITEMS || self->type == TG_PLAN_FORMS;
  g_auto (GStrv) words = NULL;
  gboolean has_any = FALSE;

  if (self->type == TG_PLAN_NAMES || strchr (name, ' ') == NULL
      || !g_utf8_validate (name, -1, NULL))
    return FALSE;
  words = g_regex_split_simple (
      self->type == TG_PLAN_ROLES ? " +(?:and|or|&|/) +" : " +(?:(?:and|or|&|/) +)?", name, 0, 0);
  /* A missing "LB.Serum level" must not turn into another name, so it is all words or none. */
  for (GStrv word = words; self->exists != NULL && words[1] != NULL && *word != NULL; word++)
    if (has_keys ? !may_be_key (self, *word)
                 : self->type == TG_PLAN_USERS && !self->exists (self->type, *word, self->data))
      return FALSE;
  for (GStrv word = words; words[1] != NULL && *word != NULL; word++)
    if (!has_keys || may_be_key (self, *word))
      {
        read_name (self, *word, strlen (*word), step);
        has_any = TRUE;
      }
  return has_any;
}

/* The study has the part of @name before a comment sign: that is the name. Tries the longest. */
static gboolean
settle_before_comment (const Reading *self, const char *name, const char *comment)
{
  const char *later = tg_plan_find_comment (comment + 1);
  g_autofree char *before = tg_ini_dup_trimmed (name, (gsize) (comment - name));
  g_autofree char *longer =
      later != NULL ? tg_ini_dup_trimmed (name, (gsize) (later - name)) : NULL;
  const char *const tried[] = { longer, before };

  for (gsize i = 0; i < G_N_ELEMENTS (tried); i++)
    if (tried[i] != NULL && *tried[i] != '\0'
        && (self->exists == NULL || self->exists (self->type, tried[i], self->data)))
      {
        add_name (self, tried[i]);
        if (self->exists != NULL)
          return TRUE;
      }
  return FALSE;
}

/* Returns whether a comment ended it. */
static gboolean
read_name (const Reading *self, const char *text, gsize length, guint step)
{
  g_autofree char *name = tg_ini_dup_trimmed (text, length);
  const char *comment = tg_plan_find_comment (name);
  const gboolean takes_all = self->exists == NULL;
  g_autofree char *simpler = NULL;

  if (*name == '\0')
    return FALSE;
  if (takes_all || step == MOST_STEPS || self->exists (self->type, name, self->data))
    {
      add_name (self, name);
      if (!takes_all || step == MOST_STEPS)
        return FALSE;
    }
  step++;
  if (comment != NULL && settle_before_comment (self, name, comment))
    return TRUE;
  if (comment == NULL && (simpler = dup_peeled (name)) != NULL)
    return read_name (self, simpler, strlen (simpler), step);
  if (find_comma (self, name) != NULL)
    return read_between_commas (self, name, step);
  if (comment != NULL)
    {
      read_name (self, name, (gsize) (comment - name), step);
      return TRUE;
    }
  if ((simpler = dup_mended (name)) != NULL)
    return read_name (self, simpler, strlen (simpler), step);
  if (!read_words (self, name, step))
    add_name (self, name);
  return FALSE;
}

void
tg_plan_entry_read (TgPlanType type, const char *entry, TgPlanNameFunc exists, gpointer data,
                    GPtrArray *names)
{
  read_name (&(Reading){ type, exists, data, names }, entry, strlen (entry), 0);
}
