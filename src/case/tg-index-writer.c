#include "case/tg-index-writer.h"

#include "case/cache/tg-cache.h"
#include "case/tg-case-private.h"
#include "store/tg-index.h"

#include <glib/gstdio.h>

struct _TgIndexWriter
{
  char *path;
  char *stamp;
  TgTrail *saved; /* NULL if it could not be written. */
};

TgIndexWriter *
tg_index_writer_begin (const char *path, TgTrail **trail, const TgManifest *manifest)
{
  TgIndexWriter *self = g_new0 (TgIndexWriter, 1);

  self->path = g_strdup (path);
  self->stamp = tg_manifest_dup_stamp (manifest);
  self->saved = tg_index_save (path, *trail, NULL, self->stamp, NULL);
  if (self->saved == NULL)
    tg_index_remove (path); /* On a full disk, the log may need the room. */
  else
    {
      tg_trail_unref (*trail);
      *trail = tg_trail_ref (self->saved);
    }
  return self;
}

void
tg_index_writer_adopt (TgIndexWriter *self, const TgCase *owner)
{
  g_autofree char *path = tg_case_dup_path (owner, TG_INDEX_FILE);

  tg_cache_remove (owner->folder);
  if (self->saved == NULL)
    return;
  g_chmod (self->path, 0600);
  tg_index_move (self->saved, self->path, path);
}

void
tg_index_writer_free (TgIndexWriter *self)
{
  tg_index_remove (self->path);
  g_clear_pointer (&self->saved, tg_trail_unref);
  g_free (self->stamp);
  g_free (self->path);
  g_free (self);
}

void
tg_case_save_index (TgCase *self, TgTrail **trail, const TgManifest *manifest)
{
  g_autofree char *path = tg_case_dup_path (self, TG_NEXT_INDEX_FILE);
  g_autoptr (TgIndexWriter) writer = tg_index_writer_begin (path, trail, manifest);

  tg_index_writer_adopt (writer, self);
}
