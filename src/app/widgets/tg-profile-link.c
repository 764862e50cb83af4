#include "app/widgets/tg-profile-link.h"

#include "app/models/tg-session.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

#define KEY "profile-key"

static void
on_clicked (GtkWidget *button, gpointer column)
{
  GtkWidget *popover = gtk_widget_get_ancestor (button, GTK_TYPE_POPOVER);
  TgSession *session = tg_session_find (button);
  g_autofree char *key = g_strdup (g_object_get_data (G_OBJECT (button), KEY));

  if (popover != NULL)
    gtk_popover_popdown (GTK_POPOVER (popover));
  tg_session_show_profile (session, GPOINTER_TO_UINT (column), key);
}

static void
attach_link (GtkWidget *button, TgColumn column, const char *key)
{
  g_object_set_data_full (G_OBJECT (button), KEY, g_strdup (key), g_free);
  g_signal_connect (button, "clicked", G_CALLBACK (on_clicked), GUINT_TO_POINTER (column));
}

GtkWidget *
tg_profile_link_new (TgColumn column, const char *key, const char *label)
{
  GtkWidget *name = tg_label_new (label != NULL ? label : key, NULL);

  if (key == NULL || *key == '\0' || !tg_column_has_profile (column))
    return name;

  GtkWidget *link =
      g_object_new (GTK_TYPE_BUTTON, "accessible-role", GTK_ACCESSIBLE_ROLE_LINK, "child", name,
                    "has-frame", FALSE, "halign", GTK_ALIGN_START, "valign", GTK_ALIGN_START,
                    "tooltip-text", _ ("Open Profile"), NULL);
  gtk_widget_add_css_class (link, "profile-link");
  gtk_widget_set_cursor_from_name (link, "pointer");
  attach_link (link, column, key);
  return link;
}

void
tg_box_add_profile_fact (GtkBox *box, const char *name, TgColumn column, const char *key,
                         const char *label)
{
  if (key != NULL && *key != '\0')
    gtk_box_append (tg_box_add_fact_line (box, name), tg_profile_link_new (column, key, label));
}
