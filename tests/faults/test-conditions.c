/* Cases that are damaged, shared, read-only or from a later version. */
#include "case/deliveries/tg-case-import.h"
#include "case/handover/tg-seal.h"
#include "case/tg-incoming.h"
#include "core/tg-array.h"
#include "core/tg-digest.h"
#include "decisions/tg-signing.h"
#include "faults/fault-injector.h"
#include "faults/fault-support.h"
#include "report/kinds/tg-sealed-review.h"
#include "store/tg-trail-builder.h"

#include <glib/gstdio.h>
#include <sys/wait.h>

#define INDEX CASE_NAME "/index.db"
#define COLUMNS INDEX "-columns"
#define REBUILT "index was damaged, so it was rebuilt"
#define UNLOGGED "Access to this case is not being logged"

static void
prepare (void)
{
  write_inputs ();
  run ("import CASE first");
  run (DECIDE);
}

static void
assert_outcome (Outcome taken, int status, const char *words)
{
  g_auto (Outcome) outcome = taken;

  tg_assert_contains (outcome.err, words);
  g_assert_cmpint (outcome.status, ==, status);
}

static void
assert_says (const char *arguments, int status, const char *words)
{
  assert_outcome (attempt (arguments, NULL, NULL), status, words);
}

static void
assert_case_is (const char *expected)
{
  g_autofree char *description = describe_case ();

  g_assert_cmpstr (description, ==, expected);
}

static void
assert_bytes_are (const char *expected)
{
  g_autofree char *description = fixture_describe_case ();

  g_assert_cmpstr (description, ==, expected);
}

static void
test_damaged_index (void)
{
  static const char *const damages[] = {
    "echo 'not a database' > " INDEX,
    ": > " INDEX,
    "truncate -s $(($(wc -c < " INDEX ") / 2)) " INDEX,
    "tr e f < " INDEX " > other; mv other " INDEX,
    ": > " COLUMNS,
    "truncate -s -1 " COLUMNS,
    "sed -i s/crc1/crc2/ " COLUMNS,
  };
  g_autofree char *sound = NULL;

  prepare ();
  sound = describe_case ();
  for (gsize i = 0; i < G_N_ELEMENTS (damages); i++)
    {
      run_shell (damages[i]);
      assert_says ("verify CASE", 1, "index was changed or damaged");
      assert_says ("findings CASE", 0, REBUILT);
      assert_case_is (sound);
    }
  run_shell (damages[0]);
  assert_says ("import CASE first", 0, REBUILT);
  assert_case_is (sound);
}

/* As a crash between the two files leaves them, or a copy that was made during an import. */
static void
test_half_an_index (void)
{
  static const char *const mishaps[] = { "rm " INDEX, "rm " COLUMNS, "cp earlier-columns " COLUMNS,
                                         "cp earlier-columns " INDEX ".new-columns" };
  g_autofree char *sound = NULL;

  prepare ();
  run_shell ("cp " COLUMNS " earlier-columns");
  run ("import CASE second");
  sound = describe_case ();
  for (gsize i = 0; i < G_N_ELEMENTS (mishaps); i++)
    {
      run_shell (mishaps[i]);
      assert_case_is (sound);
    }
}

static void
test_missing_evidence (void)
{
  g_autofree char *sound = NULL;

  prepare ();
  sound = describe_case ();
  run_shell ("rm -f " CASE_NAME "/evidence/$(sha256sum < first/b.csv | cut -c1-64)");
  assert_says ("info CASE", 0, "1 file is missing from the case’s evidence: first/b.csv.");
  assert_says ("verify CASE", 1, "“first/b.csv” is missing");
  assert_says ("seal CASE --output out/case.zip" SIGNED, 1, "“first/b.csv” is missing");
  run_shell ("rm " INDEX);
  assert_says ("info CASE", 1, "“first/b.csv” is missing");
  run ("import CASE first");
  assert_case_is (sound);
}

static void
test_programs_at_once (void)
{
  static const char *const commands[] = {
    "import CASE second/c.csv", (DECIDE), "import CASE second/d.csv", "verify CASE", "info CASE",
    "merge CASE far.tglog",
  };
  GSubprocess *processes[G_N_ELEMENTS (commands)];
  g_autoptr (GPtrArray) backup = NULL;

  prepare ();
  run_shell ("cp -r " CASE_NAME " far");
  run ("acknowledge far FINDING" SIGNED);
  run ("export-log far --output far.tglog");
  backup = backup_new ();
  for (guint round = 0; round < G_N_ELEMENTS (commands); round++)
    {
      g_autofree char *description = NULL;
      g_autoptr (TgSnapshot) snapshot = NULL;

      backup_restore (backup);
      for (gsize i = 0; i < G_N_ELEMENTS (commands); i++)
        processes[i] = start (commands[(round + i) % G_N_ELEMENTS (commands)], NULL, NULL);
      for (gsize i = 0; i < G_N_ELEMENTS (commands); i++)
        {
          g_auto (Outcome) outcome = finish (processes[i]);

          g_test_message ("%s", outcome.err);
          g_assert_cmpint (outcome.status, ==, 0);
        }
      description = describe_case ();
      tg_assert_contains (description,
                          "\ndecision\ndecision\ndecision-acknowledged\nimport\nimport\nimport\n");
      snapshot = fixture_snapshot ();
      g_assert_cmpuint (tg_trail_get_n_rows (tg_snapshot_get_trail (snapshot)), ==, 4);
    }
}

static void
test_stale_program (void)
{
  g_autofree char *path = tg_test_scratch_path ("second/d.csv");
  g_autoptr (TgCase) stale = NULL;
  g_autoptr (TgSnapshot) snapshot = NULL;

  prepare ();
  stale = fixture_open ();
  run ("import CASE second/c.csv");
  g_assert_true (tg_case_import (stale, (const char *[]){ path, NULL }, NULL, NULL, NULL, NULL));
  snapshot = tg_case_dup_snapshot (stale);
  g_assert_cmpuint (tg_trail_get_n_rows (tg_snapshot_get_trail (snapshot)), ==, 4);
}

static void
cancel_waiting (const char *stage, double fraction, gpointer cancellable)
{
  tg_assert_contains (stage, "Waiting for another program");
  g_cancellable_cancel (cancellable);
}

static void
test_change_under_way (void)
{
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  const TgProgress progress = { cancellable, cancel_waiting, cancellable };
  g_autoptr (TgCase) busy = NULL;
  g_autoptr (TgFolderLock) lock = NULL;
  g_autoptr (GError) error = NULL;

  prepare ();
  busy = fixture_open ();
  lock = tg_case_lock (busy, NULL, NULL);
  g_assert_true (tg_incoming_begin (busy, NULL));
  run_shell ("rm " INDEX);
  run (DECIDE);
  assert_says ("verify CASE", 0, "under way");
  g_assert_null (fixture_try_import ("second", NULL, &progress, NULL, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  run_shell ("test -d " CASE_NAME "/incoming");
}

static void
import_while_sealing (const char *stage, double fraction, gpointer is_done)
{
  if (*(gboolean *) is_done || !g_str_equal (stage, "Writing the seal"))
    return;
  *(gboolean *) is_done = TRUE;
  run ("import CASE second");
}

static void
test_changed_while_sealing (void)
{
  g_autofree char *path = tg_test_scratch_path ("out/case.zip");
  gboolean is_done = FALSE;
  const TgProgress progress = { NULL, import_while_sealing, &is_done };
  g_autoptr (TgIdentity) signer = NULL;
  g_autoptr (TgCase) opened = NULL;
  g_autoptr (GError) error = NULL;

  prepare ();
  signer = tg_identity_unlock ("monitor", PASSPHRASE, NULL);
  opened = fixture_open ();
  g_assert_false (tg_case_seal (opened, signer, path, TG_SEAL_WITH_EVIDENCE,
                                tg_sealed_review_render, &progress, &error));
  g_assert_error (error, TG_ERROR, TG_ERROR_BUSY);
  run_shell ("test -z \"$(ls -A out)\" && ! grep -q '\"type\":\"sealed\"' " CASE_NAME "/log/*");
}

static void
test_read_only (void)
{
  g_autofree char *before = NULL;
  g_auto (Outcome) outcome = { 0 };

  prepare ();
  run_shell ("rm " INDEX);
  before = fixture_describe_case ();
  outcome = attempt ("findings CASE --format csv", "read-only", CASE_NAME);
  g_assert_cmpint (outcome.status, ==, 0);
  tg_assert_contains (outcome.out, "decided");
  tg_assert_contains (outcome.err, UNLOGGED);
  tg_assert_contains (outcome.err, "Read-only file system");

  assert_outcome (attempt ("verify CASE", "read-only", CASE_NAME), 0, "");
  assert_outcome (attempt (DECIDE, "read-only", CASE_NAME), 1, "Read-only file system");
  assert_outcome (attempt ("import CASE second", "read-only", CASE_NAME), 1,
                  "Read-only file system");
  assert_bytes_are (before);
}

/* Signed, with every link sound. */
static void
add_entry (const char *type, const char *body)
{
  g_autofree char *folder = tg_test_scratch_path (CASE_NAME "/log");
  g_autoptr (TgIdentity) signer = tg_identity_unlock ("monitor", PASSPHRASE, NULL);
  g_autoptr (TgLog) log = tg_log_open (folder, NULL);
  g_autoptr (JsonNode) node = json_from_string (body, NULL);

  g_assert_true (tg_log_sign (log, signer, "authored", type, json_node_get_object (node), NULL));
}

static void
assert_refused_untouched (const char *words)
{
  static const char *const commands[] = { "info CASE", DECIDE, "import CASE second",
                                          "verify CASE" };
  g_autofree char *before = NULL;

  /* All of which this version would put right in a case of its own. */
  run_shell ("cd " CASE_NAME "; echo later > index.db; mkdir incoming; echo later > incoming/file");
  before = fixture_describe_case ();
  for (gsize i = 0; i < G_N_ELEMENTS (commands); i++)
    assert_says (commands[i], 1, words);
  g_assert_null (fixture_try_import ("second", NULL, NULL, NULL, NULL));
  assert_bytes_are (before);
}

static void
test_later_version (void)
{
  static const char *const entries[][3] = {
    { "import", "{\"files\":[],\"options\":{\"calendar\":\"lunar\"}}", "Update Trailglass" },
    { "decision", "{\"decision\":\"deferred\",\"comment\":\"\",\"findings\":[{\"id\":\"f\"}]}",
      "Update Trailglass" },
    { "check-saved", "{\"check\":\"study-x\",\"filter\":{\"near\":1}}", "Update Trailglass" },
    { "plan", "{\"format\":2,\"origin\":\"edited\",\"text\":\"\"}", "Update Trailglass" },
    { "plan", "{\"format\":1,\"origin\":\"edited\",\"text\":\"[later]\\nkey = 1\\n\"}",
      "Update Trailglass" },
  };
  g_autoptr (GPtrArray) backup = NULL;

  prepare ();
  backup = backup_new ();
  run_shell ("json='{\"format\":2}'; printf '%s\\t%s\\n' \"$json\" "
             "\"$(printf %s \"$json\" | sha256sum | cut -c1-64)\" >> $(ls " CASE_NAME "/log/*)");
  assert_refused_untouched ("Update Trailglass");
  for (gsize i = 0; i < G_N_ELEMENTS (entries); i++)
    {
      backup_restore (backup);
      add_entry (entries[i][0], entries[i][1]);
      assert_refused_untouched (entries[i][2]);
    }
}

/* Only what an import made there is ever cleared away. */
static void
test_own_incoming_folder (void)
{
  write_inputs ();
  run_shell ("mkdir -p mine/incoming; echo mine > mine/incoming/letter");
  assert_says ("import mine first", 1, "not a case, and is not empty");
  run_shell ("test -f mine/incoming/letter");

  run ("import CASE first");
  run_shell ("ln -s ../mine/incoming " CASE_NAME "/incoming");
  run ("import CASE second");
  run_shell ("test \"$(ls mine/incoming)\" = letter");
}

/* Enough for the ids and the times to spill. */
#define N_SPILLED 33000

static char *
digest_spilled_trail (void)
{
  g_autoptr (TgTrailBuilder) builder = tg_trail_builder_new (NULL);
  g_autoptr (TgSource) source = tg_source_new ("a.csv", "", 0, "csv");
  g_autoptr (TgTrail) trail = NULL;
  g_autoptr (TgDigest) digest = tg_digest_new ();

  tg_trail_builder_begin_source (builder, source);
  for (guint i = 0; i < N_SPILLED; i++)
    tg_trail_builder_add_event (
        builder, &(TgEvent){ .time = i % 7, .identity = { (const char *) &i, sizeof i } },
        &(TgLocation){ 0 });
  trail = tg_trail_builder_finish (builder);
  tg_digest_update (digest, tg_trail_get_events (trail)->ids, N_SPILLED * sizeof (TgEventId));
  tg_digest_update (digest, tg_trail_get_events (trail)->times, N_SPILLED * sizeof (TgTime));
  return tg_digest_finish_hex (digest);
}

/* In a process of its own, since faults are counted from its start. Whether it met @fault. */
static gboolean
spill_under (const char *fault, const char *expected)
{
  g_autofree char *given = tg_test_scratch_path ("spill/.");
  g_autofree char *folder = tg_path_resolve (given);
  g_autofree char *log = tg_test_scratch_path ("stderr");
  g_autofree char *said = NULL, *left = NULL;
  const GPid child = fork ();
  int status;

  if (child == 0)
    {
      g_assert_nonnull (g_freopen (log, "w", stderr));
      g_setenv (FAULT_FOLDER, folder, TRUE);
      g_setenv (FAULT, fault, TRUE);
      tg_arrays_spill_to (folder, 0);
      _Exit (!g_str_equal (digest_spilled_trail (), expected));
    }
  g_assert_cmpint (waitpid (child, &status, 0), ==, child);
  g_assert_true (g_file_get_contents (log, &said, NULL, NULL));
  left = list_folder ("spill");
  g_assert_cmpstr (left, ==, "");
  g_assert_cmpint (status, ==, g_str_has_prefix (fault, "kill") && *said != '\0' ? SIGKILL : 0);
  return strstr (said, FAULT_REACHED) != NULL;
}

/* What the disk refuses stays in memory, and a kill leaves no file. */
static void
test_spilling (void)
{
  static const char *const kinds[] = { "kill", "fail", "full" };
  g_autofree char *expected = digest_spilled_trail ();

  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++)
    for (guint n = 1;; n++)
      {
        g_autofree char *fault = g_strdup_printf ("%s %u", kinds[i], n);

        if (spill_under (fault, expected))
          continue;
        g_assert_cmpuint (n, >, 4);
        break;
      }
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/faults/damaged-index", test_damaged_index);
  g_test_add_func ("/faults/half-an-index", test_half_an_index);
  g_test_add_func ("/faults/missing-evidence", test_missing_evidence);
  g_test_add_func ("/faults/two-programs/at-once", test_programs_at_once);
  g_test_add_func ("/faults/two-programs/stale", test_stale_program);
  g_test_add_func ("/faults/two-programs/change-under-way", test_change_under_way);
  g_test_add_func ("/faults/two-programs/changed-while-sealing", test_changed_while_sealing);
  g_test_add_func ("/faults/read-only", test_read_only);
  g_test_add_func ("/faults/later-version", test_later_version);
  g_test_add_func ("/faults/own-incoming-folder", test_own_incoming_folder);
  g_test_add_func ("/faults/spilling", test_spilling);
  return g_test_run ();
}
