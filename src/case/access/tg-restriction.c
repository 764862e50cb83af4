/* Blinds first, over all sites, so that checks which compare sites give what they give everyone.
 * Then it limits to the reader's sites. */
#include "case/access/tg-restriction.h"

#include "case/handover/tg-holdings.h"
#include "store/tg-redaction.h"

static gboolean
lists_equal (GStrv a, GStrv b)
{
  return a == NULL || b == NULL ? a == b
                                : g_strv_equal ((const char *const *) a, (const char *const *) b);
}

static gboolean
still_holds (const TgRestriction *self, const TgSnapshot *whole, const TgViewer *viewer)
{
  return self->whole_results == whole->results && self->hides_all == (viewer->refusal != NULL)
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
  tg_restriction_take_results (self, tg_results_new (self->trail, plan, NULL, NULL));
}

TgRestriction *
tg_restriction_new (const TgSnapshot *whole, const TgViewer *viewer, TgRestriction *earlier)
{
  TgRestriction *self;

  if (earlier != NULL && still_holds (earlier, whole, viewer))
    return g_atomic_rc_box_acquire (earlier);

  self = g_atomic_rc_box_new0 (TgRestriction);
  self->trail = tg_trail_ref (whole->trail);
  self->results = tg_results_ref (whole->results);
  self->stand_ins = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  self->masked_tables = g_hash_table_new (NULL, NULL);
  self->whole_results = tg_results_ref (whole->results);
  self->blinded = g_strdupv (viewer->blinded);
  self->sites = g_strdupv (viewer->sites);
  self->hides_all = viewer->refusal != NULL;

  if (self->hides_all)
    hide_all (self, whole->plan);
  if (!self->hides_all && self->blinded != NULL)
    tg_restriction_blind (self, whole->plan);
  if (!self->hides_all && self->sites != NULL)
    tg_restriction_limit_sites (self, whole->plan);
  self->warnings = tg_trail_dup_warnings (self->trail);
  return self;
}

static void
clear_restriction (gpointer data)
{
  TgRestriction *self = data;

  tg_results_unref (self->results);
  tg_results_unref (self->whole_results);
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
