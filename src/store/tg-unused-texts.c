/* Gives a dictionary's texts new codes, without those that no event has any more. */
#include "core/tg-parallel.h"
#include "store/tg-store-private.h"

typedef struct
{
  const TgVector *old;
  TgVector *new;
  const TgCode *codes; /* By the old code. */
} Recoding;

static int
compare_texts (gconstpointer a, gconstpointer b, gpointer texts)
{
  return tg_text_compare_natural (tg_dictionary_get (texts, *(const TgCode *) a),
                                  tg_dictionary_get (texts, *(const TgCode *) b));
}

static void
mark_used (const TgVector *vector, guint8 *is_used)
{
  for (guint begin = 0; vector->width > 0 && begin < vector->length; begin += TG_BLOCK_ROWS)
    {
      const guint length = MIN (TG_BLOCK_ROWS, vector->length - begin);
      TgCode codes[TG_BLOCK_ROWS];

      tg_vector_read_range (vector, begin, length, codes);
      for (guint i = 0; i < length; i++)
        is_used[codes[i]] = TRUE;
    }
  tg_array_release (vector->data);
}

/* Listings follow the order of codes, and a file's order of subjects may be that of their
 * treatment. */
static GArray *
list_used_codes (const TgContents *contents, TgColumn column)
{
  TgDictionary *texts = contents->dictionaries[column];
  g_autofree guint8 *is_used = g_new0 (guint8, tg_dictionary_get_size (texts));
  GArray *used = g_array_new (FALSE, FALSE, sizeof (TgCode));

  for (TgColumn sharer = 0; sharer < TG_N_TEXT_COLUMNS; sharer++)
    if (tg_column_get_dictionary_owner (sharer) == column)
      mark_used (&contents->events.codes[sharer], is_used);
  for (TgCode code = TG_CODE_EMPTY + 1; code < tg_dictionary_get_size (texts); code++)
    if (is_used[code])
      g_array_append_val (used, code);
  if (column == TG_COLUMN_SUBJECT)
    g_array_sort_with_data (used, compare_texts, texts);
  return used;
}

static void
recode_share (guint begin, guint end, guint worker, gpointer data)
{
  const Recoding *self = data;

  for (; begin < end; begin += TG_BLOCK_ROWS)
    {
      const guint length = MIN (TG_BLOCK_ROWS, end - begin);
      TgCode codes[TG_BLOCK_ROWS];

      tg_vector_read_range (self->old, begin, length, codes);
      for (guint i = 0; i < length; i++)
        codes[i] = self->codes[codes[i]];
      tg_vector_write_range (self->new, begin, length, codes);
    }
}

/* Into an array of its own, since the old one may be shared. */
static void
recode (TgVector *vector, const TgCode *codes, TgCode largest)
{
  TgVector new;

  if (vector->width == 0)
    return;
  tg_vector_init (&new, vector->length, largest);
  tg_parallel_for (vector->length, TG_ROWS_PER_SHARE, recode_share,
                   &(Recoding){ vector, &new, codes });
  tg_array_release (vector->data);
  tg_vector_clear (vector);
  *vector = new;
}

/* Keeps only the codes in @used, and in that order. */
static void
keep_codes (TgContents *contents, TgColumn column, const GArray *used)
{
  TgDictionary *old = contents->dictionaries[column];
  g_autofree TgCode *codes = g_new0 (TgCode, tg_dictionary_get_size (old));
  const TgCode largest = TG_CODE_EMPTY + used->len;
  gboolean keeps_codes = TRUE;

  codes[TG_CODE_EMPTY] = TG_CODE_EMPTY;
  for (TgCode code = TG_CODE_EMPTY + 1, i = 0; i < used->len; code++, i++)
    {
      codes[g_array_index (used, TgCode, i)] = code;
      keeps_codes &= g_array_index (used, TgCode, i) == code;
    }
  if (keeps_codes && largest + 1 == tg_dictionary_get_size (old))
    return;
  contents->dictionaries[column] =
      tg_dictionary_new_part (old, (const TgCode *) (gconstpointer) used->data, used->len);
  tg_dictionary_free (old);
  for (TgColumn sharer = 0; !keeps_codes && sharer < TG_N_TEXT_COLUMNS; sharer++)
    if (tg_column_get_dictionary_owner (sharer) == column)
      recode (&contents->events.codes[sharer], codes, largest);
}

void
tg_contents_drop_unused_texts (TgContents *contents, TgColumn column)
{
  g_autoptr (GArray) used = list_used_codes (contents, column);

  keep_codes (contents, column, used);
}

/* The first event to be read that has a code. */
typedef struct
{
  guint arrival; /* From 1; 0 if there is none. */
  gboolean is_masked;
} Debut;

static int
compare_debuts (gconstpointer a, gconstpointer b, gpointer data)
{
  const Debut *debuts = data;
  const guint first = debuts[*(const TgCode *) a].arrival;
  const guint second = debuts[*(const TgCode *) b].arrival;

  return (first > second) - (first < second);
}

void
tg_contents_reorder_masked_texts (TgContents *contents, TgColumn column, const TgVector *arrivals)
{
  const TgEvents *events = &contents->events;
  const guint n_codes = tg_dictionary_get_size (contents->dictionaries[column]);
  g_autofree Debut *debuts = g_new0 (Debut, n_codes);
  g_autoptr (GArray) masked = g_array_new (FALSE, FALSE, sizeof (TgCode));
  g_autoptr (GArray) order = g_array_new (FALSE, FALSE, sizeof (TgCode));

  for (TgRow row = 0; row < events->n_rows; row++)
    {
      Debut *debut = &debuts[tg_events_get_code (events, row, column)];
      const guint arrival = (guint) tg_vector_get (arrivals, row) + 1;

      if (debut->arrival == 0 || arrival < debut->arrival)
        *debut = (Debut){ arrival, (tg_events_get_flags (events, row) & TG_FLAG_MASKED) != 0 };
    }
  for (TgCode code = TG_CODE_EMPTY + 1; code < n_codes; code++)
    if (debuts[code].is_masked)
      g_array_append_val (masked, code);
  g_array_sort_with_data (masked, compare_debuts, debuts);
  for (TgCode code = TG_CODE_EMPTY + 1, next = 0; code < n_codes; code++)
    g_array_append_vals (
        order, debuts[code].is_masked ? &g_array_index (masked, TgCode, next++) : &code, 1);
  keep_codes (contents, column, order);
}

void
tg_contents_drop_all_unused_texts (TgContents *contents)
{
  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    if (tg_column_get_dictionary_owner (column) == column)
      tg_contents_drop_unused_texts (contents, column);
}
