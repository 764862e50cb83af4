#include "case/review/tg-case-review.h"

#include "case/accounts/tg-case-access.h"
#include "case/queue/tg-saved-check.h"
#include "case/tg-case-private.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "decisions/tg-signing.h"

#define CHECK_ID_PREFIX "study"

static gboolean
record (TgCase *self, const char *type, JsonObject *body, const TgIdentity *signer, GError **error)
{
  return (signer != NULL ? tg_log_sign (self->log, signer, TG_MEANING_AUTHORED, type, body, error)
                         : tg_log_append (self->log, type, body, error))
         && tg_case_publish (self, self->snapshot, error);
}

/* Each once. */
static JsonArray *
describe_events (const TgCase *self, const char *const *shown_ids, GError **error)
{
  g_auto (GStrv) ids = tg_case_dup_true_event_ids (self, shown_ids, error);
  g_autoptr (GHashTable) listed = g_hash_table_new (g_str_hash, g_str_equal);
  JsonArray *events = ids != NULL ? json_array_new () : NULL;

  for (guint i = 0; ids != NULL && ids[i] != NULL; i++)
    if (g_hash_table_add (listed, ids[i]))
      json_array_add_string_element (events, ids[i]);
  return events;
}

gboolean
tg_check_raised_count (guint n_events, GError **error)
{
  if (n_events == 0)
    return tg_fail (error, TG_ERROR_INVALID, _ ("Choose at least one event."));
  if (n_events > TG_MOST_RAISED_EVENTS)
    return tg_fail (error, TG_ERROR_LIMIT,
                    _ ("A finding raised by hand names at most %u events, not %u. Save the filter "
                       "as a check instead."),
                    TG_MOST_RAISED_EVENTS, n_events);
  return TRUE;
}

static gboolean
check_summary (const char *summary, GError **error)
{
  return !tg_string_is_blank (summary)
         || tg_fail (error, TG_ERROR_INVALID, _ ("Say in the summary what you found."));
}

/* Another program may have raised one at the same moment, so the last entry will not do. */
static char *
dup_raised_id (const TgQueue *queue, JsonObject *body)
{
  const GPtrArray *findings = tg_queue_get_own (queue)->findings;

  for (guint i = findings->len; i-- > 0;)
    {
      const TgOwnFinding *own = findings->pdata[i];

      if (own->raised != NULL && json_object_equal (tg_log_entry_get_body (own->raised), body))
        return g_strdup (own->finding.id);
    }
  g_return_val_if_reached (NULL);
}

char *
tg_case_raise_finding (TgCase *self, const char *const *event_ids, const char *summary,
                       TgSeverity severity, const TgIdentity *signer, GError **error)
{
  g_autoptr (GMutexLocker) locker = tg_case_lock_checked (self, NULL, error);
  g_autoptr (JsonObject) body = json_object_new ();
  JsonArray *events = locker != NULL
                              && tg_case_authorise_signer (self, signer, TG_ACTION_RAISE, error)
                              && tg_check_raised_count (g_strv_length ((GStrv) event_ids), error)
                              && check_summary (summary, error)
                          ? describe_events (self, event_ids, error)
                          : NULL;

  if (events == NULL)
    return NULL;
  json_object_set_string_member (body, "summary", summary);
  json_object_set_string_member (body, "severity", tg_severity_get_name (severity));
  json_object_set_array_member (body, "events", events);
  return record (self, TG_ENTRY_FINDING_RAISED, body, signer, error)
             ? dup_raised_id (tg_snapshot_get_queue (self->snapshot), body)
             : NULL;
}

/* "Night edits, site 204" gives "study-night-edits-site-204". */
static char *
make_check_id (const char *name)
{
  GString *id = g_string_new (CHECK_ID_PREFIX);
  gboolean starts_word = TRUE;

  for (; *name != '\0'; name = g_utf8_next_char (name))
    {
      const gunichar letter = g_utf8_get_char (name);

      if (g_unichar_isalnum (letter))
        g_string_append_unichar (g_string_append (id, starts_word ? "-" : ""),
                                 g_unichar_tolower (letter));
      starts_word = !g_unichar_isalnum (letter);
    }
  return g_string_free (id, FALSE);
}

static gboolean
names_events (const TgFilter *filter)
{
  for (guint i = 0; i < filter->terms->len; i++)
    {
      const TgFilterTerm *term = filter->terms->pdata[i];

      if (term->column == TG_COLUMN_ID && term->enabled && !term->negated)
        return TRUE;
    }
  return FALSE;
}

static gboolean
check_saving (const TgSnapshot *snapshot, const TgCheckDefinition *definition, const char *id,
              GError **error)
{
  const TgSavedCheck *saved =
      tg_own_findings_find_check (tg_queue_get_own (tg_snapshot_get_queue (snapshot)), id);
  guint n_findings;

  if (g_str_equal (id, CHECK_ID_PREFIX))
    return tg_fail (error, TG_ERROR_INVALID, _ ("Give the check a name."));
  if (tg_checks_find (id) != NULL || (saved != NULL && saved->retired == NULL))
    return tg_fail (error, TG_ERROR_INVALID,
                    _ ("There is a check “%s” already. Choose another name, or retire it first."),
                    id);
  if (tg_filter_is_empty (definition->filter))
    return tg_fail (error, TG_ERROR_INVALID,
                    _ ("A check needs a filter that says which events it looks for."));
  if (names_events (definition->filter))
    return tg_fail (error, TG_ERROR_INVALID,
                    _ ("This filter names particular events, so it could never find others. Raise "
                       "a finding on them instead."));
  n_findings = tg_check_definition_count (definition, tg_snapshot_get_trail (snapshot));
  return n_findings <= TG_MOST_SAVED_FINDINGS
         || tg_fail (error, TG_ERROR_LIMIT,
                     _ ("This check would give %u findings, and the most is %u. Narrow the filter, "
                        "or make it one finding per subject, site or user."),
                     n_findings, TG_MOST_SAVED_FINDINGS);
}

/* An entry cannot be taken back, and one that does not read would keep the case from opening. */
static gboolean
check_readable (JsonObject *body, GError **error)
{
  TgCheckDefinition definition;
  g_autoptr (TgFilter) filter = tg_check_definition_read (&definition, body);

  return filter != NULL
         || tg_fail (error, TG_ERROR_INVALID,
                     _ ("This filter cannot be saved. Check the dates of its period."));
}

/* Also takes in the checks that other programs have saved or retired. */
static gboolean
begin_check_change (TgCase *self, const TgIdentity *signer, GError **error)
{
  return tg_case_authorise_signer (self, signer, TG_ACTION_PLAN, error)
         && tg_case_publish (self, self->snapshot, error);
}

char *
tg_case_save_check (TgCase *self, const TgCheckDefinition *definition, const TgIdentity *signer,
                    GError **error)
{
  g_autoptr (GMutexLocker) locker = tg_case_lock_checked (self, NULL, error);
  g_autofree char *id = make_check_id (definition->name);
  g_autoptr (JsonObject) body = tg_check_definition_describe (definition, id);

  if (locker != NULL && begin_check_change (self, signer, error)
      && check_saving (self->snapshot, definition, id, error) && check_readable (body, error)
      && record (self, TG_ENTRY_CHECK_SAVED, body, signer, error))
    return g_steal_pointer (&id);
  return NULL;
}

gboolean
tg_case_retire_check (TgCase *self, const char *id, const char *reason, const TgIdentity *signer,
                      GError **error)
{
  g_autoptr (GMutexLocker) locker = tg_case_lock_checked (self, NULL, error);
  g_autoptr (JsonObject) body = json_object_new ();
  const TgSavedCheck *saved;

  if (locker == NULL || !begin_check_change (self, signer, error))
    return FALSE;
  saved =
      tg_own_findings_find_check (tg_queue_get_own (tg_snapshot_get_queue (self->snapshot)), id);
  if (saved == NULL)
    return tg_fail (error, TG_ERROR_NOT_FOUND,
                    _ ("This case has no saved check “%s”. A built-in check is switched off in the "
                       "plan."),
                    id);
  if (saved->retired != NULL)
    return tg_fail (error, TG_ERROR_INVALID, _ ("The check “%s” is retired already."), id);
  if (tg_string_is_blank (reason))
    return tg_fail (error, TG_ERROR_INVALID, _ ("Say why the check is retired."));
  json_object_set_string_member (body, "check", id);
  json_object_set_string_member (body, "reason", reason);
  return record (self, TG_ENTRY_CHECK_RETIRED, body, signer, error);
}
