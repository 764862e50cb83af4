/* What is inside each kind of report, export and seal that a blinded reader writes. Each has a
 * control: the same file does hold the secret for a reader who may see it. */
#include "case/accounts/access-fixture.h"
#include "case/deliveries/tg-case-import.h"
#include "case/handover/tg-seal.h"
#include "report/export/tg-export.h"
#include "report/kinds/tg-report.h"
#include "report/kinds/tg-sealed-review.h"

#include <glib/gstdio.h>

typedef struct
{
  TgCase *opened;
  TgSnapshot *whole, *blinded;
} Fixture;

static const char design[] =
    "<ODM xmlns='http://www.cdisc.org/ns/odm/v1.3'><Study OID='S'><MetaDataVersion OID='1'>"
    "<FormDef OID='RAND'><ItemGroupRef ItemGroupOID='G'/></FormDef>"
    "<ItemGroupDef OID='G'><ItemRef ItemOID='ARM'/></ItemGroupDef>"
    "<ItemDef OID='ARM' Name='ARM'><CodeListRef CodeListOID='C'/></ItemDef>"
    "<CodeList OID='C'><CodeListItem CodedValue='" SECRET "-active'><Decode><TranslatedText>" SECRET
    "</TranslatedText></Decode></CodeListItem></CodeList></MetaDataVersion></Study></ODM>";

/* So that every report has something to say of the blinded item. */
static char *
write_event_of_every_type (void)
{
  g_autoptr (GString) trail =
      g_string_new ("timestamp,site,subject,visit,form,item,type,new_value,reason,user\n");

  for (TgEventType type = 0; type < TG_N_EVENT_TYPES; type++)
    g_string_append_printf (
        trail, "2024-02-01T%02u:%02u:00Z,1,001,V1,RAND,ARM,%s," SECRET "-%u,Is " SECRET ",crc\n",
        type / 60, type % 60, tg_event_type_get_name (type), type);
  return tg_test_write ("every-type.csv", trail->str, -1);
}

static void
set_up (Fixture *f, gconstpointer unused)
{
  g_autofree char *more = write_event_of_every_type ();
  g_autofree char *codes = tg_test_write ("design.xml", design, -1);

  f->opened = study_import_reviewed ("1");
  g_assert_true (tg_case_import (f->opened, (const char *const[]){ more, codes, NULL }, NULL, NULL,
                                 NULL, NULL));
  f->whole = tg_case_dup_snapshot (f->opened);
  study_sign_in (f->opened, "monitor");
  f->blinded = tg_case_dup_snapshot (f->opened);
}

static void
tear_down (Fixture *f, gconstpointer unused)
{
  tg_snapshot_unref (f->blinded);
  tg_snapshot_unref (f->whole);
  tg_case_unref (f->opened);
}

static char *
read_report (TgSnapshot *snapshot, const TgReportKind *kind, const char *name)
{
  g_autofree char *path = tg_test_scratch_path (name);
  g_autoptr (TgFilter) everything = tg_filter_new ();
  g_autoptr (TgReport) report =
      tg_report_new (&(TgReportRequest){ kind, snapshot, .filter = everything }, NULL);
  TgReportFormat format = { 0 };

  g_assert_true (tg_report_format_choose (&format, kind, path, NULL));
  g_assert_true (tg_report_save (report, &format, path, NULL, NULL));
  return study_read_output (path);
}

static void
check_reports (const Fixture *f)
{
  static const char *const names[] = { "out.pdf", "out.csv", "out.json", "out.xlsx" };

  /* These print no value, reason or comment for anyone. */
  static const char *const silent[] = { "portfolio",
                                        "dictionary as out.csv",
                                        "dictionary as out.json",
                                        "dictionary as out.xlsx",
                                        "was-ai-used as out.pdf",
                                        "which-battery as out.pdf",
                                        NULL };

  for (guint i = 0; i < tg_report_kinds_get_count (); i++)
    {
      const TgReportKind *kind = tg_report_kinds_get (i);

      for (gsize k = 0; k < ((kind->traits & TG_REPORT_LISTS) != 0 ? G_N_ELEMENTS (names) : 1); k++)
        {
          g_autofree char *where = g_strdup_printf ("%s as %s", kind->id, names[k]);
          g_autofree char *blinded = read_report (f->blinded, kind, names[k]);
          g_autofree char *whole = read_report (f->whole, kind, names[k]);

          study_assert_hidden (blinded, SECRET, where);
          study_assert_hidden (blinded, OTHER_SITE, where);
          if (!g_strv_contains (silent, kind->id) && !g_strv_contains (silent, where)
              && strstr (whole, SECRET) == NULL)
            g_test_fail_printf ("%s does not show the secret even to one who may see it.", where);
        }
    }
}

static char *
read_export (TgSnapshot *snapshot, TgExportFormat format, const char *cut_off)
{
  g_autofree char *name = g_strconcat ("out.", tg_export_format_get_extension (format), NULL);
  g_autofree char *path = tg_test_scratch_path (name);
  g_autoptr (TgExport) export = tg_export_new (snapshot, NULL, format);

  export->cut_off = g_strdup (cut_off);
  g_assert_true (tg_export_save (export, path, NULL, NULL));
  return study_read_output (path);
}

static void
check_exports (const Fixture *f)
{
  static const char *const cut_offs[] = { NULL, "2024-01-09" };

  for (TgExportFormat format = 0; format < TG_N_EXPORT_FORMATS; format++)
    for (gsize i = 0; i < (format == TG_EXPORT_ODM ? 1 : G_N_ELEMENTS (cut_offs)); i++)
      {
        g_autofree char *blinded = read_export (f->blinded, format, cut_offs[i]);
        g_autofree char *whole = read_export (f->whole, format, cut_offs[i]);

        study_assert_hidden (blinded, SECRET, tg_export_format_get_label (format));
        study_assert_hidden (blinded, OTHER_SITE, tg_export_format_get_label (format));
        tg_assert_contains (blinded, "[blinded");
        tg_assert_contains (whole, SECRET);
        tg_assert_contains (whole, OTHER_SITE);
      }
}

static void
test_contents (Fixture *f, gconstpointer unused)
{
  check_reports (f);
  check_exports (f);
}

/* A seal cannot be masked, so one who is blinded gets none, even in a role that may seal. */
static void
test_seal (void)
{
  g_autoptr (TgCase) opened = study_import_reviewed (NULL);
  g_autoptr (TgIdentity) admin = tg_identity_unlock ("admin", PASSPHRASE, NULL);
  g_autoptr (TgIdentity) monitor = NULL;
  const TgGrant both = { TG_ROLE_SET (TG_ACCOUNT_MONITOR) | TG_ROLE_SET (TG_ACCOUNT_INSPECTOR),
                         NULL };
  g_autofree char *path = tg_test_scratch_path ("out.zip");

  for (TgSealContents contents = TG_SEAL_WITH_EVIDENCE; contents <= TG_SEAL_HASHES_ONLY; contents++)
    {
      g_autofree char *inside = NULL;

      g_assert_true (
          tg_case_seal (opened, admin, path, contents, tg_sealed_review_render, NULL, NULL));
      inside = study_read_output (path);
      tg_assert_contains (inside, SECRET);
      g_assert_no_errno (g_remove (path));
    }

  g_assert_true (tg_case_change_account (opened, admin, TG_ENTRY_ACCOUNT_CHANGED, "monitor", &both,
                                         "Also inspects", NULL));
  monitor = tg_case_sign_in (opened, &(TgCredentials){ "monitor", PASSPHRASE, NULL }, NULL);
  for (TgSealContents contents = TG_SEAL_WITH_EVIDENCE; contents <= TG_SEAL_HASHES_ONLY; contents++)
    {
      g_autoptr (GError) error = NULL;

      g_assert_false (
          tg_case_seal (opened, monitor, path, contents, tg_sealed_review_render, NULL, &error));
      tg_assert_contains (error->message, "blinded");
      g_assert_false (g_file_test (path, G_FILE_TEST_EXISTS));
    }
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add ("/blinding/files/contents", Fixture, NULL, set_up, test_contents, tear_down);
  g_test_add_func ("/blinding/files/seal", test_seal);
  return g_test_run ();
}
