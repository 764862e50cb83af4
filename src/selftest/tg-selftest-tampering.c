/* Changes the files of a signed and sealed case as someone without its key could. */
#include "case/evidence/tg-case-layout.h"
#include "case/handover/tg-seal.h"
#include "report/kinds/tg-sealed-review.h"
#include "selftest/tg-selftest-private.h"

#include <archive.h>
#include <glib/gstdio.h>

#define CASE "sealed" TG_CASE_SUFFIX
#define SEAL "seal.zip"

typedef enum
{
  EVIDENCE,
  LOG,
  INDEX,
  SEAL_FILE,
  N_TARGETS
} Target;

static void
clear_second_half (GString *file)
{
  memset (file->str + file->len / 2, 0, file->len / 2);
}

static void
change_value (GString *file)
{
  g_string_replace (file, "ENTERED,70,", "ENTERED,71,", 1);
}

static void
copy_member (struct archive *reader, struct archive_entry *member, struct archive *writer)
{
  g_autoptr (GString) contents = g_string_new (NULL);
  char block[4096];

  for (la_ssize_t length; (length = archive_read_data (reader, block, sizeof block)) > 0;)
    g_string_append_len (contents, block, length);
  change_value (contents);
  archive_write_header (writer, member);
  archive_write_data (writer, contents->str, contents->len);
}

static la_ssize_t
append_to_zip (struct archive *writer, void *zip, const void *bytes, size_t length)
{
  g_string_append_len (zip, bytes, (gssize) length);
  return (la_ssize_t) length;
}

/* The ZIP itself stays sound, so only the seal's own hashes can tell. */
static void
change_value_and_repack (GString *zip)
{
  g_autoptr (GString) original = g_string_new_len (zip->str, (gssize) zip->len);
  struct archive *reader = archive_read_new (), *writer = archive_write_new ();
  struct archive_entry *member;

  archive_read_support_format_zip (reader);
  archive_read_open_memory (reader, original->str, original->len);
  archive_write_set_format_zip (writer);
  archive_write_set_bytes_in_last_block (writer, 1);
  archive_write_open (writer, g_string_truncate (zip, 0), NULL, append_to_zip, NULL);
  while (archive_read_next_header (reader, &member) == ARCHIVE_OK)
    copy_member (reader, member, writer);
  archive_write_free (writer);
  archive_read_free (reader);
}

static void
delete_file (GString *file)
{
  g_string_truncate (file, 0);
}

static void
change_comment (GString *log)
{
  g_string_replace (log, TG_SELFTEST_COMMENT, "Never happened", 1);
}

/* The line that holds the byte at @offset, with its line feed. */
static char *
dup_line_at (const GString *log, gsize offset)
{
  while (offset > 0 && log->str[offset - 1] != '\n')
    offset--;
  return g_strndup (log->str + offset, strcspn (log->str + offset, "\n") + 1);
}

static char *
dup_decision (const GString *log)
{
  const char *comment = strstr (log->str, TG_SELFTEST_COMMENT);

  return dup_line_at (log, comment != NULL ? (gsize) (comment - log->str) : 0);
}

static void
change_comment_and_hash (GString *log)
{
  g_autofree char *line = dup_decision (log);
  g_autoptr (GString) entry = g_string_new_len (line, (gssize) strcspn (line, "\t"));
  g_autofree char *before = g_compute_checksum_for_string (G_CHECKSUM_SHA256, entry->str, -1);
  g_autofree char *after = NULL;

  change_comment (entry);
  after = g_compute_checksum_for_string (G_CHECKSUM_SHA256, entry->str, -1);
  change_comment (log);
  g_string_replace (log, before, after, 0);
}

static void
remove_decision (GString *log)
{
  g_autofree char *line = dup_decision (log);

  g_string_replace (log, line, "", 1);
}

static void
repeat_decision (GString *log)
{
  g_autofree char *line = dup_decision (log);

  g_string_append (log, line);
}

static void
move_decision (GString *log)
{
  g_autofree char *line = dup_decision (log);

  g_string_replace (log, line, "", 1);
  g_string_append (log, line);
}

static void
cut_last_entry (GString *log)
{
  g_autofree char *line = dup_line_at (log, log->len - 1);

  g_string_truncate (log, log->len - strlen (line));
}

typedef struct
{
  const char *name;
  Target target;
  void (*change) (GString *file); /* NULL for a control, which must verify. */
  const char *words;
} Tampering;

static const Tampering tamperings[] = {
  { N_ ("Nothing is changed in the case"), LOG, NULL, NULL },
  { N_ ("One value in the evidence is changed"), EVIDENCE, change_value, "events.csv" },
  { N_ ("A file of evidence is deleted"), EVIDENCE, delete_file, "events.csv" },
  { N_ ("The decision’s comment is changed"), LOG, change_comment, "hash" },
  { N_ ("The same, and its hash is worked out anew"), LOG, change_comment_and_hash,
    "signature does not match" },
  { N_ ("The decision is removed from the log"), LOG, remove_decision,
    "removed, repeated or reordered" },
  { N_ ("The decision is repeated"), LOG, repeat_decision, "removed, repeated or reordered" },
  { N_ ("The decision is moved to the end"), LOG, move_decision, "removed, repeated or reordered" },
  { N_ ("The log’s last entry is cut off"), LOG, cut_last_entry, "cut short" },
  { N_ ("The second half of the index is overwritten"), INDEX, clear_second_half, "index" },
  { N_ ("Nothing is changed in the seal"), SEAL_FILE, NULL, NULL },
  { N_ ("One value in the seal is changed, and the ZIP is packed again"), SEAL_FILE,
    change_value_and_repack, "changed" },
  { N_ ("Every change has been undone"), LOG, NULL, NULL },
};

/* Sets @files to each target's name in the run's folder. */
static gboolean
prepare (TgSelftestRun *run, GStrv files, GError **error)
{
  g_autofree char *seal = tg_selftest_dup_path (run, SEAL);
  g_autoptr (GBytes) events = tg_known_file_load (TG_KNOWN_STUDY "events.csv");
  g_autofree char *hash = g_compute_checksum_for_bytes (G_CHECKSUM_SHA256, events);
  g_autoptr (TgIdentity) signer = tg_selftest_unlock (run, TG_SELFTEST_PASSPHRASE, error);
  g_autoptr (TgCase) opened =
      signer != NULL ? tg_selftest_import_study (run, "sealed", error) : NULL;
  g_autoptr (TgSnapshot) shown = NULL;

  if (opened == NULL || !tg_selftest_decide (opened, signer, error)
      || !tg_case_seal (opened, signer, seal, TG_SEAL_WITH_EVIDENCE, tg_sealed_review_render, NULL,
                        error))
    return FALSE;
  shown = tg_case_dup_snapshot (opened);
  files[EVIDENCE] = g_strconcat (CASE "/" TG_EVIDENCE_FOLDER "/", hash, NULL);
  files[LOG] = g_strconcat (CASE "/" TG_LOG_FOLDER "/",
                            ((const TgLogEntry *) tg_snapshot_get_entries (shown)->pdata[0])->chain,
                            TG_CHAIN_SUFFIX, NULL);
  files[INDEX] = g_strdup (CASE "/" TG_INDEX_FILE);
  files[SEAL_FILE] = g_strdup (SEAL);
  return TRUE;
}

/* Sets @problem to the first that verifying finds, if any. */
static gboolean
tamper_and_verify (TgSelftestRun *run, const Tampering *tampering, const char *name,
                   GError **problem, GError **error)
{
  g_autofree char *path = tg_selftest_dup_path (run, name);
  g_autofree char *verified =
      tg_selftest_dup_path (run, tampering->target == SEAL_FILE ? SEAL : CASE);
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autoptr (GBytes) original = g_file_load_bytes (file, NULL, NULL, error);
  g_autoptr (GBytes) changed = NULL;
  g_autoptr (TgCaseReport) report = NULL;
  GString *contents;

  if (original == NULL)
    return FALSE;
  contents =
      g_string_new_len (g_bytes_get_data (original, NULL), (gssize) g_bytes_get_size (original));
  if (tampering->change != NULL)
    tampering->change (contents);
  changed = g_string_free_to_bytes (contents);
  if (!tg_selftest_write (run, name, changed, error))
    return FALSE;
  if (g_bytes_get_size (changed) == 0)
    g_remove (path);

  report = tg_case_verify (verified, NULL, problem);
  if (report != NULL)
    tg_case_report_check (report, problem);
  return tg_selftest_write (run, name, original, error);
}

void
tg_selftest_try_tampering (TgSelftestRun *run)
{
  g_auto (GStrv) files = g_new0 (char *, N_TARGETS + 1);
  g_autoptr (GError) unprepared = NULL;
  const gboolean is_prepared = prepare (run, files, &unprepared);

  for (const Tampering *tampering = tamperings; tampering < tamperings + G_N_ELEMENTS (tamperings);
       tampering++)
    {
      g_autoptr (GError) problem = NULL, error = NULL;

      if (is_prepared)
        tamper_and_verify (run, tampering, files[tampering->target], &problem, &error);
      tg_selftest_record (run, &(TgObserved){ .name = _ (tampering->name),
                                              .expected = tampering->change != NULL
                                                              ? _ ("Damage is found")
                                                              : _ ("No damage is found"),
                                              .actual = problem != NULL ? _ ("Damage is found")
                                                                        : _ ("No damage is found"),
                                              .said = problem != NULL ? problem->message : NULL,
                                              .words = tampering->words,
                                              .error = is_prepared ? error : unprepared });
    }
}
