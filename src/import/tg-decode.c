/* Finds a text file's encoding. Its bytes outrank its declaration, since editors save a file anew
 * without changing what it declares. */
#include "import/tg-decode.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-memory.h"
#include "core/tg-parallel.h"
#include "import/tg-code-page.h"
#include "import/tg-encoding.h"

#define HEAD_BYTES ((gsize) 256 * 1024)
#define MOST_NOTED_LINES 20

/* With more bytes than one in so many unreadable, the code page is the wrong one. */
#define FOREIGN_BYTES_PER_STRAY 50

typedef struct
{
  const char *encoding;
  const char *start;
  gsize start_length;
  gsize mark_length;
} Signature;

/* One file on its way to UTF-8. */
typedef struct
{
  const TgInput *input;
  const char *declared;
  gboolean is_table;
  gboolean is_strict;

  TgText raw;           /* Without its mark. */
  const char *bad_byte; /* The first that is not UTF-8. */
  char *encoding;       /* The last that was tried. */
  GArray *strays;       /* The offsets of the bytes that it has no character for. */
  GBytes *text;
} Decoding;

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

static gboolean
is_utf8_label (const char *label)
{
  return g_str_equal (tg_encoding_resolve (label), "UTF-8");
}

static gboolean
has_few_strays (const Decoding *self)
{
  gsize n_foreign = 0;

  for (gsize i = 0; self->strays->len > 1 && i < self->raw.length; i++)
    n_foreign += (guchar) self->raw.data[i] >= 0x80;
  return self->strays->len <= MAX (1, n_foreign / FOREIGN_BYTES_PER_STRAY);
}

/* @label may be NULL. */
static gboolean
try_encoding (Decoding *self, const char *label, gboolean allows_strays)
{
  g_autoptr (GString) text = NULL;

  if (label == NULL)
    return FALSE;
  g_free (self->encoding);
  self->encoding = g_strdup (label);
  g_array_set_size (self->strays, 0);
  text = g_string_sized_new (self->raw.length);
  if (!tg_encoding_append (text, self->raw, label, allows_strays ? self->strays : NULL)
      || memchr (text->str, '\0', text->len) != NULL
      || !(is_utf8_label (label) || has_few_strays (self)))
    return FALSE;
  self->text = g_string_free_to_bytes (g_steal_pointer (&text));
  return TRUE;
}

static TgText
get_text (const Decoding *self)
{
  return (TgText){ g_bytes_get_data (self->text, NULL), g_bytes_get_size (self->text) };
}

static guint
count_line_ends (const char *from, const char *to)
{
  guint count = 0;

  for (; from < to; from++)
    count += *from == '\n' || (*from == '\r' && (from + 1 == to || from[1] != '\n'));
  return count;
}

static void
note_strays (const Decoding *self)
{
  const char *previous = self->raw.data;
  guint line = 1, n_lines = 0;

  for (guint i = 0; i < self->strays->len; i++)
    {
      const char *stray = self->raw.data + g_array_index (self->strays, gsize, i);
      const guint n_ends = count_line_ends (previous, stray);

      previous = stray;
      line += n_ends;
      if ((i > 0 && n_ends == 0) || ++n_lines > MOST_NOTED_LINES)
        continue;
      if (is_utf8_label (self->encoding))
        tg_sink_note (self->input->sink,
                      N_ ("A byte on line %u is not UTF-8. It was read as Windows-1252, or else as "
                          "“�”."),
                      line);
      else
        tg_sink_note (self->input->sink, N_ ("A byte on line %u is not %s, and was read as “�”."),
                      line, self->encoding);
    }
  if (n_lines > MOST_NOTED_LINES)
    tg_sink_note (self->input->sink, N_ ("Lines with such bytes, in all: %u."), n_lines);
}

static void
report (const Decoding *self, const char *first_label)
{
  TgSink *sink = self->input->sink;
  const char *name = tg_encoding_resolve (self->encoding);

  note_strays (self);
  if (self->declared != NULL && !g_str_equal (name, tg_encoding_resolve (self->declared)))
    tg_sink_note (sink, N_ ("The file declares the encoding %s, but was read as %s."),
                  self->declared, self->encoding);
  if (!is_utf8_label (name) && self->bad_byte < self->raw.data + self->raw.length
      && tg_encoding_is_nearly_utf8 (self->raw, FALSE))
    tg_sink_note (sink,
                  N_ ("The text was read as %s, but most of it is UTF-8. If its accents are "
                      "garbled, read it again as UTF-8."),
                  self->encoding);
  if (first_label != NULL && g_ascii_strcasecmp (first_label, name) != 0)
    tg_first_spelling_add_file (tg_sink_get_first_spelling (sink), self->raw, get_text (self), name,
                                first_label);
}

static gboolean
fail (const Decoding *self, GError **error)
{
  const char *zero = memchr (self->raw.data, '\0', self->raw.length);
  const char *at = zero != NULL            ? zero
                   : self->strays->len > 0 ? self->raw.data + g_array_index (self->strays, gsize, 0)
                                           : self->bad_byte;
  g_autofree char *place = tg_phrase_new (N_ ("line %u"), 1 + count_line_ends (self->raw.data, at));
  const char *remedy = _ ("Name its encoding, such as windows-1252, or export it again.");
  const char *path = self->input->path;

  if (zero != NULL)
    return tg_fail_in_file (error, TG_ERROR_MALFORMED, path, place,
                            _ ("Ask for a complete, unedited export."),
                            _ ("The text holds a zero byte, which is a sign of damage."));
  if (self->encoding == NULL)
    return tg_fail_in_file (
        error, TG_ERROR_NEEDS_ENCODING, path, place, remedy,
        _ ("The text is not valid UTF-8, and the file declares no other encoding."));
  if (!tg_encoding_is_known (self->encoding))
    return tg_fail_in_file (error, TG_ERROR_NEEDS_ENCODING, path, NULL, remedy,
                            _ ("The text cannot be read as %s, which is not a known encoding."),
                            self->encoding);
  return tg_fail_in_file (error, TG_ERROR_NEEDS_ENCODING, path, place, remedy,
                          _ ("The text cannot be read as %s."), self->encoding);
}

/* ASCII is declared by programs that did not look, so it counts for less than any other name. */
static gboolean
is_ascii_label (const char *label)
{
  return label != NULL && g_regex_match_simple ("^(us-)?ascii", label, G_REGEX_CASELESS, 0);
}

static gboolean
try_named (Decoding *self, const char **first_label)
{
  const TgImportOptions *options = self->input->options;
  const char *declared = is_ascii_label (self->declared) ? NULL : self->declared;
  const gboolean yields =
      declared != NULL && options->encoding != NULL
      && (options->encoding_yields
          || (is_utf8_label (options->encoding) && !tg_encoding_is_nearly_utf8 (self->raw, FALSE)));
  const char *given = yields ? NULL : options->encoding;

  *first_label = declared != NULL ? declared : options->encoding;
  return try_encoding (self, given,
                       declared == NULL ? !self->is_strict : given != NULL && is_utf8_label (given))
         || try_encoding (self, declared, !self->is_strict);
}

static gboolean
try_guess (Decoding *self)
{
  g_autofree char *guessed = tg_code_page_guess (self->raw);
  g_autofree char *word = NULL;

  if (!try_encoding (self, guessed, FALSE))
    return FALSE;
  word = tg_code_page_dup_example (get_text (self));
  if (self->input->sink != NULL)
    tg_sink_note (self->input->sink,
                  N_ ("The text names no encoding and was read as %s. If “%s” is misspelt, read it "
                      "again with the right encoding."),
                  guessed, word);
  return TRUE;
}

static gboolean
try_unnamed (Decoding *self, gboolean has_mark, const char **first_label)
{
  g_autofree char *described = self->is_table ? tg_code_page_dup_declared (self->input) : NULL;

  if (self->bad_byte == self->raw.data + self->raw.length)
    return try_encoding (self, "UTF-8", FALSE);
  if (self->is_strict)
    return FALSE;
  if (self->is_table
      && (described != NULL ? try_encoding (self, described, FALSE) : try_guess (self)))
    {
      *first_label = self->encoding;
      return TRUE;
    }
  g_clear_pointer (&self->encoding, g_free);
  return ((has_mark || tg_encoding_is_nearly_utf8 (self->raw, self->declared == NULL))
          && try_encoding (self, "UTF-8", TRUE))
         || try_encoding (self, self->declared, TRUE);
}

static void
note_plain (const Decoding *self)
{
  g_autofree char *length = g_strdup_printf ("%" G_GSIZE_FORMAT, self->raw.length);

  if (self->input->sink != NULL)
    tg_source_set_property (tg_sink_get_source (self->input->sink), TG_PROPERTY_PLAIN_BYTES,
                            length);
}

static gboolean
decode (Decoding *self, GError **error)
{
  GBytes *bytes = self->input->bytes;
  const Signature *signature = NULL;
  const char *first_label = NULL;

  self->raw = get_unmarked (bytes, &signature);
  self->strays = g_array_new (FALSE, FALSE, sizeof (gsize));
  if (is_wide (signature))
    return try_encoding (self, signature->encoding, FALSE)
           || tg_fail_in_file (error, TG_ERROR_MALFORMED, self->input->path, NULL,
                               _ ("Export the file again, as UTF-8."),
                               _ ("The text cannot be read as %s."), signature->encoding);
  if (self->raw.length == 0 || is_utf8 (self->raw, &self->bad_byte))
    {
      self->encoding = g_strdup ("UTF-8");
      self->text = g_bytes_new_from_bytes (bytes, g_bytes_get_size (bytes) - self->raw.length,
                                           self->raw.length);
      note_plain (self);
      return TRUE;
    }
  if (!try_named (self, &first_label)
      && (first_label != NULL || !try_unnamed (self, signature != NULL, &first_label)))
    return fail (self, error);
  if (self->input->sink != NULL)
    report (self, first_label);
  return TRUE;
}

static void
decoding_clear (Decoding *self)
{
  g_free (self->encoding);
  g_clear_pointer (&self->strays, g_array_unref);
  g_clear_pointer (&self->text, g_bytes_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Decoding, decoding_clear)

GBytes *
tg_decode_text (const TgInput *input, const char *declared, char **encoding, GError **error)
{
  g_auto (Decoding) self = { .input = input, .declared = declared };

  if (decode (&self, error) && encoding != NULL)
    *encoding = g_steal_pointer (&self.encoding);
  return g_steal_pointer (&self.text);
}

char *
tg_decode_settings (const char *path, GBytes *bytes, const char *encoding, GError **error)
{
  const TgImportOptions options = { .encoding = (char *) encoding };
  const TgInput input = { .path = path, .bytes = bytes, .options = &options };
  g_auto (Decoding) self = { .input = &input, .is_strict = TRUE };

  if (!decode (&self, error))
    return NULL;
  return get_text (&self).length > 0 ? g_strndup (get_text (&self).data, get_text (&self).length)
                                     : g_strdup ("");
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

GBytes *
tg_decode_table_text (const TgInput *input, GError **error)
{
  g_auto (Decoding) self = { .input = input, .is_table = TRUE };
  const Signature *signature = NULL;

  if (!decode (&self, error))
    return NULL;
  if (input->sink != NULL)
    tg_source_set_property (tg_sink_get_source (input->sink), "encoding", self.encoding);
  get_unmarked (input->bytes, &signature);
  return is_wide (signature) ? drop_marks (g_steal_pointer (&self.text))
                             : g_steal_pointer (&self.text);
}
