/* Applies a filter. Each text is judged once, as a code; rows only look their code up. */
#include "core/tg-memory.h"
#include "store/tg-query.h"
#include "store/tg-store-private.h"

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
  const TgColumn label = tg_column_get_label (term->column);
  g_autofree guint8 *hits = g_new0 (guint8, rows->len);

  tg_memory_prefer_huge_pages (hits, rows->len);
  if (term->column == TG_COLUMN_ID)
    mark_named_events (trail, rows, term->values, hits);
  else if (term->column == TG_COLUMN_DATA_STATUS)
    mark_statuses (trail, rows, term->values, as_of, hits);
  else
    mark_hits (trail, rows, term->column, is_any_of, term->values, hits);

  /* A text that is some row's key means that key alone: labels need not be unique. */
  for (GStrv value = term->values;
       label != term->column && !is_value_column (term->column) && *value != NULL; value++)
    if (tg_dictionary_find (tg_trail_get_dictionary (trail, term->column), *value)
        == TG_CODE_ABSENT)
      mark_hits (trail, rows, label, is_any_of, (const char *const[]){ *value, NULL }, hits);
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

GArray *
tg_trail_select (const TgTrail *self, const TgFilter *filter, const GArray *within)
{
  const TgEvents *events = tg_trail_get_events (self);
  const guint length = within != NULL ? within->len : events->n_rows;
  const gboolean has_from = filter != NULL && filter->from != TG_TIME_NONE;
  const gboolean has_to = filter != NULL && filter->to != TG_TIME_NONE;
  const TgTime from = has_from ? filter->from : G_MININT64;
  const TgTime to = has_to ? filter->to : TG_TIME_NONE - has_from;
  GArray *rows = g_array_set_size (g_array_new (FALSE, FALSE, sizeof (TgRow)), length);
  guint n_kept = 0;

  tg_memory_prefer_huge_pages (rows->data, length * sizeof (TgRow));
  for (guint i = 0; i < length; i++)
    {
      const TgRow row = within != NULL ? g_array_index (within, TgRow, i) : i;

      g_array_index (rows, TgRow, n_kept) = row;
      n_kept += events->times[row] >= from && events->times[row] <= to;
    }
  g_array_set_size (rows, n_kept);

  for (guint i = 0; filter != NULL && i < filter->terms->len; i++)
    if (((const TgFilterTerm *) filter->terms->pdata[i])->enabled)
      apply_term (self, rows, filter->terms->pdata[i], filter->to);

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
