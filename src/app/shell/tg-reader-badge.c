/* It is on show beside every page, so that masked or filtered data never pass for the whole. */
#include "app/shell/tg-reader-badge.h"

#include "app/dialogs/accounts/tg-own-actions.h"
#include "app/shell/tg-guard.h"
#include "case/accounts/tg-case-access.h"
#include "core/tg-i18n.h"

G_DECLARE_FINAL_TYPE (TgReaderBadge, tg_reader_badge, TG, READER_BADGE, GtkBox)

struct _TgReaderBadge
{
  GtkBox parent_instance;

  GtkLabel *blinded, *limited, *unlogged, *reader, *roles;
  TgSession *session;
};

G_DEFINE_FINAL_TYPE (TgReaderBadge, tg_reader_badge, GTK_TYPE_BOX)

static void
update (TgReaderBadge *self)
{
  const TgViewer *viewer = tg_snapshot_get_viewer (tg_session_get_snapshot (self->session));
  const TgAccount *account = viewer->account;
  g_autofree char *limits = tg_viewer_describe_limits (viewer);
  g_autofree char *problem = tg_case_dup_logging_problem (tg_session_get_case (self->session));
  g_autofree char *roles = account != NULL && account->roles != 0
                               ? tg_role_set_to_string (account->roles, tg_account_role_get_label)
                               : NULL;

  gtk_label_set_text (self->reader, account != NULL      ? account->name
                                    : viewer->id != NULL ? viewer->id
                                                         : _ ("Not signed in"));
  g_object_set (self->roles, "label", roles, "visible", roles != NULL, NULL);
  g_object_set (self->blinded, "visible", viewer->blinded != NULL, "tooltip-text", limits, NULL);
  g_object_set (self->limited, "visible", viewer->sites != NULL, "tooltip-text", limits, NULL);
  g_object_set (self->unlogged, "visible", problem != NULL, "tooltip-text", problem, NULL);
}

static char *
dup_reader (GtkWidget *widget)
{
  return g_strdup (
      tg_snapshot_get_viewer (tg_session_get_snapshot (TG_READER_BADGE (widget)->session))->id);
}

static void
tg_reader_badge_dispose (GObject *object)
{
  g_clear_object (&TG_READER_BADGE (object)->session);
  G_OBJECT_CLASS (tg_reader_badge_parent_class)->dispose (object);
}

static void
tg_reader_badge_class_init (TgReaderBadgeClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = tg_reader_badge_dispose;
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/shell/reader-badge.ui");
  gtk_widget_class_bind_template_child (widget_class, TgReaderBadge, blinded);
  gtk_widget_class_bind_template_child (widget_class, TgReaderBadge, limited);
  gtk_widget_class_bind_template_child (widget_class, TgReaderBadge, unlogged);
  gtk_widget_class_bind_template_child (widget_class, TgReaderBadge, reader);
  gtk_widget_class_bind_template_child (widget_class, TgReaderBadge, roles);
}

static void
tg_reader_badge_init (TgReaderBadge *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
tg_reader_badge_new (TgSession *session)
{
  TgReaderBadge *self = g_object_new (tg_reader_badge_get_type (), NULL);

  self->session = g_object_ref (session);
  tg_own_actions_install (GTK_WIDGET (self), session, dup_reader);
  g_signal_connect_object (tg_session_get_guard (session), "changed", G_CALLBACK (update), self,
                           G_CONNECT_SWAPPED);
  update (self);
  return GTK_WIDGET (self);
}
