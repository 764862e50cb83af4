#include "app/pages/decisions/tg-handover-actions.h"

#include "app/dialogs/tg-sign-dialog.h"
#include "app/models/tg-settings.h"
#include "app/pages/reports/tg-report-job.h"
#include "app/widgets/tg-progress-dialog.h"
#include "app/widgets/tg-widgets.h"
#include "case/handover/tg-case-changes.h"
#include "case/handover/tg-case-handover.h"
#include "case/handover/tg-case-rejoin.h"
#include "case/handover/tg-case-verify.h"
#include "case/review/tg-case-plan.h"
#include "core/tg-i18n.h"

#define MOST_LINES_SHOWN 5

typedef struct
{
  TgSession *session;
  TgCase *opened;
  char *path;
  TgCaseReport *report;
  gboolean can_merge;
  gboolean is_changed;
  char *outcome;
} Job;

static void
free_job (gpointer data)
{
  Job *job = data;

  if (job->can_merge || job->is_changed)
    tg_session_reload (job->session);
  g_clear_pointer (&job->report, tg_case_report_free);
  g_object_unref (job->session);
  tg_case_unref (job->opened);
  g_free (job->path);
  g_free (job->outcome);
  g_free (job);
}

static void
start (const TgWork *work, GtkWidget *page, TgSession *session, const char *path, const char *title)
{
  const Job job = { g_object_ref (session), tg_case_ref (tg_session_get_case (session)),
                    .path = g_strdup (path) };

  tg_progress_dialog_run (work, page, g_memdup2 (&job, sizeof job), title);
}

static void
show_failure (GtkWidget *page, const char *heading, const GError *error)
{
  if (!g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    tg_show_message (page, heading, error->message);
}

static gboolean
run_verification (gpointer data, const TgProgress *progress, GError **error)
{
  Job *job = data;

  job->report = tg_case_verify (tg_case_get_folder (job->opened), progress, error);
  return job->report != NULL;
}

static void
show_verification (gpointer page, gpointer job, const GError *error)
{
  const TgCaseReport *report = ((const Job *) job)->report;
  const gboolean is_sound = error == NULL && report->problems->len == 0;
  g_auto (GStrv) lines = is_sound ? tg_case_report_describe (report) : NULL;
  g_autofree char *facts = is_sound ? g_strjoinv ("\n\n", lines) : NULL;
  g_autoptr (GString) text = g_string_new (error != NULL ? error->message : facts);

  if (is_sound)
    g_string_prepend (
        g_string_prepend (text, "\n\n"),
        _ ("The delivered files that it holds are unchanged, and every signature is valid."));
  else if (error == NULL)
    g_string_printf (
        text, ngettext ("%u problem was found.", "%u problems were found.", report->problems->len),
        report->problems->len);
  for (guint i = 0; error == NULL && i < MIN (report->problems->len, MOST_LINES_SHOWN); i++)
    g_string_append_printf (text, "\n\n%s", ((const GError *) report->problems->pdata[i])->message);
  for (guint i = 0; is_sound && i < MIN (report->notes->len, MOST_LINES_SHOWN); i++)
    g_string_append_printf (text, "\n\n%s", (const char *) report->notes->pdata[i]);

  gtk_widget_action_set_enabled (page, "decisions.verify", TRUE);
  if (!g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    tg_show_message (page, is_sound ? _ ("The Case Is Intact") : _ ("The Case Failed Verification"),
                     text->str);
}

void
tg_handover_verify (GtkWidget *page, TgSession *session)
{
  static const TgWork work = { run_verification, show_verification, NULL, free_job };

  gtk_widget_action_set_enabled (page, "decisions.verify", FALSE);
  start (&work, page, session, NULL, _ ("Verifying the Case"));
}

static gboolean
run_export (gpointer job, const TgProgress *progress, GError **error)
{
  return tg_case_export_log (((Job *) job)->opened, ((Job *) job)->path, error);
}

static void
show_export (gpointer page, gpointer job, const GError *error)
{
  TgSession *session = ((Job *) job)->session;

  if (error != NULL)
    show_failure (page, _ ("The Log Was Not Exported"), error);
  else if (tg_viewer_may_read_log_file (tg_snapshot_get_viewer (tg_session_get_snapshot (session))))
    tg_session_notify (session, _ ("The log is exported."));
  else
    tg_session_notify (
        session, _ ("The log is exported encrypted, for another copy of this case to merge."));
}

void
tg_handover_export (GtkWidget *page, TgSession *session, const char *path)
{
  static const TgWork work = { run_export, show_export, NULL, free_job };

  start (&work, page, session, path, _ ("Export Log"));
}

static void
show_review_saved (gpointer page, gpointer job, const GError *error)
{
  TgSession *session = tg_session_find (page);

  if (error != NULL)
    show_failure (page, _ ("The Report Was Not Saved"), error);
  else if (session != NULL)
    {
      tg_session_reload (session);
      tg_session_notify (session, _ ("The review report is saved."));
    }
}

void
tg_handover_save_review (GtkWidget *page, TgSession *session, const char *path)
{
  static const TgWork work = { tg_report_job_save, show_review_saved, NULL, tg_report_job_unref };
  TgReportJob *job = tg_report_job_new (session, tg_report_kinds_find ("review"), NULL, NULL,
                                        tg_settings_get_paper ());

  tg_filter_free ((TgFilter *) job->request.filter);
  job->request.filter = tg_filter_new ();
  job->path = g_strdup (path);
  tg_progress_dialog_run (&work, page, job, _ ("Save Report"));
}

static gboolean
merge (Job *job, const TgProgress *progress, GError **error)
{
  g_autoptr (TgSnapshot) before = tg_case_dup_snapshot (job->opened);
  g_autoptr (TgSnapshot) after = NULL;
  g_auto (GStrv) changes = NULL;
  GString *outcome;
  g_autofree char *counts = NULL;
  TgIntake intake;

  if (!tg_case_merge (job->opened, job->path, progress, &intake, error))
    return FALSE;
  after = tg_case_dup_snapshot (job->opened);
  changes = tg_snapshot_describe_merge (after, before);
  counts = tg_intake_describe (&intake);
  outcome = g_string_new (counts);
  for (GStrv change = changes; *change != NULL; change++)
    g_string_append_printf (outcome, "\n\n%s", *change);
  job->outcome = g_string_free (outcome, FALSE);
  return TRUE;
}

static gboolean
run_intake (gpointer data, const TgProgress *progress, GError **error)
{
  Job *job = data;

  return tg_case_probe_log (job->opened, job->path, progress, &job->can_merge, error)
         && (!job->can_merge || merge (job, progress, error));
}

static void
show_intake (gpointer page, gpointer data, const GError *error)
{
  const Job *job = data;

  if (error != NULL)
    show_failure (page, _ ("Nothing Was Taken In"), error);
  else if (job->can_merge)
    tg_show_message (page, _ ("The Log Is Merged"), job->outcome);
  else
    tg_sign_dialog_present_for (page, job->session, TG_SIGN_CITATION,
                                (const char *[]){ job->path, NULL });
}

void
tg_handover_take_in (GtkWidget *page, TgSession *session, const char *path)
{
  static const TgWork work = { run_intake, show_intake, NULL, free_job };

  start (&work, page, session, path, _ ("Take In a Log or Seal"));
}

static gboolean
run_rejoining (gpointer data, const TgProgress *progress, GError **error)
{
  Job *job = data;

  job->outcome = tg_case_rejoin (tg_case_get_folder (job->opened), error);
  job->is_changed = job->outcome != NULL;
  return job->is_changed && tg_case_load (job->opened, progress, error);
}

static void
show_rejoining (gpointer page, gpointer job, const GError *error)
{
  if (error != NULL)
    show_failure (page, _ ("Nothing Was Recovered"), error);
  else
    tg_show_message (page, _ ("Recover Lost Entries"), ((const Job *) job)->outcome);
}

void
tg_handover_rejoin (GtkWidget *page, TgSession *session)
{
  static const TgWork work = { run_rejoining, show_rejoining, NULL, free_job };

  start (&work, page, session, NULL, _ ("Recover Lost Entries"));
}

static gboolean
run_keeping (gpointer data, const TgProgress *progress, GError **error)
{
  Job *job = data;
  g_autoptr (TgSnapshot) snapshot = tg_case_dup_snapshot (job->opened);
  g_autoptr (TgPlanTrial) trial =
      tg_case_try_plan (job->opened, tg_snapshot_get_plan_text (snapshot), NULL, progress, error);
  const TgPlanRevision about = { .origin = TG_PLAN_HAND_MADE, .comment = _ ("Kept as merged") };

  job->is_changed = trial != NULL && tg_case_apply_plan (job->opened, trial, &about, NULL, error);
  return job->is_changed;
}

static void
show_keeping (gpointer page, gpointer job, const GError *error)
{
  if (error != NULL)
    show_failure (page, _ ("The Plan Was Not Applied"), error);
  else
    tg_session_notify (((Job *) job)->session, _ ("The merged plan is applied."));
}

void
tg_handover_keep_plan (GtkWidget *page, TgSession *session)
{
  static const TgWork work = { run_keeping, show_keeping, NULL, free_job };

  start (&work, page, session, NULL, _ ("Keep This Plan"));
}
