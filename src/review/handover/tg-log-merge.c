#include "review/handover/tg-log-merge.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "review/handover/tg-entry-authority.h"
#include "review/tg-durable.h"
#include "review/tg-log-memory.h"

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

/* How far one chain's file has been written. */
typedef struct
{
  guint n_entries;
  gsize length;
  gboolean lacks_line_feed;
} Mark;

/* Appends as much of @chain as depends only on what is @written. */
static gboolean
extend_chain (const char *folder, const TgLogChain *chain, Mark *mark, GHashTable *written,
              GError **error)
{
  g_autoptr (TgLogChain) file = tg_log_chain_new (folder, chain->id);
  g_autoptr (GString) text = g_string_new (mark->lacks_line_feed ? "\n" : "");
  const guint n_before = mark->n_entries;
  const gsize offset = mark->length;
  const TgLogEntry *entry;

  while ((entry = tg_log_chain_get_entry (chain, mark->n_entries + 1)) != NULL
         && tg_log_entry_find_awaited_chain (entry, written) == NULL)
    {
      g_string_append_c (g_string_append (text, entry->line), '\n');
      g_hash_table_insert (written, entry->hash, (gpointer) entry->chain);
      mark->n_entries++;
    }
  if (mark->n_entries == n_before)
    return TRUE;
  mark->length += text->len;
  mark->lacks_line_feed = FALSE;
  return tg_durable_write_at (file->path, offset, text->str, error);
}

gboolean
tg_log_write_united (const char *folder, const TgLogReport *held, const TgLogReport *united,
                     GError **error)
{
  g_autoptr (GHashTable) written = g_hash_table_new (g_str_hash, g_str_equal);
  g_autofree Mark *marks = g_new0 (Mark, united->chains->len);

  for (guint i = 0; held != NULL && i < held->entries->len; i++)
    {
      const TgLogEntry *entry = held->entries->pdata[i];

      g_hash_table_insert (written, entry->hash, (gpointer) entry->chain);
    }
  for (guint i = 0; held != NULL && i < united->chains->len; i++)
    {
      const TgLogChain *chain =
          tg_log_chain_find (held->chains, ((const TgLogChain *) united->chains->pdata[i])->id);

      if (chain != NULL)
        marks[i] = (Mark){ chain->entries->len, chain->sound_length, chain->lacks_line_feed };
    }

  /* A sound log has an order, so each round writes something. */
  while (g_hash_table_size (written) < united->entries->len)
    for (guint i = 0; i < united->chains->len; i++)
      if (!extend_chain (folder, united->chains->pdata[i], &marks[i], written, error))
        return FALSE;
  return TRUE;
}
