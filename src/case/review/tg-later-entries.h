/* What has entered the log that a sign-off, a report or a seal had not seen. */
#pragma once

#include "case/snapshot/tg-snapshot.h"

/* Adds a sentence to @sentences for each kind of such entry, with its number. They quote nothing,
 * so any reader may have them. With @only_progress, they leave out what outdates a sign-off. */
void tg_snapshot_count_later_entries (const TgSnapshot *self, const TgLogEntry *entry,
                                      gboolean only_progress, GPtrArray *sentences);
