/* Subjects, sites and users that one source has and another, which should, lacks. */
#pragma once

#include "analysis/fitness/tg-fitness.h"

/* Appends a TgFitnessLine for each. */
void tg_find_unjoined_keys (const TgTrail *trail, GArray *lines);
