/* Passphrase input. It is read unbuffered, so no copy stays behind in stdio. */
#include "cli/tg-passphrase.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-terminal.h"
#include "identity/tg-signature.h"

#include <sodium.h>

#define MAX_PASSPHRASE_BYTES 1024

static gboolean
read_line (TgPassphrase *line, GError **error)
{
  gsize length = 0;

  while (tg_terminal_read_byte (&line[length]) && line[length] != '\n')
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
ask (const char *prompt, TgPassphrase *line, GError **error)
{
  gboolean was_read;

  if (!tg_terminal_hide_typing ())
    return read_line (line, error);
  g_printerr ("%s", prompt);
  was_read = read_line (line, error);

  /* The rest of an overlong passphrase must not reach the shell. */
  tg_terminal_show_typing (!was_read);
  return was_read;
}

TgPassphrase *
tg_passphrase_read_with_prompt (const char *prompt, GError **error)
{
  g_autoptr (TgPassphrase) line = NULL;

  tg_sodium_ensure ();
  line = sodium_malloc (MAX_PASSPHRASE_BYTES + 1);
  if (line == NULL)
    g_error ("out of guarded memory");
  if (!ask (prompt, line, error))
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

  if (first == NULL || !tg_is_terminal (stdin))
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
