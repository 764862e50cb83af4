/* Ranks on a worker, and only while it is on screen. */
#include "app/pages/overview/tg-ranking-view.h"

#include "app/models/tg-work.h"
#include "app/widgets/tg-cards.h"
#include "app/widgets/tg-drill.h"
#include "app/widgets/tg-profile-link.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"
#include "report/tables/tg-ranking-table.h"

#define FIRST_ROWS 4
#define MOST_ROWS 300

/* A longer name is cut, so that its reasons have room at half a screen. */
#define MOST_NAME_CHARACTERS 36

typedef struct
{
  TgSnapshot *snapshot;
  TgFilter *filter;
  TgSplit by;
  TgRanking *ranking;
} Job;

struct _TgRankingView
{
  GtkBox parent_instance;

  GtkBox *groups;
  GtkLabel *summary;
  GtkToggleButton *by_user, *shows_all;

  TgSession *session;
  GCancellable *working;
  TgRanking *ranking;
  gboolean is_stale;
};

G_DEFINE_FINAL_TYPE (TgRankingView, tg_ranking_view, GTK_TYPE_BOX)

static void
add_group (TgRankingView *self, const TgRankedGroup *group, GtkSizeGroup *names)
{
  GtkBox *row = tg_box_add_box (self->groups, GTK_ORIENTATION_HORIZONTAL, 0, "ranked");
  GtkBox *head = tg_box_add_box (row, GTK_ORIENTATION_HORIZONTAL, 8, "ranked-name");
  GtkWidget *link =
      tg_profile_link_new (tg_split_get_column (self->ranking->by), group->key, group->label);
  GtkWidget *name = GTK_IS_BUTTON (link) ? gtk_button_get_child (GTK_BUTTON (link)) : link;

  tg_box_add_flag (head, group->flag);
  gtk_widget_add_css_class (GTK_WIDGET (head), "heading");
  gtk_box_append (head, link);
  gtk_size_group_add_widget (names, GTK_WIDGET (head));
  gtk_label_set_wrap (GTK_LABEL (name), FALSE);
  if (g_utf8_strlen (group->label, -1) > MOST_NAME_CHARACTERS)
    g_object_set (name, "ellipsize", PANGO_ELLIPSIZE_MIDDLE, "width-chars", MOST_NAME_CHARACTERS,
                  "max-width-chars", MOST_NAME_CHARACTERS, NULL);
  tg_box_add_reasons (tg_box_add_box (row, GTK_ORIENTATION_VERTICAL, 0, NULL), self->session,
                      self->ranking, group, TG_MOST_REASONS);
}

static void
show_groups (TgRankingView *self)
{
  const gboolean shows_all = gtk_toggle_button_get_active (self->shows_all);
  const GArray *groups = self->ranking != NULL ? self->ranking->groups : NULL;
  g_autofree char *summary = groups != NULL ? tg_ranking_summarize (self->ranking) : NULL;
  const guint n_shown = groups != NULL ? MIN (groups->len, shows_all ? MOST_ROWS : FIRST_ROWS) : 0;
  g_autoptr (GtkSizeGroup) names = gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL);

  tg_box_clear (self->groups);
  gtk_label_set_text (self->summary, groups != NULL ? summary : _ ("Ranking…"));
  gtk_widget_set_visible (GTK_WIDGET (self->shows_all), groups != NULL && groups->len > FIRST_ROWS);
  for (guint i = 0; i < n_shown; i++)
    add_group (self, &g_array_index (groups, TgRankedGroup, i), names);
  if (groups != NULL && shows_all)
    tg_drill_add_remainder (self->groups, groups->len, MOST_ROWS);
}

static gboolean
rank (gpointer data, const TgProgress *progress, GError **error)
{
  Job *job = data;

  if (g_cancellable_set_error_if_cancelled (progress->cancellable, error))
    return FALSE;
  job->ranking = tg_ranking_new (job->snapshot, job->filter, job->by);
  return TRUE;
}

static void
take_ranking (gpointer owner, gpointer data, const GError *error)
{
  TgRankingView *self = owner;
  Job *job = data;

  if (error != NULL || job->snapshot != tg_session_get_snapshot (self->session))
    return;
  tg_work_discard (self->ranking, (GDestroyNotify) tg_ranking_free);
  self->ranking = g_steal_pointer (&job->ranking);
  show_groups (self);
}

static void
job_free (gpointer data)
{
  Job *job = data;

  g_clear_pointer (&job->ranking, tg_ranking_free);
  tg_filter_free (job->filter);
  tg_snapshot_unref (job->snapshot);
  g_free (job);
}

static void
rank_if_stale (TgRankingView *self)
{
  static const TgWork work = { rank, take_ranking, NULL, job_free };

  if (!self->is_stale || !gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;

  const Job job = { tg_snapshot_ref (tg_session_get_snapshot (self->session)),
                    tg_filter_copy (tg_session_get_filter (self->session)),
                    gtk_toggle_button_get_active (self->by_user) ? TG_SPLIT_USER : TG_SPLIT_SITE,
                    NULL };
  self->is_stale = FALSE;
  tg_work_start (&work, self, g_memdup2 (&job, sizeof job), &self->working);
}

static void
on_changed (TgRankingView *self)
{
  /* What was ranked for another reader must not stay on show. */
  if (self->ranking != NULL
      && tg_snapshot_get_trail (self->ranking->snapshot) != tg_session_get_trail (self->session))
    {
      tg_work_discard (g_steal_pointer (&self->ranking), (GDestroyNotify) tg_ranking_free);
      show_groups (self);
    }
  self->is_stale = TRUE;
  rank_if_stale (self);
}

void
tg_ranking_view_set_session (TgRankingView *self, TgSession *session)
{
  self->session = g_object_ref (session);
  tg_session_watch (session, "rows", G_CALLBACK (on_changed), self);
  tg_session_watch (session, "snapshot", G_CALLBACK (on_changed), self);
  show_groups (self);
  on_changed (self);
}

static void
tg_ranking_view_finalize (GObject *object)
{
  TgRankingView *self = TG_RANKING_VIEW (object);

  tg_work_cancel (&self->working);
  tg_work_discard (self->ranking, (GDestroyNotify) tg_ranking_free);
  g_clear_object (&self->session);
  G_OBJECT_CLASS (tg_ranking_view_parent_class)->finalize (object);
}

static void
tg_ranking_view_class_init (TgRankingViewClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tg_ranking_view_finalize;
}

static GtkToggleButton *
add_toggle (GtkBox *box, const char *label)
{
  GtkWidget *button = gtk_toggle_button_new_with_label (label);

  gtk_box_append (box, button);
  return GTK_TOGGLE_BUTTON (button);
}

static void
tg_ranking_view_init (TgRankingView *self)
{
  GtkBox *header =
      tg_box_add_box (GTK_BOX (self), GTK_ORIENTATION_HORIZONTAL, 12, "ranking-header");
  GtkBox *choice, *footer;
  GtkToggleButton *by_site;

  g_object_set (self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 4, NULL);
  gtk_widget_set_hexpand (tg_box_add_label (header, _ ("Where to Look First"), "heading"), TRUE);
  choice = tg_box_add_box (header, GTK_ORIENTATION_HORIZONTAL, 0, "linked");
  by_site = add_toggle (choice, _ ("By Site"));
  self->by_user = add_toggle (choice, _ ("By User"));
  gtk_toggle_button_set_group (self->by_user, by_site);
  gtk_toggle_button_set_active (by_site, TRUE);
  self->groups = tg_box_add_box (GTK_BOX (self), GTK_ORIENTATION_VERTICAL, 0, NULL);
  footer = tg_box_add_box (GTK_BOX (self), GTK_ORIENTATION_HORIZONTAL, 12, "ranking-header");
  self->summary = GTK_LABEL (tg_box_add_label (footer, "", "dim-label caption"));
  gtk_widget_set_hexpand (GTK_WIDGET (self->summary), TRUE);
  self->shows_all = add_toggle (footer, _ ("Show All"));
  gtk_button_set_has_frame (GTK_BUTTON (self->shows_all), FALSE);
  g_signal_connect (self, "map", G_CALLBACK (rank_if_stale), NULL);
  g_signal_connect_swapped (self->by_user, "toggled", G_CALLBACK (on_changed), self);
  g_signal_connect_swapped (self->shows_all, "toggled", G_CALLBACK (show_groups), self);
}
