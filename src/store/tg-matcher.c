#include "store/tg-matcher.h"

#include "core/tg-parallel.h"
#include "core/tg-time-parse.h"
#include "store/tg-labels.h"
#include "store/tg-query.h"
#include "store/tg-store-private.h"

#define TEXTS_PER_SHARE 16384
#define SHORT_TEXT_BYTES 512
#define MOST_KEPT_WORDS 4

struct _TgSearches
{
  GMutex mutex;
  GHashTable *clauses; /* By word. */
};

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
  char lower[SHORT_TEXT_BYTES];

  if (text == NULL)
    return FALSE;
  for (gsize i = 0; i < sizeof lower && (guchar) text[i] < 0x80; i++)
    {
      lower[i] = (char) (text[i] + (text[i] >= 'A' && text[i] <= 'Z' ? 'a' - 'A' : 0));
      if (text[i] == '\0')
        return strstr (lower, folded_word) != NULL;
    }
  folded = g_utf8_casefold (text, -1);
  return strstr (folded, folded_word) != NULL;
}

typedef struct
{
  TgMatcher *matcher;
  TextTest test;
  gconstpointer wanted;
} Judging;

static void
judge_texts (guint begin, guint end, guint worker, gpointer data)
{
  const Judging *self = data;

  for (TgCode code = begin; code < end; code++)
    self->matcher->passes[code] =
        self->test (self->matcher->facet.texts[code], self->wanted) != FALSE;
}

static void
judge (TgMatcher *self, TextTest test, gconstpointer wanted)
{
  self->passes = g_new0 (guint8, self->facet.n_codes + 1);
  tg_parallel_for (self->facet.n_codes, TEXTS_PER_SHARE, judge_texts,
                   &(Judging){ self, test, wanted });
}

static void
clear_matcher (gpointer data)
{
  TgMatcher *self = data;

  tg_facet_clear (&self->facet);
  g_free (self->passes);
}

/* Takes @matcher, and drops it if nothing can pass. */
static void
add_matcher (GArray *clause, TgMatcher *matcher)
{
  const guint width = matcher->facet.codes->width;

  if (memchr (matcher->passes, TRUE, width > 0 ? matcher->facet.n_codes : 1) == NULL)
    {
      clear_matcher (matcher);
      return;
    }
  for (guint byte = 0; width > 0 && width <= 8 && byte < 256; byte++)
    for (guint i = 0; i < 8 / width; i++)
      {
        const TgCode code = byte >> i * width & ((1U << width) - 1);

        matcher->bits_by_byte[byte] |= (code < matcher->facet.n_codes && matcher->passes[code])
                                       << i;
      }
  g_clear_pointer (&matcher->facet.texts, g_free);
  g_array_append_vals (clause, matcher, 1);
}

static GArray *
new_clause (void)
{
  GArray *clause = g_array_new (FALSE, FALSE, sizeof (TgMatcher));

  g_array_set_clear_func (clause, clear_matcher);
  return clause;
}

/* The rows whose cell may be @value: at the time that it names, or undated for an empty one. */
static void
mark_times (const TgTrail *trail, TgColumn column, const char *value, TgVector *marks)
{
  const TgEvents *events = tg_trail_get_events (trail);
  g_autoptr (GString) cell = g_string_new (NULL);
  TgParsedTime parsed = { .time = TG_TIME_NONE };
  TgRow row;

  if (*value != '\0'
      && tg_time_parse (tg_text (value), TG_DATE_ORDER_UNKNOWN, &parsed) != TG_TIME_READ)
    return;
  /* An offset is printed in whole minutes, which old zones were not. */
  row = tg_events_find_time (events, parsed.time - (*value != '\0' ? G_TIME_SPAN_MINUTE : 0));
  for (; row < events->n_rows && events->times[row] - G_TIME_SPAN_MINUTE <= parsed.time; row++)
    {
      tg_trail_append_cell (trail, row, column, g_string_truncate (cell, 0));
      if (g_str_equal (cell->str, value))
        tg_vector_set (marks, row, TRUE);
    }
}

typedef struct
{
  const TgEvents *events;
  guint64 line;
  TgVector *marks;
} LineSearch;

static void
mark_line (guint begin, guint end, guint worker, gpointer data)
{
  const LineSearch *self = data;

  for (TgRow row = begin; row < end; row++)
    if (tg_events_get_origin (self->events, row, TG_ORIGIN_LINE) == self->line)
      tg_vector_set (self->marks, row, TRUE);
}

/* For a column without a facet: each row's code says whether the term names it. */
static void
name_rows (TgMatcher *self, const TgTrail *trail, const TgFilterTerm *term)
{
  LineSearch search = { tg_trail_get_events (trail), 0, g_new (TgVector, 1) };
  g_autoptr (GArray) found = term->column == TG_COLUMN_ID
                                 ? tg_trail_find_events (trail, (const char *const *) term->values)
                                 : NULL;

  tg_vector_init (search.marks, search.events->n_rows, TRUE);
  for (guint i = 0; term->values[i] != NULL; i++)
    if (found != NULL)
      {
        if (g_array_index (found, TgRow, i) != TG_ROW_NONE)
          tg_vector_set (search.marks, g_array_index (found, TgRow, i), TRUE);
      }
    else if (term->column != TG_COLUMN_SOURCE_LOCATION)
      mark_times (trail, term->column, term->values[i], search.marks);
    else if (g_str_has_prefix (term->values[i], "line ")
             && g_ascii_string_to_unsigned (term->values[i] + strlen ("line "), 10, 0, G_MAXUINT64,
                                            &search.line, NULL))
      tg_parallel_for (search.events->n_rows, TG_ROWS_PER_SHARE, mark_line, &search);
  self->facet = (TgFacet){ .codes = search.marks, .n_codes = 2, .own_codes = search.marks };
  self->passes = g_memdup2 ((const guint8[]){ FALSE, TRUE }, 2);
}

static gboolean
is_value_column (TgColumn column)
{
  return column == TG_COLUMN_OLD_VALUE || column == TG_COLUMN_NEW_VALUE;
}

/* A text that is some row's key means that key alone: labels need not be unique. */
static void
admit_labels (TgMatcher *self, const TgTrail *trail, const TgFilterTerm *term)
{
  for (GStrv value = term->values; *value != NULL; value++)
    if (tg_dictionary_find (tg_trail_get_dictionary (trail, term->column), *value)
        == TG_CODE_ABSENT)
      for (TgCode code = 0; code < self->facet.n_codes; code++)
        self->passes[code] |=
            g_strcmp0 (tg_trail_get_label (trail, term->column, code), *value) == 0;
}

/* Where one key has several labels, a label names only the events that bear it. */
static gboolean
asks_for_labels (const TgTrail *trail, const TgFilterTerm *term)
{
  if (!tg_trail_labels_vary (trail, term->column))
    return FALSE;
  for (GStrv value = term->values; *value != NULL; value++)
    if (tg_dictionary_find (tg_trail_get_dictionary (trail, term->column), *value)
        != TG_CODE_ABSENT)
      return FALSE;
  return TRUE;
}

static void
add_term (GArray *clause, const TgTrail *trail, const TgFilterTerm *term, TgTime as_of)
{
  const TgColumn column =
      asks_for_labels (trail, term) ? tg_column_get_label (term->column) : term->column;
  TgMatcher matcher = { 0 };

  if (!tg_column_has_facet (term->column))
    name_rows (&matcher, trail, term);
  else if (term->column == TG_COLUMN_DATA_STATUS)
    tg_facet_init_status (&matcher.facet, trail, as_of);
  else
    tg_facet_init (&matcher.facet, trail, column);
  if (matcher.passes == NULL)
    judge (&matcher, is_any_of, term->values);
  if (tg_column_get_label (column) != column && !is_value_column (column))
    admit_labels (&matcher, trail, term);
  for (TgCode code = 0; term->negated && code < matcher.facet.n_codes; code++)
    matcher.passes[code] = !matcher.passes[code];
  add_matcher (clause, &matcher);
}

static gboolean
is_in_a_label (const TgTrail *trail, const char *word, gboolean of_codes)
{
  const TgDesign *design = tg_trail_get_design (trail);

  for (guint i = 0; i < tg_design_get_n_entries (design); i++)
    if ((tg_design_get_entry (design, i)->kind == TG_DESIGN_CODE) == of_codes
        && contains_word (tg_design_get_entry (design, i)->label, word))
      return TRUE;
  return FALSE;
}

static void
search_column (GArray *clause, const TgTrail *trail, TgColumn column, const char *word)
{
  TgMatcher matcher = { 0 };
  TgMatcher twin = { 0 };

  tg_facet_init (&matcher.facet, trail, column);
  judge (&matcher, contains_word, word);
  if (column == TG_COLUMN_OLD_VALUE)
    {
      twin.facet = (TgFacet){ .codes = &tg_trail_get_events (trail)->codes[TG_COLUMN_NEW_VALUE],
                              .n_codes = matcher.facet.n_codes };
      twin.passes = g_memdup2 (matcher.passes, matcher.facet.n_codes);
      add_matcher (clause, &twin);
    }
  add_matcher (clause, &matcher);
}

static void
add_word (GArray *clause, const TgTrail *trail, const char *word)
{
  const gboolean names_key = is_in_a_label (trail, word, FALSE);
  const gboolean names_code = is_in_a_label (trail, word, TRUE);

  search_column (clause, trail, TG_COLUMN_TYPE, word);
  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    {
      const TgColumn label = tg_column_get_label (column);

      /* New values share the texts of the old, and are searched with them. */
      if (column != TG_COLUMN_NEW_VALUE)
        search_column (clause, trail, column, word);
      if (label != column && (is_value_column (column) ? names_code : names_key))
        search_column (clause, trail, label, word);
    }
}

/* The pages of the window each apply one scope, and judging every text is most of that work. */
static GArray *
dup_word_clause (const TgTrail *trail, const char *word)
{
  TgSearches *searches = trail->searches;
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&searches->mutex);
  GArray *clause = g_hash_table_lookup (searches->clauses, word);

  if (clause != NULL)
    return g_array_ref (clause);
  if (g_hash_table_size (searches->clauses) == MOST_KEPT_WORDS)
    g_hash_table_remove_all (searches->clauses);
  clause = new_clause ();
  add_word (clause, trail, word);
  g_hash_table_insert (searches->clauses, g_strdup (word), clause);
  return g_array_ref (clause);
}

TgSearches *
tg_searches_new (void)
{
  TgSearches *self = g_new (TgSearches, 1);

  g_mutex_init (&self->mutex);
  self->clauses =
      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) g_array_unref);
  return self;
}

void
tg_searches_free (TgSearches *self)
{
  g_hash_table_unref (self->clauses);
  g_mutex_clear (&self->mutex);
  g_free (self);
}

GPtrArray *
tg_filter_make_clauses (const TgFilter *filter, const TgTrail *trail)
{
  GPtrArray *clauses = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  g_autofree char *folded =
      g_utf8_casefold (filter != NULL && filter->search != NULL ? filter->search : "", -1);
  g_auto (GStrv) words = g_strsplit (folded, " ", -1);

  for (guint i = 0; filter != NULL && i < filter->terms->len; i++)
    if (((const TgFilterTerm *) filter->terms->pdata[i])->enabled)
      {
        g_ptr_array_add (clauses, new_clause ());
        add_term (clauses->pdata[clauses->len - 1], trail, filter->terms->pdata[i], filter->to);
      }
  for (GStrv word = words; *word != NULL; word++)
    if (**word != '\0')
      g_ptr_array_add (clauses, dup_word_clause (trail, *word));
  return clauses;
}
