#include "case/tg-english-snapshot.h"

#include "analysis/checks/tg-check-run.h"
#include "case/evidence/tg-not-held.h"
#include "case/tg-case-private.h"
#include "core/tg-language.h"

static TgSnapshot *
analyse_again (const TgSnapshot *whole, const TgProgress *progress, GError **error)
{
  g_autoptr (TgSnapshot) analysed = g_atomic_rc_box_new0 (TgSnapshot);

  analysed->name = g_strdup (whole->name);
  analysed->plan = tg_plan_ref (whole->plan);
  analysed->plan_text = g_strdup (whole->plan_text);
  analysed->trail = tg_trail_ref (whole->trail);
  analysed->warnings = tg_trail_dup_warnings (whole->trail);
  analysed->results = tg_results_new (whole->trail, whole->plan, progress, error);
  return analysed->results != NULL ? tg_snapshot_with_entries (analysed, whole->entries, error)
                                   : NULL;
}

static TgSnapshot *
make_english (const TgSnapshot *self, const TgProgress *progress, GError **error)
{
  TG_IN_ENGLISH (error);
  const TgViewer *viewer = self->viewer;
  g_autoptr (TgSnapshot) whole =
      analyse_again (self->whole != NULL ? self->whole : self, progress, error);
  g_autoptr (TgRestriction) restriction = NULL;

  if (whole == NULL || viewer == NULL)
    return g_steal_pointer (&whole);
  return tg_snapshot_make_view (whole, viewer->id,
                                viewer->account != NULL ? viewer->account->public_key : "",
                                &restriction, error);
}

TgSnapshot *
tg_snapshot_dup_english (TgSnapshot *self, const TgProgress *progress, GError **error)
{
  /* Someone who is refused has no sentences to see, and must not be taken for their account. */
  if (!tg_language_is_translated () || (self->viewer != NULL && self->viewer->refusal != NULL))
    return tg_snapshot_ref (self);
  return make_english (self, progress, error);
}

static void
add_summaries (GHashTable *summaries, const GPtrArray *findings)
{
  for (guint i = 0; findings != NULL && i < findings->len; i++)
    {
      const TgFinding *finding = findings->pdata[i];

      g_hash_table_insert (summaries, g_strdup (finding->id), g_strdup (finding->summary));
    }
}

static void
add_built_in (GHashTable *summaries, const TgCheck *check, const TgStudy *study)
{
  TgCheckResult result = { .check = check };
  g_autoptr (GPtrArray) findings = tg_check_run (&result, study);

  add_summaries (summaries, findings);
  if (findings != NULL)
    g_ptr_array_set_free_func (findings, (GDestroyNotify) tg_finding_free);
  g_free (result.why);
  g_strfreev (result.why_lines);
  g_free (result.settings);
}

GHashTable *
tg_snapshot_dup_english_summaries (const TgSnapshot *whole, const char *const *ids)
{
  const gboolean is_needed = tg_language_is_translated ();
  TG_IN_ENGLISH (NULL);
  GHashTable *summaries = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  g_autoptr (TgOwnFindings) own = NULL;

  for (; is_needed && *ids != NULL; ids++)
    {
      const TgFinding *finding = tg_results_find (whole->results, *ids);

      if (finding != NULL && !g_hash_table_contains (summaries, *ids))
        add_built_in (summaries, finding->check, whole->results->study);
      else if (finding == NULL && own == NULL)
        own = tg_own_findings_new (whole->trail, whole->entries, NULL, NULL);
    }
  add_summaries (summaries, own != NULL ? own->findings : NULL);
  return summaries;
}
