/* A message is one block with no pointers in its body, so it is copied, compared and saved as
 * bytes. The body is a node: a byte for its kind, then what the kind's comment says. */
#pragma once

#include "core/tg-message.h"

typedef enum
{
  TG_NODE_TEXT,      /* A string. */
  TG_NODE_WORDS,     /* A string, which is an id but no format. */
  TG_NODE_INTEGER,   /* Eight bytes, as have the next four. */
  TG_NODE_DECIMAL,   /* A double. */
  TG_NODE_COUNT,     /* A guint64. */
  TG_NODE_DAY,       /* A TgDay. */
  TG_NODE_REFERENCE, /* A TgReference. */
  TG_NODE_FORMAT,    /* The id; its plural or ""; with a plural, eight bytes of number; nodes. */
  TG_NODE_LIST,      /* The separator; nodes. */
  TG_NODE_END,       /* Follows the nodes of a format or list. */

  /* Only as the kind of a phrase. */
  TG_NODE_MESSAGE,
} TgNodeKind;

struct _TgMessage
{
  char mark[TG_PHRASE_MARK_BYTES]; /* It begins as a TgPhrase does. */
  guint8 kind;
  guint32 size;
  char *texts[2]; /* Atomic: in English and translated, once asked for. */
  char body[];
};

/* Where a node's payload ends, and its own nodes begin if it has any. */
const char *tg_node_skip_head (const char *node);
