#include "report/export/export-support.h"

#include "case/deliveries/tg-case-import.h"
#include "case/tg-case.h"
#include "sample/tg-sample.h"

TgSnapshot *
support_import (const char *path)
{
  g_autofree char *name = g_uuid_string_random ();
  g_autofree char *folder = tg_test_scratch_path (name);
  g_autoptr (GError) error = NULL;
  TgImportResult result;
  g_autoptr (TgCase) opened = tg_case_import_into (folder, (const char *const[]){ path, NULL },
                                                   NULL, NULL, &result, &error);

  g_assert_no_error (error);
  g_assert_cmpuint (result.rejected, ==, 0);
  return tg_case_dup_snapshot (opened);
}

TgSnapshot *
support_import_text (const char *csv)
{
  g_autofree char *path = tg_test_write ("trail.csv", csv, -1);

  return support_import (path);
}

TgSnapshot *
support_import_sample (void)
{
  g_autofree char *folder = tg_test_scratch_path ("sample");

  g_assert_true (tg_sample_write (folder, 0, NULL, NULL));
  return support_import (folder);
}

char *
support_save (TgExport *export, const char *name)
{
  char *path = tg_test_scratch_path (name);
  g_autoptr (GError) error = NULL;

  tg_export_save (export, path, NULL, &error);
  g_assert_no_error (error);
  tg_export_free (export);
  return path;
}
