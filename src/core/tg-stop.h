/* Some mishaps strike in the middle of an instruction, where no error can be returned: a mapped
 * file goes away or proves to be damaged, or memory runs out. The program then says so and ends
 * with status 1. A case survives that as it survives a kill. */
#pragma once

#include <glib.h>

typedef enum
{
  TG_STOP_FILE_LOST,
  TG_STOP_NO_MEMORY,
  TG_STOP_INDEX_DAMAGED,
  TG_N_STOPS
} TgStop;

/* For a program's main(), once its language is set. With a @messenger, the program is replaced by
 * that one, whose sole argument tg_stop_parse_argument() understands. */
void tg_stop_on_mishaps (const char *messenger);
gboolean tg_stop_parse_argument (const char *argument, TgStop *reason);

/* Translated. */
const char *tg_stop_get_message (TgStop reason);

/* If memory runs out from now on, @folder and its files are removed, and its parent too if that
 * is then empty. NULL ends that. */
void tg_stop_set_unfinished_folder (const char *folder);

/* Safe on any thread, and in a signal handler. */
G_NORETURN void tg_stop (TgStop reason);

/* Stops if a mapped array's file was rewritten or cut short, which the system does not always
 * report. It takes a few microseconds. */
void tg_stop_if_files_changed (void);
