#include "app/widgets/tg-chart-rows.h"

#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

#include <math.h>

#define ROWS_PER_NOTCH 3
#define PIXELS_PER_ROW 34

struct _TgChartRows
{
  GtkBox parent_instance;

  TgChartView *view;
  GtkWidget *scrollbar;
  GtkAdjustment *position;

  TgRowLayout layout;
  guint wanted_row; /* To reveal once the rows that fit are known; else G_MAXUINT. */
  guint fitting;    /* The idle source that fits the scrollbar. */
};

G_DEFINE_FINAL_TYPE (TgChartRows, tg_chart_rows, GTK_TYPE_BOX)

static TgChartArea *
get_area (TgChartRows *self)
{
  return tg_chart_view_get_area (self->view);
}

static void
on_scrolled (TgChartRows *self)
{
  const guint first = (guint) round (gtk_adjustment_get_value (self->position));

  if (self->layout.first_row == NULL || *self->layout.first_row == first)
    return;
  *self->layout.first_row = first;
  tg_chart_area_set_chart (get_area (self), tg_chart_area_get_chart (get_area (self)));
}

static void
fit_scrollbar (gpointer data)
{
  TgChartRows *self = data;
  const guint n_rows = self->layout.n_rows;
  const guint n_shown = MIN (n_rows, *self->layout.n_fitting);
  g_autofree char *note = NULL;

  self->fitting = 0;
  gtk_adjustment_configure (self->position, gtk_adjustment_get_value (self->position), 0, n_rows, 1,
                            n_shown, n_shown);
  if (self->wanted_row != G_MAXUINT && n_shown > 0)
    {
      gtk_adjustment_clamp_page (self->position, self->wanted_row, self->wanted_row + 1);
      self->wanted_row = G_MAXUINT;
    }
  note = g_strdup_printf (_ ("Rows %u–%u of %u"), *self->layout.first_row + 1,
                          MIN (n_rows, *self->layout.first_row + n_shown), n_rows);
  gtk_widget_set_visible (self->scrollbar, n_shown < n_rows);
  tg_chart_view_set_note (self->view, n_shown < n_rows ? note : "");
}

static void
tg_chart_rows_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  TgChartRows *self = TG_CHART_ROWS (widget);

  /* Only drawing tells how many rows fit. */
  GTK_WIDGET_CLASS (tg_chart_rows_parent_class)->snapshot (widget, snapshot);
  if (self->fitting == 0 && self->layout.first_row != NULL)
    self->fitting = g_idle_add_once (fit_scrollbar, self);
}

static gboolean
on_wheel (TgChartRows *self, double dx, double dy, GtkEventControllerScroll *wheel)
{
  const gboolean is_wheel = gtk_event_controller_scroll_get_unit (wheel) == GDK_SCROLL_UNIT_WHEEL;

  gtk_adjustment_set_value (self->position,
                            gtk_adjustment_get_value (self->position)
                                + (is_wheel ? dy * ROWS_PER_NOTCH : dy / PIXELS_PER_ROW));
  return TRUE;
}

/* Carries the keyboard's mark past the rows on screen. */
static gboolean
on_key (TgChartRows *self, guint key)
{
  const TgRowLayout *layout = &self->layout;
  const guint marked = tg_chart_area_get_mark (get_area (self));

  if (layout->n_rows == 0)
    return FALSE;

  const int last = (int) layout->n_rows - 1;
  const int page = (int) *layout->n_fitting;
  const int from = marked != TG_MARK_NONE ? (int) (marked / layout->n_columns) - 1 : -1;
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
      get_area (self),
      (guint) (row + 1) * layout->n_columns
          + (marked != TG_MARK_NONE ? marked % layout->n_columns : layout->name_column));
  return TRUE;
}

TgChartView *
tg_chart_rows_get_view (TgChartRows *self)
{
  return self->view;
}

void
tg_chart_rows_set_chart (TgChartRows *self, TgChart *chart, TgRowLayout layout)
{
  self->layout = layout;
  self->wanted_row = G_MAXUINT;
  tg_chart_view_set_chart (self->view, chart);
  gtk_adjustment_set_value (self->position, 0);
}

void
tg_chart_rows_reveal (TgChartRows *self, guint row)
{
  self->wanted_row = row;
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
tg_chart_rows_dispose (GObject *object)
{
  g_clear_handle_id (&TG_CHART_ROWS (object)->fitting, g_source_remove);
  G_OBJECT_CLASS (tg_chart_rows_parent_class)->dispose (object);
}

static void
tg_chart_rows_class_init (TgChartRowsClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = tg_chart_rows_dispose;
  GTK_WIDGET_CLASS (klass)->snapshot = tg_chart_rows_snapshot;
}

static void
tg_chart_rows_init (TgChartRows *self)
{
  GtkEventController *wheel =
      gtk_event_controller_scroll_new (GTK_EVENT_CONTROLLER_SCROLL_VERTICAL);
  GtkEventController *keys = gtk_event_controller_key_new ();

  self->view = g_object_new (TG_TYPE_CHART_VIEW, "hexpand", TRUE, "vexpand", TRUE, NULL);
  self->position = gtk_adjustment_new (0, 0, 0, 1, 1, 0);
  self->scrollbar = gtk_scrollbar_new (GTK_ORIENTATION_VERTICAL, self->position);
  gtk_widget_set_visible (self->scrollbar, FALSE);
  tg_widget_set_accessible_name (self->scrollbar, _ ("Rows"));
  gtk_widget_add_css_class (GTK_WIDGET (self), "matrix");
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->view));
  gtk_box_append (GTK_BOX (self), self->scrollbar);
  g_signal_connect_swapped (self->position, "value-changed", G_CALLBACK (on_scrolled), self);
  g_signal_connect_swapped (wheel, "scroll", G_CALLBACK (on_wheel), self);
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (on_key), self);
  gtk_event_controller_set_propagation_phase (keys, GTK_PHASE_CAPTURE);
  gtk_widget_add_controller (GTK_WIDGET (get_area (self)), wheel);
  gtk_widget_add_controller (GTK_WIDGET (get_area (self)), keys);
}
