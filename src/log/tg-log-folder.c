/* Reads the files of a log's folder. */
#include "core/tg-i18n.h"
#include "core/tg-litter.h"
#include "log/tg-log-memory.h"
#include "log/tg-log-verify.h"

static gboolean
is_of_merge (const char *name)
{
  return g_str_equal (name, TG_MERGING_FOLDER) || g_str_equal (name, TG_MERGED_FOLDER);
}

static const TgLogChain *
find_file (const GPtrArray *chains, const char *name)
{
  for (guint i = 0; i < chains->len; i++)
    {
      const TgLogChain *chain = chains->pdata[i];

      if (g_str_equal (strrchr (chain->path, G_DIR_SEPARATOR) + 1, name))
        return chain;
    }
  return NULL;
}

/* Passes over files that @chains has. Returns whether it met what a merge leaves. */
static gboolean
read_chains (const char *folder, const TgLogReport *earlier, GPtrArray *chains, GPtrArray *notes)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  gboolean is_merging = FALSE;
  const char *name;

  while (dir != NULL && (name = g_dir_read_name (dir)) != NULL)
    {
      g_autofree char *shown = g_filename_display_name (name);
      g_autoptr (TgLogChain) chain = tg_log_chain_new_for_file (folder, name);

      if (is_of_merge (name))
        is_merging = TRUE;
      else if (chain == NULL && !tg_path_is_litter (name))
        g_ptr_array_add (notes,
                         g_strdup_printf (_ ("The log’s folder holds “%s”, which is not a chain "
                                             "and was not read."),
                                          shown));
      else if (chain != NULL && find_file (chains, name) == NULL)
        {
          tg_log_chain_read (chain, earlier != NULL ? find_file (earlier->chains, name) : NULL);
          g_ptr_array_add (chains, g_steal_pointer (&chain));
        }
    }
  return is_merging;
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
  return self;
}

static TgLogReport *
check_against_memory (const char *folder, TgLogReport *report)
{
  if (report->case_id != NULL)
    tg_log_memory_check (folder, report);
  return report;
}

TgLogReport *
tg_log_read_files (const char *folder)
{
  return read_folder (folder, NULL, FALSE);
}

TgLogReport *
tg_log_read_locked (const char *folder, const TgLogReport *earlier)
{
  return check_against_memory (folder, read_folder (folder, earlier, TRUE));
}

TgLogReport *
tg_log_verify (const char *folder)
{
  g_autofree char *resolved = tg_path_resolve (folder);
  /* A folder that cannot be locked cannot be appended to either, so it is safe to read. */
  G_GNUC_UNUSED g_autoptr (TgFolderLock) lock = tg_folder_lock_new (resolved, TG_LOCK_READ, NULL);

  return check_against_memory (resolved, tg_log_read_files (resolved));
}

static gboolean
are_current (const GPtrArray *chains)
{
  for (guint i = 0; i < chains->len; i++)
    if (!tg_log_chain_is_current (chains->pdata[i]))
      return FALSE;
  return TRUE;
}

gboolean
tg_log_report_is_current (const TgLogReport *self, const char *folder)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  gboolean is_merging = self->is_merging;
  guint n_files = 0;
  const char *name;

  while (dir != NULL && (name = g_dir_read_name (dir)) != NULL)
    {
      g_autoptr (TgLogChain) chain = tg_log_chain_new_for_file (folder, name);

      is_merging |= is_of_merge (name);
      n_files += chain != NULL;
    }
  return !is_merging && n_files == self->chains->len + self->redundant->len
         && are_current (self->chains) && are_current (self->redundant);
}
