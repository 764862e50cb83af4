#include "analysis/compare/tg-dataset-shape.h"
#include "core/tg-i18n.h"
#include "report/profiles/tg-profile-tables.h"
#include "report/profiles/tg-profile-words.h"

typedef struct
{
  guint n_adverse_events, n_changes, n_waiting;
} Counts;

/* By subject; the last stands for none. */
static Counts *
count_by_subject (const TgProfile *site)
{
  const TgStudy *study = site->study;
  const guint32 none = study->subjects->len;
  Counts *counts = g_new0 (Counts, none + 1);

  TG_FOR_EACH (const TgOccurrence, event, study->adverse_events)
    counts[event->subject].n_adverse_events++;
  TG_FOR_EACH (const TgRow, row, site->rows)
    if (tg_event_type_is_change (tg_events_get_type (study->events, *row)))
      counts[MIN (tg_study_get_row_subject (study, *row), none)].n_changes++;
  for (guint i = 0; i < site->findings->len; i++)
    {
      const TgQueueItem *item = site->findings->pdata[i];
      const char *key = tg_finding_get_text (item->finding, study->trail, TG_COLUMN_SUBJECT);

      counts[MIN (tg_study_find_subject (study, key), none)].n_waiting +=
          tg_queue_item_is_waiting (item);
    }
  return counts;
}

TgTable *
tg_subjects_table_new (const TgProfile *site)
{
  static const TgTableColumn columns[] = {
    { .name = "subject", .title = N_ ("Subject"), .flags = TG_TABLE_STRONG },
    { .name = "findings",
      .title = N_ ("Findings to review"),
      .type = TG_TABLE_COUNT,
      .flags = TG_TABLE_NUMBER },
    { .name = "first_visit", .title = N_ ("First visit"), .flags = TG_TABLE_OPTIONAL },
    { .name = "adverse_events",
      .title = N_ ("Adverse events"),
      .type = TG_TABLE_COUNT,
      .flags = TG_TABLE_NUMBER | TG_TABLE_OPTIONAL },
    { .name = "changes",
      .title = N_ ("Changes"),
      .type = TG_TABLE_COUNT,
      .flags = TG_TABLE_NUMBER | TG_TABLE_OPTIONAL },
    { .name = "status", .title = N_ ("Status"), .flags = TG_TABLE_EXPANDS },
    { 0 },
  };
  const TgStudy *study = site->study;
  g_autofree Counts *counts = count_by_subject (site);
  TgTable *table = tg_table_new (columns);

  tg_table_set_name (table, "subjects");
  for (guint i = 0; i < site->subjects->len; i++)
    {
      const TgSubject *subject = site->subjects->pdata[i];
      const Counts *own = &counts[subject - tg_study_get_subject (study, 0)];
      g_autoptr (GString) first = g_string_new (NULL);

      tg_days_append (first, (TgPeriod){ subject->first_day, subject->first_day });
      tg_table_add_labelled (table, subject->key,
                             tg_study_find_name (study, TG_COLUMN_SUBJECT, subject->key).label,
                             TG_TONE_PLAIN);
      tg_table_add_count (table, own->n_waiting);
      tg_table_add (table, first->str);

      /* Blank, since 0 would claim that they were looked for. */
      if (study->adverse_events->len > 0)
        tg_table_add_count (table, own->n_adverse_events);
      else
        tg_table_add (table, NULL);
      if (subject->key_row != TG_ROW_NONE)
        tg_table_add_count (table, own->n_changes);
      else
        tg_table_add (table, NULL);
      tg_table_take (table, tg_subject_dup_status (subject));
    }
  return table;
}

static void
clear_rows (gpointer part)
{
  g_array_unref (((TgSubjectRows *) part)->rows);
}

static GArray *
find_rows (const TgProfile *profile, const TgDataset *dataset)
{
  const int column = tg_dataset_find_subject_column (dataset);
  GArray *rows = g_array_new (FALSE, FALSE, sizeof (guint));
  const char *previous = NULL;
  gboolean is_own = FALSE;

  for (guint row = 0; column >= 0 && row < tg_dataset_get_n_rows (dataset); row++)
    {
      const char *name = tg_dataset_get_cell (dataset, row, column);

      if (name != previous)
        is_own = g_ptr_array_find (
            profile->subjects,
            tg_study_get_subject (profile->study, tg_study_find_subject (profile->study, name)),
            NULL);
      previous = name;
      if (is_own)
        g_array_append_val (rows, row);
    }
  return rows;
}

GArray *
tg_profile_list_datasets (const TgProfile *subject)
{
  const TgTrail *trail = subject->study->trail;
  GArray *parts = g_array_new (FALSE, FALSE, sizeof (TgSubjectRows));

  g_array_set_clear_func (parts, clear_rows);
  for (guint i = 0; i < tg_trail_get_n_datasets (trail); i++)
    {
      TgSubjectRows part = { tg_trail_get_dataset (trail, i), NULL };

      part.rows = find_rows (subject, part.dataset);
      if (part.rows->len > 0)
        g_array_append_val (parts, part);
      else
        clear_rows (&part);
    }
  return parts;
}

/* The study and the subject are the same in every row, and known. */
static gboolean
is_worth_showing (const TgSubjectRows *self, int column)
{
  static const char *const known[] = { "STUDYID", "DOMAIN", "USUBJID", NULL };

  if (!g_strv_contains (known, tg_dataset_get_column (self->dataset, (guint) column)->name))
    TG_FOR_EACH (const guint, row, self->rows)
      if (!tg_string_is_blank (tg_dataset_get_cell (self->dataset, *row, column)))
        return TRUE;
  return FALSE;
}

TgTable *
tg_subject_rows_table_new (const TgSubjectRows *self)
{
  static const TgTableColumn line[] = {
    { .name = "line", .title = N_ ("Line"), .type = TG_TABLE_COUNT }, { 0 }
  };
  g_autoptr (GArray) shown = g_array_new (FALSE, FALSE, sizeof (int));
  TgTable *table = tg_table_new (line);

  tg_table_set_name (table, tg_dataset_get_name (self->dataset));
  for (int i = 0; i < (int) tg_dataset_get_n_columns (self->dataset); i++)
    if (is_worth_showing (self, i))
      {
        const TgDatasetColumn *column = tg_dataset_get_column (self->dataset, (guint) i);

        g_array_append_val (shown, i);
        tg_table_add_column (
            table, &(TgTableColumn){ .name = column->name,
                                     .title = column->label != NULL && *column->label != '\0'
                                                  ? column->label
                                                  : column->name,
                                     .flags = TG_TABLE_VERBATIM });
      }
  TG_FOR_EACH (const guint, row, self->rows)
    {
      tg_table_add_count (table, tg_dataset_get_line (self->dataset, *row));
      TG_FOR_EACH (const int, column, shown)
        tg_table_add (table, tg_dataset_get_cell (self->dataset, *row, *column));
    }
  return table;
}
