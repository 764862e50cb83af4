#include "app/dialogs/import/tg-reading-dialog.h"

#include "app/dialogs/import/tg-reading-rows.h"
#include "app/widgets/tg-dialog-draft.h"
#include "case/entries/tg-manifest.h"
#include "core/tg-i18n.h"

typedef struct
{
  TgSession *session;
  char *sha256;
  GtkDropDown *zone;
  GtkDropDown *order;
  GtkDropDown *encoding;
  GtkSwitch *keeps_words;
  gboolean kept_words;
  GtkSwitch *per_site;
  GtkSwitch *all_files;
} Choices;

static void
choices_free (gpointer data, GClosure *closure)
{
  g_free (((Choices *) data)->sha256);
  g_free (data);
}

static void
on_accept (AdwMessageDialog *dialog, const char *response, const Choices *choices)
{
  const char *const names[] = { gtk_switch_get_active (choices->all_files) ? NULL : choices->sha256,
                                NULL };
  TgOpening *opening =
      tg_opening_new (TG_OPENING_REREAD, names, tg_session_get_case (choices->session));

  opening->options.timezone = g_strdup (tg_zones_get_chosen (choices->zone));
  opening->options.date_order = (TgDateOrder) gtk_drop_down_get_selected (choices->order);
  opening->options.encoding = g_strdup (tg_encodings_get_chosen (choices->encoding));
  if (gtk_switch_get_active (choices->keeps_words) != choices->kept_words)
    opening->options.missing = g_strdup (choices->kept_words ? TG_MISSING_AUTO : TG_MISSING_BLANK);
  opening->options.subjects_per_site = gtk_switch_get_active (choices->per_site);
  tg_dialog_drop_draft (GTK_WINDOW (dialog));
  tg_session_request_change (choices->session, opening);
}

static gpointer
add_row (AdwPreferencesGroup *group, const char *title, gpointer control)
{
  GtkWidget *row =
      g_object_new (ADW_TYPE_ACTION_ROW, "title", title, "activatable-widget", control, NULL);

  gtk_widget_set_valign (control, GTK_ALIGN_CENTER);
  adw_action_row_add_suffix (ADW_ACTION_ROW (row), control);
  adw_preferences_group_add (group, row);
  return control;
}

void
tg_reading_dialog_show (GtkWindow *window, const TgSource *source)
{
  g_autoptr (TgManifest) manifest =
      tg_manifest_new (tg_snapshot_get_entries_without_findings (
                           tg_session_get_snapshot (tg_session_find (GTK_WIDGET (window)))),
                       NULL);
  const TgManifestItem *item = g_hash_table_lookup (manifest->originals, source->sha256);
  g_autofree char *body = g_strdup_printf (
      _ ("%s is read from the case's own copy. Decisions stay, and the log records the change."),
      source->path);
  AdwMessageDialog *dialog =
      ADW_MESSAGE_DIALOG (adw_message_dialog_new (window, _ ("Read Again"), body));
  AdwPreferencesGroup *group = ADW_PREFERENCES_GROUP (adw_preferences_group_new ());
  GtkWidget *column = gtk_box_new (GTK_ORIENTATION_VERTICAL, 8);
  Choices *choices = g_new0 (Choices, 1);

  choices->session = tg_session_find (GTK_WIDGET (window));
  choices->sha256 = g_strdup (source->sha256);
  choices->zone = tg_group_add_zones (group, item->options.timezone);
  choices->order = tg_group_add_date_orders (group, item->options.date_order);
  choices->encoding = add_row (group, _ ("Encoding"), tg_encodings_new (_ ("As before")));
  choices->keeps_words =
      add_row (group, _ ("Read NA and NULL as values, not as blanks"), gtk_switch_new ());
  choices->kept_words = g_strcmp0 (item->options.missing, TG_MISSING_BLANK) == 0;
  gtk_switch_set_active (choices->keeps_words, choices->kept_words);
  choices->per_site =
      add_row (group, _ ("Subject numbers restart at each site"), gtk_switch_new ());
  choices->all_files = add_row (group, _ ("Apply to every file"), gtk_switch_new ());
  g_object_set (choices->per_site, "active", item->options.subjects_per_site, "sensitive",
                !item->options.subjects_per_site, NULL);

  gtk_widget_set_size_request (GTK_WIDGET (group), 440, -1);
  gtk_box_append (GTK_BOX (column), GTK_WIDGET (group));
  adw_message_dialog_set_extra_child (dialog, column);
  tg_dialog_keep_draft (GTK_WINDOW (dialog), source->sha256, NULL, group);
  adw_message_dialog_add_responses (dialog, "cancel", _ ("_Cancel"), "accept", _ ("_Apply"), NULL);
  adw_message_dialog_set_response_appearance (dialog, "accept", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_close_response (dialog, "cancel");
  g_signal_connect_data (dialog, "response::accept", G_CALLBACK (on_accept), choices, choices_free,
                         G_CONNECT_DEFAULT);
  gtk_window_present (GTK_WINDOW (dialog));
}
