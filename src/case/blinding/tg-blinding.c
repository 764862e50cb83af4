/* Masks a trail's blinded items. Nothing in the copy depends on a blinded value: not a type, an id,
 * a record's length or the order of a batch. The checks then run on the copy. */
#include "case/blinding/tg-blinded-events.h"
#include "core/tg-digest.h"
#include "store/tg-redaction.h"

/* A stand-in id starts with so many zeroes. */
#define STAND_IN_ZEROES 4

typedef struct
{
  TgRestriction *restriction;
  const TgStudy *study;
  const TgEvents *events;
  guint8 *fates;     /* By row. */
  GHashTable *names; /* Of the blinded items, in upper case. */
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
 * change places. Sets @places to the new row of each old one. */
static GArray *
order_rows (Blinding *self, TgRow *places)
{
  GArray *rows = g_array_sized_new (FALSE, FALSE, sizeof (TgRow), self->events->n_rows);
  g_autoptr (GArray) masked = g_array_new (FALSE, FALSE, sizeof (TgRow));

  for (TgRow row = 0; row < self->events->n_rows; row++)
    if (self->fates[row] != TG_FATE_SHOWN)
      g_array_append_val (masked, row);
  g_array_sort_with_data (masked, compare_time_and_subject, self);
  for (TgRow row = 0, next = 0; row < self->events->n_rows; row++)
    {
      const TgRow origin =
          self->fates[row] != TG_FATE_SHOWN ? g_array_index (masked, TgRow, next++) : row;

      g_array_append_val (rows, origin);
      places[origin] = row;
    }
  return rows;
}

gboolean
tg_event_id_is_stand_in (const TgEventId *id)
{
  return memcmp (id->bytes, (guint8[STAND_IN_ZEROES]){ 0 }, STAND_IN_ZEROES) == 0;
}

/* A TgStandIn begins with its true id. */
static int
compare_true_ids (gconstpointer a, gconstpointer b)
{
  return memcmp (a, b, sizeof (TgEventId));
}

const TgEventId *
tg_restriction_find_stand_in (const TgRestriction *self, const TgEventId *true_id)
{
  guint index;

  return g_array_binary_search (self->stand_ins, true_id, compare_true_ids, &index)
             ? &g_array_index (self->stand_ins, TgStandIn, index).shown_id
             : NULL;
}

/* A true id is a hash of the record, so a guess at the value could be tried against it. */
static TgEventId
make_stand_in (Blinding *self, TgDigest *digest, TgRow row, guint position)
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
  g_array_append_val (self->restriction->stand_ins, ((TgStandIn){ self->events->ids[row], id }));
  return id;
}

/* Whether a box was cleared or ticked is its value, so every later writing is a change. */
static void
add_masks (Blinding *self, guint field, const TgRow *places, TgDigest *digest, GArray *masks)
{
  guint position = 0, n_writings = 0;

  TG_FOR_EACH_ROW (row, tg_study_get_history (self->study, field))
    {
      TgEventMask mask = { .row = places[row],
                           .type = tg_events_get_type (self->events, row),
                           .masks_annotations = self->fates[row] >= TG_FATE_ANNOTATIONS_MASKED,
                           .masks_values = self->fates[row] == TG_FATE_MASKED };

      position++;
      if (self->fates[row] == TG_FATE_SHOWN)
        continue;
      mask.id = make_stand_in (self, digest, row, position);
      if (mask.masks_values && tg_event_type_is_value (mask.type))
        {
          mask.writing = ++n_writings;
          mask.type = n_writings == 1 ? TG_EVENT_ITEM_VALUE_ENTERED : TG_EVENT_ITEM_VALUE_MODIFIED;
        }
      g_array_append_val (masks, mask);
    }
}

static void
mask_duplicate_ids (const Blinding *self, const TgRedaction *redaction)
{
  g_autoptr (GHashTable) stand_ins = g_hash_table_new (tg_event_id_hash, tg_event_id_equal);

  TG_FOR_EACH (TgEventMask, mask, redaction->masks)
    g_hash_table_insert (stand_ins,
                         &self->events->ids[g_array_index (redaction->rows, TgRow, mask->row)],
                         &mask->id);
  for (guint i = 0; i < redaction->sources->len; i++)
    TG_FOR_EACH (TgEventId, id, ((TgSource *) redaction->sources->pdata[i])->duplicate_ids)
      if (g_hash_table_contains (stand_ins, id))
        *id = *(const TgEventId *) g_hash_table_lookup (stand_ins, id);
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
  g_autofree TgRow *places = g_new (TgRow, self->events->n_rows + 1);
  g_autoptr (GArray) rows = order_rows (self, places);
  g_autoptr (GArray) masks = g_array_new (FALSE, FALSE, sizeof (TgEventMask));
  g_autoptr (GPtrArray) datasets = blind_datasets (self);
  g_autoptr (GPtrArray) sources = blind_sources (self);
  g_autoptr (TgDigest) digest = tg_digest_new ();
  const TgRedaction redaction = { rows, masks, blind_design (self), sources, datasets };

  for (guint field = 0; field < self->study->fields->n_fields; field++)
    add_masks (self, field, places, digest, masks);
  g_array_sort (self->restriction->stand_ins, compare_true_ids);
  mask_duplicate_ids (self, &redaction);
  return tg_trail_new_redacted (self->study->trail, &redaction);
}

void
tg_restriction_blind (TgRestriction *self, const TgStudy *study)
{
  g_autoptr (GHashTable) names = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autofree guint8 *fates = tg_restriction_find_fates (self, study, names);
  Blinding blinding = { self, study, tg_trail_get_events (self->trail), fates, names };

  tg_trail_unref (tg_restriction_swap_trail (self, blind_trail (&blinding), study->plan));
}
