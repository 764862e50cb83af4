/* export: the trail, or the data at a cut-off, as a file for other programs. */
#include "cli/tg-arguments.h"
#include "cli/tg-command.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "report/export/tg-export.h"

static char *format_name, *cut_off;
static gboolean is_raw;

static gboolean
choose_format (const char *path, TgExportFormat *format, GError **error)
{
  if (tg_export_format_parse (format_name != NULL ? format_name : tg_path_get_extension (path),
                              format))
    return TRUE;
  return format_name != NULL
             ? tg_fail_usage (error, _ ("--format is csv, json, xlsx, odm or sqlite, not “%s”."),
                              format_name)
             : tg_fail_usage (error, _ ("Give --format, or a file that ends in .csv, .json, .xlsx, "
                                        ".xml or .sqlite."));
}

static gboolean
run_export (TgInvocation *invocation, GError **error)
{
  g_autoptr (TgExport) export = tg_export_new (invocation->snapshot, invocation->filter, 0);
  g_autoptr (TgMessage) limits =
      tg_viewer_dup_limits (tg_snapshot_get_viewer (invocation->snapshot));

  export->is_raw = is_raw;
  export->cut_off = g_strdup (cut_off);
  if (!choose_format (invocation->output_path, &export->format, error)
      || (tg_export_needs_checks (export) && !tg_invocation_run_checks (invocation, error)))
    return FALSE;
  if (!tg_export_check (export, error))
    return tg_blame_usage_if_invalid (error);
  if (!tg_export_write (export, invocation->output, &invocation->progress, error))
    return FALSE;

  tg_warn_line (cut_off != NULL ? _ ("Fields exported: %u.") : _ ("Events exported: %u."),
                export->n_rows);

  /* What is kept from the reader was said as the case opened. */
  for (guint i = 0; i < export->notes->len; i++)
    if (limits == NULL || !tg_message_equal (export->notes->items[i], limits))
      tg_warn_line ("%s", tg_messages_get_text (export->notes, i));
  return TRUE;
}

const TgCommand tg_command_export = {
  "export",
  "CASE --output FILE [FILTER...]",
  N_ ("Write the trail, or the data at a cut-off, for other programs"),
  "  trailglass-cli export study.trailglass --output trail.sqlite\n"
  "  trailglass-cli export study.trailglass --site 204 --format odm --output 204.xml\n"
  "  trailglass-cli export study.trailglass --at 2024-06-30 --output cut-off.xlsx\n",
  1,
  1,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_UNCHECKED | TG_COMMAND_FILTERS | TG_COMMAND_WRITES,
  (const GOptionEntry[]){
      { "format", 0, 0, G_OPTION_ARG_STRING, &format_name,
        N_ ("csv, json, xlsx, odm or sqlite; by default as the name of FILE ends"), "FORMAT" },
      TG_RAW_OPTION (&is_raw),
      { "at", 0, 0, G_OPTION_ARG_STRING, &cut_off,
        N_ ("In place of events, the data and their status at a time or delivery"), "WHEN" },
      G_OPTION_ENTRY_NULL,
  },
  run_export,
};
