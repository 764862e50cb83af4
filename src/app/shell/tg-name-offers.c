/* The keyboard stays in the entry throughout, so that typing goes on searching the events too. */
#include "app/shell/tg-name-offers.h"

#include "app/models/tg-work.h"
#include "app/widgets/tg-focus.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"
#include "report/profiles/tg-profile-names.h"

#define MOST_OFFERS 8

typedef struct
{
  TgSnapshot *snapshot;
  char *text;
  GArray *matches; /* TgNameMatch */
} Lookup;

G_DECLARE_FINAL_TYPE (TgNameOffers, tg_name_offers, TG, NAME_OFFERS, GtkPopover)

struct _TgNameOffers
{
  GtkPopover parent_instance;
  GtkListBox *list;
  GtkEditable *entry;
  TgSession *session;
  GCancellable *looking;
  Lookup *shown;
  gboolean opens_when_found; /* Enter came before the answer. */
};

G_DEFINE_FINAL_TYPE (TgNameOffers, tg_name_offers, GTK_TYPE_POPOVER)

static gboolean
look_up (gpointer data, const TgProgress *progress, GError **error)
{
  Lookup *lookup = data;

  if (g_cancellable_set_error_if_cancelled (progress->cancellable, error))
    return FALSE;
  lookup->matches =
      tg_study_match_names (tg_snapshot_get_study (lookup->snapshot), lookup->text, MOST_OFFERS);
  return TRUE;
}

static void
lookup_free (gpointer data)
{
  Lookup *lookup = data;

  g_clear_pointer (&lookup->matches, g_array_unref);
  g_clear_pointer (&lookup->snapshot, tg_snapshot_unref);
  g_free (lookup->text);
  g_free (lookup);
}

static void
open_offer (TgNameOffers *self, GtkListBoxRow *row)
{
  const TgName name =
      g_array_index (self->shown->matches, TgNameMatch, gtk_list_box_row_get_index (row)).name;
  g_autofree char *key = g_strdup (name.key);

  gtk_popover_popdown (GTK_POPOVER (self));
  tg_session_take_back_search (self->session);
  gtk_editable_set_text (self->entry, "");
  tg_session_show_profile (self->session, name.column, key);
}

static void
add_offer (TgNameOffers *self, const TgName *name)
{
  GtkBox *line = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 12));
  g_autofree char *text = strstr (name->label, name->key) != NULL
                              ? g_strdup (name->label)
                              : g_strdup_printf ("%s (%s)", name->label, name->key);

  g_object_set (tg_box_add_label (line, text, NULL), "hexpand", TRUE, "max-width-chars", 30, NULL);
  g_object_set (tg_box_add_label (line, tg_column_get_title (name->column), "dim-label caption"),
                "wrap", FALSE, NULL);
  gtk_list_box_append (
      self->list, g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", line, "focusable", FALSE, NULL));
}

static void
choose (TgNameOffers *self, int index)
{
  GtkListBoxRow *row = gtk_list_box_get_row_at_index (self->list, index);
  g_autofree char *title =
      row != NULL
          ? tg_name_dup_title (&g_array_index (self->shown->matches, TgNameMatch, index).name)
          : NULL;

  gtk_list_box_select_row (self->list, row);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->entry), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  title != NULL ? title : "", -1);
}

static void
show_offers (gpointer owner, gpointer data, const GError *error)
{
  TgNameOffers *self = owner;
  const GArray *matches = ((Lookup *) data)->matches;
  GtkListBoxRow *row;

  if (error != NULL || self->entry == NULL)
    return;
  g_clear_pointer (&self->shown, lookup_free);
  self->shown = g_memdup2 (data, sizeof (Lookup));
  *(Lookup *) data = (Lookup){ 0 };
  while ((row = gtk_list_box_get_row_at_index (self->list, 0)) != NULL)
    gtk_list_box_remove (self->list, GTK_WIDGET (row));
  TG_FOR_EACH (const TgNameMatch, match, matches)
    add_offer (self, &match->name);
  choose (self, matches->len > 0 && g_array_index (matches, TgNameMatch, 0).is_exact ? 0 : -1);

  row = gtk_list_box_get_selected_row (self->list);
  if (self->opens_when_found && row != NULL)
    open_offer (self, row);
  else
    gtk_widget_set_visible (GTK_WIDGET (self),
                            matches->len > 0 && !self->opens_when_found
                                && gtk_widget_get_mapped (GTK_WIDGET (self->entry))
                                && tg_focus_is_within (GTK_WIDGET (self->entry)));
}

static void
on_changed (TgNameOffers *self)
{
  static const TgWork work = { look_up, show_offers, NULL, lookup_free };
  const char *text = gtk_editable_get_text (self->entry);

  self->opens_when_found = FALSE;
  g_cancellable_cancel (self->looking);
  if (*text != '\0' && tg_focus_is_within (GTK_WIDGET (self->entry)))
    {
      const Lookup lookup = { tg_snapshot_ref (tg_session_get_snapshot (self->session)),
                              g_strdup (text), NULL };

      tg_work_start (&work, self, g_memdup2 (&lookup, sizeof lookup), &self->looking);
    }
  else
    gtk_popover_popdown (GTK_POPOVER (self));
}

static void
on_activated (TgNameOffers *self)
{
  if (self->shown == NULL || !g_str_equal (self->shown->text, gtk_editable_get_text (self->entry)))
    self->opens_when_found = TRUE;
  else if (gtk_widget_get_visible (GTK_WIDGET (self))
           && gtk_list_box_get_selected_row (self->list) != NULL)
    open_offer (self, gtk_list_box_get_selected_row (self->list));
  else
    gtk_popover_popdown (GTK_POPOVER (self));
}

static gboolean
on_key (TgNameOffers *self, guint key)
{
  GtkListBoxRow *row = gtk_list_box_get_selected_row (self->list);
  const int index = row != NULL ? gtk_list_box_row_get_index (row) : -1;

  if (!gtk_widget_get_visible (GTK_WIDGET (self)))
    return GDK_EVENT_PROPAGATE;
  if (key == GDK_KEY_Down)
    choose (self, MIN (index + 1, (int) self->shown->matches->len - 1));
  else if (key == GDK_KEY_Up)
    choose (self, MAX (index - 1, -1));
  else if (key == GDK_KEY_Escape)
    gtk_popover_popdown (GTK_POPOVER (self));
  else
    return GDK_EVENT_PROPAGATE;
  return GDK_EVENT_STOP;
}

static void
on_entry_destroyed (TgNameOffers *self)
{
  self->entry = NULL;
  gtk_widget_unparent (GTK_WIDGET (self));
}

static void
follow (TgNameOffers *self, gpointer source, const char *signal, GCallback callback)
{
  g_signal_connect_object (source, signal, callback, self, G_CONNECT_SWAPPED);
}

void
tg_name_offers_attach (GtkEditable *entry, TgSession *session)
{
  TgNameOffers *self = g_object_new (tg_name_offers_get_type (), "autohide", FALSE, "has-arrow",
                                     FALSE, "halign", GTK_ALIGN_START, "can-focus", FALSE, NULL);
  GtkEventController *keys = gtk_event_controller_key_new ();
  GtkEventController *focus = gtk_event_controller_focus_new ();

  self->entry = entry;
  self->session = g_object_ref (session);
  gtk_widget_set_parent (GTK_WIDGET (self), GTK_WIDGET (entry));
  follow (self, entry, "changed", G_CALLBACK (on_changed));
  follow (self, entry, "activate", G_CALLBACK (on_activated));
  follow (self, entry, "unmap", G_CALLBACK (gtk_popover_popdown));
  follow (self, entry, "destroy", G_CALLBACK (on_entry_destroyed));
  follow (self, keys, "key-pressed", G_CALLBACK (on_key));
  follow (self, focus, "leave", G_CALLBACK (gtk_popover_popdown));
  gtk_event_controller_set_propagation_phase (keys, GTK_PHASE_CAPTURE);
  gtk_widget_add_controller (GTK_WIDGET (entry), keys);
  gtk_widget_add_controller (GTK_WIDGET (entry), focus);
}

static void
tg_name_offers_finalize (GObject *object)
{
  TgNameOffers *self = TG_NAME_OFFERS (object);

  tg_work_cancel (&self->looking);
  g_clear_pointer (&self->shown, lookup_free);
  g_clear_object (&self->session);
  G_OBJECT_CLASS (tg_name_offers_parent_class)->finalize (object);
}

static void
tg_name_offers_class_init (TgNameOffersClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tg_name_offers_finalize;
}

static void
tg_name_offers_init (TgNameOffers *self)
{
  GtkBox *content = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 4));

  gtk_widget_add_css_class (GTK_WIDGET (self), "name-offers");
  tg_box_add_label (content, _ ("Open a profile"), "caption-heading dim-label more");
  self->list = g_object_new (GTK_TYPE_LIST_BOX, "width-request", 260, NULL);
  tg_widget_set_accessible_name (self->list, _ ("Open a profile"));
  g_signal_connect_swapped (self->list, "row-activated", G_CALLBACK (open_offer), self);
  gtk_box_append (content, GTK_WIDGET (self->list));
  gtk_popover_set_child (GTK_POPOVER (self), GTK_WIDGET (content));
}
