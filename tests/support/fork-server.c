/* Part of the library in shortcuts.c. Loading its sixty libraries is half of a short command's
 * time, so with $TG_FORK_SERVER a program is loaded once, and forks a run for each request on its
 * input.
 *
 * A request is a line with its length in bytes, and then texts that each end in NUL: the working
 * folder, the files for standard input, output and error, its environment as NAME=VALUE, an empty
 * text, and the arguments. The answer is a line with the run's wait status. */
#include <dlfcn.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#define VARIABLE "TG_FORK_SERVER"

typedef int (*Main) (int argc, char **argv, char **environment);

static char request[1 << 20];
static char *arguments[1 << 16];

/* Its length; 0 at the end. Nothing is buffered, since a run would inherit that. */
static size_t
read_request (void)
{
  size_t length = 0;
  char digit;

  while (read (STDIN_FILENO, &digit, 1) == 1 && digit != '\n')
    length = 10 * length + (size_t) (digit - '0');
  if (length > sizeof request)
    abort ();
  for (size_t done = 0; done < length;)
    {
      const ssize_t count = read (STDIN_FILENO, request + done, length - done);

      if (count <= 0)
        abort ();
      done += (size_t) count;
    }
  return length;
}

static char *
next (char *text)
{
  return text + strlen (text) + 1;
}

/* Returns the number of arguments. It opens the files itself, so that no fault is counted. */
static int
become_run (size_t length)
{
  char *text = next (request);
  int count = 1;

  if (chdir (request) != 0)
    abort ();
  for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++, text = next (text))
    {
      const int file = (int) syscall (SYS_openat, AT_FDCWD, text,
                                      stream == STDIN_FILENO ? O_RDONLY : O_WRONLY | O_TRUNC);

      if (dup2 (file, stream) < 0)
        abort ();
      close (file);
    }
  clearenv ();
  for (; *text != '\0'; text = next (text))
    putenv (text);
  for (text = next (text); text < request + length; text = next (text))
    arguments[count++] = text;
  return count;
}

/* Returns only in a run. */
static int
serve (void)
{
  for (size_t length; (length = read_request ()) > 0;)
    {
      const pid_t run = fork ();
      int status;

      if (run == 0)
        return become_run (length);
      if (waitpid (run, &status, 0) != run)
        abort ();
      dprintf (STDOUT_FILENO, "%d\n", status);
    }
  _exit (EXIT_SUCCESS);
}

static Main real_main;
static bool is_sanitized;

static void
leave (int status, void *unused)
{
  fflush (NULL);
  _exit (status);
}

/* The libraries' destructors would touch a page of each, to no end. A sanitizer needs its own. */
static int
run_and_leave (int argc, char **argv, char **environment)
{
  if (!is_sanitized)
    on_exit (leave, NULL);
  return real_main (argc, argv, environment);
}

/* The GNU C library calls main() from this. */
/* NOLINTBEGIN(bugprone-reserved-identifier) */
int __libc_start_main (Main run, int argc, char **argv, void *init, void *fini, void *loader_fini,
                       void *stack_end);

int
__libc_start_main (Main run, int argc, char **argv, void *init, void *fini, void *loader_fini,
                   void *stack_end)
{
  __typeof__ (&__libc_start_main) start = dlsym (RTLD_NEXT, "__libc_start_main");

  if (getenv (VARIABLE) != NULL)
    {
      is_sanitized = dlsym (RTLD_DEFAULT, "__sanitizer_set_report_path") != NULL;
      arguments[0] = argv[0];
      argc = serve ();
      argv = arguments;
      real_main = run;
      run = run_and_leave;
    }
  return start (run, argc, argv, init, fini, loader_fini, stack_end);
}
/* NOLINTEND(bugprone-reserved-identifier) */
