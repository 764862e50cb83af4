#include "app/dialogs/tg-entry-dialog.h"

#include "app/models/tg-work.h"
#include "app/widgets/tg-dialog-draft.h"
#include "app/widgets/tg-widgets.h"
#include "case/review/tg-case-review.h"
#include "core/tg-i18n.h"
#include "core/tg-text-list.h"
#include "store/tg-filter-text.h"

/* Shared with the worker, which has it alone while the dialog is busy. */
typedef struct _Request Request;
struct _Request
{
  gboolean (*write) (const Request *request, GError **error);
  const char *notice;
  TgSession *session;
  GStrv ids; /* Of the events, or of the check to retire. */
  TgFilter *filter;

  char *text;
  TgSeverity severity;
  TgFindingUnit unit;
};

G_DECLARE_FINAL_TYPE (TgEntryDialog, tg_entry_dialog, TG, ENTRY_DIALOG, AdwWindow)

struct _TgEntryDialog
{
  AdwWindow parent_instance;
  GtkButton *accept;
  GtkLabel *subject, *problem, *consequence;
  GtkEditable *text;
  GtkDropDown *severity, *unit;
  GtkWidget *severity_row, *unit_row;
  Request *request;
};

G_DEFINE_FINAL_TYPE (TgEntryDialog, tg_entry_dialog, ADW_TYPE_WINDOW)

static void
clear_request (gpointer data)
{
  Request *request = data;

  g_object_unref (request->session);
  g_strfreev (request->ids);
  g_clear_pointer (&request->filter, tg_filter_free);
  g_free (request->text);
}

static gboolean
run_request (gpointer job, const TgProgress *progress, GError **error)
{
  return ((const Request *) job)->write (job, error);
}

static void
set_busy (TgEntryDialog *self, gboolean is_busy)
{
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "dialog.accept", !is_busy);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "window.close", !is_busy);
}

static void
finish_request (gpointer owner, gpointer job, const GError *error)
{
  TgEntryDialog *self = owner;

  set_busy (self, FALSE);
  if (error != NULL)
    {
      g_object_set (self->problem, "label", error->message, "visible", TRUE, NULL);
      return;
    }
  tg_dialog_drop_draft (GTK_WINDOW (self));
  tg_session_notify (self->request->session, self->request->notice);
  gtk_window_destroy (GTK_WINDOW (self));
}

static void
release_job (gpointer job)
{
  /* Here, so that the pages follow even if the dialog was closed meanwhile. */
  tg_session_reload (((Request *) job)->session);
  g_rc_box_release_full (job, clear_request);
}

static void
accept_entry (GtkWidget *widget, const char *action, GVariant *parameter)
{
  static const TgWork work = { run_request, finish_request, NULL, release_job };
  TgEntryDialog *self = TG_ENTRY_DIALOG (widget);

  g_free (self->request->text);
  self->request->text = g_strstrip (g_strdup (gtk_editable_get_text (self->text)));
  self->request->severity = gtk_drop_down_get_selected (self->severity);
  self->request->unit = gtk_drop_down_get_selected (self->unit);
  set_busy (self, TRUE);
  tg_work_start (&work, self, g_rc_box_acquire (self->request), NULL);
}

static void
on_entry_activated (GtkWidget *self)
{
  gtk_widget_activate_action (self, "dialog.accept", NULL);
}

static void
tg_entry_dialog_finalize (GObject *object)
{
  g_rc_box_release_full (TG_ENTRY_DIALOG (object)->request, clear_request);
  G_OBJECT_CLASS (tg_entry_dialog_parent_class)->finalize (object);
}

static void
tg_entry_dialog_class_init (TgEntryDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = tg_entry_dialog_finalize;
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/dialogs/entry-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, TgEntryDialog, accept);
  gtk_widget_class_bind_template_child (widget_class, TgEntryDialog, subject);
  gtk_widget_class_bind_template_child (widget_class, TgEntryDialog, problem);
  gtk_widget_class_bind_template_child (widget_class, TgEntryDialog, consequence);
  gtk_widget_class_bind_template_child (widget_class, TgEntryDialog, text);
  gtk_widget_class_bind_template_child (widget_class, TgEntryDialog, severity);
  gtk_widget_class_bind_template_child (widget_class, TgEntryDialog, unit);
  gtk_widget_class_bind_template_child (widget_class, TgEntryDialog, severity_row);
  gtk_widget_class_bind_template_child (widget_class, TgEntryDialog, unit_row);
  gtk_widget_class_bind_template_callback (widget_class, on_entry_activated);
  gtk_widget_class_install_action (widget_class, "dialog.accept", NULL, accept_entry);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
tg_entry_dialog_init (TgEntryDialog *self)
{
  g_autoptr (GtkStringList) severities = gtk_string_list_new (NULL);
  g_autoptr (GtkStringList) units = gtk_string_list_new (NULL);

  gtk_widget_init_template (GTK_WIDGET (self));
  for (TgSeverity severity = TG_SEVERITY_HIGH; severity <= TG_SEVERITY_LOW; severity++)
    gtk_string_list_append (severities, tg_severity_get_label (severity));
  for (TgFindingUnit unit = 0; unit < TG_N_FINDING_UNITS; unit++)
    gtk_string_list_append (units, tg_finding_unit_get_label (unit));
  gtk_drop_down_set_model (self->severity, G_LIST_MODEL (severities));
  gtk_drop_down_set_selected (self->severity, TG_SEVERITY_MEDIUM);
  gtk_drop_down_set_model (self->unit, G_LIST_MODEL (units));
}

typedef struct
{
  const char *title, *accept, *subject, *prompt, *consequence;
  gboolean asks_severity;
} Wording;

/* Takes what @request holds. */
static void
present (GtkWidget *parent, const Wording *wording, Request *request)
{
  TgEntryDialog *self = g_object_new (tg_entry_dialog_get_type (), "transient-for",
                                      gtk_widget_get_root (parent), "title", wording->title, NULL);
  g_autofree char *subject =
      request->ids != NULL ? g_strjoinv (" ", request->ids) : g_strdup (wording->subject);

  self->request = g_rc_box_dup (sizeof *request, request);
  gtk_button_set_label (self->accept, wording->accept);
  gtk_label_set_text (self->subject, wording->subject);
  gtk_label_set_text (self->consequence, wording->consequence);
  adw_preferences_row_set_title (ADW_PREFERENCES_ROW (self->text), wording->prompt);
  gtk_widget_set_visible (self->severity_row, wording->asks_severity);
  gtk_widget_set_visible (self->unit_row, request->filter != NULL);
  tg_dialog_keep_draft (GTK_WINDOW (self), subject, NULL, self);
  gtk_window_present (GTK_WINDOW (self));
  gtk_widget_grab_focus (GTK_WIDGET (self->text));
}

static gboolean
raise_finding (const Request *request, GError **error)
{
  g_autofree char *id = tg_case_raise_finding (tg_session_get_case (request->session),
                                               (const char *const *) request->ids, request->text,
                                               request->severity, NULL, error);

  return id != NULL;
}

void
tg_present_raise_finding (GtkWidget *parent, TgSession *session, const GArray *rows)
{
  g_autofree char *subject = tg_text_with_count (
      ngettext ("On the %s selected event.", "On the %s selected events.", rows->len), rows->len);
  g_autoptr (GError) error = NULL;
  GStrv ids;

  if (!tg_check_raised_count (rows->len, &error))
    {
      tg_show_message (parent, _ ("Cannot Raise a Finding"), error->message);
      return;
    }
  ids = g_new0 (char *, rows->len + 1);
  for (guint i = 0; i < rows->len; i++)
    ids[i] = tg_trail_dup_cell (tg_session_get_trail (session), g_array_index (rows, TgRow, i),
                                TG_COLUMN_ID);
  present (parent,
           &(Wording){ _ ("Raise a Finding"), _ ("_Raise"), subject, _ ("What you found"),
                       _ ("It is logged with your login name and the time, and waits in Findings "
                          "for a signed decision. It cannot be removed."),
                       TRUE },
           &(Request){ raise_finding, _ ("The finding is logged, and waits in Findings."),
                       g_object_ref (session), .ids = ids });
}

static gboolean
save_check (const Request *request, GError **error)
{
  const TgCheckDefinition definition = { request->text, request->severity, request->unit,
                                         request->filter };
  g_autofree char *id =
      tg_case_save_check (tg_session_get_case (request->session), &definition, NULL, error);

  return id != NULL;
}

void
tg_present_save_check (GtkWidget *parent, TgSession *session)
{
  const TgFilter *filter = tg_session_get_filter (session);
  g_autofree char *description = tg_filter_describe (filter, tg_session_get_trail (session));
  g_autofree char *subject =
      g_strdup_printf (_ ("Looks for events that match this scope.\n%s"), description);

  present (parent,
           &(Wording){
               _ ("Save as Check"), _ ("_Save"), subject, _ ("Name of the check"),
               _ ("It is logged with your login name and the time, and runs on this and "
                  "every later delivery until you retire it under Coverage on the Findings page."),
               TRUE },
           &(Request){ save_check, _ ("The check is saved. What it finds waits in Findings."),
                       g_object_ref (session), .filter = tg_filter_copy (filter) });
}

static gboolean
retire_check (const Request *request, GError **error)
{
  return tg_case_retire_check (tg_session_get_case (request->session), request->ids[0],
                               request->text, NULL, error);
}

void
tg_present_retire_check (GtkWidget *parent, TgSession *session, const TgCheck *check)
{
  present (parent,
           &(Wording){
               _ ("Retire a Check"), _ ("_Retire"), check->title, _ ("Why it is no longer needed"),
               _ ("Its open findings leave the queue. Its decided ones stay on view."), FALSE },
           &(Request){ retire_check, _ ("The check is retired."), g_object_ref (session),
                       .ids = g_strdupv ((char *[]){ (char *) check->id, NULL }) });
}
