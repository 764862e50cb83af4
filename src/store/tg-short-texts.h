/* Remembers the codes that short texts were lately given. A trail repeats a few keys endlessly, and
 * this finds one without hashing its bytes or following a pointer. */
#pragma once

#include "store/tg-dictionary.h"

#define TG_SHORT_TEXT_BITS 8

typedef struct
{
  guint64 words[3]; /* With the length, they cover every byte. */
  guint32 length;
  TgCode code;
} TgShortText;

/* All zeroes to begin with, and for one dictionary only. */
typedef struct
{
  TgShortText slots[1 << TG_SHORT_TEXT_BITS];
} TgShortTexts;

/* As tg_dictionary_intern(). */
static inline TgCode
tg_short_texts_intern (TgShortTexts *self, TgDictionary *dictionary, TgText text)
{
  guint64 first = 0, middle = 0, last = 0;
  guint32 halves[2];
  TgShortText *slot;

  if (text.length - 1 >= sizeof slot->words)
    return tg_dictionary_intern (dictionary, text);
  if (text.length >= 8)
    {
      memcpy (&first, text.data, 8);
      memcpy (&middle, text.data + (text.length - 8) / 2, 8);
      memcpy (&last, text.data + text.length - 8, 8);
    }
  else if (text.length >= 4)
    {
      memcpy (&halves[0], text.data, 4);
      memcpy (&halves[1], text.data + text.length - 4, 4);
      first = (guint64) halves[0] << 32 | halves[1];
    }
  else
    first = (guint64) (guchar) text.data[0] << 16
            | (guint64) (guchar) text.data[text.length / 2] << 8
            | (guchar) text.data[text.length - 1];

  slot = &self->slots[(first + middle * 5 + last * 9) * G_GUINT64_CONSTANT (0x9e3779b97f4a7c15)
                      >> (64 - TG_SHORT_TEXT_BITS)];
  if (G_UNLIKELY (((slot->words[0] ^ first) | (slot->words[1] ^ middle) | (slot->words[2] ^ last)
                   | (slot->length ^ text.length))
                  != 0))
    *slot = (TgShortText){ { first, middle, last },
                           (guint32) text.length,
                           tg_dictionary_intern (dictionary, text) };
  return slot->code;
}
