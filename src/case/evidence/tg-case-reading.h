/* Passes a case's evidence through the readers. */
#pragma once

#include "case/entries/tg-manifest.h"
#include "store/tg-trail.h"

/* The formats of sources that no reader read. */
#define TG_FORMAT_ARCHIVE "archive"
#define TG_FORMAT_ATTACHMENT "attachment"
#define TG_FORMAT_CHECKSUMS "checksums"
#define TG_FORMAT_COPY "copy"
#define TG_FORMAT_LINK "link"
#define TG_FORMAT_NOT_HELD "not-held"

/* @base, which may be NULL, with the items of @manifest that follow its own sources. While
 * @is_importing, incoming files are preferred; any other has its hash checked first. */
TgTrail *tg_case_read_trail (const char *case_folder, const TgManifest *manifest,
                             const TgTrail *base, gboolean is_importing, const TgProgress *progress,
                             GError **error);

/* @source is what was made of @item. Fails if what it would quote has been changed. */
char *tg_case_read_record (const char *case_folder, const TgManifestItem *item,
                           const TgSource *source, const TgLocation *location, GError **error);

/* A TgTableSample for each table of the item. */
GPtrArray *tg_case_read_samples (const char *case_folder, const TgManifestItem *item,
                                 GError **error);
