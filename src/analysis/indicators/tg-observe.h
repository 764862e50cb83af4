/* The passes that fill in a TgMeasures. */
#pragma once

#include "analysis/indicators/tg-measures.h"
#include "analysis/statistics/tg-statistics.h"
#include "analysis/tg-need.h"

void tg_observe_fields (TgMeasures *self);
void tg_observe_lags (TgMeasures *self);
void tg_observe_calendars (TgMeasures *self);
void tg_observe_logins (TgMeasures *self);

/* Unless @is_met, the indicator is not assessable. The first need that is not met is the reason. */
static inline void
tg_measures_require (TgMeasures *self, TgIndicatorId id, gboolean is_met, const char *request)
{
  if (!is_met && self->measures[id].lack == NULL)
    self->measures[id].lack = request;
}

/* Once all its observations are made, they may be spilled and what they read handed back. */
static inline void
tg_measures_finish (TgMeasures *self, TgIndicatorId id, TgBasis basis)
{
  self->measures[id].basis = basis;
  tg_list_spill (self->measures[id].observations, TgObservation);
  tg_arrays_release ();
}

static inline gboolean
tg_measures_has (const TgMeasures *self, TgIndicatorId id)
{
  return self->measures[id].observations->len > 0;
}
