/* Medidata Rave's Clinical Audit Records: one ClinicalData, with one AuditRecord, for each event.
 */
#pragma once

#include "import/odm/tg-odm-import.h"

/* The action that a ClinicalData records, or NULL if it is not one of Rave's audit records. */
const char *tg_rave_get_action (const TgXmlNode *clinical_data);

/* Stores the event of @record, whose parent is what was affected. */
void tg_rave_read_record (TgOdmImport *import, const TgOdmPlace *place,
                          const TgXmlNode *clinical_data, const TgXmlNode *record);
