/* The words are shown at once. The plot and the tables follow from a worker. */
#include "app/pages/patterns/tg-signal-view.h"

#include "app/dialogs/tg-sign-dialog.h"
#include "app/models/tg-work.h"
#include "app/pages/patterns/tg-signal-records.h"
#include "app/widgets/tg-chart-view.h"
#include "app/widgets/tg-profile-link.h"
#include "app/widgets/tg-signature-card.h"
#include "app/widgets/tg-table-view.h"
#include "app/widgets/tg-tags.h"
#include "app/widgets/tg-widgets.h"
#include "case/snapshot/tg-snapshot-scores.h"
#include "core/tg-i18n.h"

typedef struct
{
  TgPatterns *patterns;
  guint group, test;
  const TgPatternColumn *column;

  TgSketch *sketch;
  TgChart *chart;
  TgTable *records, *items;
  GPtrArray *columns; /* TgPatternColumn, for the rows of @items. */
} Job;

struct _TgSignalView
{
  AdwBin parent_instance;

  AdwBin *name;
  GtkLabel *test_title, *verdict, *standing, *figures, *sentence, *innocent;
  GtkWidget *decide, *switcher, *explanations;
  GtkStack *tabs;
  GtkStackPage *decisions_tab;
  GtkBox *decisions;
  TgChartView *plot;
  TgTableView *items;
  TgSignalRecords *records;

  TgSession *session;
  GCancellable *sketching;
  TgPatterns *patterns;
  guint group, test;
  GPtrArray *columns;
};

G_DEFINE_FINAL_TYPE (TgSignalView, tg_signal_view, ADW_TYPE_BIN)

static void
job_free (gpointer data)
{
  Job *job = data;

  g_clear_pointer (&job->sketch, tg_sketch_free);
  g_clear_pointer (&job->chart, tg_chart_unref);
  g_clear_pointer (&job->records, tg_table_unref);
  g_clear_pointer (&job->items, tg_table_unref);
  g_clear_pointer (&job->columns, g_ptr_array_unref);
  tg_patterns_unref (job->patterns);
  g_free (job);
}

static gboolean
sketch (gpointer data, const TgProgress *progress, GError **error)
{
  Job *job = data;

  if (g_cancellable_set_error_if_cancelled (progress->cancellable, error))
    return FALSE;
  job->sketch = tg_sketch_new (job->patterns, job->column, job->group);
  job->chart = tg_sketch_dup_chart (job->sketch);
  job->records = tg_sketch_dup_records (job->sketch, tg_sketch_get_sightings (job->sketch));
  job->columns = tg_patterns_list_columns (job->patterns, job->test, job->group);
  job->items = tg_pattern_columns_table_new (job->patterns, job->columns, job->group);
  return TRUE;
}

static void
show_sketch (gpointer owner, gpointer data, const GError *error)
{
  TgSignalView *self = owner;
  Job *job = data;

  if (error != NULL)
    return;
  g_clear_pointer (&self->columns, g_ptr_array_unref);
  self->columns = g_steal_pointer (&job->columns);
  tg_chart_view_set_chart (self->plot, job->chart);
  tg_chart_view_set_note (self->plot, "");
  tg_table_view_set_table (self->items, job->items, NULL);
  tg_signal_records_show (self->records, self->session, g_steal_pointer (&job->sketch),
                          job->records);
}

static void
clear_sketch (TgSignalView *self)
{
  tg_work_cancel (&self->sketching);
  g_clear_pointer (&self->columns, g_ptr_array_unref);
  tg_chart_view_set_chart (self->plot, NULL);
  tg_table_view_set_table (self->items, NULL, NULL);
  tg_signal_records_show (self->records, self->session, NULL, NULL);
}

static void
show_column (TgSignalView *self, const TgPatternColumn *column)
{
  static const TgWork work = { sketch, show_sketch, NULL, job_free };
  const Job job = { tg_patterns_ref (self->patterns), self->group, self->test, .column = column };
  g_autoptr (TgMessage) sentence = tg_patterns_describe (self->patterns, column, self->group);

  gtk_label_set_text (self->sentence, tg_message_get_text (sentence));
  tg_chart_view_set_chart (self->plot, NULL);
  tg_chart_view_set_note (self->plot, _ ("Drawing…"));
  gtk_stack_set_visible_child_name (self->tabs, "plot");
  tg_work_start (&work, self, g_memdup2 (&job, sizeof job), &self->sketching);
}

static void
on_item_opened (TgSignalView *self, guint position)
{
  if (self->columns != NULL && position < self->columns->len)
    show_column (self, self->columns->pdata[position]);
}

static const TgCohortGroup *
get_group (TgSignalView *self, guint index)
{
  return tg_cohort_get_group (tg_patterns_get_cohort (self->patterns), index);
}

/* A mark of the group's own lists its records, and a peer's turns to that peer. */
static gboolean
on_mark_activated (TgSignalView *self, guint id)
{
  const TgListing *listing =
      tg_chart_get_listing (tg_chart_area_get_chart (tg_chart_view_get_area (self->plot)), id);

  if (listing == NULL)
    return FALSE;
  if (listing->group == self->group)
    {
      tg_signal_records_narrow (self->records, listing->sightings);
      gtk_stack_set_visible_child_name (self->tabs, "records");
    }
  else if (listing->group != TG_INDEX_NONE)
    gtk_widget_activate_action (GTK_WIDGET (self), "patterns.show-signal", "(sss)",
                                tg_column_get_name (tg_patterns_get_cohort (self->patterns)->by),
                                get_group (self, listing->group)->key,
                                tg_pattern_tests_get (self->test)->id);
  return TRUE;
}

/* NULL unless the signal is red. */
static const TgQueueItem *
find_finding (TgSignalView *self)
{
  const TgSnapshot *snapshot = tg_session_get_snapshot (self->session);
  const TgFinding *finding;

  if (self->patterns == NULL || !tg_snapshot_is_checked (snapshot)
      || !tg_snapshot_has_study (snapshot, tg_patterns_get_cohort (self->patterns)->study))
    return NULL;
  finding = tg_snapshot_find_signal_finding (snapshot, tg_patterns_get_cohort (self->patterns)->by,
                                             get_group (self, self->group)->key,
                                             tg_pattern_tests_get (self->test));
  return finding != NULL ? tg_queue_find (tg_snapshot_get_queue (snapshot), finding->id) : NULL;
}

static void
show_review (TgSignalView *self)
{
  const TgQueueItem *item = find_finding (self);

  tg_box_clear (self->decisions);
  gtk_widget_set_visible (self->decide, item != NULL);
  gtk_stack_page_set_visible (self->decisions_tab, item != NULL && item->decision != NULL);
  tg_tag_set (self->standing, item != NULL ? _ ("Waiting for a decision") : NULL, "quiet");
  if (item == NULL)
    return;
  if (item->status != TG_FINDING_OPEN)
    tg_tag_set_standing (self->standing, item);
  (tg_queue_item_is_waiting (item) ? gtk_widget_add_css_class : gtk_widget_remove_css_class) (
      self->decide, "suggested-action");
  tg_box_add_decision_history (self->decisions, tg_session_get_snapshot (self->session),
                               item->finding->id);
}

static void
decide (GtkWidget *widget, const char *action, GVariant *parameter)
{
  TgSignalView *self = TG_SIGNAL_VIEW (widget);
  const TgQueueItem *item = find_finding (self);
  g_autoptr (GPtrArray) items = g_ptr_array_new ();

  if (item == NULL)
    return;
  g_ptr_array_add (items, (gpointer) item);
  tg_sign_dialog_present (widget, self->session, tg_session_get_snapshot (self->session), items,
                          TG_N_VERDICTS);
}

static void
show_heading (TgSignalView *self, const TgSignal *signal)
{
  static const char *const styles[] = { "quiet", "quiet", "settled", "attention", "high" };
  const TgPatternTest *test = tg_pattern_tests_get (self->test);
  const TgCohortGroup *group = get_group (self, self->group);
  const TgColumn by = tg_patterns_get_cohort (self->patterns)->by;
  const gboolean is_number = group->label[strspn (group->label, "0123456789")] == '\0';
  g_autofree char *name = is_number ? g_strjoin (" ", tg_column_get_title (by), group->label, NULL)
                                    : g_strdup (group->label);
  g_autofree char *figures = tg_signal_dup_figures (signal);

  adw_bin_set_child (self->name, tg_profile_link_new (by, group->key, name));
  g_object_set (self->test_title, "label", _ (test->title), "tooltip-text", _ (test->description),
                NULL);
  tg_tag_set (self->verdict, tg_signal_get_verdict (signal), styles[signal->flag]);
  gtk_label_set_text (self->figures, figures != NULL ? figures : _ (test->description));
  gtk_label_set_text (self->innocent, _ (test->innocent));
}

void
tg_signal_view_show (TgSignalView *self, TgPatterns *patterns, guint group, guint test)
{
  const TgSignal *signal = tg_patterns_get_test_signal (patterns, test, group);
  g_autofree char *why = tg_patterns_dup_why_unscored (patterns, test, group);
  g_autoptr (TgPatterns) previous = self->patterns;

  self->patterns = tg_patterns_ref (patterns);
  if (previous == patterns && self->group == group && self->test == test)
    return;
  self->group = group;
  self->test = test;
  clear_sketch (self);
  show_heading (self, signal);
  show_review (self);
  gtk_widget_set_visible (self->switcher, why == NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->tabs), why == NULL);
  gtk_widget_set_visible (self->explanations, why == NULL);
  if (why != NULL)
    gtk_label_set_text (self->sentence, why);
  else
    show_column (self, signal->column);
}

void
tg_signal_view_set_session (TgSignalView *self, TgSession *session)
{
  self->session = g_object_ref (session);
  tg_chart_view_set_session (self->plot, session);
  tg_session_watch (session, "snapshot", G_CALLBACK (show_review), self);
}

static void
tg_signal_view_finalize (GObject *object)
{
  TgSignalView *self = TG_SIGNAL_VIEW (object);

  tg_work_cancel (&self->sketching);
  g_clear_pointer (&self->columns, g_ptr_array_unref);
  tg_work_discard (self->patterns, (GDestroyNotify) tg_patterns_unref);
  g_clear_object (&self->session);
  G_OBJECT_CLASS (tg_signal_view_parent_class)->finalize (object);
}

static void
tg_signal_view_class_init (TgSignalViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tg_signal_view_finalize;
  g_type_ensure (TG_TYPE_CHART_VIEW);
  g_type_ensure (TG_TYPE_SIGNAL_RECORDS);
  g_type_ensure (TG_TYPE_TABLE_VIEW);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/pages/patterns/signal-view.ui");
  gtk_widget_class_bind_template_child (widget_class, TgSignalView, name);
  gtk_widget_class_bind_template_child (widget_class, TgSignalView, test_title);
  gtk_widget_class_bind_template_child (widget_class, TgSignalView, verdict);
  gtk_widget_class_bind_template_child (widget_class, TgSignalView, standing);
  gtk_widget_class_bind_template_child (widget_class, TgSignalView, figures);
  gtk_widget_class_bind_template_child (widget_class, TgSignalView, sentence);
  gtk_widget_class_bind_template_child (widget_class, TgSignalView, innocent);
  gtk_widget_class_bind_template_child (widget_class, TgSignalView, decide);
  gtk_widget_class_bind_template_child (widget_class, TgSignalView, switcher);
  gtk_widget_class_bind_template_child (widget_class, TgSignalView, explanations);
  gtk_widget_class_bind_template_child (widget_class, TgSignalView, tabs);
  gtk_widget_class_bind_template_child (widget_class, TgSignalView, decisions_tab);
  gtk_widget_class_bind_template_child (widget_class, TgSignalView, decisions);
  gtk_widget_class_bind_template_child (widget_class, TgSignalView, plot);
  gtk_widget_class_bind_template_child (widget_class, TgSignalView, items);
  gtk_widget_class_bind_template_child (widget_class, TgSignalView, records);
  gtk_widget_class_bind_template_callback (widget_class, on_mark_activated);
  gtk_widget_class_install_action (widget_class, "signal.decide", NULL, decide);
}

static void
tg_signal_view_init (TgSignalView *self)
{
  static const TgTableDelegate delegate = { 0 };

  gtk_widget_init_template (GTK_WIDGET (self));
  tg_table_view_set_delegate (self->items, &delegate, self);
  tg_table_view_open_on_click (self->items, G_CALLBACK (on_item_opened));
}
