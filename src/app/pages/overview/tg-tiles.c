/* A list of subjects, sites or users is built only when its tile is opened. */
#include "app/pages/overview/tg-tiles.h"

#include "app/models/tg-work.h"
#include "app/widgets/tg-cards.h"
#include "app/widgets/tg-drill.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"
#include "core/tg-noun.h"
#include "report/charts/tg-score-charts.h"
#include "report/charts/tg-score-words.h"
#include "report/profiles/tg-profile-words.h"
#include "store/tg-filter-text.h"

/* Opens the scope's events of one or two types. */
static void
attach_types (GtkWidget *tile, TgSession *session, const TgSummary *summary, TgEventType type,
              TgEventType other)
{
  const TgEventType first = summary->by_type[type] > 0 ? type : other;
  TgFilter *filter = tg_filter_copy (tg_session_get_filter (session));

  /* A type that the scope leaves out must stay out. */
  tg_filter_keep_values (
      filter, TG_COLUMN_TYPE,
      (const char *const[]){ tg_event_type_get_name (first),
                             summary->by_type[other] > 0 ? tg_event_type_get_name (other) : NULL,
                             NULL });
  tg_drill_attach (tile, session, "events", filter);
  gtk_widget_set_sensitive (tile, summary->by_type[first] > 0);
}

static void
add_type_tile (GtkBox *box, TgSession *session, const TgSummary *summary, TgNoun noun,
               const char *detail, TgEventType type, TgEventType other)
{
  const guint count = summary->by_type[type] + (other != type ? summary->by_type[other] : 0);
  g_autofree char *figure = tg_text_format_count (count);

  attach_types (
      tg_box_add_tile (box, GTK_TYPE_BUTTON, figure, tg_noun_get_label (noun, count), detail),
      session, summary, type, other);
}

static void
fill_popover (GtkMenuButton *tile, gpointer session)
{
  if (gtk_menu_button_get_popover (tile) == NULL)
    tg_drill_add_ranking (tg_drill_set_popover (tile, 360), session,
                          g_object_get_data (G_OBJECT (tile), "ranking"), TG_MOST_UNDER_TILE);
}

static void
add_group_tile (GtkBox *box, TgSession *session, TgChart *ranking, guint count, TgNoun noun)
{
  g_autofree char *figure = tg_text_format_count (count);
  GtkWidget *tile =
      tg_box_add_tile (box, GTK_TYPE_MENU_BUTTON, figure, tg_noun_get_label (noun, count),
                       count > 0 ? _ ("Open a profile") : NULL);

  g_object_set_data_full (G_OBJECT (tile), "ranking", tg_chart_ref (ranking),
                          (GDestroyNotify) tg_chart_unref);
  gtk_menu_button_set_create_popup_func (GTK_MENU_BUTTON (tile), fill_popover, session, NULL);
  gtk_widget_set_sensitive (tile, count > 0);
}

static GtkWidget *
add_indicator_tile (GtkBox *box, TgIndicatorId id, TgHeadline headline)
{
  const TgIndicator *indicator = tg_indicator_get (id);
  const char *lack = headline.lack != NULL ? _ (headline.lack) : NULL;
  const TgRatio ratio = headline.ratio;
  g_autofree char *figure =
      tg_indicator_format (id, tg_ratio_get_value (lack == NULL ? ratio : (TgRatio){ 0, 0 }));
  const guint count = (guint) ratio.n;
  g_autofree char *detail = tg_text_with_count (
      indicator->kind == TG_KIND_MEAN ? ngettext ("over %s visit", "over %s visits", count)
                                      : ngettext ("of %s field", "of %s fields", count),
      count);
  GtkWidget *tile = tg_box_add_tile (box, GTK_TYPE_BUTTON, figure, _ (indicator->title),
                                     lack == NULL ? detail : _ ("Not assessable"));

  gtk_widget_set_tooltip_text (tile, lack == NULL ? _ (indicator->description) : lack);
  return tile;
}

typedef struct
{
  TgSnapshot *snapshot;
  TgFilter *scope, *entries;
} FirstEntries;

static gboolean
find_first_entries (gpointer data, const TgProgress *progress, GError **error)
{
  FirstEntries *job = data;
  g_autoptr (TgSelection) selection =
      tg_selection_new (tg_snapshot_get_measures (job->snapshot), job->scope, NULL);
  g_autoptr (GArray) events =
      tg_selection_dup_evidence (selection, TG_INDICATOR_ENTRY_LAG, TG_ALL_TIME);
  g_autoptr (GArray) rows = tg_contributions_dup_rows (events);

  job->entries = tg_filter_new_for_rows (tg_snapshot_get_trail (job->snapshot), rows);
  return TRUE;
}

/* Not if the reviewer has moved on meanwhile. */
static void
show_first_entries (gpointer tile, gpointer data, const GError *error)
{
  const FirstEntries *job = data;
  TgSession *session = gtk_widget_get_mapped (tile) ? tg_session_find (tile) : NULL;

  gtk_widget_set_cursor (tile, NULL);
  if (session != NULL && tg_snapshot_shares_data (job->snapshot, tg_session_get_snapshot (session))
      && tg_filter_equal (job->scope, tg_session_get_filter (session)))
    tg_session_go (session, "events", job->entries);
}

static void
free_first_entries (gpointer data)
{
  FirstEntries *job = data;

  tg_work_discard (job->snapshot, (GDestroyNotify) tg_snapshot_unref);
  tg_work_discard (job->entries, (GDestroyNotify) tg_filter_free);
  tg_filter_free (job->scope);
  g_free (job);
}

static void
open_first_entries (GtkWidget *tile, TgSession *session)
{
  static const TgWork work = { find_first_entries, show_first_entries, NULL, free_first_entries };
  const FirstEntries job = { tg_snapshot_ref (tg_session_get_snapshot (session)),
                             tg_filter_copy (tg_session_get_filter (session)), NULL };

  gtk_widget_set_cursor_from_name (tile, "progress");
  tg_work_start (&work, tile, g_memdup2 (&job, sizeof job), NULL);
}

void
tg_tiles_show_study (GtkBox *box, TgSession *session, const TgOverview *overview)
{
  const TgSummary *summary = &overview->summary;
  const TgTrail *trail = tg_session_get_trail (session);
  g_autofree char *n_datasets = tg_text_format_count (tg_trail_get_n_datasets (trail));
  g_autofree char *open = tg_text_with_count (_ ("%s open"), overview->totals->n_open_queries);
  GtkWidget *lag;

  tg_box_clear (box);
  add_group_tile (box, session, overview->charts[TG_OVERVIEW_SITES], summary->sites, TG_NOUN_SITE);
  add_group_tile (box, session, overview->charts[TG_OVERVIEW_SUBJECTS], summary->subjects,
                  TG_NOUN_SUBJECT);
  if (tg_trail_get_n_rows (trail) == 0)
    {
      tg_drill_attach (
          tg_box_add_tile (box, GTK_TYPE_BUTTON, n_datasets,
                           tg_noun_get_label (TG_NOUN_DATASET, tg_trail_get_n_datasets (trail)),
                           NULL),
          session, "sources", NULL);
      return;
    }
  add_group_tile (box, session, overview->charts[TG_OVERVIEW_USERS], summary->users, TG_NOUN_USER);
  add_type_tile (box, session, summary, TG_NOUN_QUERY, open, TG_EVENT_QUERY_CREATED,
                 TG_EVENT_QUERY_CREATED);
  attach_types (add_indicator_tile (box, TG_INDICATOR_CHANGE_RATE, overview->totals->change_rate),
                session, summary, TG_EVENT_ITEM_VALUE_MODIFIED, TG_EVENT_ITEM_VALUE_DELETED);
  lag = add_indicator_tile (box, TG_INDICATOR_ENTRY_LAG, overview->totals->entry_lag);
  g_signal_connect (lag, "clicked", G_CALLBACK (open_first_entries), session);
  gtk_widget_set_sensitive (lag, overview->totals->entry_lag.ratio.n > 0);
  attach_types (add_indicator_tile (box, TG_INDICATOR_SDV_RATE, overview->totals->share_verified),
                session, summary, TG_EVENT_DATA_VERIFIED, TG_EVENT_DATA_UNVERIFIED);
}

void
tg_tiles_show_trail (GtkBox *box, TgSession *session, const TgOverview *overview)
{
  const TgSummary *summary = &overview->summary;
  g_autofree char *events = tg_text_format_count (summary->events);

  tg_box_clear (box);
  tg_drill_attach (tg_box_add_tile (box, GTK_TYPE_BUTTON, events,
                                    tg_noun_get_label (TG_NOUN_EVENT, summary->events), NULL),
                   session, "events", NULL);
  add_type_tile (box, session, summary, TG_NOUN_CORRECTION, NULL, TG_EVENT_ITEM_VALUE_MODIFIED,
                 TG_EVENT_ITEM_VALUE_MODIFIED);
  add_type_tile (box, session, summary, TG_NOUN_DELETION, NULL, TG_EVENT_ITEM_VALUE_DELETED,
                 TG_EVENT_RECORD_DELETED);
}
