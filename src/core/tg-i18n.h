/* gettext macros bound to our domain. Include this wherever a string is shown to a person. */
#pragma once

#include "config.h"

#include <glib/gi18n-lib.h>
