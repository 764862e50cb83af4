#include "case/handover/tg-index-check.h"

#include "case/evidence/tg-case-layout.h"
#include "case/evidence/tg-case-reading.h"
#include "case/snapshot/tg-analysis.h"
#include "case/snapshot/tg-snapshot-audit.h"
#include "case/snapshot/tg-snapshot-private.h"
#include "core/tg-array.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "store/tg-index.h"
#include "store/tg-trail-differences.h"

typedef struct
{
  TgCaseReport *report;
  const char *folder, *path;
  TgTrail *truth;
  TgTrail *indexed;
} Comparison;

static void
add_problem (const Comparison *comparison, const char *problem, guint count)
{
  GError *error = NULL;

  if (count == 0)
    return;
  tg_fail_in_file (&error, TG_ERROR_DAMAGED, comparison->path, NULL,
                   _ ("Delete this file: it is made again from the evidence and the log."),
                   "%s: %u.", problem, count);
  g_ptr_array_add (comparison->report->problems, error);
}

/* A trail that was not loaded from the index has no cache. */
static TgResults *
check_truth (const Comparison *comparison, const TgProgress *progress, GError **error)
{
  g_autoptr (TgSnapshot) snapshot = tg_snapshot_new_for_entries (
      comparison->folder, comparison->report->log->entries, comparison->truth, error);
  TgResults *results =
      snapshot != NULL
          ? tg_analysis_get_results (tg_snapshot_get_analysis (snapshot), progress, error)
          : NULL;

  return results != NULL ? tg_results_ref (results) : NULL;
}

static TgResults *
check_indexed (const Comparison *comparison, const TgProgress *progress, GError **error)
{
  g_autoptr (TgSnapshot) snapshot = tg_snapshot_new_for_entries (
      comparison->folder, comparison->report->log->entries, comparison->indexed, error);
  TgResults *results = NULL;
  GError *problem = NULL;

  if (snapshot == NULL
      || tg_snapshot_audit (snapshot, NULL, comparison->folder, &results, progress, &problem))
    return results;
  if (results != NULL)
    g_ptr_array_add (comparison->report->problems, problem);
  else
    g_propagate_error (error, problem);
  return results;
}

static gboolean
compare_findings (const Comparison *comparison, const TgProgress *progress, GError **error)
{
  g_autoptr (TgResults) truth = check_truth (comparison, progress, error);
  g_autoptr (TgResults) indexed =
      truth != NULL ? check_indexed (comparison, progress, error) : NULL;
  guint n_hidden = 0;

  if (indexed == NULL)
    return FALSE;
  for (guint i = 0; i < truth->findings->len; i++)
    n_hidden +=
        tg_results_find (indexed, ((const TgFinding *) truth->findings->pdata[i])->id) == NULL;
  add_problem (comparison, _ ("Findings hidden by the index"), n_hidden);
  add_problem (comparison, _ ("Findings that the evidence does not give"),
               indexed->findings->len - (truth->findings->len - n_hidden));
  return TRUE;
}

static gboolean
compare (const Comparison *comparison, const TgProgress *progress, GError **error)
{
  const TgTrailDifferences found =
      tg_trail_count_differences (comparison->truth, comparison->indexed);

  add_problem (comparison, _ ("Events hidden from the index"), found.n_missing_events);
  add_problem (comparison, _ ("Events in the index that are not in the evidence"),
               found.n_extra_events);
  add_problem (comparison, _ ("Events that differ from the evidence"), found.n_changed_events);
  add_problem (comparison, _ ("Datasets that differ from the evidence"), found.n_datasets);
  add_problem (comparison, _ ("Files whose account differs from the evidence"), found.n_sources);
  add_problem (comparison, _ ("Names and labels that differ from the evidence"),
               found.n_design_entries);
  if (tg_index_has_true_orders (comparison->indexed))
    return compare_findings (comparison, progress, error);
  add_problem (comparison, _ ("Lists of histories and statuses that differ from the events"), 1);
  return TRUE;
}

gboolean
tg_case_check_index (const char *folder, TgCaseReport *report, const TgProgress *progress,
                     GError **error)
{
  g_autofree char *path = g_build_filename (folder, TG_INDEX_FILE, NULL);
  g_autofree char *stamp = tg_manifest_dup_stamp (report->manifest);
  g_autoptr (GError) problem = NULL;
  g_autoptr (TgTrail) indexed = tg_index_load (path, stamp, &problem);
  g_autoptr (TgTrail) truth = NULL;

  tg_arrays_spill_to (folder, TG_ARRAY_ALLOWANCE);
  if (indexed != NULL)
    truth = tg_case_read_trail (folder, report->manifest, NULL, FALSE, progress, &problem);
  if (truth != NULL
      && compare (&(Comparison){ report, folder, path, truth, indexed }, progress, &problem))
    return TRUE;
  if (g_error_matches (problem, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    {
      g_propagate_error (error, g_steal_pointer (&problem));
      return FALSE;
    }

  /* An index that is absent or out of date is never shown, so it can hide nothing. */
  if (indexed == NULL && g_error_matches (problem, TG_ERROR, TG_ERROR_NOT_FOUND))
    return TRUE;
  if (indexed == NULL)
    g_prefix_error (&problem, _ ("The index was changed or damaged, and will be made again when "
                                 "the case is opened. "));
  g_ptr_array_add (report->problems, g_steal_pointer (&problem));
  return TRUE;
}
