/* What a decision on a signal binds. A signal rests on values that every delivery adds to, so a
 * digest of them would never hold. Its extent says instead what it is about and how much of that
 * there is: "signal:1f0a93c2=324,77b0e1d4=310;c01d5e6f=40". Each part is a mark that stands for an
 * item, and a count. Those before the semicolon are what makes it red; the rest are faint. */
#pragma once

#include <glib.h>

#define TG_EXTENT_PREFIX "signal:"
#define TG_EXTENT_MARK_BYTES 4

/* Whether each part that now makes it red was in @earlier, which may be any text, and has since
 * grown by less than half. */
gboolean tg_extent_is_within (const char *now, const char *earlier);
