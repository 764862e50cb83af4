/* The steps that end a review, where each stands, and which to take next. */
#pragma once

#include "case/review/tg-review-state.h"

typedef enum
{
  TG_CLOSE_OUT_QUEUE,
  TG_CLOSE_OUT_ACTIONS,
  TG_CLOSE_OUT_SIGN_OFF,
  TG_CLOSE_OUT_REPORT,
  TG_CLOSE_OUT_SEAL,
  TG_N_CLOSE_OUT_STEPS
} TgCloseOutStep;

/* "sign-off", which is permanent; and "Sign off the review", translated. */
const char *tg_close_out_step_get_name (TgCloseOutStep step);
const char *tg_close_out_step_get_label (TgCloseOutStep step);

typedef enum
{
  TG_CLOSE_OUT_TO_DO,
  TG_CLOSE_OUT_OVERDUE,
  TG_CLOSE_OUT_OUTDATED, /* It was done, and the case has changed since. */
  TG_CLOSE_OUT_DONE,
  TG_CLOSE_OUT_NOT_SHOWN, /* It concerns every site, and the reader is limited to some. */
} TgCloseOutState;

/* "to-do", which is permanent; and its translation for people. */
const char *tg_close_out_state_get_name (TgCloseOutState state);
const char *tg_close_out_state_get_label (TgCloseOutState state);

typedef struct
{
  TgCloseOutState state;
  char *summary; /* Sentences on where it stands, and so on why it is next. */
  GStrv changes; /* Sentences on what has outdated it; NULL unless something has. */
} TgCloseOutStatus;

typedef struct
{
  TgCloseOutStatus steps[TG_N_CLOSE_OUT_STEPS];

  /* The first that is not done, or TG_N_CLOSE_OUT_STEPS. What a current sign-off has recorded as
   * open comes after the report and the seal. */
  TgCloseOutStep next;
} TgCloseOut;

/* It needs the checks, and takes a pass over the queue and the log. */
TgCloseOut *tg_close_out_new (const TgSnapshot *snapshot);
void tg_close_out_free (TgCloseOut *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgCloseOut, tg_close_out_free)
