/* Builds a small package from a few lines, and runs the checks on it.
 *
 *   03-01T09:30 MODIFIED VS.HR old_value=60 new_value=61 reason="Wrong unit"
 *       An event of 2024, at 10:00 UTC unless it says otherwise ("never" is undated, and a final
 *       "~" leaves the zone out). Its type may leave out ITEM_VALUE_, and FORM.ITEM may be "-".
 *       Any column can be set. It defaults to user crc, a CRC, at visit V1 of subject S1 at site A.
 *       With times=N it repeats, a second apart or every=SECONDS, and "#" is its number from 1.
 *       days=N and later=SECONDS put it off, and a value of "@" is the date that it then has.
 *   for sites=A-J subjects=1-8 visits=1-4
 *       The events that follow happen to each of these, as tg-scenario-loop.h says.
 *   without reason
 *       Leaves a column out of the export.
 *   export later.csv
 *       The events that follow are another file.
 *   plan [late-change] / days = 30
 *   file users.csv user,role / crc,CRC
 *       " / " ends a line. "dated DATE" says when the files that follow were made.
 *
 * Site A is in UTC, B in Tokyo, and the zone of any other is not known. */
#pragma once

#include "case/queue/tg-queue.h"

TgResults *tg_scenario_run (const char *text, GError **error);

/* The results of a trail under a plan, which may be NULL. */
TgResults *tg_scenario_check_trail (TgTrail *trail, const char *plan, GError **error);

/* The queue of a case with @results, in which nothing is decided. */
TgQueue *tg_scenario_make_queue (TgResults *results);
