/* Chooses which episodes the pane lists: by scope, status and group. */
#include "app/pages/findings/tg-findings-page.h"

#include "app/models/tg-work.h"
#include "app/pages/findings/tg-coverage-view.h"
#include "app/pages/findings/tg-queue-listing.h"
#include "app/pages/findings/tg-queue-pane.h"
#include "app/widgets/tg-export-button.h"
#include "core/tg-i18n.h"
#include "report/tables/tg-findings-table.h"

G_DECLARE_FINAL_TYPE (TgFindingsPage, tg_findings_page, TG, FINDINGS_PAGE, GtkBox)

struct _TgFindingsPage
{
  GtkBox parent_instance;
  GtkToggleButton *queue_switch, *coverage_switch;
  GtkWidget *queue_tools, *gaps, *pane;
  GtkDropDown *show_choice, *grouping_choice, *group_choice;
  GtkLabel *progress_text;
  GtkProgressBar *progress;
  GtkStack *views;
  AdwBin *pane_slot;
  TgExportButton *export_button;

  TgSession *session;
  GCancellable *working;
  TgQueueListing *shown; /* NULL at first. */
  char *group_key;       /* NULL for all findings. */
  char *wanted_id;       /* To be shown once it is listed, or NULL. */
  gboolean is_updating;  /* A choice that changes now is no one's choice. */
  gboolean shows_site_time;
};

G_DEFINE_FINAL_TYPE (TgFindingsPage, tg_findings_page, GTK_TYPE_BOX)

/* The menu of groupings begins with none. */
static TgGrouping
get_grouping (const TgFindingsPage *self)
{
  const guint position = gtk_drop_down_get_selected (self->grouping_choice);

  return position > 0 ? position - 1 : TG_N_GROUPINGS;
}

static const TgFindingGroup *
get_group (const TgFindingsPage *self)
{
  const guint position = gtk_drop_down_get_selected (self->group_choice);

  return self->shown->groups->pdata[position < self->shown->groups->len ? position : 0];
}

static void
on_group_chosen (TgFindingsPage *self)
{
  if (self->is_updating || self->shown == NULL)
    return;
  g_free (self->group_key);
  self->group_key = g_strdup (get_group (self)->key);
  tg_queue_pane_set_group (self->pane, self->shown, get_group (self));
}

static TgTable *
dup_export (gpointer owner)
{
  const TgFindingsPage *self = owner;

  if (self->shown == NULL || self->shown->snapshot != tg_session_get_snapshot (self->session))
    return NULL;
  return tg_findings_table_new (self->shown->snapshot, get_group (self)->items, FALSE);
}

static void
show_statuses (TgFindingsPage *self, const guint *counts, TgShow chosen)
{
  g_autoptr (GtkStringList) choices = gtk_string_list_new (NULL);

  for (TgShow show = 0; show < TG_N_SHOWS; show++)
    {
      g_autofree char *count = tg_text_format_count (counts[show]);

      gtk_string_list_take (choices, g_strdup_printf ("%s (%s)", tg_show_get_label (show), count));
    }
  self->is_updating = TRUE;
  gtk_drop_down_set_model (self->show_choice, G_LIST_MODEL (choices));
  gtk_drop_down_set_selected (self->show_choice, chosen);
  self->is_updating = FALSE;
}

static void
show_progress (TgFindingsPage *self)
{
  const guint *counts = self->shown->counts;
  const guint n_live = self->shown->n_standing, n_decided = n_live - counts[TG_SHOW_WAITING];
  g_autofree char *decided = tg_text_format_count (n_decided);
  g_autofree char *live = tg_text_format_count (n_live);
  g_autofree char *progress = g_strdup_printf (
      ngettext ("%s of %s episode decided", "%s of %s episodes decided", n_live), decided, live);
  g_autofree char *gaps = tg_queue_describe_gaps (tg_snapshot_get_queue (self->shown->snapshot));

  gtk_label_set_text (self->progress_text, progress);
  gtk_progress_bar_set_fraction (self->progress, (double) n_decided / MAX (n_live, 1));
  g_object_set (self->gaps, "label", gaps != NULL ? gaps : "", "visible", gaps != NULL, NULL);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "findings.show-all", counts[TG_SHOW_ALL] > 0);
}

static guint
choose_group (TgFindingsPage *self, const TgQueueListing *listing)
{
  const gboolean follows_decision = self->shown != NULL
                                    && self->shown->snapshot != listing->snapshot
                                    && tg_snapshot_get_results (self->shown->snapshot)
                                           == tg_snapshot_get_results (listing->snapshot);

  for (guint i = 0; i < listing->groups->len; i++)
    if (g_strcmp0 (((const TgFindingGroup *) listing->groups->pdata[i])->key, self->group_key) == 0)
      return i;

  /* A group that is done gives way to the next. */
  return follows_decision
             ? MIN (gtk_drop_down_get_selected (self->group_choice), listing->groups->len - 1)
             : 0;
}

static void
show_groups (TgFindingsPage *self, guint position)
{
  g_autoptr (GtkStringList) names =
      gtk_string_list_new ((const char *const *) self->shown->group_names->pdata);

  self->is_updating = TRUE;
  gtk_drop_down_set_model (self->group_choice, G_LIST_MODEL (names));
  gtk_drop_down_set_selected (self->group_choice, position);
  self->is_updating = FALSE;
  gtk_widget_set_visible (GTK_WIDGET (self->group_choice), self->shown->grouping != TG_N_GROUPINGS);
}

/* If the scope hides it, the scope gives way. */
static void
show_wanted (TgFindingsPage *self)
{
  g_autoptr (TgFilter) everything = tg_filter_new ();

  if (tg_queue_pane_show (self->pane, self->wanted_id) || tg_filter_is_empty (self->shown->filter))
    g_clear_pointer (&self->wanted_id, g_free);
  else
    tg_session_go (self->session, NULL, everything);
}

static void
show_listing (gpointer owner, gpointer job, const GError *error)
{
  TgFindingsPage *self = owner;
  TgQueueListing *done = job;
  TgQueueListing *previous = self->shown;

  g_clear_object (&self->working);

  /* Another snapshot has come since, while the page was hidden. */
  if (done->snapshot != tg_session_get_snapshot (self->session))
    return;

  const guint position = choose_group (self, done);
  self->shown = done = tg_queue_listing_steal (done);

  if (previous == NULL || memcmp (previous->counts, done->counts, sizeof done->counts) != 0)
    show_statuses (self, done->counts, done->show);
  show_progress (self);
  show_groups (self, position);
  on_group_chosen (self);
  gtk_widget_set_sensitive (GTK_WIDGET (self->views), TRUE);
  g_clear_pointer (&previous, tg_queue_listing_free);
  if (self->wanted_id != NULL)
    show_wanted (self);
}

static void
start_listing (TgFindingsPage *self)
{
  static const TgWork work = { tg_queue_listing_run, show_listing, NULL, tg_queue_listing_free };

  tg_work_start (&work, self,
                 tg_queue_listing_new (
                     tg_session_get_snapshot (self->session), tg_session_get_filter (self->session),
                     gtk_drop_down_get_selected (self->show_choice), get_grouping (self)),
                 &self->working);
}

/* A hidden page waits, so that it costs the others nothing. */
static void
catch_up (TgFindingsPage *self)
{
  TgSnapshot *snapshot = tg_session_get_snapshot (self->session);
  const gboolean site_time = tg_session_get_site_time (self->session);

  /* Row numbers mean nothing in another trail, so nothing may be opened meanwhile. */
  if (self->shown != NULL
      && tg_snapshot_get_trail (self->shown->snapshot) != tg_snapshot_get_trail (snapshot))
    gtk_widget_set_sensitive (GTK_WIDGET (self->views), FALSE);
  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  if (self->shown == NULL || self->shown->snapshot != snapshot || self->working != NULL
      || self->shows_site_time != site_time
      || !tg_filter_equal (self->shown->filter, tg_session_get_filter (self->session)))
    start_listing (self);
  self->shows_site_time = site_time;
}

static void
on_choice_changed (TgFindingsPage *self, GParamSpec *property, GtkDropDown *choice)
{
  if (self->is_updating || self->session == NULL)
    return;
  if (choice == self->grouping_choice)
    g_clear_pointer (&self->group_key, g_free);
  start_listing (self);
}

static void
on_switched (TgFindingsPage *self)
{
  const gboolean shows_queue = gtk_toggle_button_get_active (self->queue_switch);

  gtk_stack_set_visible_child_name (self->views, shows_queue ? "queue" : "coverage");
  gtk_widget_set_visible (self->queue_tools, shows_queue);
}

static void
show_check (GtkWidget *widget, const char *action, GVariant *position)
{
  TgFindingsPage *self = TG_FINDINGS_PAGE (widget);
  const TgCheckResult *result =
      tg_queue_get_check (tg_snapshot_get_queue (tg_session_get_snapshot (self->session)),
                          g_variant_get_uint32 (position));

  /* Where there are none, what matters is why. */
  if (result->n_findings == 0)
    {
      gtk_toggle_button_set_active (self->coverage_switch, TRUE);
      tg_coverage_view_show_check (gtk_stack_get_visible_child (self->views), result->check);
      return;
    }
  gtk_toggle_button_set_active (self->queue_switch, TRUE);
  gtk_drop_down_set_selected (self->grouping_choice, TG_GROUP_BY_CHECK + 1);
  gtk_drop_down_set_selected (self->show_choice, TG_SHOW_ALL);
  g_free (self->group_key);
  self->group_key = g_strdup (result->check->id);
  start_listing (self);
}

static void
show_episode (GtkWidget *widget, const char *action, GVariant *target)
{
  TgFindingsPage *self = TG_FINDINGS_PAGE (widget);
  const TgQueue *queue = tg_snapshot_get_queue (tg_session_get_snapshot (self->session));
  const char *id = g_variant_get_string (target, NULL);
  const TgEpisode *episode = tg_queue_find_episode (queue, id);

  if (episode == NULL)
    {
      tg_session_notify (self->session, _ ("That episode is no longer in the queue."));
      return;
    }
  gtk_toggle_button_set_active (self->queue_switch, TRUE);
  gtk_drop_down_set_selected (self->grouping_choice, 0);
  gtk_drop_down_set_selected (self->show_choice,
                              episode->n_waiting > 0 ? TG_SHOW_WAITING : TG_SHOW_ALL);
  g_free (self->wanted_id);
  self->wanted_id = g_strdup (id);
  start_listing (self);
}

static void
show_all (GtkWidget *widget, const char *action, GVariant *parameter)
{
  gtk_drop_down_set_selected (TG_FINDINGS_PAGE (widget)->show_choice, TG_SHOW_ALL);
}

static void
show_coverage (GtkWidget *widget, const char *action, GVariant *parameter)
{
  gtk_toggle_button_set_active (TG_FINDINGS_PAGE (widget)->coverage_switch, TRUE);
}

static void
tg_findings_page_finalize (GObject *object)
{
  TgFindingsPage *self = TG_FINDINGS_PAGE (object);

  g_clear_object (&self->session);
  g_clear_object (&self->working);
  g_clear_pointer (&self->shown, tg_queue_listing_free);
  g_free (self->group_key);
  g_free (self->wanted_id);
  G_OBJECT_CLASS (tg_findings_page_parent_class)->finalize (object);
}

static void
tg_findings_page_class_init (TgFindingsPageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = tg_findings_page_finalize;
  g_type_ensure (TG_TYPE_EXPORT_BUTTON);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/pages/findings/findings-page.ui");
  gtk_widget_class_bind_template_child (widget_class, TgFindingsPage, queue_switch);
  gtk_widget_class_bind_template_child (widget_class, TgFindingsPage, coverage_switch);
  gtk_widget_class_bind_template_child (widget_class, TgFindingsPage, queue_tools);
  gtk_widget_class_bind_template_child (widget_class, TgFindingsPage, gaps);
  gtk_widget_class_bind_template_child (widget_class, TgFindingsPage, show_choice);
  gtk_widget_class_bind_template_child (widget_class, TgFindingsPage, grouping_choice);
  gtk_widget_class_bind_template_child (widget_class, TgFindingsPage, progress_text);
  gtk_widget_class_bind_template_child (widget_class, TgFindingsPage, progress);
  gtk_widget_class_bind_template_child (widget_class, TgFindingsPage, views);
  gtk_widget_class_bind_template_child (widget_class, TgFindingsPage, group_choice);
  gtk_widget_class_bind_template_child (widget_class, TgFindingsPage, pane_slot);
  gtk_widget_class_bind_template_child (widget_class, TgFindingsPage, export_button);
  gtk_widget_class_bind_template_callback (widget_class, on_switched);
  gtk_widget_class_bind_template_callback (widget_class, on_choice_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_group_chosen);
  gtk_widget_class_install_action (widget_class, "findings.show-check", "u", show_check);
  gtk_widget_class_install_action (widget_class, "findings.show-episode", "s", show_episode);
  gtk_widget_class_install_action (widget_class, "findings.show-all", NULL, show_all);
  gtk_widget_class_install_action (widget_class, "findings.coverage", NULL, show_coverage);
}

static void
tg_findings_page_init (TgFindingsPage *self)
{
  g_autoptr (GtkStringList) groupings = gtk_string_list_new (NULL);

  gtk_widget_init_template (GTK_WIDGET (self));
  tg_export_button_set_source (self->export_button, dup_export, self);
  gtk_string_list_append (groupings, _ ("By risk"));
  for (TgGrouping grouping = 0; grouping < TG_N_GROUPINGS; grouping++)
    gtk_string_list_append (groupings, tg_grouping_get_label (grouping));
  gtk_drop_down_set_model (self->grouping_choice, G_LIST_MODEL (groupings));
  show_statuses (self, (const guint[TG_N_SHOWS]){ 0 }, TG_SHOW_WAITING);
}

GtkWidget *
tg_findings_page_new (TgSession *session)
{
  TgFindingsPage *self = g_object_new (tg_findings_page_get_type (), NULL);

  self->session = g_object_ref (session);
  self->pane = tg_queue_pane_new (session);
  adw_bin_set_child (self->pane_slot, self->pane);
  gtk_stack_add_named (self->views, tg_coverage_view_new (session), "coverage");
  g_signal_connect_after (self, "map", G_CALLBACK (catch_up), NULL);
  tg_session_watch (session, "place", G_CALLBACK (catch_up), self);
  tg_session_watch (session, "site-time", G_CALLBACK (catch_up), self);
  tg_session_watch (session, "snapshot", G_CALLBACK (catch_up), self);
  return GTK_WIDGET (self);
}
