/* Compares each group with the others, allowing for the natural variation between groups. Each
 * subject counts as one number, since its values are not independent. docs/statistics.md gives the
 * formulas. */
#pragma once

#include "analysis/statistics/tg-statistics.h"

/* A group needs this many subjects to be compared, and a study this many such groups. */
#define TG_FEWEST_SUBJECTS 5
#define TG_FEWEST_GROUPS 5

/* All NAN for a group that could not be compared. */
typedef struct
{
  double peers; /* Their mean. */
  double error; /* How far chance and natural variation put such a group from it. */
  double t;
  double log_p; /* Towards the worry. */
} TgPeerComparison;

#define TG_NOT_COMPARED ((TgPeerComparison){ NAN, NAN, NAN, NAN })

/* What is known of the subjects' numbers besides the groups' moments. All zeroes is nothing. */
typedef struct
{
  double least_spread; /* Honest groups are taken to differ by this SD, however alike they seem. */
  double least_errors; /* And by this many standard errors of that variance, which could hide it. */
  double skewness;     /* Of the subjects within their groups. */
} TgPeerShape;

/* Fills @comparisons, one for each group. FALSE where none could be compared: there are too few,
 * or no subjects differ within any. It costs the groups times their distinct sizes. */
gboolean tg_peers_compare (const TgMoments *groups, guint n_groups, TgWorry worry,
                           TgPeerComparison *comparisons);
gboolean tg_peers_compare_shaped (const TgMoments *groups, guint n_groups, TgWorry worry,
                                  TgPeerShape shape, TgPeerComparison *comparisons);
