/* Asks for credentials, and brings a command into its case. */
#pragma once

#include "cli/tg-command.h"

/* Opens the log of the command's case and signs @id, which may be NULL, in to it. Where there is no
 * case, it only checks the passphrase. */
gboolean tg_invocation_sign_in (TgInvocation *self, const TgCommand *command, const char *id,
                                GError **error);

/* Logs the opening and takes the reader's snapshot, if they may read. */
gboolean tg_invocation_load (TgInvocation *self, const TgCommand *command, GError **error);

/* Says what is wrong with the case, if one is open, unless that has been said. */
void tg_invocation_warn_of_case (const TgInvocation *self);
