/* Trailglass's own ODM exports: an Annotation beside each audit record says what ODM cannot. */
#pragma once

#include "import/odm/tg-odm-import.h"

/* Stores the event of a data element that has such an annotation. Otherwise returns FALSE, and
 * leaves @node to be read as standard ODM. */
gboolean tg_trailglass_read_data (TgOdmImport *import, const TgOdmPlace *place,
                                  const TgXmlNode *node);
