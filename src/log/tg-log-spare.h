/* This computer's spare of a case's log, in STATE/trailglass/cases/CASE-ID/spare/. It only grows,
 * so it still has what a working copy loses when an older one is put in its place. */
#pragma once

#include "log/tg-log-verify.h"

/* Begins one, unless there is one. A computer that only reads a case keeps none. */
void tg_log_spare_begin (const TgLogReport *report);

/* Adds the sound @report's entries, if there is a spare. A failure is not reported. */
void tg_log_spare_follow (const TgLogReport *report);

/* With no entries if there is none. */
TgLogReport *tg_log_spare_read (const char *case_id);
