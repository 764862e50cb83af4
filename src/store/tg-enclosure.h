/* Follows the fields in their order, and knows for each what was done to the records around it:
 * the deletions, restorations and marks of its group, form, visit, subject, site and study. */
#pragma once

#include "store/tg-fields.h"

typedef struct
{
  TgRows rows;       /* Oldest first. They last until the next move. */
  gboolean deletes;  /* Some of them delete or restore. */
  gboolean is_new;   /* They may differ from those of the field before. */
  gboolean is_study; /* The field is the study's own, so its marks are among these. */
} TgAround;

typedef struct _TgEnclosure TgEnclosure;

TgEnclosure *tg_enclosure_new (const TgTrail *trail);
void tg_enclosure_free (TgEnclosure *self);

/* @field is not below the last one. Skipping whole subjects costs nothing. */
const TgAround *tg_enclosure_move (TgEnclosure *self, guint field);
