/* It shows nothing of the case but its name. Someone who is signed in but kept from the data, such
 * as an administrator, stays here, with a way to the accounts. */
#include "app/shell/tg-lock-screen.h"

#include "app/dialogs/accounts/tg-credential-form.h"
#include "app/dialogs/accounts/tg-identity-dialogs.h"
#include "app/dialogs/accounts/tg-own-actions.h"
#include "app/shell/tg-guard.h"
#include "core/tg-i18n.h"

G_DECLARE_FINAL_TYPE (TgLockScreen, tg_lock_screen, TG, LOCK_SCREEN, GtkBox)

struct _TgLockScreen
{
  GtkBox parent_instance;

  AdwWindowTitle *title;
  GtkLabel *heading, *explanation;
  GtkWidget *signing_in, *signed_in, *visit;
  TgCredentialForm *form;
  TgSession *session;
  gboolean is_asking;
};

G_DEFINE_FINAL_TYPE (TgLockScreen, tg_lock_screen, GTK_TYPE_BOX)

static const char *
get_explanation (const TgViewer *viewer, gboolean was_locked)
{
  if (was_locked)
    return _ ("Sign in again to go on where you left off.");
  return tg_policy_requires_sign_in (&viewer->accounts->policy)
             ? _ ("This case opens only for its accounts.")
             : _ ("What you see and do is then logged under your id.");
}

static void
update (TgLockScreen *self)
{
  TgGuard *guard = tg_session_get_guard (self->session);
  const TgSnapshot *snapshot = tg_session_get_snapshot (self->session);
  const TgViewer *viewer = tg_snapshot_get_viewer (snapshot);
  const TgPolicy *policy = &viewer->accounts->policy;
  const gboolean was_locked = tg_guard_get_absent_reader (guard) != NULL;
  const gboolean is_kept_out = !was_locked && viewer->id != NULL && viewer->refusal != NULL;
  g_autofree char *reader = tg_case_dup_reader (tg_session_get_case (self->session));
  const gboolean is_asking = tg_guard_is_locked (guard) && reader == NULL;

  adw_window_title_set_subtitle (self->title, tg_snapshot_get_name (snapshot));
  gtk_label_set_text (self->heading, is_kept_out  ? _ ("No Access to the Data")
                                     : was_locked ? _ ("Locked")
                                                  : _ ("Sign In"));
  gtk_label_set_text (self->explanation, is_kept_out ? viewer->refusal->message
                                                     : get_explanation (viewer, was_locked));
  gtk_widget_set_visible (self->signed_in, is_kept_out);
  gtk_widget_set_visible (self->signing_in, is_asking);
  gtk_widget_set_visible (self->visit, !tg_policy_requires_sign_in (policy));
  if (is_asking && !self->is_asking)
    tg_credential_form_ask (
        self->form, self->session,
        TG_ASK_PASSPHRASE | (policy->values[TG_POLICY_REQUIRE_TOTP] ? TG_ASK_CODE : 0), NULL);
  self->is_asking = is_asking;
}

static gboolean
sign_in (const TgAnswers *answers, GError **error)
{
  g_autoptr (TgIdentity) identity = tg_case_sign_in (answers->opened, &answers->credentials, error);

  return identity != NULL;
}

static void
submit (GtkWidget *widget, const char *action, GVariant *parameter)
{
  tg_credential_form_submit (TG_LOCK_SCREEN (widget)->form, sign_in, NULL, NULL);
}

static void
on_visit (TgLockScreen *self)
{
  tg_guard_unlock (tg_session_get_guard (self->session));
}

static void
on_finished (TgLockScreen *self, const GError *error)
{
  g_autofree char *id = g_strstrip (g_strdup (tg_credential_form_get_id (self->form)));

  if (error == NULL)
    on_visit (self);
  else if (g_error_matches (error, TG_SIGN_IN_ERROR, TG_SIGN_IN_NEEDS_NEW_PASSPHRASE))
    tg_show_passphrase_change (GTK_WIDGET (self), self->session, id);
  else if (g_error_matches (error, TG_SIGN_IN_ERROR, TG_SIGN_IN_NEEDS_TOTP))
    tg_show_authenticator_set_up (GTK_WIDGET (self), self->session, id);
}

static char *
dup_typed_id (GtkWidget *widget)
{
  return g_strstrip (g_strdup (tg_credential_form_get_id (TG_LOCK_SCREEN (widget)->form)));
}

static gboolean
tg_lock_screen_grab_focus (GtkWidget *widget)
{
  TgLockScreen *self = TG_LOCK_SCREEN (widget);

  return self->is_asking ? gtk_widget_grab_focus (GTK_WIDGET (self->form))
                         : gtk_widget_child_focus (self->signed_in, GTK_DIR_TAB_FORWARD);
}

static void
tg_lock_screen_dispose (GObject *object)
{
  g_clear_object (&TG_LOCK_SCREEN (object)->session);
  G_OBJECT_CLASS (tg_lock_screen_parent_class)->dispose (object);
}

static void
tg_lock_screen_class_init (TgLockScreenClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = tg_lock_screen_dispose;
  widget_class->grab_focus = tg_lock_screen_grab_focus;
  g_type_ensure (TG_TYPE_CREDENTIAL_FORM);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/shell/lock-screen.ui");
  gtk_widget_class_bind_template_child (widget_class, TgLockScreen, title);
  gtk_widget_class_bind_template_child (widget_class, TgLockScreen, heading);
  gtk_widget_class_bind_template_child (widget_class, TgLockScreen, explanation);
  gtk_widget_class_bind_template_child (widget_class, TgLockScreen, signing_in);
  gtk_widget_class_bind_template_child (widget_class, TgLockScreen, signed_in);
  gtk_widget_class_bind_template_child (widget_class, TgLockScreen, visit);
  gtk_widget_class_bind_template_child (widget_class, TgLockScreen, form);
  gtk_widget_class_bind_template_callback (widget_class, on_finished);
  gtk_widget_class_bind_template_callback (widget_class, on_visit);
  gtk_widget_class_install_action (widget_class, "form.submit", NULL, submit);
}

static void
tg_lock_screen_init (TgLockScreen *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
tg_lock_screen_new (TgSession *session)
{
  TgLockScreen *self = g_object_new (tg_lock_screen_get_type (), NULL);

  self->session = g_object_ref (session);
  tg_own_actions_install (GTK_WIDGET (self), session, dup_typed_id);
  g_signal_connect_object (tg_session_get_guard (session), "changed", G_CALLBACK (update), self,
                           G_CONNECT_SWAPPED);
  update (self);
  return GTK_WIDGET (self);
}
