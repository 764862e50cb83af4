/* The "for" line of a scenario, which turns each event that follows it into a study's worth.
 *
 *   for sites=A-J subjects=1-8 visits=1-4
 *       Once for each: at visit V1 of subject A1 at site A, by user crcA, and so on. "$" is the
 * site. new_value={60+20s+5e} A sum, rounded down. "n" is the subject's number and "k" the visit's.
 * The other letters are fixed draws from 0 up to 1: "s" is one for each subject, "v" for each of
 * its visits, "e" for each use, and "p" for each visit, which all subjects share. */
#pragma once

#include <glib.h>

typedef struct
{
  guint first, last;
} TgScenarioRange;

typedef struct
{
  TgScenarioRange sites, subjects, visits;
} TgScenarioLoop;

TgScenarioLoop tg_scenario_loop_parse (const char *line);

/* The lines that an event's @line stands for. */
GStrv tg_scenario_loop_unroll (const TgScenarioLoop *self, const char *line);
