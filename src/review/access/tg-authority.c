/* Each entry gets a vector clock: how far it had seen along every chain. The accounts that it found
 * follow from the changes under that clock, and entries under the same changes share them. */
#include "review/access/tg-authority.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-json.h"

struct _TgAuthority
{
  GPtrArray *entries;
  GHashTable *chains; /* Id to its place in a clock. */
  GHashTable *clocks; /* An entry's hash to a guint64 for each chain. */
  GPtrArray *changes; /* The enrolments and changes of accounts that count. */
  GHashTable *states; /* A letter for each change, seen or not, to TgAccounts. */
};

static guint
find_chain (const TgAuthority *self, const TgLogEntry *entry)
{
  return GPOINTER_TO_UINT (g_hash_table_lookup (self->chains, entry->chain));
}

static void
advance_clock (const TgAuthority *self, guint64 *clock, const char *hash)
{
  const guint64 *seen = hash != NULL ? g_hash_table_lookup (self->clocks, hash) : NULL;

  for (guint i = 0; seen != NULL && i < g_hash_table_size (self->chains); i++)
    clock[i] = MAX (clock[i], seen[i]);
}

static void
add_clock (TgAuthority *self, const TgLogEntry *entry)
{
  guint64 *clock = g_new0 (guint64, g_hash_table_size (self->chains));
  JsonObjectIter iter;
  JsonNode *hash;

  advance_clock (self, clock, entry->previous);
  json_object_iter_init (&iter, entry->seen);
  while (json_object_iter_next (&iter, NULL, &hash))
    advance_clock (self, clock, json_node_get_string (hash));
  clock[find_chain (self, entry)] = entry->sequence;
  g_hash_table_insert (self->clocks, entry->hash, clock);
}

gboolean
tg_authority_had_seen (TgAuthority *self, const TgLogEntry *entry, const TgLogEntry *other)
{
  const guint64 *clock = g_hash_table_lookup (self->clocks, entry->hash);

  g_return_val_if_fail (clock != NULL, FALSE);
  return !g_str_equal (entry->hash, other->hash)
         && clock[find_chain (self, other)] >= other->sequence;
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
        tg_accounts_apply (accounts, change->actor, change->type, change->body, NULL);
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
         && tg_accounts_apply (accounts, entry->actor, entry->type, entry->body, error);
}

const TgLogEntry *
tg_authority_find_concurrent_revocation (TgAuthority *self, const TgLogEntry *entry)
{
  for (guint i = 0; entry->public_key != NULL && i < self->changes->len; i++)
    {
      const TgLogEntry *change = self->changes->pdata[i];

      if ((g_str_equal (change->type, TG_ENTRY_KEY_REVOKED)
           || g_str_equal (change->type, TG_ENTRY_ACCOUNT_DISABLED))
          && g_ascii_strcasecmp (tg_json_get_string (change->body, "account"), entry->actor) == 0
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
  TgAuthority *self = g_new0 (TgAuthority, 1);

  self->entries = g_ptr_array_ref (entries);
  self->chains = g_hash_table_new (g_str_hash, g_str_equal);
  self->clocks = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, g_free);
  self->changes = g_ptr_array_new ();
  self->states =
      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) tg_accounts_unref);

  for (guint i = 0; i < entries->len; i++)
    {
      gpointer chain = (gpointer) ((const TgLogEntry *) entries->pdata[i])->chain;

      if (!g_hash_table_contains (self->chains, chain))
        g_hash_table_insert (self->chains, chain,
                             GUINT_TO_POINTER (g_hash_table_size (self->chains)));
    }
  for (guint i = 0; i < entries->len; i++)
    {
      TgLogEntry *entry = entries->pdata[i];

      add_clock (self, entry);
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
  g_hash_table_unref (self->clocks);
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
