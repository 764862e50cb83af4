/* trailglass [PACKAGE…|CASE] */
#include "app/models/tg-settings.h"
#include "app/models/tg-work.h"
#include "app/shell/tg-application.h"
#include "core/tg-i18n.h"

int
main (int argc, char **argv)
{
  tg_i18n_init ();
  gtk_disable_setlocale ();
  tg_settings_choose_storage ();
  g_set_application_name ("Trailglass");

  g_autoptr (GtkApplication) application = tg_application_new ();
  const int status = g_application_run (G_APPLICATION (application), argc, argv);

  /* Lets a cancelled import clear up after itself. */
  while (tg_work_is_pending ())
    g_main_context_iteration (NULL, TRUE);
  g_settings_sync ();
  return status;
}
