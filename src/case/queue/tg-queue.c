#include "case/queue/tg-queue.h"

#include "case/queue/tg-signed-ids.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-json-value.h"
#include "core/tg-json.h"

struct _TgQueue
{
  TgResults *results;
  TgDecisions *decisions;
  TgOwnFindings *own;
  GPtrArray *lapsed;          /* TgOwnFinding, which borrow their text from a decision. */
  GHashTable *unknown_checks; /* Id to TgCheck, for decisions that name one this version lacks. */
  GStringChunk *lapsed_keys;
  GHashTable *signed_ids;
  GPtrArray *renamed; /* Shallow copies of the findings that were signed under another id. */
  GArray *items;
  GHashTable *by_id;
  guint n_waiting;
  TgOutlines *outlines;
  GPtrArray *episodes;
  GHashTable *episodes_by_id;
  guint n_standing_episodes, n_waiting_episodes;
};

static const TgFinding *
restore_signed_id (TgQueue *self, const TgFinding *finding)
{
  char *id = g_hash_table_lookup (self->signed_ids, finding->id);
  TgFinding *copy;

  if (id == NULL)
    return finding;
  copy = g_memdup2 (finding, sizeof *finding);
  copy->id = id;
  g_ptr_array_add (self->renamed, copy);
  return copy;
}

static void
add_item (TgQueue *self, const TgFinding *found, const TgLogEntry *raised, gboolean has_lapsed)
{
  const TgFinding *finding = restore_signed_id (self, found);
  TgQueueItem item = { .finding = finding,
                       .own_id = found->id,
                       .status = has_lapsed ? TG_FINDING_LAPSED : TG_FINDING_OPEN,
                       .decision = tg_decisions_get_current (self->decisions, finding->id),
                       .raised = raised };

  if (item.decision != NULL && !has_lapsed)
    {
      g_autofree char *digest = tg_finding_dup_digest_since (finding, self->own->trail,
                                                             item.decision->target.events_digest);

      item.status = tg_decisions_get_status (self->decisions, finding->id, digest);
    }
  self->n_waiting += tg_queue_item_is_waiting (&item);
  g_array_append_val (self->items, item);
  g_hash_table_add (self->by_id, finding->id);
}

static const TgCheck *
ensure_check (TgQueue *self, const char *id)
{
  const TgCheckResult *result = tg_queue_find_check (self, id);

  if (result != NULL)
    return result->check;
  if (!g_hash_table_contains (self->unknown_checks, id))
    g_hash_table_insert (self->unknown_checks, (gpointer) id,
                         g_memdup2 (&(TgCheck){ .id = id, .title = id }, sizeof (TgCheck)));
  return g_hash_table_lookup (self->unknown_checks, id);
}

static void
free_lapsed (gpointer own)
{
  tg_message_free (((TgOwnFinding *) own)->finding.message);
  g_array_unref (((TgOwnFinding *) own)->finding.rows);
  g_free (own);
}

/* As it was when it was last decided. */
static void
add_lapsed (TgQueue *self, const TgDecisionTarget *target)
{
  TgOwnFinding *own = tg_own_finding_new (self->own->trail, ensure_check (self, target->check),
                                          g_array_new (FALSE, FALSE, sizeof (TgRow)));
  const char *names[TG_N_FINDING_KEYS + 1] = { NULL };
  TgJsonValue keys[TG_N_FINDING_KEYS];
  TgSeverity severity;

  own->finding.id = (char *) target->finding_id;
  own->finding.message = tg_message_new_text (target->summary);
  own->finding.settings = target->settings;
  if (tg_severity_parse (target->severity, &severity))
    own->finding.severity = severity;
  for (guint i = 0; i < TG_N_FINDING_KEYS; i++)
    names[i] = tg_column_get_name (tg_finding_keys[i]);
  tg_json_pick (tg_text (target->keys), names, keys);
  for (guint i = 0; i < TG_N_FINDING_KEYS; i++)
    own->texts[tg_finding_keys[i]] = tg_json_keep_string (self->lapsed_keys, &keys[i]);
  g_ptr_array_add (self->lapsed, own);
  add_item (self, &own->finding, NULL, TRUE);
}

static void
add_items (TgQueue *self)
{
  for (guint i = 0; i < self->results->findings->len; i++)
    add_item (self, self->results->findings->pdata[i], NULL, FALSE);
  for (guint i = 0; i < self->own->findings->len; i++)
    {
      const TgOwnFinding *own = self->own->findings->pdata[i];

      add_item (self, &own->finding, own->raised, own->finding.rows->len == 0);
    }
  for (guint i = tg_decisions_get_count (self->decisions); i-- > 0;)
    {
      const TgDecisionTarget *target = &tg_decisions_get (self->decisions, i)->target;

      if (!g_hash_table_contains (self->by_id, target->finding_id))
        add_lapsed (self, target);
    }
}

/* The order of risk, flat so that sorting follows few pointers. */
typedef struct
{
  guint band;
  guint n_of_check;
  const TgCheck *check;
  guint n_events;
  TgRow first_row;
  TgQueueItem item;
} Ranked;

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

static int
compare_risks (gconstpointer a, gconstpointer b)
{
  const Ranked *first = a, *second = b;

  if (first->band != second->band)
    return COMPARE (first->band, second->band);
  if (first->n_of_check != second->n_of_check)
    return COMPARE (first->n_of_check, second->n_of_check);
  if (first->check != second->check)
    return strcmp (first->check->id, second->check->id);
  if (first->n_events != second->n_events)
    return COMPARE (second->n_events, first->n_events);
  if (first->first_row != second->first_row)
    return COMPARE (first->first_row, second->first_row);
  return strcmp (first->item.finding->id, second->item.finding->id);
}

static void
sort_by_risk (TgQueue *self)
{
  g_autoptr (GArray) ranking = g_array_sized_new (FALSE, FALSE, sizeof (Ranked), self->items->len);
  guint n_of_check = 0;

  for (guint i = 0; i < self->items->len; i++)
    {
      const TgQueueItem *item = tg_queue_get (self, i);
      const TgFinding *finding = item->finding;

      /* What a person raised is as rare as can be. */
      if (i == 0 || finding->check != tg_queue_get (self, i - 1)->finding->check)
        {
          const TgCheckResult *result = tg_queue_find_check (self, finding->check->id);

          n_of_check = result != NULL ? result->n_findings : 0;
        }
      const Ranked ranked = {
        finding->severity + (item->status == TG_FINDING_LAPSED ? TG_SEVERITY_LOW + 1 : 0),
        n_of_check,
        finding->check,
        finding->rows->len,
        finding->rows->len > 0 ? g_array_index (finding->rows, TgRow, 0) : TG_ROW_NONE,
        *item
      };
      g_array_append_val (ranking, ranked);
    }
  g_array_sort (ranking, compare_risks);
  for (guint i = 0; i < ranking->len; i++)
    {
      TgQueueItem *item = &g_array_index (self->items, TgQueueItem, i);

      *item = g_array_index (ranking, Ranked, i).item;
      g_hash_table_insert (self->by_id, item->finding->id, item);
      if (item->own_id != item->finding->id)
        g_hash_table_insert (self->by_id, (gpointer) item->own_id, item);
    }
}

static gboolean
holds_import (const TgTrail *trail, const char *key)
{
  for (guint i = 0; i < tg_trail_get_n_sources (trail); i++)
    if (g_strcmp0 (tg_trail_get_source (trail, i)->import, key) == 0)
      return TRUE;
  return FALSE;
}

/* Findings count as new only while the case holds their import. */
static const TgLogEntry *
find_latest_new_findings (const TgTrail *trail, const GPtrArray *entries)
{
  for (guint i = entries->len; i-- > 0;)
    {
      const TgLogEntry *entry = entries->pdata[i];

      if (g_str_equal (entry->type, TG_ENTRY_FINDINGS_GAINED)
          && holds_import (trail, tg_json_get_string (tg_log_entry_get_body (entry), "import")))
        return entry;
    }
  return NULL;
}

static const char **
dup_new_ids (const TgLogEntry *new_findings, GError **error)
{
  const char **ids = tg_json_dup_strings (tg_log_entry_get_body (new_findings), "findings");

  if (ids == NULL)
    tg_fail (error, TG_ERROR_NEWER,
             _ ("Entry %lu of chain %s lists new findings in a way that this version cannot "
                "read. Update Trailglass."),
             (gulong) new_findings->sequence, new_findings->chain);
  return ids;
}

static gboolean
mark_new (TgQueue *self, const TgLogEntry *new_findings, GError **error)
{
  g_autofree const char **ids = dup_new_ids (new_findings, error);

  for (const char **id = ids; id != NULL && *id != NULL; id++)
    {
      TgQueueItem *item = g_hash_table_lookup (self->by_id, *id);

      if (item != NULL)
        item->is_new = item->status != TG_FINDING_LAPSED;
    }
  return ids != NULL;
}

gboolean
tg_queue_check_readable (const TgTrail *trail, const GPtrArray *entries, GError **error)
{
  const TgLogEntry *new_findings = find_latest_new_findings (trail, entries);
  g_autofree const char **ids = new_findings != NULL ? dup_new_ids (new_findings, error) : NULL;

  return (new_findings == NULL || ids != NULL) && tg_own_findings_check_readable (entries, error);
}

static void
add_episodes (TgQueue *self, TgOutliner outliner)
{
  self->episodes = tg_episodes_new (outliner, (TgQueueItem *) (gpointer) self->items->data,
                                    self->items->len, &self->outlines);
  for (guint i = 0; i < self->episodes->len; i++)
    {
      TgEpisode *episode = self->episodes->pdata[i];

      g_hash_table_insert (self->episodes_by_id, (gpointer) episode->id, episode);
      self->n_standing_episodes += !episode->has_lapsed;
      self->n_waiting_episodes += episode->n_waiting > 0;
    }
}

TgQueue *
tg_queue_new (TgResults *results, TgOutliner outliner, TgDecisions *decisions, GPtrArray *entries,
              TgOwnFindings *earlier, const TgQueue *whole, GError **error)
{
  const TgLogEntry *new_findings = find_latest_new_findings (results->trail, entries);
  TgOwnFindings *own = tg_own_findings_new (results->trail, entries, earlier, error);
  g_autoptr (TgQueue) self = NULL;

  if (own == NULL)
    return NULL;
  self = g_new (TgQueue, 1);
  *self = (TgQueue){
    .results = tg_results_ref (results),
    .decisions = tg_decisions_ref (decisions),
    .own = own,
    .lapsed = g_ptr_array_new_with_free_func (free_lapsed),
    .lapsed_keys = g_string_chunk_new (1024),
    .unknown_checks = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, g_free),
    .renamed = g_ptr_array_new_with_free_func (g_free),
    .items = g_array_new (FALSE, FALSE, sizeof (TgQueueItem)),
    .by_id = g_hash_table_new (g_str_hash, g_str_equal),
    .episodes_by_id = g_hash_table_new (g_str_hash, g_str_equal),
  };
  self->signed_ids = whole != NULL ? g_hash_table_ref (whole->signed_ids)
                                   : tg_queue_match_decisions (self, decisions);
  add_items (self);
  sort_by_risk (self);
  if (new_findings != NULL && !mark_new (self, new_findings, error))
    return NULL;
  add_episodes (self, outliner);
  return g_steal_pointer (&self);
}

void
tg_queue_free (TgQueue *self)
{
  g_hash_table_unref (self->episodes_by_id);
  g_clear_pointer (&self->episodes, g_ptr_array_unref);
  g_clear_pointer (&self->outlines, tg_outlines_free);
  g_hash_table_unref (self->by_id);
  g_array_unref (self->items);
  g_ptr_array_unref (self->renamed);
  g_hash_table_unref (self->signed_ids);
  g_hash_table_unref (self->unknown_checks);
  g_string_chunk_free (self->lapsed_keys);
  g_ptr_array_unref (self->lapsed);
  tg_own_findings_unref (self->own);
  tg_decisions_unref (self->decisions);
  tg_results_unref (self->results);
  g_free (self);
}

guint
tg_queue_get_count (const TgQueue *self)
{
  return self->items->len;
}

const TgQueueItem *
tg_queue_get (const TgQueue *self, guint position)
{
  return &g_array_index (self->items, TgQueueItem, position);
}

const TgQueueItem *
tg_queue_find (const TgQueue *self, const char *finding_id)
{
  return g_hash_table_lookup (self->by_id, finding_id);
}

GHashTable *
tg_queue_match_decisions (const TgQueue *self, const TgDecisions *decisions)
{
  g_autoptr (GPtrArray) findings = g_ptr_array_new ();

  g_ptr_array_extend (findings, self->results->findings, NULL, NULL);
  for (guint i = 0; i < self->own->findings->len; i++)
    g_ptr_array_add (findings, &((TgOwnFinding *) self->own->findings->pdata[i])->finding);
  return tg_find_signed_ids (findings, self->own->trail, decisions);
}

guint
tg_queue_get_n_waiting (const TgQueue *self)
{
  return self->n_waiting;
}

const GPtrArray *
tg_queue_get_episodes (const TgQueue *self)
{
  return self->episodes;
}

const TgEpisode *
tg_queue_find_episode (const TgQueue *self, const char *id)
{
  const TgQueueItem *item = tg_queue_find (self, id);

  return item != NULL ? item->episode : g_hash_table_lookup (self->episodes_by_id, id);
}

guint
tg_queue_get_n_episodes (const TgQueue *self)
{
  return self->n_standing_episodes;
}

guint
tg_queue_get_n_waiting_episodes (const TgQueue *self)
{
  return self->n_waiting_episodes;
}

const TgTrail *
tg_queue_get_trail (const TgQueue *self)
{
  return self->own->trail;
}

TgOwnFindings *
tg_queue_get_own (const TgQueue *self)
{
  return self->own;
}

guint
tg_queue_get_n_checks (const TgQueue *self)
{
  return tg_checks_get_count () + self->own->checks->len;
}

const TgCheckResult *
tg_queue_get_check (const TgQueue *self, guint position)
{
  if (position < tg_checks_get_count ())
    return &self->results->checks[position];
  return &((const TgSavedCheck *) self->own->checks->pdata[position - tg_checks_get_count ()])
              ->result;
}

const TgCheckResult *
tg_queue_find_check (const TgQueue *self, const char *id)
{
  for (guint i = 0; i < tg_queue_get_n_checks (self); i++)
    if (g_str_equal (tg_queue_get_check (self, i)->check->id, id))
      return tg_queue_get_check (self, i);
  return NULL;
}

const char *
tg_queue_get_title (const TgCheck *check)
{
  return check->run != NULL || check == &tg_check_raised_by_hand ? _ (check->title) : check->title;
}
