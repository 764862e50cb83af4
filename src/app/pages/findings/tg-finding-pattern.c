#include "app/pages/findings/tg-finding-pattern.h"

#include "app/models/tg-work.h"
#include "app/widgets/tg-drill.h"
#include "case/snapshot/tg-snapshot-scores.h"
#include "core/tg-i18n.h"
#include "report/charts/patterns/tg-pattern-chart.h"

#define PLOT_HEIGHT 290

TgChartView *
tg_box_add_finding_chart (GtkBox *box, TgSession *session, int height)
{
  TgChartView *view = g_object_new (TG_TYPE_CHART_VIEW, "height-request", height, NULL);

  tg_chart_view_set_session (view, session);
  gtk_widget_set_vexpand (GTK_WIDGET (view), FALSE);
  gtk_widget_add_css_class (GTK_WIDGET (view), "finding-chart");
  gtk_box_append (box, GTK_WIDGET (view));
  return view;
}

typedef struct
{
  TgSnapshot *snapshot;
  const TgPatternTest *test;
  TgColumn by;
  char *key;
  TgChart *chart; /* NULL for a reader who may not see the figures. */
} Job;

/* The finding may have come from the cache, so the patterns may have yet to be worked out. */
static gboolean
draw (gpointer data, const TgProgress *progress, GError **error)
{
  Job *job = data;
  TgPatterns *patterns = tg_snapshot_get_patterns (job->snapshot, job->by);
  const TgSignal *signal = tg_patterns_find_signal (patterns, job->test, job->key);

  if (signal != NULL)
    job->chart = tg_pattern_chart_new (patterns, signal->column, signal->group);
  return TRUE;
}

static void
show (gpointer view, gpointer data, const GError *error)
{
  const Job *job = data;

  gtk_widget_set_visible (view, job->chart != NULL);
  tg_chart_view_set_chart (view, job->chart);
  tg_chart_view_set_note (view, "");
}

static void
free_job (gpointer data)
{
  Job *job = data;

  g_clear_pointer (&job->chart, tg_chart_unref);
  tg_snapshot_unref (job->snapshot);
  g_free (job->key);
  g_free (job);
}

void
tg_box_add_finding_pattern (GtkBox *box, TgSession *session, const TgSnapshot *snapshot,
                            const TgFinding *finding)
{
  static const TgWork work = { draw, show, NULL, free_job };
  const TgPatternTest *test = tg_finding_get_pattern_test (finding);

  if (test == NULL)
    return;

  const TgColumn by = tg_finding_get_signal_group (finding);
  const char *key = tg_finding_get_text (finding, finding->trail, by);
  TgChartView *view = tg_box_add_finding_chart (box, session, PLOT_HEIGHT);
  GtkWidget *button =
      g_object_new (GTK_TYPE_BUTTON, "label", _ ("Open in Patterns"), "halign", GTK_ALIGN_END,
                    "css-classes", (const char *[]){ "flat", "accent", NULL }, NULL);
  const Job job = { tg_snapshot_ref ((TgSnapshot *) snapshot), test, by, g_strdup (key), NULL };

  tg_chart_view_set_note (view, _ ("Drawing…"));
  tg_work_start (&work, view, g_memdup2 (&job, sizeof job), NULL);
  tg_drill_attach_action (button, "patterns", "patterns.show-signal",
                          g_variant_new ("(sss)", tg_column_get_name (by), key, test->id));
  g_object_bind_property (view, "visible", button, "visible", G_BINDING_DEFAULT);
  gtk_box_append (box, button);
}
