/* What a merge changed besides adding decisions, in words. */
#pragma once

#include "case/snapshot/tg-snapshot.h"

/* Sentences on the steps, sign-offs, plan, accounts, policy and conflicts in which @self differs
 * from
 * @before, which is of the same reader. It needs the checks. */
GStrv tg_snapshot_describe_merge (const TgSnapshot *self, const TgSnapshot *before);
