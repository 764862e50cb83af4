/* Names and labels decide. Where they say nothing, a column or item in which "Placebo" is a usual
 * value is the treatment too. */
#include "case/blinding/tg-treatment.h"

#include "analysis/compare/tg-dataset-shape.h"
#include "core/tg-ini.h"

/* One value in so many, at least. */
#define USUAL_SHARE 10
#define MOST_SAMPLED_ROWS 2000

typedef struct
{
  GRegex *variables, *phrases, *unless;
  GRegex *allocations, *allocation_items, *allocation_keys;
  GRegex *naming_columns, *value_columns;
} Vocabulary;

static char *
dup_alternatives (const TgIni *words, const char *section)
{
  g_auto (GStrv) keys = tg_ini_dup_keys (words, section);
  GString *pattern = g_string_new ("(?:");

  for (GStrv key = keys; *key != NULL; key++)
    g_string_append_printf (pattern, "%s%s", key > keys ? "|" : "",
                            tg_ini_get (words, section, *key));
  return g_string_free (g_string_append_c (pattern, ')'), FALSE);
}

static GRegex *
compile (const TgIni *words, const char *before, const char *section, const char *after)
{
  g_autofree char *alternatives = dup_alternatives (words, section);
  g_autofree char *pattern = g_strconcat (before, alternatives, after, NULL);
  GRegex *regex = g_regex_new (pattern, 0, 0, NULL);

  if (regex == NULL)
    g_error ("[%s] of treatment.ini has a faulty pattern.", section);
  return regex;
}

static const Vocabulary *
get_vocabulary (void)
{
  static Vocabulary vocabulary;
  static gsize is_loaded;

  if (g_once_init_enter (&is_loaded))
    {
      g_autoptr (TgIni) words =
          tg_ini_load_resource ("/org/trailglass/Trailglass/blinding/treatment.ini");
      g_autofree char *prefixes = dup_alternatives (words, "prefixes");
      g_autofree char *suffixes = dup_alternatives (words, "suffixes");
      g_autofree char *before = g_strconcat ("^(?:", prefixes, " ?)?", NULL);
      g_autofree char *after = g_strconcat ("(?: ?", suffixes, ")?$", NULL);

      vocabulary = (Vocabulary){ compile (words, before, "variables", after),
                                 compile (words, "\\b", "phrases", "\\b"),
                                 compile (words, "\\b", "unless", "\\b"),
                                 compile (words, "\\b", "allocations", "\\b"),
                                 compile (words, "\\b", "allocation-items", "\\b"),
                                 compile (words, "", "allocation-keys", ""),
                                 compile (words, "^", "naming-columns", "$"),
                                 compile (words, "^", "value-columns", "$") };
      g_once_init_leave (&is_loaded, 1);
    }
  return &vocabulary;
}

static gboolean
says (const GRegex *regex, const char *text)
{
  g_autofree char *words = text != NULL ? g_strstrip (tg_value_fold_words (text)) : NULL;

  return words != NULL && g_regex_match (regex, words, 0, NULL);
}

gboolean
tg_treatment_is_named (const char *name)
{
  const Vocabulary *words = get_vocabulary ();
  const char *dot = name != NULL ? strrchr (name, '.') : NULL;

  return says (words->variables, name) || (dot != NULL && says (words->variables, dot + 1))
         || (says (words->phrases, name) && !says (words->unless, name));
}

static gboolean
is_placebo (const char *value)
{
  static const char *const beginnings[] = { "placebo", "matching placebo", "matched placebo" };

  for (gsize i = 0; value != NULL && i < G_N_ELEMENTS (beginnings); i++)
    if (g_ascii_strncasecmp (value, beginnings[i], strlen (beginnings[i])) == 0)
      return TRUE;
  return FALSE;
}

static void
add_items_of_design (const TgDesign *design, GHashTable *items)
{
  g_autoptr (GHashTable) lists = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < tg_design_get_n_entries (design); i++)
    {
      const TgDesignEntry *code = tg_design_get_entry (design, i);

      if (code->kind == TG_DESIGN_CODE && code->parent != NULL
          && (is_placebo (code->key) || is_placebo (code->label)))
        g_hash_table_add (lists, (gpointer) code->parent);
    }
  for (guint i = 0; i < tg_design_get_n_entries (design); i++)
    {
      const TgDesignEntry *item = tg_design_get_entry (design, i);

      if (item->kind != TG_DESIGN_ITEM
          || !(tg_treatment_is_named (item->key) || tg_treatment_is_named (item->name)
               || tg_treatment_is_named (item->label)
               || (item->code_list != NULL && g_hash_table_contains (lists, item->code_list))))
        continue;
      g_hash_table_add (items, (gpointer) item->key);
      if (item->name != NULL)
        g_hash_table_add (items, (gpointer) item->name);
    }
}

static void
add_items_of_events (const TgTrail *trail, GHashTable *items)
{
  const TgEvents *events = tg_trail_get_events (trail);
  const TgDictionary *keys = tg_trail_get_dictionary (trail, TG_COLUMN_ITEM);
  const TgDictionary *values = tg_trail_get_dictionary (trail, TG_COLUMN_NEW_VALUE);
  g_autofree guint8 *placebos = g_new0 (guint8, tg_dictionary_get_size (values));
  g_autofree guint64 *n_values = g_new0 (guint64, tg_dictionary_get_size (keys));
  g_autofree guint64 *n_placebos = g_new0 (guint64, tg_dictionary_get_size (keys));
  gboolean has_placebo = FALSE;

  for (TgCode value = TG_CODE_EMPTY + 1; value < tg_dictionary_get_size (values); value++)
    has_placebo |= placebos[value] = (guint8) is_placebo (tg_dictionary_get (values, value));
  for (TgRow row = 0; has_placebo && row < events->n_rows; row++)
    {
      const TgCode item = tg_events_get_code (events, row, TG_COLUMN_ITEM);
      const TgCode value = tg_events_get_code (events, row, TG_COLUMN_NEW_VALUE);

      n_values[item] += !tg_code_is_blank (value);
      n_placebos[item] += placebos[value];
    }
  for (TgCode item = TG_CODE_EMPTY + 1; item < tg_dictionary_get_size (keys); item++)
    if ((n_placebos[item] > 0 && n_placebos[item] * USUAL_SHARE >= n_values[item])
        || tg_treatment_is_named (tg_dictionary_get (keys, item)))
      g_hash_table_add (items, (gpointer) tg_dictionary_get (keys, item));
}

GHashTable *
tg_treatment_find_items (const TgTrail *trail)
{
  GHashTable *items = g_hash_table_new (g_str_hash, g_str_equal);

  add_items_of_design (tg_trail_get_design (trail), items);
  add_items_of_events (trail, items);
  return items;
}

static gboolean
is_called (const GRegex *regex, const TgDesign *design, TgDesignKind kind, const char *key)
{
  const TgDesignEntry *entry = key != NULL ? tg_design_find (design, kind, key) : NULL;

  return says (regex, key)
         || (entry != NULL && (says (regex, entry->name) || says (regex, entry->label)));
}

gboolean
tg_treatment_is_allocated_by (const TgDesign *design, const char *form, const char *item)
{
  const Vocabulary *words = get_vocabulary ();

  return is_called (words->allocations, design, TG_DESIGN_FORM, form)
         && is_called (words->allocation_items, design, TG_DESIGN_ITEM, item)
         && !is_called (words->unless, design, TG_DESIGN_ITEM, item);
}

gboolean
tg_treatment_is_allocation (const char *name)
{
  return says (get_vocabulary ()->allocations, name);
}

gboolean
tg_treatment_is_table (const TgDataset *dataset)
{
  const char *role = tg_dataset_get_role (dataset);
  g_autofree char *stem = tg_dataset_dup_stem (dataset);

  return tg_treatment_is_allocation (role != NULL ? role : stem);
}

static gboolean
usually_says_placebo (const TgDataset *dataset, int column)
{
  const guint n_rows = tg_dataset_get_n_rows (dataset);
  guint n_values = 0, n_placebos = 0;

  /* A fixed step could fall in with blocks of the randomisation, so a large table's is a prime. */
  for (guint64 i = 0; i < MIN (n_rows, MOST_SAMPLED_ROWS); i++)
    {
      const guint row = (guint) (n_rows > MOST_SAMPLED_ROWS ? i * 2654435761U % n_rows : i);
      const char *cell = tg_dataset_get_cell (dataset, row, column);

      n_values += cell != NULL && *cell != '\0';
      n_placebos += is_placebo (cell);
    }
  return n_placebos > 0 && n_placebos * USUAL_SHARE >= n_values;
}

static gboolean
has_column (const TgDataset *dataset, const GRegex *regex)
{
  for (guint column = 0; column < tg_dataset_get_n_columns (dataset); column++)
    if (says (regex, tg_dataset_get_column (dataset, column)->name))
      return TRUE;
  return FALSE;
}

static gboolean
find_columns (const TgDataset *dataset, GHashTable *items, gboolean *columns)
{
  const Vocabulary *words = get_vocabulary ();
  const gboolean allocates = tg_treatment_is_table (dataset);
  const gboolean names_variables = has_column (dataset, words->naming_columns);
  const int subject = tg_dataset_find_subject_column (dataset);
  gboolean has_any = FALSE;

  for (guint i = 0; i < tg_dataset_get_n_columns (dataset); i++)
    {
      const TgDatasetColumn *column = tg_dataset_get_column (dataset, i);

      columns[i] = (int) i != subject
                   && (tg_treatment_is_named (column->name) || tg_treatment_is_named (column->label)
                       || g_hash_table_contains (items, column->name)
                       || (allocates && !says (words->allocation_keys, column->name))
                       || (!(names_variables && says (words->value_columns, column->name))
                           && usually_says_placebo (dataset, (int) i)));
      has_any |= columns[i];
    }
  return has_any;
}

/* Every row of a variable is found or none, since masking only its placebos would tell. Equal cells
 * of a dataset are one string. */
static gboolean
find_rows (const TgDataset *dataset, int naming, GHashTable *items, gboolean *rows)
{
  g_autoptr (GHashTable) verdicts = g_hash_table_new (NULL, NULL);
  const guint n_rows = tg_dataset_get_n_rows (dataset);
  gboolean has_any = FALSE;

  for (guint column = 0; column < tg_dataset_get_n_columns (dataset); column++)
    if (says (get_vocabulary ()->value_columns, tg_dataset_get_column (dataset, column)->name))
      for (guint row = 0; row < n_rows; row++)
        if (is_placebo (tg_dataset_get_cell (dataset, row, (int) column)))
          g_hash_table_insert (verdicts, (gpointer) tg_dataset_get_cell (dataset, row, naming),
                               GINT_TO_POINTER (TRUE));
  for (guint row = 0; row < n_rows; row++)
    {
      const char *name = tg_dataset_get_cell (dataset, row, naming);
      gpointer verdict;

      if (!g_hash_table_lookup_extended (verdicts, name, NULL, &verdict))
        {
          verdict = GINT_TO_POINTER (
              name != NULL
              && (g_hash_table_contains (items, name) || tg_treatment_is_named (name)));
          g_hash_table_insert (verdicts, (gpointer) name, verdict);
        }
      rows[row] |= verdict != NULL;
      has_any |= verdict != NULL;
    }
  return has_any;
}

gboolean
tg_treatment_find_cells (const TgDataset *dataset, GHashTable *items, gboolean *columns,
                         gboolean *rows)
{
  gboolean has_any = find_columns (dataset, items, columns);

  for (guint column = 0; column < tg_dataset_get_n_columns (dataset); column++)
    if (says (get_vocabulary ()->naming_columns, tg_dataset_get_column (dataset, column)->name))
      has_any |= find_rows (dataset, (int) column, items, rows);
  return has_any;
}

GPtrArray *
tg_treatment_list_places (const TgTrail *trail)
{
  const TgDictionary *keys = tg_trail_get_dictionary (trail, TG_COLUMN_ITEM);
  g_autoptr (GHashTable) items = tg_treatment_find_items (trail);
  GPtrArray *places = g_ptr_array_new ();

  for (guint i = 0; i < tg_trail_get_n_datasets (trail); i++)
    {
      const TgDataset *dataset = tg_trail_get_dataset (trail, i);
      g_autofree gboolean *columns = g_new0 (gboolean, tg_dataset_get_n_columns (dataset) + 1);
      g_autofree gboolean *rows = g_new0 (gboolean, tg_dataset_get_n_rows (dataset) + 1);

      if (tg_dataset_get_n_rows (dataset) > 0
          && tg_treatment_find_cells (dataset, items, columns, rows))
        g_ptr_array_add (places, (gpointer) tg_dataset_get_name (dataset));
    }
  for (TgCode item = TG_CODE_EMPTY + 1; item < tg_dictionary_get_size (keys); item++)
    if (g_hash_table_contains (items, tg_dictionary_get (keys, item)))
      g_ptr_array_add (places, (gpointer) tg_dictionary_get (keys, item));
  return places;
}
