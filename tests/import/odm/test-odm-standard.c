/* The rules of ODM itself: inheritance, transactions, pools, signatures and design. */
#include "import/odm/odm-support.h"

#include "import/odm/tg-odm-label.h"

/* clang-format off */

static void
test_inheritance (void)
{
  g_autoptr (TgTrail) trail = odm_read (TRANSACTIONS (SUBJECT (FORM (
    GROUP (ITEM ("ItemOID='A' Value='001'", "")
           ITEM ("ItemOID='B' Value='2'", AUDIT ("monitor", "02")))
    AUDIT ("nurse", "01")))));

  assert_listing (import_list_events (trail, "study,subject,visit,form,group,item,user,new_value"),
                  "S|1|V|F|G|A|nurse|001\n"
                  "S|1|V|F|G|B|monitor|2\n");
}

static void
test_transactions (void)
{
  g_autoptr (TgTrail) trail = odm_read (TRANSACTIONS (SUBJECT (FORM (GROUP (
    ITEM ("ItemOID='A' TransactionType='Insert' Value='1'", AUDIT ("u", "01"))
    ITEM ("ItemOID='A' TransactionType='Context' Value='9'", AUDIT ("u", "02"))
    ITEM ("ItemOID='A' TransactionType='Upsert'", AUDIT ("u", "03"))
    ITEM ("ItemOID='A' TransactionType='Upsert' Value='2'", AUDIT ("u", "04"))
    ITEM ("ItemOID='A' TransactionType='Update' IsNull='Yes'", AUDIT ("u", "05"))
    ITEM ("ItemOID='B' TransactionType='Update' Value='3'", AUDIT ("u", "06"))
    ITEM ("ItemOID='B' TransactionType='Remove'", AUDIT ("u", "07")))))));

  assert_listing (import_list_events (trail, "type,old_value,new_value"),
                  "ITEM_VALUE_ENTERED|-|1\n"
                  "OTHER|-|-\n"
                  "OTHER|-|-\n"
                  "ITEM_VALUE_MODIFIED|1|2\n"
                  "ITEM_VALUE_DELETED|2|-\n"
                  "ITEM_VALUE_MODIFIED|-|3\n"
                  "ITEM_VALUE_DELETED|3|-\n");
  assert_listing (import_list_rows (trail, "study-values", "item,value,transaction"), "A|9|Context\n");
}

static void
test_document_order_outranks_clock (void)
{
  g_autoptr (TgTrail) trail = odm_read (TRANSACTIONS (SUBJECT (FORM (GROUP (
    ITEM ("ItemOID='A' Value='first'", AUDIT ("u", "09"))
    ITEM ("ItemOID='A' Value='second'", AUDIT ("u", "01")))))));

  assert_listing (import_list_events (trail, "old_value,new_value"), "first|second\n-|first\n");
}

static void
test_removed_record (void)
{
  g_autoptr (TgTrail) trail = odm_read (TRANSACTIONS (
    "<SubjectData SubjectKey='1' TransactionType='Insert'>" AUDIT ("u", "01")
    "<SiteRef LocationOID='101'/></SubjectData>"
    SUBJECT (VISIT ("<FormData FormOID='F' TransactionType='Remove'>" AUDIT ("u", "02")
                    GROUP (ITEM ("ItemOID='A'", "")) "</FormData>"))));

  assert_listing (import_list_events (trail, "type,site,form"),
                  "SUBJECT_CREATED|101|-\nRECORD_DELETED|101|F\n");
}

static void
test_unaudited_values (void)
{
  g_autoptr (TgTrail) trail = odm_read (TRANSACTIONS (SUBJECT (
    "<FormData FormOID='F'>"
    GROUP (ITEM ("ItemOID='A' Value=' 1 '", "<Annotation><Comment>Estimated</Comment></Annotation>")
           ITEM ("ItemOID='B' TransactionType='Remove'", ""))
    "</FormData>")));
  g_autofree char *notes = import_list_notes (trail);

  g_assert_cmpuint (tg_trail_get_n_rows (trail), ==, 0);
  assert_listing (import_list_rows (trail, "study-values", "visit,form,item,value,transaction"),
                  "-|F|A| 1 |-\n-|F|B|-|Remove\n");
  assert_listing (import_list_rows (trail, "study-notes", "item,text"), "A|Estimated\n");
  tg_assert_contains (notes, "2 values have no audit record");
}

static void
test_pools (void)
{
  static const char xml[] = TRANSACTIONS (
    SUBJECT (FORM (GROUP (
      "<ItemDataString ItemOID='A' AuditRecordID='r1' SignatureID='s1'>a &amp; b</ItemDataString>"
      "<ItemDataInteger ItemOID='B' AuditRecordID='gone'>7</ItemDataInteger>")))
    "<AuditRecords><AuditRecord ID='r1'>" STAMP ("nurse", "01") "</AuditRecord>"
    "<AuditRecord ID='r2'>" STAMP ("spare", "03") "</AuditRecord>" AUDIT ("nameless", "04")
    "</AuditRecords>"
    "<Signatures><Signature ID='s1'>" STAMP ("doctor", "02") "</Signature></Signatures>");
  g_autoptr (GBytes) bytes = g_bytes_new_static (xml, strlen (xml));
  g_autoptr (TgTrail) trail = odm_read (xml);
  g_autofree char *quoted = import_quote (trail, 0, bytes);

  assert_listing (import_list_events (trail, "type,item,user,new_value"),
                  "ITEM_VALUE_ENTERED|A|nurse|a & b\n"
                  "DATA_SIGNED|A|doctor|-\n"
                  "UNREFERENCED_RECORD|-|spare|-\n"
                  "UNREFERENCED_RECORD|-|nameless|-\n");
  assert_listing (import_list_rows (trail, "study-values", "item,value"), "B|7\n");
  g_assert_cmpuint (tg_trail_get_source (trail, 0)->rejected, ==, 1);
  tg_assert_contains (quoted, "a &amp; b</ItemDataString>");
  tg_assert_contains (quoted, "UserOID='nurse'");
}

static void
test_records_in_odd_places (void)
{
  g_autoptr (TgTrail) trail = odm_read (TRANSACTIONS (SUBJECT (FORM (
    AUDIT ("saver", "01")
    "<Signature>" STAMP ("doctor", "02") "</Signature>"
    "<Signature xmlns='http://www.w3.org/2000/09/xmldsig#'/>"
    GROUP (ITEM ("ItemOID='A' Value='1'", AUDIT ("later", "04") AUDIT ("earlier", "03")
                 "<v:Query xmlns:v='urn:vendor'><v:Status Value='Open'>" AUDIT ("monitor", "05")
                 "</v:Status></v:Query>"))))));

  assert_listing (import_list_events (trail, "type,item,user,new_value"),
                  "FORM_SAVED|-|saver|-\n"
                  "DATA_SIGNED|-|doctor|-\n"
                  "OTHER|A|earlier|-\n"
                  "ITEM_VALUE_ENTERED|A|later|1\n"
                  "OTHER|A|monitor|-\n");
  assert_listing (tg_trail_dup_detail (trail, 4, "Status Value"), "Open");
}

static void
test_subject_record_of_openedc (void)
{
  g_autoptr (TgTrail) trail = odm_read (
    ODM_START ("SourceSystem='OpenEDC'") STUDY_START
    SUBJECT (FORM (GROUP (ITEM ("ItemOID='A' Value='1'", ""))) AUDIT ("u", "01")) STUDY_END);

  assert_listing (import_list_events (trail, "type"), "SUBJECT_CREATED\n");
  assert_listing (import_list_rows (trail, "study-values", "value"), "1\n");
}

#define AT(stamp) \
  ITEM ("ItemOID='A' Value='1'", "<AuditRecord><DateTimeStamp>" stamp "</DateTimeStamp></AuditRecord>")

static void
test_timestamps (void)
{
  g_autoptr (TgTrail) trail = odm_read (TRANSACTIONS (SUBJECT (FORM (GROUP (
    AT ("2004-02-01-T10:00:00-05:00") AT ("2004-02-02T9:00:00+01:00") AT ("20040203T10:00:00")
    AT ("\n 2004-02-04T10:00:00.25Z\n") AT ("soon"))))));

  assert_listing (import_list_events (trail, "timestamp"),
                  "2004-02-01T15:00:00Z\n2004-02-02T08:00:00Z\n2004-02-03T10:00:00Z\n"
                  "2004-02-04T10:00:00.250Z\n-\n");
  assert_listing (tg_trail_dup_detail (trail, 4, "DateTimeStamp"), "soon");
}

#define TEXT(language, text) "<TranslatedText xml:lang='" language "'>" text "</TranslatedText>"

static void
test_labels (void)
{
  g_autoptr (TgTrail) trail = odm_read (
    "<ODM><Study OID='S'><GlobalVariables><StudyName>Pilot</StudyName></GlobalVariables>"
    "<MetaDataVersion OID='1'><StudyEventDef OID='V' Name='Screening'/>"
    "<FormDef OID='F' Name='History'/>"
    "<ItemGroupDef OID='G' Name='Habits'><ItemRef ItemOID='A' Mandatory='Yes'/></ItemGroupDef>"
    "<ItemDef OID='A' Name='SMOKES'><Question>" TEXT ("de", "Raucher?") TEXT ("en", " Ever\n smoked? ")
    "</Question><CodeListRef CodeListOID='YN'/></ItemDef>"
    "<CodeList OID='YN'><CodeListItem CodedValue='1'><Decode>" TEXT ("en", "Yes")
    "</Decode></CodeListItem></CodeList></MetaDataVersion></Study>"
    "<AdminData><User OID='u '><FirstName>Site</FirstName><LastName>Monitor</LastName></User>"
    "<Location OID='101' Name='North Clinic'/></AdminData>" STUDY_START
    SUBJECT ("<SiteRef LocationOID='101'/>"
             FORM (GROUP (ITEM ("ItemOID='A' Value='1'", AUDIT ("u", "01"))))) STUDY_END);

  assert_listing (import_list_events (trail, "study_label,site_label,visit_label,form_label,"
                                          "group_label,item_label,user_label,new_value_label"),
                  "Pilot|North Clinic|Screening|History|Habits|Ever smoked?|Site Monitor|Yes\n");
}

static void
test_overlapping_export (void)
{
  static const char later[] = TRANSACTIONS ("\n" SUBJECT (FORM (GROUP (
    ITEM ("Value='1'  ItemOID='A'", AUDIT ("u", "01"))
    ITEM ("ItemOID='A' Value='2'", AUDIT ("u", "02"))))));
  g_autoptr (GBytes) bytes = g_bytes_new_static (later, strlen (later));
  g_autoptr (TgTrail) first = odm_read (TRANSACTIONS (SUBJECT (FORM (GROUP (
    ITEM ("ItemOID='A' Value='1'", AUDIT ("u", "01")))))));
  g_autoptr (TgTrail) both = odm_try_read (first, bytes, NULL, NULL);

  assert_listing (import_list_events (both, "old_value,new_value"), "-|1\n1|2\n");
}

static void
test_markup_in_labels (void)
{
  static const char *const cases[][2] = {
    { "<b>Weight</b>:<br/>kg&nbsp;only  - <span class=\"wide\"></span>", "Weight: kg only" },
    { "<a title=\"1 > 0\" href=#>Grade</a><script>if (a<b) go ()</script>", "Grade" },
    { "ALT <3 x ULN and age >18 - ", "ALT <3 x ULN and age >18 -" },
    { "Is a<b and c>d?", "Is a<b and c>d?" },
    { "<div id='chart'></div>", NULL },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    assert_listing (tg_odm_dup_label (cases[i][0]), cases[i][1]);
}

#define SAVED(transaction, day, items) \
  "<FormData FormOID='F' TransactionType='" transaction "'>" AUDIT ("u", day) GROUP (items) "</FormData>"

static void
test_form_versions_of_openedc (void)
{
  g_autoptr (TgTrail) trail = odm_read (
    ODM_START ("FileType='Snapshot' SourceSystem='OpenEDC'") STUDY_START SUBJECT (VISIT (
      SAVED ("Insert", "01", ITEM ("ItemOID='A' Value='1'", ""))
      SAVED ("Update", "02", ITEM ("ItemOID='A' Value='2'", "") ITEM ("ItemOID='B' Value='3'", ""))
      SAVED ("Update", "03", ITEM ("ItemOID='A' Value=''", "")))) STUDY_END);

  assert_listing (import_list_events (trail, "type,item,old_value,new_value"),
                  "ITEM_VALUE_ENTERED|A|-|1\nITEM_VALUE_MODIFIED|A|1|2\n"
                  "ITEM_VALUE_ENTERED|B|-|3\nITEM_VALUE_DELETED|A|2|\n");
  g_assert_true (tg_events_get_flags (tg_trail_get_events (trail), 1) & TG_FLAG_NO_REASON_FIELD);
}

static void
test_no_audit_trail (void)
{
  g_autoptr (TgTrail) trail = odm_read (
    ODM_START ("SourceSystem='REDCap' FileOID='f2' PriorFileOID='f1' CreationDateTime='2024-03-01T10:00:00'")
    STUDY_START SUBJECT ("<FormData FormOID='F' FormRepeatKey='2'>"
                         GROUP (ITEM ("ItemOID='A' Value='1'", "")) "</FormData>") STUDY_END);
  const TgSource *source = tg_trail_get_source (trail, 0);
  g_autofree char *notes = import_list_notes (trail);

  assert_listing (import_list_rows (trail, "study-values", "visit,form_repeat,value"), "-|2|1\n");
  tg_assert_contains (notes, "has no audit trail");
  tg_assert_contains (notes, "Logging");
  g_assert_cmpstr (tg_source_get_property (source, "file-oid"), ==, "f2");
  g_assert_cmpstr (tg_source_get_property (source, "prior-file-oid"), ==, "f1");
  g_assert_cmpstr (tg_source_get_property (source, "created"), ==, "2024-03-01T10:00:00");
}

static void
test_studies_share_subject_key (void)
{
  g_autoptr (TgTrail) trail = odm_read (TRANSACTIONS (
    SUBJECT ("<SiteRef LocationOID='101'/>" FORM (GROUP (ITEM ("ItemOID='A' Value='1'", AUDIT ("u", "01")))))
    "</ClinicalData><ClinicalData StudyOID='T'>"
    SUBJECT (FORM (GROUP (ITEM ("ItemOID='A' Value='2'", AUDIT ("u", "02")))))));

  assert_listing (import_list_events (trail, "study,site,old_value"), "S|101|-\nT|-|-\n");
}

/* clang-format on */

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/import/odm/standard/inheritance", test_inheritance);
  g_test_add_func ("/import/odm/standard/transactions", test_transactions);
  g_test_add_func ("/import/odm/standard/document-order-outranks-clock",
                   test_document_order_outranks_clock);
  g_test_add_func ("/import/odm/standard/removed-record", test_removed_record);
  g_test_add_func ("/import/odm/standard/unaudited-values", test_unaudited_values);
  g_test_add_func ("/import/odm/standard/pools", test_pools);
  g_test_add_func ("/import/odm/standard/records-in-odd-places", test_records_in_odd_places);
  g_test_add_func ("/import/odm/standard/subject-record-of-openedc",
                   test_subject_record_of_openedc);
  g_test_add_func ("/import/odm/standard/timestamps", test_timestamps);
  g_test_add_func ("/import/odm/standard/labels", test_labels);
  g_test_add_func ("/import/odm/standard/overlapping-export", test_overlapping_export);
  g_test_add_func ("/import/odm/standard/markup-in-labels", test_markup_in_labels);
  g_test_add_func ("/import/odm/standard/form-versions-of-openedc", test_form_versions_of_openedc);
  g_test_add_func ("/import/odm/standard/no-audit-trail", test_no_audit_trail);
  g_test_add_func ("/import/odm/standard/studies-share-subject-key",
                   test_studies_share_subject_key);
  return g_test_run ();
}
