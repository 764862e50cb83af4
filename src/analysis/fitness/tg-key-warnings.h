/* Notices keys that do not fit together, which would skew a review without failing an import. */
#pragma once

#include "store/tg-trail.h"

/* Sentences for the reviewer; empty if all is well. One pass over the trail. */
TgMessages *tg_trail_dup_key_warnings (const TgTrail *trail);
