/* Memory for many small things that all end at once. */
#pragma once

#include "core/tg-memory.h"

#include <string.h>

/* Zeroed, it is empty and ready. */
typedef struct
{
  char *next;
  gsize room;
  gsize used;
  struct _TgArenaBlock *full, *spare;
} TgArena;

/* Only for tg_arena_take(). */
void tg_arena_grow (TgArena *self, gsize size);

/* Not zeroed, and aligned for pointers. */
static inline gpointer
tg_arena_take (TgArena *self, gsize size)
{
  size = (size + sizeof (guint64) - 1) & ~(sizeof (guint64) - 1);
  if (G_UNLIKELY (size > self->room))
    tg_arena_grow (self, size);
  tg_prefetch_for_writing (self->next + TG_PREFETCH_BYTES / 2);
  self->room -= size;
  self->used += size;
  self->next += size;
  return self->next - size;
}

static inline const char *
tg_arena_copy_text (TgArena *self, const char *text, gsize length)
{
  char *copy = tg_arena_take (self, length + 1);

  copy[length] = '\0';
  return memcpy (copy, text, length);
}

/* Ends all that it holds, and keeps the memory for what comes next. */
void tg_arena_reset (TgArena *self);
void tg_arena_clear (TgArena *self);
