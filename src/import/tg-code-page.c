/* uchardet knows languages, but a trail has few words that are not ASCII, and on few it errs. So
 * with little to go on, the Western code pages are tried first, by how their letters fall. */
#include "import/tg-code-page.h"

#include "import/tg-decode.h"

#include <uchardet.h>

#define MOST_EVIDENCE_BYTES ((gsize) 256 * 1024)

/* Of different cells, since a trail repeats the same few. */
#define ENOUGH_FOREIGN_BYTES 40

/* Usual signs, by how near to letters they may stand. */
#define SIGNS_APART "±€£§•×÷½¼¾"
#define SIGNS_BESIDE "°µ²³«»“”„‘…®©™¿¡ºª"
#define SIGNS_WITHIN "\u00a0’–—´·"
#define LONGEST_ACCENTED_RUN 3

char *
tg_code_page_dup_declared (const TgInput *input)
{
  g_auto (GStrv) names = input->list_siblings != NULL ? input->list_siblings (input) : NULL;

  for (guint i = 0; names != NULL && names[i] != NULL; i++)
    if (g_str_has_prefix (names[i], "ExportOptions"))
      {
        g_autoptr (GBytes) bytes = input->open_sibling (input, names[i]);
        g_autofree char *head = bytes != NULL ? tg_decode_dup_head (bytes) : g_strdup ("");
        g_auto (GStrv) parts = g_regex_split_simple ("charset=\"?([\\w-]+)", head, 0, 0);

        if (g_strv_length (parts) > 1 && g_ascii_strncasecmp (parts[1], "UTF", 3) != 0)
          return g_regex_match_simple ("mac", parts[1], G_REGEX_CASELESS, 0)
                     ? g_strdup ("MACINTOSH")
                     : g_strdup (parts[1]);
      }
  return NULL;
}

static gboolean
ends_cell (char c)
{
  return c == ',' || c == ';' || c == '\t' || c == '\r' || c == '\n' || c == '"';
}

/* The different cells that are not ASCII, a line each. NULL if one is UTF-8, as in a file that was
 * damaged or joined from two. */
static GString *
gather_evidence (TgText raw, guint *n_foreign)
{
  g_autoptr (GHashTable) seen = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GString) evidence = g_string_new (NULL);
  guint n_unicode = 0;

  for (gsize start = 0, end = 0; start < raw.length && evidence->len < MOST_EVIDENCE_BYTES;
       start = ++end)
    {
      guint n_high = 0;

      for (; end < raw.length && !ends_cell (raw.data[end]); end++)
        n_high += (guchar) raw.data[end] >= 0x80;
      if (n_high == 0 || !g_hash_table_add (seen, g_strndup (raw.data + start, end - start)))
        continue;
      n_unicode += g_utf8_validate_len (raw.data + start, end - start, NULL);
      *n_foreign += n_high;
      g_string_append_c (g_string_append_len (evidence, raw.data + start, (gssize) (end - start)),
                         '\n');
    }
  return n_unicode * 4 < g_hash_table_size (seen) ? g_steal_pointer (&evidence) : NULL;
}

static gboolean
is_natural (gunichar before, gunichar character, gunichar after)
{
  const int n_letters = (g_unichar_isalpha (before) ? 1 : 0) + (g_unichar_isalpha (after) ? 1 : 0);

  if (g_utf8_strchr (SIGNS_APART, -1, character) != NULL)
    return n_letters == 0;
  if (g_utf8_strchr (SIGNS_BESIDE, -1, character) != NULL)
    return n_letters < 2;
  if (g_utf8_strchr (SIGNS_WITHIN, -1, character) != NULL)
    return TRUE;
  return character >= 0xC0 && character < 0x100 && g_unichar_isalpha (character)
         && !(g_unichar_isupper (character) && g_unichar_islower (before));
}

gboolean
tg_code_page_reads_as_western (const GString *evidence, const char *encoding)
{
  g_autofree char *text =
      g_convert (evidence->str, (gssize) evidence->len, "UTF-8", encoding, NULL, NULL, NULL);
  gunichar before = ' ';
  guint run = 0;

  for (const char *at = text; at != NULL && *at != '\0'; at = g_utf8_next_char (at))
    {
      const gunichar character = g_utf8_get_char (at);

      run = character >= 0x80 ? run + 1 : 0;
      if (run > LONGEST_ACCENTED_RUN
          || (run > 0 && !is_natural (before, character, g_utf8_get_char (g_utf8_next_char (at)))))
        return FALSE;
      before = character;
    }
  return text != NULL;
}

static char *
detect (const GString *evidence)
{
  uchardet_t detector = uchardet_new ();
  char *name = NULL;

  if (uchardet_handle_data (detector, evidence->str, evidence->len) == 0)
    {
      uchardet_data_end (detector);
      name = g_strdup (uchardet_get_charset (detector));
    }
  uchardet_delete (detector);
  return name;
}

/* These differ from Windows-1252 in few places, or in none that uchardet can weigh. */
static gboolean
is_like_western (const char *name)
{
  return g_strv_contains ((const char *const[]){ "", "ISO-8859-1", "ISO-8859-15", "ISO-8859-3",
                                                 "WINDOWS-1252", "UTF-8", NULL },
                          name);
}

char *
tg_code_page_guess (TgText raw)
{
  static const char *const western[] = { "WINDOWS-1252", "MACINTOSH", "CP850" };
  guint n_foreign = 0;
  g_autoptr (GString) evidence = gather_evidence (raw, &n_foreign);
  g_autofree char *detected = evidence != NULL ? detect (evidence) : NULL;

  if (detected != NULL && n_foreign >= ENOUGH_FOREIGN_BYTES && !is_like_western (detected))
    return g_strdup (g_str_equal (detected, "SHIFT_JIS") ? "CP932" : detected);
  for (gsize i = 0; evidence != NULL && i < G_N_ELEMENTS (western); i++)
    if (tg_code_page_reads_as_western (evidence, western[i]))
      return g_strdup (western[i]);
  return NULL;
}

char *
tg_code_page_dup_example (TgText text)
{
  gsize start = 0;
  gsize end = 0;

  for (; end < text.length && (guchar) text.data[end] < 0x80; end++)
    if (!g_ascii_isalnum (text.data[end]))
      start = end + 1;
  while (end < text.length && end - start < 60
         && ((guchar) text.data[end] >= 0x80 || g_ascii_isalnum (text.data[end])))
    end++;
  return g_utf8_make_valid (text.data + start, (gssize) (end - start));
}
