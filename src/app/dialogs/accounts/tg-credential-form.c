/* Each submission copies the rows, so the worker never touches a widget. */
#include "app/dialogs/accounts/tg-credential-form.h"

#include "app/models/tg-work.h"
#include "app/widgets/tg-focus.h"
#include "core/tg-i18n.h"

typedef enum
{
  ROW_ID,
  ROW_NAME,
  ROW_PASSPHRASE,
  ROW_CODE,
  ROW_NEW_PASSPHRASE,
  ROW_REPEATED,
  ROW_NEW_CODE,
  N_ROWS
} Row;

static const struct
{
  const char *name;
  TgAsk ask;
} rows[N_ROWS] = {
  { "account_id", 0 },
  { "printed_name", TG_ASK_NAME },
  { "passphrase", TG_ASK_PASSPHRASE },
  { "code", TG_ASK_CODE },
  { "new_passphrase", TG_ASK_NEW_PASSPHRASE },
  { "repeated", TG_ASK_NEW_PASSPHRASE },
  { "new_code", TG_ASK_NEW_CODE },
};

struct _TgCredentialForm
{
  GtkBox parent_instance;

  GtkWidget *list;
  GtkWidget *rows[N_ROWS];
  GtkLabel *problem;
  TgSession *session;
};

G_DEFINE_FINAL_TYPE (TgCredentialForm, tg_credential_form, GTK_TYPE_BOX)

static guint finished_signal;

typedef struct
{
  TgSession *session;
  GtkEntryBuffer *buffers[N_ROWS];
  TgAnswers answers;
  TgAnswersFunc run;
  GDestroyNotify free_data;
} Submission;

static const char *
get_text (TgCredentialForm *self, Row row)
{
  return gtk_editable_get_text (GTK_EDITABLE (self->rows[row]));
}

/* Returns whether there was such a row. */
static gboolean
focus_empty_row (TgCredentialForm *self)
{
  for (Row row = 0; row < N_ROWS; row++)
    if (gtk_widget_get_visible (self->rows[row]) && *get_text (self, row) == '\0')
      {
        gtk_widget_grab_focus (self->rows[row]);
        return TRUE;
      }
  return FALSE;
}

static void
clear_secrets (TgCredentialForm *self)
{
  for (Row row = ROW_PASSPHRASE; row < N_ROWS; row++)
    gtk_editable_set_text (GTK_EDITABLE (self->rows[row]), "");
}

static void
show_problem (TgCredentialForm *self, const char *problem)
{
  g_object_set (self->problem, "label", problem, "visible", problem != NULL, NULL);
}

void
tg_credential_form_ask (TgCredentialForm *self, TgSession *session, TgAsk ask, const char *id)
{
  g_autofree char *reader =
      (ask & TG_ASK_NAME) == 0 ? tg_case_dup_reader (tg_session_get_case (session)) : NULL;

  g_set_object (&self->session, session);
  for (Row row = ROW_NAME; row < N_ROWS; row++)
    gtk_widget_set_visible (self->rows[row], (ask & rows[row].ask) != 0);
  gtk_editable_set_text (GTK_EDITABLE (self->rows[ROW_ID]), reader != NULL ? reader
                                                            : id != NULL   ? id
                                                                           : "");
  gtk_editable_set_editable (GTK_EDITABLE (self->rows[ROW_ID]), reader == NULL);
  clear_secrets (self);
  show_problem (self, NULL);
  focus_empty_row (self);
}

const char *
tg_credential_form_get_id (TgCredentialForm *self)
{
  return get_text (self, ROW_ID);
}

static gboolean
run_submission (gpointer job, const TgProgress *progress, GError **error)
{
  const Submission *submission = job;

  return submission->run (&submission->answers, error);
}

static void
finish_submission (gpointer owner, gpointer job, const GError *error)
{
  TgCredentialForm *self = owner;

  gtk_widget_set_sensitive (self->list, TRUE);
  clear_secrets (self);
  show_problem (self, error != NULL ? error->message : NULL);
  if (error != NULL && !focus_empty_row (self))
    gtk_widget_grab_focus (self->rows[ROW_ID]);
  g_signal_emit (self, finished_signal, 0, error);
}

static void
free_submission (gpointer job)
{
  Submission *submission = job;

  /* Here, so that the pages follow even if the form has gone. */
  tg_session_reload (submission->session);
  g_object_unref (submission->session);
  for (Row row = 0; row < N_ROWS; row++)
    g_object_unref (submission->buffers[row]);
  if (submission->free_data != NULL)
    submission->free_data (submission->answers.data);
  g_free (submission);
}

static const char *
copy_row (TgCredentialForm *self, Submission *submission, Row row)
{
  const gboolean is_secret = row >= ROW_PASSPHRASE;
  const TgText text =
      is_secret ? tg_text (get_text (self, row)) : tg_text_trim (tg_text (get_text (self, row)));

  submission->buffers[row] = gtk_password_entry_buffer_new ();
  gtk_entry_buffer_set_text (submission->buffers[row], text.data,
                             (int) g_utf8_strlen (text.data, (gssize) text.length));
  return gtk_entry_buffer_get_text (submission->buffers[row]);
}

static gboolean
is_ready (TgCredentialForm *self)
{
  if (!gtk_widget_get_sensitive (self->list))
    return FALSE;
  if (*get_text (self, ROW_ID) == '\0'
      || (gtk_widget_get_visible (self->rows[ROW_PASSPHRASE])
          && *get_text (self, ROW_PASSPHRASE) == '\0'))
    return !focus_empty_row (self);
  if (g_str_equal (get_text (self, ROW_NEW_PASSPHRASE), get_text (self, ROW_REPEATED)))
    return TRUE;
  show_problem (self, _ ("The two passphrases differ."));
  gtk_widget_grab_focus (self->rows[ROW_REPEATED]);
  return FALSE;
}

void
tg_credential_form_submit (TgCredentialForm *self, TgAnswersFunc run, gpointer data,
                           GDestroyNotify free_data)
{
  static const TgWork work = { run_submission, finish_submission, NULL, free_submission };
  const char *texts[N_ROWS];
  Submission *submission;

  if (!is_ready (self))
    {
      if (free_data != NULL)
        free_data (data);
      return;
    }
  submission = g_new (Submission, 1);
  for (Row row = 0; row < N_ROWS; row++)
    texts[row] = copy_row (self, submission, row);
  submission->session = g_object_ref (self->session);
  submission->run = run;
  submission->free_data = free_data;
  submission->answers = (TgAnswers){ tg_session_get_case (self->session),
                                     { texts[ROW_ID], texts[ROW_PASSPHRASE], texts[ROW_CODE] },
                                     texts[ROW_NAME],
                                     texts[ROW_NEW_PASSPHRASE],
                                     texts[ROW_NEW_CODE],
                                     data };

  /* An entry must lose the focus while it can still hear of it. */
  gtk_root_set_focus (gtk_widget_get_root (GTK_WIDGET (self)), NULL);
  gtk_widget_set_sensitive (self->list, FALSE);
  tg_work_start (&work, self, submission, NULL);
}

static void
on_activated (TgCredentialForm *self, GtkWidget *activated)
{
  if (!tg_focus_next_row (activated))
    gtk_widget_activate_action (GTK_WIDGET (self), "form.submit", NULL);
}

static gboolean
tg_credential_form_grab_focus (GtkWidget *widget)
{
  return focus_empty_row (TG_CREDENTIAL_FORM (widget));
}

static void
tg_credential_form_dispose (GObject *object)
{
  g_clear_object (&TG_CREDENTIAL_FORM (object)->session);
  G_OBJECT_CLASS (tg_credential_form_parent_class)->dispose (object);
}

static void
tg_credential_form_class_init (TgCredentialFormClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = tg_credential_form_dispose;
  widget_class->grab_focus = tg_credential_form_grab_focus;
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/dialogs/accounts/credential-form.ui");
  gtk_widget_class_bind_template_child (widget_class, TgCredentialForm, list);
  gtk_widget_class_bind_template_child (widget_class, TgCredentialForm, problem);
  for (Row row = 0; row < N_ROWS; row++)
    gtk_widget_class_bind_template_child_full (
        widget_class, rows[row].name, FALSE,
        (gssize) (offsetof (TgCredentialForm, rows) + row * sizeof (GtkWidget *)));
  finished_signal = g_signal_new ("finished", TG_TYPE_CREDENTIAL_FORM, G_SIGNAL_RUN_LAST, 0, NULL,
                                  NULL, NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
}

static void
tg_credential_form_init (TgCredentialForm *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  for (Row row = 0; row < N_ROWS; row++)
    g_signal_connect_swapped (self->rows[row], "entry-activated", G_CALLBACK (on_activated), self);
}
