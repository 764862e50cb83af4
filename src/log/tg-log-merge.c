#include "log/tg-log-merge.h"

#include "core/tg-durable.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "log/tg-entry-authority.h"
#include "log/tg-log-branches.h"
#include "log/tg-log-memory.h"

/* Tells an edited entry from a fork. A copy restored from a backup forks with new work at a later
 * time, whereas an edited entry keeps its time and type, and no signature vouches for it. */
static gboolean
is_rewritten (const TgLogReport *held, const TgLogReport *incoming, const TgLogEntry *entry)
{
  g_autoptr (GHashTable) unvouched = NULL;

  for (guint i = 0; i < held->chains->len; i++)
    {
      const TgLogEntry *twin = tg_log_chain_get_entry (held->chains->pdata[i], entry->sequence);

      if (twin == NULL || twin->time != entry->time || !g_str_equal (twin->chain, entry->chain)
          || g_strcmp0 (twin->previous, entry->previous) != 0
          || !g_str_equal (twin->type, entry->type) || tg_log_chains_hold (incoming->chains, twin))
        continue;
      unvouched = tg_log_report_list_unvouched (incoming);
      return g_hash_table_contains (unvouched, entry->hash);
    }
  return FALSE;
}

static gboolean
check_not_rewritten (const TgLogReport *held, const TgLogReport *incoming, const char *source,
                     GError **error)
{
  for (guint i = 0; i < incoming->entries->len; i++)
    {
      const TgLogEntry *entry = incoming->entries->pdata[i];

      if (!tg_log_chains_hold (held->chains, entry) && is_rewritten (held, incoming, entry))
        return tg_fail_in_file (
            error, TG_ERROR_DAMAGED, source, NULL,
            _ ("Nothing was merged. Find out who edited it. If no one did, merge this copy into "
               "that one or sign something there, and export it again."),
            _ ("Chain %s has forked, and looks rewritten: its entry %lu has the time and type of "
               "the one in this copy but other contents, and no signature covers it."),
            entry->chain, (gulong) entry->sequence);
    }
  return TRUE;
}

static TgLogReport *
verify_union (const GPtrArray *held, const GPtrArray *incoming, const char *source)
{
  g_autoptr (GHashTable) hashes = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GPtrArray) entries = g_ptr_array_new ();

  for (guint i = 0; i < held->len + incoming->len; i++)
    {
      TgLogEntry *entry = i < held->len ? held->pdata[i] : incoming->pdata[i - held->len];

      if (g_hash_table_add (hashes, entry->hash))
        g_ptr_array_add (entries, entry);
    }
  return tg_log_verify_entries (source, entries);
}

static gboolean
has_key (const TgAccount *account, const char *key)
{
  return account != NULL && g_str_equal (account->public_key, key);
}

/* In a case with no accounts, an owner's id yields only to a key from the case's first chain. */
static gboolean
is_first_chains_key (const GPtrArray *entries, const TgAccount *account)
{
  const char *first_chain = ((const TgLogEntry *) entries->pdata[0])->chain;

  for (guint i = 0; account != NULL && i < entries->len; i++)
    {
      const TgLogEntry *entry = entries->pdata[i];

      if (entry->public_key != NULL && has_key (account, entry->public_key)
          && g_str_equal (entry->chain, first_chain))
        return TRUE;
    }
  return FALSE;
}

static gboolean
check_keys_stay (GPtrArray *held, GPtrArray *united, GError **error)
{
  g_autoptr (TgAccounts) before = tg_accounts_new_from_entries (held);
  g_autoptr (TgAccounts) after = tg_accounts_new_from_entries (united);

  for (guint i = 0; i < before->all->len; i++)
    {
      const TgAccount *old = before->all->pdata[i];
      const TgAccount *new = tg_accounts_find (after, old->id);
      const gboolean loses_ownership =
          i == 0 && !before->is_administered
          && (is_first_chains_key (held, old) || !is_first_chains_key (united, new));

      if (!has_key (new, old->public_key) && (old->roles != 0 || loses_ownership))
        return tg_fail (error, TG_ERROR_DENIED,
                        _ ("The other copy knows “%s” by another key, which would take over that "
                           "person’s rights here. To take in its decisions without that, cite it: "
                           "“trailglass-cli cite CASE FILE --as ID”. Then replace it with a fresh "
                           "copy of this case."),
                        old->id);
    }
  return TRUE;
}

gboolean
tg_log_check_keys_stay (GPtrArray *held, const GPtrArray *incoming, GError **error)
{
  g_autoptr (TgLogReport) united = verify_union (held, incoming, "");

  return united->problems->len > 0 || check_keys_stay (held, united->entries, error);
}

/* Only what is new is judged: what the copy already holds is a matter for verification. */
static gboolean
check_authority (const TgLogReport *held, const TgLogReport *united, GError **error)
{
  g_autoptr (GPtrArray) before = tg_entries_list_unauthorised (held->entries);
  g_autoptr (GPtrArray) after = tg_entries_list_unauthorised (united->entries);
  g_autoptr (GHashTable) known = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < before->len; i++)
    g_hash_table_add (known, ((GError *) before->pdata[i])->message);
  for (guint i = 0; i < after->len; i++)
    if (!g_hash_table_contains (known, ((GError *) after->pdata[i])->message))
      return tg_fail (error, TG_ERROR_DENIED, "%s", ((GError *) after->pdata[i])->message);
  return TRUE;
}

TgLogReport *
tg_log_unite (const char *folder, const TgLogReport *held, const TgLogReport *incoming,
              const char *source, GError **error)
{
  g_autoptr (TgLogReport) united = NULL;

  if (!g_str_equal (held->case_id, incoming->case_id))
    {
      tg_fail_in_file (error, TG_ERROR_INVALID, source, NULL,
                       _ ("If both cases came from one package, cite its decisions instead."),
                       _ ("This is the log of another case, so it cannot be merged."));
      return NULL;
    }

  if (!check_not_rewritten (held, incoming, source, error))
    return NULL;

  united = verify_union (held->entries, incoming->entries, source);
  tg_log_memory_check (folder, united);
  if (tg_log_report_check (united, error) && check_authority (held, united, error)
      && check_keys_stay (held->entries, united->entries, error))
    return g_steal_pointer (&united);
  g_prefix_error (error, _ ("Nothing was merged. "));
  return NULL;
}

gboolean
tg_log_write_chains (const char *folder, const TgLogReport *held, const TgLogReport *united,
                     GError **error)
{
  for (guint i = 0; i < united->chains->len; i++)
    {
      const TgLogChain *chain = united->chains->pdata[i];
      const TgLogEntry *head = tg_log_chain_get_head (chain);
      g_autofree char *stem = tg_log_chain_dup_stem (chain);
      g_autoptr (TgLogChain) file = tg_log_chain_new (folder, stem);
      g_autoptr (GString) text = g_string_new (NULL);

      if (head == NULL || (held != NULL && tg_log_chains_hold (held->chains, head)))
        continue;
      tg_log_append_lines (text, chain->entries);
      if (!tg_durable_write_at (file->path, 0, text->str, error))
        return FALSE;
    }
  return TRUE;
}

gboolean
tg_log_settle_merge (const char *folder, GError **error)
{
  g_autofree char *merging = g_build_filename (folder, TG_MERGING_FOLDER, NULL);
  g_autofree char *merged = g_build_filename (folder, TG_MERGED_FOLDER, NULL);
  g_autoptr (GDir) dir =
      g_file_test (merged, G_FILE_TEST_IS_SYMLINK) ? NULL : g_dir_open (merged, 0, NULL);
  const char *name;

  while (dir != NULL && (name = g_dir_read_name (dir)) != NULL)
    {
      g_autofree char *from = g_build_filename (merged, name, NULL);
      g_autofree char *to = g_build_filename (folder, name, NULL);

      if (g_str_has_suffix (name, TG_CHAIN_SUFFIX) && !tg_durable_rename (from, to, error))
        return FALSE;
    }
  tg_remove_flat_folder (merged);
  tg_remove_flat_folder (merging);
  return TRUE;
}

gboolean
tg_log_write_united (const char *folder, const TgLogReport *held, const TgLogReport *united,
                     GError **error)
{
  g_autofree char *merging = g_build_filename (folder, TG_MERGING_FOLDER, NULL);
  g_autofree char *merged = g_build_filename (folder, TG_MERGED_FOLDER, NULL);
  const gboolean counts = tg_durable_make_folder (merging, error)
                          && tg_log_write_chains (merging, held, united, error)
                          && tg_durable_rename (merging, merged, error);

  /* If this fails, the next writer tries again. */
  tg_log_settle_merge (folder, NULL);
  return counts;
}
