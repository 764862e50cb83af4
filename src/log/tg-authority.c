/* Each entry has a vector clock: how far it had seen along every chain. It is stored only where an
 * entry saw something new. The accounts that an entry found follow from the changes under its
 * clock, and entries under the same changes share them. */
#include "log/tg-authority.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-json.h"
#include "log/tg-log-order.h"

struct _TgAuthority
{
  GPtrArray *entries;
  GHashTable *chains; /* Id to its place in a clock. */
  GPtrArray *clocks;  /* For each chain, a GPtrArray of clocks: a guint64 for each chain. */
  GPtrArray *changes; /* The enrolments and changes of accounts that count. */
  GHashTable *states; /* A letter for each change, seen or not, to TgAccounts. */
};

static guint
find_chain (const TgAuthority *self, const TgLogEntry *entry)
{
  return GPOINTER_TO_UINT (g_hash_table_lookup (self->chains, entry->chain));
}

/* The last that its chain stored up to @entry, or NULL. Only the other chains' places hold. */
static const guint64 *
find_clock (const TgAuthority *self, const TgLogEntry *entry)
{
  const guint chain = find_chain (self, entry);
  const GPtrArray *clocks = self->clocks->pdata[chain];
  guint low = 0, high = clocks->len;

  while (low < high)
    {
      const guint middle = low + (high - low) / 2;

      if (((const guint64 *) clocks->pdata[middle])[chain] <= entry->sequence)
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
  const guint chain = find_chain (self, seen);

  for (guint i = 0; stored != NULL && i < self->clocks->len; i++)
    clock[i] = MAX (clock[i], stored[i]);
  clock[chain] = MAX (clock[chain], seen->sequence);
}

static void
add_clock (TgAuthority *self, const TgLogEntry *entry, const TgSeenHeads *heads)
{
  guint64 *clock = g_new0 (guint64, self->clocks->len);
  JsonObjectIter iter;
  JsonNode *hash;

  advance_clock (self, clock, entry);
  for (json_object_iter_init (&iter, entry->seen); json_object_iter_next (&iter, NULL, &hash);)
    {
      const TgLogEntry *head = tg_seen_heads_find (heads, json_node_get_string (hash));

      if (head != NULL)
        advance_clock (self, clock, head);
    }
  g_ptr_array_add (self->clocks->pdata[find_chain (self, entry)], clock);
}

gboolean
tg_authority_had_seen (TgAuthority *self, const TgLogEntry *entry, const TgLogEntry *other)
{
  const guint64 *clock;

  if (g_str_equal (entry->chain, other->chain))
    return entry->sequence > other->sequence;
  clock = find_clock (self, entry);
  return clock != NULL && clock[find_chain (self, other)] >= other->sequence;
}

static gboolean
is_enrolment (const TgLogEntry *entry)
{
  return entry->public_key != NULL && g_str_equal (entry->type, TG_ENTRY_SIGNER_ENROLLED);
}

/* Of two changes that clash, made in separate copies, the later has no effect. */
static TgAccounts *
replay (const TgAuthority *self, const char *seen)
{
  TgAccounts *accounts = tg_accounts_new ();

  for (guint i = 0; seen[i] != '\0'; i++)
    {
      const TgLogEntry *change = self->changes->pdata[i];

      if (seen[i] == 'y' && is_enrolment (change))
        tg_accounts_add_signer (accounts, change->actor, change->signer_name, change->public_key);
      else if (seen[i] == 'y')
        tg_accounts_apply (accounts, change->actor, change->type, tg_log_entry_get_body (change),
                           NULL);
    }
  return accounts;
}

static char *
dup_seen_changes (TgAuthority *self, const TgLogEntry *entry)
{
  char *seen = g_strnfill (self->changes->len, 'y');

  for (guint i = 0; entry != NULL && i < self->changes->len; i++)
    if (!tg_authority_had_seen (self, entry, self->changes->pdata[i]))
      seen[i] = 'n';
  return seen;
}

TgAccounts *
tg_authority_get_accounts (TgAuthority *self, const TgLogEntry *entry)
{
  g_autofree char *seen = dup_seen_changes (self, entry);
  TgAccounts *accounts = g_hash_table_lookup (self->states, seen);

  if (accounts == NULL)
    {
      accounts = replay (self, seen);
      g_hash_table_insert (self->states, g_steal_pointer (&seen), accounts);
    }
  return accounts;
}

gboolean
tg_authority_check (TgAuthority *self, const TgLogEntry *entry, TgAction action, GError **error)
{
  return tg_accounts_allow (tg_authority_get_accounts (self, entry), entry->actor,
                            entry->public_key, action, error);
}

gboolean
tg_authority_check_account_entry (TgAuthority *self, const TgLogEntry *entry, GError **error)
{
  g_autofree char *seen = dup_seen_changes (self, entry);
  g_autoptr (TgAccounts) accounts = replay (self, seen);
  const TgAction action =
      g_str_equal (entry->type, TG_ENTRY_UNBLINDED) ? TG_ACTION_UNBLIND : TG_ACTION_ADMINISTER;

  if (entry->public_key == NULL)
    return tg_fail (error, TG_ERROR_DENIED, _ ("A change to accounts must be signed."));
  return tg_accounts_allow (accounts, entry->actor, entry->public_key, action, error)
         && tg_accounts_apply (accounts, entry->actor, entry->type, tg_log_entry_get_body (entry),
                               error);
}

const TgLogEntry *
tg_authority_find_concurrent_revocation (TgAuthority *self, const TgLogEntry *entry)
{
  for (guint i = 0; entry->public_key != NULL && i < self->changes->len; i++)
    {
      const TgLogEntry *change = self->changes->pdata[i];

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

TgAuthority *
tg_authority_new (GPtrArray *entries)
{
  g_autoptr (TgSeenHeads) heads = tg_seen_heads_new ();
  TgAuthority *self = g_new0 (TgAuthority, 1);

  self->entries = g_ptr_array_ref (entries);
  self->chains = g_hash_table_new (g_str_hash, g_str_equal);
  self->clocks = g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);
  self->changes = g_ptr_array_new ();
  self->states =
      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) tg_accounts_unref);

  for (guint i = 0; i < entries->len; i++)
    {
      const TgLogEntry *entry = entries->pdata[i];

      if (entry->sequence > 1)
        continue;
      g_hash_table_insert (self->chains, (gpointer) entry->chain,
                           GUINT_TO_POINTER (self->clocks->len));
      g_ptr_array_add (self->clocks, g_ptr_array_new_with_free_func (g_free));
    }
  if (self->clocks->len > 1)
    tg_seen_heads_expect (heads, entries);
  for (guint i = 0; i < entries->len; i++)
    {
      TgLogEntry *entry = entries->pdata[i];

      if (entry->seen != NULL)
        add_clock (self, entry, heads);
      tg_seen_heads_offer (heads, entry);
      if (entry->public_key == NULL)
        continue;
      if (is_enrolment (entry)
          || (tg_entry_type_changes_accounts (entry->type)
              && tg_authority_check_account_entry (self, entry, NULL)))
        g_ptr_array_add (self->changes, entry);
    }
  return self;
}

void
tg_authority_free (TgAuthority *self)
{
  g_hash_table_unref (self->states);
  g_ptr_array_unref (self->changes);
  g_ptr_array_unref (self->clocks);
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
