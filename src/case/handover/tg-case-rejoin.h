/* Mends a case that a backup or another copy has replaced. Both functions can be slow. */
#pragma once

#include <glib.h>

/* Whether the case at @folder is refused, and rejoining would mend it. */
gboolean tg_case_can_rejoin (const char *folder);

/* Takes back the entries that this computer saw in the case and that it now lacks. Returns
 * sentences on what it did. */
char *tg_case_rejoin (const char *folder, GError **error);
