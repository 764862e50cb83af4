/* Finds a text file's encoding. Its bytes outrank its declaration, since editors save a file anew
 * without changing what it declares. */
#include "import/tg-decode.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-memory.h"
#include "core/tg-parallel.h"
#include "import/tg-code-page.h"

#define HEAD_BYTES ((gsize) 256 * 1024)

typedef struct
{
  const char *encoding;
  const char *start;
  gsize start_length;
  gsize mark_length;
} Signature;

/* Chosen, by address, only for text that has been found valid. */
static const char utf8[] = "UTF-8";

static const Signature signatures[] = {
  { "UTF-8", "\xEF\xBB\xBF", 3, 3 },    { "UTF-32LE", "\xFF\xFE\0\0", 4, 4 },
  { "UTF-32BE", "\0\0\xFE\xFF", 4, 4 }, { "UTF-16LE", "\xFF\xFE", 2, 2 },
  { "UTF-16BE", "\xFE\xFF", 2, 2 },     { "UTF-32LE", "<\0\0\0", 4, 0 },
  { "UTF-32BE", "\0\0\0<", 4, 0 },
};

static const Signature unmarked_utf16[] = { { .encoding = "UTF-16LE" },
                                            { .encoding = "UTF-16BE" } };

char *
tg_decode_dup_head (GBytes *bytes)
{
  gsize size = 0;
  const guchar *data = g_bytes_get_data (bytes, &size);
  char *head = g_malloc (MIN (size, HEAD_BYTES) + 1);
  gsize length = 0;

  for (gsize i = 0; i < MIN (size, HEAD_BYTES); i++)
    {
      head[length] = (char) data[i];
      length += data[i] != 0 && data[i] < 0x80;
    }
  head[length] = '\0';
  return g_strchug (head);
}

static const Signature *
find_signature (TgText raw)
{
  for (gsize i = 0; i < G_N_ELEMENTS (signatures); i++)
    if (raw.length >= signatures[i].start_length
        && memcmp (raw.data, signatures[i].start, signatures[i].start_length) == 0)
      return &signatures[i];

  /* With no mark, UTF-16 shows itself by the zero bytes of its first two characters. */
  if (raw.length >= 4 && (raw.data[0] == 0) == (raw.data[2] == 0)
      && (raw.data[1] == 0) == (raw.data[3] == 0) && (raw.data[0] == 0) != (raw.data[1] == 0))
    return &unmarked_utf16[raw.data[0] == 0];
  return NULL;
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
  if (text != NULL && memchr (text, '\0', length) != NULL)
    {
      g_set_error_literal (error, G_CONVERT_ERROR, G_CONVERT_ERROR_EMBEDDED_NUL,
                           _ ("it holds a zero character"));
      g_clear_pointer (&text, g_free);
    }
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
  if (*bad_byte == '\0')
    tg_fail_in_file (error, TG_ERROR_MALFORMED, input->path, place,
                     _ ("Ask for a complete, unedited export."),
                     _ ("The text holds a zero byte, which is a sign of damage."));
  else
    tg_fail_in_file (error, TG_ERROR_NEEDS_ENCODING, input->path, place,
                     _ ("Name its encoding, such as windows-1252, or export it again."),
                     _ ("The text is not valid UTF-8, and the file declares no other encoding."));
}

/* FALSE only where all 64 bytes are ASCII, and none is zero or an escape. */
static inline gboolean
needs_a_look (const guchar *bytes)
{
  guchar found = 0;

  __builtin_prefetch (bytes + TG_PREFETCH_BYTES);
  for (guint i = 0; i < 64; i++)
    found |= ((guchar) (bytes[i] - 1) >= 0x7f) | (bytes[i] == '\033');
  return found != 0;
}

typedef struct
{
  TgText raw;
  int is_doubtful; /* Atomic. */
} Validation;

/* The start of the character that holds the byte at @at. */
static gsize
find_character (TgText raw, gsize at)
{
  for (guint i = 0; i < 3 && at > 0 && at < raw.length && (raw.data[at] & 0xc0) == 0x80; i++)
    at--;
  return MIN (at, raw.length);
}

static void
validate_stretch (guint stretch, guint next, guint worker, gpointer data)
{
  Validation *self = data;
  const gsize begin = find_character (self->raw, stretch * TG_STRETCH_BYTES);
  const gsize end = find_character (self->raw, next * TG_STRETCH_BYTES);
  const char *text = self->raw.data;
  gboolean is_plain = !g_atomic_int_get (&self->is_doubtful);

  for (gsize at = begin, after; is_plain && at < end; at = after)
    {
      after = at + 64;
      if (after <= end && !needs_a_look ((const guchar *) text + at))
        continue;
      after = after < end ? find_character (self->raw, after) : end;
      is_plain = g_utf8_validate_len (text + at, after - at, NULL)
                 && memchr (text + at, '\033', after - at) == NULL;
    }
  tg_memory_release_mapped (text + begin, end - begin);
  if (!is_plain)
    g_atomic_int_set (&self->is_doubtful, TRUE);
}

/* Text in a code page is all but never valid UTF-8 by chance, unless it is plain ASCII. The ISO
 * 2022 encodings are the exception, and show themselves by their escapes. @bad_byte is set only
 * for other text, and is its end if escapes are all that is odd. */
static gboolean
is_utf8 (TgText raw, const char **bad_byte)
{
  Validation validation = { raw, FALSE };

  tg_parallel_for ((guint) ((raw.length - 1) / TG_STRETCH_BYTES + 1), 1, validate_stretch,
                   &validation);
  if (validation.is_doubtful)
    g_utf8_validate_len (raw.data, raw.length, bad_byte);
  return !validation.is_doubtful;
}

static gboolean
is_wide (const Signature *signature)
{
  return signature != NULL && !g_str_equal (signature->encoding, "UTF-8");
}

static const char *
choose_encoding (const TgInput *input, TgText raw, const char *declared, GError **error)
{
  const char *bad_byte = NULL;

  if (raw.length == 0 || is_utf8 (raw, &bad_byte))
    return utf8;
  if (declared != NULL)
    return declared;
  if (input->options->encoding != NULL)
    return input->options->encoding;
  if (bad_byte == raw.data + raw.length)
    return utf8;
  fail_not_utf8 (input, raw, bad_byte, error);
  return NULL;
}

static TgText
get_unmarked (GBytes *bytes, const Signature **signature)
{
  TgText whole = { g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes) };

  *signature = find_signature (whole);
  if (*signature == NULL)
    return whole;
  return (TgText){ whole.data + (*signature)->mark_length,
                   whole.length - (*signature)->mark_length };
}

static GBytes *
slice_tail (GBytes *bytes, gsize length)
{
  return g_bytes_new_from_bytes (bytes, g_bytes_get_size (bytes) - length, length);
}

GBytes *
tg_decode_text (const TgInput *input, const char *declared, char **encoding, GError **error)
{
  const Signature *signature = NULL;
  TgText raw = get_unmarked (input->bytes, &signature);
  const char *chosen =
      is_wide (signature) ? signature->encoding : choose_encoding (input, raw, declared, error);
  g_autoptr (GError) cause = NULL;
  GBytes *text = NULL;

  if (chosen == NULL)
    return NULL;
  text = chosen == utf8 ? slice_tail (input->bytes, raw.length) : convert (raw, chosen, &cause);
  if (text == NULL)
    tg_fail_in_file (error, TG_ERROR_MALFORMED, input->path, NULL,
                     _ ("Export the file again, as UTF-8."),
                     _ ("The text cannot be read as %s: %s."), chosen, cause->message);
  else if (encoding != NULL)
    *encoding = g_strdup (chosen);
  return text;
}

/* secuTrial writes the mark again before every cell and delimiter. */
static GBytes *
drop_marks (GBytes *text)
{
  gsize size = 0;
  char *data = g_bytes_unref_to_data (text, &size);
  gsize length = 0;

  for (gsize i = 0; i < size; i++)
    if (size - i >= signatures[0].mark_length
        && memcmp (data + i, signatures[0].start, signatures[0].mark_length) == 0)
      i += signatures[0].mark_length - 1;
    else
      data[length++] = data[i];
  return g_bytes_new_take (data, length);
}

static void
note_guess (TgSink *sink, GBytes *text, const char *encoding)
{
  g_autofree char *word =
      tg_code_page_dup_example ((TgText){ g_bytes_get_data (text, NULL), g_bytes_get_size (text) });

  tg_sink_note (sink,
                _ ("The text names no encoding and was read as %s. If “%s” is misspelt, read it "
                   "again with the right encoding."),
                encoding, word);
}

GBytes *
tg_decode_table_text (const TgInput *input, TgSink *sink, GError **error)
{
  const Signature *signature = NULL;
  const TgText raw = get_unmarked (input->bytes, &signature);
  g_autoptr (GError) cause = NULL;
  g_autofree char *encoding = NULL;
  g_autofree char *declared = NULL;
  g_autofree char *guessed = NULL;
  GBytes *text = tg_decode_text (input, NULL, &encoding, &cause);

  if (g_error_matches (cause, TG_ERROR, TG_ERROR_NEEDS_ENCODING))
    {
      declared = tg_code_page_dup_declared (input);
      guessed = declared == NULL ? tg_code_page_guess (raw) : NULL;
    }
  if (declared != NULL || guessed != NULL)
    text = tg_decode_text (input, declared != NULL ? declared : guessed, &encoding, NULL);
  if (text == NULL)
    {
      g_propagate_error (error, g_steal_pointer (&cause));
      return NULL;
    }
  if (sink != NULL)
    tg_source_set_property (tg_sink_get_source (sink), "encoding", encoding);
  if (sink != NULL && guessed != NULL)
    note_guess (sink, text, guessed);
  return is_wide (signature) ? drop_marks (text) : text;
}
