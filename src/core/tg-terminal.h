/* The standard streams, typing that is not shown, and Ctrl+C. */
#pragma once

#include <gio/gio.h>
#include <stdio.h>

gboolean tg_is_terminal (FILE *stream);

/* Standard output as it is, which closing the stream leaves open. */
GOutputStream *tg_terminal_open_output (void);

/* Reads standard input unbuffered, so that no copy stays behind. FALSE at its end. */
gboolean tg_terminal_read_byte (char *byte);

/* Returns FALSE, and does nothing, if standard input is no terminal. Typing is shown again if the
 * program is interrupted. */
gboolean tg_terminal_hide_typing (void);
void tg_terminal_show_typing (gboolean discards_unread);

/* From now on, an interruption cancels @cancellable. If that is NULL, or is not heeded in time, or
 * at a second interruption, unfinished files are removed and the program ends with @status. Call it
 * once, before any thread starts. */
void tg_terminal_tidy_on_interruption (GCancellable *cancellable, int status);
