#include "case/tg-case-health.h"

#include "case/evidence/tg-not-held.h"
#include "case/tg-case-private.h"
#include "core/tg-i18n.h"

#define MOST_FILES_NAMED 5

GStrv
tg_case_dup_notices (TgCase *self)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->snapshot_mutex);
  g_autoptr (GStrvBuilder) notices = g_strv_builder_new ();

  if (self->index_was_damaged)
    g_strv_builder_add (notices, _ ("The case’s index was damaged, so it was rebuilt from the "
                                    "evidence. No event or decision was lost."));
  if (self->missing_evidence != NULL)
    g_strv_builder_add (notices, self->missing_evidence);
  if (self->log != NULL && tg_log_lacks_lost_work (self->log))
    g_strv_builder_add (
        notices, _ ("This copy lacks signed entries that this computer saw in another, which "
                    "has since gone. To take them back, run “trailglass-cli rejoin CASE”, or "
                    "choose Hand Over, Recover Lost Entries on the Decisions page."));
  return g_strv_builder_end (notices);
}

void
tg_case_notice_damaged_index (TgCase *self)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->snapshot_mutex);

  self->index_was_damaged = TRUE;
}

static char *
describe_missing (const TgCase *self, const TgManifest *manifest)
{
  g_autoptr (GHashTable) hashes = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GPtrArray) files = tg_manifest_list_files (manifest, hashes);
  g_autoptr (GString) names = g_string_new (NULL);
  guint n_missing = 0;

  for (guint i = 0; i < files->len; i++)
    {
      const TgPackageFile *file = files->pdata[i];

      if (tg_manifest_holds (manifest, file) && !tg_evidence_is_held (self->folder, file->sha256)
          && ++n_missing <= MOST_FILES_NAMED)
        g_string_append_printf (names, "%s%s", n_missing > 1 ? ", " : "", file->path);
    }
  if (n_missing == 0)
    return NULL;
  return g_strdup_printf (
      ngettext ("%u file is missing from the case’s evidence: %s. Import it again, or restore the "
                "case from a backup.",
                "%u files are missing from the case’s evidence: %s. Import them again, or restore "
                "the case from a backup.",
                n_missing),
      n_missing, g_string_append (names, n_missing > MOST_FILES_NAMED ? ", …" : "")->str);
}

void
tg_case_notice_missing_evidence (TgCase *self, const TgManifest *manifest)
{
  char *notice = describe_missing (self, manifest);
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->snapshot_mutex);

  g_free (self->missing_evidence);
  self->missing_evidence = notice;
}

/* Without the evidence, a logged plan is known to be in force only if no import follows it. */
static gboolean
check_last_plan (const GPtrArray *entries, const GPtrArray *versions, GError **error)
{
  const TgPlanVersion *last = tg_plan_versions_get_current (versions);
  g_autoptr (TgPlan) plan = NULL;

  if (last == NULL)
    return TRUE;
  if (last->revision.origin == TG_PLAN_MERGED)
    last = versions->pdata[versions->len - 2];
  for (guint i = entries->len; entries->pdata[--i] != last->entry;)
    if (g_str_equal (((const TgLogEntry *) entries->pdata[i])->type, TG_ENTRY_IMPORT))
      return TRUE;
  plan = tg_plan_parse (last->revision.text, _ ("The log's plan"), error);
  return plan != NULL;
}

gboolean
tg_entries_check_readable (GPtrArray *entries, GError **error)
{
  g_autoptr (TgManifest) manifest = tg_manifest_new (entries, error);
  g_autoptr (TgDecisions) decisions = manifest != NULL ? tg_decisions_new (entries, error) : NULL;
  g_autoptr (GPtrArray) versions =
      decisions != NULL && tg_own_findings_check_readable (entries, error)
          ? tg_plan_versions_new (entries, NULL, error)
          : NULL;

  return versions != NULL && check_last_plan (entries, versions, error);
}
