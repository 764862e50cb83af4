/* Applies a filter. Each text is judged once, as a code; rows only look their code up. */
#include "core/tg-memory.h"
#include "store/tg-query.h"
#include "store/tg-store-private.h"
#include "store/tg-vector-read.h"

#define BLOCK 1024

typedef gboolean (*TextTest) (const char *text, gconstpointer wanted);

static gboolean
is_any_of (const char *text, gconstpointer values)
{
  return g_strv_contains (values, text != NULL ? text : "");
}

static gboolean
contains_word (const char *text, gconstpointer folded_word)
{
  g_autofree char *folded = NULL;

  if (text == NULL)
    return FALSE;
  folded = g_str_is_ascii (text) ? g_ascii_strdown (text, -1) : g_utf8_casefold (text, -1);
  return strstr (folded, folded_word) != NULL;
}

static void
mark_facet (const TgFacet *facet, const GArray *rows, TextTest test, gconstpointer wanted,
            guint8 *hits)
{
  g_autofree guint8 *passes = g_new (guint8, facet->n_codes);
  const TgVector codes = *facet->codes;
  const TgRow *row = (gconstpointer) rows->data;
  const guint n_rows = rows->len;
  gboolean any_passes = FALSE;

  for (TgCode code = 0; code < facet->n_codes; code++)
    {
      passes[code] = test (facet->texts[code], wanted);
      any_passes |= passes[code];
    }
  for (guint i = 0; any_passes && i < n_rows; i++)
    hits[i] |= passes[tg_vector_get (&codes, row[i])];
}

static void
mark_hits (const TgTrail *trail, const GArray *rows, TgColumn column, TextTest test,
           gconstpointer wanted, guint8 *hits)
{
  g_auto (TgFacet) facet = { 0 };

  tg_facet_init (&facet, trail, column);
  mark_facet (&facet, rows, test, wanted, hits);
}

static void
mark_statuses (const TgTrail *trail, const GArray *rows, GStrv names, TgTime as_of, guint8 *hits)
{
  g_auto (TgFacet) facet = { 0 };

  tg_facet_init_status (&facet, trail, as_of);
  mark_facet (&facet, rows, is_any_of, names, hits);
}

static void
keep_rows (GArray *rows, const guint8 *hits, gboolean negated)
{
  guint n_kept = 0;

  for (guint i = 0; i < rows->len; i++)
    {
      g_array_index (rows, TgRow, n_kept) = g_array_index (rows, TgRow, i);
      n_kept += hits[i] != negated;
    }
  g_array_set_size (rows, n_kept);
}

static gboolean
is_value_column (TgColumn column)
{
  return column == TG_COLUMN_OLD_VALUE || column == TG_COLUMN_NEW_VALUE;
}

static void
mark_named_events (const TgTrail *trail, const GArray *rows, char *const *ids, guint8 *hits)
{
  g_autoptr (GArray) found = tg_trail_find_events (trail, (const char *const *) ids);
  g_autofree guint8 *is_named = g_new0 (guint8, tg_trail_get_n_rows (trail) + 1);

  for (guint i = 0; i < found->len; i++)
    if (g_array_index (found, TgRow, i) != TG_ROW_NONE)
      is_named[g_array_index (found, TgRow, i)] = TRUE;
  for (guint i = 0; i < rows->len; i++)
    hits[i] = is_named[g_array_index (rows, TgRow, i)];
}

static void
apply_term (const TgTrail *trail, GArray *rows, const TgFilterTerm *term, TgTime as_of)
{
  g_autofree guint8 *hits = g_new0 (guint8, rows->len);

  tg_memory_prefer_huge_pages (hits, rows->len);
  if (term->column == TG_COLUMN_ID)
    mark_named_events (trail, rows, term->values, hits);
  else if (term->column == TG_COLUMN_DATA_STATUS)
    mark_statuses (trail, rows, term->values, as_of, hits);
  else
    mark_hits (trail, rows, term->column, is_any_of, term->values, hits);
  keep_rows (rows, hits, term->negated);
}

static gboolean
some_code_means (const TgTrail *trail, const char *word)
{
  const TgDesign *design = tg_trail_get_design (trail);

  for (guint i = 0; i < tg_design_get_n_entries (design); i++)
    if (tg_design_get_entry (design, i)->kind == TG_DESIGN_CODE
        && contains_word (tg_design_get_entry (design, i)->label, word))
      return TRUE;
  return FALSE;
}

static void
apply_word (const TgTrail *trail, GArray *rows, const char *word)
{
  const gboolean decodes = some_code_means (trail, word);
  g_autofree guint8 *hits = g_new0 (guint8, rows->len);

  mark_hits (trail, rows, TG_COLUMN_TYPE, contains_word, word, hits);
  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    {
      const TgColumn label = tg_column_get_label (column);

      mark_hits (trail, rows, column, contains_word, word, hits);
      if (label != column && (decodes || !is_value_column (column)))
        mark_hits (trail, rows, label, contains_word, word, hits);
    }
  keep_rows (rows, hits, FALSE);
}

/* A term that one stored vector decides, and which of its codes pass. */
typedef struct
{
  const TgVector *codes;
  guint8 *passes;
} Sieve;

static gboolean
suits_sieve (const TgFilterTerm *term)
{
  return term->column == TG_COLUMN_TYPE
         || (term->column < TG_N_TEXT_COLUMNS && !is_value_column (term->column));
}

static Sieve
make_sieve (const TgTrail *trail, const TgFilterTerm *term)
{
  const gboolean has_labels = tg_column_get_label (term->column) != term->column;
  g_auto (TgFacet) facet = { 0 };
  Sieve self;

  tg_facet_init (&facet, trail, term->column);
  self = (Sieve){ facet.codes, g_new (guint8, facet.n_codes) };
  for (TgCode code = 0; code < facet.n_codes; code++)
    self.passes[code] = is_any_of (facet.texts[code], term->values) != term->negated;

  /* A text that is some row's key means that key alone: labels need not be unique. */
  for (GStrv value = term->values; has_labels && *value != NULL; value++)
    if (tg_dictionary_find (tg_trail_get_dictionary (trail, term->column), *value)
        == TG_CODE_ABSENT)
      for (TgCode code = 0; code < facet.n_codes; code++)
        if (g_strcmp0 (tg_trail_get_label (trail, term->column, code), *value) == 0)
          self.passes[code] = !term->negated;
  return self;
}

static void
clear_sieve (gpointer sieve)
{
  g_free (((Sieve *) sieve)->passes);
}

/* Each keeps the rows that pass, and returns how many they are. */
static guint
sift_by_code (const Sieve *sieve, TgRow *rows, guint length)
{
  guint32 codes[BLOCK];
  guint n_kept = 0;

  tg_vector_read (sieve->codes, rows, length, codes);
  for (guint i = 0; i < length; i++)
    {
      rows[n_kept] = rows[i];
      n_kept += sieve->passes[codes[i]];
    }
  return n_kept;
}

static guint
sift_by_time (const TgTime *times, const TgFilter *filter, TgRow *rows, guint length)
{
  const TgTime from = filter->from != TG_TIME_NONE ? filter->from : G_MININT64;
  const TgTime to = MIN (filter->to, TG_TIME_NONE - 1);
  guint n_kept = 0;

  for (guint i = 0; i < length; i++)
    {
      const TgRow row = rows[i];

      rows[n_kept] = row;
      n_kept += times[row] >= from && times[row] <= to;
    }
  return n_kept;
}

/* Applies the period and the terms that suit a sieve, a block at a time, so that rows which fail
 * never leave the cache. */
static GArray *
sift (const TgTrail *trail, const TgFilter *filter, const GArray *within)
{
  const TgEvents *events = tg_trail_get_events (trail);
  const guint length = within != NULL ? within->len : events->n_rows;
  g_autoptr (GArray) sieves = g_array_new (FALSE, FALSE, sizeof (Sieve));
  GArray *rows = g_array_sized_new (FALSE, FALSE, sizeof (TgRow), length);
  TgRow block[BLOCK];

  tg_memory_prefer_huge_pages (rows->data, length * sizeof (TgRow));
  g_array_set_clear_func (sieves, clear_sieve);
  for (guint i = 0; filter != NULL && i < filter->terms->len; i++)
    {
      const TgFilterTerm *term = filter->terms->pdata[i];
      const Sieve sieve =
          term->enabled && suits_sieve (term) ? make_sieve (trail, term) : (Sieve){ 0 };

      if (sieve.passes != NULL)
        g_array_append_val (sieves, sieve);
    }
  for (guint begin = 0; begin < length; begin += BLOCK)
    {
      guint n_left = MIN (BLOCK, length - begin);

      for (guint i = 0; i < BLOCK; i++)
        block[i] = begin + i;
      if (within != NULL)
        memcpy (block, &g_array_index (within, TgRow, begin), n_left * sizeof (TgRow));
      for (guint i = 0; i < sieves->len; i++)
        n_left = sift_by_code (&g_array_index (sieves, Sieve, i), block, n_left);
      if (filter != NULL && (filter->from != TG_TIME_NONE || filter->to != TG_TIME_NONE))
        n_left = sift_by_time (events->times, filter, block, n_left);
      g_array_append_vals (rows, block, n_left);
    }
  return rows;
}

GArray *
tg_trail_select (const TgTrail *self, const TgFilter *filter, const GArray *within)
{
  GArray *rows = sift (self, filter, within);

  for (guint i = 0; filter != NULL && i < filter->terms->len; i++)
    {
      const TgFilterTerm *term = filter->terms->pdata[i];

      if (term->enabled && !suits_sieve (term))
        apply_term (self, rows, term, filter->to);
    }

  if (filter != NULL && filter->search != NULL)
    {
      g_autofree char *folded = g_utf8_casefold (filter->search, -1);
      g_auto (GStrv) words = g_strsplit (folded, " ", -1);

      for (GStrv word = words; *word != NULL; word++)
        if (**word != '\0')
          apply_word (self, rows, *word);
    }
  return rows;
}
