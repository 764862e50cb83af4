/* It stays open, with the reason, until its step succeeds or is given up. */
#include "app/dialogs/accounts/tg-form-dialog.h"

#include "app/widgets/tg-dialog-draft.h"
#include "core/tg-i18n.h"

G_DECLARE_FINAL_TYPE (TgFormDialog, tg_form_dialog, TG, FORM_DIALOG, AdwWindow)

struct _TgFormDialog
{
  AdwWindow parent_instance;

  GtkButton *confirm;
  GtkLabel *explanation;
  AdwBin *extra;
  TgCredentialForm *form;
  TgSession *session; /* The form holds it. */
  const TgFormStep *step;
};

G_DEFINE_FINAL_TYPE (TgFormDialog, tg_form_dialog, ADW_TYPE_WINDOW)

static void
submit (GtkWidget *widget, const char *action, GVariant *parameter)
{
  TgFormDialog *self = TG_FORM_DIALOG (widget);
  const TgFormStep *step = self->step;

  tg_credential_form_submit (self->form, step->run,
                             step->gather != NULL ? step->gather (adw_bin_get_child (self->extra))
                                                  : NULL,
                             step->free_data);
}

static void
on_finished (TgFormDialog *self, const GError *error)
{
  if (error != NULL)
    return;
  tg_dialog_drop_draft (GTK_WINDOW (self));
  tg_session_notify (self->session, _ (self->step->outcome));
  gtk_window_destroy (GTK_WINDOW (self));
}

static void
tg_form_dialog_class_init (TgFormDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  g_type_ensure (TG_TYPE_CREDENTIAL_FORM);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/dialogs/accounts/form-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, TgFormDialog, confirm);
  gtk_widget_class_bind_template_child (widget_class, TgFormDialog, explanation);
  gtk_widget_class_bind_template_child (widget_class, TgFormDialog, extra);
  gtk_widget_class_bind_template_child (widget_class, TgFormDialog, form);
  gtk_widget_class_bind_template_callback (widget_class, on_finished);
  gtk_widget_class_install_action (widget_class, "form.submit", NULL, submit);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
tg_form_dialog_init (TgFormDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
tg_form_dialog_present (GtkWidget *parent, TgSession *session, const TgFormStep *step,
                        GtkWidget *extra, const char *id)
{
  TgFormDialog *self = g_object_new (tg_form_dialog_get_type (), "transient-for",
                                     gtk_widget_get_root (parent), "title", _ (step->title), NULL);

  self->session = session;
  self->step = step;
  gtk_button_set_label (self->confirm, _ (step->button));
  gtk_widget_add_css_class (GTK_WIDGET (self->confirm),
                            step->is_final ? "destructive-action" : "suggested-action");
  gtk_label_set_text (self->explanation, _ (step->explanation));
  g_object_set (self->extra, "child", extra, "visible", extra != NULL, NULL);
  if (extra != NULL)
    {
      g_autofree char *subject = g_strjoin ("\n", step->title, gtk_widget_get_name (extra), NULL);

      tg_dialog_keep_draft (GTK_WINDOW (self), subject, NULL, extra);
    }
  gtk_window_present (GTK_WINDOW (self));
  tg_credential_form_ask (self->form, session, step->ask, id);
  if (extra != NULL)
    gtk_widget_child_focus (extra, GTK_DIR_TAB_FORWARD);
}
