/* The outline of a sas7bdat file, for the checks that ReadStat does not make. */
#pragma once

#include "import/tg-reader.h"

gboolean tg_sas7bdat_has_magic (GBytes *bytes);

/* Refuses a file that is cut short, or whose pages hold rows that were deleted in place. */
gboolean tg_sas7bdat_check_pages (const TgInput *input, GError **error);
