/* All that the copies of a case did apart and a merge could not combine. */
#pragma once

#include "case/snapshot/tg-snapshot.h"
#include "log/tg-conflict.h"

/* The TgConflict that the reader may know of, kind by kind. It needs the checks. */
GPtrArray *tg_snapshot_list_conflicts (const TgSnapshot *self);
