/* Scores on a worker, and only while it is on screen. It shows the matrix or one cell of it. */
#include "app/pages/scorecards/tg-scorecards-page.h"

#include "analysis/indicators/tg-choice.h"
#include "app/models/tg-scope.h"
#include "app/models/tg-work.h"
#include "app/pages/scorecards/tg-matrix-view.h"
#include "app/pages/scorecards/tg-score-detail.h"
#include "app/pages/scorecards/tg-score-notes.h"
#include "app/widgets/tg-export-button.h"
#include "case/snapshot/tg-snapshot-scores.h"
#include "core/tg-i18n.h"
#include "report/charts/tg-score-matrix.h"
#include "report/tables/tg-scores-table.h"

G_DECLARE_FINAL_TYPE (TgScorecardsPage, tg_scorecards_page, TG, SCORECARDS_PAGE, AdwBin)

typedef struct
{
  TgScope *scope;
  TgSplit by;
  TgSelection *selection; /* With every peer. */
  TgScorecard *card;
  GArray *deliveries;
} Job;

struct _TgScorecardsPage
{
  AdwBin parent_instance;

  GtkStack *stack;
  TgMatrixView *matrix_view;
  TgScoreDetail *detail;
  GtkDropDown *indicators;
  GtkLabel *group_name, *method;
  GtkMenuButton *lacks, *crossings;
  GtkBox *concerns;
  GtkWidget *back, *profile;
  TgExportButton *export_button;

  TgSession *session;
  GCancellable *scoring, *recalling;
  TgSplit by;
  Job shown;
  TgSnapshot *recalled; /* The one whose deliveries are scored, or being so. */
  GArray *deliveries;
  char *open_key;        /* NULL while the matrix shows. */
  TgIndicatorId open_id; /* TG_N_INDICATORS stands for the group's worst. */
};

G_DEFINE_FINAL_TYPE (TgScorecardsPage, tg_scorecards_page, ADW_TYPE_BIN)

static GParamSpec *by_property;

static TgTable *
dup_export (gpointer owner)
{
  const TgScorecardsPage *self = owner;

  return self->shown.card != NULL && tg_scope_is_current (self->shown.scope, self->session)
             ? tg_scores_table_new (self->shown.card, NULL)
             : NULL;
}

static void
job_clear (Job *job)
{
  g_clear_pointer (&job->scope, tg_scope_free);
  g_clear_pointer (&job->selection, tg_selection_unref);
  g_clear_pointer (&job->card, tg_scorecard_unref);
  g_clear_pointer (&job->deliveries, g_array_unref);
}

static void
job_free (gpointer job)
{
  job_clear (job);
  g_free (job);
}

static gboolean
is_current (TgScorecardsPage *self)
{
  return self->shown.card != NULL && self->shown.by == self->by
         && tg_scope_is_current (self->shown.scope, self->session);
}

static void
close_cell (TgScorecardsPage *self)
{
  g_clear_pointer (&self->open_key, g_free);
  gtk_stack_set_visible_child_name (self->stack, "matrix");
}

static void
show_cell (TgScorecardsPage *self)
{
  TgScorecard *card = tg_scorecard_get_whole (self->shown.card);
  const TgScoredGroup *group = tg_scorecard_find_group (card, self->open_key);

  if (group != NULL && self->open_id == TG_N_INDICATORS)
    self->open_id = tg_scored_group_find_worst (group);
  if (group == NULL || card->lacks[self->open_id] != NULL)
    {
      if (group != NULL)
        tg_session_notify (self->session, card->lacks[self->open_id]);
      close_cell (self);
      return;
    }
  gtk_label_set_text (self->group_name, group->label);
  gtk_widget_set_visible (self->profile, self->by != TG_SPLIT_COUNTRY && *group->key != '\0');
  gtk_drop_down_set_selected (self->indicators, self->open_id);
  tg_score_detail_show (self->detail, self->shown.selection, card, group, self->open_id);
  gtk_stack_set_visible_child_name (self->stack, "detail");
}

static void
open_cell (TgScorecardsPage *self, const char *key, guint id)
{
  g_autofree char *previous = self->open_key;

  self->open_key = g_strdup (key);
  self->open_id = id;
  if (is_current (self))
    show_cell (self);
  if (previous == NULL)
    gtk_widget_grab_focus (self->back);
}

static void
open_profile (TgScorecardsPage *self)
{
  tg_session_show_profile (self->session, tg_split_get_column (self->by), self->open_key);
}

static void
on_indicator_chosen (TgScorecardsPage *self)
{
  const guint id = gtk_drop_down_get_selected (self->indicators);

  if (self->open_key == NULL || id == self->open_id || self->shown.card == NULL)
    return;
  if (self->shown.card->lacks[id] == NULL)
    open_cell (self, self->open_key, id);
  else
    {
      tg_session_notify (self->session, self->shown.card->lacks[id]);
      gtk_drop_down_set_selected (self->indicators, self->open_id);
    }
}

static void
show_crossings (TgScorecardsPage *self)
{
  tg_score_detail_set_deliveries (self->detail, self->deliveries);
  tg_crossings_button_show (self->crossings, self->deliveries, self->by);
}

static gboolean
recall (gpointer data, const TgProgress *progress, GError **error)
{
  Job *job = data;

  job->deliveries = tg_snapshot_get_scored_deliveries (job->scope->snapshot, progress, error);
  if (job->deliveries != NULL)
    g_array_ref (job->deliveries);
  return job->deliveries != NULL;
}

static void
take_deliveries (gpointer owner, gpointer job, const GError *error)
{
  TgScorecardsPage *self = owner;

  self->deliveries = g_steal_pointer (&((Job *) job)->deliveries);
  show_crossings (self);
}

static void
recall_if_stale (TgScorecardsPage *self)
{
  static const TgWork work = { recall, take_deliveries, NULL, job_free };
  TgSnapshot *snapshot = tg_session_get_snapshot (self->session);
  const gboolean is_stale =
      self->recalled == NULL || !tg_snapshot_shares_data (self->recalled, snapshot);
  const Job job = { .scope = is_stale ? tg_scope_new (self->session) : NULL };

  if (job.scope == NULL)
    return;
  g_clear_pointer (&self->recalled, tg_snapshot_unref);
  self->recalled = tg_snapshot_ref (snapshot);
  g_clear_pointer (&self->deliveries, g_array_unref);
  tg_work_start (&work, self, g_memdup2 (&job, sizeof job), &self->recalling);
}

static gboolean
score (gpointer data, const TgProgress *progress, GError **error)
{
  Job *job = data;

  if (g_cancellable_set_error_if_cancelled (progress->cancellable, error))
    return FALSE;

  g_autoptr (TgSelection) chosen = tg_scope_select (job->scope);
  job->selection = tg_selection_widen (chosen);
  job->card = tg_snapshot_score (job->scope->snapshot, job->scope->filter, job->by);
  return TRUE;
}

static void
show_scores (gpointer owner, gpointer data, const GError *error)
{
  TgScorecardsPage *self = owner;
  Job *job = data;

  if (error != NULL || !tg_scope_is_current (job->scope, self->session))
    return;
  job_clear (&self->shown);
  self->shown = *job;
  *job = (Job){ 0 };

  g_autofree char *method = tg_scorecard_explain (self->shown.card, self->shown.selection->filter);
  g_object_set (self->method, "label", method, "width-chars", *method != '\0' ? 30 : 0, NULL);
  tg_matrix_view_show (self->matrix_view, self->session, self->shown.card);
  tg_concerns_show (self->concerns, self->shown.card);
  tg_lacks_button_show (self->lacks, self->shown.card);
  recall_if_stale (self);
  show_crossings (self);
  if (tg_scorecard_find_group (self->shown.card, self->open_key) != NULL)
    show_cell (self);
  else
    close_cell (self);
}

static void
score_if_stale (TgScorecardsPage *self)
{
  static const TgWork work = { score, show_scores, NULL, job_free };
  Job job = { .by = self->by };

  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  if (is_current (self))
    {
      /* A job for another grouping may be under way. */
      g_cancellable_cancel (self->scoring);
      g_clear_object (&self->scoring);
      return;
    }
  job.scope = tg_scope_new (self->session);
  if (job.scope != NULL)
    tg_work_start (&work, self, g_memdup2 (&job, sizeof job), &self->scoring);
}

static void
act (GtkWidget *widget, const char *action, GVariant *parameter)
{
  TgScorecardsPage *self = TG_SCORECARDS_PAGE (widget);
  const char *key;
  guint by, id;

  if (g_str_equal (action, "scorecards.close-cell"))
    {
      close_cell (self);
      gtk_widget_child_focus (GTK_WIDGET (self->matrix_view), GTK_DIR_TAB_BACKWARD);
    }
  else if (g_str_equal (action, "scorecards.show-verdict"))
    {
      g_variant_get (parameter, "(u&su)", &by, &key, &id);
      g_object_set (self, "by", by, NULL);
      open_cell (self, key, id);
    }
  else
    {
      g_variant_get (parameter, "(&su)", &key, &id);
      gtk_menu_button_popdown (self->crossings);
      open_cell (self, key, id);
    }
}

GtkWidget *
tg_scorecards_page_new (TgSession *session)
{
  TgScorecardsPage *self = g_object_new (tg_scorecards_page_get_type (), NULL);

  self->session = g_object_ref (session);
  tg_score_detail_set_session (self->detail, session);
  tg_session_watch (session, "rows", G_CALLBACK (score_if_stale), self);
  tg_session_watch (session, "snapshot", G_CALLBACK (score_if_stale), self);
  return GTK_WIDGET (self);
}

static void
tg_scorecards_page_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  g_value_set_uint (value, TG_SCORECARDS_PAGE (object)->by);
}

static void
tg_scorecards_page_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  TgScorecardsPage *self = TG_SCORECARDS_PAGE (object);

  if (self->by == g_value_get_uint (value))
    return;
  self->by = g_value_get_uint (value);
  close_cell (self);
  score_if_stale (self);
  g_object_notify_by_pspec (object, by_property);
}

static void
tg_scorecards_page_finalize (GObject *object)
{
  TgScorecardsPage *self = TG_SCORECARDS_PAGE (object);

  g_cancellable_cancel (self->scoring);
  g_cancellable_cancel (self->recalling);
  g_clear_object (&self->scoring);
  g_clear_object (&self->recalling);
  job_clear (&self->shown);
  g_clear_pointer (&self->recalled, tg_snapshot_unref);
  g_clear_pointer (&self->deliveries, g_array_unref);
  g_free (self->open_key);
  g_object_unref (self->session);
  G_OBJECT_CLASS (tg_scorecards_page_parent_class)->finalize (object);
}

static void
tg_scorecards_page_class_init (TgScorecardsPageClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->get_property = tg_scorecards_page_get_property;
  object_class->set_property = tg_scorecards_page_set_property;
  object_class->finalize = tg_scorecards_page_finalize;
  by_property =
      g_param_spec_uint ("by", NULL, NULL, 0, TG_N_SCORED_SPLITS - 1, TG_SPLIT_SITE,
                         G_PARAM_READWRITE | G_PARAM_EXPLICIT_NOTIFY | G_PARAM_STATIC_STRINGS);
  g_object_class_install_property (object_class, 1, by_property);
  g_type_ensure (TG_TYPE_EXPORT_BUTTON);
  g_type_ensure (TG_TYPE_MATRIX_VIEW);
  g_type_ensure (TG_TYPE_SCORE_DETAIL);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/pages/scorecards/scorecards-page.ui");
  gtk_widget_class_bind_template_child (widget_class, TgScorecardsPage, stack);
  gtk_widget_class_bind_template_child (widget_class, TgScorecardsPage, matrix_view);
  gtk_widget_class_bind_template_child (widget_class, TgScorecardsPage, detail);
  gtk_widget_class_bind_template_child (widget_class, TgScorecardsPage, indicators);
  gtk_widget_class_bind_template_child (widget_class, TgScorecardsPage, group_name);
  gtk_widget_class_bind_template_child (widget_class, TgScorecardsPage, method);
  gtk_widget_class_bind_template_child (widget_class, TgScorecardsPage, lacks);
  gtk_widget_class_bind_template_child (widget_class, TgScorecardsPage, export_button);
  gtk_widget_class_bind_template_child (widget_class, TgScorecardsPage, crossings);
  gtk_widget_class_bind_template_child (widget_class, TgScorecardsPage, concerns);
  gtk_widget_class_bind_template_child (widget_class, TgScorecardsPage, back);
  gtk_widget_class_bind_template_child (widget_class, TgScorecardsPage, profile);
  gtk_widget_class_bind_template_callback (widget_class, open_profile);
  gtk_widget_class_bind_template_callback (widget_class, score_if_stale);
  gtk_widget_class_bind_template_callback (widget_class, open_cell);
  gtk_widget_class_bind_template_callback (widget_class, on_indicator_chosen);
  gtk_widget_class_install_property_action (widget_class, "scorecards.by", "by");
  gtk_widget_class_install_action (widget_class, "scorecards.close-cell", NULL, act);
  gtk_widget_class_install_action (widget_class, "scorecards.show-verdict", "(usu)", act);
  gtk_widget_class_install_action (widget_class, "scorecards.show-cell", "(su)", act);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "scorecards.close-cell",
                                       NULL);
}

static void
tg_scorecards_page_init (TgScorecardsPage *self)
{
  g_autoptr (GtkStringList) titles = gtk_string_list_new (NULL);

  gtk_widget_init_template (GTK_WIDGET (self));
  tg_export_button_set_source (self->export_button, dup_export, self);
  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    gtk_string_list_append (titles, _ (tg_indicator_get (id)->title));
  gtk_drop_down_set_model (self->indicators, G_LIST_MODEL (titles));
}
