/* An exact test sums the probabilities of all outcomes no likelier than the one seen. It starts
 * from the two edges of that region and stops once terms no longer count, so it costs about the
 * square root of the counts. */
#include "analysis/statistics/tg-statistics.h"

#include "core/tg-system.h"

#include <math.h>
#include <stdlib.h>

/* Outcomes this near in log probability count as equally likely. */
#define TIE 1e-7
#define NEGLIGIBLE 1e-17
#define MOST_FRACTION_TERMS 100000

static double
get_deviation (const TgFunnel *self, TgRatio group)
{
  return (group.y / group.n - self->mu) / sqrt (self->variance / group.n);
}

TgFunnel
tg_funnel_fit (const TgRatio *groups, guint n_groups, gboolean is_share)
{
  TgRatio total = { 0, 0 };
  TgFunnel self = { 0 };
  guint k = 0;

  for (guint i = 0; i < n_groups; i++)
    if (groups[i].n > 0)
      {
        total = (TgRatio){ total.y + groups[i].y, total.n + groups[i].n };
        k++;
      }
  self.mu = k > 0 ? total.y / total.n : 0;
  self.variance = is_share ? self.mu * (1 - self.mu) : self.mu;
  for (guint i = 0; self.variance > 0 && i < n_groups; i++)
    if (groups[i].n > 0)
      self.phi += pow (get_deviation (&self, groups[i]), 2) / k;

  /* Rounding alone must not be scaled up into a signal. */
  if (self.phi < 1e-20)
    self.phi = 0;
  return self;
}

double
tg_funnel_get_score (const TgFunnel *self, TgRatio group)
{
  return self->phi > 0 ? get_deviation (self, group) / sqrt (self->phi) : 0;
}

double
tg_funnel_get_limit (const TgFunnel *self, double n, double score)
{
  return self->mu + score * sqrt (self->phi * self->variance / n);
}

void
tg_moments_add (TgMoments *self, double value)
{
  tg_moments_merge (self, (TgMoments){ 1, value, 0 });
}

void
tg_moments_merge (TgMoments *self, TgMoments other)
{
  const double count = self->count + other.count;
  const double gap = other.mean - self->mean;

  if (other.count > 0)
    *self = (TgMoments){ count, self->mean + gap * (other.count / count),
                         self->squares + other.squares
                             + gap * gap * self->count * other.count / count };
}

TgMoments
tg_moments_get_rest (TgMoments all, TgMoments part)
{
  const double count = all.count - part.count;
  const double mean = count > 0 ? (all.count * all.mean - part.count * part.mean) / count : 0;
  const double gap = part.mean - mean;

  return (TgMoments){
    count, mean, MAX (0, all.squares - part.squares - gap * gap * count * part.count / all.count)
  };
}

double
tg_moments_get_sd (TgMoments self)
{
  return self.count >= 2 ? sqrt (self.squares / (self.count - 1)) : NAN;
}

/* Long, since factorials of millions cancel to a few units. */
static long double
log_choose (double n, double k)
{
  return tg_log_gamma (n + 1) - tg_log_gamma (k + 1) - tg_log_gamma (n - k + 1);
}

/* How many of @drawn things fall to the group, where @own of @own + @other places are its. */
typedef struct
{
  double drawn, own, other;
  gboolean is_binomial; /* Else hypergeometric: a place holds one thing at most. */
  double least, most, mode;
} Law;

static double
get_log_mass (const Law *self, double x)
{
  const long double all = (long double) self->own + self->other;

  if (self->is_binomial)
    return (double) (log_choose (self->drawn, x) + x * logl (self->own / all)
                     + (self->drawn - x) * logl (self->other / all));
  return (double) (log_choose (self->own, x) + log_choose (self->other, self->drawn - x)
                   - log_choose ((double) all, self->drawn));
}

/* The probability of @x + 1 over that of @x. */
static double
get_growth (const Law *self, double x)
{
  return (self->drawn - x) / (x + 1)
         * (self->is_binomial ? self->own / self->other
                              : (self->own - x) / (self->other - self->drawn + x + 1));
}

/* From @x outwards, in units of the probability of @x. */
static double
sum_tail (const Law *self, double x, int direction)
{
  double sum = 1;
  double term = 1;

  while (term > NEGLIGIBLE && x != (direction > 0 ? self->most : self->least))
    {
      term *= direction > 0 ? get_growth (self, x) : 1 / get_growth (self, x - 1);
      sum += term;
      x += direction;
    }
  return sum;
}

static double
test_exactly (const Law *self, double x)
{
  const int outwards = x > self->mode ? 1 : -1;
  const double seen = get_log_mass (self, x);
  double inner = self->mode;
  double outer = outwards > 0 ? self->least : self->most;
  double sum;

  if (get_log_mass (self, self->mode) <= seen + TIE)
    return 0;
  sum = sum_tail (self, x, outwards);
  if (get_log_mass (self, outer) > seen + TIE)
    return MIN (0, seen + log (sum));
  while (fabs (outer - inner) > 1)
    {
      const double middle = floor ((outer + inner) / 2);

      *(get_log_mass (self, middle) > seen + TIE ? &inner : &outer) = middle;
    }
  sum += exp (get_log_mass (self, outer) - seen) * sum_tail (self, outer, -outwards);
  return MIN (0, seen + log (sum));
}

double
tg_test_fisher (TgRatio group, TgRatio others)
{
  const double drawn = group.y + others.y;
  const Law law = { drawn,
                    group.n,
                    others.n,
                    FALSE,
                    MAX (0, drawn - others.n),
                    MIN (drawn, group.n),
                    floor ((drawn + 1) * (group.n + 1) / (group.n + others.n + 2)) };

  return test_exactly (&law, group.y);
}

double
tg_test_poisson (TgRatio group, TgRatio others)
{
  const double drawn = group.y + others.y;
  const Law law = {
    drawn, group.n, others.n, TRUE, 0, drawn, floor ((drawn + 1) * group.n / (group.n + others.n))
  };

  return test_exactly (&law, group.y);
}

/* The log of the regularised incomplete beta function, by its continued fraction (DLMF 8.17.22),
 * which converges quickly for @x below (a + 1) / (a + b + 2). @rest is 1 - x. */
static double
get_log_beta_tail (double a, double b, double x, double rest)
{
  const double tiny = 1e-300;
  double fraction = 1;
  double upper = 1;
  double lower = 0;

  for (int j = 1; j < MOST_FRACTION_TERMS && fabs (upper * lower - 1) > 1e-15; j++)
    {
      const double m = floor (j / 2.0);
      const double term =
          x * (j % 2 == 0 ? m * (b - m) : -(a + m) * (a + b + m)) / ((a + j - 1) * (a + j));

      lower = 1 + term * lower;
      lower = 1 / (fabs (lower) < tiny ? tiny : lower);
      upper = 1 + term / upper;
      upper = fabs (upper) < tiny ? tiny : upper;
      fraction *= upper * lower;
    }
  return a * log (x) + b * log (rest) - log (a * fraction)
         + (double) (tg_log_gamma (a + b) - tg_log_gamma (a) - tg_log_gamma (b));
}

double
tg_test_student (double t, double freedom)
{
  const double x = freedom / (freedom + t * t);
  const double rest = t * t / (freedom + t * t);
  const double a = freedom / 2;

  if (t == 0)
    return 0;
  if (x < (a + 1) / (a + 2.5))
    return get_log_beta_tail (a, 0.5, x, rest);
  return log1p (-exp (get_log_beta_tail (0.5, a, rest, x)));
}

double
tg_test_welch (TgMoments group, TgMoments others)
{
  const double own = pow (tg_moments_get_sd (group), 2) / group.count;
  const double other = pow (tg_moments_get_sd (others), 2) / others.count;
  const double gap = group.mean - others.mean;

  if (isnan (own + other))
    return NAN;
  if (fabs (gap) <= 1e-12 * fabs (group.mean))
    return 0;
  if (own + other == 0)
    return NAN;

  const double freedom =
      pow (own + other, 2) / (own * own / (group.count - 1) + other * other / (others.count - 1));

  return tg_test_student (gap / sqrt (own + other), freedom);
}

double
tg_worry_face (TgWorry worry, double log_p, gboolean is_below)
{
  if (worry == TG_WORRY_EITHER)
    return log_p;
  return is_below == (worry == TG_WORRY_LOW) ? log_p - G_LN2 : log1p (-exp (log_p) / 2);
}

/* Newton's method on the log of the tail, which is concave, so it closes in from one side. */
double
tg_normal_get_quantile (double share)
{
  const double log_tail = log (MIN (share, 1 - share));
  double z = sqrt (-2 * log_tail);
  double step = 1;

  while (fabs (step) > 1e-7)
    {
      const double tail = erfc (z / G_SQRT2) / 2;

      step = (log (tail) - log_tail) * tail * sqrt (2 * G_PI) * exp (z * z / 2);
      z += step;
    }
  return share < 0.5 ? -z : z;
}

int
tg_compare_doubles (gconstpointer a, gconstpointer b)
{
  const double first = *(const double *) a;
  const double second = *(const double *) b;

  return (first > second) - (first < second);
}

/* Hoare's selection: no value before the one at @rank is then larger, and none after it smaller. */
static void
select_rank (float *values, gssize count, gssize rank)
{
  for (gssize low = 0, high = count - 1; low < high;)
    {
      const float pivot = values[rank];
      gssize left = low, right = high;

      while (left <= right)
        {
          float swapped;

          while (values[left] < pivot)
            left++;
          while (values[right] > pivot)
            right--;
          if (left > right)
            break;
          swapped = values[left];
          values[left++] = values[right];
          values[right--] = swapped;
        }
      low = right < rank ? left : low;
      high = rank < left ? right : high;
    }
}

float
tg_select_median (float *values, guint count)
{
  float below;

  select_rank (values, count, count / 2);
  below = values[(count - 1) / 2];
  for (guint i = 0; count % 2 == 0 && i < count / 2; i++)
    below = MAX (below, values[i]);
  return (below + values[count / 2]) / 2;
}

double
tg_sort_for_median (double *values, guint count)
{
  qsort (values, count, sizeof *values, tg_compare_doubles);
  return (values[count / 2] + values[(count - 1) / 2]) / 2;
}
