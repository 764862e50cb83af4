/* Owns the session, and the slow work that opens or extends its case. Only one such work
 * runs at a time; a failed one leaves the window as it was. */
#include "app/shell/tg-window.h"

#include "app/dialogs/import/tg-import-assistant.h"
#include "app/dialogs/import/tg-import-question.h"
#include "app/dialogs/tg-rejoin-question.h"
#include "app/models/tg-recent.h"
#include "app/models/tg-settings.h"
#include "app/models/tg-work.h"
#include "app/pages/plan/tg-plan-leaving.h"
#include "app/pages/plan/tg-set-up-dialog.h"
#include "app/shell/tg-case-view.h"
#include "app/shell/tg-guard.h"
#include "app/shell/tg-lock-screen.h"
#include "app/shell/tg-main-menu.h"
#include "app/shell/tg-welcome.h"
#include "app/widgets/tg-dialog-draft.h"
#include "app/widgets/tg-file-choice.h"
#include "app/widgets/tg-text-question.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

struct _TgWindow
{
  AdwApplicationWindow parent_instance;

  AdwToastOverlay *toasts;
  GtkStack *stack;
  TgWelcome *welcome;
  AdwBin *case_bin;
  AdwBin *lock_bin;
  GtkLabel *work_title;
  GtkLabel *work_stage;
  GtkProgressBar *work_bar;

  TgSession *session;
  TgGuard *guard;
  GCancellable *working; /* NULL while idle. */
};

G_DEFINE_FINAL_TYPE (TgWindow, tg_window, ADW_TYPE_APPLICATION_WINDOW)

static void
enable (TgWindow *self, const char *action, gboolean enabled)
{
  g_simple_action_set_enabled (
      G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self), action)), enabled);
}

static void
update (TgWindow *self)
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

static void
show_notice (TgWindow *self, const char *sentence)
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
  g_signal_connect_swapped (self->guard, "changed", G_CALLBACK (update), self);
  g_signal_connect_swapped (self->guard, "reader-replaced", G_CALLBACK (on_reader_replaced), self);
  tg_session_watch (self->session, "can-go-back", G_CALLBACK (update), self);
  tg_session_watch (self->session, "can-go-forward", G_CALLBACK (update), self);
  g_signal_connect_swapped (self->session, "notice", G_CALLBACK (show_notice), self);
  g_signal_connect_swapped (self->session, "change-requested", G_CALLBACK (tg_window_start), self);
  adw_bin_set_child (self->case_bin, tg_case_view_new (self->session));
}

static void
on_reader_replaced (TgWindow *self)
{
  g_autoptr (TgCase) opened = tg_case_ref (tg_session_get_case (self->session));

  end_session (self);
  update (self);
  begin_session (self, opened);
  update (self);
}

static void
show_case (TgWindow *self, TgCase *opened)
{
  close_case (self);
  begin_session (self, opened);
  tg_guard_note_opening (self->guard);
}

static void
show_progress (gpointer owner, const char *stage, double fraction)
{
  TgWindow *self = owner;
  g_autofree char *valid = g_utf8_make_valid (stage, -1);

  if (self->working == NULL)
    return;
  gtk_label_set_text (self->work_stage, valid);
  if (fraction < 0)
    gtk_progress_bar_pulse (self->work_bar);
  else
    gtk_progress_bar_set_fraction (self->work_bar, fraction);
}

static void start_opening (GtkWindow *window, TgOpening *opening);

static void
report_failure (TgWindow *self, const TgOpening *opening, const GError *error)
{
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    show_notice (self, _ ("Cancelled. Nothing was changed."));
  else if (opening->can_rejoin)
    tg_rejoin_question_ask (GTK_WINDOW (self), opening, error, start_opening);
  else if (opening->kind == TG_OPENING_CASE)
    tg_show_message (GTK_WIDGET (self), _ ("Could Not Open the Case"), error->message);
  else if (!tg_import_question_ask (GTK_WINDOW (self), opening, error, start_opening))
    tg_show_message (GTK_WIDGET (self),
                     opening->kind == TG_OPENING_REREAD || opening->kind == TG_OPENING_WITHDRAWAL
                         ? _ ("Nothing Was Changed")
                         : _ ("Nothing Was Imported"),
                     error->message);
}

/* Events do, and so does SDTM or ADaM alone. */
static gboolean
makes_a_study (const TgTrail *trail)
{
  gboolean has_study = tg_trail_get_n_rows (trail) > 0;

  for (guint i = 0; !has_study && i < tg_trail_get_n_datasets (trail); i++)
    {
      g_autofree char *domain = tg_dataset_dup_domain (tg_trail_get_dataset (trail, i));

      has_study = domain != NULL;
    }
  return has_study;
}

static void
report_success (TgWindow *self, const TgOpening *opening)
{
  g_autofree char *outcome = tg_opening_dup_outcome (opening);

  if (tg_opening_is_change (opening))
    tg_session_reload (self->session);
  else
    show_case (self, opening->opened);

  const char *name = tg_snapshot_get_name (tg_session_get_snapshot (self->session));
  gtk_window_set_title (GTK_WINDOW (self), name);
  if (tg_settings_remembers_recent ())
    tg_recent_add (tg_case_get_folder (opening->opened), name);
  if (outcome != NULL)
    show_notice (self, outcome);
  if (opening->rejoining != NULL)
    tg_show_message (GTK_WIDGET (self), _ ("The Case Is Rejoined"), opening->rejoining);

  /* Where the rejections are listed, or all that there is to see. */
  if (!tg_guard_is_locked (self->guard)
      && (opening->result.rejected > 0 || !makes_a_study (tg_session_get_trail (self->session))))
    tg_session_go (self->session, "sources", NULL);
  if (!tg_import_assistant_offer (GTK_WINDOW (self), opening->result.n_sources)
      && opening->kind == TG_OPENING_PACKAGE && opening->result.n_sources > 0)
    tg_set_up_dialog_offer (GTK_WINDOW (self));
}

static void
on_opened (gpointer owner, gpointer job, const GError *error)
{
  TgWindow *self = owner;

  g_clear_object (&self->working);
  if (error != NULL)
    report_failure (self, job, error);
  else
    report_success (self, job);
  update (self);
}

static void
start_opening (GtkWindow *window, TgOpening *opening)
{
  static const TgWork work = { tg_opening_run, on_opened, show_progress, tg_opening_free };
  TgWindow *self = TG_WINDOW (window);
  g_autofree char *title = tg_opening_dup_title (opening);

  tg_work_start (&work, self, opening, &self->working);
  gtk_label_set_text (self->work_title, title);
  show_progress (self, "", 0);
  update (self);
}

void
tg_window_start (TgWindow *self, TgOpening *opening)
{
  if (self->working == NULL)
    start_opening (GTK_WINDOW (self), opening);
  else
    tg_opening_free (opening);
}

/* NULL, having said why, if they cannot be opened now. */
static TgOpening *
new_opening (TgWindow *self, TgOpeningKind kind, GFile *const *files, guint n_files)
{
  g_autofree const char **paths = g_new0 (const char *, n_files + 1);

  if (n_files == 0 || self->working != NULL)
    return NULL;
  for (guint i = 0; i < n_files; i++)
    paths[i] = g_file_peek_path (files[i]);
  if (g_strv_length ((GStrv) paths) < n_files)
    {
      tg_show_message (GTK_WIDGET (self), _ ("Nothing Was Imported"),
                       _ ("Only files on this computer can be read. Save a copy, then open that."));
      return NULL;
    }

  if (n_files == 1 && (tg_case_exists (paths[0]) || g_str_has_suffix (paths[0], TG_CASE_SUFFIX)))
    kind = TG_OPENING_CASE;
  return tg_opening_new (kind, paths,
                         kind == TG_OPENING_ADDITION ? tg_session_get_case (self->session) : NULL);
}

static void
open_files (TgWindow *self, TgOpeningKind kind, GFile *const *files, guint n_files)
{
  TgOpening *opening = new_opening (self, kind, files, n_files);

  if (opening != NULL)
    tg_window_start (self, opening);
}

static void
add_named (GtkWidget *window, const char *name, gpointer asked)
{
  TgOpening *opening = tg_opening_copy (asked);

  opening->options.snapshot = *name != '\0' ? g_strdup (name) : NULL;
  tg_window_start (TG_WINDOW (window), opening);
}

static void
name_and_add (GtkWindow *window, GFile *const *files, guint n_files)
{
  TgWindow *self = TG_WINDOW (window);
  const TgTextQuestion question = {
    .heading = _ ("Name This Delivery"),
    .body =
        _ ("Compare and the reports will call it by this name. Events that the case already has "
           "are not added again."),
    .hint = _ ("Such as “Interim 2”"),
    .accept = _ ("_Add"),
    .is_optional = TRUE,
  };
  TgOpening *opening = new_opening (self, TG_OPENING_ADDITION, files, n_files);

  if (opening != NULL)
    tg_ask_text (GTK_WIDGET (self), &question, add_named, opening, tg_opening_free);
}

void
tg_window_open (TgWindow *self, GFile *const *files, guint n_files)
{
  open_files (self, TG_OPENING_PACKAGE, files, n_files);
}

void
tg_window_add (TgWindow *self, GFile *const *files, guint n_files)
{
  g_return_if_fail (self->session != NULL);
  open_files (self, TG_OPENING_ADDITION, files, n_files);
}

static void
open_package (GtkWindow *window, GFile *const *files, guint n_files)
{
  tg_window_open (TG_WINDOW (window), files, n_files);
}

static void
open_case (GtkWindow *window, GFile *const *files, guint n_files)
{
  open_files (TG_WINDOW (window), TG_OPENING_CASE, files, n_files);
}

static void
on_open (GSimpleAction *action, GVariant *uris, gpointer self)
{
  g_autoptr (GPtrArray) files = g_ptr_array_new_with_free_func (g_object_unref);
  g_autofree const char **list = g_variant_get_strv (uris, NULL);

  if (!tg_plan_leaving_allow (self, TG_WINDOW (self)->session, "win.open", uris))
    return;
  for (const char **uri = list; *uri != NULL; uri++)
    g_ptr_array_add (files, g_file_new_for_uri (*uri));
  tg_window_open (self, (GFile *const *) files->pdata, files->len);
}

/* A drop never adds to the open case: evidence stays there for good. */
static gboolean
on_drop (GtkWidget *self, const GValue *value)
{
  g_autoptr (GPtrArray) uris = g_ptr_array_new_with_free_func (g_free);

  for (const GSList *link = g_value_get_boxed (value); link != NULL; link = link->next)
    g_ptr_array_add (uris, g_file_get_uri (link->data));
  return gtk_widget_activate_action_variant (
      self, "win.open", g_variant_new_strv ((const char *const *) uris->pdata, uris->len));
}

static void
on_choose (GSimpleAction *action, GVariant *target, gpointer self)
{
  const char *what = g_variant_get_string (target, NULL);

  if (!tg_plan_leaving_allow (self, TG_WINDOW (self)->session, "win.choose", target))
    return;
  if (g_str_equal (what, "case"))
    tg_choose_folder (self, _ ("Open Case"), open_case);
  else if (g_str_equal (what, "folder"))
    tg_choose_folder (self, _ ("Open Folder"), open_package);
  else
    tg_choose_files (self, _ ("Open Package"), open_package);
}

static void
on_add (GSimpleAction *action, GVariant *target, gpointer self)
{
  if (g_str_equal (g_variant_get_string (target, NULL), "folder"))
    tg_choose_folder (self, _ ("Add Folder to Case"), name_and_add);
  else
    tg_choose_files (self, _ ("Add Files to Case"), name_and_add);
}

static void
on_open_recent (GSimpleAction *action, GVariant *target, gpointer self)
{
  g_autoptr (GFile) folder = g_file_new_for_path (g_variant_get_bytestring (target));

  open_case (self, &folder, 1);
}

static void
on_clear_recent (GSimpleAction *action, GVariant *target, gpointer self)
{
  tg_recent_clear ();
  tg_welcome_list_recent (TG_WINDOW (self)->welcome);
}

static void
on_open_sample (GSimpleAction *action, GVariant *target, gpointer self)
{
  start_opening (self, tg_opening_new (TG_OPENING_SAMPLE, NULL, NULL));
}

static void
on_cancel (GSimpleAction *action, GVariant *target, gpointer self)
{
  g_cancellable_cancel (TG_WINDOW (self)->working);
}

static void
on_close_case (GSimpleAction *action, GVariant *target, gpointer self)
{
  if (!tg_plan_leaving_allow (self, TG_WINDOW (self)->session, "win.close-case", NULL))
    return;
  close_case (self);
  update (self);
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
  { .name = "choose", .activate = on_choose, .parameter_type = "s" },
  { .name = "add", .activate = on_add, .parameter_type = "s" },
  { .name = "open", .activate = on_open, .parameter_type = "as" },
  { .name = "open-recent", .activate = on_open_recent, .parameter_type = "ay" },
  { .name = "clear-recent", .activate = on_clear_recent },
  { .name = "open-sample", .activate = on_open_sample },
  { .name = "cancel", .activate = on_cancel },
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

  g_cancellable_cancel (self->working);
  g_clear_object (&self->working);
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
  GtkDropTarget *drop = gtk_drop_target_new (GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);

  gtk_widget_init_template (GTK_WIDGET (self));
  tg_settings_remember_size (GTK_WINDOW (self));
  g_action_map_add_action_entries (G_ACTION_MAP (self), actions, G_N_ELEMENTS (actions), self);
  g_signal_connect_swapped (drop, "drop", G_CALLBACK (on_drop), self);
  gtk_widget_add_controller (GTK_WIDGET (self->stack), GTK_EVENT_CONTROLLER (drop));
  update (self);
}
