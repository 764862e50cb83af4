/* How files join the evidence: they are gathered in incoming/ and moved over before the log names
 * them. Whatever stops that midway is put right, at once or by the next program to open the case.
 */
#pragma once

#include "case/tg-case.h"
#include "core/tg-durable.h"

/* The lock that a change to evidence, plan or index holds. It waits for other programs. */
TgFolderLock *tg_case_lock (const TgCase *self, const TgProgress *progress, GError **error);

/* The next four need that lock. Recover first; beginning then makes incoming/, for files named by
 * their SHA-256. */
gboolean tg_incoming_begin (TgCase *self, GError **error);

/* Moves them to the evidence. Known files replace their twins, which mends lost or altered ones. */
gboolean tg_incoming_store (TgCase *self, GError **error);

/* Removes incoming/ and, after a failure, whatever it added to the evidence. */
void tg_incoming_end (TgCase *self, gboolean has_succeeded);

/* Clears up after a program that was killed, also in a folder that never became a case. */
void tg_incoming_recover (TgCase *self);

/* The same without the lock. It leaves a case alone that another program is changing. */
void tg_incoming_recover_if_idle (TgCase *self);
