/* What an ItemData, or a typed sibling such as ItemDataString, writes. */
#pragma once

#include "import/odm/tg-xml-node.h"

/* FALSE if the item leaves its value as it was. Otherwise @value is what it writes, or NULL. */
gboolean tg_odm_item_dup_value (const TgXmlNode *item, char **value);

/* For identities: the value untrimmed and in document order. May be NULL. */
char *tg_odm_item_dup_literal (const TgXmlNode *item);

/* Whether the literal is sure to be the value itself. */
gboolean tg_odm_item_is_literal (const TgXmlNode *item);

/* The OID of its unit, or NULL if it names none. */
const char *tg_odm_item_get_unit (const TgXmlNode *item);
