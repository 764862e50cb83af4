#include "app/shell/tg-stop-notice.h"

#include "app/models/tg-settings.h"
#include "core/tg-i18n.h"

#include <adwaita.h>

int
tg_stop_notice_run (TgStop reason)
{
  GtkWidget *dialog;

  if (!gtk_init_check ())
    return EXIT_FAILURE;
  adw_init ();
  tg_settings_follow_style ();
  dialog =
      adw_message_dialog_new (NULL, _ ("Trailglass Had to Stop"), tg_stop_get_message (reason));
  adw_message_dialog_add_response (ADW_MESSAGE_DIALOG (dialog), "close", _ ("_Close"));
  adw_message_dialog_set_default_response (ADW_MESSAGE_DIALOG (dialog), "close");
  gtk_window_present (GTK_WINDOW (dialog));
  while (g_list_model_get_n_items (gtk_window_get_toplevels ()) > 0)
    g_main_context_iteration (NULL, TRUE);
  return EXIT_FAILURE;
}
