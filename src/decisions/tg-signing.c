/* Each rule is judged while the log is locked, against what it holds then. */
#include "decisions/tg-signing.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-json-writer.h"

gboolean
tg_check_comment (const char *comment, GError **error)
{
  return !tg_string_is_blank (comment)
         || tg_fail (error, TG_ERROR_INVALID, _ ("Say why in a comment before you sign."));
}

gboolean
tg_log_sign (TgLog *log, const TgIdentity *signer, const char *meaning, const char *type,
             JsonObject *body, GError **error)
{
  return tg_log_sign_witnessed (log, signer, meaning, type, body, NULL, error);
}

typedef struct
{
  const TgRuling *ruling;
  const TgDecisionTarget *targets;
  gsize n_targets;
  const TgDecisions *seen;
} Deciding;

static void
add_target (GString *out, const TgDecisionTarget *target, const GPtrArray *history)
{
  tg_json_add_raw (out, NULL, "{");
  tg_json_add_string (out, "id", target->finding_id);
  tg_json_add_string (out, "summary", target->summary);
  tg_json_add_string (out, "events_digest", target->events_digest);
  tg_json_add_string (out, "check", target->check);
  tg_json_add_int (out, "check_version", target->check_version);
  tg_json_add_string (out, "settings", target->settings);
  tg_json_add_string (out, "severity", target->severity);
  tg_json_add_raw (out, "keys", target->keys);
  if (history != NULL)
    {
      tg_json_add_raw (out, "supersedes", "[");
      for (guint i = 0; i < history->len; i++)
        {
          const TgDecision *earlier = history->pdata[i];

          if (!earlier->is_superseded)
            tg_json_add_string (out, NULL, earlier->entry->hash);
        }
      g_string_append_c (out, ']');
    }
  g_string_append_c (out, '}');
}

static char *
describe_ruling (GPtrArray *entries, gconstpointer user_data, GError **error)
{
  const Deciding *deciding = user_data;
  const TgRuling *ruling = deciding->ruling;
  g_autoptr (TgDecisions) present =
      deciding->seen == NULL ? tg_decisions_new (entries, error) : NULL;
  const TgDecisions *seen = present != NULL ? present : deciding->seen;
  g_autoptr (GHashTable) listed = g_hash_table_new (g_str_hash, g_str_equal);
  gboolean corrects = FALSE;
  GString *body;

  if (seen == NULL)
    return NULL;
  for (gsize i = 0; !corrects && i < deciding->n_targets; i++)
    corrects = tg_decisions_get_history (seen, deciding->targets[i].finding_id) != NULL;

  body = g_string_new ("{");
  tg_json_add_string (body, "decision", tg_verdict_get_name (ruling->verdict));
  tg_json_add_string (body, "comment", ruling->comment);
  if (corrects)
    tg_json_add_string (body, "reason",
                        tg_string_is_blank (ruling->reason) ? ruling->comment : ruling->reason);
  tg_capa_write (&ruling->capa, body);
  tg_json_add_raw (body, "findings", "[");
  for (gsize i = 0; i < deciding->n_targets; i++)
    {
      const TgDecisionTarget *target = &deciding->targets[i];

      if (g_hash_table_add (listed, (gpointer) target->finding_id))
        add_target (body, target, tg_decisions_get_history (seen, target->finding_id));
    }
  return g_string_free (g_string_append (body, "]}"), FALSE);
}

gboolean
tg_ruling_sign (const TgRuling *self, TgLog *log, const TgIdentity *signer,
                const TgDecisionTarget *targets, gsize n_targets, const TgDecisions *seen,
                GError **error)
{
  if (n_targets == 0)
    return tg_fail (error, TG_ERROR_INVALID, _ ("Choose at least one finding to decide."));
  if (!tg_verdict_has_actions (self->verdict) && !tg_capa_is_empty (&self->capa))
    return tg_fail (
        error, TG_ERROR_INVALID,
        _ ("Only an issue or a follow-up has a cause, actions, an owner or a due date."));
  return tg_check_comment (self->comment, error) && tg_capa_check (&self->capa, error)
         && tg_log_append_signed (log, signer, TG_MEANING_REVIEWED, TG_ENTRY_DECISION,
                                  describe_ruling, &(Deciding){ self, targets, n_targets, seen },
                                  error);
}

typedef struct
{
  const TgStepRequest *request;
  const TgIdentity *signer;
  const char *const *finding_ids;
  const TgDecisions *seen;
} Stepping;

static gboolean
check_update (const TgStepRequest *request, const TgDecision *decision, GError **error)
{
  TgCapa after = decision->capa;

  if (!tg_verdict_has_actions (decision->verdict))
    return tg_fail (error, TG_ERROR_INVALID,
                    _ ("It is not decided as an issue or a follow-up, so it has no actions."));
  if (decision->is_closed != (request->kind == TG_STEP_REOPENED))
    return tg_fail (error, TG_ERROR_INVALID,
                    decision->is_closed ? _ ("Its actions are closed. Reopen them first.")
                                        : _ ("Its actions are still open."));
  tg_capa_apply (&after, &request->capa);
  return request->kind != TG_STEP_CLOSED || decision->verdict != TG_VERDICT_ISSUE
         || tg_capa_check_complete (&after, error);
}

static gboolean
check_approval (const TgIdentity *signer, const TgDecision *decision, GError **error)
{
  if (tg_decision_involves (decision, tg_identity_get_name (signer),
                            tg_identity_get_public_key (signer)))
    return tg_fail (error, TG_ERROR_DENIED,
                    _ ("%s signed this decision or its actions. A second person must approve it."),
                    tg_identity_get_name (signer));
  return decision->approval == NULL
         || tg_fail (error, TG_ERROR_INVALID, _ ("%s has approved it already."),
                     decision->approval->signer_name);
}

static gboolean
check_step (const Stepping *stepping, const TgDecision *shown, const TgDecision *decision,
            GError **error)
{
  if (shown == NULL || decision == NULL)
    return tg_fail (error, TG_ERROR_INVALID, _ ("No one has decided it yet."));
  if (!g_str_equal (shown->entry->hash, decision->entry->hash)
      || shown->n_updates != decision->n_updates)
    return tg_fail (error, TG_ERROR_BUSY,
                    _ ("Its decision has changed since you saw it. Open the case again."));
  if (decision->is_in_conflict)
    return tg_fail (error, TG_ERROR_INVALID,
                    _ ("Its decisions conflict. Resolve that first, by deciding it again."));
  if (stepping->request->kind == TG_STEP_APPROVED)
    return check_approval (stepping->signer, decision, error);
  return stepping->request->kind == TG_STEP_ACKNOWLEDGED
         || check_update (stepping->request, decision, error);
}

static char *
describe_step (GPtrArray *entries, gconstpointer user_data, GError **error)
{
  const Stepping *stepping = user_data;
  g_autoptr (TgDecisions) present = tg_decisions_new (entries, error);
  g_autoptr (GHashTable) listed = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GString) body = g_string_new ("{");

  if (present == NULL)
    return NULL;
  if (!tg_string_is_blank (stepping->request->comment))
    tg_json_add_string (body, "comment", stepping->request->comment);
  tg_capa_write (&stepping->request->capa, body);
  tg_json_add_raw (body, "findings", "[");
  for (const char *const *id = stepping->finding_ids; *id != NULL; id++)
    {
      const TgDecision *decision = tg_decisions_get_current (present, *id);

      if (!check_step (stepping, tg_decisions_get_current (stepping->seen, *id), decision, error))
        {
          g_prefix_error (error, _ ("Finding %s: "), *id);
          return NULL;
        }
      if (!g_hash_table_add (listed, (gpointer) *id))
        continue;
      tg_json_add_raw (body, NULL, "{");
      tg_json_add_string (body, "id", *id);
      tg_json_add_string (body, "decision", decision->entry->hash);
      tg_json_add_int (body, "updates", decision->n_updates);
      g_string_append_c (body, '}');
    }
  return g_string_free (g_string_append (g_steal_pointer (&body), "]}"), FALSE);
}

gboolean
tg_step_request_sign (const TgStepRequest *self, TgLog *log, const TgIdentity *signer,
                      const char *const *finding_ids, const TgDecisions *seen, GError **error)
{
  const gboolean is_update = self->kind < TG_STEP_APPROVED;

  g_return_val_if_fail (is_update || tg_capa_is_empty (&self->capa), FALSE);

  if (finding_ids[0] == NULL)
    return tg_fail (error, TG_ERROR_INVALID, _ ("Choose at least one finding."));
  return (!is_update || tg_check_comment (self->comment, error))
         && tg_capa_check (&self->capa, error)
         && tg_log_append_signed (log, signer, tg_step_kind_get_meaning (self->kind),
                                  tg_step_kind_get_entry_type (self->kind), describe_step,
                                  &(Stepping){ self, signer, finding_ids, seen }, error);
}
