/* Makes an event of each row of a table with the "events" layout. */
#pragma once

#include "import/table/tg-table-body.h"

gboolean tg_table_import_events (TgTableBody *body, GError **error);
