/* trailglass [PACKAGE…|CASE] */
#include "app/models/tg-settings.h"
#include "app/models/tg-work.h"
#include "app/shell/tg-application.h"
#include "app/shell/tg-stop-notice.h"
#include "core/tg-i18n.h"

static gboolean
watch_files (gpointer unused)
{
  tg_stop_if_files_changed ();
  return G_SOURCE_CONTINUE;
}

int
main (int argc, char **argv)
{
  TgStop reason;

  tg_i18n_init ();
  gtk_disable_setlocale ();
  tg_settings_choose_storage ();
  g_set_application_name ("Trailglass");
  if (argc == 2 && tg_stop_parse_argument (argv[1], &reason))
    return tg_stop_notice_run (reason);
  tg_stop_on_mishaps (argv[0]);
  g_timeout_add_seconds (1, watch_files, NULL);

  g_autoptr (GtkApplication) application = tg_application_new ();
  const int status = g_application_run (G_APPLICATION (application), argc, argv);

  /* Lets a cancelled import clear up after itself. */
  while (tg_work_is_pending ())
    g_main_context_iteration (NULL, TRUE);
  g_settings_sync ();
  return status;
}
