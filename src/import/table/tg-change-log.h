/* A cell that lists the columns that one save changed. */
#pragma once

#include "core/tg-text.h"

typedef struct
{
  char *name;
  char *value; /* NULL where it was cleared. */
} TgLoggedChange;

/* Reads a JSON object, or "status=Collected, site={id=1, name=Bern}". An array of TgLoggedChange;
 * NULL for any other text. */
GArray *tg_change_log_parse (TgText text);
