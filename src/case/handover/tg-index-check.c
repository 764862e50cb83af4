/* Trails are compared by their text, since codes depend on the order of reading. */
#include "case/handover/tg-index-check.h"

#include "analysis/checks/tg-check.h"
#include "analysis/proposals/tg-catalog.h"
#include "case/entries/tg-plan-versions.h"
#include "case/evidence/tg-case-layout.h"
#include "case/evidence/tg-case-reading.h"
#include "core/tg-array.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "store/tg-index.h"

typedef struct
{
  TgCaseReport *report;
  const char *path;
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

static gboolean
is_same_event (const TgTrail *first, const TgTrail *second, TgRow row)
{
  const TgEvents *a = tg_trail_get_events (first), *b = tg_trail_get_events (second);

  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    if (g_strcmp0 (tg_trail_get_text (first, row, column), tg_trail_get_text (second, row, column))
        != 0)
      return FALSE;
  for (TgOriginPart part = 0; part < TG_N_ORIGIN_PARTS; part++)
    if (tg_events_get_origin (a, row, part) != tg_events_get_origin (b, row, part))
      return FALSE;
  return a->times[row] == b->times[row]
         && memcmp (&a->ids[row], &b->ids[row], sizeof (TgEventId)) == 0
         && tg_events_get_type (a, row) == tg_events_get_type (b, row)
         && tg_events_get_flags (a, row) == tg_events_get_flags (b, row)
         && tg_vector_get (&a->sources, row) == tg_vector_get (&b->sources, row);
}

static void
compare_events (const Comparison *comparison)
{
  const guint n_true = tg_trail_get_n_rows (comparison->truth);
  const guint n_indexed = tg_trail_get_n_rows (comparison->indexed);
  guint n_changed = 0;

  for (TgRow row = 0; n_true == n_indexed && row < n_true; row++)
    n_changed += !is_same_event (comparison->truth, comparison->indexed, row);
  add_problem (comparison, _ ("Events hidden from the index"), n_true - MIN (n_true, n_indexed));
  add_problem (comparison, _ ("Events in the index that are not in the evidence"),
               n_indexed - MIN (n_true, n_indexed));
  add_problem (comparison, _ ("Events that differ from the evidence"), n_changed);
}

static gboolean
is_same_dataset (const TgTrail *first, const TgTrail *second, guint index)
{
  const TgDataset *a = tg_trail_get_dataset (first, index);
  const TgDataset *b = tg_trail_get_dataset (second, index);

  if (!g_str_equal (tg_dataset_get_name (a), tg_dataset_get_name (b))
      || g_strcmp0 (tg_dataset_get_role (a), tg_dataset_get_role (b)) != 0
      || tg_dataset_get_n_rows (a) != tg_dataset_get_n_rows (b)
      || tg_dataset_get_n_columns (a) != tg_dataset_get_n_columns (b))
    return FALSE;
  for (guint column = 0; column < tg_dataset_get_n_columns (a); column++)
    {
      if (!g_str_equal (tg_dataset_get_column (a, column)->name,
                        tg_dataset_get_column (b, column)->name))
        return FALSE;
      for (guint row = 0; row < tg_dataset_get_n_rows (a); row++)
        if (g_strcmp0 (tg_dataset_get_cell (a, row, (int) column),
                       tg_dataset_get_cell (b, row, (int) column))
            != 0)
          return FALSE;
    }
  return TRUE;
}

static gboolean
is_same_source (const TgTrail *first, const TgTrail *second, guint index)
{
  const TgSource *a = tg_trail_get_source (first, index), *b = tg_trail_get_source (second, index);

  return g_str_equal (a->path, b->path) && g_str_equal (a->sha256, b->sha256)
         && g_str_equal (a->format, b->format) && a->records == b->records && a->events == b->events
         && a->rejected == b->rejected && a->rejections->len == b->rejections->len
         && g_strcmp0 (tg_source_get_property (a, "plan"), tg_source_get_property (b, "plan")) == 0;
}

static guint
count_design_entries (const TgTrail *trail)
{
  return tg_design_get_n_entries (tg_trail_get_design (trail));
}

static gboolean
is_same_design_entry (const TgTrail *first, const TgTrail *second, guint index)
{
  const TgDesignEntry *a = tg_design_get_entry (tg_trail_get_design (first), index);
  const TgDesignEntry *b = tg_design_get_entry (tg_trail_get_design (second), index);

  return a->kind == b->kind && g_str_equal (a->key, b->key) && g_strcmp0 (a->label, b->label) == 0
         && g_strcmp0 (a->name, b->name) == 0 && g_strcmp0 (a->parent, b->parent) == 0
         && g_strcmp0 (a->code_list, b->code_list) == 0 && g_strcmp0 (a->unit, b->unit) == 0;
}

static void
compare_parts (const Comparison *comparison, const char *problem, guint (*count) (const TgTrail *),
               gboolean (*is_same) (const TgTrail *, const TgTrail *, guint))
{
  const guint n_true = count (comparison->truth), n_indexed = count (comparison->indexed);
  guint n_same = 0;

  for (guint i = 0; i < MIN (n_true, n_indexed); i++)
    n_same += is_same (comparison->truth, comparison->indexed, i);
  add_problem (comparison, problem, MAX (n_true, n_indexed) - n_same);
}

static TgResults *
run_checks (TgTrail *trail, const GPtrArray *entries, TgTrail **zoned, const TgProgress *progress,
            GError **error)
{
  g_autoptr (GPtrArray) versions = tg_plan_versions_new (entries, trail, error);
  const TgPlanVersion *current = versions != NULL ? tg_plan_versions_get_current (versions) : NULL;
  g_autoptr (TgPlan) plan =
      versions != NULL
          ? tg_plan_parse (current != NULL ? current->revision.text : NULL, _ ("The plan"), error)
          : NULL;
  g_autoptr (TgPlan) settled = plan != NULL ? tg_catalog_settle_plan (plan, trail, NULL) : NULL;

  if (plan == NULL)
    return NULL;
  *zoned = tg_plan_apply_zones (plan, trail);
  return tg_results_new (*zoned, settled, progress, error);
}

static gboolean
compare_findings (const Comparison *comparison, const TgProgress *progress, GError **error)
{
  const GPtrArray *entries = comparison->report->log->entries;
  g_autoptr (TgTrail) true_trail = NULL;
  g_autoptr (TgTrail) indexed_trail = NULL;
  g_autoptr (TgResults) truth =
      run_checks (comparison->truth, entries, &true_trail, progress, error);
  g_autoptr (TgResults) indexed =
      truth != NULL ? run_checks (comparison->indexed, entries, &indexed_trail, progress, error)
                    : NULL;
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
  compare_events (comparison);
  compare_parts (comparison, _ ("Datasets that differ from the evidence"), tg_trail_get_n_datasets,
                 is_same_dataset);
  compare_parts (comparison, _ ("Files whose account differs from the evidence"),
                 tg_trail_get_n_sources, is_same_source);
  compare_parts (comparison, _ ("Names and labels that differ from the evidence"),
                 count_design_entries, is_same_design_entry);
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
  if (truth != NULL && compare (&(Comparison){ report, path, truth, indexed }, progress, &problem))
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
