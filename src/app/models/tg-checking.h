/* Runs the checks of a case that was shown before they had run, and gives the session the findings.
 * It signals "changed" as its status does. */
#pragma once

#include "app/models/tg-session.h"

#define TG_TYPE_CHECKING (tg_checking_get_type ())
G_DECLARE_FINAL_TYPE (TgChecking, tg_checking, TG, CHECKING, GObject)

typedef struct
{
  gboolean is_stopped;
  char *failure;   /* Why they stopped, unless someone asked for it. */
  double fraction; /* Negative while it is not known. */
  gboolean has_summary;
  TgSummary summary; /* Of all that the reader may see. */
} TgCheckingStatus;

/* Starts at once, unless the case is checked already. */
TgChecking *tg_checking_new (TgSession *session);

const TgCheckingStatus *tg_checking_get_status (TgChecking *self);

void tg_checking_stop (TgChecking *self);
void tg_checking_resume (TgChecking *self);
