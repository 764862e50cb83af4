/* Writes decisions into the log, and works out from it which are in force. */
#include "review/tg-decision.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-json.h"
#include "core/tg-text.h"

struct _TgDecisions
{
  GPtrArray *entries; /* Owns every string that the decisions borrow. */
  GPtrArray *all;
  GHashTable *histories; /* Finding id to a GPtrArray of TgDecision. */
};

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
  if (g_str_equal (meaning, TG_MEANING_AUTHORED))
    return _ ("Authored");
  return g_str_equal (meaning, TG_MEANING_REVIEWED) ? _ ("Reviewed") : meaning;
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

static gboolean
read_target (JsonNode *node, TgDecision *decision)
{
  JsonObject *object = JSON_NODE_HOLDS_OBJECT (node) ? json_node_get_object (node) : NULL;
  const gint64 check_version = tg_json_get_int (object, "check_version", -1);
  TgDecisionTarget *target = &decision->target;

  target->finding_id = tg_json_get_string (object, "id");
  target->events_digest = tg_json_get_string (object, "events_digest");
  target->check = tg_json_get_string (object, "check");
  target->check_version = (guint) check_version;
  target->settings = tg_json_get_string (object, "settings");
  target->summary = tg_json_get_string (object, "summary");
  target->severity = tg_json_get_string (object, "severity");
  target->keys = tg_json_get_object (object, "keys");
  decision->supersedes = tg_json_get_string (object, "supersedes");

  return target->finding_id != NULL && target->events_digest != NULL && target->check != NULL
         && check_version >= 0 && target->settings != NULL && target->summary != NULL;
}

/* Only a decision that names another supersedes it. Two made in separate copies both stand. */
static void
add_decision (TgDecisions *self, const TgDecision *source)
{
  TgDecision *decision = g_memdup2 (source, sizeof *source);
  GPtrArray *history = g_hash_table_lookup (self->histories, decision->target.finding_id);

  if (history == NULL)
    {
      history = g_ptr_array_new ();
      g_hash_table_insert (self->histories, (gpointer) decision->target.finding_id, history);
    }
  for (guint i = 0; i < history->len; i++)
    {
      TgDecision *earlier = g_ptr_array_index (history, i);

      earlier->is_superseded |= g_strcmp0 (earlier->entry->hash, decision->supersedes) == 0;
    }
  g_ptr_array_add (history, decision);
  g_ptr_array_add (self->all, decision);
}

static gboolean
add_entry (TgDecisions *self, const TgLogEntry *entry)
{
  JsonArray *findings = tg_json_get_array (entry->body, "findings");
  TgDecision decision = {
    .comment = tg_json_get_string (entry->body, "comment"),
    .entry = entry,
    .standing = tg_signer_get_standing (self->entries, entry->actor),
  };

  if (findings == NULL || decision.comment == NULL
      || !tg_verdict_parse (tg_json_get_string (entry->body, "decision"), &decision.verdict))
    return FALSE;

  for (guint i = 0; i < json_array_get_length (findings); i++)
    {
      if (!read_target (json_array_get_element (findings, i), &decision))
        return FALSE;
      add_decision (self, &decision);
    }
  return TRUE;
}

TgDecisions *
tg_decisions_new_from_entries (GPtrArray *entries, GError **error)
{
  g_autoptr (TgDecisions) self = g_atomic_rc_box_new0 (TgDecisions);

  self->entries = g_ptr_array_ref (entries);
  self->all = g_ptr_array_new_with_free_func (g_free);
  self->histories =
      g_hash_table_new_full (g_str_hash, g_str_equal, NULL, (GDestroyNotify) g_ptr_array_unref);

  for (guint i = 0; i < entries->len; i++)
    {
      const TgLogEntry *entry = g_ptr_array_index (entries, i);

      if (g_str_equal (entry->type, TG_ENTRY_DECISION) && !add_entry (self, entry))
        {
          tg_fail (error, TG_ERROR_NEWER,
                   _ ("Entry %lu of chain %s is a decision that this version cannot read. Update "
                      "Trailglass."),
                   (gulong) entry->sequence, entry->chain);
          return NULL;
        }
    }
  return g_steal_pointer (&self);
}

TgDecisions *
tg_decisions_new (TgLog *log, GError **error)
{
  g_autoptr (GPtrArray) entries = tg_log_dup_entries (log);

  return tg_decisions_new_from_entries (entries, error);
}

TgDecisions *
tg_decisions_ref (TgDecisions *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
clear_decisions (gpointer data)
{
  TgDecisions *self = data;

  g_hash_table_unref (self->histories);
  g_ptr_array_unref (self->all);
  g_ptr_array_unref (self->entries);
}

void
tg_decisions_unref (TgDecisions *self)
{
  g_atomic_rc_box_release_full (self, clear_decisions);
}

guint
tg_decisions_get_count (const TgDecisions *self)
{
  return self->all->len;
}

const TgDecision *
tg_decisions_get (const TgDecisions *self, guint position)
{
  g_return_val_if_fail (position < self->all->len, NULL);

  return g_ptr_array_index (self->all, position);
}

const GPtrArray *
tg_decisions_get_history (const TgDecisions *self, const char *finding_id)
{
  return g_hash_table_lookup (self->histories, finding_id);
}

const TgDecision *
tg_decisions_get_current (const TgDecisions *self, const char *finding_id)
{
  const GPtrArray *history = tg_decisions_get_history (self, finding_id);

  return history != NULL ? g_ptr_array_index (history, history->len - 1) : NULL;
}

TgFindingStatus
tg_decisions_get_status (const TgDecisions *self, const char *finding_id, const char *events_digest)
{
  const TgDecision *current = tg_decisions_get_current (self, finding_id);

  if (current == NULL)
    return TG_FINDING_OPEN;
  return g_str_equal (current->target.events_digest, events_digest) ? TG_FINDING_DECIDED
                                                                    : TG_FINDING_CHANGED;
}

typedef struct
{
  const TgDecisionTarget *targets;
  gsize n_targets;
  TgVerdict verdict;
  const char *comment;
} Request;

static JsonObject *
describe_target (const TgDecisionTarget *target, const TgDecision *current)
{
  JsonObject *object = json_object_new ();

  json_object_set_string_member (object, "id", target->finding_id);
  json_object_set_string_member (object, "summary", target->summary);
  json_object_set_string_member (object, "events_digest", target->events_digest);
  json_object_set_string_member (object, "check", target->check);
  json_object_set_int_member (object, "check_version", target->check_version);
  json_object_set_string_member (object, "settings", target->settings);
  if (target->severity != NULL)
    json_object_set_string_member (object, "severity", target->severity);
  if (target->keys != NULL)
    json_object_set_object_member (object, "keys", json_object_ref (target->keys));
  if (current != NULL)
    json_object_set_string_member (object, "supersedes", current->entry->hash);
  return object;
}

static JsonObject *
make_body (GPtrArray *entries, gconstpointer user_data, GError **error)
{
  const Request *request = user_data;
  g_autoptr (TgDecisions) decisions = tg_decisions_new_from_entries (entries, error);
  g_autoptr (GHashTable) listed = g_hash_table_new (g_str_hash, g_str_equal);
  JsonArray *findings;
  JsonObject *body;

  if (decisions == NULL)
    return NULL;

  findings = json_array_new ();
  for (gsize i = 0; i < request->n_targets; i++)
    {
      const TgDecisionTarget *target = &request->targets[i];
      const TgDecision *current = tg_decisions_get_current (decisions, target->finding_id);

      if (g_hash_table_add (listed, (gpointer) target->finding_id))
        json_array_add_object_element (findings, describe_target (target, current));
    }

  body = json_object_new ();
  json_object_set_string_member (body, "decision", tg_verdict_get_name (request->verdict));
  json_object_set_string_member (body, "comment", request->comment);
  json_object_set_array_member (body, "findings", findings);
  return body;
}

gboolean
tg_decision_sign (TgLog *log, const TgIdentity *signer, const TgDecisionTarget *targets,
                  gsize n_targets, TgVerdict verdict, const char *comment, GError **error)
{
  const Request request = { targets, n_targets, verdict, comment };

  if (n_targets == 0)
    return tg_fail (error, TG_ERROR_INVALID, _ ("Choose at least one finding to decide."));
  if (comment == NULL || tg_text_trim (tg_text (comment)).length == 0)
    return tg_fail (error, TG_ERROR_INVALID, _ ("A decision needs a comment that says why."));
  return tg_log_append_signed (log, signer, TG_MEANING_REVIEWED, TG_ENTRY_DECISION, make_body,
                               &request, error);
}
