#include "app/pages/plan/tg-plan-leaving.h"

#include "core/tg-i18n.h"

#define EDITED_KEY "plan-is-edited"

void
tg_plan_leaving_set_edited (TgSession *session, gboolean is_edited)
{
  g_object_set_data (G_OBJECT (session), EDITED_KEY, GINT_TO_POINTER (is_edited));
}

static void
on_response (GObject *dialog, const char *response, TgSession *session)
{
  g_autoptr (GtkWidget) window = g_object_ref (g_object_get_data (dialog, "window"));

  if (!g_str_equal (response, "discard"))
    {
      tg_session_go (session, "plan", NULL);
      return;
    }
  /* The action may close the window, which GTK would then use as a freed parent. */
  gtk_window_set_transient_for (GTK_WINDOW (dialog), NULL);
  tg_plan_leaving_set_edited (session, FALSE);
  gtk_widget_activate_action_variant (window, g_object_get_data (dialog, "action"),
                                      g_object_get_data (dialog, "target"));
  tg_plan_leaving_set_edited (session, TRUE);
}

gboolean
tg_plan_leaving_allow (GtkWindow *window, TgSession *session, const char *action, GVariant *target)
{
  GtkWidget *dialog;

  if (session == NULL || g_object_get_data (G_OBJECT (session), EDITED_KEY) == NULL)
    return TRUE;
  dialog = adw_message_dialog_new (window, _ ("Discard Changes to the Plan?"),
                                   _ ("They have not been applied, and will be lost."));
  adw_message_dialog_add_responses (ADW_MESSAGE_DIALOG (dialog), "close", _ ("Keep Editing"),
                                    "discard", _ ("Discard"), NULL);
  adw_message_dialog_set_response_appearance (ADW_MESSAGE_DIALOG (dialog), "discard",
                                              ADW_RESPONSE_DESTRUCTIVE);
  g_object_set_data (G_OBJECT (dialog), "window", window);
  g_object_set_data_full (G_OBJECT (dialog), "action", g_strdup (action), g_free);
  if (target != NULL)
    g_object_set_data_full (G_OBJECT (dialog), "target", g_variant_ref (target),
                            (GDestroyNotify) g_variant_unref);
  g_signal_connect_object (dialog, "response", G_CALLBACK (on_response), session,
                           G_CONNECT_DEFAULT);
  gtk_window_present (GTK_WINDOW (dialog));
  return FALSE;
}
