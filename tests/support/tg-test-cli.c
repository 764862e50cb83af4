#include "support/tg-test-cli.h"

#include "support/tg-test.h"

#include <glib/gstdio.h>
#include <sys/mman.h>
#include <sys/wait.h>

/* The run's standard streams, by their numbers. They are files in memory, so that no fault strikes
 * them and no folder shows them. */
static int streams[3];

void
outcome_clear (Outcome *self)
{
  g_free (self->out);
  g_free (self->err);
}

static GSubprocess *
get_server (void)
{
  static GSubprocess *server;
  g_autoptr (GSubprocessLauncher) launcher = NULL;

  if (server != NULL)
    return server;
  launcher =
      g_subprocess_launcher_new (G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE);
  g_subprocess_launcher_setenv (launcher, "TG_FORK_SERVER", "1", TRUE);
  g_subprocess_launcher_setenv (launcher, "LD_BIND_NOW", "1", TRUE);
  server = g_subprocess_launcher_spawn (launcher, NULL, tg_test_get_cli (), NULL);
  g_assert_nonnull (server);
  return server;
}

static char *
dup_stream_path (int number)
{
  return g_strdup_printf ("/proc/%d/fd/%d", getpid (), streams[number]);
}

static void
add_text (GString *request, const char *start, const char *end)
{
  g_string_append_printf (request, "%s%s%c", start, end, '\0');
}

static void
add_texts (GString *request, const char *const *texts)
{
  for (; texts != NULL && *texts != NULL; texts++)
    add_text (request, *texts, "");
}

void
tg_test_begin_cli (const char *arguments, Surroundings surroundings)
{
  GOutputStream *requests = g_subprocess_get_stdin_pipe (get_server ());
  const char *input = surroundings.input != NULL ? surroundings.input : "";
  g_autofree char *scratch = tg_test_scratch_path (".");
  g_autofree char *line = g_strconcat ("program ", arguments, NULL);
  g_autoptr (GString) request = g_string_new (NULL);
  g_auto (GStrv) environment = g_get_environ ();
  g_auto (GStrv) argv = NULL;

  g_assert_true (g_shell_parse_argv (line, NULL, &argv, NULL));
  add_text (request, scratch, "");
  for (int number = STDIN_FILENO; number <= STDERR_FILENO; number++)
    {
      g_autofree char *path = NULL;

      streams[number] = memfd_create ("stream", MFD_CLOEXEC);
      path = dup_stream_path (number);
      add_text (request,
                number != STDIN_FILENO && surroundings.terminal != NULL ? surroundings.terminal
                                                                        : path,
                "");
    }
  g_assert_cmpint (write (streams[STDIN_FILENO], input, strlen (input)), ==, strlen (input));
  add_texts (request, (const char *const *) environment);
  add_text (request, "XDG_DATA_HOME=", g_get_user_data_dir ());
  add_text (request, "XDG_STATE_HOME=", g_get_user_state_dir ());
  add_text (request, "XDG_CONFIG_HOME=", g_get_user_config_dir ());
  add_texts (request, surroundings.settings);
  add_text (request, "", "");
  add_texts (request, (const char *const *) argv + 1);
  g_assert_true (g_output_stream_printf (requests, NULL, NULL, NULL, "%zu\n", request->len));
  g_assert_true (
      g_output_stream_write_all (requests, request->str, request->len, NULL, NULL, NULL));
}

static char *
take_stream (int number)
{
  g_autofree char *path = dup_stream_path (number);
  char *text = NULL;

  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  g_assert_true (g_utf8_validate (text, -1, NULL));
  g_close (streams[number], NULL);
  return text;
}

Outcome
tg_test_end_cli (void)
{
  char answer[16] = "";
  int status;

  g_assert_cmpint (g_input_stream_read (g_subprocess_get_stdout_pipe (get_server ()), answer,
                                        sizeof answer - 1, NULL, NULL),
                   >, 0);
  status = (int) g_ascii_strtoll (answer, NULL, 10);
  g_close (streams[STDIN_FILENO], NULL);
  return (Outcome){ WIFEXITED (status) ? WEXITSTATUS (status) : -WTERMSIG (status),
                    take_stream (STDOUT_FILENO), take_stream (STDERR_FILENO) };
}

Outcome
tg_test_run_cli (const char *arguments, Surroundings surroundings)
{
  tg_test_begin_cli (arguments, surroundings);
  return tg_test_end_cli ();
}
