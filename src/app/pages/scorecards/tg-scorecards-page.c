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
  TgSelection *selection; /* With every peer. */
  TgScorecard *card;
} Scores;

typedef struct
{
  TgSnapshot *snapshot;
  GArray *deliveries;
} History;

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
  TgScopeResult result; /* Scores */
  GCancellable *scoring_history;
  TgSnapshot *history_of; /* The one whose deliveries are scored, or being so. */
  GArray *deliveries;
  char *open_key;        /* NULL while the matrix shows. */
  TgIndicatorId open_id; /* TG_N_INDICATORS stands for the group's worst. */
};

G_DEFINE_FINAL_TYPE (TgScorecardsPage, tg_scorecards_page, ADW_TYPE_BIN)

static GParamSpec *by_property;

static void
scores_free (gpointer scores)
{
  tg_selection_unref (((Scores *) scores)->selection);
  tg_scorecard_unref (((Scores *) scores)->card);
  g_free (scores);
}

static const Scores *
get_shown (TgScorecardsPage *self)
{
  return self->result.value;
}

static TgTable *
dup_export (gpointer owner)
{
  TgScorecardsPage *self = owner;

  return tg_scope_result_is_current (&self->result)
             ? tg_scores_table_new (get_shown (self)->card, NULL)
             : NULL;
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
  TgScorecard *card = tg_scorecard_get_whole (get_shown (self)->card);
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
  gtk_widget_set_visible (self->profile,
                          self->result.wanted_by != TG_SPLIT_COUNTRY && *group->key != '\0');
  gtk_drop_down_set_selected (self->indicators, self->open_id);
  tg_score_detail_show (self->detail, get_shown (self)->selection, card, group, self->open_id);
  gtk_stack_set_visible_child_name (self->stack, "detail");
}

static void
open_cell (TgScorecardsPage *self, const char *key, guint id)
{
  g_autofree char *previous = self->open_key;

  self->open_key = g_strdup (key);
  self->open_id = id;
  if (tg_scope_result_is_current (&self->result))
    show_cell (self);
  if (previous == NULL)
    gtk_widget_grab_focus (self->back);
}

static void
open_profile (TgScorecardsPage *self)
{
  tg_session_show_profile (self->session, tg_split_get_column (self->result.wanted_by),
                           self->open_key);
}

static void
on_indicator_chosen (TgScorecardsPage *self)
{
  const guint id = gtk_drop_down_get_selected (self->indicators);

  if (self->open_key == NULL || id == self->open_id || get_shown (self) == NULL)
    return;
  if (get_shown (self)->card->lacks[id] == NULL)
    open_cell (self, self->open_key, id);
  else
    {
      tg_session_notify (self->session, get_shown (self)->card->lacks[id]);
      gtk_drop_down_set_selected (self->indicators, self->open_id);
    }
}

static void
show_crossings (TgScorecardsPage *self)
{
  tg_score_detail_set_deliveries (self->detail, self->deliveries);
  tg_crossings_button_show (self->crossings, self->deliveries, self->result.wanted_by);
}

static gboolean
score_history (gpointer data, const TgProgress *progress, GError **error)
{
  History *job = data;

  job->deliveries = tg_snapshot_get_scored_deliveries (job->snapshot, progress, error);
  if (job->deliveries != NULL)
    g_array_ref (job->deliveries);
  return job->deliveries != NULL;
}

static void
take_history (gpointer owner, gpointer job, const GError *error)
{
  TgScorecardsPage *self = owner;

  self->deliveries = g_steal_pointer (&((History *) job)->deliveries);
  show_crossings (self);
}

static void
history_free (gpointer data)
{
  History *job = data;

  g_clear_pointer (&job->deliveries, g_array_unref);
  tg_work_discard (job->snapshot, (GDestroyNotify) tg_snapshot_unref);
  g_free (job);
}

static void
score_history_if_stale (TgScorecardsPage *self)
{
  static const TgWork work = { score_history, take_history, NULL, history_free };
  TgSnapshot *snapshot = tg_session_get_snapshot (self->session);
  History *job;

  if (self->history_of != NULL && tg_snapshot_shares_data (self->history_of, snapshot))
    return;
  g_clear_pointer (&self->history_of, tg_snapshot_unref);
  self->history_of = tg_snapshot_ref (snapshot);
  g_clear_pointer (&self->deliveries, g_array_unref);
  job = g_new0 (History, 1);
  job->snapshot = tg_snapshot_ref (snapshot);
  tg_work_start_in_background (&work, self, job, &self->scoring_history);
}

static gpointer
score (const TgScope *scope, TgSplit by)
{
  g_autoptr (TgSelection) chosen = tg_scope_select (scope);
  Scores *scores = g_new (Scores, 1);

  scores->selection = tg_selection_widen (chosen);
  scores->card = tg_snapshot_score (scope->snapshot, scope->filter, by);
  return scores;
}

static void
show_scores (gpointer page)
{
  TgScorecardsPage *self = page;
  g_autofree char *method =
      tg_scorecard_explain (get_shown (self)->card, get_shown (self)->selection->filter);

  g_object_set (self->method, "label", method, "width-chars", *method != '\0' ? 30 : 0, NULL);
  tg_matrix_view_show (self->matrix_view, self->session, get_shown (self)->card);
  tg_concerns_show (self->concerns, get_shown (self)->card);
  tg_lacks_button_show (self->lacks, get_shown (self)->card);
  score_history_if_stale (self);
  show_crossings (self);
  if (tg_scorecard_find_group (get_shown (self)->card, self->open_key) != NULL)
    show_cell (self);
  else
    close_cell (self);
}

static void
score_if_stale (TgScorecardsPage *self)
{
  tg_scope_result_update (&self->result);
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
  static const TgScopeTask task = { score, scores_free, show_scores };
  TgScorecardsPage *self = g_object_new (tg_scorecards_page_get_type (), NULL);

  self->session = g_object_ref (session);
  tg_scope_result_init (&self->result, &task, self, session);
  tg_score_detail_set_session (self->detail, session);
  tg_session_watch (session, "rows", G_CALLBACK (score_if_stale), self);
  tg_session_watch (session, "snapshot", G_CALLBACK (score_if_stale), self);
  return GTK_WIDGET (self);
}

static void
tg_scorecards_page_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  g_value_set_uint (value, TG_SCORECARDS_PAGE (object)->result.wanted_by);
}

static void
tg_scorecards_page_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  TgScorecardsPage *self = TG_SCORECARDS_PAGE (object);

  if (self->result.wanted_by == g_value_get_uint (value))
    return;
  self->result.wanted_by = g_value_get_uint (value);
  close_cell (self);
  score_if_stale (self);
  g_object_notify_by_pspec (object, by_property);
}

static void
tg_scorecards_page_finalize (GObject *object)
{
  TgScorecardsPage *self = TG_SCORECARDS_PAGE (object);

  tg_work_cancel (&self->scoring_history);
  tg_scope_result_clear (&self->result);
  g_clear_pointer (&self->history_of, tg_snapshot_unref);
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
