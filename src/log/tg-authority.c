/* Each entry has a vector clock: how far it had seen along every lane, which is a chain or a later
 * branch of one. It is stored only where an entry saw something new. The accounts that an entry
 * found follow from the changes under its clock, and entries under the same changes share them. */
#include "log/tg-authority.h"

#include "core/tg-json.h"
#include "log/tg-account-history.h"
#include "log/tg-log-order.h"

struct _TgAuthority
{
  GPtrArray *entries;
  GHashTable *chains;   /* Id to its first lane's place in a clock. */
  GHashTable *branched; /* The same for the hash of each entry that is in a later lane. */
  GPtrArray *clocks;    /* For each lane, a GPtrArray of clocks: a guint64 for each lane. */
  TgAccountHistory history;
  GHashTable *states; /* TgAccounts, by the marks of which changes were seen. */
};

static guint
find_lane (const TgAuthority *self, const TgLogEntry *entry)
{
  gpointer lane;

  if (g_hash_table_size (self->branched) == 0
      || !g_hash_table_lookup_extended (self->branched, entry->hash, NULL, &lane))
    lane = g_hash_table_lookup (self->chains, entry->chain);
  return GPOINTER_TO_UINT (lane);
}

/* The last that its lane stored up to @entry, or NULL. Only the other lanes' places hold. */
static const guint64 *
find_clock (const TgAuthority *self, const TgLogEntry *entry)
{
  const guint lane = find_lane (self, entry);
  const GPtrArray *clocks = self->clocks->pdata[lane];
  guint low = 0, high = clocks->len;

  while (low < high)
    {
      const guint middle = low + (high - low) / 2;

      if (((const guint64 *) clocks->pdata[middle])[lane] <= entry->sequence)
        low = middle + 1;
      else
        high = middle;
    }
  return low > 0 ? clocks->pdata[low - 1] : NULL;
}

static void
advance_clock (const TgAuthority *self, guint64 *clock, const TgLogEntry *seen)
{
  const guint64 *stored = find_clock (self, seen);
  const guint lane = find_lane (self, seen);

  for (guint i = 0; stored != NULL && i < self->clocks->len; i++)
    clock[i] = MAX (clock[i], stored[i]);
  clock[lane] = MAX (clock[lane], seen->sequence);
}

/* @trunk is the entry before, where that is in another lane; else NULL. */
static void
add_clock (TgAuthority *self, const TgLogEntry *entry, const TgLogEntry *trunk,
           const TgSeenHeads *heads)
{
  guint64 *clock = g_new0 (guint64, self->clocks->len);
  JsonObjectIter iter;
  JsonNode *hash;

  advance_clock (self, clock, entry);
  if (trunk != NULL)
    advance_clock (self, clock, trunk);
  if (entry->seen != NULL)
    for (json_object_iter_init (&iter, entry->seen); json_object_iter_next (&iter, NULL, &hash);)
      {
        const TgLogEntry *head = tg_seen_heads_find (heads, json_node_get_string (hash));

        if (head != NULL)
          advance_clock (self, clock, head);
      }
  g_ptr_array_add (self->clocks->pdata[find_lane (self, entry)], clock);
}

gboolean
tg_authority_had_seen (TgAuthority *self, const TgLogEntry *entry, const TgLogEntry *other)
{
  const guint64 *clock;

  if (g_str_equal (entry->chain, other->chain)
      && find_lane (self, entry) == find_lane (self, other))
    return entry->sequence > other->sequence;
  clock = find_clock (self, entry);
  return clock != NULL && clock[find_lane (self, other)] >= other->sequence;
}

static char *
dup_seen_changes (TgAuthority *self, const TgLogEntry *entry)
{
  char *seen = g_strnfill (self->history.changes->len, TG_CHANGE_COUNTS);

  for (guint i = 0; entry != NULL && i < self->history.changes->len; i++)
    if (!tg_authority_had_seen (self, entry, tg_account_history_get (&self->history, i)->entry))
      seen[i] = TG_CHANGE_UNSEEN;
  return seen;
}

TgAccounts *
tg_authority_get_accounts (TgAuthority *self, const TgLogEntry *entry)
{
  g_autofree char *seen = dup_seen_changes (self, entry);
  TgAccounts *accounts = g_hash_table_lookup (self->states, seen);

  if (accounts == NULL)
    {
      g_autofree char *marks = g_strdup (seen);

      accounts = tg_account_history_settle (&self->history, marks);
      g_hash_table_insert (self->states, g_steal_pointer (&seen), accounts);
    }
  return accounts;
}

gboolean
tg_authority_check (TgAuthority *self, const TgLogEntry *entry, TgAction action, GError **error)
{
  g_autoptr (GError) refusal = NULL;
  g_autoptr (TgAccounts) plain = NULL;
  g_autofree char *seen = NULL;

  if (tg_accounts_allow (tg_authority_get_accounts (self, entry), entry->actor, entry->public_key,
                         action, &refusal))
    return TRUE;
  seen = dup_seen_changes (self, entry);
  plain = tg_account_history_replay_plainly (&self->history, seen);
  if (tg_accounts_allow (plain, entry->actor, entry->public_key, action, NULL))
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&refusal));
  return FALSE;
}

gboolean
tg_authority_check_account_entry (TgAuthority *self, const TgLogEntry *entry, GError **error)
{
  g_autofree char *seen = dup_seen_changes (self, entry);

  return tg_account_history_check (&self->history, entry, seen, error);
}

gboolean
tg_authority_is_by_namesake (TgAuthority *self, const TgLogEntry *entry)
{
  const TgAccount *account =
      self->history.has_namesakes
          ? tg_accounts_find (tg_authority_get_accounts (self, NULL), entry->actor)
          : NULL;

  return account != NULL && entry->public_key != NULL
         && !g_str_equal (account->public_key, entry->public_key);
}

guint
tg_authority_count_foundings (TgAuthority *self)
{
  guint count = 0;

  for (guint i = 0; i < self->history.changes->len; i++)
    {
      const TgAccountChange *change = tg_account_history_get (&self->history, i);

      count += tg_account_change_is (change, TG_ENTRY_ACCOUNT_ENROLLED)
               && !tg_authority_get_accounts (self, change->entry)->is_administered;
    }
  return count;
}

void
tg_authority_list_conflicts (TgAuthority *self, GPtrArray *conflicts)
{
  g_autofree char *marks = dup_seen_changes (self, NULL);
  g_autoptr (TgAccounts) accounts = tg_account_history_settle (&self->history, marks);

  tg_account_history_list_conflicts (&self->history, marks, accounts, conflicts);
}

const TgLogEntry *
tg_authority_find_concurrent_revocation (TgAuthority *self, const TgLogEntry *entry)
{
  for (guint i = 0; entry->public_key != NULL && i < self->history.changes->len; i++)
    {
      const TgLogEntry *change = tg_account_history_get (&self->history, i)->entry;

      if ((g_str_equal (change->type, TG_ENTRY_KEY_REVOKED)
           || g_str_equal (change->type, TG_ENTRY_ACCOUNT_DISABLED))
          && g_ascii_strcasecmp (tg_json_get_string (tg_log_entry_get_body (change), "account"),
                                 entry->actor)
                 == 0
          && !g_str_equal (change->hash, entry->hash)
          && !tg_authority_had_seen (self, entry, change)
          && !tg_authority_had_seen (self, change, entry))
        return change;
    }
  return NULL;
}

static const TgLogEntry *
find_previous (const GPtrArray *entries, guint position)
{
  const char *hash = ((const TgLogEntry *) entries->pdata[position])->previous;

  while (hash != NULL && position-- > 0)
    if (g_str_equal (((const TgLogEntry *) entries->pdata[position])->hash, hash))
      return entries->pdata[position];
  return NULL;
}

/* Returns, for each lane, the entry that it branches from or NULL. */
static GPtrArray *
lay_lanes (TgAuthority *self)
{
  g_autoptr (GPtrArray) ends = g_ptr_array_new ();
  GPtrArray *trunks = g_ptr_array_new ();
  guint lane = 0;

  for (guint i = 0; i < self->entries->len; i++)
    {
      TgLogEntry *entry = self->entries->pdata[i];
      guint n_tried = 0;

      /* The search starts at the previous entry's lane, which is usually this one's too. */
      while (n_tried < ends->len
             && g_strcmp0 (((const TgLogEntry *) ends->pdata[lane])->hash, entry->previous) != 0)
        {
          lane = (lane + 1) % ends->len;
          n_tried++;
        }
      if (n_tried == ends->len)
        {
          lane = ends->len;
          g_ptr_array_add (ends, entry);
          g_ptr_array_add (trunks, (gpointer) find_previous (self->entries, i));
          g_ptr_array_add (self->clocks, g_ptr_array_new_with_free_func (g_free));
          if (!g_hash_table_contains (self->chains, entry->chain))
            g_hash_table_insert (self->chains, (gpointer) entry->chain, GUINT_TO_POINTER (lane));
        }
      ends->pdata[lane] = entry;
      if (ends->len > g_hash_table_size (self->chains) && find_lane (self, entry) != lane)
        g_hash_table_insert (self->branched, entry->hash, GUINT_TO_POINTER (lane));
    }
  return trunks;
}

static void
follow_accounts (TgAuthority *self, const TgLogEntry *entry)
{
  const TgLogEntry *first = self->entries->pdata[0];
  g_autofree char *seen = NULL;

  if (!g_str_equal (entry->type, TG_ENTRY_SIGNER_ENROLLED)
      && !tg_entry_type_changes_accounts (entry->type))
    return;
  seen = dup_seen_changes (self, entry);
  tg_account_history_add (&self->history, entry, seen, g_str_equal (entry->chain, first->chain));
}

TgAuthority *
tg_authority_new (GPtrArray *entries)
{
  g_autoptr (TgSeenHeads) heads = tg_seen_heads_new ();
  g_autoptr (GPtrArray) trunks = NULL;
  TgAuthority *self = g_new0 (TgAuthority, 1);

  self->entries = g_ptr_array_ref (entries);
  self->chains = g_hash_table_new (g_str_hash, g_str_equal);
  self->branched = g_hash_table_new (g_str_hash, g_str_equal);
  self->clocks = g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);
  self->states =
      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) tg_accounts_unref);
  tg_account_history_init (&self->history);

  trunks = lay_lanes (self);
  if (self->clocks->len > 1)
    tg_seen_heads_expect (heads, entries);
  for (guint i = 0; i < entries->len; i++)
    {
      const TgLogEntry *entry = entries->pdata[i];
      const TgLogEntry *trunk = g_hash_table_size (self->branched) > 0
                                    ? g_steal_pointer (&trunks->pdata[find_lane (self, entry)])
                                    : NULL;

      if (entry->seen != NULL || trunk != NULL)
        add_clock (self, entry, trunk, heads);
      tg_seen_heads_offer (heads, entry);
      if (entry->public_key != NULL)
        follow_accounts (self, entry);
    }
  return self;
}

void
tg_authority_free (TgAuthority *self)
{
  g_hash_table_unref (self->states);
  tg_account_history_clear (&self->history);
  g_ptr_array_unref (self->clocks);
  g_hash_table_unref (self->branched);
  g_hash_table_unref (self->chains);
  g_ptr_array_unref (self->entries);
  g_free (self);
}

TgAccounts *
tg_accounts_new_from_entries (GPtrArray *entries)
{
  g_autoptr (TgAuthority) authority = tg_authority_new (entries);

  return tg_accounts_ref (tg_authority_get_accounts (authority, NULL));
}
