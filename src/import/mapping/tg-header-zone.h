/* The zone that the header of a column of times may state. */
#pragma once

#include "core/tg-text.h"

/* The part of @header that has the shape of a zone, as in "Time (PST)", "time_cet" and
 * "Date [Europe/Berlin]"; else null. */
TgText tg_header_find_zone (const char *header);
