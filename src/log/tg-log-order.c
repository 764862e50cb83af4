#include "log/tg-log-order.h"

struct _TgSeenHeads
{
  GHashTable *entries; /* Hash to TgLogEntry, or to NULL until that is offered. */
};

/* Any part of a SHA-256 is as good as the whole. */
static guint
hash_hash (gconstpointer hex)
{
  guint64 start;

  memcpy (&start, hex, sizeof start);
  return (guint) (start * 0x9e3779b97f4a7c15 >> 32);
}

TgSeenHeads *
tg_seen_heads_new (void)
{
  TgSeenHeads *self = g_new (TgSeenHeads, 1);

  self->entries = g_hash_table_new (hash_hash, g_str_equal);
  return self;
}

void
tg_seen_heads_free (TgSeenHeads *self)
{
  g_hash_table_unref (self->entries);
  g_free (self);
}

void
tg_seen_heads_expect (TgSeenHeads *self, const GPtrArray *entries)
{
  for (guint i = 0; i < entries->len; i++)
    {
      JsonObject *seen = ((const TgLogEntry *) entries->pdata[i])->seen;
      JsonObjectIter iter;
      JsonNode *hash;

      if (seen != NULL)
        for (json_object_iter_init (&iter, seen); json_object_iter_next (&iter, NULL, &hash);)
          g_hash_table_insert (self->entries, (gpointer) json_node_get_string (hash), NULL);
    }
}

void
tg_seen_heads_offer (TgSeenHeads *self, const TgLogEntry *entry)
{
  if (g_hash_table_size (self->entries) > 0 && g_hash_table_contains (self->entries, entry->hash))
    g_hash_table_insert (self->entries, entry->hash, (gpointer) entry);
}

const TgLogEntry *
tg_seen_heads_find (const TgSeenHeads *self, const char *hash)
{
  return g_hash_table_lookup (self->entries, hash);
}

const char *
tg_seen_heads_find_awaited_chain (const TgSeenHeads *self, const TgLogEntry *entry)
{
  JsonObjectIter iter;
  const char *chain;
  JsonNode *hash;

  if (entry->seen == NULL)
    return NULL;
  for (json_object_iter_init (&iter, entry->seen); json_object_iter_next (&iter, &chain, &hash);)
    {
      const TgLogEntry *head = tg_seen_heads_find (self, json_node_get_string (hash));

      if (head == NULL || !g_str_equal (head->chain, chain))
        return chain;
    }
  return NULL;
}

/* The clock only chooses among entries that had not seen one another. */
static gboolean
comes_first (const TgLogEntry *entry, const TgLogEntry *other)
{
  if (entry->time != other->time)
    return entry->time < other->time;
  if (!g_str_equal (entry->chain, other->chain))
    return strcmp (entry->chain, other->chain) < 0;
  return strcmp (entry->hash, other->hash) < 0;
}

static TgLogEntry *
take_next_entry (const GPtrArray *chains, guint *n_taken, const TgSeenHeads *heads)
{
  TgLogEntry *next = NULL;

  for (guint i = 0; i < chains->len; i++)
    {
      TgLogEntry *entry = tg_log_chain_get_entry (g_ptr_array_index (chains, i), n_taken[i] + 1);

      if (entry != NULL && (next == NULL || comes_first (entry, next))
          && tg_seen_heads_find_awaited_chain (heads, entry) == NULL)
        next = entry;
    }

  /* Branches have the same entries up to their fork. */
  for (guint i = 0; next != NULL && i < chains->len; i++)
    {
      const TgLogEntry *entry = tg_log_chain_get_entry (chains->pdata[i], n_taken[i] + 1);

      n_taken[i] += entry == next
                    || (entry != NULL && entry->sequence == next->sequence
                        && g_str_equal (entry->hash, next->hash));
    }
  return next;
}

void
tg_log_order (const GPtrArray *chains, TgSeenHeads *heads, GPtrArray *entries, guint *n_taken)
{
  TgLogEntry *entry;

  for (guint i = 0; i < chains->len; i++)
    tg_seen_heads_expect (heads, ((const TgLogChain *) chains->pdata[i])->entries);
  while ((entry = take_next_entry (chains, n_taken, heads)) != NULL)
    {
      tg_seen_heads_offer (heads, entry);
      g_ptr_array_add (entries, tg_log_entry_ref (entry));
    }
}
