/* Tables of versions, of changed columns and of last values. */
#include "import/import-support.h"
#include "import/table/tg-mapping-proposal.h"

#define CHANGES "form_repeat,item,type,old_value,new_value"
#define DJANGO                                                                                     \
  "id,subject_identifier,value,date,history_id,history_date,history_type,history_user_id\n"

static TgTrail *
read_mapped (const char *mapping_text, const char *text)
{
  g_autoptr (TgMapping) mapping = tg_mapping_parse (mapping_text, "mapping.ini", NULL);
  g_autoptr (GBytes) bytes = g_bytes_new (text, strlen (text));

  g_assert_nonnull (mapping);
  return import_try_read ("log.csv", NULL, bytes, &(TgImportOptions){ .mapping = mapping }, NULL);
}

static TgTrail *
read_as_proposed (const char *text)
{
  const TgImportOptions options = { 0 };
  g_autoptr (GBytes) bytes = g_bytes_new (text, strlen (text));
  g_autoptr (GPtrArray) samples = tg_table_samples_read (
      &(TgInput){ .path = "log.csv", .bytes = bytes, .options = &options }, NULL);
  g_autofree char *mapping = tg_mapping_proposals_dup_text (samples, &options);

  return read_mapped (mapping, text);
}

/* Its items are named like columns of ours, and its rows are in no order. */
static void
test_versions (void)
{
  g_autoptr (TgTrail) trail =
      import_read_text ("history.csv", DJANGO "1,102,71,,3,2024-03-16 10:00,~,4\n"
                                              "1,101,70,May,1,2024-03-14 10:00,+,4\n"
                                              "1,102,71,,4,2024-03-17 10:00,-,4\n"
                                              "2,101,9,,2,2024-03-15 10:00,+,4\n");

  assert_listing (import_list_events (trail, CHANGES),
                  "1|-|RECORD_CREATED|-|-\n"
                  "1|value|ITEM_VALUE_ENTERED|-|70\n"
                  "1|date|ITEM_VALUE_ENTERED|-|May\n"
                  "2|-|RECORD_CREATED|-|-\n"
                  "2|value|ITEM_VALUE_ENTERED|-|9\n"
                  "1|-|RECORD_UPDATED|-|-\n"
                  "1|subject_identifier|ITEM_VALUE_MODIFIED|101|102\n"
                  "1|value|ITEM_VALUE_MODIFIED|70|71\n"
                  "1|date|ITEM_VALUE_DELETED|May|\n"
                  "1|-|RECORD_DELETED|-|-\n");
}

static void
test_versions_in_two_deliveries (void)
{
  g_autoptr (TgTrail) first =
      import_read_text ("vs_2024-03-14.csv", DJANGO "1,101,70,,1,2024-03-14 10:00,+,4\n");
  g_autoptr (TgTrail) both =
      import_add_text (first, "vs_2024-03-15.csv", DJANGO "1,101,71,,2,2024-03-15 10:00,~,4\n");
  g_autofree char *listed = import_list_events (both, "form," CHANGES);

  tg_assert_contains (listed, "vs|1|value|ITEM_VALUE_MODIFIED|70|71\n");
}

static void
test_item_versions (void)
{
  g_autoptr (TgTrail) trail = import_read_text (
      "items.csv", "SUBJECT_NUMBER,FORM_REFNAME,REFERENCE_CODE,VALUE,VERSION_START,OPERATION_TYPE\n"
                   "1,VS,WT,70,2024-03-14 10:00,CREATED\n"
                   "1,VS,WT,70,2024-03-15 10:00,MODIFIED\n"
                   "1,VS,WT,71,2024-03-16 10:00,MODIFIED\n"
                   "1,VS,WT,71,2024-03-17 10:00,REMOVED\n");

  assert_listing (import_list_events (trail, "type,old_value,new_value"),
                  "ITEM_VALUE_ENTERED|-|70\nITEM_STATUS_CHANGED|-|70\n"
                  "ITEM_VALUE_MODIFIED|70|71\nITEM_VALUE_DELETED|71|-\n");
}

static void
test_change_log (void)
{
  g_autoptr (TgTrail) trail = import_read_text (
      "rev.csv", "Revision Time,User,Operation,Record Type,Record,Change Log\n"
                 "2024-03-17 10:00,A,Delete,Specimen,5,\n"
                 "2024-03-16 10:00,A,Edit,Specimen,5,\"{\"\"note\"\": null, \"\"ml\"\": 2}\"\n"
                 "2024-03-14 10:00,A,Add,Specimen,5,\"note=cold, wet, box={id=1, row=2}\"\n");

  assert_listing (import_list_events (trail, CHANGES), "5|note|ITEM_VALUE_ENTERED|-|cold, wet\n"
                                                       "5|box|ITEM_VALUE_ENTERED|-|{id=1, row=2}\n"
                                                       "5|note|ITEM_VALUE_DELETED|cold, wet|-\n"
                                                       "5|ml|ITEM_VALUE_ENTERED|-|2\n"
                                                       "5|-|RECORD_DELETED|-|-\n");
}

static void
test_loris_answers (void)
{
  g_autoptr (TgTrail) trail = import_read_text (
      "history.csv",
      "tbl\tcol\told\tnew\tprimaryCols\tprimaryVals\tchangeDate\tuserID\ttype\n"
      "flag\tData\t{\"a\":\"1\",\"b\":\"2\",\"c\":\"3\"}\t{\"a\":\"1\",\"b\":\"5\"}\tCommentID\t"
      "300001MTL0011\t2024-03-14 10:00\tann\tU\n"
      "candidate\tSex\tNULL\tMale\tCandID\t300001\t2024-03-15 10:00\tann\tU\n");

  assert_listing (import_list_events (trail, "subject,item,type,old_value,new_value"),
                  "300001|b|ITEM_VALUE_MODIFIED|2|5\n300001|c|ITEM_VALUE_DELETED|3|-\n"
                  "300001|Sex|ITEM_VALUE_ENTERED|-|Male\n");
}

static void
test_proposals (void)
{
  g_autoptr (TgTrail) records = read_as_proposed ("id,rev,valid_from,author,unit,pulse\n"
                                                  "7,1,2024-03-14 10:00,ann,ICU,70\n"
                                                  "7,2,2024-03-15 10:00,bob,ICU,72\n");
  g_autoptr (TgTrail) columns = read_as_proposed ("id,stamp,who,table,pk,delta\n"
                                                  "1,2024-03-14 10:00,ann,vs,7,pulse=70\n"
                                                  "2,2024-03-15 10:00,bob,vs,7,pulse=72\n");

  assert_listing (import_list_events (records, "user," CHANGES),
                  "ann|7|-|RECORD_CREATED|-|-\nann|7|unit|ITEM_VALUE_ENTERED|-|ICU\n"
                  "ann|7|pulse|ITEM_VALUE_ENTERED|-|70\nbob|7|-|RECORD_UPDATED|-|-\n"
                  "bob|7|pulse|ITEM_VALUE_MODIFIED|70|72\n");
  assert_listing (
      import_list_events (columns, "user,form," CHANGES),
      "ann|vs|7|pulse|ITEM_VALUE_ENTERED|-|70\nbob|vs|7|pulse|ITEM_VALUE_MODIFIED|70|72\n");
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/import/shapes/versions", test_versions);
  g_test_add_func ("/import/shapes/versions-in-two-deliveries", test_versions_in_two_deliveries);
  g_test_add_func ("/import/shapes/item-versions", test_item_versions);
  g_test_add_func ("/import/shapes/change-log", test_change_log);
  g_test_add_func ("/import/shapes/loris-answers", test_loris_answers);
  g_test_add_func ("/import/shapes/proposals", test_proposals);
  return g_test_run ();
}
