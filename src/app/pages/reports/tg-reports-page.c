/* The preview is made only while the page is on screen. */
#include "app/pages/reports/tg-reports-page.h"

#include "app/models/tg-settings.h"
#include "app/models/tg-work.h"
#include "app/pages/reports/tg-page-view.h"
#include "app/pages/reports/tg-report-job.h"
#include "app/widgets/tg-choice-search.h"
#include "app/widgets/tg-file-choice.h"
#include "app/widgets/tg-split-view.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"
#include "store/tg-filter-text.h"

/* More would make too long a filter. */
#define MOST_OPENED_EVENTS 100000

G_DECLARE_FINAL_TYPE (TgReportsPage, tg_reports_page, TG, REPORTS_PAGE, GtkBox)

struct _TgReportsPage
{
  GtkBox parent_instance;
  GtkListBox *kinds;
  GtkLabel *status;
  GtkSpinner *spinner;
  GtkDropDown *checks, *paper;
  GtkWidget *cases, *show_events, *listings, *task;
  GtkProgressBar *progress;
  TgPageView *view;

  TgSession *session;
  GPtrArray *check_ids; /* As in @checks, whose first line is NULL for all. */
  GPtrArray *others;    /* TgCase */
  TgReportJob *shown;   /* What was last asked for, and once it is ready its pages. */
  GCancellable *previewing, *working;
};

G_DEFINE_FINAL_TYPE (TgReportsPage, tg_reports_page, GTK_TYPE_BOX)

static const TgReportKind *
get_kind (TgReportsPage *self)
{
  GtkListBoxRow *row = gtk_list_box_get_selected_row (self->kinds);

  return tg_report_kinds_get (row != NULL ? (guint) gtk_list_box_row_get_index (row) : 0);
}

static const char *
get_check (TgReportsPage *self)
{
  const guint chosen = gtk_drop_down_get_selected (self->checks);

  return chosen < self->check_ids->len ? self->check_ids->pdata[chosen] : NULL;
}

static TgReportJob *
new_job (TgReportsPage *self)
{
  return tg_report_job_new (self->session, get_kind (self), get_check (self), self->others,
                            gtk_drop_down_get_selected (self->paper));
}

/* What a screen reader gets of the pages. */
static char *
gather_answers (const TgDocument *document)
{
  GString *text = g_string_new (document->title);

  for (guint i = 0; i < document->blocks->len; i++)
    {
      const TgBlock *block = document->blocks->pdata[i];

      if (block->type == TG_BLOCK_ANSWER || block->type == TG_BLOCK_CAUTION)
        g_string_append_printf (text, "\n%s", block->text);
    }
  return g_string_free (text, FALSE);
}

static void show_preview (gpointer owner, gpointer data, const GError *error);

static const TgWork previewing = { tg_report_job_preview, show_preview, NULL, tg_report_job_unref };

static void
show_preview (gpointer owner, gpointer data, const GError *error)
{
  TgReportsPage *self = owner;
  TgReportJob *job = data;
  g_autofree char *status = NULL, *answers = NULL;
  const GArray *evidence;
  guint count;

  gtk_spinner_stop (self->spinner);
  if (error != NULL)
    {
      gtk_label_set_text (self->status, error->message);
      return;
    }
  tg_report_job_unref (self->shown);
  self->shown = tg_report_job_ref (job);
  tg_page_view_show (self->view, job);
  if (job->request.is_opening)
    {
      tg_work_start_in_background (&previewing, self, new_job (self), &self->previewing);
      return;
    }

  count = tg_pages_get_count (self->shown->pages);
  status = g_strdup_printf (tg_pages_are_complete (self->shown->pages)
                                ? ngettext ("%u page", "%u pages", count)
                                : _ ("Preview of the first %u pages. The file has them all."),
                            count);
  gtk_label_set_text (self->status, status);
  answers = gather_answers (self->shown->report->document);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->view), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  answers, -1);
  evidence = self->shown->report->evidence;
  gtk_widget_set_visible (self->show_events, evidence != NULL && evidence->len > 0
                                                 && evidence->len <= MOST_OPENED_EVENTS);
}

static void
forget_preview (TgReportsPage *self)
{
  tg_work_cancel (&self->previewing);
  tg_page_view_show (self->view, NULL);
  g_clear_pointer (&self->shown, tg_report_job_unref);
}

static void
refresh (TgReportsPage *self)
{
  TgReportJob *wanted;
  TgReportTraits traits;

  if (self->session == NULL || !gtk_widget_get_mapped (GTK_WIDGET (self))
      || tg_session_is_selecting (self->session))
    return;
  wanted = new_job (self);
  if (self->shown != NULL && tg_report_job_equal (self->shown, wanted))
    {
      tg_report_job_unref (wanted);
      return;
    }
  forget_preview (self);
  self->shown = wanted;
  traits = wanted->request.kind->traits;
  gtk_widget_set_visible (GTK_WIDGET (self->checks), (traits & TG_REPORT_TAKES_CHECK) != 0);
  gtk_widget_set_visible (self->cases, (traits & TG_REPORT_TAKES_CASES) != 0);
  gtk_widget_set_visible (self->listings, (traits & TG_REPORT_LISTS) != 0);
  gtk_widget_set_visible (self->show_events, FALSE);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "reports.drop-cases", self->others->len > 0);
  gtk_label_set_text (self->status, _ ("Making the preview…"));
  gtk_spinner_start (self->spinner);

  /* The whole review of a large case takes seconds, so its summary is shown first. */
  wanted->request.is_opening =
      (traits & TG_REPORT_OPENS_ITSELF) != 0
      && tg_trail_get_n_rows (tg_session_get_trail (self->session)) >= TG_MANY_EVENTS;
  tg_work_start (&previewing, self, tg_report_job_ref (wanted), &self->previewing);
}

/* Pages of an earlier snapshot may show what the present reader must not see. */
static void
show_case (TgReportsPage *self)
{
  const TgQueue *queue = tg_snapshot_get_queue (tg_session_get_snapshot (self->session));
  g_autoptr (GtkStringList) titles =
      gtk_string_list_new ((const char *const[]){ _ ("All checks"), NULL });
  g_autofree char *chosen = g_strdup (get_check (self));
  guint position = 0;

  forget_preview (self);
  g_ptr_array_set_size (self->check_ids, 1);
  for (guint i = 0; i < tg_queue_get_n_checks (queue); i++)
    {
      const TgCheck *check = tg_queue_get_check (queue, i)->check;

      position = g_strcmp0 (check->id, chosen) == 0 ? i + 1 : position;
      g_ptr_array_add (self->check_ids, g_strdup (check->id));
      gtk_string_list_append (titles, tg_queue_get_title (check));
    }
  gtk_drop_down_set_model (self->checks, G_LIST_MODEL (titles));
  gtk_drop_down_set_selected (self->checks, position);
  refresh (self);
}

static void
set_working (TgReportsPage *self, gboolean is_working)
{
  static const char *const actions[] = { "reports.save", "reports.save-to", "reports.add-case" };

  gtk_widget_set_visible (self->task, is_working);
  for (gsize i = 0; i < G_N_ELEMENTS (actions); i++)
    gtk_widget_action_set_enabled (GTK_WIDGET (self), actions[i], !is_working);
}

static void
show_progress (gpointer owner, const char *stage, double fraction)
{
  gtk_progress_bar_set_text (TG_REPORTS_PAGE (owner)->progress, stage);
  gtk_progress_bar_set_fraction (TG_REPORTS_PAGE (owner)->progress, MAX (fraction, 0));
}

static void
finish_task (gpointer owner, gpointer data, const GError *error)
{
  TgReportsPage *self = owner;
  TgReportJob *job = data;
  g_autofree char *name = g_filename_display_basename (job->path);
  g_autofree char *saved = g_strdup_printf (_ ("Saved “%s”"), name);

  set_working (self, FALSE);
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;
  if (error != NULL)
    tg_show_message (GTK_WIDGET (self),
                     job->adds_case ? _ ("The Case Was Not Added") : _ ("The Report Was Not Saved"),
                     error->message);
  else if (job->opened == NULL)
    {
      tg_session_reload (self->session);
      tg_session_notify (self->session, saved);
    }
  else
    {
      g_ptr_array_add (self->others, g_steal_pointer (&job->opened));
      refresh (self);
    }
}

static void
start_task (GtkWidget *widget, const char *action, GVariant *path)
{
  static const TgWork saving = { tg_report_job_save, finish_task, show_progress,
                                 tg_report_job_unref };
  static const TgWork opening = { tg_report_job_open, finish_task, show_progress,
                                  tg_report_job_unref };
  TgReportsPage *self = TG_REPORTS_PAGE (widget);
  TgReportJob *job = new_job (self);

  job->path = g_variant_dup_bytestring (path, NULL);
  job->adds_case = g_str_equal (action, "reports.add-case");
  set_working (self, TRUE);
  show_progress (self, _ ("Starting"), 0);
  tg_work_start (job->adds_case ? &opening : &saving, self, job, &self->working);
}

static void
cancel_task (GtkWidget *widget, const char *action, GVariant *parameter)
{
  g_cancellable_cancel (TG_REPORTS_PAGE (widget)->working);
  set_working (TG_REPORTS_PAGE (widget), FALSE);
}

static void
choose_file (GtkWidget *widget, const char *action, GVariant *extension)
{
  TgReportsPage *self = TG_REPORTS_PAGE (widget);
  g_autofree char *name =
      g_strdup_printf ("%s %s.%s", tg_snapshot_get_name (tg_session_get_snapshot (self->session)),
                       get_kind (self)->id, g_variant_get_string (extension, NULL));

  tg_choose_path (widget, _ ("Save Report"), g_strdelimit (name, "/\\:", '-'), "reports.save-to");
}

static void
choose_case (GtkWidget *widget, const char *action, GVariant *parameter)
{
  tg_choose_folder_path (widget, _ ("Add a Case to the Portfolio"), "reports.add-case");
}

static void
drop_cases (GtkWidget *widget, const char *action, GVariant *parameter)
{
  g_ptr_array_set_size (TG_REPORTS_PAGE (widget)->others, 0);
  refresh (TG_REPORTS_PAGE (widget));
}

static void
zoom (GtkWidget *widget, const char *action, GVariant *factor)
{
  tg_page_view_zoom (TG_REPORTS_PAGE (widget)->view, g_variant_get_double (factor));
}

static void
show_kind (GtkWidget *widget, const char *action, GVariant *id)
{
  TgReportsPage *self = TG_REPORTS_PAGE (widget);
  const TgReportKind *kind = tg_report_kinds_find (g_variant_get_string (id, NULL));

  gtk_list_box_select_row (self->kinds, gtk_list_box_get_row_at_index (
                                            self->kinds, (int) (kind - tg_report_kinds_get (0))));
  gtk_widget_activate_action (GTK_WIDGET (self->kinds), "split.show-detail", NULL);
}

static void
open_evidence (TgReportsPage *self)
{
  const TgReport *report = self->shown->report;
  g_autoptr (TgFilter) filter = tg_filter_new_for_rows (report->trail, report->evidence);

  tg_session_go (self->session, "events", filter);
}

static void
add_kind (TgReportsPage *self, guint index)
{
  const TgReportKind *kind = tg_report_kinds_get (index);
  GtkBox *line = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 0));

  tg_box_add_label (line, _ (kind->title), NULL);
  gtk_widget_set_tooltip_text (GTK_WIDGET (line), _ (kind->purpose));
  gtk_list_box_append (self->kinds, GTK_WIDGET (line));
}

static void
head_group (GtkListBoxRow *row, GtkListBoxRow *before, gpointer user_data)
{
  const guint index = (guint) gtk_list_box_row_get_index (row);
  const TgReportGroup group = tg_report_kinds_get (index)->group;

  if (gtk_list_box_row_get_header (row) == NULL
      && (before == NULL || tg_report_kinds_get (index - 1)->group != group))
    gtk_list_box_row_set_header (
        row, g_object_new (GTK_TYPE_LABEL, "label", tg_report_group_get_label (group), "xalign",
                           0.0, "css-classes",
                           (const char *[]){ "caption-heading", "dim-label", NULL }, NULL));
}

static void
take_preferred_paper (TgReportsPage *self)
{
  gtk_drop_down_set_selected (self->paper, tg_settings_get_paper ());
}

GtkWidget *
tg_reports_page_new (TgSession *session)
{
  TgReportsPage *self = g_object_new (tg_reports_page_get_type (), NULL);

  for (guint i = 0; i < tg_report_kinds_get_count (); i++)
    add_kind (self, i);
  gtk_list_box_set_header_func (self->kinds, head_group, NULL, NULL);
  gtk_list_box_select_row (self->kinds, gtk_list_box_get_row_at_index (self->kinds, 0));
  tg_settings_watch ("paper", G_CALLBACK (take_preferred_paper), self);
  take_preferred_paper (self);
  self->session = g_object_ref (session);
  tg_session_watch (session, "rows", G_CALLBACK (refresh), self);
  tg_session_watch (session, "site-time", G_CALLBACK (refresh), self);
  tg_session_watch (session, "snapshot", G_CALLBACK (show_case), self);
  show_case (self);
  return GTK_WIDGET (self);
}

static void
tg_reports_page_dispose (GObject *object)
{
  TgReportsPage *self = TG_REPORTS_PAGE (object);

  if (self->session != NULL)
    forget_preview (self);
  g_cancellable_cancel (self->working);
  g_clear_object (&self->working);
  g_clear_object (&self->session);
  g_clear_pointer (&self->others, g_ptr_array_unref);
  g_clear_pointer (&self->check_ids, g_ptr_array_unref);
  G_OBJECT_CLASS (tg_reports_page_parent_class)->dispose (object);
}

static void
tg_reports_page_class_init (TgReportsPageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = tg_reports_page_dispose;
  g_type_ensure (TG_TYPE_PAGE_VIEW);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/pages/reports/page.ui");
  gtk_widget_class_bind_template_child (widget_class, TgReportsPage, kinds);
  gtk_widget_class_bind_template_child (widget_class, TgReportsPage, status);
  gtk_widget_class_bind_template_child (widget_class, TgReportsPage, spinner);
  gtk_widget_class_bind_template_child (widget_class, TgReportsPage, checks);
  gtk_widget_class_bind_template_child (widget_class, TgReportsPage, paper);
  gtk_widget_class_bind_template_child (widget_class, TgReportsPage, cases);
  gtk_widget_class_bind_template_child (widget_class, TgReportsPage, show_events);
  gtk_widget_class_bind_template_child (widget_class, TgReportsPage, listings);
  gtk_widget_class_bind_template_child (widget_class, TgReportsPage, task);
  gtk_widget_class_bind_template_child (widget_class, TgReportsPage, progress);
  gtk_widget_class_bind_template_child (widget_class, TgReportsPage, view);
  gtk_widget_class_bind_template_callback (widget_class, refresh);
  gtk_widget_class_bind_template_callback (widget_class, tg_split_view_show_detail);
  gtk_widget_class_bind_template_callback (widget_class, open_evidence);
  gtk_widget_class_install_action (widget_class, "reports.save", "s", choose_file);
  gtk_widget_class_install_action (widget_class, "reports.save-to", "ay", start_task);
  gtk_widget_class_install_action (widget_class, "reports.choose-case", NULL, choose_case);
  gtk_widget_class_install_action (widget_class, "reports.add-case", "ay", start_task);
  gtk_widget_class_install_action (widget_class, "reports.drop-cases", NULL, drop_cases);
  gtk_widget_class_install_action (widget_class, "reports.cancel", NULL, cancel_task);
  gtk_widget_class_install_action (widget_class, "reports.show-kind", "s", show_kind);
  gtk_widget_class_install_action (widget_class, "reports.zoom", "d", zoom);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_s, GDK_CONTROL_MASK, "reports.save",
                                       "s", "pdf");
}

static void
tg_reports_page_init (TgReportsPage *self)
{
  self->check_ids = g_ptr_array_new_with_free_func (g_free);
  self->others = g_ptr_array_new_with_free_func ((GDestroyNotify) tg_case_unref);
  gtk_widget_init_template (GTK_WIDGET (self));
  tg_drop_down_search_anywhere (self->checks);
}
