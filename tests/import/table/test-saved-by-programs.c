/* Tables that R, pandas or a database saved again, and tables with no header. */
#include "import/import-support.h"
#include "import/table/tg-mapping-proposal.h"

#define HEADER "timestamp,user,item,old_value,new_value,took\n"
#define VALUES "type,old_value,new_value"
#define ODK_HEADER "event,node,start,end"

static TgTrail *
read_with (const char *text, const TgImportOptions *options)
{
  g_autoptr (GBytes) bytes = g_bytes_new (text, strlen (text));
  g_autoptr (GError) error = NULL;
  TgTrail *trail = import_try_read ("audit.csv", NULL, bytes, options, &error);

  g_assert_no_error (error);
  return trail;
}

static void
assert_reads (const char *text, const char *columns, const char *expected)
{
  g_autoptr (TgTrail) trail = read_with (text, NULL);

  assert_listing (import_list_events (trail, columns), expected);
}

static void
test_missing_words (void)
{
  static const char *const words[] = {
    "NA", "NULL", "NaN", "nan", "\\N", "None", "<NA>", "(null)"
  };

  for (gsize i = 0; i < G_N_ELEMENTS (words); i++)
    {
      g_autofree char *text = g_strdup_printf (HEADER "2024-03-01T10:00Z,ann,wt,%s,70,%s\n"
                                                      "2024-03-01T11:00Z,ann,wt,70,%s,1.5\n",
                                               words[i], words[i], words[i]);
      g_autoptr (TgTrail) trail = read_with (text, NULL);
      g_autoptr (TgTrail) typed =
          read_with (text, &(TgImportOptions){ .missing = (char *) TG_MISSING_BLANK });
      g_autofree char *notes = import_list_notes (trail);
      g_autofree char *ids = import_list_events (typed, "id");

      assert_listing (import_list_events (trail, VALUES),
                      "ITEM_VALUE_ENTERED|-|70\nITEM_VALUE_DELETED|70|-\n");
      assert_listing (import_list_events (typed, "type"),
                      "ITEM_VALUE_MODIFIED\nITEM_VALUE_MODIFIED\n");
      assert_listing (import_list_events (trail, "id"), ids);
      g_assert_nonnull (strstr (notes, "the column “took”"));
    }
}

static void
test_typed_words (void)
{
  g_autoptr (TgTrail) told = read_with (HEADER "2024-03-01T10:00Z,ann,wt,.,70,\n",
                                        &(TgImportOptions){ .missing = (char *) "." });

  /* Values prove nothing, nor does a column that has blanks too. */
  assert_reads (HEADER "2024-03-01T10:00Z,ann,wt,1,NA,NA\n2024-03-01T11:00Z,ann,wt,NA,2,\n"
                       "2024-03-01T12:00Z,ann,wt,2,3,4\n",
                "new_value", "NA\n2\n3\n");
  assert_reads (HEADER "2024-03-01T10:00Z,ann,wt,NA,\"NA\",NA\n2024-03-01T11:00Z,ann,x,NA,NULL,2\n",
                "old_value,new_value", "-|NA\n-|NULL\n");
  assert_listing (import_list_events (told, VALUES), "ITEM_VALUE_ENTERED|-|70\n");
}

static void
test_row_names (void)
{
  static const char *const starts[] = { "\"\",", "Unnamed: 0,", "X,", "" };

  for (gsize i = 0; i < G_N_ELEMENTS (starts); i++)
    {
      g_autofree char *text =
          g_strconcat (starts[i], HEADER "\"1\",2024-03-01T10:00Z,ann,wt,,70,3\n", NULL);

      assert_reads (text, "timestamp,new_value,details", "2024-03-01T10:00:00Z|70|took: 3\n");
    }
  assert_reads ("ï.." HEADER "2024-03-01T10:00Z,ann,wt,,70,3\n", "timestamp",
                "2024-03-01T10:00:00Z\n");
}

static void
test_epochs (void)
{
  assert_reads (ODK_HEADER "\njump,,1.6e+12,\njump,,1600000001000.0,\njump,,1.600000002E12,\n"
                           "jump,,\"1,600,000,003,000\",\njump,,1.600000004e+09,\n",
                "timestamp",
                "2020-09-13T12:26:40Z\n2020-09-13T12:26:41Z\n2020-09-13T12:26:42Z\n"
                "2020-09-13T12:26:43Z\n2020-09-13T12:26:44Z\n");
  assert_reads (ODK_HEADER "\njump,,1.71041E+12,\n", "timestamp", "-\n");
}

static void
test_odk_columns (void)
{
  /* Briefcase's header, over logs of two versions of a form. */
  assert_reads ("instance ID, event, node, start, end\n"
                "a,form start,,1710410400000,,,\na,question,/w,1710410401000,1710410402000,70,\n"
                "b,question,/w,1710410403000,1710410404000,1.5,2.5,9,,71,bo",
                "type,old_value,new_value,user",
                "FORM_OPENED|-|-|-\nITEM_VALUE_DELETED|70|-|-\nITEM_VALUE_ENTERED|-|71|bo\n");
  assert_reads (ODK_HEADER ",latitude,longitude,accuracy,old-value,new-value,user\n"
                           "question,/w,1710410401000,1710410402000,,70\n"
                           "question,/w,1710410403000,1710410404000,70,71,ann\n"
                           "question,/w,1710410405000,1710410406000,1.5,2.5,9\n",
                "old_value,new_value,user", "-|70|-\n70|71|ann\n-|-|-\n");
}

static void
test_no_header (void)
{
  static const char text[] = "2024-03-01T10:00Z,ann,wt,70\n2024-03-01T11:00Z,bo,wt,71\n";
  static const char columns[] = "[columns]\ntimestamp = column 1\nuser = column 2\n"
                                "item = column 3\nnew_value = column 4\n";
  g_autofree char *stated = g_strconcat ("[table]\nheader = none\n", columns, NULL);
  g_auto (TgImportOptions) options = { .mapping = tg_mapping_parse (stated, "", NULL) };
  g_auto (TgImportOptions) older = { .mapping = tg_mapping_parse (columns, "", NULL) };
  g_autoptr (TgTrail) trail = read_with (text, &options);
  g_autoptr (TgTrail) unstated = read_with (text, &older);
  g_autoptr (TgTrail) other = read_with ("id,age,sex,arm\n1,40,F,A\n", &options);
  g_autoptr (GBytes) bytes = g_bytes_new_static (text, strlen (text));
  const TgInput input = { .path = "a.csv", .bytes = bytes, .options = &(TgImportOptions){ 0 } };
  g_autoptr (GPtrArray) samples = tg_table_samples_read (&input, NULL);
  g_autofree char *proposed = tg_mapping_proposals_dup_text (samples, input.options);
  g_autoptr (TgTrail) tried = tg_table_sample_try (samples->pdata[0], &options, NULL);

  assert_listing (import_list_events (trail, "user,new_value"), "ann|70\nbo|71\n");
  assert_listing (import_list_events (unstated, "user,new_value"), "ann|70\nbo|71\n");
  assert_listing (import_list_events (tried, "user,new_value"), "ann|70\nbo|71\n");
  assert_listing (import_list_rows (other, "audit", "age"), "40\n");
  g_assert_nonnull (strstr (proposed, "header = none"));
  g_assert_nonnull (strstr (proposed, "timestamp = column 1"));
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/import/saved-by-programs/missing-words", test_missing_words);
  g_test_add_func ("/import/saved-by-programs/typed-words", test_typed_words);
  g_test_add_func ("/import/saved-by-programs/row-names", test_row_names);
  g_test_add_func ("/import/saved-by-programs/epochs", test_epochs);
  g_test_add_func ("/import/saved-by-programs/odk-columns", test_odk_columns);
  g_test_add_func ("/import/saved-by-programs/no-header", test_no_header);
  return g_test_run ();
}
