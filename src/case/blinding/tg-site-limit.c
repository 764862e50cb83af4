/* Keeps only what belongs to the reader's sites. What names no site belongs to its subject's, and
 * what has neither is left out. Findings are carried over, not found again. */
#include "analysis/checks/tg-signal-findings.h"
#include "analysis/compare/tg-dataset-shape.h"
#include "case/blinding/tg-restriction.h"
#include "store/tg-redaction.h"

struct _TgSitePlaces
{
  TgRow *rows;
  GHashTable *tables;
};

typedef struct
{
  TgRestriction *restriction;
  const TgStudy *study;
  TgRow *places;      /* By row: its row in the copy, or TG_ROW_NONE. */
  GHashTable *tables; /* Each dataset to a TgRecord for each of its rows, or to none. */
} Limit;

static gboolean
covers (const Limit *self, const char *site, const char *subject_name)
{
  const TgSubject *subject =
      site == NULL && subject_name != NULL
          ? tg_study_get_subject (self->study, tg_study_find_subject (self->study, subject_name))
          : NULL;

  if (subject != NULL)
    site = subject->site_key;
  return site != NULL && g_strv_contains ((const char *const *) self->restriction->sites, site);
}

static GArray *
keep_rows (const Limit *self)
{
  const TgTrail *trail = self->study->trail;
  const TgDictionary *sites = tg_trail_get_dictionary (trail, TG_COLUMN_SITE);
  g_autofree gboolean *covered = g_new0 (gboolean, tg_dictionary_get_size (sites));
  GArray *rows = g_array_new (FALSE, FALSE, sizeof (TgRow));

  for (TgCode site = 0; site < tg_dictionary_get_size (sites); site++)
    covered[site] = covers (self, tg_dictionary_get (sites, site), NULL);
  for (TgRow row = 0; row < tg_trail_get_n_rows (trail); row++)
    {
      const TgCode site = tg_study_get_code (self->study, row, TG_COLUMN_SITE);
      const gboolean is_kept =
          tg_code_is_blank (site)
              ? covers (self, NULL, tg_trail_get_text (trail, row, TG_COLUMN_SUBJECT))
              : covered[site];

      self->places[row] = is_kept ? rows->len : TG_ROW_NONE;
      if (is_kept)
        g_array_append_val (rows, row);
    }
  return rows;
}

static TgDataset *
keep_records (const Limit *self, const TgDataset *dataset)
{
  const guint n_columns = tg_dataset_get_n_columns (dataset);
  const int subject = tg_dataset_find_subject_column (dataset);
  g_autofree TgText *cells = g_new (TgText, n_columns + 1);
  TgRecord *places = g_new0 (TgRecord, tg_dataset_get_n_rows (dataset) + 1);
  TgDataset *copy = tg_dataset_new_like (dataset);

  for (TgRecord record = { dataset, 0 }; record.row < tg_dataset_get_n_rows (dataset); record.row++)
    {
      const char *site = tg_record_get (record, "SITEID");

      if (!covers (self, site != NULL ? site : tg_record_get (record, "site"),
                   tg_dataset_get_cell (dataset, record.row, subject)))
        continue;
      for (guint column = 0; column < n_columns; column++)
        cells[column] = tg_text (tg_dataset_get_cell (dataset, record.row, (int) column));
      places[record.row] = (TgRecord){ copy, tg_dataset_get_n_rows (copy) };
      tg_dataset_add_row (copy, cells, tg_dataset_get_line (dataset, record.row));
    }
  g_hash_table_insert (self->tables, (gpointer) dataset, places);
  return copy;
}

static TgDesign *
keep_design (const Limit *self, const GArray *rows)
{
  const TgTrail *trail = self->study->trail;
  const TgDesign *design = tg_trail_get_design (trail);
  g_autofree gboolean *users =
      g_new0 (gboolean, tg_study_count_codes (self->study, TG_COLUMN_USER));
  TgDesign *copy = tg_design_new ();

  TG_FOR_EACH (TgRow, row, rows)
    users[tg_study_get_code (self->study, *row, TG_COLUMN_USER)] = TRUE;
  for (guint i = 0; i < tg_design_get_n_entries (design); i++)
    {
      const TgDesignEntry *entry = tg_design_get_entry (design, i);
      gboolean is_kept = TRUE;

      if (entry->kind == TG_DESIGN_SITE)
        is_kept = covers (self, entry->key, NULL);
      else if (entry->kind == TG_DESIGN_SUBJECT)
        is_kept = covers (self, NULL, entry->key);
      else if (entry->kind == TG_DESIGN_USER)
        {
          const TgCode user =
              tg_dictionary_find (tg_trail_get_dictionary (trail, TG_COLUMN_USER), entry->key);

          is_kept = (user != TG_CODE_ABSENT && users[user]) || covers (self, entry->parent, NULL);
        }
      if (is_kept)
        tg_design_add (copy, entry);
    }
  return copy;
}

static GArray *
carry_records (const Limit *self, const GArray *records)
{
  GArray *kept = g_array_new (FALSE, FALSE, sizeof (TgRecord));

  TG_FOR_EACH (TgRecord, record, records)
    {
      const TgRecord *places = g_hash_table_lookup (self->tables, record->dataset);

      if (places[record->row].dataset != NULL)
        g_array_append_val (kept, places[record->row]);
    }
  return kept;
}

/* NULL if it is not the reader's. */
static TgFinding *
carry_finding (const Limit *self, const TgFinding *finding, const TgResults *results)
{
  const TgTrail *trail = self->study->trail;
  const gboolean has_key_row = finding->key_row != TG_ROW_NONE;
  TgFinding *copy;

  if ((has_key_row && self->places[finding->key_row] == TG_ROW_NONE)
      || !covers (self, tg_finding_get_text (finding, trail, TG_COLUMN_SITE),
                  tg_finding_get_text (finding, trail, TG_COLUMN_SUBJECT)))
    return NULL;

  copy = tg_finding_new_carried (finding, results);
  if (tg_finding_get_pattern_test (finding) != NULL)
    {
      tg_message_free (copy->message);
      copy->message = tg_finding_describe_without_peers (finding);
    }
  copy->key_row = has_key_row ? self->places[finding->key_row] : TG_ROW_NONE;
  copy->records = finding->records != NULL ? carry_records (self, finding->records) : NULL;
  TG_FOR_EACH (TgRow, row, finding->rows)
    if (self->places[*row] != TG_ROW_NONE)
      g_array_append_val (copy->rows, self->places[*row]);
  return copy;
}

TgResults *
tg_restriction_limit_results (TgRestriction *self, const TgResults *all, TgStudy *shown)
{
  const Limit limit = { self, self->all_sites, self->places->rows, self->places->tables };
  TgResults *results = tg_results_new_empty (shown->trail, shown->plan);

  for (guint i = 0; i < tg_checks_get_count (); i++)
    {
      results->checks[i] = all->checks[i];
      results->checks[i].why = tg_message_copy (all->checks[i].why);
      results->checks[i].why_lines = tg_messages_copy (all->checks[i].why_lines);
      results->checks[i].settings = g_strdup (all->checks[i].settings);
    }
  for (guint i = 0; i < all->findings->len; i++)
    {
      TgFinding *finding = carry_finding (&limit, all->findings->pdata[i], results);

      if (finding != NULL)
        g_ptr_array_add (results->findings, finding);
    }
  return results;
}

void
tg_site_places_free (TgSitePlaces *self)
{
  g_hash_table_unref (self->tables);
  g_free (self->rows);
  g_free (self);
}

TgSitePlaces *
tg_restriction_limit_sites (TgRestriction *self, const TgStudy *study)
{
  const TgSitePlaces places = { g_new (TgRow, tg_trail_get_n_rows (self->trail) + 1),
                                g_hash_table_new_full (NULL, NULL, NULL, g_free) };
  const Limit limit = { self, study, places.rows, places.tables };
  g_autoptr (GArray) rows = keep_rows (&limit);
  g_autoptr (GPtrArray) sources = tg_restriction_redact_sources (self, NULL);
  g_autoptr (GPtrArray) datasets =
      g_ptr_array_new_with_free_func ((GDestroyNotify) tg_dataset_unref);
  const TgRedaction redaction = { rows, NULL, keep_design (&limit, rows), sources, datasets };

  for (guint i = 0; i < tg_trail_get_n_datasets (self->trail); i++)
    g_ptr_array_add (datasets, keep_records (&limit, tg_trail_get_dataset (self->trail, i)));
  tg_trail_unref (tg_restriction_swap_trail (self, tg_trail_new_redacted (self->trail, &redaction),
                                             study->plan));
  return g_memdup2 (&places, sizeof places);
}
