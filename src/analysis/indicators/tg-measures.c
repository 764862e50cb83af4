/* The life of a TgMeasures. */
#include "analysis/indicators/tg-observe.h"
#include "core/tg-i18n.h"
#include "core/tg-language.h"
#include "study/tg-last-values.h"

static void
find_staff (TgMeasures *self)
{
  const TgStudy *study = self->study;

  self->is_staff = g_new0 (guint8, tg_study_count_codes (study, TG_COLUMN_USER));
  for (TgRow row = 0; row < study->events->n_rows; row++)
    if (tg_study_is_staff (study, row))
      self->is_staff[tg_study_get_code (study, row, TG_COLUMN_USER)] = TRUE;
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

TgMeasures *
tg_measures_new (TgStudy *study)
{
  /* So that a lack comes as its id. */
  TG_IN_ENGLISH (NULL);
  TgMeasures *self = g_atomic_rc_box_new0 (TgMeasures);

  self->study = tg_study_ref (study);
  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    self->measures[id].observations = g_array_new (FALSE, FALSE, sizeof (TgObservation));
  find_staff (self);
  require_history (self);
  tg_observe_fields (self);
  tg_observe_lags (self);
  tg_observe_calendars (self);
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
    g_array_unref (self->measures[id].observations);
  g_free (self->bits);
  g_array_unref (self->rewritten);
  g_free (self->is_staff);
  tg_study_unref (self->study);
}

void
tg_measures_unref (TgMeasures *self)
{
  g_atomic_rc_box_release_full (self, clear);
}
