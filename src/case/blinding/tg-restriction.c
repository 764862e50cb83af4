/* Blinds first, over all sites, so that checks which compare sites give what they give everyone.
 * Then it limits to the reader's sites. */
#include "case/blinding/tg-restriction.h"

#include "analysis/checks/tg-finding-words.h"
#include "core/tg-i18n.h"
#include "store/tg-redaction.h"

#define TREATMENT_CHECK "treatment-mismatch"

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

TgRestriction *
tg_restriction_new_open (TgTrail *whole)
{
  TgRestriction *self = g_new0 (TgRestriction, 1);

  self->trail = tg_trail_ref (whole);
  self->masked_tables = g_hash_table_new (NULL, NULL);
  self->secret_tables = g_hash_table_new (NULL, NULL);
  return self;
}

TgRestriction *
tg_restriction_new_hiding_all (TgTrail *whole, const TgPlan *plan)
{
  TgRestriction *self = tg_restriction_new_open (whole);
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
  TgRestriction *self = tg_restriction_new_open ((TgTrail *) whole->trail);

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

gboolean
tg_restriction_blinds_check (const TgRestriction *self, const TgCheck *check)
{
  return self->treatments != NULL && g_str_equal (check->id, TREATMENT_CHECK);
}

/* One that the true values do not give is an artefact of the masks. */
static void
drop_artefacts (const TgRestriction *self, TgResults *results, const TgResults *whole)
{
  g_autoptr (GPtrArray) found = results->findings;

  results->findings = g_ptr_array_new_with_free_func ((GDestroyNotify) tg_finding_free);
  for (guint i = 0; i < found->len; i++)
    {
      TgFinding *finding = found->pdata[i];

      if (tg_results_find (whole, finding->id) != NULL
          && !tg_restriction_blinds_check (self, finding->check))
        g_ptr_array_add (results->findings, finding);
      else
        tg_finding_free (finding);
    }
  g_ptr_array_set_free_func (found, NULL);
}

TgFinding *
tg_finding_new_carried (const TgFinding *finding, const TgResults *results)
{
  TgFinding *copy = g_memdup2 (finding, sizeof *finding);

  copy->id = g_strdup (finding->id);
  copy->extent = g_strdup (finding->extent);
  /* It may speak of events that the copy lacks. */
  copy->message = tg_finding_dup_resolved_message (finding);
  copy->trail = results->trail;
  copy->settings = tg_results_get_check (results, finding->check)->settings;
  copy->key_row = TG_ROW_NONE;
  copy->records = NULL;
  copy->rows = g_array_new (FALSE, FALSE, sizeof (TgRow));
  copy->texts = finding->texts != NULL ? g_new (char *, TG_N_TEXT_COLUMNS) : NULL;
  for (TgColumn column = 0; copy->texts != NULL && column < TG_N_TEXT_COLUMNS; column++)
    copy->texts[column] = g_strdup (finding->texts[column]);
  return copy;
}

/* Masks all agree, so on them the check would pass for clear. That a subject got the wrong
 * treatment does not say which, unless the plan has the finding name and cite it. */
static void
carry_wrong_treatments (TgResults *results, const TgResults *whole)
{
  const TgCheck *check = tg_checks_find (TREATMENT_CHECK);
  const TgCheckResult *truth = tg_results_get_check (whole, check);
  TgCheckResult *result = (TgCheckResult *) tg_results_get_check (results, check);
  int place = 0;

  tg_message_free (result->why);
  tg_messages_free (result->why_lines);
  result->status = truth->status;
  result->why = tg_message_copy (truth->why);
  result->why_lines = tg_messages_copy (truth->why_lines);
  while ((guint) place < results->findings->len
         && ((const TgFinding *) results->findings->pdata[place])->severity <= check->severity)
    place++;
  for (guint i = 0; i < whole->findings->len; i++)
    {
      const TgFinding *finding = whole->findings->pdata[i];
      TgFinding *copy = finding->check == check ? tg_finding_new_carried (finding, results) : NULL;

      if (copy == NULL)
        continue;
      if (finding->records != NULL)
        {
          tg_message_free (copy->message);
          copy->message = tg_message_new (
              "%s%s", tg_finding_refer (&(TgPhrase){ 0 }, TG_FINDING_PLACE, TG_ROW_NONE, 0),
              TG_WORDS (N_ ("was given a treatment or kit that was not the one randomised.")));
        }
      g_ptr_array_insert (results->findings, place++, copy);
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
      drop_artefacts (self, all_sites, whole);
      if (self->treatments != NULL)
        carry_wrong_treatments (all_sites, whole);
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
  g_hash_table_unref (self->masked_tables);
  g_hash_table_unref (self->secret_tables);
  g_clear_pointer (&self->treatment_items, g_hash_table_unref);
  g_clear_pointer (&self->treatments, g_hash_table_unref);
  g_strfreev (self->blinded);
  g_strfreev (self->sites);
  g_free (self);
}
