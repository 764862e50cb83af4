/* What Rave and OpenClinica add to ODM. */
#include "import/odm/odm-support.h"
#include "store/tg-labels.h"

/* clang-format off */

#define RAVE(records) ODM_START ("xmlns:m='http://www.mdsol.com/ns/odm/metadata'") records "</ODM>"
#define RAVE_AUDIT(user, number, reason) \
  "<AuditRecord>" STAMP (user, "01") "<ReasonForChange>" reason "</ReasonForChange>" \
  "<SourceID>" number "</SourceID></AuditRecord>"
#define RAVE_RECORD(action, attributes, body) \
  "<ClinicalData StudyOID='S' m:AuditSubCategoryName='" action "'>" \
  "<SubjectData SubjectKey='uuid' m:SubjectName='101-001' " attributes ">" body \
  "<SiteRef LocationOID='101'/></SubjectData></ClinicalData>"
#define RAVE_ITEM(action, attributes, body) \
  RAVE_RECORD (action, "", FORM (GROUP (ITEM ("ItemOID='A' " attributes, body))))

static void
test_rave_values (void)
{
  g_autoptr (TgTrail) trail = odm_read (RAVE (
    RAVE_ITEM ("EnteredWithChangeCode", "Value='2'", RAVE_AUDIT ("u", "10", "Typo"))
    RAVE_ITEM ("Entered", "Value='1'", RAVE_AUDIT ("u", "9", "")))
    );
  g_autoptr (TgTrail) more = odm_read (RAVE (
    RAVE_ITEM ("Entered", "Value='Specify' m:SpecifyValue='Twin'", RAVE_AUDIT ("u", "1", ""))
    RAVE_ITEM ("SetVisible", "TransactionType='Upsert'", RAVE_AUDIT ("u", "2", ""))
    RAVE_ITEM ("EnteredEmpty", "Value=''", RAVE_AUDIT ("systemuser", "3", ""))
    RAVE_ITEM ("Reworded", "Value='5'", RAVE_AUDIT ("u", "4", ""))
    RAVE_ITEM ("Inactivated", "TransactionType='Remove'", RAVE_AUDIT ("u", "5", ""))));
  g_autofree char *notes = import_list_notes (more);

  assert_listing (import_list_events (trail, "site,subject,subject_label,old_value,new_value,reason"),
                  "101|uuid|101-001|-|1|-\n101|uuid|101-001|1|2|Typo\n");
  assert_listing (import_list_events (more, "type,source_type,new_value,actor_type"),
                  "ITEM_VALUE_ENTERED|Entered|Twin|-\n"
                  "VISIBILITY_CHANGED|SetVisible|-|-\n"
                  "ITEM_VALUE_DELETED|EnteredEmpty||SYSTEM\n"
                  "ITEM_VALUE_ENTERED|Reworded|5|-\n"
                  "RECORD_DELETED|Inactivated|-|-\n");
  tg_assert_contains (notes, "Reworded");
  g_assert_false (tg_events_get_flags (tg_trail_get_events (more), 2) & TG_FLAG_ACTION_UNKNOWN);
  g_assert_true (tg_events_get_flags (tg_trail_get_events (more), 3) & TG_FLAG_ACTION_UNKNOWN);
}

static void
test_rave_actions (void)
{
  g_autoptr (TgTrail) trail = odm_read (RAVE (
    RAVE_RECORD ("SubjectStatusChanged", "m:Status='Enrolled'", RAVE_AUDIT ("u", "1", "Enrolled"))
    RAVE_ITEM ("QueryOpen", "", RAVE_AUDIT ("u", "2", "")
               "<m:Query QueryRepeatKey='7' Value='Too high?'/>")
    RAVE_ITEM ("QueryAnswer", "", RAVE_AUDIT ("u", "3", "")
               "<m:Query QueryRepeatKey='7' Value='Too high?' Response='Confirmed'/>")
    RAVE_ITEM ("Review", "", RAVE_AUDIT ("u", "4", "Safety") "<m:Review GroupName='Safety'/>")
    RAVE_RECORD ("ValidESigCredential", "",
                 FORM (RAVE_AUDIT ("u", "5", "") "<Signature>" STAMP ("u", "01") "</Signature>"))
    RAVE_RECORD ("Deleted", "TransactionType='Remove'", RAVE_AUDIT ("u", "6", "Duplicate"))));

  assert_listing (import_list_events (trail, "type,new_value,reason,reference"),
                  "SUBJECT_STATUS_CHANGED|Enrolled|-|-\n"
                  "QUERY_CREATED|-|Too high?|7\n"
                  "QUERY_RESPONDED|-|Confirmed|7\n"
                  "DATA_REVIEW_COMPLETED|-|-|-\n"
                  "DATA_SIGNED|-|-|-\n"
                  "RECORD_DELETED|-|Duplicate|-\n");
}

static void
test_rave_unlisted_actions (void)
{
  g_autoptr (TgTrail) trail = odm_read (RAVE (
    RAVE_ITEM ("MigLock", "m:Lock='Yes'", RAVE_AUDIT ("u", "1", ""))
    RAVE_ITEM ("Thawed", "m:Freeze='No'", RAVE_AUDIT ("u", "2", ""))
    RAVE_ITEM ("MigQueryOpen", "", RAVE_AUDIT ("u", "3", "") "<m:Query QueryRepeatKey='7' Status='Open'/>")
    RAVE_ITEM ("CommentGone", "", RAVE_AUDIT ("u", "4", "") "<m:Comment TransactionType='Remove'/>")
    RAVE_ITEM ("Entered", "Value='1' m:SignatureBroken='Yes'", RAVE_AUDIT ("u", "5", ""))
    RAVE_ITEM ("Pondered", "m:RecordId='3'", RAVE_AUDIT ("u", "6", ""))));

  assert_listing (import_list_events (trail, "type"),
                  "DATA_LOCKED\nDATA_UNFROZEN\nQUERY_CREATED\nCOMMENT_DELETED\nITEM_VALUE_ENTERED\n"
                  "SIGNATURE_BROKEN\nOTHER\n");
  g_assert_cmpstr (tg_trail_get_action (trail, 0), ==, "Locked");
  g_assert_cmpstr (tg_trail_get_action (trail, 6), ==, "Pondered");
}

#define OPENCLINICA(body) \
  ODM_START ("xmlns:o='http://www.openclinica.org/ns/odm_ext_v130/v3.1'") \
  "<Study OID='SITE'><GlobalVariables><StudyName>North Clinic</StudyName></GlobalVariables>" \
  "<MetaDataVersion OID='2'><Include StudyOID='S' MetaDataVersionOID='1'/></MetaDataVersion>" \
  "</Study><ClinicalData StudyOID='SITE' MetaDataVersionOID='2'>" \
  "<SubjectData SubjectKey='SS_1' o:StudySubjectID='101-001'>" body "</SubjectData>" STUDY_END
#define LOGS(entries) "<o:AuditLogs>" entries "</o:AuditLogs>"
#define LOG(number, user, attributes) \
  "<o:AuditLog ID='AL_" number "' UserID='" user "' DateTimeStamp='2024-03-01T10:00:00' " \
  attributes "/>"
#define UPDATE(number, user, values) LOG (number, user, "AuditType='Item data value updated' " values)
#define NOTE(type, user, day, text) \
  "<o:DiscrepancyNotes><o:DiscrepancyNote ID='DN_1' NoteType='" type "'>" \
  "<o:ChildNote ID='CDN_2' DateCreated='2024-03-" day "'><o:Description>" text "</o:Description>" \
  "<UserRef UserOID='" user " '/></o:ChildNote></o:DiscrepancyNote></o:DiscrepancyNotes>"

static void
test_openclinica_history (void)
{
  g_autoptr (TgTrail) trail = odm_read (OPENCLINICA (FORM (
    GROUP (ITEM ("ItemOID='A' Value=''",
                 LOGS (UPDATE ("10", "u", "OldValue='1' NewValue='2'")
                       LOG ("11", "u", "Type='item_data_value_updated' OldValue='2'")
                       UPDATE ("9", "u", "NewValue='1' ReasonForChange='initial value'")))
           ITEM ("ItemOID='B' Value='never logged'", "")
           ITEM ("ItemOID='C' Value='changed unseen'", LOGS (UPDATE ("12", "u", "NewValue='1'"))))
    LOGS (LOG ("13", "u", "AuditType='EventCRF SDV Status' OldValue='FALSE' NewValue='TRUE'")
          LOG ("14", "u", "AuditType='EventCRF SDV Status' OldValue='TRUE' NewValue='FALSE'")
          LOG ("15", "u", "AuditType='event_crf_deleted' OldValue='2' NewValue='11'")))));

  assert_listing (import_list_events (trail, "type,item,old_value,new_value,reason"),
                  "ITEM_VALUE_ENTERED|A|-|1|-\n"
                  "ITEM_VALUE_MODIFIED|A|1|2|-\n"
                  "ITEM_VALUE_DELETED|A|2|-|-\n"
                  "ITEM_VALUE_ENTERED|C|-|1|-\n"
                  "DATA_VERIFIED|-|FALSE|TRUE|-\n"
                  "DATA_UNVERIFIED|-|TRUE|FALSE|-\n"
                  "RECORD_DELETED|-|data entry complete|reset|-\n");
  assert_listing (import_list_rows (trail, "study-values", "study,site,value"),
                  "S|SITE|never logged\nS|SITE|changed unseen\n");
  assert_listing (tg_trail_dup_cell (trail, 0, TG_COLUMN_SITE_LABEL), "North Clinic");
  assert_listing (tg_trail_dup_cell (trail, 0, TG_COLUMN_SUBJECT_LABEL), "101-001");
  g_assert_true (tg_events_get_flags (tg_trail_get_events (trail), 1) & TG_FLAG_NO_REASON_FIELD);
}

static void
test_openclinica_reasons (void)
{
  g_autoptr (TgTrail) trail = odm_read (OPENCLINICA (FORM (GROUP (
    ITEM ("ItemOID='A' Value='4'",
          LOGS (UPDATE ("1", "u", "OldValue='1' NewValue='2'")
                UPDATE ("2", "u", "OldValue='2' NewValue='3'")
                UPDATE ("3", "other", "OldValue='3' NewValue='4'"))
          NOTE ("Reason For Change", "u", "01", "Misread chart"))
    ITEM ("ItemOID='B' Value='2'", LOGS (UPDATE ("4", "u", "OldValue='1' NewValue='2'"))
          NOTE ("Reason For Change", "u", "02", "Another day"))
    ITEM ("ItemOID='C' Value='2'", LOGS (UPDATE ("5", "u", "OldValue='1' NewValue='2'"))
          NOTE ("Query", "u", "01", "Not a reason"))))));

  assert_listing (import_list_events (trail, "item,reason"), "C|Not a reason\nA|-\nA|Misread chart\nA|-\nB|-\nC|-\n");
  assert_listing (import_list_rows (trail, "study-notes", "item,user,text"),
                  "A|u|Misread chart\nB|u|Another day\n");
  g_assert_false (tg_events_get_flags (tg_trail_get_events (trail), 0) & TG_FLAG_NO_REASON_FIELD);
}

#define STEP(number, status, day, text) \
  "<o:ChildNote ID='CDN_" number "' Status='" status "' DateCreated='2024-03-" day "'>" \
  "<o:Description>" text "</o:Description><UserRef UserOID='u '/></o:ChildNote>"

static void
test_openclinica_queries (void)
{
  g_autoptr (TgTrail) trail = odm_read (OPENCLINICA (FORM (GROUP (
    ITEM ("ItemOID='A' Value='1'", LOGS (UPDATE ("50", "u", "NewValue='1'"))
          "<o:DiscrepancyNotes><o:DiscrepancyNote ID='DN_1' NoteType='Failed Validation Check'>"
          STEP ("10", "Closed", "02", "Agreed") STEP ("2", "New", "01", "Too high")
          STEP ("9", "Resolution Proposed", "02", "As measured") STEP ("11", "Parked", "03", "")
          "</o:DiscrepancyNote></o:DiscrepancyNotes>")))));
  g_autofree char *notes = import_list_notes (trail);

  assert_listing (import_list_events (trail, "timestamp,type,user,reference,reason"),
                  "2024-03-01T10:00:00Z|ITEM_VALUE_ENTERED|u|-|-\n"
                  "2024-03-01T10:00:00Z|EDIT_CHECK_FIRED|u|DN_1|Too high\n"
                  "2024-03-01T10:00:00Z|QUERY_CREATED|u|DN_1|Too high\n"
                  "2024-03-02T00:00:00Z|QUERY_RESPONDED|u|DN_1|As measured\n"
                  "2024-03-02T00:00:00Z|QUERY_CLOSED|u|DN_1|Agreed\n"
                  "2024-03-03T00:00:00Z|QUERY_UPDATED|u|DN_1|-\n");
  assert_listing (tg_trail_dup_cell (trail, 2, TG_COLUMN_TIME_BASIS), "date-only");
  assert_listing (tg_trail_dup_cell (trail, 5, TG_COLUMN_SOURCE_TYPE), "Failed Validation Check: Parked");
  tg_assert_contains (notes, "Parked");
  g_assert_true (tg_events_get_flags (tg_trail_get_events (trail), 5) & TG_FLAG_ACTION_UNKNOWN);
}

#define STATUS(number, action, old, new) \
  LOG (number, "u", "AuditType='" action "' OldValue='" old "' NewValue='" new "'")

static void
test_openclinica_statuses (void)
{
  g_autoptr (TgTrail) trail = odm_read (OPENCLINICA (
    VISIT ("<FormData FormOID='F'>" LOGS (
             STATUS ("2", "event_crf_started", "2", "1")
             STATUS ("3", "Event CRF Initial Data Entry complete", "available", "pending")
             STATUS ("4", "Event CRF Double Data Entry complete with password", "4", "2")) "</FormData>"
           LOGS (STATUS ("1", "Study Event scheduled", "0", "1")
                 STATUS ("5", "Study Event signed", "completed", "signed")
                 STATUS ("6", "Study Event locked", "signed", "locked")
                 STATUS ("7", "Study Event signed", "locked", "signed")
                 STATUS ("8", "study_Event_completed", "signed", "completed")
                 STATUS ("9", "Study Event removed", "scheduled", "stopped")
                 STATUS ("10", "Study Event restored", "5", "1")))
    LOGS (STATUS ("11", "Study subject status changed", "1", "5")
          STATUS ("12", "Study subject status changed", "removed", "available")
          LOG ("13", "u", "AuditType='Study subject value changed' ValueType='Study Subject ID'"))));

  assert_listing (import_list_events (trail, "type,old_value,new_value"),
                  "VISIT_SCHEDULED|-|scheduled\n"
                  "FORM_STATUS_CHANGED|not started|data entry started\n"
                  "FORM_STATUS_CHANGED|data entry started|initial data entry complete\n"
                  "DATA_SIGNED|initial data entry complete|data entry complete\n"
                  "DATA_SIGNED|completed|signed\n"
                  "DATA_LOCKED|signed|locked\n"
                  "DATA_UNLOCKED|locked|signed\n"
                  "DATA_SIGNED|locked|signed\n"
                  "SIGNATURE_BROKEN|signed|completed\n"
                  "RECORD_DELETED|available|removed\n"
                  "RECORD_RESTORED|removed|available\n"
                  "RECORD_DELETED|available|removed\n"
                  "RECORD_RESTORED|removed|available\n"
                  "SUBJECT_RENAMED|-|-\n");
  assert_listing (tg_trail_dup_detail (trail, 1, "NewValue"), "1");
}

/* clang-format on */

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/import/odm/vendors/rave-values", test_rave_values);
  g_test_add_func ("/import/odm/vendors/rave-actions", test_rave_actions);
  g_test_add_func ("/import/odm/vendors/openclinica-history", test_openclinica_history);
  g_test_add_func ("/import/odm/vendors/openclinica-reasons", test_openclinica_reasons);
  g_test_add_func ("/import/odm/vendors/openclinica-queries", test_openclinica_queries);
  g_test_add_func ("/import/odm/vendors/rave-unlisted-actions", test_rave_unlisted_actions);
  g_test_add_func ("/import/odm/vendors/openclinica-statuses", test_openclinica_statuses);
  return g_test_run ();
}
