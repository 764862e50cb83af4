/* What a restricted reader sees of an entry that speaks of findings. */
#pragma once

#include "case/blinding/tg-restriction.h"
#include "case/snapshot/tg-snapshot.h"

typedef struct
{
  const TgRestriction *restriction;
  const TgResults *shown;
  const TgSnapshot *whole;
  const TgViewer *viewer;
  GHashTable *withheld_checks;
  GHashTable *own_findings; /* Id to the TgFinding that the reader is shown. */
} TgMasking;

/* People may read what they wrote themselves. */
gboolean tg_masking_is_own (const TgMasking *self, const TgLogEntry *entry);

/* Masks all in @body that someone typed. */
void tg_masking_mask_words (const TgMasking *self, JsonObject *body);

/* Changes @body, a copy of @entry's. Returns whether any of its findings is left. */
gboolean tg_masking_mask_findings (const TgMasking *self, const TgLogEntry *entry,
                                   JsonObject *body);
