/* Two versions of a design, the second of which includes the first. */
#include "analysis/compare/compare-support.h"

#include "analysis/compare/tg-versions.h"
#include "store/tg-query.h"

#define ODM(versions)                                                                              \
  "<ODM xmlns='http://www.cdisc.org/ns/odm/v1.3' ODMVersion='1.3.2' FileType='Snapshot'>"          \
  "<Study OID='S'>" versions "</Study></ODM>"

#define FIRST                                                                                      \
  "<MetaDataVersion OID='1' Name='First'>"                                                         \
  "<Protocol><StudyEventRef StudyEventOID='V1'/></Protocol>"                                       \
  "<StudyEventDef OID='V1' Name='Day 1'><FormRef FormOID='F'/></StudyEventDef>"                    \
  "<FormDef OID='F' Name='Form'><ItemGroupRef ItemGroupOID='G'/></FormDef>"                        \
  "<ItemGroupDef OID='G' Name='Group'><ItemRef ItemOID='OLD'/><ItemRef ItemOID='BP'/>"             \
  "<ItemRef ItemOID='SEV' Mandatory='No'/></ItemGroupDef>"                                         \
  "<ItemDef OID='OLD' Name='OLD' DataType='text'/><ItemDef OID='BP' Name='BP' "                    \
  "DataType='integer'/>"                                                                           \
  "<ItemDef OID='SEV' Name='SEV' DataType='text'><CodeListRef CodeListOID='L'/></ItemDef>"         \
  "<CodeList OID='L' Name='L'><EnumeratedItem CodedValue='1'/><EnumeratedItem CodedValue='2'/>"    \
  "</CodeList></MetaDataVersion>"

#define SECOND                                                                                     \
  "<MetaDataVersion OID='2' Name='Second'><Include StudyOID='S' MetaDataVersionOID='1'/>"          \
  "<Protocol><StudyEventRef StudyEventOID='V0'/><StudyEventRef StudyEventOID='V1'/></Protocol>"    \
  "<StudyEventDef OID='V0' Name='Run-in'/>"                                                        \
  "<ItemGroupDef OID='G' Name='Group'><ItemRef ItemOID='BP'/>"                                     \
  "<ItemRef ItemOID='SEV' Mandatory='Yes'/><ItemRef ItemOID='NEW'/></ItemGroupDef>"                \
  "<ItemDef OID='BP' Name='BP' DataType='float'/><ItemDef OID='NEW' Name='NEW' DataType='text'/>"  \
  "<CodeList OID='L' Name='L'><EnumeratedItem CodedValue='1'/><EnumeratedItem CodedValue='3'/>"    \
  "</CodeList></MetaDataVersion>"

static const char trail_csv[] = "timestamp,site,subject,visit,form,group,item,type,new_value,user\n"
                                "2024-01-01T09:00:00Z,1,A,V1,F,G,OLD,ITEM_VALUE_ENTERED,x,c\n"
                                "2024-01-01T09:00:00Z,1,A,V1,F,G,SEV,ITEM_VALUE_ENTERED,1,c\n"
                                "2024-01-01T09:00:00Z,2,B,V1,F,G,SEV,ITEM_VALUE_ENTERED,2,c\n"
                                "2024-01-01T09:00:00Z,2,C,V1,H,H,Z,ITEM_VALUE_ENTERED,2,c\n";

static TgSheet *
compare (const char *odm, const char *terms)
{
  g_autoptr (TgStudy) study =
      compare_read (NULL, (const char *const[]){ "d.xml", odm, "t.csv", trail_csv, NULL });
  g_autoptr (GPtrArray) versions = tg_versions_list (study->trail);
  g_autoptr (TgFilter) filter = compare_filter (terms);
  g_autoptr (GArray) rows = tg_trail_select (study->trail, filter, NULL);

  return tg_versions_check (versions, NULL)
             ? tg_versions_compare (study, versions->pdata[0], versions->pdata[1], rows)
             : NULL;
}

static void
test_amendment (void)
{
  g_autoptr (TgSheet) sheet = compare (ODM (FIRST SECOND), "");
  g_autoptr (TgSheet) at_site = compare (ODM (FIRST SECOND), "site=2");

  assert_listing (
      compare_list (sheet, "kind,key,parent,change,property,old_value,new_value,subject_keys"),
      "visit|V0|S|added||||A; B; C\n"
      "item|BP||changed|data_type|integer|float|\n"
      "item|SEV|G|changed|mandatory|no|yes|A; B\n"
      "item|NEW|G|added||||A; B\n"
      "item|OLD|G|retired||||A\n"
      "code|3|L|added||||A; B\n"
      "code|2|L|retired||||B\n");
  assert_listing (compare_list (at_site, "subjects"), "2\n0\n1\n1\n0\n1\n1\n");
}

static void
test_reordered_items (void)
{
  g_autoptr (TgSheet) sheet = compare (
      ODM (FIRST "<MetaDataVersion OID='2' Name='Second'>"
                 "<Include StudyOID='S' MetaDataVersionOID='1'/><ItemGroupDef OID='G' Name='Group'>"
                 "<ItemRef ItemOID='BP'/><ItemRef ItemOID='OLD'/><ItemRef ItemOID='SEV'/>"
                 "</ItemGroupDef></MetaDataVersion>"),
      "");

  assert_listing (compare_list (sheet, "key,property,old_value,new_value"),
                  "BP|order|2|1\nOLD|order|1|2\n");
}

static void
test_missing_versions (void)
{
  g_autoptr (TgSheet) sheet =
      compare (ODM (SECOND "<MetaDataVersion OID='3' Name='Third'><FormDef OID='X' Name='X'/>"
                           "</MetaDataVersion>"),
               "");

  g_assert_null (compare (ODM (FIRST), ""));
  tg_assert_contains (tg_table_get_notes (sheet->table)->pdata[0],
                      "includes version 1, which the case does not hold");
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/compare/versions/amendment", test_amendment);
  g_test_add_func ("/compare/versions/reordered-items", test_reordered_items);
  g_test_add_func ("/compare/versions/missing", test_missing_versions);
  return g_test_run ();
}
