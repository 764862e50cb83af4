/* Small cases with two findings, and two people to sign in them. */
#pragma once

#include "case/handover/tg-case-handover.h"
#include "case/handover/tg-seal.h"
#include "case/review/tg-case-workflow.h"
#include "case/review/tg-review-state.h"
#include "case/tg-case-fixture.h"

#define TRAIL                                                                                      \
  HEADER ENTRY CHANGE OTHER_ENTRY                                                                  \
      "2024-03-04 09:00:00,002,VS,PULSE,ITEM_VALUE_MODIFIED,64,66,,crc1\n"

const TgIdentity *monitor (void);
const TgIdentity *manager (void);

/* Names are of scratch files, and paths last as long as the program. */
const char *scratch (const char *name);
TgCase *make_case (const char *name, const char *package);
TgCase *open_case (const char *name);
TgCase *copy_case (const char *from, const char *to);

/* Valid while the case is unchanged. */
const TgSnapshot *now (TgCase *opened);

/* A list of one id, which lasts. */
const char *const *finding (TgCase *opened, guint position);
const TgQueueItem *item_at (TgCase *opened, guint position);

void decide (TgCase *opened, guint position, const TgIdentity *signer, TgVerdict verdict);
TgIntake hand_over (TgCase *from, TgCase *to);

/* Runs a shell script in the scratch folder, and returns whether it succeeded. */
gboolean run_script (const char *script);

/* Every problem that verification finds, one to a line. It lasts. */
const char *list_problems (const char *name);

/* Asserts, and clears, @error. */
void assert_refused (gboolean succeeded, GError **error, const char *words);
