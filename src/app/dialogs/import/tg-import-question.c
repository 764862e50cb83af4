/* No answer is the default: a wrong one would misread the trail without any sign. */
#include "app/dialogs/import/tg-import-question.h"

#include "app/dialogs/import/tg-reading-rows.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"

typedef struct
{
  GtkWindow *parent;
  TgOpening *opening;
  TgRetryFunc retry;
} Question;

static void
question_free (gpointer data, GClosure *closure)
{
  Question *question = data;

  tg_opening_free (question->opening);
  g_free (question);
}

static void
on_response (AdwMessageDialog *dialog, const char *response, const Question *question)
{
  if (g_str_equal (response, "cancel"))
    return;

  TgOpening *answered = tg_opening_copy (question->opening);
  if (g_str_equal (response, "encoding"))
    {
      GtkDropDown *choice = GTK_DROP_DOWN (adw_message_dialog_get_extra_child (dialog));

      g_free (answered->options.encoding);
      answered->options.encoding = g_strdup (tg_encodings_get_chosen (choice));
    }
  else if (g_str_equal (response, "password"))
    {
      g_free (answered->options.password);
      answered->options.password = g_strdup (
          gtk_editable_get_text (GTK_EDITABLE (adw_message_dialog_get_extra_child (dialog))));
    }
  else
    answered->options.date_order = tg_date_order_parse (response);
  question->retry (question->parent, answered);
}

static void
offer_date_orders (AdwMessageDialog *dialog)
{
  adw_message_dialog_set_heading (dialog, _ ("Which Date Is 03/04/05?"));
  adw_message_dialog_add_responses (dialog, "dmy", _ ("3 April 2005: _Day First"), "mdy",
                                    _ ("March 4, 2005: _Month First"), "ymd",
                                    _ ("2003 April 5: _Year First"), NULL);
}

static void
on_encoding_chosen (GtkDropDown *choice, GParamSpec *spec, AdwMessageDialog *dialog)
{
  adw_message_dialog_set_response_enabled (dialog, "encoding",
                                           gtk_drop_down_get_selected (choice) > 0);
}

static void
offer_encodings (AdwMessageDialog *dialog)
{
  GtkWidget *choice = GTK_WIDGET (tg_encodings_new (_ ("Choose an encoding")));

  adw_message_dialog_set_heading (dialog, _ ("How Is the Text Encoded?"));
  adw_message_dialog_set_extra_child (dialog, choice);
  adw_message_dialog_add_response (dialog, "encoding", _ ("_Import"));
  adw_message_dialog_set_response_appearance (dialog, "encoding", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_response_enabled (dialog, "encoding", FALSE);
  g_signal_connect_object (choice, "notify::selected", G_CALLBACK (on_encoding_chosen), dialog,
                           G_CONNECT_DEFAULT);
}

static void
ask_password (AdwMessageDialog *dialog)
{
  /* A GtkPasswordEntry of GTK 4.8 is still called by the keyboard after it is freed. */
  GtkWidget *entry = g_object_new (GTK_TYPE_ENTRY, "visibility", FALSE, "input-purpose",
                                   GTK_INPUT_PURPOSE_PASSWORD, "activates-default", TRUE, NULL);

  tg_widget_set_accessible_name (entry, _ ("Password"));
  adw_message_dialog_set_heading (dialog, _ ("Password of the Archive"));
  adw_message_dialog_set_extra_child (dialog, entry);
  adw_message_dialog_add_response (dialog, "password", _ ("_Import"));
  adw_message_dialog_set_response_appearance (dialog, "password", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response (dialog, "password");
  gtk_window_set_focus (GTK_WINDOW (dialog), entry);
}

gboolean
tg_import_question_ask (GtkWindow *parent, const TgOpening *failed, const GError *error,
                        TgRetryFunc retry)
{
  const gboolean needs_order = g_error_matches (error, TG_ERROR, TG_ERROR_NEEDS_DATE_ORDER);
  const gboolean needs_password = g_error_matches (error, TG_ERROR, TG_ERROR_NEEDS_PASSWORD);

  if (!needs_order && !needs_password
      && !g_error_matches (error, TG_ERROR, TG_ERROR_NEEDS_ENCODING))
    return FALSE;

  g_autofree char *message = g_utf8_make_valid (error->message, -1);
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG (adw_message_dialog_new (parent, NULL, message));
  const Question question = { parent, tg_opening_copy (failed), retry };

  adw_message_dialog_add_response (dialog, "cancel", _ ("_Cancel"));
  adw_message_dialog_set_close_response (dialog, "cancel");
  adw_message_dialog_set_default_response (dialog, "cancel");
  if (needs_order)
    offer_date_orders (dialog);
  else if (needs_password)
    ask_password (dialog);
  else
    offer_encodings (dialog);
  g_signal_connect_data (dialog, "response", G_CALLBACK (on_response),
                         g_memdup2 (&question, sizeof question), question_free, G_CONNECT_DEFAULT);
  gtk_window_present (GTK_WINDOW (dialog));
  return TRUE;
}
