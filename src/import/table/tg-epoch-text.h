/* Times since 1970 that a program has taken for numbers, and written in its own way. */
#pragma once

#include "core/tg-text.h"

typedef enum
{
  TG_EPOCH_TEXT_OTHER,
  TG_EPOCH_TEXT_EXPANDED,
  TG_EPOCH_TEXT_ROUNDED, /* By a spreadsheet, to a few digits, so by up to hours. */
} TgEpochText;

#define TG_EPOCH_DIGITS_BYTES 32

/* Gives the plain digits of "1.6e+12" or "1,600,000,000,000". */
TgEpochText tg_epoch_text_expand (TgText text, char digits[TG_EPOCH_DIGITS_BYTES]);
