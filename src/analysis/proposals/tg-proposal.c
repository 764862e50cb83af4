#include "analysis/proposals/tg-proposal.h"

#include "core/tg-i18n.h"

static const struct
{
  const char *name;
  const char *label;
} sources[TG_N_PROPOSAL_SOURCES] = {
  [TG_PROPOSAL_FROM_DESIGN] = { "design", N_ ("Study design") },
  [TG_PROPOSAL_FROM_NAMES] = { "standard-names", N_ ("Standard names") },
  [TG_PROPOSAL_FROM_SCHEDULE] = { "schedule-table", N_ ("Schedule table") },
  [TG_PROPOSAL_FROM_DATA] = { "data", N_ ("The data") },
};

const char *
tg_proposal_source_get_name (TgProposalSource source)
{
  return sources[source].name;
}

const char *
tg_proposal_source_get_label (TgProposalSource source)
{
  return _ (sources[source].label);
}

gboolean
tg_proposal_source_parse (const char *name, TgProposalSource *source)
{
  for (*source = 0; *source < TG_N_PROPOSAL_SOURCES; ++*source)
    if (g_strcmp0 (sources[*source].name, name) == 0)
      return TRUE;
  return FALSE;
}

static void
free_proposal (gpointer data)
{
  TgProposal *self = data;

  g_free (self->section);
  g_free (self->key);
  g_free (self->value);
  g_free (self->reason);
  tg_message_free (self->message);
  g_free (self->edited_from);
  g_free (self);
}

GPtrArray *
tg_proposals_new (void)
{
  return g_ptr_array_new_with_free_func (free_proposal);
}

TgProposal *
tg_proposals_add (GPtrArray *proposals, const TgProposal *proposal)
{
  TgProposal *copy = g_memdup2 (proposal, sizeof *proposal);

  copy->section = g_strdup (proposal->section);
  copy->key = g_strdup (proposal->key);
  copy->value = g_strdup (proposal->value);
  copy->reason = g_strdup (proposal->reason);
  copy->message = tg_message_copy (proposal->message);
  copy->edited_from = g_strdup (proposal->edited_from);
  g_ptr_array_add (proposals, copy);
  return copy;
}

const char *
tg_proposal_get_reason (const TgProposal *self)
{
  return self->message != NULL ? tg_message_get_text (self->message) : self->reason;
}

void
tg_proposal_edit (TgProposal *self, const char *value)
{
  char *previous = self->value;

  self->value = g_strstrip (g_strdup (value));
  if (self->edited_from == NULL)
    self->edited_from = previous;
  else
    g_free (previous);
  if (g_str_equal (self->edited_from, self->value))
    g_clear_pointer (&self->edited_from, g_free);
}

void
tg_proposal_apply (const TgProposal *self, TgPlanText *text)
{
  (self->is_entry ? tg_plan_text_add : tg_plan_text_set) (text, self->section, self->key,
                                                          self->value);
}

gboolean
tg_proposal_is_applied (const TgProposal *self, const TgPlanText *text)
{
  g_auto (GStrv) entries = tg_plan_split_list (self->value);
  g_auto (GStrv) listed = tg_plan_text_dup_list (text, self->section, self->key);

  if (!self->is_entry)
    return g_strcmp0 (tg_plan_text_get (text, self->section, self->key), self->value) == 0;
  for (GStrv entry = entries; *entry != NULL; entry++)
    if (!g_strv_contains ((const char *const *) listed, *entry))
      return FALSE;
  return entries[0] != NULL;
}
