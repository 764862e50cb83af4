#include "app/dialogs/tg-rejoin-question.h"

#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

typedef struct
{
  GtkWindow *parent;
  TgOpening *opening;
  TgRetryFunc retry;
} Question;

static void
on_rejoin (AdwMessageDialog *dialog, const char *response, Question *question)
{
  question->retry (question->parent, g_steal_pointer (&question->opening));
}

static void
free_question (gpointer question, GClosure *closure)
{
  g_clear_pointer (&((Question *) question)->opening, tg_opening_free);
  g_free (question);
}

void
tg_rejoin_question_ask (GtkWindow *parent, const TgOpening *opening, const GError *error,
                        TgRetryFunc retry)
{
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG (adw_message_dialog_new (
      parent, _ ("Was Another Copy Put in This Case’s Place?"),
      _ ("The log lacks entries that this computer has seen. That happens when a backup is "
         "restored "
         "or the case is copied over again, and also when someone tampers with it.\n\nRejoining "
         "takes back what this computer still has, and records in the log that it did.")));
  GtkBox *details = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 0));
  g_autofree char *problem = g_utf8_make_valid (error->message, -1);
  const Question question = { parent, tg_opening_copy (opening), retry };

  question.opening->rejoins = TRUE;
  tg_box_add_label (details, problem, "caption dim-label");
  adw_message_dialog_set_extra_child (dialog, GTK_WIDGET (details));
  adw_message_dialog_add_responses (dialog, "cancel", _ ("_Cancel"), "rejoin", _ ("_Rejoin"), NULL);
  adw_message_dialog_set_close_response (dialog, "cancel");
  g_signal_connect_data (dialog, "response::rejoin", G_CALLBACK (on_rejoin),
                         g_memdup2 (&question, sizeof question), free_question, G_CONNECT_DEFAULT);
  gtk_window_present (GTK_WINDOW (dialog));
}
