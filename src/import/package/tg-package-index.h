/* The files of a package by path, as a list of checksums needs them. */
#pragma once

#include "import/package/tg-package.h"

typedef struct _TgPackageIndex TgPackageIndex;

/* Borrows everything. @files holds TgPackageFile. */
TgPackageIndex *tg_package_index_new (const GPtrArray *files, const char *evidence_folder,
                                      const TgProgress *progress);
void tg_package_index_free (TgPackageIndex *self);

/* The files at @folder (empty, or ending in "/") plus @name: an archive may hold several. Unicode
 * forms are alike, and so are cases where no file matches exactly. NULL if there is none. */
const GPtrArray *tg_package_index_find (const TgPackageIndex *self, const char *folder,
                                        const char *name);

/* The files below @folder at @depth, which leaves out the members of archives there. */
GPtrArray *tg_package_index_list (const TgPackageIndex *self, const char *folder, guint depth);

/* Borrowed, in lower-case hexadecimal. */
const char *tg_package_index_get_digest (TgPackageIndex *self, const TgPackageFile *file,
                                         const char *algorithm, GError **error);

GBytes *tg_package_index_map (const TgPackageIndex *self, const TgPackageFile *file,
                              GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgPackageIndex, tg_package_index_free)
