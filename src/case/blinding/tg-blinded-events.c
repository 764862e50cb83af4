#include "case/blinding/tg-blinded-events.h"

#include "case/blinding/tg-treatment.h"
#include "store/tg-redaction.h"
#include "study/tg-values.h"

typedef struct
{
  TgRestriction *restriction;
  const TgStudy *study;
  const TgEvents *events;
  guint8 *fates;            /* By row. */
  GHashTable *names;        /* Of the blinded items, in upper case. */
  GHashTable *masked_items; /* The keys of those with a masked event, on whatever form. */
} Search;

typedef struct
{
  guint64 source;
  guint64 start, end; /* Its bytes; or where the reader gives none, its line. */
} Span;

static void
add_name (Search *self, const char *name)
{
  const char *dot = name != NULL ? strrchr (name, '.') : NULL;

  if (name != NULL)
    g_hash_table_add (self->names, g_ascii_strup (name, -1));
  if (dot != NULL)
    g_hash_table_add (self->names, g_ascii_strup (dot + 1, -1));
}

static gboolean
matches_in_any_case (GStrv patterns, const char *form, const char *name)
{
  g_autofree char *folded_form = form != NULL ? g_utf8_casefold (form, -1) : NULL;
  g_autofree char *folded_name = name != NULL ? g_utf8_casefold (name, -1) : NULL;

  for (; name != NULL && *patterns != NULL; patterns++)
    {
      g_autofree char *folded = g_utf8_casefold (*patterns, -1);

      if (tg_item_matches (folded_form, folded_name, (char *const[]){ folded, NULL }))
        return TRUE;
    }
  return FALSE;
}

/* By its key, or by its name or label in any study or version, so that a later one cannot lift its
 * blinding. */
static gboolean
is_listed (const TgRestriction *self, const TgDesign *design, const char *form, const char *item)
{
  const GPtrArray *entries = tg_design_find_all (design, TG_DESIGN_ITEM, item);
  const TgDesignEntry *of_form =
      form != NULL ? tg_design_find (design, TG_DESIGN_FORM, form) : NULL;

  for (guint i = 0; i < entries->len; i++)
    {
      const TgDesignEntry *entry = entries->pdata[i];

      if (matches_in_any_case (self->blinded, form, entry->name)
          || (of_form != NULL && matches_in_any_case (self->blinded, of_form->name, entry->name)))
        return TRUE;
      for (GStrv pattern = self->blinded; entry->label != NULL && *pattern != NULL; pattern++)
        if (g_ascii_strcasecmp (*pattern, entry->label) == 0)
          return TRUE;
    }
  return matches_in_any_case (self->blinded, form, item);
}

static gboolean
is_treatment (const TgRestriction *self, const TgDesign *design, const char *form, const char *item)
{
  return self->treatment_items != NULL && item != NULL
         && (g_hash_table_contains (self->treatment_items, item)
             || tg_treatment_is_allocated_by (design, form, item));
}

gboolean
tg_restriction_blinds_item (const TgRestriction *self, const TgDesign *design, const char *form,
                            const char *item)
{
  return is_listed (self, design, form, item) || is_treatment (self, design, form, item)
         || (self->treatment_items != NULL && tg_treatment_is_named (item));
}

static gboolean
has_name (const Search *self, const char *name)
{
  g_autofree char *upper = name != NULL ? g_ascii_strup (name, -1) : NULL;

  return name != NULL && g_hash_table_contains (self->names, upper);
}

static const char *
get_key (const Search *self, TgColumn column, TgCode code)
{
  return tg_dictionary_get (tg_trail_get_dictionary (self->study->trail, column), code);
}

/* Tables know an item by its key or its name, and seldom by its form. */
static void
gather_names (Search *self)
{
  const TgDesign *design = tg_trail_get_design (self->study->trail);

  for (char **pattern = self->restriction->blinded; *pattern != NULL; pattern++)
    add_name (self, *pattern);
  TG_FOR_EACH (const TgItem, item, self->study->items)
    if (is_listed (self->restriction, design, get_key (self, TG_COLUMN_FORM, item->form),
                   get_key (self, TG_COLUMN_ITEM, item->item)))
      add_name (self, get_key (self, TG_COLUMN_ITEM, item->item));
  for (guint i = 0; i < tg_design_get_n_entries (design); i++)
    {
      const TgDesignEntry *entry = tg_design_get_entry (design, i);

      if (entry->kind == TG_DESIGN_ITEM
          && (has_name (self, entry->key) || has_name (self, entry->name)))
        {
          add_name (self, entry->key);
          add_name (self, entry->name);
        }
    }
}

/* An open-label study may still blind some readers to the arm, by listing it. */
static gboolean
blinds_treatment (const Search *self)
{
  GHashTableIter iter;
  gpointer name;

  if (g_strv_contains ((const char *const *) self->restriction->blinded, TG_BLINDED_TREATMENT))
    return TRUE;
  for (g_hash_table_iter_init (&iter, self->names); g_hash_table_iter_next (&iter, &name, NULL);)
    if (tg_treatment_is_named (name))
      return TRUE;
  return FALSE;
}

/* A plan may be older than the design that gave the event its form, and call that otherwise. */
static gboolean
is_blinded_by_name (const Search *self, guint field)
{
  const TgRow row = *tg_study_get_history (self->study, field).begin;

  return self->events->flags.largest >= TG_FLAG_DERIVE_FORM
         && (tg_events_get_flags (self->events, row) & TG_FLAG_DERIVE_FORM) != 0
         && has_name (self, tg_trail_get_text (self->study->trail, row, TG_COLUMN_ITEM));
}

/* An event with no form could belong to the form that a pattern names. What is written of a whole
 * form may quote its items, so that is masked with them. */
static void
mark_blinded_items (Search *self)
{
  const TgStudy *study = self->study;
  const TgDesign *design = tg_trail_get_design (study->trail);
  g_autofree gboolean *items = g_new0 (gboolean, study->items->len + 1);
  g_autofree gboolean *forms = g_new0 (gboolean, tg_study_count_codes (study, TG_COLUMN_FORM));

  for (guint i = 0; i < study->items->len; i++)
    {
      const TgItem *item = &g_array_index (study->items, TgItem, i);
      const char *form = get_key (self, TG_COLUMN_FORM, item->form);
      const char *key = get_key (self, TG_COLUMN_ITEM, item->item);

      if (is_listed (self->restriction, design, form, key)
          || is_treatment (self->restriction, design, form, key)
          || (tg_code_is_blank (item->form) && has_name (self, key)))
        items[i] = forms[item->form] = TRUE;
    }
  for (guint field = 0; field < study->fields->n_fields; field++)
    {
      const TgItem *item = tg_study_get_item (study, field);

      if (items[tg_study_get_item_index (study, field)] || is_blinded_by_name (self, field)
          || (tg_code_is_blank (item->item) && !tg_code_is_blank (item->form) && forms[item->form]))
        TG_FOR_EACH_ROW (row, tg_study_get_history (study, field))
          self->fates[row] = TG_FATE_MASKED;
    }
}

static guint8 *
find_allocations (const Search *self, TgColumn column)
{
  const guint n_codes = tg_study_count_codes (self->study, column);
  guint8 *allocates = g_new0 (guint8, n_codes);

  for (TgCode code = TG_CODE_EMPTY + 1; code < n_codes; code++)
    allocates[code] = (guint8) tg_treatment_is_allocation (get_key (self, column, code));
  return allocates;
}

/* A randomisation system's log may give the treatment under no item's name, or under any. */
static void
mark_allocations (Search *self)
{
  g_autofree guint8 *actions = find_allocations (self, TG_COLUMN_SOURCE_TYPE);
  g_autofree guint8 *forms = find_allocations (self, TG_COLUMN_FORM);

  for (guint field = 0; field < self->study->fields->n_fields; field++)
    {
      const TgItem *item = tg_study_get_item (self->study, field);
      const gboolean has_item = !tg_code_is_blank (item->item);
      gboolean has_allocated = FALSE;

      TG_FOR_EACH_ROW (row, tg_study_get_history (self->study, field))
        {
          const TgEventType type = tg_events_get_type (self->events, row);
          const gboolean allocates =
              (type == TG_EVENT_SUBJECT_RANDOMIZED || type == TG_EVENT_SUBJECT_GROUP_ASSIGNED
               || actions[tg_events_get_code (self->events, row, TG_COLUMN_SOURCE_TYPE)]
               || (!has_item && forms[item->form]))
              && !tg_code_is_blank (tg_events_get_code (self->events, row, TG_COLUMN_SUBJECT));

          has_allocated |= allocates;
          if (allocates || (has_allocated && has_item))
            self->fates[row] = TG_FATE_MASKED;
        }
    }
}

static void
gather_masked_items (Search *self)
{
  for (guint field = 0; field < self->study->fields->n_fields; field++)
    {
      const TgCode item = tg_study_get_item (self->study, field)->item;

      if (!tg_code_is_blank (item)
          && self->fates[*tg_study_get_history (self->study, field).begin] == TG_FATE_MASKED)
        g_hash_table_add (self->masked_items, (gpointer) get_key (self, TG_COLUMN_ITEM, item));
    }
}

static gboolean
is_blinded_column (const Search *self, const char *name)
{
  GHashTable *treatments = self->restriction->treatment_items;

  return has_name (self, name)
         || (treatments != NULL
             && (g_hash_table_contains (treatments, name) || tg_treatment_is_named (name)));
}

/* @verdicts remembers the names. */
static gboolean
is_blinded_detail (const Search *self, const char *name, GHashTable *verdicts)
{
  gpointer verdict;

  if (!g_hash_table_lookup_extended (verdicts, name, NULL, &verdict))
    {
      verdict = GINT_TO_POINTER (is_blinded_column (self, name));
      g_hash_table_insert (verdicts, g_strdup (name), verdict);
    }
  return verdict != NULL;
}

/* Sets @name to the word before @sign, as in "dose = '5'" or "given(22) = checked". */
static void
read_assigned_name (const char *details, const char *sign, GString *name)
{
  const char *end = sign, *start;

  while (end > details && end[-1] == ' ')
    end--;
  if (end > details && end[-1] == ')')
    while (end > details && *--end != '(')
      continue;
  for (start = end; start > details && (g_ascii_isalnum (start[-1]) || start[-1] == '_');)
    start--;
  g_string_append_len (g_string_truncate (name, 0), start, end - start);
}

/* A statement that was kept whole, such as that of a deletion, may list a record's values. */
static gboolean
assigns_blinded_item (const Search *self, const char *details, GHashTable *verdicts, GString *name)
{
  for (const char *sign = strchr (details, '='); sign != NULL; sign = strchr (sign + 1, '='))
    {
      read_assigned_name (details, sign, name);
      if (g_hash_table_contains (self->masked_items, name->str)
          || is_blinded_detail (self, name->str, verdicts))
        return TRUE;
    }
  return FALSE;
}

/* Each line of @details is "column: value". */
static gboolean
has_blinded_detail (const Search *self, const char *details, GHashTable *verdicts, GString *name)
{
  for (const char *line = details; line != NULL; line = strchr (line + 1, '\n'))
    {
      const char *start = line + (*line == '\n');

      g_string_append_len (g_string_truncate (name, 0), start, (gssize) strcspn (start, ":\n"));
      if (is_blinded_detail (self, name->str, verdicts))
        return TRUE;
    }
  return assigns_blinded_item (self, details, verdicts, name);
}

/* A trail may carry the arm in a column of its own, beside every event. */
static void
mark_blinded_details (Search *self)
{
  const guint n_codes = tg_study_count_codes (self->study, TG_COLUMN_DETAILS);
  g_autoptr (GHashTable) verdicts = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GString) name = g_string_new (NULL);
  g_autofree guint8 *is_blinded = g_new0 (guint8, n_codes);

  for (TgCode code = TG_CODE_EMPTY + 1; code < n_codes; code++)
    is_blinded[code] =
        (guint8) has_blinded_detail (self, get_key (self, TG_COLUMN_DETAILS, code), verdicts, name);
  for (TgRow row = 0; row < self->events->n_rows; row++)
    if (self->fates[row] == TG_FATE_SHOWN
        && is_blinded[tg_events_get_code (self->events, row, TG_COLUMN_DETAILS)])
      self->fates[row] = TG_FATE_ANNOTATIONS_MASKED;
}

static Span
get_span (const Search *self, TgRow row)
{
  const TgLocation at = tg_trail_get_location (self->study->trail, row);
  const guint64 source = 2 * tg_vector_get (&self->events->sources, row);

  return at.length > 0 ? (Span){ source, at.offset, at.offset + at.length }
                       : (Span){ source + 1, at.line, at.line + 1 };
}

static int
compare_starts (gconstpointer first, gconstpointer second)
{
  const Span *a = first, *b = second;

  if (a->source != b->source)
    return a->source < b->source ? -1 : 1;
  return (a->start > b->start) - (a->start < b->start);
}

/* @spans are in order, and each ends no earlier than those before it in its source. */
static gboolean
overlaps (const GArray *spans, Span span)
{
  const Span last_byte = { span.source, span.end - 1, 0 };
  guint low = 0;

  for (guint high = spans->len; low < high;)
    if (compare_starts (&g_array_index (spans, Span, (low + high) / 2), &last_byte) <= 0)
      low = (low + high) / 2 + 1;
    else
      high = (low + high) / 2;
  return low > 0 && g_array_index (spans, Span, low - 1).source == span.source
         && g_array_index (spans, Span, low - 1).end > span.start;
}

static void
mark_shared_records (Search *self)
{
  g_autoptr (GArray) spans = g_array_new (FALSE, FALSE, sizeof (Span));
  g_autofree gboolean *shares = tg_trail_find_shared_records (self->study->trail);

  for (TgRow row = 0; row < self->events->n_rows; row++)
    if (self->fates[row] == TG_FATE_MASKED && shares[tg_vector_get (&self->events->sources, row)])
      g_array_append_vals (spans, (Span[]){ get_span (self, row) }, 1);
  g_array_sort (spans, compare_starts);
  for (guint i = 1; i < spans->len; i++)
    {
      Span *span = &g_array_index (spans, Span, i);

      if (span->source == span[-1].source)
        span->end = MAX (span->end, span[-1].end);
    }
  for (TgRow row = 0; spans->len > 0 && row < self->events->n_rows; row++)
    if (self->fates[row] == TG_FATE_SHOWN && shares[tg_vector_get (&self->events->sources, row)]
        && overlaps (spans, get_span (self, row)))
      self->fates[row] = TG_FATE_ANNOTATIONS_MASKED;
}

static gboolean
has_blinded_header (const Search *self, const TgSource *source)
{
  const char *lines = tg_source_get_property (source, TG_PROPERTY_OTHER_HEADERS);
  g_auto (GStrv) headers = g_strsplit (lines != NULL ? lines : "", "\n", -1);

  for (GStrv header = headers; *header != NULL; header++)
    if (g_hash_table_contains (self->masked_items, *header) || is_blinded_column (self, *header))
      return TRUE;
  return FALSE;
}

/* A version of a record repeats the items that did not change, and a column that is ignored is in
 * the record all the same. */
static void
mark_wide_records (Search *self)
{
  const guint n_sources = tg_trail_get_n_sources (self->study->trail);
  g_autofree gboolean *is_blinded = g_new0 (gboolean, n_sources + 1);

  for (guint i = 0; i < n_sources; i++)
    is_blinded[i] = has_blinded_header (self, tg_trail_get_source (self->study->trail, i));
  for (TgRow row = 0; row < self->events->n_rows; row++)
    if (self->fates[row] == TG_FATE_SHOWN
        && is_blinded[tg_vector_get (&self->events->sources, row)])
      self->fates[row] = TG_FATE_RECORD_WITHHELD;
}

guint8 *
tg_restriction_find_fates (TgRestriction *self, const TgStudy *study, GHashTable *names)
{
  guint8 *fates = g_new0 (guint8, tg_trail_get_n_rows (self->trail) + 1);
  g_autoptr (GHashTable) masked_items = g_hash_table_new (g_str_hash, g_str_equal);
  Search search = { self, study, tg_trail_get_events (self->trail), fates, names, masked_items };

  gather_names (&search);
  if (blinds_treatment (&search))
    {
      self->treatment_items = tg_treatment_find_items (self->trail);
      self->treatments = g_hash_table_new (g_str_hash, g_str_equal);
      mark_allocations (&search);
    }
  mark_blinded_items (&search);
  gather_masked_items (&search);
  mark_shared_records (&search);
  mark_blinded_details (&search);
  mark_wide_records (&search);
  return fates;
}
