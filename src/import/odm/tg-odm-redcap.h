/* REDCap's project XML, whose design is read under the names that its log uses instead of OIDs. */
#pragma once

#include "import/odm/tg-odm-import.h"
#include "import/odm/tg-redcap-design.h"

/* Whether REDCap wrote this MetaDataVersion. */
gboolean tg_odm_is_redcap_version (const TgXmlNode *metadata);

void tg_odm_read_redcap_version (TgOdmImport *import, TgDesignScope scope,
                                 const TgXmlNode *metadata);
