#include "analysis/patterns/tg-unit-factors.h"

#include <math.h>

static const double factors[] = {
  1.611, /* Haemoglobin, from mmol/l to g/dl */
  2.205, /* Kilograms to pounds */
  2.54,  /* Inches to centimetres */
  2.8,   /* Urea nitrogen, from mmol/l to mg/dl */
  4.008, /* Calcium, likewise */
  6.006, /* Urea, likewise */
  7.501, /* Kilopascals to mmHg */
  17.1,  /* Bilirubin, from mg/dl to µmol/l */
  18.02, /* Glucose, from mmol/l to mg/dl */
  38.67, /* Cholesterol, likewise */
  59.48, /* Urate, from mg/dl to µmol/l; also hours to minutes */
  88.42, /* Creatinine, likewise; also triglycerides, from mmol/l to mg/dl */
};

static gboolean
is_near (double value, double wanted, double slack)
{
  return fabs (value / wanted - 1) <= slack;
}

gboolean
tg_differ_by_unit (double first, double second, double slack)
{
  const double less = MIN (first, second), more = MAX (first, second);
  const double decades = less > 0 ? rint (log10 (more / less)) : 0;

  if (less <= 0)
    return FALSE;
  for (gsize i = 0; i < G_N_ELEMENTS (factors); i++)
    if (is_near (more / less, factors[i], slack))
      return TRUE;
  return (decades > 0 && is_near (more / less, pow (10, decades), MAX (slack, 0.12)))
         || (less > 30 && less < 43 && is_near (more, 1.8 * less + 32, slack)); /* Body heat. */
}
