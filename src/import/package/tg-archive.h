/* Reads the members of a ZIP, 7z, tar or compressed file through libarchive. A damaged or
 * truncated archive is always an error, never a shorter list. */
#pragma once

#include <glib.h>

typedef struct _TgArchive TgArchive;

/* By content. An office document is a ZIP too, but is one file to people, and so to us. */
gboolean tg_archive_recognize (GBytes *bytes);

/* Whether it is a ZIP or 7z whose list of contents, which comes last, is not there. */
gboolean tg_archive_lacks_end (GBytes *bytes);

/* Each may be NULL. */
typedef struct
{
  const char *password;      /* Of a ZIP. */
  const char *encoding;      /* Of names that are not UTF-8. */
  const GArray *part_starts; /* Of a ZIP that was joined from ".z01" and so on. */
} TgArchiveOptions;

/* @path names the archive in messages. @options may be NULL. */
TgArchive *tg_archive_open (GBytes *bytes, const char *path, const TgArchiveOptions *options,
                            GError **error);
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
