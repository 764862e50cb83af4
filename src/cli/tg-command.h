/* A command of trailglass-cli, and what all commands share. */
#pragma once

#include "case/tg-case.h"
#include "report/charts/tg-chart-file.h"
#include "store/tg-filter.h"
#include "table/tg-table-write.h"

typedef enum
{
  TG_EXIT_DONE,
  TG_EXIT_FAILED,
  TG_EXIT_USAGE,
  TG_EXIT_REJECTED, /* Stored, but some records were rejected. */
} TgExit;

typedef struct
{
  const char *const *arguments; /* After the command's name, without options. */
  TgProgress progress;
  TgTableFormat format;
  GOutputStream *output;   /* Standard output, or a file that appears only on success. */
  const char *output_path; /* NULL for standard output. */
  TgIdentity *signer;      /* NULL without --as. */
  TgCase *opened;          /* With TG_COMMAND_OPENS_CASE, the first argument. */
  TgSnapshot *snapshot;
  TgFilter *filter;            /* Empty without TG_COMMAND_FILTERS. */
  TgExit status;               /* For a command that does not fail with an error. */
  gboolean has_written_review; /* The report of the whole review, for the close-out. */
} TgInvocation;

typedef enum
{
  TG_COMMAND_OPENS_CASE = 1 << 0,
  TG_COMMAND_LISTS = 1 << 1,         /* Takes --format, --raw and --output. */
  TG_COMMAND_SIGNS = 1 << 2,         /* Requires --as. */
  TG_COMMAND_FILTERS = 1 << 3,       /* Takes --site, --from, --search and the rest. */
  TG_COMMAND_NO_PERIOD = 1 << 4,     /* Its filters have no --from and --to. */
  TG_COMMAND_WRITES = 1 << 5,        /* Requires --output. */
  TG_COMMAND_UNCHECKED = 1 << 6,     /* The checks are not run before it starts. */
  TG_COMMAND_SHOWS_NO_DATA = 1 << 7, /* So an administrator who is kept from data may run it. */
  TG_COMMAND_MAY_OPEN_LOG =
      1 << 8, /* If its first argument is a case, signs in but loads nothing. */
} TgCommandFlags;

typedef struct
{
  const char *name;
  const char *synopsis;
  const char *summary;
  const char *examples;
  guint least_arguments;
  guint most_arguments;
  TgCommandFlags flags;
  const GOptionEntry *options;

  /* A G_OPTION_ERROR is a mistake of usage. */
  gboolean (*run) (TgInvocation *invocation, GError **error);
} TgCommand;

#define TG_COMMAND(name) extern const TgCommand tg_command_##name;
#include "cli/tg-commands.def"
#undef TG_COMMAND

/* @argv starts with the command's name. */
TgExit tg_command_execute (const TgCommand *command, char **argv);

/* For a TG_COMMAND_UNCHECKED command that needs findings after all: runs them with progress. */
gboolean tg_invocation_run_checks (TgInvocation *self, GError **error);

/* Takes @table and writes it in the chosen format. Its summary and notes go to standard error. */
gboolean tg_invocation_list (const TgInvocation *self, TgTable *table, GError **error);

/* Each writes to the output. A chart goes under the name of the case and the filter. */
gboolean tg_invocation_write_text (const TgInvocation *self, const char *text, GError **error);
gboolean tg_invocation_write_chart (const TgInvocation *self, TgChart *chart, TgChartFormat format,
                                    double width, double height, GError **error);

/* Each prints one line, with control characters made visible. */
void tg_print_line (const char *format, ...) G_GNUC_PRINTF (1, 2);
void tg_warn_line (const char *format, ...) G_GNUC_PRINTF (1, 2);

/* tg_warn_line() for each. */
void tg_warn_lines (GStrv lines);

/* Sets a G_OPTION_ERROR and returns FALSE. */
gboolean tg_fail_usage (GError **error, const char *format, ...) G_GNUC_PRINTF (2, 3);
