#include "store/tg-trail-builder.h"

#include "core/tg-digest.h"
#include "store/tg-store-private.h"

/* Permanent: they are part of every id. */
#define ID_TAG "e1"
#define REPEAT_TAG "r1"

/* How often the present source has held one record. */
typedef struct
{
  TgEventId first;
  guint64 count;
} Repeat;

struct _TgTrailBuilder
{
  TgContents *contents;
  GArray *times;
  GArray *ids;
  TgDigest *digest;
  GHashTable *dataset_names; /* In lower case. */

  guint64 *slots; /* Rows by id, as 32 bits of the id and the row plus one; 0 is free. */
  gsize slot_mask;

  TgSource *source;
  TgRow first_row;     /* Of the present source. */
  GHashTable *claimed; /* Earlier rows that the present source has repeated. */
  GHashTable *repeats;
};

static guint
hash_id (gconstpointer id)
{
  guint32 hash;

  memcpy (&hash, id, sizeof hash);
  return hash;
}

static gboolean
ids_equal (gconstpointer a, gconstpointer b)
{
  return memcmp (a, b, sizeof (TgEventId)) == 0;
}

static guint64 *
find_slot (const TgTrailBuilder *self, const TgEventId *id)
{
  const guint64 hash = hash_id (id);
  guint64 *slot = &self->slots[hash & self->slot_mask];

  while (*slot != 0
         && (*slot >> 32 != hash
             || !ids_equal (&g_array_index (self->ids, TgEventId, (TgRow) *slot - 1), id)))
    slot = &self->slots[(gsize) (slot + 1 - self->slots) & self->slot_mask];
  return slot;
}

static void
grow_slots (TgTrailBuilder *self)
{
  g_free (self->slots);
  self->slot_mask = ((gsize) 2 << g_bit_storage (MAX (self->ids->len, 1024))) - 1;
  self->slots = g_new0 (guint64, self->slot_mask + 1);
  for (TgRow row = 0; row < self->ids->len; row++)
    {
      const TgEventId *id = &g_array_index (self->ids, TgEventId, row);

      *find_slot (self, id) = (guint64) hash_id (id) << 32 | (row + 1);
    }
}

static void
copy_base (TgTrailBuilder *self, TgContents *base)
{
  TgContents *contents = self->contents;

  g_array_append_vals (self->times, base->events.times, base->events.n_rows);
  g_array_append_vals (self->ids, base->events.ids, base->events.n_rows);
  for (guint i = 0; i < TG_N_VECTORS; i++)
    tg_vector_gather (tg_events_get_vector (&base->events, i), NULL, base->events.n_rows,
                      tg_events_get_vector (&contents->events, i));

  tg_design_free (contents->design);
  contents->design = tg_design_copy (base->design);
  for (guint i = 0; i < base->sources->len; i++)
    g_ptr_array_add (contents->sources, tg_source_ref (base->sources->pdata[i]));
  for (guint i = 0; i < base->datasets->len; i++)
    {
      g_ptr_array_add (contents->datasets, tg_dataset_ref (base->datasets->pdata[i]));
      g_hash_table_add (self->dataset_names,
                        g_ascii_strdown (tg_dataset_get_name (base->datasets->pdata[i]), -1));
    }
}

TgTrailBuilder *
tg_trail_builder_new (const TgTrail *base)
{
  TgTrailBuilder *self = g_new0 (TgTrailBuilder, 1);

  self->contents = tg_contents_new ();
  self->times = g_array_new (FALSE, FALSE, sizeof (TgTime));
  self->ids = g_array_new (FALSE, FALSE, sizeof (TgEventId));
  self->digest = tg_digest_new ();
  self->dataset_names = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  self->claimed = g_hash_table_new (NULL, NULL);
  self->repeats = g_hash_table_new_full (hash_id, ids_equal, g_free, NULL);

  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    if (tg_column_get_dictionary_owner (column) == column)
      self->contents->dictionaries[column] =
          base != NULL ? tg_dictionary_copy (tg_trail_get_dictionary (base, column))
                       : tg_dictionary_new ();
  if (base != NULL)
    copy_base (self, base->contents);
  grow_slots (self);
  return self;
}

void
tg_trail_builder_free (TgTrailBuilder *self)
{
  g_clear_pointer (&self->contents, tg_contents_unref);
  g_array_unref (self->times);
  g_array_unref (self->ids);
  tg_digest_free (self->digest);
  g_hash_table_unref (self->dataset_names);
  g_hash_table_unref (self->claimed);
  g_hash_table_unref (self->repeats);
  g_free (self->slots);
  g_free (self);
}

void
tg_trail_builder_begin_source (TgTrailBuilder *self, TgSource *source)
{
  g_ptr_array_add (self->contents->sources, tg_source_ref (source));
  self->source = source;
  self->first_row = self->ids->len;
  g_hash_table_remove_all (self->claimed);
  g_hash_table_remove_all (self->repeats);
}

static TgEventId
finish_id (TgDigest *digest)
{
  guint8 hash[TG_DIGEST_BYTES];
  TgEventId id;

  tg_digest_finish (digest, hash);
  memcpy (id.bytes, hash, sizeof id.bytes);
  return id;
}

static TgEventId
make_repeat_id (TgTrailBuilder *self, const TgEventId *first)
{
  Repeat *repeat = g_hash_table_lookup (self->repeats, first);
  guint64 number;

  if (repeat == NULL)
    {
      repeat = g_memdup2 (&(Repeat){ *first, 1 }, sizeof (Repeat));
      g_hash_table_add (self->repeats, repeat);
    }
  repeat->count++;
  number = GUINT64_TO_BE (repeat->count);
  tg_digest_update (self->digest, REPEAT_TAG, strlen (REPEAT_TAG));
  tg_digest_update (self->digest, first->bytes, sizeof first->bytes);
  tg_digest_update (self->digest, &number, sizeof number);
  return finish_id (self->digest);
}

static void
append_event (TgTrailBuilder *self, const TgEvent *event, const TgCode *codes,
              const TgLocation *location)
{
  TgEvents *events = &self->contents->events;

  g_array_append_val (self->times, event->time);
  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    tg_vector_append (&events->codes[column], codes[column]);
  tg_vector_append (&events->types, event->type);
  tg_vector_append (&events->flags, event->flags);
  tg_vector_append (&events->sources, self->contents->sources->len - 1);
  tg_vector_append (&events->sequences, event->sequence);
  tg_vector_append (&events->lines, location->line);
  tg_vector_append (&events->offsets, location->offset);
  tg_vector_append (&events->lengths, location->length);
}

gboolean
tg_trail_builder_add_event (TgTrailBuilder *self, const TgEvent *event, const TgLocation *location)
{
  TgCode codes[TG_N_TEXT_COLUMNS] = { TG_CODE_NULL };
  guint64 *slot;
  TgEventId id;

  tg_digest_update (self->digest, ID_TAG, strlen (ID_TAG));
  tg_digest_update (self->digest, event->identity.data, event->identity.length);
  id = finish_id (self->digest);

  /* The slot is a cache miss, which interning hides. */
  __builtin_prefetch (&self->slots[hash_id (&id) & self->slot_mask]);
  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    if (event->text[column].data != NULL)
      codes[column] = tg_dictionary_intern (
          self->contents->dictionaries[tg_column_get_dictionary_owner (column)],
          event->text[column]);

  slot = find_slot (self, &id);
  if (*slot != 0
      && ((TgRow) *slot > self->first_row
          || !g_hash_table_add (self->claimed, GUINT_TO_POINTER ((TgRow) *slot))))
    {
      id = make_repeat_id (self, &id);
      slot = find_slot (self, &id);
    }
  if (*slot != 0)
    {
      g_array_append_val (self->source->duplicate_ids, id);
      return FALSE;
    }

  g_array_append_val (self->ids, id);
  *slot = (guint64) hash_id (&id) << 32 | self->ids->len;
  append_event (self, event, codes, location);
  if (self->ids->len > self->slot_mask / 2)
    grow_slots (self);
  return TRUE;
}

void
tg_trail_builder_add_dataset (TgTrailBuilder *self, TgDataset *dataset)
{
  g_autofree char *name = g_strdup (dataset->name);

  for (guint number = 2;
       !g_hash_table_add (self->dataset_names, g_ascii_strdown (dataset->name, -1)); number++)
    {
      g_free (dataset->name);
      dataset->name = g_strdup_printf ("%s (%u)", name, number);
    }
  dataset->source = self->contents->sources->len - 1;
  g_ptr_array_add (self->contents->datasets, tg_dataset_ref (dataset));
}

TgDesign *
tg_trail_builder_get_design (TgTrailBuilder *self)
{
  return self->contents->design;
}

guint
tg_trail_builder_get_n_rows (const TgTrailBuilder *self)
{
  return self->ids->len;
}

/* By time, then order group, then sequence: so sorted by those in reverse. */
static TgRow *
order_rows (const TgEvents *events, const TgTime *times)
{
  TgRow *rows = tg_rows_new_counting (events->n_rows);
  g_autofree guint64 *keys = g_new (guint64, events->n_rows + 1);

  for (guint i = 0; i < events->n_rows; i++)
    keys[i] = tg_vector_get (&events->sequences, i);
  tg_sort_rows (rows, keys, events->n_rows);
  for (guint i = 0; i < events->n_rows; i++)
    keys[i] = tg_events_get_order_group (events, rows[i]);
  tg_sort_rows (rows, keys, events->n_rows);
  for (guint i = 0; i < events->n_rows; i++)
    keys[i] = (guint64) times[rows[i]] ^ G_GUINT64_CONSTANT (1) << 63;
  tg_sort_rows (rows, keys, events->n_rows);
  return rows;
}

static void
take_site_names (TgDesign *design, const TgDataset *sites)
{
  const int site_column = tg_dataset_find_column (sites, "site");
  const int name_column = tg_dataset_find_column (sites, "name");

  for (guint row = 0; row < tg_dataset_get_n_rows (sites); row++)
    {
      const TgDesignEntry entry = { .kind = TG_DESIGN_SITE,
                                    .key = tg_dataset_get_cell (sites, row, site_column),
                                    .label = tg_dataset_get_cell (sites, row, name_column) };

      if (entry.key != NULL && entry.label != NULL && *entry.label != '\0')
        tg_design_add (design, &entry);
    }
}

TgTrail *
tg_trail_builder_finish (TgTrailBuilder *self)
{
  TgContents *contents = g_steal_pointer (&self->contents);
  TgEvents *events = &contents->events;
  g_autofree TgRow *rows = NULL;
  TgTrail *trail;

  g_clear_pointer (&self->slots, g_free);
  events->n_rows = self->ids->len;
  rows = order_rows (events, (const void *) self->times->data);

  events->times = g_new (TgTime, events->n_rows);
  events->ids = g_new (TgEventId, events->n_rows);
  for (guint i = 0; i < events->n_rows; i++)
    {
      events->times[i] = g_array_index (self->times, TgTime, rows[i]);
      events->ids[i] = g_array_index (self->ids, TgEventId, rows[i]);
    }
  for (guint i = 0; i < TG_N_VECTORS; i++)
    {
      g_auto (TgVector) unordered = *tg_events_get_vector (events, i);

      tg_vector_gather (&unordered, rows, events->n_rows, tg_events_get_vector (events, i));
    }

  for (guint i = 0; i < contents->datasets->len; i++)
    if (g_strcmp0 (tg_dataset_get_role (contents->datasets->pdata[i]), "sites") == 0)
      take_site_names (contents->design, contents->datasets->pdata[i]);

  trail = tg_trail_new (contents);
  tg_trail_replay (trail);
  return trail;
}
