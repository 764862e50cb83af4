#include "app/pages/plan/tg-plan-review.h"

#include "app/models/tg-work.h"
#include "app/pages/plan/tg-plan-layout.h"
#include "app/widgets/tg-dialog-draft.h"
#include "app/widgets/tg-text-row.h"
#include "app/widgets/tg-widgets.h"
#include "case/review/tg-case-plan.h"
#include "core/tg-i18n.h"

#define MOST_EXAMPLES 2

#define TG_TYPE_PLAN_REVIEW (tg_plan_review_get_type ())
G_DECLARE_FINAL_TYPE (TgPlanReview, tg_plan_review, TG, PLAN_REVIEW, AdwWindow)

/* Shared by the dialog and whichever work is running. */
typedef struct
{
  TgCase *opened;
  char *text;
  char *file;
  char *comment;
  TgPlanOrigin origin;
  GPtrArray *proposals;
  TgPlanTrial *trial;
} Job;

struct _TgPlanReview
{
  AdwWindow parent_instance;

  GtkStack *stack;
  GtkLabel *problem;
  GtkBox *changes;
  GtkBox *impact;
  GtkEditable *comment;

  TgPlanEditor *editor;
  Job *job;
  GCancellable *trying;
  gboolean drops_edits;
  gboolean is_applying;
};

G_DEFINE_FINAL_TYPE (TgPlanReview, tg_plan_review, ADW_TYPE_WINDOW)

static void
clear_job (gpointer data)
{
  Job *job = data;

  tg_case_unref (job->opened);
  g_free (job->text);
  g_free (job->file);
  g_free (job->comment);
  g_clear_pointer (&job->proposals, g_ptr_array_unref);
  g_clear_pointer (&job->trial, tg_plan_trial_free);
}

static void
release_job (gpointer job)
{
  g_atomic_rc_box_release_full (job, clear_job);
}

static void
add_examples (GtkBox *texts, const GPtrArray *findings, gboolean is_gained)
{
  g_autofree char *count =
      g_strdup_printf (is_gained ? _ ("%u gained") : _ ("%u lost"), findings->len);

  if (findings->len == 0)
    return;
  tg_plan_add_difference (texts, is_gained, count);
  for (guint i = 0; i < MIN (findings->len, MOST_EXAMPLES); i++)
    g_object_set (
        tg_box_add_label (texts, tg_finding_get_summary (findings->pdata[i]), "caption dim-label"),
        "lines", 2, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
}

static void
add_check (GtkListBox *list, const TgCheckImpact *impact)
{
  GtkBox *texts = tg_plan_add_text_row (list, _ (impact->after->check->title));
  g_autofree char *status =
      g_strdup_printf (_ ("%s → %s"), tg_check_status_get_label (impact->before->status),
                       tg_check_status_get_label (impact->after->status));

  if (impact->before->status != impact->after->status)
    tg_box_add_label (texts, status, "caption");
  add_examples (texts, impact->gained, TRUE);
  add_examples (texts, impact->lost, FALSE);
}

static void
add_warnings (TgPlanReview *self, const TgPlanTrial *trial)
{
  g_autofree char *decided = g_strdup_printf (
      ngettext (
          "%u finding that has a decision would no longer be found. Its decision is kept.",
          "%u findings that have decisions would no longer be found. Their decisions are kept.",
          trial->n_decided_lost),
      trial->n_decided_lost);

  if (self->drops_edits)
    tg_box_add_label (self->impact, _ ("Your unapplied edits on the Plan page will be dropped."),
                      "source-note");
  if (trial->n_decided_lost > 0)
    tg_box_add_label (self->impact, decided, "source-note");
  for (GStrv warning = trial->warnings; *warning != NULL; warning++)
    tg_box_add_label (self->impact, *warning, "source-note");
}

static void
show_problem (TgPlanReview *self, const GError *error)
{
  g_autofree char *message = g_utf8_make_valid (error->message, -1);

  gtk_label_set_text (self->problem, message);
  gtk_stack_set_visible_child_name (self->stack, "problem");
}

static gboolean
try_plan (gpointer data, const TgProgress *progress, GError **error)
{
  Job *job = data;

  job->trial = tg_case_try_plan (job->opened, job->text, job->file, progress, error);
  return job->trial != NULL;
}

static void
show_trial (gpointer owner, gpointer job, const GError *error)
{
  TgPlanReview *self = owner;
  const TgPlanTrial *trial = ((Job *) job)->trial;
  g_autofree char *title = NULL;
  GtkListBox *list;

  if (self->editor == NULL)
    return;
  if (error != NULL)
    {
      show_problem (self, error);
      return;
    }
  title = g_strdup_printf (_ ("Findings: %u gained, %u lost"), trial->impact->n_gained,
                           trial->impact->n_lost);
  tg_plan_add_changes (self->changes, self->editor, _ ("Changes to the plan"), trial->changes);
  add_warnings (self, trial);
  list = tg_plan_add_group (self->impact, title, NULL);
  TG_FOR_EACH (const TgCheckImpact, impact, trial->impact->checks)
    add_check (list, impact);
  if (trial->impact->checks->len == 0)
    tg_plan_add_text_row (list, _ ("Every check gives the same findings as now."));
  gtk_stack_set_visible_child_name (self->stack, "trial");
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "review.apply",
                                 g_strcmp0 (trial->text, tg_snapshot_get_plan_text (trial->before))
                                     != 0);
  gtk_widget_grab_focus (GTK_WIDGET (self->comment));
}

static gboolean
apply_plan (gpointer data, const TgProgress *progress, GError **error)
{
  const Job *job = data;

  return tg_case_apply_plan (
      job->opened, job->trial,
      &(TgPlanRevision){ NULL, job->origin, job->file, job->comment, job->proposals }, NULL, error);
}

static void
finish_applying (gpointer owner, gpointer job, const GError *error)
{
  TgPlanReview *self = owner;
  g_autofree char *notice = NULL;
  TgSession *session;

  self->is_applying = FALSE;
  if (self->editor == NULL)
    return;
  if (error != NULL)
    {
      show_problem (self, error);
      return;
    }
  session = tg_plan_editor_get_session (self->editor);
  tg_dialog_drop_draft (GTK_WINDOW (self));
  tg_session_reload (session);
  tg_plan_editor_discard (self->editor);
  notice = g_strdup_printf (_ ("Version %u of the plan is in force."),
                            tg_snapshot_get_plan_versions (tg_session_get_snapshot (session))->len);
  tg_session_notify (session, notice);
  gtk_window_destroy (GTK_WINDOW (self));
}

static void
apply (GtkWidget *widget, const char *action, GVariant *target)
{
  static const TgWork work = { apply_plan, finish_applying, NULL, release_job };
  TgPlanReview *self = TG_PLAN_REVIEW (widget);

  g_free (self->job->comment);
  self->job->comment = g_strstrip (g_strdup (gtk_editable_get_text (self->comment)));
  self->is_applying = TRUE;
  gtk_widget_action_set_enabled (widget, "review.apply", FALSE);
  tg_work_start (&work, self, g_atomic_rc_box_acquire (self->job), NULL);
}

void
tg_plan_review_show (GtkWidget *parent, TgPlanEditor *editor, const TgPlanRevision *revision,
                     gboolean is_of_edits)
{
  static const TgWork work = { try_plan, show_trial, NULL, release_job };
  TgPlanReview *self =
      g_object_new (TG_TYPE_PLAN_REVIEW, "transient-for", gtk_widget_get_root (parent), NULL);
  g_autoptr (GPtrArray) edits = tg_plan_editor_dup_changes (editor);

  self->editor = g_object_ref (editor);
  self->drops_edits = !is_of_edits && edits->len > 0;
  self->job = g_atomic_rc_box_new (Job);
  *self->job = (Job){
    .opened = tg_case_ref (tg_session_get_case (tg_plan_editor_get_session (editor))),
    .text = g_strdup (revision->text),
    .file = g_strdup (revision->file),
    .origin = revision->origin,
    .proposals = revision->proposals != NULL ? g_ptr_array_ref (revision->proposals) : NULL,
  };
  gtk_editable_set_text (self->comment, revision->comment != NULL ? revision->comment : "");
  tg_dialog_keep_draft (GTK_WINDOW (self), is_of_edits ? "edits" : revision->text, NULL,
                        self->comment);
  tg_work_start (&work, self, g_atomic_rc_box_acquire (self->job), &self->trying);
  gtk_window_present (GTK_WINDOW (self));
}

void
tg_plan_review_show_edits (GtkWidget *parent, TgPlanEditor *editor)
{
  g_autofree char *text = tg_plan_text_to_string (tg_plan_editor_get_text (editor));
  g_autoptr (GPtrArray) proposals = tg_plan_editor_dup_proposals (editor);

  tg_plan_review_show (parent, editor,
                       &(TgPlanRevision){ text,
                                          proposals->len > 0 ? TG_PLAN_DRAFTED : TG_PLAN_HAND_MADE,
                                          .proposals = proposals },
                       TRUE);
}

/* The window must stay to hear that the plan was applied. */
static gboolean
tg_plan_review_close_request (GtkWindow *window)
{
  return TG_PLAN_REVIEW (window)->is_applying
         || GTK_WINDOW_CLASS (tg_plan_review_parent_class)->close_request (window);
}

static void
tg_plan_review_dispose (GObject *object)
{
  TgPlanReview *self = TG_PLAN_REVIEW (object);

  tg_work_cancel (&self->trying);
  g_clear_object (&self->editor);
  g_clear_pointer (&self->job, release_job);
  G_OBJECT_CLASS (tg_plan_review_parent_class)->dispose (object);
}

static void
on_comment_activated (GtkWidget *self)
{
  gtk_widget_activate_action (self, "review.apply", NULL);
}

static void
tg_plan_review_class_init (TgPlanReviewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = tg_plan_review_dispose;
  GTK_WINDOW_CLASS (klass)->close_request = tg_plan_review_close_request;
  g_type_ensure (TG_TYPE_TEXT_ROW);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/pages/plan/review.ui");
  gtk_widget_class_bind_template_child (widget_class, TgPlanReview, stack);
  gtk_widget_class_bind_template_child (widget_class, TgPlanReview, problem);
  gtk_widget_class_bind_template_child (widget_class, TgPlanReview, changes);
  gtk_widget_class_bind_template_child (widget_class, TgPlanReview, impact);
  gtk_widget_class_bind_template_child (widget_class, TgPlanReview, comment);
  gtk_widget_class_bind_template_callback (widget_class, on_comment_activated);
  gtk_widget_class_install_action (widget_class, "review.apply", NULL, apply);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
tg_plan_review_init (TgPlanReview *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "review.apply", FALSE);
}
