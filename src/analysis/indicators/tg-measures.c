/* The life of a TgMeasures. */
#include "analysis/indicators/tg-observe.h"
#include "core/tg-i18n.h"
#include "core/tg-language.h"
#include "core/tg-parallel.h"
#include "study/tg-last-values.h"

static void
find_staff (TgMeasures *self)
{
  const TgStudy *study = self->study;

  self->is_staff = g_new0 (guint8, tg_study_count_codes (study, TG_COLUMN_USER));
  for (TgRow begin = 0; begin < study->events->n_rows; begin += TG_BLOCK_ROWS)
    {
      const guint length = MIN (TG_BLOCK_ROWS, study->events->n_rows - begin);
      TgCode users[TG_BLOCK_ROWS];

      tg_vector_read_range (&study->events->codes[TG_COLUMN_USER], begin, length, users);
      for (guint i = 0; i < length; i++)
        self->is_staff[users[i]] |= tg_study_is_staff (study, begin + i);
    }
}

static void
require_history (TgMeasures *self)
{
  static const TgIndicatorId of_changes[] = { TG_INDICATOR_CHANGE_LAG, TG_INDICATOR_CHANGE_RATE,
                                              TG_INDICATOR_CRITICAL_CHANGE_RATE,
                                              TG_INDICATOR_DELETION_RATE };
  const gboolean has_history = tg_study_find_last_values (self->study) == NULL;

  for (gsize i = 0; i < G_N_ELEMENTS (of_changes); i++)
    tg_measures_require (
        self, of_changes[i], has_history,
        _ ("An export holds only each field's last value, and not its history. Ask "
           "for the full audit trail."));
}

/* Shares no indicator with the fields and the lags, so runs beside them. */
static gpointer
observe_people (gpointer self)
{
  find_staff (self);
  tg_observe_calendars (self);
  return NULL;
}

TgMeasures *
tg_measures_new (TgStudy *study)
{
  /* So that a lack comes as its id. */
  TG_IN_ENGLISH (NULL);
  TgMeasures *self = g_atomic_rc_box_new0 (TgMeasures);
  TgJob *other;

  self->study = tg_study_ref (study);
  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    self->measures[id].observations = tg_list_new ();
  other = tg_job_start (observe_people, self);
  require_history (self);
  tg_observe_fields (self);
  tg_observe_lags (self);
  tg_job_finish (other);
  tg_arrays_release ();
  return self;
}

TgMeasures *
tg_measures_ref (TgMeasures *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
clear (gpointer data)
{
  TgMeasures *self = data;

  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    tg_list_free (self->measures[id].observations);
  tg_array_unref (self->bits);
  tg_list_free (self->rewritten);
  g_free (self->is_staff);
  tg_study_unref (self->study);
}

void
tg_measures_unref (TgMeasures *self)
{
  g_atomic_rc_box_release_full (self, clear);
}
