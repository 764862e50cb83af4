/* Which findings a delivery brings. Only the moment of import can tell, since that takes the checks
 * of the day on the trail before it, so the answer goes into the log. */
#pragma once

#include "case/tg-case.h"

/* Compares the case as its log has it with @analysed, the case with the delivery. Sets @body to
 * that of the entry to write just before the import's, or to NULL for a first delivery,
 * or for one with no new data, which leaves the marks of the last one as they are. */
gboolean tg_case_describe_gains (TgCase *self, const TgSnapshot *analysed, guint n_new_sources,
                                 const TgProgress *progress, JsonObject **body, GError **error);
