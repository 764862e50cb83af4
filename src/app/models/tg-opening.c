/* A package's case lies in a folder named after the paths, sizes and dates of its files. Opening
 * the same package again so leads back to its decisions, and two of one name never mix. */
#include "app/models/tg-opening.h"

#include "case/deliveries/tg-case-deliveries.h"
#include "case/deliveries/tg-case-import.h"
#include "case/handover/tg-case-rejoin.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "sample/tg-sample.h"

#include <glib/gstdio.h>

#define FINGERPRINT_DIGITS 12
/* These take a moment, which is better than a page that flashes by. */
#define MOST_CHECKED_AT_ONCE 100000
#define MOST_NAME_CHARACTERS 48

TgOpening *
tg_opening_new (TgOpeningKind kind, const char *const *paths, TgCase *opened)
{
  TgOpening *self = g_new0 (TgOpening, 1);

  self->kind = kind;
  self->most_checked_at_once = MOST_CHECKED_AT_ONCE;
  self->options.keeps_unmapped = TRUE;
  self->paths = g_strdupv ((GStrv) paths);
  self->opened = opened != NULL ? tg_case_ref (opened) : NULL;
  return self;
}

TgOpening *
tg_opening_copy (const TgOpening *self)
{
  TgOpening *copy = tg_opening_new (self->kind, (const char *const *) self->paths, self->opened);

  tg_import_options_copy (&self->options, &copy->options);
  return copy;
}

void
tg_opening_free (gpointer self)
{
  TgOpening *opening = self;

  g_strfreev (opening->paths);
  tg_import_options_clear (&opening->options);
  g_clear_pointer (&opening->opened, tg_case_unref);
  g_free (opening->rejoining);
  g_free (opening);
}

gboolean
tg_opening_is_change (const TgOpening *self)
{
  return self->kind == TG_OPENING_ADDITION || self->kind == TG_OPENING_REREAD
         || self->kind == TG_OPENING_WITHDRAWAL;
}

static int
compare_lines (gconstpointer a, gconstpointer b)
{
  return strcmp (*(const char *const *) a, *(const char *const *) b);
}

/* One line for each file. What cannot be read is left for the import to report. */
static GPtrArray *
describe_files (GStrv paths)
{
  GPtrArray *lines = g_ptr_array_new_null_terminated (1, g_free, TRUE);
  GQueue waiting = G_QUEUE_INIT;

  for (GStrv path = paths; *path != NULL; path++)
    g_queue_push_tail (&waiting, g_strdup (*path));
  while (waiting.length > 0)
    {
      g_autofree char *path = g_queue_pop_head (&waiting);
      const gboolean enters = g_strv_contains ((const char *const *) paths, path)
                              || !g_file_test (path, G_FILE_TEST_IS_SYMLINK);
      g_autoptr (GDir) folder = enters ? g_dir_open (path, 0, NULL) : NULL;
      GStatBuf status = { 0 };
      const char *name;

      while (folder != NULL && (name = g_dir_read_name (folder)) != NULL)
        g_queue_push_tail (&waiting, g_build_filename (path, name, NULL));
      if (folder == NULL)
        (void) g_stat (path, &status);
      g_ptr_array_add (lines, g_strdup_printf ("%s %" G_GINT64_FORMAT " %" G_GINT64_FORMAT, path,
                                               (gint64) status.st_size, (gint64) status.st_mtime));
    }
  g_ptr_array_sort (lines, compare_lines);
  return lines;
}

static char *
dup_fingerprint (GStrv paths)
{
  g_autoptr (GPtrArray) lines = describe_files (paths);
  g_autofree char *joined = g_strjoinv ("\n", (GStrv) lines->pdata);
  g_autofree char *digest = g_compute_checksum_for_string (G_CHECKSUM_SHA256, joined, -1);

  return g_strndup (digest, FINGERPRINT_DIGITS);
}

/* "delivery.trailglass" for "/media/delivery.tar.gz". */
static char *
dup_case_name (const char *path)
{
  g_autofree char *base = g_filename_display_basename (path);
  g_autofree char *name =
      g_utf8_substring (base, 0, MIN (g_utf8_strlen (base, -1), MOST_NAME_CHARACTERS));
  char *extension = strrchr (name, '.');

  if (extension != NULL && extension != name && !g_file_test (path, G_FILE_TEST_IS_DIR))
    *extension = '\0';
  if (g_str_has_suffix (name, ".tar"))
    *strrchr (name, '.') = '\0';
  return g_strconcat (name, TG_CASE_SUFFIX, NULL);
}

static char *
dup_home (const char *key)
{
  char *home = g_build_filename (g_get_user_data_dir (), "trailglass", "cases", key, NULL);

  /* If this fails, so does creating the case, which says why. */
  (void) g_mkdir_with_parents (home, 0700);
  return home;
}

static gboolean
rejoin_if_asked (TgOpening *self, const char *folder, GError **error)
{
  if (self->rejoins)
    self->rejoining = tg_case_rejoin (folder, error);
  return !self->rejoins || self->rejoining != NULL;
}

static TgCase *
open_case (TgOpening *self, const char *folder, const TgProgress *progress, GError **error)
{
  g_autoptr (TgCase) opened =
      rejoin_if_asked (self, folder, error) ? tg_case_open_log (folder, error) : NULL;
  g_autoptr (TgSnapshot) snapshot = NULL;

  self->can_rejoin = opened == NULL && !self->rejoins && tg_case_can_rejoin (folder);
  if (opened == NULL || !tg_case_load (opened, progress, error))
    return NULL;
  snapshot = tg_case_dup_snapshot (opened);
  if (tg_snapshot_get_viewer (snapshot)->refusal == NULL
      && tg_trail_get_n_rows (tg_snapshot_get_trail (snapshot)) <= self->most_checked_at_once
      && !tg_case_run_checks (opened, progress, error))
    return NULL;
  return g_steal_pointer (&opened);
}

static TgCase *
import_package (TgOpening *self, const TgProgress *progress, GError **error)
{
  g_autofree char *fingerprint = dup_fingerprint (self->paths);
  g_autofree char *home = dup_home (fingerprint);
  g_autofree char *name = dup_case_name (self->paths[0]);
  g_autofree char *folder = g_build_filename (home, name, NULL);
  g_autoptr (GError) fault = NULL;
  TgCase *opened = tg_case_import_into (folder, (const char *const *) self->paths, &self->options,
                                        progress, &self->result, &fault);

  /* The package's case has accounts by now, or has been replaced. It holds these files already. */
  if ((g_error_matches (fault, TG_ERROR, TG_ERROR_DENIED) && tg_case_exists (folder))
      || (g_error_matches (fault, TG_ERROR, TG_ERROR_DAMAGED) && tg_case_can_rejoin (folder)))
    return open_case (self, folder, progress, error);
  if (fault != NULL)
    g_propagate_error (error, g_steal_pointer (&fault));
  if (opened == NULL)
    (void) g_rmdir (home);
  return opened;
}

static TgCase *
open_sample (TgOpening *self, const TgProgress *progress, GError **error)
{
  g_autofree char *home = dup_home ("sample");
  g_autofree char *package = g_build_filename (home, "sample-study", NULL);
  g_autofree char *folder = g_strconcat (package, TG_CASE_SUFFIX, NULL);
  const char *const paths[] = { package, NULL };

  if (tg_case_exists (folder))
    return open_case (self, folder, progress, error);
  if (!g_file_test (package, G_FILE_TEST_EXISTS) && !tg_sample_write (package, 0, progress, error))
    return NULL;
  return tg_case_import_into (folder, paths, NULL, progress, &self->result, error);
}

gboolean
tg_opening_run (gpointer self, const TgProgress *progress, GError **error)
{
  TgOpening *opening = self;

  switch (opening->kind)
    {
    case TG_OPENING_ADDITION:
      return tg_case_import (opening->opened, (const char *const *) opening->paths,
                             &opening->options, progress, &opening->result, error);
    case TG_OPENING_REREAD:
      return tg_case_reread (opening->opened, (const char *const *) opening->paths,
                             &opening->options, progress, error);
    case TG_OPENING_WITHDRAWAL:
      return tg_case_withdraw (opening->opened, opening->paths[0], opening->paths[1], progress,
                               error);
    case TG_OPENING_CASE:
      opening->opened = open_case (opening, opening->paths[0], progress, error);
      break;
    case TG_OPENING_PACKAGE:
      opening->opened = import_package (opening, progress, error);
      break;
    case TG_OPENING_SAMPLE:
      opening->opened = open_sample (opening, progress, error);
      break;
    }
  return opening->opened != NULL;
}

char *
tg_opening_dup_title (const TgOpening *self)
{
  if (self->kind == TG_OPENING_SAMPLE)
    return g_strdup (_ ("Preparing the Sample Study"));
  if (self->kind == TG_OPENING_REREAD || self->kind == TG_OPENING_WITHDRAWAL)
    return g_strdup (_ ("Reading the Evidence Again"));

  const guint n_paths = g_strv_length (self->paths);
  g_autofree char *name = g_filename_display_basename (self->paths[0]);

  if (n_paths > 1)
    return g_strdup_printf (ngettext ("Importing %u File", "Importing %u Files", n_paths), n_paths);
  return g_strdup_printf (self->kind == TG_OPENING_CASE ? _ ("Opening %s") : _ ("Importing %s"),
                          name);
}

char *
tg_opening_dup_outcome (const TgOpening *self)
{
  const TgImportResult *result = &self->result;
  g_autofree char *events = tg_text_format_count (result->events);
  g_autofree char *rows = tg_text_format_count (result->rows);

  if (self->kind == TG_OPENING_REREAD)
    return g_strdup (_ ("The evidence was read again"));
  if (self->kind == TG_OPENING_WITHDRAWAL)
    return g_strdup (_ ("The delivery was withdrawn"));
  if (result->is_seal)
    return g_strdup (_ ("The seal is verified. This is a copy of its case."));
  if (result->n_sources == 0)
    return result->n_known_files > 0 ? g_strdup (_ ("The case already holds these files")) : NULL;
  if (result->events == 0 && result->rows > 0)
    return g_strdup_printf (
        ngettext ("Imported %s dataset row", "Imported %s dataset rows", result->rows), rows);
  return g_strdup_printf (ngettext ("Imported %s event", "Imported %s events", result->events),
                          events);
}
