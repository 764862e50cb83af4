/* gettext macros bound to our domain. Include this wherever a string is shown to a person. */
#pragma once

#include "config.h"

#include <glib/gi18n-lib.h>

/* Adopts the user's language. Call first in main(). */
void tg_i18n_init (void);
