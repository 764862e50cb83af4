#include "case/review/tg-review-state-private.h"
#include "core/tg-digest.h"
#include "core/tg-i18n.h"
#include "core/tg-json.h"

typedef struct
{
  const char *name;
  const char *label;
} Word;

static const Word lists[TG_N_DECISION_LISTS] = {
  [TG_DECISIONS_ALL] = { "all", N_ ("Whole history") },
  [TG_DECISIONS_STANDING] = { "standing", N_ ("Decisions in force") },
  [TG_DECISIONS_OPEN_ACTIONS] = { "open-actions", N_ ("Open actions") },
  [TG_DECISIONS_OVERDUE] = { "overdue", N_ ("Overdue actions") },
  [TG_DECISIONS_UNAPPROVED] = { "unapproved", N_ ("Awaiting approval") },
  [TG_DECISIONS_CONFLICTING] = { "conflicts", N_ ("Conflicts") },
};

const char *
tg_decision_list_get_name (TgDecisionList list)
{
  return lists[list].name;
}

const char *
tg_decision_list_get_label (TgDecisionList list)
{
  return _ (lists[list].label);
}

static gboolean
is_overdue (const TgDecision *decision)
{
  return tg_decision_has_open_actions (decision)
         && tg_capa_is_overdue (&decision->capa, g_get_real_time ());
}

static Word
get_state (const TgDecision *decision)
{
  if (decision->is_superseded)
    return (Word){ "superseded", N_ ("Superseded") };
  if (decision->is_in_conflict)
    return (Word){ "conflict", N_ ("In conflict") };
  if (is_overdue (decision))
    return (Word){ "overdue", N_ ("Overdue") };
  if (tg_decision_has_open_actions (decision))
    return (Word){ "open", N_ ("Actions open") };
  return decision->is_closed ? (Word){ "closed", N_ ("Closed") }
                             : (Word){ "stands", N_ ("In force") };
}

const char *
tg_decision_get_state_name (const TgDecision *decision)
{
  return get_state (decision).name;
}

const char *
tg_decision_get_state_label (const TgDecision *decision)
{
  return _ (get_state (decision).label);
}

/* Of decisions that stand and agree, the one in force takes the steps. */
static gboolean
belongs (const TgDecisions *decisions, const TgDecision *decision, TgDecisionList list)
{
  const gboolean counts =
      decision->is_in_conflict
      || decision == tg_decisions_get_current (decisions, decision->target.finding_id);

  switch (list)
    {
    case TG_DECISIONS_STANDING:
      return !decision->is_superseded;
    case TG_DECISIONS_OPEN_ACTIONS:
      return counts && tg_decision_has_open_actions (decision);
    case TG_DECISIONS_OVERDUE:
      return counts && is_overdue (decision);
    case TG_DECISIONS_UNAPPROVED:
      return counts && !decision->is_in_conflict && decision->approval == NULL;
    case TG_DECISIONS_CONFLICTING:
      return decision->is_in_conflict;
    default:
      return TRUE;
    }
}

static int
compare_due_dates (gconstpointer a, gconstpointer b)
{
  const char *first = (*(const TgDecision *const *) a)->capa.fields[TG_CAPA_DUE];
  const char *second = (*(const TgDecision *const *) b)->capa.fields[TG_CAPA_DUE];

  if (first == NULL || second == NULL)
    return (first == NULL) - (second == NULL);
  return strcmp (first, second);
}

static int
compare_findings (gconstpointer a, gconstpointer b)
{
  return strcmp ((*(const TgDecision *const *) a)->target.finding_id,
                 (*(const TgDecision *const *) b)->target.finding_id);
}

GPtrArray *
tg_snapshot_list_decisions (const TgSnapshot *self, TgDecisionList list)
{
  GPtrArray *chosen = g_ptr_array_new ();

  for (guint i = tg_decisions_get_count (tg_snapshot_get_decisions (self)); i-- > 0;)
    if (belongs (tg_snapshot_get_decisions (self),
                 tg_decisions_get (tg_snapshot_get_decisions (self), i), list))
      g_ptr_array_add (chosen, (gpointer) tg_decisions_get (tg_snapshot_get_decisions (self), i));
  if (list == TG_DECISIONS_OPEN_ACTIONS || list == TG_DECISIONS_OVERDUE)
    g_ptr_array_sort (chosen, compare_due_dates);
  if (list == TG_DECISIONS_CONFLICTING)
    g_ptr_array_sort (chosen, compare_findings);
  return chosen;
}

/* Of the files' hashes, each once, sorted and ended by a line feed. */
char *
tg_snapshot_dup_evidence_digest (const TgSnapshot *whole)
{
  g_autoptr (GTree) hashes = g_tree_new ((GCompareFunc) strcmp);
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < tg_trail_get_n_sources (tg_snapshot_get_trail (whole)); i++)
    g_tree_insert (hashes, tg_trail_get_source (tg_snapshot_get_trail (whole), i)->sha256, NULL);
  for (GTreeNode *node = g_tree_node_first (hashes); node != NULL; node = g_tree_node_next (node))
    g_string_append_printf (text, "%s\n", (const char *) g_tree_node_key (node));
  return tg_digest_hex_of (text->str, text->len);
}

char *
tg_snapshot_dup_plan_digest (const TgSnapshot *whole)
{
  const char *text =
      tg_snapshot_get_plan_text (whole) != NULL ? tg_snapshot_get_plan_text (whole) : "";

  return tg_digest_hex_of (text, strlen (text));
}

static const char *
get_settings (const TgCheckResult *result)
{
  return result->settings != NULL ? result->settings : "";
}

const TgCheckReview *
tg_snapshot_find_check_review (const TgSnapshot *self, const TgCheckResult *result)
{
  const GArray *reviews = tg_decisions_get_check_reviews (tg_snapshot_get_decisions (self));
  g_autofree char *digest = NULL;

  for (guint i = reviews->len; result->status == TG_CHECK_CLEAR && i-- > 0;)
    {
      const TgCheckReview *review = &g_array_index (reviews, TgCheckReview, i);

      if (!g_str_equal (review->check, result->check->id)
          || review->check_version != result->check->version
          || !g_str_equal (review->settings, get_settings (result)))
        continue;
      if (digest == NULL)
        digest = tg_snapshot_dup_evidence_digest (tg_snapshot_get_whole (self));
      if (g_str_equal (review->evidence_digest, digest)
          && tg_snapshot_is_read_as_at (tg_snapshot_get_whole (self), review->entry))
        return review;
    }
  return NULL;
}

GPtrArray *
tg_snapshot_list_unreviewed_checks (const TgSnapshot *self)
{
  GPtrArray *results = g_ptr_array_new ();

  for (guint i = 0; i < tg_queue_get_n_checks (tg_snapshot_get_queue (self)); i++)
    {
      const TgCheckResult *result = tg_queue_get_check (tg_snapshot_get_queue (self), i);

      if (result->status == TG_CHECK_CLEAR && tg_snapshot_find_check_review (self, result) == NULL)
        g_ptr_array_add (results, (gpointer) result);
    }
  return results;
}

const TgSignOff *
tg_snapshot_find_sign_off (const TgSnapshot *self, const char *hash)
{
  const GArray *sign_offs = tg_decisions_get_sign_offs (tg_snapshot_get_decisions (self));

  for (guint i = sign_offs->len; i-- > 0;)
    if (hash == NULL
        || g_str_has_prefix (g_array_index (sign_offs, TgSignOff, i).entry->hash, hash))
      return &g_array_index (sign_offs, TgSignOff, i);
  return NULL;
}

/* A caution tells nothing but times, so every reader is given those of the true log. */
TgSignatureCautions *
tg_snapshot_new_cautions (const TgSnapshot *self)
{
  return tg_signature_cautions_new (tg_snapshot_get_entries (tg_snapshot_get_whole (self)),
                                    g_get_real_time ());
}

char *
tg_decision_describe_cautions (const TgDecision *decision, const TgSignatureCautions *cautions)
{
  g_autofree char *own = tg_signature_cautions_describe (cautions, decision->entry);
  GString *text = g_string_new (own);

  for (guint i = 0; decision->steps != NULL && i < decision->steps->len; i++)
    {
      const TgStep *step = &g_array_index (decision->steps, TgStep, i);
      g_autofree char *caution = tg_signature_cautions_describe (cautions, step->entry);

      if (caution != NULL)
        g_string_append_printf (text, "%s%s (%s): %s", text->len > 0 ? " " : "",
                                tg_step_kind_get_label (step->kind), step->entry->actor, caution);
    }
  return g_string_free (text, text->len == 0);
}

gboolean
tg_check_result_has_run (const TgCheckResult *result)
{
  return result->status != TG_CHECK_NOT_ASSESSABLE && result->status != TG_CHECK_OFF;
}

JsonObject *
tg_check_result_describe (const TgCheckResult *result)
{
  JsonObject *object = json_object_new ();

  json_object_set_string_member (object, "check", result->check->id);
  json_object_set_int_member (object, "check_version", result->check->version);
  json_object_set_string_member (object, "settings", get_settings (result));
  json_object_set_string_member (object, "status", tg_check_status_get_name (result->status));
  json_object_set_int_member (object, "findings", result->n_findings);
  return object;
}

static JsonArray *
describe_evidence (const TgTrail *trail)
{
  JsonArray *files = json_array_new ();

  for (guint i = 0; i < tg_trail_get_n_sources (trail); i++)
    {
      JsonObject *file = json_object_new ();

      json_object_set_string_member (file, "path", tg_trail_get_source (trail, i)->path);
      json_object_set_string_member (file, "sha256", tg_trail_get_source (trail, i)->sha256);
      json_array_add_object_element (files, file);
    }
  return files;
}

static JsonArray *
describe_coverage (const TgSnapshot *whole, JsonObject *counts)
{
  JsonArray *checks = json_array_new ();
  guint n_unassessed = 0;

  for (guint i = 0; i < tg_queue_get_n_checks (tg_snapshot_get_queue (whole)); i++)
    {
      const TgCheckResult *result = tg_queue_get_check (tg_snapshot_get_queue (whole), i);

      n_unassessed += !tg_check_result_has_run (result);
      json_array_add_object_element (checks, tg_check_result_describe (result));
    }
  json_object_set_int_member (counts, "unassessed", n_unassessed);
  return checks;
}

/* A finding with no dated event lies in no period. It is listed in all, so that none escapes. */
gboolean
tg_finding_is_in_period (const TgFinding *finding, const TgTrail *trail, TgTime from, TgTime to)
{
  gboolean is_dated = FALSE;

  for (guint i = 0; i < finding->rows->len; i++)
    {
      const TgTime time =
          tg_trail_get_events (trail)->times[g_array_index (finding->rows, TgRow, i)];

      if (time != TG_TIME_NONE && (from == TG_TIME_NONE || time >= from) && time <= to)
        return TRUE;
      is_dated |= time != TG_TIME_NONE;
    }
  return !is_dated;
}

static JsonArray *
describe_open_items (const TgSnapshot *whole, TgTime from, TgTime to, JsonObject *counts)
{
  JsonArray *items = json_array_new ();
  g_autoptr (GHashTable) episodes = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) waiting_episodes = g_hash_table_new (NULL, NULL);
  guint n_findings = 0, n_waiting = 0;

  for (guint i = 0; i < tg_queue_get_count (tg_snapshot_get_queue (whole)); i++)
    {
      const TgQueueItem *item = tg_queue_get (tg_snapshot_get_queue (whole), i);
      const gboolean is_waiting = tg_queue_item_is_waiting (item);
      JsonObject *object;

      if (!tg_finding_is_in_period (item->finding, tg_snapshot_get_trail (whole), from, to))
        continue;
      n_findings++;
      n_waiting += is_waiting;
      if (!item->episode->has_lapsed)
        g_hash_table_add (episodes, (gpointer) item->episode);
      if (is_waiting)
        g_hash_table_add (waiting_episodes, (gpointer) item->episode);
      if (!is_waiting && (item->decision == NULL || !tg_decision_has_open_actions (item->decision)))
        continue;
      object = json_object_new ();
      json_object_set_string_member (object, "id", item->finding->id);
      json_object_set_string_member (object, "status",
                                     is_waiting ? tg_finding_status_get_name (item->status)
                                                : TG_OPEN_ITEM_ACTIONS);
      json_array_add_object_element (items, object);
    }
  json_object_set_int_member (counts, "episodes", g_hash_table_size (episodes));
  json_object_set_int_member (counts, "waiting_episodes", g_hash_table_size (waiting_episodes));
  json_object_set_int_member (counts, "findings", n_findings);
  json_object_set_int_member (counts, "waiting", n_waiting);
  json_object_set_int_member (counts, "open_actions", json_array_get_length (items) - n_waiting);
  return items;
}

JsonObject *
tg_snapshot_describe_sign_off (const TgSnapshot *whole, TgTime from, TgTime to, const char *comment)
{
  g_autofree char *evidence = tg_snapshot_dup_evidence_digest (whole);
  g_autofree char *plan = tg_snapshot_dup_plan_digest (whole);
  JsonObject *body = json_object_new ();
  JsonObject *counts = json_object_new ();

  json_object_set_string_member (body, "comment", comment);
  tg_json_set_time (body, "from", from);
  tg_json_set_time (body, "to", to);
  json_object_set_object_member (body, "counts", counts);
  json_object_set_string_member (body, "evidence_digest", evidence);
  json_object_set_string_member (body, "plan_digest", plan);
  json_object_set_array_member (body, "evidence",
                                describe_evidence (tg_snapshot_get_trail (whole)));
  json_object_set_array_member (body, "coverage", describe_coverage (whole, counts));
  json_object_set_array_member (body, "open_items", describe_open_items (whole, from, to, counts));
  return body;
}
