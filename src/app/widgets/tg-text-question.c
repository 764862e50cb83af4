#include "app/widgets/tg-text-question.h"

#include "app/widgets/tg-dialog-draft.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"
#include "core/tg-text.h"

typedef struct
{
  GtkWidget *window;
  GtkWidget *entry;
  TgAnswerFunc answered;
  gpointer data;
  GDestroyNotify free_data;
} Asking;

static void
asking_free (gpointer data, GClosure *closure)
{
  Asking *asking = data;

  asking->free_data (asking->data);
  g_free (asking);
}

static void
on_accept (AdwMessageDialog *dialog, const char *response, const Asking *asking)
{
  g_autofree char *text = g_strdup (gtk_editable_get_text (GTK_EDITABLE (asking->entry)));

  tg_dialog_drop_draft (GTK_WINDOW (dialog));
  asking->answered (asking->window, g_strstrip (text), asking->data);
}

static void
require_text (GtkEditable *entry, AdwMessageDialog *dialog)
{
  adw_message_dialog_set_response_enabled (
      dialog, "accept", tg_text_trim (tg_text (gtk_editable_get_text (entry))).length > 0);
}

void
tg_ask_text (GtkWidget *widget, const TgTextQuestion *question, TgAnswerFunc answered,
             gpointer data, GDestroyNotify free_data)
{
  Asking asking = { GTK_WIDGET (gtk_widget_get_root (widget)), NULL, answered, data, free_data };
  g_autofree char *subject = g_strjoin ("\n", question->heading, question->body, NULL);
  GtkWidget *column = gtk_box_new (GTK_ORIENTATION_VERTICAL, 8);
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG (
      adw_message_dialog_new (GTK_WINDOW (asking.window), question->heading, question->body));
  GtkWidget *entry =
      g_object_new (GTK_TYPE_ENTRY, "placeholder-text", question->hint, "activates-default", TRUE,
                    "text", question->initial != NULL ? question->initial : "", NULL);

  tg_widget_set_accessible_name (entry, question->hint);
  asking.entry = entry;
  gtk_box_append (GTK_BOX (column), entry);
  adw_message_dialog_set_extra_child (dialog, column);
  tg_dialog_keep_draft (GTK_WINDOW (dialog), subject, NULL, entry);
  adw_message_dialog_add_responses (dialog, "cancel", _ ("_Cancel"), "accept", question->accept,
                                    NULL);
  adw_message_dialog_set_response_appearance (dialog, "accept",
                                              question->is_destructive ? ADW_RESPONSE_DESTRUCTIVE
                                                                       : ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_close_response (dialog, "cancel");
  adw_message_dialog_set_default_response (dialog, "accept");
  if (!question->is_optional)
    {
      g_signal_connect_object (entry, "changed", G_CALLBACK (require_text), dialog,
                               G_CONNECT_DEFAULT);
      require_text (GTK_EDITABLE (entry), dialog);
    }
  g_signal_connect_data (dialog, "response::accept", G_CALLBACK (on_accept),
                         g_memdup2 (&asking, sizeof asking), asking_free, G_CONNECT_DEFAULT);
  gtk_window_set_focus (GTK_WINDOW (dialog), entry);
  gtk_window_present (GTK_WINDOW (dialog));
}
