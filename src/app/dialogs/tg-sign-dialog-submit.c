/* Checks what the signer has filled in, signs it on a worker, and shows the outcome. */
#include "app/dialogs/tg-sign-dialog-private.h"
#include "app/dialogs/tg-signing-words.h"
#include "app/widgets/tg-dialog-draft.h"
#include "app/widgets/tg-progress-dialog.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

static void
set_busy (TgSignDialog *self, gboolean is_busy)
{
  /* An entry must lose the focus while it can still hear of it. */
  gtk_window_set_focus (GTK_WINDOW (self), NULL);
  gtk_widget_set_sensitive (self->form, !is_busy);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "dialog.sign", !is_busy);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "window.close", !is_busy);
}

static void
show_problem (TgSignDialog *self, const char *problem, gpointer culprit)
{
  gtk_label_set_text (self->problem, problem);
  gtk_widget_set_visible (GTK_WIDGET (self->problem), TRUE);
  gtk_widget_grab_focus (culprit);
}

static void
finish_signing (gpointer owner, gpointer data, const GError *error)
{
  TgSignDialog *self = owner;
  const TgSigningJob *job = data;

  set_busy (self, FALSE);
  if (job->has_created_identity)
    gtk_check_button_set_active (self->is_new, FALSE);
  if (error != NULL)
    {
      show_problem (self, error->message, self->passphrase);
      return;
    }
  tg_dialog_drop_draft (GTK_WINDOW (self));
  if (job->caution != NULL)
    tg_show_message (GTK_WIDGET (gtk_window_get_transient_for (GTK_WINDOW (self))),
                     _ ("Check the Clock"), job->caution);
  if (job->outcome != NULL)
    tg_show_message (GTK_WIDGET (gtk_window_get_transient_for (GTK_WINDOW (self))),
                     _ ("The Decisions Are Cited"), job->outcome);
  else
    tg_session_notify (self->session, self->kind == TG_SIGN_SEAL ? _ ("The seal is written.")
                                                                 : _ ("Your signature is logged."));
  gtk_window_destroy (GTK_WINDOW (self));
}

static const char *
keep_text (TgSigningJob *job, GtkEditable *entry)
{
  return g_strstrip (g_string_chunk_insert (job->texts, gtk_editable_get_text (entry)));
}

static void
start_signing (TgSignDialog *self)
{
  static const TgWork work = { tg_signing_job_run, finish_signing, NULL, tg_signing_job_free };
  TgSigningJob *job = tg_signing_job_new (self->kind, self->session, self->shown, self->subjects);

  job->ruling.verdict = MAX (gtk_drop_down_get_selected (self->verdict), 1) - 1;
  job->ruling.comment = keep_text (job, self->comment);
  job->ruling.reason = keep_text (job, self->reason);
  for (TgCapaField field = 0; field < TG_N_CAPA_FIELDS; field++)
    {
      const char *text = keep_text (job, self->fields[field]);
      const char *known = self->known.fields[field];

      if (gtk_widget_get_visible (GTK_WIDGET (self->actions))
          && !g_str_equal (text, known != NULL ? known : ""))
        job->ruling.capa.fields[field] = text;
    }
  job->from = keep_text (job, self->from);
  job->to = keep_text (job, self->to);
  job->hashes_only = gtk_check_button_get_active (self->hashes_only);
  job->id = keep_text (job, self->signer_id);
  if (gtk_check_button_get_active (self->is_new))
    job->new_name = keep_text (job, self->printed_name);
  gtk_entry_buffer_set_text (job->passphrase, gtk_editable_get_text (self->passphrase), -1);
  set_busy (self, TRUE);
  if (self->kind < TG_SIGN_CITATION)
    tg_work_start (&work, self, job, NULL);
  else
    tg_progress_dialog_run (&work, GTK_WIDGET (self), job,
                            _ (tg_signing_kind_get_words (self->kind)->title));
}

/* A date that has passed may be meant, so it is refused only once. */
static gboolean
question_due_date (TgSignDialog *self)
{
  g_autofree char *due = g_strstrip (g_strdup (gtk_editable_get_text (self->fields[TG_CAPA_DUE])));
  const TgCapa stated = { .fields[TG_CAPA_DUE] = due };
  g_autofree char *question = g_strdup_printf (
      _ ("The due date, %s, has already passed. Correct it, or choose Sign again to keep it."),
      due);

  if (!gtk_widget_get_visible (GTK_WIDGET (self->actions)) || self->kind == TG_SIGN_CLOSURE
      || !tg_capa_is_overdue (&stated, g_get_real_time ())
      || g_strcmp0 (due, self->known.fields[TG_CAPA_DUE]) == 0
      || g_strcmp0 (due, self->questioned_due) == 0)
    return FALSE;
  adw_expander_row_set_expanded (self->actions, TRUE);
  show_problem (self, question, self->fields[TG_CAPA_DUE]);
  g_free (self->questioned_due);
  self->questioned_due = g_steal_pointer (&due);
  return TRUE;
}

void
tg_sign_dialog_submit (GtkWidget *widget, const char *action, GVariant *parameter)
{
  TgSignDialog *self = TG_SIGN_DIALOG (widget);
  g_autofree char *id = g_strstrip (g_strdup (gtk_editable_get_text (self->signer_id)));
  g_autoptr (GError) error = NULL;

  if (self->kind == TG_SIGN_DECISION && gtk_drop_down_get_selected (self->verdict) == 0)
    show_problem (self, _ ("Choose a decision."), self->verdict);
  else if (g_str_equal (tg_signing_kind_get_words (self->kind)->meaning, TG_MEANING_REVIEWED)
           && !tg_check_comment (gtk_editable_get_text (self->comment), NULL))
    show_problem (self, _ ("Say in the comment why you decided so."), self->comment);
  else if (!tg_identity_check_id (id, &error))
    show_problem (self, error->message, self->signer_id);
  else if (gtk_check_button_get_active (self->is_new)
           && !g_str_equal (gtk_editable_get_text (self->passphrase),
                            gtk_editable_get_text (self->repeated)))
    show_problem (self, _ ("The two passphrases differ."), self->repeated);
  else if (!question_due_date (self))
    start_signing (self);
}
