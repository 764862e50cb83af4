/* One key file for each copy: STATE/trailglass/cases/CASE-ID/SHA-256-OF-PATH.ini. It has a group
 * for each chain, or for each branch of one. */
#include "log/tg-log-memory.h"

#include "core/tg-digest.h"
#include "core/tg-drive.h"
#include "core/tg-durable.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-system.h"
#include "core/tg-user-folders.h"
#include "log/tg-log-branches.h"

#include <glib/gstdio.h>

#define MEMORY_FORMAT 1
#define COPY_GROUP "copy"
#define SUFFIX ".ini"
#define QUARTER_HOUR_NSEC (900 * G_GUINT64_CONSTANT (1000000000))
#define MOST_QUARTERS_BETWEEN_ZONES (26 * G_GUINT64_CONSTANT (4))

char *
tg_log_memory_dup_folder (const char *case_id)
{
  return g_build_filename (tg_user_folders_get_state (), "trailglass", "cases", case_id, NULL);
}

/* A memory that travels on a drive knows a copy on that drive wherever it is mounted, and must not
 * take the same path on two computers for one copy. */
static char *
dup_copy_name (const char *folder)
{
  g_autofree char *path = tg_drive_shorten_path (folder);

  if (tg_drive_holds_user_folders () && g_path_is_absolute (path))
    return g_strconcat (tg_system_get_machine_id (), ":", path, NULL);
  return g_steal_pointer (&path);
}

static char *
dup_path (const char *folder, const char *case_id)
{
  g_autofree char *case_folder = tg_log_memory_dup_folder (case_id);
  g_autofree char *copy = dup_copy_name (folder);
  g_autofree char *name = tg_digest_hex_of (copy, strlen (copy));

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
  g_autofree char *shortened = tg_drive_shorten_path (folder);
  g_autofree char *shown = g_filename_display_name (shortened);
  g_autofree char *text = NULL;

  g_key_file_set_integer (memory, COPY_GROUP, "format", MEMORY_FORMAT);
  g_key_file_set_string (memory, COPY_GROUP, "folder", shown);
  text = g_key_file_to_data (memory, NULL, NULL);
  return tg_durable_make_folder (parent, error) && tg_durable_replace (path, text, error);
}

/* An empty file beside the memory, which is never touched. No copy of it has the same time of
 * change, so that time tells whether the memory is still the one that was written. */
static char *
dup_marker_path (const char *path)
{
  return g_strconcat (path, ".marker", NULL);
}

static gboolean
save_with_marker (GKeyFile *memory, const char *folder, const char *path, GError **error)
{
  g_autofree char *parent = g_path_get_dirname (path);
  g_autofree char *marker = dup_marker_path (path);

  if (!tg_durable_make_folder (parent, error) || !tg_durable_write_at (marker, 0, "", error))
    return FALSE;
  g_key_file_set_int64 (memory, COPY_GROUP, "marker", tg_file_stamp_read (marker).changed_nsec);
  return save (memory, folder, path, error);
}

/* FAT keeps local times, which another computer or season shifts by whole quarters of an hour. */
static gboolean
is_same_marker (gint64 remembered_nsec, gint64 present_nsec)
{
  const guint64 shift =
      (guint64) MAX (remembered_nsec, present_nsec) - (guint64) MIN (remembered_nsec, present_nsec);

  return shift == 0
         || (tg_drive_holds_user_folders () && shift % QUARTER_HOUR_NSEC == 0
             && shift / QUARTER_HOUR_NSEC <= MOST_QUARTERS_BETWEEN_ZONES);
}

char *
tg_log_memory_dup_own_chain (const char *folder, const char *case_id)
{
  g_autofree char *path = dup_path (folder, case_id);
  g_autofree char *marker = dup_marker_path (path);
  g_autoptr (GKeyFile) memory = load (path);
  g_autofree char *chain = g_key_file_get_string (memory, COPY_GROUP, "chain", NULL);

  if (!tg_log_is_id (chain))
    return NULL;

  /* The first release made no marker. */
  if (!g_key_file_has_key (memory, COPY_GROUP, "marker", NULL))
    save_with_marker (memory, folder, path, NULL);
  else if (!is_same_marker (g_key_file_get_int64 (memory, COPY_GROUP, "marker", NULL),
                            tg_file_stamp_read (marker).changed_nsec))
    return NULL;
  return g_steal_pointer (&chain);
}

gboolean
tg_log_memory_set_own_chain (const char *folder, const char *case_id, const char *chain,
                             GError **error)
{
  g_autofree char *path = dup_path (folder, case_id);
  g_autoptr (GKeyFile) memory = load (path);

  g_key_file_set_string (memory, COPY_GROUP, "chain", chain);
  return save_with_marker (memory, folder, path, error);
}

static guint
find_last_signed (const TgLogChain *chain)
{
  guint sequence = chain->entries->len;

  while (sequence > 0 && tg_log_chain_get_entry (chain, sequence)->public_key == NULL)
    sequence--;
  return sequence;
}

gboolean
tg_log_memory_set_heads (const char *folder, const TgLogReport *report)
{
  g_autofree char *path = dup_path (folder, report->case_id);
  g_autoptr (GKeyFile) memory = load (path);
  gboolean advanced = FALSE;

  for (guint i = 0; i < report->chains->len; i++)
    {
      const TgLogChain *chain = report->chains->pdata[i];
      const TgLogEntry *head = tg_log_chain_get_head (chain);
      g_autofree char *group = tg_log_chain_dup_stem (chain);
      const guint64 remembered = g_key_file_get_uint64 (memory, group, "sequence", NULL);
      g_autofree char *signatures = NULL;

      if (head == NULL || head->sequence < remembered
          || (head->sequence == remembered
              && g_key_file_has_key (memory, group, "signatures", NULL)))
        continue;
      signatures = tg_log_chain_dup_signatures_digest (chain, chain->entries->len);
      g_key_file_set_uint64 (memory, group, "sequence", head->sequence);
      g_key_file_set_string (memory, group, "hash", head->hash);
      g_key_file_set_string (memory, group, "signatures", signatures);
      g_key_file_set_uint64 (memory, group, "last-signed", find_last_signed (chain));
      advanced = TRUE;
    }
  if (advanced)
    save (memory, folder, path, NULL);
  return advanced;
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
clear_head (gpointer data)
{
  TgRememberedHead *head = data;

  g_free (head->chain);
  g_free (head->hash);
  g_free (head->copy);
}

static void
add_heads (GArray *heads, const char *path, const char *case_id, gboolean is_this_copy)
{
  g_autoptr (GKeyFile) memory = load (path);
  g_auto (GStrv) groups = g_key_file_get_groups (memory, NULL);
  g_autofree char *shortened = g_key_file_get_string (memory, COPY_GROUP, "folder", NULL);
  g_autofree char *copy = shortened != NULL ? tg_drive_expand_path (shortened) : NULL;
  g_autofree char *unretired = copy != NULL ? dup_path (copy, case_id) : NULL;
  const gboolean is_lost = !is_this_copy
                           && (copy == NULL || !g_str_equal (path, unretired)
                               || !g_file_test (copy, G_FILE_TEST_IS_DIR));

  for (GStrv group = groups; *group != NULL; group++)
    {
      TgRememberedHead head = { g_strndup (*group, strcspn (*group, ".")),
                                g_key_file_get_uint64 (memory, *group, "sequence", NULL),
                                g_key_file_get_string (memory, *group, "hash", NULL),
                                g_key_file_get_uint64 (memory, *group, "last-signed", NULL),
                                g_strdup (copy != NULL ? copy : "?"),
                                is_this_copy,
                                is_lost };

      if (tg_log_is_id (head.chain) && head.sequence > 0 && head.hash != NULL)
        g_array_append_val (heads, head);
      else
        clear_head (&head);
    }
}

/* TgRememberedHead of all copies, this one's first. */
static GArray *
list_heads (const char *folder, const char *case_id)
{
  g_autofree char *case_folder = tg_log_memory_dup_folder (case_id);
  g_autofree char *own_path = dup_path (folder, case_id);
  g_autoptr (GDir) dir = g_dir_open (case_folder, 0, NULL);
  GArray *heads = g_array_new (FALSE, FALSE, sizeof (TgRememberedHead));
  const char *name;

  g_array_set_clear_func (heads, clear_head);
  add_heads (heads, own_path, case_id, TRUE);
  while (dir != NULL && (name = g_dir_read_name (dir)) != NULL)
    {
      g_autofree char *path = g_build_filename (case_folder, name, NULL);

      if (g_str_has_suffix (name, SUFFIX) && !g_str_equal (path, own_path))
        add_heads (heads, path, case_id, FALSE);
    }
  return heads;
}

static gboolean
is_held (const GPtrArray *chains, const TgRememberedHead *head)
{
  return tg_log_chains_find_holder (chains, head->chain, head->sequence, head->hash) != NULL;
}

GArray *
tg_log_memory_list_lost (const char *folder, const char *case_id, const GPtrArray *chains)
{
  GArray *heads = list_heads (folder, case_id);
  gboolean lacks_own = FALSE;

  for (guint i = 0; i < heads->len;)
    {
      const TgRememberedHead *head = &g_array_index (heads, TgRememberedHead, i);
      const gboolean is_wanted = head->is_of_this_copy || (head->is_of_lost_copy && !lacks_own);

      if (!is_wanted || is_held (chains, head))
        {
          g_array_remove_index (heads, i);
          continue;
        }
      lacks_own |= head->is_of_this_copy;
      i++;
    }
  return heads;
}

static void
add_problem (TgLogReport *report, const TgLogChain *chain, guint64 line, const char *problem)
{
  g_autofree char *place = g_strdup_printf (_ ("line %lu"), (gulong) line);
  GError *error = NULL;

  tg_fail_in_file (
      &error, TG_ERROR_DAMAGED, chain->path, place,
      _ ("If a backup or another copy was put in its place, run “trailglass-cli rejoin "
         "CASE”, which takes back what this computer still has. Otherwise, find out "
         "who changed it."),
      "%s", problem);
  g_ptr_array_add (report->problems, error);
}

static void
report_lost_entries (TgLogReport *report, const char *folder, const TgRememberedHead *head)
{
  const TgLogChain *chain = tg_log_chain_find (report->chains, head->chain);
  g_autoptr (TgLogChain) absent = tg_log_chain_new (folder, head->chain);
  g_autofree char *problem = g_strdup_printf (
      chain != NULL ? _ ("The chain was cut short: this computer saw it reach entry %lu.")
                    : _ ("The chain was deleted: this computer saw it reach entry %lu."),
      (gulong) head->sequence);

  if (chain == NULL)
    chain = absent;
  add_problem (report, chain, chain->entries->len + 1, problem);
}

/* A case logs even its closing, so every seal is soon behind it by entries that no one signed. */
static void
note_other_copy (TgLogReport *report, const TgRememberedHead *head, gboolean is_fork)
{
  const gboolean holds_signed =
      head->last_signed > 0
      && tg_log_chains_find_holder (report->chains, head->chain, head->last_signed, NULL) != NULL;

  g_ptr_array_add (
      report->notes,
      g_strdup_printf (
          holds_signed && !is_fork
              ? _ ("Another copy has later entries: in %s, chain %s reached entry %lu. "
                   "None of that chain’s later entries is signed.")
              : _ ("This copy is behind another, or was cut short: in %s, chain "
                   "%s reached entry %lu."),
          head->copy, head->chain, (gulong) head->sequence));
  report->lacks_lost_work |= head->is_of_lost_copy && head->last_signed > 0 && !holds_signed;
}

/* Whether this computer has already accepted the entry that @report has in place of @head. */
static gboolean
knows_fork (const TgLogReport *report, const GArray *heads, const TgRememberedHead *head)
{
  for (guint i = 0; i < heads->len; i++)
    {
      const TgRememberedHead *other = &g_array_index (heads, TgRememberedHead, i);

      if (g_str_equal (other->chain, head->chain) && other->sequence >= head->sequence
          && is_held (report->chains, other))
        return TRUE;
    }
  return FALSE;
}

static gboolean
has_damaged_file (const TgLogReport *report, const char *id)
{
  for (guint i = 0; i < report->chains->len; i++)
    {
      const TgLogChain *chain = report->chains->pdata[i];

      if (chain->problem != NULL && g_str_equal (chain->id, id))
        return TRUE;
    }
  return FALSE;
}

/* An unknown entry in place of a remembered one is damage whichever copy remembers it. A missing
 * one is damage only in the copy that once held it. */
static void
check_head (TgLogReport *report, const char *folder, const GArray *heads,
            const TgRememberedHead *head)
{
  const TgLogChain *rival =
      tg_log_chains_find_holder (report->chains, head->chain, head->sequence, NULL);

  report->heads_remembered |= head->is_of_this_copy;
  if (is_held (report->chains, head) || has_damaged_file (report, head->chain))
    return;
  if (rival != NULL && (head->is_of_this_copy || !knows_fork (report, heads, head)))
    add_problem (report, rival, head->sequence,
                 _ ("This is not the entry that this computer saw here: the chain was rewritten at "
                    "or before it."));
  else if (head->is_of_this_copy)
    report_lost_entries (report, folder, head);
  else
    note_other_copy (report, head, rival != NULL);
}

void
tg_log_memory_check (const char *folder, TgLogReport *report)
{
  g_autoptr (GArray) heads = list_heads (folder, report->case_id);

  for (guint i = 0; i < heads->len; i++)
    {
      const TgRememberedHead *head = &g_array_index (heads, TgRememberedHead, i);

      if (head->is_of_this_copy || report->problems->len == 0)
        check_head (report, folder, heads, head);
    }
}
