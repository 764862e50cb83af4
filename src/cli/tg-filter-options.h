/* The options that narrow a command to some events: --site, --from, --search and the rest. */
#pragma once

#include "store/tg-filter.h"

extern const GOptionEntry tg_filter_options[];

/* Fills @filter from the options as they were parsed. A failure is a mistake of usage. */
gboolean tg_filter_options_read (TgFilter *filter, GError **error);
