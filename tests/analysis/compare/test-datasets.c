/* Two deliveries of a dataset, and a dataset against the trail. */
#include "analysis/compare/compare-support.h"

#include "analysis/compare/tg-deliveries.h"
#include "analysis/compare/tg-transfer.h"
#include "core/tg-error.h"

static const char trail_csv[] =
    "timestamp,site,subject,visit,form,form_repeat,item,type,old_value,new_value,user\n"
    "2024-01-01T09:00:00Z,101,A,V1,VS,,BP,ITEM_VALUE_ENTERED,,120,c\n"
    "2024-01-01T09:00:00Z,101,A,V2,VS,,BP,ITEM_VALUE_ENTERED,,130,c\n"
    "2024-01-01T09:00:00Z,102,B,V1,VS,,BP,ITEM_VALUE_ENTERED,,140,c\n"
    "2024-01-01T09:00:00Z,102,B,V2,VS,,BP,ITEM_VALUE_ENTERED,,150,c\n"
    "2024-01-01T09:00:00Z,101,A,,AE,1,AETERM,ITEM_VALUE_ENTERED,,Rash,c\n"
    "2024-01-01T09:00:00Z,101,A,,AE,2,AETERM,ITEM_VALUE_ENTERED,,Cough,c\n"
    "2024-01-01T09:00:00Z,101,A,,AE,3,AETERM,ITEM_VALUE_ENTERED,,Fever,c\n"
    "2024-01-01T09:00:00Z,101,A,,AE,2,AESTDAT,ITEM_VALUE_ENTERED,,05 JAN 2024,c\n"
    "2024-02-01T09:00:00Z,101,A,V2,VS,,BP,ITEM_VALUE_MODIFIED,130,135,c\n"
    "2024-02-01T09:00:00Z,102,B,V1,VS,,,RECORD_DELETED,,,c\n";

static TgStudy *
read_pair (const char *earlier, const char *later)
{
  return compare_read (NULL, (const char *const[]){ "trail.csv", trail_csv, "t.csv", earlier,
                                                    later != NULL ? "u.csv" : NULL, later, NULL });
}

static TgSheet *
compare_pair (const char *earlier, const char *later, const char *expected_key)
{
  g_autoptr (TgStudy) study = read_pair (earlier, later);
  const TgDataset *a = tg_trail_get_dataset (study->trail, 0);
  const TgDataset *b = tg_trail_get_dataset (study->trail, 1);
  g_auto (GStrv) key = tg_deliveries_propose_key (a, b);

  assert_listing (g_strjoinv (",", key), expected_key);
  return tg_deliveries_compare (study, a, b, (const char *const *) key, NULL);
}

#define VS "DOMAIN,USUBJID,VSSEQ,VSTESTCD,VISIT,VSORRES"

static void
test_renumbered_rows (void)
{
  g_autoptr (TgSheet) sheet = compare_pair (
      VS ",OLD\nVS,A,1,BP,V1,120,x\nVS,A,2,BP,V2,130,x\nVS,B,1,BP,V1,140,x\n",
      VS "\nVS,A,1,BP,V0,110\nVS,A,2,BP,V1,120\nVS,A,3,BP,V2,130.0\n", "USUBJID,VSTESTCD,VISIT");
  g_autoptr (TgFilter) filter = compare_filter ("site=102 user=c");
  g_autoptr (TgSheet) narrowed = tg_sheet_narrow (sheet, filter);

  assert_listing (compare_list (sheet, "key,change,variable,old_value,new_value,old_line,new_line"),
                  "|removed|OLD||||\n"
                  "A | BP | V1|changed|VSSEQ|1|2|2|3\n"
                  "A | BP | V2|changed|VSSEQ|2|3|3|4\n"
                  "A | BP | V2|changed|VSORRES|130|130.0|3|4\n"
                  "B | BP | V1|removed||1, 140, x||4|\n"
                  "A | BP | V0|added|||1, 110||2\n");
  tg_assert_contains (tg_table_get_summary (sheet->table),
                      "0 the same, 1 added, 2 changed, 1 removed.");
  assert_listing (compare_list (narrowed, "site,subject,change"), "102|B|removed\n");
  tg_assert_contains (tg_table_get_notes (narrowed->table)->pdata[0], "“User” does not apply");
}

static void
test_duplicate_keys (void)
{
  g_autoptr (TgSheet) sheet =
      compare_pair ("DOMAIN,USUBJID,AGE\nDM,A,40\nDM,B,50\n",
                    "DOMAIN,USUBJID,AGE\nDM,A,40\nDM,B,50\nDM,A,41\n", "USUBJID");

  assert_listing (compare_list (sheet, "key,change,old_line,new_line"),
                  "A|duplicate-key||2\nA|duplicate-key||4\nA|duplicate-key|2|\n");
  tg_assert_contains (tg_table_get_notes (sheet->table)->pdata[0], "share a key were not compared");
}

static void
test_key_by_uniqueness (void)
{
  g_autoptr (TgSheet) sheet =
      compare_pair ("box,slot,mass\na | b,c,1\na,b | c,2\na,d,3\n",
                    "box,slot,mass\na,b | c,2\na | b,c,1\na,d,4\n", "box,slot");
  const TgTrail *trail = sheet->study->trail;
  const TgDataset *a = tg_trail_get_dataset (trail, 0), *b = tg_trail_get_dataset (trail, 1);
  g_autoptr (GError) error = NULL;

  assert_listing (compare_list (sheet, "key,change,old_value,new_value"), "a | d|changed|3|4\n");
  g_assert_true (tg_dataset_find_earlier (trail, b) == a);
  g_assert_null (tg_dataset_find_earlier (trail, a));
  g_assert_null (
      tg_deliveries_compare (sheet->study, a, b, (const char *const[]){ "lid", NULL }, &error));
  tg_assert_contains (error->message, "has no column “lid”");
}

static void
assert_transfer (const char *csv, const char *when, const char *expected)
{
  g_autoptr (TgStudy) study = read_pair (csv, NULL);
  const TgDataset *dataset = tg_trail_get_dataset (study->trail, 0);
  g_autoptr (TgSheet) sheet =
      tg_transfer_compare (study, dataset,
                           when != NULL ? compare_moment (study, when, TRUE)
                                        : tg_transfer_get_moment (study->trail, dataset),
                           NULL);

  assert_listing (compare_list (sheet, "subject,visit,variable,change,trail_value,dataset_value"),
                  expected);
}

static void
test_findings_against_trail (void)
{
  static const char csv[] = VS "\nVS,A,1,BP,V1,120.0\nVS,A,2,BP,V2,130\nVS,B,1,BP,V1,140\n"
                               "VS,C,1,BP,V1,99\nVS,A,3,TEMP,V1,37\n";

  assert_transfer (csv, "2024-01-31", "B|V2|BP|only-in-trail|150|\nC||BP|only-in-dataset||99\n");
  assert_transfer (csv, NULL,
                   "A|V2|BP|differs|135|130\nB|V1|BP|only-in-dataset||140\n"
                   "B|V2|BP|only-in-trail|150|\nC||BP|only-in-dataset||99\n");

  /* The right values at the wrong visits. */
  assert_transfer (VS "\nVS,A,1,BP,V1,135\nVS,A,2,BP,V2,120\nVS,B,1,BP,V2,150\n", NULL,
                   "A|V1|BP|differs|120|135\nA|V2|BP|differs|135|120\n");
}

static void
test_rows_without_repeat_keys (void)
{
  assert_transfer ("USUBJID,AETERM,AESTDAT\nA,FEVER,\nA,COUGH,2024-01-05\nA,RASH,\n", NULL, "");
  assert_transfer ("USUBJID,AETERM\nA,Fever\nA,Cough\nA,Itch\n", NULL,
                   "A||AETERM|differs|Rash|Itch\n");

  /* With two candidates left, neither is taken for the row's. */
  assert_transfer ("USUBJID,AETERM\nA,Fever\nA,Itch\n", NULL,
                   "A||AETERM|only-in-dataset||Itch\nA||AETERM|only-in-trail|Rash|\n"
                   "A||AETERM|only-in-trail|Cough|\n");
}

static void
test_unmatched_datasets (void)
{
  g_autoptr (TgStudy) study = read_pair ("box,BP\na,1\n", "USUBJID,SEX\nA,F\n");
  const char *const reasons[] = { "names the subject", "none of its variables" };

  for (guint i = 0; i < G_N_ELEMENTS (reasons); i++)
    {
      g_autoptr (GError) error = NULL;

      g_assert_null (tg_transfer_compare (study, tg_trail_get_dataset (study->trail, i),
                                          TG_MOMENT_END, &error));
      g_assert_error (error, TG_ERROR, TG_ERROR_UNSUPPORTED);
      tg_assert_contains (error->message, reasons[i]);
    }
}

static void
test_labels_name_no_items (void)
{
  static const char odm[] =
      "<ODM xmlns='http://www.cdisc.org/ns/odm/v1.3' ODMVersion='1.3.2' FileType='Snapshot'>"
      "<Study OID='S'><MetaDataVersion OID='1' Name='1'><ItemDef OID='BP' Name='SYS' "
      "DataType='text'>"
      "<Question><TranslatedText>Status</TranslatedText></Question></ItemDef>"
      "</MetaDataVersion></Study></ODM>";
  g_autoptr (TgStudy) study = compare_read (
      NULL, (const char *const[]){ "d.xml", odm, "trail.csv", trail_csv, "name.csv",
                                   "USUBJID,SYS\nA,1\n", "label.csv", "USUBJID,STATUS\nA,1\n",
                                   "notes.csv", "USUBJID,item,SYS\nA,BP,1\n", NULL });

  for (guint i = 0; i < 3; i++)
    g_assert_cmpint (tg_transfer_check (study, tg_trail_get_dataset (study->trail, i), NULL), ==,
                     i == 0);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/compare/deliveries/renumbered-rows", test_renumbered_rows);
  g_test_add_func ("/compare/deliveries/duplicate-keys", test_duplicate_keys);
  g_test_add_func ("/compare/deliveries/key-by-uniqueness", test_key_by_uniqueness);
  g_test_add_func ("/compare/transfer/findings", test_findings_against_trail);
  g_test_add_func ("/compare/transfer/rows-without-repeat-keys", test_rows_without_repeat_keys);
  g_test_add_func ("/compare/transfer/unmatched", test_unmatched_datasets);
  g_test_add_func ("/compare/transfer/labels-name-no-items", test_labels_name_no_items);
  return g_test_run ();
}
