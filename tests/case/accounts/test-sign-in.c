/* Lock-out, passphrases, one-time codes, and what the workstation's trail keeps. */
#include "case/accounts/access-fixture.h"
#include "case/accounts/tg-own-trail.h"
#include "case/handover/tg-case-verify.h"
#include "core/tg-digest.h"
#include "identity/tg-passphrase-rules.h"

#include <signal.h>
#include <sys/resource.h>

#define OTHER_PASSPHRASE "nine boats in a harbour"

typedef struct
{
  TgCase *opened;
  TgIdentity *admin;
  GError *error;
} Fixture;

static void
set_up (Fixture *f, gconstpointer unused)
{
  f->opened = study_import ();
  f->admin = study_new_identity ("admin");
  study_enrol (f->opened, f->admin, f->admin, TG_ROLE_SET (TG_ACCOUNT_ADMINISTRATOR), NULL);
}

static void
tear_down (Fixture *f, gconstpointer unused)
{
  tg_case_unref (f->opened);
  tg_identity_free (f->admin);
  g_clear_error (&f->error);
}

static TgPolicy
set_rule (Fixture *f, TgPolicyRule rule, guint value)
{
  g_autoptr (TgSnapshot) shown = tg_case_dup_snapshot (f->opened);
  TgPolicy policy = tg_snapshot_get_viewer (shown)->accounts->policy;

  policy.values[rule] = value;
  g_assert_true (tg_case_set_policy (
      f->opened, f->admin, &tg_snapshot_get_viewer (shown)->accounts->policy, &policy, NULL));
  return policy;
}

static gboolean
sign_in (Fixture *f, const char *passphrase, const char *code)
{
  g_autoptr (TgIdentity) identity = NULL;

  g_clear_error (&f->error);
  identity = tg_case_sign_in (f->opened, &(TgCredentials){ "admin", passphrase, code }, &f->error);
  return identity != NULL;
}

static char *
dup_chain_path (Fixture *f)
{
  g_autoptr (TgCaseReport) report = tg_case_verify (tg_case_get_folder (f->opened), NULL, NULL);

  return g_strdup (((const TgLogChain *) report->log->chains->pdata[0])->path);
}

static char *
read_log (Fixture *f)
{
  g_autofree char *path = dup_chain_path (f);
  char *text = NULL;

  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  return text;
}

static void
test_lock_out (Fixture *f, gconstpointer unused)
{
  const TgPolicy policy = set_rule (f, TG_POLICY_LOCKOUT_FAILURES, 2);
  g_autoptr (TgCaseReport) report = NULL;
  g_autofree char *log = NULL;
  TgTime end;

  g_assert_false (sign_in (f, OTHER_PASSPHRASE, NULL));
  g_assert_true (sign_in (f, PASSPHRASE, NULL));
  g_assert_false (sign_in (f, OTHER_PASSPHRASE, NULL));
  g_assert_false (sign_in (f, OTHER_PASSPHRASE, NULL));
  tg_assert_contains (f->error->message, "not the passphrase");
  g_assert_false (sign_in (f, PASSPHRASE, NULL));
  tg_assert_contains (f->error->message, "locked out");

  report = tg_case_verify (tg_case_get_folder (f->opened), NULL, NULL);
  end = tg_lockout_get_end (report->log->entries, &policy, "ADMIN", g_get_real_time ());
  g_assert_cmpint (end - g_get_real_time (), <=, 15 * G_TIME_SPAN_MINUTE);
  g_assert_cmpint (tg_lockout_get_end (report->log->entries, &policy, "admin", end - 1), ==, end);
  g_assert_cmpint (tg_lockout_get_end (report->log->entries, &policy, "admin", end), ==,
                   TG_TIME_NONE);
  g_assert_true (tg_case_change_account (f->opened, f->admin, TG_ENTRY_ACCOUNT_ENABLED, "admin",
                                         NULL, "Confirmed by phone", NULL));
  g_assert_true (sign_in (f, PASSPHRASE, NULL));

  /* A passphrase typed in place of the id. */
  g_assert_null (tg_case_sign_in (f->opened, &(TgCredentials){ "harbour-boats", "x", NULL }, NULL));
  log = read_log (f);
  tg_assert_contains (log, "\"why\":\"locked-out\"");
  study_assert_hidden (log, "harbour", "The log");
  study_assert_hidden (log, PASSPHRASE, "The log");
}

static void
test_logged (Fixture *f, gconstpointer unused)
{
  const TgTime before = g_get_real_time () - G_TIME_SPAN_SECOND;
  g_autoptr (GString) seen = g_string_new (NULL);
  g_autoptr (TgCaseReport) report = NULL;
  const GPtrArray *entries;

  g_assert_true (sign_in (f, PASSPHRASE, NULL));
  g_assert_false (sign_in (f, OTHER_PASSPHRASE, NULL));
  g_assert_true (sign_in (f, PASSPHRASE, NULL));
  g_assert_true (tg_case_sign_out (f->opened, "asked", NULL));

  report = tg_case_verify (tg_case_get_folder (f->opened), NULL, NULL);
  entries = report->log->entries;
  for (guint i = entries->len - 4; i < entries->len; i++)
    {
      const TgLogEntry *entry = entries->pdata[i];
      g_autofree char *body = tg_log_entry_dup_body_text (entry);

      g_assert_cmpint (entry->time, >=, before);
      g_assert_cmpint (entry->time, <=, g_get_real_time ());
      g_string_append_printf (seen, "%s %s\n", entry->type, g_strdelimit (body, "\"", '\''));
    }
  g_assert_cmpstr (seen->str, ==,
                   "signed-in {'account':'admin','with':'id, passphrase'}\n"
                   "sign-in-failed {'account':'admin','why':'wrong-passphrase'}\n"
                   "signed-in {'account':'admin','with':'passphrase'}\n"
                   "signed-out {'why':'asked'}\n");
  g_assert_cmpstr (((const TgLogEntry *) entries->pdata[entries->len - 1])->actor, ==, "admin");
}

static gboolean
change_passphrase (Fixture *f, const char *old, const char *new)
{
  g_clear_error (&f->error);
  return tg_case_change_passphrase (f->opened, &(TgCredentials){ "admin", old, NULL }, new,
                                    &f->error);
}

static void
test_expiry_and_reuse (Fixture *f, gconstpointer unused)
{
  g_assert_true (tg_identity_change_passphrase (f->admin, OTHER_PASSPHRASE,
                                                g_get_real_time () - 90 * G_TIME_SPAN_DAY, NULL));
  set_rule (f, TG_POLICY_PASSPHRASE_DAYS, 91);
  g_assert_true (sign_in (f, OTHER_PASSPHRASE, NULL));
  set_rule (f, TG_POLICY_PASSPHRASE_DAYS, 90);
  g_assert_false (sign_in (f, OTHER_PASSPHRASE, NULL));
  g_assert_error (f->error, TG_SIGN_IN_ERROR, TG_SIGN_IN_NEEDS_NEW_PASSPHRASE);

  g_assert_false (change_passphrase (f, OTHER_PASSPHRASE, PASSPHRASE));
  tg_assert_contains (f->error->message, "one of your last 12");
  g_assert_true (change_passphrase (f, OTHER_PASSPHRASE, "a third one"));
  g_assert_true (sign_in (f, "a third one", NULL));

  set_rule (f, TG_POLICY_PASSPHRASE_LENGTH, 12);
  g_assert_false (sign_in (f, "a third one", NULL));
  g_assert_error (f->error, TG_SIGN_IN_ERROR, TG_SIGN_IN_NEEDS_NEW_PASSPHRASE);
}

static void
test_passphrase_rules (void)
{
  static const char *const weak[] = { "short",        "aaaabbbb", "12345678",
                                      "Password123!", "Monitor1", "qwertyuiop" };

  for (gsize i = 0; i < G_N_ELEMENTS (weak); i++)
    g_assert_false (tg_passphrase_check (weak[i], "monitor", 8, NULL));
  g_assert_true (tg_passphrase_check ("monitor the quay", "monitor", 8, NULL));
  g_assert_true (tg_passphrase_check ("äöüß ÄÖÜ", "monitor", 8, NULL));
  g_assert_false (tg_passphrase_check ("äöüß ÄÖÜ", "monitor", 9, NULL));
}

/* Appendix B of RFC 6238, for SHA-1. It gives eight digits, of which a code is the last six. */
static void
test_totp_vectors (void)
{
  static const struct
  {
    gint64 seconds;
    const char *digits;
  } vectors[] = { { 59, "94287082" },         { 1111111109, "07081804" },
                  { 1111111111, "14050471" }, { 1234567890, "89005924" },
                  { 2000000000, "69279037" }, { 20000000000, "65353130" } };
  g_autoptr (TgTotp) totp = tg_totp_new ();
  g_autofree char *key = NULL;
  gint64 step;

  memcpy (totp->secret, "12345678901234567890", sizeof totp->secret);
  for (gsize i = 0; i < G_N_ELEMENTS (vectors); i++)
    {
      const TgTime time = vectors[i].seconds * G_TIME_SPAN_SECOND;
      g_autofree char *code = tg_totp_dup_code (totp, tg_totp_get_step (time));

      g_assert_cmpstr (code, ==, vectors[i].digits + 2);
      g_assert_true (tg_totp_verify (totp, code, time + 30 * G_TIME_SPAN_SECOND, &step));
      g_assert_cmpint (step, ==, vectors[i].seconds / 30);
      g_assert_false (tg_totp_verify (totp, code, time + 60 * G_TIME_SPAN_SECOND, &step));
    }
  key = tg_totp_dup_key (totp);
  g_assert_cmpstr (key, ==, "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ");
}

static void
test_totp_policy (Fixture *f, gconstpointer unused)
{
  const TgCredentials credentials = { "admin", PASSPHRASE, NULL };
  g_autoptr (TgTotp) totp = tg_totp_new ();
  g_autofree char *code = tg_totp_dup_code (totp, tg_totp_get_step (g_get_real_time ()) + 1);

  set_rule (f, TG_POLICY_REQUIRE_TOTP, TRUE);
  g_assert_false (sign_in (f, PASSPHRASE, NULL));
  g_assert_error (f->error, TG_SIGN_IN_ERROR, TG_SIGN_IN_NEEDS_TOTP);
  g_assert_false (tg_case_set_up_totp (f->opened, &credentials, totp, "", NULL));
  g_assert_true (tg_case_set_up_totp (f->opened, &credentials, totp, code, NULL));

  /* The passphrase alone neither signs in nor replaces the authenticator. */
  g_assert_false (tg_case_set_up_totp (f->opened, &credentials, totp, code, NULL));
  g_assert_false (sign_in (f, PASSPHRASE, NULL));
  g_assert_true (sign_in (f, PASSPHRASE, code));
  g_assert_true (sign_in (f, PASSPHRASE, NULL));
  g_assert_true (tg_case_sign_out (f->opened, "idle", NULL));
  g_assert_false (sign_in (f, PASSPHRASE, code));
  tg_assert_contains (f->error->message, "used already");
}

/* Adds an unsigned entry that is dated in the future. */
static void
test_clock (Fixture *f, gconstpointer unused)
{
  g_autoptr (TgCaseReport) report = tg_case_verify (tg_case_get_folder (f->opened), NULL, NULL);
  const TgLogEntry *head = report->log->heads->pdata[0];
  g_autofree char *json = g_strdup_printf (
      "{\"format\":1,\"case\":\"%s\",\"chain\":\"%s\",\"sequence\":%u,\"time\":\"2999-01-01T00:00:"
      "00Z\","
      "\"actor\":\"user\",\"type\":\"opened\",\"body\":{},\"previous\":\"%s\",\"seen\":{}}",
      head->case_id, head->chain, (guint) head->sequence + 1, head->hash);
  g_autofree char *hash = tg_digest_hex_of (json, strlen (json));
  g_autofree char *path = dup_chain_path (f);
  g_autofree char *before = read_log (f);
  g_autofree char *text = g_strconcat (before, json, "\t", hash, "\n", NULL);
  g_autofree char *after = NULL;

  g_assert_true (g_file_set_contents (path, text, -1, NULL));
  tg_case_note (f->opened, TG_ENTRY_VIEWED, "page", "events", NULL);
  tg_case_note (f->opened, TG_ENTRY_VIEWED, "page", "plan", NULL);
  after = read_log (f);
  tg_assert_contains (after, "\"clock-ran-backwards\",\"body\":{\"previous_time\":\"2999-01-01");
  g_assert_true (strstr (after, TG_ENTRY_CLOCK) == g_strrstr (after, TG_ENTRY_CLOCK));
}

/* Permissions do not bind a test that runs as root, but a limit on the size of files does. */
static void
test_unwritable (Fixture *f, gconstpointer unused)
{
  g_autofree char *problem = NULL;
  g_autoptr (TgCase) opened = NULL;
  struct rlimit usual;

  g_assert_no_errno (getrlimit (RLIMIT_FSIZE, &usual));
  signal (SIGXFSZ, SIG_IGN);
  g_assert_no_errno (setrlimit (RLIMIT_FSIZE, &(struct rlimit){ 0, usual.rlim_max }));
  opened = tg_case_open (tg_case_get_folder (f->opened), NULL, NULL);
  study_sign_in (opened, "admin");
  g_assert_no_errno (setrlimit (RLIMIT_FSIZE, &usual));

  problem = tg_case_dup_logging_problem (opened);
  tg_assert_contains (problem, "not being logged");
  g_assert_true (tg_case_authorise (opened, TG_ACTION_READ, NULL));
  tg_case_note (opened, TG_ENTRY_VIEWED, "page", "events", NULL);
  g_assert_null (tg_case_dup_logging_problem (opened));
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add ("/sign-in/lock-out", Fixture, NULL, set_up, test_lock_out, tear_down);
  g_test_add ("/sign-in/logged", Fixture, NULL, set_up, test_logged, tear_down);
  g_test_add ("/sign-in/expiry-and-reuse", Fixture, NULL, set_up, test_expiry_and_reuse, tear_down);
  g_test_add_func ("/sign-in/passphrase-rules", test_passphrase_rules);
  g_test_add_func ("/sign-in/totp/vectors", test_totp_vectors);
  g_test_add ("/sign-in/totp/policy", Fixture, NULL, set_up, test_totp_policy, tear_down);
  g_test_add ("/sign-in/clock", Fixture, NULL, set_up, test_clock, tear_down);
  g_test_add ("/sign-in/unwritable", Fixture, NULL, set_up, test_unwritable, tear_down);
  return g_test_run ();
}
