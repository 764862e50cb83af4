#include "store/tg-facet.h"

#include "store/tg-cell.h"
#include "store/tg-labels.h"
#include "store/tg-status.h"

gboolean
tg_column_has_facet (TgColumn column)
{
  return column != TG_COLUMN_TIMESTAMP && column != TG_COLUMN_LOCAL_TIME && column != TG_COLUMN_ID
         && column != TG_COLUMN_SOURCE_LOCATION;
}

/* For a column of a few constant words, which are told apart by address. */
static void
encode_words (TgFacet *self, const TgTrail *trail, TgColumn column)
{
  const TgEvents *events = tg_trail_get_events (trail);
  const guint n_dated = tg_events_find_time (events, TG_TIME_NONE);
  g_autoptr (GPtrArray) words = g_ptr_array_new ();
  g_autofree guint8 *codes_by_case = g_new0 (guint8, (gsize) 4 * 2 * TG_FLAG_MASKED);

  g_ptr_array_add (words, NULL);
  self->own_codes = g_new0 (TgVector, 1);
  for (guint begin = 0; begin < events->n_rows; begin += TG_BLOCK_ROWS)
    {
      const guint length = MIN (TG_BLOCK_ROWS, events->n_rows - begin);
      guint32 codes[TG_BLOCK_ROWS], old_values[TG_BLOCK_ROWS];

      tg_vector_read_range (&events->flags, begin, length, codes);
      tg_vector_read_range (&events->codes[TG_COLUMN_OLD_VALUE], begin, length, old_values);
      for (guint i = 0; i < length; i++)
        {
          const guint which = codes[i] % (2 * TG_FLAG_MASKED) * 4
                              + (old_values[i] != TG_CODE_NULL) * 2 + (begin + i < n_dated);

          if (G_UNLIKELY (codes_by_case[which] == 0))
            {
              gconstpointer word = tg_trail_get_cell_text (trail, begin + i, column);
              guint code = words->len;

              if (!g_ptr_array_find (words, word, &code))
                g_ptr_array_add (words, (gpointer) word);
              codes_by_case[which] = (guint8) (code + 1);
            }
          codes[i] = codes_by_case[which] - 1;
        }
      tg_vector_append_all (self->own_codes, codes, length);
    }
  self->codes = self->own_codes;
  self->n_codes = words->len;
  self->texts = (const char **) g_ptr_array_free (g_steal_pointer (&words), FALSE);
}

static guint8 *
find_items_with_codes (const TgTrail *trail)
{
  const TgDictionary *items = tg_trail_get_dictionary (trail, TG_COLUMN_ITEM);
  const TgDesign *design = tg_trail_get_design (trail);
  guint8 *has_codes = NULL;

  for (guint i = 0; i < tg_design_get_n_entries (design); i++)
    {
      const TgDesignEntry *entry = tg_design_get_entry (design, i);
      const TgCode item = entry->kind == TG_DESIGN_ITEM && entry->code_list != NULL
                              ? tg_dictionary_find (items, entry->key)
                              : TG_CODE_ABSENT;

      if (item == TG_CODE_ABSENT)
        continue;
      has_codes = has_codes != NULL ? has_codes : g_new0 (guint8, tg_dictionary_get_size (items));
      has_codes[item] = TRUE;
    }
  return has_codes;
}

/* What a key means depends on its study and version, and a value also on its item. */
typedef struct
{
  TgCode study, version, item, key;
  TgCode meaning;
} Decoding;

#define DECODING_BITS 16

/* Turns the facet of a key or value into that of its label: meanings get codes after the keys'.
 * @has_codes tells by item which values have any, and is NULL for a key. */
static void
decode (TgFacet *self, const TgTrail *trail, TgColumn column, const guint8 *has_codes)
{
  const TgEvents *events = tg_trail_get_events (trail);
  g_autofree Decoding *recent = g_new0 (Decoding, 1 << DECODING_BITS);
  g_autoptr (GPtrArray) meanings = g_ptr_array_new ();

  self->own_codes = g_new0 (TgVector, 1);
  tg_vector_reserve (self->own_codes, events->n_rows, self->n_codes);
  for (guint begin = 0; begin < events->n_rows; begin += TG_BLOCK_ROWS)
    {
      const guint length = MIN (TG_BLOCK_ROWS, events->n_rows - begin);
      guint32 keys[TG_BLOCK_ROWS], items[TG_BLOCK_ROWS] = { 0 };
      guint32 studies[TG_BLOCK_ROWS], versions[TG_BLOCK_ROWS];

      tg_vector_read_range (self->codes, begin, length, keys);
      if (has_codes != NULL)
        tg_vector_read_range (&events->codes[TG_COLUMN_ITEM], begin, length, items);
      tg_vector_read_range (&events->codes[TG_COLUMN_STUDY], begin, length, studies);
      tg_vector_read_range (&events->codes[TG_COLUMN_METADATA_VERSION], begin, length, versions);
      for (guint i = 0; i < length; i++)
        {
          Decoding wanted = { studies[i], versions[i], items[i], keys[i], keys[i] };
          Decoding *known;
          guint32 hash;

          if (keys[i] == TG_CODE_NULL || (has_codes != NULL && !has_codes[items[i]]))
            continue;
          if (column == TG_COLUMN_OLD_VALUE_LABEL)
            wanted.version = tg_events_get_code (
                events, tg_trail_find_writer (trail, begin + i, TG_COLUMN_OLD_VALUE),
                TG_COLUMN_METADATA_VERSION);
          hash = ((keys[i] * 8191 + items[i]) * 31 + wanted.version) * 31 + studies[i];
          known = &recent[hash * 0x9e3779b1 >> (32 - DECODING_BITS)];
          if (memcmp (known, &wanted, G_STRUCT_OFFSET (Decoding, meaning)) != 0)
            {
              const char *meaning = tg_trail_get_cell_text (trail, begin + i, column);

              *known = wanted;
              if (meaning != self->texts[keys[i]])
                {
                  known->meaning = self->n_codes + meanings->len;
                  g_ptr_array_add (meanings, (gpointer) meaning);
                }
            }
          keys[i] = known->meaning;
        }
      tg_vector_append_all (self->own_codes, keys, length);
    }
  self->codes = self->own_codes;
  self->texts = g_renew (const char *, self->texts, self->n_codes + meanings->len);
  for (guint i = 0; i < meanings->len; i++)
    self->texts[self->n_codes++] = meanings->pdata[i];
}

void
tg_facet_init_status (TgFacet *self, const TgTrail *trail, TgTime as_of)
{
  const TgStatuses *statuses = tg_trail_get_statuses (trail);
  g_autofree TgStatusSet *sets = tg_statuses_dup_sets (statuses, as_of);

  *self = (TgFacet){ .codes = &statuses->courses,
                     .texts = g_new (const char *, statuses->n_courses),
                     .n_codes = statuses->n_courses };
  for (TgCode code = 0; code < self->n_codes; code++)
    self->texts[code] = tg_status_get_name (tg_status_set_get_last (sets[code]));
}

void
tg_facet_init (TgFacet *self, const TgTrail *trail, TgColumn column)
{
  const TgColumn key = tg_column_get_key (column);
  const TgColumn stored = tg_column_is_decoded_value (column) ? key : column;
  g_autofree guint8 *has_codes = NULL;

  if (column == TG_COLUMN_DATA_STATUS)
    {
      tg_facet_init_status (self, trail, TG_TIME_NONE);
      return;
    }
  *self = (TgFacet){ 0 };
  self->codes = tg_trail_get_deciding_vector (trail, stored, &self->n_codes);
  if (self->codes == NULL)
    {
      encode_words (self, trail, column);
      return;
    }
  self->texts = g_new (const char *, self->n_codes);
  for (TgCode code = 0; code < self->n_codes; code++)
    self->texts[code] = tg_trail_get_text_of_code (trail, stored, code);
  has_codes = stored != column ? find_items_with_codes (trail) : NULL;
  if (has_codes != NULL || (key != column && tg_trail_labels_vary (trail, key)))
    decode (self, trail, column, has_codes);
}

void
tg_facet_clear (TgFacet *self)
{
  if (self->own_codes != NULL)
    tg_vector_clear (self->own_codes);
  g_free (self->own_codes);
  g_free (self->texts);
  *self = (TgFacet){ 0 };
}
