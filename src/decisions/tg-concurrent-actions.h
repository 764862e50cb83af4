/* Combines what separate copies stated about one finding's actions. */
#pragma once

#include "decisions/tg-decision.h"
#include "log/tg-authority.h"

/* @history holds a finding's TgDecision, with all their steps. Gives those that stand the actions
 * that all of them come to, or marks them as in conflict. @strings keeps the texts that it joins.
 */
void tg_history_combine_actions (const GPtrArray *history, TgAuthority *authority,
                                 GStringChunk *strings);
