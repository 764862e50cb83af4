#include "case/handover/tg-case-handover.h"

#include "case/accounts/tg-case-access.h"
#include "case/evidence/tg-not-held.h"
#include "case/handover/tg-bag.h"
#include "case/handover/tg-new-evidence.h"
#include "case/handover/tg-seal.h"
#include "case/review/tg-review-state.h"
#include "case/tg-case-health.h"
#include "case/tg-case-private.h"
#include "case/tg-incoming.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "decisions/tg-signing.h"
#include "log/tg-encrypted-log.h"
#include "log/tg-entry-authority.h"
#include "log/tg-log-file.h"
#include "log/tg-log-merge.h"

gboolean
tg_case_export_log (TgCase *self, const char *path, GError **error)
{
  g_autoptr (GPtrArray) entries = NULL;
  g_autoptr (TgViewer) viewer = NULL;

  if (!tg_case_authorise (self, TG_ACTION_EXPORT_LOG, error)
      || !tg_case_check_outside (self, path, error))
    return FALSE;
  entries = tg_log_dup_entries (self->log);
  viewer = tg_case_dup_viewer (self, NULL, entries);
  if (!(tg_viewer_may_read_log_file (viewer) ? tg_log_file_write (path, entries, error)
                                             : tg_encrypted_log_write (path, entries, error)))
    return FALSE;
  tg_case_note_export (self, "log", path);
  return TRUE;
}

char *
tg_intake_describe (const TgIntake *self)
{
  GString *text = g_string_new (NULL);

  if (self->n_entries == 0)
    g_string_append (text, _ ("There was nothing new in its log."));
  else
    g_string_append_printf (text, _ ("New entries: %u. New decisions: %u."), self->n_entries,
                            self->n_decisions);
  if (self->n_unmatched > 0)
    g_string_append_printf (
        g_string_append_c (text, ' '),
        ngettext ("%u finding that it decided is not in this case, and was left out.",
                  "%u findings that it decided are not in this case, and were left out.",
                  self->n_unmatched),
        self->n_unmatched);
  if (self->n_conflicts > 0)
    g_string_append_printf (g_string_append_c (text, ' '),
                            ngettext ("%u finding has decisions that conflict.",
                                      "%u findings have decisions that conflict.",
                                      self->n_conflicts),
                            self->n_conflicts);
  if (self->n_not_held > 0)
    g_string_append_printf (
        g_string_append_c (text, ' '),
        ngettext ("%u file that the log names is not held: import it to see its findings.",
                  "%u files that the log names are not held: import them to see their findings.",
                  self->n_not_held),
        self->n_not_held);
  return g_string_free (text, FALSE);
}

/* Needs no sign-in to the other copy, so that the work of someone who forgot their passphrase can
 * still be merged. */
static TgLogReport *
read_folder (TgCase *self, const char *folder, const char *evidence_folder,
             const TgProgress *progress, GError **error)
{
  g_autofree char *log_folder = g_build_filename (folder, TG_LOG_FOLDER, NULL);
  G_GNUC_UNUSED g_autoptr (TgFolderLock) lock = tg_folder_lock_new (log_folder, TG_LOCK_READ, NULL);
  g_autoptr (TgLogReport) log =
      tg_case_check_exists (folder, error) ? tg_log_read_files (log_folder) : NULL;

  if (log == NULL || !tg_log_report_check (log, error))
    return NULL;
  if (evidence_folder != NULL && g_str_equal (log->case_id, tg_log_get_case_id (self->log))
      && !tg_new_evidence_copy (folder, self->folder, evidence_folder, log->entries, progress,
                                error))
    return NULL;
  return g_steal_pointer (&log);
}

static TgLogReport *
read_log (TgCase *self, const char *path, const char *evidence_folder, const TgProgress *progress,
          GError **error)
{
  g_autoptr (GPtrArray) own = tg_log_dup_entries (self->log);
  g_autoptr (TgCaseReport) report = NULL;

  if (g_file_test (path, G_FILE_TEST_IS_DIR))
    return read_folder (self, path, evidence_folder, progress, error);
  if (tg_encrypted_log_recognize (path))
    return tg_encrypted_log_read (path, own->pdata[0], error);
  if (!tg_bag_recognize (path))
    return tg_log_file_read (path, error);
  report = tg_seal_read (path, evidence_folder, progress, error);
  return report != NULL && tg_case_report_check (report, error) ? g_steal_pointer (&report->log)
                                                                : NULL;
}

static gboolean
is_for_merging (TgCase *self, const TgLogReport *other)
{
  g_autoptr (GPtrArray) own = tg_log_dup_entries (self->log);

  return g_str_equal (other->case_id, tg_log_get_case_id (self->log))
         && tg_log_check_keys_stay (own, other->entries, NULL);
}

gboolean
tg_case_probe_log (TgCase *self, const char *path, const TgProgress *progress, gboolean *can_merge,
                   GError **error)
{
  g_autoptr (TgLogReport) other = read_log (self, path, NULL, progress, error);

  *can_merge = other != NULL && is_for_merging (self, other);
  return other != NULL;
}

/* Counts only what the reader may see. */
static void
count_outcome (TgCase *self, const TgSnapshot *before, TgIntake *intake)
{
  g_autoptr (TgSnapshot) after = tg_case_dup_snapshot (self);
  const guint n_before = tg_decisions_get_count (tg_snapshot_get_decisions (before));

  intake->n_decisions =
      MAX (tg_decisions_get_count (tg_snapshot_get_decisions (after)), n_before) - n_before;
  intake->n_not_held = tg_trail_count_not_held (tg_snapshot_get_trail (after));
  for (guint i = 0; i < tg_queue_get_count (tg_snapshot_get_queue (after)); i++)
    {
      const TgDecision *decision = tg_queue_get (tg_snapshot_get_queue (after), i)->decision;

      intake->n_conflicts += decision != NULL && decision->is_in_conflict;
    }
}

typedef struct
{
  TgCase *owner;
  TgIntake *intake;
} Merging;

/* An entry cannot be taken back, and one that does not read would keep the case from opening. */
static gboolean
check_readable (TgTrail *trail, GPtrArray *entries, GError **error)
{
  g_autoptr (GPtrArray) versions = tg_entries_check_readable (entries, error)
                                       ? tg_plan_versions_new (entries, trail, error)
                                       : NULL;
  const TgPlanVersion *current = versions != NULL ? tg_plan_versions_get_current (versions) : NULL;
  g_autoptr (TgPlan) plan = versions != NULL
                                ? tg_plan_parse (current != NULL ? current->revision.text : NULL,
                                                 _ ("The merged plan"), error)
                                : NULL;

  return plan != NULL;
}

/* Anyone with a copy from before the case had accounts can name an administrator in it. */
static gboolean
check_founding (const TgCase *self, GPtrArray *before, GPtrArray *after, GError **error)
{
  g_autoptr (TgAuthority) earlier = tg_authority_new (before);
  g_autoptr (TgAuthority) later = tg_authority_new (after);
  const TgAccounts *accounts = tg_authority_get_accounts (earlier, NULL);

  return !accounts->is_administered
         || tg_authority_count_foundings (later) == tg_authority_count_foundings (earlier)
         || tg_accounts_allow (accounts, self->reader_id, self->reader_key, TG_ACTION_ADMINISTER,
                               NULL)
         || tg_fail (
             error, TG_ERROR_DENIED,
             _ ("Nothing was merged. The other copy named a first administrator of its own, "
                "so only an administrator of this one may merge it."));
}

static gboolean
prepare_merge (GPtrArray *before, GPtrArray *after, gpointer user_data, GError **error)
{
  const Merging *merging = user_data;

  if (!check_founding (merging->owner, before, after, error)
      || !check_readable (merging->owner->trail, after, error)
      || !tg_incoming_store (merging->owner, error)
      || !tg_new_evidence_mark (merging->owner->folder, before, after, error))
    return FALSE;
  merging->intake->n_entries = after->len - before->len;
  return TRUE;
}

static gboolean
merge_locked (TgCase *self, const char *path, const TgProgress *progress, TgIntake *intake,
              GError **error)
{
  g_autoptr (TgFolderLock) lock = tg_case_lock (self, progress, error);
  g_autofree char *incoming = tg_case_dup_path (self, TG_INCOMING_FOLDER);
  g_autoptr (TgLogReport) other = NULL;
  gboolean is_merged;

  if (lock == NULL)
    return FALSE;
  tg_incoming_recover (self);
  if (tg_incoming_begin (self, error))
    other = read_log (self, path, incoming, progress, error);
  is_merged =
      other != NULL
      && tg_log_merge (self->log, other, path, prepare_merge, &(Merging){ self, intake }, error)
      && (intake->n_entries > 0 || tg_incoming_store (self, error));
  tg_incoming_end (self, is_merged);
  return is_merged;
}

static void
note_merge (TgCase *self, const char *path, const TgIntake *intake)
{
  g_autofree char *name = g_filename_display_basename (path);
  g_autofree char *count = g_strdup_printf ("%u", intake->n_entries);

  if (intake->n_entries > 0)
    tg_case_note (self, TG_ENTRY_LOG_MERGED, "file", name, "entries", count, NULL);
}

gboolean
tg_case_merge (TgCase *self, const char *path, const TgProgress *progress, TgIntake *intake,
               GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->change_mutex);
  g_autoptr (TgSnapshot) before = tg_case_dup_snapshot (self);
  TgProgress to_the_end = progress != NULL ? *progress : (TgProgress){ 0 };

  *intake = (TgIntake){ 0 };
  if (!tg_case_authorise (self, TG_ACTION_MERGE, error)
      || !merge_locked (self, path, progress, intake, error))
    return FALSE;
  note_merge (self, path, intake);

  to_the_end.cancellable = NULL;
  if (!tg_case_load (self, &to_the_end, error))
    return FALSE;
  count_outcome (self, before, intake);
  return TRUE;
}

/* What to take in of another case. The sets borrow their strings. */
typedef struct
{
  GHashTable *hashes;
  GHashTable *matched;
} Citation;

static void
choose_from_decision (Citation *citation, const TgDecision *theirs, const TgDecisions *ours)
{
  const char *id = theirs->target.finding_id;
  const TgDecision *cited = tg_decisions_find (ours, id, theirs->entry->hash);
  gboolean is_new = cited == NULL;

  if (is_new)
    g_hash_table_add (citation->hashes, theirs->entry->hash);
  for (guint i = 0; theirs->steps != NULL && i < theirs->steps->len; i++)
    {
      const TgLogEntry *step = g_array_index (theirs->steps, TgStep, i).entry;

      if (cited != NULL && tg_decision_has_step (cited, step))
        continue;
      g_hash_table_add (citation->hashes, step->hash);
      is_new = TRUE;
    }
  if (is_new)
    g_hash_table_add (citation->matched, (gpointer) id);
}

static JsonObject *
describe_citation (const Citation *citation, const TgLogReport *other, guint *n_lines)
{
  JsonObject *body = json_object_new ();
  JsonArray *findings = json_array_new ();
  JsonArray *lines = json_array_new ();
  GHashTableIter iter;
  gpointer id;

  g_hash_table_iter_init (&iter, citation->matched);
  while (g_hash_table_iter_next (&iter, &id, NULL))
    {
      JsonObject *finding = json_object_new ();

      json_object_set_string_member (finding, "id", id);
      json_array_add_object_element (findings, finding);
    }
  for (guint i = 0; i < other->entries->len; i++)
    {
      const TgLogEntry *entry = other->entries->pdata[i];

      if (g_hash_table_contains (citation->hashes, entry->hash))
        json_array_add_string_element (lines, entry->line);
    }
  *n_lines = json_array_get_length (lines);
  json_object_set_string_member (body, "case", other->case_id);
  json_object_set_array_member (body, "findings", findings);
  json_object_set_array_member (body, "lines", lines);
  return body;
}

/* The ids that @theirs signed for findings that are shown here under other keys, and undecided. */
static GHashTable *
list_renamed (const TgSnapshot *shown, const TgDecisions *theirs)
{
  g_autoptr (GHashTable) signed_ids =
      tg_queue_match_decisions (tg_snapshot_get_queue (tg_snapshot_get_whole (shown)), theirs);
  GHashTable *renamed = g_hash_table_new (g_str_hash, g_str_equal);
  GHashTableIter iter;
  gpointer own_id, signed_id;

  for (g_hash_table_iter_init (&iter, signed_ids);
       g_hash_table_iter_next (&iter, &own_id, &signed_id);)
    {
      const TgQueueItem *item = tg_queue_find (tg_snapshot_get_queue (shown), own_id);

      if (item != NULL && item->decision == NULL)
        g_hash_table_add (renamed, signed_id);
    }
  return renamed;
}

/* What the other case had itself cited is not passed on, but steps that it took on those are. */
static JsonObject *
choose_citation (const TgSnapshot *shown, const TgLogReport *other, TgIntake *intake,
                 GError **error)
{
  g_autoptr (TgDecisions) theirs = tg_decisions_new (other->entries, error);
  g_autoptr (GHashTable) hashes = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GHashTable) matched = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GHashTable) unmatched = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GHashTable) renamed = NULL;
  Citation citation = { hashes, matched };

  if (theirs == NULL)
    return NULL;
  renamed = list_renamed (shown, theirs);
  for (guint i = 0; i < tg_decisions_get_count (theirs); i++)
    {
      const TgDecision *decision = tg_decisions_get (theirs, i);
      const char *id = decision->target.finding_id;
      const TgDecisions *ours = tg_snapshot_get_decisions (tg_snapshot_get_whole (shown));

      if (tg_queue_find (tg_snapshot_get_queue (shown), id) == NULL
          && !g_hash_table_contains (renamed, id))
        g_hash_table_add (unmatched, (gpointer) id);
      else if (decision->cited_by == NULL
               || tg_decisions_find (ours, id, decision->entry->hash) != NULL)
        choose_from_decision (&citation, decision, ours);
    }
  intake->n_unmatched = g_hash_table_size (unmatched);
  return describe_citation (&citation, other, &intake->n_entries);
}

static gboolean
check_citable (TgCase *self, const TgLogReport *other, const char *path, GError **error)
{
  g_autoptr (GPtrArray) problems = tg_entries_list_unauthorised (other->entries);

  if (is_for_merging (self, other))
    return tg_fail_in_file (error, TG_ERROR_INVALID, path, NULL, _ ("Merge it instead."),
                            _ ("This is the log of another copy of this case."));
  return problems->len == 0
         || tg_fail_in_file (error, TG_ERROR_DENIED, path, NULL, _ ("Nothing was cited."), "%s",
                             ((const GError *) problems->pdata[0])->message);
}

gboolean
tg_case_cite (TgCase *self, const char *path, const TgIdentity *signer, const TgProgress *progress,
              TgIntake *intake, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->change_mutex);
  g_autoptr (TgSnapshot) before = tg_case_dup_snapshot (self);
  g_autoptr (TgLogReport) other = NULL;
  g_autoptr (JsonObject) body = NULL;

  *intake = (TgIntake){ 0 };
  if (tg_case_authorise_signer (self, signer, TG_ACTION_DECIDE, error))
    other = read_log (self, path, NULL, progress, error);
  if (other != NULL && check_citable (self, other, path, error))
    body = choose_citation (before, other, intake, error);
  if (body == NULL
      || (intake->n_entries > 0
          && !tg_log_sign (self->log, signer, TG_MEANING_ACKNOWLEDGED, TG_ENTRY_DECISIONS_CITED,
                           body, error))
      || !tg_case_publish (self, self->snapshot, error))
    return FALSE;
  count_outcome (self, before, intake);
  return TRUE;
}
