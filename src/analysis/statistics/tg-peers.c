/* A random-effects comparison. The peers' sums are taken once, and each group is then taken out of
 * them in turn. */
#include "analysis/statistics/tg-peers.h"

#include <math.h>
#include <stdlib.h>

/* A group this many robust SDs from the median is no one's peer, or two would hide each other. */
#define GROSS 4
#define MAD_TO_SD 1.4826
#define MOST_GROSS_SHARE 0.2

/* The variance within groups is known well, but not perfectly. */
#define MOST_FREEDOM_FACTOR 10

typedef struct
{
  guint group;
  double count, mean; /* The mean is taken from the median, to keep the sums precise. */
  double distance;
  gboolean is_peer;
} Member;

/* The peers of one size, who all get one weight. */
typedef struct
{
  double count, n_groups, sum_of_means;
} Size;

typedef struct
{
  double n_groups, n, n_squared, ny, ny_squared;
} Sums;

static void
add_to_sums (Sums *sums, const Member *member, int sign)
{
  sums->n_groups += sign;
  sums->n += sign * member->count;
  sums->n_squared += sign * member->count * member->count;
  sums->ny += sign * member->count * member->mean;
  sums->ny_squared += sign * member->count * member->mean * member->mean;
}

static int
compare_distances (gconstpointer a, gconstpointer b)
{
  return tg_compare_doubles (&((const Member *) b)->distance, &((const Member *) a)->distance);
}

static int
compare_counts (gconstpointer a, gconstpointer b)
{
  return tg_compare_doubles (&((const Member *) a)->count, &((const Member *) b)->count);
}

/* Centres the members on their median, which it returns, and tells which are peers. */
static double
choose_peers (Member *members, guint n_members, double within)
{
  g_autofree double *values = g_new (double, n_members);
  double median, spread;

  for (guint i = 0; i < n_members; i++)
    values[i] = members[i].mean;
  median = tg_sort_for_median (values, n_members);
  for (guint i = 0; i < n_members; i++)
    {
      members[i].mean -= median;
      values[i] = fabs (members[i].mean);
    }
  spread = MAD_TO_SD * tg_sort_for_median (values, n_members);
  for (guint i = 0; i < n_members; i++)
    members[i].distance =
        fabs (members[i].mean) / sqrt (spread * spread + within / members[i].count);
  qsort (members, n_members, sizeof *members, compare_distances);
  for (guint i = 0; i < n_members; i++)
    members[i].is_peer = members[i].distance <= GROSS || i + 1 > MOST_GROSS_SHARE * n_members;
  return median;
}

static GArray *
sum_peers (Member *members, guint n_members, Sums *sums)
{
  GArray *sizes = g_array_new (FALSE, FALSE, sizeof (Size));
  Size *size = NULL;

  qsort (members, n_members, sizeof *members, compare_counts);
  for (const Member *member = members; member < members + n_members; member++)
    {
      if (!member->is_peer)
        continue;
      add_to_sums (sums, member, 1);
      if (size == NULL || size->count != member->count)
        {
          g_array_append_val (sizes, ((Size){ member->count, 0, 0 }));
          size = &g_array_index (sizes, Size, sizes->len - 1);
        }
      size->n_groups++;
      size->sum_of_means += member->mean;
    }
  return sizes;
}

/* The mean of a few skewed numbers has a long tail, in which Student's t would flatter. This gives
 * the t that is as rare, taking the mean to be a shifted lognormal with that @skewness. */
static double
straighten (double t, double skewness)
{
  const double stretch = skewness * t / 3;

  return stretch > DBL_EPSILON ? t * log1p (stretch) / stretch : t;
}

static TgPeerComparison
compare (const Member *member, double own, double within, Sums sums, const GArray *sizes,
         TgWorry worry, TgPeerShape shape)
{
  double weights = 0, weighted = 0;
  double usual, seen, between, freedom, skewness;
  TgPeerComparison result;

  if (member->is_peer)
    add_to_sums (&sums, member, -1);

  /* What chance alone gives a peer of the usual size, and what the peers show besides. */
  usual = within * sums.n_groups / sums.n;
  seen = MAX (shape.least_errors * usual * sqrt (2 / (sums.n_groups - 1)),
              (sums.ny_squared - sums.ny * sums.ny / sums.n - (sums.n_groups - 1) * within)
                  / (sums.n - sums.n_squared / sums.n));
  between = MAX (seen, shape.least_spread * shape.least_spread);
  for (guint i = 0; i < sizes->len; i++)
    {
      const Size *size = &g_array_index (sizes, Size, i);
      const gboolean has_own = member->is_peer && size->count == member->count;
      const double weight = 1 / (between + within / size->count);

      weights += weight * (size->n_groups - has_own);
      weighted += weight * (size->sum_of_means - has_own * member->mean);
    }
  result.peers = weighted / weights;

  /* With a quarter of the group's own variance, one odd subject cannot take its t past 2. */
  result.error = sqrt (between + MAX (own / 4, within) / member->count + 1 / weights);
  result.t = (member->mean - result.peers) / result.error;

  /* Satterthwaite's: a small group's error is mostly chance, which all subjects tell of. */
  freedom = (sums.n_groups - 1)
            * CLAMP (pow ((between + within / member->count) / (seen + usual), 2), 1,
                     MOST_FREEDOM_FACTOR);
  skewness =
      shape.skewness * pow (sqrt (within) / result.error, 3) / (member->count * member->count);
  result.log_p = tg_worry_face (worry, tg_test_student (straighten (result.t, skewness), freedom),
                                result.t < 0);
  return result;
}

gboolean
tg_peers_compare (const TgMoments *groups, guint n_groups, TgWorry worry,
                  TgPeerComparison *comparisons)
{
  return tg_peers_compare_shaped (groups, n_groups, worry, (TgPeerShape){ 0 }, comparisons);
}

gboolean
tg_peers_compare_shaped (const TgMoments *groups, guint n_groups, TgWorry worry, TgPeerShape shape,
                         TgPeerComparison *comparisons)
{
  g_autofree Member *members = g_new (Member, n_groups + 1);
  g_autoptr (GArray) sizes = NULL;
  TgRatio within = { 0, 0 };
  Sums sums = { 0 };
  guint n_members = 0;
  double median, largest = 0;

  for (guint i = 0; i < n_groups; i++)
    {
      comparisons[i] = TG_NOT_COMPARED;
      if (groups[i].count < TG_FEWEST_SUBJECTS)
        continue;
      members[n_members++] = (Member){ i, groups[i].count, groups[i].mean, 0, TRUE };
      within.y += groups[i].squares;
      within.n += groups[i].count - 1;
      largest = MAX (largest, fabs (groups[i].mean));
    }

  within.y = MAX (within.y, within.n * shape.least_spread * shape.least_spread);

  /* Subjects that differ by rounding alone do not differ. */
  if (n_members < TG_FEWEST_GROUPS || sqrt (within.y / within.n) <= 1e-6 * largest)
    return FALSE;

  median = choose_peers (members, n_members, within.y / within.n);
  sizes = sum_peers (members, n_members, &sums);
  for (const Member *member = members; member < members + n_members; member++)
    {
      comparisons[member->group] =
          compare (member, groups[member->group].squares / (member->count - 1), within.y / within.n,
                   sums, sizes, worry, shape);
      comparisons[member->group].peers += median;
    }
  return TRUE;
}
