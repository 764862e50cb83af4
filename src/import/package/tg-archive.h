/* Reads the members of a ZIP, 7z, tar or compressed file through libarchive. A damaged or
 * truncated archive is always an error, never a shorter list. */
#pragma once

#include <glib.h>

typedef struct _TgArchive TgArchive;

/* By content. An office document is a ZIP too, but is one file to people, and so to us. */
gboolean tg_archive_recognize (GBytes *bytes);

/* @path names the archive in messages. @password, for a ZIP, may be NULL. */
TgArchive *tg_archive_open (GBytes *bytes, const char *path, const char *password, GError **error);
void tg_archive_free (TgArchive *self);

typedef struct
{
  const char *name; /* UTF-8, and NULL after the last member. Valid until the next one. */
  gboolean is_file; /* Otherwise a link or a device. Folders are passed over. */
} TgArchiveMember;

gboolean tg_archive_next (TgArchive *self, TgArchiveMember *member, GError **error);

/* More of the present member: 0 at its end, and -1 on failure. */
gssize tg_archive_read (TgArchive *self, void *buffer, gsize size, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgArchive, tg_archive_free)
