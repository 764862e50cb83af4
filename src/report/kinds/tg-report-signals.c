/* Red signals on paper: each with its sentence, its plot, what else may explain it, and its
 * decision. They are read from the findings, so that they follow the scope and the reader. */
#include "case/snapshot/tg-snapshot-scores.h"
#include "report/charts/patterns/tg-pattern-chart.h"
#include "report/kinds/tg-report-episodes.h"

#define PLOT_WIDTH 760
#define PLOT_HEIGHT 270

/* A reader who may not see the peers has no signal to plot. */
static void
add_plot (TgReport *self, const TgFinding *finding)
{
  const TgColumn by = tg_finding_get_signal_group (finding);
  const char *key = tg_finding_get_text (finding, self->trail, by);
  TgPatterns *patterns = tg_snapshot_get_patterns (self->snapshot, by);
  const TgSignal *signal =
      tg_patterns_find_signal (patterns, tg_finding_get_pattern_test (finding), key);
  g_autoptr (TgChart) plot =
      signal != NULL ? tg_pattern_chart_new (patterns, signal->column, signal->group) : NULL;

  if (plot != NULL)
    tg_document_add_chart (self->document, plot, PLOT_WIDTH, PLOT_HEIGHT);
}

static void
add_signal (TgReport *self, const TgQueueItem *item)
{
  const TgFinding *finding = item->finding;
  const TgPatternTest *test = tg_finding_get_pattern_test (finding);
  g_autofree char *title = tg_signal_finding_dup_title (finding);
  g_autoptr (GString) standing = g_string_new (NULL);

  tg_report_append_standing (self, item, standing);
  tg_document_add (self->document, TG_BLOCK_HEADING, title);
  tg_document_add (self->document, TG_BLOCK_TEXT, tg_finding_get_summary (finding));
  add_plot (self, finding);
  tg_document_add_fact (self->document, _ ("Innocent explanations"), _ (test->innocent));
  tg_document_add_fact (self->document, _ ("Decision"),
                        tg_report_say (self, "%s  [%s]", standing->str, finding->id));
}

static int
compare_owners (gconstpointer a, gconstpointer b)
{
  const TgFinding *first = (*(const TgQueueItem *const *) a)->finding;
  const TgFinding *second = (*(const TgQueueItem *const *) b)->finding;
  const TgColumn by = tg_finding_get_signal_group (first);

  if (by != tg_finding_get_signal_group (second))
    return by == TG_COLUMN_SITE ? -1 : 1;
  return tg_text_compare_natural (tg_finding_get_text (first, first->trail, by),
                                  tg_finding_get_text (second, second->trail, by));
}

void
tg_report_add_signals (TgReport *self, const GPtrArray *list, const char *chapter)
{
  g_autoptr (GPtrArray) signals = g_ptr_array_new ();

  for (guint i = 0; i < list->len; i++)
    {
      const TgQueueItem *item = list->pdata[i];

      if (item->status != TG_FINDING_LAPSED && tg_finding_get_pattern_test (item->finding) != NULL)
        g_ptr_array_add (signals, list->pdata[i]);
    }
  if (signals->len > 0 && chapter != NULL)
    {
      tg_document_add (self->document, TG_BLOCK_CHAPTER, chapter);
      tg_document_add (
          self->document, TG_BLOCK_NOTE,
          _ ("These differ from their peers by more than chance and the usual variation explain. "
             "That is a reason to look at the source records, and no proof of a fault."));
    }
  g_ptr_array_sort (signals, compare_owners);
  for (guint i = 0; i < signals->len; i++)
    add_signal (self, signals->pdata[i]);
}
