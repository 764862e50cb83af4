/* The queue's episodes with their stories, and where their review stands. */
#pragma once

#include "case/snapshot/tg-snapshot.h"
#include "table/tg-table.h"

/* @episodes holds TgEpisode of @snapshot. */
TgTable *tg_episodes_table_new (TgSnapshot *snapshot, GPtrArray *episodes);
