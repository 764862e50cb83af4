/* Matches text against the catalogue's English formats, and puts what stood in place of each
 * conversion into the translated format. One call costs a few passes over the formats. */
#include "core/tg-retell.h"

#include "core/tg-i18n.h"
#include "core/tg-language.h"
#include "core/tg-text.h"

#define MOST_ARGUMENTS 12
#define MOST_NESTING 3
#define LONGEST_RETOLD 4000

/* A format with a %s and fewer letters than this could fit text that is not ours. */
#define FEWEST_TELLING_LETTERS 10

#define MO_MAGIC 0x950412deU
#define CONTEXT_SEPARATOR '\004'

/* Where a format may be looked for. */
typedef enum
{
  AS_WHOLE = 1 << 0,    /* As all of the text: "Reading %s". */
  AS_PART = 1 << 1,     /* Between any two stops: a sentence, or "line %u". */
  AS_ARGUMENT = 1 << 2, /* As all that stood for a %s: "the visit date". */
} Uses;

typedef struct
{
  const char *text; /* @singular or @plural. */
  const char *singular;
  const char *plural; /* Or NULL. */
  guint n_letters;
  Uses uses;
} Format;

typedef struct
{
  const Format *format;
  gsize length;
  TgText arguments[MOST_ARGUMENTS];
  gboolean is_phrase[MOST_ARGUMENTS]; /* A %s outside quotation marks. */
} Match;

/* @percent begins a conversion. Returns its last character. */
static const char *
find_specifier (const char *percent)
{
  return percent + 1 + strspn (percent + 1, "0123456789$.*+-'#lhzjt");
}

static void
add_format (GArray *formats, const char *text, const char *singular, const char *plural)
{
  Format format = { text, singular, plural, 0, 0 };
  gboolean has_string = FALSE, has_number = FALSE, is_telling;

  for (const char *at = text; *at != '\0'; at++)
    if (*at == '%' && *find_specifier (at) != '\0')
      {
        at = find_specifier (at);
        has_string |= *at == 's';
        has_number |= *at != 's' && *at != '%';
      }
    else
      format.n_letters += g_ascii_isalpha (*at);

  is_telling = !has_string || format.n_letters >= FEWEST_TELLING_LETTERS;
  if (is_telling || g_ascii_isupper (*text))
    format.uses |= AS_WHOLE;
  if (is_telling && (g_str_has_suffix (text, ".") || (has_number && !has_string)))
    format.uses |= AS_PART | AS_ARGUMENT;
  if (is_telling && !g_ascii_isupper (*text) && strchr (text, ' ') != NULL)
    format.uses |= AS_ARGUMENT;
  if (is_telling && has_string && g_str_has_suffix (text, ". %s"))
    format.uses |= AS_PART;
  if (format.n_letters > 0)
    g_array_append_val (formats, format);
}

static guint32
read_word (TgText file, guint64 offset)
{
  guint32 word = 0;

  if (offset + sizeof word <= file.length)
    memcpy (&word, file.data + offset, sizeof word);
  return word;
}

/* gettext cannot list a catalogue's messages, so this reads the MO file's table of them. */
static void
add_formats (GArray *formats, TgText file)
{
  const guint32 count = read_word (file, 0) == MO_MAGIC ? read_word (file, 8) : 0;
  const guint64 table = read_word (file, 12);

  for (guint64 i = 0; i < count && table + 8 * i < file.length; i++)
    {
      const guint64 length = read_word (file, table + 8 * i);
      const guint64 offset = read_word (file, table + 8 * i + 4);
      const char *singular = offset + length < file.length ? file.data + offset : "";
      const char *plural =
          *singular != '\0' && strlen (singular) < length ? singular + strlen (singular) + 1 : NULL;

      if (strchr (singular, CONTEXT_SEPARATOR) != NULL)
        continue;
      if (plural != NULL)
        add_format (formats, plural, singular, plural);
      add_format (formats, singular, singular, plural);
    }
}

static gpointer
load_formats (gpointer unused)
{
  static char *contents; /* The formats point into it. */
  GArray *formats = g_array_new (FALSE, FALSE, sizeof (Format));
  gsize length = 0;

  for (const char *const *name = g_get_language_names (); *name != NULL && contents == NULL; name++)
    {
      g_autofree char *path = g_build_filename (bindtextdomain (GETTEXT_PACKAGE, NULL), *name,
                                                "LC_MESSAGES", GETTEXT_PACKAGE ".mo", NULL);

      g_file_get_contents (path, &contents, &length, NULL);
    }
  add_formats (formats, (TgText){ contents, length });
  return formats;
}

/* Whether all from @at to @end fits @format, whose first conversion is argument @index. */
static gboolean
fits (const char *format, const char *at, const char *end, guint index, Match *match)
{
  const char *specifier;

  for (; *format != '%' || format[1] == '%'; format += 1 + (*format == '%'), at++)
    if (*format == '\0' || at == end || *at != *format)
      return *format == '\0' && at == end;

  specifier = find_specifier (format);
  if (*specifier == '\0' || index == MOST_ARGUMENTS)
    return FALSE;
  match->is_phrase[index] = *specifier == 's' && !g_str_has_prefix (specifier + 1, "”");
  for (const char *stop = at; stop <= end; stop++)
    {
      match->arguments[index] = (TgText){ at, (gsize) (stop - at) };
      if ((stop > at || *specifier == 's') && fits (specifier + 1, stop, end, index + 1, match))
        return TRUE;
      if (stop == end || (*specifier != 's' && strchr ("0123456789+-.", *stop) == NULL))
        break;
      /* What opens a sentence does not reach back into the one before. */
      if (format == match->format->text && (*stop == '.' || *stop == ':') && stop[1] == ' ')
        break;
    }
  return FALSE;
}

/* Replaces @best by any format that fits @text and has more letters. */
static void
improve_match (Match *best, TgText text, Uses use)
{
  static GOnce once = G_ONCE_INIT;
  const GArray *formats = g_once (&once, load_formats, NULL);
  Match match = { .length = text.length };

  for (guint i = 0; i < formats->len; i++)
    {
      match.format = &g_array_index (formats, Format, i);
      if ((match.format->uses & use) != 0
          && (best->format == NULL || match.format->n_letters > best->format->n_letters)
          && fits (match.format->text, text.data, text.data + text.length, 0, &match))
        *best = match;
    }
}

static const char *
translate (const Match *match)
{
  const Format *format = match->format;
  guint64 count = 0;

  if (format->plural == NULL)
    return dgettext (GETTEXT_PACKAGE, format->singular);
  for (guint i = 0; count == 0 && i < MOST_ARGUMENTS; i++)
    if (match->arguments[i].length > 0)
      count = g_ascii_strtoull (match->arguments[i].data, NULL, 10);
  return dngettext (GETTEXT_PACKAGE, format->singular, format->plural,
                    format->text == format->singular ? 1 : MAX (count, 2));
}

/* "1,113" would be a fraction to many readers. */
static gboolean
append_count (GString *out, TgText text)
{
  g_autofree char *copy = g_strndup (text.data, text.length);
  g_auto (GStrv) groups = g_strsplit (copy, ",", -1);
  g_autofree char *count = g_strjoinv (C_ ("thousands separator", ","), groups);

  if (!g_regex_match_simple ("^[1-9][0-9]{0,2}(,[0-9]{3})+$", copy, 0, 0))
    return FALSE;
  g_string_append (out, count);
  return TRUE;
}

static void append_retold (GString *out, TgText text, guint depth);

static void
append_match (GString *out, const Match *match, guint depth)
{
  guint next = 0;

  for (const char *at = translate (match); *at != '\0'; at++)
    if (*at != '%' || *find_specifier (at) == '\0')
      g_string_append_c (out, *at);
    else if (at[1] == '%')
      g_string_append_c (out, *++at);
    else
      {
        char *after = NULL;
        const guint64 position = g_ascii_strtoull (at + 1, &after, 10);
        const guint64 named = *after == '$' ? position - 1 : next++;
        const guint64 index = MIN (named, MOST_ARGUMENTS - 1);
        const TgText argument = match->arguments[index];

        if (!match->is_phrase[index] || depth == MOST_NESTING)
          g_string_append_len (out, argument.data, (gssize) argument.length);
        else if (!append_count (out, argument))
          append_retold (out, argument, depth + 1);
        at = find_specifier (at);
      }
}

static gboolean
is_stop (const char *at)
{
  return strchr (".:,", *at) != NULL && at[1] == ' ';
}

static void
append_retold (GString *out, TgText text, guint depth)
{
  const char *end = text.data + text.length;
  gboolean begins_part = TRUE, is_quoted = FALSE;

  for (const char *at = text.data; at < end;)
    {
      Match match = { NULL };

      for (const char *stop = at; begins_part && stop < end; stop++)
        if (is_stop (stop) || stop + 1 == end)
          improve_match (&match, (TgText){ at, (gsize) (stop - at) + (*stop != ':') }, AS_PART);
      if (at == text.data)
        improve_match (&match, text, depth == 0 ? AS_WHOLE : AS_ARGUMENT);
      if (match.format != NULL)
        {
          append_match (out, &match, depth);
          at += match.length;
          begins_part = FALSE;
          continue;
        }
      is_quoted = g_str_has_prefix (at, "“") || (is_quoted && !g_str_has_prefix (at, "”"));
      begins_part = !is_quoted && at > text.data && is_stop (at - 1);
      g_string_append_c (out, *at++);
    }
}

void
tg_retell_append (GString *out, const char *english)
{
  if (tg_language_is_translated () && strlen (english) <= LONGEST_RETOLD)
    append_retold (out, tg_text (english), 0);
  else
    g_string_append (out, english);
}

char *
tg_retell (const char *english)
{
  GString *out = g_string_new (NULL);

  tg_retell_append (out, english);
  return g_string_free (out, FALSE);
}
