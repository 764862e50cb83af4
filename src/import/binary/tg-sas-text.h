/* Decodes the text of a SAS dataset. UTF-8 is taken as it is, whatever the file declares. */
#pragma once

#include "import/tg-reader.h"

typedef struct
{
  const TgInput *input;
  const char *declared; /* May be NULL. */
  GStringChunk *strings;
  gboolean has_assumed;
  gboolean has_cut_character;
} TgSasDecoder;

void tg_sas_decoder_init (TgSasDecoder *self, const TgInput *input);
void tg_sas_decoder_clear (TgSasDecoder *self);

/* @variable and @row, from 1, are for the message. */
gboolean tg_sas_decoder_append (TgSasDecoder *self, GString *out, TgText text, const char *variable,
                                guint64 row, GError **error);

/* A name or label, which is not worth refusing the data for. NULL if empty. */
const char *tg_sas_decoder_keep (TgSasDecoder *self, TgText text);

/* Notes whatever had to be assumed. */
void tg_sas_decoder_report (const TgSasDecoder *self, TgSink *sink);
