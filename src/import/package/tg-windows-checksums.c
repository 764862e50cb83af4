/* certutil speaks the language of its Windows, so only the shape of its lines is relied on.
 * Get-FileHash's table cuts whatever does not fit the console, and ends it with an ellipsis. */
#include "import/package/tg-windows-checksums.h"

#define ALGORITHM "(?<algorithm>MD5|SHA1|SHA256|SHA384|SHA512)"
#define DIGEST "(?<digest>[[:xdigit:]]{16,}(?:\\.{3}|…)?)"

typedef struct
{
  const char *entry;   /* Matches the lines of one file, from the start of the first. */
  const char *framing; /* The other lines that the form has. */
} Form;

static const Form forms[] = {
  /* "SHA256 hash of PATH:", "SHA256-Hash von PATH:" or "Hachage SHA256 de PATH :". */
  { "(?:\\S+ (?:de )?)?" ALGORITHM "(?:[ -][Hh]ash)? (?:of file|de(?:l| el)? archivo|du fichier|"
    "der Datei|\\S+) (?<path>.+?)(?: |\\xC2\\xA0)?:\\n(?<digest>(?:[[:xdigit:]]{2} ?){16,})\\n"
    "CertUtil ?:.*",
    "" },
  /* The same in languages that put the path elsewhere: the file is found by its digest. */
  { ".*" ALGORITHM ".*\\n(?<digest>(?:[[:xdigit:]]{2} ?){16,})\\n(?<path>)CertUtil.*", "" },
  { ALGORITHM " +" DIGEST "(?: +(?<path>.*))?", "Algorithm +Hash(?: +Path)?|[- ]+" },
  { "Algorithm +: " ALGORITHM "\\nHash +: (?<digest>[[:xdigit:]]+(?:\\n +[[:xdigit:]]+)*)\\n"
    "Path +: (?<path>.*(?:\\n +\\S.*)*)",
    "" },
  { "\"?" ALGORITHM "\"?[,;]\"?" DIGEST "\"?[,;]\"?(?<path>[^\"\\n]*)\"?",
    "#TYPE .*|\"?Algorithm\"?[,;]\"?Hash\"?[,;]\"?Path\"?" },
};

static char *
dup_without (const GMatchInfo *match, const char *name, const char *pattern)
{
  g_autofree char *text = g_match_info_fetch_named (match, name);
  g_auto (GStrv) pieces = g_regex_split_simple (pattern, text != NULL ? text : "", G_REGEX_RAW, 0);

  return g_strjoinv ("", pieces);
}

static void
add_entry (TgChecksumList *list, const GMatchInfo *match, guint line)
{
  g_autofree char *algorithm = g_match_info_fetch_named (match, "algorithm");
  g_autofree char *digest = dup_without (match, "digest", "[^[:xdigit:]]");
  const TgChecksum entry = { .algorithm = g_intern_string (algorithm),
                             .digest = g_ascii_strdown (digest, -1),
                             .path = dup_without (match, "path", "\\n +"),
                             .line = line,
                             .is_from_console = TRUE };

  g_array_append_val (list->entries, entry);
}

static GRegex *
compile (const char *pattern)
{
  g_autofree char *whole_lines = g_strdup_printf ("(?:%s)\\n", pattern);

  return g_regex_new (whole_lines, G_REGEX_RAW | G_REGEX_ANCHORED | G_REGEX_NEWLINE_LF, 0, NULL);
}

static gboolean
read_form (TgChecksumList *list, const Form *form, const char *text)
{
  g_autoptr (GRegex) entry = compile (form->entry);
  g_autoptr (GRegex) framing = compile (form->framing);
  const char *end = text + strlen (text);
  guint line = 1, bad_line = 0;

  for (const char *at = text; at < end;)
    {
      g_autoptr (GMatchInfo) match = NULL;
      const char *next = strchr (at, '\n') + 1;
      int length = 0;

      if (g_regex_match_full (entry, at, end - at, 0, 0, &match, NULL)
          && g_match_info_fetch_pos (match, 0, NULL, &length))
        {
          add_entry (list, match, line);
          next = at + length;
        }
      else if (bad_line == 0 && *at != '\n'
               && !g_regex_match_full (framing, at, end - at, 0, 0, NULL, NULL))
        bad_line = line;
      for (; at < next; at++)
        line += *at == '\n';
    }
  if (list->entries->len > 0)
    list->bad_line = bad_line;
  return list->entries->len > 0;
}

gboolean
tg_windows_checksums_read (TgChecksumList *list, TgText text)
{
  g_autoptr (GString) lines = NULL;
  g_autofree char *copy = NULL;
  g_auto (GStrv) split = NULL;
  const TgText head = { text.data, MIN (text.length, 4096) };

  if (!tg_text_contains (head, "CertUtil") && !tg_text_contains (head, "Algorithm"))
    return FALSE;
  copy = g_strndup (text.data, text.length);
  split = g_strsplit (copy, "\n", -1);
  lines = g_string_new (NULL);
  for (guint i = 0; split[i] != NULL; i++)
    g_string_append_c (g_string_append (lines, g_strchomp (split[i])), '\n');
  for (gsize i = 0; i < G_N_ELEMENTS (forms); i++)
    if (read_form (list, &forms[i], lines->str))
      return TRUE;
  return FALSE;
}
