#include "app/widgets/tg-progress-dialog.h"

#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

#define PATIENCE_MSEC 300

typedef struct
{
  const TgWork *work;
  gpointer job;
  GWeakRef owner;
  GtkWindow *dialog;
  GtkWidget *stage, *bar;
  GCancellable *cancellable;
  guint timer;
} Task;

static gboolean
run (gpointer data, const TgProgress *progress, GError **error)
{
  const Task *task = data;

  return task->work->run (task->job, progress, error);
}

static void
show_progress (gpointer dialog, const char *stage, double fraction)
{
  const Task *task = g_object_get_data (dialog, "task");
  g_autofree char *valid = g_utf8_make_valid (stage, -1);

  gtk_label_set_text (GTK_LABEL (task->stage), valid);
  if (fraction < 0)
    gtk_progress_bar_pulse (GTK_PROGRESS_BAR (task->bar));
  else
    gtk_progress_bar_set_fraction (GTK_PROGRESS_BAR (task->bar), fraction);
}

static void
finish (gpointer dialog, gpointer data, const GError *error)
{
  Task *task = data;
  g_autoptr (GObject) owner = g_weak_ref_get (&task->owner);

  gtk_window_destroy (dialog);
  if (owner != NULL)
    task->work->done (owner, task->job, error);
}

static void
free_task (gpointer data)
{
  Task *task = data;

  g_clear_handle_id (&task->timer, g_source_remove);
  task->work->free_job (task->job);
  g_weak_ref_clear (&task->owner);
  g_signal_handlers_disconnect_by_data (task->dialog, task);
  g_object_unref (task->dialog);
  g_object_unref (task->cancellable);
  g_free (task);
}

static void
present (gpointer data)
{
  Task *task = data;
  g_autoptr (GtkWidget) owner = g_weak_ref_get (&task->owner);

  task->timer = 0;
  if (owner == NULL || !gtk_widget_get_mapped (owner))
    return;
  gtk_window_set_transient_for (task->dialog, GTK_WINDOW (gtk_widget_get_root (owner)));
  gtk_window_present (task->dialog);
}

/* The dialog stays until the work has really stopped. */
static gboolean
cancel (Task *task)
{
  g_cancellable_cancel (task->cancellable);
  gtk_widget_action_set_enabled (GTK_WIDGET (task->dialog), "window.close", FALSE);
  return GDK_EVENT_STOP;
}

static void
build_dialog (Task *task, const char *title)
{
  GtkBox *box = g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 12,
                              "margin-start", 24, "margin-end", 24, "margin-top", 24,
                              "margin-bottom", 18, NULL);
  GtkEventController *keys = gtk_shortcut_controller_new ();

  tg_box_add_label (box, title, "title-4");
  task->stage = tg_box_add_label (box, "", NULL);
  g_object_set (task->stage, "wrap", FALSE, "ellipsize", PANGO_ELLIPSIZE_MIDDLE, "max-width-chars",
                1, NULL);
  task->bar = gtk_progress_bar_new ();
  tg_widget_set_accessible_name (task->bar, title);
  gtk_box_append (box, task->bar);
  gtk_box_append (box, g_object_new (GTK_TYPE_BUTTON, "label", _ ("_Cancel"), "use-underline", TRUE,
                                     "halign", GTK_ALIGN_END, "action-name", "window.close", NULL));

  task->dialog = g_object_ref (g_object_new (ADW_TYPE_WINDOW, "title", title, "modal", TRUE,
                                             "default-width", 420, "content", box, NULL));
  gtk_shortcut_controller_add_shortcut (
      GTK_SHORTCUT_CONTROLLER (keys), gtk_shortcut_new (gtk_keyval_trigger_new (GDK_KEY_Escape, 0),
                                                        gtk_named_action_new ("window.close")));
  gtk_widget_add_controller (GTK_WIDGET (task->dialog), keys);
  g_object_set_data (G_OBJECT (task->dialog), "task", task);
  g_signal_connect_swapped (task->dialog, "close-request", G_CALLBACK (cancel), task);
}

void
tg_progress_dialog_run (const TgWork *work, GtkWidget *owner, gpointer job, const char *title)
{
  static const TgWork watched = { run, finish, show_progress, free_task };
  Task *task = g_new (Task, 1);

  *task = (Task){ .work = work, .job = job };
  g_weak_ref_init (&task->owner, owner);
  build_dialog (task, title);
  task->timer = g_timeout_add_once (PATIENCE_MSEC, present, task);
  tg_work_start (&watched, task->dialog, task, &task->cancellable);
}
