#include "report/kinds/tg-report-gaps.h"

#include "analysis/checks/tg-signal-findings.h"
#include "analysis/checks/tg-use-case.h"
#include "report/kinds/tg-report-parts.h"

#define MOST_CAUSES 4
#define MOST_CHECKS_NAMED 2
#define MOST_CONCERNS_NAMED 3

/* "" if there is none. */
static const char *
say_gaps (TgReport *self, TgGapCounts counts)
{
  g_autoptr (GString) text = g_string_new (NULL);

  if (counts.n_not_run > 0)
    tg_text_add_sentence (text,
                          ngettext ("%u of the %u checks could not be made.",
                                    "%u of the %u checks could not be made.", counts.n_not_run),
                          counts.n_not_run, counts.n_checks);
  if (counts.n_off > 0)
    tg_text_add_sentence (text,
                          ngettext ("The plan switches %u check off.",
                                    "The plan switches %u checks off.", counts.n_off),
                          counts.n_off);
  if (counts.n_in_part > 0)
    tg_text_add_sentence (text,
                          ngettext ("%u check was made with a reservation.",
                                    "%u checks were made with a reservation.", counts.n_in_part),
                          counts.n_in_part);
  return tg_report_say (self, "%s", text->str);
}

void
tg_report_add_gaps_caution (TgReport *self)
{
  const char *gaps = say_gaps (self, tg_queue_tally_gaps (tg_snapshot_get_queue (self->snapshot)));

  if (*gaps != '\0')
    tg_document_addf (self->document, TG_BLOCK_CAUTION, _ ("%s The Audit Trail Review says why."),
                      gaps);
}

static void
append_use_cases (TgReport *self, GString *text)
{
  g_autoptr (GPtrArray) unseen = g_ptr_array_new (), parts = g_ptr_array_new ();
  g_autofree char *titles = NULL, *extents = NULL;
  guint n_whole = 0, n_partial;

  for (guint i = 0; i < TG_N_PAPER_USE_CASES; i++)
    {
      g_autoptr (TgCoverage) coverage =
          tg_coverage_new (tg_snapshot_get_results (self->snapshot), tg_use_cases_get (i));

      n_whole += coverage->n_assessed == coverage->n_checks;
      if (coverage->n_assessed == 0)
        g_ptr_array_add (
            unseen, (gpointer) tg_report_say (self, _ ("“%s”"), _ (tg_use_cases_get (i)->title)));
    }
  n_partial = TG_N_PAPER_USE_CASES - n_whole - unseen->len;
  if (n_whole > 0)
    g_ptr_array_add (parts, (gpointer) tg_report_say (self, _ ("%u in full"), n_whole));
  if (n_partial > 0)
    g_ptr_array_add (parts, (gpointer) tg_report_say (self, _ ("%u in part"), n_partial));
  if (unseen->len > 0)
    g_ptr_array_add (parts, (gpointer) tg_report_say (self, _ ("%u not at all"), unseen->len));
  extents = tg_names_join (parts, parts->len);
  titles = tg_names_join (unseen, MOST_CONCERNS_NAMED);
  tg_text_add_sentence (
      text, _ ("Of the %d use cases of audit trail review, this evidence and plan cover %s."),
      TG_N_PAPER_USE_CASES, extents);
  if (unseen->len > 0 && unseen->len <= MOST_CONCERNS_NAMED)
    tg_text_add_sentence (text, _ ("Nothing can be said of %s."), titles);
}

static gboolean
is_held_up_by (const TgCheckResult *result, const char *why)
{
  for (guint i = 0; i < result->why_lines->len; i++)
    if (g_str_equal (tg_messages_get_text (result->why_lines, i), why))
      return TRUE;
  return FALSE;
}

/* What holds up the most and the gravest of the @unmade TgCheckResult. */
static const char *
find_main_cause (const GPtrArray *unmade)
{
  const char *best = NULL;
  guint most = 0;

  for (guint i = 0; i < unmade->len; i++)
    {
      const TgMessages *lines = ((const TgCheckResult *) unmade->pdata[i])->why_lines;

      for (guint line = 0; line < lines->len; line++)
        {
          const char *why = tg_messages_get_text (lines, line);
          guint weight = 0;

          for (guint k = 0; k < unmade->len; k++)
            if (is_held_up_by (unmade->pdata[k], why))
              weight +=
                  TG_SEVERITY_LOW + 1 - ((const TgCheckResult *) unmade->pdata[k])->check->severity;
          if (weight > most)
            {
              most = weight;
              best = why;
            }
        }
    }
  return best;
}

/* Takes the checks that it names out of @unmade. A pattern's title says little by itself. */
static void
add_main_cause (TgReport *self, GPtrArray *unmade, guint rank)
{
  const char *why = find_main_cause (unmade);
  g_autoptr (GPtrArray) titles = g_ptr_array_new ();
  g_autofree char *list = NULL;
  guint n_patterns = 0;

  for (guint i = 0; i < unmade->len;)
    if (is_held_up_by (unmade->pdata[i], why))
      {
        const TgCheck *check =
            ((const TgCheckResult *) g_ptr_array_remove_index (unmade, i))->check;

        n_patterns += tg_check_get_pattern_test (check) != NULL;
        g_ptr_array_add (titles, (gpointer) tg_queue_get_title (check));
      }
    else
      i++;
  if (n_patterns == titles->len && n_patterns > MOST_CHECKS_NAMED)
    list = g_strdup_printf (ngettext ("%u test of patterns", "%u tests of patterns", n_patterns),
                            n_patterns);
  else
    list = tg_names_join (titles, MOST_CHECKS_NAMED);
  tg_document_add_point (self->document, list, why, rank);
}

static GPtrArray *
list_unmade (const TgQueue *queue)
{
  GPtrArray *unmade = g_ptr_array_new ();

  for (guint i = 0; i < tg_queue_get_n_checks (queue); i++)
    {
      const TgCheckResult *result = tg_queue_get_check (queue, i);

      if (result->status == TG_CHECK_NOT_ASSESSABLE && result->why_lines != NULL
          && result->why_lines->len > 0)
        g_ptr_array_add (unmade, (gpointer) result);
    }
  return unmade;
}

void
tg_report_add_gaps (TgReport *self, const char *reservations, guint rank)
{
  const char *gaps = say_gaps (self, tg_queue_tally_gaps (tg_snapshot_get_queue (self->snapshot)));
  g_autoptr (GPtrArray) unmade = list_unmade (tg_snapshot_get_queue (self->snapshot));
  g_autoptr (GString) text = g_string_new (*gaps != '\0' ? gaps : _ ("Every check was made."));

  append_use_cases (self, text);
  if (*gaps != '\0')
    tg_text_add_sentence (text, _ ("Where a check was not made, having no finding shows nothing."));
  if (*reservations != '\0')
    tg_text_add_sentence (text, "%s", reservations);
  tg_document_add (self->document, TG_BLOCK_TEXT, text->str);
  for (guint i = 0; i < MOST_CAUSES && unmade->len > 0; i++)
    add_main_cause (self, unmade, rank + 2 * i);
}
