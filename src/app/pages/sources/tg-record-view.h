/* A dataset's rows, or a file's rejected records with the original of the selected one. */
#pragma once

#include "app/models/tg-session.h"

/* Both borrow from the session's present trail, and keep it alive. */
GtkWidget *tg_record_view_new_for_dataset (TgSession *session, const TgDataset *dataset);
GtkWidget *tg_record_view_new_for_rejections (TgSession *session, const TgSource *source);
