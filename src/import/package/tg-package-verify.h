/* Holds a package to the checksums that came with it: BagIt bags (RFC 8493) and plain lists. */
#pragma once

#include "core/tg-progress.h"

/* @files holds TgPackageFile. Fails at the first that is missing or differs, and otherwise fills in
 * the counts of each list. */
gboolean tg_package_verify (GPtrArray *files, const char *evidence_folder,
                            const TgProgress *progress, GError **error);
