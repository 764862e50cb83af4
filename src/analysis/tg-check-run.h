/* What a check works with. It gathers the rows of one finding, then reports them. */
#pragma once

#include "analysis/tg-check.h"
#include "store/tg-query.h"

struct _TgCheckRun
{
  const TgTrail *trail;
  const TgEvents *events;
  const TgFields *fields;
  const TgPlan *plan;
  const guint *by_type; /* How many events the trail has of each type. */
  TgResults *results;
  TgCheckResult *result;
  GArray *gathered;
  guint n_unjudged;
};

/* One field's events, oldest first. */
typedef struct
{
  const TgRow *begin;
  const TgRow *end;
} TgHistory;

static inline TgHistory
tg_check_get_history (const TgCheckRun *run, guint field)
{
  return (TgHistory){ run->fields->rows + run->fields->starts[field],
                      run->fields->rows + run->fields->starts[field + 1] };
}

static inline void
tg_check_gather (TgCheckRun *run, TgRow row)
{
  g_array_append_val (run->gathered, row);
}

/* Turns the gathered rows into a finding keyed by @key_row down to @level. Its summary is the
 * place, then the sentence. */
TgFinding *tg_check_report (TgCheckRun *run, TgRow key_row, TgLevel level, const char *format, ...)
    G_GNUC_PRINTF (4, 5);

void tg_check_give_up (TgCheckRun *run, const char *why);

/* Gives up, and returns FALSE, on a trail with no value events. */
gboolean tg_check_require_values (TgCheckRun *run);

/* Says that run->n_unjudged events could not be judged, and why. A check that found nothing while
 * it left some out is not assessable, never clear. */
void tg_check_admit_unjudged (TgCheckRun *run, const char *why);

/* Whether the event's originator is anyone but a patient, a system or an AI agent. */
gboolean tg_check_is_staff (const TgCheckRun *run, TgRow row);

gboolean tg_check_has_reason (const TgCheckRun *run, TgRow row);

/* Whether the event's item matches a FORM.ITEM pattern. */
gboolean tg_check_item_matches (const TgCheckRun *run, TgRow row, char *const *patterns);

/* The user's name, or words for no one. */
const char *tg_check_get_who (const TgCheckRun *run, TgRow row);

/* "changed from “a” to “b” by someone on 2024-03-25", with the site's date. */
char *tg_check_describe_write (const TgCheckRun *run, TgRow row);

void tg_check_critical_change (TgCheckRun *run);
void tg_check_change_after_lock (TgCheckRun *run);
void tg_check_unexplained_deletion (TgCheckRun *run);
void tg_check_record_deleted (TgCheckRun *run);
void tg_check_missing_reason (TgCheckRun *run);
void tg_check_late_change (TgCheckRun *run);
