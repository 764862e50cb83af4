/* One comment may be signed for many findings. It is shown on those that involve nothing blinded,
 * unless it quotes what is blinded in one of the others. */
#include "case/snapshot/tg-masked-findings.h"

#include "analysis/checks/tg-signal-findings.h"
#include "core/tg-json.h"
#include "store/tg-redaction.h"

/* Shorter cells of a treatment's column, such as "A" or "0", are in most sentences. */
#define SHORTEST_TREATMENT 3

/* Members that hold no one's own words. */
static const char *const harmless_members[] = {
  "findings", "decision", "import", "supersedes", "severity", "events", "due", NULL,
};

/* What an entry says of all its findings. */
static const char *const shared_members[] = { "decision", "comment", "reason", "actions", NULL };

typedef enum
{
  HIDDEN,
  GUARDED, /* The reader sees the finding, but not what others say of it. */
  OPEN,
} Exposure;

gboolean
tg_masking_is_own (const TgMasking *self, const TgLogEntry *entry)
{
  const TgAccount *reader = self->viewer->account;

  return reader != NULL && !self->restriction->hides_all
         && g_strcmp0 (entry->public_key, reader->public_key) == 0;
}

static gboolean
names_reader (const TgMasking *self, const char *owner)
{
  const TgAccount *reader = self->viewer->account;

  return reader != NULL && owner != NULL
         && (g_ascii_strcasecmp (owner, reader->id) == 0
             || g_ascii_strcasecmp (owner, reader->name) == 0);
}

void
tg_masking_mask_words (const TgMasking *self, JsonObject *body)
{
  JsonObjectIter iter;
  const char *name;
  JsonNode *node;

  for (json_object_iter_init (&iter, body); json_object_iter_next (&iter, &name, &node);)
    if (g_strv_contains (harmless_members, name))
      continue;
    else if (JSON_NODE_HOLDS_OBJECT (node))
      tg_masking_mask_words (self, json_node_get_object (node));
    else if (JSON_NODE_HOLDS_ARRAY (node))
      json_node_take_array (node, json_array_new ());
    else if (json_node_get_value_type (node) == G_TYPE_STRING
             && !names_reader (self, json_node_get_string (node)))
      json_node_set_string (node, TG_MASK);
}

static const char *
get_key (const TgMasking *self, const TgFinding *finding, TgColumn column)
{
  return tg_finding_get_text (finding, tg_snapshot_get_trail (self->whole), column);
}

static gboolean
is_masked_event (const TgMasking *self, TgRow row)
{
  return tg_trail_find_stand_in (
             self->restriction->trail,
             &tg_trail_get_events (tg_snapshot_get_trail (self->whole))->ids[row])
         != NULL;
}

static gboolean
cites_any (const TgFinding *finding, GHashTable *tables)
{
  for (guint i = 0; finding->records != NULL && i < finding->records->len; i++)
    if (g_hash_table_contains (tables, g_array_index (finding->records, TgRecord, i).dataset))
      return TRUE;
  return FALSE;
}

static gboolean
touches_blinded (const TgMasking *self, const TgFinding *finding)
{
  TG_FOR_EACH (TgRow, row, finding->rows)
    if (is_masked_event (self, *row))
      return TRUE;
  return cites_any (finding, self->restriction->secret_tables)
         || tg_restriction_blinds_check (self->restriction, finding->check);
}

static gboolean
is_keyed_by_blinded (const TgMasking *self, const TgFinding *finding)
{
  return self->restriction->blinded != NULL
         && (tg_restriction_blinds_check (self->restriction, finding->check)
             || tg_restriction_blinds_item (
                 self->restriction, tg_trail_get_design (tg_snapshot_get_trail (self->whole)),
                 get_key (self, finding, TG_COLUMN_FORM), get_key (self, finding, TG_COLUMN_ITEM)));
}

/* With no events left to judge it by, only an item that the study still has can clear it. */
static gboolean
is_cleared_by_keys (const TgMasking *self, const TgFinding *finding)
{
  const TgDictionary *items =
      tg_trail_get_dictionary (tg_snapshot_get_trail (self->whole), TG_COLUMN_ITEM);
  const char *item = get_key (self, finding, TG_COLUMN_ITEM);

  return self->restriction->blinded == NULL
         || (item != NULL && tg_dictionary_find (items, item) != TG_CODE_ABSENT
             && !is_keyed_by_blinded (self, finding));
}

static gboolean
has_signed (const TgMasking *self, const char *finding_id)
{
  const GPtrArray *history =
      tg_decisions_get_history (tg_snapshot_get_decisions (self->whole), finding_id);

  for (guint i = 0; history != NULL && i < history->len; i++)
    {
      const TgDecision *decision = history->pdata[i];

      if (tg_masking_is_own (self, decision->entry))
        return TRUE;
      for (guint k = 0; decision->steps != NULL && k < decision->steps->len; k++)
        if (tg_masking_is_own (self, g_array_index (decision->steps, TgStep, k).entry))
          return TRUE;
    }
  return FALSE;
}

/* Of a finding that the reader's own checks do not give. They keep what they signed, and what they
 * were given to do. */
static Exposure
judge_absent (const TgMasking *self, const TgQueueItem *item)
{
  const char *site = get_key (self, item->finding, TG_COLUMN_SITE);
  const gboolean has_lapsed = item->status == TG_FINDING_LAPSED;
  const gboolean is_theirs =
      has_signed (self, item->finding->id)
      || (has_lapsed && item->decision != NULL && !is_keyed_by_blinded (self, item->finding)
          && names_reader (self, item->decision->capa.fields[TG_CAPA_OWNER]));

  if (self->restriction->hides_all
      || (self->viewer->sites != NULL && !tg_account_covers_site (self->viewer->account, site)
          && !(site == NULL && is_theirs)))
    return HIDDEN;
  if (has_lapsed && is_cleared_by_keys (self, item->finding))
    return OPEN;
  return is_theirs ? GUARDED : HIDDEN;
}

/* A summary is signed as the true data word it, with each value in quotation marks. */
static char *
dup_guarded_summary (const TgMasking *self, const TgQueueItem *item, const char *summary)
{
  const char *first = strstr (summary, "“");
  const char *last = g_strrstr (summary, "”");

  if (item->status != TG_FINDING_LAPSED || is_keyed_by_blinded (self, item->finding)
      || item->raised != NULL)
    return g_strdup (TG_MASK);
  if (tg_finding_get_pattern_test (item->finding) != NULL)
    return g_strdup (TG_MASK);
  if (first == NULL)
    return g_strdup (summary);
  return g_strdup_printf ("%.*s" TG_MASK "%s", (int) (first - summary), summary,
                          last != NULL && last > first ? last + strlen ("”") : "");
}

static void
guard_target (const TgMasking *self, JsonObject *target, const TgQueueItem *item)
{
  const char *summary = tg_json_get_string (target, "summary");
  g_autofree char *guarded = summary != NULL ? dup_guarded_summary (self, item, summary) : NULL;

  if (summary == NULL)
    return;
  json_object_set_string_member (target, "summary", guarded);
  json_object_set_string_member (target, "events_digest", TG_MASK);
  if (g_hash_table_contains (self->withheld_checks, item->finding->check->id))
    json_object_set_string_member (target, "settings", TG_MASK);
}

/* The digest becomes that of what the reader sees, so that the finding keeps its true status. */
static void
restate_target (const TgMasking *self, JsonObject *target, const TgFinding *true_finding,
                const TgFinding *shown)
{
  const char *signed_digest = tg_json_get_string (target, "events_digest");
  g_autofree char *true_digest =
      tg_finding_dup_digest_since (true_finding, tg_snapshot_get_trail (self->whole),
                                   signed_digest != NULL ? signed_digest : "");
  g_autofree char *digest = tg_finding_dup_digest (shown, self->restriction->trail);

  if (signed_digest != NULL)
    json_object_set_string_member (target, "events_digest",
                                   g_str_equal (signed_digest, true_digest) ? digest : TG_MASK);
  if (json_object_has_member (target, "summary"))
    json_object_set_string_member (target, "summary", tg_finding_get_english (shown));
}

/* @target is NULL where the entry lists only ids. */
static Exposure
mask_target (const TgMasking *self, JsonObject *target, const TgQueueItem *item)
{
  const TgFinding *shown = tg_results_find (self->shown, item->own_id);
  Exposure exposure;

  if (shown == NULL)
    shown = g_hash_table_lookup (self->own_findings, item->own_id);
  if (shown != NULL && item->status != TG_FINDING_LAPSED)
    {
      if (target != NULL)
        restate_target (self, target, item->finding, shown);
      return touches_blinded (self, item->finding) ? GUARDED : OPEN;
    }
  exposure = judge_absent (self, item);

  /* A signal's summary gives the figures of other sites. */
  const gboolean tells_of_peers = exposure == OPEN && self->viewer->sites != NULL
                                  && tg_finding_get_pattern_test (item->finding) != NULL;

  if (target != NULL && (exposure == GUARDED || tells_of_peers))
    guard_target (self, target, item);
  return exposure;
}

static gboolean
has_words (const char *words, const char *value)
{
  g_autofree char *folded = tg_value_fold_words (value);

  return folded[1] != '\0' && strstr (words, folded) != NULL;
}

static gboolean
quotes_treatment (const TgMasking *self, const char *words)
{
  GHashTableIter iter;
  gpointer treatment;

  for (g_hash_table_iter_init (&iter, self->restriction->treatments);
       g_hash_table_iter_next (&iter, &treatment, NULL);)
    if (strlen (treatment) >= SHORTEST_TREATMENT && has_words (words, treatment))
      return TRUE;
  return FALSE;
}

/* Whether @words, as tg_value_fold_words() gives them, may hold what is kept from the reader of the
 * finding: a masked value, or another site's subject. */
static gboolean
quotes_values (const TgMasking *self, const TgQueueItem *item, const char *words)
{
  const TgTrail *trail = tg_snapshot_get_trail (self->whole);

  if (self->viewer->sites != NULL
      && !tg_account_covers_site (self->viewer->account,
                                  get_key (self, item->finding, TG_COLUMN_SITE))
      && has_words (words, get_key (self, item->finding, TG_COLUMN_SUBJECT)))
    return TRUE;
  if (item->status == TG_FINDING_LAPSED)
    return is_keyed_by_blinded (self, item->finding);
  TG_FOR_EACH (TgRow, row, item->finding->rows)
    for (TgColumn column = TG_COLUMN_OLD_VALUE; column <= TG_COLUMN_NEW_VALUE; column++)
      if (has_words (words, tg_trail_get_text (trail, *row, column))
          && is_masked_event (self, *row))
        return TRUE;
  return FALSE;
}

/* In a case with no accounts, whoever signs in may export the log, so masks only guard against
 * accidents. There is none in a blinded colleague's words on a finding that merely includes a
 * blinded event, unless they quote its value. */
static gboolean
are_blind_words (const TgMasking *self, const TgLogEntry *entry, const TgQueueItem *item,
                 const char *words)
{
  const TgAccount *author = tg_accounts_find (self->viewer->accounts, entry->actor);

  return self->viewer->id != NULL && tg_viewer_may_read_log_file (self->viewer) && author != NULL
         && g_strcmp0 (author->public_key, entry->public_key) == 0
         && tg_blinding_rules_blind (self->viewer->rules, author)
         && item->status != TG_FINDING_LAPSED && tg_results_find (self->shown, item->own_id) != NULL
         && !is_keyed_by_blinded (self, item->finding)
         && !cites_any (item->finding, self->restriction->secret_tables)
         && !quotes_values (self, item, words);
}

static JsonObject *
copy_words (JsonObject *body)
{
  g_autoptr (JsonObject) words = json_object_new ();
  g_autofree char *text = NULL;

  for (const char *const *name = shared_members; *name != NULL; name++)
    if (json_object_has_member (body, *name))
      json_object_set_member (words, *name, json_object_dup_member (body, *name));
  text = tg_json_to_line (words);
  return tg_json_parse_editable (text, strlen (text));
}

static char *
dup_folded_words (JsonObject *body)
{
  JsonObject *actions = tg_json_get_object (body, "actions");
  g_autoptr (GPtrArray) texts = g_ptr_array_new_null_terminated (1, NULL, TRUE);
  g_autofree char *joined = NULL;

  for (const char *const *name = shared_members; *name != NULL; name++)
    if (tg_json_get_string (body, *name) != NULL && !g_strv_contains (harmless_members, *name))
      g_ptr_array_add (texts, (gpointer) tg_json_get_string (body, *name));
  for (TgCapaField field = 0; field < TG_N_CAPA_FIELDS; field++)
    if (field != TG_CAPA_DUE
        && tg_json_get_string (actions, tg_capa_field_get_name (field)) != NULL)
      g_ptr_array_add (texts,
                       (gpointer) tg_json_get_string (actions, tg_capa_field_get_name (field)));
  joined = g_strjoinv (" ", (GStrv) texts->pdata);
  return tg_value_fold_words (joined);
}

static void
mask_words_of_targets (const TgMasking *self, JsonObject *body, const GPtrArray *targets)
{
  g_autoptr (JsonObject) masked = copy_words (body);

  tg_masking_mask_words (self, masked);
  for (guint i = 0; i < targets->len; i++)
    json_object_set_object_member (targets->pdata[i], "masked", json_object_ref (masked));
}

gboolean
tg_masking_mask_findings (const TgMasking *self, const TgLogEntry *entry, JsonObject *body)
{
  JsonArray *findings = tg_json_get_array (body, "findings");
  g_autoptr (GPtrArray) guarded = g_ptr_array_new ();
  g_autofree char *words = dup_folded_words (body);
  gboolean has_open = FALSE, quotes = FALSE, has_treatment = FALSE;

  for (guint i = json_array_get_length (findings); i-- > 0;)
    {
      JsonObject *target = tg_json_get_object_at (findings, i);
      const char *id = target != NULL ? tg_json_get_string (target, "id")
                                      : json_node_get_string (json_array_get_element (findings, i));
      const TgQueueItem *item =
          id != NULL ? tg_queue_find (tg_snapshot_get_queue (self->whole), id) : NULL;
      Exposure exposure = item != NULL ? mask_target (self, target, item) : HIDDEN;

      if (exposure == GUARDED && are_blind_words (self, entry, item, words))
        exposure = OPEN;
      has_open |= exposure == OPEN;
      quotes = quotes || (exposure != OPEN && item != NULL && quotes_values (self, item, words));
      has_treatment |=
          item != NULL && self->restriction->treatments != NULL
          && (cites_any (item->finding, self->restriction->masked_tables)
              || tg_restriction_blinds_check (self->restriction, item->finding->check));
      if (exposure == HIDDEN)
        json_array_remove_element (findings, i);
      else if (exposure == GUARDED && target != NULL)
        g_ptr_array_add (guarded, target);
    }
  if (tg_masking_is_own (self, entry))
    return json_array_get_length (findings) > 0;
  if (!has_open || quotes || (has_treatment && quotes_treatment (self, words)))
    tg_masking_mask_words (self, body);
  else if (guarded->len > 0)
    mask_words_of_targets (self, body, guarded);
  return json_array_get_length (findings) > 0;
}
