/* In German: what is stored in English is shown in German, and what is shown is exported in
 * English. */
#include "case/accounts/access-fixture.h"
#include "case/queue/tg-queue-view.h"
#include "core/tg-i18n.h"
#include "core/tg-language.h"
#include "core/tg-parallel.h"
#include "core/tg-retell.h"
#include "report/export/tg-export.h"
#include "report/tables/tg-findings-table.h"

static void
test_sentences (void)
{
  static const char *const pairs[][2] = {
    { "The file is empty.", "Die Datei ist leer." },
    { "Reading a.csv", "a.csv wird gelesen" },
    { "The row has 1 cell where the header has 9.",
      "Die Zeile hat 1 Zelle, die Kopfzeile aber 9." },
    { "1,113 times name no zone and were read as UTC.",
      "1\u00a0113 Zeitangaben nennen keine Zeitzone und wurden als UTC gelesen." },
    { "a.xml, line 12: The file is cut short. Ask for a complete, unedited export.",
      "a.xml, Zeile 12: Die Datei ist abgeschnitten. Fordern Sie einen vollständigen, "
      "unbearbeiteten Export an." },
    { "SVDAT is a usual name for the visit date.",
      "SVDAT ist ein üblicher Name für: Visitendatum." },
    { "Kept, but not read. The file is empty.",
      "Aufbewahrt, aber nicht gelesen. Die Datei ist leer." },

    /* What came from a file stays as it is, even where it is a message of ours. */
    { "The action “The file is empty.” is not known. Its events are kept under that source type.",
      "Die Aktion „The file is empty.“ ist unbekannt. Ihre Ereignisse werden unter diesem Quelltyp "
      "geführt." },
    { "The same bytes as Site, so not read again.",
      "Byteweise identisch mit Site, daher nicht erneut gelesen." },
    { "Site: on hold, 100%s. Nobody wrote this.", "Site: on hold, 100%s. Nobody wrote this." },
    { "", "" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (pairs); i++)
    {
      g_autofree char *retold = tg_retell (pairs[i][0]);

      g_assert_cmpstr (retold, ==, pairs[i][1]);
    }
}

static gpointer
say (gpointer unused)
{
  return g_strdup_printf ("%s %.1f", _ ("Findings"), 0.5);
}

static gboolean
fail_in_english (GError **error)
{
  TG_IN_ENGLISH (error);
  g_autofree char *here = say (NULL);
  g_autofree char *there = tg_job_finish (tg_job_start (say, NULL));

  g_assert_cmpstr (here, ==, "Findings 0.5");
  g_assert_cmpstr (there, ==, "Findings 0.5");
  return tg_fail (error, TG_ERROR_MALFORMED, _ ("The file is empty."));
}

static void
test_scope (void)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *after = NULL;

  g_assert_false (fail_in_english (&error));
  g_assert_cmpstr (error->message, ==, "Die Datei ist leer.");
  after = tg_job_finish (tg_job_start (say, NULL));
  g_assert_cmpstr (after, ==, "Feststellungen 0,5");
}

/* As the window does it: from the rows on show. */
static char *
export_findings (TgCase *opened)
{
  g_autoptr (TgSnapshot) snapshot = tg_case_dup_snapshot (opened);
  g_autoptr (TgExport) export = tg_export_new (snapshot, NULL, TG_EXPORT_CSV);
  g_autoptr (GPtrArray) items =
      tg_queue_list_in_scope (tg_snapshot_get_queue (snapshot), export->filter);
  g_autoptr (GOutputStream) stream = g_memory_output_stream_new_resizable ();

  g_assert_cmpuint (items->len, >, 0);
  export->table = tg_findings_table_new (snapshot, items, FALSE);
  g_assert_true (tg_export_write (export, stream, NULL, NULL));
  g_assert_cmpuint (export->n_rows, ==, items->len);
  g_output_stream_write (stream, "", 1, NULL, NULL);
  return g_strdup (g_memory_output_stream_get_data (G_MEMORY_OUTPUT_STREAM (stream)));
}

static char *
export_as_english_reader (const char *folder)
{
  TG_IN_ENGLISH (NULL);
  g_autoptr (TgCase) opened = tg_case_open (folder, NULL, NULL);

  study_sign_in (opened, "monitor");
  return export_findings (opened);
}

static void
test_restricted_export (void)
{
  g_autoptr (TgCase) opened = study_import_reviewed ("1");
  g_autofree char *english = export_as_english_reader (tg_case_get_folder (opened));
  g_autofree char *exported = NULL;
  g_autoptr (TgSnapshot) shown = NULL;

  study_sign_in (opened, "monitor");
  shown = tg_case_dup_snapshot (opened);
  exported = export_findings (opened);
  g_assert_cmpstr (exported, ==, english);
  g_assert_null (strstr (
      exported, ((TgFinding *) tg_snapshot_get_results (shown)->findings->pdata[0])->summary));
  study_assert_hidden (exported, SECRET, "the export");
  study_assert_hidden (exported, OTHER_SITE, "the export");
}

TG_TEST_SUITE (argc, argv)
{
  g_setenv ("LC_ALL", "de_DE.UTF-8", TRUE);
  g_setenv ("LANGUAGE", "de", TRUE);
  tg_test_init (&argc, &argv);
  tg_i18n_init ();
  g_test_add_func ("/retelling/sentences", test_sentences);
  g_test_add_func ("/retelling/scope", test_scope);
  g_test_add_func ("/retelling/restricted-export", test_restricted_export);
  return g_test_run ();
}
