#include "report/tables/tg-log-words.h"

#include "case/accounts/tg-own-trail.h"
#include "case/entries/tg-evidence-history.h"
#include "case/queue/tg-finding-entries.h"
#include "case/review/tg-review-state.h"
#include "core/tg-i18n.h"
#include "core/tg-json.h"
#include "core/tg-text-list.h"

/* A body that is longer lists findings by the thousand, and is not parsed for its few words. */
#define LONGEST_PARSED_BODY 1000000

struct _TgLogWords
{
  const TgSnapshot *snapshot;
  GHashTable *decisions; /* By entry, a GPtrArray. */
  GArray *evidence;      /* TgEvidenceChange */
};

/* The members of a body that are told, in this order. Any other stays in the exact text. */
static const char *const members[] = { "summary", "account",      "name",    "roles",
                                       "sites",   "verification", "subject", "file",
                                       "command", "comment",      "reason",  "why" };

static void
add_members (GString *out, const TgLogEntry *entry, JsonObject *body)
{
  for (gsize i = 0; i < G_N_ELEMENTS (members); i++)
    {
      g_autofree const char **list = tg_json_dup_strings (body, members[i]);
      g_autofree char *joined = list != NULL ? g_strjoinv (", ", (GStrv) list) : NULL;
      const char *text = list != NULL ? joined : tg_json_get_string (body, members[i]);

      if (!g_str_equal (members[i], "account") || g_strcmp0 (text, entry->actor) != 0)
        tg_entry_words_add_member (out, entry, members[i], text);
    }
}

static void
add_capa (GString *out, const TgCapa *capa)
{
  for (TgCapaField field = 0; field < TG_N_CAPA_FIELDS; field++)
    tg_entry_words_add (out, tg_capa_field_get_label (field),
                        g_strcmp0 (capa->fields[field], "") == 0 ? _ ("(cleared)")
                                                                 : capa->fields[field]);
}

static char *
name_findings (const TgLogWords *self, const GPtrArray *decisions)
{
  const TgQueueItem *item =
      tg_queue_find (tg_snapshot_get_queue (self->snapshot),
                     ((const TgDecision *) decisions->pdata[0])->target.finding_id);

  if (decisions->len == 1 && item != NULL)
    return g_strdup_printf (_ ("“%s”"), tg_queue_get_title (item->finding->check));
  return tg_text_with_count (ngettext ("%s finding", "%s findings", decisions->len),
                             decisions->len);
}

static void
tell_ruling (GString *out, const TgLogWords *self, const TgLogEntry *entry,
             const GPtrArray *decisions)
{
  static const char *const deeds[TG_N_STEP_KINDS] = {
    [TG_STEP_UPDATED] = N_ ("Updated the actions"),
    [TG_STEP_CLOSED] = N_ ("Closed the actions"),
    [TG_STEP_REOPENED] = N_ ("Reopened the actions"),
    [TG_STEP_APPROVED] = N_ ("Approved the decision"),
    [TG_STEP_ACKNOWLEDGED] = N_ ("Acknowledged the decision"),
  };
  const TgDecision *decision = decisions->pdata[0];
  g_autofree char *findings = name_findings (self, decisions);

  if (decision->cited_by == entry)
    g_string_append_printf (out, _ ("Cited another case’s decisions on %s."), findings);
  else if (decision->entry == entry)
    {
      g_string_append_printf (out, _ ("Decided %s as “%s”."), findings,
                              tg_verdict_get_label (decision->verdict));
      tg_entry_words_add (out, _ ("Comment"), decision->comment);
      if (g_strcmp0 (decision->reason, decision->comment) != 0)
        tg_entry_words_add (out, _ ("Reason for the correction"), decision->reason);
      add_capa (out, &decision->stated);
    }
  else
    TG_FOR_EACH (const TgStep, step, decision->steps)
      if (step->entry == entry)
        {
          tg_entry_words_add (out, _ (deeds[step->kind]), findings);
          tg_entry_words_add (out, _ ("Comment"), step->comment);
          add_capa (out, &step->stated);
        }
}

static void
tell_sign_off (GString *out, const TgSignOff *sign_off)
{
  g_autofree char *period = tg_sign_off_describe_period (sign_off);
  g_autofree char *counts = tg_sign_off_describe_counts (sign_off);

  tg_entry_words_add (out, _ ("Signed off"), period);
  tg_entry_words_add (out, _ ("Comment"), sign_off->comment);
  g_string_append_printf (out, " %s", counts);
}

static guint
count_members (JsonObject *body, const char *name)
{
  JsonArray *array = tg_json_get_array (body, name);

  return array != NULL ? json_array_get_length (array) : 0;
}

static void
tell_other (GString *out, const TgLogEntry *entry)
{
  JsonObject *body =
      entry->body_text.length <= LONGEST_PARSED_BODY ? tg_log_entry_get_body (entry) : NULL;
  const char *what = tg_json_get_string (body, "what"), *page = tg_json_get_string (body, "page");
  const guint n_checks = count_members (body, "checks");
  const guint n_findings = count_members (body, "findings");

  if (n_checks > 0)
    g_string_append_printf (out,
                            ngettext ("Signed %u check that found nothing as reviewed.",
                                      "Signed %u checks that found nothing as reviewed.", n_checks),
                            n_checks);
  else if (body != NULL && g_str_equal (entry->type, TG_ENTRY_FINDINGS_GAINED))
    g_string_append_printf (out,
                            ngettext ("The next delivery brought %u new finding.",
                                      "The next delivery brought %u new findings.", n_findings),
                            n_findings);
  else if (tg_json_get_string (body, TG_EXPORT_COVERS) != NULL)
    g_string_append (out, _ ("Saved the review report."));
  else if (what != NULL || page != NULL)
    tg_entry_words_add (out, tg_entry_type_get_label (entry->type), what != NULL ? what : page);
  else
    g_string_append_printf (out, "%s.", tg_entry_type_get_label (entry->type));
  add_members (out, entry, body);
}

char *
tg_log_words_describe (const TgLogWords *self, const TgLogEntry *entry)
{
  const GPtrArray *decisions = tg_log_words_get_decisions (self, entry);
  const TgSignOff *sign_off = tg_snapshot_find_sign_off (self->snapshot, entry->hash);
  GString *out = g_string_new (NULL);

  TG_FOR_EACH (const TgEvidenceChange, change, self->evidence)
    if (change->entry == entry)
      g_string_printf (out, "%s. %s", change->what, change->details);
  if (decisions != NULL)
    tell_ruling (out, self, entry, decisions);
  else if (sign_off != NULL)
    tell_sign_off (out, sign_off);
  else if (out->len == 0)
    tell_other (out, entry);
  return g_strchomp (g_string_free (out, FALSE));
}

const GPtrArray *
tg_log_words_get_decisions (const TgLogWords *self, const TgLogEntry *entry)
{
  return g_hash_table_lookup (self->decisions, entry);
}

static void
file_under (TgLogWords *self, const TgLogEntry *entry, const TgDecision *decision)
{
  GPtrArray *decisions = g_hash_table_lookup (self->decisions, entry);

  if (decisions == NULL)
    g_hash_table_insert (self->decisions, (gpointer) entry, decisions = g_ptr_array_new ());
  g_ptr_array_add (decisions, (gpointer) decision);
}

TgLogWords *
tg_log_words_new (const TgSnapshot *snapshot)
{
  const TgDecisions *decisions = tg_snapshot_get_decisions (snapshot);
  TgLogWords *self = g_new (TgLogWords, 1);

  *self = (TgLogWords){
    snapshot,
    g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) g_ptr_array_unref),
    tg_evidence_history_new (tg_snapshot_get_entries (snapshot)),
  };
  for (guint i = 0; i < tg_decisions_get_count (decisions); i++)
    {
      const TgDecision *decision = tg_decisions_get (decisions, i);

      file_under (self, decision->cited_by != NULL ? decision->cited_by : decision->entry,
                  decision);
      for (guint j = 0; decision->steps != NULL && j < decision->steps->len; j++)
        file_under (self, g_array_index (decision->steps, TgStep, j).entry, decision);
    }
  return self;
}

void
tg_log_words_free (TgLogWords *self)
{
  g_hash_table_unref (self->decisions);
  g_array_unref (self->evidence);
  g_free (self);
}
