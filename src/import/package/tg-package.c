/* Walks folders and archives. Each file is read once, hashed while it is copied, and from then on
 * only the copy is used, so what is analysed is what is kept. */
#include "import/package/tg-package.h"

#include "core/tg-durable.h"
#include "core/tg-error.h"
#include "core/tg-free-space.h"
#include "core/tg-i18n.h"
#include "core/tg-limits.h"
#include "core/tg-message.h"
#include "core/tg-text.h"
#include "import/package/tg-evidence.h"
#include "import/package/tg-package-verify.h"
#include "import/package/tg-split-archive.h"

#include <glib/gstdio.h>

#define BUFFER_BYTES TG_MEBIBYTE

typedef struct
{
  const char *evidence_folder;
  const char *excluded;
  TgArchiveOptions options;
  const TgProgress *progress;
  GPtrArray *files;
  char *buffer;
  GPtrArray *parts;  /* Files of the present folder or archive that may belong to split archives. */
  guint64 allowance; /* The bytes that the present outermost archive may still unpack to. */
} Unpacker;

/* Where a file's bytes come from. With neither stream nor archive, it is a link. */
typedef struct
{
  GInputStream *stream;
  guint64 size; /* Of the stream. */
  TgArchive *archive;
  guint depth; /* The number of archives around it. */
} Origin;

static gboolean add_file (Unpacker *self, const char *path, Origin origin, GError **error);
static gboolean add_split_archives (Unpacker *self, GError **error);

void
tg_package_file_free (TgPackageFile *self)
{
  g_free (self->path);
  g_free (self->sha256);
  g_free (self);
}

TgMessage *
tg_package_file_dup_verdict (const TgPackageFile *self)
{
  g_autoptr (TgMessages) verdict = NULL;

  if (self->n_verified == 0)
    return NULL;
  verdict = tg_messages_new ();
  tg_messages_add (verdict,
                   NN_ ("Verified on import: the %u file listed here matched its checksum.",
                        "Verified on import: all %u files listed here matched their checksums.",
                        self->n_verified),
                   self->n_verified);
  if (self->n_unlisted > 0)
    tg_messages_add (verdict,
                     NN_ (" %u other file in its folder has no checksum.",
                          " %u other files in its folder have no checksum.", self->n_unlisted),
                     self->n_unlisted);
  return tg_messages_join (verdict, "");
}

static gboolean
fail_over_limit (const char *path, const char *problem, GError **error)
{
  return tg_fail_in_file (error, TG_ERROR_LIMIT, path, NULL,
                          _ ("If you trust the package, unpack it and import the files you need."),
                          "%s", problem);
}

static gssize
read_more (Unpacker *self, const char *path, Origin origin, GError **error)
{
  gssize length = 0;

  if (origin.stream != NULL)
    length = g_input_stream_read (origin.stream, self->buffer, BUFFER_BYTES, NULL, error);
  if (length < 0)
    g_prefix_error (error, "%s: ", path);
  if (origin.archive == NULL)
    return length;

  length = tg_archive_read (origin.archive, self->buffer, BUFFER_BYTES, error);
  if (length > 0 && (guint64) length > self->allowance)
    {
      fail_over_limit (path, _ ("The archive unpacks to far more than real data would."), error);
      return -1;
    }
  self->allowance -= (guint64) MAX (length, 0);
  return length;
}

static gboolean
check_disk (const Unpacker *self, const char *path, guint64 size, GError **error)
{
  const guint64 available =
      size > BUFFER_BYTES ? tg_measure_free_disk (self->evidence_folder) : size;
  g_autofree char *size_text = size > available ? g_format_size (size) : NULL;
  g_autofree char *available_text = size > available ? g_format_size (available) : NULL;

  return size <= available
         || tg_fail_in_file (error, TG_ERROR_STORAGE, path, NULL,
                             _ ("Make room, or put the case on another disk."),
                             _ ("The case keeps a copy of this file, which needs %s of disk. Only "
                                "%s is free."),
                             size_text, available_text);
}

static gboolean
copy_bytes (Unpacker *self, TgPackageFile *file, Origin origin, GError **error)
{
  g_autoptr (TgEvidenceWriter) writer = tg_evidence_writer_new (self->evidence_folder, error);
  g_autofree char *stage = tg_dup_for_user (N_ ("Copying %s"), file->path);
  gssize length;

  if (writer == NULL || !check_disk (self, file->path, origin.size, error))
    return FALSE;
  do
    {
      const double fraction = origin.size > 0 ? (double) file->size / (double) origin.size : -1;

      if (!tg_progress_step (self->progress, stage, MIN (fraction, 1), error))
        return FALSE;
      length = read_more (self, file->path, origin, error);
      if (length < 0 || !tg_evidence_writer_add (writer, self->buffer, (gsize) length, error))
        return FALSE;
      file->size += (guint64) length;
    }
  while (length > 0);

  file->sha256 = tg_evidence_writer_finish (writer, error);
  return file->sha256 != NULL;
}

static gboolean
add_members (Unpacker *self, TgArchive *archive, const char *path, guint depth, GError **error)
{
  TgArchiveMember member;

  while (tg_archive_next (archive, &member, error))
    {
      const Origin origin = { .archive = member.is_file ? archive : NULL, .depth = depth };
      g_autofree char *member_path = g_strconcat (path, "/", member.name, NULL);

      if (member.name == NULL)
        return add_split_archives (self, error);
      if (!add_file (self, member_path, origin, error))
        return FALSE;
    }
  return FALSE;
}

static gboolean
add_archive (Unpacker *self, const char *path, GBytes *bytes, const GArray *part_starts,
             guint depth, GError **error)
{
  const TgArchiveOptions options = { self->options.password, self->options.encoding, part_starts };
  g_autoptr (GPtrArray) parts = g_ptr_array_new ();
  GPtrArray *outer_parts = self->parts;
  g_autoptr (TgArchive) archive = NULL;
  gboolean is_added;

  if (depth > TG_MAX_ARCHIVE_DEPTH)
    return fail_over_limit (path, _ ("Too many archives lie inside one another."), error);
  if (depth == 1)
    self->allowance = tg_expansion_allowance (g_bytes_get_size (bytes));

  archive = tg_archive_open (bytes, path, &options, error);
  self->parts = parts;
  is_added = archive != NULL && add_members (self, archive, path, depth, error);
  self->parts = outer_parts;
  return is_added;
}

static gboolean
open_if_archive (Unpacker *self, TgPackageFile *file, gboolean may_wait, GError **error)
{
  g_autoptr (GBytes) bytes =
      tg_evidence_map (self->evidence_folder, file->sha256, file->path, error);

  if (bytes == NULL)
    return FALSE;
  if (may_wait && file->kind == TG_PACKAGE_FILE && tg_split_archive_may_own (file, bytes))
    g_ptr_array_add (self->parts, file);
  else if (tg_archive_recognize (bytes))
    {
      file->kind = TG_PACKAGE_ARCHIVE;
      return add_archive (self, file->path, bytes, NULL, file->depth + 1, error);
    }
  return TRUE;
}

static gboolean
add_split_archives (Unpacker *self, GError **error)
{
  while (self->parts->len > 0)
    {
      const guint depth = ((const TgPackageFile *) self->parts->pdata[0])->depth + 1;
      g_auto (TgSplitArchive) split = { 0 };

      if (!tg_split_archive_join (&split, self->parts, self->evidence_folder, error))
        return FALSE;
      for (guint i = 0; i < split.parts->len; i++)
        if (split.bytes != NULL)
          ((TgPackageFile *) split.parts->pdata[i])->kind = TG_PACKAGE_ARCHIVE;
        else if (!open_if_archive (self, split.parts->pdata[i], FALSE, error))
          return FALSE;
      if (split.bytes != NULL
          && !add_archive (self, split.path, split.bytes, split.starts, depth, error))
        return FALSE;
    }
  return TRUE;
}

static gboolean
add_file (Unpacker *self, const char *path, Origin origin, GError **error)
{
  TgPackageFile *file = g_new0 (TgPackageFile, 1);

  g_ptr_array_add (self->files, file);
  file->path = g_utf8_make_valid (path, -1);
  file->depth = origin.depth;
  file->kind = origin.stream != NULL || origin.archive != NULL ? TG_PACKAGE_FILE : TG_PACKAGE_LINK;
  if (self->files->len > TG_MAX_PACKAGE_FILES)
    return fail_over_limit (path, _ ("The package holds too many files."), error);
  return copy_bytes (self, file, origin, error) && open_if_archive (self, file, TRUE, error);
}

static gboolean
fail_to_read (const char *location, const GError *failure, GError **error)
{
  return tg_fail_in_file (error, TG_ERROR_NOT_FOUND, location, NULL,
                          _ ("Check the name, and that you may read it."),
                          _ ("This could not be read (%s)."), failure->message);
}

static gboolean
add_location (Unpacker *self, const char *location, const char *path, GError **error)
{
  g_autoptr (GFile) file = g_file_new_for_path (location);
  g_autoptr (GFileInputStream) stream = NULL;
  g_autoptr (GError) failure = NULL;
  g_autoptr (GDir) dir = NULL;
  const char *name;
  const gboolean is_folder = g_file_test (location, G_FILE_TEST_IS_DIR);
  GStatBuf status = { 0 };

  if (g_stat (location, &status) == 0 && !is_folder
      && !g_file_test (location, G_FILE_TEST_IS_REGULAR))
    return add_file (self, path, (Origin){ 0 }, error);
  if (!is_folder)
    {
      stream = g_file_read (file, NULL, &failure);
      if (stream == NULL)
        return fail_to_read (location, failure, error);
      return add_file (
          self, path, (Origin){ .stream = G_INPUT_STREAM (stream), .size = status.st_size }, error);
    }
  if (tg_paths_are_same_file (location, self->excluded))
    return TRUE;

  dir = g_dir_open (location, 0, &failure);
  if (dir == NULL)
    return fail_to_read (location, failure, error);
  while ((name = g_dir_read_name (dir)) != NULL)
    {
      g_autofree char *child = g_build_filename (location, name, NULL);
      g_autofree char *child_path = g_strconcat (path, "/", name, NULL);

      if (g_file_test (child, G_FILE_TEST_IS_SYMLINK)
              ? !add_file (self, child_path, (Origin){ 0 }, error)
              : !add_location (self, child, child_path, error))
        return FALSE;
    }
  return TRUE;
}

static int
compare_files (gconstpointer a, gconstpointer b, gpointer unused)
{
  return tg_text_compare_natural ((*(TgPackageFile *const *) a)->path,
                                  (*(TgPackageFile *const *) b)->path);
}

static void
sort_from (GPtrArray *files, guint first)
{
  if (files->len > first)
    g_qsort_with_data (files->pdata + first, (int) (files->len - first), sizeof (gpointer),
                       compare_files, NULL);
}

GPtrArray *
tg_package_unpack (const char *const *paths, const char *evidence_folder, const char *excluded,
                   const TgArchiveOptions *options, const TgProgress *progress, GError **error)
{
  g_autoptr (GPtrArray) files =
      g_ptr_array_new_with_free_func ((GDestroyNotify) tg_package_file_free);
  g_autofree char *buffer = g_malloc (BUFFER_BYTES);
  g_autoptr (GPtrArray) parts = g_ptr_array_new ();
  Unpacker self = { evidence_folder, excluded, options != NULL ? *options : (TgArchiveOptions){ 0 },
                    progress,        files,    buffer,
                    parts,           0 };
  guint n_whole;

  for (gsize i = 0; paths[i] != NULL; i++)
    {
      g_autofree char *absolute = g_canonicalize_filename (paths[i], NULL);
      g_autofree char *name = g_path_get_basename (absolute);
      const guint first = files->len;

      if (!add_location (&self, paths[i], name, error))
        return NULL;
      sort_from (files, first);
    }
  n_whole = files->len;
  if (!add_split_archives (&self, error))
    return NULL;
  sort_from (files, n_whole);
  return tg_package_verify (files, evidence_folder, progress, error) ? g_steal_pointer (&files)
                                                                     : NULL;
}
