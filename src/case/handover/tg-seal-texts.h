/* The files of a seal that can be read without the program. Each takes the whole snapshot. */
#pragma once

#include "case/snapshot/tg-snapshot.h"

const char *tg_seal_get_instructions (void);

/* Checks an unpacked seal with openssl. */
char *tg_seal_dup_script (void);

/* A JSON array, one finding to a line. */
char *tg_seal_dup_findings (const TgSnapshot *whole);

char *tg_seal_dup_decisions (const TgSnapshot *whole, const TgLogReport *log,
                             const TgLogEntry *sealing);
