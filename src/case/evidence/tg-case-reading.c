/* Turns manifest items into sources, and quotes their records. */
#include "case/evidence/tg-case-reading.h"

#include "case/evidence/tg-block-sums.h"
#include "case/evidence/tg-case-layout.h"
#include "core/tg-error.h"
#include "core/tg-free-space.h"
#include "core/tg-i18n.h"
#include "core/tg-language.h"
#include "import/binary/tg-xlsx-reader.h"
#include "import/package/tg-evidence.h"
#include "import/table/tg-plan-reader.h"
#include "import/table/tg-table-sample.h"
#include "import/tg-decode.h"
#include "import/tg-file-kind.h"
#include "store/tg-capacity.h"

typedef struct
{
  const char *case_folder;
  const TgManifestItem *item;
  gboolean is_importing;
  const TgProgress *progress;
  GHashTable *checked;     /* The hashes of evidence found whole; may be NULL. */
  TgImportOptions options; /* Borrowed. */
} Reading;

static GBytes *
map_checked (const Reading *reading, const TgPackageFile *file, GError **error)
{
  g_autofree char *incoming = g_build_filename (reading->case_folder, TG_INCOMING_FOLDER, NULL);
  g_autofree char *evidence = g_build_filename (reading->case_folder, TG_EVIDENCE_FOLDER, NULL);
  GBytes *fresh =
      reading->is_importing ? tg_evidence_map (incoming, file->sha256, file->path, NULL) : NULL;

  if (fresh != NULL)
    return fresh;
  if ((reading->checked == NULL || !g_hash_table_contains (reading->checked, file->sha256))
      && !tg_evidence_check (evidence, file->sha256, file->path, reading->progress, error))
    return NULL;
  if (reading->checked != NULL)
    g_hash_table_add (reading->checked, file->sha256);
  return tg_evidence_map (evidence, file->sha256, file->path, error);
}

/* The base name of @file if it is beside @input, else NULL. */
static const char *
get_sibling_name (const TgInput *input, const TgPackageFile *file)
{
  const char *slash = strrchr (input->path, '/');
  const gsize folder_length = slash != NULL ? (gsize) (slash + 1 - input->path) : 0;

  return strncmp (file->path, input->path, folder_length) == 0 ? file->path + folder_length : NULL;
}

static GBytes *
open_sibling (const TgInput *input, const char *name)
{
  const Reading *reading = input->package;
  const GPtrArray *files = reading->item->delivery->files;

  for (guint i = 0; i < files->len; i++)
    {
      const char *other = get_sibling_name (input, files->pdata[i]);

      if (other != NULL && g_ascii_strcasecmp (other, name) == 0)
        return map_checked (reading, files->pdata[i], NULL);
    }
  return NULL;
}

static GStrv
list_siblings (const TgInput *input)
{
  const GPtrArray *files = ((const Reading *) input->package)->item->delivery->files;
  g_autoptr (GStrvBuilder) names = g_strv_builder_new ();

  for (guint i = 0; i < files->len; i++)
    {
      const char *name = get_sibling_name (input, files->pdata[i]);

      if (name != NULL && strchr (name, '/') == NULL)
        g_strv_builder_add (names, name);
    }
  return g_strv_builder_end (names);
}

static TgInput
make_input (const Reading *reading, GBytes *bytes)
{
  return (TgInput){ .path = reading->item->file->path,
                    .bytes = bytes,
                    .options = &reading->options,
                    .open_sibling = open_sibling,
                    .package = (gpointer) reading,
                    .list_siblings = list_siblings };
}

static TgSource *
new_source (const TgManifestItem *item, const char *format)
{
  TgSource *source = tg_source_new (item->file->path, item->file->sha256, item->file->size, format);

  source->snapshot = g_strdup (item->delivery->name);
  source->import = g_strdup (item->delivery->key);
  return source;
}

/* Takes @note, which may be NULL. */
static gboolean
add_unread (TgTrailBuilder *builder, const TgManifestItem *item, const char *format,
            TgMessage *note)
{
  g_autoptr (TgSource) source = new_source (item, format);

  if (note != NULL)
    tg_source_add_note (source, note);
  tg_trail_builder_begin_source (builder, source);
  return TRUE;
}

/* @property tells a workbook, which is surely data, from a file that may be only a document. */
static gboolean
add_explained (TgTrailBuilder *builder, const TgManifestItem *item, const char *property,
               const char *advice)
{
  g_autoptr (TgSource) source = new_source (item, TG_FORMAT_ATTACHMENT);

  tg_source_add_note (source, tg_message_new (N_ ("Kept, but not read. %s"), TG_WORDS (advice)));
  tg_source_set_property (source, property, advice);
  tg_trail_builder_begin_source (builder, source);
  return TRUE;
}

/* The first release kept any binary workbook as an attachment, and its cases must still open. So
 * one whose tables cannot be read stays an attachment, which says why. */
static GError *
try_workbook (const TgInput *input)
{
  g_autoptr (TgTrailBuilder) scratch = tg_trail_builder_new (NULL);
  g_autoptr (TgSource) source = tg_source_new (input->path, "", 0, tg_xls_reader.id);
  GError *failure = NULL;
  g_autoptr (TgSink) sink = tg_sink_new (scratch, source, input->options, NULL, &failure);

  if (sink != NULL && tg_reader_read (&tg_xls_reader, input, sink, &failure))
    tg_sink_finish (sink, &failure);
  return failure;
}

static gboolean
add_file (TgTrailBuilder *builder, const Reading *reading, GError **error)
{
  const TgManifestItem *item = reading->item;
  g_autoptr (GBytes) bytes = map_checked (reading, item->file, error);
  const TgInput input = make_input (reading, bytes);
  g_autoptr (TgSource) source = NULL;
  g_autoptr (TgSink) sink = NULL;
  g_autoptr (GError) failure = NULL;
  g_autofree char *sums = NULL;
  const TgReader *reader;
  const char *advice;

  if (bytes == NULL)
    return FALSE;
  reader = tg_delivery_names_plan (item->delivery, item->file) ? &tg_plan_reader
                                                               : tg_reader_for_input (&input);
  failure = reader == &tg_xls_reader ? try_workbook (&input) : NULL;
  if (failure != NULL)
    return add_explained (builder, item, "advice", failure->message);
  advice = reader == NULL ? tg_spreadsheet_get_advice (&input) : NULL;
  if (advice != NULL)
    return add_explained (builder, item, "advice", advice);
  advice = reader == NULL ? tg_file_kind_explain (bytes) : NULL;
  if (advice != NULL)
    return add_explained (builder, item, "explanation", advice);
  if (reader == NULL)
    return add_unread (builder, item, TG_FORMAT_ATTACHMENT,
                       tg_message_new (N_ ("Kept, but not read: its format was not recognised.")));

  source = new_source (item, reader->id);
  sums = tg_block_sums_new (bytes);
  tg_source_set_property (source, TG_PROPERTY_BLOCK_SUMS, sums);
  sink = tg_sink_new (builder, source, &reading->options, reading->progress, error);
  return sink != NULL && tg_reader_read (reader, &input, sink, error)
         && tg_sink_finish (sink, error);
}

static gboolean
add_item (TgTrailBuilder *builder, const Reading *reading, GError **error)
{
  const TgManifestItem *item = reading->item;
  TgMessage *note = tg_package_file_dup_verdict (item->file);

  if (note != NULL)
    return add_unread (builder, item, TG_FORMAT_CHECKSUMS, note);
  if (item->file->kind == TG_PACKAGE_ARCHIVE)
    return add_unread (builder, item, TG_FORMAT_ARCHIVE, NULL);
  if (item->file->kind == TG_PACKAGE_LINK)
    return add_unread (builder, item, TG_FORMAT_LINK,
                       tg_message_new (N_ ("A link or special file, which was not followed.")));
  if (item->file->size == 0)
    return add_unread (builder, item, TG_FORMAT_ATTACHMENT,
                       tg_message_new (N_ ("The file is empty.")));
  if (item->original == NULL)
    return add_file (builder, reading, error);

  note =
      tg_message_new (N_ ("The same bytes as %s, so not read again."), item->original->file->path);
  return add_unread (builder, item, TG_FORMAT_COPY, note);
}

static gboolean
has_dropped_repeats (const TgTrail *base)
{
  for (guint i = 0; i < tg_trail_get_n_sources (base); i++)
    {
      const TgSource *source = tg_trail_get_source (base, i);

      if (tg_source_get_property (source, TG_PROPERTY_REPEATS) != NULL
          && tg_source_get_property (source, TG_PROPERTY_KEEPS_REPEATS) == NULL)
        return TRUE;
    }
  return FALSE;
}

/* A trail keeps only the ids of the repeats that it dropped. A rebuild meets them whole, which
 * matters where an event takes its form or its subject's key from other events. */
static gboolean
can_continue (const TgTrail *base, const TgManifest *manifest)
{
  if (base == NULL || !has_dropped_repeats (base))
    return base != NULL;
  for (guint i = 0; i < manifest->items->len; i++)
    if (((const TgManifestItem *) manifest->items->pdata[i])->options.subjects_per_site)
      return FALSE;
  return tg_trail_get_events (base)->flags.largest < TG_FLAG_DERIVE_FORM;
}

TgTrail *
tg_case_read_trail (const char *case_folder, const TgManifest *manifest, const TgTrail *base,
                    gboolean is_importing, const TgProgress *progress, GError **error)
{
  TG_IN_ENGLISH (error);
  const gboolean continues = can_continue (base, manifest);
  g_autoptr (TgTrailBuilder) builder = tg_trail_builder_new (continues ? base : NULL);
  g_autoptr (GHashTable) checked = g_hash_table_new (g_str_hash, g_str_equal);

  if (is_importing)
    tg_trail_builder_set_capacity (
        builder, &(TgCapacity){ tg_measure_free_memory (), tg_measure_free_disk (case_folder) });
  for (guint i = continues ? tg_trail_get_n_sources (base) : 0; i < manifest->items->len; i++)
    {
      const TgManifestItem *item = g_ptr_array_index (manifest->items, i);
      Reading reading = { case_folder, item, is_importing, progress, checked, item->options };

      if (!tg_aliases_is_empty (manifest->standing->aliases))
        reading.options.aliases = manifest->standing->aliases;
      if (!tg_manifest_holds (manifest, item->file))
        add_unread (
            builder, item, TG_FORMAT_NOT_HELD,
            tg_message_new (
                N_ ("Not held: the log names this file, but this copy never received it. Import "
                    "it to see its events and findings.")));
      else if (!add_item (builder, &reading, error))
        return NULL;
    }
  if (!tg_progress_step (progress, _ ("Putting events in order"), -1, error))
    return NULL;
  return tg_trail_builder_finish (builder);
}

/* The record with its indentation, after a line break so that it cannot pass for a mark. Moves
 * @location into it. NULL unless the record can be quoted alone, and its blocks are as they were.
 */
static GBytes *
cut_excerpt (GBytes *file, const TgSource *source, const char *sums, TgLocation *location)
{
  const char *plain = tg_source_get_property (source, TG_PROPERTY_PLAIN_BYTES);
  const guint64 length = plain != NULL ? g_ascii_strtoull (plain, NULL, 10) : 0;
  const guint64 mark = g_bytes_get_size (file) - length;
  const char *bytes = g_bytes_get_data (file, NULL);
  guint64 begin = mark + location->offset;
  const guint64 end = begin + location->length;

  if ((mark != 0 && mark != strlen ("\uFEFF")) || location->offset > length
      || location->length > length - location->offset)
    return NULL;
  while (begin > mark && (bytes[begin - 1] == ' ' || bytes[begin - 1] == '\t'))
    begin--;
  if (!tg_block_sums_match (sums, file, begin - MIN (begin, 1), end))
    return NULL;
  location->offset = 1 + mark + location->offset - begin;
  return g_string_free_to_bytes (
      g_string_append_len (g_string_new ("\n"), bytes + begin, (gssize) (end - begin)));
}

/* As much of a large file as is needed to quote @location, which is moved to suit. NULL for a small
 * one, or in any doubt: the file's hash then decides. */
static GBytes *
map_by_block_sums (const Reading *reading, const TgSource *source, TgLocation *location)
{
  const char *sums = tg_source_get_property (source, TG_PROPERTY_BLOCK_SUMS);
  g_autofree char *evidence = g_build_filename (reading->case_folder, TG_EVIDENCE_FOLDER, NULL);
  g_autoptr (GBytes) file =
      sums != NULL ? tg_evidence_map (evidence, source->sha256, source->path, NULL) : NULL;
  GBytes *excerpt = file != NULL ? cut_excerpt (file, source, sums, location) : NULL;

  if (excerpt == NULL && file != NULL
      && tg_block_sums_match (sums, file, 0, g_bytes_get_size (file)))
    return g_steal_pointer (&file);
  return excerpt;
}

char *
tg_case_read_record (const char *case_folder, const TgManifestItem *item, const TgSource *source,
                     const TgLocation *location, GError **error)
{
  const Reading reading = { .case_folder = case_folder, .item = item, .options = item->options };
  const TgReader *reader = tg_reader_for_id (source->format);
  TgLocation place = *location;
  g_autoptr (GBytes) bytes = NULL;
  TgInput input;

  if (reader == NULL || reader->quote == NULL)
    {
      tg_fail (error, TG_ERROR_UNSUPPORTED, _ ("%s has no records to show."), item->file->path);
      return NULL;
    }
  bytes = map_by_block_sums (&reading, source, &place);
  if (bytes == NULL)
    bytes = map_checked (&reading, item->file, error);
  input = make_input (&reading, bytes);
  return bytes != NULL ? reader->quote (&input, &place, error) : NULL;
}

GPtrArray *
tg_case_read_samples (const char *case_folder, const TgManifestItem *item, GError **error)
{
  const Reading reading = { .case_folder = case_folder, .item = item, .options = item->options };
  g_autoptr (GBytes) bytes = map_checked (&reading, item->file, error);
  const TgInput input = make_input (&reading, bytes);

  return bytes != NULL ? tg_table_samples_read (&input, error) : NULL;
}
