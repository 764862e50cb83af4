/* Names are too short for uchardet. So each code page is tried against the ranges that hold its
 * language's everyday letters, which overlap little. */
#include "import/package/tg-member-names.h"

#include "import/tg-code-page.h"
#include "import/tg-encoding.h"

/* What PKWARE's APPNOTE prescribes. */
#define DEFAULT_ENCODING "CP437"

static const char *const oem_pages[][2] = {
  { "WINDOWS-1252", "CP850" }, { "ISO-8859-15", "CP850" },  { "WINDOWS-1250", "CP852" },
  { "WINDOWS-1251", "CP866" }, { "WINDOWS-1253", "CP737" }, { "WINDOWS-1254", "CP857" },
  { "WINDOWS-1255", "CP862" }, { "WINDOWS-1257", "CP775" },
};

/* Hangul comes before Chinese, since its range lies within that one. */
static const char *const everyday_letters[][2] = {
  { "CP866", "(?<![A-Za-z\\x80-\\xff])([\\x80-\\x9f\\xf0]?[\\xa0-\\xaf\\xe0-\\xef\\xf1]+){1,3}+"
             "(?![A-Za-z\\x80-\\xff])|[\\x80-\\x9f]{2,}+(?![A-Za-z\\x80-\\xff])|\\xfc" },
  { "CP932", "[\\x81-\\x83\\x87-\\x98][\\x40-\\x7e\\x80-\\xfc]" },
  { "CP949", "[\\xb0-\\xc8][\\xa1-\\xfe]" },
  { "GB18030", "[\\xa1\\xa3\\xb0-\\xd7][\\xa1-\\xfe]" },
  { "BIG5", "[\\xa1\\xa4-\\xc6][\\x40-\\x7e\\xa1-\\xfe]" },
};

static gboolean
is_made_of (const GString *names, const char *letter)
{
  g_autofree char *pattern = g_strdup_printf ("\\A(?:[\\x01-\\x7f]|%s)*+\\z", letter);

  return g_regex_match_simple (pattern, names->str, G_REGEX_RAW, 0);
}

const char *
tg_member_names_find_encoding (const GString *names, const char *given)
{
  static const char *const western[] = { "CP850", "WINDOWS-1252" };
  const char *chosen = given != NULL ? tg_encoding_resolve (given) : "UTF-8";

  for (gsize i = 0; i < G_N_ELEMENTS (oem_pages); i++)
    if (g_str_equal (chosen, oem_pages[i][0]))
      return oem_pages[i][1];
  if (!g_str_has_prefix (chosen, "UTF"))
    return chosen;
  for (gsize i = 0; i < G_N_ELEMENTS (western); i++)
    if (tg_code_page_reads_as_western (names, western[i]))
      return western[i];
  for (gsize i = 0; i < G_N_ELEMENTS (everyday_letters); i++)
    if (is_made_of (names, everyday_letters[i][1]))
      return everyday_letters[i][0];
  return DEFAULT_ENCODING;
}

char *
tg_member_name_decode (TgText name, const char *encoding)
{
  g_autoptr (GString) text = g_string_new (NULL);

  if (!tg_encoding_append (text, name, "UTF-8", NULL)
      && !tg_encoding_append (g_string_truncate (text, 0), name, encoding, NULL))
    tg_encoding_append (g_string_truncate (text, 0), name, DEFAULT_ENCODING, NULL);
  return g_utf8_make_valid (text->str, (gssize) text->len);
}
