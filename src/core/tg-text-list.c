#include "core/tg-text-list.h"

#include "core/tg-i18n.h"
#include "core/tg-text.h"

#include <string.h>

void
tg_text_separate (GString *list, const char *separator)
{
  if (list->len > 0)
    g_string_append (list, separator);
}

void
tg_text_add_once (GString *list, const char *separator, const char *member)
{
  g_autofree char *padded = g_strconcat (separator, list->str, separator, NULL);
  g_autofree char *sought = g_strconcat (separator, member, separator, NULL);

  if (member == NULL || *member == '\0' || strstr (padded, sought) != NULL)
    return;
  tg_text_separate (list, separator);
  g_string_append (list, member);
}

void
tg_text_add_sentence (GString *text, const char *format, ...)
{
  va_list args;

  tg_text_separate (text, " ");
  va_start (args, format);
  g_string_append_vprintf (text, format, args);
  va_end (args);
}

char *
tg_names_join (const GPtrArray *names, guint most)
{
  const guint n_left = names->len - MIN (names->len, most);
  g_autoptr (GString) head = g_string_new (NULL);

  if (names->len < 2)
    return g_strdup (names->len > 0 ? names->pdata[0] : "");
  for (guint i = 0; i < MIN (names->len - 1, most); i++)
    g_string_append_printf (head, "%s%s", i > 0 ? ", " : "", (const char *) names->pdata[i]);
  if (n_left > 0)
    return g_strdup_printf (_ ("%s and %u more"), head->str, n_left);
  return g_strdup_printf (C_ ("end of a list", "%s and %s"), head->str,
                          (const char *) names->pdata[names->len - 1]);
}

char *
tg_text_with_count (const char *format, guint64 count)
{
  g_autofree char *number = tg_text_format_count (count);
  GString *text = g_string_new (format);

  g_string_replace (text, "%s", number, 1);
  return g_string_free (text, FALSE);
}
