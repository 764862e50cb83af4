/* Runs slow work off the main thread. */
#pragma once

#include "core/tg-progress.h"

typedef struct
{
  /* On a worker thread, where it must leave widgets alone. It keeps its results in @job. */
  gboolean (*work) (gpointer job, const TgProgress *progress, GError **error);

  /* On the main thread. @error is NULL on success. Work that succeeded although it was cancelled
   * counts as a success, so a superseded query must test its own cancellable. */
  void (*done) (gpointer owner, gpointer job, const GError *error);

  /* On the main thread, a few times a second. May be NULL. */
  void (*report) (gpointer owner, const char *stage, double fraction);

  GDestroyNotify free_job; /* On the main thread. May be NULL. */
} TgWorker;

/* Takes @job. @worker must be static. @owner, a GObject, is held weakly: once it is disposed,
 * neither done nor report is called. @cancellable may be NULL. */
void tg_worker_run (const TgWorker *worker, gpointer owner, gpointer job,
                    GCancellable *cancellable);

/* Cancels what *@slot stood for and puts a new cancellable in its place, which it lends. */
GCancellable *tg_worker_supersede (GCancellable **slot);
