/* The files that a case holds, and what reading them gave. */
#pragma once

#include "store/tg-trail.h"
#include "table/tg-table.h"

/* The account of each file's records. */
TgTable *tg_sources_table_new (const TgTrail *trail);

/* @warnings, which may be NULL, come first and name no file. */
TgTable *tg_source_notes_table_new (const TgTrail *trail, const char *const *warnings);

/* Those of @only, or of every file if it is NULL. */
TgTable *tg_rejections_table_new (const TgTrail *trail, const TgSource *only);

/* The file's format, as people call it. */
const char *tg_source_get_format_label (const TgSource *source);
