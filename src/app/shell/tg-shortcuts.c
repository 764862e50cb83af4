/* A plain list, since GtkShortcutsWindow cannot scroll for large text or be read by a screen
 * reader. A test compares the table with the keys that are really bound. */
#include "app/shell/tg-shortcuts.h"

#include "core/tg-i18n.h"

#include <adwaita.h>

static const TgShortcut shortcuts[] = {
  { N_ ("Cases"), N_ ("Open a package"), "win.choose::package", NULL },
  { NULL, N_ ("Open a case"), "win.choose::case", NULL },
  { NULL, N_ ("Add files to the case"), "win.add::package", NULL },
  { NULL, N_ ("Lock the window"), "access.lock", NULL },
  { NULL, N_ ("Close the case"), "win.close-case", NULL },

  { N_ ("Pages"), N_ ("Overview"), "win.page::overview", NULL },
  { NULL, N_ ("Findings"), "win.page::findings", NULL },
  { NULL, N_ ("Scorecards"), "win.page::scorecards", NULL },
  { NULL, N_ ("Patterns"), "win.page::patterns", NULL },
  { NULL, N_ ("Timeline"), "win.page::timeline", NULL },
  { NULL, N_ ("Events"), "win.page::events", NULL },
  { NULL, N_ ("Compare"), "win.page::compare", NULL },
  { NULL, N_ ("Decisions"), "win.page::decisions", NULL },
  { NULL, N_ ("Reports"), "win.page::reports", NULL },
  { NULL, N_ ("Sources"), "win.page::sources", NULL },
  { NULL, N_ ("Plan"), "win.page::plan", NULL },

  { N_ ("Moving About"), N_ ("Search"), "win.search", NULL },
  { NULL, N_ ("Back"), "win.back", NULL },
  { NULL, N_ ("Forward"), "win.forward", NULL },
  { NULL, N_ ("Go between the sidebar and the page"), "case.switch-pane", "F6" },
  { NULL, N_ ("Resize a list and its detail"), NULL, "F8" },
  { NULL, N_ ("In a narrow window, go back to the list"), NULL, "Escape" },
  { NULL, N_ ("Close a dialog"), "window.close", "Escape" },

  { N_ ("Findings"), N_ ("Next episode or finding"), "queue.next", "j" },
  { NULL, N_ ("Previous episode or finding"), "queue.previous", "k" },
  { NULL, N_ ("Open an episode, or a finding’s events"), NULL, "Return" },
  { NULL, N_ ("Back from an opened episode"), "queue.close", "Escape" },
  { NULL, N_ ("Open the selection’s events"), "queue.open-events", "e" },
  { NULL, N_ ("Select all"), "queue.select-all", "<Control>a" },
  { NULL, N_ ("Sign as No Issue"), "queue.decide", "1" },
  { NULL, N_ ("Sign as Explained"), "queue.decide", "2" },
  { NULL, N_ ("Sign as Follow Up"), "queue.decide", "3" },
  { NULL, N_ ("Sign as Issue"), "queue.decide", "4" },
  { NULL, N_ ("Choose a decision and sign"), "queue.decide", "<Control>d" },
  { NULL, N_ ("Copy the selected findings"), "queue.copy", "<Control>c" },

  { N_ ("Tables"), N_ ("Sort, or filter by a cell"), "keys.menu", "Menu <Shift>F10" },
  { NULL, N_ ("Scroll sideways"), "keys.scroll", "Left Right" },
  { NULL, N_ ("Copy the selected rows"), "table.copy", "<Control>c" },
  { NULL, N_ ("Export"), "case.export", "<Control>e" },
  { NULL, N_ ("Raise a finding on the selected events"), "events.raise", "<Control>r" },
  { NULL, N_ ("Bookmark the selected event"), "events.bookmark", "<Control>b" },

  { N_ ("Charts"), N_ ("Choose a mark"), NULL, "Left Right Up Down" },
  { NULL, N_ ("Filter to the mark, or open it"), NULL, "Return" },
  { NULL, N_ ("Show the mark’s events"), NULL, "<Control>Return" },
  { NULL, N_ ("Show as a table, or as a chart again"), "figures.shown", "<Control>t" },
  { NULL, N_ ("Back to the scorecard"), "scorecards.close-cell", "Escape" },

  { N_ ("Timeline"), N_ ("Zoom in"), "view.zoom-in", "plus" },
  { NULL, N_ ("Zoom out"), "view.zoom-out", "minus" },
  { NULL, N_ ("Show everything"), "view.fit", "0" },
  { NULL, N_ ("Earlier or later"), "view.pan", "<Shift>Left <Shift>Right" },
  { NULL, N_ ("Scroll the lanes"), "view.scroll", "Page_Up Page_Down" },
  { NULL, N_ ("Use the time in view as the period"), "view.set-period", "p" },
  { NULL, N_ ("Go up a level"), "timeline.up", "BackSpace" },
  { NULL, N_ ("Close the event"), "timeline.close-detail", "Escape" },

  { N_ ("Reports"), N_ ("Save as PDF"), "reports.save", "<Control>s" },

  { N_ ("Manual"), N_ ("Search the manual"), "manual.search", "<Control>f" },
  { NULL, N_ ("Back"), "manual.back", "<Alt>Left" },
  { NULL, N_ ("Close"), "window.close", "<Control>w" },

  { N_ ("General"), N_ ("Main Menu"), NULL, "F10" },
  { NULL, N_ ("Preferences"), "app.preferences", NULL },
  { NULL, N_ ("Keyboard Shortcuts"), "win.show-help-overlay", NULL },
  { NULL, N_ ("Manual"), "app.help", NULL },
  { NULL, N_ ("Quit"), "window.close", NULL },
};

const TgShortcut *
tg_shortcuts_list (gsize *count)
{
  *count = G_N_ELEMENTS (shortcuts);
  return shortcuts;
}

static GtkWidget *
new_row (const TgShortcut *shortcut, GtkApplication *application)
{
  g_auto (GStrv) bound = shortcut->keys == NULL
                             ? gtk_application_get_accels_for_action (application, shortcut->action)
                             : NULL;
  GtkWidget *line = g_object_new (GTK_TYPE_BOX, "spacing", 12, "margin-start", 12, "margin-end", 12,
                                  "margin-top", 6, "margin-bottom", 6, NULL);

  gtk_box_append (GTK_BOX (line),
                  g_object_new (GTK_TYPE_LABEL, "label", _ (shortcut->title), "wrap", TRUE,
                                "xalign", 0.0, "hexpand", TRUE, NULL));
  gtk_box_append (GTK_BOX (line), g_object_new (GTK_TYPE_SHORTCUT_LABEL, "accelerator",
                                                bound != NULL ? bound[0] : shortcut->keys, "valign",
                                                GTK_ALIGN_CENTER, NULL));
  return g_object_new (ADW_TYPE_PREFERENCES_ROW, "child", line, "activatable", FALSE, NULL);
}

static void
show_shortcuts (GSimpleAction *action, GVariant *parameter, gpointer parent)
{
  GtkWidget *page = adw_preferences_page_new ();
  GtkWindow *window =
      g_object_new (ADW_TYPE_PREFERENCES_WINDOW, "title", _ ("Keyboard Shortcuts"), "transient-for",
                    parent, "destroy-with-parent", TRUE, "search-enabled", FALSE, NULL);
  AdwPreferencesGroup *group = NULL;

  for (gsize i = 0; i < G_N_ELEMENTS (shortcuts); i++)
    {
      if (shortcuts[i].group != NULL)
        {
          group = g_object_new (ADW_TYPE_PREFERENCES_GROUP, "title", _ (shortcuts[i].group), NULL);
          adw_preferences_page_add (ADW_PREFERENCES_PAGE (page), group);
        }
      adw_preferences_group_add (group,
                                 new_row (&shortcuts[i], gtk_window_get_application (parent)));
    }
  adw_preferences_window_add (ADW_PREFERENCES_WINDOW (window), ADW_PREFERENCES_PAGE (page));
  gtk_window_present (window);
}

static void
on_window_added (GtkApplication *application, GtkWindow *window)
{
  static const GActionEntry entry = { .name = "show-help-overlay", .activate = show_shortcuts };

  if (GTK_IS_APPLICATION_WINDOW (window))
    g_action_map_add_action_entries (G_ACTION_MAP (window), &entry, 1, window);
}

void
tg_shortcuts_install (GtkApplication *application)
{
  gtk_application_set_accels_for_action (application, "win.show-help-overlay",
                                         (const char *const[]){ "<Control>question", NULL });
  g_signal_connect (application, "window-added", G_CALLBACK (on_window_added), NULL);
}
