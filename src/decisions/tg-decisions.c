/* Works out from a log's entries which decisions stand, and what has become of each. Copies that
 * hold the same entries agree, since they read them in the same order. */
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-json-value.h"
#include "decisions/tg-concurrent-actions.h"
#include "log/tg-authority.h"

struct _TgDecisions
{
  GPtrArray *entries; /* These three own all that the decisions borrow. */
  GPtrArray *cited;
  GStringChunk *strings;
  GPtrArray *all;
  GHashTable *histories; /* Finding id to a GPtrArray of TgDecision. */
  GArray *check_reviews;
  GArray *sign_offs;
  guint n_records; /* Read so far. */
};

/* An entry, and how it came to be in this case. */
typedef struct
{
  const TgLogEntry *entry;
  const TgLogEntry *cited_by;
  GHashTable *matched; /* The findings that were cited; NULL for the case's own entry. */
} Record;

/* The members of each of a body's findings. */
enum
{
  ID,
  SUMMARY,
  EVENTS_DIGEST,
  CHECK,
  CHECK_VERSION,
  SETTINGS,
  SEVERITY,
  KEYS,
  SUPERSEDES,
  DECISION,
  UPDATES,
  MASKED, /* Only in a masked copy: what this finding is shown in place of the heading. */
  N_MEMBERS
};

static const char *const member_names[N_MEMBERS + 1] = {
  "id",       "summary", "events_digest", "check",    "check_version", "settings",
  "severity", "keys",    "supersedes",    "decision", "updates",       "masked",
};

/* What an entry says of all its findings. */
typedef struct
{
  const char *verdict;
  const char *comment;
  const char *reason;
  TgCapa stated;
} Heading;

static gboolean
read_target (GStringChunk *strings, const TgJsonValue *finding, TgDecisionTarget *target)
{
  const gint64 check_version = tg_json_read_int (&finding[CHECK_VERSION], -1);

  target->events_digest = tg_json_keep_string (strings, &finding[EVENTS_DIGEST]);
  target->check = tg_json_keep_string (strings, &finding[CHECK]);
  target->check_version = (guint) check_version;
  target->settings = tg_json_keep_string (strings, &finding[SETTINGS]);
  target->summary = tg_json_keep_string (strings, &finding[SUMMARY]);
  target->severity = tg_json_keep_string (strings, &finding[SEVERITY]);
  if (finding[KEYS].kind == TG_JSON_OBJECT)
    target->keys = g_string_chunk_insert_len (strings, finding[KEYS].text.data,
                                              (gssize) finding[KEYS].text.length);

  return target->events_digest != NULL && target->check != NULL && check_version >= 0
         && target->settings != NULL && target->summary != NULL;
}

/* NULL unless @value is an array. */
static GStrv
dup_hashes (const TgJsonValue *value)
{
  GPtrArray *hashes;
  TgJsonList list;
  TgJsonValue hash;

  if (!tg_json_open_array (value, &list))
    return NULL;
  hashes = g_ptr_array_new_null_terminated (1, NULL, TRUE);
  while (tg_json_list_next (&list, &hash, NULL))
    {
      GString *text = g_string_new (NULL);

      tg_json_append_value (text, &hash);
      g_ptr_array_add (hashes, g_string_free (text, FALSE));
    }
  return (GStrv) g_ptr_array_free (hashes, FALSE);
}

static gboolean
supersedes (const TgDecision *later, const TgDecision *earlier)
{
  return later->supersedes != NULL
         && g_strv_contains ((const char *const *) later->supersedes, earlier->entry->hash);
}

static void
mark_conflicts (const GPtrArray *history)
{
  guint verdicts = 0;

  for (guint i = 0; i < history->len; i++)
    {
      const TgDecision *decision = history->pdata[i];

      verdicts |= decision->is_superseded ? 0 : 1U << decision->verdict;
    }
  for (guint i = 0; i < history->len; i++)
    {
      TgDecision *decision = history->pdata[i];

      decision->is_in_conflict = !decision->is_superseded && verdicts != 1U << decision->verdict;
    }
}

/* Only a decision that names another supersedes it. Two made in separate copies both stand, and
 * one may be cited after that which supersedes it. */
static void
add_decision (TgDecisions *self, const TgDecision *source)
{
  TgDecision *decision = g_memdup2 (source, sizeof *source);
  GPtrArray *history = g_hash_table_lookup (self->histories, decision->target.finding_id);

  if (history == NULL)
    {
      history = g_ptr_array_new ();
      g_hash_table_insert (self->histories, (gpointer) decision->target.finding_id, history);
    }
  for (guint i = 0; i < history->len; i++)
    {
      TgDecision *earlier = g_ptr_array_index (history, i);

      if (supersedes (decision, earlier) && tg_verdict_has_actions (decision->verdict))
        tg_capa_apply (&decision->capa, &earlier->capa);
      earlier->is_superseded |= supersedes (decision, earlier);
      decision->is_superseded |= supersedes (earlier, decision);
    }
  tg_capa_apply (&decision->capa, &decision->stated);
  g_ptr_array_add (history, decision);
  g_ptr_array_add (self->all, decision);
  mark_conflicts (history);
}

static gboolean
read_decision (TgDecisions *self, const Record *record, const Heading *heading, const char *id,
               const TgJsonValue *finding)
{
  TgDecision decision = {
    .target.finding_id = id,
    .comment = heading->comment,
    .entry = record->entry,
    .cited_by = record->cited_by,
    .position = self->n_records,
    .stated = heading->stated,
  };

  if (decision.comment == NULL || !read_target (self->strings, finding, &decision.target)
      || !tg_verdict_parse (heading->verdict, &decision.verdict))
    return FALSE;
  if (tg_decisions_find (self, id, record->entry->hash) != NULL)
    return TRUE;
  decision.supersedes = dup_hashes (&finding[SUPERSEDES]);
  if (decision.supersedes != NULL)
    decision.reason = heading->reason;
  add_decision (self, &decision);
  return TRUE;
}

/* An approval counts only if its signer had seen every update. */
static void
add_step (TgDecision *decision, const TgStep *step)
{
  if (step->kind == TG_STEP_APPROVED && step->n_updates_seen == decision->n_updates
      && !tg_decision_involves (decision, step->entry->signer_name, step->entry->public_key))
    decision->approval = step->entry;
  if (step->kind < TG_STEP_APPROVED)
    {
      tg_capa_apply (&decision->capa, &step->stated);
      decision->is_closed = step->kind == TG_STEP_CLOSED;
      decision->approval = NULL;
      decision->n_updates++;
    }
  if (decision->steps == NULL)
    decision->steps = g_array_new (FALSE, FALSE, sizeof (TgStep));
  g_array_append_vals (decision->steps, step, 1);
}

static gboolean
read_step (TgDecisions *self, TgStep *step, const char *id, const TgJsonValue *finding)
{
  const char *hash = tg_json_keep_string (self->strings, &finding[DECISION]);
  TgDecision *decision = (TgDecision *) tg_decisions_find (self, id, hash);

  step->n_updates_seen = tg_json_read_int (&finding[UPDATES], -1);
  if (decision != NULL && !tg_decision_has_step (decision, step->entry))
    add_step (decision, step);
  return hash != NULL;
}

/* TG_N_STEP_KINDS if @entry is no step. */
static TgStepKind
get_step_kind (const TgLogEntry *entry)
{
  TgStepKind kind = 0;

  while (kind < TG_N_STEP_KINDS && !g_str_equal (entry->type, tg_step_kind_get_entry_type (kind)))
    kind++;
  return kind;
}

/* @findings is absent unless @object is an entry's whole body. */
static Heading
read_words (TgDecisions *self, TgText object, TgJsonValue *findings)
{
  static const char *const names[] = {
    "decision", "comment", "reason", "actions", "findings", NULL
  };
  TgJsonValue members[G_N_ELEMENTS (names)];
  const gboolean is_read = tg_json_pick (object, names, members);

  *findings = is_read ? members[4] : (TgJsonValue){ 0 };
  return (Heading){ tg_json_keep_string (self->strings, &members[0]),
                    tg_json_keep_string (self->strings, &members[1]),
                    tg_json_keep_string (self->strings, &members[2]),
                    tg_capa_read (members[3].text, self->strings) };
}

static gboolean
read_heading (TgDecisions *self, const TgLogEntry *entry, Heading *heading, TgJsonList *findings)
{
  TgJsonValue list;

  *heading = read_words (self, entry->body_text, &list);
  return tg_json_open_array (&list, findings);
}

/* Its id, or NULL. */
static const char *
read_finding (TgDecisions *self, const TgJsonValue *element, TgJsonValue *finding)
{
  return tg_json_pick (element->text, member_names, finding)
             ? tg_json_keep_string (self->strings, &finding[ID])
             : NULL;
}

static gboolean
read_findings (TgDecisions *self, const Record *record)
{
  const TgStepKind kind = get_step_kind (record->entry);
  TgJsonValue element, finding[N_MEMBERS];
  TgJsonList findings;
  Heading heading;

  if (kind == TG_N_STEP_KINDS && !g_str_equal (record->entry->type, TG_ENTRY_DECISION))
    return TRUE;
  if (!read_heading (self, record->entry, &heading, &findings))
    return FALSE;
  self->n_records++;
  while (tg_json_list_next (&findings, &element, NULL))
    {
      const char *id = read_finding (self, &element, finding);
      const Heading own =
          id != NULL && finding[MASKED].kind == TG_JSON_OBJECT && *record->entry->line == '\0'
              ? read_words (self, finding[MASKED].text, &(TgJsonValue){ 0 })
              : heading;
      TgStep step = { kind,       record->entry,    own.comment,
                      own.stated, record->cited_by, .position = self->n_records };

      if (id == NULL)
        return FALSE;
      if (record->matched != NULL && !g_hash_table_contains (record->matched, id))
        continue;
      if (kind == TG_N_STEP_KINDS ? !read_decision (self, record, &own, id, finding)
                                  : !read_step (self, &step, id, finding))
        return FALSE;
    }
  return TRUE;
}

static gboolean
read_citation (TgDecisions *self, const Record *citation)
{
  g_autoptr (GPtrArray) cited = tg_log_entry_dup_cited (citation->entry);
  g_autoptr (GHashTable) matched = g_hash_table_new (g_str_hash, g_str_equal);
  TgJsonValue element, finding[N_MEMBERS];
  TgJsonList findings;
  Heading heading;

  if (!read_heading (self, citation->entry, &heading, &findings))
    return cited != NULL;
  while (tg_json_list_next (&findings, &element, NULL))
    {
      const char *id = read_finding (self, &element, finding);

      g_hash_table_add (matched, (gpointer) (id != NULL ? id : ""));
    }
  for (guint i = 0; cited != NULL && i < cited->len; i++)
    {
      g_ptr_array_add (self->cited, tg_log_entry_ref (cited->pdata[i]));
      if (!read_findings (self, &(Record){ cited->pdata[i], citation->entry, matched }))
        return FALSE;
    }
  return cited != NULL;
}

static gboolean
read_record (TgDecisions *self, const Record *record)
{
  const TgLogEntry *entry = record->entry;

  if (g_str_equal (entry->type, TG_ENTRY_DECISIONS_CITED))
    return read_citation (self, record);
  if (g_str_equal (entry->type, TG_ENTRY_CHECKS_REVIEWED))
    return tg_check_reviews_add (self->check_reviews, entry);
  if (g_str_equal (entry->type, TG_ENTRY_SIGN_OFF))
    return tg_sign_offs_add (self->sign_offs, entry);
  if (g_str_equal (entry->type, TG_ENTRY_SIGN_OFF_APPROVED))
    return tg_sign_offs_approve (self->sign_offs, entry);
  return read_findings (self, record);
}

/* Each look-up takes a pass over the log, so @known keeps the answers. */
static TgSignerStanding
get_standing (const TgDecisions *self, TgAuthority *authority, const TgLogEntry *entry,
              GHashTable *known)
{
  gpointer standing;

  if (g_str_equal (entry->type, TG_ENTRY_DECISIONS_CITED))
    return TG_SIGNER_CITED;
  if (tg_authority_is_by_namesake (authority, entry))
    return TG_SIGNER_SELF_ENROLLED;
  if (!g_hash_table_lookup_extended (known, entry->actor, NULL, &standing))
    {
      standing = GUINT_TO_POINTER (tg_signer_get_standing (self->entries, entry->actor));
      g_hash_table_insert (known, (gpointer) entry->actor, standing);
    }
  return GPOINTER_TO_UINT (standing);
}

static gboolean
read_entries (TgDecisions *self, GError **error)
{
  g_autoptr (TgAuthority) authority = tg_authority_new (self->entries);
  g_autoptr (GHashTable) standings = g_hash_table_new (g_str_hash, g_str_equal);
  GHashTableIter iter;
  gpointer history;

  for (guint i = 0; i < self->entries->len; i++)
    {
      const TgLogEntry *entry = g_ptr_array_index (self->entries, i);
      const guint n_before = self->all->len;
      TgSignerStanding standing;

      if (entry->public_key == NULL)
        continue;
      /* An entry with no line is a masked copy, whose body may be withheld. */
      if (!read_record (self, &(Record){ .entry = entry }) && entry->line[0] != '\0')
        return tg_fail (error, TG_ERROR_NEWER,
                        _ ("Entry %lu of chain %s is a decision that this version cannot read. "
                           "Update Trailglass."),
                        (gulong) entry->sequence, entry->chain);

      standing = get_standing (self, authority, entry, standings);
      for (guint j = n_before; j < self->all->len; j++)
        ((TgDecision *) self->all->pdata[j])->standing = standing;
    }
  for (g_hash_table_iter_init (&iter, self->histories);
       g_hash_table_iter_next (&iter, NULL, &history);)
    tg_history_combine_actions (history, authority, self->strings);
  return TRUE;
}

static void
free_decision (gpointer data)
{
  g_clear_pointer (&((TgDecision *) data)->steps, g_array_unref);
  g_strfreev (((TgDecision *) data)->supersedes);
  g_free (data);
}

TgDecisions *
tg_decisions_new (GPtrArray *entries, GError **error)
{
  g_autoptr (TgDecisions) self = g_atomic_rc_box_new0 (TgDecisions);

  self->entries = g_ptr_array_ref (entries);
  self->cited = g_ptr_array_new_with_free_func ((GDestroyNotify) tg_log_entry_unref);
  self->strings = g_string_chunk_new (1 << 16);
  self->all = g_ptr_array_new_with_free_func (free_decision);
  self->histories =
      g_hash_table_new_full (g_str_hash, g_str_equal, NULL, (GDestroyNotify) g_ptr_array_unref);
  self->check_reviews = g_array_new (FALSE, FALSE, sizeof (TgCheckReview));
  self->sign_offs = g_array_new (FALSE, FALSE, sizeof (TgSignOff));
  return read_entries (self, error) ? g_steal_pointer (&self) : NULL;
}

TgDecisions *
tg_decisions_ref (TgDecisions *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
clear_decisions (gpointer data)
{
  TgDecisions *self = data;

  g_array_unref (self->sign_offs);
  g_array_unref (self->check_reviews);
  g_hash_table_unref (self->histories);
  g_ptr_array_unref (self->all);
  g_string_chunk_free (self->strings);
  g_ptr_array_unref (self->cited);
  g_ptr_array_unref (self->entries);
}

void
tg_decisions_unref (TgDecisions *self)
{
  g_atomic_rc_box_release_full (self, clear_decisions);
}

guint
tg_decisions_get_count (const TgDecisions *self)
{
  return self->all->len;
}

const TgDecision *
tg_decisions_get (const TgDecisions *self, guint position)
{
  g_return_val_if_fail (position < self->all->len, NULL);

  return g_ptr_array_index (self->all, position);
}

const GPtrArray *
tg_decisions_get_history (const TgDecisions *self, const char *finding_id)
{
  return g_hash_table_lookup (self->histories, finding_id);
}

const TgDecision *
tg_decisions_find (const TgDecisions *self, const char *finding_id, const char *hash)
{
  const GPtrArray *history = tg_decisions_get_history (self, finding_id);

  for (guint i = 0; history != NULL && i < history->len; i++)
    if (g_strcmp0 (((const TgDecision *) history->pdata[i])->entry->hash, hash) == 0)
      return history->pdata[i];
  return NULL;
}

const TgDecision *
tg_decisions_get_current (const TgDecisions *self, const char *finding_id)
{
  const GPtrArray *history = tg_decisions_get_history (self, finding_id);

  for (guint i = history != NULL ? history->len : 0; i-- > 0;)
    if (!((const TgDecision *) history->pdata[i])->is_superseded)
      return history->pdata[i];
  return NULL;
}

TgFindingStatus
tg_decisions_get_status (const TgDecisions *self, const char *finding_id, const char *events_digest)
{
  const TgDecision *current = tg_decisions_get_current (self, finding_id);

  if (current == NULL)
    return TG_FINDING_OPEN;
  if (current->is_in_conflict)
    return TG_FINDING_CONFLICT;
  return g_str_equal (current->target.events_digest, events_digest) ? TG_FINDING_DECIDED
                                                                    : TG_FINDING_CHANGED;
}

const GArray *
tg_decisions_get_check_reviews (const TgDecisions *self)
{
  return self->check_reviews;
}

const GArray *
tg_decisions_get_sign_offs (const TgDecisions *self)
{
  return self->sign_offs;
}
