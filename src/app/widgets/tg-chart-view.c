/* Ties a chart's marks to the session, and its figures to a table and to files. */
#include "app/widgets/tg-chart-view.h"

#include "app/widgets/tg-export-bytes.h"
#include "app/widgets/tg-file-choice.h"
#include "app/widgets/tg-focus.h"
#include "app/widgets/tg-table-view.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"
#include "report/charts/tg-chart-file.h"
#include "store/tg-filter-text.h"

#define LEAST_SAVED_WIDTH 720
#define LEAST_SAVED_HEIGHT 360

struct _TgChartView
{
  AdwBin parent_instance;

  GtkLabel *title, *note;
  GtkStack *stack;
  GtkScrolledWindow *scroller;
  TgChartArea *area;
  TgTableView *table;
  GMenuModel *mark_menu;

  TgSession *session;
  TgFilter *scope; /* NULL for the session's. */
  GtkWidget *popover;
  guint menu_mark;
  GSimpleAction *as_table;
  TgChartFormat saved_format;
};

G_DEFINE_FINAL_TYPE (TgChartView, tg_chart_view, ADW_TYPE_BIN)

static TgChart *
get_chart (TgChartView *self)
{
  return tg_chart_area_get_chart (self->area);
}

static const TgFilter *
get_scope (TgChartView *self)
{
  return self->scope != NULL ? self->scope : tg_session_get_filter (self->session);
}

/* The one site, subject or user that the mark stands for, as a term of *@filter; else NULL. */
static const TgFilterTerm *
find_name (TgChartView *self, guint id, TgFilter **filter)
{
  g_autoptr (TgFilter) everything = tg_filter_new ();

  *filter = id != TG_MARK_NONE ? tg_chart_dup_filter (get_chart (self), id, everything) : NULL;
  for (guint i = *filter != NULL ? (*filter)->terms->len : 0; i-- > 0;)
    {
      const TgFilterTerm *term = (*filter)->terms->pdata[i];

      if (tg_column_has_profile (term->column) && term->enabled && !term->negated
          && g_strv_length (term->values) == 1 && *term->values[0] != '\0')
        return term;
    }
  return NULL;
}

static gboolean
open_profile (TgChartView *self, guint id)
{
  g_autoptr (TgFilter) filter = NULL;
  const TgFilterTerm *name = find_name (self, id, &filter);

  if (name != NULL)
    tg_session_show_profile (self->session, name->column, name->values[0]);
  return name != NULL;
}

static TgFilter *
dup_filter (TgChartView *self, guint id)
{
  if (id == TG_MARK_NONE)
    return NULL;
  return tg_chart_dup_filter (get_chart (self), id, get_scope (self));
}

void
tg_chart_view_open_mark (TgChartView *self, guint id)
{
  g_autoptr (GArray) rows = tg_chart_dup_rows (get_chart (self), id);
  g_autoptr (TgFilter) filter =
      rows != NULL ? tg_filter_new_for_rows (tg_session_get_trail (self->session), rows)
                   : tg_chart_dup_events_filter (get_chart (self), id, get_scope (self));

  if (filter == NULL || (rows != NULL && rows->len == 0))
    tg_session_notify (self->session, _ ("No events lie behind this figure."));
  else
    tg_session_go (self->session, "events", filter);
}

static void
on_mark_activated (TgChartView *self, guint id)
{
  gboolean is_handled = FALSE;

  g_signal_emit_by_name (self, "mark-activated", id, &is_handled);
  if (is_handled || (tg_chart_area_points_at_name (self->area) && open_profile (self, id)))
    return;

  /* A second click has nothing left to narrow. */
  g_autoptr (TgFilter) filter = dup_filter (self, id);
  if (filter != NULL && self->scope == NULL
      && !tg_filter_equal (filter, tg_session_get_filter (self->session)))
    tg_session_go (self->session, NULL, filter);
  else
    tg_chart_view_open_mark (self, id);
}

static void
on_menu_wanted (TgChartView *self, guint id)
{
  g_autoptr (TgFilter) filter = dup_filter (self, id);
  g_autoptr (TgFilter) named = NULL;
  GdkRectangle spot = tg_chart_area_get_spot (self->area);
  double x, y;

  if (self->popover == NULL)
    {
      self->popover = gtk_popover_menu_new_from_model (self->mark_menu);
      gtk_widget_set_parent (self->popover, GTK_WIDGET (self));
    }
  self->menu_mark = id;
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "mark.open", id != TG_MARK_NONE);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "mark.filter",
                                 filter != NULL && self->scope == NULL);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "mark.profile",
                                 find_name (self, id, &named) != NULL);
  gtk_widget_translate_coordinates (GTK_WIDGET (self->area), GTK_WIDGET (self), spot.x, spot.y, &x,
                                    &y);
  gtk_popover_set_pointing_to (GTK_POPOVER (self->popover),
                               &(GdkRectangle){ (int) x, (int) y, 1, 1 });
  gtk_popover_popup (GTK_POPOVER (self->popover));
}

static void
act_on_mark (GtkWidget *widget, const char *action, GVariant *parameter)
{
  TgChartView *self = TG_CHART_VIEW (widget);
  g_autoptr (TgFilter) filter = dup_filter (self, self->menu_mark);

  if (g_str_equal (action, "mark.filter"))
    tg_session_go (self->session, NULL, filter);
  else if (g_str_equal (action, "mark.profile"))
    open_profile (self, self->menu_mark);
  else if (self->menu_mark != TG_MARK_NONE)
    tg_chart_view_open_mark (self, self->menu_mark);
}

static void
show_table_if_chosen (TgChartView *self)
{
  g_autoptr (GVariant) chosen = g_action_get_state (G_ACTION (self->as_table));
  g_autoptr (TgTable) figures = NULL;
  const gboolean is_shown = g_variant_get_boolean (chosen) && get_chart (self) != NULL;
  const gboolean had_focus = tg_focus_is_within (GTK_WIDGET (self->stack));

  gtk_stack_set_visible_child_name (self->stack, is_shown ? "table" : "chart");
  if (had_focus)
    tg_focus_await (GTK_WIDGET (self->stack));
  tg_table_view_set_table (self->table, NULL, NULL);
  if (!is_shown)
    return;
  tg_widget_set_accessible_name (self->table, get_chart (self)->title);
  figures = tg_chart_dup_figures (get_chart (self));
  tg_table_view_set_table (self->table, figures, _ ("The chart has no figures."));
}

static GBytes *
export_chart (TgChartView *self, TgChartFormat format, GError **error)
{
  g_autofree char *scope =
      tg_filter_describe (get_scope (self), tg_session_get_trail (self->session));
  const char *note = gtk_label_get_text (self->note);
  g_autofree char *caption =
      g_strjoin (" · ", tg_snapshot_get_name (tg_session_get_snapshot (self->session)), scope,
                 *note != '\0' ? note : NULL, NULL);

  return tg_chart_export (
      get_chart (self), format, caption,
      MAX (LEAST_SAVED_WIDTH, gtk_widget_get_width (GTK_WIDGET (self->stack))),
      MAX (LEAST_SAVED_HEIGHT, gtk_widget_get_height (GTK_WIDGET (self->stack))), error);
}

static void
save_file (GtkWidget *widget, const char *action, GVariant *path)
{
  TgChartView *self = TG_CHART_VIEW (widget);
  g_autoptr (GError) error = NULL;
  g_autoptr (GBytes) bytes =
      get_chart (self) != NULL ? export_chart (self, self->saved_format, &error) : NULL;

  if (bytes != NULL)
    tg_export_bytes (self->session, "chart", g_variant_get_bytestring (path),
                     g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes), &error);
  if (error != NULL)
    tg_show_message (widget, _ ("The Chart Was Not Saved"), error->message);
}

static void
save (GtkWidget *widget, const char *action, GVariant *parameter)
{
  TgChartView *self = TG_CHART_VIEW (widget);
  const char *extension = g_variant_get_string (parameter, NULL);
  g_autofree char *name = NULL;

  if (get_chart (self) == NULL || !tg_chart_format_parse (extension, &self->saved_format))
    return;
  name = g_strconcat (get_chart (self)->title, ".", extension, NULL);
  tg_choose_path (widget, _ ("Save Chart"), g_strdelimit (name, "/\\:", '-'), "chart.save-file");
}

void
tg_chart_view_set_session (TgChartView *self, TgSession *session)
{
  g_set_object (&self->session, session);
}

void
tg_chart_view_set_scope (TgChartView *self, const TgFilter *scope)
{
  g_clear_pointer (&self->scope, tg_filter_free);
  self->scope = tg_filter_copy (scope);
}

void
tg_chart_view_set_chart (TgChartView *self, TgChart *chart)
{
  self->menu_mark = TG_MARK_NONE;
  gtk_label_set_text (self->title, chart != NULL ? chart->title : "");
  tg_chart_area_set_chart (self->area, chart);
  show_table_if_chosen (self);
}

void
tg_chart_view_set_note (TgChartView *self, const char *note)
{
  g_object_set (self->note, "label", note, "tooltip-text", note, NULL);
}

void
tg_chart_view_set_least_width (TgChartView *self, int width)
{
  gtk_widget_set_size_request (GTK_WIDGET (self->area), width, -1);
  gtk_scrolled_window_set_policy (self->scroller, GTK_POLICY_AUTOMATIC, GTK_POLICY_NEVER);
}

TgChartArea *
tg_chart_view_get_area (TgChartView *self)
{
  return self->area;
}

static void
tg_chart_view_dispose (GObject *object)
{
  TgChartView *self = TG_CHART_VIEW (object);

  g_clear_pointer (&self->popover, gtk_widget_unparent);
  G_OBJECT_CLASS (tg_chart_view_parent_class)->dispose (object);
  g_clear_pointer (&self->scope, tg_filter_free);
  g_clear_object (&self->as_table);
  g_clear_object (&self->session);
}

static void
tg_chart_view_class_init (TgChartViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = tg_chart_view_dispose;
  g_signal_new ("mark-activated", TG_TYPE_CHART_VIEW, G_SIGNAL_RUN_LAST, 0,
                g_signal_accumulator_true_handled, NULL, NULL, G_TYPE_BOOLEAN, 1, G_TYPE_UINT);
  g_type_ensure (TG_TYPE_CHART_AREA);
  g_type_ensure (TG_TYPE_TABLE_VIEW);
  gtk_widget_class_set_css_name (widget_class, "chartview");
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/widgets/chart-view.ui");
  gtk_widget_class_bind_template_child (widget_class, TgChartView, title);
  gtk_widget_class_bind_template_child (widget_class, TgChartView, note);
  gtk_widget_class_bind_template_child (widget_class, TgChartView, stack);
  gtk_widget_class_bind_template_child (widget_class, TgChartView, scroller);
  gtk_widget_class_bind_template_child (widget_class, TgChartView, area);
  gtk_widget_class_bind_template_child (widget_class, TgChartView, table);
  gtk_widget_class_bind_template_child (widget_class, TgChartView, mark_menu);
  gtk_widget_class_bind_template_callback (widget_class, on_mark_activated);
  gtk_widget_class_bind_template_callback (widget_class, on_menu_wanted);
  gtk_widget_class_bind_template_callback (widget_class, tg_chart_view_open_mark);
  gtk_widget_class_install_action (widget_class, "chart.save", "s", save);
  gtk_widget_class_install_action (widget_class, "chart.save-file", "ay", save_file);
  gtk_widget_class_install_action (widget_class, "mark.open", NULL, act_on_mark);
  gtk_widget_class_install_action (widget_class, "mark.profile", NULL, act_on_mark);
  gtk_widget_class_install_action (widget_class, "mark.filter", NULL, act_on_mark);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_t, GDK_CONTROL_MASK, "figures.shown",
                                       NULL);
}

static void
tg_chart_view_init (TgChartView *self)
{
  g_autoptr (GSimpleActionGroup) actions = g_simple_action_group_new ();

  gtk_widget_init_template (GTK_WIDGET (self));
  self->as_table = g_simple_action_new_stateful ("shown", NULL, g_variant_new_boolean (FALSE));
  g_signal_connect_swapped (self->as_table, "notify::state", G_CALLBACK (show_table_if_chosen),
                            self);
  g_action_map_add_action (G_ACTION_MAP (actions), G_ACTION (self->as_table));
  gtk_widget_insert_action_group (GTK_WIDGET (self), "figures", G_ACTION_GROUP (actions));
}
