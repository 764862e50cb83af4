/* Checks what holds between chains: one case, one order, and one key for each signer. Opening a
 * log runs the same checks, so nothing is ever shown that verification would refuse. */
#include "log/tg-log-verify.h"

#include "core/tg-durable.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "log/tg-log-memory.h"
#include "log/tg-log-order.h"
#include "log/tg-signer.h"

static void
add_problem (TgLogReport *self, const TgLogEntry *entry, const char *problem)
{
  const TgLogChain *chain = tg_log_chain_find (self->chains, entry->chain);

  g_ptr_array_add (self->problems, tg_log_chain_describe_damage (chain, entry->sequence, problem));
}

static int
compare_chains (gconstpointer a, gconstpointer b)
{
  return strcmp ((*(TgLogChain *const *) a)->id, (*(TgLogChain *const *) b)->id);
}

static gboolean
is_of_merge (const char *name)
{
  return g_str_equal (name, TG_MERGING_FOLDER) || g_str_equal (name, TG_MERGED_FOLDER);
}

/* Passes over chains that @chains has. Returns whether it met what a merge leaves. */
static gboolean
read_chains (const char *folder, const TgLogReport *earlier, GPtrArray *chains, GPtrArray *notes)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  gboolean is_merging = FALSE;
  const char *name;

  while (dir != NULL && (name = g_dir_read_name (dir)) != NULL)
    {
      g_autofree char *shown = g_filename_display_name (name);
      g_autofree char *id = g_str_has_suffix (name, TG_CHAIN_SUFFIX)
                                ? g_strndup (name, strlen (name) - strlen (TG_CHAIN_SUFFIX))
                                : NULL;

      if (is_of_merge (name))
        is_merging = TRUE;
      else if (id == NULL)
        g_ptr_array_add (notes,
                         g_strdup_printf (_ ("The log’s folder holds “%s”, which is not a chain "
                                             "and was not read."),
                                          shown));
      else if (tg_log_chain_find (chains, id) == NULL)
        {
          g_ptr_array_add (chains, tg_log_chain_new (folder, id));
          tg_log_chain_read (chains->pdata[chains->len - 1],
                             earlier != NULL ? tg_log_chain_find (earlier->chains, id) : NULL);
        }
    }
  return is_merging;
}

static void
add_chain_result (TgLogReport *self, const TgLogChain *chain)
{
  g_autofree char *shown = g_filename_display_name (chain->path);

  if (chain->problem != NULL)
    g_ptr_array_add (self->problems, g_error_copy (chain->problem));
  else if (chain->torn != NULL || chain->entries->len == 0)
    g_ptr_array_add (self->notes,
                     g_strdup_printf (_ ("%s, line %u: The last line is incomplete, as after an "
                                         "interrupted write. It does not count as an entry."),
                                      shown, chain->entries->len + 1));
  if (chain->entries->len > 0)
    g_ptr_array_add (self->heads, tg_log_chain_get_head (chain));
}

static void
order_entries (TgLogReport *self)
{
  g_autoptr (TgSeenHeads) heads = tg_seen_heads_new ();
  g_autofree guint *n_taken = g_new0 (guint, self->chains->len);
  const gboolean chains_are_sound = self->problems->len == 0;

  tg_log_order (self->chains, heads, self->entries, n_taken);
  for (guint i = 0; chains_are_sound && i < self->chains->len; i++)
    {
      const TgLogEntry *entry = tg_log_chain_get_entry (self->chains->pdata[i], n_taken[i] + 1);
      g_autofree char *problem = NULL;

      if (entry == NULL)
        continue;
      problem = g_strdup_printf (_ ("The entry follows one in chain %s, which was deleted, cut "
                                    "short or rewritten."),
                                 tg_seen_heads_find_awaited_chain (heads, entry));
      add_problem (self, entry, problem);
    }
}

static void
check_signer (TgLogReport *self, TgLogEntry *entry)
{
  const TgLogEntry *enrolment = tg_signer_find_enrolment (self->signers, entry->actor);

  if (enrolment == NULL && g_str_equal (entry->type, TG_ENTRY_SIGNER_ENROLLED))
    g_ptr_array_add (self->signers, entry);
  else if (enrolment == NULL)
    add_problem (self, entry, _ ("The signer was never enrolled in this case."));
  else if (!g_str_equal (entry->public_key, enrolment->public_key)
           || !g_str_equal (entry->signer_name, enrolment->signer_name))
    add_problem (self, entry, _ ("The signer’s id was enrolled with another key or name."));
}

static void
check_entry (TgLogReport *self, TgLogEntry *entry)
{
  const gboolean is_first = self->case_id == NULL;
  const gboolean follows_nothing =
      entry->previous == NULL && (entry->seen == NULL || json_object_get_size (entry->seen) == 0);

  if (is_first)
    self->case_id = entry->case_id;

  if (!g_str_equal (entry->case_id, self->case_id))
    add_problem (self, entry, _ ("The entry belongs to another case than the log’s first."));
  else if (follows_nothing != is_first
           || g_str_equal (entry->type, TG_ENTRY_CASE_CREATED) != is_first)
    add_problem (self, entry, _ ("The entry does not descend from the one that began the case."));
  else if (entry->public_key != NULL)
    {
      self->n_signed++;
      check_signer (self, entry);
    }
  else if (tg_log_type_needs_signature (entry->type))
    add_problem (self, entry, _ ("An entry of this type must be signed, and this one is not."));
}

/* A signature vouches for its entry and, through the hashes, for all that the entry had seen. */
guint
tg_log_report_count_unvouched (const TgLogReport *self)
{
  const GPtrArray *entries = self->entries;
  g_autoptr (GHashTable) vouched = g_hash_table_new (g_str_hash, g_str_equal);
  guint count = 0;

  for (guint i = entries->len; i-- > 0;)
    {
      const TgLogEntry *entry = g_ptr_array_index (entries, i);
      JsonObjectIter iter;
      JsonNode *hash;

      if (entry->public_key == NULL && !g_hash_table_contains (vouched, entry->hash))
        {
          count++;
          continue;
        }
      if (entry->previous != NULL)
        g_hash_table_add (vouched, (gpointer) entry->previous);
      if (entry->seen != NULL)
        for (json_object_iter_init (&iter, entry->seen);
             json_object_iter_next (&iter, NULL, &hash);)
          g_hash_table_add (vouched, (gpointer) json_node_get_string (hash));
    }
  return count;
}

static void
report_no_entries (TgLogReport *self, const char *folder)
{
  GError *error = NULL;

  tg_fail_in_file (&error, TG_ERROR_DAMAGED, folder, NULL,
                   _ ("Restore the log from a copy that you trust."),
                   _ ("The log is missing, unreadable or empty."));
  g_ptr_array_add (self->problems, error);
}

TgLogReport *
tg_log_report_new (GPtrArray *chains, const char *folder)
{
  TgLogReport *self = g_new0 (TgLogReport, 1);

  self->problems = g_ptr_array_new_with_free_func ((GDestroyNotify) g_error_free);
  self->notes = g_ptr_array_new_with_free_func (g_free);
  self->entries = tg_log_entries_copy (NULL);
  self->heads = g_ptr_array_new ();
  self->signers = g_ptr_array_new ();
  self->chains = g_ptr_array_ref (chains);

  g_ptr_array_sort (chains, compare_chains);
  for (guint i = 0; i < chains->len; i++)
    add_chain_result (self, g_ptr_array_index (chains, i));
  order_entries (self);
  for (guint i = 0; i < self->entries->len; i++)
    check_entry (self, g_ptr_array_index (self->entries, i));
  if (self->case_id == NULL && self->problems->len == 0)
    report_no_entries (self, folder);
  return self;
}

static TgLogReport *
read_folder (const char *folder, const TgLogReport *earlier, gboolean spares_checked)
{
  g_autofree char *merged = g_build_filename (folder, TG_MERGED_FOLDER, NULL);
  g_autoptr (GPtrArray) chains = tg_log_chains_new ();
  g_autoptr (GPtrArray) notes = g_ptr_array_new_with_free_func (g_free);
  gboolean is_merging;
  TgLogReport *self;

  if (!g_file_test (merged, G_FILE_TEST_IS_SYMLINK))
    read_chains (merged, earlier, chains, notes);
  if (chains->len > 0)
    g_ptr_array_add (notes, g_strdup_printf (_ ("A merge counts, but was interrupted before its "
                                                "chains left %s. Opening the case moves them."),
                                             TG_MERGED_FOLDER));
  is_merging = read_chains (folder, earlier, chains, notes);
  for (guint i = 0; i < chains->len; i++)
    {
      TgLogChain *chain = chains->pdata[i];

      if (spares_checked && chain->n_checked == 0)
        chain->n_checked = tg_log_memory_count_checked (folder, chain);
      tg_log_chain_check_signatures (chain);
    }

  self = tg_log_report_new (chains, folder);
  self->is_merging = is_merging;
  g_ptr_array_extend_and_steal (self->notes, g_steal_pointer (&notes));
  if (self->case_id != NULL)
    tg_log_memory_check (folder, self);
  return self;
}

TgLogReport *
tg_log_read_locked (const char *folder, const TgLogReport *earlier)
{
  return read_folder (folder, earlier, TRUE);
}

gboolean
tg_log_report_is_current (const TgLogReport *self, const char *folder)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  gboolean is_current = !self->is_merging;
  guint n_chains = 0;
  const char *name;

  while (dir != NULL && (name = g_dir_read_name (dir)) != NULL)
    {
      is_current &= !is_of_merge (name);
      n_chains += g_str_has_suffix (name, TG_CHAIN_SUFFIX);
    }
  for (guint i = 0; is_current && i < self->chains->len; i++)
    is_current = tg_log_chain_is_current (self->chains->pdata[i]);
  return is_current && n_chains == self->chains->len;
}

/* They had seen every head, so they come last in the order. */
void
tg_log_report_follow_write (TgLogReport *self, TgLogChain *chain, const GPtrArray *written)
{
  g_autoptr (GPtrArray) shared = g_steal_pointer (&self->entries);

  g_ptr_array_remove (self->heads, tg_log_chain_get_head (chain));
  tg_log_chain_follow_write (chain, written);
  g_ptr_array_add (self->heads, tg_log_chain_get_head (chain));
  self->entries = tg_log_entries_copy (shared);
  for (guint i = 0; i < written->len; i++)
    {
      g_ptr_array_add (self->entries, tg_log_entry_ref (written->pdata[i]));
      check_entry (self, written->pdata[i]);
    }
}

TgLogReport *
tg_log_verify_entries (const char *source, const GPtrArray *entries)
{
  g_autoptr (GPtrArray) chains = tg_log_chains_new ();

  for (guint i = 0; i < entries->len; i++)
    {
      TgLogEntry *entry = entries->pdata[i];
      TgLogChain *chain = tg_log_chain_find (chains, entry->chain);

      if (chain == NULL)
        {
          chain = tg_log_chain_new (source, entry->chain);
          g_ptr_array_add (chains, chain);
        }
      if (chain->problem == NULL)
        tg_log_chain_add (chain, entry);
    }
  return tg_log_report_new (chains, source);
}

gboolean
tg_log_report_check (const TgLogReport *self, GError **error)
{
  if (self->problems->len > 0)
    g_propagate_error (error, g_error_copy (self->problems->pdata[0]));
  return self->problems->len == 0;
}

TgLogReport *
tg_log_verify (const char *folder)
{
  g_autofree char *resolved = tg_path_resolve (folder);
  /* A folder that cannot be locked cannot be appended to either, so it is safe to read. */
  G_GNUC_UNUSED g_autoptr (TgFolderLock) lock = tg_folder_lock_new (resolved, TG_LOCK_READ, NULL);

  return read_folder (resolved, NULL, FALSE);
}

void
tg_log_report_free (TgLogReport *self)
{
  g_ptr_array_unref (self->problems);
  g_ptr_array_unref (self->notes);
  g_ptr_array_unref (self->entries);
  g_ptr_array_unref (self->heads);
  g_ptr_array_unref (self->signers);
  g_ptr_array_unref (self->chains);
  g_free (self);
}
