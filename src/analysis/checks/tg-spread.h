/* The mean and sample standard deviation of some numbers, from their sums. */
#pragma once

#include <glib.h>
#include <math.h>

/* Rounding must not push a number that is exactly at its limit over it. */
#define TG_SPREAD_TOLERANCE 1e-9

typedef struct
{
  guint count;
  double sum;
  double squares;
} TgSpread;

static inline void
tg_spread_add (TgSpread *self, double value)
{
  *self = (TgSpread){ self->count + 1, self->sum + value, self->squares + value * value };
}

static inline TgSpread
tg_spread_without (TgSpread self, double value)
{
  return (TgSpread){ self.count - 1, self.sum - value, self.squares - value * value };
}

static inline double
tg_spread_get_mean (TgSpread self)
{
  return self.sum / self.count;
}

static inline double
tg_spread_get_sd (TgSpread self)
{
  const double deviations = self.squares - self.sum * self.sum / self.count;

  return self.count > 1 && deviations > 0 ? sqrt (deviations / (self.count - 1)) : 0;
}

static inline gboolean
tg_spread_is_above (TgSpread self, double value, double n_sd)
{
  return value - tg_spread_get_mean (self) > n_sd * tg_spread_get_sd (self) + TG_SPREAD_TOLERANCE;
}
