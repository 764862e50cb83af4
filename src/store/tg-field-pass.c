#include "store/tg-field-pass.h"

#include "core/tg-array.h"
#include "core/tg-parallel.h"

/* How often the part of the by-field order that has been passed is handed back. */
#define SHARES_PER_RELEASE 64

static int share_size = TG_FIELDS_PER_SHARE; /* Atomic. */

typedef struct
{
  TgFieldShare share;
  gpointer state;
} Slot;

typedef struct
{
  const TgFieldPass *pass;
  const TgTrail *trail;
  gpointer data;
  const guint *cuts;
  Slot *slots;
} Run;

void
tg_field_pass_set_share_size (guint n_fields)
{
  g_atomic_int_set (&share_size, (int) n_fields);
}

/* Where each share begins, and then where the last ends. */
static GArray *
find_cuts (const TgFields *fields)
{
  const guint size = (guint) g_atomic_int_get (&share_size);
  GArray *cuts = g_array_new (FALSE, FALSE, sizeof (guint));

  for (guint field = 0; field < fields->n_fields;)
    {
      g_array_append_val (cuts, field);
      field += MIN (size, fields->n_fields - field);
      while (field < fields->n_fields && fields->breaks[field] > TG_LEVEL_SUBJECT)
        field++;
    }
  return g_array_append_val (cuts, fields->n_fields);
}

/* A slot's shares rise, as its cursor needs. */
static void
read_share (guint index, guint slot_index, gpointer data)
{
  const Run *run = data;
  Slot *slot = &run->slots[slot_index];

  if (slot->state == NULL)
    *slot =
        (Slot){ { .cursor = tg_field_cursor_new (run->trail) }, g_malloc0 (run->pass->state_size) };
  slot->share.first = run->cuts[index];
  slot->share.end = run->cuts[index + 1];
  run->pass->read (slot->share, slot->state, run->data);
}

static gboolean
take_share (guint index, guint slot_index, gpointer data)
{
  const Run *run = data;
  const Slot *slot = &run->slots[slot_index];

  run->pass->take (slot->share, slot->state, run->data);
  if ((index + 1) % SHARES_PER_RELEASE == 0)
    {
      tg_array_release (slot->share.cursor->fields->rows);
      tg_array_release (slot->share.cursor->fields->starts);
    }
  return TRUE;
}

void
tg_field_pass_run (const TgFieldPass *self, const TgTrail *trail, gpointer data)
{
  const guint n_slots = tg_parallel_count_slots ();
  g_autoptr (GArray) cuts = find_cuts (tg_trail_get_fields (trail));
  g_autofree Slot *slots = g_new0 (Slot, n_slots);

  tg_parallel_in_order (cuts->len - 1, read_share, take_share,
                        &(Run){ self, trail, data, (gconstpointer) cuts->data, slots });
  for (guint i = 0; i < n_slots && slots[i].state != NULL; i++)
    {
      self->clear_state (slots[i].state);
      g_free (slots[i].state);
      tg_field_cursor_free (slots[i].share.cursor);
    }
}
