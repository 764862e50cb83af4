/* Streams into a draft beside the destination. */
#include "report/export/tg-output-file.h"

#include "case/tg-case.h"
#include "core/tg-durable.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"

#include <errno.h>

struct _TgOutputFile
{
  char *path;            /* As it was given, for messages. */
  char *destination;     /* Behind any symbolic link. */
  TgAtomicFile *partial; /* NULL for a pipe or device, which cannot be replaced. */
  GOutputStream *stream;
};

static gboolean
fail_to_write (GError **error, const char *path, const char *cause)
{
  return tg_fail_in_file (error, TG_ERROR_STORAGE, path, NULL, _ ("Choose another place."),
                          _ ("It cannot be written: %s."), cause);
}

static gboolean
open_stream (TgOutputFile *self, const char *path, GError **error)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autoptr (GError) cause = NULL;

  self->stream = (GOutputStream *) g_file_append_to (file, G_FILE_CREATE_PRIVATE, NULL, &cause);
  return self->stream != NULL || fail_to_write (error, self->path, cause->message);
}

/* Whether @folder is a case or one of its parts, where a file could replace evidence or the log. */
static gboolean
belongs_to_case (const char *folder)
{
  g_autofree char *parent = g_path_get_dirname (folder);

  return tg_case_exists (folder) || tg_case_exists (parent);
}

static gboolean
open_beside_destination (TgOutputFile *self, GError **error)
{
  g_autofree char *folder = g_path_get_dirname (self->destination);

  if (belongs_to_case (folder))
    return fail_to_write (error, self->path, _ ("it would be inside a case"));
  self->partial = tg_atomic_file_new (folder);
  if (self->partial == NULL)
    return fail_to_write (error, self->path, g_strerror (errno));
  return open_stream (self, tg_atomic_file_get_path (self->partial), error);
}

TgOutputFile *
tg_output_file_new (const char *path, GError **error)
{
  g_autoptr (TgOutputFile) self = g_new0 (TgOutputFile, 1);
  const gboolean is_special =
      g_file_test (path, G_FILE_TEST_EXISTS) && !g_file_test (path, G_FILE_TEST_IS_REGULAR);

  self->path = g_strdup (path);
  self->destination = tg_path_resolve (path);
  if (is_special ? open_stream (self, path, error) : open_beside_destination (self, error))
    return g_steal_pointer (&self);
  return NULL;
}

void
tg_output_file_free (TgOutputFile *self)
{
  if (self->stream != NULL)
    g_output_stream_close (self->stream, NULL, NULL);
  g_clear_object (&self->stream);
  g_clear_pointer (&self->partial, tg_atomic_file_free);
  g_free (self->destination);
  g_free (self->path);
  g_free (self);
}

GOutputStream *
tg_output_file_get_stream (const TgOutputFile *self)
{
  return self->stream;
}

gboolean
tg_output_file_commit (TgOutputFile *self, GError **error)
{
  g_autoptr (GError) cause = NULL;

  if (!g_output_stream_close (self->stream, NULL, &cause))
    return fail_to_write (error, self->path, cause->message);
  if (self->partial != NULL && !tg_atomic_file_commit (self->partial, self->destination))
    return fail_to_write (error, self->path, g_strerror (errno));
  return TRUE;
}

static void
explain_failure (const TgOutputFile *self, GError **error)
{
  g_autoptr (GError) cause = NULL;

  if (error == NULL || *error == NULL || (*error)->domain != G_IO_ERROR
      || (*error)->code == G_IO_ERROR_CANCELLED || (*error)->code == G_IO_ERROR_BROKEN_PIPE)
    return;
  cause = g_steal_pointer (error);
  fail_to_write (error, self->path, cause->message);
}

gboolean
tg_output_file_finish (TgOutputFile *self, gboolean was_written, GError **error)
{
  if (was_written)
    return tg_output_file_commit (self, error);
  explain_failure (self, error);
  return FALSE;
}

gboolean
tg_output_file_save (const char *path, gconstpointer data, gsize length, GError **error)
{
  g_autoptr (TgOutputFile) self = tg_output_file_new (path, error);

  if (self == NULL)
    return FALSE;
  return tg_output_file_finish (
      self, g_output_stream_write_all (self->stream, data, length, NULL, NULL, error), error);
}
