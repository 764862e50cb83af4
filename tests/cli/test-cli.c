/* Drives the real trailglass-cli, whose path is the first argument. */
#include "core/tg-json.h"
#include "support/tg-test-cli.h"
#include "support/tg-test.h"

#include <glib/gstdio.h>

#define PASSPHRASE "a long passphrase\n"

#define TRAIL                                                                                      \
  "timestamp,site,subject,form,item,type,old_value,new_value,reason,user\n"                        \
  "2024-01-01T10:00:00Z,1,001,VS,HR,ITEM_VALUE_ENTERED,,70,,crc\n"                                 \
  "2024-01-02T10:00:00Z,1,001,VS,HR,ITEM_VALUE_MODIFIED,70,=7+1,,crc\n"                            \
  "2024-01-03T10:00:00Z,2,002,VS,HR,ITEM_VALUE_ENTERED,,9,,pi\n"

static char *out;
static char *err;

/* Runs in the scratch folder, leaving what was printed in out and err. */
static int
run_with_input (const char *input, const char *arguments)
{
  const Outcome outcome = tg_test_run_cli (arguments, (Surroundings){ .input = input });

  g_free (out);
  g_free (err);
  out = outcome.out;
  err = outcome.err;
  g_assert_cmpint (outcome.status, >=, 0);
  return outcome.status;
}

static int
run (const char *arguments)
{
  return run_with_input (NULL, arguments);
}

static void
assert_prints (const char *arguments, const char *expected)
{
  g_assert_cmpint (run (arguments), ==, 0);
  g_assert_cmpstr (out, ==, expected);
}

static void
import_trail (void)
{
  g_free (tg_test_write ("trail.csv", TRAIL, -1));
  g_assert_cmpint (run ("import case trail.csv"), ==, 0);
}

static void
assert_total (const char *name, gint64 expected)
{
  g_autoptr (JsonNode) info = NULL;

  g_assert_cmpint (run ("info case --format json"), ==, 0);
  info = json_from_string (out, NULL);
  g_assert_nonnull (info);
  g_assert_cmpint (tg_json_get_int (json_node_get_object (info), name, -1), ==, expected);
}

static void
test_usage (void)
{
  g_assert_cmpint (run ("--help"), ==, 0);
  tg_assert_contains (out, "Examples:");
  g_assert_cmpint (run ("events --help"), ==, 0);
  tg_assert_contains (out, "--count-by site,type");
  g_assert_cmpint (run ("frobnicate"), ==, 2);
  g_assert_cmpint (run ("import case"), ==, 2);
  g_assert_cmpint (run ("import case x --timezone Mars/Olympus"), ==, 2);
  g_assert_cmpint (run ("info nowhere"), ==, 1);
  tg_assert_contains (err, "nowhere");

  import_trail ();
  g_assert_cmpint (run ("events case --sort colour"), ==, 2);
  g_assert_cmpint (run ("events case --type changed"), ==, 2);
  g_assert_cmpint (run ("events case --from 01/02/2024"), ==, 2);
  g_assert_cmpint (run ("findings case --check none"), ==, 2);
}

static void
test_events (void)
{
  g_autofree char *path = tg_test_scratch_path ("out.csv");
  g_autofree char *written = NULL;

  import_trail ();
  assert_prints ("events case --format csv --count-by site", "site,count\n1,2\n2,1\n");
  assert_prints ("events case --format csv --columns new_value --type ITEM_VALUE_MODIFIED",
                 "new_value\n'=7+1\n");
  assert_prints ("events case --format csv --raw --columns new_value --sort -new_value --limit 2",
                 "new_value\n=7+1\n70\n");
  assert_prints (
      "events case --format csv --columns user --from 2024-01-02 --to 2024-01-03 --offset 1",
      "user\npi\n");
  assert_prints ("events case --format json --search nothing", "[]\n");
  assert_prints ("events case --format csv --columns subject --site 2 --output out.csv", "");
  g_assert_true (g_file_get_contents (path, &written, NULL, NULL));
  g_assert_cmpstr (written, ==, "subject\n002\n");
}

static void
test_import_outcomes (void)
{
  import_trail ();
  g_assert_cmpint (run ("import case trail.csv"), ==, 0);
  assert_total ("events", 3);

  g_free (tg_test_write ("cut.xml", "<ODM>\n<ClinicalData StudyOID='S'>\n<SubjectD", -1));
  g_assert_cmpint (run ("import case cut.xml"), ==, 1);
  tg_assert_contains (err, "cut.xml, line 3");

  g_free (tg_test_write ("more.csv",
                         TRAIL "2024-01-04T10:00:00Z,2,002,VS,HR,ITEM_VALUE_MODIFIED,9,9,5,why,pi\n"
                               "2024-01-05T10:00:00Z,2,002,VS,BP,ITEM_VALUE_ENTERED,,1,,pi\n",
                         -1));
  g_assert_cmpint (run ("import case more.csv"), ==, 3);
  tg_assert_contains (err, "more.csv, line 5");
  assert_total ("events", 4);
}

static void
test_keys_that_do_not_fit (void)
{
  g_free (tg_test_write ("sites.csv", "site,name,timezone\n1,One,Asia/Tokyo\n2.0,Two,UTC\n", -1));
  g_free (tg_test_write ("trail.csv",
                         TRAIL "2024-01-04T10:00:00Z,2,001,VS,HR,ITEM_VALUE_ENTERED,,8,,pi\n", -1));
  g_assert_cmpint (run ("import case trail.csv sites.csv"), ==, 0);
  tg_assert_contains (err, "1 subject (“001”) has events at several sites");
  tg_assert_contains (err, "1 site (“2”) has no valid time zone");
  assert_total ("subjects", 2);

  g_assert_cmpint (run ("import case trail.csv --subjects-per-site"), ==, 0);
  g_assert_null (strstr (err, "several sites"));
  assert_total ("subjects", 3);
}

static void
test_plan_spellings (void)
{
  import_trail ();
  g_free (tg_test_write ("plan.ini", "[items]\rCritical = \"VS.HR;VS.BP\"\r", -1));
  g_assert_cmpint (run ("import case plan.ini"), ==, 0);
  g_assert_cmpint (run ("checks case --format csv"), ==, 0);
  tg_assert_contains (out, "critical-change,2.2,findings,1,");
  tg_assert_contains (out, "VS.BP");
}

static void
test_typed_blinding (void)
{
  import_trail ();
  g_free (tg_test_write ("plan.ini",
                         "[Items]\nBlinded: vs.hr, VS.HRR # tells the arm\n"
                         "[blinding]\nroles = Monitor, CRA\n",
                         -1));
  g_assert_cmpint (run ("import case plan.ini"), ==, 0);
  tg_assert_contains (err, "Blinded items: nothing in this study matches");
  tg_assert_contains (err, "“VS.HRR”.");
  g_assert_null (strstr (err, "Blinded roles"));
  assert_prints ("events case --count-by new_value --format csv",
                 "new_value,count\n[blinded],2\n[blinded 2],1\n");
}

static void
test_plan_encoding (void)
{
  import_trail ();
  g_free (tg_test_write ("plan.ini", "[study]\nname = \xc8\xf1\xf1\n", -1));
  g_assert_cmpint (run ("import case plan.ini --encoding windows-1251"), ==, 0);
  assert_prints ("plan case export", "[study]\nname = Исс\n");
}

static void
test_decide_and_verify (void)
{
  g_autofree char *index = tg_test_scratch_path ("case/index.db");
  g_autofree char *decide = NULL;
  g_autofree char *findings = NULL;

  import_trail ();
  g_assert_cmpint (run_with_input (PASSPHRASE, "identity new monitor --name 'Site Monitor'"), ==,
                   0);
  g_assert_cmpint (run ("findings case --format csv --check missing-reason"), ==, 0);
  decide = g_strdup_printf ("decide case %.18s --as monitor --decision issue --comment 'No reason'",
                            strchr (out, '\n') + 1);

  g_assert_cmpint (run_with_input ("not the passphrase\n", decide), ==, 1);
  g_assert_cmpint (run_with_input (PASSPHRASE, decide), ==, 0);
  tg_assert_contains (out, "Signed by Site Monitor at 2");
  g_assert_cmpint (run ("findings case --format csv"), ==, 0);
  tg_assert_contains (out, "missing-reason,medium,decided,issue,1,");

  findings = g_strdup (out);
  g_assert_no_errno (g_remove (index));
  assert_prints ("findings case --format csv", findings);
  g_assert_cmpint (run ("log case --format csv"), ==, 0);
  tg_assert_contains (out, "monitor,decision,Site Monitor,reviewed,");
  g_assert_cmpint (run ("verify case"), ==, 0);
  tg_assert_contains (out, "Signed: 2. Entries after the last signature: ");
}

static void
test_altered_evidence (void)
{
  g_autofree char *hash = g_compute_checksum_for_string (G_CHECKSUM_SHA256, TRAIL, -1);
  g_autofree char *name = g_strconcat ("case/evidence/", hash, NULL);

  import_trail ();
  g_free (tg_test_write (name, TRAIL " ", -1));
  g_assert_cmpint (run ("verify case"), ==, 1);
  tg_assert_contains (err, "trail.csv");
}

static void
test_sample_stories (void)
{
  g_assert_cmpint (run ("sample study"), ==, 0);
  g_assert_cmpint (run ("sample study"), ==, 1);
  g_assert_cmpint (run ("import case study"), ==, 0);
  assert_total ("subjects", 64);
  assert_total ("sites", 10);
  assert_prints ("events case --format csv --count-by source_file --type ITEM_VALUE_DELETED",
                 "source_file,count\nstudy/edc-audit.xml,6\n");

  g_assert_cmpint (run ("checks case --format csv"), ==, 0);
  tg_assert_contains (out, "change-after-lock,2.3,findings,3,,");
  tg_assert_contains (out, "unexplained-deletion,2.1,findings,1,,");
  tg_assert_contains (out, "record-deleted,2.1,findings,1,,");
  tg_assert_contains (out, "missing-reason,ALCOA,findings,2,,");
  tg_assert_contains (out, "late-change,2.5,findings,3,,");
  g_assert_cmpint (run ("dataset case dm --format csv"), ==, 0);
  tg_assert_contains (out,
                      "STUDYID,DOMAIN,USUBJID,SITEID,SEX,COUNTRY\nLUMEN-3,DM,201-001,201,F,US\n");
}

static void
test_report (void)
{
  g_assert_cmpint (run ("sample s --events 900"), ==, 0);
  g_assert_cmpint (run ("import a s"), ==, 0);
  g_assert_cmpint (run ("import b s"), ==, 0);
  g_assert_cmpint (run ("reports --format csv"), ==, 0);
  tg_assert_contains (out, "\ndata-changes,pdf csv xlsx json,");
  g_assert_cmpint (run ("report a review --output r.PDF --paper letter"), ==, 0);
  g_assert_cmpint (run ("report a portfolio b --output p.xlsx"), ==, 0);
  g_assert_cmpint (run ("log b --format csv"), ==, 0);
  tg_assert_contains (out, "p.xlsx");

  g_assert_cmpint (run ("report a review --output r.csv"), ==, 2);
  tg_assert_contains (err, "comes only as PDF");
  g_assert_cmpint (run ("report a nothing --output r.pdf"), ==, 2);
  g_assert_cmpint (run ("report a review b --output r.pdf"), ==, 2);
  g_assert_cmpint (run ("report a review --paper a3 --output r.pdf"), ==, 2);
  g_assert_cmpint (run ("report a exceptions --check nothing --output r.pdf"), ==, 1);
  g_assert_cmpint (run ("report a portfolio missing --output r.pdf"), ==, 1);
}

static void
test_sample_size (void)
{
  g_assert_cmpint (run ("sample first --events 20001"), ==, 0);
  g_assert_cmpint (run ("sample second --events 20001"), ==, 0);
  g_assert_cmpint (run ("import case first second"), ==, 0);
  assert_total ("events", 20001);
}

static void
test_rave (void)
{
  g_autofree char *path = tg_test_shared_path ("samples/odm/rave/car_message.xml");
  g_autofree char *import = g_strdup_printf ("import case '%s'", path != NULL ? path : "");

  if (path == NULL)
    return;
  g_assert_cmpint (run (import), ==, 0);
  assert_total ("events", 1113);
  assert_total ("subjects", 92);
  assert_total ("users", 21);
  assert_prints ("events case --type ITEM_VALUE_MODIFIED --limit 1 --format csv --columns "
                 "timestamp,old_value,new_value,user,reason",
                 "timestamp,old_value,new_value,user,reason\n2008-12-04T17:00:43Z,01 JAN 1980,01 "
                 "JAN 1990,user16,Data Entry Error\n");
}

static void
test_own_findings (void)
{
  g_autofree char *raising = NULL;
  g_autofree char *row = NULL;

  import_trail ();
  g_assert_cmpint (run ("events case --user pi --columns id --format csv"), ==, 0);
  raising = g_strconcat ("raise case --severity high --summary =Odd ",
                         g_strstrip (out + strlen ("id")), NULL);
  g_assert_cmpint (run (raising), ==, 0);
  row = g_strconcat (g_strstrip (out), ",raised-by-hand,high,open,,1,'=Odd,,2,002,", NULL);
  g_assert_cmpint (run ("findings case --check raised-by-hand --format csv"), ==, 0);
  tg_assert_contains (out, row);
  g_assert_cmpint (run ("raise case e1ff --summary Odd"), ==, 1);
  g_assert_cmpint (run ("raise case e1ff"), ==, 2);

  g_assert_cmpint (run ("save-check case --name Pulse"), ==, 1);
  g_assert_cmpint (run ("save-check case --name Pulse --item HR --per form"), ==, 2);
  assert_prints ("save-check case --name Pulse --item HR --per site --severity low",
                 "study-pulse\n");
  g_assert_cmpint (run ("checks case --format csv"), ==, 0);
  tg_assert_contains (out, "study-pulse,,findings,2,,Pulse,low,,1,\"item = HR; one per site\"");
  assert_prints ("findings case --check study-pulse --to 2024-01-02 --count-by site --format csv",
                 "site,high,medium,low,count\n1,0,0,1,1\n");

  g_free (tg_test_write ("later.csv",
                         TRAIL "2024-01-04T10:00:00Z,3,003,VS,HR,ITEM_VALUE_ENTERED,,9,,pi\n", -1));
  g_assert_cmpint (run ("import case later.csv"), ==, 0);
  assert_prints ("findings case --check study-pulse --status new --count-by subject --format csv",
                 "subject,high,medium,low,count\n003,0,0,1,1\n");
  g_assert_cmpint (run ("findings case --status fresh"), ==, 2);

  g_assert_cmpint (run ("retire-check case study-pulse --reason Done"), ==, 0);
  assert_prints ("findings case --check study-pulse --format json", "[]\n");
  tg_assert_contains (err, "study-pulse (off): Retired by");
  g_assert_cmpint (run ("verify case"), ==, 0);
}

static void
test_coverage (void)
{
  g_autoptr (JsonNode) rows = NULL;

  import_trail ();
  g_assert_cmpint (run ("coverage case --format json"), ==, 0);
  rows = json_from_string (out, NULL);
  g_assert_cmpuint (json_array_get_length (json_node_get_array (rows)), ==, 22);
  g_assert_cmpint (run ("coverage case --all --format csv"), ==, 0);
  tg_assert_contains (out, "signature or completion\",not-assessable,0,0,");
  tg_assert_contains (out, "when and why\",findings,");
  g_assert_cmpint (run ("coverage case --requests --format csv"), ==, 0);
  tg_assert_contains (out, "Ask for lock events");
}

static void
test_plan_command (void)
{
  import_trail ();
  g_free (tg_test_write ("new.ini", "# Ours\n[items]\ncritical = VS.HR;VS.BP\n", -1));
  g_free (tg_test_write ("bad.ini", "[items]\ncritcal = VS.HR\n", -1));
  g_assert_cmpint (run ("plan case set bad.ini"), ==, 1);
  tg_assert_contains (err, "bad.ini, line 2");
  g_assert_cmpint (run ("plan case set"), ==, 2);
  g_assert_cmpint (run ("plan case export --dry-run"), ==, 2);

  g_assert_cmpint (run ("plan case set new.ini --dry-run --format csv"), ==, 0);
  tg_assert_contains (out, "added,items,critical,,\"VS.HR;VS.BP\",,");
  tg_assert_contains (out, "impact,critical-change,,not-assessable,findings,1,0");
  tg_assert_contains (err, "nothing in this study matches “VS.BP”");
  g_assert_cmpint (run ("plan case"), ==, 1);

  g_assert_cmpint (run ("plan case set new.ini --comment Agreed"), ==, 0);
  g_assert_cmpint (run ("plan case set new.ini"), ==, 0);
  tg_assert_contains (err, "plan already");
  g_assert_cmpint (run ("findings case --check critical-change"), ==, 0);
  tg_assert_contains (out, "critical-change");

  g_assert_cmpint (run ("plan case draft --format csv"), ==, 0);
  tg_assert_contains (out, "1,forms,measurements,VS,standard-names,");
  tg_assert_contains (out, "3,users,coordinator,crc,data,");
  g_assert_cmpint (run ("plan case draft --accept 2-4"), ==, 2);
  g_assert_cmpint (run ("plan case draft --reject 1"), ==, 1);
  g_assert_cmpint (run ("plan case draft --accept all --reject 2 --edit '1=V*'"), ==, 0);
  assert_prints ("plan case export", "# Ours\n[items]\ncritical = VS.HR;VS.BP\n\n"
                                     "[forms]\nmeasurements = V*\n\n[users]\ncoordinator = crc\n");
  assert_prints ("plan case export --version 1", "# Ours\n[items]\ncritical = VS.HR;VS.BP\n");
  g_assert_cmpint (run ("plan case show --version 3"), ==, 1);
  g_assert_cmpint (run ("plan case history --format csv"), ==, 0);
  tg_assert_contains (out, ",imported,1,0,new.ini,Agreed");
  tg_assert_contains (out, ",drafted,2,2,,");
}

static void
test_diff (void)
{
  g_autofree char *later =
      tg_test_write ("later.csv",
                     "timestamp,site,subject,form,item,type,old_value,new_value,reason,user\n"
                     "2024-01-04T10:00:00Z,2,002,VS,,RECORD_DELETED,,,,pi\n",
                     -1);
  g_autofree char *trail = tg_test_write ("trail.csv", TRAIL, -1);

  g_assert_cmpint (run ("import c trail.csv --snapshot draft"), ==, 0);
  g_assert_cmpint (run ("import c later.csv --snapshot final"), ==, 0);
  g_assert_cmpint (run ("diff c --from 2024-01-02 --to draft --format csv"), ==, 0);
  tg_assert_contains (out, "study,site,subject,visit,visit_repeat,form,form_repeat,group,group_"
                           "repeat,item,change,old_value,new_value,");
  tg_assert_contains (out, ",1,001,,,VS,,,,HR,changed,70,'=7+1,");
  tg_assert_contains (out, ",2,002,,,VS,,,,HR,added,,9,");
  assert_prints ("diff c --from draft --to final --count-by site",
                 "site  added  changed  removed\n2     0      0        1\n");
  g_assert_cmpint (run ("diff c --from draft --to final --site 1 --format csv"), ==, 0);
  tg_assert_contains (err, "No value in scope differs");
  g_assert_cmpint (run ("state c --subject 002 --format csv"), ==, 0);
  tg_assert_contains (out, "HR,,9,deleted,");
  g_assert_cmpint (run ("history c --subject 001"), ==, 0);
  tg_assert_contains (out, "[-70-]{+=7+1+}");

  g_assert_cmpint (run ("diff c --to final"), ==, 2);
  g_assert_cmpint (run ("diff c --from drafts"), ==, 2);
  tg_assert_contains (err, "draft, final");
  g_assert_cmpint (run ("diff c --from lock"), ==, 1);
  g_assert_cmpint (run ("diff c --from start --critical"), ==, 1);
  g_assert_cmpint (run ("state c --user pi"), ==, 2);
  g_assert_cmpint (run ("diff-design c"), ==, 1);
  tg_assert_contains (err, "no study design");
}

static void
test_diff_of_sample (void)
{
  g_assert_cmpint (run ("sample s"), ==, 0);
  g_assert_cmpint (run ("import c s"), ==, 0);
  assert_prints ("diff c --from lock --critical --count-by form",
                 "form  added  changed  removed\nRE    0      3        0\n");
  g_assert_cmpint (run ("diff-dataset c RE --trail"), ==, 0);
  tg_assert_contains (err, "all agree with the trail");
  g_assert_cmpint (run ("diff-dataset c 'RE (2)' --trail --format csv"), ==, 0);
  tg_assert_contains (out, "207-003,WK24,,RE,,RE,,FEV1,FEV1,differs,");
  g_assert_cmpint (run ("diff-dataset c RE 'RE (2)' --subject 207-003 --format csv"), ==, 0);
  tg_assert_contains (out, "207-003 | FEV1 | WK24,changed,REORRES,");
  g_assert_cmpint (run ("diff-dataset c RE 'RE (2)' --key USUBJID"), ==, 0);
  tg_assert_contains (err, "share a key were not compared");
  g_assert_cmpint (run ("diff-dataset c RE"), ==, 2);
  g_assert_cmpint (run ("diff-design c 1 2 --site 204 --format csv"), ==, 0);
  tg_assert_contains (out, "item,RESP,Breaths per minute,VS,retired,,,,8,\"204-001; ");
}

static void
test_mapping (void)
{
  g_free (tg_test_write ("odd.csv",
                         "stamp,operator_no,field_no,former,latest\n"
                         "2024-03-01 10:00,crc,HR,70,72\n",
                         -1));
  g_assert_cmpint (run ("import case odd.csv"), ==, 1);
  tg_assert_contains (err, "--mapping");
  g_assert_cmpint (run ("mapping odd.csv"), ==, 0);
  g_free (tg_test_write ("odd.ini", out, -1));
  g_assert_cmpint (run ("import case odd.csv --mapping odd.ini --snapshot March"), ==, 0);
  g_assert_cmpint (run ("reread case March --timezone +02:00"), ==, 0);
  assert_prints ("events case --format csv --columns timestamp,item,old_value",
                 "timestamp,item,old_value\n2024-03-01T08:00:00Z,HR,70\n");
  g_assert_cmpint (run ("mapping case odd.csv"), ==, 0);
  tg_assert_contains (out, "timezone = +02:00");
  g_assert_cmpint (run ("fitness case --format csv"), ==, 0);
  tg_assert_contains (out, "\nshare,reason,0,1,");

  g_assert_cmpint (run ("withdraw case March"), ==, 2);
  g_assert_cmpint (run ("withdraw case March --reason Mistake"), ==, 0);
  assert_total ("events", 0);
  tg_assert_contains (out, "Mistake");
}

static void
test_schema (void)
{
  g_free (tg_test_write ("odm.xml", "<ODM FileOID='1'>\n<Study OID='S'/>\n</ODM>\n", -1));
  g_free (
      tg_test_write ("strict.xsd",
                     "<schema xmlns='http://www.w3.org/2001/XMLSchema'><element name='ODM'>"
                     "<complexType><attribute name='FileOID'/></complexType></element></schema>",
                     -1));
  g_assert_cmpint (run ("import case odm.xml --schema strict.xsd"), ==, 1);
  tg_assert_contains (err, "odm.xml, line");
  g_assert_cmpint (run ("import case odm.xml"), ==, 0);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/cli/mapping", test_mapping);
  g_test_add_func ("/cli/schema", test_schema);
  g_test_add_func ("/cli/usage", test_usage);
  g_test_add_func ("/cli/events", test_events);
  g_test_add_func ("/cli/import-outcomes", test_import_outcomes);
  g_test_add_func ("/cli/keys-that-do-not-fit", test_keys_that_do_not_fit);
  g_test_add_func ("/cli/plan-command", test_plan_command);
  g_test_add_func ("/cli/plan-spellings", test_plan_spellings);
  g_test_add_func ("/cli/typed-blinding", test_typed_blinding);
  g_test_add_func ("/cli/plan-encoding", test_plan_encoding);
  g_test_add_func ("/cli/decide-and-verify", test_decide_and_verify);
  g_test_add_func ("/cli/altered-evidence", test_altered_evidence);
  g_test_add_func ("/cli/sample/stories", test_sample_stories);
  g_test_add_func ("/cli/sample/size", test_sample_size);
  g_test_add_func ("/cli/report", test_report);
  g_test_add_func ("/cli/rave", test_rave);
  g_test_add_func ("/cli/own-findings", test_own_findings);
  g_test_add_func ("/cli/coverage", test_coverage);
  g_test_add_func ("/cli/diff", test_diff);
  g_test_add_func ("/cli/diff-of-sample", test_diff_of_sample);
  return g_test_run ();
}
