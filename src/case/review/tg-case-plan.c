/* A trial is a whole snapshot under the other plan, so applying it runs nothing again, and what
 * takes effect is exactly what was shown. */
#include "case/review/tg-case-plan.h"

#include "analysis/proposals/tg-catalog.h"
#include "case/accounts/tg-case-access.h"
#include "case/blinding/tg-blinding-changes.h"
#include "case/tg-case-private.h"
#include "core/tg-durable.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-limits.h"
#include "decisions/tg-signing.h"
#include "import/tg-decode.h"

static guint
count_decided_lost (const TgPlanTrial *trial)
{
  guint count = 0;

  for (guint i = 0; i < trial->impact->checks->len; i++)
    {
      const GPtrArray *lost = g_array_index (trial->impact->checks, TgCheckImpact, i).lost;

      for (guint j = 0; j < lost->len; j++)
        count += tg_decisions_get_current (tg_snapshot_get_decisions (trial->before),
                                           ((const TgFinding *) lost->pdata[j])->id)
                 != NULL;
    }
  return count;
}

/* The plan that the trial is compared with. Signing the current edit unchanged approves what that
 * edit took out, so then it is the version before. */
static const char *
get_replaced_text (const TgPlanTrial *trial)
{
  const GPtrArray *versions = tg_snapshot_get_plan_versions (trial->before);
  const char *text = tg_snapshot_get_plan_text (trial->before);

  if (versions->len < 2 || g_strcmp0 (text, trial->text) != 0
      || tg_plan_versions_get_current (versions)->revision.origin < TG_PLAN_IMPORTED)
    return text;
  return ((const TgPlanVersion *) versions->pdata[versions->len - 2])->revision.text;
}

static void
weigh_blinding (TgPlanTrial *trial)
{
  const TgSnapshot *after = tg_snapshot_get_whole (trial->after);
  const char *replaced = get_replaced_text (trial);
  g_autoptr (TgPlan) earlier = tg_plan_parse (replaced, "", NULL);
  g_autoptr (TgPlan) settled =
      earlier != NULL ? tg_catalog_settle_plan (earlier, tg_snapshot_get_trail (after), NULL)
                      : NULL;
  g_autoptr (GStrvBuilder) warnings = g_strv_builder_new ();
  g_autofree char *sentence = NULL;

  trial->lifted = tg_blinding_find_lifted (
      tg_snapshot_get_viewer (trial->before)->rules, tg_snapshot_get_trail (after),
      (TgBlindingPlan){ replaced, settled },
      (TgBlindingPlan){ trial->text, tg_snapshot_get_plan (after) }, &sentence);
  if (sentence == NULL)
    return;
  g_strv_builder_add (warnings, sentence);
  g_strv_builder_addv (warnings, (const char **) trial->warnings);
  g_strfreev (trial->warnings);
  trial->warnings = g_strv_builder_end (warnings);
}

TgPlanTrial *
tg_case_try_plan (TgCase *self, const char *text, const char *file, const TgProgress *progress,
                  GError **error)
{
  g_autoptr (TgPlanTrial) trial = g_new0 (TgPlanTrial, 1);
  g_autoptr (TgPlan) plan = tg_plan_parse (text, file != NULL ? file : _ ("The plan"), error);
  g_autoptr (TgTrail) trail = NULL;
  g_autoptr (TgSnapshot) whole = NULL;
  g_autoptr (TgCatalog) catalog = NULL;

  if (plan == NULL || !tg_case_run_checks (self, progress, error))
    return NULL;
  g_mutex_lock (&self->change_mutex);
  trail = tg_trail_ref (self->trail);
  trial->before = tg_case_dup_snapshot (self);
  g_mutex_unlock (&self->change_mutex);

  whole = tg_snapshot_new_with_plan (self->folder, self->log, trail, plan, text);
  trial->after = tg_snapshot_restrict_analysis (whole, tg_snapshot_get_viewer (trial->before));
  if (!tg_snapshot_run_checks (trial->after, progress, error))
    return NULL;
  trial->text = g_strdup (text);
  trial->changes = tg_plan_diff (tg_snapshot_get_plan_text (trial->before), text);
  trial->impact = tg_plan_impact_new (tg_snapshot_get_results (trial->before),
                                      tg_snapshot_get_results (trial->after));
  trial->n_decided_lost = count_decided_lost (trial);
  catalog = tg_catalog_new (tg_snapshot_get_trail (trial->after));
  trial->warnings = tg_catalog_dup_warnings (catalog, tg_snapshot_get_plan (whole));
  weigh_blinding (trial);
  return g_steal_pointer (&trial);
}

void
tg_plan_trial_free (TgPlanTrial *self)
{
  g_clear_pointer (&self->changes, g_ptr_array_unref);
  g_clear_pointer (&self->impact, tg_plan_impact_free);
  g_clear_pointer (&self->lifted, tg_blinded_names_free);
  g_clear_pointer (&self->before, tg_snapshot_unref);
  g_clear_pointer (&self->after, tg_snapshot_unref);
  g_strfreev (self->warnings);
  g_free (self->text);
  g_free (self);
}

/* Another program's changes show only in the log. */
static gboolean
check_unchanged (TgCase *self, const TgPlanTrial *trial, GError **error)
{
  g_autoptr (TgManifest) manifest = tg_case_read_manifest (self, error);
  g_autofree char *stamp = manifest != NULL ? tg_manifest_dup_stamp (manifest) : NULL;
  g_autoptr (GPtrArray) entries = tg_log_dup_entries (self->log);
  g_autoptr (GPtrArray) versions =
      manifest != NULL ? tg_plan_versions_new (entries, self->trail, error) : NULL;
  const TgPlanVersion *current;

  if (versions == NULL)
    return FALSE;
  current = tg_plan_versions_get_current (versions);
  return (g_str_equal (stamp, self->stamp)
          && tg_snapshot_get_plan (trial->before) == tg_snapshot_get_plan (self->snapshot)
          && g_strcmp0 (current != NULL ? current->revision.text : NULL,
                        tg_snapshot_get_plan_text (trial->before))
                 == 0)
         || tg_fail (error, TG_ERROR_BUSY,
                     _ ("The case's plan or files changed meanwhile, so nothing was applied. Open "
                        "the case again and review the change."));
}

gboolean
tg_case_apply_plan (TgCase *self, const TgPlanTrial *trial, const TgPlanRevision *about,
                    const TgIdentity *signer, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->change_mutex);
  g_autoptr (TgFolderLock) lock = tg_folder_lock_new (self->folder, TG_LOCK_WRITE, error);
  TgPlanRevision revision = *about;
  g_autoptr (JsonObject) body = NULL;

  g_return_val_if_fail (about->origin != TG_PLAN_FROM_PACKAGE, FALSE);
  if (lock == NULL || !tg_case_authorise_signer (self, signer, TG_ACTION_PLAN, error)
      || !check_unchanged (self, trial, error))
    return FALSE;

  revision.text = trial->text;
  body = tg_plan_revision_describe (&revision);
  if (signer != NULL)
    json_object_set_object_member (body, TG_PLAN_UNBLINDS,
                                   tg_blinded_names_to_json (trial->lifted));
  return (signer != NULL
              ? tg_log_sign (self->log, signer, TG_MEANING_AUTHORED, TG_ENTRY_PLAN, body, error)
              : tg_log_append (self->log, TG_ENTRY_PLAN, body, error))
         && tg_case_publish (self, tg_snapshot_get_whole (trial->after), error);
}

char *
tg_plan_read_file (const char *path, const char *encoding, GError **error)
{
  g_autoptr (GError) fault = NULL;
  g_autoptr (GMappedFile) file = g_mapped_file_new (path, FALSE, &fault);
  g_autoptr (GBytes) bytes = file != NULL ? g_mapped_file_get_bytes (file) : NULL;

  if (bytes == NULL || g_bytes_get_size (bytes) > TG_MAX_CELL_BYTES)
    {
      tg_fail_in_file (error, TG_ERROR_INVALID, path, NULL, _ ("Choose a plan.ini file."), "%s",
                       bytes == NULL ? _ ("It cannot be read.")
                                     : _ ("It is too large for a plan."));
      return NULL;
    }
  return tg_decode_settings (path, bytes, encoding, error);
}
