/* Blinds first, over all sites, so that checks which compare sites give what they give everyone.
 * Then it limits to the reader's sites. */
#include "case/blinding/tg-restriction.h"

#include "case/evidence/tg-not-held.h"
#include "store/tg-redaction.h"

static gboolean
lists_equal (GStrv a, GStrv b)
{
  return a == NULL || b == NULL ? a == b
                                : g_strv_equal ((const char *const *) a, (const char *const *) b);
}

static gboolean
has_same_trail (const TgRestriction *self, const TgTrail *trail, const TgViewer *viewer)
{
  return self->whole_trail == trail && self->hides_all == (viewer->refusal != NULL)
         && lists_equal (self->blinded, viewer->blinded)
         && lists_equal (self->sites, viewer->sites);
}

TgTrail *
tg_restriction_swap_trail (TgRestriction *self, TgTrail *trail, const TgPlan *plan)
{
  TgTrail *before = self->trail;

  self->trail = tg_plan_apply_zones (plan, trail);
  tg_trail_unref (trail);
  return before;
}

void
tg_restriction_take_results (TgRestriction *self, TgResults *results)
{
  g_hash_table_remove_all (results->by_id);
  for (guint i = 0; i < tg_checks_get_count (); i++)
    {
      results->checks[i].n_findings = 0;
      if (results->checks[i].status == TG_CHECK_FINDINGS)
        results->checks[i].status = TG_CHECK_CLEAR;
    }
  for (guint i = 0; i < results->findings->len; i++)
    {
      TgFinding *finding = results->findings->pdata[i];
      TgCheckResult *result = (TgCheckResult *) tg_results_get_check (results, finding->check);

      result->n_findings++;
      result->status = TG_CHECK_FINDINGS;
      g_hash_table_insert (results->by_id, finding->id, finding);
    }
  tg_results_unref (self->results);
  self->results = results;
}

GPtrArray *
tg_restriction_redact_sources (const TgRestriction *self, const gboolean *holds_secrets)
{
  GPtrArray *sources = g_ptr_array_new_with_free_func ((GDestroyNotify) tg_source_unref);

  for (guint i = 0; i < tg_trail_get_n_sources (self->trail); i++)
    {
      const TgSource *source = tg_trail_get_source (self->trail, i);
      const gboolean keeps_notes =
          holds_secrets != NULL && !holds_secrets[i] && source->rejected == 0;

      g_ptr_array_add (sources, tg_source_new_redacted (source, keeps_notes));
    }
  return sources;
}

static void
hide_all (TgRestriction *self, const TgPlan *plan)
{
  g_autoptr (GArray) rows = g_array_new (FALSE, FALSE, sizeof (TgRow));
  g_autoptr (GPtrArray) none = g_ptr_array_new ();
  const TgRedaction redaction = { rows, NULL, tg_design_new (), none, none };

  tg_trail_unref (
      tg_restriction_swap_trail (self, tg_trail_new_redacted (self->trail, &redaction), plan));
}

/* Of the trail as it is so far. */
static TgStudy *
dup_study (const TgRestriction *self, const TgPlan *plan)
{
  return self->results != NULL ? tg_study_ref (self->results->study)
                               : tg_study_new (self->trail, plan);
}

static void
make_trail (TgRestriction *self, const TgPlan *plan)
{
  if (self->hides_all)
    hide_all (self, plan);
  else if (self->blinded != NULL)
    {
      g_autoptr (TgStudy) study = dup_study (self, plan);

      tg_restriction_blind (self, study);
    }
  self->all_sites = tg_trail_ref (self->trail);
}

static void
check_all_sites (TgRestriction *self, const TgPlan *plan)
{
  if (self->hides_all)
    tg_restriction_take_results (self, tg_results_new (self->trail, plan, NULL, NULL));
  else if (self->blinded != NULL)
    tg_restriction_check_blinded (self, plan);
}

static void
make_afresh (TgRestriction *self, const TgPlan *plan)
{
  self->trail = tg_trail_ref (self->whole_trail);
  self->stand_ins = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  self->masked_tables = g_hash_table_new (NULL, NULL);
  make_trail (self, plan);
  if (self->results != NULL)
    check_all_sites (self, plan);
  if (!self->hides_all && self->sites != NULL)
    {
      g_autoptr (TgStudy) study = dup_study (self, plan);

      self->places = tg_restriction_limit_sites (self, study);
    }
  if (self->results != NULL && self->places != NULL)
    tg_restriction_limit_results (self, self->places, plan);
  self->warnings = tg_trail_dup_warnings (self->trail);
}

/* The reader keeps the very trail that they have been reading. */
static void
add_results_to (TgRestriction *self, const TgRestriction *unchecked, const TgPlan *plan)
{
  self->trail = tg_trail_ref (unchecked->trail);
  self->all_sites = tg_trail_ref (unchecked->all_sites);
  self->stand_ins = g_hash_table_ref (unchecked->stand_ins);
  self->masked_tables = g_hash_table_ref (unchecked->masked_tables);
  self->warnings = g_strdupv (unchecked->warnings);
  check_all_sites (self, plan);
  if (unchecked->places != NULL)
    tg_restriction_limit_results (self, unchecked->places, plan);
}

TgRestriction *
tg_restriction_new (TgTrail *trail, const TgPlan *plan, TgResults *results, const TgViewer *viewer,
                    TgRestriction *earlier)
{
  const gboolean is_same = earlier != NULL && has_same_trail (earlier, trail, viewer);
  TgRestriction *self;

  if (is_same && earlier->whole_results == results)
    return g_atomic_rc_box_acquire (earlier);

  self = g_atomic_rc_box_new0 (TgRestriction);
  self->whole_trail = tg_trail_ref (trail);
  self->blinded = g_strdupv (viewer->blinded);
  self->sites = g_strdupv (viewer->sites);
  self->hides_all = viewer->refusal != NULL;
  if (results != NULL)
    {
      self->results = tg_results_ref (results);
      self->whole_results = tg_results_ref (results);
    }

  if (is_same && earlier->results == NULL)
    add_results_to (self, earlier, plan);
  else
    make_afresh (self, plan);
  if (self->results != NULL)
    {
      g_clear_pointer (&self->all_sites, tg_trail_unref);
      g_clear_pointer (&self->places, tg_site_places_free);
    }
  return self;
}

static void
clear_restriction (gpointer data)
{
  TgRestriction *self = data;

  g_clear_pointer (&self->results, tg_results_unref);
  g_clear_pointer (&self->whole_results, tg_results_unref);
  g_clear_pointer (&self->places, tg_site_places_free);
  g_clear_pointer (&self->all_sites, tg_trail_unref);
  tg_trail_unref (self->whole_trail);
  tg_trail_unref (self->trail);
  g_hash_table_unref (self->stand_ins);
  g_hash_table_unref (self->masked_tables);
  g_strfreev (self->warnings);
  g_strfreev (self->blinded);
  g_strfreev (self->sites);
}

void
tg_restriction_unref (TgRestriction *self)
{
  g_atomic_rc_box_release_full (self, clear_restriction);
}
