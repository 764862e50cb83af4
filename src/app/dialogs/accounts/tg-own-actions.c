/* With no one named, a computer's only identity is the one that is meant. */
#include "app/dialogs/accounts/tg-own-actions.h"

#include "app/dialogs/accounts/tg-identity-dialogs.h"
#include "app/widgets/tg-file-choice.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

typedef struct
{
  GtkWidget *widget;
  TgSession *session;
  char *(*dup_id) (GtkWidget *widget);
} Owner;

static char *
dup_meant_id (const Owner *owner)
{
  g_autofree char *id = owner->dup_id (owner->widget);
  g_auto (GStrv) known = tg_identity_list ();

  if (id != NULL && *id != '\0')
    return g_steal_pointer (&id);
  if (g_strv_length (known) == 1)
    return g_strdup (known[0]);
  tg_show_message (owner->widget, _ ("Whose Identity?"),
                   known[0] == NULL ? _ ("There is none on this computer yet. Create one first.")
                                    : _ ("Type your id on the sign-in screen first."));
  return NULL;
}

static void
on_action (GSimpleAction *action, GVariant *path, gpointer data)
{
  const Owner *owner = data;
  const char *name = g_action_get_name (G_ACTION (action));
  g_autofree char *id = dup_meant_id (owner);
  g_autofree char *file = id != NULL ? g_strconcat (id, TG_PERSON_SUFFIX, NULL) : NULL;

  if (id == NULL)
    return;
  if (g_str_equal (name, "passphrase"))
    tg_show_passphrase_change (owner->widget, owner->session, id);
  else if (g_str_equal (name, "authenticator"))
    tg_show_authenticator_set_up (owner->widget, owner->session, id);
  else if (path == NULL)
    tg_choose_path (owner->widget, _ ("Export Public Key"), file, "own.save-key");
  else
    tg_save_public_key (owner->widget, id, g_variant_get_bytestring (path));
}

void
tg_own_actions_install (GtkWidget *widget, TgSession *session, char *(*dup_id) (GtkWidget *widget))
{
  static const GActionEntry entries[] = {
    { .name = "passphrase", .activate = on_action },
    { .name = "authenticator", .activate = on_action },
    { .name = "export-key", .activate = on_action },
    { .name = "save-key", .activate = on_action, .parameter_type = "ay" },
  };
  g_autoptr (GSimpleActionGroup) group = g_simple_action_group_new ();
  Owner *owner = g_memdup2 (&(Owner){ widget, session, dup_id }, sizeof (Owner));

  g_object_set_data_full (G_OBJECT (group), "owner", owner, g_free);
  g_action_map_add_action_entries (G_ACTION_MAP (group), entries, G_N_ELEMENTS (entries), owner);
  gtk_widget_insert_action_group (widget, "own", G_ACTION_GROUP (group));
}
