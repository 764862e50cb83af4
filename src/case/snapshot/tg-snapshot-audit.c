#include "case/snapshot/tg-snapshot-audit.h"

#include "case/evidence/tg-case-layout.h"
#include "case/snapshot/tg-analysis.h"
#include "case/snapshot/tg-snapshot-private.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "log/tg-authority.h"

#define MOST_NAMED 5

typedef struct
{
  const char *case_folder;
  TgCache *cache;
  TgSnapshot *fresh;
  TgBlindingRules *rules;
  GHashTable *scopes; /* Those that have been audited. */
  const TgProgress *progress;
} Audit;

static gboolean
check_no_differences (const char *case_folder, GStrv names, gboolean may_discard, GError **error)
{
  g_autofree char *path = g_build_filename (case_folder, TG_CACHE_FILE, NULL);
  g_autoptr (GString) list = g_string_new (NULL);

  if (names[0] == NULL)
    return TRUE;
  for (guint i = 0; names[i] != NULL && i <= MOST_NAMED; i++)
    g_string_append_printf (list, "%s%s", i > 0 ? ", " : "", i < MOST_NAMED ? names[i] : "…");
  if (may_discard)
    tg_cache_remove (case_folder);
  return tg_fail_in_file (
      error, TG_ERROR_DAMAGED, path, NULL,
      g_file_test (path, G_FILE_TEST_EXISTS)
          ? _ ("Delete this file, then open the case again and look at its findings.")
          : _ ("It has been discarded. Open the case again and look at its findings."),
      _ ("The results kept here differ from those that the evidence gives: %s."), list->str);
}

static gboolean
repeat_kept (const Audit *self, const TgSnapshot *snapshot, GError **error)
{
  return tg_snapshot_run_checks (snapshot, self->progress, error)
         && tg_analysis_repeat_kept (tg_snapshot_get_analysis (snapshot), self->progress, error);
}

/* @account is NULL for someone who has none. */
static gboolean
audit_reader (const Audit *self, const TgAccount *account, GError **error)
{
  const char *id = account != NULL ? account->id : NULL;
  const char *key = account != NULL ? account->public_key : NULL;
  g_autoptr (TgViewer) viewer =
      tg_viewer_new (id, key, tg_snapshot_get_entries (self->fresh), self->rules);
  g_autofree char *scope = tg_cache_dup_scope (viewer->blinded, viewer->sites);
  g_autofree char *of_peers = tg_cache_dup_scope (viewer->blinded, NULL);
  g_autoptr (TgSnapshot) view = NULL;

  if (viewer->refusal != NULL || !tg_viewer_is_restricted (viewer)
      || !(tg_cache_holds (self->cache, scope, NULL)
           || (viewer->blinded != NULL && tg_cache_holds (self->cache, of_peers, NULL)))
      || !g_hash_table_add (self->scopes, g_steal_pointer (&scope)))
    return TRUE;
  view = tg_snapshot_make_view (self->fresh, self->case_folder, id, key, NULL, error);
  return view != NULL && repeat_kept (self, view, error);
}

static gboolean
audit_readers (const Audit *self, GError **error)
{
  g_autoptr (TgAccounts) accounts =
      tg_accounts_new_from_entries (tg_snapshot_get_entries (self->fresh));

  for (guint i = 0; i < accounts->all->len; i++)
    if (!audit_reader (self, accounts->all->pdata[i], error))
      return FALSE;
  return audit_reader (self, NULL, error);
}

gboolean
tg_snapshot_audit (const TgSnapshot *whole, const TgViewer *reader, const char *case_folder,
                   TgResults **fresh_results, const TgProgress *progress, GError **error)
{
  TgCache *cache = tg_analysis_get_cache (tg_snapshot_get_analysis (whole));
  g_autoptr (TgCache) auditor = tg_cache_new_auditor (cache);
  g_autoptr (TgSnapshot) fresh = tg_snapshot_new_afresh (whole, auditor, error);
  g_autoptr (TgBlindingRules) rules =
      tg_blinding_rules_new (tg_snapshot_get_entries (whole), case_folder,
                             tg_snapshot_get_trail (whole), tg_snapshot_get_plan_text (whole));
  g_autoptr (GHashTable) scopes = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  const Audit audit = { case_folder, cache, fresh, rules, scopes, progress };
  g_auto (GStrv) differences = NULL;

  if (fresh == NULL || !repeat_kept (&audit, fresh, error)
      || !(reader != NULL ? audit_reader (&audit, reader->account, error)
                          : audit_readers (&audit, error)))
    return FALSE;
  if (fresh_results != NULL)
    *fresh_results = tg_results_ref (tg_snapshot_get_results (fresh));
  differences = tg_cache_dup_differences (auditor);
  return check_no_differences (case_folder, differences, reader != NULL, error);
}

gboolean
tg_snapshot_audit_checks (const TgSnapshot *whole, const char *case_folder, GHashTable *checks,
                          GError **error)
{
  g_auto (GStrv) differences = tg_analysis_audit_checks (tg_snapshot_get_analysis (whole), checks);

  return check_no_differences (case_folder, differences, TRUE, error);
}
