/* A filter on site or user chooses a scorecard's rows, and never its peers. Its other terms, its
 * period and its search narrow what is counted, for every group alike. */
#pragma once

#include "analysis/indicators/tg-scorecard.h"

/* @self without the terms that choose rows. */
TgFilter *tg_filter_widen (const TgFilter *self);

/* Whether that would take anything from it. */
gboolean tg_filter_chooses_rows (const TgFilter *self);

/* The same of a selection, which may be the selection itself. */
TgSelection *tg_selection_widen (TgSelection *self);

/* The set of the keys of the groups that @filter chooses, borrowed from @measures; NULL where it
 * chooses all. A user chooses the sites where they acted, and a site those who acted there. */
GHashTable *tg_filter_dup_chosen (const TgFilter *filter, const TgMeasures *measures, TgSplit by);

/* The rows of @whole that @filter chooses, unchanged. */
TgScorecard *tg_scorecard_choose (TgScorecard *whole, const TgMeasures *measures,
                                  const TgFilter *filter);
