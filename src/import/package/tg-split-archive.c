/* The parts are the evidence. The whole is written beside them only for as long as it is read. */
#include "import/package/tg-split-archive.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-memory.h"
#include "import/package/tg-archive.h"
#include "import/package/tg-evidence.h"
#include "import/package/tg-zip-directory.h"

#include <errno.h>
#include <glib/gstdio.h>

#define CUT_NAME "\\.\\d{3}$"
#define CUT_ARCHIVE_NAME "\\.(zipx?|7z|tar|t?gz|bz2|xz|zst)\\.\\d{3}$"
#define SPREAD_NAME "\\.zx?\\d{2,5}$"
#define LAST_SPREAD_NAME "\\.zipx?$"

static gboolean
is_named (const TgPackageFile *file, const char *pattern)
{
  return g_regex_match_simple (pattern, file->path, G_REGEX_CASELESS, 0);
}

gboolean
tg_split_archive_may_own (const TgPackageFile *file, GBytes *bytes)
{
  const char *dot = strrchr (file->path, '.');

  return dot != NULL && (g_ascii_isdigit (dot[1]) || g_ascii_tolower (dot[1]) == 'z')
         && (is_named (file, CUT_NAME) || is_named (file, SPREAD_NAME)
             || (is_named (file, LAST_SPREAD_NAME) && tg_zip_count_parts (bytes) > 1));
}

/* 0 for the last part of a spread ZIP, which has none. */
static guint
get_number (const TgPackageFile *file)
{
  const char *extension = strrchr (file->path, '.');

  return (guint) g_ascii_strtoull (extension + strcspn (extension, "0123456789"), NULL, 10);
}

static int
compare_parts (gconstpointer a, gconstpointer b)
{
  const guint of_a = get_number (*(TgPackageFile *const *) a) - 1;
  const guint of_b = get_number (*(TgPackageFile *const *) b) - 1;

  return (of_a > of_b) - (of_a < of_b);
}

static GPtrArray *
take_parts (GPtrArray *waiting)
{
  const TgPackageFile *first = waiting->pdata[0];
  const gsize stem_length = (gsize) (strrchr (first->path, '.') + 1 - first->path);
  GPtrArray *parts = g_ptr_array_new ();

  for (guint i = waiting->len; i-- > 0;)
    {
      const TgPackageFile *other = waiting->pdata[i];

      if (strncmp (first->path, other->path, stem_length) == 0
          && strchr (other->path + stem_length, '.') == NULL
          && is_named (other, CUT_NAME) == is_named (first, CUT_NAME))
        g_ptr_array_add (parts, g_ptr_array_steal_index (waiting, i));
    }
  g_ptr_array_sort (parts, compare_parts);
  return parts;
}

/* Logs and whole archives are numbered in the same way. */
static gboolean
are_cut_from_archive (const GPtrArray *parts, const char *folder)
{
  guint n_archives = 0;
  gboolean starts_archive = FALSE;

  for (guint i = 0; i < parts->len; i++)
    {
      const TgPackageFile *part = parts->pdata[i];
      g_autoptr (GBytes) bytes = tg_evidence_map (folder, part->sha256, part->path, NULL);
      const gboolean is_archive = bytes != NULL && tg_archive_recognize (bytes);

      starts_archive |= i == 0 && is_archive;
      n_archives += is_archive && !tg_archive_lacks_end (bytes);
    }
  return n_archives < parts->len
         && (starts_archive || is_named (parts->pdata[0], CUT_ARCHIVE_NAME));
}

static gboolean
write_whole (TgSplitArchive *self, const char *folder, GError **error)
{
  g_autofree char *path = g_build_filename (folder, "joined", NULL);
  FILE *whole = g_fopen (path, "wbe");
  gboolean is_written = whole != NULL;
  gsize size = 0;

  for (guint i = 0; is_written && i < self->parts->len; i++)
    {
      const TgPackageFile *part = self->parts->pdata[i];
      g_autoptr (GBytes) bytes = tg_evidence_map (folder, part->sha256, part->path, NULL);

      if (self->starts != NULL)
        g_array_append_val (self->starts, size);
      is_written = bytes != NULL
                   && (part->size == 0
                       || fwrite (g_bytes_get_data (bytes, NULL), part->size, 1, whole) == 1);
      size += part->size;
    }
  if (whole != NULL && fclose (whole) == 0 && is_written)
    self->bytes = tg_memory_map_file (path);
  if (self->bytes == NULL)
    tg_fail_in_file (error, TG_ERROR_STORAGE, folder, NULL,
                     _ ("Check that the disk has room and that you may write there."),
                     _ ("The parts of a split archive could not be joined (%s)."),
                     g_strerror (errno));
  g_remove (path);
  return self->bytes != NULL;
}

static gboolean
fail_missing (const TgSplitArchive *self, guint number, GError **error)
{
  return tg_fail_in_file (error, TG_ERROR_NOT_FOUND,
                          ((const TgPackageFile *) self->parts->pdata[0])->path, NULL,
                          _ ("Import all its parts together, or the folder that holds them."),
                          _ ("This is part of a split archive, whose part %u is missing."), number);
}

gboolean
tg_split_archive_join (TgSplitArchive *self, GPtrArray *waiting, const char *evidence_folder,
                       GError **error)
{
  const gboolean is_cut = is_named (waiting->pdata[0], CUT_NAME);
  const TgPackageFile *last;
  guint n_numbered = 0;
  guint first_number;

  *self = (TgSplitArchive){ .parts = take_parts (waiting) };
  if (is_cut && !are_cut_from_archive (self->parts, evidence_folder))
    return TRUE;

  /* "split -d" counts from 0. */
  first_number = 1;
  last = self->parts->pdata[self->parts->len - 1];
  if (is_cut && get_number (last) == 0)
    {
      g_ptr_array_insert (self->parts, 0,
                          g_ptr_array_steal_index (self->parts, self->parts->len - 1));
      first_number = 0;
    }
  while (n_numbered < self->parts->len
         && get_number (self->parts->pdata[n_numbered]) == first_number + n_numbered)
    n_numbered++;
  if (is_cut ? n_numbered < self->parts->len
             : n_numbered + 1 != self->parts->len || get_number (last) != 0)
    return fail_missing (self, first_number + n_numbered, error);

  self->path = is_cut ? g_strndup (last->path, (gsize) (strrchr (last->path, '.') - last->path))
                      : g_strdup (last->path);
  self->starts = is_cut ? NULL : g_array_new (FALSE, FALSE, sizeof (gsize));
  if (!write_whole (self, evidence_folder, error))
    return FALSE;
  if (is_cut ? tg_archive_lacks_end (self->bytes)
             : tg_zip_count_parts (self->bytes) > self->parts->len)
    return fail_missing (self, first_number + n_numbered, error);
  return TRUE;
}

void
tg_split_archive_clear (TgSplitArchive *self)
{
  g_free (self->path);
  g_clear_pointer (&self->parts, g_ptr_array_unref);
  g_clear_pointer (&self->bytes, g_bytes_unref);
  g_clear_pointer (&self->starts, g_array_unref);
}
