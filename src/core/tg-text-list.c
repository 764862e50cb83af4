#include "core/tg-text-list.h"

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
