#include "app/dialogs/manual/tg-help.h"

#include "app/dialogs/manual/tg-manual-window.h"
#include "app/dialogs/manual/tg-manual.h"
#include "app/models/tg-session.h"

static const struct
{
  const char *page;
  const char *address;
} topics[] = {
  { "overview", "overview.md" },    { "profile", "profiles.md" },
  { "findings", "findings.md" },    { "scorecards", "scorecards.md" },
  { "patterns", "patterns.md" },    { "timeline", "profiles.md#use-the-timeline" },
  { "events", "window.md#events" }, { "compare", "compare.md" },
  { "decisions", "close-out.md" },  { "reports", "reports.md" },
  { "sources", "deliveries.md" },   { "plan", "set-up.md" },
};

static const char *
get_topic (GtkWindow *window)
{
  TgSession *session = window != NULL ? tg_session_find (GTK_WIDGET (window)) : NULL;

  for (gsize i = 0; session != NULL && i < G_N_ELEMENTS (topics); i++)
    if (g_str_equal (topics[i].page, tg_session_get_page (session)))
      return topics[i].address;
  return TG_MANUAL_INDEX;
}

/* The window is not the application's, so it does not keep the program running. In a group of its
 * own, it can be read while a dialog is open. */
static void
show_help (GSimpleAction *action, GVariant *parameter, gpointer application)
{
  static TgManualWindow *manual;

  if (manual == NULL)
    {
      g_autoptr (GtkWindowGroup) group = gtk_window_group_new ();

      g_set_weak_pointer (&manual, g_object_new (TG_TYPE_MANUAL_WINDOW, NULL));
      gtk_window_group_add_window (group, GTK_WINDOW (manual));
    }
  tg_manual_window_show (manual, get_topic (gtk_application_get_active_window (application)));
  gtk_window_present (GTK_WINDOW (manual));
}

void
tg_help_add_action (GtkApplication *application)
{
  static const GActionEntry action = { .name = "help", .activate = show_help };

  g_action_map_add_action_entries (G_ACTION_MAP (application), &action, 1, application);
}
