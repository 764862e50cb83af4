/* What a blinded or site-limited reader is given, in the library and by every command. The first
 * argument is the path of trailglass-cli. */
#include "case/accounts/access-fixture.h"
#include "case/deliveries/tg-case-import.h"
#include "case/review/tg-case-plan.h"
#include "case/review/tg-case-review.h"
#include "case/review/tg-case-workflow.h"
#include "store/tg-query.h"
#include "support/tg-test-cli.h"

#include <glib/gstdio.h>

static char *
describe (TgCase *opened)
{
  g_autoptr (TgSnapshot) shown = tg_case_dup_snapshot (opened);
  GString *text = g_string_new (NULL);

  for (TgRow row = 0; row < tg_trail_get_n_rows (tg_snapshot_get_trail (shown)); row++)
    for (TgColumn column = 0; column < TG_N_COLUMNS; column++)
      tg_trail_append_cell (tg_snapshot_get_trail (shown), row, column,
                            g_string_append_c (text, '|'));
  for (guint i = 0; i < tg_snapshot_get_results (shown)->findings->len; i++)
    g_string_append_printf (
        text, "%s\n",
        ((const TgFinding *) tg_snapshot_get_results (shown)->findings->pdata[i])->id);
  return g_string_free (text, FALSE);
}

static char *
describe_batch (const char *name, const char *rows)
{
  g_autofree char *folder = tg_test_scratch_path (name);
  g_autofree char *text =
      g_strconcat ("timestamp,user,subject,form,item,type,new_value\n", rows, NULL);
  g_autofree char *trail = tg_test_write ("batch.csv", text, -1);
  g_autofree char *plan = tg_test_write ("plan.ini", "[items]\nblinded = ARM\n", -1);
  g_autoptr (TgCase) opened = tg_case_import_into (
      folder, (const char *const[]){ trail, plan, NULL }, NULL, NULL, NULL, NULL);

  return describe (opened);
}

/* Ids, types, order and lines would each tell these two apart. */
static void
test_indistinguishable (void)
{
  g_autofree char *first =
      describe_batch ("first", "2024-01-01T10:00:00Z,irt,1,R,ARM,ITEM_VALUE_ENTERED,A\n"
                               "2024-01-01T10:00:00Z,irt,2,R,ARM,ITEM_VALUE_ENTERED,Placebo\n"
                               "2024-01-02T10:00:00Z,irt,1,R,ARM,ITEM_VALUE_MODIFIED,B\n");
  g_autofree char *second =
      describe_batch ("second", "2024-01-01T10:00:00Z,irt,2,R,ARM,ITEM_VALUE_ENTERED,A\n"
                                "2024-01-01T10:00:00Z,irt,1,R,ARM,ITEM_VALUE_ENTERED,Placebo\n"
                                "2024-01-02T10:00:00Z,irt,1,R,ARM,ITEM_VALUE_DELETED,\n");

  tg_assert_contains (first, "[blinded]|[blinded 2]");
  g_assert_cmpstr (first, ==, second);
}

#define AUDIT                                                                                      \
  "<AuditRecord><UserRef UserOID='crc'/><LocationRef "                                             \
  "LocationOID='1'/><DateTimeStamp>2024-01-01T10:00:00Z</DateTimeStamp></AuditRecord>"

/* Files in which one record, or one line, holds both a blinded item and another. */
static const char *const mixed_files[][2] = {
  { "redcap.csv", "Time / Date,Username,Action,List of Data Changes OR Fields Exported,Record\n"
                  "2024-01-01 10:00,crc,Create record 1,\"pulse = '70', ARM = '" SECRET "'\",1\n"
                  "2024-01-02 10:00,crc,Update record 1,\"pulse = '72'\",1\n" },
  { "odm.xml",
    "<ODM xmlns='http://www.cdisc.org/ns/odm/v1.3' FileType='Transactional' FileOID='F'>"
    "<ClinicalData StudyOID='S' MetaDataVersionOID='1'><SubjectData SubjectKey='1' "
    "TransactionType='Insert'>" AUDIT
    "<StudyEventData StudyEventOID='V'><FormData FormOID='R'><ItemGroupData ItemGroupOID='G'>"
    "<ItemData ItemOID='ARM' Value='" SECRET "'>" AUDIT
    "</ItemData><ItemData ItemOID='pulse' Value='72'>" AUDIT "</ItemData>"
    "</ItemGroupData></FormData></StudyEventData></SubjectData></ClinicalData></ODM>" },
};

static void
test_shared_records (void)
{
  g_autofree char *plan = tg_test_write ("plan.ini", "[items]\nblinded = ARM\n", -1);

  for (gsize i = 0; i < G_N_ELEMENTS (mixed_files); i++)
    {
      g_autofree char *path = tg_test_write (mixed_files[i][0], mixed_files[i][1], -1);
      g_autofree char *folder = g_strconcat (path, TG_CASE_SUFFIX, NULL);
      g_autoptr (TgCase) opened = tg_case_import_into (
          folder, (const char *const[]){ path, plan, NULL }, NULL, NULL, NULL, NULL);
      g_autoptr (TgSnapshot) shown = tg_case_dup_snapshot (opened);
      g_autoptr (GString) seen = g_string_new (NULL);
      g_autofree char *cells = describe (opened);

      for (TgRow row = 0; row < tg_trail_get_n_rows (tg_snapshot_get_trail (shown)); row++)
        {
          g_autofree char *original =
              tg_case_quote_row (opened, tg_snapshot_get_trail (shown), row, NULL);

          g_string_append (seen, original != NULL ? original : "");
        }
      tg_assert_contains (seen->str, "72");
      tg_assert_contains (cells, "|ARM||[blinded]|");
      study_assert_hidden (g_string_append (seen, cells)->str, SECRET, mixed_files[i][0]);
    }
}

static void
apply_plan (TgCase *opened, const char *text, const TgIdentity *signer)
{
  g_autoptr (TgPlanTrial) trial = tg_case_try_plan (opened, text, NULL, NULL, NULL);

  g_assert_true (tg_case_apply_plan (
      opened, trial, &(TgPlanRevision){ .origin = TG_PLAN_HAND_MADE }, signer, NULL));
}

static gboolean
shows_secret (TgCase *opened)
{
  g_autofree char *text = describe (opened);

  return strstr (text, SECRET) != NULL;
}

static void
test_unblinding (void)
{
  g_autoptr (TgCase) opened = study_import ();
  g_autoptr (TgIdentity) lone = study_new_identity ("lone");

  study_sign_in (opened, "lone");
  apply_plan (opened, "[study]\nname = Nothing blinded\n", lone);
  g_assert_false (shows_secret (opened));
  g_assert_false (
      tg_case_change_account (opened, lone, TG_ENTRY_UNBLINDED, "lone", NULL, " ", NULL));
  g_assert_true (
      tg_case_change_account (opened, lone, TG_ENTRY_UNBLINDED, "lone", NULL, "Locked", NULL));
  g_assert_true (shows_secret (opened));
  g_assert_true (tg_case_sign_out (opened, "asked", NULL));
  g_assert_false (shows_secret (opened));

  study_sign_in (opened, "lone");
  apply_plan (opened, "[study]\nname = Renamed\n", lone);
  g_assert_true (tg_case_sign_out (opened, "asked", NULL));
  g_assert_false (shows_secret (opened));

  study_sign_in (opened, "lone");
  apply_plan (opened, "[items]\nblinded = RAND.ARM\n", lone);
  apply_plan (opened, "[study]\nname = Open label\n", lone);
  g_assert_true (tg_case_sign_out (opened, "asked", NULL));
  g_assert_true (shows_secret (opened));
}

static guint
count_saved_checks (TgCase *opened)
{
  g_autoptr (TgSnapshot) shown = tg_case_dup_snapshot (opened);
  const GPtrArray *entries = tg_snapshot_get_entries (shown);
  guint count = 0;

  for (guint i = 0; i < entries->len; i++)
    count += g_str_equal (((const TgLogEntry *) entries->pdata[i])->type, TG_ENTRY_CHECK_SAVED);
  return count;
}

/* Only the filter on the user is on a column that is never masked. */
static void
test_saved_filters (void)
{
  static const TgColumn columns[] = { TG_COLUMN_UNIT,       TG_COLUMN_OLD_UNIT,
                                      TG_COLUMN_UNIT_LABEL, TG_COLUMN_OLD_UNIT_LABEL,
                                      TG_COLUMN_OUTCOME,    TG_COLUMN_SOURCE_TYPE,
                                      TG_COLUMN_USER };
  g_autoptr (TgCase) opened = study_import_reviewed (NULL);
  g_autoptr (TgIdentity) admin =
      tg_case_sign_in (opened, &(TgCredentials){ "admin", PASSPHRASE, NULL }, NULL);
  const guint n_before = count_saved_checks (opened);

  for (gsize i = 0; i < G_N_ELEMENTS (columns); i++)
    {
      g_autoptr (TgFilter) filter = tg_filter_new ();
      const TgCheckDefinition check = { tg_column_get_name (columns[i]), TG_SEVERITY_LOW,
                                        TG_PER_EVENT, filter };

      tg_filter_add (filter, columns[i], "mg", FALSE);
      g_free (tg_case_save_check (opened, &check, admin, NULL));
    }
  g_assert_cmpuint (count_saved_checks (opened), ==, n_before + G_N_ELEMENTS (columns));
  study_sign_in (opened, "monitor");
  g_assert_cmpuint (count_saved_checks (opened), ==, 1);
}

/* What a blinded reader signs must hold for one who sees the true events. */
static void
test_blinded_work (void)
{
  g_autoptr (TgCase) opened = study_import_reviewed ("1");
  g_autoptr (TgIdentity) monitor =
      tg_case_sign_in (opened, &(TgCredentials){ "monitor", PASSPHRASE, NULL }, NULL);
  g_autoptr (TgSnapshot) shown = tg_case_dup_snapshot (opened);
  g_autofree char *event = tg_trail_dup_cell (tg_snapshot_get_trail (shown), 0, TG_COLUMN_ID);
  g_autofree char *original = tg_case_quote_row (opened, tg_snapshot_get_trail (shown), 2, NULL);
  g_autofree char *raised = tg_case_raise_finding (opened, (const char *const[]){ event, NULL },
                                                   "Entered early", TG_SEVERITY_LOW, monitor, NULL);
  guint n_masked = 0;

  tg_assert_contains (original, "VS,HR");
  g_assert_null (tg_case_quote_row (opened, tg_snapshot_get_trail (shown), 0, NULL));
  for (guint i = 0; i < tg_queue_get_count (tg_snapshot_get_queue (shown)); i++)
    {
      g_assert_cmpint (tg_queue_get (tg_snapshot_get_queue (shown), i)->status, ==,
                       TG_FINDING_DECIDED);
      n_masked += g_str_equal (tg_queue_get (tg_snapshot_get_queue (shown), i)->decision->comment,
                               "[blinded]");
    }
  g_assert_cmpuint (n_masked, >, 0);
  g_assert_cmpuint (n_masked, <, tg_queue_get_count (tg_snapshot_get_queue (shown)));

  g_clear_pointer (&shown, tg_snapshot_unref);
  shown = tg_case_dup_snapshot (opened);
  g_assert_true (tg_case_decide (opened, shown, (const char *const[]){ raised, NULL }, monitor,
                                 TG_VERDICT_EXPLAINED, "As planned", NULL));
  g_clear_pointer (&shown, tg_snapshot_unref);
  shown = tg_case_dup_snapshot (opened);
  g_assert_cmpstr (tg_queue_find (tg_snapshot_get_queue (shown), raised)->decision->comment, ==,
                   "As planned");
  study_sign_in (opened, "admin");
  g_clear_pointer (&shown, tg_snapshot_unref);
  shown = tg_case_dup_snapshot (opened);
  g_assert_cmpint (tg_queue_find (tg_snapshot_get_queue (shown), raised)->status, ==,
                   TG_FINDING_DECIDED);
  g_assert_cmpstr (
      tg_trail_get_text (tg_snapshot_get_trail (shown),
                         tg_queue_find (tg_snapshot_get_queue (shown), raised)->finding->key_row,
                         TG_COLUMN_NEW_VALUE),
      ==, SECRET "-placebo");
}

/* Each follows "COMMAND case", and is NULL for a command that takes no existing case. One that
 * starts with ! must be refused, and one with ? may be. */
static const char *const uses[][2] = {
  { "sample", NULL },
  { "identity", NULL },
  { "import", "!package" },
  { "mapping", "!trail.csv" },
  { "reread", "!--timezone Europe/Berlin" },
  { "withdraw", "!delivery-1 --reason Wrong" },
  { "info", "--format json" },
  { "fitness", "" },
  { "events", "--format csv" },
  { "events", "--count-by new_value,reason,details,subject" },
  { "dataset", "dm" },
  { "dataset", "suppdm --format json" },
  { "history", "--subject 001 --item ARM" },
  { "history", "--fields" },
  { "state", "--at 2024-01-05" },
  { "diff", "--from start --to end" },
  { "diff", "--from 2024-01-02 --to 2024-01-06" },
  { "diff_dataset", "?suppdm --trail" },
  { "diff_dataset", "?dm --trail" },
  { "diff_design", "?" },
  { "plan", "draft" },
  { "checks", "--format json" },
  { "coverage", "--format json" },
  { "findings", "--format json" },
  { "overview", "" },
  { "scorecard", "--by user" },
  { "ranking", "--format json" },
  { "ranking", "--by user" },
  { "patterns", "--tests" },
  { "raise", "!e1000000000000000000000000 --summary Odd" },
  { "save_check", "!--name Arms --item ARM" },
  { "retire_check", "!any --reason Done" },
  { "timeline", "--output out.csv" },
  { "timeline", "--subject 001 --output out.svg" },
  { "export", "--output out.sqlite" },
  { "export", "--format odm --output out.xml" },
  { "export", "--at 2024-01-05 --output out.csv" },
  { "reports", NULL },
  { "report", "review --output out.pdf" },
  { "report", "exceptions --output out.csv" },
  { "report", "data-changes --output out.xlsx" },
  { "report", "dictionary --output out.csv" },
  { "report", "participant --subject 002 --output out.json" },
  { "report", "visit --output out.csv" },
  { "report", "user --output out.pdf" },
  { "accounts", "" },
  { "enrol", "!--role inspector --verified Myself" },
  { "account", "!disable admin --reason None" },
  { "unblind", "!monitor --reason Curious" },
  { "policy", "" },
  { "decide", "!f10000000000000000 --decision explained --comment None" },
  { "action", "!f10000000000000000 --comment None" },
  { "approve", "!f10000000000000000" },
  { "acknowledge", "!f10000000000000000" },
  { "review_checks", "?--comment Seen" },
  { "sign_off", "!--comment Done" },
  { "decisions", "--format json" },
  { "sign_offs", "--format json" },
  { "export_log", "--output out.log" },
  { "merge", "!package/trail.csv" },
  { "conflicts", "--format json" },
  { "rejoin", "?" },
  { "cite", "!package/trail.csv" },
  { "seal", "!--output out.zip" },
  { "restore", NULL },
  { "log", "--format json" },
  { "log", "!--trail" },
  { "verify", "" },
  { "selftest", NULL },
};

static const char *const commands[] = {
#define TG_COMMAND(name) #name,
#include "cli/tg-commands.def"
#undef TG_COMMAND
};

/* Appends, then removes, every file that a command wrote. */
static void
take_outputs (const char *folder, GString *output)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);

  for (const char *name; (name = g_dir_read_name (dir)) != NULL;)
    {
      g_autofree char *path = g_build_filename (folder, name, NULL);
      g_autofree char *contents = g_str_has_prefix (name, "out") ? study_read_output (path) : NULL;

      if (contents == NULL)
        continue;
      g_string_append (output, contents);
      g_assert_no_errno (g_remove (path));
    }
}

/* Returns all that it printed and wrote. */
static char *
run (const char *command, const char *use, const char *id)
{
  g_autofree char *folder = tg_test_scratch_path (".");
  g_autofree char *name = g_strdelimit (g_strdup (command), "_", '-');
  g_autofree char *line = g_strdup_printf ("%s case %s %s %s", name, use + strspn (use, "!?"),
                                           id != NULL ? "--as" : "", id != NULL ? id : "");
  g_auto (Outcome) outcome =
      tg_test_run_cli (line, (Surroundings){ .input = id != NULL ? PASSPHRASE "\n" : NULL });
  GString *output = g_string_append (g_string_new (outcome.err), outcome.out);

  g_assert_cmpint (outcome.status, >=, 0);
  if (*use != '?' && outcome.status != (*use == '!'))
    g_error ("%s ended with %d:\n%s", line, outcome.status, output->str);
  take_outputs (folder, output);
  return g_string_free (output, FALSE);
}

static void
assert_command_hides (const char *command)
{
  gboolean is_listed = FALSE;

  for (gsize i = 0; i < G_N_ELEMENTS (uses); i++)
    if (g_str_equal (uses[i][0], command))
      {
        g_autofree char *output =
            uses[i][1] != NULL ? run (command, uses[i][1], "monitor") : g_strdup ("");

        study_assert_hidden (output, SECRET, command);
        study_assert_hidden (output, OTHER_SITE, command);
        is_listed = TRUE;
      }
  if (!is_listed)
    g_error ("Add a use of “%s” to this test.", command);
}

static void
test_every_command (void)
{
  static const char *const revealing[][2] = {
    { "events", "--format csv" }, { "info", "--format json" }, { "dataset", "dm" },
    { "dataset", "suppdm" },      { "log", "--format json" },  { "findings", "--output out.xlsx" },
  };
  g_autoptr (TgCase) opened = study_import_reviewed ("1");
  g_autofree char *search = run ("events", "--search zq --count-by item --format csv", "monitor");

  g_free (run ("sign-off", "--comment Done", "admin"));
  g_assert_null (strstr (search, "ARM"));
  for (gsize i = 0; i < G_N_ELEMENTS (commands); i++)
    assert_command_hides (commands[i]);
  for (gsize i = 0; i < G_N_ELEMENTS (revealing); i++)
    {
      g_autofree char *whole = run (revealing[i][0], revealing[i][1], "admin");
      g_autofree char *anonymous = run (revealing[i][0], revealing[i][1], NULL);

      tg_assert_contains (whole, SECRET);
      study_assert_hidden (anonymous, SECRET, revealing[i][0]);
    }
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/blinding/indistinguishable", test_indistinguishable);
  g_test_add_func ("/blinding/shared-records", test_shared_records);
  g_test_add_func ("/blinding/unblinding", test_unblinding);
  g_test_add_func ("/blinding/saved-filters", test_saved_filters);
  g_test_add_func ("/blinding/work", test_blinded_work);
  g_test_add_func ("/blinding/every-command", test_every_command);
  return g_test_run ();
}
