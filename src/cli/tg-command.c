/* Parses a command's options, prepares what it asked for, and turns the outcome into a status. */
#include "cli/tg-command.h"

#include "case/accounts/tg-case-access.h"
#include "case/review/tg-case-workflow.h"
#include "cli/tg-arguments.h"
#include "cli/tg-filter-options.h"
#include "cli/tg-sign-in-prompt.h"
#include "cli/tg-terminal-stream.h"
#include "core/tg-i18n.h"
#include "core/tg-language.h"
#include "core/tg-message.h"
#include "core/tg-terminal.h"
#include "report/export/tg-output-file.h"

#include <stdio.h>

static char *format_name;
static gboolean is_raw;
static char *output_path;
static char *signer_id;

static const GOptionEntry listing_options[] = {
  { "format", 0, 0, G_OPTION_ARG_FILENAME, &format_name,
    N_ ("table, csv, json or xlsx; by default as the name of FILE ends, else table"), "FORMAT" },
  TG_RAW_OPTION (&is_raw),
  G_OPTION_ENTRY_NULL,
};

static const GOptionEntry output_options[] = {
  { "output", 'o', 0, G_OPTION_ARG_FILENAME, &output_path, N_ ("Write to FILE"), "FILE" },
  G_OPTION_ENTRY_NULL,
};

static const GOptionEntry common_options[] = {
  { "as", 0, 0, G_OPTION_ARG_FILENAME, &signer_id, N_ ("Sign in with this identity"), "ID" },
  G_OPTION_ENTRY_NULL,
};

gboolean
tg_fail_usage (GError **error, const char *format, ...)
{
  g_autofree char *phrase = NULL;
  g_autofree char *text = NULL;
  va_list args;

  va_start (args, format);
  phrase = tg_phrase_new_valist (format, args);
  va_end (args);
  text = tg_dup_for_user ("%s", phrase);
  g_set_error_literal (error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE, text);
  return FALSE;
}

static void
show_progress (const char *stage, double fraction, gpointer user_data)
{
  g_autoptr (GString) text = g_string_new (NULL);
  g_autofree char *shown = tg_dup_for_user ("%s", stage);

  tg_text_append_printable (text, shown);
  if (g_utf8_strlen (text->str, -1) > 70)
    *g_utf8_offset_to_pointer (text->str, 70) = '\0';
  if (fraction >= 0)
    fprintf (stderr, "\033[K%s %.0f%%\r", text->str, fraction * 100);
}

static void
add_filter_options (GOptionContext *context, gboolean with_period)
{
  for (const GOptionEntry *entry = tg_filter_options; entry->long_name != NULL; entry++)
    if (with_period
        || !g_strv_contains ((const char *const[]){ "from", "to", NULL }, entry->long_name))
      g_option_context_add_main_entries (
          context, (const GOptionEntry[]){ *entry, G_OPTION_ENTRY_NULL }, GETTEXT_PACKAGE);
}

static gboolean
parse_options (const TgCommand *command, GStrv *arguments, GError **error)
{
  g_autofree char *synopsis = g_strconcat (command->name, " ", command->synopsis, NULL);
  g_autofree char *examples = g_strdup_printf ("%s\n%s", _ ("Examples:"), command->examples);
  g_autoptr (GOptionContext) context = g_option_context_new (synopsis);
  guint n_arguments;

  g_option_context_set_summary (context, _ (command->summary));
  g_option_context_set_description (context, examples);
  if ((command->flags & TG_COMMAND_FILTERS) != 0)
    add_filter_options (context, (command->flags & TG_COMMAND_NO_PERIOD) == 0);
  if (command->options != NULL)
    g_option_context_add_main_entries (context, command->options, GETTEXT_PACKAGE);
  if ((command->flags & TG_COMMAND_LISTS) != 0)
    g_option_context_add_main_entries (context, listing_options, GETTEXT_PACKAGE);
  if ((command->flags & (TG_COMMAND_LISTS | TG_COMMAND_WRITES)) != 0)
    g_option_context_add_main_entries (context, output_options, GETTEXT_PACKAGE);
  g_option_context_add_main_entries (context, common_options, GETTEXT_PACKAGE);
  if (!g_option_context_parse_strv (context, arguments, error))
    return FALSE;

  n_arguments = g_strv_length (*arguments) - 1;
  if (n_arguments < command->least_arguments || n_arguments > command->most_arguments)
    return tg_fail_usage (error, _ ("Expected: trailglass-cli %s"), synopsis);
  if ((command->flags & TG_COMMAND_SIGNS) != 0 && signer_id == NULL)
    return tg_fail_usage (error, _ ("Say who signs with --as ID."));
  if ((command->flags & TG_COMMAND_WRITES) != 0 && output_path == NULL)
    return tg_fail_usage (error, _ ("Say where to write with --output FILE."));
  return TRUE;
}

static gboolean
choose_format (TgInvocation *invocation, GError **error)
{
  if (format_name == NULL && output_path != NULL)
    tg_table_format_parse (tg_path_get_extension (output_path), &invocation->format);
  if (format_name != NULL && !tg_table_format_parse (format_name, &invocation->format))
    return tg_fail_usage (error, _ ("--format is table, csv, json or xlsx, not “%s”."),
                          format_name);
  if (invocation->format == TG_TABLE_FORMAT_XLSX && output_path == NULL && tg_is_terminal (stdout))
    return tg_fail_usage (error, _ ("A terminal cannot show xlsx. Add --output FILE."));
  if (invocation->format == TG_TABLE_FORMAT_CSV && is_raw)
    invocation->format = TG_TABLE_FORMAT_RAW_CSV;
  return TRUE;
}

static gboolean
run_into_file (const TgCommand *command, TgInvocation *invocation, GError **error)
{
  g_autoptr (TgOutputFile) file = tg_output_file_new (output_path, error);

  if (file == NULL)
    return FALSE;
  invocation->output = g_object_ref (tg_output_file_get_stream (file));
  invocation->output_path = output_path;
  return tg_output_file_finish (file, command->run (invocation, error), error);
}

static gboolean
run_export (const TgCommand *command, TgInvocation *invocation, GError **error)
{
  TgCase *opened = invocation->opened;
  const gboolean shows_data = opened != NULL && (command->flags & TG_COMMAND_SHOWS_NO_DATA) == 0;

  if ((shows_data && !tg_case_authorise (opened, TG_ACTION_EXPORT, error))
      || !run_into_file (command, invocation, error))
    return FALSE;
  if (invocation->has_written_review)
    tg_case_note_review_report (opened, invocation->snapshot, command->name, output_path);
  else if (opened != NULL)
    tg_case_note_export (opened, command->name, output_path);
  return TRUE;
}

static gboolean
load_and_run (const TgCommand *command, TgInvocation *invocation, GError **error)
{
  /* Only work that leaves something to tidy needs a gentle stop. */
  if (command == &tg_command_import || command == &tg_command_sample
      || command == &tg_command_selftest)
    tg_terminal_tidy_on_interruption (invocation->progress.cancellable, TG_EXIT_FAILED);
  else if (output_path != NULL || invocation->format == TG_TABLE_FORMAT_XLSX)
    tg_terminal_tidy_on_interruption (NULL, TG_EXIT_FAILED);

  if ((command->flags & TG_COMMAND_OPENS_CASE) != 0
      && !tg_invocation_load (invocation, command, error))
    return FALSE;
  if (output_path != NULL)
    return run_export (command, invocation, error);
  invocation->output = tg_standard_output_new ();
  if (invocation->opened != NULL && invocation->format != TG_TABLE_FORMAT_TERMINAL)
    tg_case_note_export (invocation->opened, command->name, NULL);
  return command->run (invocation, error);
}

static gboolean
prepare_and_run (const TgCommand *command, TgInvocation *invocation, GError **error)
{
  if (!choose_format (invocation, error) || !tg_filter_options_read (invocation->filter, error)
      || !tg_invocation_sign_in (invocation, command, signer_id, error))
    return FALSE;
  if (invocation->format != TG_TABLE_FORMAT_TERMINAL)
    {
      TG_IN_ENGLISH (error);

      return load_and_run (command, invocation, error);
    }
  return load_and_run (command, invocation, error);
}

TgExit
tg_command_execute (const TgCommand *command, char **argv)
{
  g_auto (GStrv) arguments = g_strdupv (argv);
  g_autoptr (GError) error = NULL;
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  TgInvocation invocation = { .progress = { NULL, tg_is_terminal (stderr) ? show_progress : NULL,
                                            NULL } };

  invocation.filter = tg_filter_new ();
  invocation.progress.cancellable = cancellable;
  if (parse_options (command, &arguments, &error))
    {
      invocation.arguments = (const char *const *) arguments + 1;
      prepare_and_run (command, &invocation, &error);
      if (error == NULL)
        tg_invocation_warn_of_case (&invocation);
    }

  tg_filter_free (invocation.filter);
  g_clear_object (&invocation.output);
  g_clear_pointer (&invocation.signer, tg_identity_free);
  g_clear_pointer (&invocation.snapshot, tg_snapshot_unref);
  g_clear_pointer (&invocation.opened, tg_case_unref);
  if (error == NULL)
    return invocation.status;

  if (!g_error_matches (error, G_IO_ERROR, G_IO_ERROR_BROKEN_PIPE))
    tg_warn_line ("trailglass-cli: %s", error->message);
  if (error->domain != G_OPTION_ERROR)
    return TG_EXIT_FAILED;
  tg_warn_line (_ ("See “trailglass-cli %s --help”."), command->name);
  return TG_EXIT_USAGE;
}
