/* trailglass-cli: finds the command and runs it. */
#include "cli/tg-command.h"
#include "core/tg-i18n.h"
#include "core/tg-stop.h"

#include <stdio.h>

static const TgCommand *const commands[] = {
#define TG_COMMAND(name) &tg_command_##name,
#include "cli/tg-commands.def"
#undef TG_COMMAND
};

static void
print_help (FILE *stream)
{
  fprintf (stream, "%s\n\n",
           _ ("Usage: trailglass-cli COMMAND [ARGUMENT...]\nAudit trail review for clinical "
              "trials, offline."));
  for (gsize i = 0; i < G_N_ELEMENTS (commands); i++)
    fprintf (stream, "  %-12s %s\n", commands[i]->name, _ (commands[i]->summary));
  fprintf (stream,
           "\n%s\n"
           "  trailglass-cli sample demo\n"
           "  trailglass-cli import demo.trailglass demo\n"
           "  trailglass-cli findings demo.trailglass\n\n%s\n",
           _ ("Examples:"),
           _ ("“trailglass-cli COMMAND --help” gives a command's options and examples.\n"
              "Exit status: 0 done; 1 failed or not verified; 2 usage; 3 stored, with records "
              "rejected."));
}

int
main (int argc, char **argv)
{
  tg_i18n_init ();
  g_set_prgname ("trailglass-cli");
  tg_stop_on_mishaps (NULL);

  for (gsize i = 0; argc > 1 && i < G_N_ELEMENTS (commands); i++)
    if (g_str_equal (argv[1], commands[i]->name))
      {
        const int status = (int) tg_command_execute (commands[i], argv + 1);

        tg_stop_if_files_changed ();
        return status;
      }

  if (argc > 1 && g_str_equal (argv[1], "--version"))
    tg_print_line ("trailglass-cli %s", TG_VERSION);
  else if (argc > 1
           && g_strv_contains ((const char *const[]){ "--help", "-h", "help", NULL }, argv[1]))
    print_help (stdout);
  else
    {
      if (argc > 1)
        tg_warn_line (_ ("trailglass-cli: there is no command “%s”."), argv[1]);
      print_help (stderr);
      return TG_EXIT_USAGE;
    }
  return TG_EXIT_DONE;
}
