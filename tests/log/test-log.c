/* The log in honest use: appends, copies, crashes and full disks. */
#include "core/tg-json.h"
#include "log/tg-log-fixture.h"

#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define N_WRITERS 4
#define N_NOTES 10

static const TgLogEntry *
entry_at (const GPtrArray *entries, guint position)
{
  g_assert_cmpuint (position, <, entries->len);
  return g_ptr_array_index (entries, position);
}

static void
test_any_text_survives (void)
{
  g_autoptr (TgLog) log = fixture_create ("a");
  g_autoptr (GString) text = g_string_new ("\\u0041 \\\" é \u2028 \uffff \U0001F600 ");
  g_autoptr (TgLogReport) report = NULL;
  const TgLogEntry *entry;

  for (int c = 1; c < 128; c++)
    g_string_append_c (text, (char) c);
  g_string_append_c (text, '\\');
  fixture_note (log, text->str);

  report = fixture_verify ("a");
  entry = entry_at (report->entries, 1);
  g_assert_cmpstr (tg_json_get_string (tg_log_entry_get_body (entry), "text"), ==, text->str);
  g_assert_cmpstr (entry->case_id, ==, tg_log_get_case_id (log));
  g_assert_cmpstr (entry->actor, ==, g_get_user_name ());
  for (const char *c = entry->line; *c != '\0'; c++)
    g_assert_true (*c == '\t' || !g_ascii_iscntrl (*c));
}

static void
test_refusals (void)
{
  g_autoptr (TgLog) log = fixture_create ("a");
  g_autoptr (JsonObject) body = json_object_new ();
  g_autofree char *folder = tg_test_scratch_path ("a");
  g_autoptr (GError) error = NULL;

  json_object_set_string_member (body, "text", "caf\xe9");
  g_assert_false (tg_log_append (log, "note", body, &error));
  g_assert_error (error, TG_ERROR, TG_ERROR_INVALID);
  g_assert_null (tg_log_create (folder, NULL));
  fixture_assert_sound ("a", 1);
  fixture_assert_damaged ("absent", "absent", "missing");
}

static void
test_copies_converge (void)
{
  g_autoptr (TgLog) a = fixture_create ("a");
  g_autoptr (TgLog) b = NULL;
  g_autoptr (GPtrArray) in_a = NULL;
  g_autoptr (GPtrArray) in_b = NULL;

  fixture_copy ("a", "b");
  b = fixture_open_log ("b");
  fixture_note (b, "in b");
  fixture_note (a, "in a");
  fixture_copy ("b", "a");
  fixture_note (a, "has seen b");
  fixture_note (a, "nothing new");
  fixture_copy ("a", "b");
  g_assert_true (tg_log_refresh (b, NULL));

  in_a = tg_log_dup_entries (a);
  in_b = tg_log_dup_entries (b);
  for (guint i = 0; i < 5; i++)
    g_assert_cmpstr (entry_at (in_a, i)->hash, ==, entry_at (in_b, i)->hash);
  g_assert_cmpstr (entry_at (in_a, 1)->chain, !=, entry_at (in_a, 2)->chain);
  g_assert_cmpuint (json_object_get_size (entry_at (in_a, 3)->seen), ==, 1);
  g_assert_null (entry_at (in_a, 4)->seen);
}

static void
test_older_copy_is_noted (void)
{
  g_autoptr (TgLog) log = fixture_create ("a");
  g_autoptr (TgLogReport) report = NULL;

  fixture_copy ("a", "backup");
  fixture_note (log, "later");
  report = fixture_verify ("backup");
  g_assert_cmpuint (report->problems->len, ==, 0);
  g_assert_false (report->heads_remembered);
  g_assert_cmpuint (report->notes->len, ==, 1);
  tg_assert_contains (g_ptr_array_index (report->notes, 0), "reached entry 2");
}

static void
test_verify_writes_nothing (void)
{
  g_autofree char *state = g_build_filename (g_get_user_state_dir (), "trailglass", NULL);

  tg_log_free (fixture_create ("a"));
  fixture_forget ();
  fixture_assert_sound ("a", 1);
  g_assert_false (g_file_test (state, G_FILE_TEST_EXISTS));
}

static void
test_unsigned_tail_is_counted (void)
{
  g_autoptr (TgLog) a = fixture_create ("a");
  g_autoptr (TgLog) b = NULL;
  g_autoptr (TgLogReport) report = NULL;

  fixture_note (a, "covered from the other chain");
  fixture_copy ("a", "b");
  fixture_note (a, "never seen by the signer");
  b = fixture_open_log ("b");
  fixture_decide (b, fixture_monitor (), "f1", TG_VERDICT_ISSUE);
  fixture_note (b, "after the signature");
  fixture_copy ("a", "b");

  report = fixture_verify ("b");
  g_assert_cmpuint (report->entries->len, ==, 6);
  g_assert_cmpuint (report->heads->len, ==, 2);
  g_assert_cmpuint (report->n_signed, ==, 2);
  g_assert_cmpuint (tg_log_report_count_unvouched (report), ==, 2);
}

static void
test_torn_line (void)
{
  g_autoptr (TgLog) log = fixture_create ("a");
  g_autofree char *path = fixture_chain_path (log, "a", 0);
  g_autofree char *whole = fixture_read (path);
  g_autofree char *torn = g_strconcat (whole, "{\"form", NULL);
  g_autoptr (TgLogReport) before = NULL;
  g_autoptr (TgLogReport) after = NULL;

  fixture_write (path, torn, -1);
  before = fixture_verify ("a");
  g_assert_cmpuint (before->problems->len, ==, 0);
  g_assert_cmpuint (before->notes->len, ==, 1);
  tg_assert_contains (g_ptr_array_index (before->notes, 0), "line 2: The last line is incomplete");

  fixture_note (log, "next");
  fixture_assert_sound ("a", 3);
  after = fixture_verify ("a");
  g_assert_cmpuint (after->notes->len, ==, 0);
  g_assert_cmpstr (entry_at (after->entries, 1)->type, ==, TG_ENTRY_TORN_LINE);
  g_assert_cmpstr (
      tg_json_get_string (tg_log_entry_get_body (entry_at (after->entries, 1)), "bytes"), ==,
      "eyJmb3Jt");
}

static void
test_write_stopped_at_every_byte (void)
{
  g_autoptr (TgLog) log = fixture_create ("a");
  g_autofree char *path = fixture_chain_path (log, "a", 0);
  g_autofree char *text = NULL;

  fixture_decide (log, fixture_monitor (), "f1", TG_VERDICT_ISSUE);
  text = fixture_read (path);
  fixture_forget ();
  for (const char *end = strchr (text, '\n'); *end != '\0'; end++)
    {
      guint n_whole = 0;

      for (const char *c = text; c <= end; c++)
        n_whole += *c == '\n' ? 1 : 0;
      fixture_write (path, text, end - text);
      fixture_assert_sound ("a", n_whole);
    }
}

static void
test_missing_line_feed (void)
{
  g_autoptr (TgLog) log = fixture_create ("a");
  g_autofree char *path = fixture_chain_path (log, "a", 0);
  g_autofree char *text = fixture_read (path);

  fixture_write (path, g_strchomp (text), -1);
  fixture_note (log, "next");
  fixture_assert_sound ("a", 2);
}

static void
test_full_disk (void)
{
  g_autoptr (TgLog) log = fixture_create ("a");
  g_autofree char *path = fixture_chain_path (log, "a", 0);
  g_autofree char *before = fixture_read (path);
  g_autofree char *after = NULL;
  g_autoptr (JsonObject) body = json_object_new ();
  g_autoptr (GError) error = NULL;
  struct rlimit usual;

  g_assert_no_errno (getrlimit (RLIMIT_FSIZE, &usual));
  signal (SIGXFSZ, SIG_IGN);
  setrlimit (RLIMIT_FSIZE, &(struct rlimit){ strlen (before) + 20, usual.rlim_max });
  tg_log_append (log, "note", body, &error);
  setrlimit (RLIMIT_FSIZE, &usual);

  g_assert_error (error, TG_ERROR, TG_ERROR_STORAGE);
  after = fixture_read (path);
  g_assert_cmpstr (after, ==, before);
}

static void
test_killed_writer (void)
{
  g_autoptr (TgLog) log = fixture_create ("a");
  const TgIdentity *signer = fixture_monitor ();
  g_autoptr (TgDecisions) decisions = NULL;
  guint n_confirmed = 0;
  int confirmations[2];
  pid_t writer;
  char byte;

  g_assert_no_errno (pipe (confirmations));
  writer = fork ();
  g_assert_cmpint (writer, >=, 0);
  if (writer == 0)
    {
      close (confirmations[0]);
      do
        fixture_decide (log, signer, "f1", TG_VERDICT_ISSUE);
      while (write (confirmations[1], ".", 1) == 1);
      _exit (1);
    }

  close (confirmations[1]);
  while (read (confirmations[0], &byte, 1) == 1)
    if (++n_confirmed == N_NOTES)
      kill (writer, SIGKILL);
  waitpid (writer, NULL, 0);
  close (confirmations[0]);

  fixture_note (log, "after the kill");
  decisions = fixture_read_decisions (log);
  g_assert_cmpuint (n_confirmed, >=, N_NOTES);
  g_assert_cmpuint (tg_decisions_get_count (decisions), >=, n_confirmed);
}

static gpointer
write_notes (gpointer unused)
{
  g_autoptr (TgLog) log = fixture_open_log ("a");

  for (int i = 0; i < N_NOTES; i++)
    fixture_note (log, "at once");
  return NULL;
}

static void
test_simultaneous_writers (void)
{
  GThread *writers[N_WRITERS];

  tg_log_free (fixture_create ("a"));
  for (int i = 0; i < N_WRITERS; i++)
    writers[i] = g_thread_new ("writer", write_notes, NULL);
  for (int i = 0; i < N_WRITERS; i++)
    g_thread_join (writers[i]);
  fixture_assert_sound ("a", 1 + N_WRITERS * N_NOTES);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/review/log/any-text-survives", test_any_text_survives);
  g_test_add_func ("/review/log/refusals", test_refusals);
  g_test_add_func ("/review/log/copies-converge", test_copies_converge);
  g_test_add_func ("/review/log/older-copy-is-noted", test_older_copy_is_noted);
  g_test_add_func ("/review/log/verify-writes-nothing", test_verify_writes_nothing);
  g_test_add_func ("/review/log/unsigned-tail-is-counted", test_unsigned_tail_is_counted);
  g_test_add_func ("/review/log/torn-line", test_torn_line);
  g_test_add_func ("/review/log/write-stopped-at-every-byte", test_write_stopped_at_every_byte);
  g_test_add_func ("/review/log/missing-line-feed", test_missing_line_feed);
  g_test_add_func ("/review/log/full-disk", test_full_disk);
  g_test_add_func ("/review/log/killed-writer", test_killed_writer);
  g_test_add_func ("/review/log/simultaneous-writers", test_simultaneous_writers);
  return g_test_run ();
}
