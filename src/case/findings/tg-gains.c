#include "case/findings/tg-gains.h"

#include "case/tg-case-checks.h"
#include "case/tg-case-private.h"
#include "case/tg-case-reading.h"

static gboolean
is_up_to_date (TgCase *self)
{
  g_autoptr (GPtrArray) entries = tg_log_dup_entries (self->log);
  g_autoptr (TgManifest) manifest = tg_manifest_new (entries, NULL);
  g_autofree char *stamp = manifest != NULL ? tg_manifest_dup_stamp (manifest) : NULL;

  return self->snapshot != NULL && tg_snapshot_is_checked (self->snapshot)
         && self->snapshot->entries->len == entries->len && g_strcmp0 (stamp, self->stamp) == 0;
}

static TgSnapshot *
dup_earlier (TgCase *self, const TgProgress *progress, GError **error)
{
  g_autoptr (TgManifest) manifest = NULL;
  g_autoptr (TgTrail) trail = NULL;
  g_autoptr (TgSnapshot) analysed = NULL;

  if (is_up_to_date (self))
    return tg_case_dup_snapshot (self);
  manifest = tg_case_read_manifest (self, error);
  if (manifest == NULL)
    return NULL;
  trail = tg_case_recall_trail (self, manifest);
  if (trail == NULL)
    trail = tg_case_read_trail (self->folder, manifest, NULL, TRUE, progress, error);
  if (trail != NULL)
    analysed = tg_snapshot_analyse (self, trail, progress, error);
  return analysed != NULL ? tg_snapshot_with_log (analysed, self->log, error) : NULL;
}

static gboolean
fires (const TgQueueItem *item)
{
  return item != NULL && item->status != TG_FINDING_LAPSED;
}

static gboolean
brings_data (const TgTrail *trail, guint n_new_sources)
{
  for (guint i = 1; i <= n_new_sources; i++)
    {
      const TgSource *source = tg_trail_get_source (trail, tg_trail_get_n_sources (trail) - i);

      if (source->events + source->rows > 0)
        return TRUE;
    }
  return FALSE;
}

gboolean
tg_case_describe_gains (TgCase *self, const TgSnapshot *analysed, guint n_new_sources,
                        const TgProgress *progress, JsonObject **body, GError **error)
{
  const TgTrail *trail = analysed->trail;
  g_autoptr (TgSnapshot) before = NULL;
  g_autoptr (TgSnapshot) after = NULL;
  JsonArray *gained;

  *body = NULL;
  if (self->log == NULL || !brings_data (trail, n_new_sources))
    return TRUE;
  before = dup_earlier (self, progress, error);
  after = before != NULL ? tg_snapshot_with_log (analysed, self->log, error) : NULL;
  if (after == NULL)
    return FALSE;

  gained = json_array_new ();
  for (guint i = 0; i < tg_queue_get_count (after->queue); i++)
    {
      const TgQueueItem *item = tg_queue_get (after->queue, i);

      if (fires (item) && !fires (tg_queue_find (before->queue, item->finding->id)))
        json_array_add_string_element (gained, item->finding->id);
    }
  *body = json_object_new ();
  json_object_set_string_member (
      *body, "import", tg_trail_get_source (trail, tg_trail_get_n_sources (trail) - 1)->import);
  json_object_set_array_member (*body, "findings", gained);
  return TRUE;
}
