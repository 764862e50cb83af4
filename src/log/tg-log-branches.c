#include "log/tg-log-branches.h"

#include "core/tg-i18n.h"

/* Each branch repeats the entries before its fork, so their number must be bounded. */
#define MOST_BRANCHES 100

#define STEM_HASH_DIGITS 12

static gboolean
has_entry (const TgLogChain *chain, guint64 sequence, const char *hash)
{
  const TgLogEntry *entry = tg_log_chain_get_entry (chain, sequence);

  return entry != NULL && (hash == NULL || g_str_equal (entry->hash, hash));
}

TgLogChain *
tg_log_chains_find_holder (const GPtrArray *chains, const char *id, guint64 sequence,
                           const char *hash)
{
  for (guint i = 0; i < chains->len; i++)
    {
      TgLogChain *chain = chains->pdata[i];

      if (g_str_equal (chain->id, id) && has_entry (chain, sequence, hash))
        return chain;
    }
  return NULL;
}

gboolean
tg_log_chains_hold (const GPtrArray *chains, const TgLogEntry *entry)
{
  return tg_log_chains_find_holder (chains, entry->chain, entry->sequence, entry->hash) != NULL;
}

static gboolean
leads_to (const TgLogChain *chain, const TgLogEntry *entry)
{
  return entry->previous != NULL ? has_entry (chain, entry->sequence - 1, entry->previous)
                                 : entry->sequence == 1;
}

/* The branch that @entry continues, which may be new. Failing that, one that will refuse it. */
static TgLogChain *
choose_branch (GPtrArray *chains, const char *source, const TgLogEntry *entry)
{
  TgLogChain *first = NULL, *trunk = NULL, *branch;
  guint n_branches = 0;

  for (guint i = 0; i < chains->len; i++)
    {
      TgLogChain *chain = chains->pdata[i];

      if (!g_str_equal (chain->id, entry->chain))
        continue;
      if (has_entry (chain, entry->sequence, entry->hash)
          || (chain->entries->len + 1 == entry->sequence && leads_to (chain, entry)))
        return chain;
      first = n_branches++ == 0 ? chain : first;
      trunk = leads_to (chain, entry) ? chain : trunk;
    }
  if (first != NULL && (trunk == NULL || n_branches == MOST_BRANCHES))
    return first;

  branch = tg_log_chain_new (source, entry->chain);
  for (guint i = 0; trunk != NULL && i + 1 < entry->sequence; i++)
    g_ptr_array_add (branch->entries, tg_log_entry_ref (trunk->entries->pdata[i]));
  g_ptr_array_add (chains, branch);
  return branch;
}

GPtrArray *
tg_log_chains_new_from_entries (const char *source, const GPtrArray *entries)
{
  GPtrArray *chains = tg_log_chains_new ();

  for (guint i = 0; i < entries->len; i++)
    {
      TgLogChain *chain = choose_branch (chains, source, entries->pdata[i]);

      if (chain->problem == NULL)
        tg_log_chain_add (chain, entries->pdata[i]);
    }
  return chains;
}

/* A hash stands for all the entries before it too. */
static guint
count_shared (const TgLogChain *a, const TgLogChain *b)
{
  guint low = 0, high = MIN (a->entries->len, b->entries->len);

  while (low < high)
    {
      const guint middle = high - (high - low) / 2;

      if (has_entry (a, middle, tg_log_chain_get_entry (b, middle)->hash))
        low = middle;
      else
        high = middle - 1;
    }
  return low;
}

/* Of one chain's files, the longer comes first, and then the one with the plainer name. */
static int
compare_chains (gconstpointer first, gconstpointer second)
{
  const TgLogChain *a = *(TgLogChain *const *) first, *b = *(TgLogChain *const *) second;

  if (!g_str_equal (a->id, b->id))
    return strcmp (a->id, b->id);
  if (a->entries->len != b->entries->len)
    return a->entries->len > b->entries->len ? -1 : 1;
  if (strlen (a->path) != strlen (b->path))
    return strlen (a->path) < strlen (b->path) ? -1 : 1;
  return strcmp (a->path, b->path);
}

static gboolean
are_of_one_chain (const GPtrArray *chains, guint a, guint b)
{
  return g_str_equal (((const TgLogChain *) chains->pdata[a])->id,
                      ((const TgLogChain *) chains->pdata[b])->id);
}

static gboolean
is_redundant (const GPtrArray *chains, guint index)
{
  const TgLogChain *chain = chains->pdata[index];

  for (guint i = index; chain->problem == NULL && i-- > 0 && are_of_one_chain (chains, i, index);)
    if (count_shared (chains->pdata[i], chain) == chain->entries->len)
      return TRUE;
  return FALSE;
}

static void
mark_fork (TgLogChain *a, TgLogChain *b)
{
  const guint n_shared = count_shared (a, b);

  if (n_shared == MIN (a->entries->len, b->entries->len))
    return;
  a->branches_at = MAX (a->branches_at, n_shared + 1);
  b->branches_at = MAX (b->branches_at, n_shared + 1);
}

GPtrArray *
tg_log_chains_arrange (GPtrArray *chains)
{
  GPtrArray *redundant = tg_log_chains_new ();

  g_ptr_array_sort (chains, compare_chains);
  for (guint i = chains->len; i-- > 0;)
    if (is_redundant (chains, i))
      g_ptr_array_add (redundant, g_ptr_array_steal_index (chains, i));
  for (guint i = 0; i < chains->len; i++)
    for (guint j = i + 1; j < chains->len && are_of_one_chain (chains, i, j); j++)
      mark_fork (chains->pdata[i], chains->pdata[j]);
  return redundant;
}

/* A file of this name holds an entry that no other branch has, so writing it loses nothing. */
char *
tg_log_chain_dup_stem (const TgLogChain *self)
{
  const TgLogEntry *own = tg_log_chain_get_entry (self, self->branches_at);

  return own != NULL ? g_strdup_printf ("%s.%.*s", self->id, STEM_HASH_DIGITS, own->hash)
                     : g_strdup (self->id);
}

static void
describe_branch (GString *text, const TgLogChain *branch)
{
  const TgLogEntry *first = tg_log_chain_get_entry (branch, branch->branches_at);
  g_autofree char *time = tg_time_to_string (first->time);
  guint n_signed = 0;

  for (guint i = branch->branches_at - 1; i < branch->entries->len; i++)
    n_signed += ((const TgLogEntry *) branch->entries->pdata[i])->public_key != NULL;
  g_string_append_printf (g_string_append_c (text, ' '),
                          _ ("One has entries %u to %u, from %s on. Signed: %u."),
                          branch->branches_at, branch->entries->len, time, n_signed);
}

char *
tg_log_chains_describe_fork (const GPtrArray *chains, guint index)
{
  const TgLogChain *first = chains->pdata[index];
  GString *text;

  if (first->branches_at == 0 || (index > 0 && are_of_one_chain (chains, index - 1, index)))
    return NULL;
  text = g_string_new (NULL);
  g_string_printf (text,
                   _ ("Chain %s has forked. If its computer was not restored from a backup, find "
                      "out who rewrote it. Every branch is kept, and counts."),
                   first->id);
  for (guint i = index; i < chains->len && are_of_one_chain (chains, index, i); i++)
    if (((const TgLogChain *) chains->pdata[i])->branches_at > 0)
      describe_branch (text, chains->pdata[i]);
  return g_string_free (text, FALSE);
}
