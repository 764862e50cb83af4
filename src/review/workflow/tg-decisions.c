/* Works out from a log's entries which decisions stand, and what has become of each. Copies that
 * hold the same entries agree, since they read them in the same order. */
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-json.h"
#include "review/handover/tg-entry-authority.h"
#include "review/tg-decision.h"

struct _TgDecisions
{
  GPtrArray *entries; /* With @cited, owns every string that the decisions borrow. */
  GPtrArray *cited;
  GPtrArray *all;
  GHashTable *histories; /* Finding id to a GPtrArray of TgDecision. */
  GArray *check_reviews;
  GArray *sign_offs;
};

/* An entry, and how it came to be in this case. */
typedef struct
{
  const TgLogEntry *entry;
  const TgLogEntry *cited_by;
  GHashTable *matched; /* The findings that were cited; NULL for the case's own entry. */
  const char *caution;
} Record;

static gboolean
read_target (JsonObject *object, TgDecision *decision)
{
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
  decision->supersedes = tg_json_get_array (object, "supersedes");

  return target->finding_id != NULL && target->events_digest != NULL && target->check != NULL
         && check_version >= 0 && target->settings != NULL && target->summary != NULL;
}

static gboolean
supersedes (const TgDecision *later, const TgDecision *earlier)
{
  for (guint i = 0; later->supersedes != NULL && i < json_array_get_length (later->supersedes); i++)
    {
      JsonNode *hash = json_array_get_element (later->supersedes, i);

      if (JSON_NODE_HOLDS_VALUE (hash)
          && g_strcmp0 (json_node_get_string (hash), earlier->entry->hash) == 0)
        return TRUE;
    }
  return FALSE;
}

static void
mark_conflicts (const GPtrArray *history)
{
  guint verdicts = 0;

  for (guint i = 0; i < history->len; i++)
    {
      const TgDecision *decision = history->pdata[i];

      verdicts |= decision->is_superseded ? 0 : 1U << decision->verdict;
    }
  for (guint i = 0; i < history->len; i++)
    {
      TgDecision *decision = history->pdata[i];

      decision->is_in_conflict = !decision->is_superseded && verdicts != 1U << decision->verdict;
    }
}

/* Only a decision that names another supersedes it. Two made in separate copies both stand, and
 * one may be cited after that which supersedes it. */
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

      if (supersedes (decision, earlier) && tg_verdict_has_actions (decision->verdict))
        tg_capa_apply (&decision->capa, &earlier->capa);
      earlier->is_superseded |= supersedes (decision, earlier);
      decision->is_superseded |= supersedes (earlier, decision);
    }
  tg_capa_apply (&decision->capa, &decision->stated);
  g_ptr_array_add (history, decision);
  g_ptr_array_add (self->all, decision);
  mark_conflicts (history);
}

static gboolean
read_decision (TgDecisions *self, const Record *record, JsonObject *finding)
{
  const TgLogEntry *entry = record->entry;
  TgDecision decision = {
    .comment = tg_json_get_string (entry->body, "comment"),
    .entry = entry,
    .cited_by = record->cited_by,
    .caution = record->caution,
    .stated = tg_capa_read (entry->body),
  };

  if (decision.comment == NULL || !read_target (finding, &decision)
      || !tg_verdict_parse (tg_json_get_string (entry->body, "decision"), &decision.verdict))
    return FALSE;
  if (decision.supersedes != NULL)
    decision.reason = tg_json_get_string (entry->body, "reason");
  if (tg_decisions_find (self, decision.target.finding_id, entry->hash) == NULL)
    add_decision (self, &decision);
  return TRUE;
}

/* An approval counts only if its signer had seen every update. */
static void
add_step (TgDecision *decision, const TgStep *step, gint64 n_updates_seen)
{
  if (step->kind == TG_STEP_APPROVED && n_updates_seen == decision->n_updates
      && !tg_decision_involves (decision, step->entry->signer_name, step->entry->public_key))
    decision->approval = step->entry;
  if (step->kind < TG_STEP_APPROVED)
    {
      tg_capa_apply (&decision->capa, &step->stated);
      decision->is_closed = step->kind == TG_STEP_CLOSED;
      decision->approval = NULL;
      decision->n_updates++;
    }
  if (decision->steps == NULL)
    decision->steps = g_array_new (FALSE, FALSE, sizeof (TgStep));
  g_array_append_vals (decision->steps, step, 1);
}

static gboolean
read_step (TgDecisions *self, const Record *record, TgStepKind kind, JsonObject *finding)
{
  const TgLogEntry *entry = record->entry;
  const TgStep step = { kind, entry, tg_json_get_string (entry->body, "comment"),
                        tg_capa_read (entry->body) };
  const char *hash = tg_json_get_string (finding, "decision");
  TgDecision *decision =
      (TgDecision *) tg_decisions_find (self, tg_json_get_string (finding, "id"), hash);

  if (decision != NULL && !tg_decision_has_step (decision, entry))
    add_step (decision, &step, tg_json_get_int (finding, "updates", -1));
  return hash != NULL;
}

/* TG_N_STEP_KINDS if @entry is no step. */
static TgStepKind
get_step_kind (const TgLogEntry *entry)
{
  TgStepKind kind = 0;

  while (kind < TG_N_STEP_KINDS && !g_str_equal (entry->type, tg_step_kind_get_entry_type (kind)))
    kind++;
  return kind;
}

static gboolean
read_findings (TgDecisions *self, const Record *record)
{
  JsonArray *findings = tg_json_get_array (record->entry->body, "findings");
  const TgStepKind kind = get_step_kind (record->entry);

  if (kind == TG_N_STEP_KINDS && !g_str_equal (record->entry->type, TG_ENTRY_DECISION))
    return TRUE;
  for (guint i = 0; findings != NULL && i < json_array_get_length (findings); i++)
    {
      JsonObject *finding = tg_json_get_object_at (findings, i);
      const char *id = tg_json_get_string (finding, "id");

      if (id == NULL)
        return FALSE;
      if (record->matched != NULL && !g_hash_table_contains (record->matched, id))
        continue;
      if (kind == TG_N_STEP_KINDS ? !read_decision (self, record, finding)
                                  : !read_step (self, record, kind, finding))
        return FALSE;
    }
  return findings != NULL;
}

static gboolean
read_citation (TgDecisions *self, const Record *citation)
{
  JsonArray *findings = tg_json_get_array (citation->entry->body, "findings");
  g_autoptr (GPtrArray) cited = tg_log_entry_dup_cited (citation->entry);
  g_autoptr (GHashTable) matched = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; findings != NULL && i < json_array_get_length (findings); i++)
    {
      const char *id = tg_json_get_string (tg_json_get_object_at (findings, i), "id");

      g_hash_table_add (matched, (gpointer) (id != NULL ? id : ""));
    }
  for (guint i = 0; cited != NULL && i < cited->len; i++)
    {
      g_ptr_array_add (self->cited, tg_log_entry_ref (cited->pdata[i]));
      if (!read_findings (
              self, &(Record){ cited->pdata[i], citation->entry, matched, citation->caution }))
        return FALSE;
    }
  return cited != NULL;
}

static gboolean
read_record (TgDecisions *self, const Record *record)
{
  const TgLogEntry *entry = record->entry;

  if (g_str_equal (entry->type, TG_ENTRY_DECISIONS_CITED))
    return read_citation (self, record);
  if (g_str_equal (entry->type, TG_ENTRY_CHECKS_REVIEWED))
    return tg_check_reviews_add (self->check_reviews, entry);
  if (g_str_equal (entry->type, TG_ENTRY_SIGN_OFF))
    return tg_sign_offs_add (self->sign_offs, entry);
  if (g_str_equal (entry->type, TG_ENTRY_SIGN_OFF_APPROVED))
    return tg_sign_offs_approve (self->sign_offs, entry);
  return read_findings (self, record);
}

static gboolean
read_entries (TgDecisions *self, GError **error)
{
  g_autoptr (TgAuthority) authority = tg_authority_new (self->entries);

  for (guint i = 0; i < self->entries->len; i++)
    {
      const TgLogEntry *entry = g_ptr_array_index (self->entries, i);
      const guint n_before = self->all->len;
      TgSignerStanding standing;

      if (entry->public_key == NULL)
        continue;
      /* An entry with no line is a masked copy, whose body may be withheld. */
      if (!read_record (self,
                        &(Record){ entry, .caution = tg_entry_get_caution (authority, entry) })
          && entry->line[0] != '\0')
        return tg_fail (error, TG_ERROR_NEWER,
                        _ ("Entry %lu of chain %s is a decision that this version cannot read. "
                           "Update Trailglass."),
                        (gulong) entry->sequence, entry->chain);

      standing = g_str_equal (entry->type, TG_ENTRY_DECISIONS_CITED)
                     ? TG_SIGNER_CITED
                     : tg_signer_get_standing (self->entries, entry->actor);
      for (guint j = n_before; j < self->all->len; j++)
        ((TgDecision *) self->all->pdata[j])->standing = standing;
    }
  return TRUE;
}

static void
free_decision (gpointer data)
{
  g_clear_pointer (&((TgDecision *) data)->steps, g_array_unref);
  g_free (data);
}

TgDecisions *
tg_decisions_new (GPtrArray *entries, GError **error)
{
  g_autoptr (TgDecisions) self = g_atomic_rc_box_new0 (TgDecisions);

  self->entries = g_ptr_array_ref (entries);
  self->cited = g_ptr_array_new_with_free_func ((GDestroyNotify) tg_log_entry_unref);
  self->all = g_ptr_array_new_with_free_func (free_decision);
  self->histories =
      g_hash_table_new_full (g_str_hash, g_str_equal, NULL, (GDestroyNotify) g_ptr_array_unref);
  self->check_reviews = g_array_new (FALSE, FALSE, sizeof (TgCheckReview));
  self->sign_offs = g_array_new (FALSE, FALSE, sizeof (TgSignOff));
  return read_entries (self, error) ? g_steal_pointer (&self) : NULL;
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

  g_array_unref (self->sign_offs);
  g_array_unref (self->check_reviews);
  g_hash_table_unref (self->histories);
  g_ptr_array_unref (self->all);
  g_ptr_array_unref (self->cited);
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
tg_decisions_find (const TgDecisions *self, const char *finding_id, const char *hash)
{
  const GPtrArray *history = tg_decisions_get_history (self, finding_id);

  for (guint i = 0; history != NULL && i < history->len; i++)
    if (g_strcmp0 (((const TgDecision *) history->pdata[i])->entry->hash, hash) == 0)
      return history->pdata[i];
  return NULL;
}

const TgDecision *
tg_decisions_get_current (const TgDecisions *self, const char *finding_id)
{
  const GPtrArray *history = tg_decisions_get_history (self, finding_id);

  for (guint i = history != NULL ? history->len : 0; i-- > 0;)
    if (!((const TgDecision *) history->pdata[i])->is_superseded)
      return history->pdata[i];
  return NULL;
}

TgFindingStatus
tg_decisions_get_status (const TgDecisions *self, const char *finding_id, const char *events_digest)
{
  const TgDecision *current = tg_decisions_get_current (self, finding_id);

  if (current == NULL)
    return TG_FINDING_OPEN;
  if (current->is_in_conflict)
    return TG_FINDING_CONFLICT;
  return g_str_equal (current->target.events_digest, events_digest) ? TG_FINDING_DECIDED
                                                                    : TG_FINDING_CHANGED;
}

const GArray *
tg_decisions_get_check_reviews (const TgDecisions *self)
{
  return self->check_reviews;
}

const GArray *
tg_decisions_get_sign_offs (const TgDecisions *self)
{
  return self->sign_offs;
}
