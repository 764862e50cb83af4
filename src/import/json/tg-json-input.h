/* What the readers of JSON files share. */
#pragma once

#include "core/tg-json-value.h"
#include "import/tg-reader.h"

/* How far the list is in the bytes of @input, in proportion where they were converted. */
guint64 tg_json_list_get_position (const TgJsonList *self, const TgInput *input);

/* A reader's quote(), for the locations of values. */
char *tg_json_quote (const TgInput *input, const TgLocation *location, GError **error);
