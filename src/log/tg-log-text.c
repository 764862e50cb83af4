#include "log/tg-log-text.h"

#define UTF8_MARK "\xef\xbb\xbf"

/* PowerShell's redirection writes UTF-16. NULL if @text is not that. */
static char *
convert_from_utf16 (TgText text, gsize *length)
{
  if (!tg_text_has_prefix (text, "\xff\xfe") && !tg_text_has_prefix (text, "\xfe\xff"))
    return NULL;
  return g_convert (text.data, (gssize) text.length, "UTF-8", "UTF-16", NULL, length, NULL);
}

static gboolean
ends_in_blank_line (const char *data, gsize length)
{
  return length >= 2 && data[length - 1] == '\n' && data[length - 2] == '\n';
}

GString *
tg_log_text_restore (TgText text)
{
  gsize length = 0;
  g_autofree char *converted = convert_from_utf16 (text, &length);
  GString *restored;

  if (converted != NULL)
    text = (TgText){ converted, length };
  else if (!tg_text_has_prefix (text, UTF8_MARK) && !ends_in_blank_line (text.data, text.length)
           && (text.length == 0 || memchr (text.data, '\r', text.length) == NULL))
    return NULL;

  restored = g_string_sized_new (text.length);
  for (gsize i = tg_text_has_prefix (text, UTF8_MARK) ? strlen (UTF8_MARK) : 0; i < text.length;
       i++)
    if (text.data[i] != '\r')
      g_string_append_c (restored, text.data[i]);
    else if (i + 1 == text.length || (text.data[i + 1] != '\r' && text.data[i + 1] != '\n'))
      g_string_append_c (restored, '\n');
  while (ends_in_blank_line (restored->str, restored->len))
    g_string_truncate (restored, restored->len - 1);
  return restored;
}
