/* Events as a transactional ODM 1.3.2 file with audit records, and no vendor extension. */
#pragma once

#include "core/tg-message.h"
#include "core/tg-progress.h"
#include "store/tg-trail.h"

/* Those of @rows that ODM can hold, in the order that it needs. Adds a sentence to @notes for each
 * kind of event that is left out. */
GArray *tg_odm_export_arrange (const TgTrail *trail, const GArray *rows, TgMessages *notes);

/* @rows are as arranged. */
gboolean tg_odm_export_write (const TgTrail *trail, const GArray *rows, const char *description,
                              GOutputStream *stream, const TgProgress *progress, GError **error);
