/* Runs slow work on another thread, and hands its result to a widget that may since have gone. */
#pragma once

#include "core/tg-progress.h"

#include <glib-object.h>

typedef struct
{
  /* On the worker. It reads and fills @job, and leaves widgets alone. */
  gboolean (*run) (gpointer job, const TgProgress *progress, GError **error);

  /* On the main thread, unless the owner is gone. @error is NULL on success. */
  void (*done) (gpointer owner, gpointer job, const GError *error);

  /* On the main thread, a few times a second; may be NULL. */
  void (*progress) (gpointer owner, const char *stage, double fraction);

  GDestroyNotify free_job;
} TgWork;

/* Takes @job. If @latest is given, the work that it held is cancelled and never reported, and it
 * then holds this work's cancellable. */
void tg_work_start (const TgWork *work, gpointer owner, gpointer job, GCancellable **latest);

/* With fewer events, nobody waits noticeably for any work. */
#define TG_MANY_EVENTS 200000

/* For work that nobody is waiting for. It begins once all other work has been reported. */
void tg_work_start_in_background (const TgWork *work, gpointer owner, gpointer job,
                                  GCancellable **latest);

/* Cancels the work that @latest holds, if any. It is never reported. */
void tg_work_cancel (GCancellable **latest);

/* Calls @free_data on a worker, a little later, as freeing a large case would stall the window.
 * By then the widgets and jobs that shared @data have let go of it. @data may be NULL. */
void tg_work_discard (gpointer data, GDestroyNotify free_data);

/* Whether any work has yet to be reported. */
gboolean tg_work_is_pending (void);

/* The same, but for that in the background. */
gboolean tg_work_is_awaited (void);
