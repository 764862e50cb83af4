/* Tables as one plain SQLite file, for R, Python or DuckDB. */
#pragma once

#include "table/tg-export-table.h"

/* @tables holds TgExportTable. The file also gets a table "columns" that describes them all. */
gboolean tg_database_write (const GPtrArray *tables, GOutputStream *stream,
                            const TgProgress *progress, GError **error);
