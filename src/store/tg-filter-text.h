/* Filters in words, and the filter that names events one by one. */
#pragma once

#include "store/tg-filter.h"
#include "store/tg-trail.h"

/* "Site: Lyon, Oslo", with the trail's labels. */
char *tg_filter_term_describe (const TgFilterTerm *term, const TgTrail *trail);

/* The enabled terms, the period and the search; "All events" if there are none. */
char *tg_filter_describe (const TgFilter *self, const TgTrail *trail);

/* Matches exactly @rows. */
TgFilter *tg_filter_new_for_rows (const TgTrail *trail, const GArray *rows);
