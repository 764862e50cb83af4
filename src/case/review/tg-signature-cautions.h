/* What a reader must be told beside a signature, of whatever kind: that its key had been revoked,
 * that its signer had no authority, or that its time cannot be right. Immutable. */
#pragma once

#include "log/tg-log-entry.h"

typedef struct _TgSignatureCautions TgSignatureCautions;

/* Linear in @entries. One that is dated after @now casts no doubt on those that follow it. With
 * TG_TIME_NONE, none is taken to be. */
TgSignatureCautions *tg_signature_cautions_new (GPtrArray *entries, TgTime now);
void tg_signature_cautions_free (TgSignatureCautions *self);

/* Sentences, or NULL. @entry may also be a masked copy, a cited entry, unsigned or NULL. */
char *tg_signature_cautions_describe (const TgSignatureCautions *self, const TgLogEntry *entry);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgSignatureCautions, tg_signature_cautions_free)
