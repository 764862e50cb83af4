/* Gathers the kept rows, overwrites the masked ones, and then takes out the texts that are no
 * longer used. Where all rows are kept, a column or dictionary that none of this changes is shared.
 */
#include "store/tg-redaction.h"

#include "core/tg-i18n.h"
#include "store/tg-store-private.h"

#define ABOUT_UNITS (TG_FLAG_DERIVE_UNIT | TG_FLAG_DERIVE_NEW_VALUE | TG_FLAG_OLD_UNIT_DERIVED)

static void
set_text (TgContents *contents, TgRow row, TgColumn column, const char *text)
{
  TgDictionary *texts = contents->dictionaries[tg_column_get_dictionary_owner (column)];

  tg_vector_set (&contents->events.codes[column], row,
                 tg_dictionary_intern (texts, tg_text (text)));
}

static void
mask_if_given (TgContents *contents, TgRow row, TgColumn column)
{
  if (!tg_code_is_blank (tg_events_get_code (&contents->events, row, column)))
    set_text (contents, row, column, TG_MASK);
}

/* Numbered, so that a history still joins up, yet equal values cannot be told from unequal. */
static void
set_writing (TgContents *contents, TgRow row, TgColumn column, guint writing)
{
  g_autofree char *numbered = writing > 1 ? g_strdup_printf ("[blinded %u]", writing) : NULL;

  set_text (contents, row, column, writing == 0 ? NULL : writing == 1 ? TG_MASK : numbered);
}

/* A checkbox is logged as the item "field(code)", which tells what was ticked. */
static void
mask_choice (TgContents *contents, TgRow row)
{
  const char *key = tg_dictionary_get (contents->dictionaries[TG_COLUMN_ITEM],
                                       tg_events_get_code (&contents->events, row, TG_COLUMN_ITEM));
  g_autofree char *field = NULL;

  if (key == NULL || (tg_events_get_flags (&contents->events, row) & TG_FLAG_DERIVE_FORM) == 0)
    return;
  field = g_strndup (key, strcspn (key, "("));
  set_text (contents, row, TG_COLUMN_ITEM, field);
}

static void
apply_mask (TgContents *contents, const TgEventMask *mask)
{
  TgEvents *events = &contents->events;
  const TgEventFlags flags = tg_events_get_flags (events, mask->row) | TG_FLAG_MASKED;

  events->ids[mask->row] = mask->id;
  tg_vector_set (&events->types, mask->row, mask->type);
  tg_vector_set (&events->flags, mask->row, mask->masks_annotations ? flags & ~ABOUT_UNITS : flags);
  if (!mask->masks_annotations)
    return;

  mask_if_given (contents, mask->row, TG_COLUMN_REASON);
  set_text (contents, mask->row, TG_COLUMN_DETAILS, NULL);
  if (!mask->masks_values)
    return;

  mask_choice (contents, mask->row);
  set_text (contents, mask->row, TG_COLUMN_SOURCE_TYPE, NULL);
  set_text (contents, mask->row, TG_COLUMN_OUTCOME, NULL);
  set_text (contents, mask->row, TG_COLUMN_UNIT, NULL);
  set_text (contents, mask->row, TG_COLUMN_OLD_UNIT, NULL);
  set_writing (contents, mask->row, TG_COLUMN_OLD_VALUE, MAX (mask->writing, 1) - 1);
  set_writing (contents, mask->row, TG_COLUMN_NEW_VALUE, mask->writing);
}

/* A TgStandIn begins with its true id. */
static int
compare_true_ids (gconstpointer a, gconstpointer b)
{
  return memcmp (a, b, sizeof (TgEventId));
}

static void
apply_masks (TgContents *contents, const GArray *masks)
{
  TgEvents *events = &contents->events;

  events->ids = tg_array_reserve (events->ids, 0);
  contents->stand_ins = tg_array_new (TgStandIn, masks->len);
  contents->n_stand_ins = masks->len;
  for (guint i = 0; i < masks->len; i++)
    {
      const TgEventMask *mask = &g_array_index (masks, TgEventMask, i);

      contents->stand_ins[i] = (TgStandIn){ events->ids[mask->row], mask->id };
      apply_mask (contents, mask);
    }
  qsort (contents->stand_ins, masks->len, sizeof (TgStandIn), compare_true_ids);
}

/* Charts and exports list these in the order of their codes, which is the file's. That would give
 * back the order of a batch whose events have changed places. */
static void
hide_order_of_batches (TgContents *kept, const TgEvents *all)
{
  static const TgColumn columns[] = { TG_COLUMN_SITE, TG_COLUMN_USER, TG_COLUMN_ROLE,
                                      TG_COLUMN_DEVICE };

  for (gsize i = 0; i < G_N_ELEMENTS (columns); i++)
    if (kept->events.codes[columns[i]].data != all->codes[columns[i]].data)
      tg_contents_reorder_masked_texts (kept, columns[i], &all->arrivals);
}

const TgStandIn *
tg_trail_get_stand_ins (const TgTrail *self, guint *length)
{
  *length = self->contents->n_stand_ins;
  return self->contents->stand_ins;
}

const TgEventId *
tg_trail_find_stand_in (const TgTrail *self, const TgEventId *true_id)
{
  const TgContents *contents = self->contents;
  const TgStandIn *found = contents->n_stand_ins > 0
                               ? bsearch (true_id, contents->stand_ins, contents->n_stand_ins,
                                          sizeof (TgStandIn), compare_true_ids)
                               : NULL;

  return found != NULL ? &found->shown_id : NULL;
}

TgTrail *
tg_trail_new_redacted (const TgTrail *self, const TgRedaction *redaction)
{
  TgContents *all = self->contents;
  TgContents *kept = tg_contents_new ();

  tg_events_gather (&all->events, (const TgRow *) (gconstpointer) redaction->rows->data,
                    redaction->rows->len, &kept->events);
  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    if (all->dictionaries[column] != NULL)
      kept->dictionaries[column] = tg_dictionary_copy (all->dictionaries[column]);
  if (redaction->masks != NULL && redaction->masks->len > 0)
    {
      apply_masks (kept, redaction->masks);
      hide_order_of_batches (kept, &all->events);
    }
  else
    {
      kept->stand_ins = tg_array_ref (all->stand_ins);
      kept->n_stand_ins = all->n_stand_ins;
    }
  tg_arrays_release ();
  tg_contents_drop_all_unused_texts (kept);
  tg_contents_spill (kept);
  tg_arrays_release ();

  tg_design_free (kept->design);
  kept->design = redaction->design;
  for (guint i = 0; i < redaction->sources->len; i++)
    g_ptr_array_add (kept->sources, tg_source_ref (redaction->sources->pdata[i]));
  for (guint i = 0; i < redaction->datasets->len; i++)
    g_ptr_array_add (kept->datasets, tg_dataset_ref (redaction->datasets->pdata[i]));
  return tg_trail_new (kept);
}

TgDataset *
tg_dataset_new_like (const TgDataset *self)
{
  TgDataset *copy = tg_dataset_new (self->name, self->label, self->role);

  copy->source = self->source;
  for (guint i = 0; i < tg_dataset_get_n_columns (self); i++)
    tg_dataset_add_column (copy, tg_dataset_get_column (self, i));
  return copy;
}

TgSource *
tg_source_new_redacted (const TgSource *self, gboolean keeps_notes)
{
  TgSource *copy = tg_source_new (self->path, self->sha256, self->size, self->format);
  GHashTableIter iter;
  gpointer name, value;

  copy->snapshot = g_strdup (self->snapshot);
  copy->import = g_strdup (self->import);
  copy->records = self->records;
  copy->split = self->split;
  copy->events = self->events;
  copy->rows = self->rows;
  copy->duplicates = self->duplicates;
  copy->rejected = self->rejected;
  g_array_append_vals (copy->duplicate_ids, self->duplicate_ids->data, self->duplicate_ids->len);
  for (g_hash_table_iter_init (&iter, self->properties);
       g_hash_table_iter_next (&iter, &name, &value);)
    tg_source_set_property (copy, name, value);

  for (guint i = 0; i < self->rejections->len; i++)
    tg_source_add_rejection (
        copy,
        &(TgLocation){ .line = g_array_index (self->rejections, TgRejection, i).location.line },
        tg_message_new (N_ ("The reason is withheld from you, since it may quote the record.")));
  for (guint i = 0; keeps_notes && i < self->notes->len; i++)
    tg_source_add_note (copy, tg_message_copy (self->notes->items[i]));
  if (!keeps_notes && tg_source_get_property (self, TG_PROPERTY_REPEATS) != NULL
      && tg_source_get_property (self, TG_PROPERTY_KEEPS_REPEATS) == NULL)
    tg_source_add_note (copy,
                        tg_message_new (N_ ("Events that are already in the case, written "
                                            "another way (see %s), are counted as duplicates."),
                                        tg_source_get_property (self, TG_PROPERTY_REPEATS)));
  if (!keeps_notes && self->notes->len > 0)
    tg_source_add_note (
        copy,
        tg_message_new (N_ ("Notes on this file are withheld from you, since they may quote it.")));
  return copy;
}
