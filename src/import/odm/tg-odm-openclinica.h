/* OpenClinica 3 and its forks: a snapshot whose elements each carry their own history. */
#pragma once

#include "import/odm/tg-odm-import.h"

/* Whether @node is one that tg_openclinica_read_history() reads with its parent. */
gboolean tg_openclinica_is_history (const TgXmlNode *node);

/* Keeps what the histories will need of a Study, once its design is read. */
void tg_openclinica_read_study (TgOdmImport *import, const TgXmlNode *study);

/* Stores the audit log and the notes of @entity. TRUE if the log ends in its present value. */
gboolean tg_openclinica_read_history (TgOdmImport *import, const TgOdmPlace *place,
                                      const TgXmlNode *entity);
