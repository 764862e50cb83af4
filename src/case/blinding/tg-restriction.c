/* Blinds first, over all sites, so that checks which compare sites give what they give everyone.
 * Then it limits to the reader's sites. */
#include "case/blinding/tg-restriction.h"

#include "store/tg-redaction.h"

static gboolean
lists_equal (GStrv a, GStrv b)
{
  return a == NULL || b == NULL ? a == b
                                : g_strv_equal ((const char *const *) a, (const char *const *) b);
}

gboolean
tg_restriction_suits (const TgRestriction *self, const TgViewer *viewer)
{
  if (self->hides_all || viewer->refusal != NULL)
    return self->hides_all && viewer->refusal != NULL;
  return lists_equal (self->blinded, viewer->blinded) && lists_equal (self->sites, viewer->sites);
}

TgTrail *
tg_restriction_swap_trail (TgRestriction *self, TgTrail *trail, const TgPlan *plan)
{
  TgTrail *before = self->trail;

  self->trail = tg_plan_apply_zones (plan, trail);
  tg_trail_unref (trail);
  return before;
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

static TgRestriction *
new_unrestricted (TgTrail *whole)
{
  TgRestriction *self = g_new0 (TgRestriction, 1);

  self->trail = tg_trail_ref (whole);
  self->stand_ins = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  self->masked_tables = g_hash_table_new (NULL, NULL);
  return self;
}

TgRestriction *
tg_restriction_new_hiding_all (TgTrail *whole, const TgPlan *plan)
{
  TgRestriction *self = new_unrestricted (whole);
  g_autoptr (GArray) rows = g_array_new (FALSE, FALSE, sizeof (TgRow));
  g_autoptr (GPtrArray) none = g_ptr_array_new ();
  const TgRedaction redaction = { rows, NULL, tg_design_new (), none, none };

  self->hides_all = TRUE;
  tg_trail_unref (
      tg_restriction_swap_trail (self, tg_trail_new_redacted (whole, &redaction), plan));
  return self;
}

TgRestriction *
tg_restriction_new (TgStudy *whole, const TgViewer *viewer)
{
  TgRestriction *self = new_unrestricted ((TgTrail *) whole->trail);

  self->blinded = g_strdupv (viewer->blinded);
  self->sites = g_strdupv (viewer->sites);
  if (self->blinded != NULL)
    tg_restriction_blind (self, whole);
  if (self->sites != NULL)
    {
      self->all_sites =
          self->blinded != NULL ? tg_study_new (self->trail, whole->plan) : tg_study_ref (whole);
      self->places = tg_restriction_limit_sites (self, self->all_sites);
    }
  return self;
}

/* Sets the counts and statuses from the findings that are left. */
static void
recount (TgResults *results)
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
}

TgResults *
tg_restriction_make_results (TgRestriction *self, TgResults *whole, TgStudy *shown,
                             const TgProgress *progress, GError **error)
{
  g_autoptr (TgResults) all_sites = NULL;
  TgResults *results;

  if (self->hides_all)
    return tg_results_new_for_study (shown, progress, error);
  if (self->blinded == NULL)
    all_sites = tg_results_ref (whole);
  else
    {
      all_sites =
          tg_results_new_for_study (self->sites != NULL ? self->all_sites : shown, progress, error);
      if (all_sites == NULL)
        return NULL;
      tg_results_drop_artefacts (all_sites, whole);
      recount (all_sites);
    }
  if (self->sites == NULL)
    return g_steal_pointer (&all_sites);

  results = tg_restriction_limit_results (self, all_sites, shown);
  recount (results);
  g_clear_pointer (&self->all_sites, tg_study_unref);
  g_clear_pointer (&self->places, tg_site_places_free);
  return results;
}

void
tg_restriction_free (TgRestriction *self)
{
  g_clear_pointer (&self->places, tg_site_places_free);
  g_clear_pointer (&self->all_sites, tg_study_unref);
  tg_trail_unref (self->trail);
  g_hash_table_unref (self->stand_ins);
  g_hash_table_unref (self->masked_tables);
  g_strfreev (self->blinded);
  g_strfreev (self->sites);
  g_free (self);
}
