#include "core/tg-litter.h"

#include <string.h>

gboolean
tg_path_is_litter (const char *path)
{
  static const char *const names[] = { ".DS_Store",   ".directory", ".localized", "desktop.ini",
                                       "ehthumbs.db", "Icon\r",     "Thumbs.db" };
  const char *slash = strrchr (path, '/');
  const char *name = slash != NULL ? slash + 1 : path;

  for (gsize i = 0; i < G_N_ELEMENTS (names); i++)
    if (g_ascii_strcasecmp (name, names[i]) == 0)
      return TRUE;
  return g_str_has_prefix (name, "._");
}
