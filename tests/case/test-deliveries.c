/* Mappings, second readings and withdrawals in a case, and its fitness. */
#include "case/tg-case-fixture.h"

#include "analysis/fitness/tg-fitness.h"
#include "case/deliveries/tg-case-deliveries.h"
#include "case/handover/tg-case-verify.h"
#include "import/import-support.h"

#include <glib/gstdio.h>

#define ODD_HEADER "stamp,operator_no,field_no,former,latest\n"
#define ODD ODD_HEADER "2024-03-01 10:00,crc,HR,70,72\n"
#define ODD_MAPPING                                                                                \
  "[table]\ntimezone = +02:00\n[columns]\ntimestamp = stamp\nuser = operator_no\nitem = "          \
  "field_no\n"                                                                                     \
  "old_value = former\nnew_value = latest\n"

static TgImportOptions
with_mapping (const char *text)
{
  return (TgImportOptions){ .mapping = tg_mapping_parse (text, "m.ini", NULL) };
}

static void
import_with (const char *name, const char *text, const TgImportOptions *options)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *path = tg_test_write (name, text, -1);
  g_autoptr (TgCase) opened = fixture_try_import (name, options, NULL, NULL, &error);

  g_assert_no_error (error);
  g_assert_cmpint (g_remove (path), ==, 0);
}

/* Also after a rebuild. */
static void
assert_events (const char *columns, const char *expected)
{
  g_autofree char *index = tg_test_scratch_path (CASE_NAME "/index.db");

  for (int round = 0; round < 2; round++)
    {
      g_autoptr (TgSnapshot) snapshot = fixture_snapshot ();

      assert_listing (import_list_events (tg_snapshot_get_trail (snapshot), columns), expected);
      g_assert_cmpint (g_remove (index), ==, 0);
    }
  tg_case_unref (fixture_open ());
}

static gboolean
reread (const char *name, const TgImportOptions *options, GError **error)
{
  g_autoptr (TgCase) opened = fixture_open ();

  return tg_case_reread (opened, (const char *[]){ name, NULL }, options, NULL, error);
}

static void
test_unknown_layout (void)
{
  g_auto (TgImportOptions) misfit = with_mapping ("[columns]\ntimestamp = stomp\n");
  g_auto (TgImportOptions) right = with_mapping (ODD_MAPPING);
  g_autoptr (GError) error = NULL;

  g_free (tg_test_write ("odd.csv", ODD, -1));
  fixture_assert_refused ("odd.csv", TG_ERROR_NEEDS_MAPPING, "--mapping");
  import_with ("odd.csv", ODD, &(TgImportOptions){ .keeps_unmapped = TRUE });
  assert_events ("user", "");

  g_assert_false (reread ("odd.csv", &misfit, &error));
  tg_assert_contains (error->message, "fits none");
  g_assert_true (reread ("odd.csv", &right, NULL));
  assert_events ("timestamp,type", "2024-03-01T08:00:00Z|ITEM_VALUE_MODIFIED\n");
  g_assert_false (reread ("odd.csv", &right, NULL));
}

static void
test_next_delivery (void)
{
  g_auto (TgImportOptions) mapped = with_mapping (ODD_MAPPING);
  g_auto (TgImportOptions) zoned = { .timezone = g_strdup ("+05:00") };

  import_with ("1.csv", ODD, &mapped);
  import_with ("2.csv", ODD "2024-03-02 10:00,crc,HR,72,74\n", NULL);
  import_with ("3.csv", ODD_HEADER "2024-03-03 10:00,crc,HR,74,76\n", &zoned);
  assert_events ("timestamp", "2024-03-01T08:00:00Z\n2024-03-02T08:00:00Z\n2024-03-03T05:00:00Z\n");
  g_assert_true (reread ("delivery-2", &zoned, NULL));
  assert_events ("timestamp", "2024-03-01T08:00:00Z\n2024-03-02T05:00:00Z\n2024-03-03T05:00:00Z\n");
}

static void
test_withdrawal (void)
{
  g_autofree char *folder = tg_test_scratch_path (CASE_NAME);
  g_auto (TgImportOptions) named = { .snapshot = g_strdup ("March") };
  g_autoptr (TgCaseReport) report = NULL;
  g_autoptr (TgCase) opened = NULL;

  import_with ("a.csv", HEADER ENTRY CHANGE, &named);
  import_with ("b.csv", HEADER ENTRY OTHER_ENTRY, NULL);
  opened = fixture_open ();
  g_assert_false (tg_case_withdraw (opened, "March", " ", NULL, NULL));
  g_assert_false (tg_case_withdraw (opened, "April", "Wrong study", NULL, NULL));
  g_assert_true (tg_case_withdraw (opened, "March", "Wrong study", NULL, NULL));
  assert_events ("new_value,source_file", "70|b.csv\n64|b.csv\n");
  g_assert_false (tg_case_withdraw (opened, "March", "Again", NULL, NULL));

  report = tg_case_verify (folder, NULL, NULL);
  g_assert_cmpuint (report->n_evidence_files, ==, 2);
  g_assert_cmpuint (report->problems->len, ==, 0);

  g_assert_true (tg_case_withdraw (opened, "delivery-2", "That too", NULL, NULL));
  assert_events ("new_value", "");
  import_with ("a.csv", HEADER ENTRY CHANGE, &named);
  assert_events ("new_value", "70\n72\n");
}

/* "name count" and what is likely meant, for each line of @topic that is not at its best. */
static char *
list_fitness (TgFitnessTopic topic)
{
  g_autoptr (TgSnapshot) snapshot = fixture_snapshot ();
  g_autoptr (TgFitness) fitness = tg_fitness_new (tg_snapshot_get_trail (snapshot));
  GString *out = g_string_new (NULL);

  for (guint i = 0; i < fitness->lines->len; i++)
    {
      const TgFitnessLine *line = &g_array_index (fitness->lines, TgFitnessLine, i);
      const guint64 opened =
          line->topic == TG_FITNESS_SHARE ? line->total - line->count : line->count;
      g_autoptr (GArray) rows =
          tg_trail_select (tg_snapshot_get_trail (snapshot), line->filter, NULL);

      if (line->topic != topic || opened == 0)
        continue;
      if (line->filter != NULL)
        g_assert_cmpuint (rows->len, ==, opened);
      g_string_append_printf (out, "%s %lu%s%s;", line->name, (gulong) line->count,
                              line->likely != NULL ? " " : "",
                              line->likely != NULL ? line->likely : "");
    }
  return g_string_free (out, FALSE);
}

static void
test_fitness_and_aliases (void)
{
  g_auto (TgImportOptions) joined =
      with_mapping ("[subjects]\nS1-0001 = 001\n[users]\nCRC1@site.example = crc1\n");

  import_with ("edc.csv", HEADER ENTRY CHANGE OTHER_ENTRY "2024-03-04,001\n", NULL);
  import_with ("again.csv", HEADER ENTRY, NULL);
  import_with ("users.csv", "user,role\ncrc1,Coordinator\n", NULL);
  import_with ("diary.csv",
               "timestamp,system,subject,user,action\n2024-03-05T10:00Z,Diary,S1-0001,"
               "CRC1@site.example,Login\n2024-03-05T11:00Z,Diary,S1-0001,,Nudge\n",
               NULL);
  assert_listing (list_fitness (TG_FITNESS_KIND), "clinical 3;authentication 1;other 1;");
  assert_listing (list_fitness (TG_FITNESS_SHARE), "zone 2;user 4;reason 0;");
  assert_listing (list_fitness (TG_FITNESS_ACTION), "Nudge 1;");
  assert_listing (list_fitness (TG_FITNESS_RECORDS), "duplicates 1;rejected 1;");
  assert_listing (list_fitness (TG_FITNESS_UNJOINED), "CRC1@site.example 1 crc1;S1-0001 2 001;");

  g_assert_true (reread (NULL, &joined, NULL));
  assert_listing (list_fitness (TG_FITNESS_UNJOINED), "");
  assert_events ("subject,user", "001|crc1\n001|crc1\n002|crc1\n001|crc1\n001|-\n");
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/case/deliveries/unknown-layout", test_unknown_layout);
  g_test_add_func ("/case/deliveries/next-delivery", test_next_delivery);
  g_test_add_func ("/case/deliveries/withdrawal", test_withdrawal);
  g_test_add_func ("/case/deliveries/fitness-and-aliases", test_fitness_and_aliases);
  return g_test_run ();
}
