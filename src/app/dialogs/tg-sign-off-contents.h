/* What a sign-off is about to record: the open items, the changes since the last one, and the
 * checks that did not run. */
#pragma once

#include "case/snapshot/tg-snapshot.h"

#include <adwaita.h>

#define TG_TYPE_SIGN_OFF_CONTENTS (tg_sign_off_contents_get_type ())
G_DECLARE_FINAL_TYPE (TgSignOffContents, tg_sign_off_contents, TG, SIGN_OFF_CONTENTS, AdwBin)

/* @from and @to are as typed, and either may be empty. */
void tg_sign_off_contents_show (TgSignOffContents *self, TgSnapshot *snapshot, const char *from,
                                const char *to);
