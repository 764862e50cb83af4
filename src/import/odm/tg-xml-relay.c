/* A batch has its own copy of the containers around its trees, so the threads share nothing. */
#include "import/odm/tg-xml-relay.h"

#include "core/tg-parallel.h"

#define BATCH_BYTES ((gsize) 1 << 20)
#define N_BATCHES (TG_PIPE_DEPTH + 1)

typedef struct Step
{
  TgXmlFunc call;
  const TgXmlNode *node;
  struct Step *next;
} Step;

typedef struct
{
  TgArena arena;
  Step *first, *last;
} Batch;

struct _TgXmlRelay
{
  const TgXmlHandler *handler;
  gpointer user_data;
  TgPipe *pipe;
  Batch batches[N_BATCHES];
  Batch *filling;
  GError *error;  /* The handler's. */
  int has_failed; /* Atomic. */
};

static void
run_batch (gpointer batch, gpointer data)
{
  TgXmlRelay *self = data;

  for (const Step *step = ((const Batch *) batch)->first; step != NULL && self->error == NULL;
       step = step->next)
    step->call (step->node, self->user_data, &self->error);
  g_atomic_int_set (&self->has_failed, self->error != NULL);
}

TgXmlRelay *
tg_xml_relay_new (const TgXmlHandler *handler, gpointer user_data)
{
  TgXmlRelay *self = g_new0 (TgXmlRelay, 1);

  self->handler = handler;
  self->user_data = user_data;
  self->pipe = tg_pipe_new (run_batch, self);
  self->filling = self->batches;
  return self;
}

gboolean
tg_xml_relay_finish (TgXmlRelay *self, GError **error)
{
  g_autofree TgXmlRelay *ending = self;

  tg_pipe_free (self->pipe);
  run_batch (self->filling, self);
  for (guint i = 0; i < N_BATCHES; i++)
    tg_arena_clear (&self->batches[i].arena);
  if (ending->error != NULL)
    g_propagate_error (error, ending->error);
  return ending->error == NULL;
}

TgArena *
tg_xml_relay_get_arena (TgXmlRelay *self)
{
  return &self->filling->arena;
}

static void
add_step (Batch *batch, TgXmlFunc call, const TgXmlNode *node)
{
  Step *step;

  if (call == NULL)
    return;
  step = tg_arena_take (&batch->arena, sizeof (Step));
  *step = (Step){ call, node, NULL };
  *(batch->last != NULL ? &batch->last->next : &batch->first) = step;
  batch->last = step;
}

void
tg_xml_relay_enter (TgXmlRelay *self, const TgXmlNode *container)
{
  add_step (self->filling, self->handler->enter, container);
}

void
tg_xml_relay_take (TgXmlRelay *self, const TgXmlNode *tree)
{
  add_step (self->filling, self->handler->take, tree);
}

static TgXmlNode *
copy_containers (const TgXmlNode *innermost, TgArena *arena)
{
  TgXmlNode *copy = innermost != NULL ? tg_xml_node_copy (innermost, arena) : NULL;

  if (copy != NULL)
    copy->parent = copy_containers (innermost->parent, arena);
  return copy;
}

TgXmlNode *
tg_xml_relay_pause (TgXmlRelay *self, TgXmlNode *open)
{
  Batch *next = self->batches + (self->filling - self->batches + 1) % N_BATCHES;

  if (self->filling->arena.used < BATCH_BYTES)
    return open;
  tg_pipe_push (self->pipe, self->filling);
  self->filling = next;
  next->first = next->last = NULL;
  tg_arena_reset (&next->arena);
  open = copy_containers (open, &next->arena);

  /* Containers with very long attributes must not make a batch of every tree. */
  next->arena.used = 0;
  return open;
}

gboolean
tg_xml_relay_has_failed (TgXmlRelay *self)
{
  return g_atomic_int_get (&self->has_failed);
}
