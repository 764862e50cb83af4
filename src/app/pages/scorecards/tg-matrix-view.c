#include "app/pages/scorecards/tg-matrix-view.h"

#include "app/widgets/tg-chart-rows.h"
#include "report/charts/tg-score-matrix.h"

/* Any narrower, and the figures of neighbouring columns would run together. */
#define LEAST_CELL_WIDTH 44
#define NAME_AND_RISK_WIDTH 170

struct _TgMatrixView
{
  GtkBox parent_instance;

  TgChartRows *rows;

  guint sorted_by;
  gboolean is_reversed;
};

G_DEFINE_FINAL_TYPE (TgMatrixView, tg_matrix_view, GTK_TYPE_BOX)

static TgChartArea *
get_area (TgMatrixView *self)
{
  return tg_chart_view_get_area (tg_chart_rows_get_view (self->rows));
}

static TgScoreMatrix *
get_matrix (TgMatrixView *self)
{
  return (TgScoreMatrix *) tg_chart_area_get_chart (get_area (self));
}

static void
show_sorted (TgMatrixView *self, TgScorecard *card)
{
  TgScoreMatrix *matrix = tg_score_matrix_new (card, self->sorted_by, self->is_reversed);

  tg_chart_rows_set_chart (self->rows, &matrix->chart,
                           (TgRowLayout){ matrix->rows->len, TG_N_MATRIX_COLUMNS, TG_MATRIX_NAME,
                                          &matrix->first_row, &matrix->n_fitting });
  tg_chart_unref (&matrix->chart);
}

static gboolean
on_mark_activated (TgMatrixView *self, guint id)
{
  const TgScoredGroup *group = tg_score_matrix_get_group (get_matrix (self), id);
  guint column = tg_score_matrix_get_column (id);

  if (group == NULL)
    {
      self->is_reversed = column == self->sorted_by && !self->is_reversed;
      self->sorted_by = column;
      show_sorted (self, get_matrix (self)->card);
      if (gtk_widget_has_visible_focus (GTK_WIDGET (get_area (self))))
        tg_chart_area_set_mark (get_area (self), id);
      return TRUE;
    }
  if (column == TG_MATRIX_NAME && get_matrix (self)->card->by != TG_SPLIT_COUNTRY)
    {
      tg_session_show_profile (tg_session_find (GTK_WIDGET (self)),
                               tg_split_get_column (get_matrix (self)->card->by), group->key);
      return TRUE;
    }
  g_signal_emit_by_name (self, "cell-activated", group->key,
                         column < TG_N_INDICATORS ? column : tg_scored_group_find_worst (group));
  return TRUE;
}

void
tg_matrix_view_show (TgMatrixView *self, TgSession *session, TgScorecard *card)
{
  int least_width = NAME_AND_RISK_WIDTH;

  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    least_width += card->lacks[id] == NULL ? LEAST_CELL_WIDTH : 0;
  tg_chart_view_set_least_width (tg_chart_rows_get_view (self->rows), least_width);
  if (self->sorted_by < TG_N_INDICATORS && card->lacks[self->sorted_by] != NULL)
    self->sorted_by = TG_MATRIX_RISK;
  tg_chart_view_set_session (tg_chart_rows_get_view (self->rows), session);
  show_sorted (self, card);
}

static void
tg_matrix_view_class_init (TgMatrixViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  g_signal_new ("cell-activated", TG_TYPE_MATRIX_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_UINT);
  g_type_ensure (TG_TYPE_CHART_ROWS);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/pages/scorecards/matrix-view.ui");
  gtk_widget_class_bind_template_child (widget_class, TgMatrixView, rows);
}

static void
tg_matrix_view_init (TgMatrixView *self)
{
  TgChartView *view;

  gtk_widget_init_template (GTK_WIDGET (self));
  view = tg_chart_rows_get_view (self->rows);
  self->sorted_by = TG_MATRIX_RISK;
  gtk_widget_set_name (GTK_WIDGET (view), "matrix");
  g_signal_connect_swapped (view, "mark-activated", G_CALLBACK (on_mark_activated), self);
}
