#include "analysis/checks/tg-extent.h"

#include <string.h>

#define MOST_GROWTH 1.5

/* Among very few, one or two more are no trend. */
#define FEWEST_ADDED 3

gboolean
tg_extent_is_within (const char *now, const char *earlier)
{
  g_autofree char *telling = g_strndup (now, strcspn (now, ";"));
  g_auto (GStrv) parts = g_strsplit (telling + strlen (TG_EXTENT_PREFIX), ",", -1);

  if (!g_str_has_prefix (earlier, TG_EXTENT_PREFIX))
    return FALSE;
  for (GStrv part = parts; *part != NULL; part++)
    {
      g_autofree char *mark = g_strndup (*part, strcspn (*part, "=") + 1);
      const char *found = strstr (earlier, mark);
      const double count = g_ascii_strtod (*part + strlen (mark), NULL);
      const double before = found != NULL ? g_ascii_strtod (found + strlen (mark), NULL) : 0;

      if (found == NULL || count >= MAX (MOST_GROWTH * before, before + FEWEST_ADDED))
        return FALSE;
    }
  return TRUE;
}
