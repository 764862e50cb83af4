/* What the kinds of report are put together from. Phrases and sets of rows belong to the report. */
#pragma once

#include "analysis/indicators/tg-scorecard.h"
#include "core/tg-i18n.h"
#include "core/tg-text-list.h"
#include "report/kinds/tg-report.h"
#include "report/profiles/tg-profile-sections.h"
#include "store/tg-filter-text.h"
#include "store/tg-query.h"

#define TG_REPORT_KIND(name, ...) void tg_write_##name (TgReport *report);
#include "report/kinds/tg-report-kinds.def"
#undef TG_REPORT_KIND

/* tg-report.c: the hash of each chain's last entry. */
char *tg_snapshot_describe_log_heads (const TgSnapshot *snapshot);

/* The purpose and the stamps in full. Only a kind that opens itself calls it. */
void tg_report_add_front (TgReport *self);

/* The events in scope that have @flag. */
guint tg_report_count_flagged (const TgReport *self, TgEventFlags flag);

/* tg-report-cells.c. A cell is a TgColumn, or one of these. */
enum
{
  TG_PART_WHO = TG_N_ALL_COLUMNS, /* User and role. */
  TG_PART_PLACE,                  /* Visit, form and item, with their repeats. */
  TG_PART_VERSION,                /* That a design event is about. */
  TG_PART_ASSESSMENT_VERSION,
  TG_PART_APPROVER,
  TG_PART_PROCEDURE,
  TG_PART_CHANGE, /* "70 → 72" */
};

/* As people read it. */
void tg_report_append_cell (const TgReport *self, TgRow row, guint cell, GString *out);

const char *tg_report_say (TgReport *self, const char *format, ...) G_GNUC_PRINTF (2, 3);
const char *tg_report_say_cell (TgReport *self, TgRow row, guint cell); /* "" for no row. */
const char *tg_report_say_utc (TgReport *self, TgTime time);
const char *tg_report_say_count (TgReport *self, guint64 count);
const char *tg_report_say_events (TgReport *self, guint count);

/* "on T" or "from T to U", of @rows, which are in time order and not empty. */
const char *tg_report_say_period (TgReport *self, const GArray *rows);

/* Events, subjects, sites and users. */
void tg_report_add_extent (TgReport *self, const TgSummary *summary);

/* tg-report-events.c. @types names event types and categories, separated by spaces. */
GArray *tg_report_new_rows (TgReport *self);
GArray *tg_report_find (TgReport *self, const GArray *within, const char *types);
guint tg_report_count (TgReport *self, const char *types);

/* Why the scope has no such event, or how many more lie outside it; "" if it has them all. */
const char *tg_report_say_missing (TgReport *self, const char *types);

/* For each value of @cell among @rows, its rows; in natural order, with blank last. */
GPtrArray *tg_report_split (TgReport *self, const GArray *rows, guint cell);

static inline TgRow
tg_first_row (const GArray *rows)
{
  return g_array_index (rows, TgRow, 0);
}

/* When, where, what, the change, why and who, less the columns that no row fills. */
extern const TgTableColumn tg_event_columns[];

/* Nothing if @rows is empty. */
void tg_report_add_events (TgReport *self, const GArray *rows, const TgTableColumn *columns);

/* A chapter that lists the scope's events of @types, or says why it cannot. */
void tg_report_add_topic (TgReport *self, const char *title, const char *types,
                          const TgTableColumn *columns);

/* How many of @rows have each pair of cells, and from when to when. */
void tg_report_add_tally (TgReport *self, const GArray *rows, TgTableColumn outer,
                          TgTableColumn inner);

/* Takes @table, and makes it the report's listing, in which a blank cell is null. */
void tg_report_list_table (TgReport *self, TgTable *table);

/* Makes @rows the report's listing, with every column of the event. */
void tg_report_list_events (TgReport *self, GArray *rows);

/* tg-report-findings.c. A list is of const TgQueueItem. */
typedef struct
{
  guint by_severity[TG_SEVERITY_LOW + 1]; /* Less the lapsed ones. */
  guint n_standing, n_waiting, n_open_actions, n_episodes;
} TgFindingCounts;

TgFindingCounts tg_findings_count (const GPtrArray *list);
GPtrArray *tg_findings_keep_check (const GPtrArray *list, const TgCheck *check);
TgTable *tg_findings_tabulate (TgReport *report, GPtrArray *list, gboolean names_check);

/* Its status, and every decision on it that stands. */
void tg_report_append_standing (const TgReport *report, const TgQueueItem *item, GString *out);

/* A line on how each check stands; @ids is separated by spaces. The second adds their findings. */
void tg_report_add_check_results (TgReport *self, const char *ids);
void tg_report_add_checks (TgReport *self, const char *ids);

/* tg-report-gaps.c: says how many checks left something unjudged, if any did. */
void tg_report_add_gaps_caution (TgReport *self);

/* tg-report-episodes.c. Both count and list by episode. */
void tg_report_add_finding_figures (TgReport *self, const GPtrArray *list);
void tg_report_add_open_actions (TgReport *self, const GPtrArray *list);

/* tg-report-signatures.c */
void tg_report_append_signature (const TgReport *self, const TgLogEntry *entry, GString *out);
void tg_report_append_decision (const TgReport *self, const TgDecision *decision, GString *out);
void tg_report_add_superseded (TgReport *self, const GPtrArray *list);
const char *tg_report_explain_no_sign_off (const TgReport *self);
void tg_report_add_sign_offs (TgReport *self);
void tg_report_add_signatures (TgReport *self);

/* tg-report-evidence.c */
void tg_report_add_sources (TgReport *self);
void tg_report_add_fitness (TgReport *self);

/* tg-report-scores.c */
TgSelection *tg_report_select (const TgSnapshot *snapshot, const TgFilter *filter);
void tg_report_add_scorecard (TgReport *self, TgScorecard *card);
void tg_report_add_scores (TgReport *self, const TgScorecard *card, const TgScoredGroup *group);
void tg_table_add_study_value (TgTable *table, const TgScorecard *card, TgIndicatorId id);
char *tg_scored_group_list_flags (const TgScoredGroup *group, TgFlag flag);
char *tg_scored_group_format_risk (const TgScoredGroup *group);

/* tg-report-answers.c. Each adds a block that answers from the scope, or says that it cannot. */
#define TG_TYPES_ASSESSED "ASSESSMENT_STARTED ASSESSMENT_COMPLETED"
#define TG_TYPES_LOCK "DATA_LOCK_REQUESTED DATA_LOCK_APPROVED DATA_UNLOCKED DATA_UNFROZEN"

void tg_answer_approval (TgReport *report);
void tg_answer_reconsent (TgReport *report);
void tg_answer_battery (TgReport *report);
GArray *tg_answer_ai (TgReport *report); /* Returns the events that it rests on. */
void tg_answer_overrides (TgReport *report);
void tg_answer_lock (TgReport *report);

/* tg-report-people.c */
void tg_report_add_users (TgReport *self, const GArray *rows, const char *site);

/* tg-kinds-profiles.c: the TgProfile of each site in scope, or of each user but the patients. */
GPtrArray *tg_report_list_profiles (TgReport *self, TgColumn column);

/* A chapter under its name, which says who or what it is. */
void tg_report_start_profile (TgReport *self, const TgProfile *profile);
void tg_report_add_section (TgReport *self, TgSection *section);

/* tg-kind-site.c: the flag, rank and reasons of the site or user @key. */
void tg_report_add_standing (TgReport *report, const TgRanking *ranking, const char *key);
