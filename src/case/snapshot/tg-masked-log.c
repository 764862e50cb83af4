/* Copies of the log's entries for a restricted reader. Every entry keeps its place and hash, so the
 * order and who had authority stay the same. A type that is not known to be harmless, and that
 * names no finding which the reader is shown, is withheld. */
#include "case/snapshot/tg-masked-log.h"

#include "case/entries/tg-access-entries.h"
#include "case/entries/tg-import-entries.h"
#include "case/snapshot/tg-masked-findings.h"
#include "core/tg-json.h"
#include "store/tg-query.h"
#include "store/tg-redaction.h"

static const char *const harmless_types[] = {
  TG_ENTRY_CASE_CREATED,
  TG_ENTRY_SIGNER_ENROLLED,
  TG_ENTRY_IMPORT,
  TG_ENTRY_REREAD,
  TG_ENTRY_WITHDRAWAL,
  TG_ENTRY_PLAN,
  NULL,
};

static JsonObject *
copy_body (const TgLogEntry *entry)
{
  g_autofree char *text = tg_log_entry_dup_body_text (entry);

  return tg_json_parse_editable (text, strlen (text));
}

/* Takes @body; NULL withholds the entry. */
static TgLogEntry *
replace_body (const TgLogEntry *entry, JsonObject *body)
{
  g_autoptr (JsonObject) taken = body;

  return tg_log_entry_new_masked (entry, taken != NULL ? entry->type : TG_ENTRY_WITHHELD, taken);
}

/* Replaces each of @ids that is a masked event's with a string in @texts. FALSE if none is. */
static gboolean
put_stand_ins (const TgMasking *self, const char **ids, GStringChunk *texts)
{
  const TgTrail *whole = tg_snapshot_get_trail (self->whole);
  g_autoptr (GArray) rows = tg_trail_find_events (whole, ids);
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < rows->len; i++)
    {
      const TgRow row = g_array_index (rows, TgRow, i);
      const TgEventId *stand_in =
          row != TG_ROW_NONE ? tg_trail_find_stand_in (self->restriction->trail,
                                                       &tg_trail_get_events (whole)->ids[row])
                             : NULL;

      if (stand_in == NULL)
        continue;
      tg_event_id_append (g_string_truncate (text, 0), stand_in);
      ids[i] = g_string_chunk_insert (texts, text->str);
    }
  return text->len > 0;
}

/* Its author keeps it even when none of its events is left. */
static TgLogEntry *
mask_raised (const TgMasking *self, const TgLogEntry *entry)
{
  g_autoptr (JsonObject) body = copy_body (entry);
  g_autofree const char **ids = tg_json_dup_strings (tg_log_entry_get_body (entry), "events");
  g_autoptr (GArray) rows = NULL;
  g_autoptr (GStringChunk) texts = g_string_chunk_new (256);
  JsonArray *shown = json_array_new ();
  gboolean is_masked;

  json_object_set_array_member (body, "events", shown);
  is_masked = put_stand_ins (self, ids, texts);
  rows = tg_trail_find_events (self->restriction->trail, ids);
  for (guint i = 0; i < rows->len; i++)
    if (g_array_index (rows, TgRow, i) != TG_ROW_NONE)
      json_array_add_string_element (shown, ids[i]);
    else
      is_masked = TRUE;
  if (tg_masking_is_own (self, entry))
    return replace_body (entry, g_steal_pointer (&body));
  if (is_masked)
    tg_masking_mask_words (self, body);
  return replace_body (entry, json_array_get_length (shown) > 0 ? g_steal_pointer (&body) : NULL);
}

static gboolean
may_be_masked (TgColumn column)
{
  switch (tg_column_get_key (column))
    {
    case TG_COLUMN_OLD_VALUE:
    case TG_COLUMN_NEW_VALUE:
    case TG_COLUMN_OLD_UNIT:
    case TG_COLUMN_UNIT:
    case TG_COLUMN_REASON:
    case TG_COLUMN_OUTCOME:
    case TG_COLUMN_SOURCE_TYPE:
    case TG_COLUMN_DETAILS:
    case TG_COLUMN_ID:
      return TRUE;
    default:
      return FALSE;
    }
}

static gboolean
filters_by_content (const TgLogEntry *entry)
{
  TgCheckDefinition definition;
  g_autoptr (TgFilter) filter =
      tg_check_definition_read (&definition, tg_log_entry_get_body (entry));

  for (guint i = 0; i < filter->terms->len; i++)
    if (may_be_masked (((TgFilterTerm *) filter->terms->pdata[i])->column))
      return TRUE;
  return filter->search != NULL;
}

/* Someone who may see the values may have put one in a filter. */
static TgLogEntry *
mask_check (const TgMasking *self, TgLogEntry *entry)
{
  const TgAccount *author = tg_accounts_find (self->viewer->accounts, entry->actor);
  const char *id = tg_json_get_string (tg_log_entry_get_body (entry), "check");

  if (self->restriction->blinded != NULL && author != NULL
      && (author->is_unblinded || author->roles != 0) && author != self->viewer->account
      && g_str_equal (entry->type, TG_ENTRY_CHECK_SAVED) && filters_by_content (entry))
    g_hash_table_add (self->withheld_checks, (gpointer) id);
  return self->restriction->hides_all || g_hash_table_contains (self->withheld_checks, id)
             ? replace_body (entry, NULL)
             : tg_log_entry_ref (entry);
}

static TgLogEntry *
mask_about_findings (const TgMasking *self, const TgLogEntry *entry)
{
  g_autoptr (JsonObject) body = copy_body (entry);

  json_object_remove_member (body, "lines");
  if (!tg_masking_mask_findings (self, entry, body)
      && !g_str_equal (entry->type, TG_ENTRY_FINDINGS_GAINED))
    return replace_body (entry, NULL);
  return replace_body (entry, g_steal_pointer (&body));
}

static TgLogEntry *
mask_citation (const TgMasking *self, const TgLogEntry *entry)
{
  g_autoptr (GPtrArray) cited = tg_log_entry_dup_cited (entry);
  TgLogEntry *copy = mask_about_findings (self, entry);

  copy->cited = g_ptr_array_new_with_free_func ((GDestroyNotify) tg_log_entry_unref);
  for (guint i = 0; i < cited->len; i++)
    g_ptr_array_add (copy->cited, mask_about_findings (self, cited->pdata[i]));
  return copy;
}

/* These speak of every site, but of no finding once the open items are left out. */
static TgLogEntry *
mask_about_case (const TgMasking *self, const TgLogEntry *entry)
{
  static const char *const types[] = { TG_ENTRY_CHECKS_REVIEWED,   TG_ENTRY_SIGN_OFF,
                                       TG_ENTRY_SIGN_OFF_APPROVED, TG_ENTRY_SEALED,
                                       TG_ENTRY_LOG_MERGED,        NULL };
  JsonObject *body;

  if (!g_strv_contains (types, entry->type) || self->restriction->hides_all
      || self->viewer->sites != NULL)
    return replace_body (entry, NULL);
  body = copy_body (entry);
  json_object_remove_member (body, "open_items");
  json_object_remove_member (body, "coverage");
  return replace_body (entry, body);
}

/* The first pass, which the reader's own findings follow from. */
static TgLogEntry *
mask_own (const TgMasking *self, TgLogEntry *entry)
{
  if (g_str_equal (entry->type, TG_ENTRY_FINDING_RAISED))
    return mask_raised (self, entry);
  if (g_str_equal (entry->type, TG_ENTRY_CHECK_SAVED)
      || g_str_equal (entry->type, TG_ENTRY_CHECK_RETIRED))
    return mask_check (self, entry);
  return NULL;
}

static TgLogEntry *
mask_other (const TgMasking *self, TgLogEntry *entry, gboolean may_read_trail)
{
  if (tg_entry_type_is_access (entry->type))
    return may_read_trail ? tg_log_entry_ref (entry) : replace_body (entry, NULL);
  if (self->restriction == NULL || g_strv_contains (harmless_types, entry->type)
      || tg_entry_type_changes_accounts (entry->type))
    return tg_log_entry_ref (entry);
  if (self->shown == NULL)
    return replace_body (entry, NULL);
  if (g_str_equal (entry->type, TG_ENTRY_DECISIONS_CITED))
    return mask_citation (self, entry);
  if (tg_log_entry_names_findings (entry))
    return mask_about_findings (self, entry);
  return mask_about_case (self, entry);
}

static TgOwnFindings *
find_own (const TgMasking *self, TgLogEntry **masked)
{
  g_autoptr (GPtrArray) entries = g_ptr_array_new ();
  TgOwnFindings *own;

  for (guint i = 0; i < tg_snapshot_get_entries (self->whole)->len; i++)
    if ((masked[i] = mask_own (self, tg_snapshot_get_entries (self->whole)->pdata[i])) != NULL)
      g_ptr_array_add (entries, masked[i]);
  own = tg_own_findings_new (self->restriction->trail, entries, NULL, NULL);
  for (guint i = 0; own != NULL && i < own->findings->len; i++)
    {
      TgFinding *finding = &((TgOwnFinding *) own->findings->pdata[i])->finding;

      g_hash_table_insert (self->own_findings, finding->id, finding);
    }
  return own;
}

static void
unref_if_set (gpointer entry)
{
  if (entry != NULL)
    tg_log_entry_unref (entry);
}

GPtrArray *
tg_restriction_mask_log (const TgRestriction *self, const TgResults *shown, const TgSnapshot *whole,
                         const TgViewer *viewer)
{
  const gboolean may_read_trail = tg_viewer_may (viewer, TG_ACTION_READ_TRAIL, NULL);
  g_autoptr (GHashTable) withheld_checks = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GHashTable) own_findings = g_hash_table_new (g_str_hash, g_str_equal);
  const TgMasking masking = { self, shown, whole, viewer, withheld_checks, own_findings };
  g_autoptr (GPtrArray) masked = g_ptr_array_new_with_free_func (unref_if_set);
  g_autoptr (TgOwnFindings) own = NULL;

  g_ptr_array_set_size (masked, (int) tg_snapshot_get_entries (whole)->len);
  if (self != NULL && shown != NULL)
    own = find_own (&masking, (TgLogEntry **) masked->pdata);
  for (guint i = 0; i < masked->len; i++)
    if (masked->pdata[i] == NULL)
      masked->pdata[i] =
          mask_other (&masking, tg_snapshot_get_entries (whole)->pdata[i], may_read_trail);
  return g_steal_pointer (&masked);
}
