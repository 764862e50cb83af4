#include "log/tg-log-merge.h"

#include "core/tg-durable.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "log/tg-entry-authority.h"
#include "log/tg-log-memory.h"

#include <glib/gstdio.h>

static gboolean
add_new_entries (GPtrArray *entries, const TgLogChain *held, const TgLogChain *incoming,
                 const char *source, GError **error)
{
  for (guint i = 0; i < incoming->entries->len; i++)
    {
      TgLogEntry *entry = incoming->entries->pdata[i];
      const TgLogEntry *twin = held != NULL ? tg_log_chain_get_entry (held, i + 1) : NULL;

      if (twin == NULL)
        g_ptr_array_add (entries, entry);
      else if (!g_str_equal (twin->hash, entry->hash))
        return tg_fail_in_file (
            error, TG_ERROR_DAMAGED, source, NULL,
            _ ("Nothing was merged. Keep both copies, and find out which one was rewritten, or "
               "restored together with its computer’s own records."),
            _ ("Chain %s has forked: its entry %u differs from the one in this copy."), held->id,
            i + 1);
    }
  return TRUE;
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
  g_autoptr (GPtrArray) entries = g_ptr_array_new ();
  g_autoptr (TgLogReport) united = NULL;

  if (!g_str_equal (held->case_id, incoming->case_id))
    {
      tg_fail_in_file (error, TG_ERROR_INVALID, source, NULL,
                       _ ("If both cases came from one package, cite its decisions instead."),
                       _ ("This is the log of another case, so it cannot be merged."));
      return NULL;
    }

  g_ptr_array_extend (entries, held->entries, NULL, NULL);
  for (guint i = 0; i < incoming->chains->len; i++)
    {
      const TgLogChain *chain = incoming->chains->pdata[i];

      if (!add_new_entries (entries, tg_log_chain_find (held->chains, chain->id), chain, source,
                            error))
        return NULL;
    }

  united = tg_log_verify_entries (source, entries);
  tg_log_memory_check (folder, united);
  if (tg_log_report_check (united, error) && check_authority (held, united, error))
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
      const TgLogChain *twin = held != NULL ? tg_log_chain_find (held->chains, chain->id) : NULL;
      g_autoptr (TgLogChain) file = tg_log_chain_new (folder, chain->id);
      g_autoptr (GString) text = g_string_new (NULL);

      if (twin != NULL && twin->entries->len == chain->entries->len)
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
  g_remove (merged);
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
