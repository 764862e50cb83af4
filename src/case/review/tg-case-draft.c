#include "case/review/tg-case-draft.h"

#include "case/entries/tg-manifest.h"

/* NULL unless all the files that were given a zone were given the same. */
static const char *
find_import_zone (const TgManifest *manifest)
{
  const char *zone = NULL;

  for (guint i = 0; manifest != NULL && i < manifest->items->len; i++)
    {
      const char *own = ((const TgManifestItem *) manifest->items->pdata[i])->options.timezone;

      if (own != NULL && zone != NULL && !g_str_equal (own, zone))
        return NULL;
      zone = own != NULL ? own : zone;
    }
  return zone;
}

TgDraft *
tg_snapshot_draft_plan (const TgSnapshot *self, const char *plan_text, GError **error)
{
  g_autoptr (TgManifest) manifest =
      tg_manifest_new (tg_snapshot_get_entries_without_findings (self), NULL);

  return tg_draft_new (tg_snapshot_get_trail (self), plan_text, find_import_zone (manifest), error);
}
