/* What spares a long log from being read and checked again must not hide a change to it. */
#include "core/tg-limits.h"
#include "log/tg-log-fixture.h"
#include "log/tg-log-memory.h"

/* Created, enrolled, decided, and a note too long for the file to be compared at each reading. */
#define N_ENTRIES 4

typedef struct
{
  TgLog *log;
  char *path;
  char *text;
} Fixture;

static void
set_up (Fixture *f, gconstpointer unused)
{
  g_autofree char *filler = g_strnfill (1 << 20, 'x');

  f->log = fixture_create ("a");
  fixture_decide (f->log, fixture_monitor (), "finding-1", TG_VERDICT_ISSUE);
  fixture_note (f->log, filler);
  f->path = fixture_chain_path (f->log, "a", 0);
  f->text = fixture_read (f->path);
}

static void
tear_down (Fixture *f, gconstpointer unused)
{
  tg_log_free (f->log);
  g_free (f->path);
  g_free (f->text);
}

/* Keeps the file and its length, and takes at least a tick of the file system's clock. */
static void
change_byte (const Fixture *f, const char *place)
{
  const TgFileStamp before = tg_file_stamp_read (f->path);

  do
    g_assert_true (
        tg_durable_write_at (f->path, (gsize) (place - f->text), *place == 'A' ? "B" : "A", NULL));
  while (tg_file_stamp_read (f->path).changed_nsec == before.changed_nsec);
}

static const char *
find_signature (const Fixture *f)
{
  g_autoptr (GPtrArray) entries = tg_log_dup_entries (f->log);

  return strstr (f->text, ((const TgLogEntry *) entries->pdata[2])->signature);
}

static void
test_other_writer (Fixture *f, gconstpointer unused)
{
  g_autoptr (TgLog) other = fixture_open_log ("a");
  g_autoptr (GPtrArray) before = tg_log_dup_entries (other);
  g_autoptr (GPtrArray) unchanged = NULL;
  g_autoptr (GPtrArray) after = NULL;

  g_assert_true (tg_log_refresh (other, NULL));
  unchanged = tg_log_dup_entries (other);
  g_assert_true (unchanged == before);

  fixture_note (f->log, "one");
  fixture_note (other, "two");
  fixture_decide (f->log, fixture_manager (), "finding-1", TG_VERDICT_EXPLAINED);
  after = tg_log_dup_entries (f->log);
  g_assert_cmpuint (before->len, ==, N_ENTRIES);
  g_assert_cmpuint (after->len, ==, N_ENTRIES + 4);
  fixture_assert_sound ("a", N_ENTRIES + 4);
}

static void
test_changed_while_open (Fixture *f, gconstpointer unused)
{
  g_autoptr (JsonObject) body = json_object_new ();
  g_autoptr (GError) error = NULL;

  change_byte (f, strstr (f->text, "finding-1"));
  g_assert_false (tg_log_append (f->log, "note", body, &error));
  tg_assert_contains (error->message, "line 3: The entry was changed");
}

/* No hash in the log covers a signature. */
static void
test_remembered_signature_changed (Fixture *f, gconstpointer unused)
{
  change_byte (f, find_signature (f));
  fixture_assert_damaged ("a", "line 3:", "signature does not match");
}

static void
test_verify_trusts_no_memory (Fixture *f, gconstpointer unused)
{
  g_autofree char *given = tg_test_scratch_path ("a");
  g_autofree char *folder = tg_path_resolve (given);
  g_autoptr (TgLogReport) vouched = fixture_verify ("a");
  g_autoptr (TgLogReport) report = NULL;
  g_autoptr (GPtrArray) chains = tg_log_chains_new ();
  g_autoptr (TgLogReport) forged = NULL;

  change_byte (f, find_signature (f));
  g_ptr_array_add (chains,
                   tg_log_chain_new (folder, ((TgLogChain *) vouched->chains->pdata[0])->id));
  tg_log_chain_read (chains->pdata[0], NULL);
  forged = tg_log_report_new (chains, folder);
  fixture_forget ();
  tg_log_memory_set_heads (folder, forged);

  tg_log_free (fixture_open_log ("a"));
  report = fixture_verify ("a");
  g_assert_cmpuint (report->problems->len, ==, 1);
  tg_assert_contains (((GError *) report->problems->pdata[0])->message, "signature does not match");
}

/* Longer than any value that an import takes, as a cited decision on very many findings is. */
static void
test_long_text (Fixture *f, gconstpointer unused)
{
  g_autofree char *text = g_strnfill (TG_MAX_CELL_BYTES + 1, 'x');

  fixture_note (f->log, text);
  fixture_assert_sound ("a", N_ENTRIES + 1);
}

static void
add (const char *path, void (*test) (Fixture *, gconstpointer))
{
  g_test_add (path, Fixture, NULL, set_up, test, tear_down);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  add ("/review/long-log/other-writer", test_other_writer);
  add ("/review/long-log/changed-while-open", test_changed_while_open);
  add ("/review/long-log/remembered-signature-changed", test_remembered_signature_changed);
  add ("/review/long-log/verify-trusts-no-memory", test_verify_trusts_no_memory);
  add ("/review/long-log/long-text", test_long_text);
  return g_test_run ();
}
