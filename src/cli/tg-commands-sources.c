/* The commands about what a case was given: mapping, reread, withdraw and fitness. */
#include "analysis/fitness/tg-fitness.h"
#include "case/deliveries/tg-case-deliveries.h"
#include "cli/tg-command.h"
#include "cli/tg-reading-options.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "import/table/tg-mapping-proposal.h"

static GPtrArray *
sample_loose_file (const char *path, const TgImportOptions *options, GError **error)
{
  g_autofree char *name = g_filename_display_basename (path);
  g_autoptr (GMappedFile) file = g_mapped_file_new (path, FALSE, NULL);
  g_autoptr (GBytes) bytes = file != NULL ? g_mapped_file_get_bytes (file) : NULL;

  if (bytes != NULL)
    return tg_table_samples_read (&(TgInput){ .path = name, .bytes = bytes, .options = options },
                                  error);
  tg_fail_in_file (error, TG_ERROR_NOT_FOUND, path, NULL,
                   _ ("Name a table's file, or a case and one of its files."),
                   _ ("The file cannot be opened."));
  return NULL;
}

static gboolean
run_mapping (TgInvocation *invocation, GError **error)
{
  const char *const *arguments = invocation->arguments;
  const TgImportOptions *given = tg_reading_flags_get_options (error);
  g_auto (TgImportOptions) logged = { 0 };
  TgCase *opened = invocation->opened;
  g_autoptr (GPtrArray) samples = NULL;
  g_autofree char *text = NULL;

  if (given == NULL)
    return FALSE;
  if (arguments[1] == NULL)
    samples = sample_loose_file (arguments[0], given, error);
  else if (opened == NULL)
    tg_fail_in_file (error, TG_ERROR_NOT_FOUND, arguments[0], NULL,
                     _ ("Check the name, or import a package to create one."),
                     _ ("There is no case here."));
  else if (tg_case_load (opened, &invocation->progress, error))
    samples = tg_case_sample_file (opened, arguments[1], &logged, error);
  if (samples == NULL)
    return FALSE;
  text = tg_mapping_proposals_dup_text (samples, opened != NULL ? &logged : given);
  return tg_invocation_write_text (invocation, text, error);
}

const TgCommand tg_command_mapping = {
  "mapping",
  "FILE | CASE FILE",
  N_ ("Propose a mapping for a table, or show the one that it is read with"),
  "  trailglass-cli mapping audit.csv > acme.ini\n"
  "  trailglass-cli mapping study.trailglass audit.csv\n",
  1,
  2,
  TG_COMMAND_MAY_OPEN_LOG,
  (const GOptionEntry[]){ TG_READING_OPTION_ENTRIES, G_OPTION_ENTRY_NULL },
  run_mapping,
};

static void
print_totals (TgCase *opened)
{
  g_autoptr (TgSnapshot) snapshot = tg_case_dup_snapshot (opened);

  tg_print_line (_ ("Events in the case: %u. Findings in the case: %u."),
                 tg_trail_get_n_rows (tg_snapshot_get_trail (snapshot)),
                 tg_snapshot_get_results (snapshot)->findings->len);
}

static gboolean
run_reread (TgInvocation *invocation, GError **error)
{
  const TgImportOptions *options = tg_reading_flags_get_options (error);

  if (options == NULL
      || !tg_case_reread (invocation->opened, invocation->arguments + 1, options,
                          &invocation->progress, error))
    return FALSE;
  print_totals (invocation->opened);
  return TRUE;
}

const TgCommand tg_command_reread = {
  "reread",
  "CASE [FILE | DELIVERY]...",
  N_ ("Read a case's files again with another zone, date order, encoding or mapping"),
  "  trailglass-cli reread study.trailglass audit.csv --timezone Europe/Berlin\n"
  "  trailglass-cli reread study.trailglass --mapping aliases.ini\n",
  1,
  G_MAXUINT,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_UNCHECKED,
  (const GOptionEntry[]){ TG_READING_OPTION_ENTRIES, G_OPTION_ENTRY_NULL },
  run_reread,
};

static char *reason;

static gboolean
run_withdraw (TgInvocation *invocation, GError **error)
{
  if (reason == NULL)
    return tg_fail_usage (error, _ ("--reason is required."));
  if (!tg_case_withdraw (invocation->opened, invocation->arguments[1], reason,
                         &invocation->progress, error))
    return FALSE;
  print_totals (invocation->opened);
  return TRUE;
}

const TgCommand tg_command_withdraw = {
  "withdraw",
  "CASE DELIVERY --reason TEXT",
  N_ ("Take a delivery that was imported by mistake out of the review"),
  "  trailglass-cli withdraw study.trailglass delivery-2 --reason \"Another study's export\"\n",
  2,
  2,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_UNCHECKED,
  (const GOptionEntry[]){
      { "reason", 0, 0, G_OPTION_ARG_STRING, &reason, N_ ("Why, for the log"), "TEXT" },
      G_OPTION_ENTRY_NULL,
  },
  run_withdraw,
};

static void
list_time (TgTable *table, const char *name, TgTime time)
{
  const char *const cells[] = { "period", name, NULL, NULL };

  for (gsize i = 0; i < G_N_ELEMENTS (cells); i++)
    tg_table_add (table, cells[i]);
  tg_table_add_time (table, time);
  tg_table_add (table, NULL);
}

static gboolean
run_fitness (TgInvocation *invocation, GError **error)
{
  static const TgTableColumn columns[] = {
    { .name = "topic" },
    { .name = "name" },
    { .name = "count", .type = TG_TABLE_COUNT },
    { .name = "of", .type = TG_TABLE_COUNT },
    { .name = "detail" },
    { .name = "likely" },
    { 0 },
  };
  g_autoptr (TgFitness) fitness = tg_fitness_new (tg_snapshot_get_trail (invocation->snapshot));
  TgTable *table = tg_table_new (columns);

  list_time (table, "first", fitness->first);
  list_time (table, "last", fitness->last);
  for (guint i = 0; i < fitness->lines->len; i++)
    {
      const TgFitnessLine *line = &g_array_index (fitness->lines, TgFitnessLine, i);

      tg_table_add (table, tg_fitness_topic_get_name (line->topic));
      tg_table_add (table, line->name);
      tg_table_add_count (table, line->count);
      if (line->topic == TG_FITNESS_SHARE)
        tg_table_add_count (table, line->total);
      else
        tg_table_add (table, NULL);
      tg_table_add (table, line->label);
      tg_table_add (table, line->likely);
    }
  return tg_invocation_list (invocation, table, error);
}

const TgCommand tg_command_fitness = {
  "fitness",
  "CASE",
  N_ ("Show how fit the data are for review"),
  "  trailglass-cli fitness study.trailglass\n",
  1,
  1,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_UNCHECKED | TG_COMMAND_LISTS,
  NULL,
  run_fitness,
};
