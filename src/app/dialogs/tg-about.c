/* The debugging information names no case, file or person, so that it can be passed on unread. */
#include "app/dialogs/tg-about.h"

#include "app/models/tg-settings.h"
#include "core/tg-i18n.h"
#include "core/tg-system.h"

#include <adwaita.h>
#include <archive.h>
#include <sodium.h>
#include <sqlite3.h>
#include <zstd.h>

/* Not translated: it is for whoever mends the program. */
static char *
dup_debug_info (GtkWindow *window)
{
  g_autofree char *system = g_get_os_info (G_OS_INFO_KEY_PRETTY_NAME);
  g_autofree char *storage = tg_settings_describe_storage ();
  GString *out = g_string_new ("Trailglass " TG_VERSION "\n");

  g_string_append_printf (out, "System: %s, %u processors\n", system != NULL ? system : "unknown",
                          g_get_num_processors ());
  g_string_append_printf (out, "Locale: %s\n", tg_system_get_locale_name ());
  g_string_append_printf (out, "Display: %s, %s, scale %d\n",
                          G_OBJECT_TYPE_NAME (gtk_widget_get_display (GTK_WIDGET (window))),
                          G_OBJECT_TYPE_NAME (gtk_native_get_renderer (GTK_NATIVE (window))),
                          gtk_widget_get_scale_factor (GTK_WIDGET (window)));
  g_string_append_printf (out, "Settings: %s\n\n", storage);
  g_string_append_printf (out, "GLib %u.%u.%u\n", glib_major_version, glib_minor_version,
                          glib_micro_version);
  g_string_append_printf (out, "GTK %u.%u.%u\n", gtk_get_major_version (), gtk_get_minor_version (),
                          gtk_get_micro_version ());
  g_string_append_printf (out, "libadwaita %u.%u.%u\n", adw_get_major_version (),
                          adw_get_minor_version (), adw_get_micro_version ());
  g_string_append_printf (out, "Cairo %s\nPango %s\nSQLite %s\nlibsodium %s\nzstd %s\n%s\n",
                          cairo_version_string (), pango_version_string (), sqlite3_libversion (),
                          sodium_version_string (), ZSTD_versionString (),
                          archive_version_string ());
  return g_string_free (out, FALSE);
}

void
tg_about_present (GtkWindow *parent)
{
  g_autofree char *debug_info = dup_debug_info (parent);
  g_autofree char *comments = g_strjoin (
      "\n\n",
      _ ("Audit trail review for clinical trials. It works offline, and never alters the files "
         "that it reads."),
      _ ("The German translation is machine-made, and no translator has checked it. In doubt, the "
         "English text holds."),
      NULL);

  adw_show_about_window (parent, "application-name", "Trailglass", "application-icon", TG_APP_ID,
                         "version", TG_VERSION, "comments", comments, "license-type",
                         GTK_LICENSE_APACHE_2_0, "debug-info", debug_info, "debug-info-filename",
                         "trailglass-debug.txt", NULL);
}
