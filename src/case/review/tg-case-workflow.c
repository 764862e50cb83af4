#include "case/review/tg-case-workflow.h"

#include "case/accounts/tg-case-access.h"
#include "case/entries/tg-access-entries.h"
#include "case/evidence/tg-not-held.h"
#include "case/review/tg-review-state-private.h"
#include "case/snapshot/tg-snapshot-audit.h"
#include "case/tg-case-private.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"

static void
clear_target (gpointer data)
{
  TgDecisionTarget *target = data;

  g_free ((char *) target->events_digest);
  g_free ((char *) target->keys);
}

/* Takes @problem, which is what an audit gave, or NULL. The case is then read again, so that its
 * reader is shown the true findings. */
static gboolean
settle_audit (TgCase *self, GError *problem, GError **error)
{
  if (problem == NULL)
    return TRUE;
  tg_case_load (self, NULL, NULL);
  g_propagate_prefixed_error (error, problem, _ ("Nothing was signed. "));
  return FALSE;
}

/* A signature for the whole never rests on the cache. */
static gboolean
audit_all (TgCase *self, const TgSnapshot *shown, GError **error)
{
  GError *problem = NULL;

  tg_snapshot_audit (tg_snapshot_get_whole (shown), tg_snapshot_get_viewer (shown), self->folder,
                     NULL, NULL, &problem);
  return settle_audit (self, problem, error);
}

/* A decision never rests on the cache either, but only the checks of its findings are run again. */
static gboolean
audit_findings (TgCase *self, const TgSnapshot *whole, const char *const *ids, GError **error)
{
  g_autoptr (GHashTable) checks = g_hash_table_new (NULL, NULL);
  GError *problem = NULL;

  for (; *ids != NULL; ids++)
    g_hash_table_add (checks, (gpointer) tg_snapshot_find_finding (whole, *ids, NULL)->check);
  tg_snapshot_audit_checks (whole, self->folder, checks, &problem);
  return settle_audit (self, problem, error);
}

gboolean
tg_case_sign_ruling (TgCase *self, const TgSnapshot *shown, const char *const *finding_ids,
                     const TgIdentity *signer, const TgRuling *ruling, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->change_mutex);
  g_autoptr (GArray) targets = g_array_new (FALSE, FALSE, sizeof (TgDecisionTarget));
  const TgSnapshot *whole = tg_snapshot_get_whole (shown);

  g_array_set_clear_func (targets, clear_target);
  if (!tg_case_authorise_signer (self, signer, TG_ACTION_DECIDE, error))
    return FALSE;
  for (const char *const *id = finding_ids; *id != NULL; id++)
    {
      const TgFinding *finding = tg_snapshot_find_finding (shown, *id, error) != NULL
                                     ? tg_snapshot_find_finding (whole, *id, error)
                                     : NULL;

      if (finding == NULL)
        return FALSE;
      const TgDecisionTarget target = {
        .finding_id = finding->id,
        .events_digest = tg_finding_dup_digest (finding, tg_snapshot_get_trail (whole)),
        .check = finding->check->id,
        .check_version = finding->check->version,
        .settings = finding->settings != NULL ? finding->settings : "",
        .summary = tg_finding_get_english (finding),
        .severity = tg_severity_get_name (finding->severity),
        .keys = tg_finding_describe_keys (finding, tg_snapshot_get_trail (whole)),
      };
      g_array_append_val (targets, target);
    }
  return audit_findings (self, whole, finding_ids, error)
         && tg_ruling_sign (ruling, self->log, signer, (gconstpointer) targets->data, targets->len,
                            tg_snapshot_get_decisions (whole), error)
         && tg_case_publish (self, self->snapshot, error);
}

gboolean
tg_case_decide (TgCase *self, const TgSnapshot *shown, const char *const *finding_ids,
                const TgIdentity *signer, TgVerdict verdict, const char *comment, GError **error)
{
  return tg_case_sign_ruling (self, shown, finding_ids, signer,
                              &(TgRuling){ .verdict = verdict, .comment = comment }, error);
}

gboolean
tg_case_sign_step (TgCase *self, const TgSnapshot *shown, const char *const *finding_ids,
                   const TgIdentity *signer, const TgStepRequest *request, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->change_mutex);
  const gboolean approves = request->kind == TG_STEP_APPROVED;
  const TgAction action =
      request->kind == TG_STEP_ACKNOWLEDGED ? TG_ACTION_ACKNOWLEDGE : TG_ACTION_DECIDE;

  if (!tg_case_authorise_signer (self, signer, approves ? TG_ACTION_APPROVE : action, error))
    return FALSE;
  for (const char *const *id = finding_ids; *id != NULL; id++)
    {
      const TgFinding *finding = tg_snapshot_find_finding (shown, *id, error);

      if (finding == NULL)
        return FALSE;
      if (approves && tg_snapshot_get_status (shown, finding) == TG_FINDING_CHANGED)
        return tg_fail (error, TG_ERROR_INVALID,
                        _ ("Finding %s has changed since it was decided. Decide it again first."),
                        *id);
    }
  return tg_step_request_sign (request, self->log, signer, finding_ids,
                               tg_snapshot_get_decisions (tg_snapshot_get_whole (shown)), error)
         && tg_case_publish (self, self->snapshot, error);
}

/* "Could not check" must never be signed as "nothing found". */
static gboolean
check_all_held (const TgSnapshot *whole, GError **error)
{
  return tg_trail_count_not_held (tg_snapshot_get_trail (whole)) == 0
         || tg_fail (error, TG_ERROR_INVALID,
                     _ ("This copy does not hold all of the case’s evidence. Import the files that "
                        "are not held before you sign for the whole."));
}

static guint
count_changes (const GPtrArray *entries)
{
  guint count = 0;

  for (guint i = 0; i < entries->len; i++)
    count += !tg_entry_type_is_access (((const TgLogEntry *) entries->pdata[i])->type);
  return count;
}

/* A signature for the whole is later judged by the entries that it follows, so its signer must have
 * been shown them all. */
static gboolean
check_saw_all (TgCase *self, const TgSnapshot *shown, GError **error)
{
  g_autoptr (GPtrArray) entries = tg_log_dup_entries (self->log);

  return count_changes (entries)
             == count_changes (tg_snapshot_get_entries (tg_snapshot_get_whole (shown)))
         || tg_fail (error, TG_ERROR_BUSY,
                     _ ("The case has changed since you saw it. Open it again before you sign for "
                        "the whole."));
}

static gboolean
sign_and_publish (TgCase *self, const TgIdentity *signer, const char *meaning, const char *type,
                  JsonObject *body, GError **error)
{
  return tg_log_sign (self->log, signer, meaning, type, body, error)
         && tg_case_publish (self, self->snapshot, error);
}

static gboolean
check_sees_all (const TgSnapshot *shown, GError **error)
{
  return tg_snapshot_get_viewer (shown) == NULL || tg_snapshot_get_viewer (shown)->sites == NULL
         || tg_fail (error, TG_ERROR_DENIED,
                     _ ("This is signed for every site, and you are limited to some."));
}

static JsonArray *
describe_clear_checks (const TgSnapshot *whole, const char *const *ids, GError **error)
{
  g_autoptr (JsonArray) checks = json_array_new ();
  g_autoptr (GPtrArray) unreviewed = tg_snapshot_list_unreviewed_checks (whole);

  for (guint i = 0; ids[0] == NULL && i < unreviewed->len; i++)
    json_array_add_object_element (checks, tg_check_result_describe (unreviewed->pdata[i]));
  for (const char *const *id = ids; *id != NULL; id++)
    {
      const TgCheckResult *result = tg_queue_find_check (tg_snapshot_get_queue (whole), *id);

      if (result == NULL)
        tg_fail (error, TG_ERROR_NOT_FOUND, _ ("This case has no check “%s”."), *id);
      else if (result->status != TG_CHECK_CLEAR)
        tg_fail (error, TG_ERROR_INVALID,
                 _ ("Only a check that ran and found nothing can be signed, and “%s” is not one: "
                    "its status is %s."),
                 *id, tg_check_status_get_name (result->status));
      if (result == NULL || result->status != TG_CHECK_CLEAR)
        return NULL;
      json_array_add_object_element (checks, tg_check_result_describe (result));
    }
  if (json_array_get_length (checks) > 0)
    return g_steal_pointer (&checks);
  tg_fail (error, TG_ERROR_INVALID, _ ("No check that found nothing is waiting to be reviewed."));
  return NULL;
}

gboolean
tg_case_review_checks (TgCase *self, const TgSnapshot *shown, const char *const *check_ids,
                       const TgIdentity *signer, const char *comment, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->change_mutex);
  const TgSnapshot *whole = tg_snapshot_get_whole (shown);
  g_autofree char *digest = tg_snapshot_dup_evidence_digest (whole);
  g_autoptr (JsonObject) body = json_object_new ();
  JsonArray *checks = NULL;

  if (tg_case_authorise_signer (self, signer, TG_ACTION_DECIDE, error)
      && check_sees_all (shown, error) && tg_check_comment (comment, error)
      && check_all_held (whole, error) && check_saw_all (self, shown, error)
      && audit_all (self, shown, error))
    checks = describe_clear_checks (whole, check_ids, error);
  if (checks == NULL)
    return FALSE;
  json_object_set_string_member (body, "comment", comment);
  json_object_set_string_member (body, "evidence_digest", digest);
  json_object_set_array_member (body, "checks", checks);
  return sign_and_publish (self, signer, TG_MEANING_REVIEWED, TG_ENTRY_CHECKS_REVIEWED, body,
                           error);
}

gboolean
tg_case_sign_off (TgCase *self, const TgSnapshot *shown, TgTime from, TgTime to,
                  const TgIdentity *signer, const char *comment, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->change_mutex);
  const TgSnapshot *whole = tg_snapshot_get_whole (shown);
  g_autoptr (JsonObject) body = NULL;

  if (!tg_case_authorise_signer (self, signer, TG_ACTION_SIGN_OFF, error)
      || !tg_check_comment (comment, error) || !check_all_held (whole, error)
      || !check_saw_all (self, shown, error))
    return FALSE;
  if (from != TG_TIME_NONE && from > to)
    return tg_fail (error, TG_ERROR_INVALID, _ ("The period ends before it begins."));
  if (!audit_all (self, shown, error))
    return FALSE;
  body = tg_snapshot_describe_sign_off (whole, from, to, comment);
  return sign_and_publish (self, signer, TG_MEANING_REVIEWED, TG_ENTRY_SIGN_OFF, body, error);
}

gboolean
tg_case_approve_sign_off (TgCase *self, const TgSnapshot *shown, const char *hash,
                          const TgIdentity *signer, const char *comment, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->change_mutex);
  g_autoptr (JsonObject) body = json_object_new ();
  const TgSignOff *sign_off = tg_snapshot_find_sign_off (tg_snapshot_get_whole (shown), hash);

  if (!tg_case_authorise_signer (self, signer, TG_ACTION_APPROVE, error)
      || !check_sees_all (shown, error) || !check_saw_all (self, shown, error))
    return FALSE;
  if (sign_off == NULL)
    return tg_fail (error, TG_ERROR_NOT_FOUND, _ ("This case has no such sign-off."));
  if (tg_is_same_signer (sign_off->entry, tg_identity_get_name (signer),
                         tg_identity_get_public_key (signer)))
    return tg_fail (error, TG_ERROR_DENIED,
                    _ ("%s signed this period off. A second person must approve it."),
                    tg_identity_get_name (signer));
  if (sign_off->approval != NULL)
    return tg_fail (error, TG_ERROR_INVALID, _ ("%s has approved it already."),
                    sign_off->approval->signer_name);
  if (comment != NULL && *comment != '\0')
    json_object_set_string_member (body, "comment", comment);
  json_object_set_string_member (body, "sign_off", sign_off->entry->hash);
  return sign_and_publish (self, signer, TG_MEANING_APPROVED, TG_ENTRY_SIGN_OFF_APPROVED, body,
                           error);
}

void
tg_case_note_review_report (TgCase *self, const TgSnapshot *shown, const char *what,
                            const char *path)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->change_mutex);
  g_autofree char *absolute = g_canonicalize_filename (path, NULL);
  const gboolean counts = tg_log_refresh (self->log, NULL) && check_sees_all (shown, NULL)
                          && check_saw_all (self, shown, NULL);

  tg_case_note (self, TG_ENTRY_EXPORTED, "what", what, "file", absolute, TG_EXPORT_COVERS,
                counts ? TG_EXPORT_WHOLE_REVIEW : NULL, NULL);
  if (counts)
    tg_case_publish (self, self->snapshot, NULL);
}

/* Every signing begins by signing in, so what follows that is what was just signed. Its own clock
 * cannot tell this computer which of two times is wrong, so no entry is excused as being ahead. */
char *
tg_case_dup_signing_caution (TgCase *self, const TgIdentity *signer)
{
  g_autoptr (GPtrArray) entries = tg_log_dup_entries (self->log);

  for (guint i = entries->len; i-- > 0;)
    {
      const TgLogEntry *entry = entries->pdata[i];
      g_autoptr (TgSignatureCautions) cautions = NULL;
      g_autofree char *caution = NULL;

      if (g_str_equal (entry->type, TG_ENTRY_SIGNED_IN))
        break;
      if (g_strcmp0 (entry->public_key, tg_identity_get_public_key (signer)) != 0)
        continue;
      cautions = tg_signature_cautions_new (entries, TG_TIME_NONE);
      caution = tg_signature_cautions_describe (cautions, entry);
      return caution != NULL ? g_strdup_printf (_ ("Your signature is logged, with a caution. %s "
                                                   "Check this computer’s clock."),
                                                caution)
                             : NULL;
    }
  return NULL;
}
