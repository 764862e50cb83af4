/* Answers to an inspector's questions. The absence of an event never counts as a "no", since a
 * trail does not say what its system leaves out. */
#include "report/kinds/tg-report-parts.h"

/* An answer names this many events, and counts the rest. */
#define MOST_NAMED 5

static void
decline (TgReport *report, const char *question, const char *types)
{
  tg_document_addf (report->document, TG_BLOCK_CAUTION, "%s %s", question,
                    tg_report_say_missing (report, types));
}

static void
add_sentence (GString *answer, const char *sentence)
{
  if (*sentence == '\0')
    return;
  tg_text_separate (answer, " ");
  g_string_append (answer, sentence);
}

static const char *
say_rest (TgReport *report, guint count)
{
  return count > MOST_NAMED ? tg_report_say (report, _ ("There are %s more."),
                                             tg_report_say_count (report, count - MOST_NAMED))
                            : "";
}

static const char *
say_check (TgReport *report, const char *id)
{
  const TgCheckResult *result = tg_queue_find_check (tg_snapshot_get_queue (report->snapshot), id);
  const char *title = tg_queue_get_title (result->check);
  g_autoptr (GPtrArray) list = tg_findings_keep_check (report->findings, result->check);
  const guint count = tg_findings_count (list).n_standing;

  if (result->status == TG_CHECK_NOT_ASSESSABLE || result->status == TG_CHECK_OFF)
    return tg_report_say (report,
                          result->status == TG_CHECK_OFF ? _ ("The check “%s” is switched off.")
                                                         : _ ("The check “%s” could not be made."),
                          title);
  if (count == 0)
    return tg_report_say (report, _ ("The check “%s” has no finding in this scope."), title);
  return tg_report_say (
      report, ngettext ("The check “%s” has %s finding.", "The check “%s” has %s findings.", count),
      title, tg_report_say_count (report, count));
}

/* Ends an answer with what the scope hides of @types, and how @check stands. Either may be NULL. */
static void
conclude (TgReport *report, GString *answer, const char *types, const char *check)
{
  add_sentence (answer, types != NULL ? tg_report_say_missing (report, types) : "");
  add_sentence (answer, check != NULL ? say_check (report, check) : "");
  tg_document_add (report->document, TG_BLOCK_ANSWER, answer->str);
}

static const char *
say_version (TgReport *report, TgRow row, guint cell)
{
  const char *version = tg_report_say_cell (report, row, cell);

  return *version != '\0' ? tg_report_say (report, _ ("version %s"), version)
                          : _ ("an unnamed version");
}

/* @what may be NULL, for the version that each event is about. */
static void
name_approvals (TgReport *report, const GArray *rows, const char *what, GString *answer)
{
  for (guint i = 0; i < MIN (rows->len, MOST_NAMED); i++)
    {
      const TgRow row = g_array_index (rows, TgRow, i);
      const char *thing = what != NULL ? what : say_version (report, row, TG_PART_VERSION);
      const char *place = tg_report_say_cell (report, row, TG_COLUMN_SUBJECT);

      if (*place == '\0')
        place = tg_report_say_cell (report, row, TG_COLUMN_SITE);
      if (*place != '\0')
        thing = tg_report_say (report, _ ("%s for %s"), thing, place);
      add_sentence (answer, tg_report_say (report, _ ("On %s, %s approved %s."),
                                           tg_report_say_cell (report, row, TG_COLUMN_TIMESTAMP),
                                           tg_report_say_cell (report, row, TG_PART_WHO), thing));
    }
  add_sentence (answer, say_rest (report, rows->len));
}

void
tg_answer_approval (TgReport *report)
{
  const char *const types = "METADATA_VERSION_APPROVED";
  const GArray *rows = tg_report_find (report, report->rows, types);
  g_autoptr (GString) answer = g_string_new (NULL);

  if (rows->len == 0)
    {
      decline (report, _ ("This report cannot say who approved a design version."), types);
      return;
    }
  name_approvals (report, rows, NULL, answer);
  conclude (report, answer, types, "unapproved-design");
}

void
tg_answer_reconsent (TgReport *report)
{
  const char *const types = "RECONSENT_TRIGGERED";
  const GArray *rows = tg_report_find (report, report->rows, types);
  g_autoptr (GString) answer = g_string_new (NULL);

  if (rows->len == 0)
    {
      decline (report, _ ("This report cannot say when re-consent was called for."), types);
      return;
    }
  g_string_printf (answer,
                   ngettext ("The trail records %s call for re-consent, %s.",
                             "The trail records %s calls for re-consent, %s.", rows->len),
                   tg_report_say_count (report, rows->len), tg_report_say_period (report, rows));
  conclude (report, answer, types, "data-without-valid-consent");
}

void
tg_answer_battery (TgReport *report)
{
  const GArray *rows = tg_report_find (report, report->rows, TG_TYPES_ASSESSED);
  g_autoptr (GPtrArray) versions = tg_report_split (report, rows, TG_PART_ASSESSMENT_VERSION);
  g_autoptr (GString) answer = g_string_new (NULL);
  const char *question = _ ("This report cannot say which assessment version was used.");

  if (rows->len == 0)
    {
      decline (report, question, TG_TYPES_ASSESSED);
      return;
    }
  if (*tg_report_say_cell (report, tg_first_row (versions->pdata[0]), TG_PART_ASSESSMENT_VERSION)
      == '\0')
    {
      tg_document_addf (
          report->document, TG_BLOCK_CAUTION,
          _ ("%s Assessments were started or completed in %s, but none names a version."), question,
          tg_report_say_events (report, rows->len));
      return;
    }
  for (guint i = 0; i < MIN (versions->len, MOST_NAMED); i++)
    {
      const GArray *used = versions->pdata[i];

      add_sentence (answer, tg_report_say (report, _ ("Assessments ran under %s %s (%s)."),
                                           say_version (report, tg_first_row (used),
                                                        TG_PART_ASSESSMENT_VERSION),
                                           tg_report_say_period (report, used),
                                           tg_report_say_events (report, used->len)));
    }
  add_sentence (answer, say_rest (report, versions->len));
  conclude (report, answer, TG_TYPES_ASSESSED, "outdated-version");
}

GArray *
tg_answer_ai (TgReport *report)
{
  GArray *rows = tg_report_new_rows (report);
  g_autoptr (GString) answer = g_string_new (NULL);
  guint n_values = 0;

  TG_FOR_EACH (const TgRow, row, report->rows)
    {
      const TgEventType type = tg_events_get_type (report->study->events, *row);

      if (report->study->classes[*row] == TG_ROLE_AI
          || g_str_equal (tg_event_type_get_category (type), "AI_AGENT"))
        {
          g_array_append_val (rows, *row);
          n_values += tg_event_type_is_value (type);
        }
    }
  if (rows->len == 0)
    {
      decline (report, _ ("This report cannot say whether AI took part."), "AI_AGENT");
      return rows;
    }
  g_string_printf (answer,
                   _ ("AI took part: the trail records %s by or about AI agents, %s. Drafts "
                      "created: %u; accepted: %u; rejected: %u; applied: %u. Data values that an "
                      "agent wrote: %u."),
                   tg_report_say_events (report, rows->len), tg_report_say_period (report, rows),
                   tg_report_count (report, "AI_DRAFT_CREATED"),
                   tg_report_count (report, "AI_DRAFT_ACCEPTED"),
                   tg_report_count (report, "AI_DRAFT_REJECTED"),
                   tg_report_count (report, "AI_DRAFT_APPLIED"), n_values);
  conclude (report, answer, tg_report_count (report, "AI_AGENT") > 0 ? "AI_AGENT" : NULL, NULL);
  return rows;
}

void
tg_answer_overrides (TgReport *report)
{
  const GArray *rows = tg_report_find (report, report->rows, "OVERRIDE");
  g_autoptr (GString) answer = g_string_new (NULL);

  if (rows->len == 0)
    {
      decline (report, _ ("This report cannot say whether anything was overridden."), "OVERRIDE");
      return;
    }
  g_string_printf (answer,
                   ngettext ("The trail records %s override, %s.",
                             "The trail records %s overrides, %s.", rows->len),
                   tg_report_say_count (report, rows->len), tg_report_say_period (report, rows));
  conclude (report, answer, "OVERRIDE", "override-undocumented");
}

void
tg_answer_lock (TgReport *report)
{
  const char *const types = "DATA_LOCK_APPROVED";
  const GArray *rows = tg_report_find (report, report->rows, types);
  g_autoptr (GString) answer = g_string_new (NULL);

  if (rows->len == 0)
    decline (report, _ ("This report cannot say whether a lock was approved."), types);
  name_approvals (report, rows, _ ("a lock"), answer);
  if (rows->len == 0 && tg_report_count (report, "DATA_LOCKED DATA_UNLOCKED") == 0)
    return;
  add_sentence (
      answer,
      tg_report_say (report, _ ("Locks recorded: %s. Unlocks: %s."),
                     tg_report_say_count (report, tg_report_count (report, "DATA_LOCKED")),
                     tg_report_say_count (report, tg_report_count (report, "DATA_UNLOCKED"))));
  conclude (report, answer, rows->len > 0 ? types : NULL, "change-after-lock");
}
