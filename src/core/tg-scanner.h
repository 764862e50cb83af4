/* Takes characters, words and numbers off the front of a text, or leaves it as it was. Words match
 * in any case. */
#pragma once

#include "core/tg-text.h"

typedef struct
{
  const char *at;
  const char *end;
} TgScanner;

typedef struct
{
  gint64 value;
  int digits;
} TgDigits;

static inline TgText
tg_scanner_get_rest (const TgScanner *scanner)
{
  return (TgText){ scanner->at, (gsize) (scanner->end - scanner->at) };
}

static inline char
tg_scanner_peek (const TgScanner *scanner)
{
  return scanner->at < scanner->end ? *scanner->at : '\0';
}

static inline gboolean
tg_scanner_take (TgScanner *scanner, char wanted)
{
  if (tg_scanner_peek (scanner) != wanted)
    return FALSE;
  scanner->at++;
  return TRUE;
}

static inline gboolean
tg_scanner_take_word (TgScanner *scanner, const char *word)
{
  if (!tg_text_has_prefix_caseless (tg_scanner_get_rest (scanner), word))
    return FALSE;
  scanner->at += strlen (word);
  return TRUE;
}

static inline void
tg_scanner_skip (TgScanner *scanner, const char *characters)
{
  while (tg_scanner_peek (scanner) != '\0'
         && strchr (characters, tg_scanner_peek (scanner)) != NULL)
    scanner->at++;
}

/* Browsers and newer locales put no-break spaces before AM and PM. */
static inline void
tg_scanner_skip_spaces (TgScanner *scanner)
{
  while (tg_scanner_take (scanner, ' ') || tg_scanner_take_word (scanner, "\u00a0")
         || tg_scanner_take_word (scanner, "\u202f"))
    ;
}

static inline TgDigits
tg_scanner_take_number (TgScanner *scanner, int most_digits)
{
  TgDigits number = { 0 };

  for (; number.digits < most_digits && g_ascii_isdigit (tg_scanner_peek (scanner));
       number.digits++)
    number.value = number.value * 10 + (*scanner->at++ - '0');
  return number;
}

/* The digits after a decimal mark, in units of which 10^@places make one. */
static inline gint64
tg_scanner_take_fraction (TgScanner *scanner, int places)
{
  TgDigits fraction;

  if (!tg_scanner_take (scanner, '.') && !tg_scanner_take (scanner, ','))
    return 0;
  fraction = tg_scanner_take_number (scanner, places);
  tg_scanner_skip (scanner, "0123456789");
  for (; fraction.digits < places; fraction.digits++)
    fraction.value *= 10;
  return fraction.value;
}

static inline TgText
tg_scanner_peek_word (const TgScanner *scanner)
{
  TgScanner ahead = *scanner;

  while (g_ascii_isalpha (tg_scanner_peek (&ahead)))
    ahead.at++;
  return (TgText){ scanner->at, (gsize) (ahead.at - scanner->at) };
}
