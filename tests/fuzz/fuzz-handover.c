#include "fuzz/fuzz-handover.h"

#include "case/handover/tg-seal.h"
#include "core/tg-digest.h"
#include "import/package/package-support.h"
#include "log/tg-authority.h"
#include "log/tg-conflict.h"
#include "log/tg-log-file.h"

#include <glib/gstdio.h>

#define MAX_MEMBERS 32
#define MAX_LINES 256
#define HASH_LENGTH (2 * TG_DIGEST_BYTES)

static char *
store (gconstpointer data, gsize length)
{
  char *path = NULL;

  g_close (g_file_open_tmp ("trailglass-fuzz-XXXXXX", &path, NULL), NULL);
  g_assert_true (g_file_set_contents_full (path, length > 0 ? data : "", (gssize) length,
                                           G_FILE_SET_CONTENTS_NONE, 0600, NULL));
  return path;
}

static void
check_outcome (gconstpointer result, const GError *error)
{
  g_assert_true ((result != NULL) == (error == NULL));
  g_assert_true (error == NULL || g_utf8_validate (error->message, -1, NULL));
}

static void
check_report (const TgCaseReport *report)
{
  g_autoptr (TgAuthority) authority = tg_authority_new (report->log->entries);
  g_autoptr (GPtrArray) conflicts = tg_conflicts_new ();

  for (guint i = 0; i < report->problems->len; i++)
    check_outcome (NULL, report->problems->pdata[i]);
  for (guint i = 0; i < report->notes->len; i++)
    g_assert_true (g_utf8_validate (report->notes->pdata[i], -1, NULL));
  tg_authority_list_conflicts (authority, conflicts);
  if (report->problems->len == 0)
    g_strfreev (tg_case_report_describe (report));
}

/* Gives each line its right hash, also where later lines name it. Without that, no mutation would
 * get past the line that it is in. */
static GString *
mend_hashes (GBytes *input)
{
  GString *text =
      g_string_new_len (g_bytes_get_data (input, NULL), (gssize) g_bytes_get_size (input));
  gsize start = 0;

  for (guint n_lines = 0; n_lines < MAX_LINES && start < text->len; n_lines++)
    {
      const char *line = text->str + start;
      const gsize length = strcspn (line, "\t\n");

      if (line[length] == '\t' && strspn (line + length + 1, "0123456789abcdef") == HASH_LENGTH)
        {
          g_autofree char *stated = g_strndup (line + length + 1, HASH_LENGTH);
          g_autofree char *hash = tg_digest_hex_of (line, length);

          g_string_replace (text, stated, hash, 0);
        }
      start += strcspn (text->str + start, "\n") + 1;
    }
  return text;
}

/* What is accepted must be accepted again, in the same order, once it is exported. */
static void
read_log (gconstpointer data, gsize length)
{
  g_autofree char *path = store (data, length);
  g_autoptr (GError) error = NULL;
  TgLogReport *log = tg_log_file_read (path, &error);
  g_autoptr (TgCaseReport) report = log != NULL ? tg_case_report_new (log) : NULL;
  g_autoptr (TgLogReport) again = log != NULL ? tg_log_verify_entries (path, log->entries) : NULL;

  g_remove (path);
  check_outcome (log, error);
  if (log == NULL)
    return;
  check_report (report);
  g_assert_cmpuint (again->problems->len, ==, 0);
  g_assert_cmpmem (again->entries->pdata, again->entries->len * sizeof (gpointer),
                   log->entries->pdata, log->entries->len * sizeof (gpointer));
}

void
fuzz_exported_log (GBytes *input)
{
  g_autoptr (GString) mended = mend_hashes (input);

  read_log (g_bytes_get_data (input, NULL), g_bytes_get_size (input));
  read_log (mended->str, mended->len);
}

static void
read_seal (GBytes *zip)
{
  g_autofree char *path = store (g_bytes_get_data (zip, NULL), g_bytes_get_size (zip));
  g_autoptr (GError) error = NULL;
  g_autoptr (TgCaseReport) report = tg_seal_read (path, NULL, NULL, &error);

  g_remove (path);
  check_outcome (report, error);
  if (report == NULL)
    return;
  check_report (report);
  g_assert_true (report->problems->len > 0 || report->sealing != NULL);
}

void
fuzz_seal (GBytes *input)
{
  g_autoptr (GString) mended = mend_hashes (input);
  g_autofree char *text = g_utf8_make_valid (mended->str, (gssize) mended->len);
  g_auto (GStrv) parts = g_strsplit (text, "\f", MAX_MEMBERS);
  Member members[MAX_MEMBERS + 1] = { 0 };
  g_autoptr (GBytes) zip = NULL;
  guint n_members = 0;

  if (g_str_has_prefix (text, "PK"))
    {
      read_seal (input);
      return;
    }
  for (GStrv part = parts; *part != NULL; part++)
    {
      char *end = strchr (*part, '\n');

      /* These are all that the packer is sure to take as a file's name. */
      if (end == NULL || end == *part || end[-1] == '/' || end - *part > 200
          || *part + strspn (*part, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "._-/ ()") != end)
        continue;
      *end = '\0';
      members[n_members++] = (Member){ *part, .text = end + 1 };
    }
  zip = pack (&(Packing){ .format = "zip", .options = "compression=store" }, members);
  read_seal (zip);
}
