/* The Query element of ODM 2. */
#pragma once

#include "import/odm/tg-odm-import.h"

/* Stores an event for each audit record of @query, or one for the query if it has none. */
void tg_odm_read_query (TgOdmImport *import, const TgOdmPlace *place, const TgXmlNode *query);
