/* The sample study: an invented multi-site trial with a few stories to discover. The same
 * arguments always give the same bytes. */
#pragma once

#include "core/tg-progress.h"

/* Writes the package into @folder, which must be new or empty. With @n_events 0 it has its natural
 * size; otherwise exactly that many events, the added ones as more subjects in events.csv.
 * On failure nothing is left behind. */
gboolean tg_sample_write (const char *folder, guint64 n_events, const TgProgress *progress,
                          GError **error);
