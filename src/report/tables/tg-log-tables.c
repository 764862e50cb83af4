#include "report/tables/tg-log-tables.h"

#include "case/accounts/tg-own-trail.h"
#include "case/review/tg-review-state.h"
#include "core/tg-i18n.h"
#include "report/tables/tg-log-words.h"

enum
{
  /* Of an entry. */
  SEQUENCE,
  TIME,
  ACTOR,
  TYPE,
  SIGNER_NAME,
  MEANING,
  CHAIN,
  HASH,
  BODY,
  CAUTION,
  DESCRIPTION,

  /* Of a decision. */
  FINDING,
  VERDICT,
  STEP,
  STATE,
  COMMENT,
  REASON,
  APPROVER,
  CITED_FROM,
  FIRST_CAPA_FIELD,
};

/* clang-format off */
#define TIME_COLUMN { .name = "time", .title = N_ ("Time (UTC)"), .id = TIME, .width = 152 }
#define SIGNATURE_COLUMNS                                                                          \
  { .name = "name", .title = N_ ("Signed by"), .id = SIGNER_NAME, .width = 130 },                  \
  { .name = "meaning", .title = N_ ("Meaning"), .id = MEANING, .width = 90 }
#define CAUTION_COLUMN { .name = "caution", .title = N_ ("Caution"), .id = CAUTION, .width = 200 }
/* clang-format on */

static gboolean
append_entry_value (const TgLogEntry *entry, guint id, GString *out)
{
  g_autofree char *body = id == BODY ? tg_log_entry_dup_body_text (entry) : NULL;
  const char *const texts[] = {
    [ACTOR] = entry->actor,
    [TYPE] = entry->type,
    [SIGNER_NAME] = entry->signer_name,
    [MEANING] = entry->meaning,
    [CHAIN] = entry->chain,
    [HASH] = entry->hash,
    [BODY] = body,
  };

  if (id == SEQUENCE)
    return tg_table_append_count (out, entry->sequence);
  return id == TIME ? tg_table_append_time (out, entry->time)
                    : tg_table_append_text (out, texts[id]);
}

static TgTone
append_entry_label (const TgLogEntry *entry, guint id, GString *out)
{
  if (id == TIME)
    tg_time_append_display (out, entry->time, NULL);
  else if (id == MEANING && entry->meaning != NULL)
    tg_table_append_text (out, tg_meaning_get_label (entry->meaning));
  else
    append_entry_value (entry, id, out);
  return TG_TONE_PLAIN;
}

typedef struct
{
  TgSnapshot *snapshot;
  TgSignatureCautions *cautions;
  TgLogWords *words;
} Log;

static gboolean
append_log_value (gconstpointer data, guint row, guint id, GString *out)
{
  const Log *log = data;
  const TgLogEntry *entry = tg_snapshot_get_entries (log->snapshot)->pdata[row];
  g_autofree char *text = NULL;

  if (id < CAUTION)
    return append_entry_value (entry, id, out);
  text = id == CAUTION ? tg_signature_cautions_describe (log->cautions, entry)
                       : tg_log_words_describe (log->words, entry);
  return tg_table_append_text (out, text);
}

static TgTone
append_log_label (gconstpointer data, guint row, guint id, GString *out)
{
  const TgSnapshot *snapshot = ((const Log *) data)->snapshot;
  const TgLogEntry *entry = tg_snapshot_get_entries (snapshot)->pdata[row];
  const TgAccount *account =
      tg_accounts_find (tg_snapshot_get_viewer (snapshot)->accounts, entry->actor);

  if (id == ACTOR && account != NULL)
    g_string_append (out, entry->signer_name != NULL ? entry->signer_name : account->name);
  else if (id < CAUTION)
    append_entry_label (entry, id, out);
  else if (append_log_value (data, row, id, out))
    g_strdelimit (out->str, "\r\n", ' ');
  return TG_TONE_PLAIN;
}

static void
free_log (gpointer data)
{
  tg_log_words_free (((Log *) data)->words);
  tg_signature_cautions_free (((Log *) data)->cautions);
  tg_snapshot_unref (((Log *) data)->snapshot);
  g_free (data);
}

TgTable *
tg_log_table_new (TgSnapshot *snapshot)
{
  static const TgTableSource source = { .append_value = append_log_value,
                                        .append_label = append_log_label,
                                        .free_data = free_log };
  static const TgTableColumn columns[] = {
    { .name = "sequence", .type = TG_TABLE_COUNT, .id = SEQUENCE },
    TIME_COLUMN,
    { .name = "actor", .title = N_ ("Who"), .id = ACTOR, .width = 110 },
    { .name = "type", .title = N_ ("Entry"), .id = TYPE, .width = 130 },
    SIGNATURE_COLUMNS,
    { .name = "chain", .id = CHAIN },
    { .name = "hash", .id = HASH },
    { .name = "body", .id = BODY },
    CAUTION_COLUMN,
    { .name = "description",
      .title = N_ ("What"),
      .flags = TG_TABLE_EXPANDS,
      .id = DESCRIPTION,
      .width = 300 },
    { 0 },
  };
  const Log log = { tg_snapshot_ref (snapshot), tg_snapshot_new_cautions (snapshot),
                    tg_log_words_new (snapshot) };

  return tg_table_new_lazy (columns, tg_snapshot_get_entries (snapshot)->len, &source,
                            g_memdup2 (&log, sizeof log));
}

typedef struct
{
  const TgDecision *decision;
  const TgStep *step; /* NULL for the decision itself. */
} Signing;

typedef struct
{
  TgSnapshot *snapshot;
  GArray *signings;
  TgSignatureCautions *cautions;
} Decisions;

/* A step's row has only the fields that it stated. */
static const char *
get_decision_text (const TgDecision *decision, const TgStep *step, guint id)
{
  switch (id)
    {
    case FINDING:
      return decision->target.finding_id;
    case VERDICT:
      return tg_verdict_get_name (decision->verdict);
    case STEP:
      return step != NULL ? tg_step_kind_get_name (step->kind) : "decided";
    case STATE:
      return tg_decision_get_state_name (decision);
    case COMMENT:
      return step != NULL ? step->comment : decision->comment;
    case REASON:
      return step != NULL ? NULL : decision->reason;
    case APPROVER:
      return decision->approval != NULL ? decision->approval->actor : NULL;
    case CITED_FROM:
      return decision->cited_by != NULL ? decision->entry->case_id : NULL;
    default:
      return (step != NULL ? &step->stated : &decision->capa)->fields[id - FIRST_CAPA_FIELD];
    }
}

static const Signing *
get_signing (const Decisions *decisions, guint row)
{
  return &g_array_index (decisions->signings, Signing, row);
}

static const TgLogEntry *
get_entry (const Signing *signing)
{
  return signing->step != NULL ? signing->step->entry : signing->decision->entry;
}

static gboolean
append_decision_value (gconstpointer data, guint row, guint id, GString *out)
{
  const Signing *signing = get_signing (data, row);

  if (id == CAUTION)
    {
      const TgSignatureCautions *cautions = ((const Decisions *) data)->cautions;
      g_autofree char *text = signing->step != NULL
                                  ? tg_signature_cautions_describe (cautions, signing->step->entry)
                                  : tg_decision_describe_cautions (signing->decision, cautions);

      return tg_table_append_text (out, text);
    }
  if (id < FINDING)
    return append_entry_value (get_entry (signing), id, out);
  return tg_table_append_text (out, get_decision_text (signing->decision, signing->step, id));
}

static TgTone
append_decision_label (gconstpointer data, guint row, guint id, GString *out)
{
  const TgDecision *decision = get_signing (data, row)->decision;

  if (id < CAUTION)
    append_entry_label (get_entry (get_signing (data, row)), id, out);
  else if (id == FINDING)
    tg_table_append_text (out, decision->target.summary);
  else if (id == VERDICT)
    tg_table_append_text (out, tg_verdict_get_label (decision->verdict));
  else if (id == STATE)
    tg_table_append_text (out, tg_decision_get_state_label (decision));
  else if (id == APPROVER && decision->approval != NULL)
    tg_table_append_text (out, decision->approval->signer_name);
  else
    append_decision_value (data, row, id, out);
  return TG_TONE_PLAIN;
}

static void
free_decisions (gpointer data)
{
  g_array_unref (((Decisions *) data)->signings);
  tg_signature_cautions_free (((Decisions *) data)->cautions);
  tg_snapshot_unref (((Decisions *) data)->snapshot);
  g_free (data);
}

TgTable *
tg_decisions_table_new (TgSnapshot *snapshot, const GPtrArray *decisions, gboolean with_steps)
{
  static const TgTableSource source = { .append_value = append_decision_value,
                                        .append_label = append_decision_label,
                                        .free_data = free_decisions };
  static const TgTableColumn columns[] = {
    { .name = "finding",
      .title = N_ ("Finding"),
      .flags = TG_TABLE_EXPANDS,
      .id = FINDING,
      .width = 260 },
    { .name = "decision", .title = N_ ("Decision"), .id = VERDICT, .width = 84 },
    { .name = "step", .id = STEP },
    { .name = "state", .title = N_ ("State"), .id = STATE, .width = 100 },
    TIME_COLUMN,
    { .name = "signer", .id = ACTOR },
    SIGNATURE_COLUMNS,
    { .name = "comment", .id = COMMENT },
    { .name = "reason", .id = REASON },
    { .name = "root_cause", .id = FIRST_CAPA_FIELD + TG_CAPA_ROOT_CAUSE },
    { .name = "corrective", .id = FIRST_CAPA_FIELD + TG_CAPA_CORRECTIVE },
    { .name = "preventive", .id = FIRST_CAPA_FIELD + TG_CAPA_PREVENTIVE },
    { .name = "owner",
      .title = N_ ("Owner"),
      .id = FIRST_CAPA_FIELD + TG_CAPA_OWNER,
      .width = 110 },
    { .name = "due", .title = N_ ("Due"), .id = FIRST_CAPA_FIELD + TG_CAPA_DUE, .width = 92 },
    { .name = "escalation", .id = FIRST_CAPA_FIELD + TG_CAPA_ESCALATION },
    { .name = "effectiveness", .id = FIRST_CAPA_FIELD + TG_CAPA_EFFECTIVENESS },
    { .name = "approved_by", .title = N_ ("Approved by"), .id = APPROVER, .width = 130 },
    { .name = "cited_from", .id = CITED_FROM },
    CAUTION_COLUMN,
    { .name = "entry", .id = HASH },
    { 0 },
  };
  const Decisions data = { tg_snapshot_ref (snapshot), g_array_new (FALSE, FALSE, sizeof (Signing)),
                           tg_snapshot_new_cautions (snapshot) };

  for (guint i = 0; i < decisions->len; i++)
    {
      Signing signing = { decisions->pdata[i], NULL };
      const GArray *steps = with_steps ? signing.decision->steps : NULL;

      g_array_append_val (data.signings, signing);
      for (guint j = 0; steps != NULL && j < steps->len; j++)
        {
          signing.step = &g_array_index (steps, TgStep, j);
          g_array_append_val (data.signings, signing);
        }
    }
  return tg_table_new_lazy (columns, data.signings->len, &source, g_memdup2 (&data, sizeof data));
}

static gboolean
append_own_trail_value (gconstpointer trail, guint row, guint id, GString *out)
{
  g_autofree char *cell = tg_own_trail_dup_cell (((const GPtrArray *) trail)->pdata[row], id);

  return tg_table_append_text (out, cell);
}

static TgTone
append_own_trail_label (gconstpointer trail, guint row, guint id, GString *out)
{
  const TgLogEntry *entry = ((const GPtrArray *) trail)->pdata[row];
  g_autofree char *details = id == TG_OWN_TRAIL_DETAILS ? tg_own_trail_dup_sentences (entry) : NULL;

  if (id == TG_OWN_TRAIL_TIME)
    append_entry_label (entry, TIME, out);
  else if (details != NULL)
    g_string_append (out, details);
  else
    append_own_trail_value (trail, row, id, out);
  return TG_TONE_PLAIN;
}

TgTable *
tg_own_trail_table_new (GPtrArray *trail)
{
  static const TgTableSource source = { .append_value = append_own_trail_value,
                                        .append_label = append_own_trail_label,
                                        .free_data = (GDestroyNotify) g_ptr_array_unref };
  static const TgTableColumn columns[] = {
    { .name = "time", .title = N_ ("Time (UTC)"), .id = TG_OWN_TRAIL_TIME, .width = 160 },
    { .name = "actor", .title = N_ ("Who"), .id = TG_OWN_TRAIL_ACTOR, .width = 110 },
    { .name = "type", .id = TG_OWN_TRAIL_TYPE },
    { .name = "event", .title = N_ ("What"), .id = TG_OWN_TRAIL_EVENT, .width = 180 },
    { .name = "details",
      .title = N_ ("Details"),
      .flags = TG_TABLE_EXPANDS,
      .id = TG_OWN_TRAIL_DETAILS,
      .width = 300 },
    { .name = "signer", .id = TG_OWN_TRAIL_SIGNER },
    { .name = "hash", .id = TG_OWN_TRAIL_HASH },
    { 0 },
  };

  return tg_table_new_lazy (columns, trail->len, &source, g_ptr_array_ref (trail));
}
