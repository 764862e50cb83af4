/* One pass over the selected rows. */
#include "analysis/indicators/tg-selection.h"

#include "core/tg-parallel.h"
#include "store/tg-query.h"
#include "study/tg-census.h"

static void
select_calendars (TgSelection *self)
{
  const TgStudy *study = self->measures->study;
  const TgDictionary *users = tg_trail_get_dictionary (study->trail, TG_COLUMN_USER);

  self->has_sites = g_new (guint8, study->site_keys->len);
  for (TgCode site = 0; site < study->site_keys->len; site++)
    self->has_sites[site] = (guint8) tg_study_admits (study, self->filter, TG_COLUMN_SITE,
                                                      study->site_keys->pdata[site]);
  self->has_users = g_new (guint8, tg_dictionary_get_size (users));
  for (TgCode user = 0; user < tg_dictionary_get_size (users); user++)
    self->has_users[user] = (guint8) tg_study_admits (study, self->filter, TG_COLUMN_USER,
                                                      tg_dictionary_get (users, user));
  self->has_subjects = g_new (guint8, study->subjects->len + 1);
  for (guint32 i = 0; i < study->subjects->len; i++)
    {
      const TgSubject *subject = tg_study_get_subject (study, i);
      const TgRow row = subject->key_row;

      self->has_subjects[i] =
          tg_study_admits (study, self->filter, TG_COLUMN_SUBJECT, subject->key)
          && tg_study_admits (
              study, self->filter, TG_COLUMN_STUDY,
              row != TG_ROW_NONE ? tg_trail_get_text (study->trail, row, TG_COLUMN_STUDY) : NULL);
    }
}

/* NULL stands for every row. */
static void
select_rows (TgSelection *self, const GArray *selected)
{
  const TgRow *rows = selected != NULL ? (gconstpointer) selected->data : NULL;
  const guint n_rows = selected != NULL ? selected->len : self->measures->study->events->n_rows;
  const guint8 *bits = self->measures->bits;
  guint64 *has_rows = g_new0 (guint64, self->measures->study->events->n_rows / 64 + 1);
  TgRow *counted = tg_array_new (TgRow, n_rows + 1);
  guint n_counted = 0;
  guint64 word = 0;
  guint last_word = 0;

  /* The word stays in a register, so that no row waits for the one before to be stored. */
  for (guint i = 0; i < n_rows; i++)
    {
      const TgRow row = rows != NULL ? rows[i] : i;

      word = (row / 64 == last_word ? word : 0) | G_GUINT64_CONSTANT (1) << row % 64;
      last_word = row / 64;
      has_rows[last_word] = word;
      counted[n_counted] = row;
      n_counted += bits[row] != 0;
    }
  self->has_rows = has_rows;
  self->counted = counted;
  self->n_counted = n_counted;
}

static void
gather_bits (TgSelection *self)
{
  const TgSelection view = *self;
  guint8 *bits = tg_array_new (guint8, self->n_counted + 1);

  for (guint i = 0; i < view.n_counted; i++)
    bits[i] = (guint8) tg_selection_get_bits (&view, view.counted[i]);
  self->counted_bits = bits;
}

static TgSelection *
selection_new (TgMeasures *measures, const TgFilter *filter, const GArray *rows)
{
  TgSelection *self = g_atomic_rc_box_new0 (TgSelection);
  const TgTrail *trail = measures->study->trail;

  self->measures = tg_measures_ref (measures);
  self->filter = tg_filter_copy (filter);
  self->statuses = tg_trail_get_statuses (trail);
  self->status_sets = tg_statuses_dup_sets (self->statuses, filter->to);
  select_rows (self, rows);
  gather_bits (self);
  if (self->n_counted > self->measures->study->events->n_rows / 4)
    tg_array_spill_if_huge (self->counted);
  select_calendars (self);
  return self;
}

TgSelection *
tg_selection_new (TgMeasures *measures, const TgFilter *filter, GArray *rows)
{
  GArray *own =
      rows != NULL ? g_array_ref (rows) : tg_trail_select (measures->study->trail, filter, NULL);
  TgSelection *self = selection_new (measures, filter, own);

  self->rows = own;
  return self;
}

/* The whole study's scores are kept, so for them memory counts for more than time. */
static gboolean
is_scored_once (const TgSelection *self)
{
  return self->rows == NULL && tg_filter_is_empty (self->filter);
}

TgSelection *
tg_selection_new_to_score (TgMeasures *measures, const TgFilter *filter)
{
  g_autoptr (GArray) rows =
      tg_filter_is_empty (filter) ? NULL : tg_trail_select (measures->study->trail, filter, NULL);
  TgSelection *self = selection_new (measures, filter, rows);

  if (is_scored_once (self))
    {
      tg_array_spill_head (self->counted, self->n_counted * sizeof (TgRow));
      tg_arrays_release ();
    }
  return self;
}

TgSelection *
tg_selection_ref (TgSelection *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
clear (gpointer data)
{
  TgSelection *self = data;

  tg_measures_unref (self->measures);
  tg_filter_free (self->filter);
  g_clear_pointer (&self->rows, g_array_unref);
  g_free (self->has_rows);
  g_free (self->status_sets);
  tg_array_unref (self->counted);
  tg_array_unref (self->counted_bits);
  g_free (self->has_sites);
  g_free (self->has_subjects);
  g_free (self->has_users);
}

void
tg_selection_unref (TgSelection *self)
{
  g_atomic_rc_box_release_full (self, clear);
}

gboolean
tg_selection_suits (const TgSelection *self, TgBasis basis)
{
  if (basis == TG_BASIS_FIELDS || basis == TG_BASIS_EVENTS)
    return TRUE;
  for (guint i = 0; i < self->filter->terms->len; i++)
    {
      const TgFilterTerm *term = self->filter->terms->pdata[i];
      const gboolean is_own = basis == TG_BASIS_USERS ? term->column == TG_COLUMN_USER
                                                      : term->column == TG_COLUMN_SUBJECT
                                                            || term->column == TG_COLUMN_STUDY;

      if (term->enabled && term->column != TG_COLUMN_SITE && !is_own)
        return FALSE;
    }
  return self->filter->search == NULL;
}

typedef struct
{
  const TgSelection *selection;
  void (*of_fields) (gpointer data);
  void (*of_observations) (TgIndicatorId id, gpointer data);
  gpointer data;
} Tasks;

/* The fields take longest, so they are the first task. */
static void
run_task (guint task, guint end, guint worker, gpointer data)
{
  const Tasks *self = data;
  const TgMeasure *measure = task > 0 ? &self->selection->measures->measures[task - 1] : NULL;

  if (measure == NULL)
    self->of_fields (self->data);
  else if (measure->basis != TG_BASIS_FIELDS)
    self->of_observations (task - 1, self->data);
  if (is_scored_once (self->selection))
    tg_arrays_release ();
}

void
tg_selection_share_out (const TgSelection *self, void (*of_fields) (gpointer data),
                        void (*of_observations) (TgIndicatorId id, gpointer data), gpointer data)
{
  tg_parallel_for (TG_N_INDICATORS + 1, 1, run_task,
                   &(Tasks){ self, of_fields, of_observations, data });
}
