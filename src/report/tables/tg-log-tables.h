/* The signed record as tables, oldest first. Each refers to what it reads. */
#pragma once

#include "case/snapshot/tg-snapshot.h"
#include "table/tg-table.h"

TgTable *tg_log_table_new (TgSnapshot *snapshot);

/* @decisions holds TgDecision of @snapshot. With @with_steps, each one's steps follow it. */
TgTable *tg_decisions_table_new (TgSnapshot *snapshot, const GPtrArray *decisions,
                                 gboolean with_steps);

/* @trail is what tg_case_dup_own_trail() gave. */
TgTable *tg_own_trail_table_new (GPtrArray *trail);
