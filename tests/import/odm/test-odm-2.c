/* ODM 2.0: nested groups, Value children, its design and its queries. */
#include "import/odm/odm-support.h"

/* clang-format off */

#define ODM_2(design, data) \
  "<ODM xmlns='http://www.cdisc.org/ns/odm/v2.0' FileType='Transactional'>" design STUDY_START data STUDY_END
#define NESTED(oid, attributes, body) \
  "<ItemGroupData ItemGroupOID='" oid "' " attributes ">" body "</ItemGroupData>"
#define IN_FORM(body) SUBJECT (VISIT (NESTED ("F", "", body)))
#define VALUE(item, value, rest) ITEM ("ItemOID='" item "'", "<Value>" value "</Value>" rest)
#define QUERY(state, records) \
  "<Query OID='Q1' Source='Site Monitor' State='" state "' LastUpdateDatetime='2024-03-09T10:00:00Z'>" \
  "<Value>Too high?</Value>" records "</Query>"

static void
test_nesting (void)
{
  g_autoptr (TgTrail) trail = odm_read (ODM_2 ("", IN_FORM (
    VALUE ("A", "001", "")
    NESTED ("G", "ItemGroupRepeatKey='1'", NESTED ("H", "ItemGroupRepeatKey='1'", VALUE ("B", "x", "")))
    NESTED ("G", "ItemGroupRepeatKey='2'", NESTED ("H", "ItemGroupRepeatKey='1'", VALUE ("B", "y", ""))
            VALUE ("C", "1", "<Value>2</Value>"))
    AUDIT ("u", "01"))
    NESTED ("LB", "ItemGroupDataSeq='7'", VALUE ("D", "4", "") ITEM ("ItemOID='E'", ""))));

  assert_listing (import_list_events (trail, "form,group,group_repeat,item,old_value,new_value"),
                  "F|-|-|A|-|001\nF|H|G[1]/1|B|-|x\nF|H|G[2]/1|B|-|y\nF|G|2|C|-|1; 2\n");
  assert_listing (import_list_rows (trail, "study-values", "form,group,group_repeat,item,value"),
                  "-|LB|7|D|4\n-|LB|7|E|-\n");
}

/* The order of the elements stays in the id, which is permanent. */
static void
test_value_order (void)
{
  g_autoptr (TgTrail) trail = odm_read (ODM_2 ("", IN_FORM (ITEM ("ItemOID='A'",
    "<Value SeqNum='10'>c</Value><Value SeqNum='2'>b</Value><Value SeqNum='1'>a</Value>" AUDIT ("u", "01")))));

  assert_listing (import_list_events (trail, "new_value,id"), "a; b; c|e1d9cde12fabf9f281d6ceaddf\n");
}

/* The innermost group is read first, so that it sorts before those around it. */
static void
test_nested_removal (void)
{
#define ROW(oid, key, body) NESTED (oid, "ItemGroupRepeatKey='" key "'", body)
#define DEEP(key, value, day) ROW ("G", key, NESTED ("H", "", ROW ("K", "1", VALUE ("B", value, AUDIT ("u", day)))))
  g_autoptr (TgTrail) base = odm_read (ODM_2 ("", IN_FORM (DEEP ("1", "a", "01") DEEP ("11", "b", "01"))));
  g_autoptr (TgTrail) trail = import_add_text (base, "later.xml", ODM_2 ("",
    IN_FORM (NESTED ("G", "ItemGroupRepeatKey='1' TransactionType='Remove'", AUDIT ("u", "02")))
    IN_FORM (DEEP ("1", "c", "03") DEEP ("11", "d", "03"))));

  assert_listing (import_list_events (trail, "group_repeat,old_value,new_value"),
                  "H[G[1]]/1|-|a\nH[G[11]]/1|-|b\n1|-|-\nH[G[1]]/1|-|c\nH[G[11]]/1|b|d\n");
}

static void
test_audit_records (void)
{
  g_autoptr (TgTrail) trail = odm_read (ODM_2 ("",
    IN_FORM (VALUE ("A", "1", ""))
    IN_FORM (VALUE ("A", "2", "<AuditRecord UsedMethod='Yes'>" STAMP ("feed", "02") "</AuditRecord>"))
    IN_FORM (ITEM ("ItemOID='A' IsNull='Yes'", AUDIT ("u", "03")))
    IN_FORM (AUDIT ("u", "04") "<Signature>" STAMP ("doctor", "05") "</Signature>")
    IN_FORM (NESTED ("G", "TransactionType='Remove'", NESTED ("H", "", "") AUDIT ("u", "06")))
    AUDIT ("loader", "01")));

  assert_listing (import_list_events (trail, "type,form,group,user,actor_type,old_value,new_value"),
                  "ITEM_VALUE_ENTERED|F|-|loader|-|-|1\n"
                  "OTHER|-|-|loader|-|-|-\n"
                  "ITEM_VALUE_MODIFIED|F|-|feed|SYSTEM|1|2\n"
                  "ITEM_VALUE_DELETED|F|-|u|-|2|-\n"
                  "FORM_SAVED|F|-|u|-|-|-\n"
                  "DATA_SIGNED|F|-|doctor|-|-|-\n"
                  "RECORD_DELETED|F|G|u|-|-|-\n"
                  "RECORD_DELETED|F|H|u|-|-|-\n");
}

static void
test_queries (void)
{
  g_autoptr (TgTrail) open = odm_read (ODM_2 ("", IN_FORM (
    VALUE ("A", "1", AUDIT ("nurse", "01") QUERY ("Open", AUDIT ("monitor", "02"))))));
  g_autoptr (TgTrail) closed = import_add_text (open, "later.xml", ODM_2 ("", IN_FORM (
    VALUE ("A", "1", AUDIT ("nurse", "01")
           QUERY ("Closed", AUDIT ("monitor", "04") AUDIT ("monitor", "02") AUDIT ("nurse", "03")))
    QUERY ("Open", ""))));

  assert_listing (import_list_events (closed, "type,item,user,reference,reason"),
                  "ITEM_VALUE_ENTERED|A|nurse|-|-\n"
                  "QUERY_CREATED|A|monitor|Q1|Too high?\n"
                  "QUERY_UPDATED|A|nurse|Q1|-\n"
                  "QUERY_CLOSED|A|monitor|Q1|-\n"
                  "QUERY_CREATED|-|-|Q1|Too high?\n");
  assert_listing (tg_trail_dup_cell (closed, 4, TG_COLUMN_TIMESTAMP), "2024-03-09T10:00:00Z");
}

static void
test_design (void)
{
  g_autoptr (TgTrail) trail = odm_read (ODM_2 (
    "<Study OID='S' StudyName='Pilot'><MetaDataVersion OID='1'>"
    "<StudyEventDef OID='V' Name='Screening'><ItemGroupRef ItemGroupOID='F'/></StudyEventDef>"
    "<ItemGroupDef OID='F' Name='History' Type='Form'><ItemGroupRef ItemGroupOID='G'/></ItemGroupDef>"
    "<ItemGroupDef OID='G' Name='Habits' Type='Section'><ItemRef ItemOID='A'/></ItemGroupDef>"
    "<ItemDef OID='A' Name='SMOKES'><Prompt><TranslatedText>Smoker</TranslatedText></Prompt></ItemDef>"
    "</MetaDataVersion></Study>"
    "<AdminData><User OID='u'><GivenName>Site</GivenName><FamilyName>Nurse</FamilyName></User></AdminData>",
    IN_FORM (NESTED ("G", "", VALUE ("A", "1", AUDIT ("u", "01"))))));

  assert_listing (import_list_events (trail, "study_label,visit_label,form_label,group_label,"
                                             "item_label,user_label"),
                  "Pilot|Screening|History|Habits|Smoker|Site Nurse\n");
}

/* clang-format on */

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/import/odm/2/nesting", test_nesting);
  g_test_add_func ("/import/odm/2/value-order", test_value_order);
  g_test_add_func ("/import/odm/2/nested-removal", test_nested_removal);
  g_test_add_func ("/import/odm/2/audit-records", test_audit_records);
  g_test_add_func ("/import/odm/2/queries", test_queries);
  g_test_add_func ("/import/odm/2/design", test_design);
  return g_test_run ();
}
