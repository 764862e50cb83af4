/* The dialog closes if the case or its reader changes, since its table was made for the old one. */
#include "app/widgets/tg-export-dialog.h"

#include "analysis/compare/tg-sheet.h"
#include "app/models/tg-work.h"
#include "app/widgets/tg-file-choice.h"
#include "case/accounts/tg-case-access.h"
#include "core/tg-i18n.h"
#include "core/tg-text-list.h"
#include "report/export/tg-export.h"
#include "store/tg-filter-text.h"

typedef enum
{
  CONTENTS_TABLE,
  CONTENTS_SCOPE,
  CONTENTS_TRAIL,
  CONTENTS_DATA,
  N_CONTENTS
} Contents;

G_DECLARE_FINAL_TYPE (TgExportDialog, tg_export_dialog, TG, EXPORT_DIALOG, AdwWindow)

struct _TgExportDialog
{
  AdwWindow parent_instance;
  GtkStack *steps;
  GtkWidget *export_button;
  GtkButton *close_button;
  AdwActionRow *table_row, *scope_row, *trail_row, *data_row;
  AdwComboRow *format_row;
  GtkEditable *cut_off_row;
  GtkWidget *raw_row;
  GtkSwitch *raw_switch;
  GtkLabel *problem, *stage, *outcome;
  GtkProgressBar *progress;

  TgSession *session;
  TgTable *table;
  GCancellable *writing;
};

G_DEFINE_FINAL_TYPE (TgExportDialog, tg_export_dialog, ADW_TYPE_WINDOW)

typedef struct
{
  TgCase *opened;
  TgExport *export;
  char *path;
} Job;

static GtkCheckButton *
get_choice (const TgExportDialog *self, Contents contents)
{
  AdwActionRow *const rows[] = { self->table_row, self->scope_row, self->trail_row,
                                 self->data_row };

  return GTK_CHECK_BUTTON (adw_action_row_get_activatable_widget (rows[contents]));
}

static Contents
get_contents (const TgExportDialog *self)
{
  Contents contents = 0;

  while (contents < N_CONTENTS - 1 && !gtk_check_button_get_active (get_choice (self, contents)))
    contents++;
  return contents;
}

/* The part of the scope that says where data are, and not who did what or when. */
static TgFilter *
dup_place (const TgExportDialog *self)
{
  TgFilter *place = tg_filter_dup_place (tg_session_get_filter (self->session));

  tg_filter_set_search (place, NULL);
  return place;
}

static TgExport *
make_export (const TgExportDialog *self)
{
  const Contents contents = get_contents (self);
  const TgFilter *scope = tg_session_get_filter (self->session);
  g_autoptr (TgFilter) place = dup_place (self);
  TgExport *export = tg_export_new (tg_session_get_snapshot (self->session),
                                    contents == CONTENTS_TRAIL  ? NULL
                                    : contents == CONTENTS_DATA ? place
                                                                : scope,
                                    adw_combo_row_get_selected (self->format_row));

  export->is_raw = gtk_switch_get_active (self->raw_switch);
  if (contents == CONTENTS_TABLE)
    export->table = tg_table_ref (self->table);
  if (contents == CONTENTS_DATA)
    export->cut_off = g_strstrip (g_strdup (gtk_editable_get_text (self->cut_off_row)));
  return export;
}

static void
show_problem (TgExportDialog *self, const GError *error)
{
  gtk_label_set_text (self->problem, error != NULL ? error->message : "");
  gtk_widget_set_visible (GTK_WIDGET (self->problem), error != NULL);
}

static void
on_choice_changed (TgExportDialog *self)
{
  g_autoptr (TgExport) export = self->session != NULL ? make_export (self) : NULL;
  g_autoptr (GError) error = NULL;

  if (export == NULL)
    return;
  gtk_widget_set_visible (GTK_WIDGET (self->cut_off_row), export->cut_off != NULL);
  gtk_widget_set_visible (self->raw_row, export->format == TG_EXPORT_CSV);
  gtk_widget_action_set_enabled (
      GTK_WIDGET (self), "export.choose",
      tg_viewer_may (tg_snapshot_get_viewer (export->snapshot), TG_ACTION_EXPORT, &error)
          && tg_export_check (export, &error));
  show_problem (self, error);
}

static void
show_step (TgExportDialog *self, const char *step)
{
  gtk_stack_set_visible_child_name (self->steps, step);
  gtk_widget_set_visible (self->export_button, g_str_equal (step, "choices"));
  gtk_button_set_label (self->close_button,
                        g_str_equal (step, "outcome") ? _ ("_Close") : _ ("_Cancel"));
}

static gboolean
run_job (gpointer data, const TgProgress *progress, GError **error)
{
  const Job *job = data;

  if (!tg_case_authorise (job->opened, TG_ACTION_EXPORT, error)
      || !tg_export_save (job->export, job->path, progress, error))
    return FALSE;
  tg_case_note_export (job->opened, tg_export_get_name (job->export), job->path);
  return TRUE;
}

static void
show_progress (gpointer owner, const char *stage, double fraction)
{
  TgExportDialog *self = owner;

  gtk_label_set_text (self->stage, stage);
  if (fraction < 0)
    gtk_progress_bar_pulse (self->progress);
  else
    gtk_progress_bar_set_fraction (self->progress, fraction);
}

/* What the file lacks must be read, so it stays on screen. A plain success is a toast. */
static void
show_success (TgExportDialog *self, const Job *job)
{
  const TgExport *export = job->export;
  g_autofree char *count = tg_text_format_count (export->n_rows);
  g_autofree char *name = g_filename_display_basename (job->path);
  g_autoptr (GString) text = g_string_new (NULL);

  g_string_printf (text,
                   ngettext ("Exported %s row to %s.", "Exported %s rows to %s.", export->n_rows),
                   count, name);
  for (guint i = 0; i < export->notes->len; i++)
    g_string_append_printf (text, "\n\n%s", tg_messages_get_text (export->notes, i));
  gtk_label_set_text (self->outcome, text->str);
  show_step (self, "outcome");
  if (export->notes->len > 0)
    return;
  tg_session_notify (self->session, text->str);
  gtk_window_close (GTK_WINDOW (self));
}

static void
on_done (gpointer owner, gpointer job, const GError *error)
{
  TgExportDialog *self = owner;

  if (self->session == NULL)
    return;
  if (error == NULL)
    show_success (self, job);
  else
    {
      show_step (self, "choices");
      show_problem (self, error);
    }
}

static void
free_job (gpointer data)
{
  Job *job = data;

  tg_export_free (job->export);
  tg_case_unref (job->opened);
  g_free (job->path);
  g_free (job);
}

static void
write_file (GtkWidget *widget, const char *action, GVariant *path)
{
  static const TgWork work = { run_job, on_done, show_progress, free_job };
  TgExportDialog *self = TG_EXPORT_DIALOG (widget);
  TgExport *export = make_export (self);
  const Job job = { tg_case_ref (tg_session_get_case (self->session)), export,
                    g_variant_dup_bytestring (path, NULL) };

  show_progress (self, _ ("Exporting"), 0);
  show_step (self, "progress");
  gtk_widget_grab_focus (GTK_WIDGET (self->close_button));
  tg_work_start (&work, self, g_memdup2 (&job, sizeof job), &self->writing);
}

static void
choose_file (GtkWidget *widget, const char *action, GVariant *parameter)
{
  g_autoptr (TgExport) export = make_export (TG_EXPORT_DIALOG (widget));
  g_autofree char *name = g_strdup_printf ("%s %s.%s", tg_snapshot_get_name (export->snapshot),
                                           tg_export_get_name (export),
                                           tg_export_format_get_extension (export->format));

  tg_choose_path (widget, _ ("Export"), g_strdelimit (name, "/\\:", '-'), "export.write");
}

static void
set_subtitle (AdwActionRow *row, const char *text)
{
  g_autofree char *markup = g_markup_escape_text (text, -1);

  adw_action_row_set_subtitle (row, markup);
}

static void
describe_choices (TgExportDialog *self)
{
  const TgFilter *filter = tg_session_get_filter (self->session);
  const TgTrail *trail = tg_session_get_trail (self->session);
  const guint n_rows = self->table != NULL ? tg_table_get_n_rows (self->table) : 0;
  g_autofree char *rows = tg_text_with_count (
      ngettext ("%s row, as filtered and sorted", "%s rows, as filtered and sorted", n_rows),
      n_rows);
  g_autofree char *scope = tg_filter_describe (filter, trail);
  g_autoptr (TgFilter) place = dup_place (self);
  g_autofree char *where = NULL;
  g_autofree char *data = NULL;

  where = tg_filter_is_empty (place) ? NULL : tg_filter_describe (place, trail);
  data = g_strjoin (" · ", _ ("Each field's value and status"), where, NULL);
  set_subtitle (self->table_row, rows);
  set_subtitle (self->scope_row, scope);
  set_subtitle (self->data_row, data);
  gtk_widget_set_visible (GTK_WIDGET (self->table_row), self->table != NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->scope_row), !tg_filter_is_empty (filter));
  gtk_check_button_set_active (
      get_choice (self, self->table != NULL ? CONTENTS_TABLE : CONTENTS_TRAIL), TRUE);
}

/* A day is the usual cut-off, and the scope's last is the likeliest. */
static void
suggest_cut_off (TgExportDialog *self)
{
  const TgTime to = tg_session_get_filter (self->session)->to;
  g_autoptr (GString) day = g_string_new (NULL);

  tg_day_append (day, tg_time_get_day (to != TG_TIME_NONE ? to : g_get_real_time ()));
  gtk_editable_set_text (self->cut_off_row, day->str);
}

static void
tg_export_dialog_dispose (GObject *object)
{
  TgExportDialog *self = TG_EXPORT_DIALOG (object);

  tg_work_cancel (&self->writing);
  g_clear_object (&self->session);
  g_clear_pointer (&self->table, tg_table_unref);
  G_OBJECT_CLASS (tg_export_dialog_parent_class)->dispose (object);
}

/* Something else may keep the dialog alive for a while, and Cancel must not wait for that. */
static gboolean
on_close_request (GtkWindow *window)
{
  g_cancellable_cancel (TG_EXPORT_DIALOG (window)->writing);
  return GTK_WINDOW_CLASS (tg_export_dialog_parent_class)->close_request (window);
}

static void
tg_export_dialog_class_init (TgExportDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = tg_export_dialog_dispose;
  GTK_WINDOW_CLASS (class)->close_request = on_close_request;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/trailglass/Trailglass/ui/widgets/dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, TgExportDialog, steps);
  gtk_widget_class_bind_template_child (widget_class, TgExportDialog, export_button);
  gtk_widget_class_bind_template_child (widget_class, TgExportDialog, close_button);
  gtk_widget_class_bind_template_child (widget_class, TgExportDialog, table_row);
  gtk_widget_class_bind_template_child (widget_class, TgExportDialog, scope_row);
  gtk_widget_class_bind_template_child (widget_class, TgExportDialog, trail_row);
  gtk_widget_class_bind_template_child (widget_class, TgExportDialog, data_row);
  gtk_widget_class_bind_template_child (widget_class, TgExportDialog, format_row);
  gtk_widget_class_bind_template_child (widget_class, TgExportDialog, cut_off_row);
  gtk_widget_class_bind_template_child (widget_class, TgExportDialog, raw_row);
  gtk_widget_class_bind_template_child (widget_class, TgExportDialog, raw_switch);
  gtk_widget_class_bind_template_child (widget_class, TgExportDialog, problem);
  gtk_widget_class_bind_template_child (widget_class, TgExportDialog, stage);
  gtk_widget_class_bind_template_child (widget_class, TgExportDialog, outcome);
  gtk_widget_class_bind_template_child (widget_class, TgExportDialog, progress);
  gtk_widget_class_bind_template_callback (widget_class, on_choice_changed);
  gtk_widget_class_install_action (widget_class, "export.choose", NULL, choose_file);
  gtk_widget_class_install_action (widget_class, "export.write", "ay", write_file);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
tg_export_dialog_init (TgExportDialog *self)
{
  g_autoptr (GtkStringList) formats = gtk_string_list_new (NULL);

  gtk_widget_init_template (GTK_WIDGET (self));
  for (TgExportFormat format = 0; format < TG_N_EXPORT_FORMATS; format++)
    gtk_string_list_append (formats, tg_export_format_get_label (format));
  adw_combo_row_set_model (self->format_row, G_LIST_MODEL (formats));
}

void
tg_export_dialog_show (GtkWidget *anchor, TgSession *session, TgTable *table)
{
  TgExportDialog *self = g_object_new (tg_export_dialog_get_type (), "transient-for",
                                       gtk_widget_get_root (anchor), NULL);

  self->session = g_object_ref (session);
  self->table = table;
  describe_choices (self);
  suggest_cut_off (self);
  tg_session_watch (session, "checked", G_CALLBACK (on_choice_changed), self);
  tg_session_watch (session, "snapshot", G_CALLBACK (gtk_window_close), self);
  gtk_window_present (GTK_WINDOW (self));
  gtk_widget_grab_focus (self->export_button);
}
