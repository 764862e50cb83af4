/* Builds a chart on a worker whenever the scope changes while the page is in view. */
#include "app/pages/timeline/tg-timeline-page.h"

#include "analysis/timeline/tg-timeline-path.h"
#include "app/models/tg-work.h"
#include "app/pages/events/tg-event-detail.h"
#include "app/pages/timeline/tg-breadcrumb.h"
#include "app/pages/timeline/tg-timeline-view.h"
#include "app/pages/timeline/tg-view-memory.h"
#include "app/widgets/tg-split-view.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

G_DECLARE_FINAL_TYPE (TgTimelinePage, tg_timeline_page, TG, TIMELINE_PAGE, AdwBin)

struct _TgTimelinePage
{
  AdwBin parent_instance;
  GtkBox *breadcrumb, *measurements;
  GtkMenuButton *lanes_button;
  GtkWidget *measurements_button, *pane;
  GtkScrolledWindow *detail_window;
  TgSplitView *panes;
  TgTimelineView *view;

  TgSession *session;
  GtkWidget *detail;
  GSimpleActionGroup *actions;
  GCancellable *building;
  GArray *views;
  TgFilter *filter;          /* That of the session's rows, which lag behind its scope. */
  TgTimelineOptions options; /* Its column is the one chosen for the chart in view. */
  gboolean is_stale;
};

G_DEFINE_FINAL_TYPE (TgTimelinePage, tg_timeline_page, ADW_TYPE_BIN)

typedef struct
{
  TgSnapshot *snapshot;
  TgFilter *filter;
  GArray *rows;
  TgTimelineOptions options;
  TgRememberedView view;
  TgTimelineChart *chart;
} Build;

static gboolean
run_build (gpointer job, const TgProgress *progress, GError **error)
{
  Build *build = job;
  TgTimelineChart *chart;

  if (g_cancellable_set_error_if_cancelled (progress->cancellable, error))
    return FALSE;
  chart = build->chart =
      tg_timeline_chart_new (build->snapshot, build->filter, build->rows, &build->options);
  chart->first_lane = build->view.first_lane;
  if (tg_lane_count (chart->timeline->all, chart->timeline->study->events, TG_KINDS_EVENTS,
                     build->view.range)
      > 0)
    tg_timeline_chart_set_range (chart, build->view.range);
  return TRUE;
}

static void
free_build (gpointer job)
{
  Build *build = job;

  if (build->chart != NULL)
    tg_chart_unref (&build->chart->chart);
  g_strfreev (build->options.measurements);
  g_array_unref (build->rows);
  tg_filter_free (build->filter);
  tg_snapshot_unref (build->snapshot);
  g_free (build);
}

static void
select_row (TgTimelinePage *self, TgRow row)
{
  TgTimelineChart *chart = tg_timeline_view_get_chart (self->view);

  if (chart != NULL)
    chart->selected = row;
  tg_timeline_view_set_chart (self->view, chart);
  tg_event_detail_set_row (self->detail, row);
  gtk_widget_set_visible (self->pane, row != TG_ROW_NONE);
  (row != TG_ROW_NONE ? tg_split_view_show_detail : tg_split_view_show_list) (self->panes);
}

static void rebuild (TgTimelinePage *self);

static void
on_measurement_toggled (TgTimelinePage *self)
{
  const GPtrArray *measurable = tg_timeline_view_get_chart (self->view)->timeline->measurable;
  g_autoptr (GStrvBuilder) chosen = g_strv_builder_new ();
  GtkWidget *choice = gtk_widget_get_first_child (GTK_WIDGET (self->measurements));

  for (guint i = 0; choice != NULL; i++, choice = gtk_widget_get_next_sibling (choice))
    if (gtk_check_button_get_active (GTK_CHECK_BUTTON (choice)))
      g_strv_builder_add (chosen, measurable->pdata[i]);
  g_strfreev (self->options.measurements);
  self->options.measurements = g_strv_builder_end (chosen);
  rebuild (self);
}

static void
list_measurements (TgTimelinePage *self, const TgTimeline *timeline)
{
  tg_box_clear (self->measurements);
  for (guint i = 0; i < timeline->measurable->len; i++)
    {
      const char *key = timeline->measurable->pdata[i];
      g_autofree char *name = tg_path_dup_label (timeline->study->trail, TG_COLUMN_ITEM, key);
      GtkWidget *choice = g_object_new (GTK_TYPE_CHECK_BUTTON, "label", name, "active",
                                        g_ptr_array_find (timeline->measured, key, NULL), NULL);

      g_signal_connect_swapped (choice, "toggled", G_CALLBACK (on_measurement_toggled), self);
      gtk_box_append (self->measurements, choice);
    }
  gtk_widget_set_visible (self->measurements_button, timeline->measurable->len > 0);
}

static void
show_chart (gpointer owner, gpointer job, const GError *error)
{
  TgTimelinePage *self = owner;
  const Build *build = job;
  const TgTimelineChart *shown = tg_timeline_view_get_chart (self->view);

  if (build->chart == NULL
      || tg_snapshot_get_trail (build->snapshot) != tg_session_get_trail (self->session))
    return;

  const TgTimeline *timeline = build->chart->timeline;
  const TgColumn column = self->options.column = build->options.column;
  g_autofree char *label =
      g_strdup_printf (_ ("_Lanes: %s"), tg_column_get_title (timeline->column));

  /* The list stays while it is being ticked, so that the keyboard keeps its place. */
  if (shown == NULL || shown->snapshot != build->snapshot
      || !tg_filter_equal (shown->timeline->filter, timeline->filter))
    list_measurements (self, timeline);
  tg_timeline_view_set_chart (self->view, build->chart);
  select_row (self, build->view.selected);
  gtk_menu_button_set_label (self->lanes_button, label);
  g_simple_action_set_state (
      G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self->actions), "lanes")),
      g_variant_new_string (column != TG_LANES_AUTOMATIC ? tg_column_get_name (column) : ""));
}

static void
rebuild (TgTimelinePage *self)
{
  static const TgWork work = { run_build, show_chart, NULL, free_build };
  const TgTimelineChart *shown = tg_timeline_view_get_chart (self->view);
  Build *build;

  self->is_stale = !gtk_widget_get_mapped (GTK_WIDGET (self))
                   || tg_session_get_rows (self->session) == NULL
                   || !tg_filter_equal (self->filter, tg_session_get_filter (self->session));
  if (self->is_stale)
    return;
  if (shown != NULL)
    tg_view_memory_store (self->views, shown, self->options.column);
  build = g_new (Build, 1);
  *build = (Build){
    tg_snapshot_ref (tg_session_get_snapshot (self->session)), tg_filter_copy (self->filter),
    g_array_ref (tg_session_get_rows (self->session)),         self->options,
    tg_view_memory_recall (self->views, self->filter),         NULL
  };
  build->options.column = build->view.column;
  build->options.measurements = g_strdupv (self->options.measurements);
  tg_work_start (&work, self, build, &self->building);
}

static void
on_rows_changed (TgTimelinePage *self)
{
  g_clear_pointer (&self->filter, tg_filter_free);
  self->filter = tg_filter_copy (tg_session_get_filter (self->session));

  /* Another trail has come, in which the remembered rows mean nothing. */
  if (tg_session_get_rows (self->session) == NULL)
    {
      tg_timeline_view_set_chart (self->view, NULL);
      select_row (self, TG_ROW_NONE);
      gtk_widget_set_visible (self->measurements_button, FALSE);
      g_array_set_size (self->views, 0);
    }
  rebuild (self);
}

static void
on_view_changed (TgTimelinePage *self)
{
  /* The keyboard may be on a button that is about to go. */
  if (gtk_widget_get_focus_child (GTK_WIDGET (self->breadcrumb)) != NULL)
    gtk_widget_grab_focus (GTK_WIDGET (self->lanes_button));
  tg_breadcrumb_fill (self->breadcrumb, self->session);
  if (self->options.site_time != tg_session_get_site_time (self->session))
    {
      self->options.site_time = tg_session_get_site_time (self->session);
      rebuild (self);
    }
}

static void
on_mapped (TgTimelinePage *self)
{
  if (self->is_stale)
    rebuild (self);
}

static gboolean
drill (TgTimelinePage *self, const TgTimeline *timeline, const TgLane *lane)
{
  g_autoptr (TgFilter) filter = tg_filter_copy (timeline->filter);

  if (lane->key == NULL || g_strcmp0 (tg_path_get (filter, timeline->column), lane->key) == 0)
    return FALSE;
  tg_path_set (filter, timeline->column, lane->key);
  tg_session_go (self->session, NULL, filter);
  return TRUE;
}

static gboolean
on_mark_activated (TgTimelinePage *self, guint id)
{
  const TgTimelineChart *chart = tg_timeline_view_get_chart (self->view);
  const TgSpot *spot = tg_timeline_chart_get_spot (chart, id);

  if (spot->type == TG_SPOT_LANE)
    return drill (self, chart->timeline, spot->lane);
  if (spot->kinds == TG_KINDS_OF (TG_KIND_FINDING))
    {
      g_autoptr (TgFilter) filter =
          tg_chart_dup_filter (&chart->chart, id, chart->timeline->filter);

      tg_session_go (self->session, "findings", filter);
    }
  else if (spot->row != TG_ROW_NONE)
    select_row (self, spot->row);
  else if (spot->type == TG_SPOT_EVENTS)
    return FALSE;
  else
    tg_session_notify (
        self->session,
        spot->type == TG_SPOT_FACT
            ? _ ("This comes from a table, not from an event. Sources lists the tables.")
            : _ ("This comes from the plan, not from an event."));
  return TRUE;
}

static void
choose_lanes (GSimpleAction *action, GVariant *choice, gpointer data)
{
  TgTimelinePage *self = data;
  TgTimelineChart *chart = tg_timeline_view_get_chart (self->view);

  if (g_str_equal (g_action_get_name (G_ACTION (action)), "order"))
    self->options.order = (TgLaneOrder) g_variant_get_int32 (choice);
  else if (!tg_column_parse (g_variant_get_string (choice, NULL), &self->options.column))
    self->options.column = TG_LANES_AUTOMATIC;
  g_simple_action_set_state (action, choice);
  if (chart != NULL)
    chart->first_lane = 0;
  rebuild (self);
}

static void
go_up (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  tg_breadcrumb_go_up (TG_TIMELINE_PAGE (self)->session);
}

static void
close_detail (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  select_row (self, TG_ROW_NONE);
}

static void
tg_timeline_page_finalize (GObject *object)
{
  TgTimelinePage *self = TG_TIMELINE_PAGE (object);

  g_clear_object (&self->session);
  g_clear_object (&self->actions);
  g_clear_object (&self->building);
  g_clear_pointer (&self->filter, tg_filter_free);
  g_array_unref (self->views);
  g_strfreev (self->options.measurements);
  G_OBJECT_CLASS (tg_timeline_page_parent_class)->finalize (object);
}

static void
tg_timeline_page_class_init (TgTimelinePageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tg_timeline_page_finalize;
  g_type_ensure (TG_TYPE_SPLIT_VIEW);
  g_type_ensure (TG_TYPE_TIMELINE_VIEW);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/pages/timeline/page.ui");
  gtk_widget_class_bind_template_child (widget_class, TgTimelinePage, breadcrumb);
  gtk_widget_class_bind_template_child (widget_class, TgTimelinePage, measurements);
  gtk_widget_class_bind_template_child (widget_class, TgTimelinePage, measurements_button);
  gtk_widget_class_bind_template_child (widget_class, TgTimelinePage, lanes_button);
  gtk_widget_class_bind_template_child (widget_class, TgTimelinePage, pane);
  gtk_widget_class_bind_template_child (widget_class, TgTimelinePage, panes);
  gtk_widget_class_bind_template_child (widget_class, TgTimelinePage, detail_window);
  gtk_widget_class_bind_template_child (widget_class, TgTimelinePage, view);
  gtk_widget_class_bind_template_callback (widget_class, on_mark_activated);
}

static void
tg_timeline_page_init (TgTimelinePage *self)
{
  static const GActionEntry entries[] = {
    { .name = "lanes", .parameter_type = "s", .state = "''", .change_state = choose_lanes },
    { .name = "order", .parameter_type = "i", .state = "0", .change_state = choose_lanes },
    { .name = "up", .activate = go_up },
    { .name = "close-detail", .activate = close_detail },
  };

  gtk_widget_init_template (GTK_WIDGET (self));
  self->views = tg_view_memory_new ();
  self->options.column = TG_LANES_AUTOMATIC;
  self->actions = g_simple_action_group_new ();
  g_action_map_add_action_entries (G_ACTION_MAP (self->actions), entries, G_N_ELEMENTS (entries),
                                   self);
  gtk_widget_insert_action_group (GTK_WIDGET (self), "timeline", G_ACTION_GROUP (self->actions));
}

GtkWidget *
tg_timeline_page_new (TgSession *session)
{
  TgTimelinePage *self = g_object_new (tg_timeline_page_get_type (), NULL);

  self->session = g_object_ref (session);
  self->detail = tg_event_detail_new (session);
  gtk_scrolled_window_set_child (self->detail_window, self->detail);
  tg_timeline_view_attach (self->view, session, GTK_WIDGET (self));
  tg_session_watch (session, "rows", G_CALLBACK (on_rows_changed), self);
  tg_session_watch (session, "place", G_CALLBACK (on_view_changed), self);
  tg_session_watch (session, "site-time", G_CALLBACK (on_view_changed), self);
  tg_session_watch (session, "snapshot", G_CALLBACK (rebuild), self);
  g_signal_connect_after (self, "map", G_CALLBACK (on_mapped), NULL);
  on_rows_changed (self);
  on_view_changed (self);
  return GTK_WIDGET (self);
}
