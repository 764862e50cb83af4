/* Walks ODM data, and decides for each element what happened, who did it and when. */
#pragma once

#include "import/odm/tg-odm-import.h"
#include "import/odm/tg-odm-pool.h"

/* Accounts for every value, audit record, signature and annotation in @tree, whatever it is. */
void tg_odm_read_tree (TgOdmImport *import, TgOdmPool *pool, const TgXmlNode *tree);

/* Accounts for the pooled elements that nothing referred to. */
void tg_odm_read_unused_pool (TgOdmImport *import, const TgOdmPool *pool);
