/* What a check works with. It gathers the events and table rows of one finding, then reports them.
 * It runs only once its needs are met. */
#pragma once

#include "analysis/checks/tg-check.h"
#include "core/tg-arena.h"
#include "core/tg-i18n.h"

struct _TgCheckRun
{
  const TgStudy *study;
  TgCheckResult *result;
  GPtrArray *findings;
  GHashTable *ids;
  GArray *gathered; /* TgRow */
  GArray *cited;    /* TgRecord */
  GArray *grouped;  /* TgRow: what tg_check_next_group() has yet to hand out. */
  guint next_grouped;
  TgColumn group_columns[2];
  GPtrArray *phrases; /* Freed at each report, as is the next. */
  TgArena *rooms;     /* TgPhrase */
  GArray *skips;
  gboolean plan_has_roles;
};

#define TG_NO_COLUMN TG_N_COLUMNS

/* A row of a check's settings. */
#define TG_SETTING(name, text, kind, usual, units, least, most)                                    \
  {                                                                                                \
    .key = (name), .label = (text), .type = TG_PLAN_##kind, .fallback = #usual, .unit = (units),   \
    .minimum = (least), .maximum = (most)                                                          \
  }
#define TG_DAYS_SETTING(name, text, usual)                                                         \
  TG_SETTING (name, text, INTEGER, usual, N_ ("days"), 0, 36500)
#define TG_MINUTES_SETTING(text, usual)                                                            \
  TG_SETTING ("minutes", text, INTEGER, usual, N_ ("minutes"), 1, 10080)
#define TG_COUNT_SETTING(text, usual) TG_SETTING ("count", text, INTEGER, usual, NULL, 1, 1000000)
#define TG_SD_SETTING(text) TG_SETTING ("sd", text, DECIMAL, 3, N_ ("SD"), 0, 100)
#define TG_SETTINGS(...) ((const TgPlanKey[]){ __VA_ARGS__, { 0 } })

/* Each theme's checks, up to one with no id. */
extern const TgCheck tg_access_checks[], tg_login_checks[], tg_role_checks[], tg_deletion_checks[],
    tg_change_checks[], tg_reason_checks[], tg_lock_checks[], tg_visit_checks[], tg_timing_checks[],
    tg_patient_checks[], tg_content_checks[], tg_safety_checks[], tg_dataset_checks[],
    tg_transfer_checks[], tg_history_checks[], tg_gap_checks[], tg_device_checks[],
    tg_consent_checks[], tg_governance_checks[], tg_treatment_checks[], tg_matrix_checks[];

/* Appends a TgCheck for each pattern test. */
void tg_pattern_checks_append (GArray *checks);

/* Fills in @result: off, not assessable, or what running its check gives. Returns its findings. */
GPtrArray *tg_check_run (TgCheckResult *result, const TgStudy *study);

gboolean tg_need_is_met (TgNeed need, const TgStudy *study);

/* The table that says what was randomised, which may be the dispensing table; NULL if none does. */
const char *tg_check_get_assignments_role (const TgStudy *study);

double tg_check_get_number (const TgCheckRun *run, const char *setting);
int tg_check_get_integer (const TgCheckRun *run, const char *setting);

static inline const char *
tg_check_get_text (const TgCheckRun *run, TgRow row, TgColumn column)
{
  return row != TG_ROW_NONE ? tg_trail_get_text (run->study->trail, row, column) : NULL;
}

static inline TgEventType
tg_check_get_type (const TgCheckRun *run, TgRow row)
{
  return tg_events_get_type (run->study->events, row);
}

static inline gboolean
tg_check_has_flag (const TgCheckRun *run, TgRow row, TgEventFlags flags)
{
  return (tg_events_get_flags (run->study->events, row) & flags) != 0;
}

/* Both do nothing for none. */
void tg_check_gather (TgCheckRun *run, TgRow row);
void tg_check_cite (TgCheckRun *run, TgRecord record);

void tg_check_gather_milestone (TgCheckRun *run, TgMilestone milestone);
void tg_check_gather_type (TgCheckRun *run, TgEventType type);

/* Forgets what was gathered and cited. */
void tg_check_drop (TgCheckRun *run);

static inline TgRows
tg_check_get_gathered (const TgCheckRun *run)
{
  const TgRow *rows = (gpointer) run->gathered->data;

  return (TgRows){ rows, rows + run->gathered->len };
}

/* The oldest and the newest gathered row; there must be one. */
TgRow tg_check_get_first (const TgCheckRun *run);
TgRow tg_check_get_last (const TgCheckRun *run);

/* Sets the gathered rows aside in groups that share both columns; @inner may be TG_NO_COLUMN. Each
 * call of tg_check_next_group() then makes one group, oldest first, the gathered rows. */
void tg_check_group_by (TgCheckRun *run, TgColumn outer, TgColumn inner);
gboolean tg_check_next_group (TgCheckRun *run);

/* Keeps, of the gathered rows in time order, those in a run of @count within @span. Returns the
 * most that lie within any one span. */
guint tg_check_keep_bursts (TgCheckRun *run, guint count, GTimeSpan span);

/* Turns what was gathered into a finding keyed by @key_row down to @level. Its summary is the
 * place, then the sentence. */
TgFinding *tg_check_report (TgCheckRun *run, TgRow key_row, TgLevel level, const char *format, ...)
    G_GNUC_PRINTF (4, 5);

/* What a finding is one per, where that is not an event's place. */
typedef struct
{
  const TgSubject *subject;
  const TgVisit *visit;
  const char *site, *form, *item, *user, *device;
  const char *others[2];  /* What has no column: a file, a version, a drug. */
  const char *shown_site; /* Not part of the key. */
} TgKey;

/* The same under @key. The finding also shows the site and user that all its events share. */
TgFinding *tg_check_report_key (TgCheckRun *run, TgKey key, const char *format, ...)
    G_GNUC_PRINTF (3, 4);

/* The id that it gives under a key of only @site or @user. */
char *tg_check_dup_finding_id (const TgCheck *check, const char *site, const char *user);

/* Counts one thing that could not be judged. @why is a static, untranslated sentence. A check that
 * found nothing while it left some out is not assessable, never clear. */
void tg_check_skip (TgCheckRun *run, const char *why);

/* The same where there is nothing to count, as the whole question stays open. */
void tg_check_give_up (TgCheckRun *run, const char *why);

/* Skips an undated event, and returns FALSE. */
gboolean tg_check_is_dated (TgCheckRun *run, TgRow row);

/* Negative if the event is before the milestone and positive if after, by time or else by day. Zero
 * also where there is no milestone, and where either is undated, which it skips. */
int tg_check_compare_with (TgCheckRun *run, TgRow row, TgMilestone milestone);

/* Skips an event whose originator might be of any class, and returns FALSE. Once the plan classes
 * roles, a role that it leaves out is known to be in none. */
gboolean tg_check_knows_role (TgCheckRun *run, TgRow row);

/* Skips what an unknown zone leaves in doubt. */
void tg_check_skip_zone (TgCheckRun *run);

/* Whether @days, counted from or to the event's day, is over a limit so tight that one day matters.
 * Skips the event where its zone is unknown and could tip the answer. */
gboolean tg_check_exceeds_days (TgCheckRun *run, TgRow row, int days, int limit);

/* Whether the event has no reason though it could have one; skips it where it could not. */
gboolean tg_check_lacks_reason (TgCheckRun *run, TgRow row);

/* Phrases for a finding's sentence, as tg-message.h has them: good for a %s, and not to be read as
 * strings. They last until it is reported. Mark every format here with N_() or NN_(). */
const char *tg_say (TgCheckRun *run, const char *format, ...) G_GNUC_PRINTF (2, 3);
const char *tg_say_list (TgCheckRun *run, const char *separator, const char *const *phrases,
                         guint count);
const char *tg_say_day (TgCheckRun *run, TgDay day);
const char *tg_say_days (TgCheckRun *run, int days);           /* "3 days" */
const char *tg_say_duration (TgCheckRun *run, GTimeSpan span); /* "40 s", "12 min", "5 h" */
const char *tg_say_date (TgCheckRun *run, TgRow row);          /* The event's day at its site. */
const char *tg_say_clock (TgCheckRun *run, TgTime local);      /* "2024-03-25 14:05" */
const char *tg_say_label (const TgCheckRun *run, TgRow row, TgColumn column);
const char *tg_say_quoted (TgCheckRun *run, const char *text); /* Cut short if long; or "blank". */

/* An event's old or new value, decoded and quoted, unless its item is blinded. */
const char *tg_say_value (TgCheckRun *run, TgRow row, TgColumn column);

/* "changed from “a” to “b” by someone on 2024-03-25" */
const char *tg_say_write (TgCheckRun *run, TgRow row);

/* Of the gathered rows: "on 2024-03-25" or "between 2024-03-25 and 2024-04-02"; "3 events" and
 * that; "3 values" and that; and their distinct labels in @column, the first few. */
const char *tg_say_period (TgCheckRun *run);
const char *tg_say_events (TgCheckRun *run);
const char *tg_say_values (TgCheckRun *run);
const char *tg_say_labels (TgCheckRun *run, TgColumn column);

guint tg_check_count_distinct (const TgCheckRun *run, TgColumn column);

/* Reports the gathered changes of one field, if any, by the last. @remark, which is an id or a
 * phrase, ends the sentence. */
void tg_check_report_changes (TgCheckRun *run, const char *remark);
