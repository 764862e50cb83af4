#include "core/tg-drive.h"

#include <gio/gio.h>

static const char *
get_drive (void)
{
  const char *drive = g_getenv ("TRAILGLASS_DRIVE");

  return drive != NULL && g_path_is_absolute (drive) ? drive : NULL;
}

gboolean
tg_drive_holds_user_folders (void)
{
  return get_drive () != NULL;
}

char *
tg_drive_shorten_path (const char *path)
{
  g_autoptr (GFile) drive = get_drive () != NULL ? g_file_new_for_path (get_drive ()) : NULL;
  g_autoptr (GFile) file = drive != NULL ? g_file_new_for_path (path) : NULL;
  char *relative = drive != NULL ? g_file_get_relative_path (drive, file) : NULL;

  return relative != NULL ? relative : g_strdup (path);
}

char *
tg_drive_expand_path (const char *remembered)
{
  if (get_drive () == NULL || g_path_is_absolute (remembered))
    return g_strdup (remembered);
  return g_build_filename (get_drive (), remembered, NULL);
}
