/* The registry of checks, and running them all. */
#include "analysis/checks/tg-check-history.h"
#include "analysis/checks/tg-check-run.h"
#include "analysis/checks/tg-use-case.h"
#include "core/tg-array.h"
#include "core/tg-parallel.h"
#include "plan/tg-plan-reads.h"
#include "study/tg-study-cache.h"

static const TgCheck *const themes[] = {
  tg_access_checks, tg_role_checks,    tg_login_checks,   tg_deletion_checks,   tg_change_checks,
  tg_reason_checks, tg_lock_checks,    tg_visit_checks,   tg_timing_checks,     tg_patient_checks,
  tg_safety_checks, tg_content_checks, tg_dataset_checks, tg_transfer_checks,   tg_history_checks,
  tg_gap_checks,    tg_device_checks,  tg_consent_checks, tg_governance_checks, tg_treatment_checks,
  tg_matrix_checks,
};

static const struct
{
  const char *name;
  const char *label;
} principles[] = { { "attributable", N_ ("Attributable") },
                   { "legible", N_ ("Legible") },
                   { "contemporaneous", N_ ("Contemporaneous") },
                   { "original", N_ ("Original") },
                   { "accurate", N_ ("Accurate") },
                   { "complete", N_ ("Complete") },
                   { "consistent", N_ ("Consistent") },
                   { "enduring", N_ ("Enduring") },
                   { "available", N_ ("Available") } },
  statuses[] = { { "findings", N_ ("Findings") },
                 { "clear", N_ ("Clear") },
                 { "not-assessable", N_ ("Not assessable") },
                 { "off", N_ ("Off") } };

static const GArray *
get_checks (void)
{
  static GArray *checks;

  if (g_once_init_enter (&checks))
    {
      GArray *all = g_array_new (FALSE, FALSE, sizeof (TgCheck));

      for (guint use_case = 0; use_case < tg_use_cases_get_count (); use_case++)
        for (gsize theme = 0; theme < G_N_ELEMENTS (themes); theme++)
          for (const TgCheck *check = themes[theme]; check->id != NULL; check++)
            if (g_str_equal (check->use_case, tg_use_cases_get (use_case)->id))
              g_array_append_vals (all, check, 1);
      tg_pattern_checks_append (all);
      g_once_init_leave (&checks, all);
    }
  return checks;
}

guint
tg_checks_get_count (void)
{
  return get_checks ()->len;
}

const TgCheck *
tg_checks_get (guint index)
{
  return &g_array_index (get_checks (), TgCheck, index);
}

const TgCheck *
tg_checks_find (const char *id)
{
  for (guint i = 0; i < tg_checks_get_count (); i++)
    if (g_str_equal (tg_checks_get (i)->id, id))
      return tg_checks_get (i);
  return NULL;
}

const char *
tg_principle_get_name (TgPrinciple principle)
{
  return principles[principle].name;
}

const char *
tg_principle_get_label (TgPrinciple principle)
{
  return _ (principles[principle].label);
}

const char *
tg_check_status_get_name (TgCheckStatus status)
{
  return statuses[status].name;
}

const char *
tg_check_status_get_label (TgCheckStatus status)
{
  return _ (statuses[status].label);
}

static int
compare_findings (gconstpointer a, gconstpointer b)
{
  const TgFinding *first = *(const TgFinding *const *) a;
  const TgFinding *second = *(const TgFinding *const *) b;

  if (first->severity != second->severity)
    return first->severity < second->severity ? -1 : 1;
  if (first->check != second->check)
    return first->check < second->check ? -1 : 1;
  return (first->key_row > second->key_row) - (first->key_row < second->key_row);
}

/* Checks only read the study, so threads share them out. */
typedef struct
{
  TgResults *results;
  const TgStudy *study;
  GPtrArray **findings; /* By check. */
  GStrv *plan_reads;    /* Likewise. */
  const TgProgress *progress;
  GError **error;
  int is_stopped; /* Atomic. */
} Batch;

/* Only the calling thread, which is worker 0, reports progress. */
static void
run_one (guint n_begun, guint end, guint worker, gpointer data)
{
  Batch *batch = data;
  /* From the end, so that the long comparison of datasets does not finish alone. */
  const guint index = tg_checks_get_count () - 1 - n_begun;
  TgCheckResult *result = &batch->results->checks[index];
  TgPlanReads *recording;
  g_auto (GStrv) reads = NULL;

  if (worker == 0 && !g_atomic_int_get (&batch->is_stopped)
      && !tg_progress_step (batch->progress, _ ("Running the checks"),
                            (double) n_begun / tg_checks_get_count (), batch->error))
    g_atomic_int_set (&batch->is_stopped, TRUE);
  if (g_atomic_int_get (&batch->is_stopped) || result->check != NULL)
    return;
  recording = tg_plan_reads_begin ();
  tg_study_note_plan_reads (batch->study);
  result->check = tg_checks_get (index);
  batch->findings[index] = tg_check_run (result, batch->study);
  tg_check_require_history (result, batch->study);
  reads = tg_plan_reads_end (recording);
  tg_plan_note_reads (reads);
  if (batch->plan_reads != NULL)
    batch->plan_reads[index] = g_steal_pointer (&reads);
  tg_arrays_release ();
}

static gboolean
run_all (Batch *batch, const TgProgress *progress, GError **error)
{
  batch->progress = progress;
  batch->error = error;
  if (!tg_progress_step (progress, _ ("Running the checks"), 0, error))
    return FALSE;
  tg_parallel_for (tg_checks_get_count (), 1, run_one, batch);
  return !batch->is_stopped && tg_progress_step (progress, _ ("Running the checks"), 1, error);
}

TgResults *
tg_results_new_empty (TgTrail *trail, TgPlan *plan)
{
  TgResults *self = g_atomic_rc_box_new0 (TgResults);

  self->checks = g_new0 (TgCheckResult, tg_checks_get_count ());
  self->trail = tg_trail_ref (trail);
  self->plan = tg_plan_ref (plan);
  self->findings = g_ptr_array_new_with_free_func ((GDestroyNotify) tg_finding_free);
  self->by_id = g_hash_table_new (g_str_hash, g_str_equal);
  return self;
}

TgResults *
tg_results_new (const TgTrail *trail, const TgPlan *plan, const TgProgress *progress,
                GError **error)
{
  g_autoptr (TgStudy) study = tg_study_new (trail, plan);

  return tg_results_new_for_study (study, progress, error);
}

gboolean
tg_results_complete (TgResults *self, const TgStudy *study, GStrv *plan_reads,
                     const TgProgress *progress, GError **error)
{
  g_autofree GPtrArray **by_check = g_new0 (GPtrArray *, tg_checks_get_count ());
  const gboolean is_complete = run_all (
      &(Batch){ .results = self, .study = study, .findings = by_check, .plan_reads = plan_reads },
      progress, error);

  for (guint i = 0; i < tg_checks_get_count (); i++)
    if (by_check[i] != NULL)
      g_ptr_array_extend_and_steal (self->findings, by_check[i]);
  return is_complete;
}

void
tg_results_arrange (TgResults *self)
{
  for (guint i = 0; i < self->findings->len; i++)
    g_hash_table_insert (self->by_id, ((TgFinding *) self->findings->pdata[i])->id,
                         self->findings->pdata[i]);
  g_ptr_array_sort (self->findings, compare_findings);
}

TgResults *
tg_results_new_for_study (TgStudy *study, const TgProgress *progress, GError **error)
{
  g_autoptr (TgResults) self = tg_results_new_empty (study->trail, study->plan);

  if (!tg_results_complete (self, study, NULL, progress, error))
    return NULL;
  tg_results_arrange (self);
  return g_steal_pointer (&self);
}

void
tg_check_result_clear (TgCheckResult *self)
{
  tg_message_free (self->why);
  tg_messages_free (self->why_lines);
  g_free (self->settings);
}

static void
clear_results (gpointer data)
{
  TgResults *self = data;

  for (guint i = 0; i < tg_checks_get_count (); i++)
    tg_check_result_clear (&self->checks[i]);
  g_free (self->checks);
  g_hash_table_unref (self->by_id);
  g_ptr_array_unref (self->findings);
  tg_plan_unref (self->plan);
  tg_trail_unref (self->trail);
}

TgResults *
tg_results_ref (TgResults *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
tg_results_unref (TgResults *self)
{
  g_atomic_rc_box_release_full (self, clear_results);
}

const TgCheckResult *
tg_results_get_check (const TgResults *self, const TgCheck *check)
{
  return &self->checks[check - tg_checks_get (0)];
}

const TgFinding *
tg_results_find (const TgResults *self, const char *id)
{
  return g_hash_table_lookup (self->by_id, id);
}
