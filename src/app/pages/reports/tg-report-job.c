/* A file is always made afresh, so that it bears the time of its own writing. */
#include "app/pages/reports/tg-report-job.h"

#include "app/models/tg-work.h"
#include "case/accounts/tg-case-access.h"
#include "case/review/tg-case-workflow.h"

TgReportJob *
tg_report_job_new (TgSession *session, const TgReportKind *kind, const char *check,
                   GPtrArray *others, TgPaper paper)
{
  TgReportJob *self = g_atomic_rc_box_new0 (TgReportJob);

  self->cases = g_ptr_array_new_with_free_func ((GDestroyNotify) tg_case_unref);
  self->request = (TgReportRequest){
    kind,
    tg_snapshot_ref (tg_session_get_snapshot (session)),
    tg_filter_copy (tg_session_get_filter (session)),
    tg_session_get_site_time (session),
    (kind->traits & TG_REPORT_TAKES_CHECK) != 0 ? g_strdup (check) : NULL,
    g_ptr_array_new_with_free_func ((GDestroyNotify) tg_snapshot_unref),
    tg_session_is_selecting (session) ? NULL : g_array_ref (tg_session_get_rows (session)),
    FALSE,
  };
  self->format.paper = paper;
  g_ptr_array_add (self->cases, tg_case_ref (tg_session_get_case (session)));
  for (guint i = 0; (kind->traits & TG_REPORT_TAKES_CASES) != 0 && i < others->len; i++)
    {
      g_ptr_array_add (self->cases, tg_case_ref (others->pdata[i]));
      g_ptr_array_add (self->request.others, tg_case_dup_snapshot (others->pdata[i]));
    }
  return self;
}

static void
clear_job (gpointer job)
{
  TgReportJob *self = job;

  g_clear_pointer (&self->pages, tg_pages_free);
  g_clear_pointer (&self->report, tg_report_free);
  g_clear_pointer (&self->opened, tg_case_unref);
  tg_snapshot_unref (self->request.snapshot);
  tg_filter_free ((TgFilter *) self->request.filter);
  g_free ((char *) self->request.check);
  g_ptr_array_unref (self->request.others);
  g_clear_pointer (&self->request.rows, g_array_unref);
  g_ptr_array_unref (self->cases);
  g_free (self->path);
}

TgReportJob *
tg_report_job_ref (TgReportJob *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
release_job (gpointer job)
{
  g_atomic_rc_box_release_full (job, clear_job);
}

void
tg_report_job_unref (gpointer job)
{
  tg_work_discard (job, release_job);
}

gboolean
tg_report_job_equal (const TgReportJob *a, const TgReportJob *b)
{
  return a->request.kind == b->request.kind && a->request.snapshot == b->request.snapshot
         && tg_filter_equal (a->request.filter, b->request.filter)
         && a->request.site_time == b->request.site_time
         && g_strcmp0 (a->request.check, b->request.check) == 0 && a->cases->len == b->cases->len
         && a->format.paper == b->format.paper;
}

gboolean
tg_report_job_preview (gpointer job, const TgProgress *progress, GError **error)
{
  TgReportJob *self = job;

  if (g_cancellable_set_error_if_cancelled (progress->cancellable, error))
    return FALSE;
  self->report = tg_report_new (&self->request, error);
  if (self->report != NULL)
    self->pages = tg_pages_new (self->report->document, self->format.paper, TG_PREVIEW_PAGES,
                                progress, error);
  return self->pages != NULL;
}

gboolean
tg_report_job_save (gpointer job, const TgProgress *progress, GError **error)
{
  TgReportJob *self = job;

  if (!tg_report_format_choose (&self->format, self->request.kind, self->path, error))
    return FALSE;
  for (guint i = 0; i < self->cases->len; i++)
    if (!tg_case_authorise (self->cases->pdata[i], TG_ACTION_EXPORT, error))
      return FALSE;
  self->report = tg_report_new_for_file (&self->request, &self->format, error);
  if (self->report == NULL
      || !tg_report_save (self->report, &self->format, self->path, progress, error))
    return FALSE;
  for (guint i = 0; i < self->cases->len; i++)
    if (g_str_equal (self->request.kind->id, "review") && tg_filter_is_empty (self->request.filter))
      tg_case_note_review_report (self->cases->pdata[i], self->request.snapshot,
                                  self->request.kind->id, self->path);
    else
      tg_case_note_export (self->cases->pdata[i], self->request.kind->id, self->path);
  return TRUE;
}

gboolean
tg_report_job_open (gpointer job, const TgProgress *progress, GError **error)
{
  TgReportJob *self = job;

  self->opened = tg_case_open (self->path, progress, error);
  if (self->opened == NULL)
    return FALSE;
  tg_case_note (self->opened, TG_ENTRY_OPENED, "program", "trailglass", "command", "portfolio",
                NULL);
  return tg_case_authorise (self->opened, TG_ACTION_READ, error)
         && tg_case_run_checks (self->opened, progress, error);
}
