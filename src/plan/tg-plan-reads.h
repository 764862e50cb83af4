/* Which parts of the plan a piece of work reads, so that its result can be used under any plan that
 * agrees on those. Every function of tg-plan.h notes what it is asked for.
 *
 * A read is "SECTION\nKEY" for one key, "SECTION" for a whole section, or "" for the whole plan. */
#pragma once

#include "plan/tg-plan.h"

typedef struct _TgPlanReads TgPlanReads;

/* Records for this thread, and for the jobs that it starts, in place of any outer recording. */
TgPlanReads *tg_plan_reads_begin (void);

/* Frees it, and goes back to the outer recording, to which nothing is added. The reads are sorted.
 */
GStrv tg_plan_reads_end (TgPlanReads *self);

/* A NULL @key stands for the section, and a NULL @section for the plan. */
void tg_plan_note_read (const char *section, const char *key);

/* For whoever hands out something that was worked out earlier from @reads. */
void tg_plan_note_reads (char *const *reads);

/* Of what @plan says for @reads. Comments and the order of sections play no part. */
char *tg_plan_dup_digest (const TgPlan *plan, char *const *reads);
