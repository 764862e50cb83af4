/* Copies what was delivered into a folder of evidence: files, folders, and archives with their
 * members, however deep. */
#pragma once

#include "core/tg-message.h"
#include "core/tg-progress.h"
#include "import/package/tg-archive.h"

typedef enum
{
  TG_PACKAGE_FILE,
  TG_PACKAGE_ARCHIVE, /* Or a part of one. Its members are listed too. */
  TG_PACKAGE_LINK,    /* Or a device. Never followed, and kept as an empty file. */
  TG_N_PACKAGE_KINDS
} TgPackageKind;

typedef struct
{
  char *path; /* "delivery.zip/edc/audit.xml", in UTF-8. */
  char *sha256;
  guint64 size;
  TgPackageKind kind;
  guint depth; /* The number of archives around it. Known only while unpacking. */

  /* Of a list of checksums: the files that matched it, and those beside it that no list covers. */
  guint n_verified;
  guint n_unlisted;
} TgPackageFile;

void tg_package_file_free (TgPackageFile *self);

/* What verifying a list of checksums showed. NULL for any other file. */
TgMessage *tg_package_file_dup_verdict (const TgPackageFile *self);

/* Returns TgPackageFile: those of each of @paths in turn, in order of name. The folder @excluded,
 * which is the case itself, is passed over. @options may be NULL. Bags and lists of checksums are
 * verified. */
GPtrArray *tg_package_unpack (const char *const *paths, const char *evidence_folder,
                              const char *excluded, const TgArchiveOptions *options,
                              const TgProgress *progress, GError **error);
