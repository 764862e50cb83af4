/* For POSIX. */
#include "core/tg-terminal.h"

#include "core/tg-atomic-file.h"
#include "core/tg-language.h"

#include <gio/gunixoutputstream.h>
#include <signal.h>
#include <termios.h>
#include <unistd.h>

static struct termios usual_terminal;
static struct sigaction usual_interrupt, usual_termination;

static GCancellable *interruption; /* NULL where the work may simply be ended. */
static int interrupted_status;

gboolean
tg_is_terminal (FILE *stream)
{
  return isatty (fileno (stream));
}

GOutputStream *
tg_terminal_open_output (void)
{
  return g_unix_output_stream_new (STDOUT_FILENO, FALSE);
}

gboolean
tg_terminal_read_byte (char *byte)
{
  return read (STDIN_FILENO, byte, 1) == 1;
}

static void
restore_terminal_and_stop (int signal_number)
{
  tcsetattr (STDIN_FILENO, TCSAFLUSH, &usual_terminal);
  raise (signal_number);
}

gboolean
tg_terminal_hide_typing (void)
{
  const struct sigaction restore = { .sa_handler = restore_terminal_and_stop,
                                     .sa_flags = SA_RESETHAND };
  struct termios silent;

  if (tcgetattr (STDIN_FILENO, &usual_terminal) != 0)
    return FALSE;
  silent = usual_terminal;
  silent.c_lflag = (silent.c_lflag & ~(tcflag_t) ECHO) | ECHONL;
  sigaction (SIGINT, &restore, &usual_interrupt);
  sigaction (SIGTERM, &restore, &usual_termination);
  tcsetattr (STDIN_FILENO, TCSANOW, &silent);
  return TRUE;
}

void
tg_terminal_show_typing (gboolean discards_unread)
{
  tcsetattr (STDIN_FILENO, discards_unread ? TCSAFLUSH : TCSANOW, &usual_terminal);
  sigaction (SIGINT, &usual_interrupt, NULL);
  sigaction (SIGTERM, &usual_termination, NULL);
}

/* Cancelling takes locks, so a thread does it in place of a signal handler. */
static gpointer
await_interruption (gpointer signals)
{
  int number = 0;

  sigwait (signals, &number);
  if (interruption != NULL)
    {
      g_cancellable_cancel (interruption);
      sigtimedwait (signals, NULL, &(struct timespec){ .tv_sec = 5 });
    }
  tg_atomic_files_discard ();
  _exit (interrupted_status);
}

void
tg_terminal_tidy_on_interruption (GCancellable *cancellable, int status)
{
  static sigset_t signals;

  /* The thread outlives the caller. */
  g_set_object (&interruption, cancellable);
  interrupted_status = status;
  sigemptyset (&signals);
  sigaddset (&signals, SIGHUP);
  sigaddset (&signals, SIGINT);
  sigaddset (&signals, SIGTERM);
  pthread_sigmask (SIG_BLOCK, &signals, NULL);
  g_thread_unref (tg_thread_new ("interruption", await_interruption, &signals));
}
