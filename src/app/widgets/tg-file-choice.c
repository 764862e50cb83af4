/* It offers every file, since formats are recognised by content. */
#include "app/widgets/tg-file-choice.h"

typedef struct
{
  GtkWindow *window;
  TgChosenFunc chosen;
} Choice;

static void
on_response (GtkFileChooser *chooser, int response, Choice *choice)
{
  g_autoptr (GListModel) model = gtk_file_chooser_get_files (chooser);
  g_autoptr (GPtrArray) files = g_ptr_array_new_with_free_func (g_object_unref);

  for (guint i = 0; i < g_list_model_get_n_items (model); i++)
    g_ptr_array_add (files, g_list_model_get_item (model, i));
  if (response == GTK_RESPONSE_ACCEPT)
    choice->chosen (choice->window, (GFile *const *) files->pdata, files->len);
  g_object_unref (choice->window);
  g_free (choice);
  g_object_unref (chooser);
}

static void
choose (GtkWindow *window, const char *title, GtkFileChooserAction action, TgChosenFunc chosen)
{
  GtkFileChooserNative *chooser = gtk_file_chooser_native_new (title, window, action, NULL, NULL);
  const Choice choice = { g_object_ref (window), chosen };

  gtk_file_chooser_set_select_multiple (GTK_FILE_CHOOSER (chooser),
                                        action == GTK_FILE_CHOOSER_ACTION_OPEN);
  g_signal_connect (chooser, "response", G_CALLBACK (on_response),
                    g_memdup2 (&choice, sizeof choice));
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (chooser), TRUE);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (chooser));
}

void
tg_choose_files (GtkWindow *window, const char *title, TgChosenFunc chosen)
{
  choose (window, title, GTK_FILE_CHOOSER_ACTION_OPEN, chosen);
}

void
tg_choose_folder (GtkWindow *window, const char *title, TgChosenFunc chosen)
{
  choose (window, title, GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, chosen);
}

static void
on_path_response (GtkFileChooser *chooser, int response, GtkWidget *widget)
{
  g_autoptr (GFile) file =
      response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file (chooser) : NULL;

  if (file != NULL && g_file_peek_path (file) != NULL)
    gtk_widget_activate_action (widget, g_object_get_data (G_OBJECT (chooser), "action"), "^ay",
                                g_file_peek_path (file));
}

static void
choose_path (GtkWidget *widget, const char *title, GtkFileChooserAction kind,
             const char *suggested_name, const char *action)
{
  GtkFileChooserNative *chooser = gtk_file_chooser_native_new (
      title, GTK_WINDOW (gtk_widget_get_root (widget)), kind, NULL, NULL);

  if (suggested_name != NULL)
    gtk_file_chooser_set_current_name (GTK_FILE_CHOOSER (chooser), suggested_name);
  g_object_set_data_full (G_OBJECT (chooser), "action", g_strdup (action), g_free);
  g_object_set_data_full (G_OBJECT (widget), "tg-chooser", chooser, g_object_unref);
  g_signal_connect_object (chooser, "response", G_CALLBACK (on_path_response), widget,
                           G_CONNECT_DEFAULT);
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (chooser), TRUE);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (chooser));
}

void
tg_choose_path (GtkWidget *widget, const char *title, const char *suggested_name,
                const char *action)
{
  choose_path (widget, title,
               suggested_name != NULL ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_OPEN,
               suggested_name, action);
}

void
tg_choose_folder_path (GtkWidget *widget, const char *title, const char *action)
{
  choose_path (widget, title, GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, NULL, action);
}
