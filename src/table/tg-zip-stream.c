#include "table/tg-zip-stream.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-parallel.h"

#include <archive.h>
#include <archive_entry.h>

#define BLOCK_BYTES (256 * 1024)

struct _TgZipStream
{
  struct archive *zip;
  GOutputStream *stream;
  TgPipe *pipe;
  GError *error; /* The first failure. Set atomically, since the pipe's thread may set it. */
  gboolean is_abandoned;
};

static la_ssize_t
write_block (struct archive *zip, void *data, const void *block, size_t length)
{
  TgZipStream *self = data;
  GError *error = NULL;

  if (self->error != NULL || self->is_abandoned)
    return -1;
  if (g_output_stream_write_all (self->stream, block, length, NULL, NULL, &error))
    return (la_ssize_t) length;
  g_atomic_pointer_set (&self->error, error);
  return -1;
}

static void
require (TgZipStream *self, gboolean has_succeeded)
{
  GError *error = NULL;

  if (has_succeeded || self->error != NULL)
    return;
  tg_fail (&error, TG_ERROR_LIMIT, _ ("The workbook cannot be put together (%s). Export as CSV."),
           archive_error_string (self->zip));
  g_atomic_pointer_set (&self->error, error);
}

static void
compress (gpointer item, gpointer data)
{
  g_autoptr (GString) text = item;
  TgZipStream *self = data;

  if (self->error == NULL)
    require (self, archive_write_data (self->zip, text->str, text->len) == (la_ssize_t) text->len);
}

TgZipStream *
tg_zip_stream_new (GOutputStream *stream, gboolean is_zip64)
{
  TgZipStream *self = g_new0 (TgZipStream, 1);

  self->stream = stream;
  self->pipe = tg_pipe_new (compress, self);
  self->zip = archive_write_new ();
  archive_write_set_format_zip (self->zip);
  archive_write_set_format_option (self->zip, "zip", "compression-level", "2");
  archive_write_set_format_option (self->zip, "zip", "zip64", is_zip64 ? "1" : NULL);
  archive_write_set_bytes_per_block (self->zip, BLOCK_BYTES);
  archive_write_set_bytes_in_last_block (self->zip, 1);
  require (self, archive_write_open (self->zip, self, NULL, write_block, NULL) == ARCHIVE_OK);
  return self;
}

void
tg_zip_stream_free (TgZipStream *self)
{
  tg_pipe_free (self->pipe);
  self->is_abandoned = TRUE;
  archive_write_free (self->zip);
  g_clear_error (&self->error);
  g_free (self);
}

void
tg_zip_stream_begin_member (TgZipStream *self, const char *name)
{
  struct archive_entry *entry = archive_entry_new ();

  archive_entry_set_pathname (entry, name);
  archive_entry_set_mode (entry, AE_IFREG | 0644);
  tg_pipe_drain (self->pipe);
  if (self->error == NULL)
    require (self, archive_write_header (self->zip, entry) == ARCHIVE_OK);
  archive_entry_free (entry);
}

static gboolean
check (TgZipStream *self, GError **error)
{
  const GError *failure = g_atomic_pointer_get (&self->error);

  if (failure != NULL)
    g_propagate_error (error, g_error_copy (failure));
  return failure == NULL;
}

gboolean
tg_zip_stream_add (TgZipStream *self, GString *text, GError **error)
{
  tg_pipe_push (self->pipe, text);
  return check (self, error);
}

gboolean
tg_zip_stream_finish (TgZipStream *self, GError **error)
{
  tg_pipe_drain (self->pipe);
  if (self->error == NULL)
    require (self, archive_write_close (self->zip) == ARCHIVE_OK);
  return check (self, error);
}
