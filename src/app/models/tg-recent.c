/* A bookmark file in the user's state folder, oldest first. */
#include "app/models/tg-recent.h"

#include "case/tg-case.h"
#include "core/tg-drive.h"

#include <glib/gstdio.h>

/* Begins the address of a case on the drive that this file travels on. */
#define ON_DRIVE "drive:"

static char *
dup_uri (const char *folder)
{
  g_autoptr (GFile) file = g_file_new_for_path (folder);
  g_autofree char *path = tg_drive_shorten_path (g_file_peek_path (file));
  g_autofree char *escaped = g_uri_escape_string (path, "/", FALSE);

  return g_path_is_absolute (path) ? g_file_get_uri (file) : g_strconcat (ON_DRIVE, escaped, NULL);
}

static char *
dup_folder (const char *uri)
{
  g_autofree char *path = g_str_has_prefix (uri, ON_DRIVE)
                              ? g_uri_unescape_string (uri + strlen (ON_DRIVE), NULL)
                              : g_filename_from_uri (uri, NULL, NULL);

  return path != NULL ? tg_drive_expand_path (path) : NULL;
}

static char *
dup_path (void)
{
  return g_build_filename (g_get_user_state_dir (), "trailglass", "recent.xbel", NULL);
}

static GBookmarkFile *
load (void)
{
  g_autofree char *path = dup_path ();
  GBookmarkFile *bookmarks = g_bookmark_file_new ();

  g_bookmark_file_load_from_file (bookmarks, path, NULL);
  return bookmarks;
}

void
tg_recent_add (const char *folder, const char *name)
{
  g_autoptr (GBookmarkFile) bookmarks = load ();
  g_autoptr (GDateTime) now = g_date_time_new_now_utc ();
  g_autoptr (GString) title = g_string_new (NULL);
  g_autofree char *uri = dup_uri (folder);
  g_autofree char *path = dup_path ();
  g_autofree char *parent = g_path_get_dirname (path);

  tg_text_append_printable (title, name);
  g_bookmark_file_remove_item (bookmarks, uri, NULL);
  g_bookmark_file_set_title (bookmarks, uri, title->str);
  g_bookmark_file_add_application (bookmarks, uri, "Trailglass", "trailglass %f");
  g_bookmark_file_set_visited_date_time (bookmarks, uri, now);
  if (g_mkdir_with_parents (parent, 0700) == 0)
    g_bookmark_file_to_file (bookmarks, path, NULL);
}

void
tg_recent_clear (void)
{
  g_autofree char *path = dup_path ();

  g_remove (path);
}

static void
recent_case_free (gpointer data)
{
  TgRecentCase *recent = data;

  g_free (recent->folder);
  g_free (recent->name);
  g_date_time_unref (recent->opened);
  g_free (recent);
}

GPtrArray *
tg_recent_list (void)
{
  g_autoptr (GBookmarkFile) bookmarks = load ();
  gsize n_uris = 0;
  g_auto (GStrv) uris = g_bookmark_file_get_uris (bookmarks, &n_uris);
  GPtrArray *cases = g_ptr_array_new_with_free_func (recent_case_free);

  while (n_uris-- > 0)
    {
      g_autofree char *folder = dup_folder (uris[n_uris]);
      g_autofree char *name = g_bookmark_file_get_title (bookmarks, uris[n_uris], NULL);
      GDateTime *opened = g_bookmark_file_get_visited_date_time (bookmarks, uris[n_uris], NULL);

      if (folder != NULL && name != NULL && opened != NULL && tg_case_exists (folder))
        {
          const TgRecentCase recent = { g_steal_pointer (&folder), g_steal_pointer (&name),
                                        g_date_time_to_local (opened) };

          g_ptr_array_add (cases, g_memdup2 (&recent, sizeof recent));
        }
    }
  return cases;
}
