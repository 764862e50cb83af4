/* Each launch is a process of its own, so a fault in one case cannot close another. */
#include "app/shell/tg-application.h"

#include "app/dialogs/manual/tg-help.h"
#include "app/dialogs/tg-about.h"
#include "app/dialogs/tg-preferences.h"
#include "app/dialogs/tg-selftest-dialog.h"
#include "app/models/tg-settings.h"
#include "app/shell/tg-accessibility.h"
#include "app/shell/tg-window.h"
#include "core/tg-catalogues.h"
#include "core/tg-i18n.h"

static const struct
{
  const char *action;
  const char *keys[3];
} shortcuts[] = {
  { "win.choose::package", { "<Control>o" } },  { "win.choose::case", { "<Control><Shift>o" } },
  { "win.add::package", { "<Control>i" } },     { "win.close-case", { "<Control>w" } },
  { "win.search", { "<Control>f" } },           { "access.lock", { "<Control>l" } },
  { "win.back", { "<Alt>Left", "Back" } },      { "win.forward", { "<Alt>Right", "Forward" } },
  { "win.page::overview", { "<Control>1" } },   { "win.page::findings", { "<Control>2" } },
  { "win.page::scorecards", { "<Control>3" } }, { "win.page::patterns", { "<Control>0" } },
  { "win.page::timeline", { "<Control>4" } },   { "win.page::events", { "<Control>5" } },
  { "win.page::compare", { "<Control>6" } },    { "win.page::decisions", { "<Control>7" } },
  { "win.page::reports", { "<Control>p" } },    { "win.page::sources", { "<Control>8" } },
  { "win.page::plan", { "<Control>9" } },       { "app.preferences", { "<Control>comma" } },
  { "window.close", { "<Control>q" } },         { "app.help", { "F1" } },
};

static void
show_about (GSimpleAction *action, GVariant *parameter, gpointer application)
{
  tg_about_present (gtk_application_get_active_window (application));
}

static void
show_preferences (GSimpleAction *action, GVariant *parameter, gpointer application)
{
  tg_preferences_present (gtk_application_get_active_window (application));
}

/* libadwaita 1.7 has a heading of one line and one that wraps, and shows whichever fits. It
 * measures both at the least width of either, which GTK warns of unless those are the same. */
static void
even_out_headings (GListModel *windows, guint position, guint n_removed, guint n_added)
{
  g_autoptr (GtkWidget) window = n_added > 0 ? g_list_model_get_item (windows, position) : NULL;
  GObject *large, *small;

  if (!ADW_IS_MESSAGE_DIALOG (window))
    return;
  large = gtk_widget_get_template_child (window, ADW_TYPE_MESSAGE_DIALOG, "heading_label");
  small = gtk_widget_get_template_child (window, ADW_TYPE_MESSAGE_DIALOG, "heading_label_small");
  if (large == NULL || small == NULL)
    return;
  g_object_set (large, "ellipsize", PANGO_ELLIPSIZE_END, "width-request", 100, NULL);
  g_object_set (small, "width-request", 100, NULL);
}

static void
on_startup (GtkApplication *application)
{
  static const GActionEntry actions[] = {
    { .name = "about", .activate = show_about },
    { .name = "preferences", .activate = show_preferences },
  };

  tg_catalogues_prefer_own ("gtk40");
  tg_catalogues_prefer_own ("libadwaita");
  g_action_map_add_action_entries (G_ACTION_MAP (application), actions, G_N_ELEMENTS (actions),
                                   application);
  tg_selftest_add_action (application);
  for (gsize i = 0; i < G_N_ELEMENTS (shortcuts); i++)
    gtk_application_set_accels_for_action (application, shortcuts[i].action, shortcuts[i].keys);
  tg_help_add_action (application);
  gtk_window_set_default_icon_name (TG_APP_ID);
  tg_settings_follow_style ();
  tg_accessibility_start (application);
  g_signal_connect (gtk_window_get_toplevels (), "items-changed", G_CALLBACK (even_out_headings),
                    NULL);

  /* libadwaita loads the main style sheet by itself. */
  g_autoptr (GtkCssProvider) style = gtk_css_provider_new ();
  gtk_css_provider_load_from_resource (style, "/org/trailglass/Trailglass/ui/shell/style.css");
  gtk_style_context_add_provider_for_display (gdk_display_get_default (),
                                              GTK_STYLE_PROVIDER (style),
                                              GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

static void
on_activate (GtkApplication *application)
{
  gtk_window_present (GTK_WINDOW (tg_window_new (application)));
}

static void
on_open (GtkApplication *application, GFile **files, int n_files)
{
  TgWindow *window = tg_window_new (application);

  gtk_window_present (GTK_WINDOW (window));
  tg_window_open (window, files, (guint) n_files);
}

static int
on_options (GApplication *application, GVariantDict *options)
{
  if (!g_variant_dict_contains (options, "version"))
    return -1;
  g_print ("trailglass %s\n", TG_VERSION);
  return 0;
}

GtkApplication *
tg_application_new (void)
{
  GApplication *self = G_APPLICATION (
      adw_application_new (TG_APP_ID, G_APPLICATION_HANDLES_OPEN | G_APPLICATION_NON_UNIQUE));

  g_application_set_option_context_parameter_string (self, _ ("[PACKAGE…|CASE]"));
  g_application_set_option_context_summary (
      self, _ ("Review the audit trail of a clinical trial.\n\nExamples:\n  trailglass "
               "delivery.zip\n  trailglass study.trailglass"));
  g_application_add_main_option (self, "version", 0, G_OPTION_FLAG_NONE, G_OPTION_ARG_NONE,
                                 _ ("Show the version"), NULL);
  g_signal_connect (self, "handle-local-options", G_CALLBACK (on_options), NULL);
  g_signal_connect (self, "startup", G_CALLBACK (on_startup), NULL);
  g_signal_connect (self, "activate", G_CALLBACK (on_activate), NULL);
  g_signal_connect (self, "open", G_CALLBACK (on_open), NULL);
  return GTK_APPLICATION (self);
}
