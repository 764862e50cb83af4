#include "case/deliveries/tg-new-findings.h"

#include "case/evidence/tg-case-reading.h"
#include "case/tg-case-private.h"

gboolean
tg_case_can_have_new_findings (const TgCase *self, const TgTrail *trail, guint n_new_sources)
{
  for (guint i = 1; self->log != NULL && i <= n_new_sources; i++)
    {
      const TgSource *source = tg_trail_get_source (trail, tg_trail_get_n_sources (trail) - i);

      if (source->events + source->rows > 0)
        return TRUE;
    }
  return FALSE;
}

static void
add_ids (GHashTable *ids, const GPtrArray *findings)
{
  for (guint i = 0; i < findings->len; i++)
    g_hash_table_add (ids, g_strdup (((const TgFinding *) findings->pdata[i])->id));
}

static gboolean
has_checked (const TgCase *self, const TgManifest *manifest, const char *plan_text)
{
  g_autofree char *stamp = tg_manifest_dup_stamp (manifest);

  return self->snapshot != NULL && tg_snapshot_has_results (self->snapshot)
         && g_strcmp0 (stamp, self->stamp) == 0
         && g_strcmp0 (plan_text, tg_snapshot_get_plan_text (self->snapshot)) == 0;
}

/* From memory, else from the cache, else by running the checks. */
static gboolean
add_built_in (GHashTable *ids, const TgCase *self, const TgManifest *manifest,
              const TgSnapshot *before, const TgProgress *progress, GError **error)
{
  if (has_checked (self, manifest, tg_snapshot_get_plan_text (before)))
    {
      add_ids (ids, tg_snapshot_get_results (self->snapshot)->findings);
      return TRUE;
    }
  if (!tg_snapshot_run_checks (before, progress, error))
    return FALSE;
  add_ids (ids, tg_snapshot_get_results (before)->findings);
  return TRUE;
}

static TgSnapshot *
dup_before (TgCase *self, const TgManifest *manifest, TgTrail *at_hand, const TgProgress *progress,
            GError **error)
{
  g_autoptr (TgTrail) trail =
      at_hand != NULL ? tg_trail_ref (at_hand) : tg_case_recall_trail (self, manifest);

  if (trail == NULL)
    trail = tg_case_read_trail (self->folder, manifest, NULL, TRUE, progress, error);
  return trail != NULL ? tg_snapshot_new (self->folder, self->log, trail, error) : NULL;
}

GHashTable *
tg_case_list_firing (TgCase *self, TgTrail *trail, const TgProgress *progress, GError **error)
{
  g_autoptr (GHashTable) ids = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (TgManifest) manifest = tg_case_read_manifest (self, error);
  g_autoptr (TgSnapshot) before =
      manifest != NULL ? dup_before (self, manifest, trail, progress, error) : NULL;
  g_autoptr (GPtrArray) entries = tg_log_dup_entries (self->log);
  g_autoptr (TgOwnFindings) own =
      before != NULL ? tg_own_findings_new (tg_snapshot_get_trail (before), entries, NULL, error)
                     : NULL;

  if (own == NULL || !add_built_in (ids, self, manifest, before, progress, error))
    return NULL;
  add_ids (ids, own->findings);
  return g_steal_pointer (&ids);
}

JsonObject *
tg_case_describe_new_findings (TgCase *self, GHashTable *fired_before, const TgSnapshot *analysed,
                               GError **error)
{
  const TgTrail *trail = tg_snapshot_get_trail (analysed);
  g_autoptr (TgSnapshot) after = tg_snapshot_with_log (analysed, self->log, error);
  JsonObject *body;
  JsonArray *gained;

  if (after == NULL)
    return NULL;
  gained = json_array_new ();
  for (guint i = 0; i < tg_queue_get_count (tg_snapshot_get_queue (after)); i++)
    {
      const TgQueueItem *item = tg_queue_get (tg_snapshot_get_queue (after), i);

      if (item->status != TG_FINDING_LAPSED
          && !g_hash_table_contains (fired_before, item->finding->id)
          && !g_hash_table_contains (fired_before, item->own_id))
        json_array_add_string_element (gained, item->finding->id);
    }
  body = json_object_new ();
  json_object_set_string_member (
      body, "import", tg_trail_get_source (trail, tg_trail_get_n_sources (trail) - 1)->import);
  json_object_set_array_member (body, "findings", gained);
  return body;
}
