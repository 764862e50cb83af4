/* Finds an XML file's encoding. Its bytes outrank its declaration, since editors save a file anew
 * without changing what it declares. */
#include "import/odm/tg-xml-text.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"

#define HEAD_BYTES ((gsize) 256 * 1024)

typedef struct
{
  const char *encoding;
  const char *start;
  gsize start_length;
  gsize mark_length;
} Signature;

static const Signature signatures[] = {
  { "UTF-8", "\xEF\xBB\xBF", 3, 3 },    { "UTF-32LE", "\xFF\xFE\0\0", 4, 4 },
  { "UTF-32BE", "\0\0\xFE\xFF", 4, 4 }, { "UTF-16LE", "\xFF\xFE", 2, 2 },
  { "UTF-16BE", "\xFE\xFF", 2, 2 },     { "UTF-32LE", "<\0\0\0", 4, 0 },
  { "UTF-32BE", "\0\0\0<", 4, 0 },      { "UTF-16LE", "<\0", 2, 0 },
  { "UTF-16BE", "\0<", 2, 0 },
};

char *
tg_xml_text_dup_head (GBytes *bytes)
{
  gsize size = 0;
  const guchar *data = g_bytes_get_data (bytes, &size);
  GString *head = g_string_new (NULL);

  for (gsize i = 0; i < MIN (size, HEAD_BYTES); i++)
    if (data[i] != 0 && data[i] < 0x80)
      g_string_append_c (head, (char) data[i]);
  return g_strchug (g_string_free (head, FALSE));
}

static const Signature *
find_signature (TgText raw)
{
  for (gsize i = 0; i < G_N_ELEMENTS (signatures); i++)
    if (raw.length >= signatures[i].start_length
        && memcmp (raw.data, signatures[i].start, signatures[i].start_length) == 0)
      return &signatures[i];
  return NULL;
}

/* NULL where the declaration names no code page. */
static char *
dup_declared_code_page (GBytes *bytes)
{
  g_autofree char *head = tg_xml_text_dup_head (bytes);
  g_autoptr (GRegex) declaration = g_regex_new (
      "^<\\?xml[^>]*encoding\\s*=\\s*[\"'](?!utf|(?:us-)?ascii|unicode|ucs)([\\w.:-]+)",
      G_REGEX_CASELESS, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;

  return g_regex_match (declaration, head, 0, &match) ? g_match_info_fetch (match, 1) : NULL;
}

static GBytes *
convert (TgText raw, const char *encoding, GError **error)
{
  gsize length = 0;
  char *text = NULL;

  /* Windows writes its quotes, dashes and euro sign under the name of Latin-1. */
  if (g_ascii_strcasecmp (encoding, "ISO-8859-1") == 0)
    text = g_convert (raw.data, (gssize) raw.length, "UTF-8", "WINDOWS-1252", NULL, &length, NULL);
  if (text == NULL)
    text = g_convert (raw.data, (gssize) raw.length, "UTF-8", encoding, NULL, &length, error);
  return text != NULL ? g_bytes_new_take (text, length) : NULL;
}

static void
fail_not_utf8 (const TgInput *input, TgText raw, const char *bad_byte, GError **error)
{
  guint line = 1;
  g_autofree char *place = NULL;

  for (const char *c = raw.data; c < bad_byte; c++)
    line += *c == '\n';
  place = g_strdup_printf (_ ("line %u"), line);
  tg_fail_in_file (error, TG_ERROR_NEEDS_ENCODING, input->path, place,
                   _ ("Name its encoding, such as windows-1252, or export it again."),
                      _ ("The text is not valid UTF-8, and the file declares no other encoding."));
}

/* Text in a code page is all but never valid UTF-8 by chance, unless it is plain ASCII. The ISO
 * 2022 encodings are the exception, and show themselves by their escapes. */
static gboolean
is_utf8 (TgText raw, const char **bad_byte)
{
  return g_utf8_validate_len (raw.data, raw.length, bad_byte)
         && memchr (raw.data, '\033', raw.length) == NULL;
}

static char *
choose_encoding (const TgInput *input, TgText raw, const Signature *signature, GError **error)
{
  const char *bad_byte = NULL;
  char *declared = NULL;

  if (signature != NULL && !g_str_equal (signature->encoding, "UTF-8"))
    return g_strdup (signature->encoding);
  if (raw.length == 0 || is_utf8 (raw, &bad_byte))
    return g_strdup ("UTF-8");
  declared = dup_declared_code_page (input->bytes);
  if (declared != NULL)
    return declared;
  if (input->options != NULL && input->options->encoding != NULL)
    return g_strdup (input->options->encoding);
  /* The parser names the place of a stray control character. */
  if (bad_byte == raw.data + raw.length || *bad_byte == '\0')
    return g_strdup ("UTF-8");
  fail_not_utf8 (input, raw, bad_byte, error);
  return NULL;
}

GBytes *
tg_xml_text_decode (const TgInput *input, char **encoding, GError **error)
{
  TgText whole = { g_bytes_get_data (input->bytes, NULL), g_bytes_get_size (input->bytes) };
  const Signature *signature = find_signature (whole);
  gsize mark_length = signature != NULL ? signature->mark_length : 0;
  TgText raw = { whole.data + mark_length, whole.length - mark_length };
  g_autofree char *chosen = choose_encoding (input, raw, signature, error);
  g_autoptr (GError) cause = NULL;
  GBytes *text = NULL;

  if (chosen == NULL)
    return NULL;
  text = g_str_equal (chosen, "UTF-8")
             ? g_bytes_new_from_bytes (input->bytes, mark_length, raw.length)
             : convert (raw, chosen, &cause);
  if (text == NULL)
    tg_fail_in_file (error, TG_ERROR_MALFORMED, input->path, NULL,
                     _ ("Export the file again, as UTF-8."),
                        _ ("The text cannot be read as %s: %s."), chosen, cause->message);
  else if (encoding != NULL)
    *encoding = g_steal_pointer (&chosen);
  return text;
}
