#include "app/review/tg-sign-dialog.h"

#include "app/tg-work.h"
#include "case/findings/tg-queue-view.h"
#include "core/tg-i18n.h"

/* The session keeps the last signer's id, never their passphrase. */
#define LAST_SIGNER "tg-last-signer"

G_DECLARE_FINAL_TYPE (TgSignDialog, tg_sign_dialog, TG, SIGN_DIALOG, AdwWindow)

struct _TgSignDialog
{
  AdwWindow parent_instance;
  GtkLabel *summary, *problem;
  GtkDropDown *verdict;
  GtkEditable *comment, *signer_id, *printed_name, *passphrase, *repeated;
  GtkCheckButton *is_new;
  GtkWidget *form;
  TgSession *session;
  TgSnapshot *shown;
  GPtrArray *finding_ids; /* Borrowed from @shown, and ended by NULL. */
};

G_DEFINE_FINAL_TYPE (TgSignDialog, tg_sign_dialog, ADW_TYPE_WINDOW)

typedef struct
{
  TgSession *session;
  TgCase *opened;
  TgSnapshot *shown;
  GPtrArray *finding_ids;
  TgVerdict verdict;
  char *comment;
  char *id;
  char *new_name; /* NULL to use an existing identity. */
  GtkEntryBuffer *passphrase;
} Signing;

static gboolean
run_signing (gpointer job, const TgProgress *progress, GError **error)
{
  Signing *signing = job;
  const char *passphrase = gtk_entry_buffer_get_text (signing->passphrase);
  g_autoptr (TgIdentity) signer =
      signing->new_name != NULL
          ? tg_identity_create (signing->id, signing->new_name, passphrase, error)
          : tg_identity_unlock (signing->id, passphrase, error);

  return signer != NULL
         && tg_case_decide (signing->opened, signing->shown,
                            (const char *const *) signing->finding_ids->pdata, signer,
                            signing->verdict, signing->comment, error);
}

static void
set_busy (TgSignDialog *self, gboolean is_busy)
{
  /* An entry must lose the focus while it can still hear of it. */
  gtk_window_set_focus (GTK_WINDOW (self), NULL);
  gtk_widget_set_sensitive (self->form, !is_busy);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "dialog.sign", !is_busy);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "window.close", !is_busy);
}

static void
show_problem (TgSignDialog *self, const char *problem, gpointer culprit)
{
  gtk_label_set_text (self->problem, problem);
  gtk_widget_set_visible (GTK_WIDGET (self->problem), TRUE);
  gtk_widget_grab_focus (culprit);
}

static void
finish_signing (gpointer owner, gpointer job, const GError *error)
{
  TgSignDialog *self = owner;

  set_busy (self, FALSE);
  if (error != NULL)
    {
      show_problem (self, error->message, self->passphrase);
      return;
    }
  g_object_set_data_full (G_OBJECT (self->session), LAST_SIGNER,
                          g_strdup (((const Signing *) job)->id), g_free);
  tg_session_notify (self->session, _ ("The decision is signed and logged."));
  gtk_window_destroy (GTK_WINDOW (self));
}

static void
free_signing (gpointer job)
{
  Signing *signing = job;

  /* Here, so that the pages follow even if the dialog was closed meanwhile. */
  tg_session_reload (signing->session);
  g_object_unref (signing->session);
  tg_case_unref (signing->opened);
  tg_snapshot_unref (signing->shown);
  g_ptr_array_unref (signing->finding_ids);
  g_free (signing->comment);
  g_free (signing->id);
  g_free (signing->new_name);
  g_object_unref (signing->passphrase);
  g_free (signing);
}

static char *
dup_trimmed (GtkEditable *entry)
{
  return g_strstrip (g_strdup (gtk_editable_get_text (entry)));
}

static void
sign (GtkWidget *widget, const char *action, GVariant *parameter)
{
  static const TgWork work = { run_signing, finish_signing, NULL, free_signing };
  TgSignDialog *self = TG_SIGN_DIALOG (widget);
  const gboolean is_new = gtk_check_button_get_active (self->is_new);
  const guint choice = gtk_drop_down_get_selected (self->verdict);
  g_autofree char *comment = dup_trimmed (self->comment);

  if (choice == 0)
    show_problem (self, _ ("Choose a decision."), self->verdict);
  else if (*comment == '\0')
    show_problem (self, _ ("Say in the comment why you decided so."), self->comment);
  else if (is_new
           && !g_str_equal (gtk_editable_get_text (self->passphrase),
                            gtk_editable_get_text (self->repeated)))
    show_problem (self, _ ("The two passphrases differ."), self->repeated);
  else
    {
      const Signing signing = { g_object_ref (self->session),
                                tg_case_ref (tg_session_get_case (self->session)),
                                tg_snapshot_ref (self->shown),
                                g_ptr_array_ref (self->finding_ids),
                                choice - 1,
                                g_steal_pointer (&comment),
                                dup_trimmed (self->signer_id),
                                is_new ? dup_trimmed (self->printed_name) : NULL,
                                gtk_password_entry_buffer_new () };

      gtk_entry_buffer_set_text (signing.passphrase, gtk_editable_get_text (self->passphrase), -1);
      set_busy (self, TRUE);
      tg_work_start (&work, self, g_memdup2 (&signing, sizeof signing), NULL);
    }
}

static void
on_entry_activated (GtkWidget *self)
{
  gtk_widget_activate_action (self, "dialog.sign", NULL);
}

static void
on_comment_activated (TgSignDialog *self)
{
  const gboolean knows_signer = *gtk_editable_get_text (self->signer_id) != '\0';

  gtk_widget_grab_focus (GTK_WIDGET (knows_signer ? self->passphrase : self->signer_id));
}

static void
tg_sign_dialog_finalize (GObject *object)
{
  g_object_unref (TG_SIGN_DIALOG (object)->session);
  g_ptr_array_unref (TG_SIGN_DIALOG (object)->finding_ids);
  tg_snapshot_unref (TG_SIGN_DIALOG (object)->shown);
  G_OBJECT_CLASS (tg_sign_dialog_parent_class)->finalize (object);
}

static void
tg_sign_dialog_class_init (TgSignDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = tg_sign_dialog_finalize;
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/pages/sign-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, TgSignDialog, summary);
  gtk_widget_class_bind_template_child (widget_class, TgSignDialog, problem);
  gtk_widget_class_bind_template_child (widget_class, TgSignDialog, verdict);
  gtk_widget_class_bind_template_child (widget_class, TgSignDialog, comment);
  gtk_widget_class_bind_template_child (widget_class, TgSignDialog, signer_id);
  gtk_widget_class_bind_template_child (widget_class, TgSignDialog, printed_name);
  gtk_widget_class_bind_template_child (widget_class, TgSignDialog, passphrase);
  gtk_widget_class_bind_template_child (widget_class, TgSignDialog, repeated);
  gtk_widget_class_bind_template_child (widget_class, TgSignDialog, is_new);
  gtk_widget_class_bind_template_child (widget_class, TgSignDialog, form);
  gtk_widget_class_bind_template_callback (widget_class, on_entry_activated);
  gtk_widget_class_bind_template_callback (widget_class, on_comment_activated);
  gtk_widget_class_install_action (widget_class, "dialog.sign", NULL, sign);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
tg_sign_dialog_init (TgSignDialog *self)
{
  g_autoptr (GtkStringList) verdicts =
      gtk_string_list_new ((const char *const[]){ _ ("Choose…"), NULL });
  g_auto (GStrv) identities = tg_identity_list ();

  gtk_widget_init_template (GTK_WIDGET (self));
  for (TgVerdict verdict = 0; verdict < TG_N_VERDICTS; verdict++)
    gtk_string_list_append (verdicts, tg_verdict_get_label (verdict));
  gtk_drop_down_set_model (self->verdict, G_LIST_MODEL (verdicts));
  gtk_check_button_set_active (self->is_new, identities[0] == NULL);
}

static char *
describe_items (const TgQueue *queue, const GPtrArray *items)
{
  g_autoptr (GPtrArray) groups = tg_queue_group (queue, items, TG_GROUP_BY_CHECK);
  g_autofree char *count = tg_text_format_count (items->len);
  GString *text = g_string_new (NULL);
  guint n_decided = 0;

  if (items->len == 1)
    g_string_assign (text, ((const TgQueueItem *) items->pdata[0])->finding->summary);
  else
    g_string_printf (text, ngettext ("%s finding:", "%s findings:", items->len), count);
  for (guint i = 0; items->len > 1 && i < groups->len; i++)
    {
      const TgFindingGroup *group = groups->pdata[i];

      g_string_append_printf (text, "%s %s (%u)", i > 0 ? "," : "", group->label,
                              group->items->len);
    }

  for (guint i = 0; i < items->len; i++)
    n_decided += ((const TgQueueItem *) items->pdata[i])->decision != NULL;
  if (n_decided > 0)
    g_string_append_printf (g_string_append_c (text, '\n'),
                            ngettext ("This supersedes %u earlier decision.",
                                      "This supersedes %u earlier decisions.", n_decided),
                            n_decided);
  return g_string_free (text, FALSE);
}

void
tg_sign_dialog_present (GtkWidget *parent, TgSession *session, TgSnapshot *shown,
                        const GPtrArray *items, TgVerdict verdict)
{
  TgSignDialog *self = g_object_new (tg_sign_dialog_get_type (), "transient-for",
                                     gtk_widget_get_root (parent), NULL);
  const char *last_signer = g_object_get_data (G_OBJECT (session), LAST_SIGNER);
  const gboolean has_verdict = verdict < TG_N_VERDICTS;
  g_autofree char *summary = describe_items (shown->queue, items);

  self->session = g_object_ref (session);
  self->shown = tg_snapshot_ref (shown);
  self->finding_ids = g_ptr_array_sized_new (items->len + 1);
  for (guint i = 0; i < items->len; i++)
    g_ptr_array_add (self->finding_ids, ((const TgQueueItem *) items->pdata[i])->finding->id);
  g_ptr_array_add (self->finding_ids, NULL);

  gtk_label_set_text (self->summary, summary);
  gtk_drop_down_set_selected (self->verdict, has_verdict ? verdict + 1 : 0);
  gtk_editable_set_text (self->signer_id, last_signer != NULL ? last_signer : "");
  gtk_window_present (GTK_WINDOW (self));
  gtk_widget_grab_focus (has_verdict ? GTK_WIDGET (self->comment) : GTK_WIDGET (self->verdict));
}
