/* Counts on workers, and only while it is on screen. Findings are listed apart from the charts,
 * since a decision changes them alone. */
#include "app/pages/overview/tg-overview-page.h"

#include "app/models/tg-scope.h"
#include "app/models/tg-work.h"
#include "app/pages/overview/tg-cautions.h"
#include "app/pages/overview/tg-priorities.h"
#include "app/pages/overview/tg-ranking-view.h"
#include "app/pages/overview/tg-tiles.h"
#include "app/widgets/tg-chart-view.h"
#include "case/queue/tg-queue-view.h"
#include "case/snapshot/tg-snapshot-scores.h"
#include "core/tg-i18n.h"
#include "core/tg-text-list.h"
#include "core/tg-time-parse.h"
#include "report/profiles/tg-profile-words.h"
#include "report/profiles/tg-subject-charts.h"

/* The rest are lists under tiles. */
#define N_VIEWS TG_OVERVIEW_SITES

G_DECLARE_FINAL_TYPE (TgOverviewPage, tg_overview_page, TG, OVERVIEW_PAGE, AdwBin)

struct _TgOverviewPage
{
  AdwBin parent_instance;

  GtkWidget *content, *of_events, *of_datasets;
  GtkBox *cautions, *study_tiles, *trail_tiles, *priorities;
  TgRankingView *ranking;
  GtkEditable *as_of;
  TgChartView *views[N_VIEWS];
  TgChartView *subjects_view, *adverse_events_view;

  TgSession *session;
  TgScopeResult result; /* Count */
  GCancellable *listing;
  gboolean has_stale_findings;
};

G_DEFINE_FINAL_TYPE (TgOverviewPage, tg_overview_page, ADW_TYPE_BIN)

typedef struct
{
  TgOverview *overview;
  TgChart *subjects, *adverse_events; /* Only for a case with no events. */
} Count;

typedef struct
{
  TgSnapshot *snapshot;
  TgFilter *filter;
  GPtrArray *findings;
  TgCloseOut *close_out;
} Listing;

static void
show_period (TgOverviewPage *self, const TgSummary *summary)
{
  g_autoptr (GString) text = g_string_new (NULL);

  if (summary->first != TG_TIME_NONE)
    tg_days_append (
        text, (TgPeriod){ tg_time_get_day (summary->first), tg_time_get_day (summary->last) });
  else if (summary->events == 0)
    g_string_append (text, _ ("No event matches the search and filters."));

  if (summary->undated > 0)
    {
      g_autofree char *number = tg_text_format_count (summary->undated);

      tg_text_separate (text, " · ");
      g_string_append_printf (text,
                              ngettext ("%s undated event is not drawn",
                                        "%s undated events are not drawn", summary->undated),
                              number);
    }
  tg_chart_view_set_note (self->views[TG_OVERVIEW_ACTIVITY], text->str);
}

static void
show_notes (TgOverviewPage *self, const TgOverview *overview)
{
  const TgTime to = self->result.scope->filter->to;
  const TgTime last = overview->totals->end;
  const guint n_unplaced = overview->totals->hours[TG_HOURS_PER_WEEK];
  g_autofree char *unplaced = tg_text_with_count (
      ngettext ("%s event has no known hour", "%s events have no known hour", n_unplaced),
      n_unplaced);
  g_autoptr (GString) day = g_string_new (NULL);

  show_period (self, &overview->summary);
  tg_chart_view_set_note (self->views[TG_OVERVIEW_HOURS], n_unplaced > 0 ? unplaced : "");
  if (last != TG_TIME_NONE)
    tg_day_append (day, tg_time_get_day (to != TG_TIME_NONE ? to : last));
  gtk_editable_set_text (self->as_of, day->str);
  tg_chart_view_set_note (self->views[TG_OVERVIEW_STATUS], day->str);
  tg_chart_view_set_note (self->views[TG_OVERVIEW_STATUS_BY_SITE], day->str);
}

static void
on_as_of_given (TgOverviewPage *self)
{
  g_autoptr (TgFilter) filter = tg_filter_copy (tg_session_get_filter (self->session));
  const char *text = gtk_editable_get_text (self->as_of);
  g_autoptr (GError) error = NULL;

  filter->to = TG_TIME_NONE;
  if (*text == '\0' || tg_time_parse_bound (text, TRUE, &filter->to, &error))
    tg_session_go (self->session, NULL, filter);
  else
    tg_session_notify (self->session, error->message);
}

static gpointer
count (const TgScope *scope, TgSplit by)
{
  const TgTrail *trail = tg_snapshot_get_trail (scope->snapshot);
  Count *counted = g_new0 (Count, 1);

  counted->overview = tg_overview_new_for_totals (
      tg_snapshot_dup_totals (scope->snapshot, scope->filter, scope->rows), trail, scope->rows,
      TG_MOST_UNDER_TILE);
  if (tg_trail_get_n_rows (trail) == 0)
    {
      const TgStudy *study = tg_snapshot_get_study (scope->snapshot);

      counted->subjects = tg_subjects_chart_new (study, scope->filter);
      counted->adverse_events = tg_adverse_events_chart_new (study, scope->filter);
    }
  return counted;
}

static void
show_count (gpointer page)
{
  TgOverviewPage *self = page;
  const Count *counted = self->result.value;

  tg_tiles_show_study (self->study_tiles, self->session, counted->overview);
  gtk_widget_set_visible (self->of_events, counted->subjects == NULL);
  gtk_widget_set_visible (self->of_datasets, counted->subjects != NULL);
  tg_chart_view_set_chart (self->subjects_view, counted->subjects);
  tg_chart_view_set_chart (self->adverse_events_view, counted->adverse_events);
  tg_tiles_show_trail (self->trail_tiles, self->session, counted->overview);
  for (TgOverviewChart chart = 0; chart < N_VIEWS; chart++)
    tg_chart_view_set_chart (self->views[chart], counted->overview->charts[chart]);
  show_notes (self, counted->overview);
  gtk_widget_remove_css_class (self->content, "stale");
}

static void
count_free (gpointer data)
{
  Count *counted = data;

  g_clear_pointer (&counted->overview, tg_overview_free);
  g_clear_pointer (&counted->subjects, tg_chart_unref);
  g_clear_pointer (&counted->adverse_events, tg_chart_unref);
  g_free (counted);
}

static gboolean
list (gpointer data, const TgProgress *progress, GError **error)
{
  Listing *job = data;

  job->findings = tg_queue_list_in_scope (tg_snapshot_get_queue (job->snapshot), job->filter);
  job->close_out = tg_close_out_new (job->snapshot);
  return TRUE;
}

static void
show_listing (gpointer owner, gpointer data, const GError *error)
{
  TgOverviewPage *self = owner;
  const Listing *job = data;

  if (job->snapshot == tg_session_get_snapshot (self->session))
    tg_priorities_show (self->priorities, self->session, job->findings, job->close_out);
}

static void
listing_free (gpointer data)
{
  Listing *job = data;

  g_clear_pointer (&job->close_out, tg_close_out_free);
  g_clear_pointer (&job->findings, g_ptr_array_unref);
  tg_filter_free (job->filter);
  tg_snapshot_unref (job->snapshot);
  g_free (job);
}

static void
count_if_stale (TgOverviewPage *self)
{
  static const TgWork listing = { list, show_listing, NULL, listing_free };

  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  if (!tg_scope_result_is_current (&self->result))
    gtk_widget_add_css_class (self->content, "stale");
  tg_scope_result_update (&self->result);
  if (self->has_stale_findings)
    {
      const Listing job = { tg_snapshot_ref (tg_session_get_snapshot (self->session)),
                            tg_filter_copy (tg_session_get_filter (self->session)), NULL, NULL };

      self->has_stale_findings = FALSE;
      tg_work_start (&listing, self, g_memdup2 (&job, sizeof job), &self->listing);
    }
}

static void
on_changed (TgOverviewPage *self)
{
  tg_cautions_show (self->cautions, self->session);
  self->has_stale_findings = TRUE;
  count_if_stale (self);
}

GtkWidget *
tg_overview_page_new (TgSession *session)
{
  static const TgScopeTask task = { count, count_free, show_count };
  TgOverviewPage *self = g_object_new (tg_overview_page_get_type (), NULL);

  self->session = g_object_ref (session);
  tg_scope_result_init (&self->result, &task, self, session);
  for (TgOverviewChart chart = 0; chart < N_VIEWS; chart++)
    tg_chart_view_set_session (self->views[chart], session);
  tg_chart_view_set_session (self->subjects_view, session);
  tg_chart_view_set_session (self->adverse_events_view, session);
  tg_chart_view_set_note (self->views[TG_OVERVIEW_ACTIVITY], _ ("Counting…"));
  tg_ranking_view_set_session (self->ranking, session);
  tg_session_watch (session, "rows", G_CALLBACK (on_changed), self);
  tg_session_watch (session, "snapshot", G_CALLBACK (on_changed), self);
  on_changed (self);
  return GTK_WIDGET (self);
}

static void
tg_overview_page_finalize (GObject *object)
{
  TgOverviewPage *self = TG_OVERVIEW_PAGE (object);

  tg_scope_result_clear (&self->result);
  tg_work_cancel (&self->listing);
  g_object_unref (self->session);
  G_OBJECT_CLASS (tg_overview_page_parent_class)->finalize (object);
}

static void
tg_overview_page_class_init (TgOverviewPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tg_overview_page_finalize;
  g_type_ensure (TG_TYPE_CHART_VIEW);
  g_type_ensure (TG_TYPE_RANKING_VIEW);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/pages/overview/overview-page.ui");
  for (TgOverviewChart chart = 0; chart < N_VIEWS; chart++)
    gtk_widget_class_bind_template_child_full (
        widget_class, tg_overview_chart_get_name (chart), FALSE,
        G_STRUCT_OFFSET (TgOverviewPage, views) + (gssize) (chart * sizeof (TgChartView *)));
  gtk_widget_class_bind_template_child (widget_class, TgOverviewPage, content);
  gtk_widget_class_bind_template_child (widget_class, TgOverviewPage, cautions);
  gtk_widget_class_bind_template_child (widget_class, TgOverviewPage, study_tiles);
  gtk_widget_class_bind_template_child (widget_class, TgOverviewPage, of_events);
  gtk_widget_class_bind_template_child (widget_class, TgOverviewPage, of_datasets);
  gtk_widget_class_bind_template_child (widget_class, TgOverviewPage, subjects_view);
  gtk_widget_class_bind_template_child (widget_class, TgOverviewPage, adverse_events_view);
  gtk_widget_class_bind_template_child (widget_class, TgOverviewPage, trail_tiles);
  gtk_widget_class_bind_template_child (widget_class, TgOverviewPage, ranking);
  gtk_widget_class_bind_template_child (widget_class, TgOverviewPage, priorities);
  gtk_widget_class_bind_template_child (widget_class, TgOverviewPage, as_of);
  gtk_widget_class_bind_template_callback (widget_class, count_if_stale);
  gtk_widget_class_bind_template_callback (widget_class, on_as_of_given);
}

static void
tg_overview_page_init (TgOverviewPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
