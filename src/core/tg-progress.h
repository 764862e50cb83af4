/* How long work reports on itself and learns that it should stop. */
#pragma once

#include <gio/gio.h>

/* Called on the working thread. @fraction is of @stage, and negative where unknown. */
typedef void (*TgProgressFunc) (const char *stage, double fraction, gpointer user_data);

/* Any member may be NULL, and so may a pointer to the whole. */
typedef struct
{
  GCancellable *cancellable;
  TgProgressFunc report;
  gpointer user_data;
} TgProgress;

/* Reports, then returns FALSE with G_IO_ERROR_CANCELLED if the work should stop. */
static inline gboolean
tg_progress_step (const TgProgress *progress, const char *stage, double fraction, GError **error)
{
  if (progress == NULL)
    return TRUE;
  if (progress->report != NULL)
    progress->report (stage, fraction, progress->user_data);
  return !g_cancellable_set_error_if_cancelled (progress->cancellable, error);
}
