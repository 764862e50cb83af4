/* The people, places and kinds of signature of AdminData. Those that name no study are of the
 * file's own studies first, since another file may use the same OIDs for others. */
#pragma once

#include "import/odm/tg-odm-import.h"

void tg_odm_read_admin_data (TgOdmImport *import, const TgXmlNode *admin_data);

/* Stores the users and sites, once the file's studies are known. */
void tg_odm_finish_admin_data (TgOdmImport *import);

/* The SignatureDef of that OID, or NULL. */
const TgXmlNode *tg_odm_find_signature_definition (const TgOdmImport *import, const char *study,
                                                   const char *oid);
