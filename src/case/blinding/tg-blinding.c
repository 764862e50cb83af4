/* Masks a trail's blinded items. Nothing in the copy depends on a blinded value: not a type, an id,
 * a record's length or the order of a batch. The checks then run on the copy. */
#include "case/blinding/tg-blinded-events.h"
#include "core/tg-array.h"
#include "core/tg-digest.h"
#include "core/tg-parallel.h"
#include "store/tg-redaction.h"

/* A stand-in id starts with so many zeroes. */
#define STAND_IN_ZEROES 4

#define LOOK_AHEAD 8

typedef struct
{
  TgRestriction *restriction;
  const TgStudy *study;
  const TgEvents *events;
  guint8 *fates;       /* By row. */
  GHashTable *names;   /* Of the blinded items, in upper case. */
  GArray *masks;       /* In the order of the copy. */
  guint *mask_numbers; /* By the row of a masked event. */
} Blinding;

static int
compare_time_and_subject (gconstpointer first, gconstpointer second, gpointer data)
{
  const Blinding *self = data;
  const TgRow a = *(const TgRow *) first, b = *(const TgRow *) second;

  if (self->events->times[a] != self->events->times[b])
    return a < b ? -1 : 1;
  return g_strcmp0 (tg_trail_get_text (self->study->trail, a, TG_COLUMN_SUBJECT),
                    tg_trail_get_text (self->study->trail, b, TG_COLUMN_SUBJECT));
}

/* A batch that was loaded at one moment may have been sorted by treatment, so its masked events
 * change places. Lists the masks, with only their rows so far. */
static GArray *
order_rows (Blinding *self)
{
  GArray *rows = g_array_sized_new (FALSE, FALSE, sizeof (TgRow), self->events->n_rows);
  g_autoptr (GArray) masked = g_array_new (FALSE, FALSE, sizeof (TgRow));

  for (TgRow row = 0; row < self->events->n_rows; row++)
    if (self->fates[row] != TG_FATE_SHOWN)
      g_array_append_val (masked, row);
  g_array_sort_with_data (masked, compare_time_and_subject, self);
  g_array_set_size (rows, self->events->n_rows);
  g_array_set_size (self->masks, masked->len);
  for (TgRow row = 0, next = 0; row < self->events->n_rows; row++)
    {
      const TgRow origin =
          self->fates[row] != TG_FATE_SHOWN ? g_array_index (masked, TgRow, next) : row;

      g_array_index (rows, TgRow, row) = origin;
      if (self->fates[row] == TG_FATE_SHOWN)
        continue;
      g_array_index (self->masks, TgEventMask, next).row = row;
      self->mask_numbers[origin] = next++;
    }
  return rows;
}

gboolean
tg_event_id_is_stand_in (const TgEventId *id)
{
  return memcmp (id->bytes, (guint8[STAND_IN_ZEROES]){ 0 }, STAND_IN_ZEROES) == 0;
}

/* A true id is a hash of the record, so a guess at the value could be tried against it. */
static TgEventId
make_stand_in (const Blinding *self, TgDigest *digest, TgRow row, guint position)
{
  const char *item = tg_trail_get_text (self->study->trail, row, TG_COLUMN_ITEM);
  /* A checkbox's item, "field(code)", could be guessed from the id just as well. */
  const gboolean is_choice =
      item != NULL && strchr (item, '(') != NULL
      && (tg_events_get_flags (self->events, row) & TG_FLAG_DERIVE_FORM) != 0;
  const guint32 number = GUINT32_TO_BE (is_choice ? row : position);
  guint8 hash[TG_DIGEST_BYTES];
  TgEventId id = { { 0 } };

  for (TgColumn column = TG_COLUMN_STUDY; column <= TG_COLUMN_ITEM; column++)
    tg_digest_add_string (digest, column == TG_COLUMN_ITEM && is_choice
                                      ? "("
                                      : tg_trail_get_text (self->study->trail, row, column));
  tg_digest_update (digest, &number, sizeof number);
  tg_digest_finish (digest, hash);
  memcpy (id.bytes + STAND_IN_ZEROES, hash, sizeof id.bytes - STAND_IN_ZEROES);
  return id;
}

/* Whether a box was cleared or ticked is its value, so every later writing is a change. */
static void
fill_masks (const Blinding *self, guint field, TgDigest *digest)
{
  guint position = 0, n_writings = 0;

  TG_FOR_EACH_ROW (row, tg_study_get_history (self->study, field))
    {
      TgEventMask *mask;

      position++;
      if (self->fates[row] == TG_FATE_SHOWN)
        continue;
      mask = &g_array_index (self->masks, TgEventMask, self->mask_numbers[row]);
      mask->id = make_stand_in (self, digest, row, position);
      mask->type = tg_events_get_type (self->events, row);
      mask->masks_annotations = self->fates[row] >= TG_FATE_ANNOTATIONS_MASKED;
      mask->masks_values = self->fates[row] == TG_FATE_MASKED;
      if (mask->masks_values && tg_event_type_is_value (mask->type))
        {
          mask->writing = ++n_writings;
          mask->type = n_writings == 1 ? TG_EVENT_ITEM_VALUE_ENTERED : TG_EVENT_ITEM_VALUE_MODIFIED;
        }
    }
}

/* A masked event is read in every column of its key, and those lie far apart. */
static void
fill_share_of_masks (guint begin, guint end, guint worker, gpointer data)
{
  const Blinding *self = data;
  g_autoptr (TgDigest) digest = tg_digest_new ();

  for (guint field = begin; field < end; field++)
    {
      TG_FOR_EACH_ROW (row, tg_study_get_history (self->study, MIN (field + LOOK_AHEAD, end - 1)))
        for (TgColumn column = TG_COLUMN_STUDY;
             self->fates[row] != TG_FATE_SHOWN && column <= TG_COLUMN_ITEM; column++)
          tg_vector_prefetch (&self->events->codes[column], row);
      fill_masks (self, field, digest);
    }
}

static void
mask_duplicate_ids (const TgTrail *masked, const GPtrArray *sources)
{
  for (guint i = 0; i < sources->len; i++)
    TG_FOR_EACH (TgEventId, id, ((TgSource *) sources->pdata[i])->duplicate_ids)
      {
        const TgEventId *stand_in = tg_trail_find_stand_in (masked, id);

        if (stand_in != NULL)
          *id = *stand_in;
      }
}

/* Without the code lists that only blinded items use. */
static TgDesign *
blind_design (const Blinding *self)
{
  const TgDesign *design = tg_trail_get_design (self->study->trail);
  g_autoptr (GHashTable) open_lists = g_hash_table_new (g_str_hash, g_str_equal);
  TgDesign *copy = tg_design_new ();

  for (guint i = 0; i < tg_design_get_n_entries (design); i++)
    {
      const TgDesignEntry *entry = tg_design_get_entry (design, i);
      g_autofree char *key = entry->code_list != NULL ? g_ascii_strup (entry->key, -1) : NULL;

      if (key != NULL && !g_hash_table_contains (self->names, key)
          && !tg_restriction_blinds_item (self->restriction, design, NULL, entry->key))
        g_hash_table_add (open_lists, (gpointer) entry->code_list);
    }
  for (guint i = 0; i < tg_design_get_n_entries (design); i++)
    {
      const TgDesignEntry *entry = tg_design_get_entry (design, i);

      if (entry->kind != TG_DESIGN_CODE
          || (entry->parent != NULL && g_hash_table_contains (open_lists, entry->parent)))
        tg_design_add (copy, entry);
    }
  return copy;
}

static GPtrArray *
blind_datasets (const Blinding *self)
{
  GPtrArray *datasets = g_ptr_array_new_with_free_func ((GDestroyNotify) tg_dataset_unref);

  for (guint i = 0; i < tg_trail_get_n_datasets (self->study->trail); i++)
    g_ptr_array_add (datasets, tg_restriction_blind_dataset (
                                   self->restriction, tg_trail_get_dataset (self->study->trail, i),
                                   self->names));
  return datasets;
}

static GPtrArray *
blind_sources (const Blinding *self)
{
  const TgTrail *trail = self->study->trail;
  g_autofree gboolean *holds_secrets = g_new0 (gboolean, tg_trail_get_n_sources (trail) + 1);

  for (TgRow row = 0; row < self->events->n_rows; row++)
    holds_secrets[tg_vector_get (&self->events->sources, row)] |= self->fates[row] != TG_FATE_SHOWN;
  for (guint i = 0; i < tg_trail_get_n_datasets (trail); i++)
    holds_secrets[tg_dataset_get_source (tg_trail_get_dataset (trail, i))] |=
        g_hash_table_contains (self->restriction->masked_tables, tg_trail_get_dataset (trail, i));
  for (guint i = 0; i < tg_trail_get_n_sources (trail); i++)
    holds_secrets[i] |= tg_trail_get_source (trail, i)->duplicates > 0;
  return tg_restriction_redact_sources (self->restriction, holds_secrets);
}

static TgTrail *
blind_trail (Blinding *self)
{
  g_autoptr (GArray) rows = order_rows (self);
  g_autoptr (GPtrArray) datasets = blind_datasets (self);
  g_autoptr (GPtrArray) sources = blind_sources (self);
  TgTrail *masked;

  tg_parallel_for (self->study->fields->n_fields, TG_ROWS_PER_SHARE, fill_share_of_masks, self);
  tg_array_clear (&self->mask_numbers);
  tg_arrays_release ();
  masked = tg_trail_new_redacted (
      self->study->trail,
      &(TgRedaction){ rows, self->masks, blind_design (self), sources, datasets });
  mask_duplicate_ids (masked, sources);
  return masked;
}

void
tg_restriction_blind (TgRestriction *self, const TgStudy *study)
{
  const TgEvents *events = tg_trail_get_events (self->trail);
  g_autoptr (GHashTable) names = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autofree guint8 *fates = tg_restriction_find_fates (self, study, names);
  g_autoptr (GArray) masks = g_array_new (FALSE, TRUE, sizeof (TgEventMask));
  Blinding blinding = {
    self, study, events, fates, names, masks, tg_array_new (guint, events->n_rows)
  };

  tg_trail_unref (tg_restriction_swap_trail (self, blind_trail (&blinding), study->plan));
}
