#include "log/tg-log-spare.h"

#include "log/tg-log-memory.h"

static char *
dup_folder (const char *case_id)
{
  g_autofree char *case_folder = tg_log_memory_dup_folder (case_id);

  return g_build_filename (case_folder, "spare", NULL);
}

static gsize
measure_line (const TgLogChain *chain, guint sequence)
{
  return strlen (tg_log_chain_get_entry (chain, sequence)->line) + 1;
}

/* Appends what the file lacks of @chain. FALSE if it holds another branch. */
static gboolean
extend_file (const char *path, const TgLogChain *chain)
{
  g_autoptr (GBytes) bytes = tg_durable_map (path, NULL);
  g_autoptr (GString) missing = g_string_new (NULL);
  const gsize size = bytes != NULL ? g_bytes_get_size (bytes) : 0;
  gsize end = chain->sound_length + (chain->lacks_line_feed ? 1 : 0);
  guint n_held = chain->entries->len;

  while (end > size)
    end -= measure_line (chain, n_held--);
  if (n_held > 0
      && memcmp ((const char *) g_bytes_get_data (bytes, NULL) + end - measure_line (chain, n_held),
                 tg_log_chain_get_entry (chain, n_held)->line, measure_line (chain, n_held) - 1)
             != 0)
    return FALSE;

  for (guint i = n_held; i < chain->entries->len; i++)
    g_string_append_printf (missing, "%s\n", tg_log_chain_get_entry (chain, i + 1)->line);
  if (missing->len == 0)
    return TRUE;

  /* What lies after the shared lines is the start of the next one, or else another branch. */
  if (size > end
      && memcmp ((const char *) g_bytes_get_data (bytes, NULL) + end, missing->str, size - end)
             != 0)
    return FALSE;
  tg_durable_write_at (path, end, missing->str, NULL);
  return TRUE;
}

static void
keep_chain (const char *folder, const TgLogChain *chain)
{
  for (guint branch = 1;; branch++)
    {
      g_autofree char *path = g_strdup_printf ("%s" G_DIR_SEPARATOR_S "%s.%u" TG_CHAIN_SUFFIX,
                                               folder, chain->id, branch);

      if (extend_file (path, chain))
        return;
    }
}

void
tg_log_spare_follow (const TgLogReport *report)
{
  g_autofree char *folder = dup_folder (report->case_id);
  g_autoptr (TgFolderLock) lock = g_file_test (folder, G_FILE_TEST_IS_DIR)
                                      ? tg_folder_lock_new (folder, TG_LOCK_WRITE, NULL)
                                      : NULL;

  for (guint i = 0; lock != NULL && i < report->chains->len; i++)
    keep_chain (folder, report->chains->pdata[i]);
}

void
tg_log_spare_begin (const TgLogReport *report)
{
  g_autofree char *folder = dup_folder (report->case_id);

  if (!g_file_test (folder, G_FILE_TEST_IS_DIR) && tg_durable_make_folder (folder, NULL))
    tg_log_spare_follow (report);
}

TgLogReport *
tg_log_spare_read (const char *case_id)
{
  g_autofree char *folder = dup_folder (case_id);
  G_GNUC_UNUSED g_autoptr (TgFolderLock) lock = tg_folder_lock_new (folder, TG_LOCK_READ, NULL);

  return tg_log_read_files (folder);
}
