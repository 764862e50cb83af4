/* Reads the names of things, and how they fit together. */
#pragma once

#include "import/odm/tg-odm-import.h"

void tg_odm_read_study (TgOdmImport *import, const TgXmlNode *study);

/* The name under which a vendor shows a subject, in place of its key. */
void tg_odm_read_subject_label (TgOdmImport *import, const TgOdmPlace *place,
                                const TgXmlNode *subject);
