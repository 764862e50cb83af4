#include "core/tg-arena.h"

#define BLOCK_BYTES ((gsize) 60 * 1024)

typedef struct _TgArenaBlock
{
  struct _TgArenaBlock *next;
  gsize size;
  char bytes[];
} Block;

void
tg_arena_grow (TgArena *self, gsize size)
{
  Block *block = self->spare;

  if (block != NULL && size <= BLOCK_BYTES)
    self->spare = block->next;
  else
    {
      block = g_malloc (sizeof (Block) + MAX (size, BLOCK_BYTES));
      block->size = MAX (size, BLOCK_BYTES);
    }
  block->next = self->full;
  self->full = block;
  self->next = block->bytes;
  self->room = block->size;
}

void
tg_arena_reset (TgArena *self)
{
  for (Block *block = self->full, *next; block != NULL; block = next)
    {
      next = block->next;
      if (block->size > BLOCK_BYTES)
        g_free (block);
      else
        {
          block->next = self->spare;
          self->spare = block;
        }
    }
  *self = (TgArena){ .spare = self->spare };
}

void
tg_arena_clear (TgArena *self)
{
  tg_arena_reset (self);
  while (self->spare != NULL)
    {
      Block *block = self->spare;

      self->spare = block->next;
      g_free (block);
    }
}
