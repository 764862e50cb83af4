/* Chooses what a seal holds. */
#include "case/accounts/tg-case-access.h"
#include "case/evidence/tg-not-held.h"
#include "case/handover/tg-bag.h"
#include "case/handover/tg-seal-texts.h"
#include "case/handover/tg-seal.h"
#include "case/tg-case-private.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-language.h"
#include "decisions/tg-signing.h"
#include "import/package/tg-evidence.h"
#include "log/tg-log-branches.h"

char *
tg_seal_dup_trusted_comment (const TgLogEntry *entry)
{
  g_autofree char *time = tg_time_to_string (entry->time);
  GString *comment = g_string_new ("name:");

  tg_text_append_printable (comment, entry->signer_name);
  g_string_append_printf (comment, "\tid:%s\ttime:%s\tmeaning:%s\tcase:%s\tentry:%s", entry->actor,
                          time, entry->meaning, entry->case_id, entry->hash);
  return g_string_free (comment, FALSE);
}

static gboolean
add_text (TgBagWriter *bag, const char *name, char *taken_text, GError **error)
{
  g_autofree char *text = taken_text;

  return tg_bag_writer_add (bag, name, text, strlen (text), error);
}

/* From the entries, so that neither a torn line nor a later write gets in. */
static gboolean
add_log (TgBagWriter *bag, const TgLogReport *log, GError **error)
{
  for (guint i = 0; i < log->chains->len; i++)
    {
      const TgLogChain *chain = log->chains->pdata[i];
      g_autofree char *stem = tg_log_chain_dup_stem (chain);
      g_autofree char *name = g_strconcat (TG_BAG_LOG, stem, TG_CHAIN_SUFFIX, NULL);
      GString *text = g_string_new (NULL);

      tg_log_append_lines (text, chain->entries);
      if (!add_text (bag, name, g_string_free (text, FALSE), error))
        return FALSE;
    }
  return TRUE;
}

static gboolean
add_evidence_file (TgBagWriter *bag, const TgCase *owner, const TgPackageFile *file, GError **error)
{
  g_autofree char *evidence = tg_case_dup_path (owner, TG_EVIDENCE_FOLDER);
  g_autofree char *name = g_strconcat (TG_BAG_EVIDENCE, file->sha256, NULL);
  g_autoptr (GBytes) bytes = tg_evidence_map (evidence, file->sha256, file->path, error);

  return bytes != NULL
         && tg_bag_writer_add (bag, name, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes),
                               error);
}

static gboolean
add_evidence (TgBagWriter *bag, const TgCase *owner, TgSealContents contents, GError **error)
{
  g_autoptr (TgManifest) manifest =
      tg_manifest_new (tg_snapshot_get_entries (owner->snapshot), error);
  g_autoptr (GHashTable) hashes = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GHashTable) not_held = tg_not_held_list (owner->folder);
  g_autoptr (GPtrArray) files = manifest != NULL ? tg_manifest_list_files (manifest, hashes) : NULL;
  g_autoptr (GString) list = g_string_new (NULL);

  for (guint i = 0; files != NULL && i < files->len; i++)
    {
      const TgPackageFile *file = files->pdata[i];

      g_string_append_printf (list, "%s  ", file->sha256);
      tg_text_append_printable (list, file->path);
      g_string_append_c (list, '\n');
      if (contents == TG_SEAL_WITH_EVIDENCE && !g_hash_table_contains (not_held, file->sha256)
          && !add_evidence_file (bag, owner, file, error))
        return FALSE;
    }
  return files != NULL
         && tg_bag_writer_add (bag, TG_BAG_PAYLOAD "evidence.txt", list->str, list->len, error);
}

static char *
dup_info (const TgSnapshot *snapshot, const TgLogEntry *entry)
{
  GString *info = g_string_new ("Bag-Software-Agent: Trailglass " TG_VERSION "\nBagging-Date: ");

  tg_day_append (info, tg_time_get_day (entry->time));
  g_string_append_printf (info,
                          "\nExternal-Identifier: %s\nExternal-Description: ", entry->case_id);
  tg_text_append_printable (info, tg_snapshot_get_name (snapshot));
  g_string_append_printf (info, "\n" TG_SEAL_FORMAT_LABEL "%d\n", TG_SEAL_FORMAT);
  return g_string_free (info, FALSE);
}

typedef struct
{
  const TgCase *owner;
  const TgSnapshot *loaded;
  const TgIdentity *signer;
  TgBagWriter *bag;
  TgSealReviewFunc render_review;
  const TgProgress *progress;
} Sealing;

/* The evidence is in the bag already, and the findings are those of the snapshot. */
static gboolean
check_unchanged (const TgSnapshot *before, const TgSnapshot *after, GError **error)
{
  g_autoptr (TgManifest) earlier = tg_manifest_new (tg_snapshot_get_entries (before), error);
  g_autoptr (TgManifest) later =
      earlier != NULL ? tg_manifest_new (tg_snapshot_get_entries (after), error) : NULL;

  return later != NULL
         && ((g_string_equal (earlier->history, later->history)
              && tg_snapshot_get_plan_versions (before)->len
                     == tg_snapshot_get_plan_versions (after)->len)
             || tg_fail (
                 error, TG_ERROR_BUSY,
                 _ ("Another program changed the case’s plan or files meanwhile, so nothing "
                    "was sealed. Seal it again.")));
}

/* A PDF is opened at a glance, so it shows no more than the sealer may see. */
static gboolean
add_review (const Sealing *sealing, TgSnapshot *whole, GError **error)
{
  g_autoptr (TgSnapshot) view = tg_snapshot_make_view (
      whole, sealing->owner->folder, tg_identity_get_id (sealing->signer),
      tg_identity_get_public_key (sealing->signer), sealing->owner->view, error);
  g_autoptr (GBytes) pdf =
      view != NULL ? sealing->render_review (view, sealing->progress, error) : NULL;

  return pdf != NULL
         && tg_bag_writer_add (sealing->bag, TG_BAG_PAYLOAD "review.pdf",
                               g_bytes_get_data (pdf, NULL), g_bytes_get_size (pdf), error);
}

/* The bag holds the entry that seals it, so it is finished before that entry counts. */
static gboolean
finish_bag (GPtrArray *entries, gpointer user_data, GError **error)
{
  TG_IN_ENGLISH (error);
  const Sealing *sealing = user_data;
  const TgSnapshot *loaded = sealing->loaded;
  const TgLogEntry *entry = entries->pdata[entries->len - 1];
  g_autoptr (TgSnapshot) snapshot = tg_snapshot_with_entries (loaded, entries, error);
  g_autoptr (TgLogReport) log = tg_log_verify_entries (sealing->owner->folder, entries);
  g_autofree char *info = dup_info (loaded, entry);
  g_autofree char *comment = tg_seal_dup_trusted_comment (entry);
  const char *plan =
      tg_snapshot_get_plan_text (loaded) != NULL ? tg_snapshot_get_plan_text (loaded) : "";
  TgBagWriter *bag = sealing->bag;

  return snapshot != NULL && check_unchanged (loaded, snapshot, error) && add_log (bag, log, error)
         && add_text (bag, TG_BAG_PAYLOAD "plan.ini", g_strdup (plan), error)
         && add_text (bag, TG_BAG_PAYLOAD "findings.json", tg_seal_dup_findings (snapshot), error)
         && add_text (bag, TG_BAG_PAYLOAD "decisions.txt",
                      tg_seal_dup_decisions (snapshot, log, entry), error)
         && add_review (sealing, snapshot, error)
         && tg_bag_writer_finish (bag, info, sealing->signer, comment, error);
}

static gboolean
commit_bag (gpointer sealing, GError **error)
{
  return tg_bag_writer_commit (((Sealing *) sealing)->bag, error);
}

/* The findings that it lists come from the index, so that must be sound too. */
static gboolean
check_sound (const TgCase *self, const TgProgress *progress, GError **error)
{
  g_autoptr (TgCaseReport) report = tg_case_verify (self->folder, progress, error);

  if (report == NULL)
    return FALSE;
  if (tg_case_report_check (report, error))
    return TRUE;
  g_prefix_error (error, _ ("A case that fails verification cannot be sealed. "));
  return FALSE;
}

gboolean
tg_case_seal (TgCase *self, const TgIdentity *signer, const char *path, TgSealContents contents,
              TgSealReviewFunc render_review, const TgProgress *progress, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->change_mutex);
  g_autoptr (JsonObject) body = json_object_new ();
  g_autofree char *name = g_filename_display_basename (path);
  g_autoptr (TgBagWriter) bag = NULL;
  g_autoptr (TgSnapshot) loaded = NULL;

  if (tg_case_authorise_signer (self, signer, TG_ACTION_SEAL, error)
      && tg_case_check_outside (self, path, error))
    bag = tg_bag_writer_new (path, progress, error);
  json_object_set_string_member (body, "file", name);
  json_object_set_string_member (body, "evidence",
                                 contents == TG_SEAL_WITH_EVIDENCE ? "included" : "hashes");
  if (bag != NULL && check_sound (self, progress, error) && tg_case_load (self, progress, error)
      && tg_snapshot_run_checks (self->snapshot, progress, error))
    loaded = tg_snapshot_ref (self->snapshot);
  return loaded != NULL
         && add_text (bag, "README.txt", g_strdup (tg_seal_get_instructions ()), error)
         && add_text (bag, "check.sh", tg_seal_dup_script (), error)
         && add_evidence (bag, self, contents, error)
         && tg_log_sign_witnessed (
             self->log, signer, TG_MEANING_SEALED, TG_ENTRY_SEALED, body,
             &(TgLogWitness){ finish_bag, commit_bag,
                              &(Sealing){ self, loaded, signer, bag, render_review, progress } },
             error)
         && tg_case_publish (self, self->snapshot, error);
}
