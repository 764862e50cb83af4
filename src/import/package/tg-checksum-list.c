/* The length of a digest tells its algorithm. */
#include "import/package/tg-checksum-list.h"

#include "import/package/tg-windows-checksums.h"

#define HEX_DIGITS "0123456789abcdefABCDEF"
#define MAX_LINE_BYTES 16384

static const struct
{
  gsize n_digits;
  const char *name;
} algorithms[] = {
  { 32, "MD5" },    { 40, "SHA1" },   { 56, "SHA224" },
  { 64, "SHA256" }, { 96, "SHA384" }, { 128, "SHA512" },
};

static const char *
find_algorithm (const char *digest)
{
  for (gsize i = 0; i < G_N_ELEMENTS (algorithms); i++)
    if (strspn (digest, HEX_DIGITS) == algorithms[i].n_digits)
      return algorithms[i].name;
  return NULL;
}

/* "DIGEST  PATH", or with a star before a file that was read as binary. */
static gboolean
parse_plain (const char *line, gboolean is_announced, TgChecksum *entry)
{
  const char *rest = line + strspn (line, HEX_DIGITS);
  const gboolean is_exact = g_str_has_prefix (rest, "  ") || g_str_has_prefix (rest, " *");

  entry->algorithm = find_algorithm (line);
  if (entry->algorithm == NULL || !(is_exact || (is_announced && strchr (" \t", *rest) != NULL)))
    return FALSE;
  entry->digest = g_ascii_strdown (line, rest - line);
  entry->path = g_strdup (rest + (g_str_has_prefix (rest, " *") ? 2 : strspn (rest, " \t")));
  return TRUE;
}

/* "SHA256 (PATH) = DIGEST", or OpenSSL's "SHA2-256(PATH)= DIGEST". */
static gboolean
parse_tagged (const char *line, TgChecksum *entry)
{
  g_autoptr (GRegex) form =
      g_regex_new ("^(?:MD5|SHA2?-?(?:1|224|256|384|512)) ?\\((.+)\\) ?= ([[:xdigit:]]+) *$",
                   G_REGEX_RAW, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;
  g_autofree char *digest =
      g_regex_match (form, line, 0, &match) ? g_match_info_fetch (match, 2) : NULL;

  entry->algorithm = digest != NULL ? find_algorithm (digest) : NULL;
  if (entry->algorithm == NULL)
    return FALSE;
  entry->digest = g_ascii_strdown (digest, -1);
  entry->path = g_match_info_fetch (match, 1);
  return TRUE;
}

/* A leading backslash says that the path has "\n", "\r" and "\\" in it. */
static void
unescape_path (char *path)
{
  for (const char *from = path; (*path = *from) != '\0'; from++, path++)
    if (from[0] == '\\' && from[1] != '\0')
      {
        from++;
        *path = (char) (*from == 'n' ? '\n' : *from == 'r' ? '\r' : *from);
      }
}

static gboolean
add_line (TgChecksumList *self, const char *line, guint number, gboolean is_announced)
{
  const gboolean is_escaped = line[0] == '\\';
  TgChecksum entry = { .line = number };

  /* The last two open a list that is signed in the clear. */
  if (line[strspn (line, " \t")] == '\0' || line[0] == '#' || line[0] == ';'
      || g_str_has_prefix (line, "-----BEGIN PGP SIGNED") || g_str_has_prefix (line, "Hash: "))
    return TRUE;
  if (!parse_plain (line + is_escaped, is_announced, &entry)
      && !(strchr ("MS", line[is_escaped]) != NULL && parse_tagged (line + is_escaped, &entry)))
    return FALSE;
  if (is_escaped)
    unescape_path (entry.path);
  g_array_append_val (self->entries, entry);
  return TRUE;
}

static void
entry_clear (gpointer entry)
{
  g_free (((TgChecksum *) entry)->digest);
  g_free (((TgChecksum *) entry)->path);
}

void
tg_checksum_list_init (TgChecksumList *self, const char *text, gsize length, gboolean is_announced)
{
  guint number = 1;

  *self = (TgChecksumList){ .entries = g_array_new (FALSE, FALSE, sizeof (TgChecksum)) };
  g_array_set_clear_func (self->entries, entry_clear);
  if (tg_windows_checksums_read (self, (TgText){ text, length }))
    return;
  for (gsize at = 0; at < length && (is_announced || self->bad_line == 0); at++, number++)
    {
      const gsize start = at;
      g_autofree char *line = NULL;

      while (at < length && text[at] != '\n' && text[at] != '\r')
        at++;
      line = g_strndup (text + start, MIN (at - start, MAX_LINE_BYTES));
      if (g_str_equal (line, "-----BEGIN PGP SIGNATURE-----"))
        return;
      if ((at - start > MAX_LINE_BYTES || !add_line (self, line, number, is_announced))
          && self->bad_line == 0)
        self->bad_line = number;
      at += at + 1 < length && text[at] == '\r' && text[at + 1] == '\n';
    }
}

void
tg_checksum_list_clear (TgChecksumList *self)
{
  g_clear_pointer (&self->entries, g_array_unref);
}
