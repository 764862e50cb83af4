/* Roles, enrolment, revocation, policy and authority. */
#include "case/accounts/access-fixture.h"
#include "case/accounts/tg-own-trail.h"
#include "case/deliveries/tg-case-deliveries.h"
#include "case/deliveries/tg-case-import.h"
#include "case/handover/tg-case-verify.h"
#include "case/review/tg-case-review.h"
#include "case/review/tg-case-workflow.h"
#include "case/snapshot/tg-snapshot-private.h"
#include "core/tg-json.h"
#include "log/tg-authority.h"

#define ADMINISTRATOR TG_ROLE_SET (TG_ACCOUNT_ADMINISTRATOR)
#define MONITOR TG_ROLE_SET (TG_ACCOUNT_MONITOR)

typedef struct
{
  TgCase *opened;
  TgIdentity *admin, *person;
} Fixture;

static void
set_up (Fixture *f, gconstpointer unused)
{
  f->opened = study_import ();
  f->admin = study_new_identity ("admin");
  f->person = study_new_identity ("person");
  study_enrol (f->opened, f->admin, f->admin, ADMINISTRATOR, NULL);
  study_enrol (f->opened, f->admin, f->person, MONITOR, NULL);
}

static void
tear_down (Fixture *f, gconstpointer unused)
{
  tg_case_unref (f->opened);
  tg_identity_free (f->admin);
  tg_identity_free (f->person);
}

static gboolean
change (Fixture *f, const char *type, const char *id, const TgGrant *grant)
{
  return tg_case_change_account (f->opened, f->admin, type, id, grant, "A reason", NULL);
}

static char *
list_allowed (TgCase *opened, const TgIdentity *signer)
{
  GString *allowed = g_string_new (NULL);

  for (TgAction action = 0; action < TG_N_ACTIONS; action++)
    if (tg_case_authorise_signer (opened, signer, action, NULL))
      g_string_append_printf (allowed, "%s ", tg_action_get_name (action));
  return g_strchomp (g_string_free (allowed, FALSE));
}

static void
assert_allowed (TgCase *opened, const TgIdentity *signer, const char *expected)
{
  g_autofree char *allowed = list_allowed (opened, signer);

  g_assert_cmpstr (allowed, ==, expected);
}

static void
test_roles (Fixture *f, gconstpointer unused)
{
  static const char *const expected[TG_N_ACCOUNT_ROLES] = {
    "read export raise decide acknowledge sign-off read-trail export-log merge seal",
    "read export raise decide acknowledge export-log merge",
    ("read export raise decide acknowledge approve sign-off import remap plan read-trail "
     "export-log "
     "merge seal"),
    "read export acknowledge export-log merge",
    "read read-trail merge unblind administer",
  };
  const TgGrant limited = { TG_ROLE_SET (TG_ACCOUNT_DATA_MANAGER),
                            (const char *const[]){ "1", NULL } };

  assert_allowed (f->opened, NULL, "read export");
  assert_allowed (f->opened, f->person, "read export raise decide acknowledge export-log merge");
  g_assert_true (change (f, TG_ENTRY_UNBLINDED, "person", NULL));
  for (TgAccountRole role = 0; role < TG_N_ACCOUNT_ROLES; role++)
    {
      g_assert_true (
          change (f, TG_ENTRY_ACCOUNT_CHANGED, "person", &(TgGrant){ TG_ROLE_SET (role), NULL }));
      assert_allowed (f->opened, f->person, expected[role]);
    }
  g_assert_true (change (f, TG_ENTRY_ACCOUNT_CHANGED, "person", &limited));
  assert_allowed (f->opened, f->person,
                  "read export raise decide acknowledge approve export-log merge");
}

static gboolean
decide (TgCase *opened, const TgIdentity *signer, GError **error)
{
  g_autoptr (TgSnapshot) shown = tg_case_dup_snapshot (opened);
  guint position = 0;

  while (tg_queue_get (tg_snapshot_get_queue (shown), position)->decision != NULL)
    position++;
  return tg_case_decide (
      opened, shown,
      (const char *const[]){ tg_queue_get (tg_snapshot_get_queue (shown), position)->finding->id,
                             NULL },
      signer, TG_VERDICT_EXPLAINED, "Matches the source", error);
}

static guint
count_in_trail (TgCase *opened, const char *type, const char *actor)
{
  g_autoptr (GPtrArray) trail = tg_case_dup_own_trail (opened, NULL);
  guint count = 0;

  for (guint i = 0; i < trail->len; i++)
    {
      const TgLogEntry *entry = trail->pdata[i];

      count += g_str_equal (entry->type, type) && g_str_equal (entry->actor, actor);
    }
  return count;
}

/* The details that programs read keep the log's own names. */
static void
test_trail_in_words (Fixture *f, gconstpointer unused)
{
  g_autoptr (GPtrArray) trail = NULL;
  g_autofree char *sentences = NULL;
  g_autofree char *details = NULL;
  const TgLogEntry *failure = NULL;

  g_assert_null (tg_case_sign_in (f->opened, &(TgCredentials){ "person", "wrong", NULL }, NULL));
  study_sign_in (f->opened, "admin");
  trail = tg_case_dup_own_trail (f->opened, NULL);
  for (guint i = 0; i < trail->len; i++)
    if (g_str_equal (((const TgLogEntry *) trail->pdata[i])->type, TG_ENTRY_SIGN_IN_FAILED))
      failure = trail->pdata[i];
  g_assert_nonnull (failure);
  sentences = tg_own_trail_dup_sentences (failure);
  details = tg_own_trail_dup_cell (failure, TG_OWN_TRAIL_DETAILS);
  g_assert_cmpstr (sentences, ==, "Account: person. Reason: The passphrase was wrong.");
  g_assert_cmpstr (details, ==, "account: person; why: wrong-passphrase");
}

static void
test_changes_are_authorised (Fixture *f, gconstpointer unused)
{
  g_autofree char *more = tg_test_write (
      "more.csv", "timestamp,subject,item,type\n2024-02-01T10:00:00Z,1,A,ITEM_VALUE_ENTERED\n", -1);
  const char *const paths[] = { more, NULL };
  const TgImportOptions zone = { .timezone = (char *) "Europe/Berlin" };

  study_sign_in (f->opened, "admin");
  g_assert_false (tg_case_import (f->opened, paths, NULL, NULL, NULL, NULL));
  g_assert_false (tg_case_reread (f->opened, (const char *const[]){ NULL }, &zone, NULL, NULL));
  g_assert_false (tg_case_withdraw (f->opened, "delivery-1", "Wrong study", NULL, NULL));
  g_assert_false (tg_case_retire_check (f->opened, "any", "Done", NULL, NULL));
  g_assert_null (tg_case_raise_finding (f->opened, paths, "Odd", TG_SEVERITY_LOW, NULL, NULL));
  g_assert_false (decide (f->opened, f->admin, NULL));
  g_assert_false (decide (f->opened, f->person, NULL));
  g_assert_cmpuint (count_in_trail (f->opened, TG_ENTRY_REFUSED, "admin"), ==, 7);

  g_assert_true (
      change (f, TG_ENTRY_ACCOUNT_CHANGED, "admin",
              &(TgGrant){ ADMINISTRATOR | TG_ROLE_SET (TG_ACCOUNT_DATA_MANAGER), NULL }));
  g_assert_true (tg_case_import (f->opened, paths, NULL, NULL, NULL, NULL));
  g_assert_cmpuint (count_in_trail (f->opened, "import", "admin"), ==, 1);
}

static void
test_revocation (Fixture *f, gconstpointer unused)
{
  g_autoptr (TgCase) elsewhere = tg_case_open (tg_case_get_folder (f->opened), NULL, NULL);
  g_autoptr (TgPerson) same = tg_identity_read_person ("person", NULL);
  g_autoptr (TgPerson) other_key = tg_identity_read_person ("admin", NULL);
  g_autoptr (TgSnapshot) after = NULL;
  g_autoptr (TgCaseReport) report = NULL;

  study_sign_in (elsewhere, "person");
  g_assert_true (decide (elsewhere, f->person, NULL));
  g_assert_true (change (f, TG_ENTRY_ACCOUNT_DISABLED, "person", NULL));
  assert_allowed (elsewhere, NULL, "");
  g_assert_true (tg_case_follow_accounts (elsewhere));
  after = tg_case_dup_snapshot (elsewhere);
  g_assert_cmpuint (tg_trail_get_n_rows (tg_snapshot_get_trail (after)), ==, 0);
  g_clear_pointer (&after, tg_snapshot_unref);

  g_assert_true (change (f, TG_ENTRY_ACCOUNT_ENABLED, "person", NULL));
  g_assert_true (tg_case_authorise (elsewhere, TG_ACTION_DECIDE, NULL));
  g_assert_true (change (f, TG_ENTRY_KEY_REVOKED, "person", NULL));
  g_assert_false (decide (f->opened, f->person, NULL));
  g_assert_false (change (f, TG_ENTRY_ACCOUNT_ENABLED, "person", NULL));
  g_assert_false (change (f, TG_ENTRY_KEY_REVOKED, "admin", NULL));

  /* Neither the id, in any letter case, nor a key is used again. */
  g_assert_false (
      tg_case_enrol (f->opened, f->admin, same, &(TgGrant){ MONITOR, NULL }, "Seen", NULL));
  same->id[0] = 'P';
  same->public_key[0] = same->public_key[0] == 'A' ? 'B' : 'A';
  g_assert_false (
      tg_case_enrol (f->opened, f->admin, same, &(TgGrant){ MONITOR, NULL }, "Seen", NULL));
  other_key->id[0] = 'x';
  g_assert_false (
      tg_case_enrol (f->opened, f->admin, other_key, &(TgGrant){ MONITOR, NULL }, "Seen", NULL));

  after = tg_case_dup_snapshot (f->opened);
  g_assert_cmpuint (tg_decisions_get_count (tg_snapshot_get_decisions (after)), ==, 1);
  report = tg_case_verify (tg_case_get_folder (f->opened), NULL, NULL);
  g_assert_cmpuint (report->problems->len, ==, 0);
}

static void
test_enrolment (Fixture *f, gconstpointer unused)
{
  g_autoptr (TgPerson) newcomer =
      tg_person_new ("new", "The newcomer", "11qYAYKxCrfVS/7TyWQHOg7hcvPapiMlrwIaaPcHURo=");
  const TgGrant grant = { MONITOR, (const char *const[]){ "2", NULL } };
  g_autoptr (TgCase) reopened = NULL;
  g_autoptr (TgSnapshot) shown = NULL;
  const TgAccount *account;

  g_assert_false (tg_case_enrol (f->opened, f->admin, newcomer, &grant, " ", NULL));
  g_assert_true (tg_case_enrol (f->opened, f->admin, newcomer, &grant, "Passport seen", NULL));
  g_assert_true (change (f, TG_ENTRY_KEY_REVOKED, "new", NULL));

  reopened = tg_case_open (tg_case_get_folder (f->opened), NULL, NULL);
  shown = tg_case_dup_snapshot (reopened);
  account = tg_accounts_find (tg_snapshot_get_viewer (shown)->accounts, "new");
  g_assert_cmpint (account->state, ==, TG_ACCOUNT_REVOKED);
  g_assert_cmpstr (account->name, ==, "The newcomer");
  g_assert_cmpuint (account->roles, ==, MONITOR);
  g_assert_cmpstrv (account->sites, grant.sites);
  g_assert_cmpstr (account->verification, ==, "Passport seen");
  g_assert_cmpstr (account->enrolled_by, ==, "admin");
}

static void
test_separation (Fixture *f, gconstpointer unused)
{
  g_autoptr (TgSnapshot) shown = tg_case_dup_snapshot (f->opened);
  TgPolicy policy = tg_snapshot_get_viewer (shown)->accounts->policy;

  policy.values[TG_POLICY_SEPARATE_ADMINISTRATION] = TRUE;
  g_assert_false (tg_case_set_policy (
      f->opened, f->person, &tg_snapshot_get_viewer (shown)->accounts->policy, &policy, NULL));
  g_assert_true (
      change (f, TG_ENTRY_ACCOUNT_CHANGED, "admin", &(TgGrant){ ADMINISTRATOR | MONITOR, NULL }));
  g_assert_true (tg_case_set_policy (
      f->opened, f->admin, &tg_snapshot_get_viewer (shown)->accounts->policy, &policy, NULL));
  assert_allowed (f->opened, NULL, "");
  assert_allowed (f->opened, f->person, "");

  study_sign_in (f->opened, "admin");
  assert_allowed (f->opened, NULL, "read-trail merge unblind administer");
  g_clear_pointer (&shown, tg_snapshot_unref);
  shown = tg_case_dup_snapshot (f->opened);
  g_assert_cmpuint (tg_trail_get_n_rows (tg_snapshot_get_trail (shown)), ==, 0);
  g_assert_cmpuint (tg_trail_get_n_datasets (tg_snapshot_get_trail (shown)), ==, 0);
  g_assert_cmpuint (tg_queue_get_count (tg_snapshot_get_queue (shown)), ==, 0);
}

static void
test_open_case (void)
{
  g_autoptr (TgCase) opened = study_import ();
  g_autoptr (TgIdentity) first = study_new_identity ("first");
  g_autoptr (TgIdentity) later = study_new_identity ("later");

  g_assert_true (decide (opened, first, NULL));
  g_assert_true (decide (opened, later, NULL));
  g_assert_true (tg_case_authorise_signer (opened, first, TG_ACTION_SEAL, NULL));
  g_assert_false (tg_case_authorise (opened, TG_ACTION_REMAP, NULL));
  g_assert_false (tg_case_authorise_signer (opened, later, TG_ACTION_ADMINISTER, NULL));
  study_enrol (opened, first, first, ADMINISTRATOR, NULL);
  g_assert_false (decide (opened, later, NULL));
  study_enrol (opened, first, later, MONITOR, NULL);
  g_assert_true (decide (opened, later, NULL));
}

/* On a chain of its own, having seen only @seen. */
static TgLogEntry *
add_elsewhere (GPtrArray *entries, const TgLogEntry *seen, const TgIdentity *signer,
               const char *type, const char *body_text)
{
  g_autofree char *chain = g_strdup_printf ("%032x", entries->len);
  g_autoptr (JsonObject) heads = json_object_new ();

  json_object_set_string_member (heads, seen->chain, seen->hash);
  g_ptr_array_add (entries, tg_log_entry_new (&(TgUnwrittenEntry){ .case_id = seen->case_id,
                                                                   .chain = chain,
                                                                   .seen = heads,
                                                                   .type = type,
                                                                   .body = body_text,
                                                                   .signer = signer,
                                                                   .meaning = "authored" },
                                              NULL));
  return entries->pdata[entries->len - 1];
}

static void
test_authority (Fixture *f, gconstpointer unused)
{
  g_autoptr (TgSnapshot) shown = tg_case_dup_snapshot (f->opened);
  g_autoptr (GPtrArray) entries =
      g_ptr_array_copy (tg_snapshot_get_entries (tg_snapshot_get_whole (shown)),
                        (GCopyFunc) (GCallback) tg_log_entry_ref, NULL);
  const TgLogEntry *enrolled = entries->pdata[entries->len - 1];
  const TgLogEntry *not_yet =
      add_elsewhere (entries, entries->pdata[entries->len - 2], f->person, "decision", "{}");
  const TgLogEntry *revoked = add_elsewhere (entries, enrolled, f->admin, TG_ENTRY_KEY_REVOKED,
                                             "{\"account\":\"person\",\"reason\":\"Lost\"}");
  const TgLogEntry *meanwhile = add_elsewhere (entries, enrolled, f->person, "decision", "{}");
  const TgLogEntry *too_late = add_elsewhere (entries, revoked, f->person, "decision", "{}");
  const TgLogEntry *usurping = add_elsewhere (entries, enrolled, f->person, TG_ENTRY_UNBLINDED,
                                              "{\"account\":\"person\",\"reason\":\"Curious\"}");
  g_autoptr (TgAuthority) authority = tg_authority_new (entries);

  g_assert_false (tg_authority_check (authority, not_yet, TG_ACTION_DECIDE, NULL));
  g_assert_true (tg_authority_check (authority, meanwhile, TG_ACTION_DECIDE, NULL));
  g_assert_true (tg_authority_find_concurrent_revocation (authority, meanwhile) == revoked);
  g_assert_false (tg_authority_check (authority, too_late, TG_ACTION_DECIDE, NULL));
  g_assert_false (tg_authority_check_account_entry (authority, usurping, NULL));
  g_assert_false (
      tg_accounts_find (tg_authority_get_accounts (authority, NULL), "person")->is_unblinded);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add ("/accounts/roles", Fixture, NULL, set_up, test_roles, tear_down);
  g_test_add ("/accounts/changes", Fixture, NULL, set_up, test_changes_are_authorised, tear_down);
  g_test_add ("/accounts/trail", Fixture, NULL, set_up, test_trail_in_words, tear_down);
  g_test_add ("/accounts/revocation", Fixture, NULL, set_up, test_revocation, tear_down);
  g_test_add ("/accounts/enrolment", Fixture, NULL, set_up, test_enrolment, tear_down);
  g_test_add ("/accounts/separation", Fixture, NULL, set_up, test_separation, tear_down);
  g_test_add ("/accounts/authority", Fixture, NULL, set_up, test_authority, tear_down);
  g_test_add_func ("/accounts/open-case", test_open_case);
  return g_test_run ();
}
