/* Which findings a delivery brings. Only the moment of import can tell, since that takes the checks
 * of the day on the trail before it, so the answer goes into the log. */
#pragma once

#include "case/tg-case.h"

/* FALSE for a first delivery, and for one with no new data, which leaves the marks of the last one
 * as they are. @trail is the case's with the delivery. */
gboolean tg_case_can_have_new_findings (const TgCase *self, const TgTrail *trail,
                                        guint n_new_sources);

/* The set of the ids of the findings that fire in the case as its log has it. @trail is its trail,
 * or NULL if that is not at hand. */
GHashTable *tg_case_list_firing (TgCase *self, TgTrail *trail, const TgProgress *progress,
                                 GError **error);

/* The body of the entry to write just before the import's. @analysed has the delivery. */
JsonObject *tg_case_describe_new_findings (TgCase *self, GHashTable *fired_before,
                                           const TgSnapshot *analysed, GError **error);
