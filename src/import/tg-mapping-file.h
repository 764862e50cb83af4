/* A mapping from a file, in any encoding. */
#pragma once

#include "import/mapping/tg-mapping.h"

TgMapping *tg_mapping_load (const char *path, GError **error);
