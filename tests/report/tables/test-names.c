/* What people read in place of keys, repeats and a plan's notation. */
#include "analysis/compare/compare-support.h"
#include "analysis/compare/tg-casebook.h"
#include "analysis/timeline/tg-timeline.h"
#include "report/profiles/tg-profile-words.h"
#include "report/tables/tg-event-tables.h"
#include "report/tables/tg-plan-table.h"
#include "store/tg-labels.h"

#define DESIGN                                                                                     \
  "<ODM xmlns='http://www.cdisc.org/ns/odm/v1.3' ODMVersion='1.3.2' FileType='Snapshot'>"          \
  "<Study OID='S'><MetaDataVersion OID='1' Name='First'>"                                          \
  "<StudyEventDef OID='SE_W1' Name='Week 1'/><FormDef OID='F_VS' Name='Vital signs'/>"             \
  "<ItemGroupDef OID='IG_VS_UNGROUPED' Name='IG_VS_UNGROUPED'/>"                                   \
  "<ItemDef OID='I_HR' Name='Pulse' DataType='integer'/>"                                          \
  "</MetaDataVersion></Study></ODM>"

#define OPTION(code, text)                                                                         \
  "<o:MultiSelectListItem CodedOptionValue='" code "'><Decode><TranslatedText>" text               \
  "</TranslatedText></Decode></o:MultiSelectListItem>"
#define SITE_VERSION(site)                                                                         \
  "<MetaDataVersion OID='v1-" site                                                                 \
  "' Name='Site'><Include StudyOID='S' MetaDataVersionOID='v1'/></MetaDataVersion>"

#define HEADER                                                                                     \
  "timestamp,subject,visit,visit_repeat,form,form_repeat,item,type,old_value,new_value\n"
#define CHANGE(place) "2024-01-01T09:00:00Z," place ",I_HR,ITEM_VALUE_MODIFIED,120,140\n"

/* A line for each row, of the labels of the columns with these titles. */
static void
assert_labels (const TgTable *table, const char *titles, const char *expected)
{
  g_autoptr (GString) all = g_string_new (NULL);
  g_autoptr (GString) label = g_string_new (NULL);

  for (guint row = 0; row < tg_table_get_n_rows (table); row++)
    {
      for (guint i = 0; i < tg_table_get_n_columns (table); i++)
        if (tg_table_get_column (table, i)->title != NULL
            && strstr (titles, tg_table_get_column (table, i)->title) != NULL)
          {
            tg_table_read_label (table, row, i, label);
            g_string_append_printf (all, "%s|", label->str);
          }
      g_string_append_c (all, '\n');
    }
  g_string_replace (all, "\u00a0", " ", 0);
  g_assert_cmpstr (all->str, ==, expected);
}

static void
test_repeats (void)
{
  g_autoptr (TgStudy) study =
      compare_read (NULL, (const char *const[]){ "d.xml", DESIGN, "t.csv",
                                                 HEADER CHANGE ("A,SE_W1,SE_W1[1],F_VS,180")
                                                     CHANGE ("B,SE_W1,YEAR[2]/SE_W1[3],F_VS,1")
                                                         CHANGE ("B,SE_W1,YEAR[2]/SE_W1[3],F_VS,7")
                                                             CHANGE ("C,SE_W1,a/b[1],F_VS,"),
                                                 NULL });
  g_autoptr (TgFilter) everything = tg_filter_new ();
  g_autoptr (GArray) rows = tg_trail_select (study->trail, everything, NULL);
  g_autoptr (TgSheet) sheet = tg_history_list_fields (study, rows);
  g_autofree char *keys = compare_list (sheet, "visit_repeat,form_repeat");
  g_autoptr (GString) category = g_string_new (NULL);

  assert_labels (sheet->table, "Visit Form Difference",
                 "Week 1|Vital signs|+20|\n"
                 "Week 1 #3 (YEAR #2)|Vital signs|+20|\n"
                 "Week 1 #3 (YEAR #2)|Vital signs #7|+20|\n"
                 "Week 1 #a/b[1]|Vital signs|+20|\n");
  tg_assert_contains (keys, "SE_W1[1]|180");
  tg_event_append_label (study->trail, 0, TG_COLUMN_CATEGORY, FALSE, category);
  g_assert_cmpstr (category->str, ==, "Data entry");
  g_assert_cmpstr (tg_trail_get_label_in (study->trail, (TgDesignScope){ NULL, NULL },
                                          TG_COLUMN_GROUP, "IG_VS_UNGROUPED"),
                   ==, "Ungrouped items");
}

/* OpenClinica's questions end with a colon, its check boxes have lists of their own, and each site
 * has a version that only includes the study's. */
static void
test_openclinica (void)
{
  g_autoptr (TgStudy) study = compare_read (
      NULL,
      (const char *const[]){
          "d.xml",
          "<ODM xmlns='http://www.cdisc.org/ns/odm/v1.3' ODMVersion='1.3' FileType='Snapshot' "
          "xmlns:o='http://www.openclinica.org/ns/odm_ext_v130/v3.1'>"
          "<Study OID='S'><MetaDataVersion OID='v1' Name='First'>"
          "<ItemDef OID='I_SITES' Name='Painful joints:' DataType='text'>"
          "<o:MultiSelectListRef MultiSelectListID='MSL_1'/></ItemDef>"
          "<o:MultiSelectList ID='MSL_1'>" OPTION ("1", "Knee")
              OPTION ("2", "Hip") "</o:MultiSelectList></MetaDataVersion>" SITE_VERSION ("A")
                  SITE_VERSION ("B") "</Study></ODM>",
          "t.csv",
          "timestamp,subject,form,form_repeat,item,type,old_value,new_value,metadata_version,site\n"
          "2024-01-01T09:00:00Z,1,F,262,I_SITES,ITEM_VALUE_MODIFIED,1,\"1,2\",v1-A,A\n"
          "2024-01-02T09:00:00Z,2,F,263,I_SITES,ITEM_VALUE_MODIFIED,2,\"2,9\",v1-B,B\n",
          NULL });
  g_autoptr (TgFilter) everything = tg_filter_new ();
  g_autoptr (GArray) rows = tg_trail_select (study->trail, everything, NULL);
  g_autoptr (TgSheet) sheet = tg_history_list_fields (study, rows);
  g_autoptr (TgTimeline) timeline = tg_timeline_new (
      study, everything, rows, NULL, &(TgTimelineOptions){ .column = TG_COLUMN_SUBJECT });
  g_autofree char *place = tg_event_dup_place (study->trail, 0, TG_LEVEL_ITEM);

  assert_labels (sheet->table, "Item,First value,Last value",
                 "Painful joints|Knee|Knee, Hip|\nPainful joints|Hip|2,9|\n");
  g_assert_cmpstr (place, ==, "F › Painful joints");
  g_assert_cmpstr (tg_trail_get_row_label (study->trail, 0, TG_COLUMN_ITEM), ==, "Painful joints:");
  TG_FOR_EACH (const TgLandmark, landmark, timeline->landmarks)
    g_assert_cmpint (landmark->kind, !=, TG_LANDMARK_AMENDMENT);
}

static void
test_plan (void)
{
  g_autoptr (TgStudy) study = compare_read (
      "[items]\ncritical = F_VS.I_HR;*.AETERM;F_VS.*\n[schedule]\nSE_W1 = 7;3\n"
      "[durations]\nF_VS = 2;30\n",
      (const char *const[]){ "d.xml", DESIGN, "t.csv", HEADER CHANGE ("A,SE_W1,,F_VS,"), NULL });
  g_autoptr (TgTable) table = tg_plan_settings_table_new (study->plan, study->trail);

  assert_labels (table, "Section Setting Value",
                 "Items|Critical items|Vital signs › Pulse\n*.AETERM\nEvery item of Vital signs|\n"
                 "Visit schedule|Week 1|Day 7, ± 3 days|\n"
                 "Completion times|Vital signs|2 to 30 minutes|\n");
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/names/repeats", test_repeats);
  g_test_add_func ("/names/openclinica", test_openclinica);
  g_test_add_func ("/names/plan", test_plan);
  return g_test_run ();
}
