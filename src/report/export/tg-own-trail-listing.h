/* The workstation's own trail as a listing, the same from the window and the command line. */
#pragma once

#include "case/accounts/tg-own-trail.h"
#include "table/tg-listing.h"

/* @trail is what tg_case_dup_own_trail() gave. */
gboolean tg_own_trail_write (const GPtrArray *trail, GOutputStream *stream, TgListingFormat format,
                             GError **error);
