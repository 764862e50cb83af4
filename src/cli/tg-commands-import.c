/* The commands that bring data in: sample and import. */
#include "case/deliveries/tg-case-import.h"
#include "cli/tg-command.h"
#include "cli/tg-passphrase.h"
#include "cli/tg-reading-options.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "sample/tg-sample.h"

#define MOST_REJECTIONS_SHOWN 20

static char *sample_size;

static gboolean
run_sample (TgInvocation *invocation, GError **error)
{
  guint64 n_events = 0;

  if (sample_size != NULL
      && !g_ascii_string_to_unsigned (sample_size, 10, 1, G_MAXUINT64, &n_events, NULL))
    return tg_fail_usage (error, _ ("--events takes a whole number from 1, not “%s”."),
                          sample_size);
  if (!tg_sample_write (invocation->arguments[0], n_events, &invocation->progress, error))
    return FALSE;
  tg_print_line (_ ("Wrote the sample study to %s."), invocation->arguments[0]);
  return TRUE;
}

const TgCommand tg_command_sample = {
  "sample",
  "OUT",
  N_ ("Write the sample study's package into a new folder"),
  "  trailglass-cli sample demo\n  trailglass-cli sample large --events 1000000\n",
  1,
  1,
  0,
  (const GOptionEntry[]){
      { "events", 0, 0, G_OPTION_ARG_STRING, &sample_size, N_ ("Exactly N events"), "N" },
      G_OPTION_ENTRY_NULL,
  },
  run_sample,
};

static void
warn_about_source (const TgSource *source)
{
  for (guint i = 0; i < source->notes->len; i++)
    tg_warn_line ("%s: %s", source->path, tg_messages_get_text (source->notes, i));
  for (guint i = 0; i < MIN (source->rejections->len, MOST_REJECTIONS_SHOWN); i++)
    {
      const TgRejection *rejection = &g_array_index (source->rejections, TgRejection, i);
      const char *reason = tg_message_get_text (rejection->reason);

      tg_warn_line (_ ("%s, line %lu: rejected. %s"), source->path,
                    (gulong) rejection->location.line, reason);
    }
  if (source->rejections->len > MOST_REJECTIONS_SHOWN)
    tg_warn_line (_ ("%s: “info --format json” lists all %u rejections."), source->path,
                  source->rejections->len);
}

static TgCase *
import_once (TgInvocation *invocation, const TgImportOptions *options, TgImportResult *result,
             GError **error)
{
  const char *const *arguments = invocation->arguments;

  if (invocation->opened == NULL)
    return tg_case_create_as (invocation->signer, arguments[0], arguments + 1, options,
                              &invocation->progress, result, error);
  return tg_case_import (invocation->opened, arguments + 1, options, &invocation->progress, result,
                         error)
             ? tg_case_ref (invocation->opened)
             : NULL;
}

static TgCase *
import_asking_password (TgInvocation *invocation, TgImportOptions *options, TgImportResult *result,
                        GError **error)
{
  g_autoptr (TgPassphrase) password = NULL;
  g_autoptr (GError) cause = NULL;
  TgCase *opened = import_once (invocation, options, result, &cause);

  if (g_error_matches (cause, TG_ERROR, TG_ERROR_NEEDS_PASSWORD))
    password = tg_passphrase_read_with_prompt (_ ("Password of the archive: "), NULL);
  if (password == NULL)
    {
      if (g_error_matches (cause, TG_ERROR, TG_ERROR_NEEDS_PASSWORD))
        tg_fail (error, TG_ERROR_NEEDS_PASSWORD, "%s %s", cause->message,
                 _ ("Type it, or send it as a line of standard input."));
      else if (cause != NULL)
        g_propagate_error (error, g_steal_pointer (&cause));
      return opened;
    }
  options->password = g_strdup (password);
  return import_once (invocation, options, result, error);
}

static gboolean
run_import (TgInvocation *invocation, GError **error)
{
  TgImportOptions *options = tg_reading_flags_get_options (error);
  g_autoptr (TgCase) opened = NULL;
  g_autoptr (TgSnapshot) snapshot = NULL;
  TgImportResult result = { 0 };

  if (options != NULL)
    opened = import_asking_password (invocation, options, &result, error);
  if (opened == NULL)
    return FALSE;

  snapshot = tg_case_dup_snapshot (opened);
  for (guint i = result.n_sources; i > 0; i--)
    warn_about_source (
        tg_trail_get_source (tg_snapshot_get_trail (snapshot),
                             tg_trail_get_n_sources (tg_snapshot_get_trail (snapshot)) - i));
  tg_warn_lines (tg_snapshot_get_warnings (snapshot));
  if (result.n_corrected_files > 0)
    tg_warn_line (ngettext ("%u file was read again with the new options.",
                            "%u files were read again with the new options.",
                            result.n_corrected_files),
                  result.n_corrected_files);
  else if (result.n_known_files > 0)
    tg_warn_line (ngettext ("%u file was already in the case.",
                            "%u files were already in the case.", result.n_known_files),
                  result.n_known_files);
  tg_print_line (_ ("New files: %u. New events: %lu. Dataset rows: %lu. Duplicates: %lu. Rejected: "
                    "%lu. Findings in the case: %u."),
                 result.n_sources, (gulong) result.events, (gulong) result.rows,
                 (gulong) result.duplicates, (gulong) result.rejected,
                 tg_snapshot_get_results (snapshot)->findings->len);
  invocation->status = result.rejected > 0 ? TG_EXIT_REJECTED : TG_EXIT_DONE;
  return TRUE;
}

const TgCommand tg_command_import = {
  "import",
  "CASE PATH...",
  N_ ("Add files, folders and archives to a case, creating it if need be"),
  "  trailglass-cli import study.trailglass delivery.zip\n"
  "  trailglass-cli import study.trailglass audit.csv --timezone Europe/Berlin --date-order "
  "dmy\n",
  2,
  G_MAXUINT,
  TG_COMMAND_MAY_OPEN_LOG,
  (const GOptionEntry[]){
      TG_READING_OPTION_ENTRIES,
      { "snapshot", 0, 0, G_OPTION_ARG_STRING, &tg_reading_flags.options.snapshot,
        N_ ("Name this delivery"), "NAME" },
      { "schema", 0, 0, G_OPTION_ARG_FILENAME, &tg_reading_flags.options.schema,
        N_ ("Validate XML files against this schema first"), "FILE.xsd" },
      G_OPTION_ENTRY_NULL,
  },
  run_import,
};
