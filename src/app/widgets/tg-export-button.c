/* Both ways out of the window ask the case whether the reader may export, and are logged. */
#include "app/widgets/tg-export-button.h"

#include "app/models/tg-session.h"
#include "app/widgets/tg-export-dialog.h"
#include "case/accounts/tg-case-access.h"
#include "core/tg-i18n.h"
#include "core/tg-text-list.h"
#include "table/tg-table-write.h"

struct _TgExportButton
{
  GtkButton parent_instance;
  TgExportSource source;
  gpointer owner;
};

G_DEFINE_FINAL_TYPE (TgExportButton, tg_export_button, GTK_TYPE_BUTTON)

gboolean
tg_copy_is_allowed (GtkWidget *widget, guint64 n_rows)
{
  TgSession *session = tg_session_find (widget);
  g_autoptr (GError) error = NULL;

  if (session == NULL)
    return FALSE;
  if (n_rows == 0)
    tg_session_notify (session, _ ("Select the rows to copy."));
  else if (n_rows > TG_MOST_COPIED_ROWS)
    tg_session_notify (session, _ ("That is too many rows for the clipboard. Export them."));
  else if (!tg_case_authorise (tg_session_get_case (session), TG_ACTION_EXPORT, &error))
    tg_session_notify (session, error->message);
  else
    return TRUE;
  return FALSE;
}

void
tg_copy_table (GtkWidget *widget, const TgTable *table)
{
  TgSession *session = tg_session_find (widget);
  const guint n_rows = tg_table_get_n_rows (table);
  g_autofree char *text = tg_table_to_string (table, TG_TABLE_FORMAT_CLIPBOARD);
  g_autofree char *what =
      g_strdup_printf ("%s: %u copied to the clipboard", tg_table_get_name (table), n_rows);
  g_autofree char *notice =
      tg_text_with_count (ngettext ("Copied %s row.", "Copied %s rows.", n_rows), n_rows);

  gdk_clipboard_set_text (gtk_widget_get_clipboard (widget), text);
  tg_case_note_export (tg_session_get_case (session), what, NULL);
  tg_session_notify (session, notice);
}

void
tg_export_button_set_source (TgExportButton *self, TgExportSource source, gpointer owner)
{
  self->source = source;
  self->owner = owner;
}

static void
on_clicked (GtkButton *button)
{
  TgExportButton *self = TG_EXPORT_BUTTON (button);
  TgSession *session = tg_session_find (GTK_WIDGET (self));

  if (session != NULL)
    tg_export_dialog_show (GTK_WIDGET (self), session, self->source (self->owner));
}

static void
tg_export_button_class_init (TgExportButtonClass *class)
{
  GTK_BUTTON_CLASS (class)->clicked = on_clicked;
  gtk_widget_class_set_template_from_resource (GTK_WIDGET_CLASS (class),
                                               "/org/trailglass/Trailglass/ui/widgets/button.ui");
}

static void
tg_export_button_init (TgExportButton *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
