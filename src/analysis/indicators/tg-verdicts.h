/* Gives each cell of a scorecard its one flag. It knows nothing of trails. docs/statistics.md
 * states the rule. */
#pragma once

#include "analysis/indicators/tg-parts.h"
#include "analysis/indicators/tg-scorecard.h"

/* @groups holds TgScoredGroup, with their sums and absolute flags. The group of each TgPart is an
 * index into it. An indicator whose parts are NULL gets no verdict. */
void tg_verdicts_give (GArray *groups, GArray *const parts[TG_N_INDICATORS], const TgPlan *plan);
