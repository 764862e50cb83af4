/* Where identities, and what this computer remembers of cases, are kept. */
#pragma once

#include <glib.h>

/* The user's XDG folders, unless this thread has diverted them. */
const char *tg_user_folders_get_data (void);
const char *tg_user_folders_get_state (void);

/* Makes @folder stand for both, on the calling thread alone, until this is called with NULL. It is
 * borrowed. The self-test so leaves no trace, even beside an open case. */
void tg_user_folders_divert (const char *folder);
