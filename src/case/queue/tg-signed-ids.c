/* A decision names its check and the digest of its events, and event ids never change. So a finding
 * is the one that was decided if it has that check and those events, or had them before later
 * deliveries added more. Where two could be meant, neither is taken. */
#include "case/queue/tg-signed-ids.h"

#include "core/tg-json-value.h"

typedef struct
{
  const TgTrail *trail;
  GHashTable *lost;       /* By check, then by digest: a GPtrArray of TgDecisionTarget. */
  GHashTable *signed_ids; /* By a finding's own id; NULL for one that fits several. */
  GHashTable *own_ids;    /* The reverse. */
} Search;

static void
add_lost (Search *self, const TgDecisionTarget *target)
{
  GHashTable *by_digest = g_hash_table_lookup (self->lost, target->check);
  GPtrArray *targets;

  if (by_digest == NULL)
    {
      by_digest =
          g_hash_table_new_full (g_str_hash, g_str_equal, NULL, (GDestroyNotify) g_ptr_array_unref);
      g_hash_table_insert (self->lost, (gpointer) target->check, by_digest);
    }
  targets = g_hash_table_lookup (by_digest, target->events_digest);
  if (targets == NULL)
    {
      targets = g_ptr_array_new ();
      g_hash_table_insert (by_digest, (gpointer) target->events_digest, targets);
    }
  g_ptr_array_add (targets, (gpointer) target);
}

static void
find_lost (Search *self, const GPtrArray *findings, const TgDecisions *decisions)
{
  g_autoptr (GHashTable) firing = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; tg_decisions_get_count (decisions) > 0 && i < findings->len; i++)
    g_hash_table_add (firing, ((const TgFinding *) findings->pdata[i])->id);
  for (guint i = 0; i < tg_decisions_get_count (decisions); i++)
    if (!g_hash_table_contains (firing, tg_decisions_get (decisions, i)->target.finding_id))
      add_lost (self, &tg_decisions_get (decisions, i)->target);
}

static gboolean
has_event_with (const Search *self, const TgFinding *finding, TgColumn column, const char *key)
{
  TG_FOR_EACH (const TgRow, row, finding->rows)
    if (g_strcmp0 (tg_trail_get_text (self->trail, *row, column), key) == 0)
      return TRUE;
  return FALSE;
}

/* Whether the keys differ, and only because the events now say otherwise. Two visits that are
 * missing rest on the same event, and are two findings all the same. */
static gboolean
has_followed_events (const Search *self, const TgFinding *finding, const TgDecisionTarget *target)
{
  g_autoptr (GStringChunk) strings = g_string_chunk_new (256);
  const char *names[TG_N_FINDING_KEYS + 1] = { NULL };
  TgJsonValue keys[TG_N_FINDING_KEYS];
  gboolean differs = FALSE;

  for (guint i = 0; i < TG_N_FINDING_KEYS; i++)
    names[i] = tg_column_get_name (tg_finding_keys[i]);
  if (!tg_json_pick (tg_text (target->keys), names, keys))
    return FALSE;
  for (guint i = 0; i < TG_N_FINDING_KEYS; i++)
    {
      const TgColumn column = tg_finding_keys[i];
      const char *was = tg_json_keep_string (strings, &keys[i]);
      const char *now = tg_finding_get_text (finding, self->trail, column);

      if (g_strcmp0 (was, now) == 0)
        continue;
      differs = TRUE;
      if (column >= TG_COLUMN_SUBJECT && column <= TG_COLUMN_ITEM
          && (!has_event_with (self, finding, column, now)
              || (was != NULL && has_event_with (self, finding, column, was))))
        return FALSE;
    }
  return differs;
}

static void
propose (GHashTable *ids, const char *from, const char *to)
{
  gpointer known;

  if (g_hash_table_lookup_extended (ids, from, NULL, &known) && g_strcmp0 (known, to) != 0)
    to = NULL;
  g_hash_table_insert (ids, (gpointer) from, (gpointer) to);
}

/* Leaves out the events of the latest source. */
static void
drop_latest (const TgEvents *events, GArray *rows)
{
  guint64 latest = 0;
  guint n_kept = 0;

  TG_FOR_EACH (const TgRow, row, rows)
    latest = MAX (latest, tg_vector_get (&events->sources, *row));
  TG_FOR_EACH (const TgRow, row, rows)
    if (tg_vector_get (&events->sources, *row) < latest)
      g_array_index (rows, TgRow, n_kept++) = *row;
  g_array_set_size (rows, n_kept);
}

static void
try_finding (Search *self, const TgFinding *finding, GHashTable *by_digest)
{
  g_autoptr (GArray) rows = g_array_copy (finding->rows);
  TgFinding earlier = *finding;

  for (earlier.rows = rows; rows->len > 0; drop_latest (tg_trail_get_events (self->trail), rows))
    {
      g_autofree char *digest = tg_finding_dup_digest (&earlier, self->trail);
      const GPtrArray *targets = g_hash_table_lookup (by_digest, digest);

      for (guint i = 0; targets != NULL && i < targets->len; i++)
        {
          const TgDecisionTarget *target = targets->pdata[i];

          if (!has_followed_events (self, finding, target))
            continue;
          propose (self->signed_ids, finding->id, target->finding_id);
          propose (self->own_ids, target->finding_id, finding->id);
        }
    }
}

static gboolean
is_ambiguous (gpointer own_id, gpointer signed_id, gpointer own_ids)
{
  return signed_id == NULL || g_hash_table_lookup (own_ids, signed_id) == NULL;
}

GHashTable *
tg_find_signed_ids (const GPtrArray *findings, const TgTrail *trail, const TgDecisions *decisions)
{
  g_autoptr (GHashTable) lost =
      g_hash_table_new_full (g_str_hash, g_str_equal, NULL, (GDestroyNotify) g_hash_table_unref);
  g_autoptr (GHashTable) own_ids = g_hash_table_new (g_str_hash, g_str_equal);
  Search search = { trail, lost, g_hash_table_new (g_str_hash, g_str_equal), own_ids };

  find_lost (&search, findings, decisions);
  for (guint i = 0; g_hash_table_size (lost) > 0 && i < findings->len; i++)
    {
      const TgFinding *finding = findings->pdata[i];
      GHashTable *by_digest = g_hash_table_lookup (lost, finding->check->id);

      if (by_digest != NULL && tg_decisions_get_history (decisions, finding->id) == NULL)
        try_finding (&search, finding, by_digest);
    }
  g_hash_table_foreach_remove (search.signed_ids, is_ambiguous, own_ids);
  return search.signed_ids;
}
