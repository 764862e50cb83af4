/* Which words or characters differ between two texts. A letter is never parted from its accents,
 * nor an emoji or a flag from itself. */
#pragma once

#include "core/tg-text.h"

typedef enum
{
  TG_PIECE_KEPT,
  TG_PIECE_REMOVED,
  TG_PIECE_ADDED,
} TgPieceKind;

typedef struct
{
  TgPieceKind kind;
  TgText text;
} TgPiece;

typedef enum
{
  TG_DIFF_CHARACTERS,
  TG_DIFF_WORDS, /* A number, date or time is one word, with the signs inside it. */
  TG_DIFF_WHOLE,
} TgDiffUnit;

/* TgPiece, borrowing from the texts, which are UTF-8 or NULL. The kept and removed pieces spell
 * @before; the kept and added ones spell @after. */
GArray *tg_text_diff (const char *before, const char *after, TgDiffUnit unit);

/* For programs, by characters: "01 JAN 19[-8-]{+9+}0" */
void tg_text_diff_append (GString *out, const char *before, const char *after);
