/* Where a target needs several files, form feeds divide its input. */
#include "fuzz/fuzz-targets.h"

#include "case/entries/tg-manifest.h"
#include "core/tg-digest.h"
#include "fuzz/fuzz-handover.h"
#include "import/binary/tg-xlsx-format.h"
#include "import/package/package-support.h"
#include "import/package/tg-package-verify.h"
#include "import/tg-reader.h"
#include "plan/tg-plan-text.h"
#include "plan/tg-plan.h"

#include <glib/gstdio.h>

#define MAX_QUOTES 3
#define MAX_PACKAGE_FILES 8

static char *
dup_text (GBytes *input)
{
  return g_bytes_get_size (input) > 0
             ? g_utf8_make_valid (g_bytes_get_data (input, NULL), (gssize) g_bytes_get_size (input))
             : g_strdup ("");
}

static void
check_text (const char *text)
{
  g_assert_true (text == NULL || g_utf8_validate (text, -1, NULL));
}

static gboolean
check_outcome (gboolean succeeded, const GError *error)
{
  g_assert_true (succeeded == (error == NULL));
  check_text (error != NULL ? error->message : NULL);
  return succeeded;
}

static void
check_datasets (const TgTrail *trail)
{
  for (guint i = 0; i < tg_trail_get_n_datasets (trail); i++)
    {
      const TgDataset *dataset = tg_trail_get_dataset (trail, i);

      check_text (tg_dataset_get_name (dataset));
      for (guint column = 0; column < tg_dataset_get_n_columns (dataset); column++)
        {
          check_text (tg_dataset_get_column (dataset, column)->name);
          for (guint row = 0; row < tg_dataset_get_n_rows (dataset); row++)
            check_text (tg_dataset_get_cell (dataset, row, (int) column));
        }
    }
}

static void
check_events (const TgTrail *trail, const TgReader *reader, const TgInput *input)
{
  for (TgRow row = 0; row < MIN (tg_trail_get_n_rows (trail), MAX_QUOTES); row++)
    {
      const TgLocation location = tg_trail_get_location (trail, row);
      g_autoptr (GString) cells = g_string_new (NULL);
      g_autoptr (GError) error = NULL;
      g_autofree char *record = reader->quote (input, &location, &error);

      g_assert_no_error (error);
      check_text (record);
      for (TgColumn column = 0; column < TG_N_COLUMNS; column++)
        tg_trail_append_cell (trail, row, column, cells);
      check_text (cells->str);
    }
}

static void
read_with (GBytes *bytes, const TgImportOptions *options)
{
  const TgInput input = { .path = "file.csv", .bytes = bytes, .options = options };
  const TgReader *reader = g_bytes_get_size (bytes) > 0 ? tg_reader_for_input (&input) : NULL;
  g_autoptr (TgTrailBuilder) builder = tg_trail_builder_new (NULL);
  g_autoptr (TgSource) source = tg_source_new (input.path, "", g_bytes_get_size (bytes), "");
  g_autoptr (TgSink) sink = tg_sink_new (builder, source, options, NULL, NULL);
  g_autoptr (TgTrail) trail = NULL;
  g_autoptr (GError) error = NULL;
  const gboolean is_read = reader != NULL && tg_reader_read (reader, &input, sink, &error);

  if (reader == NULL || !check_outcome (is_read, error))
    return;
  tg_sink_finish (sink, &error);
  g_assert_no_error (error);
  for (guint i = 0; i < source->notes->len; i++)
    check_text (tg_messages_get_text (source->notes, i));
  trail = tg_trail_builder_finish (builder);
  check_datasets (trail);
  check_events (trail, reader, &input);
}

static void
run_reader (GBytes *input)
{
  read_with (input, &(TgImportOptions){ .date_order = TG_DATE_ORDER_DMY });
}

/* A mapping, then a table to read with it. What is saved of a mapping must load again. */
static void
run_mapping (GBytes *input)
{
  g_autofree char *text = dup_text (input);
  const gsize length = strcspn (text, "\f");
  g_autofree char *rules = g_strndup (text, length);
  const char *rows = text + length + (text[length] != '\0');
  g_autoptr (GBytes) table = g_bytes_new (rows, strlen (rows));
  g_autoptr (GError) error = NULL;
  g_autoptr (TgMapping) mapping = tg_mapping_parse (rules, "mapping.ini", &error);
  g_autoptr (TgMapping) again = NULL;
  g_autofree char *saved = NULL;

  if (!check_outcome (mapping != NULL, error))
    return;
  read_with (table, &(TgImportOptions){ .mapping = mapping, .aliases = mapping->aliases });
  saved = tg_mapping_dup_text (mapping);
  again = tg_mapping_parse (saved, "saved.ini", &error);
  g_assert_no_error (error);
  g_assert_cmpuint (again->rules->len, ==, mapping->rules->len);
}

/* Mutating a ZIP would only ever break its checksums, so the parts are mutated and then packed. */
static void
run_xlsx (GBytes *input)
{
  static const char *const names[] = {
    "sheet.xml",  "strings.xml", "styles.xml", "workbook.xml", "_rels/workbook.xml.rels",
    "_rels/.rels"
  };
  g_autofree char *text = dup_text (input);
  g_auto (GStrv) parts = g_strsplit (text, "\f", G_N_ELEMENTS (names));
  Member members[G_N_ELEMENTS (names) + 1] = { 0 };
  g_autoptr (GBytes) book = NULL;

  for (gsize i = 0; parts[i] != NULL; i++)
    members[i] = (Member){ names[i], .text = parts[i] };
  book = pack (&(Packing){ .format = "zip", .options = "compression=store" }, members);
  run_reader (book);
}

/* A format's code, then a stored number. */
static void
run_number_format (GBytes *input)
{
  g_autofree char *text = dup_text (input);
  g_auto (GStrv) parts = g_strsplit (text, "\f", 2);
  g_autoptr (GString) shown = g_string_new (NULL);
  TgXlsxFormat format;

  if (g_strv_length (parts) < 2)
    return;
  tg_xlsx_format_init (&format, parts[0]);
  tg_xlsx_format_append (&format, tg_text (parts[1]), FALSE, shown);
  tg_xlsx_format_append (&format, tg_text (parts[1]), TRUE, shown);
  tg_xlsx_format_clear (&format);
  check_text (shown->str);
}

static void
run_time (GBytes *input)
{
  const TgText raw = { g_bytes_get_data (input, NULL), g_bytes_get_size (input) };
  g_autofree char *text = dup_text (input);
  const TgZone *zone = tg_zone_lookup ("Europe/Berlin", NULL);
  TgParsedTime parsed, again;

  for (TgDateOrder order = TG_DATE_ORDER_UNKNOWN; order <= TG_DATE_ORDER_MDY; order++)
    if (tg_time_parse (raw, order, &parsed) == TG_TIME_READ)
      {
        g_autofree char *written = tg_time_to_string (parsed.time);

        tg_zone_to_utc (zone, parsed.time, NULL);
        if (tg_time_parse (tg_text (written), order, &again) == TG_TIME_READ)
          g_assert_cmpint (again.time, ==, parsed.time);
      }
  tg_time_parse_bound (text, TRUE, &parsed.time, NULL);
}

static void
run_plan (GBytes *input)
{
  g_autofree char *text = dup_text (input);
  g_autoptr (GError) error = NULL;
  g_autoptr (TgPlan) plan = tg_plan_parse (text, "plan.ini", &error);
  g_autoptr (TgPlanText) edited = tg_plan_text_new (text);

  check_outcome (plan != NULL, error);
  tg_plan_text_set (edited, "study", "name", "Edited");
  g_assert_cmpstr (tg_plan_text_get (edited, "study", "name"), ==, "Edited");
  g_free (tg_plan_text_to_string (edited));
}

/* A line with its path, then its contents. */
static TgPackageFile *
store_file (const char *folder, const char *part)
{
  const gsize path_length = strcspn (part, "\n");
  const char *contents = part + path_length + (part[path_length] != '\0');
  TgPackageFile *file = g_new0 (TgPackageFile, 1);
  g_autofree char *location = NULL;

  file->path = g_strndup (part, path_length);
  file->size = strlen (contents);
  file->sha256 = tg_digest_hex_of (contents, file->size);
  location = g_build_filename (folder, file->sha256, NULL);
  g_assert_true (
      g_file_set_contents_full (location, contents, -1, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
  return file;
}

static void
run_package (GBytes *input)
{
  g_autofree char *text = dup_text (input);
  g_auto (GStrv) parts = g_strsplit (text, "\f", MAX_PACKAGE_FILES);
  g_autofree char *folder = g_dir_make_tmp ("trailglass-fuzz-XXXXXX", NULL);
  g_autoptr (GPtrArray) files =
      g_ptr_array_new_with_free_func ((GDestroyNotify) tg_package_file_free);
  g_autoptr (GError) error = NULL;
  gboolean is_verified = FALSE;

  for (gsize i = 0; parts[i] != NULL; i++)
    g_ptr_array_add (files, store_file (folder, parts[i]));
  is_verified = tg_package_verify (files, folder, NULL, &error);
  for (guint i = 0; i < files->len; i++)
    {
      g_autofree char *location =
          g_build_filename (folder, ((TgPackageFile *) files->pdata[i])->sha256, NULL);

      g_remove (location);
    }
  g_rmdir (folder);
  check_outcome (is_verified, error);
}

static void
run_archive (GBytes *input)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (TgArchive) archive =
      tg_archive_recognize (input) && !tg_archive_lacks_end (input)
          ? tg_archive_open (input, "a.zip", &(TgArchiveOptions){ .password = "abc" }, NULL)
          : NULL;
  TgArchiveMember member;
  char start[4096];

  while (archive != NULL && error == NULL && tg_archive_next (archive, &member, &error)
         && member.name != NULL)
    {
      check_text (member.name);
      if (tg_archive_read (archive, start, sizeof start, &error) > 0)
        tg_archive_read (archive, start, sizeof start, &error);
    }
  check_outcome (error == NULL, error);
}

static void
read_entry (const char *line)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (TgLogEntry) entry = tg_log_entry_parse (line, strlen (line), &error);
  g_autoptr (TgManifest) manifest = tg_manifest_new (NULL, NULL);

  if (!check_outcome (entry != NULL, error))
    return;
  g_free (tg_log_entry_dup_body_text (entry));
  if (tg_manifest_add (manifest, entry->type, tg_log_entry_get_body (entry)))
    g_free (tg_manifest_dup_stamp (manifest));
}

/* Also with the right hash after it, without which no mutation would get far. */
static void
run_log (GBytes *input)
{
  g_autofree char *text = dup_text (input);
  g_autofree char *hash = tg_digest_hex_of (text, strcspn (text, "\t"));
  g_autofree char *line = g_strdup_printf ("%.*s\t%s%s", (int) strcspn (text, "\t"), text, hash,
                                           text + strcspn (text, "\t"));

  read_entry (text);
  read_entry (line);
}

const FuzzTarget fuzz_targets[] = {
  { "archive", run_archive },
  { "csv", run_reader },
  { "exported-log", fuzz_exported_log },
  { "fhir", run_reader },
  { "json", run_reader },
  { "log", run_log },
  { "mapping", run_mapping },
  { "number-format", run_number_format },
  { "odm", run_reader },
  { "package", run_package },
  { "plan", run_plan },
  { "sas7bdat", run_reader },
  { "seal", fuzz_seal },
  { "time", run_time },
  { "xls", run_reader },
  { "xlsx", run_xlsx },
  { "xpt", run_reader },
  { 0 },
};
