#include "analysis/statistics/tg-many-tests.h"

#include "analysis/statistics/tg-statistics.h"

#include <math.h>
#include <stdlib.h>

typedef struct
{
  double log_p; /* First, so that tg_compare_doubles() orders these too. */
  guint index;
} Ranked;

double
tg_combine_simes (double *log_ps, guint count)
{
  double least = NAN;
  guint n_tests = 0;

  for (guint i = 0; i < count; i++)
    if (!isnan (log_ps[i]))
      log_ps[n_tests++] = log_ps[i];
  if (n_tests > 1)
    qsort (log_ps, n_tests, sizeof *log_ps, tg_compare_doubles);
  for (guint i = 0; i < n_tests; i++)
    least = fmin (least, log_ps[i] + log (n_tests / (i + 1.0)));
  return least;
}

void
tg_control_discoveries (const double *log_ps, guint count, double *qs)
{
  g_autofree Ranked *ranked = g_new (Ranked, count + 1);
  guint n_tests = 0;
  double q = 1;

  for (guint i = 0; i < count; i++)
    {
      qs[i] = NAN;
      if (!isnan (log_ps[i]))
        ranked[n_tests++] = (Ranked){ log_ps[i], i };
    }
  qsort (ranked, n_tests, sizeof *ranked, tg_compare_doubles);
  for (guint i = n_tests; i-- > 0;)
    {
      q = MIN (q, exp (ranked[i].log_p) * n_tests / (i + 1));
      qs[ranked[i].index] = q;
    }
}
