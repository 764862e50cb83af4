/* A scratch case, and small trails to import into it. */
#include "case/tg-case-fixture.h"

#include "case/deliveries/tg-case-import.h"
#include "core/tg-digest.h"

TgCase *
fixture_try_import (const char *name, const TgImportOptions *options, const TgProgress *progress,
                    TgImportResult *result, GError **error)
{
  g_autofree char *folder = tg_test_scratch_path (CASE_NAME);
  g_autofree char *path = tg_test_scratch_path (name);

  return tg_case_import_into (folder, (const char *[]){ path, NULL }, options, progress, result,
                              error);
}

TgImportResult
fixture_import (const char *name)
{
  g_autoptr (GError) error = NULL;
  TgImportResult result;
  TgCase *opened = fixture_try_import (name, NULL, NULL, &result, &error);

  g_assert_no_error (error);
  tg_case_unref (opened);
  return result;
}

TgImportResult
fixture_import_text (const char *name, const char *text)
{
  g_free (tg_test_write (name, text, -1));
  return fixture_import (name);
}

void
fixture_assert_refused (const char *name, TgError code, const char *words)
{
  g_autofree char *before = fixture_describe_case ();
  g_autofree char *after = NULL;
  g_autoptr (GError) error = NULL;

  g_assert_null (fixture_try_import (name, NULL, NULL, NULL, &error));
  g_assert_error (error, TG_ERROR, (int) code);
  tg_assert_contains (error->message, words);
  after = fixture_describe_case ();
  g_assert_cmpstr (after, ==, before);
}

TgCase *
fixture_open (void)
{
  g_autofree char *folder = tg_test_scratch_path (CASE_NAME);
  g_autoptr (GError) error = NULL;
  TgCase *opened = tg_case_open (folder, NULL, &error);

  g_assert_no_error (error);
  return opened;
}

TgSnapshot *
fixture_snapshot (void)
{
  g_autoptr (TgCase) opened = fixture_open ();

  return tg_case_dup_snapshot (opened);
}

static void
describe (const char *path, GPtrArray *lines)
{
  g_autoptr (GDir) dir = g_dir_open (path, 0, NULL);
  g_autofree char *bytes = NULL;
  g_autofree char *hash = NULL;
  const char *name;
  gsize length;

  if (g_file_get_contents (path, &bytes, &length, NULL))
    hash = tg_digest_hex_of (bytes, length);
  if (dir != NULL || hash != NULL)
    g_ptr_array_add (lines, g_strjoin (" ", path, hash, NULL));
  while (dir != NULL && (name = g_dir_read_name (dir)) != NULL)
    {
      g_autofree char *child = g_build_filename (path, name, NULL);

      describe (child, lines);
    }
}

static int
compare_lines (gconstpointer a, gconstpointer b)
{
  return strcmp (*(char *const *) a, *(char *const *) b);
}

char *
fixture_describe_case (void)
{
  g_autofree char *folder = tg_test_scratch_path (CASE_NAME);
  g_autoptr (GPtrArray) lines = g_ptr_array_new_with_free_func (g_free);

  describe (folder, lines);
  g_ptr_array_sort (lines, compare_lines);
  g_ptr_array_add (lines, NULL);
  return g_strjoinv ("\n", (GStrv) lines->pdata);
}
