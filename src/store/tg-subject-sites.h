/* Gives a site to the events whose source names it only when it changes, from the subject's other
 * events in any file. It reads only what sources stated, so the order of import does not matter. */
#pragma once

#include "store/tg-store-private.h"

/* Only for contents that are not yet shared. Returns whether subjects' keys may have changed. */
gboolean tg_contents_derive_sites (TgContents *self);
