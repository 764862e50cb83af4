/* Patterns as tables, the highest score first. */
#pragma once

#include "case/snapshot/tg-snapshot-scores.h"
#include "table/tg-table.h"

/* A row for each group and family that has any score. */
TgTable *tg_patterns_table_new (const TgPatterns *patterns);

/* Only for the groups with these indices. NULL stands for all. */
TgTable *tg_patterns_table_new_for_groups (const TgPatterns *patterns, const GArray *groups);

/* The same columns for a list of TgPatternFlag among the sites or the users. */
TgTable *tg_pattern_flags_table_new (const GArray *flags, TgColumn by);

/* A row for each group, test and item that was compared. It references @patterns. */
TgTable *tg_pattern_tests_table_new (TgPatterns *patterns);
