#include "case/tg-index-writer.h"

#include "case/tg-case-private.h"
#include "config.h"
#include "core/tg-digest.h"
#include "store/tg-index.h"

#include <glib/gstdio.h>

struct _TgIndexWriter
{
  char *path;
  char *stamp;
  gboolean is_written;
};

TgIndexWriter *
tg_index_writer_begin (const char *path, TgTrail **trail, const TgManifest *manifest)
{
  TgIndexWriter *self = g_new0 (TgIndexWriter, 1);
  TgTrail *mapped = NULL;

  self->path = g_strdup (path);
  self->stamp = tg_manifest_dup_stamp (manifest);
  if (tg_index_save (path, *trail, self->stamp, NULL))
    mapped = tg_index_load (path, self->stamp, NULL);
  self->is_written = mapped != NULL;
  if (mapped == NULL)
    tg_index_remove (path); /* On a full disk, the log may need the room. */
  else
    {
      tg_trail_unref (*trail);
      *trail = mapped;
    }
  return self;
}

/* From all that decides which findings fire, so that any other state finds no such note. */
static char *
name_findings_note (const char *stamp, const char *plan_text)
{
  g_autoptr (TgDigest) digest = tg_digest_new ();

  tg_digest_add_string (digest, TG_VERSION);
  tg_digest_add_string (digest, stamp);
  tg_digest_add_string (digest, plan_text != NULL ? plan_text : "");
  for (guint i = 0; i < tg_checks_get_count (); i++)
    {
      tg_digest_add_string (digest, tg_checks_get (i)->id);
      tg_digest_update (digest, &tg_checks_get (i)->version, sizeof (guint));
    }
  return tg_digest_finish_hex (digest);
}

static gboolean
note_findings (const TgIndexWriter *self, const TgSnapshot *analysed)
{
  const GPtrArray *findings = tg_snapshot_get_results (analysed)->findings;
  g_autofree char *name = name_findings_note (self->stamp, tg_snapshot_get_plan_text (analysed));
  g_autoptr (GString) ids = g_string_new (NULL);

  for (guint i = 0; i < findings->len; i++)
    g_string_append (g_string_append (ids, i > 0 ? "\n" : ""),
                     ((const TgFinding *) findings->pdata[i])->id);
  return tg_index_add_note (self->path, name, ids->str, NULL);
}

void
tg_index_writer_note_findings (TgIndexWriter *self, const TgSnapshot *analysed)
{
  self->is_written = self->is_written && note_findings (self, analysed);
}

void
tg_index_writer_adopt (TgIndexWriter *self, const TgCase *owner)
{
  g_autofree char *path = tg_case_dup_path (owner, TG_INDEX_FILE);

  if (!self->is_written)
    return;
  g_chmod (self->path, 0600);
  tg_index_move (self->path, path);
}

void
tg_index_writer_free (TgIndexWriter *self)
{
  tg_index_remove (self->path);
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

GStrv
tg_case_recall_finding_ids (const TgCase *self, const TgManifest *manifest, const char *plan_text)
{
  g_autofree char *path = tg_case_dup_path (self, TG_INDEX_FILE);
  g_autofree char *stamp = tg_manifest_dup_stamp (manifest);
  g_autofree char *name = name_findings_note (stamp, plan_text);
  g_autofree char *ids = tg_index_dup_note (path, name);

  return ids != NULL ? g_strsplit (ids, "\n", -1) : NULL;
}
