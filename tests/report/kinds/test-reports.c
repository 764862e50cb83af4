/* Every kind of report, read back from its file. */
#include "case/deliveries/tg-case-import.h"
#include "case/review/tg-case-workflow.h"
#include "case/tg-case-fixture.h"
#include "report/kinds/pdf-support.h"
#include "report/kinds/tg-report.h"
#include "sample/tg-sample.h"

#include <glib/gstdio.h>

#define ACCESS_HEADER "timestamp,site,type,item,new_value,user,outcome\n"

static TgSnapshot *
import_case (const char *name, const char *path)
{
  g_autofree char *folder = tg_test_scratch_path (name);
  g_autoptr (GError) error = NULL;
  g_autoptr (TgCase) made =
      tg_case_import_into (folder, (const char *const[]){ path, NULL }, NULL, NULL, NULL, &error);

  g_assert_no_error (error);
  return tg_case_dup_snapshot (made);
}

static TgSnapshot *
import_sample (const char *name, guint n_events)
{
  g_autofree char *package = g_strconcat (name, "-package", NULL);
  g_autofree char *folder = tg_test_scratch_path (package);

  g_assert_true (tg_sample_write (folder, n_events, NULL, NULL));
  return import_case (name, folder);
}

static TgSnapshot *
import_text (const char *text)
{
  fixture_import_text ("trail.csv", text);
  return fixture_snapshot ();
}

/* @request may lack its kind and its filter. @name says which format. */
static char *
read_report (const char *kind, TgReportRequest request, const char *name)
{
  g_autoptr (TgFilter) everything = tg_filter_new ();
  g_autofree char *path = tg_test_scratch_path (name);
  g_autoptr (GError) error = NULL;
  g_autoptr (TgReport) report = NULL;
  TgReportFormat format = { .paper = TG_PAPER_A4 };
  char *text;

  request.kind = tg_report_kinds_find (kind);
  request.filter = request.filter != NULL ? request.filter : everything;
  report = tg_report_new (&request, &error);
  g_assert_no_error (error);
  g_assert_true (tg_report_format_choose (&format, request.kind, path, NULL));
  tg_report_save (report, &format, path, NULL, &error);
  g_assert_no_error (error);
  if (format.is_pdf)
    return pdf_read (path);
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  return text;
}

#define assert_says(kind, name, words, ...)                                                        \
  G_STMT_START                                                                                     \
  {                                                                                                \
    g_autofree char *said = read_report (kind, (TgReportRequest){ __VA_ARGS__ }, name);            \
    tg_assert_contains (said, words);                                                              \
  }                                                                                                \
  G_STMT_END

/* What each kind says of the sample study, and of a trail with a single entry. */
static const struct
{
  const char *kind, *of_sample, *of_bare;
} expectations[] = {
  { "review", "Version 1, in force", "The case has no plan" },
  { "site", "Site 204 Kraków", "No event in scope names a site." },
  { "visit", "Subject 204-001 Done", "No event in scope names a site." },
  { "user", "Roles and Access Authorised as", "What They Did Entered 1" },
  { "narrative", "approved a lock for 201 Boston.", "cannot say whether AI took part" },
  { "portfolio", "Kraków 1 LUMEN-3 204", "This portfolio has one study." },
  { "who-approved", "On 2024-11-06 16:40:00, pi.201 (Investigator) approved version 2.",
    "cannot say who approved" },
  { "when-reconsent", "1 call for re-consent, on 2024-11-29", "cannot say when re-consent" },
  { "which-battery", "ran under version QS-2 from 2024-09-02", "cannot say which assessment" },
  { "was-ai-used", "Drafts created: 2; accepted: 1; rejected: 1; applied: 1.",
    "cannot say whether AI" },
  { "any-overrides", "The trail records 2 overrides",
    "cannot say whether anything was overridden" },
  { "was-locked", "“Change after lock” has 3 findings", "cannot say whether a lock was approved" },
  { "exceptions", "Evidence for f1", "checks could not be made." },
  { "role-changes", "User deactivated 205 Denver admin.1 Left the site",
    "The trail holds no such event." },
  { "data-changes", "Smokes at weekends", "The trail holds no such event." },
  { "dictionary", "RE FEV1 FEV1 (mL) integer", "VS PULSE 1" },
  { "participant", "Subject 204-001", "Subject 001" },
  { "amendment", "Oxygen saturation (%) Vital signs Added", "cannot say who approved" },
  { "consent", "2024-11-29 08:00:00 (3.0)", "001 None on record 2024-03-01 09:00:00" },
  { "assessments", "Site 206 used version “QS-1”", "cannot say which assessment" },
  { "ai-activity", "DRAFT-2 Not in the amendment", "cannot say whether AI" },
  { "overrides", "Investigator SOP-014", "cannot say whether anything was overridden" },
  { "governance", "Form updated 2 Vital signs", "No source holds the study’s design." },
};

static void
test_sample (void)
{
  g_autoptr (TgSnapshot) sample = import_sample ("sample", 0);
  g_autoptr (TgFilter) subject = tg_filter_new ();

  tg_filter_add (subject, TG_COLUMN_SUBJECT, "204-001", FALSE);
  g_assert_cmpuint (G_N_ELEMENTS (expectations), ==, tg_report_kinds_get_count ());
  for (gsize i = 0; i < G_N_ELEMENTS (expectations); i++)
    assert_says (expectations[i].kind, "out.pdf", expectations[i].of_sample, .snapshot = sample,
                 .filter = g_str_equal (expectations[i].kind, "participant") ? subject : NULL);
}

static void
test_bare_trail (void)
{
  g_autoptr (TgSnapshot) bare = import_text (HEADER ENTRY);

  for (gsize i = 0; i < G_N_ELEMENTS (expectations); i++)
    {
      const char *kind = expectations[i].kind;

      assert_says (kind, "out.pdf", expectations[i].of_bare, .snapshot = bare);
      if ((tg_report_kinds_find (kind)->traits & TG_REPORT_LISTS) != 0)
        assert_says (kind, "out.csv", ",", .snapshot = bare);
    }
}

static void
test_empty_scope (void)
{
  g_autoptr (TgSnapshot) bare = import_text (HEADER ENTRY CHANGE);
  g_autoptr (TgFilter) nobody = tg_filter_new ();

  tg_filter_add (nobody, TG_COLUMN_USER, "nobody", FALSE);
  for (guint i = 0; i < tg_report_kinds_get_count (); i++)
    assert_says (tg_report_kinds_get (i)->id, "out.pdf", "No event is in this scope.",
                 .snapshot = bare, .filter = nobody);
  assert_says ("data-changes", "out.pdf", "The scope holds no such event, but leaves out 1 event.",
               .snapshot = bare, .filter = nobody);
}

static void
test_rave (void)
{
  g_autofree char *path = tg_test_shared_path ("samples/odm/rave/car_message.xml");
  g_autoptr (TgSnapshot) rave = path != NULL ? import_case ("rave", path) : NULL;

  for (guint i = 0; rave != NULL && i < tg_report_kinds_get_count (); i++)
    assert_says (tg_report_kinds_get (i)->id, "out.pdf", "no zone for 1,113 events",
                 .snapshot = rave);
}

static void
test_check_not_made (void)
{
  g_autoptr (TgSnapshot) bare = import_text (HEADER ENTRY CHANGE);
  g_autoptr (TgFilter) everything = tg_filter_new ();
  g_autoptr (GError) error = NULL;

  assert_says ("exceptions", "out.pdf", "because the check was not made", .snapshot = bare,
               .check = "change-after-lock");
  assert_says ("exceptions", "out.pdf", "Changed VS › PULSE 70 → 72 crc1", .snapshot = bare,
               .check = "missing-reason");
  assert_says ("exceptions", "out.csv", ",missing-reason,medium,open,", .snapshot = bare,
               .check = "missing-reason");
  g_assert_null (tg_report_new (
      &(TgReportRequest){ tg_report_kinds_find ("exceptions"), bare, everything, .check = "none" },
      &error));
  g_assert_error (error, TG_ERROR, TG_ERROR_NOT_FOUND);
}

static void
test_last_login_ignores_scope_and_failures (void)
{
  g_autoptr (TgSnapshot) trail =
      import_text (ACCESS_HEADER "2024-01-01T09:00:00Z,1,ROLE_ASSIGNED,crc,=Nurse,admin,\n"
                                 "2024-02-01T09:00:00Z,2,USER_LOGIN,,,crc,SUCCESS\n"
                                 "2024-03-01T09:00:00Z,2,USER_LOGIN,,,crc,FAILURE\n"
                                 "2024-04-01T09:00:00Z,2,USER_DEACTIVATED,crc,,admin,\n");
  g_autoptr (TgFilter) site = tg_filter_new ();

  tg_filter_add (site, TG_COLUMN_SITE, "1", FALSE);
  assert_says ("role-changes", "out.csv",
               "crc,2024-01-01T09:00:00Z,ROLE_ASSIGNED,,'=Nurse,1,admin,", .snapshot = trail,
               .filter = site);
  assert_says ("role-changes", "out.csv", ",2024-02-01T09:00:00Z,2024-04-01T09:00:00Z",
               .snapshot = trail, .filter = site);
  assert_says ("role-changes", "out.pdf", "The scope leaves out 1 event of this kind.",
               .snapshot = trail, .filter = site);
}

static void
test_site (void)
{
  g_autoptr (TgSnapshot) sample = import_sample ("sample", 0);
  g_autoptr (TgFilter) site = tg_filter_new ();
  g_autofree char *text = NULL;

  tg_filter_add (site, TG_COLUMN_SITE, "206", FALSE);
  text = read_report ("site",
                      (TgReportRequest){ .snapshot = sample, .filter = site, .site_time = TRUE },
                      "out.pdf");
  tg_assert_contains (text, "Scope: Site: 206 Pune");
  tg_assert_contains (text, " +05:30");
  tg_assert_contains (text, "Entry lag 4.5 days ");
  tg_assert_contains (text, " 191 days over 42 visits Green");
  tg_assert_contains (text, "Green; rank 5. High episodes to review: ");
  g_assert_null (strstr (text, "Kraków"));
}

static void
test_blinded (void)
{
  g_autoptr (TgSnapshot) blinded = NULL;

  fixture_import_text ("plan.ini", "[items]\nblinded = PULSE\n");
  blinded = import_text (
      HEADER "2024-03-01 09:00:00,001,VS,PULSE,ITEM_VALUE_ENTERED,,kept,,crc1\n"
             "2024-03-02 09:00:00,001,VS,PULSE,ITEM_VALUE_MODIFIED,kept,covert,,crc1\n");
  for (guint i = 0; i < tg_report_kinds_get_count (); i++)
    {
      g_autofree char *text = read_report (tg_report_kinds_get (i)->id,
                                           (TgReportRequest){ .snapshot = blinded }, "out.pdf");

      tg_assert_contains (text, "Kept from this reader");
      g_assert_null (strstr (text, "covert"));
    }
}

static void
test_portfolio (void)
{
  g_autoptr (TgSnapshot) first = import_sample ("first", 0),
                         second = import_sample ("second", 12500);
  g_autoptr (GPtrArray) others = g_ptr_array_new ();

  g_ptr_array_add (others, first);
  assert_says ("portfolio", "out.pdf", "This portfolio has one study.", .snapshot = first,
               .others = others);
  g_ptr_array_add (others, second);
  assert_says ("portfolio", "out.pdf", "Kraków, in 2 of 2", .snapshot = first, .others = others);
  assert_says ("portfolio", "out.csv", "Valencia,0,LUMEN-3,207,", .snapshot = first,
               .others = others);
}

static void
test_signatures (void)
{
  g_autoptr (TgSnapshot) shown = import_text (HEADER ENTRY CHANGE), signed_off = NULL, later = NULL;
  g_autoptr (TgCase) opened = fixture_open ();
  g_autoptr (TgIdentity) signer =
      tg_test_create_identity ("dm", "Data Manager", "a long passphrase");
  const char *const ids[] = { tg_queue_get (tg_snapshot_get_queue (shown), 0)->finding->id, NULL };
  const TgRuling ruling = { TG_VERDICT_ISSUE, "No source",
                            .capa.fields = {
                                [TG_CAPA_OWNER] = "Monitor", [TG_CAPA_DUE] = "2020-01-31" } };
  g_autofree char *text = NULL;

  assert_says ("review", "out.pdf", "No one has signed this review off.", .snapshot = shown);
  g_assert_true (tg_case_sign_ruling (opened, shown, ids, signer, &ruling, NULL));
  later = tg_case_dup_snapshot (opened);
  g_assert_true (
      tg_case_sign_off (opened, later, TG_TIME_NONE, TG_TIME_NONE, signer, "All seen", NULL));
  signed_off = tg_case_dup_snapshot (opened);

  text = read_report ("review", (TgReportRequest){ .snapshot = signed_off }, "out.pdf");
  g_assert_true (g_regex_match_simple (
      "Issue: No source Reviewed by Data Manager \\(dm\\), \\d{4}-[\\d :-]+ UTC", text, 0, 0));
  tg_assert_contains (text, "2020-01-31, overdue");
  tg_assert_contains (text, "Second signature None Comment All seen");
  tg_assert_contains (text, ((TgLogEntry *) tg_snapshot_get_entries (signed_off)
                                 ->pdata[tg_snapshot_get_entries (signed_off)->len - 1])
                                ->hash);
  g_assert_null (strstr (text, "is no longer current"));

  tg_snapshot_unref (later);
  fixture_import_text ("more.csv", HEADER OTHER_ENTRY);
  later = fixture_snapshot ();
  assert_says ("narrative", "out.pdf", "is no longer current", .snapshot = later);
}

static void
cancel_while_writing (const char *stage, double fraction, gpointer cancellable)
{
  if (g_str_equal (stage, "Writing pages") && fraction > 0)
    g_cancellable_cancel (cancellable);
}

static void
test_failure_leaves_nothing (void)
{
  g_autoptr (TgSnapshot) trail = import_text (HEADER ENTRY CHANGE);
  g_autoptr (TgFilter) everything = tg_filter_new ();
  g_autoptr (TgReport) report = tg_report_new (
      &(TgReportRequest){ tg_report_kinds_find ("review"), trail, .filter = everything }, NULL);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autofree char *path = tg_test_write ("out/review.pdf", "earlier", -1), *contents = NULL;
  g_autofree char *folder = g_path_get_dirname (path);
  g_autoptr (GOutputStream) full = g_memory_output_stream_new (g_malloc (99), 99, NULL, g_free);
  g_autoptr (GError) error = NULL;
  const TgReportFormat pdf = { .is_pdf = TRUE };

  g_assert_false (tg_report_save (
      report, &pdf, path, &(TgProgress){ cancellable, cancel_while_writing, cancellable }, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  g_assert_true (g_file_get_contents (path, &contents, NULL, NULL));
  g_assert_cmpstr (contents, ==, "earlier");
  g_assert_cmpint (g_remove (path), ==, 0);
  g_assert_cmpint (g_rmdir (folder), ==, 0);

  g_clear_error (&error);
  g_assert_false (tg_report_write (report, &pdf, full, NULL, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_NO_SPACE);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/reports/sample", test_sample);
  g_test_add_func ("/reports/bare-trail", test_bare_trail);
  g_test_add_func ("/reports/empty-scope", test_empty_scope);
  g_test_add_func ("/reports/rave", test_rave);
  g_test_add_func ("/reports/check-not-made", test_check_not_made);
  g_test_add_func ("/reports/last-login", test_last_login_ignores_scope_and_failures);
  g_test_add_func ("/reports/site", test_site);
  g_test_add_func ("/reports/blinded", test_blinded);
  g_test_add_func ("/reports/portfolio", test_portfolio);
  g_test_add_func ("/reports/signatures", test_signatures);
  g_test_add_func ("/reports/failure-leaves-nothing", test_failure_leaves_nothing);
  return g_test_run ();
}
