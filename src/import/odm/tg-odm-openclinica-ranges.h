/* The range checks of OpenClinica's items, which tell the value that an edit check fired on. */
#pragma once

#include "import/odm/tg-odm-import.h"

void tg_openclinica_keep_ranges (TgOdmImport *import, const TgXmlNode *study);

/* Whether @value breaks a range check of @item whose message is in @text. @item and @value may be
 * NULL. */
gboolean tg_openclinica_breaks_range (const TgOdmImport *import, const char *item,
                                      const char *value, const char *text);
