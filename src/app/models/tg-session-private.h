#pragma once

#include "app/models/tg-session.h"

struct _TgSession
{
  GObject parent_instance;

  TgCase *opened;
  TgSnapshot *snapshot;
  GArray *places; /* Oldest first. */
  guint position;
  GArray *rows;
  GArray *all_rows; /* Once known, so that the pages hold one copy between them. */
  GCancellable *selecting;
  gboolean is_selecting;
  gboolean site_time;
  gboolean is_checked;
  gboolean is_locked;
};

/* Selects the rows of the present scope on a worker. */
void tg_session_start_selecting (TgSession *self);

/* tg-session-places.c */
void tg_session_init_places (TgSession *self);
void tg_session_forget_selected_rows (TgSession *self);
