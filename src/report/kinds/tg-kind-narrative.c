/* An account of the trail for an inspection binder. Each sentence is counted from the case, and
 * what a trail cannot show is named as such. */
#include "report/kinds/tg-report-parts.h"
#include "study/tg-census.h"

static void
begin (TgReport *report, const char *title, const char *text)
{
  tg_document_add (report->document, TG_BLOCK_CHAPTER, title);
  tg_document_add (report->document, TG_BLOCK_TEXT, text);
}

static void
add_purpose (TgReport *report)
{
  TgSummary summary;

  tg_study_summarize (report->study, report->filter, report->rows, &summary);
  begin (
      report, _ ("Purpose"),
      tg_report_say (report,
                     _ ("This narrative tells an inspector what the exported audit trail of %s "
                        "records, and what was done to review it. It was compiled from the files "
                        "named at its end. It makes no finding of compliance with ICH E6, with "
                        "Part C, Division 5 of Canada’s Food and Drug Regulations, or with any "
                        "other rule: that judgement is the sponsor’s."),
                     report->document->stamps[TG_STAMP_STUDY]));
  tg_report_add_extent (report, &summary);
}

static void
add_systems_and_roles (TgReport *report)
{
  const TgTableColumn by_role = { .title = N_ ("Role"),
                                  .flags = TG_TABLE_STRONG,
                                  .id = TG_COLUMN_ROLE };
  const TgTableColumn by_system = { .title = N_ ("System"), .id = TG_COLUMN_SYSTEM };

  begin (report, _ ("Systems, roles and access"),
         _ ("These are the roles and systems that the events themselves name. What each role was "
            "meant to do is in the study’s delegation log, which no trail holds."));
  tg_report_add_tally (report, report->rows, by_role, by_system);
  tg_document_addf (
      report->document, TG_BLOCK_TEXT,
      _ ("Roles granted or revoked on record: %s. Deactivations: %s. Login attempts: %s."),
      tg_report_say_count (report, tg_report_count (report, "ROLE_ASSIGNED ROLE_REVOKED")),
      tg_report_say_count (report, tg_report_count (report, "USER_DEACTIVATED")),
      tg_report_say_count (report, tg_report_count (report, "USER_LOGIN")));
  tg_report_add_check_results (report, "user-unlisted wrong-role outside-authorization");
}

static void
add_amendments (TgReport *report)
{
  begin (report, _ ("Amendments, consent and assessments"),
         _ ("An amendment shows in a trail as a new version of the design, and sometimes of the "
            "consent and the assessments. The date of an ethics board’s approval does not show."));
  tg_answer_approval (report);
  tg_report_add_events (report, tg_report_find (report, report->rows, "METADATA_VERSION_PUBLISHED"),
                        tg_event_columns);
  tg_answer_reconsent (report);
  tg_answer_battery (report);
}

static void
add_integrity (TgReport *report)
{
  begin (report, _ ("Integrity of the data"),
         tg_report_say (
             report, _ ("Values first entered: %s. Changed: %s. Deleted: %s. Records deleted: %s."),
             tg_report_say_count (report, tg_report_count (report, "ITEM_VALUE_ENTERED")),
             tg_report_say_count (report, tg_report_count (report, "ITEM_VALUE_MODIFIED")),
             tg_report_say_count (report, tg_report_count (report, "ITEM_VALUE_DELETED")),
             tg_report_say_count (report, tg_report_count (report, "RECORD_DELETED"))));
  tg_report_add_check_results (report, "unattributed broken-history history-rewritten trail-gap "
                                       "missing-reason unexplained-deletion data-before-consent");
  tg_answer_overrides (report);
}

static void
add_finalising (TgReport *report)
{
  const GArray *rows = tg_report_find (report, report->rows, "REVIEW CODING QUERY SAFETY");

  begin (report, _ ("Queries, safety, coding, freeze and lock"),
         rows->len > 0
             ? _ ("These steps are on record. One that is not listed is not in the scope.")
             : _ ("None of these steps is on record in the scope."));
  tg_report_add_tally (
      report, rows,
      (TgTableColumn){ .title = N_ ("Step"), .flags = TG_TABLE_STRONG, .id = TG_COLUMN_TYPE },
      (TgTableColumn){ .title = N_ ("Role"), .id = TG_COLUMN_ROLE });
  tg_answer_lock (report);
}

static void
add_conclusion (TgReport *report)
{
  begin (
      report, _ ("Review of the trail"),
      _ ("The case keeps each file as it was received, under its SHA-256, and each decision as a "
         "signed entry of a hash-chained log. From it, an inspector can be given the complete "
         "trail, any subject’s timeline, and reports on amendments, consent and assessments."));
  tg_report_add_finding_figures (report, report->findings);
  tg_report_add_gaps_caution (report);
  tg_report_add_sign_offs (report);

  begin (
      report, _ ("Conclusion and limits"),
      _ ("The statements above hold for the events in scope, and no further. An export cannot "
         "show that its system was validated, that users could not alter or switch off its "
         "trail, that its clock was right, or how long its records will be kept. For those, ask "
         "for the validation report, the procedures for computerised systems and amendments, the "
         "approved consent forms, and the retention policy."));
}

void
tg_write_narrative (TgReport *report)
{
  add_purpose (report);
  add_systems_and_roles (report);
  begin (report, _ ("What the trail records"),
         _ ("The first table shows which kinds of activity were exported. The second shows how far "
            "events say who acted, when and why."));
  tg_report_add_fitness (report);
  add_amendments (report);
  add_integrity (report);
  add_finalising (report);
  tg_document_add (report->document, TG_BLOCK_CHAPTER, _ ("Use of AI"));
  tg_answer_ai (report);
  add_conclusion (report);
  tg_document_add (report->document, TG_BLOCK_CHAPTER, _ ("Supporting files"));
  tg_report_add_sources (report);
}
