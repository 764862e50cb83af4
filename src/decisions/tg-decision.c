/* The words of a review, and what one decision says. */
#include "decisions/tg-decision.h"

#include "core/tg-i18n.h"
#include "identity/tg-signature.h"

typedef struct
{
  const char *name;
  const char *label;
} Word;

static const Word verdicts[TG_N_VERDICTS] = {
  [TG_VERDICT_NO_ISSUE] = { "no-issue", N_ ("No issue") },
  [TG_VERDICT_EXPLAINED] = { "explained", N_ ("Explained") },
  [TG_VERDICT_FOLLOW_UP] = { "follow-up", N_ ("Follow up") },
  [TG_VERDICT_ISSUE] = { "issue", N_ ("Issue") },
};

static const Word statuses[] = {
  [TG_FINDING_OPEN] = { "open", N_ ("Open") },
  [TG_FINDING_DECIDED] = { "decided", N_ ("Decided") },
  [TG_FINDING_CHANGED] = { "changed", N_ ("Changed since decided") },
  [TG_FINDING_LAPSED] = { "lapsed", N_ ("No longer found") },
  [TG_FINDING_CONFLICT] = { "conflict", N_ ("Decisions conflict") },
};

static const Word meanings[] = {
  { TG_MEANING_REVIEWED, N_ ("Reviewed") }, { TG_MEANING_AUTHORED, N_ ("Authored") },
  { TG_MEANING_APPROVED, N_ ("Approved") }, { TG_MEANING_ACKNOWLEDGED, N_ ("Acknowledged") },
  { TG_MEANING_SEALED, N_ ("Sealed") },
};

static const struct
{
  Word word;
  const char *entry_type;
  const char *meaning;
} steps[TG_N_STEP_KINDS] = {
  [TG_STEP_UPDATED] = { { "updated", N_ ("Actions updated") },
                        TG_ENTRY_ACTIONS_UPDATED,
                        TG_MEANING_REVIEWED },
  [TG_STEP_CLOSED] = { { "closed", N_ ("Closed") }, TG_ENTRY_ACTIONS_CLOSED, TG_MEANING_REVIEWED },
  [TG_STEP_REOPENED] = { { "reopened", N_ ("Reopened") },
                         TG_ENTRY_ACTIONS_REOPENED,
                         TG_MEANING_REVIEWED },
  [TG_STEP_APPROVED] = { { "approved", N_ ("Approved") },
                         TG_ENTRY_DECISION_APPROVED,
                         TG_MEANING_APPROVED },
  [TG_STEP_ACKNOWLEDGED] = { { "acknowledged", N_ ("Acknowledged") },
                             TG_ENTRY_DECISION_ACKNOWLEDGED,
                             TG_MEANING_ACKNOWLEDGED },
};

const char *
tg_verdict_get_name (TgVerdict verdict)
{
  return verdicts[verdict].name;
}

const char *
tg_verdict_get_label (TgVerdict verdict)
{
  return _ (verdicts[verdict].label);
}

gboolean
tg_verdict_parse (const char *name, TgVerdict *verdict)
{
  for (TgVerdict candidate = 0; candidate < TG_N_VERDICTS; candidate++)
    if (g_strcmp0 (name, verdicts[candidate].name) == 0)
      {
        *verdict = candidate;
        return TRUE;
      }
  return FALSE;
}

const char *
tg_meaning_get_label (const char *meaning)
{
  for (gsize i = 0; i < G_N_ELEMENTS (meanings); i++)
    if (g_str_equal (meaning, meanings[i].name))
      return _ (meanings[i].label);
  return meaning;
}

const char *
tg_finding_status_get_name (TgFindingStatus status)
{
  return statuses[status].name;
}

const char *
tg_finding_status_get_label (TgFindingStatus status)
{
  return _ (statuses[status].label);
}

const char *
tg_step_kind_get_name (TgStepKind kind)
{
  return steps[kind].word.name;
}

const char *
tg_step_kind_get_label (TgStepKind kind)
{
  return _ (steps[kind].word.label);
}

const char *
tg_step_kind_get_entry_type (TgStepKind kind)
{
  return steps[kind].entry_type;
}

const char *
tg_step_kind_get_meaning (TgStepKind kind)
{
  return steps[kind].meaning;
}

gboolean
tg_verdict_has_actions (TgVerdict verdict)
{
  return verdict == TG_VERDICT_ISSUE || verdict == TG_VERDICT_FOLLOW_UP;
}

gboolean
tg_decision_has_open_actions (const TgDecision *self)
{
  return !self->is_superseded && tg_verdict_has_actions (self->verdict) && !self->is_closed;
}

gboolean
tg_decision_involves (const TgDecision *self, const char *name, const char *public_key)
{
  for (guint i = 0; self->steps != NULL && i < self->steps->len; i++)
    {
      const TgStep *step = &g_array_index (self->steps, TgStep, i);

      if (step->kind < TG_STEP_APPROVED && tg_is_same_signer (step->entry, name, public_key))
        return TRUE;
    }
  return tg_is_same_signer (self->entry, name, public_key);
}

gboolean
tg_decision_has_step (const TgDecision *decision, const TgLogEntry *entry)
{
  for (guint i = 0; decision->steps != NULL && i < decision->steps->len; i++)
    if (g_str_equal (g_array_index (decision->steps, TgStep, i).entry->hash, entry->hash))
      return TRUE;
  return FALSE;
}

char *
tg_decision_describe_origin (const TgDecision *self)
{
  g_autofree char *fingerprint = NULL;

  if (self->cited_by == NULL)
    return NULL;
  fingerprint = tg_public_key_dup_fingerprint (self->entry->public_key);
  return g_strdup_printf (_ ("Cited from another case by %s. The signer’s key is %s."),
                          self->cited_by->signer_name, fingerprint);
}

char *
tg_entry_describe_signature (const TgLogEntry *entry)
{
  g_autoptr (GString) time = g_string_new (NULL);

  tg_time_append_display (time, entry->time, NULL);
  return g_strdup_printf (_ ("%s by %s (%s), %s UTC"), tg_meaning_get_label (entry->meaning),
                          entry->signer_name, entry->actor, time->str);
}
