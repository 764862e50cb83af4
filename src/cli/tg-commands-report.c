/* The commands that list the kinds of report, and write one. */
#include "case/accounts/tg-case-access.h"
#include "cli/tg-arguments.h"
#include "cli/tg-command.h"
#include "cli/tg-sign-in-prompt.h"
#include "core/tg-i18n.h"
#include "report/kinds/tg-report.h"

static char *check_id;
static char *paper_name;
static gboolean site_time;
static gboolean is_raw;

static const GOptionEntry report_options[] = {
  { "check", 0, 0, G_OPTION_ARG_STRING, &check_id, N_ ("For exceptions: only this check"), "ID" },
  { "paper", 0, 0, G_OPTION_ARG_STRING, &paper_name,
    N_ ("a4 or letter; by default that of the locale"), "SIZE" },
  { "site-time", 0, 0, G_OPTION_ARG_NONE, &site_time,
    N_ ("Print times as the site’s clocks showed them"), NULL },
  TG_RAW_OPTION (&is_raw),
  G_OPTION_ENTRY_NULL,
};

static gboolean
list_kinds (TgInvocation *invocation, GError **error)
{
  static const TgTableColumn columns[] = {
    { .name = "kind" }, { .name = "formats" }, { .name = "title" }, { .name = "purpose" }, { 0 },
  };
  TgTable *table = tg_table_new (columns);

  for (guint i = 0; i < tg_report_kinds_get_count (); i++)
    {
      const TgReportKind *kind = tg_report_kinds_get (i);

      tg_table_add (table, kind->id);
      tg_table_add (table, (kind->traits & TG_REPORT_LISTS) != 0 ? "pdf csv xlsx json" : "pdf");
      tg_table_add (table, kind->title);
      tg_table_add (table, kind->purpose);
    }
  return tg_invocation_list (invocation, table, error);
}

static gboolean
read_options (const TgInvocation *invocation, const TgReportKind *kind, TgReportFormat *format,
              GError **error)
{
  g_autoptr (GError) mistake = NULL;

  if (kind == NULL)
    return tg_fail_usage (error,
                          _ ("There is no report “%s”. “trailglass-cli reports” lists them."),
                          invocation->arguments[1]);
  if (check_id != NULL && (kind->traits & TG_REPORT_TAKES_CHECK) == 0)
    return tg_fail_usage (error, _ ("--check is only for “exceptions”."));
  if (invocation->arguments[2] != NULL && (kind->traits & TG_REPORT_TAKES_CASES) == 0)
    return tg_fail_usage (error, _ ("Only “portfolio” takes further cases."));
  if (!tg_report_format_choose (format, kind, invocation->output_path, &mistake))
    return tg_fail_usage (error, "%s", mistake->message);
  if (format->listing == TG_TABLE_FORMAT_CSV && is_raw)
    format->listing = TG_TABLE_FORMAT_RAW_CSV;

  if (paper_name == NULL)
    format->paper = tg_paper_get_default ();
  else if (g_ascii_strcasecmp (paper_name, "letter") == 0)
    format->paper = TG_PAPER_LETTER;
  else if (g_ascii_strcasecmp (paper_name, "a4") != 0)
    return tg_fail_usage (error, _ ("--paper is a4 or letter, not “%s”."), paper_name);
  return TRUE;
}

/* Each case has its own accounts, so the reader signs in to each. */
static TgCase *
open_other (const TgInvocation *invocation, const char *folder, GError **error)
{
  TgInvocation other = { .arguments = &folder,
                         .progress = invocation->progress,
                         .filter = invocation->filter };
  const gboolean is_open =
      tg_invocation_sign_in (&other, &tg_command_report,
                             tg_snapshot_get_viewer (invocation->snapshot)->id, error)
      && tg_invocation_load (&other, &tg_command_report, error)
      && tg_case_authorise (other.opened, TG_ACTION_EXPORT, error);

  g_clear_pointer (&other.signer, tg_identity_free);
  g_clear_pointer (&other.snapshot, tg_snapshot_unref);
  if (is_open)
    return other.opened;
  g_clear_pointer (&other.opened, tg_case_unref);
  g_prefix_error (error, "%s: ", folder);
  return NULL;
}

static gboolean
write_report (TgInvocation *invocation, GError **error)
{
  const TgReportKind *kind = tg_report_kinds_find (invocation->arguments[1]);
  g_autoptr (GPtrArray) others = g_ptr_array_new_with_free_func ((GDestroyNotify) tg_case_unref);
  g_autoptr (GPtrArray) snapshots =
      g_ptr_array_new_with_free_func ((GDestroyNotify) tg_snapshot_unref);
  g_autoptr (TgReport) report = NULL;
  TgReportFormat format = { .paper = TG_PAPER_A4 };

  if (!read_options (invocation, kind, &format, error))
    return FALSE;
  for (const char *const *folder = invocation->arguments + 2; *folder != NULL; folder++)
    {
      TgCase *other = open_other (invocation, *folder, error);

      if (other == NULL)
        return FALSE;
      g_ptr_array_add (others, other);
      g_ptr_array_add (snapshots, tg_case_dup_snapshot (other));
    }

  report =
      tg_report_new_for_file (&(TgReportRequest){ kind, invocation->snapshot, invocation->filter,
                                                  site_time, check_id, .others = snapshots },
                              &format, error);
  if (report == NULL
      || !tg_report_write (report, &format, invocation->output, &invocation->progress, error))
    return FALSE;
  for (guint i = 0; i < others->len; i++)
    tg_case_note_export (others->pdata[i], kind->id, invocation->output_path);
  invocation->has_written_review =
      g_str_equal (kind->id, "review") && tg_filter_is_empty (invocation->filter);
  return TRUE;
}

const TgCommand tg_command_reports = {
  "reports",
  "",
  N_ ("List the kinds of report"),
  "  trailglass-cli reports",
  0,
  0,
  TG_COMMAND_LISTS,
  NULL,
  list_kinds,
};

const TgCommand tg_command_report = {
  "report",
  "CASE KIND [OTHER_CASE...] --output FILE [FILTER...]",
  N_ ("Write a report as PDF, or a listing as CSV or xlsx"),
  "  trailglass-cli report study.trailglass review --output review.pdf\n"
  "  trailglass-cli report study.trailglass site --site 204 --output visit.pdf\n"
  "  trailglass-cli report study.trailglass exceptions --check late-change --output late.xlsx\n"
  "  trailglass-cli report a.trailglass portfolio b.trailglass --output portfolio.pdf",
  2,
  G_MAXUINT,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_FILTERS | TG_COMMAND_WRITES,
  report_options,
  write_report,
};
