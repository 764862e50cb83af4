#include "app/dialogs/tg-selftest-dialog.h"

#include "app/models/tg-work.h"
#include "app/widgets/tg-file-choice.h"
#include "core/tg-i18n.h"
#include "report/export/tg-output-file.h"
#include "selftest/tg-selftest-report.h"

#include <adwaita.h>

#define TG_TYPE_SELFTEST_DIALOG (tg_selftest_dialog_get_type ())
G_DECLARE_FINAL_TYPE (TgSelftestDialog, tg_selftest_dialog, TG, SELFTEST_DIALOG, AdwWindow)

struct _TgSelftestDialog
{
  AdwWindow parent;
  GtkButton *close_button;
  GtkWidget *save_button;
  GtkLabel *verdict, *explanation;
  GtkProgressBar *progress;
  GtkListBox *parts;

  GCancellable *working;
  TgSelftest *test; /* NULL while a job has it. */
};

G_DEFINE_FINAL_TYPE (TgSelftestDialog, tg_selftest_dialog, ADW_TYPE_WINDOW)

typedef struct
{
  TgSelftest *test;
  char *path; /* Of the report to save. */
} Job;

/* The program stays until a job has ended, so that quitting leaves no temporary files. */
static Job *
new_job (TgSelftest *test, char *path)
{
  g_application_hold (g_application_get_default ());
  return g_memdup2 (&(Job){ test, path }, sizeof (Job));
}

static void
free_job (gpointer data)
{
  Job *job = data;

  g_clear_pointer (&job->test, tg_selftest_free);
  g_free (job->path);
  g_free (job);
  g_application_release (g_application_get_default ());
}

static gboolean
run_test (gpointer data, const TgProgress *progress, GError **error)
{
  Job *job = data;

  job->test = tg_selftest_run (progress, error);
  return job->test != NULL;
}

static gboolean
save_report (gpointer data, const TgProgress *progress, GError **error)
{
  const Job *job = data;
  g_autoptr (TgOutputFile) file = tg_output_file_new (job->path, error);
  g_autofree char *toolkit =
      g_strdup_printf ("GTK %u.%u.%u, libadwaita %u.%u.%u", gtk_get_major_version (),
                       gtk_get_minor_version (), gtk_get_micro_version (), adw_get_major_version (),
                       adw_get_minor_version (), adw_get_micro_version ());

  if (file == NULL)
    return FALSE;
  return tg_output_file_finish (
      file,
      tg_selftest_write_pdf (job->test, &(TgSelftestOrigin){ .toolkit = toolkit },
                             tg_output_file_get_stream (file), progress, error),
      error);
}

static void
show_progress (gpointer owner, const char *stage, double fraction)
{
  TgSelftestDialog *self = owner;

  gtk_progress_bar_set_text (self->progress, stage);
  gtk_progress_bar_set_fraction (self->progress, fraction);
}

static void
set_busy (TgSelftestDialog *self, gboolean is_busy)
{
  gtk_widget_set_visible (GTK_WIDGET (self->progress), is_busy);
  gtk_button_set_label (self->close_button, is_busy ? _ ("_Cancel") : _ ("_Close"));
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "selftest.choose", self->test != NULL);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "selftest.save", self->test != NULL);
}

static void
add_part (TgSelftestDialog *self, TgSelftestPart part)
{
  const guint n_cases = self->test->results[part]->len;
  const guint n_failed = tg_selftest_count_failures (self->test, part);
  g_autofree char *count = g_strdup_printf (_ ("%u of %u passed"), n_cases - n_failed, n_cases);
  AdwActionRow *row =
      g_object_new (ADW_TYPE_ACTION_ROW, "title", tg_selftest_part_get_title (part), NULL);
  GtkWidget *mark = g_object_new (
      GTK_TYPE_IMAGE, "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, "icon-name",
      n_failed == 0 ? "emblem-ok-symbolic" : "dialog-error-symbolic", NULL);

  gtk_widget_add_css_class (mark, n_failed == 0 ? "success" : "error");
  adw_action_row_add_prefix (row, mark);
  adw_action_row_add_suffix (row, gtk_label_new (count));
  gtk_accessible_update_property (GTK_ACCESSIBLE (row), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, count,
                                  -1);
  gtk_list_box_append (self->parts, GTK_WIDGET (row));
}

static void
on_tested (gpointer owner, gpointer data, const GError *error)
{
  TgSelftestDialog *self = owner;
  g_autofree char *verdict = NULL;

  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;
  self->test = g_steal_pointer (&((Job *) data)->test);
  set_busy (self, FALSE);
  if (error != NULL)
    {
      gtk_label_set_text (self->verdict, _ ("The self-test could not run."));
      gtk_label_set_text (self->explanation, error->message);
      return;
    }

  verdict = tg_selftest_dup_verdict (self->test);
  gtk_label_set_text (self->verdict, verdict);
  gtk_label_set_text (
      self->explanation,
      self->test->n_failed == 0
          ? _ (
              "The report has the versions, every expected and actual result, and a place to sign.")
          : _ ("Do not rely on this installation. The report says what failed."));
  for (TgSelftestPart part = 0; part < TG_N_SELFTEST_PARTS; part++)
    add_part (self, part);
  gtk_widget_set_visible (GTK_WIDGET (self->parts), TRUE);
  gtk_widget_grab_focus (self->save_button);
}

static void
on_saved (gpointer owner, gpointer data, const GError *error)
{
  TgSelftestDialog *self = owner;
  Job *job = data;
  g_autofree char *name = g_filename_display_basename (job->path);
  g_autofree char *saved = g_strdup_printf (_ ("The report was saved as “%s”."), name);

  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;
  self->test = g_steal_pointer (&job->test);
  set_busy (self, FALSE);
  gtk_label_set_text (self->explanation, error != NULL ? error->message : saved);
}

static void
choose (GtkWidget *widget, const char *action, GVariant *parameter)
{
  g_autoptr (GDateTime) now = g_date_time_new_now_utc ();
  g_autofree char *name = g_date_time_format (now, "trailglass-selftest-%F.pdf");

  tg_choose_path (widget, _ ("Save Report"), name, "selftest.save");
}

static void
save (GtkWidget *widget, const char *action, GVariant *path)
{
  static const TgWork saving = { save_report, on_saved, show_progress, free_job };
  TgSelftestDialog *self = TG_SELFTEST_DIALOG (widget);
  Job *job = new_job (g_steal_pointer (&self->test), g_variant_dup_bytestring (path, NULL));

  set_busy (self, TRUE);
  tg_work_start (&saving, self, job, &self->working);
}

static void
tg_selftest_dialog_dispose (GObject *object)
{
  TgSelftestDialog *self = TG_SELFTEST_DIALOG (object);

  tg_work_cancel (&self->working);
  g_clear_pointer (&self->test, tg_selftest_free);
  G_OBJECT_CLASS (tg_selftest_dialog_parent_class)->dispose (object);
}

static void
tg_selftest_dialog_class_init (TgSelftestDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = tg_selftest_dialog_dispose;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/trailglass/Trailglass/ui/dialogs/dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, TgSelftestDialog, close_button);
  gtk_widget_class_bind_template_child (widget_class, TgSelftestDialog, save_button);
  gtk_widget_class_bind_template_child (widget_class, TgSelftestDialog, verdict);
  gtk_widget_class_bind_template_child (widget_class, TgSelftestDialog, explanation);
  gtk_widget_class_bind_template_child (widget_class, TgSelftestDialog, progress);
  gtk_widget_class_bind_template_child (widget_class, TgSelftestDialog, parts);
  gtk_widget_class_install_action (widget_class, "selftest.choose", NULL, choose);
  gtk_widget_class_install_action (widget_class, "selftest.save", "ay", save);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
tg_selftest_dialog_init (TgSelftestDialog *self)
{
  static const TgWork testing = { run_test, on_tested, show_progress, free_job };

  gtk_widget_init_template (GTK_WIDGET (self));
  set_busy (self, TRUE);
  tg_work_start (&testing, self, new_job (NULL, NULL), &self->working);
}

static void
present (GSimpleAction *action, GVariant *parameter, gpointer application)
{
  gtk_window_present (g_object_new (TG_TYPE_SELFTEST_DIALOG, "transient-for",
                                    gtk_application_get_active_window (application), NULL));
}

void
tg_selftest_add_action (GtkApplication *application)
{
  static const GActionEntry entry = { .name = "selftest", .activate = present };

  g_action_map_add_action_entries (G_ACTION_MAP (application), &entry, 1, application);
}
