/* Only known tags are removed, since a label may also compare: "ALT <3 x ULN and age >18". */
#include "import/odm/tg-odm-label.h"

#include <string.h>

#define TAG_END "(\\s+[\\w:-]+\\s*=\\s*(\"[^\"]*+\"|'[^']*+'|[^\\s>]++))*+\\s*/?>"
#define HIDDEN "<(script|style)\\b.*?(</\\1\\s*>|$)|<!--.*?-->"
#define INLINE_TAG "</?(a|b|i|u|em|strong|span|font|sub|sup|small|big|label)" TAG_END
#define BLOCK_TAG "</?(br|hr|p|div|center|img|h[1-6]|[ou]l|li|table|thead|tbody|t[rdh])" TAG_END

/* Applied in order, to a label that has a tag. */
static const char *const rewrites[][2] = {
  { HIDDEN, " " }, { INLINE_TAG, "" }, { BLOCK_TAG, " " }, { "&nbsp;", " " },   { "&lt;", "<" },
  { "&gt;", ">" }, { "&quot;", "\"" }, { "&amp;", "&" },   { "\\s-\\s*$", "" },
};

static char *
dup_without_html (const char *text)
{
  const GRegexCompileFlags flags = G_REGEX_CASELESS | G_REGEX_DOTALL;
  char *plain = g_strdup (text);

  if (strchr (text, '<') == NULL
      || !g_regex_match_simple (HIDDEN "|" INLINE_TAG "|" BLOCK_TAG, text, flags, 0))
    return plain;
  for (gsize i = 0; i < G_N_ELEMENTS (rewrites); i++)
    {
      g_autoptr (GRegex) pattern = g_regex_new (rewrites[i][0], flags, 0, NULL);
      char *rewritten = g_regex_replace_literal (pattern, plain, -1, 0, rewrites[i][1], 0, NULL);

      if (rewritten == NULL)
        break;
      g_free (plain);
      plain = rewritten;
    }
  return plain;
}

char *
tg_odm_dup_label (const char *text)
{
  g_autofree char *plain = dup_without_html (text != NULL ? text : "");
  GString *label = g_string_new (NULL);

  for (const char *at = plain; *at != '\0'; at++)
    if (!g_ascii_isspace (*at))
      g_string_append_c (label, *at);
    else if (label->len > 0 && at[1] != '\0' && !g_ascii_isspace (at[1]))
      g_string_append_c (label, ' ');
  return g_string_free (label, label->len == 0);
}
