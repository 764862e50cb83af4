/* What OpenClinica's design says beyond the standard's: which value an edit check fired on, and
 * what is mandatory only once it is shown. */
#pragma once

#include "import/odm/tg-odm-import.h"

void tg_openclinica_keep_ranges (TgOdmImport *import, const TgXmlNode *study);

/* Whether @value breaks a range check of @item whose message is in @text. @item and @value may be
 * NULL. */
gboolean tg_openclinica_breaks_range (const TgOdmImport *import, const char *item,
                                      const char *value, const char *text);

/* For an ItemRef or ItemGroupRef, and the definition that it refers to, which may be NULL. Whether
 * some form that it applies to hides it at first, or lacks it. */
gboolean tg_openclinica_may_be_unseen (const TgXmlNode *reference, const TgXmlNode *definition);
