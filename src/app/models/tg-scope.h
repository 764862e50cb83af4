/* The session's scope at one moment, and what a page works out from it on a worker. */
#pragma once

#include "analysis/indicators/tg-deliveries.h"
#include "app/models/tg-session.h"

typedef struct
{
  TgSnapshot *snapshot;
  TgFilter *filter;
  GArray *rows;
} TgScope;

/* Slow: for a worker. */
TgSelection *tg_scope_select (const TgScope *self);

typedef struct
{
  /* On the worker. */
  gpointer (*compute) (const TgScope *scope, TgSplit by);
  GDestroyNotify free_value;

  /* On the main thread, once a new value is in place. */
  void (*show) (gpointer page);
} TgScopeTask;

/* A member of a page: the latest value of its task, which runs only while the page is on screen. */
typedef struct
{
  const TgScopeTask *task;
  GtkWidget *page;
  TgSession *session;
  GCancellable *working;
  TgSplit wanted_by; /* The page sets it. */

  /* What @value was computed from. Both pointers are NULL while there is none. */
  TgScope *scope;
  TgSplit by;
  gpointer value;
} TgScopeResult;

/* @page holds a reference to @session. */
void tg_scope_result_init (TgScopeResult *self, const TgScopeTask *task, gpointer page,
                           TgSession *session);

/* Drops the value, and cancels any work. It can be updated again. */
void tg_scope_result_clear (TgScopeResult *self);

/* Whether the value is of the study and the rows that the session shows, grouped as wanted. */
gboolean tg_scope_result_is_current (const TgScopeResult *self);

/* Starts the task if the page is on screen and the value is not current. */
void tg_scope_result_update (TgScopeResult *self);
