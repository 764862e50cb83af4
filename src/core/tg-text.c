#include "core/tg-text.h"

#include "core/tg-i18n.h"
#include "core/tg-memory.h"
#include "core/tg-system.h"

#include <float.h>
#ifdef __SSE2__
#include <emmintrin.h>
#endif

#define NO_BREAK_SPACE "\xc2\xa0"
#define CONTROL_PICTURES 0x2400

TgText
tg_text_trim_slowly (TgText text)
{
  while (text.length > 0)
    {
      const char *end = text.data + text.length;

      if (g_ascii_isspace (text.data[0]))
        text = (TgText){ text.data + 1, text.length - 1 };
      else if (g_ascii_isspace (end[-1]))
        text.length--;
      else if (text.length >= 2 && memcmp (text.data, NO_BREAK_SPACE, 2) == 0)
        text = (TgText){ text.data + 2, text.length - 2 };
      else if (text.length >= 2 && memcmp (end - 2, NO_BREAK_SPACE, 2) == 0)
        text.length -= 2;
      else
        break;
    }
  return text;
}

static char *
fold_any_name (const char *name)
{
  g_autofree char *valid = g_utf8_make_valid (name, -1);
  GString *folded = g_string_new (NULL);

  for (const char *at = valid; *at != '\0'; at = g_utf8_next_char (at))
    {
      const gunichar character = g_utf8_get_char (at);

      if (g_unichar_isalnum (character))
        g_string_append_unichar (folded, g_unichar_tolower (character));
    }
  return g_string_free (folded, FALSE);
}

char *
tg_text_fold_name (const char *name)
{
  g_autofree char *folded = g_malloc (strlen (name) + 1);
  char *end = folded;

  for (const char *at = name; *at != '\0'; at++)
    if ((guchar) *at >= 0x80)
      return fold_any_name (name);
    else if (g_ascii_isalnum (*at))
      *end++ = (char) (*at | ('a' - 'A')); /* Digits have that bit already. */
  *end = '\0';
  return g_steal_pointer (&folded);
}

gboolean
tg_text_contains (TgText text, const char *word)
{
  const gsize length = strlen (word);
  gsize at = 0;

#ifdef __SSE2__
  /* Tries 16 places at once by the first and last letters, which memmem() does not. */
  const __m128i first = _mm_set1_epi8 (word[0]), last = _mm_set1_epi8 (word[length - 1]);

  for (; at + length + sizeof (__m128i) <= text.length; at += sizeof (__m128i))
    {
      const __m128i firsts = _mm_loadu_si128 ((gconstpointer) (text.data + at));
      const __m128i lasts = _mm_loadu_si128 ((gconstpointer) (text.data + at + length - 1));
      guint places = (guint) _mm_movemask_epi8 (
          _mm_and_si128 (_mm_cmpeq_epi8 (firsts, first), _mm_cmpeq_epi8 (lasts, last)));

      __builtin_prefetch (text.data + at + TG_PREFETCH_BYTES);
      for (; places != 0; places &= places - 1)
        if (memcmp (text.data + at + __builtin_ctz (places), word, length) == 0)
          return TRUE;
    }
#endif
  return at < text.length && tg_bytes_find (text.data + at, text.length - at, word, length) != NULL;
}

static gboolean
read_plain_number (const char *text, double *number)
{
  const char *digits = text + (*text == '-');
  char *end = NULL;

  if (!g_ascii_isdigit (*digits) || digits[strspn (digits, "0123456789.")] != '\0')
    return FALSE;
  if (strlen (digits) <= DBL_DIG && strchr (digits, '.') == NULL)
    {
      for (*number = 0; *digits != '\0'; digits++)
        *number = *number * 10 + (*digits - '0');
      *number = *text == '-' ? -*number : *number;
      return TRUE;
    }
  *number = g_ascii_strtod (text, &end);
  return *end == '\0';
}

/* Compares two runs of digits by value, and moves past them. */
static int
compare_digit_runs (const char **a, const char **b)
{
  const char *first = *a + strspn (*a, "0");
  const char *second = *b + strspn (*b, "0");
  const gsize first_length = strspn (first, "0123456789");
  const gsize second_length = strspn (second, "0123456789");

  *a = first + first_length;
  *b = second + second_length;
  if (first_length != second_length)
    return first_length < second_length ? -1 : 1;
  return memcmp (first, second, first_length);
}

static int
compare_words (const char *a, const char *b)
{
  while (*a != '\0' || *b != '\0')
    {
      const int order = g_ascii_isdigit (*a) && g_ascii_isdigit (*b)
                            ? compare_digit_runs (&a, &b)
                            : (guchar) g_ascii_tolower (*a++) - (guchar) g_ascii_tolower (*b++);

      if (order != 0)
        return order;
    }
  return 0;
}

int
tg_text_compare_natural (const char *a, const char *b)
{
  double first = 0;
  double second = 0;
  const gboolean a_is_number = read_plain_number (a, &first);
  const gboolean b_is_number = read_plain_number (b, &second);
  int order;

  /* Empty, then numbers, then words: mixing the classes would make the order intransitive. */
  if (*a == '\0' || *b == '\0')
    order = 0;
  else if (a_is_number != b_is_number)
    order = a_is_number ? -1 : 1;
  else if (a_is_number)
    order = (first > second) - (first < second);
  else
    order = compare_words (a, b);

  return order != 0 ? order : strcmp (a, b);
}

static char *
write_number_key (char *out, double number)
{
  guint64 bits;

  number = number == 0 ? 0 : number; /* There is no negative zero. */
  memcpy (&bits, &number, sizeof bits);
  bits = GUINT64_TO_BE (number < 0 ? ~bits : bits | G_GUINT64_CONSTANT (1) << 63);
  memcpy (out, &bits, sizeof bits);
  return out + sizeof bits;
}

/* A run of digits is a zero, its length and the digits that count. */
static char *
write_words_key (char *out, const char *text)
{
  while (*text != '\0')
    {
      gsize length = 0;

      if (!g_ascii_isdigit (*text))
        {
          *out++ = (char) (*text + (*text >= 'A' && *text <= 'Z' ? 'a' - 'A' : 0));
          text++;
          continue;
        }
      while (*text == '0')
        text++;
      while (g_ascii_isdigit (text[length]))
        length++;
      *out++ = '0';
      for (gsize left = length; left >= G_MAXUINT8; left -= G_MAXUINT8)
        *out++ = (char) G_MAXUINT8;
      *out++ = (char) (length % G_MAXUINT8);
      for (; length > 0; length--)
        *out++ = *text++;
    }
  *out++ = '\0';
  return out;
}

void
tg_text_append_natural_key (GString *key, const char *text)
{
  const gsize start = key->len;
  double number = 0;
  const gboolean is_number = text != NULL && read_plain_number (text, &number);
  char *out =
      g_string_set_size (key, start + 3 * tg_text (text).length + 2 + sizeof number)->str + start;

  *out++ = (char) (text == NULL ? 0 : *text == '\0' ? 1 : is_number ? 2 : 3);
  if (is_number)
    out = write_number_key (out, number);
  else if (text != NULL)
    out = write_words_key (out, text);
  g_string_truncate (key, (gsize) (out - key->str));
}

static gboolean
is_invisible_command (gunichar character)
{
  return (character >= 0x7f && character <= 0x9f) || (character >= 0x2028 && character <= 0x202e)
         || (character >= 0x2066 && character <= 0x2069);
}

void
tg_text_append_printable (GString *out, const char *text)
{
  g_autofree char *repaired = NULL;
  const char *start = text;

  /* Most text is all plain ASCII. */
  while (*text >= ' ' && *text <= '~')
    text++;
  g_string_append_len (out, start, text - start);
  if (*text != '\0' && !g_utf8_validate (text, -1, NULL))
    repaired = g_utf8_make_valid (text, -1);
  for (const char *at = repaired != NULL ? repaired : text; *at != '\0'; at = g_utf8_next_char (at))
    {
      const gunichar character = g_utf8_get_char (at);

      if (character < ' ')
        g_string_append_unichar (out, CONTROL_PICTURES + character);
      else if (is_invisible_command (character))
        g_string_append_printf (out, "<U+%04X>", character);
      else
        g_string_append_unichar (out, character);
    }
}

char *
tg_text_format_count (guint64 count)
{
  GString *text = g_string_new (NULL);

  g_string_printf (text, "%" G_GUINT64_FORMAT, count);
  for (gssize at = (gssize) text->len - 3; at > 0; at -= 3)
    g_string_insert (text, at, C_ ("thousands separator", ","));
  return g_string_free (text, FALSE);
}

char *
tg_text_dup (TgText text)
{
  return g_strndup (text.length > 0 ? text.data : "", text.length);
}

char *
tg_text_dup_unless_empty (TgText text)
{
  return text.length > 0 ? g_strndup (text.data, text.length) : NULL;
}

gboolean
tg_string_is_blank (const char *string)
{
  return tg_text_trim (tg_text (string)).length == 0;
}

int
tg_strings_find (const char *const *strings, gsize n_strings, const char *string)
{
  for (gsize i = 0; i < n_strings; i++)
    if (g_strcmp0 (strings[i], string) == 0)
      return (int) i;
  return -1;
}

gboolean
tg_bytes_have_magic (GBytes *bytes, gsize offset, const char *magic)
{
  const char *data = g_bytes_get_region (bytes, 1, offset, strlen (magic));

  return data != NULL && memcmp (data, magic, strlen (magic)) == 0;
}
