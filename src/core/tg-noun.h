/* What stands under a figure on a tile, in the number that the figure asks for: "1 Site". */
#pragma once

#include <glib.h>

typedef enum
{
  TG_NOUN_ADVERSE_EVENT,
  TG_NOUN_CHANGE,
  TG_NOUN_CORRECTION,
  TG_NOUN_DATASET,
  TG_NOUN_DELETION,
  TG_NOUN_EPISODE,
  TG_NOUN_EVENT,
  TG_NOUN_OPEN_QUERY,
  TG_NOUN_QUERY,
  TG_NOUN_SIGNATURE,
  TG_NOUN_SITE,
  TG_NOUN_STAFF,
  TG_NOUN_SUBJECT,
  TG_NOUN_USER,
  TG_NOUN_VALUE_ENTERED,
  TG_NOUN_VISIT,
  TG_NOUN_WAITING_EPISODE,
  TG_N_NOUNS
} TgNoun;

const char *tg_noun_get_label (TgNoun noun, guint64 count);
