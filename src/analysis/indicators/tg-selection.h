/* What a filter lets through of the measures, ready to be summed in any number of ways. Immutable,
 * and safe on any thread. */
#pragma once

#include "analysis/indicators/tg-measures.h"
#include "store/tg-filter.h"
#include "store/tg-status.h"

/* Beside TgRowBits: the row's field stands verified at the end of the period. */
#define TG_ROW_VERIFIED (1 << 7)

typedef struct
{
  TgMeasures *measures;
  TgFilter *filter;
  GArray *rows;      /* TgRow, in time order. NULL in one that is only scored. */
  guint64 *has_rows; /* A bit for each row of the trail. */
  const TgStatuses *statuses;
  TgStatusSet *status_sets; /* By course, at the end of the period. */

  /* The rows that add to a count of fields or values, and their bits. */
  guint n_counted;
  TgRow *counted;
  guint8 *counted_bits;

  /* For observations on a calendar: whether the filter's terms let each through. */
  guint8 *has_sites, *has_subjects, *has_users;
} TgSelection;

/* @rows are those that @filter selects; NULL selects them. */
TgSelection *tg_selection_new (TgMeasures *measures, const TgFilter *filter, GArray *rows);

/* Lighter, for a scorecard alone: it has no list of rows, and so gives no evidence. */
TgSelection *tg_selection_new_to_score (TgMeasures *measures, const TgFilter *filter);

TgSelection *tg_selection_ref (TgSelection *self);
void tg_selection_unref (TgSelection *self);

static inline gboolean
tg_selection_has_row (const TgSelection *self, TgRow row)
{
  return (self->has_rows[row / 64] >> row % 64 & 1) != 0;
}

static inline guint
tg_selection_get_bits (const TgSelection *self, TgRow row)
{
  const TgStatusSet set = self->status_sets[tg_vector_get (&self->statuses->courses, row)];

  return self->measures->bits[row] | (set >> TG_STATUS_VERIFIED & 1) * TG_ROW_VERIFIED;
}

/* Whether every term of the filter is one that observations of @basis can follow. */
gboolean tg_selection_suits (const TgSelection *self, TgBasis basis);

/* On every core, calls @of_fields once for all the indicators that count fields, and
 * @of_observations for each of the others. */
void tg_selection_share_out (const TgSelection *self, void (*of_fields) (gpointer data),
                             void (*of_observations) (TgIndicatorId id, gpointer data),
                             gpointer data);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgSelection, tg_selection_unref)
