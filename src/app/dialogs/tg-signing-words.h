/* What a signer is told about the signature that they are about to give. */
#pragma once

#include "app/models/tg-signing-job.h"

/* The texts are untranslated. */
typedef struct
{
  const char *title;
  const char *meaning;
  const char *explanation; /* NULL where findings are described instead. */
} TgSigningWords;

const TgSigningWords *tg_signing_kind_get_words (TgSigningKind kind);

/* The summary of one TgQueueItem, or how many there are of each check. */
char *tg_signing_describe_items (const TgQueue *queue, const GPtrArray *items);
