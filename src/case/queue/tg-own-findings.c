#include "case/queue/tg-own-findings.h"

#include "case/queue/tg-saved-check.h"
#include "core/tg-digest.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-json.h"
#include "store/tg-query.h"

#define FINDING_ID_DIGITS 16

const TgCheck tg_check_raised_by_hand = { .id = "raised-by-hand",
                                          .title = N_ ("Raised by hand"),
                                          .severity = TG_SEVERITY_MEDIUM,
                                          .version = 1 };

char *
tg_own_finding_make_id (const char *check_id, const char *key)
{
  g_autoptr (TgDigest) digest = tg_digest_new ();
  g_autofree char *hash = NULL;

  tg_digest_add_string (digest, check_id);
  tg_digest_add_string (digest, key);
  hash = tg_digest_finish_hex (digest);
  return g_strdup_printf ("f1%.*s", FINDING_ID_DIGITS, hash);
}

static const char *
get_shared_text (const TgTrail *trail, const GArray *rows, TgColumn column)
{
  const TgEvents *events = tg_trail_get_events (trail);
  const TgRow first = g_array_index (rows, TgRow, 0);

  for (guint i = 1; i < rows->len; i++)
    if (tg_events_get_code (events, g_array_index (rows, TgRow, i), column)
        != tg_events_get_code (events, first, column))
      return NULL;
  return tg_trail_get_text (trail, first, column);
}

TgOwnFinding *
tg_own_finding_new (const TgTrail *trail, const TgCheck *check, GArray *rows)
{
  TgOwnFinding *self = g_new0 (TgOwnFinding, 1);

  self->finding = (TgFinding){ .check = check,
                               .severity = check->severity,
                               .trail = trail,
                               .rows = rows,
                               .key_row = rows->len > 0 ? g_array_index (rows, TgRow, rows->len - 1)
                                                        : TG_ROW_NONE,
                               .texts = (char **) self->texts,
                               .settings = "" };
  for (guint i = 0; rows->len > 0 && i < TG_N_FINDING_KEYS; i++)
    self->texts[tg_finding_keys[i]] = get_shared_text (trail, rows, tg_finding_keys[i]);
  return self;
}

static void
free_finding (gpointer data)
{
  TgOwnFinding *self = data;

  g_free (self->finding.id);
  tg_message_free (self->finding.message);
  g_array_unref (self->finding.rows);
  g_free (self);
}

/* Adds the ids of its events to @ids. */
static gboolean
read_raised (const TgLogEntry *entry, GPtrArray *ids)
{
  g_autofree const char **events = tg_json_dup_strings (tg_log_entry_get_body (entry), "events");
  TgSeverity severity;

  for (const char **id = events; id != NULL && *id != NULL; id++)
    g_ptr_array_add (ids, (gpointer) *id);
  return events != NULL && tg_json_get_string (tg_log_entry_get_body (entry), "summary") != NULL
         && tg_severity_parse (tg_json_get_string (tg_log_entry_get_body (entry), "severity"),
                               &severity);
}

/* @found has a row for each of the entry's events. Returns how many those are. */
static guint
add_raised (TgOwnFindings *self, const TgLogEntry *entry, const TgRow *found)
{
  const guint n_events =
      json_array_get_length (tg_json_get_array (tg_log_entry_get_body (entry), "events"));
  GArray *rows = g_array_new (FALSE, FALSE, sizeof (TgRow));
  TgOwnFinding *own;

  for (guint i = 0; i < n_events; i++)
    if (found[i] != TG_ROW_NONE)
      g_array_append_val (rows, found[i]);
  g_array_sort (rows, tg_row_compare);
  own = tg_own_finding_new (self->trail, &tg_check_raised_by_hand, rows);
  own->raised = entry;
  own->finding.id = tg_own_finding_make_id (tg_check_raised_by_hand.id, entry->hash);
  own->finding.message =
      tg_message_new_text (tg_json_get_string (tg_log_entry_get_body (entry), "summary"));
  tg_severity_parse (tg_json_get_string (tg_log_entry_get_body (entry), "severity"),
                     &own->finding.severity);
  g_ptr_array_add (self->findings, own);
  return n_events;
}

const TgSavedCheck *
tg_own_findings_find_check (const TgOwnFindings *self, const char *id)
{
  for (guint i = 0; i < self->checks->len; i++)
    if (g_strcmp0 (((const TgSavedCheck *) self->checks->pdata[i])->check.id, id) == 0)
      return self->checks->pdata[i];
  return NULL;
}

/* Saving under an id that is in use makes its next version. */
static gboolean
read_check_entry (TgOwnFindings *self, const TgLogEntry *entry)
{
  TgSavedCheck *known = (TgSavedCheck *) tg_own_findings_find_check (
      self, tg_json_get_string (tg_log_entry_get_body (entry), "check"));
  TgSavedCheck *saved;

  if (g_str_equal (entry->type, TG_ENTRY_CHECK_RETIRED))
    {
      if (known != NULL)
        known->retired = entry;
      return known != NULL && tg_json_get_string (tg_log_entry_get_body (entry), "reason") != NULL;
    }
  saved = tg_saved_check_new (entry, known != NULL ? known->check.version + 1 : 1);
  if (saved == NULL)
    return FALSE;
  g_ptr_array_remove (self->checks, known);
  g_ptr_array_add (self->checks, saved);
  return TRUE;
}

/* Adds the entries that raise findings to @raised, and their events' ids to @ids. */
static gboolean
read_entries (TgOwnFindings *self, GPtrArray *raised, GPtrArray *ids, GError **error)
{
  for (guint i = 0; i < self->entries->len; i++)
    {
      TgLogEntry *entry = self->entries->pdata[i];
      const gboolean is_raised = g_str_equal (entry->type, TG_ENTRY_FINDING_RAISED);

      if (is_raised ? !read_raised (entry, ids) : !read_check_entry (self, entry))
        return tg_fail (error, TG_ERROR_NEWER,
                        _ ("Entry %lu of chain %s is a finding or check that this version cannot "
                           "read. Update Trailglass."),
                        (gulong) entry->sequence, entry->chain);
      if (is_raised)
        g_ptr_array_add (raised, entry);
    }
  g_ptr_array_add (ids, NULL);
  return TRUE;
}

static TgOwnFindings *
new_unread (const GPtrArray *entries)
{
  static const char *const types[] = { TG_ENTRY_FINDING_RAISED, TG_ENTRY_CHECK_SAVED,
                                       TG_ENTRY_CHECK_RETIRED, NULL };
  TgOwnFindings *self = g_atomic_rc_box_new0 (TgOwnFindings);

  self->checks = g_ptr_array_new_with_free_func ((GDestroyNotify) tg_saved_check_free);
  self->findings = g_ptr_array_new_with_free_func (free_finding);
  self->entries = tg_log_entries_copy (NULL);
  for (guint i = 0; i < entries->len; i++)
    if (g_strv_contains (types, ((const TgLogEntry *) entries->pdata[i])->type))
      g_ptr_array_add (self->entries, tg_log_entry_ref (entries->pdata[i]));
  return self;
}

gboolean
tg_own_findings_check_readable (const GPtrArray *entries, GError **error)
{
  g_autoptr (TgOwnFindings) self = new_unread (entries);
  g_autoptr (GPtrArray) ids = g_ptr_array_new ();
  g_autoptr (GPtrArray) raised = g_ptr_array_new ();

  return read_entries (self, raised, ids, error);
}

TgOwnFindings *
tg_own_findings_new (TgTrail *trail, const GPtrArray *entries, TgOwnFindings *earlier,
                     GError **error)
{
  g_autoptr (TgOwnFindings) self = new_unread (entries);
  g_autoptr (GPtrArray) ids = g_ptr_array_new ();
  g_autoptr (GPtrArray) raised = g_ptr_array_new ();
  g_autoptr (GArray) rows = NULL;

  /* A log only grows, so as many entries are the same entries. */
  if (earlier != NULL && earlier->trail == trail && earlier->entries->len == self->entries->len)
    return tg_own_findings_ref (earlier);
  self->trail = tg_trail_ref (trail);
  if (!read_entries (self, raised, ids, error))
    return NULL;
  rows = tg_trail_find_events (trail, (const char *const *) ids->pdata);
  for (guint i = 0, first = 0; i < raised->len; i++)
    first += add_raised (self, raised->pdata[i], &g_array_index (rows, TgRow, first));
  for (guint i = 0; i < self->checks->len; i++)
    tg_saved_check_run (self->checks->pdata[i], trail, self->findings);
  return g_steal_pointer (&self);
}

TgOwnFindings *
tg_own_findings_ref (TgOwnFindings *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
clear_own_findings (gpointer data)
{
  TgOwnFindings *self = data;

  g_ptr_array_unref (self->findings);
  g_ptr_array_unref (self->checks);
  g_ptr_array_unref (self->entries);
  g_clear_pointer (&self->trail, tg_trail_unref);
}

void
tg_own_findings_unref (TgOwnFindings *self)
{
  g_atomic_rc_box_release_full (self, clear_own_findings);
}
