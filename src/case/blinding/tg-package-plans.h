/* The plans that deliveries brought. An import's entry holds their text, so that a copy knows what
 * is blinded even without the files. */
#pragma once

#include "case/entries/tg-import-entries.h"

/* Finds the plans among @files, which lie in @folder, and writes them into @body, their import's.
 * Fails, naming file and line, on one that is not valid. */
gboolean tg_package_plans_describe (JsonObject *body, const GPtrArray *files, const char *folder,
                                    const TgImportOptions *options, GError **error);

/* @text is NULL for a file that may be a plan, and cannot be read. */
typedef void (*TgPackagePlanFunc) (const TgPackageFile *file, const char *text, gpointer data);

/* Calls @func for each reading of each plan of @delivery, be it withdrawn. @sources maps hashes to
 * the trail's TgSource, and is NULL before that is loaded. */
void tg_package_plans_foreach (const TgDelivery *delivery, const char *case_folder,
                               GHashTable *sources, TgPackagePlanFunc func, gpointer data);
