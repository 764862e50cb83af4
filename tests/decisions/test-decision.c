/* Decisions, and the enrolment of those who sign them. */
#include "log/tg-entry-authority.h"
#include "log/tg-log-fixture.h"

static TgDecisions *
reopen_decisions (void)
{
  g_autoptr (TgLog) log = fixture_open_log ("a");

  return fixture_read_decisions (log);
}

static void
test_signing (void)
{
  g_autoptr (TgLog) log = fixture_create ("a");
  const TgDecisionTarget targets[] = { fixture_target ("f1"), fixture_target ("f2"),
                                       fixture_target ("f1") };
  g_autoptr (TgDecisions) decisions = NULL;
  const TgDecision *decision;

  g_assert_true (tg_ruling_sign (&(TgRuling){ .verdict = TG_VERDICT_EXPLAINED, .comment = "Seen" },
                                 log, fixture_monitor (), targets, 3, NULL, NULL));
  decisions = reopen_decisions ();
  g_assert_cmpuint (tg_decisions_get_count (decisions), ==, 2);

  decision = tg_decisions_get_current (decisions, "f2");
  g_assert_true (decision->entry == tg_decisions_get (decisions, 0)->entry);
  g_assert_cmpint (decision->verdict, ==, TG_VERDICT_EXPLAINED);
  g_assert_cmpstr (decision->comment, ==, "Seen");
  g_assert_cmpstr (decision->entry->actor, ==, "monitor");
  g_assert_cmpstr (decision->entry->signer_name, ==, "Site Monitor");
  g_assert_cmpstr (decision->entry->meaning, ==, "reviewed");
  g_assert_cmpuint (decision->target.check_version, ==, 2);
  g_assert_cmpstr (decision->target.settings, ==, "days=30");

  g_assert_cmpint (tg_decisions_get_status (decisions, "f1", "digest"), ==, TG_FINDING_DECIDED);
  g_assert_cmpint (tg_decisions_get_status (decisions, "f1", "other"), ==, TG_FINDING_CHANGED);
  g_assert_cmpint (tg_decisions_get_status (decisions, "f3", "digest"), ==, TG_FINDING_OPEN);
}

static void
test_superseding (void)
{
  g_autoptr (TgLog) log = fixture_create ("a");
  g_autoptr (TgLog) stale = fixture_open_log ("a");
  g_autoptr (TgDecisions) decisions = NULL;
  const TgDecision *first, *current;

  fixture_decide (log, fixture_monitor (), "f1", TG_VERDICT_FOLLOW_UP);
  fixture_decide (stale, fixture_manager (), "f1", TG_VERDICT_ISSUE);
  decisions = reopen_decisions ();
  first = tg_decisions_get (decisions, 0);
  current = tg_decisions_get_current (decisions, "f1");

  g_assert_cmpuint (tg_decisions_get_history (decisions, "f1")->len, ==, 2);
  g_assert_true (first->is_superseded);
  g_assert_false (current->is_superseded);
  g_assert_cmpstr (current->supersedes[0], ==, first->entry->hash);
  g_assert_cmpint (current->verdict, ==, TG_VERDICT_ISSUE);
  g_assert_cmpint (first->standing, ==, TG_SIGNER_OWNER);
  g_assert_cmpint (current->standing, ==, TG_SIGNER_SELF_ENROLLED);
}

static void
test_refused (void)
{
  g_autoptr (TgLog) log = fixture_create ("a");
  const TgDecisionTarget target = fixture_target ("f1");
  const TgIdentity *signer = fixture_monitor ();

  g_assert_false (tg_ruling_sign (&(TgRuling){ .verdict = TG_VERDICT_ISSUE, .comment = " \n" }, log,
                                  signer, &target, 1, NULL, NULL));
  g_assert_false (tg_ruling_sign (&(TgRuling){ .verdict = TG_VERDICT_ISSUE, .comment = "\xff" },
                                  log, signer, &target, 1, NULL, NULL));
  g_assert_false (tg_ruling_sign (&(TgRuling){ .verdict = TG_VERDICT_ISSUE, .comment = "Why" }, log,
                                  signer, NULL, 0, NULL, NULL));
  fixture_assert_sound ("a", 1);
}

static void
test_one_key_for_an_id (void)
{
  g_autoptr (TgLog) merged = NULL;
  g_autoptr (GPtrArray) entries = NULL;
  g_autoptr (TgAuthority) authority = NULL;
  g_autoptr (TgLog) log = fixture_create ("a");
  const TgDecisionTarget target = fixture_target ("f1");
  g_autoptr (TgLog) copy = NULL;
  g_autoptr (TgDecisions) decisions = NULL;
  g_autoptr (GError) error = NULL;

  fixture_copy ("a", "b");
  fixture_decide (log, fixture_monitor (), "f1", TG_VERDICT_ISSUE);
  tg_ruling_sign (&(TgRuling){ .verdict = TG_VERDICT_NO_ISSUE, .comment = "Why" }, log,
                  fixture_namesake (), &target, 1, NULL, &error);
  g_assert_error (error, TG_ERROR, TG_ERROR_DENIED);
  fixture_assert_sound ("a", 3);

  copy = fixture_open_log ("b");
  fixture_decide (copy, fixture_namesake (), "f1", TG_VERDICT_NO_ISSUE);
  fixture_copy ("b", "a");
  decisions = reopen_decisions ();
  merged = fixture_open_log ("a");
  entries = tg_log_dup_entries (merged);
  authority = tg_authority_new (entries);
  g_assert_cmpuint (tg_decisions_get_count (decisions), ==, 2);
  for (guint i = 0; i < 2; i++)
    {
      const TgDecision *decision = tg_decisions_get (decisions, i);
      const gboolean is_namesakes = decision->verdict == TG_VERDICT_NO_ISSUE;

      g_assert_cmpint (tg_entry_get_caution (authority, decision->entry) != NULL, ==, is_namesakes);
      g_assert_cmpint (decision->standing, ==,
                       is_namesakes ? TG_SIGNER_SELF_ENROLLED : TG_SIGNER_OWNER);
    }
}

/* Only an altered program would enrol an id that it knows by another key. */
static void
test_known_id_is_taken (void)
{
  g_autoptr (TgLog) log = fixture_create ("a");
  g_autoptr (JsonObject) empty = json_object_new ();
  g_autoptr (GPtrArray) entries = NULL;
  g_autoptr (TgLogEntry) entry = NULL;
  g_autofree char *path = fixture_chain_path (log, "a", 0);
  g_autoptr (GString) text = g_string_new (NULL);
  const TgLogEntry *last;

  fixture_decide (log, fixture_monitor (), "f1", TG_VERDICT_ISSUE);
  entries = tg_log_dup_entries (log);
  last = entries->pdata[entries->len - 1];
  entry = tg_log_entry_new (&(TgUnwrittenEntry){ last->case_id, last->chain, last, empty,
                                                 TG_ENTRY_SIGNER_ENROLLED, "{}",
                                                 fixture_namesake (), .meaning = "enrolled" },
                            NULL);
  tg_log_append_lines (text, entries);
  g_string_append_printf (text, "%s\n", entry->line);
  fixture_write (path, text->str, -1);
  fixture_assert_damaged ("a", "line 4:", "another key");
}

static void
test_signer_never_enrolled (void)
{
  g_autoptr (TgLog) log = fixture_create ("a");
  g_autoptr (GPtrArray) entries = tg_log_dup_entries (log);
  const TgLogEntry *first = g_ptr_array_index (entries, 0);
  g_autoptr (JsonObject) empty = json_object_new ();
  const TgUnwrittenEntry unwritten = { first->case_id,
                                       first->chain,
                                       first,
                                       empty,
                                       TG_ENTRY_DECISION,
                                       "{}",
                                       fixture_monitor (),
                                       .meaning = TG_MEANING_REVIEWED };
  g_autoptr (TgLogEntry) entry = tg_log_entry_new (&unwritten, NULL);
  g_autofree char *text = g_strdup_printf ("%s\n%s\n", first->line, entry->line);
  g_autofree char *path = fixture_chain_path (log, "a", 0);

  fixture_write (path, text, -1);
  fixture_assert_damaged ("a", "line 2:", "never enrolled");
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/review/decision/signing", test_signing);
  g_test_add_func ("/review/decision/superseding", test_superseding);
  g_test_add_func ("/review/decision/refused", test_refused);
  g_test_add_func ("/review/decision/one-key-for-an-id", test_one_key_for_an_id);
  g_test_add_func ("/review/decision/known-id-is-taken", test_known_id_is_taken);
  g_test_add_func ("/review/decision/signer-never-enrolled", test_signer_never_enrolled);
  return g_test_run ();
}
