/* Asks for what an import could not tell from the files: date order, encoding or password. */
#pragma once

#include "app/models/tg-opening.h"

#include <adwaita.h>

/* Takes @answered. */
typedef void (*TgRetryFunc) (GtkWindow *parent, TgOpening *answered);

/* FALSE if no answer could mend @error. Calls @retry unless the question is dismissed. */
gboolean tg_import_question_ask (GtkWindow *parent, const TgOpening *failed, const GError *error,
                                 TgRetryFunc retry);
