/* Viedoc: each query state, verification, review, lock and signature is an Association. */
#pragma once

#include "import/odm/tg-odm-import.h"

/* Stores the event of an Association that has one audit record and Viedoc's flags. Otherwise
 * returns FALSE, and leaves @node to be read as standard ODM. */
gboolean tg_viedoc_read_association (TgOdmImport *import, const TgOdmPlace *place,
                                     const TgXmlNode *node);
