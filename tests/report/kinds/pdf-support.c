/* Poppler's programs, as the tests of reports use them. */
#include "report/kinds/pdf-support.h"

char *
pdf_run (const char *const *argv)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *warnings = NULL;
  char *output = NULL;
  int status;

  g_spawn_sync (NULL, (char **) argv, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &output, &warnings,
                &status, &error);
  g_assert_no_error (error);
  g_assert_cmpstr (warnings, ==, "");
  g_assert_cmpint (status, ==, 0);
  return output;
}

GStrv
pdf_read_pages (const char *path)
{
  g_autofree char *text = pdf_run ((const char *const[]){ "pdftotext", "-raw", path, "-", NULL });
  g_autoptr (GRegex) spaces = g_regex_new ("[ \n\\x{a0}]+", 0, 0, NULL);
  g_autofree char *tidy = g_regex_replace_literal (spaces, text, -1, 0, " ", 0, NULL);

  *strrchr (tidy, '\f') = '\0';
  return g_strsplit (tidy, "\f", -1);
}

char *
pdf_read (const char *path)
{
  g_auto (GStrv) pages = pdf_read_pages (path);

  return g_strjoinv (" ", pages);
}
