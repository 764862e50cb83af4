#include "store/tg-batch.h"

#include "core/tg-digest.h"
#include "core/tg-limits.h"
#include "store/tg-store-private.h"

/* Permanent: they are part of every id. */
#define ID_TAG "e1"
#define REPEAT_TAG "r1"

#define MOST_IDENTITY_BYTES (4 * TG_MEBIBYTE)

TgBatch *
tg_batch_new (void)
{
  TgBatch *self = g_new0 (TgBatch, 1);

  self->identities = g_string_new (NULL);
  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    if (tg_column_get_dictionary_owner (column) == column)
      self->dictionaries[column] = tg_dictionary_new ();
  return self;
}

void
tg_batch_free (TgBatch *self)
{
  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    g_clear_pointer (&self->dictionaries[column], tg_dictionary_free);
  g_string_free (self->identities, TRUE);
  g_free (self);
}

static inline gboolean
is_filled (const TgBatch *self, TgColumn column)
{
  return (self->filled & TG_COLUMN_BIT (column)) != 0;
}

void
tg_batch_empty (TgBatch *self)
{
  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    if (is_filled (self, column))
      {
        memset (self->codes[column], 0, self->length * sizeof (guint32));
        memset (&self->recent[column], 0, sizeof (TgShortTexts));
        tg_dictionary_empty (self->dictionaries[tg_column_get_dictionary_owner (column)]);
      }
  self->length = self->n_ids = self->filled = 0;
}

static inline gsize
count_identity_bytes (const TgBatch *self)
{
  return self->length > self->n_ids ? self->identity_ends[self->length - 1] : 0;
}

static inline void
add_identity (TgBatch *self, TgText identity)
{
  const gsize start = count_identity_bytes (self);
  const gsize end = start + strlen (ID_TAG) + identity.length;

  if (end > self->identities->len)
    g_string_set_size (self->identities, 2 * end);
  memcpy (self->identities->str + start, ID_TAG, strlen (ID_TAG));
  if (identity.length > 0)
    memcpy (self->identities->str + end - identity.length, identity.data, identity.length);
  self->identity_ends[self->length] = end;
}

void
tg_batch_add_event (TgBatch *self, const TgEvent *event, const TgLocation *location)
{
  const guint i = self->length;
  TgColumnSet filled = 0;

  /* Unrolled, so that the processor learns each column's usual lengths apart. */
#pragma GCC unroll 32
  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    {
      const TgColumn owner = tg_column_get_dictionary_owner (column);
      const TgText text = event->text[column];

      if (text.length > 0)
        self->codes[column][i] =
            tg_short_texts_intern (&self->recent[column], self->dictionaries[owner], text);
      else if (owner == TG_COLUMN_OLD_VALUE && text.data != NULL)
        self->codes[column][i] = TG_CODE_EMPTY;
      else
        continue;
      filled |= TG_COLUMN_BIT (column);
    }
  self->filled |= filled;
  self->times[i] = event->time;
  self->types[i] = event->type;
  self->flags[i] = event->flags;
  self->origins[TG_ORIGIN_SEQUENCE][i] = event->sequence;
  self->origins[TG_ORIGIN_LINE][i] = location->line;
  self->origins[TG_ORIGIN_OFFSET][i] = location->offset;
  self->origins[TG_ORIGIN_LENGTH][i] = location->length;
  add_identity (self, event->identity);
  self->length++;
}

gboolean
tg_batch_is_full (const TgBatch *self)
{
  return self->length == TG_BATCH_EVENTS || count_identity_bytes (self) > MOST_IDENTITY_BYTES;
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

void
tg_batch_make_ids (TgBatch *self)
{
  g_autoptr (TgDigest) digest = tg_digest_new ();

  for (gsize start = 0; self->n_ids < self->length; start = self->identity_ends[self->n_ids++])
    {
      tg_digest_update (digest, self->identities->str + start,
                        self->identity_ends[self->n_ids] - start);
      self->ids[self->n_ids] = finish_id (digest);
    }
}

TgEventId
tg_event_id_make_repeat (const TgEventId *first, guint64 count)
{
  g_autoptr (TgDigest) digest = tg_digest_new ();
  const guint64 number = GUINT64_TO_BE (count);

  tg_digest_update (digest, REPEAT_TAG, strlen (REPEAT_TAG));
  tg_digest_update (digest, first->bytes, sizeof first->bytes);
  tg_digest_update (digest, &number, sizeof number);
  return finish_id (digest);
}

/* Its own codes follow the order in which texts first came. So the trail's do, whatever the size of
 * the batches. */
void
tg_batch_recode (TgBatch *self, TgDictionary *const *dictionaries)
{
  TgCode *codes[TG_N_TEXT_COLUMNS] = { 0 };

  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    {
      const TgColumn owner = tg_column_get_dictionary_owner (column);
      guint32 *cells = self->codes[column];

      if (!is_filled (self, column))
        continue;
      if (codes[owner] == NULL)
        codes[owner] = tg_dictionary_intern_all (dictionaries[owner], self->dictionaries[owner]);
      for (guint i = 0, length = self->length; i < length; i++)
        cells[i] = codes[owner][cells[i]];
    }
  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    g_free (codes[column]);
}

void
tg_batch_move_event (TgBatch *self, guint from, guint to)
{
  self->times[to] = self->times[from];
  self->types[to] = self->types[from];
  self->flags[to] = self->flags[from];
  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    if (is_filled (self, column))
      self->codes[column][to] = self->codes[column][from];
  for (guint part = 0; part < TG_N_ORIGIN_PARTS; part++)
    self->origins[part][to] = self->origins[part][from];
}
