/* One key file for each copy: STATE/trailglass/cases/CASE-ID/SHA-256-OF-PATH.ini. */
#include "log/tg-log-memory.h"

#include "core/tg-digest.h"
#include "core/tg-durable.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-user-folders.h"

#include <glib/gstdio.h>

#define MEMORY_FORMAT 1
#define COPY_GROUP "copy"
#define SUFFIX ".ini"

static char *
dup_case_folder (const char *case_id)
{
  return g_build_filename (tg_user_folders_get_state (), "trailglass", "cases", case_id, NULL);
}

static char *
dup_path (const char *folder, const char *case_id)
{
  g_autofree char *case_folder = dup_case_folder (case_id);
  g_autofree char *name = tg_digest_hex_of (folder, strlen (folder));

  return g_strconcat (case_folder, G_DIR_SEPARATOR_S, name, SUFFIX, NULL);
}

/* Empty if there is no such file, or none that this version can use. */
static GKeyFile *
load (const char *path)
{
  g_autoptr (GKeyFile) memory = g_key_file_new ();

  if (g_key_file_load_from_file (memory, path, G_KEY_FILE_NONE, NULL)
      && g_key_file_get_integer (memory, COPY_GROUP, "format", NULL) == MEMORY_FORMAT)
    return g_steal_pointer (&memory);
  return g_key_file_new ();
}

static gboolean
save (GKeyFile *memory, const char *folder, const char *path, GError **error)
{
  g_autofree char *parent = g_path_get_dirname (path);
  g_autofree char *shown = g_filename_display_name (folder);
  g_autofree char *text = NULL;

  g_key_file_set_integer (memory, COPY_GROUP, "format", MEMORY_FORMAT);
  g_key_file_set_string (memory, COPY_GROUP, "folder", shown);
  text = g_key_file_to_data (memory, NULL, NULL);
  return tg_durable_make_folder (parent, error) && tg_durable_replace (path, text, error);
}

char *
tg_log_memory_dup_own_chain (const char *folder, const char *case_id)
{
  g_autofree char *path = dup_path (folder, case_id);
  g_autoptr (GKeyFile) memory = load (path);
  g_autofree char *chain = g_key_file_get_string (memory, COPY_GROUP, "chain", NULL);

  return tg_log_is_id (chain) ? g_steal_pointer (&chain) : NULL;
}

gboolean
tg_log_memory_set_own_chain (const char *folder, const char *case_id, const char *chain,
                             GError **error)
{
  g_autofree char *path = dup_path (folder, case_id);
  g_autoptr (GKeyFile) memory = load (path);

  g_key_file_set_string (memory, COPY_GROUP, "chain", chain);
  return save (memory, folder, path, error);
}

void
tg_log_memory_set_heads (const char *folder, const TgLogReport *report)
{
  g_autofree char *path = dup_path (folder, report->case_id);
  g_autoptr (GKeyFile) memory = load (path);
  gboolean advanced = FALSE;

  for (guint i = 0; i < report->chains->len; i++)
    {
      const TgLogChain *chain = report->chains->pdata[i];
      const TgLogEntry *head = tg_log_chain_get_head (chain);
      const guint64 remembered = g_key_file_get_uint64 (memory, chain->id, "sequence", NULL);
      g_autofree char *signatures = NULL;

      if (head == NULL || head->sequence < remembered
          || (head->sequence == remembered
              && g_key_file_has_key (memory, chain->id, "signatures", NULL)))
        continue;
      signatures = tg_log_chain_dup_signatures_digest (chain, chain->entries->len);
      g_key_file_set_uint64 (memory, chain->id, "sequence", head->sequence);
      g_key_file_set_string (memory, chain->id, "hash", head->hash);
      g_key_file_set_string (memory, chain->id, "signatures", signatures);
      advanced = TRUE;
    }
  if (advanced)
    save (memory, folder, path, NULL);
}

guint
tg_log_memory_count_checked (const char *folder, const TgLogChain *chain)
{
  const TgLogEntry *head = tg_log_chain_get_head (chain);
  g_autofree char *path = head != NULL ? dup_path (folder, head->case_id) : NULL;
  g_autoptr (GKeyFile) memory = head != NULL ? load (path) : g_key_file_new ();
  const guint64 sequence = g_key_file_get_uint64 (memory, chain->id, "sequence", NULL);
  g_autofree char *remembered = g_key_file_get_string (memory, chain->id, "signatures", NULL);
  g_autofree char *present = remembered != NULL && sequence <= chain->entries->len
                                 ? tg_log_chain_dup_signatures_digest (chain, (guint) sequence)
                                 : NULL;

  return present != NULL && g_str_equal (present, remembered) ? (guint) sequence : 0;
}

void
tg_log_memory_retire (const char *folder, const char *case_id)
{
  g_autofree char *nowhere = g_uuid_string_random ();
  g_autofree char *path = dup_path (folder, case_id);
  g_autofree char *retired = dup_path (nowhere, case_id);

  g_rename (path, retired);
}

static void
report_lost_entries (TgLogReport *report, const char *folder, const char *id, guint64 sequence)
{
  const TgLogChain *chain = tg_log_chain_find (report->chains, id);
  g_autoptr (TgLogChain) absent = tg_log_chain_new (folder, id);
  g_autofree char *problem = g_strdup_printf (
      chain != NULL
          ? _ ("The chain was cut short: this computer saw it reach entry %lu. (To use an "
               "older copy on purpose, give its case folder another name.)")
          : _ ("The chain was deleted: this computer saw it reach entry %lu. (To use an "
               "older copy on purpose, give its case folder another name.)"),
      (gulong) sequence);

  if (chain == NULL)
    chain = absent;
  g_ptr_array_add (report->problems,
                   tg_log_chain_describe_damage (chain, chain->entries->len + 1, problem));
}

static void
note_other_copy (TgLogReport *report, GKeyFile *memory, const char *id, guint64 sequence)
{
  g_autofree char *other = g_key_file_get_string (memory, COPY_GROUP, "folder", NULL);

  g_ptr_array_add (
      report->notes,
      g_strdup_printf (_ ("This copy is behind another, or was cut short: in %s, chain "
                          "%s reached entry %lu."),
                       other != NULL ? other : "?", id, (gulong) sequence));
}

/* A chain never forks, so a different entry is damage whichever copy remembers it. A missing one
 * is damage only in the copy that once held it. */
static void
check_head (TgLogReport *report, const char *folder, GKeyFile *memory, const char *id,
            gboolean is_this_copy)
{
  const guint64 sequence = g_key_file_get_uint64 (memory, id, "sequence", NULL);
  g_autofree char *hash = g_key_file_get_string (memory, id, "hash", NULL);
  const TgLogChain *chain = tg_log_chain_find (report->chains, id);
  const TgLogEntry *entry = chain != NULL ? tg_log_chain_get_entry (chain, sequence) : NULL;

  if (sequence == 0 || hash == NULL)
    return;
  report->heads_remembered |= is_this_copy;
  if (chain != NULL && chain->problem != NULL)
    return;

  if (entry == NULL && is_this_copy)
    report_lost_entries (report, folder, id, sequence);
  else if (entry == NULL)
    note_other_copy (report, memory, id, sequence);
  else if (!g_str_equal (entry->hash, hash))
    g_ptr_array_add (report->problems,
                     tg_log_chain_describe_damage (
                         chain, sequence,
                         _ ("This is not the entry that this computer saw here: the chain was "
                            "rewritten at or before it.")));
}

static void
check_copy (TgLogReport *report, const char *folder, const char *path, gboolean is_this_copy)
{
  g_autoptr (GKeyFile) memory = load (path);
  g_auto (GStrv) groups = g_key_file_get_groups (memory, NULL);

  for (gsize i = 0; groups[i] != NULL; i++)
    if (tg_log_is_id (groups[i]))
      check_head (report, folder, memory, groups[i], is_this_copy);
}

void
tg_log_memory_check (const char *folder, TgLogReport *report)
{
  g_autofree char *case_folder = dup_case_folder (report->case_id);
  g_autofree char *own_path = dup_path (folder, report->case_id);
  g_autoptr (GDir) dir = g_dir_open (case_folder, 0, NULL);
  const char *name;

  check_copy (report, folder, own_path, TRUE);
  while (report->problems->len == 0 && dir != NULL && (name = g_dir_read_name (dir)) != NULL)
    {
      g_autofree char *path = g_build_filename (case_folder, name, NULL);

      if (g_str_has_suffix (name, SUFFIX) && !g_str_equal (path, own_path))
        check_copy (report, folder, path, FALSE);
    }
}
