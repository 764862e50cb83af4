/* Archives that come in parts: cut into ".zip.001", ".7z.002" and so on, or a ZIP that is spread
 * over ".z01", ".z02" and ".zip". */
#pragma once

#include "import/package/tg-package.h"

/* Whether @file may be a part, so that it must wait for the others. */
gboolean tg_split_archive_may_own (const TgPackageFile *file, GBytes *bytes);

typedef struct
{
  char *path;       /* Of the whole, as if it had been delivered so. */
  GPtrArray *parts; /* TgPackageFile, borrowed. */
  GBytes *bytes;    /* NULL if the file was no part after all. */
  GArray *starts;   /* Of each part in @bytes, where the archive counts from them; else NULL. */
} TgSplitArchive;

/* Joins the archive that @waiting's first file is a part of, and takes its parts from @waiting.
 * Fails if one is missing. */
gboolean tg_split_archive_join (TgSplitArchive *self, GPtrArray *waiting,
                                const char *evidence_folder, GError **error);
void tg_split_archive_clear (TgSplitArchive *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TgSplitArchive, tg_split_archive_clear)
