/* All work on other threads, below the window: a job beside the caller, and on top of that a range
 * shared among the cores, and a pipe. Each thread speaks the language of the one that started it.
 */
#pragma once

#include <glib.h>

typedef struct _TgJob TgJob;

TgJob *tg_job_start (GThreadFunc func, gpointer data);

/* Waits for the job, frees it, and gives what its function returned. */
gpointer tg_job_finish (TgJob *self);

/* A pointer of this thread's, which each job that it starts inherits. tg-plan-reads.h owns it. */
gpointer tg_job_get_context (void);
void tg_job_set_context (gpointer context);

#define TG_MOST_WORKERS 8

/* Rows enough to be worth a thread. A multiple of 64, so that no two shares of packed bits meet
 * inside a word. */
#define TG_ROWS_PER_SHARE 65536U

/* @worker is below TG_MOST_WORKERS, and no two calls with the same one overlap. */
typedef void (*TgShareFunc) (guint begin, guint end, guint worker, gpointer data);

guint tg_parallel_count_workers (void);

/* Covers 0 up to @length in shares of @grain, begun in rising order, and returns when all are
 * done. The calling thread is worker 0; a lone share starts no other. */
void tg_parallel_for (guint length, guint grain, TgShareFunc func, gpointer data);

/* Items that are made on every core, and taken in order on the calling thread. Each has one of
 * tg_parallel_count_slots() slots to itself, from its making until it has been taken. */
typedef void (*TgMakeFunc) (guint index, guint slot, gpointer data);
typedef gboolean (*TgTakeFunc) (guint index, guint slot, gpointer data);

guint tg_parallel_count_slots (void);

/* Stops with FALSE once @take gives that. */
gboolean tg_parallel_in_order (guint length, TgMakeFunc make, TgTakeFunc take, gpointer data);

/* The most items that wait in a pipe or are being consumed. */
#define TG_PIPE_DEPTH 4

typedef struct _TgPipe TgPipe;

/* @consume gets each item in turn, on a thread that the first item starts. */
TgPipe *tg_pipe_new (GFunc consume, gpointer data);

/* Drains it first. */
void tg_pipe_free (TgPipe *self);

/* Waits for room, so a producer that goes round TG_PIPE_DEPTH + 1 buffers finds the next free. */
void tg_pipe_push (TgPipe *self, gpointer item);

/* Whether a push would wait: the producer might do some of the consumer's work meanwhile. */
gboolean tg_pipe_is_full (TgPipe *self);

/* Returns once every item has been consumed. */
void tg_pipe_drain (TgPipe *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgPipe, tg_pipe_free)
