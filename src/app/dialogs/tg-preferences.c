/* Each row of choices lists its key's values in the order of the schema. */
#include "app/dialogs/tg-preferences.h"

#include "app/models/tg-settings.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

G_DECLARE_FINAL_TYPE (TgPreferences, tg_preferences, TG, PREFERENCES, AdwPreferencesWindow)

struct _TgPreferences
{
  AdwPreferencesWindow parent_instance;
  AdwComboRow *style, *times, *paper;
  GtkSwitch *offer_set_up, *remember_recent;
};

G_DEFINE_FINAL_TYPE (TgPreferences, tg_preferences, ADW_TYPE_PREFERENCES_WINDOW)

static void
on_chosen (AdwComboRow *row, GParamSpec *spec, const char *key)
{
  g_settings_set_enum (tg_settings_get (), key, (int) adw_combo_row_get_selected (row));
}

static void
bind_choice (AdwComboRow *row, const char *key)
{
  adw_combo_row_set_selected (row, (guint) g_settings_get_enum (tg_settings_get (), key));
  gtk_widget_set_sensitive (GTK_WIDGET (row), g_settings_is_writable (tg_settings_get (), key));
  g_signal_connect (row, "notify::selected", G_CALLBACK (on_chosen), (gpointer) key);
}

static void
confirm (TgPreferences *self, const char *sentence)
{
  adw_preferences_window_add_toast (ADW_PREFERENCES_WINDOW (self), adw_toast_new (sentence));
}

static void
on_reset_columns (TgPreferences *self)
{
  /* Set first, so that a table whose changes are not saved yet hears of it too. */
  g_settings_set_value (tg_settings_get (), "columns", g_variant_new_parsed ("@a{sa(sib)} {}"));
  g_settings_reset (tg_settings_get (), "columns");
  confirm (self, _ ("The columns were reset"));
}

static void
on_clear_recent (TgPreferences *self)
{
  gtk_widget_activate_action (GTK_WIDGET (gtk_window_get_transient_for (GTK_WINDOW (self))),
                              "win.clear-recent", NULL);
  confirm (self, _ ("The list of recent cases was cleared"));
}

static void
on_remembering_changed (TgPreferences *self)
{
  if (!gtk_switch_get_active (self->remember_recent))
    on_clear_recent (self);
}

static void
tg_preferences_class_init (TgPreferencesClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/dialogs/preferences.ui");
  gtk_widget_class_bind_template_child (widget_class, TgPreferences, style);
  gtk_widget_class_bind_template_child (widget_class, TgPreferences, times);
  gtk_widget_class_bind_template_child (widget_class, TgPreferences, paper);
  gtk_widget_class_bind_template_child (widget_class, TgPreferences, offer_set_up);
  gtk_widget_class_bind_template_child (widget_class, TgPreferences, remember_recent);
  gtk_widget_class_bind_template_callback (widget_class, on_reset_columns);
  gtk_widget_class_bind_template_callback (widget_class, on_clear_recent);
}

static void
tg_preferences_init (TgPreferences *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  bind_choice (self->style, "style");
  bind_choice (self->times, "times");
  bind_choice (self->paper, "paper");
  g_settings_bind (tg_settings_get (), "offer-set-up", self->offer_set_up, "active",
                   G_SETTINGS_BIND_DEFAULT);
  g_settings_bind (tg_settings_get (), "remember-recent", self->remember_recent, "active",
                   G_SETTINGS_BIND_DEFAULT);
  g_signal_connect_object (self->remember_recent, "notify::active",
                           G_CALLBACK (on_remembering_changed), self, G_CONNECT_SWAPPED);
}

void
tg_preferences_present (GtkWindow *parent)
{
  if (tg_settings_get () == NULL)
    tg_show_message (GTK_WIDGET (parent), _ ("Preferences Cannot Be Kept"),
                     _ ("Trailglass is not installed, and cannot write to a temporary folder. "
                        "Install it, or free some disk space, and start it again."));
  else
    gtk_window_present (g_object_new (tg_preferences_get_type (), "transient-for", parent, NULL));
}
