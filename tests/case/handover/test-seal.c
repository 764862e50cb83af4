/* Seals under stock tools, restoring them, and an index that lies. */
#include "case/evidence/tg-not-held.h"
#include "case/handover/handover-support.h"
#include "case/tg-case-private.h"
#include "case/tg-index-writer.h"
#include "report/kinds/tg-sealed-review.h"

static TgCase *
make_sealed (TgSealContents contents)
{
  TgCase *opened = make_case ("a", "package");
  g_autoptr (GError) error = NULL;

  decide (opened, 0, monitor (), TG_VERDICT_ISSUE);
  tg_case_seal (opened, manager (), scratch ("seal.zip"), contents, tg_sealed_review_render, NULL,
                &error);
  g_assert_no_error (error);
  g_assert_cmpstr (list_problems ("seal.zip"), ==, "");
  return opened;
}

static void
test_stock_tools (void)
{
  tg_case_unref (make_sealed (TG_SEAL_WITH_EVIDENCE));
  g_assert_true (run_script ("unzip -q seal.zip; cd seal\n"
                             "sha256sum --strict -c tagmanifest-sha256.txt manifest-sha256.txt\n"
                             "minisign -V -p signer.pub -m tagmanifest-sha256.txt | grep "
                             "'name:Data Manager.*time:2.*meaning:sealed'\n"
                             "grep 'Reviewed by Site Monitor' data/decisions.txt\n"
                             "cmp data/evidence/* ../package/audit.csv"));
}

static void
assert_tampering_found (const char *change, const char *words)
{
  g_autofree char *script = g_strdup_printf (
      "rm -rf seal bad.zip; unzip -q seal.zip; (cd seal; %s); zip -qr bad.zip seal", change);
  GError *error = NULL;

  g_assert_true (run_script (script));
  tg_assert_contains (list_problems ("bad.zip"), words);
  assert_refused (tg_seal_restore (scratch ("bad.zip"), scratch ("restored"), NULL, &error), &error,
                  words);
  g_assert_true (run_script ("! ls | grep restored"));
}

static void
test_tampering (void)
{
  tg_case_unref (make_sealed (TG_SEAL_WITH_EVIDENCE));
  assert_tampering_found ("echo >> data/decisions.txt", "changed after sealing");
  assert_tampering_found ("rm data/evidence/*", "removed after sealing");
  assert_tampering_found ("echo > data/more.txt", "added after sealing");
  assert_tampering_found ("sed -i s/Data/Site/ *.minisig", "signature does not match");
  assert_tampering_found ("sed -i 1d tagmanifest-sha256.txt", "signature does not match");
}

static void
test_restore (void)
{
  g_autoptr (TgCase) restored = NULL;
  g_autoptr (TgCaseReport) report = NULL;
  g_autoptr (TgCase) opened = make_sealed (TG_SEAL_WITH_EVIDENCE);
  GError *error = NULL;

  assert_refused (tg_seal_restore (scratch ("seal.zip"), scratch ("a"), NULL, &error), &error,
                  "never restored over");
  decide (opened, 1, monitor (), TG_VERDICT_ISSUE);
  g_assert_true (run_script ("rm -rf a"));
  restored = make_case ("a", "seal.zip");
  g_assert_cmpuint (tg_trail_get_n_rows (tg_snapshot_get_trail (now (restored))), ==, 4);
  g_assert_cmpint (item_at (restored, 0)->status, ==, TG_FINDING_DECIDED);
  decide (restored, 1, monitor (), TG_VERDICT_EXPLAINED);
  g_assert_cmpstr (list_problems ("a"), ==, "");
  tg_case_unref (make_case ("a", "seal.zip"));

  g_assert_true (run_script ("mkdir -p cut/log cut/evidence; unzip -qj seal.zip '*/log/*' -d "
                             "cut/log; sed -i '$d' cut/log/*"));
  report = tg_case_verify (scratch ("cut"), NULL, NULL);
  g_ptr_array_set_size (report->problems, 0);
  g_assert_true (tg_seal_compare (scratch ("seal.zip"), report, NULL, NULL));
  assert_refused (tg_case_report_check (report, &error), &error, "cut short");
}

static void
test_hashes_only (void)
{
  g_autoptr (TgCase) opened = make_sealed (TG_SEAL_HASHES_ONLY);
  g_autoptr (TgCase) restored = make_case ("b", "seal.zip");
  TgIntake intake;

  g_assert_cmpuint (tg_trail_count_not_held (tg_snapshot_get_trail (now (restored))), ==, 1);
  g_assert_cmpstr (list_problems ("b"), ==, "");
  g_assert_true (tg_case_seal (opened, manager (), scratch ("full.zip"), TG_SEAL_WITH_EVIDENCE,
                               tg_sealed_review_render, NULL, NULL));
  g_assert_true (tg_case_merge (restored, scratch ("full.zip"), NULL, &intake, NULL));
  g_assert_cmpint (item_at (restored, 0)->status, ==, TG_FINDING_DECIDED);
}

/* Gives the case an index that is whole and bears its stamp, but holds @trail. */
static void
forge_index (TgCase *opened, const char *name, const char *trail)
{
  g_autofree char *path = tg_test_write ("forged.csv", trail, -1);
  g_autoptr (TgCase) forged = make_case (name, "forged.csv");
  g_autoptr (TgManifest) manifest = tg_case_read_manifest (opened, NULL);

  g_assert_nonnull (path);
  tg_case_save_index (opened, &forged->trail, manifest);
}

static void
test_index (void)
{
  g_autoptr (TgCase) opened = make_case ("a", "package");
  g_autoptr (TgCase) misled = NULL;
  g_autoptr (TgCase) donor = make_case ("donor", "package");
  GError *error = NULL;

  decide (donor, 0, monitor (), TG_VERDICT_NO_ISSUE);
  g_assert_true (run_script ("cp donor/index.db* a/"));
  misled = open_case ("a");
  g_assert_cmpuint (tg_decisions_get_count (tg_snapshot_get_decisions (now (misled))), ==, 0);

  forge_index (opened, "f1", HEADER ENTRY CHANGE OTHER_ENTRY);
  tg_assert_contains (list_problems ("a"), "Events hidden from the index: 1.");
  tg_assert_contains (list_problems ("a"), "Findings hidden by the index");
  forge_index (opened, "f2",
               HEADER ENTRY CHANGE OTHER_ENTRY
               "2024-03-04 09:00:00,002,VS,PULSE,ITEM_VALUE_MODIFIED,64,66,Typo,crc1\n");
  g_assert_true (run_script ("cp -r a before"));
  tg_assert_contains (list_problems ("a"), "Events that differ from the evidence");
  g_assert_true (run_script ("diff -r a before"));
  assert_refused (tg_case_seal (opened, manager (), scratch ("seal.zip"), TG_SEAL_HASHES_ONLY,
                                tg_sealed_review_render, NULL, &error),
                  &error, "cannot be sealed");
  g_assert_true (run_script ("rm a/index.db; ! ls | grep seal"));
  g_assert_cmpstr (list_problems ("a"), ==, "");
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/seal/stock-tools", test_stock_tools);
  g_test_add_func ("/seal/tampering", test_tampering);
  g_test_add_func ("/seal/restore", test_restore);
  g_test_add_func ("/seal/hashes-only", test_hashes_only);
  g_test_add_func ("/verify/index", test_index);
  return g_test_run ();
}
