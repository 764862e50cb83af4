/* What a sign-off would record if it were signed now, as far as its reader may see. */
#pragma once

#include "case/snapshot/tg-snapshot.h"

typedef enum
{
  TG_PREVIEW_UNDECIDED,
  TG_PREVIEW_ACTIONS,
  TG_PREVIEW_CHANGES,
  TG_PREVIEW_UNRUN_CHECKS,
  TG_N_PREVIEW_PARTS
} TgPreviewPart;

/* "undecided", which is permanent. */
const char *tg_preview_part_get_name (TgPreviewPart part);

typedef struct
{
  const char *id; /* Of an episode, finding or check; NULL for a change. From the snapshot. */
  char *title;
  char *detail; /* May be NULL. */
  gboolean is_overdue;
} TgPreviewLine;

typedef struct
{
  char *headings[TG_N_PREVIEW_PARTS]; /* "3 episodes are undecided", or that there are none. */
  GArray *lines[TG_N_PREVIEW_PARTS];  /* TgPreviewLine */
} TgSignOffPreview;

/* Both bounds count, and either may be TG_TIME_NONE. It needs the checks, and can be slow. */
TgSignOffPreview *tg_sign_off_preview_new (const TgSnapshot *snapshot, TgTime from, TgTime to);
void tg_sign_off_preview_free (TgSignOffPreview *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgSignOffPreview, tg_sign_off_preview_free)
