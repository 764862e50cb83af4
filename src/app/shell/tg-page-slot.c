#include "app/shell/tg-page-slot.h"

#include "app/shell/tg-waiting-view.h"

struct _TgPageSlot
{
  AdwBin parent_instance;

  TgSession *session;
  TgChecking *checking;
  TgPageFunc create;          /* NULL once the page is there. */
  const char *waiting_action; /* Interned. */
  GVariant *waiting_parameter;
};

G_DEFINE_FINAL_TYPE (TgPageSlot, tg_page_slot, ADW_TYPE_BIN)

GtkWidget *
tg_page_slot_new (TgSession *session, TgPageFunc create, TgChecking *checking)
{
  TgPageSlot *self = g_object_new (TG_TYPE_PAGE_SLOT, NULL);

  self->session = session;
  self->checking = checking;
  self->create = create;
  return GTK_WIDGET (self);
}

void
tg_page_slot_fill (TgPageSlot *self)
{
  const TgPageFunc create = self->create;

  if (create == NULL)
    return;
  if (self->checking != NULL && !tg_snapshot_is_checked (tg_session_get_snapshot (self->session)))
    {
      if (adw_bin_get_child (ADW_BIN (self)) == NULL)
        adw_bin_set_child (ADW_BIN (self), tg_waiting_view_new (self->checking));
      return;
    }
  self->create = NULL;
  adw_bin_set_child (ADW_BIN (self), create (self->session));
  if (self->waiting_action != NULL)
    tg_page_slot_activate (self, self->waiting_action, self->waiting_parameter);
}

void
tg_page_slot_activate (TgPageSlot *self, const char *action, GVariant *parameter)
{
  if (self->create == NULL)
    {
      gtk_widget_activate_action_variant (adw_bin_get_child (ADW_BIN (self)), action, parameter);
      return;
    }
  g_clear_pointer (&self->waiting_parameter, g_variant_unref);
  self->waiting_action = g_intern_string (action);
  self->waiting_parameter = g_variant_ref_sink (parameter);
}

static void
tg_page_slot_finalize (GObject *object)
{
  g_clear_pointer (&TG_PAGE_SLOT (object)->waiting_parameter, g_variant_unref);
  G_OBJECT_CLASS (tg_page_slot_parent_class)->finalize (object);
}

static void
tg_page_slot_class_init (TgPageSlotClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tg_page_slot_finalize;
}

static void
tg_page_slot_init (TgPageSlot *self)
{
}
