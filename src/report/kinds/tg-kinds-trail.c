/* The inspector's questions, and the views of the trail that go further into the same events. */
#include "analysis/compare/tg-versions.h"
#include "report/kinds/tg-report-parts.h"
#include "table/tg-table-pick.h"

#define RELEASES "METADATA_VERSION_APPROVED METADATA_VERSION_PUBLISHED METADATA_VERSION_ROLLED_BACK"
#define BATTERIES "BATTERY_CREATED BATTERY_VERSION_CREATED BATTERY_VERSION_ACTIVATED"
#define CUTOVER                                                                                    \
  "CONSENT_VERSION_ACTIVATED RECONSENT_TRIGGERED BATTERY_VERSION_ACTIVATED ASSESSMENT_CANCELED "   \
  "ASSESSMENT_REISSUED"

/* clang-format off */
#define WHEN { .title = N_ ("When"), .id = TG_COLUMN_TIMESTAMP }
#define ACTION { .title = N_ ("Action"), .flags = TG_TABLE_STRONG, .id = TG_COLUMN_TYPE }
#define WHO { .title = N_ ("Who"), .id = TG_PART_WHO }
#define IF_ANY(heading, cell) { .title = (heading), .flags = TG_TABLE_OPTIONAL, .id = (cell) }
/* clang-format on */

static const TgTableColumn design_columns[] = {
  WHEN,
  ACTION,
  IF_ANY (N_ ("Version"), TG_PART_VERSION),
  IF_ANY (N_ ("Site"), TG_COLUMN_SITE),
  IF_ANY (N_ ("Concerning"), TG_PART_PLACE),
  IF_ANY (N_ ("Reason or text"), TG_COLUMN_REASON),
  WHO,
  { 0 },
};

static const TgTableColumn ai_columns[] = {
  WHEN,
  ACTION,
  IF_ANY (N_ ("Job or draft"), TG_COLUMN_REFERENCE),
  IF_ANY (N_ ("Subject"), TG_COLUMN_SUBJECT),
  IF_ANY (N_ ("Concerning"), TG_PART_PLACE),
  IF_ANY (N_ ("Value"), TG_PART_CHANGE),
  IF_ANY (N_ ("Reason or text"), TG_COLUMN_REASON),
  IF_ANY (N_ ("Model and other details"), TG_COLUMN_DETAILS),
  WHO,
  { 0 },
};

static const TgTableColumn override_columns[] = {
  WHEN,
  ACTION,
  IF_ANY (N_ ("Site"), TG_COLUMN_SITE),
  IF_ANY (N_ ("Subject"), TG_COLUMN_SUBJECT),
  IF_ANY (N_ ("Concerning"), TG_PART_PLACE),
  { .title = N_ ("Reason"), .id = TG_COLUMN_REASON },
  WHO,
  { .title = N_ ("Approver"), .id = TG_PART_APPROVER },
  { .title = N_ ("Procedure"), .id = TG_PART_PROCEDURE },
  { 0 },
};

static const TgTableColumn by_site = { .title = N_ ("Site"),
                                       .flags = TG_TABLE_STRONG,
                                       .id = TG_COLUMN_SITE };
static const TgTableColumn by_battery = { .title = N_ ("Version"),
                                          .id = TG_PART_ASSESSMENT_VERSION };

static void
list_types (TgReport *report, const char *types)
{
  tg_report_list_events (report, tg_report_find (report, report->rows, types));
}

static void
show_types (TgReport *report, const char *types, const TgTableColumn *columns)
{
  list_types (report, types);
  tg_report_add_events (report, report->evidence, columns);
}

void
tg_write_who_approved (TgReport *report)
{
  tg_answer_approval (report);
  show_types (report, RELEASES, design_columns);
  tg_report_add_checks (report, "unapproved-design");
}

void
tg_write_when_reconsent (TgReport *report)
{
  tg_answer_reconsent (report);
  show_types (report, "RECONSENT_TRIGGERED", tg_event_columns);
  tg_report_add_checks (report, "data-without-valid-consent");
}

void
tg_write_which_battery (TgReport *report)
{
  tg_answer_battery (report);
  list_types (report, TG_TYPES_ASSESSED);
  tg_report_add_tally (
      report, report->evidence,
      (TgTableColumn){ .title = N_ ("Assessment"), .flags = TG_TABLE_STRONG, .id = TG_COLUMN_FORM },
      by_battery);
  tg_report_add_checks (report, "outdated-version");
}

void
tg_write_was_ai_used (TgReport *report)
{
  tg_report_list_events (report, tg_answer_ai (report));
  tg_report_add_tally (report, report->evidence, (TgTableColumn) WHO, (TgTableColumn) ACTION);
}

void
tg_write_any_overrides (TgReport *report)
{
  tg_answer_overrides (report);
  show_types (report, "OVERRIDE", override_columns);
  tg_report_add_checks (report, "override-undocumented");
}

void
tg_write_was_locked (TgReport *report)
{
  tg_answer_lock (report);
  show_types (report, TG_TYPES_LOCK, tg_event_columns);
  tg_report_add_checks (report, "change-after-lock");
}

static void
add_comparison (TgReport *report, const TgTable *table)
{
  const GPtrArray *notes = tg_table_get_notes (table);

  tg_document_add (report->document, TG_BLOCK_NOTE, tg_table_get_summary (table));
  for (guint i = 0; i < notes->len; i++)
    tg_document_add (report->document, TG_BLOCK_NOTE, notes->pdata[i]);
  tg_document_add_table (report->document, tg_table_with_flags (table, TG_TABLE_OPTIONAL), NULL);
}

static void
add_design_changes (TgReport *report)
{
  g_autoptr (GPtrArray) versions = tg_versions_list (report->trail);
  g_autoptr (GError) error = NULL;

  tg_document_add (report->document, TG_BLOCK_CHAPTER, _ ("What changed in the design"));
  if (!tg_versions_check (versions, &error))
    tg_document_add (report->document, TG_BLOCK_TEXT, error->message);
  for (guint i = 1; i < versions->len; i++)
    {
      g_autofree char *from = tg_version_dup_name (versions, versions->pdata[i - 1]);
      g_autofree char *to = tg_version_dup_name (versions, versions->pdata[i]);
      g_autoptr (TgSheet) changes = tg_versions_compare (report->study, versions->pdata[i - 1],
                                                         versions->pdata[i], report->rows);

      tg_document_addf (report->document, TG_BLOCK_HEADING, _ ("From version %s to version %s"),
                        from, to);
      add_comparison (report, changes->table);
    }
}

static void
add_use_by_site (TgReport *report, const char *types, TgTableColumn by_version)
{
  const GArray *rows = tg_report_find (report, report->rows, types);

  if (rows->len == 0)
    tg_document_add (report->document, TG_BLOCK_TEXT, tg_report_say_missing (report, types));
  tg_report_add_tally (report, rows, by_site, by_version);
}

void
tg_write_amendment (TgReport *report)
{
  tg_answer_approval (report);
  tg_answer_reconsent (report);
  tg_report_add_topic (report, _ ("Approval and publication"), RELEASES, design_columns);
  add_design_changes (report);
  tg_document_add (report->document, TG_BLOCK_CHAPTER, _ ("First entries under each version"));
  add_use_by_site (report, "ITEM_VALUE_ENTERED",
                   (TgTableColumn){ .title = N_ ("Version"), .id = TG_COLUMN_METADATA_VERSION });
  tg_report_add_topic (report, _ ("Consents and assessments that moved with it"), CUTOVER,
                       tg_event_columns);
  tg_report_add_checks (report, "unapproved-design outdated-version data-without-valid-consent");
  list_types (report, RELEASES " " CUTOVER);
}

void
tg_write_assessments (TgReport *report)
{
  tg_answer_battery (report);
  tg_report_add_topic (report, _ ("Versions created and activated"), BATTERIES, design_columns);
  tg_document_add (report->document, TG_BLOCK_CHAPTER,
                   _ ("Starts and completions under each version"));
  add_use_by_site (report, TG_TYPES_ASSESSED, by_battery);
  tg_report_add_topic (
      report, _ ("Cancelled, reissued, failed and expired"),
      "ASSESSMENT_CANCELED ASSESSMENT_REISSUED ASSESSMENT_FAILED ASSESSMENT_EXPIRED",
      tg_event_columns);
  tg_report_add_checks (report, "outdated-version assessment-order duration-outlier");
  list_types (report, "ASSESSMENT");
}

void
tg_write_ai_activity (TgReport *report)
{
  tg_report_list_events (report, tg_answer_ai (report));
  tg_report_add_events (report, report->evidence, ai_columns);
  tg_report_add_checks (report, "unapproved-design");
}

void
tg_write_overrides (TgReport *report)
{
  tg_answer_overrides (report);
  tg_report_add_events (report, tg_report_find (report, report->rows, "OVERRIDE"),
                        override_columns);
  tg_report_add_topic (report, _ ("Deviations and deactivated rules"),
                       "PROTOCOL_DEVIATION RULE_DEACTIVATED", tg_event_columns);
  tg_report_add_checks (report, "override-undocumented");
  list_types (report, "OVERRIDE PROTOCOL_DEVIATION RULE_DEACTIVATED");
}

static void
add_versions (TgReport *report)
{
  static const TgTableColumn columns[] = { { .title = N_ ("Version"), .flags = TG_TABLE_STRONG },
                                           { .title = N_ ("Name"), .flags = TG_TABLE_OPTIONAL },
                                           { .title = N_ ("Study"), .flags = TG_TABLE_OPTIONAL },
                                           { 0 } };
  g_autoptr (GPtrArray) versions = tg_versions_list (report->trail);
  TgTable *table = tg_table_new (columns);

  for (guint i = 0; i < versions->len; i++)
    {
      const TgDesignEntry *version = versions->pdata[i];

      tg_table_add (table, version->key);
      tg_table_add (table, version->label);
      tg_table_add (table, version->study);
    }
  tg_document_add (report->document, TG_BLOCK_CHAPTER, _ ("Versions that the sources define"));
  tg_document_add_table (report->document, table, _ ("No source holds the study’s design."));
}

void
tg_write_governance (TgReport *report)
{
  tg_answer_approval (report);
  add_versions (report);
  tg_report_add_topic (report, _ ("The life of each version"), "GOVERNANCE", design_columns);
  tg_report_add_topic (report, _ ("Edits to visits, forms, items and rules"), "DESIGN",
                       design_columns);
  tg_report_add_checks (report, "unapproved-design outdated-version");
  list_types (report, "GOVERNANCE DESIGN");
}
