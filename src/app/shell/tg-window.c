/* Owns the session, and chooses between Welcome, work in progress, the lock screen and the case. */
#include "app/shell/tg-window-private.h"

#include "app/models/tg-recent.h"
#include "app/models/tg-settings.h"
#include "app/models/tg-work.h"
#include "app/pages/plan/tg-plan-leaving.h"
#include "app/shell/tg-case-view.h"
#include "app/shell/tg-lock-screen.h"
#include "app/shell/tg-main-menu.h"
#include "app/widgets/tg-dialog-draft.h"

G_DEFINE_FINAL_TYPE (TgWindow, tg_window, ADW_TYPE_APPLICATION_WINDOW)

static void
enable (TgWindow *self, const char *action, gboolean enabled)
{
  g_simple_action_set_enabled (
      G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self), action)), enabled);
}

void
tg_window_update (TgWindow *self)
{
  const gboolean idle = self->working == NULL;
  const gboolean locked = self->guard != NULL && tg_guard_is_locked (self->guard);
  const gboolean reviewing = idle && self->session != NULL && !locked;
  const char *page = !idle ? "work" : reviewing ? "case" : locked ? "lock" : "welcome";
  const gboolean is_new_page =
      g_strcmp0 (page, gtk_stack_get_visible_child_name (self->stack)) != 0;

  gtk_stack_set_visible_child_name (self->stack, page);
  if (is_new_page && idle && self->session != NULL)
    gtk_widget_grab_focus (adw_bin_get_child (locked ? self->lock_bin : self->case_bin));
  enable (self, "cancel", !idle);
  enable (self, "choose", idle);
  enable (self, "open-recent", idle);
  enable (self, "open-sample", idle);
  enable (self, "add", reviewing);
  enable (self, "close-case", idle && self->session != NULL);
  enable (self, "page", reviewing);
  enable (self, "search", reviewing);
  enable (self, "back", reviewing && tg_session_can_step (self->session, -1));
  enable (self, "forward", reviewing && tg_session_can_step (self->session, 1));
}

void
tg_window_show_notice (TgWindow *self, const char *sentence)
{
  g_autofree char *markup = g_markup_escape_text (sentence, -1);
  AdwToast *toast = adw_toast_new (markup);

  adw_toast_set_timeout (toast, 3);
  adw_toast_set_priority (toast, ADW_TOAST_PRIORITY_HIGH);

  /* A notice that still waits its turn must not pass for the next case's. */
  g_signal_connect_object (self->case_bin, "notify::child", G_CALLBACK (adw_toast_dismiss), toast,
                           G_CONNECT_SWAPPED);
  adw_toast_overlay_add_toast (self->toasts, toast);
}

static void
end_session (TgWindow *self)
{
  g_clear_pointer (&self->guard, tg_guard_dismiss);
  adw_bin_set_child (self->lock_bin, NULL);
  if (self->session != NULL)
    g_signal_handlers_disconnect_by_data (self->session, self);
  adw_bin_set_child (self->case_bin, NULL);
  tg_session_attach (NULL, GTK_WINDOW (self));
  g_clear_object (&self->session);
}

static void
close_case (TgWindow *self)
{
  if (self->guard != NULL)
    tg_guard_note_closing (self->guard);
  end_session (self);
  gtk_window_set_title (GTK_WINDOW (self), "Trailglass");
}

static void on_reader_replaced (TgWindow *self);

static void
begin_session (TgWindow *self, TgCase *opened)
{
  self->session = tg_session_new (tg_case_ref (opened));
  tg_session_attach (self->session, GTK_WINDOW (self));
  tg_session_set_site_time (self->session, tg_settings_prefers_site_time ());
  self->guard = tg_guard_new (GTK_WINDOW (self), self->session);
  adw_bin_set_child (self->lock_bin, tg_lock_screen_new (self->session));
  g_signal_connect_swapped (self->guard, "changed", G_CALLBACK (tg_window_update), self);
  g_signal_connect_swapped (self->guard, "reader-replaced", G_CALLBACK (on_reader_replaced), self);
  tg_session_watch (self->session, "can-go-back", G_CALLBACK (tg_window_update), self);
  tg_session_watch (self->session, "can-go-forward", G_CALLBACK (tg_window_update), self);
  g_signal_connect_swapped (self->session, "notice", G_CALLBACK (tg_window_show_notice), self);
  g_signal_connect_swapped (self->session, "change-requested", G_CALLBACK (tg_window_start), self);
  adw_bin_set_child (self->case_bin, tg_case_view_new (self->session));
}

static void
on_reader_replaced (TgWindow *self)
{
  g_autoptr (TgCase) opened = tg_case_ref (tg_session_get_case (self->session));

  end_session (self);
  tg_window_update (self);
  begin_session (self, opened);
  tg_window_update (self);
}

void
tg_window_show_case (TgWindow *self, TgCase *opened)
{
  close_case (self);
  begin_session (self, opened);
  tg_guard_note_opening (self->guard);
}

static void
on_clear_recent (GSimpleAction *action, GVariant *target, gpointer self)
{
  tg_recent_clear ();
  tg_welcome_list_recent (TG_WINDOW (self)->welcome);
}

static void
on_close_case (GSimpleAction *action, GVariant *target, gpointer self)
{
  if (!tg_plan_leaving_allow (self, TG_WINDOW (self)->session, "win.close-case", NULL))
    return;
  close_case (self);
  tg_window_update (self);
}

static void
on_page (GSimpleAction *action, GVariant *target, gpointer self)
{
  tg_session_go (TG_WINDOW (self)->session, g_variant_get_string (target, NULL), NULL);
  tg_case_view_enter_page (TG_CASE_VIEW (adw_bin_get_child (TG_WINDOW (self)->case_bin)));
}

static void
on_search (GSimpleAction *action, GVariant *target, gpointer self)
{
  tg_case_view_start_search (TG_CASE_VIEW (adw_bin_get_child (TG_WINDOW (self)->case_bin)));
}

static void
on_step (GSimpleAction *action, GVariant *target, gpointer self)
{
  tg_session_step (TG_WINDOW (self)->session,
                   g_str_equal (g_action_get_name (G_ACTION (action)), "back") ? -1 : 1);
}

static const GActionEntry actions[] = {
  { .name = "clear-recent", .activate = on_clear_recent },
  { .name = "close-case", .activate = on_close_case },
  { .name = "page", .activate = on_page, .parameter_type = "s" },
  { .name = "search", .activate = on_search },
  { .name = "back", .activate = on_step },
  { .name = "forward", .activate = on_step },
};

TgWindow *
tg_window_new (GtkApplication *application)
{
  return g_object_new (TG_TYPE_WINDOW, "application", application, NULL);
}

TgSession *
tg_window_get_session (TgWindow *self)
{
  return self->session;
}

static gboolean
is_last_window (GtkWindow *window)
{
  GtkApplication *application = gtk_window_get_application (window);

  for (const GList *link = application != NULL ? gtk_application_get_windows (application) : NULL;
       link != NULL; link = link->next)
    if (link->data != window && TG_IS_WINDOW (link->data))
      return FALSE;
  return TRUE;
}

static gboolean
tg_window_close_request (GtkWindow *window)
{
  return (is_last_window (window) && !tg_drafts_allow_quitting (window))
         || !tg_plan_leaving_allow (window, TG_WINDOW (window)->session, "window.close", NULL)
         || GTK_WINDOW_CLASS (tg_window_parent_class)->close_request (window);
}

static void
tg_window_dispose (GObject *object)
{
  TgWindow *self = TG_WINDOW (object);

  tg_work_cancel (&self->working);
  if (self->session != NULL)
    close_case (self);
  G_OBJECT_CLASS (tg_window_parent_class)->dispose (object);
}

static void
tg_window_class_init (TgWindowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = tg_window_dispose;
  GTK_WINDOW_CLASS (klass)->close_request = tg_window_close_request;
  g_type_ensure (TG_TYPE_MAIN_MENU);
  g_type_ensure (TG_TYPE_WELCOME);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/trailglass/Trailglass/ui/shell/window.ui");
  gtk_widget_class_bind_template_child (widget_class, TgWindow, toasts);
  gtk_widget_class_bind_template_child (widget_class, TgWindow, stack);
  gtk_widget_class_bind_template_child (widget_class, TgWindow, welcome);
  gtk_widget_class_bind_template_child (widget_class, TgWindow, case_bin);
  gtk_widget_class_bind_template_child (widget_class, TgWindow, lock_bin);
  gtk_widget_class_bind_template_child (widget_class, TgWindow, work_title);
  gtk_widget_class_bind_template_child (widget_class, TgWindow, work_stage);
  gtk_widget_class_bind_template_child (widget_class, TgWindow, work_bar);
}

static void
tg_window_init (TgWindow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  tg_settings_remember_size (GTK_WINDOW (self));
  g_action_map_add_action_entries (G_ACTION_MAP (self), actions, G_N_ELEMENTS (actions), self);
  tg_window_init_opening (self);
  tg_window_update (self);
}
