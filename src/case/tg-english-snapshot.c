#include "case/tg-english-snapshot.h"

#include "analysis/checks/tg-check-run.h"
#include "case/tg-case-private.h"
#include "core/tg-language.h"

static TgSnapshot *
make_english (const TgSnapshot *self, const TgProgress *progress, GError **error)
{
  TG_IN_ENGLISH (error);
  const TgViewer *viewer = tg_snapshot_get_viewer (self);
  const TgSnapshot *translated = tg_snapshot_get_whole (self);
  g_autoptr (TgSnapshot) analysed = tg_snapshot_new_afresh (translated);
  g_autoptr (TgSnapshot) whole =
      tg_snapshot_with_entries (analysed, tg_snapshot_get_entries (translated), error);
  g_autoptr (TgSnapshot) view = NULL;

  if (whole == NULL)
    return NULL;
  view = viewer == NULL
             ? tg_snapshot_ref (whole)
             : tg_snapshot_make_view (whole, viewer->id,
                                      viewer->account != NULL ? viewer->account->public_key : "",
                                      NULL, error);
  return view != NULL && tg_snapshot_run_checks (view, progress, error) ? g_steal_pointer (&view)
                                                                        : NULL;
}

TgSnapshot *
tg_snapshot_dup_english (TgSnapshot *self, const TgProgress *progress, GError **error)
{
  /* Someone who is refused has no sentences to see, and must not be taken for their account. */
  if (!tg_language_is_translated ()
      || (tg_snapshot_get_viewer (self) != NULL && tg_snapshot_get_viewer (self)->refusal != NULL))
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
      const TgFinding *finding = tg_results_find (tg_snapshot_get_results (whole), *ids);

      if (finding != NULL && !g_hash_table_contains (summaries, *ids))
        add_built_in (summaries, finding->check, tg_snapshot_get_results (whole)->study);
      else if (finding == NULL && own == NULL)
        own = tg_own_findings_new (tg_snapshot_get_trail (whole), tg_snapshot_get_entries (whole),
                                   NULL, NULL);
    }
  add_summaries (summaries, own != NULL ? own->findings : NULL);
  return summaries;
}
