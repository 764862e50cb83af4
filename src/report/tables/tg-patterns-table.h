/* Patterns as tables, the highest score first. */
#pragma once

#include "analysis/patterns/tg-patterns.h"
#include "table/tg-table.h"

/* A row for each group and family that has any score. */
TgTable *tg_patterns_table_new (const TgPatterns *patterns);

/* A row for each group, test and item that was compared. It references @patterns. */
TgTable *tg_pattern_tests_table_new (TgPatterns *patterns);
