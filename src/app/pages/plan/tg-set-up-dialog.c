#include "app/pages/plan/tg-set-up-dialog.h"

#include "app/dialogs/import/tg-reading-rows.h"
#include "app/models/tg-settings.h"
#include "app/models/tg-work.h"
#include "app/pages/plan/tg-plan-layout.h"
#include "app/pages/plan/tg-question-row.h"
#include "app/widgets/tg-dialog-draft.h"
#include "app/widgets/tg-widgets.h"
#include "case/review/tg-case-draft.h"
#include "case/review/tg-case-plan.h"
#include "core/tg-i18n.h"

#define TG_TYPE_SET_UP_DIALOG (tg_set_up_dialog_get_type ())
G_DECLARE_FINAL_TYPE (TgSetUpDialog, tg_set_up_dialog, TG, SET_UP_DIALOG, AdwWindow)

struct _TgSetUpDialog
{
  AdwWindow parent_instance;

  AdwWindowTitle *heading;
  GtkWidget *skip;
  GtkBox *column;

  TgPlanEditor *editor;
  TgDraft *draft;
  GtkCheckButton **ticks; /* By question; NULL for one with no gain. */
  GtkDropDown *zone;      /* NULL if every time has a zone. */
  gboolean is_applying;
};

G_DEFINE_FINAL_TYPE (TgSetUpDialog, tg_set_up_dialog, ADW_TYPE_WINDOW)

static const char *
get_zone (const TgSetUpDialog *self)
{
  return self->zone != NULL ? tg_zones_get_chosen (self->zone) : NULL;
}

static gboolean
is_ticked (const TgSetUpDialog *self, guint index)
{
  return self->ticks[index] != NULL && gtk_check_button_get_active (self->ticks[index]);
}

/* A check is gained only if every answer that it needs is accepted. */
static gboolean
is_gained (const TgSetUpDialog *self, const TgCheck *check, gboolean as_off)
{
  gboolean is_offered = !as_off && g_ptr_array_find (self->draft->zone.gains, check, NULL);

  if (is_offered && get_zone (self) == NULL)
    return FALSE;
  for (guint i = 0; i < self->draft->questions->len; i++)
    {
      const TgQuestion *question = g_ptr_array_index (self->draft->questions, i);

      if (!g_ptr_array_find (question->gains, check, NULL))
        continue;
      if (!is_ticked (self, i))
        return FALSE;
      is_offered |= question->turns_off == as_off;
    }
  return is_offered;
}

static void
show_tally (TgSetUpDialog *self)
{
  gboolean has_answer = get_zone (self) != NULL;
  guint n_running = self->draft->n_running, n_off = 0;
  g_autofree char *tally = NULL;

  for (guint i = 0; i < tg_checks_get_count (); i++)
    {
      n_running += is_gained (self, tg_checks_get (i), FALSE);
      n_off += is_gained (self, tg_checks_get (i), TRUE);
    }
  for (guint i = 0; i < self->draft->questions->len; i++)
    has_answer |= is_ticked (self, i);
  tally = g_strdup_printf (_ ("Of %u checks, %u run now. With these answers: %u run, %u off"),
                           tg_checks_get_count (), self->draft->n_running, n_running, n_off);
  adw_window_title_set_subtitle (self->heading, tally);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "set-up.accept", has_answer);
}

static void
add_zone (TgSetUpDialog *self)
{
  const TgZoneQuestion *question = &self->draft->zone;
  GtkBox *box = tg_box_add_box (self->column, GTK_ORIENTATION_VERTICAL, 6, NULL);
  AdwPreferencesGroup *group = ADW_PREFERENCES_GROUP (adw_preferences_group_new ());

  self->zone = tg_group_add_zones (group, question->zone);
  gtk_box_append (box, GTK_WIDGET (group));
  tg_box_add_label (box,
                    question->reason != NULL
                        ? tg_message_get_text (question->reason)
                        : _ ("Nothing in the files says which time zone the system used."),
                    "caption dim-label");
  if (question->suits_sites)
    tg_box_add_label (
        box,
        _ ("Sites that have no zone of their own will get this one too, because their "
           "entries then fall in working hours."),
        "caption dim-label");
  tg_box_add_gain (box, question->gains, FALSE);
  g_signal_connect_swapped (self->zone, "notify::selected", G_CALLBACK (show_tally), self);
}

static void
add_questions (TgSetUpDialog *self, gboolean turn_off, const char *title, const char *help)
{
  GtkListBox *list = NULL;

  for (guint i = 0; i < self->draft->questions->len; i++)
    {
      const TgQuestion *question = g_ptr_array_index (self->draft->questions, i);

      if (question->gains->len == 0 || question->turns_off != turn_off)
        continue;
      list = list != NULL ? list : tg_plan_add_group (self->column, title, help);
      self->ticks[i] = tg_question_row_add (list, self->editor, self->draft, question);
      g_signal_connect_swapped (self->ticks[i], "toggled", G_CALLBACK (show_tally), self);
    }
}

/* Ticks are known by their place, so a draft is only for the very same questions. */
static void
keep_draft (TgSetUpDialog *self)
{
  g_autoptr (GString) subject = g_string_new (NULL);

  for (guint i = 0; i < self->draft->questions->len; i++)
    g_string_append (subject, ((const TgQuestion *) self->draft->questions->pdata[i])->title);
  tg_dialog_keep_draft (GTK_WINDOW (self), subject->str, NULL, self->column);
}

static void
present (GtkWindow *window, TgSession *session, TgDraft *draft)
{
  TgSetUpDialog *self = g_object_new (TG_TYPE_SET_UP_DIALOG, "transient-for", window, NULL);

  self->editor = tg_plan_editor_new (session);
  tg_plan_editor_use_catalog (self->editor, draft->catalog);
  self->draft = draft;
  self->ticks = g_new0 (GtkCheckButton *, draft->questions->len);
  if (draft->zone.sources->len > 0)
    add_zone (self);
  add_questions (self, FALSE, _ ("What would let more checks run"), NULL);
  add_questions (self, TRUE, _ ("What the study did not use"),
                 _ ("The checks on these are turned off. They come back on if a later delivery "
                    "shows that one was used."));
  keep_draft (self);
  show_tally (self);

  /* It may appear while someone types, and a stray key must not accept it. */
  gtk_window_set_focus (GTK_WINDOW (self), self->skip);
  gtk_window_present (GTK_WINDOW (self));
}

typedef struct
{
  TgSnapshot *snapshot;
  gboolean is_asked_for;
  TgDraft *draft;
} Drafting;

static gboolean
run_drafting (gpointer data, const TgProgress *progress, GError **error)
{
  Drafting *job = data;

  job->draft =
      tg_snapshot_draft_plan (job->snapshot, tg_snapshot_get_plan_text (job->snapshot), error);
  return job->draft != NULL;
}

static gboolean
has_dialog (GtkWindow *window)
{
  g_autoptr (GList) windows = gtk_window_list_toplevels ();

  for (const GList *link = windows; link != NULL; link = link->next)
    if (gtk_window_get_transient_for (link->data) == window && gtk_widget_get_visible (link->data))
      return TRUE;
  return FALSE;
}

static gboolean
has_gain (const TgDraft *draft)
{
  for (guint i = 0; i < draft->questions->len; i++)
    if (((const TgQuestion *) draft->questions->pdata[i])->gains->len > 0)
      return TRUE;
  return draft->zone.gains->len > 0;
}

static void
finish_drafting (gpointer window, gpointer data, const GError *error)
{
  Drafting *job = data;
  TgSession *session = tg_session_find (window);

  /* The case, its plan or its reader may have changed meanwhile. */
  if (session == NULL || tg_session_is_locked (session) || has_dialog (window)
      || tg_session_get_trail (session) != tg_snapshot_get_trail (job->snapshot))
    return;
  if (error == NULL && has_gain (job->draft))
    present (window, session, g_steal_pointer (&job->draft));
  else if (job->is_asked_for)
    tg_session_notify (
        session, error != NULL ? error->message
                               : _ ("Nothing can be proposed that would let more checks run."));
}

static void
free_drafting (gpointer data)
{
  Drafting *job = data;

  tg_snapshot_unref (job->snapshot);
  g_clear_pointer (&job->draft, tg_draft_free);
  g_free (job);
}

static void
start_drafting (GtkWindow *window, gboolean is_asked_for)
{
  static const TgWork work = { run_drafting, finish_drafting, NULL, free_drafting };
  const Drafting job = { tg_snapshot_ref (
                             tg_session_get_snapshot (tg_session_find (GTK_WIDGET (window)))),
                         is_asked_for, NULL };

  tg_work_start (&work, window, g_memdup2 (&job, sizeof job), NULL);
}

void
tg_set_up_dialog_show (GtkWindow *window)
{
  start_drafting (window, TRUE);
}

void
tg_set_up_dialog_offer (GtkWindow *window)
{
  const TgSnapshot *snapshot = tg_session_get_snapshot (tg_session_find (GTK_WIDGET (window)));

  if (tg_settings_offers_set_up () && tg_snapshot_get_plan_text (snapshot) == NULL)
    start_drafting (window, FALSE);
}

typedef struct
{
  TgCase *opened;
  char *text;
  GPtrArray *proposals;
} Applying;

static gboolean
run_applying (gpointer data, const TgProgress *progress, GError **error)
{
  const Applying *job = data;
  g_autoptr (TgPlanTrial) trial = NULL;

  if (job->proposals->len == 0)
    return TRUE;
  trial = tg_case_try_plan (job->opened, job->text, NULL, progress, error);
  return trial != NULL
         && tg_case_apply_plan (
             job->opened, trial,
             &(TgPlanRevision){ .origin = TG_PLAN_DRAFTED, .proposals = job->proposals }, NULL,
             error);
}

static TgOpening *
new_second_reading (const TgSetUpDialog *self, TgCase *opened)
{
  const GPtrArray *sources = self->draft->zone.sources;
  g_autofree const char **names = g_new0 (const char *, sources->len + 1);
  TgOpening *opening;

  for (guint i = 0; i < sources->len; i++)
    names[i] = ((const TgSource *) sources->pdata[i])->sha256;
  opening = tg_opening_new (TG_OPENING_REREAD, names, opened);
  opening->options.timezone = g_strdup (get_zone (self));
  return opening;
}

static void
finish_applying (gpointer owner, gpointer data, const GError *error)
{
  TgSetUpDialog *self = owner;
  TgSession *session;

  self->is_applying = FALSE;
  if (self->editor == NULL)
    return;
  if (error != NULL)
    {
      gtk_widget_set_sensitive (GTK_WIDGET (self->column), TRUE);
      show_tally (self);
      tg_show_message (GTK_WIDGET (self), _ ("Nothing Was Changed"), error->message);
      return;
    }
  session = tg_plan_editor_get_session (self->editor);
  tg_dialog_drop_draft (GTK_WINDOW (self));
  tg_session_reload (session);
  if (get_zone (self) != NULL)
    tg_session_request_change (session, new_second_reading (self, ((Applying *) data)->opened));
  else
    tg_session_notify (session, _ ("The answers are in force. Change them on the Plan page."));
  gtk_window_destroy (GTK_WINDOW (self));
}

static void
free_applying (gpointer data)
{
  Applying *job = data;

  tg_case_unref (job->opened);
  g_free (job->text);
  g_ptr_array_unref (job->proposals);
  g_free (job);
}

static GPtrArray *
dup_accepted (const TgSetUpDialog *self)
{
  GPtrArray *proposals = tg_proposals_new ();

  for (guint i = 0; i < self->draft->questions->len; i++)
    {
      const TgQuestion *question = g_ptr_array_index (self->draft->questions, i);

      for (guint j = 0; is_ticked (self, i) && j < question->proposals->len; j++)
        tg_proposals_add (proposals, question->proposals->pdata[j]);
    }
  if (get_zone (self) != NULL && self->draft->zone.suits_sites)
    tg_proposals_add (proposals,
                      &(TgProposal){ (char *) "zones", (char *) "*", (char *) get_zone (self),
                                     (char *) N_ ("The files were read in this zone."),
                                     .source = TG_PROPOSAL_FROM_DATA });
  return proposals;
}

static void
accept_answers (GtkWidget *widget, const char *action, GVariant *target)
{
  static const TgWork work = { run_applying, finish_applying, NULL, free_applying };
  TgSetUpDialog *self = TG_SET_UP_DIALOG (widget);
  TgSession *session = tg_plan_editor_get_session (self->editor);
  g_autoptr (TgPlanText) text =
      tg_plan_text_new (tg_snapshot_get_plan_text (tg_session_get_snapshot (session)));
  Applying job = { tg_case_ref (tg_session_get_case (session)), NULL, dup_accepted (self) };

  for (guint i = 0; i < job.proposals->len; i++)
    tg_proposal_apply (job.proposals->pdata[i], text);
  job.text = tg_plan_text_to_string (text);
  self->is_applying = TRUE;
  gtk_widget_set_sensitive (GTK_WIDGET (self->column), FALSE);
  gtk_widget_action_set_enabled (widget, "set-up.accept", FALSE);
  adw_window_title_set_subtitle (self->heading, _ ("Running the checks"));
  tg_work_start (&work, self, g_memdup2 (&job, sizeof job), NULL);
}

/* The window must stay to hear that the plan was applied. */
static gboolean
tg_set_up_dialog_close_request (GtkWindow *window)
{
  return TG_SET_UP_DIALOG (window)->is_applying
         || GTK_WINDOW_CLASS (tg_set_up_dialog_parent_class)->close_request (window);
}

static void
tg_set_up_dialog_dispose (GObject *object)
{
  TgSetUpDialog *self = TG_SET_UP_DIALOG (object);

  if (self->zone != NULL)
    g_signal_handlers_disconnect_by_data (g_steal_pointer (&self->zone), self);
  g_clear_object (&self->editor);
  G_OBJECT_CLASS (tg_set_up_dialog_parent_class)->dispose (object);
}

static void
tg_set_up_dialog_finalize (GObject *object)
{
  tg_draft_free (TG_SET_UP_DIALOG (object)->draft);
  g_free (TG_SET_UP_DIALOG (object)->ticks);
  G_OBJECT_CLASS (tg_set_up_dialog_parent_class)->finalize (object);
}

static void
tg_set_up_dialog_class_init (TgSetUpDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = tg_set_up_dialog_dispose;
  G_OBJECT_CLASS (klass)->finalize = tg_set_up_dialog_finalize;
  GTK_WINDOW_CLASS (klass)->close_request = tg_set_up_dialog_close_request;
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/pages/plan/set-up.ui");
  gtk_widget_class_bind_template_child (widget_class, TgSetUpDialog, heading);
  gtk_widget_class_bind_template_child (widget_class, TgSetUpDialog, skip);
  gtk_widget_class_bind_template_child (widget_class, TgSetUpDialog, column);
  gtk_widget_class_install_action (widget_class, "set-up.accept", NULL, accept_answers);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
tg_set_up_dialog_init (TgSetUpDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
