/* Oracle InForm: queries and the states of forms and items, each with its own AuditRecord. */
#pragma once

#include "import/odm/tg-odm-import.h"

/* Whether @node is a ResponseODM that stands for the ODM element, and does not merely hold one. */
gboolean tg_inform_is_response (const TgXmlNode *node);

/* Adds the item, if @node is InForm's wrapper for what concerns one. */
void tg_inform_enter (TgOdmPlace *place, const TgXmlNode *node);

/* Stores the events of a QueryStatus, FormStatus or ItemStatus. FALSE for any other element. */
gboolean tg_inform_read_status (TgOdmImport *import, const TgOdmPlace *place,
                                const TgXmlNode *node);
