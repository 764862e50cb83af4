/* Compares two trails by their text, since codes depend on the order of reading. */
#pragma once

#include "store/tg-trail.h"

typedef struct
{
  guint n_missing_events, n_extra_events;
  guint n_changed_events; /* Counted only where there are as many. */
  guint n_datasets, n_sources, n_design_entries;
} TgTrailDifferences;

TgTrailDifferences tg_trail_count_differences (const TgTrail *truth, const TgTrail *other);
