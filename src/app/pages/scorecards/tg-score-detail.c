/* Charts are made on a worker; what is on screen always belongs to one finished job. */
#include "app/pages/scorecards/tg-score-detail.h"

#include "app/models/tg-work.h"
#include "app/widgets/tg-chart-view.h"
#include "app/widgets/tg-table-view.h"
#include "core/tg-i18n.h"
#include "core/tg-text-list.h"
#include "report/charts/tg-score-charts.h"
#include "report/charts/tg-score-words.h"
#include "report/tables/tg-event-tables.h"

#define LEAST_GAUGES_WIDTH 600

/* Beside the columns of events. */
#define AMOUNT_COLUMN TG_N_COLUMNS

typedef struct
{
  TgSelection *selection;
  TgScorecard *card;
  const TgScoredGroup *group;
  TgIndicatorId id;
  TgScoreCharts *charts;
} Cell;

struct _TgScoreDetail
{
  AdwBin parent_instance;

  GtkLabel *verdict, *why, *about, *method, *events_title;
  TgChartView *views[TG_N_SCORE_CHARTS];
  TgChartView *across;
  TgTableView *events;

  TgSession *session;
  GCancellable *charting;
  Cell shown;
  gboolean shows_site_time;
  GArray *deliveries;
};

G_DEFINE_FINAL_TYPE (TgScoreDetail, tg_score_detail, ADW_TYPE_BIN)

static void
cell_clear (Cell *cell)
{
  g_clear_pointer (&cell->selection, tg_selection_unref);
  g_clear_pointer (&cell->card, tg_scorecard_unref);
  g_clear_pointer (&cell->charts, tg_score_charts_free);
}

static void
cell_free (gpointer cell)
{
  cell_clear (cell);
  g_free (cell);
}

static gboolean
is_current (TgScoreDetail *self)
{
  return self->shown.charts != NULL
         && tg_snapshot_has_study (tg_session_get_snapshot (self->session),
                                   self->shown.selection->measures->study);
}

static const TgContribution *
get_event (TgScoreDetail *self, guint position)
{
  return &g_array_index (self->shown.charts->events, TgContribution, position);
}

typedef struct
{
  TgTrail *trail;
  GArray *events; /* TgContribution */
  TgIndicatorId id;
  gboolean site_time;
} Contributions;

static TgTone
append_contribution (gconstpointer data, guint row, guint column, GString *out)
{
  const Contributions *all = data;
  const TgContribution *one = &g_array_index (all->events, TgContribution, row);
  g_autofree char *amount =
      column == AMOUNT_COLUMN ? tg_indicator_format (all->id, one->amount) : NULL;

  if (!tg_table_append_text (out, amount))
    tg_event_append_label (all->trail, one->row, column, all->site_time, out);
  return TG_TONE_PLAIN;
}

static void
free_contributions (gpointer data)
{
  tg_trail_unref (((Contributions *) data)->trail);
  g_array_unref (((Contributions *) data)->events);
  g_free (data);
}

static void
on_event_activated (TgScoreDetail *self, guint position)
{
  if (is_current (self))
    tg_session_show_row (self->session, get_event (self, position)->row);
}

static void
open_all_events (TgScoreDetail *self)
{
  if (is_current (self))
    tg_chart_view_open_mark (self->views[TG_SCORE_GAUGES], 0);
}

static char *
dup_events_title (TgIndicatorId id, guint count)
{
  return tg_text_with_count (id == TG_INDICATOR_SDV_RATE ? _ ("Values Not Verified (%s)")
                             : id == TG_INDICATOR_MISSING_VISIT_RATE
                                 ? _ ("First Visits of Subjects Who Missed One (%s)")
                                 : _ ("Events Behind It (%s)"),
                             count);
}

static TgTable *
tabulate_events (TgScoreDetail *self)
{
  static const TgTableSource source = { .append_label = append_contribution,
                                        .free_data = free_contributions };
  static const struct
  {
    TgColumn column;
    int width;
  } columns[] = {
    { TG_COLUMN_TIMESTAMP, 0 },  { TG_COLUMN_SUBJECT, 0 },    { TG_COLUMN_VISIT, 90 },
    { TG_COLUMN_FORM, 110 },     { TG_COLUMN_ITEM, 110 },     { TG_COLUMN_TYPE, 80 },
    { TG_COLUMN_OLD_VALUE, 90 }, { TG_COLUMN_NEW_VALUE, 90 }, { TG_COLUMN_USER, 90 }
  };
  const Contributions all = {
    tg_trail_ref (tg_snapshot_get_trail (tg_session_get_snapshot (self->session))),
    g_array_ref (self->shown.charts->events), self->shown.id, self->shows_site_time
  };
  TgTable *table = tg_table_new_lazy (NULL, all.events->len, &source, g_memdup2 (&all, sizeof all));

  if (tg_indicator_get (all.id)->kind == TG_KIND_MEAN)
    tg_table_add_column (
        table, &(TgTableColumn){ .title = N_ ("Took"), .id = AMOUNT_COLUMN, .width = 100 });
  for (gsize i = 0; i < G_N_ELEMENTS (columns); i++)
    {
      const TgTableColumn column = tg_event_table_column (
          columns[i].column, columns[i].width, columns[i].width > 0 ? TG_TABLE_EXPANDS : 0);

      tg_table_add_column (table, &column);
    }
  return table;
}

static void
show_events (TgScoreDetail *self)
{
  g_autofree char *title = dup_events_title (self->shown.id, self->shown.charts->events->len);
  g_autoptr (TgTable) table = is_current (self) ? tabulate_events (self) : NULL;

  gtk_label_set_text (self->events_title, title);
  tg_table_view_set_table (self->events, table,
                           table == NULL ? NULL
                           : self->shown.group->scores[self->shown.id].sum.ratio.y > 0
                                   && self->shown.id != TG_INDICATOR_SDV_RATE
                               ? _ ("What it counts comes from datasets, which Sources shows.")
                               : _ ("There are none."));
}

/* Events that were read for another reader must not stay on show. */
static void
follow_session (TgScoreDetail *self)
{
  const gboolean site_time = tg_session_get_site_time (self->session);
  const gboolean is_stale = site_time != self->shows_site_time || !is_current (self);

  self->shows_site_time = site_time;
  if (is_stale && self->shown.charts != NULL)
    show_events (self);
}

static void
show_about (TgScoreDetail *self)
{
  static const char *const styles[] = { "dim-label", "dim-label", "success", "warning", "error" };
  const Cell *cell = &self->shown;
  const TgScore *score = &cell->group->scores[cell->id];
  const guint n_skipped = cell->card->n_skipped[cell->id];
  g_autofree char *method = tg_norm_explain (&cell->card->norms[cell->id]);
  g_autofree char *published = g_strdup_printf (
      /* Translators: the first %s names a statistical method, and the second is further sentences.
       */
      _ ("Below are three common ways to judge it. They are for reference, and do not decide the "
         "verdict. The first counts standard deviations (SD). The second shows how far it is from "
         "what chance would give (%s). %s"),
      tg_method_get_label (cell->card->norms[cell->id].method), method);
  g_autofree char *why = tg_score_explain (score, &cell->card->norms[cell->id], cell->id);
  g_autofree char *ground = tg_score_explain_ground (score);
  g_autofree char *parts = tg_indicator_format_ratio (cell->id, score->sum.ratio);
  g_autoptr (GString) text = g_string_new (_ (tg_indicator_get (cell->id)->description));

  if (n_skipped > 0)
    g_string_append_printf (
        g_string_append_c (text, ' '),
        _ ("Not counted in the whole study, because a date or a time zone is missing: %u."),
        n_skipped);
  g_string_append_printf (text, " %s", ground);
  gtk_label_set_text (self->about, text->str);
  gtk_label_set_text (self->why, why);
  gtk_label_set_text (self->verdict, tg_flag_get_label (score->verdict.flag));
  gtk_widget_set_css_classes (GTK_WIDGET (self->verdict),
                              (const char *[]){ "title-4", styles[score->verdict.flag], NULL });
  gtk_label_set_text (self->method, published);
  tg_chart_view_set_note (self->views[TG_SCORE_GAUGES], parts);
}

static void
show_deliveries (TgScoreDetail *self)
{
  const Cell *cell = &self->shown;
  g_autoptr (TgChart) chart =
      self->deliveries != NULL && cell->charts != NULL
          ? tg_delivery_chart_new (self->deliveries, cell->card->by, cell->group->key, cell->id)
          : NULL;

  tg_chart_view_set_chart (self->across, chart);
  tg_chart_view_set_note (self->across,
                          chart != NULL ? _ ("Whole study") : _ ("Scoring earlier deliveries…"));
}

static gboolean
make_charts (gpointer job, const TgProgress *progress, GError **error)
{
  Cell *cell = job;

  if (g_cancellable_set_error_if_cancelled (progress->cancellable, error))
    return FALSE;
  cell->charts = tg_score_charts_new (cell->selection, cell->card, cell->group, cell->id);
  return TRUE;
}

static void
show_charts (gpointer owner, gpointer job, const GError *error)
{
  TgScoreDetail *self = owner;

  if (error != NULL)
    return;
  cell_clear (&self->shown);
  self->shown = *(Cell *) job;
  *(Cell *) job = (Cell){ 0 };
  for (TgScoreChart chart = 0; chart < TG_N_SCORE_CHARTS; chart++)
    tg_chart_view_set_chart (self->views[chart], self->shown.charts->charts[chart]);
  show_about (self);
  show_events (self);
  show_deliveries (self);
  gtk_widget_set_sensitive (GTK_WIDGET (self), TRUE);
}

void
tg_score_detail_show (TgScoreDetail *self, TgSelection *selection, TgScorecard *card,
                      const TgScoredGroup *group, TgIndicatorId id)
{
  static const TgWork work = { make_charts, show_charts, NULL, cell_free };
  const Cell cell = { tg_selection_ref (selection), tg_scorecard_ref (card), group, id, NULL };

  tg_work_start (&work, self, g_memdup2 (&cell, sizeof cell), &self->charting);
}

void
tg_score_detail_set_deliveries (TgScoreDetail *self, GArray *deliveries)
{
  g_clear_pointer (&self->deliveries, g_array_unref);
  self->deliveries = deliveries != NULL ? g_array_ref (deliveries) : NULL;
  show_deliveries (self);
}

static gboolean
on_peer_activated (TgScoreDetail *self, guint index)
{
  g_signal_emit_by_name (self, "peer-activated",
                         tg_scorecard_get_group (self->shown.card, index)->key, self->shown.id);
  return TRUE;
}

/* Narrowing the scope to a subject or a month would leave no peers, so these marks open events. */
static gboolean
open_events (TgChartView *view, guint id)
{
  tg_chart_view_open_mark (view, id);
  return TRUE;
}

/* Row numbers mean nothing in another trail. */
static void
on_case_changed (TgScoreDetail *self)
{
  gtk_widget_set_sensitive (GTK_WIDGET (self), is_current (self));
  follow_session (self);
}

void
tg_score_detail_set_session (TgScoreDetail *self, TgSession *session)
{
  self->session = g_object_ref (session);
  self->shows_site_time = tg_session_get_site_time (session);
  tg_session_watch (session, "place", G_CALLBACK (follow_session), self);
  tg_session_watch (session, "site-time", G_CALLBACK (follow_session), self);
  tg_session_watch (session, "snapshot", G_CALLBACK (on_case_changed), self);
  tg_chart_view_set_session (self->across, session);
  for (TgScoreChart chart = 0; chart < TG_N_SCORE_CHARTS; chart++)
    {
      tg_chart_view_set_session (self->views[chart], session);
      if (chart != TG_SCORE_FUNNEL)
        g_signal_connect (self->views[chart], "mark-activated", G_CALLBACK (open_events), NULL);
    }
}

static void
tg_score_detail_finalize (GObject *object)
{
  TgScoreDetail *self = TG_SCORE_DETAIL (object);

  tg_work_cancel (&self->charting);
  cell_clear (&self->shown);
  g_clear_pointer (&self->deliveries, g_array_unref);
  g_clear_object (&self->session);
  G_OBJECT_CLASS (tg_score_detail_parent_class)->finalize (object);
}

static void
tg_score_detail_class_init (TgScoreDetailClass *klass)
{
  static const char *const names[TG_N_SCORE_CHARTS] = { "gauges",     "funnel",   "trend",
                                                        "by_subject", "by_visit", "by_form" };
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tg_score_detail_finalize;
  g_signal_new ("peer-activated", TG_TYPE_SCORE_DETAIL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_UINT);
  g_type_ensure (TG_TYPE_CHART_VIEW);
  g_type_ensure (TG_TYPE_TABLE_VIEW);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/pages/scorecards/score-detail.ui");
  for (TgScoreChart chart = 0; chart < TG_N_SCORE_CHARTS; chart++)
    gtk_widget_class_bind_template_child_full (widget_class, names[chart], FALSE,
                                               G_STRUCT_OFFSET (TgScoreDetail, views)
                                                   + (gssize) (chart * sizeof (TgChartView *)));
  gtk_widget_class_bind_template_child (widget_class, TgScoreDetail, verdict);
  gtk_widget_class_bind_template_child (widget_class, TgScoreDetail, why);
  gtk_widget_class_bind_template_child (widget_class, TgScoreDetail, about);
  gtk_widget_class_bind_template_child (widget_class, TgScoreDetail, method);
  gtk_widget_class_bind_template_child (widget_class, TgScoreDetail, events_title);
  gtk_widget_class_bind_template_child (widget_class, TgScoreDetail, across);
  gtk_widget_class_bind_template_child (widget_class, TgScoreDetail, events);
  gtk_widget_class_bind_template_callback (widget_class, on_peer_activated);
  gtk_widget_class_bind_template_callback (widget_class, open_all_events);
}

static void
tg_score_detail_init (TgScoreDetail *self)
{
  static const TgTableDelegate delegate = { 0 };

  gtk_widget_init_template (GTK_WIDGET (self));
  tg_chart_view_set_least_width (self->views[TG_SCORE_GAUGES], LEAST_GAUGES_WIDTH);
  tg_table_view_set_delegate (self->events, &delegate, self);
  tg_table_view_open_on_click (self->events, G_CALLBACK (on_event_activated));
}
