/* Passphrase input. It is read unbuffered, so no copy stays behind in stdio. */
#include "cli/tg-passphrase.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "identity/tg-signature.h"

#include <signal.h>
#include <sodium.h>
#include <termios.h>
#include <unistd.h>

#define MAX_PASSPHRASE_BYTES 1024

static struct termios usual_terminal;

static void
restore_terminal_and_stop (int signal_number)
{
  tcsetattr (STDIN_FILENO, TCSAFLUSH, &usual_terminal);
  raise (signal_number);
}

static gboolean
read_line (TgPassphrase *line, GError **error)
{
  gsize length = 0;

  while (read (STDIN_FILENO, &line[length], 1) == 1 && line[length] != '\n')
    if (line[length] == '\0' || ++length > MAX_PASSPHRASE_BYTES)
      return tg_fail (error, TG_ERROR_INVALID, _ ("A passphrase is text of at most %d bytes."),
                      MAX_PASSPHRASE_BYTES);

  if (length > 0 && line[length - 1] == '\r')
    length--;
  line[length] = '\0';
  return length > 0
         || tg_fail (
             error, TG_ERROR_INVALID,
             _ ("No passphrase was given. Type it, or send it as a line of standard input."));
}

static gboolean
read_line_unseen (const char *prompt, TgPassphrase *line, GError **error)
{
  const struct sigaction restore = { .sa_handler = restore_terminal_and_stop,
                                     .sa_flags = SA_RESETHAND };
  struct sigaction usual_interrupt, usual_termination;
  struct termios silent = usual_terminal;
  gboolean was_read;

  silent.c_lflag = (silent.c_lflag & ~(tcflag_t) ECHO) | ECHONL;
  sigaction (SIGINT, &restore, &usual_interrupt);
  sigaction (SIGTERM, &restore, &usual_termination);
  tcsetattr (STDIN_FILENO, TCSANOW, &silent);

  g_printerr ("%s", prompt);
  was_read = read_line (line, error);

  /* The rest of an overlong passphrase must not reach the shell. */
  tcsetattr (STDIN_FILENO, was_read ? TCSANOW : TCSAFLUSH, &usual_terminal);
  sigaction (SIGINT, &usual_interrupt, NULL);
  sigaction (SIGTERM, &usual_termination, NULL);
  return was_read;
}

TgPassphrase *
tg_passphrase_read_with_prompt (const char *prompt, GError **error)
{
  const gboolean is_terminal = tcgetattr (STDIN_FILENO, &usual_terminal) == 0;
  g_autoptr (TgPassphrase) line = NULL;

  tg_sodium_ensure ();
  line = sodium_malloc (MAX_PASSPHRASE_BYTES + 1);
  if (line == NULL)
    g_error ("out of guarded memory");
  if (is_terminal ? !read_line_unseen (prompt, line, error) : !read_line (line, error))
    return NULL;
  return g_steal_pointer (&line);
}

TgPassphrase *
tg_passphrase_read (const char *id, GError **error)
{
  g_autofree char *prompt = g_strdup_printf (_ ("Passphrase of %s: "), id);

  return tg_passphrase_read_with_prompt (prompt, error);
}

TgPassphrase *
tg_passphrase_read_new (const char *id, GError **error)
{
  g_autofree char *prompt = g_strdup_printf (_ ("New passphrase for %s: "), id);
  g_autoptr (TgPassphrase) first = tg_passphrase_read_with_prompt (prompt, error);
  g_autoptr (TgPassphrase) second = NULL;

  if (first == NULL || !isatty (STDIN_FILENO))
    return g_steal_pointer (&first);

  second = tg_passphrase_read_with_prompt (_ ("The same again: "), error);
  if (second == NULL)
    return NULL;
  if (!g_str_equal (first, second))
    {
      tg_fail (error, TG_ERROR_INVALID, _ ("The two passphrases differ. Try again."));
      return NULL;
    }
  return g_steal_pointer (&first);
}

void
tg_passphrase_free (TgPassphrase *self)
{
  sodium_free (self);
}
