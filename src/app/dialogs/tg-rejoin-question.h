/* Offers to rejoin a case that did not open because another copy had replaced it. */
#pragma once

#include "app/dialogs/import/tg-import-question.h"

/* If the user agrees, calls @retry with a copy of @opening that rejoins first. */
void tg_rejoin_question_ask (GtkWindow *parent, const TgOpening *opening, const GError *error,
                             TgRetryFunc retry);
