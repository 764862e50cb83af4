/* What was done about the findings: decisions, actions and the sign-off. */
#include "report/kinds/tg-review-summary.h"

static const char *
say_verdicts (TgReport *report, TgVerdict verdict, guint count)
{
  switch (verdict)
    {
    case TG_VERDICT_ISSUE:
      return tg_report_say (
          report, ngettext ("%u confirmed as an issue", "%u confirmed as issues", count), count);
    case TG_VERDICT_FOLLOW_UP:
      return tg_report_say (
          report, ngettext ("%u to be followed up", "%u to be followed up", count), count);
    case TG_VERDICT_EXPLAINED:
      return tg_report_say (report, ngettext ("%u explained", "%u explained", count), count);
    default:
      return tg_report_say (
          report, ngettext ("%u found to be no issue", "%u found to be no issue", count), count);
    }
}

static void
tell_verdicts (const TgReviewSummary *self, GString *text)
{
  const TgEpisodeCounts *counts = &self->counts;
  const guint *n = counts->by_verdict;
  const guint n_decided = counts->n_standing - counts->n_waiting;
  g_autoptr (GPtrArray) parts = g_ptr_array_new ();
  g_autofree char *list = NULL;

  for (TgVerdict verdict = TG_N_VERDICTS; verdict-- > 0;)
    if (n[verdict] > 0)
      g_ptr_array_add (parts, (gpointer) say_verdicts (self->report, verdict, n[verdict]));
  list = tg_names_join (parts, TG_N_VERDICTS);
  if (counts->n_standing == 0)
    tg_text_add_sentence (text, _ ("There is nothing to decide."));
  else if (n_decided == 0)
    tg_text_add_sentence (text, counts->n_begun > 0 ? _ ("No episode stands decided.")
                                                    : _ ("No episode has been decided yet."));
  else
    tg_text_add_sentence (text,
                          ngettext ("%u episode has been decided: %s.",
                                    "%u episodes have been decided: %s.", n_decided),
                          n_decided, list);
  if (n_decided > 0 && counts->n_waiting > 0)
    tg_text_add_sentence (text,
                          ngettext ("%u is waiting (of high severity: %u).",
                                    "%u are waiting (of high severity: %u).", counts->n_waiting),
                          counts->n_waiting, counts->n_high_waiting);
  if (counts->n_begun > 0)
    tg_text_add_sentence (text,
                          ngettext ("Of those waiting, %u is decided in part, has changed since, "
                                    "or has decisions that conflict.",
                                    "Of those waiting, %u are decided in part, have changed since, "
                                    "or have decisions that conflict.",
                                    counts->n_begun),
                          counts->n_begun);
}

static void
tell_signers (const TgReviewSummary *self, GString *text)
{
  g_autoptr (GPtrArray) names = g_ptr_array_new ();
  g_autofree char *list = NULL;
  TgTime first = G_MAXINT64, last = G_MININT64;

  for (guint i = 0; i < self->report->findings->len; i++)
    {
      const TgDecision *decision =
          ((const TgQueueItem *) self->report->findings->pdata[i])->decision;
      const char *name;

      if (decision == NULL)
        continue;
      name =
          tg_report_shorten (self->report, decision->entry->signer_name, TG_MOST_NAME_CHARACTERS);
      if (!g_ptr_array_find_with_equal_func (names, name, g_str_equal, NULL))
        g_ptr_array_add (names, (gpointer) name);
      first = MIN (first, decision->entry->time);
      last = MAX (last, decision->entry->time);
    }
  list = tg_names_join (names, TG_MOST_NAMED);
  if (names->len > 0)
    tg_text_add_sentence (text, _ ("Decisions were signed by %s, %s."), list,
                          tg_report_say_days (self->report, first, last));
}

static void
tell_sign_off (const TgReviewSummary *self, GString *text)
{
  TgReport *report = self->report;
  const TgSignOff *latest = tg_snapshot_find_sign_off (report->snapshot, NULL);
  g_autofree char *period = latest != NULL ? tg_sign_off_describe_period (latest) : NULL;
  g_autofree char *changes =
      latest != NULL ? tg_snapshot_describe_changes (report->snapshot, latest) : NULL;
  g_autoptr (GString) signature = g_string_new (NULL);

  if (latest == NULL)
    {
      tg_text_add_sentence (text, "%s", tg_report_explain_no_sign_off (report));
      return;
    }
  tg_report_append_signature (report, latest->entry, signature);
  tg_text_add_sentence (text, _ ("The review was signed off (%s): %s."), period,
                        tg_report_shorten (report, signature->str, TG_MOST_TOLD_CHARACTERS));
  if (latest->approval != NULL)
    tg_text_add_sentence (text, _ ("A second person approved that."));
  if (changes != NULL)
    tg_text_add_sentence (text,
                          _ ("The case has changed since, so that sign-off is no longer current."));
}

void
tg_review_summary_add_work (const TgReviewSummary *self)
{
  const TgEpisodeCounts *counts = &self->counts;
  g_autoptr (GString) text = g_string_new (NULL);

  tell_verdicts (self, text);
  tell_signers (self, text);
  if (counts->n_open_actions > 0)
    tg_text_add_sentence (text,
                          ngettext ("Actions are open on %u episode.",
                                    "Actions are open on %u episodes.", counts->n_open_actions),
                          counts->n_open_actions);
  else if (counts->by_verdict[TG_VERDICT_ISSUE] + counts->by_verdict[TG_VERDICT_FOLLOW_UP] > 0)
    tg_text_add_sentence (text, _ ("All actions are closed."));
  if (counts->n_overdue > 0)
    tg_text_add_sentence (
        text, ngettext ("They are overdue on %u.", "They are overdue on %u.", counts->n_overdue),
        counts->n_overdue);
  if (counts->n_lapsed > 0)
    tg_text_add_sentence (
        text,
        ngettext ("%u earlier episode is no longer found; its decision is kept.",
                  "%u earlier episodes are no longer found; their decisions are kept.",
                  counts->n_lapsed),
        counts->n_lapsed);
  tell_sign_off (self, text);
  tg_document_add (self->report->document, TG_BLOCK_HEADING, _ ("What was done about it"));
  tg_document_add (self->report->document, TG_BLOCK_TEXT, text->str);
}
