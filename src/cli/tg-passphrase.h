/* Reads a passphrase from the terminal without showing it, or else from a line of stdin. */
#pragma once

#include <glib.h>

/* A string in guarded memory, wiped when freed. */
typedef char TgPassphrase;

TgPassphrase *tg_passphrase_read (const char *id, GError **error);
TgPassphrase *tg_passphrase_read_with_prompt (const char *prompt, GError **error);

/* On a terminal, asks twice. */
TgPassphrase *tg_passphrase_read_new (const char *id, GError **error);

void tg_passphrase_free (TgPassphrase *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgPassphrase, tg_passphrase_free)
