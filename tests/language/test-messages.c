/* In German: a message is shown in German, and stored and exported in English. */
#include "case/accounts/access-fixture.h"
#include "case/queue/tg-queue-view.h"
#include "core/tg-i18n.h"
#include "core/tg-language.h"
#include "core/tg-message.h"
#include "core/tg-parallel.h"
#include "report/export/tg-export.h"
#include "report/tables/tg-findings-table.h"

static TgMessage *
new_while_importing (guint n)
{
  TG_IN_ENGLISH (NULL);

  return tg_message_new (NN_ ("%s time has no time zone and was read as UTC.",
                              "%s times have no time zone and were read as UTC.", n),
                         TG_COUNT (n));
}

static void
assert_says (TgMessage *taken, const char *english, const char *german)
{
  g_autoptr (TgMessage) message = taken;
  gsize size;
  gconstpointer data = tg_message_get_data (message, &size);
  g_autoptr (TgMessage) saved = tg_message_new_from_data (data, size);

  g_assert_cmpstr (tg_message_get_text (message), ==, german);
  g_assert_cmpstr (tg_message_get_english (message), ==, english);
  g_assert_cmpstr (tg_message_get_english (saved), ==, english);
  g_assert_cmpstr (tg_message_get_text (saved), ==, german);
}

static void
test_sentences (void)
{
  assert_says (new_while_importing (1), "1 time has no time zone and was read as UTC.",
               "1 Zeitangabe nennt keine Zeitzone und wurde als UTC gelesen.");
  assert_says (new_while_importing (1113), "1,113 times have no time zone and were read as UTC.",
               "1\u00a0113 Zeitangaben nennen keine Zeitzone und wurden als UTC gelesen.");
  assert_says (tg_message_new ("%.1f", 0.5), "0.5", "0,5");
  assert_says (tg_message_new ("%s", ""), "", "");
  assert_says (tg_message_new ("Kept, but not read. %s", TG_WORDS ("The file is empty.")),
               "Kept, but not read. The file is empty.",
               "Aufbewahrt, aber nicht gelesen. Die Datei ist leer.");

  /* What came from a file stays as it is, even where it is an id of ours. */
  assert_says (tg_message_new ("Kept, but not read. %s", "The file is empty."),
               "Kept, but not read. The file is empty.",
               "Aufbewahrt, aber nicht gelesen. The file is empty.");
  assert_says (tg_message_new_text ("Findings"), "Findings", "Findings");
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
  g_autofree char *place = tg_phrase_new ("line %lu", 12UL);
  g_autofree char *here = say (NULL);
  g_autofree char *there = tg_job_finish (tg_job_start (say, NULL));

  g_assert_cmpstr (here, ==, "Findings 0.5");
  g_assert_cmpstr (there, ==, "Findings 0.5");
  tg_fail_in_file (error, TG_ERROR_MALFORMED, "a.xml", place,
                   _ ("Ask for a complete, unedited export."), _ ("The file is empty."));
  g_assert_true (g_str_has_prefix ((*error)->message, "a.xml, line 12: The file is empty. Ask"));
  g_prefix_error (error, _ ("Nothing was merged. "));
  return FALSE;
}

static void
test_scope (void)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *after = NULL;

  g_assert_false (fail_in_english (&error));
  g_assert_true (g_str_has_prefix (error->message, _ ("Nothing was merged. ")));
  tg_assert_contains (error->message, " a.xml, Zeile 12: Die Datei ist leer. Fordern Sie einen");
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
      exported, tg_finding_get_summary (tg_snapshot_get_results (shown)->findings->pdata[0])));
  study_assert_hidden (exported, SECRET, "the export");
  study_assert_hidden (exported, OTHER_SITE, "the export");
}

TG_TEST_SUITE (argc, argv)
{
  g_autofree char *catalogues = g_build_filename (g_getenv ("G_TEST_BUILDDIR"), "..", "po", NULL);

  g_setenv ("LC_ALL", "de_DE.UTF-8", TRUE);
  g_setenv ("LANGUAGE", "de", TRUE);
  tg_test_init (&argc, &argv);

  /* Not tg_i18n_init(), which looks for the catalogue from where the programs lie. */
  (void) setlocale (LC_ALL, "");
  bindtextdomain (GETTEXT_PACKAGE, catalogues);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  textdomain (GETTEXT_PACKAGE);
  g_test_add_func ("/messages/sentences", test_sentences);
  g_test_add_func ("/messages/scope", test_scope);
  g_test_add_func ("/messages/restricted-export", test_restricted_export);
  return g_test_run ();
}
