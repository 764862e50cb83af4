/* The registry of checks, and running them all. */
#include "analysis/tg-check-run.h"
#include "core/tg-i18n.h"

static const TgPlanKey late_settings[] = { { "days", N_ ("Longest time since the first entry"),
                                             TG_PLAN_INTEGER, "90", N_ ("days"), 0, 36500, NULL,
                                             NULL },
                                           { 0 } };

static const TgCheck checks[] = {
  { "critical-change",
    N_ ("Critical item changed"),
    "2.2",
    TG_PRINCIPLE_ACCURATE,
    TG_SEVERITY_HIGH,
    1,
    N_ ("A change to a critical item."),
    N_ ("field"),
    { TG_NEED_VALUES },
    tg_check_critical_change,
    NULL },
  { "change-after-lock",
    N_ ("Change after lock"),
    "2.3",
    TG_PRINCIPLE_CONSISTENT,
    TG_SEVERITY_HIGH,
    1,
    N_ ("A value written after a lock."),
    N_ ("form"),
    { TG_NEED_VALUES },
    tg_check_change_after_lock,
    NULL },
  { "unexplained-deletion",
    N_ ("Unexplained deletion"),
    "2.1",
    TG_PRINCIPLE_COMPLETE,
    TG_SEVERITY_HIGH,
    1,
    N_ ("A deleted value with no reason and no open query."),
    N_ ("field"),
    { TG_NEED_VALUES },
    tg_check_unexplained_deletion,
    NULL },
  { "record-deleted",
    N_ ("Record deleted"),
    "2.1",
    TG_PRINCIPLE_COMPLETE,
    TG_SEVERITY_MEDIUM,
    1,
    N_ ("A deleted row, form, visit or subject."),
    N_ ("record"),
    { TG_NEED_VALUES },
    tg_check_record_deleted,
    NULL },
  { "missing-reason",
    N_ ("Change without a reason"),
    "ALCOA",
    TG_PRINCIPLE_ATTRIBUTABLE,
    TG_SEVERITY_MEDIUM,
    1,
    N_ ("A value modified by staff with no reason."),
    N_ ("field"),
    { TG_NEED_VALUES },
    tg_check_missing_reason,
    NULL },
  { "late-change",
    N_ ("Late change"),
    "2.5",
    TG_PRINCIPLE_CONTEMPORANEOUS,
    TG_SEVERITY_LOW,
    1,
    N_ ("A change long after the first entry."),
    N_ ("field"),
    { TG_NEED_VALUES },
    tg_check_late_change,
    late_settings },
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

guint
tg_checks_get_count (void)
{
  return G_N_ELEMENTS (checks);
}

const TgCheck *
tg_checks_get (guint index)
{
  return &checks[index];
}

const TgCheck *
tg_checks_find (const char *id)
{
  for (gsize i = 0; i < G_N_ELEMENTS (checks); i++)
    if (g_str_equal (checks[i].id, id))
      return &checks[i];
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

static void
free_finding (gpointer data)
{
  TgFinding *finding = data;

  g_free (finding->id);
  g_free (finding->summary);
  g_array_unref (finding->rows);
  g_free (finding);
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

TgResults *
tg_results_new (const TgTrail *trail, const TgPlan *plan, const TgProgress *progress,
                GError **error)
{
  g_autoptr (TgResults) self = g_atomic_rc_box_new0 (TgResults);
  g_autoptr (GArray) gathered = g_array_new (FALSE, FALSE, sizeof (TgRow));
  const TgEvents *events = tg_trail_get_events (trail);
  guint by_type[TG_N_EVENT_TYPES] = { 0 };

  self->checks = g_new0 (TgCheckResult, G_N_ELEMENTS (checks));
  self->study = tg_study_new (trail, plan);
  self->findings = g_ptr_array_new_with_free_func (free_finding);
  self->by_id = g_hash_table_new (g_str_hash, g_str_equal);
  for (TgRow row = 0; row < events->n_rows; row++)
    by_type[tg_events_get_type (events, row)]++;

  for (guint i = 0; i < G_N_ELEMENTS (checks); i++)
    {
      const char *why_off = tg_plan_get (plan, checks[i].id, "off");
      TgCheckRun run = {
        trail,    events, tg_trail_get_fields (trail), plan, by_type, self, &self->checks[i],
        gathered, 0
      };

      if (!tg_progress_step (progress, _ ("Running the checks"),
                             (double) i / tg_checks_get_count (), error))
        return NULL;
      self->checks[i] = (TgCheckResult){ .check = &checks[i],
                                         .status = why_off != NULL ? TG_CHECK_OFF : TG_CHECK_CLEAR,
                                         .why = g_strdup (why_off) };
      if (why_off == NULL)
        checks[i].run (&run);
    }
  g_ptr_array_sort (self->findings, compare_findings);
  return g_steal_pointer (&self);
}

static void
clear_results (gpointer data)
{
  TgResults *self = data;

  for (gsize i = 0; i < G_N_ELEMENTS (checks); i++)
    {
      g_free (self->checks[i].why);
      g_free (self->checks[i].settings);
    }
  g_free (self->checks);
  g_hash_table_unref (self->by_id);
  g_ptr_array_unref (self->findings);
  tg_study_unref (self->study);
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
