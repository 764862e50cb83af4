/* What an OID names, what an update leaves alone, and what a transaction carries. */
#include "import/odm/odm-support.h"
#include "store/tg-design-version.h"
#include "store/tg-labels.h"
#include "store/tg-query.h"

/* clang-format off */

#define FILE_OF(body) ODM_START ("FileType='Transactional'") body "</ODM>"
#define STUDY(oid, body) "<Study OID='" oid "'>" body "</Study>"
#define VERSION(oid, body) "<MetaDataVersion OID='" oid "'>" body "</MetaDataVersion>"
#define INCLUDE(study, version) "<Include StudyOID='" study "' MetaDataVersionOID='" version "'/>"
#define CODED(name) "<ItemDef OID='I' Name='" name "'><CodeListRef CodeListOID='L'/></ItemDef>"
#define CODE(value, meaning) \
  "<CodeListItem CodedValue='" value "'><Decode><TranslatedText>" meaning "</TranslatedText></Decode></CodeListItem>"
#define LIST(codes) "<CodeList OID='L'>" codes "</CodeList>"
#define DATA(study, version, body) \
  "<ClinicalData StudyOID='" study "' MetaDataVersionOID='" version "'>" body "</ClinicalData>"
#define WRITE(value, day) FORM (GROUP (ITEM ("ItemOID='I' Value='" value "'", AUDIT ("u", day))))
#define ADMIN(attributes, user, site) \
  "<AdminData " attributes "><User OID='u'><FullName>" user "</FullName></User>" \
  "<Location OID='X' Name='" site "'/></AdminData>"
#define AT(site) "<SiteRef LocationOID='" site "'/>"

static TgTrail *
read_both (const char *first, const char *second, const TgImportOptions *options)
{
  g_autoptr (GBytes) a = g_bytes_new_static (first, strlen (first));
  g_autoptr (GBytes) b = g_bytes_new_static (second, strlen (second));
  g_autoptr (TgTrail) base = import_try_read ("a.xml", NULL, a, options, NULL);

  return import_try_read ("b.xml", base, b, options, NULL);
}

static void
assert_in_either_order (const char *first, const char *second, const TgImportOptions *options,
                        const char *columns, const char *expected)
{
  g_autoptr (TgTrail) forward = read_both (first, second, options);
  g_autoptr (TgTrail) backward = read_both (second, first, options);

  assert_listing (import_list_events (forward, columns), expected);
  assert_listing (import_list_events (backward, columns), expected);
}

static guint
count_matches (const TgTrail *trail, TgColumn column, const char *value)
{
  g_autoptr (TgFilter) filter = tg_filter_new ();
  g_autoptr (GArray) rows = NULL;

  tg_filter_add (filter, column, value, FALSE);
  rows = tg_trail_select (trail, filter, NULL);
  return rows->len;
}

static void
test_studies (void)
{
  g_autoptr (TgTrail) trail = odm_read (FILE_OF (
    STUDY ("A", VERSION ("1", CODED ("Severity") LIST (CODE ("2", "Severe"))))
    STUDY ("B", VERSION ("1", CODED ("Sex") LIST (CODE ("2", "Female"))))
    ADMIN ("StudyOID='A'", "Nurse", "Oslo") ADMIN ("", "Anyone", "Anywhere")
    DATA ("A", "1", SUBJECT (AT ("X") WRITE ("2", "01")))
    DATA ("B", "1", SUBJECT (AT ("X") WRITE ("2", "02")))
    DATA ("C", "1", SUBJECT (AT ("X") WRITE ("2", "03")))));

  assert_listing (import_list_events (trail, "item_label,new_value_label,user_label,site_label"),
                  "Severity|Severe|Nurse|Oslo\nSex|Female|Anyone|Anywhere\nI|2|Anyone|Anywhere\n");
  g_assert_cmpuint (count_matches (trail, TG_COLUMN_ITEM_LABEL, "Sex"), ==, 1);
  g_assert_cmpuint (count_matches (trail, TG_COLUMN_ITEM, "Severity"), ==, 1);
  g_assert_cmpuint (count_matches (trail, TG_COLUMN_NEW_VALUE_LABEL, "Female"), ==, 1);

  /* Where no event tells the study, no study's name is shown. */
  g_assert_cmpstr (tg_trail_get_label (trail, TG_COLUMN_ITEM, TG_CODE_EMPTY + 1), ==, "I");
}

static void
test_people_of_two_files (void)
{
  assert_in_either_order (
    FILE_OF (ADMIN ("", "Nurse", "Oslo") DATA ("A", "1", SUBJECT (AT ("X") WRITE ("1", "01")))),
    FILE_OF (ADMIN ("", "Doctor", "Lima") DATA ("B", "1", SUBJECT (AT ("X") WRITE ("1", "02")))),
    NULL, "user_label,site_label", "Nurse|Oslo\nDoctor|Lima\n");
}

/* Rave's design names the study without its environment. */
static void
test_design_under_another_key (void)
{
  assert_in_either_order (
    FILE_OF (STUDY ("S", VERSION ("1", CODED ("Sex") LIST (CODE ("2", "Female"))))),
    FILE_OF (DATA ("S(Prod)", "1", SUBJECT (WRITE ("2", "01")))),
    NULL, "item_label,new_value_label", "Sex|Female\n");
}

static void
test_include (void)
{
  assert_in_either_order (
    FILE_OF (STUDY ("Library", VERSION ("1", CODED ("Grade") LIST (CODE ("1", "Mild") CODE ("2", "Severe"))))),
    FILE_OF (STUDY ("S", VERSION ("1", INCLUDE ("Library", "1"))
                         VERSION ("2", INCLUDE ("S", "1") LIST (CODE ("2", "Moderate")))
                         VERSION ("3", INCLUDE ("S", "2"))
                         VERSION ("4", INCLUDE ("S", "3") "<ItemDef OID='I' Name='Score'/>")
                         VERSION ("5", INCLUDE ("S", "1") LIST ("<ExternalCodeList/>")))
             DATA ("S", "1", SUBJECT (WRITE ("2", "01")))
             DATA ("S", "2", SUBJECT (WRITE ("1", "02")))
             DATA ("S", "3", SUBJECT (WRITE ("2", "03")))
             DATA ("S", "4", SUBJECT (WRITE ("2", "04")))
             DATA ("S", "5", SUBJECT (WRITE ("2", "05")))),
    NULL, "item_label,old_value_label,new_value_label",
    "Grade|-|Severe\nGrade|Severe|1\nGrade|1|Moderate\nScore|Moderate|2\nGrade|2|2\n");
}

static void
test_included_lists (void)
{
  g_autoptr (TgTrail) trail = odm_read (FILE_OF (STUDY ("S",
    VERSION ("1", INCLUDE ("S", "2") "<ItemGroupDef OID='G' Name='g'><ItemRef ItemOID='I'/></ItemGroupDef>"
                  "<ItemGroupDef OID='H' Name='h'><ItemRef ItemOID='I'/></ItemGroupDef>")
    VERSION ("2", INCLUDE ("S", "1") "<ItemGroupDef OID='G' Name='g'/>"))));
  const TgDesign *design = tg_trail_get_design (trail);
  g_auto (TgDesignVersion) version;

  tg_design_version_init (&version, design, tg_design_find (design, TG_DESIGN_VERSION, "2"));
  g_assert_null (tg_design_version_find (&version, TG_DESIGN_ITEM, "G", "I"));
  g_assert_nonnull (tg_design_version_find (&version, TG_DESIGN_ITEM, "H", "I"));
}

static void
test_site_across_files (void)
{
  assert_in_either_order (
    TRANSACTIONS (SUBJECT (AT ("X") WRITE ("1", "02")) SUBJECT (AT ("Y") WRITE ("3", "04"))),
    TRANSACTIONS (SUBJECT (WRITE ("0", "01") WRITE ("2", "03") WRITE ("4", "05"))),
    NULL, "site,new_value", "X|0\nX|1\nX|2\nY|3\nY|4\n");

  /* A snapshot has no events, and another study's subject is another person. */
  assert_in_either_order (
    FILE_OF (DATA ("A", "1", SUBJECT (AT ("X")))),
    FILE_OF (DATA ("A", "1", SUBJECT (WRITE ("1", "01"))) DATA ("B", "1", SUBJECT (WRITE ("1", "02")))),
    NULL, "study,site", "A|X\nB|-\n");
}

static void
test_site_in_subject_key (void)
{
#define WRITE_AT(site, value, day) \
  FORM (GROUP (ITEM ("ItemOID='I' Value='" value "'", \
    "<AuditRecord><LocationRef LocationOID='" site "'/>" STAMP ("u", day) "</AuditRecord>")))
  const TgImportOptions options = { .subjects_per_site = TRUE };

  assert_in_either_order (TRANSACTIONS (SUBJECT (AT ("X") WRITE ("1", "01"))),
                          TRANSACTIONS (SUBJECT (WRITE ("2", "02"))),
                          &options, "subject,site,old_value", "X/1|X|-\nX/1|X|1\n");
  assert_in_either_order (
    TRANSACTIONS (SUBJECT (AT ("X") WRITE ("1", "01")) SUBJECT (AT ("Y") WRITE ("2", "02"))),
    TRANSACTIONS (SUBJECT (WRITE_AT ("X", "3", "03") WRITE_AT ("Sponsor", "4", "04"))),
    &options, "subject,old_value", "X/1|-\nY/1|-\nX/1|1\n1|-\n");
}

#define UNIT(oid, symbol) \
  "<MeasurementUnit OID='" oid "'><Symbol><TranslatedText>" symbol "</TranslatedText></Symbol></MeasurementUnit>"
#define IN(unit) "<MeasurementUnitRef MeasurementUnitOID='" unit "'/>"
/* NOLINTNEXTLINE(bugprone-macro-parentheses): the arguments are literals, to be joined. */
#define WEIGH(attributes, unit, day) SUBJECT (FORM (GROUP (ITEM ("ItemOID='I' " attributes, AUDIT ("u", day) unit))))
#define WEIGHT(units) "<ItemDef OID='I' Name='Weight'>" units "</ItemDef>"

static void
test_units (void)
{
  assert_in_either_order (
    TRANSACTIONS (WEIGH ("Value='150'", IN ("LB"), "01") WEIGH ("Value='150'", IN ("KG"), "02")),
    TRANSACTIONS (WEIGH ("Value='68'", "", "03")
                  WEIGH ("TransactionType='Update'", IN ("LB"), "04")
                  WEIGH ("TransactionType='Update'", IN ("LB"), "05")
                  WEIGH ("Value='68'", "", "06")),
    NULL, "type,old_value,old_unit,new_value,unit",
    "ITEM_VALUE_ENTERED|-|-|150|LB\nITEM_VALUE_MODIFIED|150|LB|150|KG\nITEM_VALUE_MODIFIED|150|KG|68|KG\n"
    "ITEM_VALUE_MODIFIED|68|KG|68|LB\nOTHER|-|-|-|LB\nITEM_VALUE_ENTERED|68|LB|68|LB\n");
}

static void
test_units_of_design (void)
{
  assert_in_either_order (
    FILE_OF (STUDY ("S", "<BasicDefinitions>" UNIT ("1", "lb") UNIT ("2", "kg") "</BasicDefinitions>"
                         VERSION ("1", WEIGHT (IN ("1"))) VERSION ("2", INCLUDE ("S", "1"))
                         VERSION ("3", INCLUDE ("S", "2") WEIGHT (IN ("2"))))
             STUDY ("T", "<BasicDefinitions>" UNIT ("1", "cm") "</BasicDefinitions>")),
    FILE_OF (DATA ("S", "2", WEIGH ("Value='150'", "", "01") WEIGH ("Value='150'", IN ("1"), "02"))
             DATA ("S", "3", WEIGH ("Value='150'", "", "03"))),
    NULL, "type,old_unit_label,unit_label",
    "ITEM_VALUE_ENTERED|-|lb\nITEM_VALUE_ENTERED|lb|lb\nITEM_VALUE_MODIFIED|lb|kg\n");
}

static void
test_units_of_table (void)
{
  g_autoptr (TgTrail) trail = import_read_text ("audit.csv",
    "timestamp,subject,item,new_value,Units,user\n"
    "2024-03-01T10:00:00Z,1,WT,150,lb,u\n2024-03-02T10:00:00Z,1,WT,150,kg,u\n");

  assert_listing (import_list_events (trail, "type"), "ITEM_VALUE_ENTERED\nITEM_VALUE_MODIFIED\n");
  assert_listing (tg_trail_dup_shown (trail, 1, TG_COLUMN_OLD_VALUE), "150 lb");
}

static void
test_typed_space (void)
{
#define TYPED(type, text, id) "<ItemData" type " ItemOID='" type "' AuditRecordID='" id "'>" text "</ItemData" type ">"
  g_autoptr (TgTrail) trail = odm_read (TRANSACTIONS (
    SUBJECT (FORM (GROUP (TYPED ("Float", "\n 1.50\n", "A") TYPED ("PartialDate", " 2024-03 ", "A")
                          TYPED ("String", " a ", "A") TYPED ("Any", " b", "A"))))
    "<AuditRecords><AuditRecord ID='A' EditPoint='Monitoring'>" STAMP ("u", "01") "</AuditRecord></AuditRecords>"));

  assert_listing (import_list_events (trail, "new_value"), "1.50\n2024-03\n a \n b\n");
  assert_listing (tg_trail_dup_cell (trail, 0, TG_COLUMN_DETAILS), "ID: A\nEditPoint: Monitoring");
}

static void
test_annotations (void)
{
#define NOTE(number, attributes, body) "<Annotation SeqNum='" number "' " attributes ">" body "</Annotation>"
  g_autoptr (TgTrail) trail = odm_read (TRANSACTIONS (
    SUBJECT (FORM (AUDIT ("a", "01") GROUP (ITEM ("ItemOID='I' Value='1' TransactionType='Insert'",
      NOTE ("1", "", "<Comment SponsorOrSite='Site'>Late</Comment>")
      NOTE ("2", "", "<Flag><FlagValue>Checked</FlagValue></Flag>")))))
    SUBJECT (FORM (GROUP (ITEM ("ItemOID='I' TransactionType='Update'",
      AUDIT ("b", "02") NOTE ("1", "TransactionType='Remove'", "")))))));

  assert_listing (import_list_rows (trail, "study-notes", "number,transaction,user,date,origin,text,status"),
                  "1|Insert|a|2024-03-01T10:00:00Z|Site|Late|-\n"
                  "2|Insert|a|2024-03-01T10:00:00Z|-|-|Checked\n"
                  "1|Remove|b|2024-03-02T10:00:00Z|-|-|-\n");
  assert_listing (import_list_events (trail, "details"),
                  "Comment: Late\nFlags: Checked\nAnnotation 1: Remove\n");
}

static void
test_subject_changes (void)
{
  g_autoptr (TgTrail) trail = odm_read (TRANSACTIONS (
    SUBJECT (AUDIT ("u", "01") "<InvestigatorRef UserOID='pi'/>" AT ("X"))
    SUBJECT (AUDIT ("u", "02") AT ("Y") FORM (GROUP (ITEM ("ItemOID='I' Value='1'", ""))))));

  assert_listing (import_list_events (trail, "site,details"),
                  "X|InvestigatorRef: pi\nSiteRef: X\nY|SiteRef: Y\nEarlier SiteRef: X\n");
}

static void
test_signature_kinds (void)
{
#define KIND(study, meaning) \
  "<AdminData StudyOID='" study "'><SignatureDef OID='K' Methodology='Electronic'><Meaning>" meaning \
  "</Meaning></SignatureDef></AdminData>"
  g_autoptr (TgTrail) trail = odm_read (FILE_OF (KIND ("A", "Approved") KIND ("B", "Seen")
    DATA ("A", "1", SUBJECT ("<Signature><SignatureRef SignatureOID='K'/>" STAMP ("u", "01") "</Signature>"))));

  assert_listing (import_list_events (trail, "details"),
                  "SignatureOID: K\nMeaning: Approved\nMethodology: Electronic\n");
}

/* clang-format on */

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/import/odm/meaning/studies", test_studies);
  g_test_add_func ("/import/odm/meaning/people-of-two-files", test_people_of_two_files);
  g_test_add_func ("/import/odm/meaning/design-under-another-key", test_design_under_another_key);
  g_test_add_func ("/import/odm/meaning/include", test_include);
  g_test_add_func ("/import/odm/meaning/included-lists", test_included_lists);
  g_test_add_func ("/import/odm/meaning/site-across-files", test_site_across_files);
  g_test_add_func ("/import/odm/meaning/site-in-subject-key", test_site_in_subject_key);
  g_test_add_func ("/import/odm/meaning/units", test_units);
  g_test_add_func ("/import/odm/meaning/units-of-design", test_units_of_design);
  g_test_add_func ("/import/odm/meaning/units-of-table", test_units_of_table);
  g_test_add_func ("/import/odm/meaning/typed-space", test_typed_space);
  g_test_add_func ("/import/odm/meaning/annotations", test_annotations);
  g_test_add_func ("/import/odm/meaning/subject-changes", test_subject_changes);
  g_test_add_func ("/import/odm/meaning/signature-kinds", test_signature_kinds);
  return g_test_run ();
}
