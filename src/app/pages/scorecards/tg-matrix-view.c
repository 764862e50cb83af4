/* The chart draws only the rows on screen, so the scrollbar counts rows and not pixels. */
#include "app/pages/scorecards/tg-matrix-view.h"

#include "app/widgets/tg-chart-view.h"
#include "core/tg-i18n.h"
#include "report/charts/tg-score-matrix.h"

#include <math.h>

#define ROWS_PER_NOTCH 3
#define PIXELS_PER_ROW 34

/* Any narrower, and the figures of neighbouring columns would run together. */
#define LEAST_WIDTH 900

struct _TgMatrixView
{
  GtkBox parent_instance;

  TgChartView *matrix;
  GtkWidget *scrollbar;
  GtkAdjustment *position;

  guint sorted_by;
  gboolean is_reversed;
  guint fitting; /* The idle source that fits the scrollbar. */
};

G_DEFINE_FINAL_TYPE (TgMatrixView, tg_matrix_view, GTK_TYPE_BOX)

static TgChartArea *
get_area (TgMatrixView *self)
{
  return tg_chart_view_get_area (self->matrix);
}

static TgScoreMatrix *
get_matrix (TgMatrixView *self)
{
  return (TgScoreMatrix *) tg_chart_area_get_chart (get_area (self));
}

static void
on_scrolled (TgMatrixView *self)
{
  TgScoreMatrix *matrix = get_matrix (self);
  const guint first = (guint) round (gtk_adjustment_get_value (self->position));

  if (matrix == NULL || matrix->first_row == first)
    return;
  matrix->first_row = first;
  tg_chart_area_set_chart (get_area (self), &matrix->chart);
}

static void
fit_scrollbar (gpointer data)
{
  TgMatrixView *self = data;
  const TgScoreMatrix *matrix = get_matrix (self);
  const guint n_rows = matrix->rows->len;
  const guint n_shown = MIN (n_rows, matrix->n_fitting);
  g_autofree char *note = g_strdup_printf (_ ("Rows %u–%u of %u"), matrix->first_row + 1,
                                           MIN (n_rows, matrix->first_row + n_shown), n_rows);

  self->fitting = 0;
  gtk_adjustment_configure (self->position, gtk_adjustment_get_value (self->position), 0, n_rows, 1,
                            n_shown, n_shown);
  gtk_widget_set_visible (self->scrollbar, n_shown < n_rows);
  tg_chart_view_set_note (self->matrix, n_shown < n_rows ? note : "");
}

static void
tg_matrix_view_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  TgMatrixView *self = TG_MATRIX_VIEW (widget);

  /* Only drawing tells how many rows fit. */
  GTK_WIDGET_CLASS (tg_matrix_view_parent_class)->snapshot (widget, snapshot);
  if (self->fitting == 0 && get_matrix (self) != NULL)
    self->fitting = g_idle_add_once (fit_scrollbar, self);
}

static void
show_sorted (TgMatrixView *self, TgScorecard *card)
{
  g_autoptr (TgChart) chart =
      &tg_score_matrix_new (card, self->sorted_by, self->is_reversed)->chart;

  tg_chart_view_set_chart (self->matrix, chart);
  gtk_adjustment_set_value (self->position, 0);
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

static gboolean
on_wheel (TgMatrixView *self, double dx, double dy, GtkEventControllerScroll *wheel)
{
  const gboolean is_wheel = gtk_event_controller_scroll_get_unit (wheel) == GDK_SCROLL_UNIT_WHEEL;

  gtk_adjustment_set_value (self->position,
                            gtk_adjustment_get_value (self->position)
                                + (is_wheel ? dy * ROWS_PER_NOTCH : dy / PIXELS_PER_ROW));
  return TRUE;
}

/* Carries the keyboard's mark past the rows on screen. */
static gboolean
on_key (TgMatrixView *self, guint key)
{
  const TgScoreMatrix *matrix = get_matrix (self);
  const guint marked = tg_chart_area_get_mark (get_area (self));

  if (matrix == NULL || matrix->rows->len == 0)
    return FALSE;

  const int last = (int) matrix->rows->len - 1;
  const int page = (int) matrix->n_fitting;
  const int from = marked != TG_MARK_NONE ? tg_score_matrix_get_row (marked) : -1;
  const int step = key == GDK_KEY_Down        ? 1
                   : key == GDK_KEY_Up        ? -(from > 0)
                   : key == GDK_KEY_Page_Down ? page
                   : key == GDK_KEY_Page_Up   ? -page
                   : key == GDK_KEY_End       ? last + 1
                   : key == GDK_KEY_Home      ? -last - 1
                                              : 0;
  const int row = CLAMP (from + step, 0, last);

  if (step == 0)
    return FALSE;
  gtk_adjustment_clamp_page (self->position, row, row + 1);
  tg_chart_area_set_mark (
      get_area (self), tg_score_matrix_get_id (
                           (guint) row, marked != TG_MARK_NONE ? tg_score_matrix_get_column (marked)
                                                               : TG_MATRIX_NAME));
  return TRUE;
}

void
tg_matrix_view_show (TgMatrixView *self, TgSession *session, TgScorecard *card)
{
  if (self->sorted_by < TG_N_INDICATORS && card->lacks[self->sorted_by] != NULL)
    self->sorted_by = TG_MATRIX_RISK;
  tg_chart_view_set_session (self->matrix, session);
  show_sorted (self, card);
}

static void
tg_matrix_view_dispose (GObject *object)
{
  g_clear_handle_id (&TG_MATRIX_VIEW (object)->fitting, g_source_remove);
  G_OBJECT_CLASS (tg_matrix_view_parent_class)->dispose (object);
}

static void
tg_matrix_view_class_init (TgMatrixViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = tg_matrix_view_dispose;
  widget_class->snapshot = tg_matrix_view_snapshot;
  g_signal_new ("cell-activated", TG_TYPE_MATRIX_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_UINT);
  g_type_ensure (TG_TYPE_CHART_VIEW);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/pages/scorecards/matrix-view.ui");
  gtk_widget_class_bind_template_child (widget_class, TgMatrixView, matrix);
  gtk_widget_class_bind_template_child (widget_class, TgMatrixView, scrollbar);
  gtk_widget_class_bind_template_child (widget_class, TgMatrixView, position);
  gtk_widget_class_bind_template_callback (widget_class, on_mark_activated);
  gtk_widget_class_bind_template_callback (widget_class, on_scrolled);
}

static void
tg_matrix_view_init (TgMatrixView *self)
{
  GtkEventController *wheel =
      gtk_event_controller_scroll_new (GTK_EVENT_CONTROLLER_SCROLL_VERTICAL);
  GtkEventController *keys = gtk_event_controller_key_new ();

  gtk_widget_init_template (GTK_WIDGET (self));
  self->sorted_by = TG_MATRIX_RISK;
  tg_chart_view_set_least_width (self->matrix, LEAST_WIDTH);
  g_signal_connect_swapped (wheel, "scroll", G_CALLBACK (on_wheel), self);
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (on_key), self);
  gtk_event_controller_set_propagation_phase (keys, GTK_PHASE_CAPTURE);
  gtk_widget_add_controller (GTK_WIDGET (get_area (self)), wheel);
  gtk_widget_add_controller (GTK_WIDGET (get_area (self)), keys);
}
