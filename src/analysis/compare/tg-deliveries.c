#include "analysis/compare/tg-deliveries.h"

#include "analysis/compare/tg-dataset-shape.h"
#include "analysis/compare/tg-transfer.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"

static const TgTableColumn columns[] = {
  { .name = "site", .id = TG_COLUMN_SITE },
  { .name = "subject", .id = TG_COLUMN_SUBJECT },
  { .name = "key", .title = N_ ("Key"), .id = TG_CELL_KEY, .width = 220 },
  { .name = "change", .title = N_ ("Change"), .id = TG_CELL_CHANGE, .width = 110 },
  { .name = "variable", .title = N_ ("Variable"), .id = TG_CELL_VARIABLE, .width = 100 },
  { .name = "old_value", .title = N_ ("Earlier"), .id = TG_COLUMN_OLD_VALUE, .width = 150 },
  { .name = "new_value", .title = N_ ("Later"), .id = TG_COLUMN_NEW_VALUE, .width = 150 },
  TG_AMOUNT_COLUMN,
  { .name = "old_line", .id = TG_CELL_OLD_LINE },
  { .name = "new_line", .id = TG_CELL_NEW_LINE },
  { 0 },
};

/* Keys by convention, the best first: --SEQ is often numbered afresh for each delivery. "--" is
 * the domain's prefix, and a name after "?" is taken only where it is present. */
static const char *const conventions[] = {
  "?study subject ?visit ?visit_repeat ?form ?form_repeat ?group ?group_repeat item",
  "USUBJID RDOMAIN ?IDVAR ?IDVARVAL QNAM",
  "USUBJID --TESTCD VISITNUM ?--TPTNUM ?--SPEC ?--POS ?--LOC",
  "USUBJID --TESTCD VISIT ?--TPT ?--SPEC ?--POS ?--LOC",
  "USUBJID --TESTCD --DTC ?--TPTNUM ?--SPEC",
  "USUBJID --SPID",
  "USUBJID --SEQ",
};

/* The rows of a dataset by key. */
typedef struct
{
  const TgDataset *dataset;
  GPtrArray *keys;     /* By row. */
  GHashTable *firsts;  /* To the first row that has it, plus one. */
  GHashTable *repeats; /* Those that several rows have. */
  int subject_column;
} Index;

static void
index_clear (Index *self)
{
  g_hash_table_unref (self->firsts);
  g_hash_table_unref (self->repeats);
  g_ptr_array_unref (self->keys);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Index, index_clear)

static const char *
get_cell (const TgDataset *dataset, guint row, int column)
{
  const char *cell = tg_dataset_get_cell (dataset, row, column);

  return cell != NULL && *cell != '\0' ? cell : NULL;
}

/* A separator within a cell is escaped, so that two keys never read the same. */
static char *
dup_key (const TgDataset *dataset, guint row, const GArray *key_columns)
{
  GString *key = g_string_new (NULL);

  for (guint i = 0; i < key_columns->len; i++)
    {
      const char *cell = get_cell (dataset, row, g_array_index (key_columns, int, i));

      g_string_append (key, i > 0 ? " | " : "");
      for (; cell != NULL && *cell != '\0'; cell++)
        {
          if (*cell == '|' || *cell == '\\')
            g_string_append_c (key, '\\');
          g_string_append_c (key, *cell);
        }
    }
  return g_string_free (key, FALSE);
}

static Index
index_rows (const TgDataset *dataset, const char *const *key)
{
  const Index self = { dataset, g_ptr_array_new_with_free_func (g_free),
                       g_hash_table_new (g_str_hash, g_str_equal),
                       g_hash_table_new (g_str_hash, g_str_equal),
                       tg_dataset_find_subject_column (dataset) };
  g_autoptr (GArray) key_columns = g_array_new (FALSE, FALSE, sizeof (int));

  for (; *key != NULL; key++)
    g_array_append_vals (key_columns, &(int){ tg_dataset_find_column (dataset, *key) }, 1);
  for (guint row = 0; row < tg_dataset_get_n_rows (dataset); row++)
    {
      char *text = dup_key (dataset, row, key_columns);

      g_ptr_array_add (self.keys, text);
      if (g_hash_table_contains (self.firsts, text))
        g_hash_table_add (self.repeats, text);
      else
        g_hash_table_insert (self.firsts, text, GUINT_TO_POINTER (row + 1));
    }
  return self;
}

static gboolean
is_unique (const TgDataset *const pair[2], char *const *key)
{
  g_auto (Index) earlier = index_rows (pair[0], (const char *const *) key);
  g_auto (Index) later = index_rows (pair[1], (const char *const *) key);

  return g_hash_table_size (earlier.repeats) + g_hash_table_size (later.repeats) == 0;
}

static const char *
get_domain (const TgDataset *dataset)
{
  return tg_dataset_get_n_rows (dataset) > 0 ? tg_record_get ((TgRecord){ dataset, 0 }, "DOMAIN")
                                             : NULL;
}

/* The later one's spelling; NULL unless both have it. */
static const char *
find_shared (const TgDataset *const pair[2], const char *pattern)
{
  const gboolean has_prefix = g_str_has_prefix (pattern, "--");

  for (guint i = 0; i < tg_dataset_get_n_columns (pair[1]); i++)
    {
      const char *name = tg_dataset_get_column (pair[1], i)->name;

      if (strlen (name) == strlen (pattern)
          && g_ascii_strcasecmp (name + 2 * has_prefix, pattern + 2 * has_prefix) == 0
          && tg_dataset_find_column (pair[0], name) >= 0)
        return name;
    }
  return NULL;
}

static GStrv
apply_convention (const TgDataset *const pair[2], const char *convention)
{
  g_auto (GStrv) patterns = g_strsplit (convention, " ", -1);
  g_autoptr (GStrvBuilder) key = g_strv_builder_new ();

  for (GStrv pattern = patterns; *pattern != NULL; pattern++)
    {
      const char *name = find_shared (pair, *pattern + (**pattern == '?'));

      if (name != NULL)
        g_strv_builder_add (key, name);
      else if (**pattern != '?')
        return NULL;
    }
  return g_strv_builder_end (key);
}

/* The shortest run of leading columns that is unique and leaves something to compare, else any one
 * unique column, else the first. */
static GStrv
propose_by_uniqueness (const TgDataset *const pair[2])
{
  g_autoptr (GPtrArray) shared = g_ptr_array_new ();
  g_autofree char **key = g_new0 (char *, tg_dataset_get_n_columns (pair[1]) + 2);

  for (guint i = 0; i < tg_dataset_get_n_columns (pair[1]); i++)
    if (tg_dataset_find_column (pair[0], tg_dataset_get_column (pair[1], i)->name) >= 0)
      g_ptr_array_add (shared, (gpointer) tg_dataset_get_column (pair[1], i)->name);
  for (guint i = 0; i + 1 < shared->len; i++)
    {
      key[i] = shared->pdata[i];
      if (is_unique (pair, key))
        return g_strdupv (key);
    }
  key[1] = NULL;
  for (guint i = 0; i < shared->len; i++)
    {
      key[0] = shared->pdata[i];
      if (is_unique (pair, key))
        return g_strdupv (key);
    }
  key[0] = shared->len > 0 ? shared->pdata[0] : NULL;
  return g_strdupv (key);
}

GStrv
tg_deliveries_propose_key (const TgDataset *earlier, const TgDataset *later)
{
  const TgDataset *const pair[] = { earlier, later };
  GStrv fallback = NULL;

  for (gsize i = 0; i < G_N_ELEMENTS (conventions); i++)
    {
      GStrv key = apply_convention (pair, conventions[i]);

      if (key == NULL)
        continue;
      g_strfreev (fallback);
      fallback = key;
      if (is_unique (pair, key))
        return key;
    }

  /* A subject that DM lists twice is a fault to report, not a reason for a longer key. */
  if (fallback == NULL && g_strcmp0 (get_domain (later), "DM") == 0)
    fallback = apply_convention (pair, "USUBJID");
  return fallback != NULL ? fallback : propose_by_uniqueness (pair);
}

static gboolean
is_same_table (const TgDataset *a, const TgDataset *b)
{
  g_autofree char *a_stem = tg_dataset_dup_stem (a);
  g_autofree char *b_stem = tg_dataset_dup_stem (b);

  if (g_ascii_strcasecmp (a_stem, b_stem) == 0)
    return TRUE;
  if (get_domain (a) != NULL && get_domain (b) != NULL)
    return g_str_equal (get_domain (a), get_domain (b));
  for (guint i = 0; i < tg_dataset_get_n_columns (a); i++)
    if (tg_dataset_find_column (b, tg_dataset_get_column (a, i)->name) < 0)
      return FALSE;
  return tg_dataset_get_n_columns (a) == tg_dataset_get_n_columns (b);
}

const TgDataset *
tg_dataset_find_earlier (const TgTrail *trail, const TgDataset *later)
{
  const TgDataset *found = NULL;

  for (guint i = 0; tg_trail_get_dataset (trail, i) != later; i++)
    if (is_same_table (tg_trail_get_dataset (trail, i), later))
      found = tg_trail_get_dataset (trail, i);
  return found;
}

typedef struct
{
  TgSheet *sheet;
  const Index *sides[2];
  const char *const *key;
  int *counterparts; /* For each later column, the earlier one or -1. */
  guint counts[TG_CHANGE_NONE + 1];
} Pairing;

static TgLine
start_line (Pairing *self, guint side, guint row, TgChange change)
{
  const Index *index = self->sides[side];
  TgLine line = TG_LINE_EMPTY;

  line.change = change;
  line.key = g_string_chunk_insert_const (self->sheet->strings, index->keys->pdata[row]);
  line.records[side] = (TgRecord){ index->dataset, row };
  tg_line_set_subject (&line, self->sheet->study, line.records[side], index->subject_column);
  return line;
}

/* The key is shown apart, and the study and domain are the same on every row. */
static gboolean
is_content (const Pairing *self, const char *name)
{
  return !g_strv_contains (self->key, name)
         && !g_strv_contains ((const char *const[]){ "STUDYID", "DOMAIN", NULL }, name);
}

static void
add_row (Pairing *self, guint side, guint row, TgChange change)
{
  const TgDataset *dataset = self->sides[side]->dataset;
  g_autoptr (GString) cells = g_string_new (NULL);
  TgLine line = start_line (self, side, row, change);

  for (int column = 0; column < (int) tg_dataset_get_n_columns (dataset); column++)
    if (get_cell (dataset, row, column) != NULL
        && is_content (self, tg_dataset_get_column (dataset, (guint) column)->name))
      g_string_append_printf (cells, "%s%s", cells->len > 0 ? ", " : "",
                              get_cell (dataset, row, column));
  *(side == 0 ? &line.old_value : &line.new_value) =
      g_string_chunk_insert (self->sheet->strings, cells->str);
  self->counts[change]++;
  g_array_append_val (self->sheet->lines, line);
}

static void
compare_rows (Pairing *self, guint old_row, guint new_row)
{
  const TgDataset *earlier = self->sides[0]->dataset, *later = self->sides[1]->dataset;
  const guint n_lines = self->sheet->lines->len;

  for (int column = 0; column < (int) tg_dataset_get_n_columns (later); column++)
    {
      const char *old_value = get_cell (earlier, old_row, self->counterparts[column]);
      const char *new_value = get_cell (later, new_row, column);
      TgLine line;

      if (self->counterparts[column] < 0 || g_strcmp0 (old_value, new_value) == 0)
        continue;
      line = start_line (self, 1, new_row, TG_CHANGE_CHANGED);
      line.records[0] = (TgRecord){ earlier, old_row };
      line.variable = tg_dataset_get_column (later, (guint) column)->name;
      line.old_value = old_value;
      line.new_value = new_value;
      g_array_append_val (self->sheet->lines, line);
    }
  self->counts[self->sheet->lines->len > n_lines ? TG_CHANGE_CHANGED : TG_CHANGE_NONE]++;
}

static void
walk_side (Pairing *self, guint side)
{
  const Index *own = self->sides[side], *other = self->sides[1 - side];

  for (guint row = 0; row < own->keys->len; row++)
    {
      const char *key = own->keys->pdata[row];
      const guint found = GPOINTER_TO_UINT (g_hash_table_lookup (other->firsts, key));

      if (g_hash_table_contains (own->repeats, key) || g_hash_table_contains (other->repeats, key))
        add_row (self, side, row, TG_CHANGE_DUPLICATE_KEY);
      else if (found == 0)
        add_row (self, side, row, side == 0 ? TG_CHANGE_REMOVED : TG_CHANGE_ADDED);
      else if (side == 1)
        compare_rows (self, found - 1, row);
    }
}

/* A variable that only one side has is a line with no key. */
static guint
add_lone_variables (Pairing *self, guint side)
{
  const TgDataset *own = self->sides[side]->dataset;
  guint count = 0;

  for (guint i = 0; i < tg_dataset_get_n_columns (own); i++)
    {
      TgLine line = TG_LINE_EMPTY;

      line.change = side == 0 ? TG_CHANGE_REMOVED : TG_CHANGE_ADDED;
      line.variable = tg_dataset_get_column (own, i)->name;
      if (tg_dataset_find_column (self->sides[1 - side]->dataset, line.variable) >= 0)
        continue;
      g_array_append_val (self->sheet->lines, line);
      count++;
    }
  return count;
}

static void
summarize (Pairing *self, guint n_lone)
{
  g_autofree char *same = tg_text_format_count (self->counts[TG_CHANGE_NONE]);
  g_autofree char *listed = tg_changes_describe (self->counts, TG_CHANGE_NONE);
  g_autofree char *names = g_strjoinv (", ", (GStrv) self->key);

  tg_table_take_summary (self->sheet->table,
                         g_strdup_printf (_ ("Rows by %s: %s the same, %s."), names, same,
                                          listed != NULL ? listed : _ ("none different")));
  if (self->counts[TG_CHANGE_DUPLICATE_KEY] > 0)
    tg_table_add_note (self->sheet->table, "%s",
                       _ ("Rows that share a key were not compared. Choose a key that tells them "
                          "apart."));
  if (n_lone > 0)
    tg_table_add_note (self->sheet->table,
                       ngettext ("%u variable is in only one delivery, and was not compared.",
                                 "%u variables are in only one delivery, and were not compared.",
                                 n_lone),
                       n_lone);
}

/* New rows are expected of a delivery, so they come after all else. */
static int
compare_lines (gconstpointer first, gconstpointer second)
{
  const TgLine *a = first, *b = second;

  return (a->change == TG_CHANGE_ADDED && a->key != NULL)
         - (b->change == TG_CHANGE_ADDED && b->key != NULL);
}

static gboolean
check_key (const TgDataset *dataset, const char *const *key, GError **error)
{
  if (*key == NULL)
    return tg_fail (error, TG_ERROR_INVALID,
                    _ ("There is no key to pair rows by. Choose columns that both datasets have."));
  for (; *key != NULL; key++)
    if (tg_dataset_find_column (dataset, *key) < 0)
      return tg_fail (error, TG_ERROR_INVALID,
                      _ ("%s has no column “%s”. Choose a key from the columns that both datasets "
                         "have."),
                      tg_dataset_get_name (dataset), *key);
  return TRUE;
}

TgSheet *
tg_deliveries_compare (const TgStudy *study, const TgDataset *earlier, const TgDataset *later,
                       const char *const *key, GError **error)
{
  if (!check_key (earlier, key, error) || !check_key (later, key, error))
    return NULL;

  g_auto (Index) old_index = index_rows (earlier, key);
  g_auto (Index) new_index = index_rows (later, key);
  g_autofree int *counterparts = g_new (int, tg_dataset_get_n_columns (later));
  Pairing self = { .sheet = tg_sheet_new (study, columns, sizeof (TgLine)),
                   .sides = { &old_index, &new_index },
                   .key = key,
                   .counterparts = counterparts };
  guint n_lone = add_lone_variables (&self, 1);

  n_lone += add_lone_variables (&self, 0);
  for (guint i = 0; i < tg_dataset_get_n_columns (later); i++)
    counterparts[i] = tg_dataset_find_column (earlier, tg_dataset_get_column (later, i)->name);
  walk_side (&self, 1);
  walk_side (&self, 0);
  g_array_sort (self.sheet->lines, compare_lines);
  summarize (&self, n_lone);
  return self.sheet;
}
